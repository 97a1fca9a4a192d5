// Shows a document of the draft. The next one loads unseen, so that nothing flickers and the place is kept.
import { element } from "./frame.js";

const pane = element("preview", HTMLElement);
const frames = element("frames", HTMLElement);
const state = element("preview-state", HTMLElement);
const buttons = [...pane.querySelectorAll(".switch > button")].filter((it) => it instanceof HTMLButtonElement);

let name = pane.dataset.shown || sessionStorage.getItem("preview") || buttons[0].value;
let isWanted = false;
/** @type {Promise<void> | null} */
let loading = null;

/** One load runs at a time. The promise is kept once the latest is shown. */
export function refreshPreview() {
  isWanted = true;
  loading ??= (async () => {
    while (isWanted) {
      isWanted = false;
      await load();
    }
    loading = null;
  })();
  return loading;
}

async function load() {
  const frame = Object.assign(document.createElement("iframe"), { title: "Vorschau", className: "loading" });
  frame.dataset.name = name;
  frame.src = `${pane.dataset.url}${name}${pane.dataset.query}${name.endsWith(".pdf") ? "#toolbar=0&view=FitH" : ""}`;
  for (const button of buttons) button.ariaPressed = String(button.value === name);
  await new Promise((loaded) => {
    frame.addEventListener("load", loaded, { once: true });
    frames.append(frame);
  });
  const shown = [...frames.querySelectorAll("iframe")].find((other) => other !== frame);
  const isSameDocument = shown?.dataset.name === frame.dataset.name;
  const body = frame.contentDocument?.body;
  const hasFailed = body?.hasAttribute("data-no-preview") ?? false;
  frames.classList.toggle("outdated", hasFailed);
  state.textContent = hasFailed ? whyNot(body?.querySelector("p")?.textContent ?? "") : "";
  if (hasFailed) {
    frame.remove();
    if (!isSameDocument) shown?.remove();
    return;
  }
  if (name.endsWith(".html")) settle(frame, isSameDocument ? shown : undefined);
  shown?.remove();
  frame.className = "";
}

/** @param {string} fault */
function whyNot(fault) {
  if (!document.querySelector(".notice.error")) return `Keine Vorschau: ${fault}`;
  return "Die Vorschau folgt, sobald alle Angaben vollständig sind und stimmen.";
}

/**
 * @param {HTMLIFrameElement} frame
 * @param {HTMLIFrameElement | undefined} before
 */
function settle(frame, before) {
  frame.contentWindow?.scrollTo(0, before?.contentDocument?.documentElement.scrollTop ?? 0);
  for (const link of frame.contentDocument?.querySelectorAll("a:not([href^='#'])") ?? []) link.removeAttribute("href");
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    name = button.value;
    sessionStorage.setItem("preview", name);
    refreshPreview();
  });
}
