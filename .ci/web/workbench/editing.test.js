// Editing a tariff that exists: every form, faults at their fields, saving, and the next period.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandLine, openWorkbench, paste, scratchProject } from "./support.js";

async function editMusterstadt(t, folder = scratchProject(t, "tariffs")) {
  const workbench = await openWorkbench(t, folder);
  const { page, follow } = workbench;
  await follow(/^Fernwärme Musterstadt$/);
  await follow("Tarif bearbeiten");
  return {
    ...workbench,
    file: join(folder, "tariffs/musterstadt.toml"),
    preview: page.frameLocator("iframe:not(.loading)"),
    field: (label, group) =>
      (group ? page.getByRole("group", { name: group, exact: true }) : page).getByLabel(label, { exact: true }),
    tab: (name) => follow(name, page.getByRole("navigation", { name: "Bereiche" })),
  };
}

test("typing reaches the preview, a fault stands at its field, and saving can be undone", async (t) => {
  const { page, inspect, press, follow, file, preview, field, tab } = await editMusterstadt(t);
  const original = readFileSync(file, "utf8");
  for (const name of ["Unternehmen", "Werte", "Zeiträume", "Kunden", "Probe", "Tarif"]) {
    await tab(name);
    await inspect(`editor-${name.toLowerCase()}`);
  }
  await field("Untertitel").pressSequentially("Netz <Süd>");
  await preview.getByText("Netz <Süd>").waitFor();
  assert.equal(await field("Untertitel").inputValue(), "Netz <Süd>");
  await press("Rückgängig");
  await page.getByRole("button", { name: "Gespeichert" }).waitFor();

  await tab("Preise");
  await field("Basispreis", "Arbeitspreis").fill("7.000");
  await page.getByText("nicht eindeutig").waitFor();
  await inspect("editor-fault");
  await tab("Texte");
  await follow("Zur Stelle");
  assert.equal(await page.locator(":focus").inputValue(), "7.000");
  await page.locator(":focus").fill("7,00");

  await tab("Texte");
  await field("Hinweis im Kasten").fill("Ab jetzt ");
  await page.getByText("Platzhalter einfügen: Hinweis im Kasten").press("Enter");
  await inspect("editor-texte");
  await press("Erster Tag: 01.01.2027");
  await preview.getByText("Ab jetzt 01.01.2027").waitFor();
  await follow("Speichern");
  await inspect("editor-saved");
  const banner = 'banner = "Ab jetzt {{ period.from }}"';
  assert.equal(readFileSync(file, "utf8"), original.replace("6.80", "7.00").replace(/^banner = .*/m, banner));
  await follow("Rückgängig", page.getByRole("status"));
  assert.equal(readFileSync(file, "utf8"), original);

  await tab("Brief");
  await page.waitForTimeout(process.env.SCREENSHOTS ? 3000 : 0);
  await inspect("editor-brief");
});

test("the file's text marks its faults, and a change from elsewhere is not overwritten", async (t) => {
  const { page, inspect, press, follow, file, field, tab } = await editMusterstadt(t);
  const original = readFileSync(file, "utf8");
  await tab("Dateitext");
  await field("Der Text der Datei").first().fill(original.replace("consumption", "consumtion"));
  await press("Zu Zeile 13");
  assert.equal(await page.locator("mark.error").innerText(), "consumtion");
  await inspect("editor-file");
  await press("Vorschlag übernehmen");
  await page.getByRole("button", { name: "Gespeichert" }).waitFor();

  await tab("Tarif");
  await field("Name des Tarifs").fill("Meine Wärme");
  const theirs = original.replace("42.50", "43.00");
  writeFileSync(file, theirs);
  await follow("Speichern");
  await inspect("conflict");
  await follow("Später entscheiden");
  await follow("Verwerfen");
  await inspect("discard");
  await follow("Verwerfen");
  assert.equal(await field("Name des Tarifs").inputValue(), "Fernwärme Musterstadt");
  assert.equal(readFileSync(file, "utf8"), theirs);
});

test("a user's template can neither run a script in the preview nor load anything", async (t) => {
  const folder = scratchProject(t, "tariffs");
  mkdirSync(join(folder, "templates"));
  const template = `<!DOCTYPE html><p>Eigene Vorlage</p><img src="/projekte">
    <script>parent.document.title = "ran"</script><meta http-equiv="refresh" content="0; url=/projekte">`;
  writeFileSync(join(folder, "templates/preisblatt.html"), template);
  const { page, preview, field } = await editMusterstadt(t, folder);
  const loaded = [];
  page.on("response", (response) => loaded.push(new URL(response.url()).pathname));
  await field("Untertitel").fill("x");
  await page.locator("body:not([data-busy])").waitFor();
  await preview.getByText("Eigene Vorlage").waitFor();
  assert.notEqual(await page.title(), "ran");
  assert.ok(loaded.some((path) => path.includes("/vorschau/")) && !loaded.includes("/projekte"));
});

