// The cost calculator of the HTML sheet. It follows src/cost/ for one year, in exact fractions of integers.
"use strict";

/** @typedef {[bigint, bigint]} Fraction Numerator and positive denominator. */
/** @typedef {Record<string, string[]>} Condition */
/** @typedef {{number?: string, quantity?: string, operation?: string, arguments?: Tree[], places?: number}} Tree */
/**
 * @typedef {object} Row
 * @property {string} key
 * @property {Condition} when
 * @property {?string} per
 * @property {string} above
 * @property {?string} up_to
 * @property {boolean} excludes_up_to
 * @property {?string} net
 * @property {?string} gross
 * @property {boolean} is_gross
 * @property {?string} text
 * @property {?Tree} formula
 * @property {string[]} quantities
 * @property {string} vat_rate
 * @property {boolean} no_vat
 * @property {?string} exempt_above
 * @property {?string} quantity_factor
 * @property {string} euros_a_year
 */
/**
 * @typedef {object} Price
 * @property {string} id
 * @property {string} label
 * @property {Condition} when
 * @property {?{by: string, method: string}} tiers
 * @property {boolean} is_best
 * @property {?Limit} limit
 * @property {?string} started
 * @property {?string} min_quantity
 * @property {?string} min_amount
 * @property {number} places
 * @property {number} gross_places
 * @property {string} mode
 * @property {Row[]} rows
 */
/** @typedef {{kind: string, prices: string[]}} Limit */
/** @typedef {{label: string, percent: string, prices: string[], when: Condition}} Percentage */
/** @typedef {{name: string, label: string, formula: Tree, quantities: string[]}} Derived */
/**
 * @typedef {object} Billing
 * @property {Price[]} prices
 * @property {Percentage[]} discounts
 * @property {Percentage[]} surcharges
 * @property {Derived[]} derived
 * @property {string} gross_total
 */
/**
 * @typedef {object} Customer
 * @property {(name: string) => Fraction} quantity
 * @property {(name: string) => string} option
 * @property {(name: string) => string} label
 */
/** @typedef {{billing: Billing, customer: Customer}} Charging */
/** @typedef {{vat_rate: string, no_vat: boolean}} Taxed */
/** @typedef {Taxed & {row: Row, amount: Fraction, isFromGross: boolean}} Slice */
/**
 * @typedef {object} Line
 * @property {string} id
 * @property {string} label
 * @property {?Limit} limit
 * @property {string} vat_rate
 * @property {boolean} no_vat
 * @property {Fraction} net
 * @property {Fraction} gross
 * @property {boolean} isFromGross
 */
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
/** @type {(taxed: Taxed) => Fraction} */
const withVat = (taxed) => plus(ONE, percent(taxed.vat_rate));
/** @type {(lines: Line[], side: "net" | "gross") => Fraction} */
const total = (lines, side) => sum(lines.map((line) => line[side]));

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

/**
 * As src/number/power.rs: a square root for each binary digit.
 * @type {(base: Fraction, exponent: Fraction) => Fraction}
 */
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
  if (places !== undefined) return round(values[0], places, operation);
  return values.reduce((a, b) => OPERATIONS[operation](a, b));
}

/** @type {(when: Condition, customer: Customer) => boolean} */
const rulesOut = (when, { option }) =>
  Object.entries(when).some(([name, options]) => option(name) !== "" && !options.includes(option(name)));

/** @type {(when: Condition, customer: Customer) => boolean} */
function meets(when, customer) {
  if (rulesOut(when, customer)) return false;
  const open = Object.keys(when).find((name) => customer.option(name) === "");
  if (open !== undefined) throw new Refusal(`Bitte wählen Sie bei „${customer.label(open)}“ etwas aus.`);
  return true;
}

/** @type {(billing: Billing, given: Customer) => Customer} Also answers for the quantities that have a formula. */
function withDerived(billing, given) {
  /** @type {(name: string) => Derived | undefined} */
  const derived = (name) => billing.derived.find((own) => own.name === name);
  /** @type {Customer} */
  const customer = {
    option: given.option,
    label: (name) => derived(name)?.label ?? given.label(name),
    quantity(name) {
      const formula = derived(name)?.formula;
      const amount = formula ? evaluate(formula, customer) : given.quantity(name);
      if (exceeds(ZERO, amount)) throw new Refusal(`Mit diesen Angaben wäre „${customer.label(name)}“ negativ.`);
      return amount;
    },
  };
  return customer;
}

