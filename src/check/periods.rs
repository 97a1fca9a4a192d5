//! Figures and dates that look wrong beside their neighbours.

use jiff::civil::Date;
use num_traits::Signed;
use rust_decimal::Decimal;

use super::{Findings, Rule};
use crate::calc::{Calculator, Input, Origin, PriceList, Subject, vat_changes};
use crate::calendar::{day_after, day_before};
use crate::diagnostic::Diagnostic;
use crate::message::{Choice, Figure, Message, Remedy, messages};
use crate::number::{Exact, exact, figure, whole};
use crate::series::Interval;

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
                diagnostic.hint(CheckMarkUnitAndBase {}),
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
            let diagnostic = Diagnostic::warning(Jumps {
                name: id.clone(),
                old: Figure(old.to_string()),
                new: Figure(net.to_string()),
                on: list.from,
            })
            .at(place);
            findings.add(Rule::ImplausibleJump, id, Some(list.from), diagnostic.hint(CheckMarkAndUnit {}));
        }
        let start = quote.row.base.as_ref().map(|base| base.value).or(old);
        if net < Decimal::ZERO && start.is_some_and(|start| start > Decimal::ZERO) {
            let diagnostic =
                Diagnostic::warning(TurnsNegative { id: id.clone(), net, on: list.from }).at(place);
            findings.add(Rule::ImplausibleJump, id, Some(list.from), diagnostic.hint(ShareInPerCent {}));
        }
        if let Some(components) =
            quote.components.as_ref().filter(|components| components.remainder < Decimal::ZERO)
        {
            let diagnostic =
                Diagnostic::warning(ComponentsExceedPrice { id: id.clone(), sum: components.sum, net });
            findings.add(
                Rule::ComponentsAbovePrice,
                id,
                Some(list.from),
                diagnostic.at(place).hint(CheckComponents {}),
            );
        }
        if let Some((in_full, _)) = quote.in_full.filter(|(in_full, _)| net > *in_full) {
            let message = ChargedAboveClause { id: id.clone(), net, from: list.from, in_full };
            let diagnostic = Diagnostic::error(message).at(place);
            findings.add(Rule::AppliedAboveClause, id, Some(list.from), diagnostic.hint(PassOnAFall {}));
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
    let message: Message = if let Some([a, b]) =
        neighbours.find(|pair| jumps(&exact(pair[0].value), &exact(pair[1].value), LARGEST_STEP))
    {
        SeriesJumps { name: name.clone(), old: a.value, before: a.interval, new: b.value, after: b.interval }
            .into()
    } else if let Some(old) =
        list.period.checked_sub(1).and_then(|before| calculator.value_in(name, before, list.from))
    {
        if !jumps(&old.exact, now, LARGEST_STEP) {
            return None;
        }
        Jumps { name: name.clone(), old: figure(&old.exact, 4), new: figure(now, 4), on: list.from }.into()
    } else {
        let is_own_base =
            |other: &&&Input| matches!(other.term.subject, Subject::ValueBase(own) if own.name == *name);
        let base = &inputs.iter().find(is_own_base)?.term.exact;
        if !jumps(base, now, LARGEST_FACTOR_TO_BASE) {
            return None;
        }
        FarFromBase { name: name.clone(), value: figure(now, 4), on: list.from, base: figure(base, 4) }.into()
    };
    Some(Diagnostic::warning(message).at(place))
}

pub fn check_gaps(findings: &mut Findings) {
    let timeline = &findings.tariff.timeline;
    for (index, pair) in timeline.periods.windows(2).enumerate() {
        if let Some(first) = pair[0].to.map(day_after).filter(|first| *first < pair[1].from) {
            let mut diagnostic =
                Diagnostic::warning(DaysWithoutPeriod { first, last: day_before(pair[1].from) });
            if let Some(entry) = timeline.entry(index + 1).or(timeline.entry(index)) {
                diagnostic = diagnostic.at(&entry.from.place);
            }
            findings.add(Rule::PeriodGap, "", Some(pair[1].from), diagnostic.hint(CloseTheGap {}));
        }
    }
}

