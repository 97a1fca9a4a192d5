// The cost calculator of the HTML sheet. It follows src/cost/charge.rs step by step, in exact fractions of integers.
"use strict";

/** @typedef {[bigint, bigint]} Fraction Numerator and positive denominator. */
/** @typedef {Record<string, string[]>} Condition */
/** @typedef {{number?: string, quantity?: string, operation?: string, arguments?: Tree[], places?: number}} Tree */
/**
 * @typedef {object} Row
 * @property {Condition} when
 * @property {?string} per
 * @property {string} above
 * @property {?string} up_to
 * @property {?string} net
 * @property {?Tree} formula
 * @property {string[]} quantities
 * @property {string} vat_rate
 * @property {?string} quantity_factor
 * @property {string} euros_a_year
 */
/**
 * @typedef {object} Price
 * @property {string} id
 * @property {string} label
 * @property {Condition} when
 * @property {?{by: string, method: string}} tiers
 * @property {?string} started
 * @property {?string} min_quantity
 * @property {?string} min_amount
 * @property {number} places
 * @property {string} mode
 * @property {Row[]} rows
 */
/** @typedef {{label: string, percent: string, prices: string[], when: Condition}} Discount */
/** @typedef {{prices: Price[], discounts: Discount[], gross_total: string}} Billing */
/** @typedef {{quantity: (name: string) => Fraction, option: (name: string) => string, label: (name: string) => string}} Customer */
/** @typedef {{id: string, label: string, rate: string, net: Fraction}} Line */
/** @typedef {{lines: Line[], net: Fraction, vat: Fraction, gross: Fraction}} Cost */

/** A message for the customer, as opposed to a fault of this script. */
class Refusal extends Error {}

/** @type {Fraction} */ const ZERO = [0n, 1n];
/** @type {Fraction} */ const ONE = [1n, 1n];

/** @type {(text: string) => Fraction} Reads `12.5` or `25/2`. */
const exact = (text) => {
  const [number, denominator = "1"] = text.split("/");
  const [whole, places = ""] = number.split(".");
  return [BigInt(whole + places), BigInt(denominator) * 10n ** BigInt(places.length)];
};
/** @type {(a: Fraction, b: Fraction) => Fraction} */
const plus = (a, b) => (a[1] === b[1] ? [a[0] + b[0], a[1]] : [a[0] * b[1] + b[0] * a[1], a[1] * b[1]]);
/** @type {(a: Fraction, b: Fraction) => Fraction} */
const minus = (a, b) => plus(a, [-b[0], b[1]]);
/** @type {(a: Fraction, b: Fraction) => Fraction} */
const times = (a, b) => [a[0] * b[0], a[1] * b[1]];
/** @type {(a: Fraction, b: Fraction) => Fraction} */
const over = (a, b) => {
  if (b[0] === 0n) throw new Refusal("Mit diesen Angaben lässt sich der Preis nicht berechnen.");
  return times(a, b[0] < 0n ? [-b[1], -b[0]] : [b[1], b[0]]);
};
/** @type {(a: Fraction, b: Fraction) => boolean} */
const exceeds = (a, b) => a[0] * b[1] > b[0] * a[1];
/** @type {(a: Fraction, b: Fraction) => Fraction} */
const larger = (a, b) => (exceeds(a, b) ? a : b);
/** @type {(a: Fraction, b: Fraction) => Fraction} */
const smaller = (a, b) => (exceeds(a, b) ? b : a);
/** @type {(values: Fraction[]) => Fraction} */
const sum = (values) => values.reduce(plus, ZERO);
/** @type {(rate: string) => Fraction} */
const percent = (rate) => times(exact(rate), [1n, 100n]);

/** @type {(value: Fraction, places: number, mode: string) => Fraction} */
function round([numerator, denominator], places, mode) {
  const unit = 10n ** BigInt(places);
  const sign = numerator < 0n ? -1n : 1n;
  const kept = (sign * numerator * unit) / denominator;
  const twiceRest = 2n * ((sign * numerator * unit) % denominator);
  const away = {
    "half-up": twiceRest >= denominator,
    "half-even": twiceRest > denominator || (twiceRest === denominator && kept % 2n === 1n),
    up: twiceRest > 0n,
  }[mode];
  return [sign * (away ? kept + 1n : kept), unit];
}
/** @type {(value: Fraction) => Fraction} */
const cents = (value) => round(value, 2, "half-up");

