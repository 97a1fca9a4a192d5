// What all pages share: forms that keep what was typed, file fields, and the buttons of notices.

/** @typedef {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} Control */
/** @typedef {{values: Record<string, string | boolean>, isSent: boolean}} Kept */

const PATIENCE_MILLISECONDS = 600;
/** A page is not told when a link turns out to be a download, so it does not wait for the next one for ever. */
const LEAVING_MILLISECONDS = 5000;

const desk = document.body.dataset.desk ?? "";

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} "${id}"`);
  return found;
}

/**
 * @param {unknown} thing
 * @returns {thing is Control}
 */
export function isControl(thing) {
  return [HTMLInputElement, HTMLTextAreaElement, HTMLSelectElement].some((type) => thing instanceof type);
}

/**
 * Asks the workbench; with `fields`, as a form. If it does not answer, the page says so.
 * @param {string} url
 * @param {Record<string, string | File>} [fields]
 * @returns {Promise<Response | null>}
 */
export async function ask(url, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries({ desk, ...fields })) body.append(name, value);
  const form = fields && { method: "POST", body };
  const response = await fetch(url, { headers: { "X-Script": "yes" }, ...form }).catch(() => null);
  const isAnswered = response !== null && response.status !== 403;
  element("offline", HTMLElement).hidden = isAnswered;
  return isAnswered ? response : null;
}

let isWatchingTemplates = false;
let leftAt = 0;

/** Offers to stop a user's template for as long as it keeps this page, or the next, waiting. */
export async function watchTemplates() {
  if (isWatchingTemplates) return;
  isWatchingTemplates = true;
  while (isWatchingTemplates) {
    await pause(PATIENCE_MILLISECONDS);
    const isWaiting = "busy" in document.body.dataset || Date.now() - leftAt < LEAVING_MILLISECONDS;
    const response = isWaiting ? await ask("/vorlagen/stand") : null;
    const isRunning = response?.ok === true && (await response.json()).is_running;
    element("slow", HTMLElement).hidden = !isRunning;
    isWatchingTemplates = isWaiting || isRunning;
  }
}

async function haltTemplates() {
  await ask("/vorlagen/anhalten", {});
  element("slow", HTMLElement).hidden = true;
  element("halted", HTMLElement).hidden = false;
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

/** @param {HTMLFormElement} form */
function typedControls(form) {
  return [...form.elements].filter(isControl).filter(({ name, type }) => name && !["hidden", "file"].includes(type));
}

/**
 * @param {Control} control
 * @returns {control is HTMLInputElement}
 */
function isTick(control) {
  return ["checkbox", "radio"].includes(control.type);
}

/** @param {Control} control */
function nameOf(control) {
  return isTick(control) ? `${control.name}=${control.value}` : control.name;
}

/**
 * Only what the user has touched is kept, so that the rest follows the files.
 * @param {HTMLFormElement} form
 */
function keepTyped(form) {
  const key = `kept ${desk} ${form.getAttribute("action")}`;
  /** @type {Kept} */
  const kept = JSON.parse(sessionStorage.getItem(key) ?? '{"values": {}}');
  const store = (/** @type {boolean} */ isSent) => sessionStorage.setItem(key, JSON.stringify({ ...kept, isSent }));
  for (const control of typedControls(form)) {
    const value = kept.values[nameOf(control)];
    if (typeof value === "string") control.value = value;
    else if (value !== undefined && isTick(control)) control.checked = value;
  }
  form.addEventListener("input", ({ target }) => {
    for (const control of typedControls(form).filter(({ name }) => isControl(target) && name === target.name)) {
      kept.values[nameOf(control)] = isTick(control) ? control.checked : control.value;
    }
    store(false);
  });
  form.addEventListener("submit", () => store(true));
}

/** The first page after a form tells whether it had its effect. A job in the background has not told yet. */
function forgetWhatWasSent() {
  if (document.getElementById("task")) return;
  for (const key of Object.keys(sessionStorage).filter((key) => key.startsWith("kept "))) {
    /** @type {Kept} */
    const kept = JSON.parse(sessionStorage.getItem(key) ?? "{}");
    if (!kept.isSent) continue;
    if ("failed" in document.body.dataset) sessionStorage.setItem(key, JSON.stringify({ ...kept, isSent: false }));
    else sessionStorage.removeItem(key);
  }
}

/** @param {HTMLInputElement} input */
function sendWhenChosen(input) {
  const megabytes = Number(input.dataset.megabytes);
  input.addEventListener("change", () => {
    const size = [...(input.files ?? [])].reduce((sum, file) => sum + file.size, 0);
    input.setCustomValidity(size > megabytes * 2 ** 20 ? `Möglich sind höchstens ${megabytes} MB.` : "");
    if (input.reportValidity() && input.files?.length) input.form?.requestSubmit();
  });
  for (const name of ["dragenter", "dragleave", "drop"]) {
    input.addEventListener(name, () => input.parentElement?.classList.toggle("over", name === "dragenter"));
  }
}

/** @param {HTMLButtonElement} button */
function offerChoice(button) {
  const control = [...document.getElementsByName(button.dataset.choose ?? "")].find(isControl);
  const label = control?.labels?.[0]?.textContent?.trim();
  if (!control || !label) return;
  const isBox = isTick(control) && control.type === "checkbox";
  if (isBox && control.checked) return;
  button.textContent = isBox ? label : `Zum Feld „${label}“`;
  button.hidden = false;
  button.addEventListener("click", () => {
    control.closest("details")?.setAttribute("open", "");
    control.focus();
    if (!isBox) return;
    control.click();
    control.form?.requestSubmit();
  });
}

/** @param {string} url */
function post(url) {
  const form = Object.assign(document.createElement("form"), { method: "post", action: url });
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "desk", value: desk }));
  document.body.append(form);
  form.requestSubmit();
}

forgetWhatWasSent();
for (const form of document.forms) if ("keep" in form.dataset) keepTyped(form);
for (const input of document.querySelectorAll("input")) if (input.dataset.megabytes) sendWhenChosen(input);
for (const button of document.querySelectorAll("button")) if (button.dataset.choose) offerChoice(button);
document.addEventListener("click", ({ target }) => {
  if (target instanceof HTMLButtonElement && target.dataset.post) post(target.dataset.post);
});
document.querySelector("a[data-back]")?.addEventListener("click", (event) => {
  if (history.length < 2) return;
  event.preventDefault();
  history.back();
});
element("halt", HTMLElement).addEventListener("click", haltTemplates);
addEventListener("beforeunload", () => {
  leftAt = Date.now();
  watchTemplates();
});
// A file that is dropped beside its field must not replace the page.
for (const name of ["dragover", "drop"]) {
  document.addEventListener(name, (event) => isControl(event.target) || event.preventDefault());
}
if ("failed" in document.body.dataset) document.getElementById("flash")?.focus();