/** @type {(price: Price, customer: Customer) => Row[]} One row, or the tiers of one table. */
function rowsFor(price, customer) {
  const rows = price.rows.filter((row) => meets(row.when, customer));
  const isOneTable = rows.every((row) => JSON.stringify(row.when) === JSON.stringify(rows[0].when));
  const isChosen = price.is_best || rows.length === 1 || (price.tiers && isOneTable);
  if (rows.length === 0 || !isChosen) {
    throw new Refusal(`Für diese Auswahl nennt das Preisblatt bei „${price.label}“ keinen Preis.`);
  }
  return rows;
}

/** @type {(price: Price, row: Row, customer: Customer) => ?Fraction} */
const chargedQuantity = (price, { per }, customer) =>
  per === null ? null : larger(customer.quantity(per), exact(price.min_quantity ?? "0"));

/** @type {(row: Row, measure: Fraction) => boolean} */
function reaches(row, measure) {
  if (row.up_to === null) return true;
  return row.excludes_up_to ? exceeds(exact(row.up_to), measure) : !exceeds(measure, exact(row.up_to));
}

/** @type {(price: Price, customer: Customer) => {row: Row, portion: ?Fraction}[]} */
function portions(price, customer) {
  const { tiers } = price;
  const rows = rowsFor(price, customer);
  const charged = chargedQuantity(price, rows[0], customer);
  if (!tiers) return [{ row: rows[0], portion: charged }];
  const measure = charged && rows[0].per === tiers.by ? charged : customer.quantity(tiers.by);
  const reached = rows.findIndex((row) => reaches(row, measure));
  if (reached < 0) throw new Refusal(`Ihr Wert bei „${customer.label(tiers.by)}“ liegt über der höchsten Stufe.`);
  if (tiers.method === "steps") return [{ row: rows[reached], portion: charged }];
  return rows.slice(tiers.method === "zones" ? 0 : reached, reached + 1).map((row) => {
    const top = row.up_to === null ? measure : smaller(measure, exact(row.up_to));
    return { row, portion: minus(top, exact(row.above)) };
  });
}

/** @type {(price: Price, row: Row, customer: Customer) => {net: Fraction, gross: Fraction}} */
function unitPrice(price, row, customer) {
  if (row.text !== null) throw new Refusal(`Für Ihre Angaben gilt bei „${price.label}“: ${row.text}.`);
  if (!row.formula) return { net: exact(row.net ?? ""), gross: exact(row.gross ?? "") };
  const stated = round(evaluate(row.formula, customer), row.is_gross ? price.gross_places : price.places, price.mode);
  if (row.is_gross) return { net: over(stated, withVat(row)), gross: stated };
  return { net: stated, gross: round(times(stated, withVat(row)), price.gross_places, price.mode) };
}

/** @type {(price: Price, row: Row, portion: ?Fraction, charging: Charging) => Slice} */
function slice(price, row, portion, { billing, customer }) {
  let quantity = ONE;
  if (portion && row.quantity_factor) {
    quantity = times(portion, exact(row.quantity_factor));
    if (price.started) quantity = round(over(quantity, exact(price.started)), 0, "up");
  }
  const { net, gross } = unitPrice(price, row, customer);
  const isFromGross = row.is_gross || billing.gross_total === "gross-prices";
  const amount = times(times(quantity, isFromGross ? over(gross, withVat(row)) : net), exact(row.euros_a_year));
  return { row, vat_rate: row.vat_rate, no_vat: row.no_vat, amount, isFromGross };
}

/** @type {(price: Price, charging: Charging) => Slice[]} Bestabrechnung, among the prices with the same row ids. */
function cheapest(price, charging) {
  const { billing, customer } = charging;
  /** @type {(own: Price) => string[]} */
  const keys = (own) => rowsFor(own, customer).map((row) => row.key);
  /** @type {(own: Price, key: string) => Slice[]} */
  const allAt = (own, key) =>
    own.rows
      .filter((row) => row.key === key)
      .map((row) => slice(own, row, chargedQuantity(own, row, customer), charging));
  /** @type {(own: Price, key: string) => Fraction} */
  const due = (own, key) => {
    const [{ amount }] = allAt(own, key);
    return own.min_amount ? larger(amount, exact(own.min_amount)) : amount;
  };
  const family = billing.prices
    .filter((other) => other.is_best && meets(other.when, customer))
    .filter((other) => JSON.stringify(keys(other).sort()) === JSON.stringify(keys(price).sort()));
  const trials = keys(family[0]).map((key) => ({ key, amount: sum(family.map((own) => due(own, key))) }));
  return allAt(price, trials.reduce((best, next) => (exceeds(best.amount, next.amount) ? next : best)).key);
}

