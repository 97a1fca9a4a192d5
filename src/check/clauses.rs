//! Slips in formulas: weights that do not add up, a wrong base, a value that nothing uses.

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;

use super::{Findings, Rule};
use crate::diagnostic::Diagnostic;
use crate::formula::{Formula, Symbol, Syntax};
use crate::message::{Figure, Message, messages};
use crate::number::{Exact, exact, figure, whole};
use crate::tariff::{self, Meaning, Price, Tariff, Value};

pub fn check(findings: &mut Findings) {
    let tariff = findings.tariff;
    let of_values =
        tariff.values.values().flatten().filter_map(|value| Some((&value.name, &**value.formula()?)));
    let of_prices = tariff
        .prices
        .values()
        .flatten()
        .flat_map(|price| price.clauses().into_iter().map(move |(formula, _)| (price, formula)));
    let mut named = HashSet::new();
    for (name, formula) in of_values.chain(of_prices.clone().map(|(price, formula)| (&price.name, formula))) {
        ratios(name, formula, findings);
        named.extend(formula.symbols().into_iter().filter_map(|(symbol, _)| index_of(tariff, symbol)));
    }
    for (price, formula) in of_prices {
        if let Some(factor) = factor_at_base(tariff, price, formula) {
            let message = ClauseMissesBase { price: price.name.clone(), factor: figure(&factor, 6) };
            let diagnostic = Diagnostic::warning(message).at(&formula.place).hint(WeightsSumToOne {});
            findings.add(Rule::BaseMismatch, &price.name, None, diagnostic);
        }
    }
    for pair in tariff.values.values().flat_map(|versions| versions.windows(2)) {
        unlinked_series(&pair[0], &pair[1], findings);
    }
    named.extend(tariff.document.iter().flat_map(|keys| keys.history.iter().flatten()).map(|id| id.as_str()));
    for (name, versions) in &tariff.values {
        if named.contains(name.as_str()) || tariff.is_component(name) || tariff.is_shared(&versions[0]) {
            continue;
        }
        let diagnostic = Diagnostic::warning(ValueUnused { name: name.clone() }).at(&versions[0].place);
        findings.add(Rule::UnusedValue, name, None, diagnostic.hint(UseOrRemove {}));
    }
}

/// Where both series state their base year, the calculation itself refuses a mix.
fn unlinked_series(before: &Value, after: &Value, findings: &mut Findings) {
    let is_another =
        before.series_file().zip(after.series_file()).is_some_and(|(old, new)| old.path != new.path);
    let are_bases_known = before.stated_index_base().and(after.stated_index_base()).is_some();
    if is_another && after.rebase.is_none() && !after.sets_base && !are_bases_known {
        let diagnostic =
            Diagnostic::warning(MovesToOtherSeries { name: after.name.clone() }).at(&after.place);
        findings.add(Rule::UnlinkedSeries, &after.name, None, diagnostic.hint(AddRebaseOrBase {}));
    }
}

fn index_of<'a>(tariff: &Tariff, symbol: &'a Symbol) -> Option<&'a str> {
    if let Meaning::Value(name) | Meaning::ValueBase(name) = tariff.meaning(&symbol.name)? {
        Some(name)
    } else {
        None
    }
}

fn is_reference(tariff: &Tariff, symbol: &Symbol) -> bool {
    index_of(tariff, symbol).is_some_and(|name| symbol.previous || name != symbol.name)
}

/// Each index belongs above its own base.
fn ratios(owner: &str, formula: &Formula, findings: &mut Findings) {
    let tariff = findings.tariff;
    for quotient in formula.root.parts() {
        let Some((upper, lower)) = quotient.ratio() else { continue };
        let (Some(above), Some(below)) = (upper.symbol(), lower.symbol()) else { continue };
        let (Some(index), Some(other)) = (index_of(tariff, above), index_of(tariff, below)) else { continue };
        let has_own_index = quotient.parts().iter().any(
            |part| matches!(&part.kind, Syntax::Symbol(symbol) if symbol.name == other && !symbol.previous),
        );
        let place = formula.place_of(quotient);
        let ratio = format!("{above}/{below}");
        let usual = if above.previous || below.previous {
            format!("{index}/prev({index})")
        } else {
            format!("{index}/{index}0")
        };
        let mend = |diagnostic: Diagnostic, hint: Message, text: String| {
            let span = upper.span.start..lower.span.end;
            let typed = formula.place.within(&formula.text, span.clone());
            if typed.text() == &formula.text[span] {
                diagnostic.fix(hint, &typed, text)
            } else {
                diagnostic.hint(hint)
            }
        };

        if tariff.meaning(&above.name) == tariff.meaning(&below.name) && above.previous == below.previous {
            let diagnostic =
                Diagnostic::warning(RatioIsAlwaysOne { ratio, index: index.to_owned() }).at(&place);
            let hint = CurrentOverBase { index: index.to_owned(), ratio: usual.clone() };
            findings.add(Rule::FrozenIndex, owner, None, mend(diagnostic, hint.into(), usual));
        } else if index == other && is_reference(tariff, above) && !is_reference(tariff, below) {
            let diagnostic = Diagnostic::warning(RatioUpsideDown { ratio }).at(&place);
            let turned = format!("{below}/{above}");
            let hint = UsualRatio { ratio: turned.clone() };
            findings.add(Rule::ForeignBase, owner, None, mend(diagnostic, hint.into(), turned));
        } else if index != other && is_reference(tariff, below) && !has_own_index {
            let message = OverForeignBase {
                above: above.to_string(),
                below: below.to_string(),
                owner: other.to_owned(),
            };
            // Either of the two names may be the slip, so no edit is offered.
            let diagnostic = Diagnostic::warning(message).at(&place).hint(OverOwnBase { ratio: usual });
            findings.add(Rule::ForeignBase, owner, None, diagnostic);
        }
    }
}