/** @type {(square: bigint) => bigint} */
function squareRoot(square) {
  let root = 1n << BigInt(Math.ceil(square.toString(2).length / 2));
  for (let next = (root + square / root) / 2n; next < root; next = (root + square / root) / 2n) root = next;
  return root;
}

/** @type {(base: Fraction, exponent: Fraction) => Fraction} As src/number/power.rs: a square root for each binary digit. */
function power(base, [numerator, denominator]) {
  if (base[0] === 0n) return numerator > 0n ? ZERO : over(ONE, ZERO);
  let rest = ((numerator % denominator) + denominator) % denominator;
  const whole = (numerator - rest) / denominator;
  if (whole > 1200n || whole < -1200n || (rest > 0n && base[0] < 0n)) return over(ONE, ZERO);
  const [top, bottom] = whole < 0n ? over(ONE, base) : base;
  const steps = whole < 0n ? -whole : whole;
  /** @type {Fraction} */ const wholePart = [top ** steps, bottom ** steps];
  if (rest === 0n) return wholePart;
  const one = 10n ** 90n;
  const isSmall = exceeds(ONE, base);
  let root = isSmall ? (base[1] * one) / base[0] : (base[0] * one) / base[1];
  let product = one;
  while (rest > 0n && root !== one) {
    root = squareRoot(root * one);
    rest *= 2n;
    if (rest >= denominator) [product, rest] = [(product * root) / one, rest - denominator];
  }
  return round(times(wholePart, isSmall ? [one, product] : [product, one]), 40, "half-up");
}

/** @type {Record<string, (a: Fraction, b: Fraction) => Fraction>} */
const OPERATIONS = { "+": plus, "-": minus, "*": times, "/": over, "^": power, min: smaller, max: larger };

/** @type {(tree: Tree, customer: Customer) => Fraction} */
function evaluate({ number, quantity, operation = "", arguments: parts = [], places }, customer) {
  if (number !== undefined) return exact(number);
  if (quantity !== undefined) return customer.quantity(quantity);
  const values = parts.map((part) => evaluate(part, customer));
  return places === undefined ? values.reduce((a, b) => OPERATIONS[operation](a, b)) : round(values[0], places, operation);
}

/** @type {(when: Condition, customer: Customer) => boolean} */
const rulesOut = (when, customer) =>
  Object.entries(when).some(([name, options]) => customer.option(name) !== "" && !options.includes(customer.option(name)));

/** @type {(when: Condition, customer: Customer) => boolean} */
function meets(when, customer) {
  if (rulesOut(when, customer)) return false;
  const open = Object.keys(when).find((name) => customer.option(name) === "");
  if (open !== undefined) throw new Refusal(`Bitte wählen Sie bei „${customer.label(open)}“ etwas aus.`);
  return true;
}

/** @type {(price: Price, customer: Customer) => [Row, ?Fraction][]} */
function portions(price, customer) {
  const { tiers } = price;
  const rows = price.rows.filter((row) => meets(row.when, customer));
  const isOneTable = rows.every((row) => JSON.stringify(row.when) === JSON.stringify(rows[0].when));
  if (rows.length === 0 || !isOneTable || (rows.length > 1 && !tiers)) {
    throw new Refusal(`Für diese Auswahl nennt das Preisblatt bei „${price.label}“ keinen Preis.`);
  }
  const { per } = rows[0];
  const charged = per === null ? null : larger(customer.quantity(per), exact(price.min_quantity ?? "0"));
  if (!tiers) return [[rows[0], charged]];
  const measure = charged && per === tiers.by ? charged : customer.quantity(tiers.by);
  const reached = rows.findIndex((row) => row.up_to === null || !exceeds(measure, exact(row.up_to)));
  if (reached < 0) throw new Refusal(`Ihr Wert bei „${customer.label(tiers.by)}“ liegt über der höchsten Stufe.`);
  if (tiers.method === "steps") return [[rows[reached], charged]];
  return rows
    .slice(tiers.method === "zones" ? 0 : reached, reached + 1)
    .map((row) => [row, minus(row.up_to === null ? measure : smaller(measure, exact(row.up_to)), exact(row.above))]);
}

