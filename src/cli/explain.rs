//! `explain`: every input of a price with its source, each step and each rounding.

use super::output::{columns, print, row};
use super::tariffs::{self, Question, heading};
use crate::archive::Archive;
use crate::calc::{
    Calculation, Calculator, Cause, Conversion, Input, Origin, PriceList, Quote, Subject, Term,
};
use crate::diagnostic::{Diagnostic, Outcome, counted};
use crate::formula::{Expr, Kind};
use crate::number::{Exact, abridged, exact, percent, whole};
use crate::series::Reading;
use crate::tariff::keys::GrossFrom;

const PLACES: u32 = 10;

/// Show how a price comes about: inputs, steps and roundings
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt explain tariffs/musterstadt.toml AP")]
pub struct Explain {
    #[command(flatten)]
    question: Question,
    /// A price id such as AP or GP.small; a price with rows explains them all
    price: String,
}

impl Explain {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let tariff = tariffs::open(archive, &self.question.file, self.question.on.on)?;
        let (calculator, on) = self.question.calculator(&tariff)?;
        let (list, faults) = calculator.known_prices(on)?;
        let is_meant =
            |id: &str| id == self.price || id.split_once('.').is_some_and(|(name, _)| name == self.price);
        let rows = || tariff.prices_on(list.from).flat_map(|price| &price.rows);
        if let Some(faults) = faults.filter(|_| rows().any(|row| is_meant(&row.id) && !list.knows(row))) {
            return Err(faults);
        }
        let mut parts: Vec<String> = list
            .quotes
            .iter()
            .filter(|quote| is_meant(&quote.row.id))
            .map(|quote| explanation(&list, quote) + &causes(&calculator, &list, quote))
            .collect();
        parts.extend(list.curves.iter().filter(|curve| is_meant(&curve.row.id)).map(|curve| {
            format!(
                "{} = {}\n\nInputs\n{}\n\nThe price depends on the customer; `cost` works it out.",
                curve.row.id,
                curve.formula.text,
                inputs(&curve.inputs)
            )
        }));
        if parts.is_empty() {
            let known = rows().filter(|row| list.knows(row)).map(|row| &row.id);
            return Err(Diagnostic::error(format!("there is no price `{}` on {on}", self.price))
                .suggest(&self.price, known)
                .into());
        }
        print(format!("{}\n\n{}", heading(&list), parts.join("\n\n")))
    }
}

fn explanation(list: &PriceList, quote: &Quote) -> String {
    let Quote { price, row, net, .. } = quote;
    let mut parts = vec![format!(
        "{}: {}, in {}",
        row.id,
        crate::document::labels::full(list.tariff, price, row),
        row.unit
    )];
    let rule = |places: u32| {
        format!("rounded {} to {}", price.rounding.mode.word(), counted(places as usize, "place"))
    };
    let mut result = Vec::new();
    if let Some(full) = &net.waiver {
        parts.push(format!("The clause in full\n\n{}", calculation(&row.id, &full.calculation)));
        result.push(row![
            "  in full",
            full.decimal,
            format!("{} {}", number(&full.calculation.result), rule(price.rounding.places))
        ]);
    }
    if let Some(own) = &net.calculation {
        parts.push(format!(
            "{}{}",
            if net.waiver.is_some() { "With held values\n\n" } else { "" },
            calculation(&row.id, own)
        ));
    }
    result.push(match net.typed {
        Some(place) => row!["  net", net.decimal, format!("typed at {place}")],
        None => row!["  net", net.decimal, format!("{} {}", number(&net.exact), rule(price.rounding.places))],
    });
    let factor = whole(1) + percent(quote.vat);
    let with_vat = |net: &Exact| {
        format!(
            "{} * {} = {}, {}",
            number(net),
            number(&factor),
            number(&(net * &factor)),
            rule(price.rounding.gross_places)
        )
    };
    result.push(row![
        "  gross",
        quote.gross,
        match price.rounding.gross_from {
            GrossFrom::ExactNet => with_vat(&net.exact),
            GrossFrom::GrossParts if net.calculation.is_some() => "the sum of its parts' gross prices".into(),
            GrossFrom::RoundedNet | GrossFrom::GrossParts => with_vat(&exact(net.decimal)),
        }
    ]);
    parts.push(format!("Result, with {} % VAT\n{}", quote.vat, columns("lrl", &result)));
    parts.join("\n\n")
}

fn causes<'t>(calculator: &Calculator<'t>, list: &PriceList<'t>, quote: &Quote<'t>) -> String {
    let Some(causes) = calculator.causes(list, quote) else { return String::new() };
    let parts = causes.parts.iter().map(|part| {
        let name = match &part.cause {
            Cause::Index { value, .. } => &value.name,
            Cause::Price { price, .. } => &price.name,
            Cause::CatchUp => "caught up",
            Cause::Waiver => "waived",
            Cause::Excess => "charged above the clause",
            Cause::Typed => "typed",
            Cause::Outright => "set outright",
            Cause::BackToClause => "back to the clause",
            Cause::NewBasePrice => "base price",
            Cause::NewClause => "changed clause",
            Cause::RestOfClause => "the clause itself",
            Cause::Rounding => "rounding",
        };
        row![format!("  {name}"), part.amount]
    });
    let rows: Vec<_> = parts.chain([row!["  in all", causes.new - causes.old]]).collect();
    let fuel = causes.fuel.map(|fuel| {
        format!("\n  fuel-cost share: {} %", crate::number::fixed(&(fuel.share * whole(100)), 1))
    });
    format!(
        "\n\nChange from {} to {}\n{}{}",
        causes.old,
        causes.new,
        columns("lr", &rows),
        fuel.unwrap_or_default()
    )
}

