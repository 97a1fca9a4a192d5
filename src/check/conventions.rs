//! Searches the usual unstated roundings for one that explains all printed figures.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexSet;
use rust_decimal::Decimal;

use crate::calc::Calculator;
use crate::formula::{Expr, Formula, Kind};
use crate::number::Mode;
use crate::tariff::keys::GrossFrom;
use crate::tariff::{Rule, Tariff};

#[derive(Clone, Copy)]
pub struct Figure<'t> {
    pub id: &'t str,
    pub period: usize,
    /// Net, or net and gross.
    pub printed: &'t [Decimal],
}

impl Figure<'_> {
    pub fn calculated(self, calculator: &Calculator) -> Option<Vec<Decimal>> {
        calculator
            .single(self.id, self.period)
            .map(|quote| [quote.net.decimal, quote.gross][..self.printed.len().min(2)].to_vec())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Bracket,
    Ratios,
    Terms,
}

/// What differs from the tariff as it is written. The fewer, the simpler.
#[derive(Clone, Copy)]
struct Convention {
    /// With the function and its places.
    step: Option<(Step, &'static str, u32)>,
    mean_places: Option<u32>,
    gross_from: Option<GrossFrom>,
    mode: Option<Mode>,
}

impl Convention {
    fn all() -> Vec<Self> {
        let functions = ["round", "trunc"].into_iter();
        let steps = functions.flat_map(|function| {
            [Step::Bracket, Step::Ratios, Step::Terms]
                .into_iter()
                .flat_map(move |step| (2..=6).map(move |places| Some((step, function, places))))
        });
        let mut all = Vec::new();
        for step in [None].into_iter().chain(steps) {
            for mean_places in [None].into_iter().chain((1..=6).map(Some)) {
                for mode in [None, Some(Mode::HalfUp), Some(Mode::HalfEven), Some(Mode::Down), Some(Mode::Up)]
                {
                    all.extend(
                        [None, Some(GrossFrom::ExactNet), Some(GrossFrom::RoundedNet)]
                            .map(|gross_from| Self { step, mean_places, gross_from, mode }),
                    );
                }
            }
        }
        all
    }

