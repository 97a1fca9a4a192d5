// From no project at all to Edingen's published prices, by visible labels alone.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandLine, filesIn, openWorkbench, paste, repository, scratchProject } from "./support.js";

const FACTOR = "(0,5 × L/L₀ + 0,5 × I/I₀)";

/** Symbol, name, base value and the value for 2026. */
const VALUES = [
  ["G_HK", "Erdgasindex", "90,0", "191,0"],
  ["S", "Stromindex", "85,4", "111,8"],
  ["W", "Wärmepreisindex", "96,3", "172,8"],
  ["G_Bio", "Biomethanindex", "100,6", "139,1"],
  ["L", "Lohnindex", "93,4", "112,9"],
  ["I", "Investitionsgüterindex", "94,5", "115,7"],
];

/** Net and gross, as MVV Energie's notice of December 2025 prints them. */
const PUBLISHED = [
  ["11,10", "13,21"],
  ["487,22", "579,79"],
  ["97,45", "115,97"],
  ["86,37", "102,78"],
  ["84,89", "101,02"],
  ["82,97", "98,73"],
  ["88,58", "105,41"],
  ["162,40", "193,26"],
  ["217,03", "258,27"],
  ["236,23", "281,11"],
  ["271,67", "323,29"],
  ["344,01", "409,37"],
  ["5,50", "6,55"],
];

