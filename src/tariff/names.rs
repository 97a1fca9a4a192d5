//! Checks that each name in a formula or a period stands for something.

use super::declared::{Declared, NotDeclared, declared};
use super::keys::GrossFrom;
use super::{Meaning, Price, Row, Tariff, Unit, price_name};
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::formula::{Expr, Formula, Operator, Syntax};
use crate::message::messages;

impl Tariff {
    fn has_base(&self, name: &str) -> bool {
        self.broken.contains(name)
            || self.values.get(name).into_iter().flatten().any(|value| value.base.is_some())
            || self
                .prices
                .get(name)
                .into_iter()
                .flatten()
                .flat_map(|price| &price.rows)
                .any(|row| row.base.is_some())
    }

    /// Checks the id of a row, or with `whole` also the name of a price with rows.
    pub fn check_price_id(&self, id: &str, place: &Place, whole: bool) -> Result<(), Diagnostic> {
        let name = price_name(id);
        let mut rows = self.prices.get(name).into_iter().flatten().flat_map(|price| &price.rows);
        if self.broken.contains(name) || rows.any(|row| row.id == id || (whole && name == id)) {
            return Ok(());
        }
        let fault = match self.prices.contains_key(id) {
            true => Diagnostic::error(PriceHasRows { name: id.to_owned() }),
            false => Diagnostic::error(NotDeclared { what: Declared::Price, name: id.to_owned() }),
        };
        let ids: indexmap::IndexSet<&String> = self.all_rows().map(|(_, row)| &row.id).collect();
        Err(fault.at(place).suggest(id, ids))
    }

    pub(super) fn check_names(&mut self, report: &mut Report) {
        let mut faults: Vec<(String, Diagnostic)> = Vec::new();
        for value in self.values.values().flatten() {
            let of_formula =
                value.formula().into_iter().flat_map(|formula| self.formula_faults(formula, None));
            let all = self.declaration_fault(&value.name, &value.place).into_iter().chain(of_formula);
            faults.extend(all.map(|fault| (value.name.clone(), fault)));
        }
        for price in self.prices.values().flatten() {
            let of_rows = price.rows.iter().flat_map(|row| self.row_faults(price, row));
            let all = self.declaration_fault(&price.name, &price.place).into_iter().chain(of_rows);
            faults.extend(all.map(|fault| (price.name.clone(), fault)));
        }
        for (name, fault) in faults {
            self.broken.insert(name);
            report.push(fault);
        }

        let before = report.error_count();
        self.timeline.entries.iter().for_each(|entry| self.check_period(entry, report));
        self.check_value_changes(report);
        self.has_sound_periods &= report.error_count() == before;
        for price in self.prices.values().flatten() {
            report.keep(self.check_limit(price));
        }
        for discount in self.discounts.values().chain(self.surcharges.values()) {
            for name in &discount.prices {
                report.keep(declared(Declared::Price, name, &name.place, &self.prices));
            }
        }
    }

