//! Checks that the keys of one price fit each other and the quantities that it names.

use rust_decimal::Decimal;

use super::declared::{Declared, declared};
use super::keys::{PriceKeys, TierMethod};
use super::prices::Surroundings;
use super::read::{AddKeyHere, KeepOne, KeyMissing};
use super::values::TwoRules;
use super::{LimitKind, Price, Unit};
use crate::diagnostic::{Diagnostic, Place, Placed, Report};
use crate::message::messages;

pub(super) fn check(price: &Price, keys: &PriceKeys, around: &Surroundings, report: &mut Report) {
    report.keep(second_unit(price, keys));
    report.keep(quantities(price, keys, around));
    report.keep(tiers(price, keys, around));
    report.keep(one_off(price, keys));
    report.keep(limit(price));
    if let Some(threshold) = &keys.threshold
        && price.clauses().is_empty()
        && keys.faulty.is_empty()
        && keys.from.is_none()
    {
        report.push(Diagnostic::error(ThresholdWithoutClause {}).at(&threshold.place).hint(AddFormula {}));
    }
}

fn second_unit(price: &Price, keys: &PriceKeys) -> Result<(), Diagnostic> {
    match (price.also_in.as_ref().zip(keys.also_in.as_ref()), &keys.also_places) {
        (Some((other, typed)), _) if price.unit.factor_to(other).is_none() => {
            let fault = Diagnostic::error(UnitsDoNotConvert { from: price.unit.clone(), to: other.clone() });
            Err(fault.at(&typed.place).hint(UnitsThatConvert {}))
        }
        (None, Some(places)) if keys.faulty.is_empty() => Err(Diagnostic::error(NeedsKey { key: "also_in" })
            .at(&places.place)
            .hint(AddKeyHere { key: "also_in" })),
        _ => Ok(()),
    }
}

fn quantities(price: &Price, keys: &PriceKeys, around: &Surroundings) -> Result<(), Diagnostic> {
    let on_quantity = keys.started.as_ref().or(keys.min_quantity.as_ref());
    if let Some(key) = on_quantity.filter(|_| keys.per.is_none() && keys.faulty.is_empty()) {
        return Err(Diagnostic::error(NeedsKey { key: "per" }).at(&key.place).hint(NameChargedQuantity {}));
    }
    let unit_place = keys.unit.as_ref().map_or(&keys.place, |unit| &unit.place);
    if let Some(per) = &keys.per {
        fits(price, &price.unit, unit_place, per, around)?;
    }
    let has_one_quantity = price.tiers.is_some() || price.started.is_some() || price.min_quantity.is_some();
    for (row, row_keys) in price.rows.iter().zip(keys.rows.iter().flat_map(|rows| &rows.0)) {
        if let Some(per) = row_keys.per.as_ref().filter(|_| has_one_quantity) {
            return Err(Diagnostic::error(RowsOnOneQuantity {}).at(&per.place).hint(MakeRowAPrice {}));
        }
        let inherited = keys.per.as_ref().filter(|_| !price.is_flat(&row.unit));
        if let Some(per) = row_keys.per.as_ref().or(inherited) {
            fits(
                price,
                &row.unit,
                row_keys.unit.as_ref().map_or(unit_place, |unit| &unit.place),
                per,
                around,
            )?;
        }
    }
    Ok(())
}

fn fits(
    price: &Price,
    unit: &Unit,
    unit_place: &Place,
    per: &Placed<String>,
    around: &Surroundings,
) -> Result<(), Diagnostic> {
    let quantity = declared(Declared::Quantity, per, &per.place, around.quantities)?;
    if unit.per_one(quantity.unit.as_deref()).is_some() || price.rows.iter().all(|row| row.text.is_some()) {
        return Ok(());
    }
    let (unit, name, per_name) = (unit.clone(), price.name.clone(), per.value.clone());
    let fault = match quantity.unit.clone() {
        Some(measure) => Diagnostic::error(UnitDoesNotFit { unit, name, per: per_name, measure }),
        None => Diagnostic::error(UnitDoesNotFitCount { unit, name, per: per_name }),
    };
    Err(fault.at(unit_place).beside(&per.place, ChargedOnThis {}).hint(UseUnitOfQuantity {}))
}

