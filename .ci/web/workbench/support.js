// Starts the workbench on a scratch folder and drives it in Chromium. PREISBLATT is the binary.
// With SCREENSHOTS, each screen that a story inspects is saved into that folder.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";

export const repository = resolve(import.meta.dirname, "../../..");
const binary = resolve(process.env.PREISBLATT ?? join(repository, "target/release/preisblatt"));

/**
 * A project folder that lasts as long as the test, with copies of these folders of the repository.
 * @param {import("node:test").TestContext} test
 * @param {string[]} copied
 */
export function scratchProject(test, ...copied) {
  const scratch = mkdtempSync(join(tmpdir(), "preisblatt-"));
  test.after(() => rmSync(scratch, { recursive: true, force: true }));
  const folder = join(scratch, "Stadtwerke");
  mkdirSync(folder);
  for (const name of copied) cpSync(join(repository, name), join(folder, name), { recursive: true });
  return folder;
}

/**
 * Runs the command line, and returns what it prints.
 * @param {string} folder
 * @param {string[]} words
 */
export function commandLine(folder, ...words) {
  return execFileSync(binary, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

/**
 * The bytes of all files below a folder, by path.
 * @param {string} folder
 */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name))]));
}

/**
 * Opens the workbench at 1280 × 720. With `isOpen: false`, the folder is only the user's home.
 * @param {import("node:test").TestContext} test
 * @param {string} folder
 */
export async function openWorkbench(test, folder, { isOpen = true } = {}) {
  const settings = join(folder, "../settings");
  const env = { ...process.env, HOME: folder, XDG_CONFIG_HOME: settings, GENESIS_TOKEN: "" };
  const words = ["app", "--no-browser", ...(isOpen ? [folder] : [])];
  const program = spawn(binary, words, { cwd: join(folder, ".."), env, stdio: ["ignore", "pipe", "ignore"] });
  test.after(() => program.kill());
  const address = String((await once(program.stdout, "data"))[0]).trim();

  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? String(execFileSync("sh", ["-c", "command -v chromium"])).trim(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
  test.after(() => browser.close());
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, locale: "de-DE" });
  const page = await context.newPage();
  /** @type {string[]} */
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("response", (response) => response.status() >= 500 && trouble.push(`${response.url()} failed`));
  page.on("console", (line) => {
    const isOfWorkbench = !line.location().url.includes("/vorschau/");
    if (isOfWorkbench && line.text().includes("Content Security Policy")) trouble.push(line.text());
  });
  page.on("request", (request) => {
    const url = new URL(request.url());
    if (url.protocol.startsWith("http") && url.origin !== new URL(address).origin) trouble.push(url.href);
  });
  await page.goto(address);

  /**
   * What holds for every screen: axe-core finds nothing, nothing is cut off, and no word is the command line's.
   * @param {string} name
   */
  async function inspect(name) {
    await page.locator("body:not([data-busy], :has(#task))").waitFor();
    await page.waitForLoadState();
    await page.locator("body:not([data-busy])").waitFor();
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    await page.evaluate(axe.source);
    /** @type {import("axe-core").AxeResults} */
    const { violations } = await page.evaluate("axe.run({ iframes: false })");
    assert.deepEqual(violations.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].target}`), []);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is too wide`);
    assert.doesNotMatch(await page.locator("body").innerText(), /(^|\s)--[a-z]|`/, name);
    assert.deepEqual(trouble, []);
  }

  /**
   * Presses a button or link by its visible name, with the keyboard.
   * @param {string | RegExp} name
   * @param {import("playwright-core").Page | import("playwright-core").Locator} within
   */
  async function press(name, within = page) {
    const target = within.getByRole("button", { name }).or(within.getByRole("link", { name })).first();
    await target.press("Enter");
  }

  /**
   * The same, for one that leads to another page or loads this one again.
   * @param {string | RegExp} name
   * @param {import("playwright-core").Page | import("playwright-core").Locator} within
   */
  async function follow(name, within = page) {
    await Promise.all([page.waitForEvent("domcontentloaded"), press(name, within)]);
  }

  return { page, inspect, press, follow };
}

/**
 * Pastes cells into a field as a spreadsheet puts them on the clipboard.
 * @param {import("playwright-core").Locator} field
 * @param {string[][]} rows
 */
export async function paste(field, rows) {
  const text = rows.map((cells) => `${cells.join("\t")}\r\n`).join("");
  await field.page().context().grantPermissions(["clipboard-write"]);
  await field.focus();
  await field.page().evaluate((text) => navigator.clipboard.writeText(text), text);
  await field.press("Control+V");
}