/** @type {<T extends Taxed>(entries: T[]) => T[][]} */
function byRate(entries) {
  /** @type {(entry: Taxed) => string} */
  const rate = (entry) => (entry.no_vat ? "none" : entry.vat_rate);
  return [...new Set(entries.map(rate))].map((own) => entries.filter((entry) => rate(entry) === own));
}

/** @type {(price: Price, charging: Charging) => Line[]} */
function priceLines(price, charging) {
  const { customer } = charging;
  if (!meets(price.when, customer)) return [];
  const slices = price.is_best
    ? cheapest(price, charging)
    : portions(price, customer).map(({ row, portion }) => slice(price, row, portion, charging));
  const parts = (price.limit ? [slices] : byRate(slices)).map((own) => {
    const { per, exempt_above } = own[own.length - 1].row;
    const isExempt = per !== null && exempt_above !== null && exceeds(customer.quantity(per), exact(exempt_above));
    return { own, isExempt, amount: isExempt ? ZERO : sum(own.map(({ amount }) => amount)) };
  });
  if (price.min_amount && !parts[0].isExempt) {
    const shortfall = minus(exact(price.min_amount), sum(parts.map(({ amount }) => amount)));
    parts[0].amount = plus(parts[0].amount, larger(ZERO, shortfall));
  }
  return parts.map(({ own, amount }) => {
    const [{ vat_rate, no_vat }] = own;
    const isFromGross = own.every((each) => each.isFromGross);
    const net = cents(amount);
    const gross = cents(times(isFromGross ? amount : net, withVat(own[0])));
    return { id: price.id, label: price.label, limit: price.limit, vat_rate, no_vat, net, gross, isFromGross };
  });
}

/** @type {(own: Line, limit: Limit, charged: Line[]) => Line[]} What a floor, cap or reduction adds to `charged`. */
function limitLines(own, { kind, prices }, charged) {
  const others = charged.filter(
    ({ id, limit }) => prices.includes(id) || limit?.prices.every((name) => prices.includes(name)),
  );
  const isFromGross = others.every((other) => other.isFromGross);
  const hasOneRate = others.every((other) => other.vat_rate === own.vat_rate);
  /** @type {(change: (side: "net" | "gross") => Fraction, fromGross: boolean) => Line[]} */
  const bound = (change, fromGross) => {
    const net = change("net");
    const gross = hasOneRate ? change("gross") : cents(times(net, withVat(own)));
    return [{ ...own, net, gross, isFromGross: fromGross }];
  };
  const of = total(others, "net");
  if (kind === "reduces") {
    if (!exceeds(ZERO, plus(own.net, of))) return [own];
    return bound((side) => minus(ZERO, larger(ZERO, total(others, side))), isFromGross);
  }
  const binds = kind === "floor_of" ? exceeds(own.net, of) : exceeds(of, own.net);
  return binds ? bound((side) => minus(own[side], total(others, side)), own.isFromGross && isFromGross) : [];
}

/** @type {(own: Percentage, id: string, factor: Fraction, charged: Line[], customer: Customer) => Line[]} */
function percentageLines({ label, prices, when }, id, factor, charged, customer) {
  const groups = byRate(charged.filter((line) => prices.includes(line.id)));
  if (groups.length === 0 || !meets(when, customer)) return [];
  return groups.map((lines) => {
    const isFromGross = lines.every((line) => line.isFromGross);
    const net = cents(times(total(lines, "net"), factor));
    const gross = cents(isFromGross ? times(total(lines, "gross"), factor) : times(net, withVat(lines[0])));
    return { ...lines[0], id, label, limit: null, net, gross, isFromGross };
  });
}

/** @type {(billing: Billing, given: Customer) => Cost} */
function cost(billing, given) {
  const customer = withDerived(billing, given);
  const inFull = billing.prices.flatMap((price) => priceLines(price, { billing, customer }));
  const charged = inFull.filter((line) => !line.limit);
  for (const line of inFull) {
    if (line.limit) charged.push(...limitLines(line, line.limit, charged));
  }
  // No price has a dot at the start of its id.
  const discounts = billing.discounts.flatMap((own, index) =>
    percentageLines(own, `.discount${index}`, minus(ZERO, percent(own.percent)), charged, customer),
  );
  const surcharges = billing.surcharges.flatMap((own, index) =>
    percentageLines(own, `.surcharge${index}`, percent(own.percent), charged, customer),
  );
  const lines = [...charged, ...discounts, ...surcharges];
  const taxes = byRate(lines).map((own) =>
    billing.gross_total === "sum-of-gross" || own.every((line) => line.isFromGross)
      ? minus(total(own, "gross"), total(own, "net"))
      : cents(times(total(own, "net"), percent(own[0].vat_rate))),
  );
  const [net, vat] = [total(lines, "net"), sum(taxes)];
  return { lines, net, vat, gross: plus(net, vat) };
}

