// Sends what is typed to the draft, one request at a time, and merges the answer into the page.
import { ask, element, isControl, pause, watchTemplates } from "./frame.js";
import { cellsOf, fieldsFrom, withoutHeadings } from "./grid.js";
import { contentOf, merge } from "./merge.js";
import { choosePreview, explainPreview, refreshPreview } from "./preview.js";

/** @typedef {import("./frame.js").Control} Control */
/** @typedef {{field: string | null, edit: unknown, text: string}} Request */

const MOST_PASTED_ROWS = 500;
const RETRY_MILLISECONDS = 1500;
/** So long the preview has the computer to itself, before the tariff is checked. */
const HEAD_START_MILLISECONDS = 400;

/** Fields whose latest content has not been sent. @type {Set<Element>} */
const unsent = new Set();
let queue = Promise.resolve();
let waiting = 0;
let working = 0;
let revision = element("toolbar", HTMLElement).dataset.revision;
/** The field that was sent last, if the page has not followed it yet. @type {Control | null} */
let ahead = null;
let edits = 0;
let pageFollows = Promise.resolve();

/** @param {Promise<unknown>} work */
async function showBusy(work) {
  working += 1;
  document.body.dataset.busy = "";
  watchTemplates();
  await work;
  working -= 1;
  if (working > 0) return;
  explainPreview();
  delete document.body.dataset.busy;
}

/**
 * A step reads its controls only when its turn has come and the page has followed, since that may have changed them.
 * The field that is being typed into need not wait for the page.
 * @param {() => Promise<unknown>} step
 * @param {Control} [field]
 */
function enqueue(step, field) {
  waiting += 1;
  const turn = queue.then(() => (field === ahead ? undefined : pageFollows));
  queue = turn.then(step).catch(reportError).then(() => void (waiting -= 1));
  showBusy(queue);
}

/**
 * @param {Request[]} requests
 * @param {Record<string, string | File>} more
 */
async function post(requests, more = {}) {
  const fields = { revision: revision ?? "", requests: JSON.stringify(requests), ...more };
  let response = await ask(location.pathname + location.search, fields);
  while (!response) {
    await pause(RETRY_MILLISECONDS);
    response = await ask(location.pathname + location.search, fields);
  }
  if (response.ok) return response;
  // The draft is gone: it was saved or discarded in another window, or another project is open.
  waiting = 0;
  location.reload();
  return null;
}

/**
 * @param {string} page
 * @returns {Element[]} What is new on it.
 */
function show(page) {
  const fresh = new DOMParser().parseFromString(page, "text/html");
  const isTyping = (/** @type {Element} */ control) =>
    control === document.activeElement && control.matches("textarea, [type=text], [type=color]");
  const added = [...fresh.querySelectorAll("[data-merge]")].flatMap((part) =>
    merge(element(part.id, HTMLElement), part, (control) => unsent.has(control) || isTyping(control)),
  );
  if ("failed" in fresh.body.dataset) document.getElementById("flash")?.scrollIntoView({ block: "nearest" });
  ahead = null;
  reach(element("toolbar", HTMLElement).dataset.revision);
  return added;
}

/**
 * The preview follows each new state of the draft.
 * @param {string | undefined} latest
 */
async function reach(latest) {
  if (latest === revision) return;
  revision = latest;
  await showBusy(refreshPreview());
}

/** @param {Request[]} requests */
async function send(requests) {
  const response = await post(requests);
  return response ? show(await response.text()) : [];
}

/**
 * Lets the preview follow first, and the page after it unless typing has gone on.
 * @param {Control} field
 * @param {File} [file]
 */
async function sendTyped(field, file) {
  const edit = (edits += 1);
  const request = requestOf(field, file ? "" : contentOf(field));
  const response = await post([request], { "without-page": "yes", ...(file && { [field.id]: file }) });
  if (!response) return;
  // An edit that is refused comes with the page that says why.
  if (response.headers.get("Content-Type") !== "application/json") return void show(await response.text());
  ahead = field;
  const headStart = Promise.race([reach((await response.json()).revision), pause(HEAD_START_MILLISECONDS)]);
  const followPage = async () => {
    await headStart;
    const page = edit === edits && (await (await post([]))?.text());
    if (page && edit === edits) show(page);
  };
  pageFollows = pageFollows.then(followPage).catch(reportError);
  showBusy(pageFollows);
}

/**
 * @param {HTMLElement} control
 * @param {string} text
 * @returns {Request}
 */
function requestOf(control, text) {
  return { field: isControl(control) ? control.id : null, edit: JSON.parse(control.dataset.edit ?? "null"), text };
}

/** @param {Control} control */
function typed(control) {
  if (unsent.has(control)) return;
  unsent.add(control);
  enqueue(async () => {
    unsent.delete(control);
    if (!control.isConnected) return;
    const file = control instanceof HTMLInputElement ? control.files?.[0] : undefined;
    if (control.type === "file" && !file) return;
    await sendTyped(control, file);
    // The web page does not show a letterhead.
    if (file?.type === "application/pdf") choosePreview("brief.pdf");
  }, control);
}

