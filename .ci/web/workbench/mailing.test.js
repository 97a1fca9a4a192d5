// The rarer choices about letters and settlements. Each gives the files that its flag gives on the command line.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { assertSameFiles, choose, pick, row, says, tabStops } from "./steps.js";
import { commandLine, openWorkbench, repository, scratchProject } from "./support.js";

const TARIFF = "tariffs/musterstadt.toml";
const HEADER = "Kundennummer;Vertrag;Name;Straße;PLZ;Ort;Jahresverbrauch;Anschlussleistung";
const ROWS = [
  "1;11;Erika Mustermann;Musterweg 1;12345;Musterstadt;10000;10",
  "1;12;Erika Mustermann;Musterweg 1;12345;Musterstadt;20000;10",
  "2;21;Max Mustermann;Musterweg 2;12345;Musterstadt;30000;10",
];

/**
 * A workbook with a sheet of notes, and the list on a second one. Its last row is hidden.
 * @param {string} folder
 */
function workbook(folder) {
  const cell = (/** @type {string} */ text) =>
    /^\d+$/.test(text) ? `<c><v>${text}</v></c>` : `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const sheet = (/** @type {string[]} */ lines) => {
    const rows = lines.map((line, index) => {
      const cells = line.split(";").map(cell).join("");
      return `<row r="${index + 1}" hidden="${Number(index === ROWS.length)}">${cells}</row>`;
    });
    return `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`;
  };
  const link = (/** @type {string} */ id, /** @type {string} */ type, /** @type {string} */ target) =>
    `<Relationship Id="${id}" Type="${relationships}/${type}" Target="${target}"/>`;
  const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const parts = {
    "_rels/.rels": `<Relationships>${link("w", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${relationships}"><sheets>
      <sheet name="Hinweise" sheetId="1" r:id="a"/><sheet name="Kunden" sheetId="2" r:id="b"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${link("a", "worksheet", "worksheets/a.xml")}
      ${link("b", "worksheet", "worksheets/b.xml")}</Relationships>`,
    "xl/worksheets/a.xml": sheet(["Erfundene Kunden"]),
    "xl/worksheets/b.xml": sheet([HEADER, ...ROWS]),
  };
  const cwd = join(folder, "../workbook");
  for (const [name, text] of Object.entries(parts)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  execFileSync("zip", ["-q", "kunden.xlsx", ...Object.keys(parts)], { cwd });
  return join(cwd, "kunden.xlsx");
}

test("a workbook, a letterhead, shared envelopes and the print shop's wishes", async (context) => {
  const [folder, twin] = [scratchProject(context, "tariffs"), scratchProject(context)];
  const list = workbook(folder);
  const { page, inspect, follow } = await openWorkbench(context, folder);
  await follow(/^Fernwärme Musterstadt$/);
  await follow("Tarif bearbeiten");
  await follow(/^Unternehmen$/);
  await page.getByText("Eigenes Briefpapier").press("Enter");
  await page.getByLabel("Briefpapier als PDF").setInputFiles(join(repository, "samples/briefbogen.pdf"));
  await says(page, "briefbogen.pdf");
  await page.getByRole("button", { name: "Brief", pressed: true }).waitFor();
  await inspect("editor-letterhead");
  await follow("Speichern");
  assert.match(readFileSync(join(folder, "tariffs/issuers/musterstadt.toml"), "utf8"), /letterhead = "briefbogen.pdf"/);

  await follow(/^Fernwärme Musterstadt$/);
  await follow("Briefe");
  await choose(page, "Kundenliste wählen", list, "Angaben zu den Briefen");
  await pick(page, "Preisblatt als Anlage", "Kurz");
  await page.getByLabel("Ein Umschlag je Kunde").press("Space");
  await page.getByLabel("Ausgeblendete Zeilen mitlesen").press("Space");
  await inspect("letters-workbook");
  const stops = (await tabStops(page)).join("|");
  assert.match(stops, /Tabellenblatt\|Kundennummer\|.*\|Datum der Briefe\|.*\|Liste prüfen$/);
  await follow("Liste prüfen");
  await page.getByText("Wünsche der Druckerei").press("Enter");
  await pick(page, "Druck", "Eins");
  await page.getByLabel("Blätter je Datei").fill("5");
  for (const label of ["nach Blattzahl trennen", "auf eigenem Blatt"]) await page.getByLabel(label).press("Space");
  await inspect("letters-print-shop");
  await follow("3 Briefe schreiben");
  await says(page, "3 Briefe sind geschrieben");
  await inspect("letters-print-files");

  cpSync(join(folder, "tariffs"), join(twin, "tariffs"), { recursive: true });
  cpSync(list, join(twin, "kunden.xlsx"));
  const flags = "--hidden-rows --enclosure short --shared-envelopes --print --simplex --split-sheets 5 --by-sheets";
  const words = `letters ${TARIFF} --customers kunden.xlsx --lang de ${flags} --enclosure-on-own-sheet`;
  commandLine(twin, ...words.split(" "));
  assertSameFiles(folder, twin, "out");
});

/**
 * The energy price is published as 10,88 ct, and corrected to 10,98 ct.
 * @param {import("node:test").TestContext} context
 */
function correctedUpwards(context) {
  const folder = scratchProject(context, "tariffs");
  const lower = join(repository, "samples/erdgas-berichtigt.csv");
  commandLine(folder, "index", "import", lower, "--name", "muster-erdgas", "--accept-changes");
  commandLine(folder, "publish", TARIFF);
  cpSync(join(repository, "tariffs/indices"), join(folder, "tariffs/indices"), { recursive: true });
  commandLine(folder, "publish", TARIFF, "--reason", "Der Erdgasindex war zu niedrig.");
  return folder;
}

test("a settlement is withdrawn, and made again with its charges waived", async (context) => {
  const [folder, twin] = [correctedUpwards(context), correctedUpwards(context)];
  const list = { name: "kunden.csv", text: [HEADER, ...ROWS].join("\n") };
  const { page, inspect, follow } = await openWorkbench(context, folder);
  await follow(/^Fernwärme Musterstadt$/);
  await follow("Ausgleich");
  await choose(page, "Kundenliste wählen", list, "Angaben zum Ausgleich");
  await follow("Liste prüfen");
  await follow("3 Briefe schreiben");
  await says(page, "3 Briefe sind geschrieben");

  await choose(page, "Kundenliste wählen", list, "Angaben zum Ausgleich");
  await page.getByLabel("Auf Nachzahlungen verzichten").press("Space");
  await follow("Liste prüfen");
  await inspect("settle-twice");
  await page.getByLabel("Den früheren Ausgleich zurückziehen").press("Space");
  await pick(page, "Abgerechnet wurde nach", "Fassung 1");
  await inspect("settle-redo");
  await follow("Liste prüfen");
  await says(page, "ziehen Sie den früheren zurück");
  await inspect("settle-waived-review");
  await follow("3 Briefe schreiben");
  await says(page, "3 Briefe sind geschrieben");
  await inspect("settle-waived");
  // 60.000 kWh × 0,10 ct × 1,19
  assert.match(await page.getByText("Verzicht, brutto").locator("..").innerText(), /71,40\s€/);
  assert.match(await row(page, "Ausgleich 1"), /urückgezogen.*71,40 €/);

  writeFileSync(join(twin, list.name), list.text);
  const settle = ["letters", TARIFF, "--customers", list.name, "--correction", "--print", "--lang", "de"];
  commandLine(twin, ...settle);
  commandLine(twin, ...settle, "--redo", "--waive-charges", "--billed-version", "1");
  assertSameFiles(folder, twin, "published", "out");
});