    fn row_faults(&self, price: &Price, row: &Row) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        if let Some(formula) = &row.formula {
            faults.extend(self.formula_faults(formula, Some((price, row))));
        }
        faults.extend(self.gross_parts_fault(price, row));
        faults.extend(self.component_faults(row));
        faults
    }

    fn check_limit(&self, price: &Price) -> Result<(), Diagnostic> {
        for name in price.limit.iter().flat_map(|limit| &limit.prices) {
            let versions = declared(Declared::Price, name, &name.place, &self.prices)?;
            let comes_later =
                self.prices.get_index_of(name.as_str()) >= self.prices.get_index_of(&price.name);
            let (id, other) = (price.name.clone(), name.value.clone());
            if comes_later && versions.iter().any(|other| other.limit.is_some()) {
                return Err(Diagnostic::error(LimitOnLaterLimit { id, other })
                    .at(&name.place)
                    .hint(OrderLimits {}));
            }
            if !versions.is_empty() && versions.iter().all(|other| !other.billed || other.once != price.once)
            {
                let fault = Diagnostic::error(LimitOnOtherBill { id, other });
                return Err(fault.at(&name.place).hint(NamePricesOfOneBill {}));
            }
        }
        Ok(())
    }

    fn declaration_fault(&self, name: &str, place: &Place) -> Option<Diagnostic> {
        let fault = match name.strip_suffix('0') {
            _ if name.is_empty() || name.contains('.') => {
                Diagnostic::error(NameEmptyOrDotted { name: name.into() })
            }
            _ if self.values.contains_key(name) && self.prices.contains_key(name) => {
                Diagnostic::error(ValueAndPrice { name: name.into() })
            }
            Some(owner) if self.has_base(owner) && !self.broken.contains(owner) => {
                Diagnostic::error(AlreadyABase { name: name.into(), owner: owner.into() })
            }
            _ => return None,
        };
        Some(fault.at(place).hint(ChooseAnotherName {}))
    }

    fn formula_faults(&self, formula: &Formula, owner: Option<(&Price, &Row)>) -> Vec<Diagnostic> {
        let symbols = formula.symbols().into_iter().filter_map(|(symbol, expr)| {
            let (name, place) = (&symbol.name, formula.place_of(expr));
            match self.meaning(name) {
                None => Some(self.unknown_symbol(name, &place)),
                Some(Meaning::ValueBase(of) | Meaning::PriceBase(of)) if !self.has_base(of) => Some(
                    Diagnostic::error(SymbolWithoutBase { name: name.clone(), owner: of.into() })
                        .at(&place)
                        .hint(AddBaseTo { owner: of.into() }),
                ),
                Some(Meaning::PriceBase(of)) if self.is_on_other_side(of, owner) => {
                    let fault = Diagnostic::error(BaseOnOtherSideOfVat { name: name.clone() });
                    Some(fault.at(&place).hint(SetBothAlike {}))
                }
                Some(Meaning::Price(_, Some(_))) => self.check_price_id(name, &place, false).err(),
                Some(Meaning::Quantity(_)) if owner.is_none() || symbol.previous => Some(
                    Diagnostic::error(SymbolIsQuantity { name: name.clone() })
                        .at(&place)
                        .hint(WhereQuantitiesStand {}),
                ),
                _ => None,
            }
        });
        let sums = formula.root.parts().into_iter().filter_map(|part| self.sum_fault(formula, part));
        symbols.chain(sums).collect()
    }

    /// Whether the base of the price `name` is gross in a net formula, or net in a gross one.
    fn is_on_other_side(&self, name: &str, owner: Option<(&Price, &Row)>) -> bool {
        let is_gross = owner.is_some_and(|(_, row)| row.is_gross);
        let mut rows =
            self.prices[name].iter().flat_map(|price| &price.rows).filter(|row| row.base.is_some());
        !self.broken.contains(name) && rows.all(|row| row.is_gross != is_gross)
    }

    /// Contracts mark the current index in many ways. To take such a mark for a slip of `L0` would freeze the price.
    fn unknown_symbol(&self, name: &str, place: &Place) -> Diagnostic {
        const CURRENT: [&str; 7] = ["1", "t", "n", "i", "neu", "akt", "aktuell"];
        let fault = Diagnostic::error(UnknownSymbol { name: name.to_owned() }).at(place);
        let mut stems =
            CURRENT.iter().filter_map(|mark| Some(name.strip_suffix(mark)?.trim_end_matches('_')));
        if let Some(value) = stems.find(|stem| self.values.contains_key(*stem)) {
            let hint = CurrentValueHasNoMark { name: value.to_owned() };
            return if place.text().contains('(') { fault.hint(hint) } else { fault.fix(hint, place, value) };
        }
        let declared = self.values.keys().chain(self.prices.keys());
        // A base is offered only for a name that ends like one, and not for any other mark.
        let is_marked =
            |owner: &str| name.strip_prefix(owner).is_some_and(|mark| !mark.ends_with(['0', 'O', 'o']));
        let bases = declared.clone().filter(|owner| self.has_base(owner) && !is_marked(owner));
        let bases = bases.map(|owner| format!("{owner}0"));
        fault.suggest(name, declared.cloned().chain(bases).chain(self.quantities.keys().cloned()))
    }

    /// Prices that are added as they stand must have one unit. With a factor, the user is converting.
    fn sum_fault(&self, formula: &Formula, sum: &Expr) -> Option<Diagnostic> {
        let Syntax::Binary(Operator::Plus | Operator::Minus, left, right) = &sum.kind else { return None };
        let unit_of = |term: &Expr| {
            let name = &term.symbol()?.name;
            let Meaning::Price(price, _) = self.meaning(name)? else { return None };
            let [price] = self.prices[price].as_slice() else { return None };
            Some(price.rows.iter().find(|row| row.id == *name).map_or(&price.unit, |row| &row.unit))
        };
        let (first, second) = (left.terms().into_iter().find(|term| unit_of(term).is_some())?, &**right);
        let (one, other) = (unit_of(first)?, unit_of(second)?);
        (one != other).then(|| {
            Diagnostic::error(UnitsAdded { one: one.clone(), other: other.clone() })
                .beside(&formula.place_of(second), InUnit { unit: other.clone() })
                .beside(&formula.place_of(first), InUnit { unit: one.clone() })
                .hint(ConvertWithFactor {})
        })
    }

    fn gross_parts_fault(&self, price: &Price, row: &Row) -> Option<Diagnostic> {
        let is_price = |term: &&Expr| {
            term.symbol().is_some_and(|symbol| {
                !symbol.previous && matches!(self.meaning(&symbol.name), Some(Meaning::Price(..)))
            })
        };
        let adds_prices =
            row.formula.as_ref().is_some_and(|formula| formula.root.terms().iter().all(is_price));
        (price.rounding.gross_from == GrossFrom::GrossParts && !adds_prices).then(|| {
            Diagnostic::error(GrossPartsWithoutSum { id: row.id.clone() })
                .at(&row.place)
                .hint(WhereGrossPartsBelong {})
        })
    }
}