/** @param {HTMLButtonElement} button */
function pressed(button) {
  enqueue(async () => {
    if (!button.isConnected) return;
    const partner = document.getElementById(button.dataset.with ?? "");
    const added = await send([requestOf(button, isControl(partner) ? partner.value : (button.dataset.text ?? ""))]);
    const field = added.map((part) => part.querySelector("input, textarea")).find(isControl);
    if (field && button.id !== "step-back") field.focus();
    else if (!button.isConnected || button.disabled) element("heading", HTMLElement).focus({ preventScroll: true });
  });
}

/**
 * @param {HTMLInputElement} start
 * @param {string} text
 */
function pasted(start, text) {
  enqueue(async () => {
    const cells = withoutHeadings(cellsOf(text), fieldsFrom(start)[0]).slice(0, MOST_PASTED_ROWS);
    const add = start.closest(".grid")?.querySelector("button.add-row");
    const lacking = cells.length - fieldsFrom(start).length;
    if (lacking > 0 && add instanceof HTMLElement) await send(Array(lacking).fill(requestOf(add, "")));
    const rows = fieldsFrom(start).slice(0, cells.length);
    const requests = rows.flatMap((fields, row) =>
      fields.slice(0, cells[row].length).map((field, column) => requestOf(field, cells[row][column])),
    );
    start.value = cells[0][0];
    await send(requests);
  });
}

/** @param {Element} menu */
async function fillPlaceholders(menu) {
  await queue;
  const response = await ask(location.pathname.replace(/bearbeiten\/\w+$/, "platzhalter") + location.search);
  if (response?.ok) menu.innerHTML = await response.text();
}

/** @param {HTMLButtonElement} button */
function insertPlaceholder(button) {
  const field = element(button.parentElement?.dataset.insert ?? "", HTMLTextAreaElement);
  button.closest("details")?.removeAttribute("open");
  field.focus();
  field.setRangeText(button.value, field.selectionStart, field.selectionEnd, "end");
  typed(field);
}

/** @param {HTMLButtonElement} button */
function selectInText(button) {
  const field = element("text", HTMLTextAreaElement);
  const start = Number(button.dataset.start);
  field.focus({ preventScroll: true });
  field.setSelectionRange(start, Number(button.dataset.end));
  const line = field.value.slice(0, start).split("\n").length - 1;
  document.querySelectorAll(".marks .line")[line]?.scrollIntoView({ block: "center" });
}

/** A link names a key of the file. The nearest thing that the form has for it gets the focus. */
function goToPlace() {
  const parts = decodeURIComponent(location.hash.slice(1)).split(":");
  for (; parts.length > 1; parts.pop()) {
    const found = document.getElementById(parts.join(":")) ?? document.getElementById(`${parts.join(":")}:group`);
    if (!found) continue;
    found.closest("details")?.setAttribute("open", "");
    const field = isControl(found) ? found : found.querySelector("input");
    field?.focus({ preventScroll: true });
    return (field ?? found).scrollIntoView({ block: "center" });
  }
}

document.addEventListener("input", ({ target }) => {
  if (isControl(target) && target.dataset.edit) typed(target);
});

document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (event.target instanceof HTMLInputElement && event.target.closest(".grid") && /[\t\n]/.test(text.trim())) {
    event.preventDefault();
    pasted(event.target, text);
  }
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    queue.then(() => pageFollows).then(() => element("save", HTMLButtonElement).click());
  } else if (key === "Enter" && target instanceof HTMLInputElement && target.closest(".grid")) {
    fieldsFrom(target)[1]?.[0]?.select();
  }
});

document.addEventListener(
  "click",
  (event) => {
    const target = event.target instanceof Element ? event.target.closest("a, button") : null;
    if (waiting > 0 && target instanceof HTMLElement && target.matches("a, [data-post]")) {
      // The page is left only when the draft has all that was typed.
      event.preventDefault();
      event.stopPropagation();
      queue.then(() => target.click());
    } else if (target instanceof HTMLButtonElement) {
      if (target.dataset.edit) pressed(target);
      else if (target.parentElement?.dataset.insert) insertPlaceholder(target);
      else if (target.dataset.start) selectInText(target);
    }
  },
  { capture: true },
);

document.addEventListener(
  "toggle",
  ({ target }) => {
    const menu = target instanceof HTMLDetailsElement && target.querySelector(":scope[open] > [data-insert]");
    if (menu) showBusy(fillPlaceholders(menu));
  },
  { capture: true },
);

addEventListener("beforeunload", (event) => waiting > 0 && event.preventDefault());
addEventListener("hashchange", goToPlace);
// The browser's Back button would show the form as it was before later edits.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
goToPlace();
showBusy(refreshPreview());
