"""Prices a customer for a year from a BO4E export alone, as docs/exports.md describes it. It shares no code with us."""

import ast
import math
import operator
from collections import defaultdict
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

Json = dict[str, Any]
Customer = dict[str, str]

# In joules or watts.
SIZES = {"WH": 3600, "KWH": 3_600_000, "MWH": 3_600_000_000, "GWH": 3_600_000_000_000, "GJ": 10**9}
SIZES |= {"W": 1, "KW": 1000, "MW": 10**6}
IN_A_YEAR = {None: 1, "JAHR": 1, "MONAT": 12, "TAG": 365}
OPERATORS: dict[type, Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


class NoPrice(Exception):
    """The customer is above the last tier, or in one that has words in place of a price."""


def attributes(thing: Json) -> Json:
    return {each["name"]: each["wert"] for each in thing.get("zusatzAttribute", [])}


def rounded(amount: Decimal, places: int = 2) -> Decimal:
    return round(amount, 15).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def converted(amount: Decimal, unit: str | None, to: str | None) -> Decimal:
    old, new = SIZES.get((unit or "").upper()), SIZES.get((to or "").upper())
    return amount * old / new if old and new else amount


def evaluate(formula: str, look_up: Callable[[str], Decimal]) -> Decimal:
    def value(node: ast.expr) -> Decimal:
        match node:
            case ast.Constant(number):
                return Decimal(str(number))
            case ast.Name(name):
                return look_up(name)
            case ast.BinOp(left, sign, right):
                return OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(ast.Name("min" | "max" as name), arguments):
                return (min if name == "min" else max)(map(value, arguments))
        raise NotImplementedError(formula)

    return value(ast.parse(formula.replace("^", "**").replace("×", "*"), mode="eval").body)


class Bill:
    def __init__(self, described: Json, customer: Customer) -> None:
        self.quantities: Json = described.get("mengen", {})
        self.uses_gross_prices = described.get("bruttosumme") == "gross-prices"
        self.customer = customer

    def meets(self, condition: Json | None) -> bool:
        return all(self.customer[name] in options for name, options in (condition or {}).items())

    def quantity(self, name: str) -> Decimal:
        formula = self.quantities[name].get("formel")
        return evaluate(formula, self.quantity) if formula else Decimal(self.customer[name])

    def measured(self, position: Json, name: str, unit: str | None) -> Decimal:
        more, amount = attributes(position), self.quantity(name)
        if name == more.get("menge"):
            amount = max(amount, Decimal(more.get("mindestmenge", 0)))
        return converted(amount, self.quantities[name].get("einheit"), unit)

    def unit_price(self, position: Json, tier: Json) -> Decimal:
        more, own = attributes(position), attributes(tier)
        if "text" in own:
            raise NoPrice
        with_vat = 1 + Decimal(own["umsatzsteuersatz"]) / 100
        if "preis" in tier:
            is_from_gross = own.get("bruttoFestgelegt") or self.uses_gross_prices
            return Decimal(own["bruttopreis"]) / with_vat if is_from_gross else Decimal(tier["preis"])
        price = self.on_curve(position, tier)
        if own.get("bruttoFestgelegt"):
            return price / with_vat
        return rounded(price * with_vat, more["rundung"]["stellenBrutto"]) / with_vat if self.uses_gross_prices else price

    def on_curve(self, position: Json, tier: Json) -> Decimal:
        more, own = attributes(position), attributes(tier)
        places = more["rundung"]["stellenBrutto" if own.get("bruttoFestgelegt") else "stellen"]
        if "sigmoidparameter" not in tier:
            known = own.get("werte", {})
            price = evaluate(own["formel"], lambda name: Decimal(known[name]) if name in known else self.quantity(name))
            return rounded(price, places)
        a, b, c, d = (Decimal(tier["sigmoidparameter"][name]) for name in "ABCD")
        x = self.measured(position, more["staffelmenge"], more["staffeleinheit"])
        money, per = more["einheit"].split("/")[:2]
        to_own_unit = converted(Decimal(100 if money == "ct" else 1), per, position["bezugsgroesse"])
        return rounded((a / (1 + (x / b) ** c) + d) * to_own_unit, places) / to_own_unit

    def amount(self, position: Json, tier: Json, part: Decimal | None = None) -> Decimal:
        """`part` is in the unit of the bounds. Without it, the whole quantity counts."""
        more, count = attributes(position), Decimal(1)
        if "menge" in more:
            unit = more["einheit"].split("/")[1] if "jeAngefangene" in more else position["bezugsgroesse"]
            whole = self.measured(position, more["menge"], unit)
            count = whole if part is None else converted(part, more.get("staffeleinheit"), unit)
            if "jeAngefangene" in more:
                count = Decimal(math.ceil(count / Decimal(more["jeAngefangene"])))
            if self.measured(position, more["menge"], "kWh") > Decimal(more.get("entfaelltUeberKwh", "Infinity")):
                return Decimal(0)
        euros = self.unit_price(position, tier) / (100 if position["preiseinheit"] == "CT" else 1)
        return count * euros * IN_A_YEAR[position.get("zeitbasis")]

    def charges(self, table: list[Json]) -> list[tuple[Json, Decimal]]:
        """Of the positions of one price, by tier."""
        charges, is_covered = [], False
        for position in table:
            more, method = attributes(position), position.get("berechnungsmethode")
            for tier in position["preisstaffeln"]:
                if "staffelgrenzeVon" not in tier:
                    return [(tier, self.amount(position, tier))]
                x = self.measured(position, more["staffelmenge"], more.get("staffeleinheit"))
                first, last = Decimal(tier["staffelgrenzeVon"]), Decimal(tier.get("staffelgrenzeBis", "Infinity"))
                lower = Decimal(attributes(tier).get("ueber", 0))
                assert lower <= first <= last
                if (x > lower or x >= first) and (x <= last or method == "ZONEN"):
                    part = None if method == "STUFEN" else min(x, last) - lower
                    charges.append((tier, self.amount(position, tier, part)))
            is_covered = x <= last
        if not is_covered:
            raise NoPrice
        return charges

    def best_charges(self, tables: dict[str, list[Json]]) -> dict[str, list[tuple[Json, Decimal]]]:
        choices: dict[str, dict[str, list[tuple[Json, Decimal]]]] = defaultdict(dict)
        for name, table in tables.items():
            for position in table:
                for tier in position["preisstaffeln"]:
                    choices[tier["_id"].removeprefix(name)][name] = [(tier, self.amount(position, tier))]
        return min(choices.values(), key=lambda choice: sum(own[0][1] for own in choice.values()), default={})


def net_cost(sheets: list[Json], customer: Customer, once: bool = False) -> Decimal:
    described = attributes(sheets[0])
    bill = Bill(described, customer)
    tables: dict[str, list[Json]] = defaultdict(list)
    for sheet in sheets:
        more = attributes(sheet)
        if more.get("einmalig", False) == once and bill.meets(more.get("bedingung")):
            for position in sheet["preispositionen"] + more.get("preisgrenzen", []):
                if bill.meets(attributes(position).get("bedingung")):
                    tables[attributes(position)["preisId"]].append(position)

    best = bill.best_charges({name: each for name, each in tables.items() if "bestabrechnung" in attributes(each[0])})
    lines: dict[str, Decimal] = {}
    rates: dict[str, str] = {}
    for name, table in tables.items():
        charges = best.get(name) or bill.charges(table)
        rates[name] = attributes(charges[0][0])["umsatzsteuersatz"]
        amount = sum((amount for _, amount in charges), Decimal(0))
        lines[name] = rounded(max(amount, Decimal(attributes(table[0]).get("mindestbetrag", "-Infinity"))))

    def sum_of(names: list[str]) -> Decimal:
        return sum((lines.get(name, Decimal(0)) for name in names), Decimal(0))

    limited: dict[str, list[str]] = {}
    for name, table in sorted(tables.items(), key=lambda entry: attributes(entry[1][0]).get("rang", 0)):
        for kind, names in attributes(table[0]).items():
            if kind in ("untergrenzeFuer", "obergrenzeFuer", "mindertBisNull"):
                others = sum_of(names + [earlier for earlier, own in limited.items() if set(own) <= set(names)])
                if kind == "mindertBisNull":
                    lines[name] = max(lines[name], -others)
                else:
                    lines[name] = (max if kind == "untergrenzeFuer" else min)(lines[name] - others, Decimal(0))
                limited[name] = names
    total = sum_of(list(lines))
    for kind, sign in (("nachlaesse", -1), ("zuschlaege", 1)):
        for each in described.get(kind, []):
            for rate in set(rates.values()) if bill.meets(each["bedingung"]) else ():
                base = sum_of([name for name in each["preise"] if rates.get(name) == rate])
                total += sign * rounded(base * Decimal(each["prozent"]) / 100)
    return total
