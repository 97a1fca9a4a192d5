// What the stories of a year's jobs share. All of it goes by visible labels, with the keyboard.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn } from "./support.js";

/** @typedef {import("playwright-core").Page} Page */

/**
 * Chooses files in a field that sends them at once, and waits for the page with this heading.
 * @param {Page} page
 * @param {string} label
 * @param {string | {name: string, text: string}} file
 * @param {string} heading
 */
export async function choose(page, label, file, heading) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByLabel(label).press("Space")]);
  const given = typeof file === "string" ? file : { name: file.name, mimeType: "", buffer: Buffer.from(file.text) };
  await Promise.all([page.waitForEvent("domcontentloaded"), chooser.setFiles(given)]);
  await page.getByRole("heading", { name: heading, level: 1 }).waitFor();
}

/**
 * Picks the first option that starts with these letters, by typing them.
 * @param {Page} page
 * @param {string} label
 * @param {string} start
 */
export async function pick(page, label, start) {
  const select = page.getByLabel(label, { exact: true });
  await select.pressSequentially(start);
  assert.ok((await select.locator("option:checked").innerText()).startsWith(start), `${label}: ${start}`);
}

/**
 * The bytes of the download behind a link.
 * @param {Page} page
 * @param {string} name
 */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).press("Enter")]);
  return readFileSync(await file.path());
}

/**
 * The cells of the table row that starts with this text, parted by `|`.
 * @param {Page} page
 * @param {string} start
 */
export async function row(page, start) {
  const found = page.getByRole("row", { name: new RegExp(`^${start}`) }).first();
  await found.waitFor();
  return (await found.locator("th, td").allInnerTexts()).join(" | ").replace(/\s+/g, " ");
}

/**
 * Waits until the page says this.
 * @param {Page} page
 * @param {string | RegExp} text
 */
export async function says(page, text) {
  await page.getByText(text).first().waitFor();
}

/**
 * Both projects have the same files, byte for byte, in these folders.
 * @param {string} one
 * @param {string} other
 * @param {string[]} folders
 */
export function assertSameFiles(one, other, ...folders) {
  for (const folder of folders) {
    const [ours, theirs] = [one, other].map((project) => filesIn(join(project, folder)));
    assert.notDeepEqual(ours, {}, folder);
    assert.deepEqual(Object.keys(ours), Object.keys(theirs));
    for (const name of Object.keys(ours)) assert.ok(ours[name].equals(theirs[name]), `${folder}/${name} differs`);
  }
}

/**
 * Presses Tab until the focus leaves the page or enters a document, and returns the names of its stops. Each must be
 * seen to have the focus, and none may lie above the one before it, except at the top of a further column.
 * @param {Page} page
 */
export async function tabStops(page) {
  const stops = [];
  await page.getByRole("link", { name: "Zum Inhalt" }).focus();
  for (let last = { left: 0, right: 0, top: 0 }; ; ) {
    await page.keyboard.press("Tab");
    const stop = await page.evaluate(focusedStop);
    if (!stop) return stops;
    assert.ok(stop.isMarked, `${stop.name} does not show its focus`);
    assert.ok(stop.bottom > last.top || stop.left >= last.right, `${stop.name} lies above ${stops.at(-1)}`);
    stops.push(stop.name);
    last = stop;
  }
}

/** Runs in the page. Its places do not depend on scrolling. */
function focusedStop() {
  const focused = /** @type {HTMLInputElement} */ (document.activeElement);
  if (focused.matches("body, iframe, .skip")) return null;
  let scrolled = 0;
  for (let outer = focused.parentElement; outer; outer = outer.parentElement) scrolled += outer.scrollTop;
  const { left, right, top, bottom } = focused.getBoundingClientRect();
  const name = (focused.ariaLabel ?? (focused.labels?.[0] ?? focused).innerText).replace(/\s+/g, " ").trim();
  const isMarked = [focused, focused.parentElement].some((it) => it && getComputedStyle(it).outlineStyle !== "none");
  return { name, isMarked, left, right, top: top + scrolled, bottom: bottom + scrolled };
}
