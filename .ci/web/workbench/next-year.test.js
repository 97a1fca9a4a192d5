// A next year, from a download to print files. The figures were worked out apart from the program.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertSameFiles, choose, download, pick, row, says } from "./steps.js";
import { commandLine, openWorkbench, repository, scratchProject } from "./support.js";

const TARIFF = "tariffs/nahwaerme.toml";
const DOWNLOAD = join(repository, "samples/download.csv");
const LIST = `Konto;Anrede;Vorname;Nachname;Straße;PLZ;Ort;Bezug;Tarif;Sparte;Abschlag
0001;Frau;Erika;Mustermann;Musterweg 12;12345;Musterstadt;18400;Basis;Nahwärme;250,00
0002;Herr;Max;Mustermann;Beispielallee 3;12345;Musterstadt;32000;Spar;Nahwärme;
0003;;Kim;Muster;Probestraße 5;12345;Musterstadt;viel;Basis;Nahwärme;
0004;;Alex;Beispiel;Probestraße 7;12345;Musterstadt;9000;Basis;Gas;
`;

/** @param {import("node:test").TestContext} context */
function withLastYearPublished(context) {
  const folder = scratchProject(context);
  commandLine(folder, "init", "--kind", "chained");
  commandLine(folder, "publish", TARIFF);
  return folder;
}

test("a next year, from a download to print files", async (context) => {
  const [folder, twin] = [withLastYearPublished(context), withLastYearPublished(context)];
  const { page, inspect, follow } = await openWorkbench(context, folder);
  await follow("Nahwärme Musterstadt");
  await follow("Preise ab 01.01.2028 beginnen");
  appendFileSync(join(twin, TARIFF), "\n[[periods]]\nfrom = 2028-01-01\n");
  await follow("Indexwerte eintragen");
  assert.match(await row(page, "Holzindex"), /Es fehlt: 10\/2026 bis 09\/2027 \| 150,0 \| – \| Werte fehlen/);
  await inspect("values-lacking");
  await follow("Holzindex");
  await inspect("series");
  await follow("Zurück zu den Indexwerten");

  await choose(page, "Download von Destatis", DOWNLOAD, "Neue Indexwerte");
  await inspect("intake-unassigned");
  await pick(page, "Holzindex", "Holz");
  await pick(page, "Fernwärmeindex", "Fern");
  await follow("Werte ansehen");
  assert.equal(await page.getByText("12 neu, 0 geändert").count(), 2);
  assert.equal(await page.getByText("Quelle: Erfundene Werte.").count(), 2);
  await inspect("intake");
  assertSameFiles(folder, twin, "tariffs");
  await follow("Werte übernehmen");
  assert.match(await row(page, "Holzindex"), /150,0 \| 155,2 \| Vollständig/);
  await inspect("values-complete");

  await follow("Weiter zum Prüfen");
  await follow("Weiter zum Veröffentlichen");
  assert.match(await row(page, "Arbeitspreis.*Basis"), /12,27 \| 14,60 \| 12,52 \| 14,90 \| steigt um 2,1/);
  await inspect("publish");
  await follow("Jetzt veröffentlichen");
  await says(page, "Fassung 1 ist veröffentlicht");
  await inspect("published");
  const workbook = await download(page, "Excel-Mappe");
  const website = await download(page, "Paket für die Internetseite");

  await follow("Weiter zu den Briefen");
  await inspect("letters");
  await choose(page, "Kundenliste wählen", { name: "kunden.csv", text: LIST }, "Angaben zu den Briefen");
  await says(page, "Wählen Sie unten die Spalten für Kundennummer");
  await inspect("letters-columns");
  await pick(page, "Konto", "Kundenn");
  await pick(page, "Bezug", "Jahresv");
  await pick(page, "Sparte", "Tarif,");
  await follow("Liste prüfen");
  await says(page, "Die Liste enthält mehrere Tarife");
  await page.getByLabel("Nahwärme (3)").press("Space");
  await inspect("letters-selection");
  await follow("Liste prüfen");
  assert.match(await row(page, "4 0003"), /Bezug \| „viel“ ist keine Zahl/);
  // (12 × 31,30 € + 18.400 × 12,52 ct) × 1,19 + (12 × 46,96 € + 32.000 × 10,96 ct) × 1,19
  await says(page, /^8\.032,50\s€$/);
  await inspect("letters-review");
  await follow("Nächster");
  await says(page, "Kunde 0002");
  await page.locator("a:focus", { hasText: "Nächster" }).waitFor();
  const proof = await page.request.get(await page.getByRole("link", { name: "Groß ansehen" }).evaluate((link) => {
    return /** @type {HTMLAnchorElement} */ (link).href;
  }));
  assert.ok(!existsSync(join(folder, "out")));
  await follow("2 Briefe schreiben");
  await says(page, "Berichtigen Sie die abgelehnten Zeilen");
  await page.getByLabel("Die abgelehnten Zeilen erhalten keinen Brief").press("Space");
  await follow("2 Briefe schreiben");
  await says(page, "2 Briefe sind geschrieben");
  await inspect("letters-written");
  const printed = await download(page, "Druckdatei 1");

  for (const [name, code] of [["holz", "MUSTER-1"], ["fernwaerme", "MUSTER-2"]]) {
    commandLine(twin, "index", "import", DOWNLOAD, "--series", code, "--name", name);
  }
  commandLine(twin, "publish", TARIFF);
  commandLine(twin, "export", TARIFF, "--format", "xlsx", "--out", "preise.xlsx");
  writeFileSync(join(twin, "kunden.csv"), LIST);
  const letters = ["letters", TARIFF, "--customers", "kunden.csv", "--print", "--skip-invalid", "--lang", "de"];
  commandLine(twin, ...letters, "--column", "id=Konto", "--column", "energy=Bezug", "--where", "Sparte=Nahwärme");
  assertSameFiles(folder, twin, "tariffs/indices", "published", "out");
  const written = join(twin, "out/nahwaerme/2028-01-01/letters");
  assert.ok(printed.equals(readFileSync(join(written, "print/print-001.pdf"))));
  assert.ok((await proof.body()).equals(readFileSync(join(written, "0002.pdf"))));
  assert.ok(workbook.equals(readFileSync(join(twin, "preise.xlsx"))));

  // The command line goes by what the workbench has remembered.
  cpSync(join(folder, TARIFF), join(twin, TARIFF));
  assert.match(commandLine(twin, ...letters), /0 geschrieben, 2 schon vorhanden/);

  writeFileSync(join(twin, "site.zip"), website);
  const zipped = execFileSync("unzip", ["-Z1", join(twin, "site.zip")], { encoding: "utf8" }).trim().split("\n");
  const ofYear = (/** @type {number} */ year) => {
    return ["preisblatt.pdf", "preisblatt.html", "prices.json"].map((name) => `nahwaerme/${year}-01-01/v1/${name}`);
  };
  assert.deepEqual(zipped, ["index.html", ...ofYear(2027), ...ofYear(2028)]);
});

