// Plays docs/anleitung.md in its own order, with its own figures and tables. They were worked out apart from the
// program. With PICTURES, it also takes the guide's pictures: `npm run pictures`.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Reader } from "./reader.js";
import { choose, row, says } from "./steps.js";
import { openWorkbench, paste, repository, scratchProject } from "./support.js";

/** @typedef {import("playwright-core").Locator | import("playwright-core").Page} Within */

/** A clerk at the workbench, who does only what the guide says next. */
class Clerk {
  /** @param {Awaited<ReturnType<typeof openWorkbench>>} workbench */
  constructor(workbench) {
    this.workbench = workbench;
    this.page = workbench.page;
    this.guide = new Reader(join(repository, "docs/anleitung.md"));
  }

  /** @param {string} name */
  group(name) {
    return this.page.getByRole("group", { name, exact: true });
  }

  /**
   * @param {string} label
   * @param {Within} within
   */
  field(label, within = this.page) {
    return within.getByLabel(label, { exact: true });
  }

  /** @param {string[]} names */
  async follow(...names) {
    for (const name of names) await this.workbench.follow(this.guide.bold(name));
  }

  /** @param {string} name */
  async press(name) {
    await this.workbench.press(this.guide.bold(name));
  }

  /**
   * Types what the guide gives after the label.
   * @param {string} label
   * @param {Within} within
   */
  async fill(label, within = this.page) {
    await this.field(this.guide.bold(label), within).fill(this.guide.code());
  }

  /**
   * Chooses what the guide gives after the label.
   * @param {string} label
   * @param {Within} within
   */
  async select(label, within) {
    await this.field(this.guide.bold(label), within).selectOption({ label: this.guide.bold() });
  }

  /**
   * @param {string} label
   * @param {string} name
   * @param {string[][]} table
   * @param {string} heading That of the page which follows.
   */
  async upload(label, name, table, heading) {
    const text = table.map((cells) => `${cells.join(";")}\r\n`).join("");
    await choose(this.page, this.guide.bold(label), { name, text }, heading);
  }

  /**
   * @param {string} name
   * @param {{width: number, height: number}} size
   */
  async picture(name, size) {
    this.guide.picture(`anleitung/${name}.webp`);
    await this.workbench.inspect(`anleitung-${name}`);
    if (!process.env.PICTURES) return;
    await this.page.setViewportSize(size);
    await this.page.evaluate(() => document.activeElement instanceof HTMLElement && document.activeElement.blur());
    // The browser's PDF viewer does not tell when it has drawn.
    await this.page.waitForTimeout(3000);
    await this.page.screenshot({ path: join(repository, `docs/anleitung/${name}.webp`), type: "webp", quality: 70 });
    await this.page.setViewportSize({ width: 1280, height: 720 });
  }
}

/** @param {Clerk} clerk */
async function startTariff(clerk) {
  await clerk.follow("Projekt anlegen", "Projekt anlegen", "Neuen Tarif anlegen");
  await clerk.field(clerk.guide.bold("Fern- und Nahwärme")).check();
  await clerk.fill("Name des Tarifs");
  await clerk.fill("Das letzte Preisblatt gilt ab");
  await clerk.follow("Weiter");
  await clerk.fill("Name des Unternehmens");
  await clerk.field("Straße und Hausnummer").fill("Am Heizwerk 1");
  await clerk.field("Postleitzahl").fill("12345");
  await clerk.field("Ort").fill("Musterstadt");
  await clerk.field("E-Mail").fill("waerme@stadtwerke.example");
  await clerk.field("Logo").setInputFiles(join(repository, "tariffs/issuers/musterstadt.svg"));
  await says(clerk.page, "musterstadt.svg");
  await clerk.follow("Weiter");
}

/** @param {Clerk} clerk */
async function enterPrices(clerk) {
  /** @param {string[]} price */
  async function describe([name, unit, formula]) {
    await clerk.field("Bezeichnung", clerk.group("Neuer Preis")).fill(name);
    await clerk.field("Einheit", clerk.group(name)).fill(unit);
    await clerk.field("Preisformel", clerk.group(name)).fill(formula);
    return clerk.group(name);
  }
  const [, energy, power, meter] = clerk.guide.table();
  await clerk.fill("Basispreis", await describe(energy));

  await clerk.press("Preis hinzufügen");
  const zoned = await describe(power);
  await clerk.select("Aufbau", zoned);
  await paste(clerk.field("Bezeichnung, Zeile 1", zoned), clerk.guide.table());

  await clerk.press("Preis hinzufügen");
  const sized = await describe(meter);
  await clerk.select("Aufbau", sized);
  await clerk.fill("Name des Merkmals", sized);
  const onwards = clerk.guide.bold("Weiter");
  await paste(clerk.field("Bezeichnung, Zeile 1", sized), clerk.guide.table());
  await sized.getByRole("link", { name: "180,00" }).waitFor();
  await zoned.evaluate((group) => group.scrollIntoView());
  await clerk.picture("preise", { width: 1180, height: 700 });
  await clerk.workbench.follow(onwards);
}

/** @param {Clerk} clerk */
async function enterValues(clerk) {
  const { guide } = clerk;
  const [, ...values] = guide.table();
  const [sourceLabel, source] = [guide.bold("Quelle"), guide.code()];
  const [originLabel, origin] = [guide.bold("Herkunft"), guide.bold()];
  const [monthsLabel, months] = [guide.bold("Anzahl Monate"), guide.code()];
  const window = guide.quotation();
  for (const [symbol, name, base, lastYear, role] of values) {
    await clerk.field("Bezeichnung", clerk.group(symbol)).fill(name);
    const own = clerk.group(`${symbol}: ${name}`);
    await clerk.field("Basiswert", own).fill(base);
    await clerk.field("Wert für die Preise ab 01.01.2026", own).fill(lastYear);
    await clerk.field("Rolle in der Klausel", own).selectOption({ label: role });
    await clerk.field(sourceLabel, own).fill(source);
    await clerk.field(originLabel, own).selectOption({ label: origin });
    await clerk.field(monthsLabel, own).fill(months);
    await own.getByText(window).waitFor();
  }
  await clerk.follow("Weiter");
}

