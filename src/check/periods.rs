//! Figures and dates that look wrong beside their neighbours.

use num_traits::Signed;
use rust_decimal::Decimal;

use super::{Findings, Rule};
use crate::calc::{Calculator, Input, Origin, PriceList, Subject, vat_changes};
use crate::calendar::{day_after, day_before};
use crate::diagnostic::Diagnostic;
use crate::number::{Exact, abridged, exact, whole};

/// A slipped comma is a factor of ten. Gas and coal indices have tripled within a year, and a base lies further back.
const LARGEST_STEP: i64 = 4;
const LARGEST_FACTOR_TO_BASE: i64 = 7;

fn jumps(from: &Exact, to: &Exact, factor: i64) -> bool {
    from.is_positive() && to.is_positive() && (from * whole(factor) < *to || to * whole(factor) < *from)
}

pub fn check_figures(calculator: &Calculator, list: &PriceList, findings: &mut Findings) {
    let inputs = list.inputs();
    let mut is_explained = false;
    for input in inputs.iter().filter(|input| !input.symbol.previous) {
        if let Some(diagnostic) = value_jump(calculator, list, input, &inputs) {
            findings.add(
                Rule::ImplausibleJump,
                &input.symbol.name,
                Some(list.from),
                diagnostic.hint("check the decimal mark, the unit and the index base"),
            );
            is_explained = true;
        }
    }
    let previous = calculator.previous_prices(list);
    for quote in &list.quotes {
        let (id, net, place) =
            (&quote.row.id, quote.net.decimal, quote.net.typed.unwrap_or(&quote.row.place));
        let old = previous.as_ref().and_then(|previous| previous.comparable(quote)).map(|(old, _)| old);
        if let Some(old) = old.filter(|old| {
            jumps(&exact(*old), &exact(net), LARGEST_STEP) && (quote.net.typed.is_some() || !is_explained)
        }) {
            let diagnostic =
                Diagnostic::warning(format!("`{id}` jumps from {old} to {net} on {}", list.from)).at(place);
            findings.add(
                Rule::ImplausibleJump,
                id,
                Some(list.from),
                diagnostic.hint("check the decimal mark and the unit"),
            );
        }
        if net < Decimal::ZERO
            && quote
                .row
                .base
                .as_ref()
                .map(|base| base.value)
                .or(old)
                .is_some_and(|start| start > Decimal::ZERO)
        {
            let diagnostic =
                Diagnostic::warning(format!("`{id}` turns negative on {}: {net}", list.from)).at(place);
            findings.add(
                Rule::ImplausibleJump,
                id,
                Some(list.from),
                diagnostic.hint("a share may be typed in per cent: 20 for 0.2"),
            );
        }
        if let Some((in_full, _)) = quote.in_full.filter(|(in_full, _)| net > *in_full) {
            let diagnostic = Diagnostic::error(format!(
                "`{id}` is charged at {net} from {}, above the clause's {in_full}",
                list.from
            ))
            .at(place);
            findings.add(
                Rule::AppliedAboveClause,
                id,
                Some(list.from),
                diagnostic.hint("a rise can be waived, but a fall must be passed on"),
            );
        }
    }
}

fn value_jump(
    calculator: &Calculator,
    list: &PriceList,
    input: &Input,
    inputs: &[&Input],
) -> Option<Diagnostic> {
    let Subject::Value(value) = input.term.subject else { return None };
    let (name, now) = (&value.name, &input.term.exact);
    let place = match &input.term.origin {
        Origin::Typed(place) | Origin::YearTable(place) => place,
        Origin::Series(_) => &value.place,
        _ => return None,
    };
    let mut neighbours = input.term.reading().into_iter().flat_map(|reading| reading.parts.windows(2));
    let message = if let Some([a, b]) =
        neighbours.find(|pair| jumps(&exact(pair[0].value), &exact(pair[1].value), LARGEST_STEP))
    {
        format!(
            "the series of `{name}` jumps from {} in {} to {} in {}",
            a.value, a.interval, b.value, b.interval
        )
    } else if let Some(old) =
        list.period.checked_sub(1).and_then(|before| calculator.value_in(name, before, list.from))
    {
        jumps(&old.exact, now, LARGEST_STEP).then(|| {
            format!(
                "`{name}` jumps from {} to {} on {}",
                abridged(&old.exact, 4),
                abridged(now, 4),
                list.from
            )
        })?
    } else {
        let base = &inputs
            .iter()
            .find(|other| matches!(other.term.subject, Subject::ValueBase(own) if own.name == *name))?
            .term
            .exact;
        jumps(base, now, LARGEST_FACTOR_TO_BASE).then(|| {
            format!(
                "`{name}` is {} on {}, far from its base of {}",
                abridged(now, 4),
                list.from,
                abridged(base, 4)
            )
        })?
    };
    Some(Diagnostic::warning(message).at(place))
}

pub fn check_gaps(findings: &mut Findings) {
    let timeline = &findings.tariff.timeline;
    for (index, pair) in timeline.periods.windows(2).enumerate() {
        if let Some(first) = pair[0].to.map(day_after).filter(|first| *first < pair[1].from) {
            let diagnostic =
                Diagnostic::warning(format!("no period covers {first} to {}", day_before(pair[1].from)));
            let written = timeline.entry(index + 1).or(timeline.entry(index)).map(|entry| &entry.from.place);
            findings.add(
                Rule::PeriodGap,
                "",
                Some(pair[1].from),
                written
                    .into_iter()
                    .fold(diagnostic, Diagnostic::at)
                    .hint("add a period, or drop the `to` of the one before"),
            );
        }
    }
}

pub fn check_vat(list: &PriceList, findings: &mut Findings) {
    for day in vat_changes(list.tariff, list.period) {
        let diagnostic =
            Diagnostic::warning(format!("VAT changes on {day}, inside the period from {}", list.from))
                .at(&list.tariff.period_place(list.period));
        findings.add(
            Rule::VatChange,
            "",
            Some(list.from),
            diagnostic
                .hint("the sheet shows both gross prices; examples use the rate of the day given with --on"),
        );
    }
}