messages! {
    PriceHasRows { name: String } {
        en: "`{name}` has rows; name one";
        de: "`{name}` hat mehrere Zeilen, und keine davon ist genannt";
    }
    NameEmptyOrDotted { name: String } {
        en: "the name `{name}` is empty or has a dot";
        de: "Der Name `{name}` ist leer oder enthält einen Punkt";
    }
    ValueAndPrice { name: String } {
        en: "`{name}` is both a value and a price";
        de: "`{name}` ist zugleich ein Wert und ein Preis";
    }
    AlreadyABase { name: String, owner: String } {
        en: "`{name}` is already the base of `{owner}`";
        de: "`{name}` bezeichnet schon die Basis von `{owner}`";
    }
    ChooseAnotherName {} {
        en: "choose another name";
        de: "Wählen Sie einen anderen Namen.";
    }
    UnknownSymbol { name: String } {
        en: "unknown symbol `{name}`";
        de: "Das Formelzeichen `{name}` ist unbekannt";
    }
    CurrentValueHasNoMark { name: String } {
        en: "did you mean `{name}`? The current value is written without a mark";
        de: "Meinten Sie `{name}`? Den aktuellen Wert schreiben Sie ohne Zusatz.";
    }
    SymbolWithoutBase { name: String, owner: String } {
        en: "unknown symbol `{name}`: `{owner}` has no base";
        de: "Das Formelzeichen `{name}` ist unbekannt, denn `{owner}` hat keine Basis";
    }
    AddBaseTo { owner: String } {
        en: "add `base = …` to `{owner}`";
        de: "Ergänzen Sie `base = …` bei `{owner}`.";
        form: "";
    }
    SymbolIsQuantity { name: String } {
        en: "`{name}` is a customer's quantity";
        de: "`{name}` ist eine Menge des Kunden";
    }
    WhereQuantitiesStand {} {
        en: "it can stand only in a price's own formula, and not in prev()";
        de: "Verwenden Sie eine Menge nur in der Formel eines Preises, und nicht in prev().";
    }
    UnitsAdded { one: Unit, other: Unit } {
        en: "the units do not fit: {one} and {other} are added";
        de: "Die Einheiten passen nicht zusammen: Hier werden {one} und {other} addiert";
    }
    InUnit { unit: Unit } {
        en: "{unit}";
        de: "{unit}";
    }
    ConvertWithFactor {} {
        en: "convert one with a factor; 10 EUR/MWh are 1 ct/kWh";
        de: "Rechnen Sie einen der Preise mit einem Faktor um; 10 €/MWh sind 1 ct/kWh.";
    }
    GrossPartsWithoutSum { id: String } {
        en: "`{id}` takes its gross price from parts, but is no sum of prices";
        de: "Der Bruttopreis von `{id}` soll sich aus Teilen ergeben, doch `{id}` ist keine Summe von Preisen";
    }
    WhereGrossPartsBelong {} {
        en: "`gross_from = \"gross-parts\"` belongs on a price with a formula like \"AP + EP\"";
        de: "Verwenden Sie `gross_from = \"gross-parts\"` nur bei einem Preis mit einer Formel wie \"AP + EP\".";
        form: "Das geht nur bei einem Preis mit einer Formel wie AP + EP.";
    }
    LimitOnLaterLimit { id: String, other: String } {
        en: "`{id}` depends on `{other}`, which is a floor, cap or reduction that does not stand before it";
        de: "`{id}` hängt von `{other}` ab. Das ist selbst eine Grenze oder Minderung und steht nicht davor";
    }
    OrderLimits {} {
        en: "write such prices in the order in which they are applied";
        de: "Schreiben Sie solche Preise in der Reihenfolge, in der sie angewendet werden.";
    }
    LimitOnOtherBill { id: String, other: String } {
        en: "`{id}` depends on `{other}`, which is never charged with it";
        de: "`{id}` hängt von `{other}` ab, doch beide werden nie zusammen berechnet";
    }
    NamePricesOfOneBill {} {
        en: "name only prices that are billed, and that have the same `once`";
        de: "Nennen Sie nur Preise, die berechnet werden und bei `once` übereinstimmen.";
    }
    BaseOnOtherSideOfVat { name: String } {
        en: "of `{name}` and this formula, one is net and the other gross";
        de: "`{name}` und diese Formel passen nicht zusammen: Eines ist netto, das andere brutto";
    }
    SetBothAlike {} {
        en: "give both prices `includes_vat = true`, or neither";
        de: "Geben Sie beiden Preisen `includes_vat = true` oder keinem.";
        form: "Kreuzen Sie „Basispreis und Formel sind brutto“ bei beiden Preisen an oder bei keinem.";
    }
}
