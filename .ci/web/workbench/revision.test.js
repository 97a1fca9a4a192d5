// A revision, from the corrected index to its settlement. The figures were worked out apart from the program.
import assert from "node:assert/strict";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertSameFiles, choose, download, pick, row, says } from "./steps.js";
import { commandLine, openWorkbench, repository, scratchProject } from "./support.js";

const [TOWN, VILLAGE] = ["tariffs/musterstadt.toml", "tariffs/musterdorf.toml"];
const LIST = join(repository, "customers/musterstadt.csv");
const [REASON, NOTE] = ["Der Erdgasindex wurde berichtigt.", "Es zählen die Werte des Stichtags."];

/**
 * Two tariffs that read the same series.
 * @param {import("node:test").TestContext} context
 */
function published(context) {
  const folder = scratchProject(context, "tariffs");
  const text = readFileSync(join(folder, TOWN), "utf8");
  writeFileSync(join(folder, VILLAGE), text.replace("Fernwärme Musterstadt", "Fernwärme Musterdorf"));
  for (const tariff of [TOWN, VILLAGE]) commandLine(folder, "publish", tariff);
  return folder;
}

test("a revision, from the corrected index to its settlement", async (context) => {
  const [folder, twin] = [published(context), published(context)];
  const { page, inspect, follow } = await openWorkbench(context, folder);
  await follow(/^Fernwärme Musterstadt/);
  await follow("Indexwerte");
  await inspect("values-mixed");
  await follow("Erdgasindex");
  await page.getByLabel("Zwei Spalten aus Excel einfügen").fill("Aug 2026\t176,3\nSep 2026\t179,5\n");
  await follow("Werte ansehen");
  assert.equal(await row(page, "09/2026"), "09/2026 | 197,5 | 179,5");
  await says(page, "Fernwärme Musterdorf: Preise ab 01.01.2027");
  await inspect("intake-changed");
  await follow("Werte übernehmen");

  assert.match(await row(page, "Arbeitspreis"), /10,98 \| 13,07 \| 10,88 \| 12,95 \| sinkt/);
  await inspect("revision");
  await follow("Preise berichtigen");
  await says(page, "braucht einen Grund");
  await page.getByLabel("Grund der Berichtigung").first().fill(REASON);
  await follow("Preise berichtigen");
  await says(page, "Fassung 2 ist veröffentlicht");
  await inspect("revision-corrected");

  await follow("Fernwärme Musterdorf");
  await page.getByLabel("Vermerk").fill(NOTE);
  await follow("Preise beibehalten");
  await says(page, "bleibt es bei Fassung 1");
  await inspect("revision-kept");

  await follow("Stadtwerke");
  await follow(/^Fernwärme Musterstadt/);
  await follow("Ausgleich");
  await inspect("settle");
  await choose(page, "Kundenliste wählen", LIST, "Angaben zum Ausgleich");
  await inspect("settle-settings");
  await follow("Liste prüfen");
  await says(page, /^398,60\s€$/);
  assert.match(await row(page, "7 000105"), /„Jahresverbrauch“ fehlt/);
  await inspect("settle-review");
  await page.getByLabel("Die abgelehnten Zeilen erhalten keinen Brief").press("Space");
  await follow("4 Briefe schreiben");
  await says(page, "4 Briefe sind geschrieben");
  await inspect("settled");
  const billing = await download(page, "Buchungsliste");

  await follow("Zurück zu den Schritten");
  await follow("Frühere Fassungen");
  assert.match(await row(page, "vom 01.01.2027 bis 31.12.2027, Fassung 1"), /Ersetzt$/);
  assert.match(await row(page, "Ausgleich 1"), /\| 4 \| 398,60 € \| 0,00 €/);
  await inspect("versions");
  await follow(/, Fassung 2$/);
  assert.match(await row(page, "Arbeitspreis"), /10,98 \| 13,07 \| 10,88 \| 12,95/);
  await inspect("version");
  await follow("Zurück zu den Fassungen");
  await follow("Ausgleich 1");
  await inspect("settlement");

  const revised = join(repository, "samples/erdgas-berichtigt.csv");
  commandLine(twin, "index", "import", revised, "--name", "muster-erdgas", "--accept-changes");
  commandLine(twin, "publish", TOWN, "--reason", REASON);
  commandLine(twin, "keep", VILLAGE, "--on", "2027-01-01", "--reason", NOTE);
  commandLine(twin, "letters", TOWN, "--customers", LIST, "--correction", "--print", "--skip-invalid", "--lang", "de");
  assertSameFiles(folder, twin, "tariffs", "published", "out");
  assert.ok(billing.equals(readFileSync(join(twin, "out/musterstadt/2027-01-01/corrections/billing.csv"))));
});