/** @type {(value: Fraction, places?: number) => string} */
function german(value, places = 2) {
  const [units] = round(value, places, "half-up");
  const digits = (units < 0n ? -units : units).toString().padStart(places + 1, "0");
  const whole = digits.slice(0, -places).replace(/\B(?=(\d{3})+$)/g, ".");
  return `${units < 0n ? "−" : ""}${whole},${digits.slice(-places)}`;
}

/** @type {(cost: Cost) => boolean} */
const isTaxed = ({ lines }) => lines.some((line) => !line.no_vat);

/** @type {(now: Cost, before: ?Cost) => string} */
function verdict(now, before) {
  const lead = `Sie zahlen ${german(now.gross)}\u00a0€ ${isTaxed(now) ? "brutto " : ""}im Jahr`;
  if (!before) return `${lead}.`;
  const step = minus(now.gross, before.gross);
  if (step[0] === 0n) return `${lead}, so viel wie bisher.`;
  const size = larger(step, minus(ZERO, step));
  const share = before.gross[0] > 0n ? ` (${german(over(times(size, [100n, 1n]), before.gross), 1)}\u00a0%)` : "";
  return `${lead}, ${german(size)}\u00a0€${share} ${step[0] > 0n ? "mehr" : "weniger"} als bisher.`;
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
    for (const each of costs) {
      Object.assign(row.insertCell(), { className: "number", textContent: german(amount(each)) });
    }
  };
  for (const [id, label] of new Map(costs.flatMap(({ lines }) => lines.map((line) => [line.id, line.label])))) {
    /** @type {(cost: Cost) => Fraction} */
    const amount = ({ lines }) => total(lines.filter((line) => line.id === id), "net");
    if (costs.some((each) => amount(each)[0] !== 0n)) add(label, amount, "plain");
  }
  if (!costs.some(isTaxed)) {
    add("Summe", (each) => each.gross, "total");
    return;
  }
  add("Summe netto", (each) => each.net, "total");
  add("Umsatzsteuer", (each) => each.vat, "plain");
  add("Summe brutto", (each) => each.gross, "total");
}

/** @type {(billing: Billing, customer: Customer) => (?string)[]} The fields that matter, given the choices so far. */
function needed(billing, customer) {
  /** @type {(entry: {when: Condition}) => string[]} */
  const asked = ({ when }) =>
    Object.keys(when).filter((name) => !rulesOut({ ...when, [name]: [customer.option(name)] }, customer));
  /** @type {(name: ?string) => (?string)[]} */
  const given = (name) => billing.derived.find((own) => own.name === name)?.quantities.flatMap(given) ?? [name];
  const prices = billing.prices.filter((price) => !rulesOut(price.when, customer));
  const rows = prices.flatMap((price) => price.rows);
  const quantities = [
    ...prices.map((price) => price.tiers?.by ?? null),
    ...rows.filter((row) => !rulesOut(row.when, customer)).flatMap((row) => [row.per, ...row.quantities]),
  ];
  return [
    ...[...billing.prices, ...billing.discounts, ...billing.surcharges].flatMap(asked),
    ...rows.flatMap((row) => Object.keys(row.when)),
    ...quantities.flatMap(given),
  ];
}

const GERMAN_NUMBER = /^(\d{1,12}|[1-9]\d{0,2}(\.\d{3}){1,3})(,\d{1,12})?$/;

/** @type {(section: HTMLElement) => void} */
function start(section) {
  /** @type {{new: Billing, old: ?Billing}} */
  const model = JSON.parse(section.dataset.model ?? "");
  const controls = [...section.querySelectorAll("input"), ...section.querySelectorAll("select")];
  const fields = Object.fromEntries(controls.map((control) => [control.name, control]));
  const [status, table] = [section.getElementsByTagName("output")[0], section.getElementsByTagName("table")[0]];
  /** @type {Customer} */
  const customer = {
    label: (name) => fields[name].dataset.label ?? name,
    option: (name) => fields[name].value,
    quantity(name) {
      const typed = fields[name].value.replace(/\s/g, "") || (fields[name].dataset.default ?? "");
      if (typed === "") throw new Refusal(`Bitte tragen Sie bei „${customer.label(name)}“ eine Zahl ein.`);
      if (GERMAN_NUMBER.test(typed)) return exact(typed.replaceAll(".", "").replace(",", "."));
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
