// Shows a document of the draft. A web page is changed where it differs, and a PDF loads unseen, so nothing flickers.
import { ask, element } from "./frame.js";

const pane = element("preview", HTMLElement);
const frames = element("frames", HTMLElement);
const state = element("preview-state", HTMLElement);
const buttons = [...pane.querySelectorAll(".switch > button")].filter((it) => it instanceof HTMLButtonElement);

let name = pane.dataset.shown || sessionStorage.getItem("preview") || buttons[0].value;
let isWanted = false;
/** Why the latest document could not be made. @type {string | null} */
let whyNot = null;
/** @type {Promise<void> | null} */
let loading = null;

/** One load runs at a time. The promise is kept once the latest is shown. */
export function refreshPreview() {
  isWanted = true;
  loading ??= (async () => {
    while (isWanted) {
      isWanted = false;
      await follow();
    }
    loading = null;
  })();
  return loading;
}

async function follow() {
  for (const button of buttons) button.ariaPressed = String(button.value === name);
  const address = `${pane.dataset.url}${name}${pane.dataset.query}`;
  const shown = frames.querySelector("iframe");
  const page = name.endsWith(".html") && shown?.dataset.name === name ? shown.contentDocument : null;
  whyNot = page ? await update(page, address) : await load(address, shown);
  frames.classList.toggle("outdated", whyNot !== null);
}

/** For when the form has followed too, which may show the fault already. */
export function explainPreview() {
  if (whyNot === null) state.textContent = "";
  else if (!document.querySelector(".notice.error")) state.textContent = `Keine Vorschau: ${whyNot}`;
  else state.textContent = "Die Vorschau folgt, sobald alle Angaben vollständig sind und stimmen.";
}

/**
 * The new nodes are read and live in the frame, so its sandbox and policy hold for them too.
 * @param {Document} page
 * @param {string} address
 * @returns {Promise<string | null>} Why there is no document.
 */
async function update(page, address) {
  const response = await ask(address);
  if (!response?.ok || !page.defaultView) return "";
  const fresh = new page.defaultView.DOMParser().parseFromString(await response.text(), "text/html");
  const fault = faultIn(fresh);
  if (fault === null) patch(page.documentElement, withoutLinks(fresh).documentElement);
  return fault;
}

/**
 * @param {string} address
 * @param {HTMLIFrameElement | null} shown
 * @returns {Promise<string | null>} Why there is no document.
 */
async function load(address, shown) {
  const frame = Object.assign(document.createElement("iframe"), { title: "Vorschau", className: "loading" });
  frame.dataset.name = name;
  frame.src = name.endsWith(".pdf") ? `${address}#toolbar=0&view=FitH` : address;
  await new Promise((loaded) => {
    frame.addEventListener("load", loaded, { once: true });
    frames.append(frame);
  });
  const fault = frame.contentDocument && faultIn(withoutLinks(frame.contentDocument));
  if (fault === null || shown?.dataset.name !== frame.dataset.name) shown?.remove();
  if (fault === null) frame.className = "";
  else frame.remove();
  return fault;
}

/**
 * @param {ChildNode} old
 * @param {ChildNode} fresh
 */
function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  const isAlike = old.childNodes.length === fresh.childNodes.length && old.cloneNode().isEqualNode(fresh.cloneNode());
  if (!isAlike) return old.replaceWith(fresh);
  const children = [...fresh.childNodes];
  [...old.childNodes].forEach((child, index) => patch(child, children[index]));
}

/** @param {Document} page */
function faultIn(page) {
  return page.querySelector("body[data-no-preview] p")?.textContent ?? null;
}

/** @param {Document} page */
function withoutLinks(page) {
  for (const link of page.querySelectorAll("a:not([href^='#'])")) link.removeAttribute("href");
  return page;
}

/** @param {string} chosen */
export function choosePreview(chosen) {
  name = chosen;
  sessionStorage.setItem("preview", name);
  refreshPreview().then(explainPreview);
}

for (const button of buttons) button.addEventListener("click", () => choosePreview(button.value));