pub fn check_vat(list: &PriceList, findings: &mut Findings) {
    for day in vat_changes(list.tariff, list.period) {
        let diagnostic = Diagnostic::warning(VatChangesInside { day, from: list.from })
            .at(&list.tariff.period_place(list.period));
        findings.add(Rule::VatChange, "", Some(list.from), diagnostic.hint(BothGrossPrices {}));
    }
}

messages! {
    Jumps { name: String, old: Figure, new: Figure, on: Date } {
        en: "`{name}` jumps from {old} to {new} on {on}";
        de: "`{name}` springt am {on} von {old} auf {new}";
    }
    SeriesJumps { name: String, old: Decimal, before: Interval, new: Decimal, after: Interval } {
        en: "the series of `{name}` jumps from {old} in {before} to {new} in {after}";
        de: "Die Indexreihe von `{name}` springt von {old} ({before}) auf {new} ({after})";
    }
    FarFromBase { name: String, value: Figure, on: Date, base: Figure } {
        en: "`{name}` is {value} on {on}, far from its base of {base}";
        de: "`{name}` liegt am {on} mit {value} weit entfernt vom Basiswert {base}";
    }
    CheckMarkUnitAndBase {} {
        en: "check the decimal mark, the unit and the index base";
        de: "Prüfen Sie Komma, Einheit und Indexbasis.";
    }
    CheckMarkAndUnit {} {
        en: "check the decimal mark and the unit";
        de: "Prüfen Sie Komma und Einheit.";
    }
    TurnsNegative { id: String, net: Decimal, on: Date } {
        en: "`{id}` turns negative on {on}: {net}";
        de: "`{id}` wird am {on} negativ: {net}";
    }
    ShareInPerCent {} {
        en: "a share may be typed in per cent: 20 for 0.2";
        de: "Vielleicht ist ein Anteil in Prozent eingetragen: 20 statt 0.2.";
    }
    ChargedAboveClause { id: String, net: Decimal, from: Date, in_full: Decimal } {
        en: "`{id}` is charged at {net} from {from}, above the clause's {in_full}";
        de: "Für `{id}` werden ab dem {from} {net} verlangt, die Klausel ergibt aber nur {in_full}";
    }
    ComponentsExceedPrice { id: String, sum: Decimal, net: Decimal } {
        en: "the components of `{id}` add up to {sum}, more than its net price of {net}";
        de: "Die Bestandteile von `{id}` ergeben zusammen {sum} und damit mehr als den Nettopreis von {net}";
    }
    CheckComponents {} {
        en: "check their units, and that each is net";
        de: "Prüfen Sie ihre Einheiten und ob alle netto angegeben sind.";
    }
    PassOnAFall {} {
        en: "a rise can be waived, but a fall must be passed on";
        de: "Auf eine Erhöhung können Sie verzichten, eine Senkung müssen Sie weitergeben.";
    }
    DaysWithoutPeriod { first: Date, last: Date } {
        en: "no period covers {first} to {last}";
        de: "Vom {first} bis zum {last} gilt kein Preiszeitraum";
    }
    CloseTheGap {} {
        en: "add a period, or drop the `to` of the one before";
        de: "Ergänzen Sie einen Preiszeitraum, oder entfernen Sie `to` im vorigen.";
    }
    VatChangesInside { day: Date, from: Date } {
        en: "VAT changes on {day}, inside the period from {from}";
        de: "Die Umsatzsteuer ändert sich am {day}, mitten im Preiszeitraum ab dem {from}";
    }
    BothGrossPrices {} {
        en: "the sheet shows both gross prices; examples use the rate of the day given with --on";
        de: "Das Preisblatt zeigt beide Bruttopreise. Beispiele rechnen mit dem Steuersatz des Tages, den Sie mit \
            --on wählen.";
        form: "Das Preisblatt zeigt beide Bruttopreise.";
        remedy: Remedy::Choose(Choice::Day);
    }
}
