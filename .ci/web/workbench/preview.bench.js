// How long the preview takes to follow an edit of Musterstadt. docs/workbench.md has the method.
import { test } from "node:test";
import { openWorkbench, scratchProject } from "./support.js";

const EDITS = 30;

/** Runs in the page: from the input to the first frame that is drawn with the new document. */
async function timeOneEdit(field, text) {
  const before = document.querySelector("iframe:not(.loading)");
  const shown = () => before.contentDocument?.body?.textContent;
  const old = shown();
  const isOld = () => before.isConnected && shown() === old;
  performance.clearResourceTimings();
  const start = performance.now();
  field.value = text;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  while (isOld()) await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  const milliseconds = performance.now() - start;
  // The edit and the document. The form is asked for afterwards.
  const [edit, ...later] = performance.getEntriesByType("resource");
  const waits = [edit, ...later.filter(({ name }) => name.includes("/vorschau/"))];
  return { milliseconds, server: waits.reduce((sum, it) => sum + it.responseStart - it.requestStart, 0) };
}

test("the preview follows an edit", async (t) => {
  const { page, press, follow } = await openWorkbench(t, scratchProject(t, "tariffs"));
  await follow(/^Fernwärme Musterstadt$/);
  await follow("Tarif bearbeiten");
  await follow(/^Preise$/);
  const field = page.getByRole("group", { name: "Arbeitspreis" }).getByLabel("Basispreis", { exact: true });
  for (const [round, name] of ["Webseite", "PDF", "Brief"].entries()) {
    await press(name, page.getByRole("region", { name: "Vorschau" }));
    const times = [];
    for (let edit = 0; edit < EDITS; edit += 1) {
      await page.waitForTimeout(300);
      await page.locator("body:not([data-busy])").waitFor();
      times.push(await field.evaluate(timeOneEdit, `${17 + round},${edit + 10}`));
    }
    const at = (key, share) => Math.round(times.map((it) => it[key]).sort((a, b) => a - b)[Math.floor(EDITS * share)]);
    const [median, slow, server] = [at("milliseconds", 0.5), at("milliseconds", 0.9), at("server", 0.5)];
    console.log(`${name}: median ${median} ms, of which ${server} ms in the program; nine in ten within ${slow} ms`);
  }
});
