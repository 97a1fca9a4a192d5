// What changes in a tariff from year to year, without the file's text. All figures are invented, and worked by hand.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { choose, pick, row, says, tabStops } from "./steps.js";
import { commandLine, openWorkbench, repository, scratchProject } from "./support.js";

const HEAT = `format = 1
title = "Wärme"
kind = "heat"
issuer.name = "Stadtwerke Musterstadt GmbH"

[values.L]
label = "Lohnindex"
series = "lohn.csv"
window = { year = -1 }
base = 100

[quantities]
energy = { label = "Verbrauch", unit = "kWh" }
power = { label = "Leistung", unit = "kW" }

[prices.AP]
label = "Arbeitspreis"
unit = "ct/kWh"
per = "energy"
base = 10.00
formula = "AP0 × L/L0"

[[periods]]
from = 2026-01-01

[[periods]]
from = 2027-01-01
`;

/** @typedef {import("playwright-core").Page | import("playwright-core").Locator} Within */

/**
 * @param {import("node:test").TestContext} context
 * @param {string} folder
 */
async function openForms(context, folder) {
  const workbench = await openWorkbench(context, folder);
  const { page, follow } = workbench;
  return {
    ...workbench,
    group: (/** @type {string} */ name) => page.getByRole("group", { name, exact: true }),
    field: (/** @type {string} */ label, /** @type {Within} */ within = page) => {
      return within.getByLabel(label, { exact: true });
    },
    tab: (/** @type {string} */ name) => follow(name, page.getByRole("navigation", { name: "Bereiche" })),
    unfold: (/** @type {Within} */ within) => within.getByText("Weitere Angaben", { exact: true }).press("Enter"),
  };
}

/**
 * @param {string} folder
 * @param {string} tariff
 * @param {string} day
 */
function netOn(folder, tariff, day) {
  return JSON.parse(commandLine(folder, "calc", tariff, "--on", day, "--format", "json")).prices[0].net;
}

test("an index gets a new base, and is then held for a year", async (context) => {
  const [folder, tariff] = [scratchProject(context), "tariffs/waerme.toml"];
  mkdirSync(join(folder, "tariffs"));
  writeFileSync(join(folder, tariff), HEAT);
  writeFileSync(join(folder, "tariffs/lohn.csv"), "period,value,base\n2025,125.0,2015=100\n");
  const [header] = readFileSync(join(repository, "samples/download.csv"), "utf8").split("\n");
  const line = (/** @type {string} */ year, /** @type {string} */ figure) =>
    `00000;Erfundene Werte;JAHR;Jahr;${year};DINSG;D;DG;D;MUSTER;Position;L-1;Lohn;${figure};2025=100;V1;Index;e`;
  const download = { name: "lohn.csv", text: [header, line("2025", "100,0"), line("2026", "104,0")].join("\n") };
  const { page, inspect, press, follow, group, field, tab, unfold } = await openForms(context, folder);

  await follow("Indexwerte eintragen");
  await choose(page, "Download von Destatis", download, "Neue Indexwerte");
  await says(page, "die neuen Werte haben 2025=100");
  await inspect("intake-other-base");
  await follow("Zu den Werten des Tarifs");
  await unfold(group("L: Lohnindex"));
  await press("Neue Indexbasis ab 01.01.2027");
  await field("Gemeinsames Jahr").fill("2025");
  await inspect("editor-rebasing");
  await follow("Speichern");
  await follow(/^Wärme$/);
  await follow("Indexwerte eintragen");
  await choose(page, "Download von Destatis", download, "Neue Indexwerte");
  await follow("Werte übernehmen");
  // The base value becomes 100 × 100,0/125,0 = 80, and the price 10 × 104,0/80.
  assert.deepEqual([netOn(folder, tariff, "2026-01-01"), netOn(folder, tariff, "2027-01-01")], ["12.50", "13.00"]);

  await follow(/^Wärme$/);
  await follow("Tarif bearbeiten");
  await tab("Zeiträume");
  await unfold(group("Ab 01.01.2027"));
  await pick(page, "Werte einfrieren", "Auf");
  await field("Lohnindex", group("Diese Werte")).press("Space");
  await inspect("editor-hold");
  await tab("Kunden");
  await page.getByLabel("Vergleichsfälle drucken").press("Space");
  await page.frameLocator("iframe:not(.loading)").getByText("288.000").first().waitFor();
  await follow("Speichern");
  assert.equal(netOn(folder, tariff, "2027-01-01"), "12.50");
});

