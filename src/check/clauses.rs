//! Slips in formulas: weights that do not add up, a wrong base, a value that nothing uses.

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;

use super::{Findings, Rule};
use crate::diagnostic::Diagnostic;
use crate::formula::{Formula, Kind, Symbol};
use crate::number::{Exact, abridged, exact, whole};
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
        foreign_bases(name, formula, findings);
        named.extend(formula.symbols().into_iter().filter_map(|(symbol, _)| index_of(tariff, symbol)));
    }
    for (price, formula) in of_prices {
        if let Some(factor) = factor_at_base(tariff, price, formula) {
            let message = format!(
                "at base values, the clause of `{}` gives {} times its starting price",
                price.name,
                abridged(&factor, 6)
            );
            findings.add(
                Rule::BaseMismatch,
                &price.name,
                None,
                Diagnostic::warning(message)
                    .at(&formula.place)
                    .hint("the weights, with the fixed share, should sum to 1"),
            );
        }
    }
    for pair in tariff.values.values().flat_map(|versions| versions.windows(2)) {
        unlinked_series(&pair[0], &pair[1], findings);
    }
    named.extend(tariff.document.iter().flat_map(|keys| keys.history.iter().flatten()).map(|id| id.as_str()));
    for (name, versions) in tariff.values.iter().filter(|(name, _)| !named.contains(name.as_str())) {
        let diagnostic = Diagnostic::warning(format!("no formula uses `{name}`")).at(&versions[0].place);
        findings.add(
            Rule::UnusedValue,
            name,
            None,
            diagnostic.hint("a formula may name another value by mistake; otherwise remove it"),
        );
    }
}

/// Where both series state their base year, the calculation itself refuses a mix.
fn unlinked_series(before: &Value, after: &Value, findings: &mut Findings) {
    let is_another =
        before.series_file().zip(after.series_file()).is_some_and(|(old, new)| old.path != new.path);
    let are_bases_known = before.stated_index_base().and(after.stated_index_base()).is_some();
    if is_another && after.rebase.is_none() && !after.sets_base && !are_bases_known {
        let diagnostic = Diagnostic::warning(format!(
            "`{}` moves to another series, which may be on another base",
            after.name
        ))
        .at(&after.place);
        findings.add(
            Rule::UnlinkedSeries,
            &after.name,
            None,
            diagnostic.hint("add `rebase`, or state `index_base` on both if it is the same"),
        );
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

fn foreign_bases(owner: &str, formula: &Formula, findings: &mut Findings) {
    let tariff = findings.tariff;
    for quotient in formula.root.parts() {
        let Some((above, below)) =
            quotient.ratio().and_then(|(above, below)| above.symbol().zip(below.symbol()))
        else {
            continue;
        };
        let (Some(index), Some(other)) = (index_of(tariff, above), index_of(tariff, below)) else { continue };
        let has_own_index = quotient.parts().iter().any(
            |part| matches!(&part.kind, Kind::Symbol(symbol) if symbol.name == other && !symbol.previous),
        );
        if index == other && is_reference(tariff, above) && !is_reference(tariff, below) {
            let diagnostic = Diagnostic::warning(format!("`{above}/{below}` falls when the index rises"))
                .at(&formula.place_of(quotient));
            findings.add(
                Rule::ForeignBase,
                owner,
                None,
                diagnostic.hint(format!("it is usually {below}/{above}")),
            );
        } else if index != other && is_reference(tariff, below) && !has_own_index {
            let diagnostic =
                Diagnostic::warning(format!("`{above}` is divided by `{below}`, which belongs to `{other}`"))
                    .at(&formula.place_of(quotient));
            findings.add(
                Rule::ForeignBase,
                owner,
                None,
                diagnostic.hint(format!("each index goes over its own base: {index}/{index}0")),
            );
        }
    }
}

/// The factor, if it is not 1 and does not hinge on something without a base. Added terms, such as for CO2, do not count.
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
    let is_capped = formula.root.parts().iter().any(|part| matches!(part.kind, Kind::Min(_) | Kind::Max(_)));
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