test("Edingen from an empty folder to its published prices", async (t) => {
  const home = scratchProject(t);
  const { page, inspect, press, follow } = await openWorkbench(t, home, { isOpen: false });
  const group = (name) => page.getByRole("group", { name, exact: true });
  const field = (label, within = page) => within.getByLabel(label, { exact: true });

  await inspect("welcome");
  await follow("Projekt anlegen");
  await inspect("create-project");
  await follow("Projekt anlegen");
  await inspect("empty-project");
  await follow("Neuen Tarif anlegen");

  await field("Fern- und Nahwärme").check();
  await field("Name des Tarifs").fill("Edingen");
  await field("Das letzte Preisblatt gilt ab").fill("Januar");
  await follow("Weiter");
  await page.getByText("ist kein Datum").waitFor();
  assert.equal(await field("Name des Tarifs").inputValue(), "Edingen");
  await field("Das letzte Preisblatt gilt ab").fill("01.01.2026");
  await inspect("new-tariff");
  await follow("Weiter");

  await field("Name des Unternehmens").fill("Stadtwerke Musterstadt GmbH");
  await field("Ort").fill("Musterstadt");
  await field("Logo").setInputFiles(join(repository, "tariffs/issuers/musterstadt.svg"));
  await field("Farbe").fill("#1d6338");
  await page.getByText("musterstadt.svg").waitFor();
  await inspect("guide-issuer");
  await follow("Weiter");

  async function describePrice(name, unit, formula) {
    await field("Bezeichnung", group("Neuer Preis")).fill(name);
    await field("Einheit", group(name)).fill(unit);
    await field("Preisformel", group(name)).fill(formula);
    return group(name);
  }
  await inspect("guide-prices-empty");
  const clause = "AP = AP₀ × (0,2 + 0,4 × G_HK/G_HK₀ + 0,1 × S/S₀ + 0,2 × W/W₀ + 0,1 × G_Bio/G_Bio₀)";
  const energy = await describePrice("Wärmemengenpreis", "ct/kWh", clause);
  await field("Basispreis", energy).fill("6,62");
  await energy.locator("math").waitFor();
  await inspect("guide-formula");

  await press("Preis hinzufügen");
  const power = await describePrice("Jahresleistungspreis", "€/Einh./Jahr", `LP = LP₀ × ${FACTOR}`);
  await field("Aufbau", power).selectOption({ label: "Zonen: jeder Teil zum Preis seiner Zone" });
  await paste(field("Bezeichnung, Zeile 1", power), [
    ["Stufe", "bis", "Basispreis", "Einheit"],
    ["Mindestpreis für 5 Einheiten", "5", "400,48 €", "€/Jahr"],
    ["6. bis 50. Einheit", "50", "80,10 €", ""],
    ["51. bis 100. Einheit", "100", "70,99 €", ""],
    ["101. bis 300. Einheit", "300", "69,78 €", ""],
    ["jede weitere Einheit", "", "68,20 €", ""],
  ]);
  await field("Basispreis, Zeile 5", power).scrollIntoViewIfNeeded();
  await inspect("guide-table");

  await press("Preis hinzufügen");
  const base = await describePrice("Jahresgrundpreis", "€/Jahr", `GP = GP₀ × ${FACTOR}`);
  await field("Aufbau", base).selectOption({ label: "Je nach Merkmal, etwa der Zählergröße" });
  await field("Name des Merkmals", base).fill("Querschnitt");
  await paste(field("Bezeichnung, Zeile 1", base), [
    ["DN 25", "72,81"],
    ["DN 32", "133,49"],
    ["DN 50", "178,39"],
    ["DN 80", "194,17"],
    ["DN 100", "223,30"],
    ["DN 150", "282,76"],
  ]);

  await press("Preis hinzufügen");
  const water = await describePrice("Fehlendes Heizwasser", "€/m³", "");
  await field("Nettopreis", water).fill("5,50");
  await water.getByText("Weitere Angaben").press("Enter");
  await field("Zählt zu den Kosten der Kunden", water).press("Space");
  await inspect("guide-more");
  await follow("Weiter");

  await inspect("guide-values-empty");
  for (const [symbol, name, baseValue, value] of VALUES) {
    await field("Bezeichnung", group(symbol)).fill(name);
    const own = group(`${symbol}: ${name}`);
    await field("Basiswert", own).fill(baseValue);
    await field("Wert für die Preise ab 01.01.2026", own).fill(value);
    await field("Maßgebliche Zeit", own).selectOption({ label: "Ein Kalenderjahr" });
    await field("Jahr", own).selectOption({ label: "Vorletztes Jahr" });
    await field("Quelle", own).fill("Statistisches Bundesamt");
    await own.getByText("Januar 2024 bis Dezember 2024").waitFor();
  }
  await inspect("guide-values");
  await page.reload();
  assert.equal(await field("Basiswert", group("L: Lohnindex")).inputValue(), "93,4");
  await follow("Weiter");

  await paste(field("Wärmemengenpreis, netto"), PUBLISHED);
  await page.getByText("6 von 13 Preisen weichen ab").waitFor();
  await inspect("guide-probe-differs");
  await press("Diese Rundung übernehmen");
  await page.getByText("Alle 13 Preise stimmen auf den Cent").waitFor();
  await page.frameLocator("iframe:not(.loading)").getByText("409,37").first().waitFor();
  await inspect("guide-probe-agrees");
  await follow("Tarif anlegen");
  await inspect("steps");

  await follow("Prüfen");
  await inspect("check");
  await follow("Wärmemengenpreis");
  await inspect("working");
  await follow("Zurück");
  await follow("Weiter zum Veröffentlichen");
  await press("Jetzt veröffentlichen");
  await page.getByText("ist veröffentlicht").first().waitFor();

  const project = join(home, "Preisblätter");
  const { prices } = JSON.parse(commandLine(project, "calc", "tariffs/edingen.toml", "--format", "json"));
  const german = (figure) => figure.replace(".", ",");
  assert.deepEqual(prices.map(({ net, gross }) => [german(net), german(gross)]), PUBLISHED);

  const twin = scratchProject(t);
  cpSync(join(project, "tariffs"), join(twin, "tariffs"), { recursive: true });
  commandLine(twin, "publish", "tariffs/edingen.toml");
  assert.deepEqual(filesIn(join(project, "published")), filesIn(join(twin, "published")));
});