fn number(value: &Exact) -> String {
    abridged(value, PLACES)
}

fn figure(term: &Term) -> String {
    term.decimal.map_or_else(|| number(&term.exact), |decimal| decimal.to_string())
}

fn calculation(name: &str, calculation: &Calculation) -> String {
    let nested = Input::with_nested(&calculation.inputs);
    let of_values = nested.iter().filter_map(|input| Some(steps(&input.symbol.name, input.calculation()?)));
    let all_steps: Vec<String> = of_values.chain([steps(name, calculation)]).collect();
    format!("Inputs\n{}\n\nSteps\n{}", inputs(&calculation.inputs), all_steps.join("\n"))
}

fn inputs(inputs: &[Input]) -> String {
    let mut rows = Vec::new();
    for Input { symbol, term } in Input::with_nested(inputs) {
        let (label, source) = match term.subject {
            Subject::Value(value) => (value.label.clone(), [value.source.clone(), value.link.clone()]),
            Subject::ValueBase(value) => {
                (format!("base of {}", value.label), [value.base_note.clone(), None])
            }
            Subject::Price(price, _) => (price.label.clone(), [None, None]),
            Subject::PriceBase(price, _) => {
                (format!("base of {}", price.label), [price.base_note.clone(), None])
            }
        };
        let marks = [Some(label), term.index_base.clone(), term.provisional.then(|| "provisional".into())];
        rows.push(row![
            format!("  {symbol}"),
            figure(term),
            marks.into_iter().flatten().collect::<Vec<_>>().join(", ")
        ]);
        rows.extend(
            origin(term)
                .into_iter()
                .chain(source.into_iter().flatten())
                .map(|line| row!["", "", format!("  {line}")]),
        );
    }
    columns("lrl", &rows)
}

fn origin(term: &Term) -> Vec<String> {
    let mut lines = match (&term.origin, term.subject) {
        (Origin::Typed(place), _) => vec![format!("typed at {place}")],
        (Origin::Assumed, _) => vec!["given with --set".into()],
        (Origin::YearTable(place), _) => vec![format!("the entry for {} at {place}", term.date.year())],
        (Origin::Count(schedule), _) => {
            vec![format!("one for each {} from {} to {}", schedule.every.word(), schedule.from, term.date)]
        }
        (Origin::Formula(calculation), _) => {
            vec![format!("computed for {} by the formula at {}", term.date, calculation.formula.place)]
        }
        (Origin::Price, _) => vec![format!("the rounded net price of the period from {}", term.date)],
        (Origin::Held(earlier), _) => {
            [vec![format!("held at its value of {}", earlier.date)], origin(earlier)].concat()
        }
        (Origin::Series(reading), Subject::Value(value) | Subject::ValueBase(value)) => value
            .series_file()
            .map(|file| format!("from {}", file.path.display()))
            .into_iter()
            .chain(parts(reading))
            .collect(),
        (Origin::Series(reading), _) => parts(reading),
        (Origin::Rebased(old, Conversion::LongSeries(new)), _) => {
            return [
                vec![format!("rebased from {}: taken again from the long series", figure(old))],
                origin(new),
            ]
            .concat();
        }
        (Origin::Rebased(old, Conversion::Link { factor, overlap }), _) => {
            let ratio = overlap
                .as_deref()
                .map(|[was, is]| format!(" ({} / {})", number(&is.mean), number(&was.mean)));
            [
                vec![format!(
                    "rebased: {} times the link factor {}{}",
                    figure(old),
                    number(factor),
                    ratio.unwrap_or_default()
                )],
                origin(old),
            ]
            .concat()
        }
    };
    lines.extend(term.unrounded.as_ref().zip(term.decimal).map(|(before, after)| {
        format!("{} rounded half-up to {}", number(before), counted(after.scale() as usize, "place"))
    }));
    lines
}

fn parts(reading: &Reading) -> Vec<String> {
    let each: Vec<String> = (reading.parts.iter())
        .map(|part| {
            format!(
                "{}: {}{}",
                part.interval,
                part.value,
                part.weight.map(|weight| format!(" (weight {weight})")).unwrap_or_default()
            )
        })
        .collect();
    let mean = (each.len() > 1).then(|| format!("mean of {} values: {}", each.len(), number(&reading.mean)));
    each.chunks(4).map(|chunk| chunk.join("   ")).chain(mean).collect()
}

fn steps(name: &str, calculation: &Calculation) -> String {
    let formula = calculation.formula;
    let shown = |expr: &Expr| match &expr.unbracketed().kind {
        Kind::Number(typed) => typed.to_string(),
        Kind::Symbol(symbol) => {
            calculation.input(symbol).map(|input| figure(&input.term)).unwrap_or_default()
        }
        _ => calculation.part(expr).map(|value| number(&value)).unwrap_or_default(),
    };
    let each = |arguments: &[Expr]| arguments.iter().map(shown).collect::<Vec<_>>().join(", ");
    let mut lines = vec![format!("  {name} = {}", formula.text_of(&formula.root))];
    for part in formula.root.parts() {
        let step = match &part.kind {
            Kind::Binary(operator, left, right) => {
                format!("{} {} {}", shown(left), operator.sign(), shown(right))
            }
            Kind::Round(inner, places, mode) => {
                format!("{} rounded {} to {}", shown(inner), mode.word(), counted(*places as usize, "place"))
            }
            Kind::Min(arguments) => format!("min({})", each(arguments)),
            Kind::Max(arguments) => format!("max({})", each(arguments)),
            Kind::Number(_) | Kind::Symbol(_) | Kind::Negative(_) | Kind::Brackets(_) => continue,
        };
        lines.push(format!("    {step} = {}", shown(part)));
    }
    lines.join("\n")
}