test("a shared levy changes from a day on, and a network's times and limits have fields", async (context) => {
  const folder = scratchProject(context);
  for (const kind of ["power-supply", "power-network"]) commandLine(folder, "init", "--kind", kind);
  const read = (/** @type {string} */ name) => readFileSync(join(folder, "tariffs", name), "utf8");
  const [supply, levies, network] = ["strom.toml", "levies/strom.toml", "stromnetz.toml"].map(read);
  const { page, inspect, press, follow, group, field, tab, unfold } = await openForms(context, folder);

  await follow(/^Strom Musterstadt$/);
  await follow("Tarif bearbeiten");
  await tab("Werte");
  await press("Ab 01.01.2027 ändern", group("ST: Stromsteuer"));
  await field("Fester Wert", group("ST: Stromsteuer")).nth(1).fill("1,234");
  await page.frameLocator("iframe:not(.loading)").getByText("1,234").first().waitFor();
  await inspect("editor-levy");
  await follow("Speichern");
  const change = "value = 2.000\n\n[[values.ST.changes]]\nfrom = 2027-01-01\nvalue = 1.234\n";
  assert.equal(read("levies/strom.toml"), levies.replace("value = 2.000\n", change));
  assert.equal(read("strom.toml"), supply);

  await follow("Stadtwerke");
  await follow(/^Entgelte für das Stromnetz$/);
  await follow("Tarif bearbeiten");
  await tab("Preise");
  await field("Uhrzeiten, Zeile 1", group("Hochtarif")).fill("11:00-12:30, 17:00-19:00");
  await inspect("editor-times");
  const basic = group("Grundpreis");
  await unfold(basic);
  await field("Wirkung", basic).selectOption({ label: "Mindestbetrag für andere Preise" });
  await field("Arbeitspreis (AP_SLP)", basic).press("Space");
  await follow("Speichern");
  const timed = network.replace('"17:00-19:00"', '["11:00-12:30", "17:00-19:00"]');
  assert.equal(read("stromnetz.toml"), timed.replace("net = 70.00\n", 'net = 70.00\nfloor_of = ["AP_SLP"]\n'));
  // 500 kWh × 8 ct stay below the 70 €.
  const cost = commandLine(folder, "cost", "tariffs/stromnetz.toml", "metering=slp", "energy=500");
  assert.match(cost, /^net\s+70\.00$/m);
});

test("the guide leads to a chained price that reads a series, and Tab goes through it in order", async (context) => {
  const folder = scratchProject(context);
  const { page, inspect, follow, field } = await openForms(context, folder);
  await follow("Neuen Tarif anlegen");
  await field("Name des Tarifs").fill("Kette");
  await field("Das letzte Preisblatt gilt ab").fill("01.01.2026");
  await follow("Weiter");
  await field("Name des Unternehmens").fill("Stadtwerke Musterstadt GmbH");
  await follow("Weiter");
  await field("Bezeichnung").focus();
  for (const text of ["Arbeitspreis", "ct/kWh", "AP_alt × H_neu/H_alt"]) {
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
  }
  await field("Startpreis ab 01.01.2026").fill("10,00");
  await inspect("guide-chain");
  const order = /Bezeichnung\|Einheit\|Preisformel\|Aufbau\|Startpreis.*\|Preis hinzufügen\|Weiter\|Webseite/;
  assert.match((await tabStops(page)).join("|"), order);
  await follow("Weiter");

  await field("Bezeichnung").fill("Holzindex");
  assert.equal(await field("Basiswert").count(), 0);
  await pick(page, "Herkunft", "Aus einer I");
  await says(page, "Oktober 2024 bis September 2025");
  await field("Maßgebliche Zeit").selectOption({ label: "Ein Kalenderjahr" });
  await inspect("guide-series");
  await follow("Weiter");
  await inspect("guide-chain-probe");
  await follow("Tarif anlegen");
  await inspect("guide-chain-steps");
  await follow("Preise ab 01.01.2027 beginnen");
  await follow("Indexwerte eintragen");
  await inspect("guide-chain-values");
  await follow("Holzindex");
  await field("Zwei Spalten aus Excel einfügen").fill("2025\t100,0\n2026\t110,0");
  await follow("Werte ansehen");
  await follow("Werte übernehmen");
  assert.match(await row(page, "Holzindex"), /100,0 \| 110,0/);
  assert.equal(netOn(folder, "tariffs/kette.toml", "2027-01-01"), "11.00");
});