test("fixed prices change with the next period, and leave the last one as it was", async (t) => {
  const folder = scratchProject(t);
  const { page, inspect, press, follow } = await openWorkbench(t, folder);
  const field = (label) => page.getByLabel(label, { exact: true });
  await follow("Neuen Tarif anlegen");
  await field("Wasser").check();
  await field("Name des Tarifs").fill("Trinkwasser");
  await field("Das letzte Preisblatt gilt ab").fill("1.1.2026");
  await follow("Weiter");
  await field("Name des Unternehmens").fill("Stadtwerke Musterstadt GmbH");
  await follow("Weiter");
  await field("Bezeichnung").fill("Mengenpreis");
  await field("Einheit").fill("€/m³");
  await field("Nettopreis").fill("2,00");
  await press("Preis hinzufügen");
  const meter = page.getByRole("group", { name: "Grundpreis", exact: true });
  await page.getByRole("group", { name: "Neuer Preis" }).getByLabel("Bezeichnung").fill("Grundpreis");
  await meter.getByLabel("Einheit", { exact: true }).fill("€ im Monat");
  await meter.getByLabel("Aufbau").selectOption({ label: "Je nach Merkmal, etwa der Zählergröße" });
  await paste(field("Bezeichnung, Zeile 1"), [["klein", "10,00"], ["groß", "20,00"]]);
  await meter.getByRole("link", { name: "20,00" }).waitFor();
  await follow(/^preisblatt$/);
  await inspect("home-unsaved");
  await follow("Weiter anlegen");
  await follow("Speichern");

  await follow("Preise ab 01.01.2027 beginnen");
  await inspect("next-period");
  await follow("Neue Preise eintragen");
  await field("Nettopreis").filter({ visible: true }).fill("");
  await page.keyboard.type("2,10", { delay: 200 });
  await page.getByText("Ab 01.01.2027: 2,10").waitFor();
  await paste(field("Nettopreis, Zeile 1").filter({ visible: true }), [["11,00"], ["22,00"]]);
  await meter.getByRole("link", { name: "22,00" }).waitFor();
  await inspect("editor-new-price");
  await follow("Speichern");
  const calc = (day) => commandLine(folder, "calc", "tariffs/trinkwasser.toml", "--on", day, "--format", "json");
  const grossOn = (day) => JSON.parse(calc(day)).prices.map(({ gross }) => gross);
  // With 7 % VAT.
  assert.deepEqual(grossOn("2026-01-01"), ["2.14", "10.70", "21.40"]);
  assert.deepEqual(grossOn("2027-01-01"), ["2.25", "11.77", "23.54"]);
});

test("an example is made in a folder of its own, and is the one that opens next time", async (t) => {
  const home = scratchProject(t);
  const first = await openWorkbench(t, home, { isOpen: false });
  await first.follow("Beispiel ansehen");
  await first.inspect("example");
  await first.follow("Beispiel anlegen");
  await first.inspect("home");
  const { page, inspect, follow } = await openWorkbench(t, home, { isOpen: false });
  await page.getByText(join(home, "Preisblatt-Beispiel")).waitFor();
  await follow("Projekt wechseln");
  await inspect("projects");
  await follow("Projekt öffnen");
  await inspect("open-project");
});

test("a template that never ends is stopped by a button, and editing goes on", async (t) => {
  const folder = scratchProject(t, "tariffs");
  const { page, inspect, press, follow, preview, field } = await editMusterstadt(t, folder);
  await page.locator("body:not([data-busy])").waitFor();
  mkdirSync(join(folder, "templates"));
  const endless = "{% for i in range(end=90000) %}".repeat(3) + "{% endfor %}".repeat(3);
  writeFileSync(join(folder, "templates/preisblatt.html"), endless);
  await field("Untertitel").fill("Netz Süd");
  await press("Anhalten");
  await field("Name des Tarifs").fill("Meine Wärme");
  await page.getByText("Sie haben die Ausführung angehalten").first().waitFor();
  await inspect("editor-halted");
  rmSync(join(folder, "templates"), { recursive: true });
  await follow("Wieder ausführen");
  await preview.getByRole("heading", { name: "Meine Wärme" }).waitFor();
  await preview.getByText("Netz Süd").waitFor();
});
