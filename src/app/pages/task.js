// Follows a job in the background, and loads the page again once it has ended.
import { ask, element } from "./frame.js";

/** @typedef {{is_running: boolean, progress: {step: string, done: number, length: number}}} State */

const url = element("task", HTMLElement).dataset.url;
const step = element("step", HTMLElement);
const bar = element("progress", HTMLProgressElement);
const cancel = element("cancel", HTMLButtonElement);

/** @param {State["progress"]} progress */
function show({ step: name, done, length }) {
  if (name !== "" && name !== step.textContent && !cancel.disabled) step.textContent = name;
  if (length === 0) bar.removeAttribute("value");
  else bar.value = done / length;
  const count = `${done.toLocaleString("de")} von ${length.toLocaleString("de")}`;
  element("count", HTMLElement).textContent = length === 0 ? "" : count;
}

async function follow() {
  const response = await ask(`${url}/stand`);
  if (response) {
    /** @type {State | null} */
    const state = response.ok ? await response.json() : null;
    if (!state?.is_running) return location.reload();
    show(state.progress);
  }
  setTimeout(follow, 200);
}

cancel.addEventListener("click", () => {
  cancel.disabled = true;
  step.textContent = "Wird abgebrochen";
  ask(`${url}/abbrechen`, {});
});
follow();