fn tiers(price: &Price, keys: &PriceKeys, around: &Surroundings) -> Result<(), Diagnostic> {
    if keys.rows.is_none() && keys.faulty.is_empty() && (keys.tiers.is_some() || keys.by.is_some()) {
        let fault = Diagnostic::error(NoRowsToChooseFrom { name: price.name.clone() });
        return Err(fault.at(&keys.place).hint(AddRows {}));
    }
    if let Some(text) = price.rows.iter().find_map(|row| row.text.as_ref()).filter(|_| price.is_best) {
        return Err(Diagnostic::error(BestNeedsFigures {}).at(&text.place).hint(GiveFigureOrUseSteps {}));
    }
    let Some(tiers) = &price.tiers else {
        return match keys.tiers.as_ref().filter(|tiers| !price.is_best && tiers.faulty.is_empty()) {
            Some(tiers) => Err(Diagnostic::error(KeyMissing { key: "by" })
                .at(&tiers.place)
                .hint(AddKeyHere { key: "by" })),
            None => Ok(()),
        };
    };
    declared(Declared::Quantity, &tiers.by, &tiers.by.place, around.quantities)?;
    if tiers.method != TierMethod::Steps && price.per.as_ref().is_some_and(|per| *per != tiers.by.value) {
        return Err(Diagnostic::error(ZonesDivideChargedQuantity {})
            .at(&tiers.by.place)
            .hint(MakeByAndPerTheSame {}));
    }
    Ok(())
}

fn one_off(price: &Price, keys: &PriceKeys) -> Result<(), Diagnostic> {
    match price.rows.iter().find(|row| price.once && row.unit.time.is_some()) {
        Some(row) => {
            let fault = Diagnostic::error(OneOffRunsByTime { id: row.id.clone(), unit: row.unit.clone() });
            let place =
                keys.unit.as_ref().filter(|_| row.unit == price.unit).map_or(&row.place, |unit| &unit.place);
            Err(fault.at(place).hint(RemoveTimeOrOnce {}))
        }
        None => Ok(()),
    }
}

fn limit(price: &Price) -> Result<(), Diagnostic> {
    let Some(limit) = &price.limit else { return Ok(()) };
    for (key, is_given) in [("min_amount", price.min_amount.is_some()), ("method = \"best\"", price.is_best)]
    {
        if is_given {
            let fault = TwoRules { name: price.name.clone(), first: limit.kind.word(), second: key };
            return Err(Diagnostic::error(fault).at(&limit.prices[0].place).hint(KeepOne {}));
        }
    }
    let mut figures = price.rows.iter().filter_map(|row| row.net.as_ref());
    match figures.find(|figure| limit.kind == LimitKind::Reduction && figure.value > Decimal::ZERO) {
        Some(figure) => {
            let fault = Diagnostic::error(ReductionAboveZero { name: price.name.clone() }).at(&figure.place);
            Err(fault.fix(WriteWithMinus {}, &figure.place, (-figure.value).to_string()))
        }
        None => Ok(()),
    }
}

