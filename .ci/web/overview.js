// Takes docs/overview.png: the workbench with Musterstadt, beside the sheet and a letter. Needs Poppler.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { commandLine, openWorkbench, repository, scratchProject } from "./workbench/support.js";

const TARIFF = "tariffs/musterstadt.toml";
const WORKBENCH = { width: 1160, height: 680 };
const PICTURE = { width: 2202, height: 720 };
const STYLE = `
  body { display: flex; height: 100vh; gap: 20px; align-items: center; justify-content: center; margin: 0; }
  body { background: #e9eef1; }
  img { outline: 1px solid #b9c3ca; }`;

/** @param {string} pdf */
function firstPage(pdf) {
  return execFileSync("pdftoppm", ["-png", "-singlefile", "-scale-to", String(WORKBENCH.height), pdf]);
}

/** @param {Buffer} png */
function image(png) {
  return `<img src="data:image/png;base64,${png.toString("base64")}">`;
}

test("the picture of the README", async (context) => {
  const folder = scratchProject(context, "tariffs", "customers");
  commandLine(folder, "build", TARIFF);
  commandLine(folder, "letters", TARIFF, "--customers", "customers/musterstadt.csv", "--date", "2026-11-16");
  const documents = join(folder, "out/musterstadt/2027-01-01");

  const { page, follow, inspect } = await openWorkbench(context, folder);
  await page.setViewportSize(WORKBENCH);
  await follow(/^Fernwärme Musterstadt$/);
  await follow("Tarif bearbeiten");
  await follow(/^Preise$/);
  await page.frameLocator("iframe:not(.loading)").getByText("Arbeitspreis").first().waitFor();
  await inspect("overview");
  const parts = [
    image(await page.screenshot()),
    image(firstPage(join(documents, "preisblatt.pdf"))),
    image(firstPage(join(documents, "letters/000101.pdf"))),
  ];

  const board = await page.context().newPage();
  await board.setViewportSize(PICTURE);
  await board.setContent(`<style>${STYLE}</style>${parts.join("")}`);
  await board.screenshot({ path: join(repository, "docs/overview.png") });
});