test("a run of letters can be cancelled and resumed", async (context) => {
  const folder = withLastYearPublished(context);
  const rows = Array.from({ length: 1500 }, (_, index) => `${index};Kim Muster;Weg 1;12345;Musterstadt;9000;Basis`);
  const text = ["Kundennummer;Name;Straße;PLZ;Ort;Jahresverbrauch;Tarif", ...rows].join("\n");
  const { page, inspect, press, follow } = await openWorkbench(context, folder);
  page.setDefaultTimeout(300_000);
  await follow("Zu den Briefen");
  await choose(page, "Kundenliste wählen", { name: "viele.csv", text }, "Angaben zu den Briefen");
  await follow("Liste prüfen");
  await page.getByLabel("Kunde", { exact: true }).fill("1200");
  await follow("Zeigen");
  await says(page, "Brief 1.201 von 1.500");
  await follow("1.500 Briefe schreiben");
  const letters = join(folder, "out/nahwaerme/2027-01-01/letters");
  while (!existsSync(join(letters, "0.pdf"))) await page.waitForTimeout(10);
  await press("Abbrechen");
  await says(page, "Der letzte Lauf wurde unterbrochen");
  assert.ok(!existsSync(join(letters, "manifest.csv")));
  await inspect("letters-cancelled");
  await follow("Schreiben fortsetzen");
  await says(page, /^1\.?500 Briefe sind geschrieben/);
  assert.equal(await page.getByRole("link", { name: "Druckdatei" }).count(), 2);
});