/** @type {(entries: [string, Fraction][]) => [string, Fraction[]][]} */
function byRate(entries) {
  const rates = [...new Set(entries.map(([rate]) => rate))];
  return rates.map((rate) => [rate, entries.filter(([own]) => own === rate).map(([, amount]) => amount)]);
}

/** @type {(price: Price, customer: Customer) => Line[]} */
function priceLines(price, customer) {
  if (!meets(price.when, customer)) return [];
  /** @type {[string, Fraction][]} */
  const slices = portions(price, customer).map(([row, portion]) => {
    let quantity = ONE;
    if (portion && row.quantity_factor) {
      quantity = times(portion, exact(row.quantity_factor));
      if (price.started) quantity = round(over(quantity, exact(price.started)), 0, "up");
    }
    const net = row.formula ? round(evaluate(row.formula, customer), price.places, price.mode) : exact(row.net ?? "");
    return [row.vat_rate, times(times(quantity, net), exact(row.euros_a_year))];
  });
  const total = sum(slices.map(([, amount]) => amount));
  if (price.min_amount) slices.push([slices[0][0], larger(ZERO, minus(exact(price.min_amount), total))]);
  return byRate(slices).map(([rate, amounts]) => ({ id: price.id, label: price.label, rate, net: cents(sum(amounts)) }));
}

/** @type {(billing: Billing, customer: Customer) => Cost} */
function cost(billing, customer) {
  const charged = billing.prices.flatMap((price) => priceLines(price, customer));
  const discounts = billing.discounts.flatMap(({ label, percent: size, prices, when }, index) => {
    const reduced = byRate(charged.filter((line) => prices.includes(line.id)).map((line) => [line.rate, line.net]));
    if (reduced.length === 0 || !meets(when, customer)) return [];
    return reduced.map(([rate, nets]) => ({ id: `.${index}`, label, rate, net: cents(minus(ZERO, times(sum(nets), percent(size)))) }));
  });
  const lines = [...charged, ...discounts];
  const taxes = byRate(lines.map((line) => [line.rate, line.net])).map(([rate, nets]) =>
    billing.gross_total === "sum-of-gross"
      ? minus(sum(nets.map((net) => cents(times(net, plus(ONE, percent(rate)))))), sum(nets))
      : cents(times(sum(nets), percent(rate))),
  );
  const [net, vat] = [sum(lines.map((line) => line.net)), sum(taxes)];
  return { lines, net, vat, gross: plus(net, vat) };
}

/** @type {(value: Fraction, places?: number) => string} */
function german(value, places = 2) {
  const [units] = round(value, places, "half-up");
  const digits = (units < 0n ? -units : units).toString().padStart(places + 1, "0");
  return `${units < 0n ? "−" : ""}${digits.slice(0, -places).replace(/\B(?=(\d{3})+$)/g, ".")},${digits.slice(-places)}`;
}

/** @type {(now: Cost, before: ?Cost) => string} */
function verdict(now, before) {
  const total = `Sie zahlen ${german(now.gross)}\u00a0€ brutto im Jahr`;
  if (!before) return `${total}.`;
  const step = minus(now.gross, before.gross);
  if (step[0] === 0n) return `${total}, so viel wie bisher.`;
  const size = larger(step, minus(ZERO, step));
  const share = before.gross[0] > 0n ? ` (${german(over(times(size, [100n, 1n]), before.gross), 1)}\u00a0%)` : "";
  return `${total}, ${german(size)}\u00a0€${share} ${step[0] > 0n ? "mehr" : "weniger"} als bisher.`;
}