test("values are typed for a period, and the tariff keeps all else", async (context) => {
  const folder = scratchProject(context, "tariffs");
  const file = join(folder, "tariffs/edingen.toml");
  const before = readFileSync(file, "utf8");
  const { page, inspect, follow } = await openWorkbench(context, folder);
  await follow(/^THERMA Fernwärme$/, page.getByRole("listitem").filter({ hasText: "Edingen" }));
  await follow("Indexwerte");
  await follow("Werte speichern");
  assert.equal(readFileSync(file, "utf8"), before);
  await page.getByLabel("Lohnindex").fill("1.135");
  await page.getByLabel("Stromindex").fill("112,0");
  await follow("Werte speichern");
  await says(page, "Lohnindex: „1.135“ ist nicht eindeutig");
  assert.equal(readFileSync(file, "utf8"), before);
  await inspect("values-typed");
  await page.getByLabel("Lohnindex").fill("113,5");
  await follow("Werte speichern");
  assert.equal(readFileSync(file, "utf8"), before.replace("L = 112.9", "L = 113.5").replace("S = 111.8", "S = 112.0"));
  await follow("Rückgängig");
  assert.equal(readFileSync(file, "utf8"), before);
});

test("a value revised in a chain shows the later year too, and keeping leaves that as it was", async (context) => {
  const [folder, tariff] = [scratchProject(context), "tariffs/nahwaerme.toml"];
  commandLine(folder, "init", "--kind", "chained");
  commandLine(folder, "publish", tariff);
  for (const [name, code] of [["holz", "MUSTER-1"], ["fernwaerme", "MUSTER-2"]]) {
    const file = [join(repository, "samples/download.csv"), "--source", "Statistisches Bundesamt (Destatis)"];
    commandLine(folder, "index", "import", ...file, "--series", code, "--name", name);
  }
  const { page, inspect, follow } = await openWorkbench(context, folder);
  await follow("Nahwärme Musterstadt");
  await follow("Indexwerte");
  await follow("Holzindex");
  await page.getByLabel("Zwei Spalten aus Excel einfügen").fill("09/2026 170.000");
  await follow("Werte ansehen");
  await says(page, "„170.000“ ist nicht eindeutig");
  await inspect("intake-ambiguous");
  await pick(page, "Schreibweise der Zahlen", "Englisch");
  await follow("Werte ansehen");
  await says(page, "diese Werte nennen aber keine Quelle");
  await page.getByLabel("Die Werte stammen vom Statistischen Bundesamt").press("Space");
  await follow("Werte ansehen");
  await follow("Werte übernehmen");
  await says(page, "Auch betroffen: die Preise ab 01.01.2028");
  await inspect("revision-chained");
  await follow("Preise beibehalten");
  await follow("Stadtwerke");
  await follow("Zum Veröffentlichen");
  assert.match(await row(page, "Arbeitspreis.*Basis"), /12,27 \| 14,60 \| 12,52 \| 14,90/);
});

test("provisional prices are published as such, and nothing that was not shown", async (context) => {
  const folder = scratchProject(context, "tariffs");
  const { page, inspect, follow } = await openWorkbench(context, folder);
  await follow(/^THERMA Fernwärme$/, page.getByRole("listitem").filter({ hasText: "Edingen" }));
  await follow("Indexwerte");
  await page.getByRole("row", { name: "Lohnindex" }).getByRole("checkbox").press("Space");
  await follow("Weiter zum Prüfen");
  await follow("Weiter zum Veröffentlichen");
  appendFileSync(join(folder, "tariffs/edingen.toml"), "# edited elsewhere\n");
  await follow("Jetzt veröffentlichen");
  await says(page, "haben sich inzwischen geändert");
  await follow("Jetzt veröffentlichen");
  await says(page, "Die Preise ab 01.01.2026 sind vorläufig");
  assert.ok(!existsSync(join(folder, "published/edingen")));
  await inspect("publish-provisional");
  await follow("Als vorläufig veröffentlichen");
  await says(page, /Fassung 1 vom .*, vorläufig/);

  await follow("Zurück zu den Schritten");
  await follow("Indexwerte");
  await page.getByRole("row", { name: "Lohnindex" }).getByRole("checkbox").press("Space");
  await follow("Weiter zum Prüfen");
  await follow("Weiter zum Veröffentlichen");
  await says(page, "Die Werte sind jetzt endgültig");
  await inspect("publish-final");
  await follow("Neue Fassung veröffentlichen");
  await says(page, "Fassung 2 ist veröffentlicht");
});
