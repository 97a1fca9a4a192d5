//! Searches the usual unstated roundings for one that explains all printed figures.

mod change;
mod setting;
mod step;

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;
use rust_decimal::Decimal;

use super::mend::{self, Mend};
use crate::calc::Calculator;
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};
use crate::number::{MOST_PLACES, Mode, exact, percent, round, whole};
use crate::tariff::Tariff;
use change::{Change, GrossFigure, PrintedPlaces, Scope};
use setting::Setting;

/// A price as another sheet printed it.
#[derive(Clone, Copy)]
pub struct Printed<'t> {
    pub id: &'t str,
    pub period: usize,
    pub sides: Sides,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Sides {
    pub net: Option<Decimal>,
    pub gross: Option<Decimal>,
}

impl Printed<'_> {
    /// The same sides, as they are calculated.
    pub fn calculated(self, calculator: &Calculator) -> Option<Sides> {
        let quote = calculator.single(self.id, self.period)?;
        Some(Sides {
            net: self.sides.net.and(Some(quote.net.decimal)),
            gross: self.sides.gross.and(Some(quote.gross)),
        })
    }

    fn price(&self) -> &str {
        self.id.split_once('.').map_or(self.id, |(price, _)| price)
    }
}

/// What differs from the tariff as it is written. The fewer changes, the simpler.
type Convention = Vec<Change>;

/// A convention under which all figures come out as printed.
struct Explanation {
    convention: Convention,
    /// What to write into the tariff.
    settings: Vec<Setting>,
}

/// Adds what the search finds to the last finding about printed figures. `all` includes those that are `differing`.
pub fn advise(finding: Diagnostic, tariff: &Tariff, differing: &[Printed], all: &[Printed]) -> Diagnostic {
    let explanations = simplest_explanations(tariff, differing, all);
    let Some((first, others)) = explanations.split_first() else { return finding.hint(NoConventionFits {}) };
    let lines: IndexSet<&str> = first.settings.iter().map(|setting| setting.line.as_str()).collect();
    let lines = Vec::from_iter(lines).join("\n  ");
    let fits = ConventionFits { convention: described(&first.convention), count: all.len(), lines };
    let mends: Option<Vec<Vec<Mend>>> = first.settings.iter().map(|setting| setting.mends.clone()).collect();
    let mut finding = finding.hint_with(fits, mends.and_then(|mends| mend::edit(&mends.concat())));
    let others = others.iter().map(|other| described(&other.convention));
    if let Some(others) = others.reduce(|first, second| Alternatives { first, second }.into()) {
        finding = finding.hint(SeveralConventionsFit { others });
    }
    // Net and gross of one price, given apart, are still one piece of evidence.
    if differing.iter().all(|printed| (printed.id, printed.period) == (differing[0].id, differing[0].period))
    {
        finding = finding.hint(TooLittleEvidence {});
    }
    finding
}

fn described(convention: &Convention) -> Message {
    let changes = convention.iter().map(|change| change.description());
    changes.reduce(|first, second| BothChanges { first, second }.into()).unwrap_or(NoConventionFits {}.into())
}

fn simplest_explanations(tariff: &Tariff, differing: &[Printed], all: &[Printed]) -> Vec<Explanation> {
    // A convention holds for the whole sheet, or else for the prices that differ.
    let scopes = [
        scope(tariff, tariff.prices.keys().cloned().collect(), all),
        scope(tariff, differing.iter().map(|printed| printed.price().to_owned()).collect(), all),
    ];
    let mut trial = tariff.clone();
    let mut found: Vec<Explanation> = Vec::new();
    for convention in conventions(tariff) {
        if found.first().is_some_and(|simplest| simplest.convention.len() < convention.len()) {
            break;
        }
        for scope in &scopes {
            trial.prices.clone_from(&tariff.prices);
            trial.values.clone_from(&tariff.values);
            let Some(settings) = apply(&convention, &mut trial, scope) else { continue };
            let calculator = Calculator::new(&trial);
            // Those that differ come first, since they rule out most.
            if differing
                .iter()
                .chain(all)
                .all(|printed| printed.calculated(&calculator) == Some(printed.sides))
            {
                found.push(Explanation { convention, settings });
                break;
            }
        }
    }
    found
}

/// Each way to take at most one change of each family, the simplest first.
fn conventions(tariff: &Tariff) -> Vec<Convention> {
    let mut conventions = vec![Convention::new()];
    for family in Change::families(tariff) {
        let mut extended = Vec::new();
        for convention in conventions {
            extended.push(convention.clone());
            extended.extend(family.iter().map(|change| [convention.as_slice(), &[*change]].concat()));
        }
        conventions = extended;
    }
    conventions.retain(|convention| !convention.is_empty());
    conventions.sort_by_key(Vec::len);
    conventions
}

