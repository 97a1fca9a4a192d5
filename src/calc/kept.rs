//! How later periods build on one that is kept as published.

use std::sync::Arc;

use jiff::civil::Date;

use super::moment::Moment;
use super::{Calculation, Calculator, Input, Net, PriceList, Subject, Term, Waiver, rounded, trace};
use crate::diagnostic::{Diagnostic, Outcome, Place, Report};
use crate::message::{Job, Message, Remedy, messages};
use crate::number::{Exact, exact};
use crate::tariff::{Price, Row};

impl<'t> Calculator<'t> {
    /// If `period` is kept as published: the calculator of that time, and the period as it counts them.
    fn as_published(&self, period: usize) -> Option<(&Self, usize)> {
        let (start, kept) = (self.start(period), &self.tariff.kept.periods);
        let index = kept.iter().position(|kept| kept.from == start)?;
        let calculator = self.kept[index].get_or_init(|| Self::new(&kept[index].tariff));
        let own = calculator.tariff.timeline.on(start).ok()?;
        calculator.settle_before(own);
        Some((calculator, own))
    }

    /// The same, if that calculator answers for the whole period, and not only for unit prices and values.
    pub(super) fn answering(&self, period: usize) -> Option<(&Self, usize)> {
        self.as_published(period).filter(|_| !self.tariff.kept.is_of_first_release)
    }

    /// The published price of a row, if `period` is kept.
    pub(super) fn kept_net(&self, row: &Row, period: usize) -> Option<Outcome<Arc<Net<'t>>>> {
        let (then, own) = self.as_published(period)?;
        let (id, from) = (row.id.clone(), self.start(period));
        let is_lenient = self.tariff.kept.is_of_first_release;
        match then.tariff.row_on(&row.id, from) {
            Some((price, kept)) if is_lenient || (kept.unit == row.unit && kept.is_gross == row.is_gross) => {
                Some(then.net(price, kept, own))
            }
            Some(_) => Some(Err(cannot_build_on(KeptInOtherUnit { id, from }, &row.place, from))),
            None if is_lenient => None,
            None => Some(Err(cannot_build_on(NotInKeptPeriod { id, from }, &row.place, from))),
        }
    }

    /// The published value, if it is read as of a kept period. One that only a later clause needs is today's.
    pub(super) fn kept_value(&self, name: &str, moment: Moment<'t>) -> Option<Outcome<Arc<Term<'t>>>> {
        // A component is read anew in each period.
        if moment.date > self.start(moment.adjusted) {
            return None;
        }
        let (then, own) =
            self.as_published(moment.adjusted).filter(|_| self.assumption(name, moment).is_none())?;
        if then.tariff.values.contains_key(name) {
            return then.value(name, moment.in_version(then.tariff, own)).ok().map(Ok);
        }
        let from = self.start(moment.adjusted);
        let formulas = self.tariff.prices_on(from).flat_map(Price::clauses).map(|(formula, _)| formula);
        let claimed =
            self.tariff.values_behind(formulas, from).into_iter().find(|value| value.name == name)?;
        let fault = cannot_build_on(NotInKeptPeriod { id: name.to_owned(), from }, &claimed.place, from);
        (!self.tariff.kept.is_of_first_release).then_some(Err(fault))
    }

    /// The same for the base of a value.
    pub(super) fn kept_base(&self, name: &str, moment: Moment<'t>) -> Option<Arc<Term<'t>>> {
        let (then, _) = self.answering(moment.adjusted)?;
        let versions =
            then.tariff.values.contains_key(name).then(|| then.tariff.value_until(name, moment.date))?;
        then.value_base(versions, moment.date).ok()
    }

    /// A kept price lasts until its next adjustment or change, and follows only the prices that it builds on.
    /// The result is the stated figure, net or gross.
    pub(super) fn lasting_price(
        &self,
        price: &'t Price,
        row: &'t Row,
        period: usize,
    ) -> Outcome<Option<Net<'t>>> {
        if self.tariff.kept.is_of_first_release || !self.assumed.is_empty() {
            return Ok(None);
        }
        let moment = Moment::of(self.tariff, price, period);
        let Some(kept) =
            (moment.adjusted..period).rev().find(|earlier| self.as_published(*earlier).is_some())
        else {
            return Ok(None);
        };
        let mut entries = (kept + 1..=period).filter_map(|later| self.tariff.timeline.starting_entry(later));
        let is_given_since = entries
            .any(|entry| entry.prices.0.contains_key(&row.id) || entry.applied.0.contains_key(&row.id));
        if is_given_since || price.from > Some(self.start(kept)) {
            return Ok(None);
        }
        let before = self.net(price, row, kept)?;
        let mut net = Net { decimal: before.stated(), set_gross: None, ..(*before).clone() };
        if before.set_gross.is_some() {
            net.exact = exact(net.decimal);
        }
        let (places, mode) = (price.rounding.stated_places(row), price.rounding.mode);
        let round = |value: &Exact| rounded(value, places, mode, &row.id, &row.place);
        if let Some(calculation) =
            self.with_moved_prices(before.calculation.as_ref(), (price, row), moment)?
        {
            (net.decimal, net.exact) = (round(&calculation.result)?, calculation.result.clone());
            net.calculation = Some(calculation);
        }
        let in_full = before.waiver.as_ref().map(|waiver| &waiver.calculation);
        if let Some(calculation) = self.with_moved_prices(in_full, (price, row), moment)? {
            net.waiver = Some(Waiver { decimal: round(&calculation.result)?, calculation });
        }
        Ok(Some(net))
    }

    /// A kept calculation with the other prices as they are at `moment`. `None` if none of them has moved.
    fn with_moved_prices(
        &self,
        kept: Option<&Calculation<'t>>,
        (price, row): (&'t Price, &'t Row),
        moment: Moment<'t>,
    ) -> Outcome<Option<Calculation<'t>>> {
        let Some(kept) = kept else { return Ok(None) };
        let mut inputs = kept.inputs.clone();
        let mut has_moved = false;
        for input in inputs.iter_mut().filter(|input| is_other_price(input)) {
            if self.tariff.meaning(&input.symbol.name).is_none() {
                return Err(clause_was_edited(row, input.term.date));
            }
            let now = self.term(input.symbol, &row.place, Some((price, row)), moment)?;
            has_moved |= now.exact != input.term.exact;
            input.term = now;
        }
        let result = trace::evaluate(kept.formula, &inputs, &|_| None)?;
        Ok(has_moved.then_some(Calculation { formula: kept.formula, inputs, result }))
    }
}

