// The HTML in a real browser. PREISBLATT is the binary, and PROJECT a folder with tariffs/.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";
import validator from "vnu-jar";

const { PREISBLATT: binary, PROJECT: cwd } = process.env;
const INPUTS_PER_TARIFF = 120;
const run = (...words) => spawnSync(binary, words, { cwd, encoding: "utf8" });
const tariffs = readdirSync(join(cwd, "tariffs")).filter((name) => name.endsWith(".toml")).map((name) => `tariffs/${name}`);
const sheets = new Map(tariffs.map((file) => [file, join(cwd, run("build", file).stdout.trim().split("\n").at(-1))]));
const published = readdirSync(join(cwd, "published"), { recursive: true }).filter((name) => /(index|korrektur)\.html$/.test(name));
const pages = [...sheets.values(), ...published.map((name) => join(cwd, "published", name))];

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
});
after(() => browser.close());

async function open(file, options = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || request.url().startsWith("data:") || trouble.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  assert.deepEqual(trouble, []);
  return page;
}

function seeded(seed) {
  return (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
}

for (const [file, sheet] of sheets) {
  test(`the calculator of ${file} equals cost`, async () => {
    const page = await open(sheet);
    const model = JSON.parse(await page.locator(".calculator").getAttribute("data-model"));
    const fields = await page.$$eval(".calculator :is(input, select)", (controls) =>
      controls.map(({ name, options }) => ({ name, options: options && [...options].map(({ value }) => value).filter(Boolean) })),
    );
    const { from } = JSON.parse(run("calc", file, "--format", "json").stdout);
    const dayBefore = new Date(Date.parse(from) - 86_400_000).toISOString().slice(0, 10);
    const random = seeded(20260101);
    const amount = (name) => {
      const prices = model.new.prices.filter(({ tiers }) => tiers?.by === name);
      const bounds = prices.flatMap(({ rows }) => rows.map((row) => row.up_to)).filter(Boolean);
      if (bounds.length === 0 || random(3) === 0) return `${random(10 ** (1 + random(6)))},${random(100)}`;
      const bound = bounds[random(bounds.length)].replace(".", ",");
      return bound + ["", bound.includes(",") ? "1" : ",01"][random(2)];
    };
    let priced = 0;
    for (let count = 0; count < INPUTS_PER_TARIFF; count++) {
      const given = fields.map(({ name, options }) => [name, options ? options[random(options.length)] : amount(name)]);
      const shown = await page.evaluate((entries) => {
        const section = document.querySelector(".calculator");
        for (const [name, value] of entries) section.querySelector(`[name="${name}"]`).value = value;
        section.dispatchEvent(new Event("input"));
        const table = section.querySelector("table");
        return table.hidden ? null : [...table.tBodies[0].rows].map((row) => [...row.cells].slice(1).map((cell) => cell.textContent));
      }, given);
      const expected = (day) => {
        const { status, stdout } = run("cost", file, "--on", day, "--format", "json", ...given.map((pair) => pair.join("=")));
        const cost = status === 0 ? JSON.parse(stdout) : null;
        return cost && [...cost.lines.map((line) => line.net).filter((net) => net !== "0.00"), cost.net, cost.vat, cost.gross];
      };
      const column = (index) => shown?.map((row) => row.at(index).replaceAll(".", "").replace(",", ".").replace("−", "-"));
      const figures = (all) => all && [...all.slice(0, -3).filter((net) => net !== "0.00").sort(), ...all.slice(-3)];
      assert.deepEqual(column(-1)?.slice(-3) ?? null, expected(from)?.slice(-3) ?? null, JSON.stringify(given));
      if (!shown) continue;
      priced++;
      // The page has one row for a percentage, where `cost` has one for each VAT rate.
      if (model.new.discounts.length + model.new.surcharges.length === 0) {
        assert.deepEqual(figures(column(-1)), figures(expected(from)));
      }
      assert.deepEqual(shown[0].length > 1 ? column(0).slice(-3) : null, expected(dayBefore)?.slice(-3) ?? null);
    }
    assert.ok(priced > INPUTS_PER_TARIFF / 3, `only ${priced} inputs had a price`);
  });
}

test("the calculator reads German numbers and refuses others", async () => {
  const page = await open(sheets.get("tariffs/mvv-netze-gas.toml"));
  await page.getByLabel("Jahresarbeit").fill("3.000");
  assert.match(await page.locator("output").textContent(), /399,84/);
  await page.getByLabel("Jahresarbeit").fill("3.5");
  assert.match(await page.locator("output").textContent(), /Bitte schreiben Sie/);
});

for (const file of pages) {
  test(`${file.slice(cwd.length)} is accessible and fits a phone`, async () => {
    const page = await open(file, { viewport: { width: 360, height: 740 } });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await page.evaluate(axe.source);
    const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
    const { violations } = await page.evaluate((values) => window.axe.run({ runOnly: { type: "tag", values } }), tags);
    assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
  });
}

test("the Nu checker accepts every page", () => {
  const { status, stderr } = spawnSync("java", ["-jar", String(validator), "--errors-only", ...pages], { encoding: "utf8" });
  assert.equal(status, 0, stderr.slice(0, 3000));
});

test("without JavaScript only the calculator is missing", async () => {
  const page = await open(sheets.get("tariffs/musterstadt.toml"), { javaScriptEnabled: false });
  assert.equal(await page.locator(".calculator").isVisible(), false);
  assert.equal(await page.locator(".chart").isVisible(), true);
});

test("markup in a label stays text", async () => {
  const page = await open(sheets.get("tariffs/shapes.toml"));
  await page.locator("[name=energy]").fill("1");
  await page.locator("[name=power]").fill("1");
  assert.equal(await page.locator("b, i, img").count(), 0);
  assert.match(await page.locator(".calculator tbody").textContent(), /<i>kursiv<\/i>/);
});

test("an own template keeps the calculator and runs no other script", async (context) => {
  context.after(() => rmSync(join(cwd, "templates"), { recursive: true }));
  run("templates", "preisblatt.html");
  const template = join(cwd, "templates/preisblatt.html");
  const scripts = '<script>document.title = "ran"</script><img src="data:," alt="" onerror="document.title = \'ran\'">';
  writeFileSync(template, readFileSync(template, "utf8").replace("<main>", `<main>${scripts}`));
  const page = await open(join(cwd, run("build", "tariffs/musterstadt.toml", "--out", "own").stdout.trim().split("\n").at(-1)));
  assert.equal(await page.locator("img[onerror]").count(), 1);
  assert.match(await page.title(), /Musterstadt/);
  assert.equal(await page.locator(".calculator").isVisible(), true);
});

test("the preview shows a save and an error", async (context) => {
  const file = join(cwd, "tariffs/waerme.toml");
  const original = readFileSync(file, "utf8");
  const server = spawn(binary, ["serve", file, "--port", "0"], { cwd });
  context.after(() => {
    server.kill();
    writeFileSync(file, original);
  });
  const page = await browser.newPage();
  await page.goto(String(await once(server.stdout, "data")).match(/http:\/\/127\.0\.0\.1:\d+\//)[0]);
  await page.frameLocator("iframe").getByRole("heading", { name: "Fernwärme Musterstadt" }).waitFor();
  writeFileSync(file, original.replace("Fernwärme Musterstadt", "Neuer Titel"));
  await page.frameLocator("iframe").getByRole("heading", { name: "Neuer Titel" }).waitFor();
  writeFileSync(file, original.replace("title", "titel"));
  await page.getByText("did you mean `title`").waitFor();
});