/// What to write, or `None` if one of the changes changes nothing.
fn apply(convention: &Convention, tariff: &mut Tariff, scope: &Scope) -> Option<Vec<Setting>> {
    let mut settings = Vec::new();
    for change in convention {
        let own = change.apply(tariff, scope);
        if own.is_empty() {
            return None;
        }
        settings.extend(own);
    }
    Some(settings)
}

/// These prices, and the values behind them in the periods that have printed figures.
fn scope(tariff: &Tariff, prices: HashSet<String>, all: &[Printed]) -> Scope {
    let rows = tariff.all_rows().filter(|(price, _)| prices.contains(&price.name));
    let formulas: Vec<_> = rows.filter_map(|(_, row)| row.formula.as_deref()).collect();
    let mut values = HashSet::new();
    for period in all.iter().map(|printed| printed.period).collect::<IndexSet<_>>() {
        let behind = tariff.values_behind(formulas.iter().copied(), tariff.timeline.periods[period].from);
        values.extend(behind.into_iter().map(|value| value.name.clone()));
    }
    let calculator = Calculator::new(tariff);
    let in_scope = all.iter().filter(|printed| prices.contains(printed.price()));
    let gross_figures = in_scope.filter_map(|printed| gross_figure(&calculator, printed)).collect();
    Scope { prices, values, gross_figures, printed_places: printed_places(all) }
}

fn printed_places(all: &[Printed]) -> HashMap<String, PrintedPlaces> {
    let places = |figure: Option<Decimal>| figure.map(|it| it.scale().min(MOST_PLACES));
    let mut by_price: HashMap<String, PrintedPlaces> = HashMap::new();
    for printed in all {
        let most = by_price.entry(printed.price().to_owned()).or_default();
        most.net = most.net.max(places(printed.sides.net));
        most.gross = most.gross.max(places(printed.sides.gross));
    }
    by_price
}

/// The printed gross price, if the typed net price follows from it. Under a clause, the base price with VAT.
fn gross_figure(calculator: &Calculator, printed: &Printed) -> Option<GrossFigure> {
    let gross = printed.sides.gross?;
    let quote = calculator.single(printed.id, printed.period)?;
    let (rounding, factor) = (quote.price.rounding, whole(1) + percent(quote.vat));
    let figure = match (&quote.row.net, &quote.row.base) {
        (Some(net), _)
            if round(&(exact(gross) / &factor), rounding.places, rounding.mode) == Some(net.value) =>
        {
            gross
        }
        (None, Some(base)) => round(&(exact(base.value) * factor), rounding.gross_places, Mode::HalfUp)?,
        _ => return None,
    };
    let day = calculator.tariff.timeline.periods[printed.period].from;
    Some(GrossFigure { id: printed.id.to_owned(), day, figure })
}

messages! {
    NoConventionFits {} {
        en: "no usual rounding convention explains all printed figures; check the inputs, or the figures may be \
            wrong";
        de: "Keine übliche Rundungsregel erklärt alle abgedruckten Preise. Prüfen Sie die Eingaben; vielleicht ist \
            auch der Abdruck falsch.";
    }
    ConventionFits { convention: Message, count: usize, lines: String } {
        en: "{convention} explains {}; write:\n  {lines}",
            if *count == 1 { "the printed price".into() } else { format!("all {count} printed prices") };
        de: "{} sich so erklären: {convention}. Schreiben Sie:\n  {lines}",
            count.plural("Der abgedruckte Preis lässt", "Alle abgedruckten Preise lassen");
        form: "Mit dieser Rundung ergeben sich alle veröffentlichten Preise: {convention}.";
    }
    SeveralConventionsFit { others: Message } {
        en: "several conventions fit, so the contract must decide; the others: {others}";
        de: "Mehrere Regeln passen, also entscheidet der Vertrag. Die anderen: {others}.";
    }
    TooLittleEvidence {} {
        en: "one differing figure is too little evidence, since a slip looks the same; add other years' figures \
            under `printed`";
        de: "Eine einzige Abweichung beweist zu wenig, denn ein Tippfehler sähe genauso aus. Ergänzen Sie unter \
            `printed` die Preise weiterer Jahre.";
        form: "Prüfen Sie das am Vertrag: Bei nur einer Abweichung sähe ein Tippfehler genauso aus.";
    }
    BothChanges { first: Message, second: Message } {
        en: "{first} and {second}";
        de: "{first} und {second}";
    }
    Alternatives { first: Message, second: Message } {
        en: "{first}; {second}";
        de: "{first}; {second}";
    }
}
