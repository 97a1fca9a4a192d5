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