    fn parts(self) -> Vec<String> {
        let step = self.step.map(|(step, function, places)| {
            let what = match step {
                Step::Bracket => "the bracket",
                Step::Ratios => "each ratio",
                Step::Terms => "each term",
            };
            format!(
                "{} {what} to {places} places",
                if function == "round" { "rounding" } else { "truncating" }
            )
        });
        let means = self.mean_places.map(|places| format!("rounding the means to {places} places"));
        let gross = self
            .gross_from
            .map(|from| format!("taking gross from the {} price", from.word().replace('-', " ")));
        [step, means, gross, self.mode.map(|mode| format!("rounding prices {}", mode.word()))]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Changes the prices named, and the values behind them. Returns the lines to write, or `None` if a part changes nothing.
    fn apply(self, tariff: &mut Tariff, names: &HashSet<String>) -> Option<Vec<String>> {
        let mut lines: [IndexSet<String>; 4] = Default::default();
        let rewrite = |formula: &mut Arc<Formula>, table: String, is_value: bool| {
            *formula = Arc::new(rounded(formula, self.step?, is_value)?);
            Some(format!("[{table}]  formula = \"{}\"", formula.text))
        };
        for value in tariff.values.values_mut().flatten().filter(|value| names.contains(&value.name)) {
            match &mut value.rule {
                Rule::Formula(formula) => {
                    lines[0].extend(rewrite(formula, format!("values.{}", value.name), true))
                }
                Rule::Series(_) if self.mean_places.is_some() && self.mean_places != value.places => {
                    value.places = self.mean_places;
                    lines[1].insert(format!("[values.{}]  places = {}", value.name, self.mean_places?));
                }
                _ => {}
            }
        }
        let is_for_all = tariff.prices.keys().all(|name| names.contains(name));
        for price in tariff.prices.values_mut().flatten().filter(|price| names.contains(&price.name)) {
            for formula in price.rows.iter_mut().filter_map(|row| row.formula.as_mut()) {
                lines[0].extend(rewrite(formula, format!("prices.{}", price.name), false));
            }
            let key = if is_for_all {
                "[rounding]  ".to_owned()
            } else {
                format!("[prices.{}]  rounding.", price.name)
            };
            if let Some(from) = self
                .gross_from
                .filter(|from| ![*from, GrossFrom::GrossParts].contains(&price.rounding.gross_from))
            {
                price.rounding.gross_from = from;
                lines[2].insert(format!("{key}gross_from = \"{}\"", from.word()));
            }
            if let Some(mode) = self.mode.filter(|mode| *mode != price.rounding.mode) {
                price.rounding.mode = mode;
                lines[3].insert(format!("{key}mode = \"{}\"", mode.word()));
            }
        }
        (lines.iter().filter(|part| !part.is_empty()).count() == self.parts().len())
            .then(|| lines.into_iter().flatten().collect())
    }
}

/// `formula` with the rounding written into its text, or `None` if it has no such step.
fn rounded(
    formula: &Formula,
    (step, function, places): (Step, &str, u32),
    is_value: bool,
) -> Option<Formula> {
    let parts = formula.root.parts();
    let has_ratio = |expr: &&Expr| expr.parts().iter().any(|part| part.ratio().is_some());
    let brackets = parts.iter().copied().filter(|part| matches!(part.kind, Kind::Brackets(_)));
    // A value's whole formula is the bracket of the prices that use it.
    let sums = brackets
        .chain(is_value.then_some(&formula.root))
        .filter(|sum| sum.terms().len() > 1)
        .filter(has_ratio);
    let mut spans: Vec<Range<usize>> = match step {
        Step::Bracket => sums.map(|sum| sum.span.clone()).collect(),
        Step::Ratios => parts
            .iter()
            .filter_map(|part| part.ratio())
            .map(|(above, below)| above.span.start..below.span.end)
            .collect(),
        Step::Terms => sums.flat_map(Expr::terms).filter(has_ratio).map(|term| term.span.clone()).collect(),
    };
    spans.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
    spans.dedup_by(|inner, outer| inner.start < outer.end);
    let mut text = formula.text.clone();
    for span in spans.iter().rev() {
        let whole = parts
            .iter()
            .find(|part| part.span == *span)
            .map_or(span.clone(), |part| part.unbracketed().span.clone());
        let times = if text[..span.start].trim_end().ends_with(char::is_alphanumeric) { "* " } else { "" };
        text.replace_range(span.clone(), &format!("{times}{function}({}, {places})", &formula.text[whole]));
    }
    Formula::parse(&text, &formula.place).ok().filter(|_| !spans.is_empty())
}

/// The hints for the last finding about printed figures.
pub fn advice(tariff: &Tariff, differing: &[Figure], all: &[Figure]) -> Vec<String> {
    let scope = |is_meant: &dyn Fn(&str) -> bool| -> HashSet<String> {
        let rows = || tariff.all_rows().filter(|(price, _)| is_meant(&price.name));
        let days =
            || all.iter().map(|figure| tariff.timeline.periods[figure.period].from).collect::<IndexSet<_>>();
        let values = days()
            .into_iter()
            .flat_map(|day| tariff.values_behind(rows().filter_map(|(_, row)| row.formula.as_deref()), day));
        rows().map(|(price, _)| price.name.clone()).chain(values.map(|value| value.name.clone())).collect()
    };
    // A convention holds for the whole sheet, or else for the prices that differ.
    let scopes = [
        scope(&|_| true),
        scope(&|name| differing.iter().any(|figure| figure.id.split('.').next() == Some(name))),
    ];
    let has_means = tariff.values.values().flatten().any(|value| value.series_file().is_some());
    let mut trial = tariff.clone();
    let mut explains = |convention: Convention| {
        scopes.iter().find_map(|names| {
            trial.prices.clone_from(&tariff.prices);
            trial.values.clone_from(&tariff.values);
            let lines = convention.apply(&mut trial, names)?;
            let calculator = Calculator::new(&trial);
            differing
                .iter()
                .chain(all)
                .all(|figure| figure.calculated(&calculator).as_deref() == Some(figure.printed))
                .then_some((convention, lines))
        })
    };
    let conventions: Vec<Convention> = Convention::all()
        .into_iter()
        .filter(|convention| has_means || convention.mean_places.is_none())
        .collect();
    let mut by_simplicity = (1..=4).map(|count| -> Vec<_> {
        conventions
            .iter()
            .filter(|convention| convention.parts().len() == count)
            .filter_map(|&convention| explains(convention))
            .collect()
    });
    let found = by_simplicity.find(|found| !found.is_empty()).unwrap_or_default();
    let Some(((simplest, lines), others)) = found.split_first() else {
        return vec!["no usual rounding convention explains all printed figures; check the inputs, or the figures may be wrong".into()];
    };
    let mut advice = vec![format!(
        "{} explains all {} printed prices; write:\n  {}",
        simplest.parts().join(" and "),
        all.len(),
        lines.join("\n  ")
    )];
    if !others.is_empty() {
        let named: Vec<String> =
            others.iter().map(|(convention, _)| convention.parts().join(" and ")).collect();
        advice.push(format!(
            "several conventions fit, so the contract must decide; the others: {}",
            named.join("; ")
        ));
    }
    advice
}