/// The factor, if it is not 1 and does not hinge on something without a base. Added terms, as for CO2, do not count.
fn factor_at_base(tariff: &Tariff, price: &Price, formula: &Formula) -> Option<Exact> {
    const START: i64 = 100;
    let day = price.from.or(tariff.timeline.periods.first().map(|period| period.from))?;
    let values = tariff.values_behind([formula], day);
    let symbols: Vec<&Symbol> = values
        .iter()
        .filter_map(|value| value.formula())
        .map(|own| &**own)
        .chain([formula])
        .flat_map(Formula::symbols)
        .map(|(symbol, _)| symbol)
        .collect();
    let has_reference = |name: &str| {
        symbols.iter().any(|symbol| is_reference(tariff, symbol) && index_of(tariff, symbol) == Some(name))
    };
    if !symbols.iter().any(|symbol| tariff.is_start(price, symbol))
        || !values.iter().any(|value| has_reference(&value.name))
    {
        return None;
    }
    let result = |start: i64, unknown: i64| {
        at_base(tariff, formula, day, &has_reference, &|symbol| {
            whole(if tariff.is_start(price, symbol) { start } else { unknown })
        })
    };
    let factor = |unknown: i64| Some((result(START, unknown)? - result(0, unknown)?) / whole(START));
    let is_capped =
        formula.root.parts().iter().any(|part| matches!(part.kind, Syntax::Min(_) | Syntax::Max(_)));
    factor(3).filter(|first| *first != whole(1) && Some(first) == factor(7).as_ref() && !is_capped)
}

/// Each index and its reference stand at 100. `rest` answers for prices and for values without a reference.
fn at_base(
    tariff: &Tariff,
    formula: &Formula,
    day: Date,
    has_reference: &dyn Fn(&str) -> bool,
    rest: &dyn Fn(&Symbol) -> Exact,
) -> Option<Exact> {
    let mut known: HashMap<&str, Exact> = HashMap::new();
    let evaluate = |formula: &Formula, known: &HashMap<&str, Exact>| {
        let lookup = |symbol: &Symbol| {
            index_of(tariff, symbol).and_then(|name| known.get(name).cloned()).unwrap_or_else(|| rest(symbol))
        };
        formula.root.unrounded().evaluate(&lookup).ok()
    };
    for value in tariff.values_behind([formula], day) {
        let figure = match &value.rule {
            _ if has_reference(&value.name) => whole(100),
            tariff::Rule::Formula(own) => evaluate(own, &known)?,
            tariff::Rule::Constant(number) => exact(number.value),
            tariff::Rule::Count(_) => whole(0),
            _ => continue,
        };
        known.insert(&value.name, figure);
    }
    evaluate(formula, &known)
}

messages! {
    ClauseMissesBase { price: String, factor: Figure } {
        en: "at base values, the clause of `{price}` gives {factor} times its starting price";
        de: "Mit den Basiswerten ergibt die Klausel von `{price}` das {factor}-Fache des Ausgangspreises";
    }
    WeightsSumToOne {} {
        en: "the weights, with the fixed share, should sum to 1";
        de: "Die Gewichte sollten zusammen mit dem festen Anteil 1 ergeben.";
    }
    ValueUnused { name: String } {
        en: "no formula uses `{name}`";
        de: "Keine Formel verwendet `{name}`";
    }
    UseOrRemove {} {
        en: "a formula may name another value by mistake; otherwise remove it";
        de: "Vielleicht nennt eine Formel versehentlich einen anderen Wert. Entfernen Sie ihn sonst.";
    }
    MovesToOtherSeries { name: String } {
        en: "`{name}` moves to another series, which may be on another base";
        de: "`{name}` wechselt zu einer anderen Indexreihe, die eine andere Indexbasis haben kann";
    }
    AddRebaseOrBase {} {
        en: "add `rebase`, or state `index_base` on both if it is the same";
        de: "Ergänzen Sie `rebase`. Ist die Indexbasis dieselbe, nennen Sie sie bei beiden mit `index_base`.";
    }
    RatioIsAlwaysOne { ratio: String, index: String } {
        en: "`{ratio}` is always 1, so the price does not follow `{index}` here";
        de: "`{ratio}` ist immer 1; der Preis folgt `{index}` hier also nicht";
    }
    CurrentOverBase { index: String, ratio: String } {
        en: "the current value is `{index}`; write {ratio}";
        de: "Der aktuelle Wert heißt `{index}`. Schreiben Sie {ratio}.";
    }
    RatioUpsideDown { ratio: String } {
        en: "`{ratio}` falls when the index rises";
        de: "`{ratio}` sinkt, wenn der Index steigt";
    }
    UsualRatio { ratio: String } {
        en: "it is usually {ratio}";
        de: "Üblich ist {ratio}.";
    }
    OverForeignBase { above: String, below: String, owner: String } {
        en: "`{above}` is divided by `{below}`, which belongs to `{owner}`";
        de: "`{above}` wird durch `{below}` geteilt, das zu `{owner}` gehört";
    }
    OverOwnBase { ratio: String } {
        en: "each index goes over its own base: {ratio}";
        de: "Jeder Index wird durch seinen eigenen Basiswert geteilt: {ratio}";
    }
}