/** @type {(table: HTMLTableElement, now: Cost, before: ?Cost) => void} */
function fill(table, now, before) {
  const costs = before ? [before, now] : [now];
  const body = table.tBodies[0];
  body.replaceChildren();
  table.classList.toggle("without-old", !before);
  /** @type {(label: string, amount: (cost: Cost) => Fraction, style: string) => void} */
  const add = (label, amount, style) => {
    const row = Object.assign(body.insertRow(), { className: style });
    row.append(Object.assign(document.createElement("th"), { scope: "row", textContent: label }));
    for (const each of costs) Object.assign(row.insertCell(), { className: "number", textContent: german(amount(each)) });
  };
  for (const [id, label] of new Map(costs.flatMap(({ lines }) => lines.map((line) => [line.id, line.label])))) {
    /** @type {(cost: Cost) => Fraction} */
    const amount = ({ lines }) => sum(lines.filter((line) => line.id === id).map((line) => line.net));
    if (costs.some((each) => amount(each)[0] !== 0n)) add(label, amount, "plain");
  }
  add("Summe netto", (each) => each.net, "total");
  add("Umsatzsteuer", (each) => each.vat, "plain");
  add("Summe brutto", (each) => each.gross, "total");
}

/** @type {(billing: Billing, customer: Customer) => (?string)[]} The fields that can matter, given the choices so far. */
function needed(billing, customer) {
  /** @type {(entry: {when: Condition}) => string[]} */
  const asked = ({ when }) => Object.keys(when).filter((name) => !rulesOut({ ...when, [name]: [customer.option(name)] }, customer));
  const prices = billing.prices.filter((price) => !rulesOut(price.when, customer));
  const rows = prices.flatMap((price) => price.rows);
  return [
    ...[...billing.prices, ...billing.discounts].flatMap(asked),
    ...prices.map((price) => price.tiers?.by ?? null),
    ...rows.flatMap((row) => [...Object.keys(row.when), ...(rulesOut(row.when, customer) ? [] : [row.per, ...row.quantities])]),
  ];
}

/** @type {(section: HTMLElement) => void} */
function start(section) {
  /** @type {{new: Billing, old: ?Billing}} */
  const model = JSON.parse(section.dataset.model ?? "");
  const controls = /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([...section.querySelectorAll("input, select")]);
  const fields = Object.fromEntries(controls.map((control) => [control.name, control]));
  const [status, table] = [section.getElementsByTagName("output")[0], section.getElementsByTagName("table")[0]];
  /** @type {Customer} */
  const customer = {
    label: (name) => fields[name].dataset.label ?? name,
    option: (name) => fields[name].value,
    quantity(name) {
      const typed = fields[name].value.replace(/\s/g, "") || (fields[name].dataset.default ?? "");
      if (typed === "") throw new Refusal(`Bitte tragen Sie bei „${customer.label(name)}“ eine Zahl ein.`);
      if (/^(\d{1,12}|[1-9]\d{0,2}(\.\d{3}){1,3})(,\d{1,12})?$/.test(typed)) return exact(typed.replaceAll(".", "").replace(",", "."));
      fields[name].ariaInvalid = "true";
      throw new Refusal(`Bitte schreiben Sie die Zahl bei „${customer.label(name)}“ so: 18.500 oder 12,5.`);
    },
  };
  /** @type {(billing: Billing) => Cost | Refusal} */
  const attempt = (billing) => {
    try {
      return cost(billing, customer);
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  };
  const update = () => {
    const names = [model.new, ...(model.old ? [model.old] : [])].flatMap((billing) => needed(billing, customer));
    for (const control of controls) {
      control.ariaInvalid = null;
      control.closest(".field")?.toggleAttribute("hidden", !names.includes(control.name));
    }
    const [now, old] = [attempt(model.new), model.old && attempt(model.old)];
    const before = old instanceof Refusal ? null : old;
    table.hidden = now instanceof Refusal;
    status.textContent = now instanceof Refusal ? now.message : verdict(now, before);
    if (!(now instanceof Refusal)) fill(table, now, before);
  };
  section.addEventListener("input", update);
  section.hidden = false;
  update();
}

const calculator = document.querySelector(".calculator");
if (calculator instanceof HTMLElement) start(calculator);