messages! {
    ThresholdWithoutClause {} {
        en: "a threshold belongs to a clause, and this price has none";
        de: "Eine Schwelle gehört zu einer Klausel, und dieser Preis hat keine";
    }
    AddFormula {} {
        en: "add a `formula`, or remove `threshold`";
        de: "Ergänzen Sie `formula`, oder entfernen Sie `threshold`.";
    }
    UnitsDoNotConvert { from: Unit, to: Unit } {
        en: "{from} does not convert to {to}";
        de: "{from} lässt sich nicht in {to} umrechnen";
    }
    UnitsThatConvert {} {
        en: "for example, EUR/MWh converts to ct/kWh, and EUR/a to EUR/month";
        de: "Umrechnen lässt sich zum Beispiel EUR/MWh in ct/kWh und EUR/Jahr in EUR/Monat.";
    }
    NeedsKey { key: &'static str } {
        en: "this needs `{key}`";
        de: "Dazu fehlt `{key}`";
    }
    NameChargedQuantity {} {
        en: "name the quantity that is charged";
        de: "Nennen Sie die Menge, die berechnet wird.";
    }
    RowsOnOneQuantity {} {
        en: "with tiers, started units or a minimum, all rows are charged on one quantity";
        de: "Bei Stufen, angefangenen Einheiten oder einer Mindestmenge gilt für alle Zeilen dieselbe Menge";
    }
    MakeRowAPrice {} {
        en: "make this row a price of its own";
        de: "Machen Sie aus dieser Zeile einen eigenen Preis.";
    }
    UnitDoesNotFit { unit: Unit, name: String, per: String, measure: String } {
        en: "the unit {unit} of `{name}` does not fit `{per}`, which is in {measure}";
        de: "Die Einheit {unit} von `{name}` passt nicht zur Menge `{per}` in {measure}";
    }
    UnitDoesNotFitCount { unit: Unit, name: String, per: String } {
        en: "the unit {unit} of `{name}` does not fit `{per}`, which has no unit";
        de: "Die Einheit {unit} von `{name}` passt nicht zur Menge `{per}`, die keine Einheit hat";
    }
    ChargedOnThis {} {
        en: "charged on this";
        de: "danach wird berechnet";
    }
    UseUnitOfQuantity {} {
        en: "use the quantity's unit in the price; only multiples of Wh and of W convert, and GJ";
        de: "Verwenden Sie im Preis die Einheit der Menge. Umgerechnet werden nur Vielfache von Wh und W sowie GJ.";
    }
    NoRowsToChooseFrom { name: String } {
        en: "`{name}` has no rows to choose from";
        de: "`{name}` hat keine Zeilen zur Auswahl";
    }
    AddRows {} {
        en: "add `rows = [ … ]`";
        de: "Ergänzen Sie `rows = [ … ]`.";
        form: "";
    }
    BestNeedsFigures {} {
        en: "the cheapest row cannot be found if one has no figure";
        de: "Die günstigste Zeile lässt sich nicht finden, wenn eine keine Zahl hat";
    }
    GiveFigureOrUseSteps {} {
        en: "give this row a price, or use the method steps";
        de: "Geben Sie dieser Zeile einen Preis, oder verwenden Sie method = \"steps\".";
        form: "Geben Sie dieser Zeile einen Preis, oder wählen Sie als Aufbau Stufen.";
    }
    ZonesDivideChargedQuantity {} {
        en: "zones and excess divide the quantity that is charged";
        de: "`zones` und `excess` teilen die Menge auf, die berechnet wird";
    }
    MakeByAndPerTheSame {} {
        en: "make `by` and `per` the same, or use steps";
        de: "Nennen Sie bei `by` und `per` dieselbe Menge, oder verwenden Sie method = \"steps\".";
        form: "Staffeln Sie nach der Menge, die auch berechnet wird, oder wählen Sie als Aufbau Stufen.";
    }
    OneOffRunsByTime { id: String, unit: Unit } {
        en: "`{id}` is charged once, but its unit {unit} runs by time";
        de: "`{id}` wird einmalig berechnet, doch die Einheit {unit} nennt eine Zeit";
    }
    RemoveTimeOrOnce {} {
        en: "remove the time from the unit, or remove `once`";
        de: "Entfernen Sie die Zeit aus der Einheit, oder entfernen Sie `once`.";
    }
    ReductionAboveZero { name: String } {
        en: "`{name}` reduces other prices, but is above zero";
        de: "`{name}` mindert andere Preise, ist aber größer als null";
    }
    WriteWithMinus {} {
        en: "write it with a minus sign";
        de: "Schreiben Sie die Zahl mit Minuszeichen.";
    }
}