impl PriceList<'_> {
    /// A document prints today's clause, so that must be the one which gave a price that lasts from a kept period.
    pub fn check_lasting_clauses(&self) -> Outcome<()> {
        let Some(kept) = self.tariff.kept.periods.iter().rfind(|kept| kept.from < self.from) else {
            return Ok(());
        };
        let mut report = Report::default();
        for quote in &self.quotes {
            let Some(calculation) = quote.net.calculations().next() else { continue };
            let has_other_base = calculation.inputs.iter().any(|input| match input.term.subject {
                Subject::PriceBase(_, row) if row.id == quote.row.id => {
                    row.base.as_deref() != quote.row.base.as_deref()
                }
                _ => false,
            });
            let has_other_formula =
                quote.row.formula.as_ref().is_none_or(|own| own.text != calculation.formula.text);
            if has_other_base || has_other_formula {
                report.merge(clause_was_edited(quote.row, kept.from));
            }
        }
        report.or(())
    }
}

fn is_other_price(input: &Input) -> bool {
    matches!(input.term.subject, Subject::Price(..)) && !input.symbol.previous
}

fn clause_was_edited(row: &Row, from: Date) -> Report {
    cannot_build_on(KeptUnderOtherClause { id: row.id.clone(), from }, &row.place, from)
}

fn cannot_build_on(cause: impl Into<Message>, place: &Place, from: Date) -> Report {
    Diagnostic::error(cause).at(place).hint(DateTheEdit {}).hint(OrCorrectKeptPeriod { from }).into()
}

messages! {
    NotInKeptPeriod { id: String, from: Date } {
        en: "the period from {from} is kept as published and has no `{id}`, so this one cannot build on it";
        de: "Der Preiszeitraum ab {from} wird beibehalten und kennt `{id}` nicht. Darauf lässt sich nicht aufbauen";
    }
    KeptInOtherUnit { id: String, from: Date } {
        en: "the kept period from {from} states `{id}` in another unit, or net for gross, so this one cannot build \
            on it";
        de: "Der beibehaltene Preiszeitraum ab {from} nennt `{id}` in einer anderen Einheit oder netto statt brutto. \
            Darauf lässt sich nicht aufbauen";
    }
    KeptUnderOtherClause { id: String, from: Date } {
        en: "`{id}` lasts from the kept period from {from}, but its formula or base price has been edited since";
        de: "`{id}` gilt aus dem beibehaltenen Preiszeitraum ab {from} weiter, doch seine Formel oder sein Basispreis \
            wurde seither geändert";
    }
    DateTheEdit {} {
        en: "restore what was published, and give what is new a date, with `from` or `changes`";
        de: "Stellen Sie den veröffentlichten Stand wieder her, und geben Sie Neuem mit `from` oder `changes` ein \
            Datum.";
    }
    OrCorrectKeptPeriod { from: Date } {
        en: "or correct that period: `preisblatt publish` with --on {from} and --reason";
        de: "Oder berichtigen Sie jenen Preiszeitraum: `preisblatt publish` mit --on {from} und --reason.";
        form: "Oder berichtigen Sie die Preise ab {from}.";
        remedy: Remedy::Run(Job::KeepOrCorrect { from: *from });
    }
}