/** @param {Clerk} clerk */
async function compareWithLastSheet(clerk) {
  const [, ...published] = clerk.guide.table();
  await paste(clerk.field("Arbeitspreis, netto"), published.map(([, net, gross]) => [net, gross]));
  await says(clerk.page, "1 von 3 Preisen weicht ab");
  await clerk.press("Diese Rundung übernehmen");
  await says(clerk.page, clerk.guide.quotation());
  const create = clerk.guide.bold("Tarif anlegen");
  await clerk.page.frameLocator("iframe:not(.loading)").getByText("11,994").first().waitFor();
  await clerk.picture("probe", { width: 1180, height: 620 });
  await clerk.workbench.follow(create);
  await says(clerk.page, "Die Probe stimmt auf den Cent");
  await clerk.workbench.inspect("anleitung-angelegt");
}

/** @param {Clerk} clerk */
async function publishNextYear(clerk) {
  await clerk.follow("Preise ab 01.01.2027 beginnen");
  await clerk.picture("schritte", { width: 1040, height: 600 });
  await clerk.follow("Indexwerte eintragen");
  const values = clerk.guide.table();
  await clerk.upload("Download von Destatis oder eigene Liste wählen", "Indizes.csv", values, "Neue Indexwerte");
  await clerk.follow("Werte übernehmen");
  await clerk.picture("indexwerte", { width: 1040, height: 480 });
  await clerk.follow("Weiter zum Prüfen");
  assert.match(await row(clerk.page, "Arbeitspreis"), new RegExp(`11,994 \\| ${clerk.guide.code()} `));
  await clerk.follow("Weiter zum Veröffentlichen", "Jetzt veröffentlichen");
  await says(clerk.page, "Fassung 1 ist veröffentlicht");
}

/**
 * @param {Clerk} clerk
 * @param {string[][]} customers
 */
async function writeLetters(clerk, customers) {
  await clerk.follow("Weiter zu den Briefen");
  await clerk.upload("Kundenliste wählen", "Kunden.csv", customers, "Angaben zu den Briefen");
  await says(clerk.page, "8 von 8 Spalten sind zugeordnet");
  await clerk.follow("Liste prüfen");
  const write = clerk.guide.bold("2 Briefe schreiben");
  // (2.263,75 + 12 × 53,18 + 96) × 1,19 + (3.936,96 + 20 × 53,18 + 5 × 45,43 + 180) × 1,19
  await says(clerk.page, /^10\.002,68\s€$/);
  await clerk.picture("briefe", { width: 1040, height: 860 });
  await clerk.workbench.follow(write);
  await says(clerk.page, "2 Briefe sind geschrieben");
}

/**
 * @param {Clerk} clerk
 * @param {string[][]} customers
 */
async function correct(clerk, customers) {
  await clerk.follow("Fernwärme Musterstadt", "Indexwerte", "Erdgasindex");
  await clerk.fill("Zwei Spalten aus Excel einfügen");
  await clerk.follow("Werte ansehen", "Werte übernehmen");
  assert.match(await row(clerk.page, "Arbeitspreis"), new RegExp(`12,303 \\| 14,64 \\| ${clerk.guide.code()} `));
  await clerk.picture("berichtigung", { width: 1040, height: 860 });
  await clerk.fill("Grund der Berichtigung");
  await clerk.follow("Preise berichtigen", "Zum Ausgleich");
  await clerk.upload("Kundenliste wählen", "Kunden.csv", customers, "Angaben zum Ausgleich");
  await clerk.fill("Letzter Tag");
  await clerk.field(clerk.guide.bold("genau dieser Zeit")).check();
  await clerk.follow("Liste prüfen");
  await says(clerk.page, new RegExp(`^${clerk.guide.code()}\\s€$`));
  await clerk.follow("2 Briefe schreiben");
  await clerk.page.getByRole("link", { name: clerk.guide.bold("Buchungsliste") }).waitFor();
}

test("the guide's steps work in the order given", async (context) => {
  const clerk = new Clerk(await openWorkbench(context, scratchProject(context), { isOpen: false }));
  await startTariff(clerk);
  await enterPrices(clerk);
  await enterValues(clerk);
  await compareWithLastSheet(clerk);
  await publishNextYear(clerk);
  const customers = clerk.guide.table();
  await writeLetters(clerk, customers);
  await correct(clerk, customers);
  clerk.guide.assertAllDone();
});

test("the guide opens from the workbench, with its pictures", async (context) => {
  const { page, inspect, press } = await openWorkbench(context, scratchProject(context), { isOpen: false });
  const [tab] = await Promise.all([page.waitForEvent("popup"), press("Anleitung")]);
  await tab.getByRole("heading", { name: /^Anleitung/, level: 1 }).waitFor();
  await page.goto(tab.url());
  await tab.close();
  await inspect("anleitung");
  const widths = await page.evaluate(() => [...document.images].map((image) => image.naturalWidth));
  assert.ok(widths.length > 0 && !widths.includes(0), `pictures are missing: ${widths}`);
  await press("Ihre Dateien");
  assert.equal(await page.locator(":target").innerText(), "Ihre Dateien");
});
