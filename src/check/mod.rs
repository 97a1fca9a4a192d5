//! Finds what a careful reader would find, before a sheet is published. `docs/check.md` lists the findings.

mod below_zero;
mod clauses;
mod conventions;
mod days;
mod invented;
mod issuer;
mod kind;
mod law;
mod mend;
mod periods;
mod printed;
mod prose;
mod tables;
mod timeless;
mod unconverted;
mod units;

use jiff::civil::Date;

use crate::calc::{Calculator, PriceList, vat_in_force_since};
use crate::cost::Cost;
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::message::messages;
use crate::tariff::Tariff;
use crate::tariff::keys::AllowKeys;

macro_rules! rules {
    ($($rule:ident = $name:literal $severity:ident,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum Rule { $($rule),+ }

        const RULES: &[(&str, Severity)] = &[$(($name, Severity::$severity)),+];
    };
}

// Tariffs and scripts rely on these names.
rules! {
    PrintedMismatch = "printed-mismatch" Error,
    AppliedAboveClause = "applied-above-clause" Error,
    RowOverlap = "row-overlap" Error,
    BaseMismatch = "base-mismatch" Warning,
    ForeignBase = "foreign-base" Warning,
    FrozenIndex = "frozen-index" Warning,
    UnlinkedSeries = "unlinked-series" Warning,
    UnusedValue = "unused-value" Warning,
    PeriodGap = "period-gap" Warning,
    UnpricedOption = "unpriced-option" Warning,
    AmbiguousBound = "ambiguous-bound" Warning,
    UnequalTiers = "unequal-tiers" Warning,
    ImplausibleUnit = "implausible-unit" Warning,
    InventedData = "invented-data" Warning,
    ImplausibleJump = "implausible-jump" Warning,
    TypedFigure = "typed-figure" Warning,
    VatChange = "vat-change" Warning,
    MissingSource = "missing-source" Warning,
    MissingElement = "missing-element" Warning,
    MissingNetworkLosses = "missing-network-losses" Warning,
    MissingPrimaryEnergyFactor = "missing-primary-energy-factor" Warning,
    MissingRenewableShare = "missing-renewable-share" Warning,
    MissingPricePerKwh = "missing-price-per-kwh" Warning,
    ValidBeforePublication = "valid-before-publication" Warning,
    NotFirstOfMonth = "not-first-of-month" Warning,
    ShortNotice = "short-notice" Warning,
    LatePublication = "late-publication" Warning,
    SplitByDays = "split-by-days" Warning,
    MissingPrices = "missing-prices" Warning,
    MissingComponents = "missing-components" Warning,
    MissingFormula = "missing-formula" Warning,
    MissingFuelShare = "missing-fuel-share" Warning,
    MissingIssuer = "missing-issuer" Warning,
    UnconvertedPrice = "unconverted-price" Warning,
    MissingKind = "missing-kind" Warning,
    UnitWithoutTime = "unit-without-time" Warning,
    DaysMissing = "days-missing" Warning,
    CostBelowZero = "cost-below-zero" Warning,
    ComponentsAbovePrice = "components-above-price" Warning,
    TemplateUnfit = "template-unfit" Warning,
    TemplateDropsContent = "template-drops-content" Warning,
    LevyAboveCap = "levy-above-cap" Warning,
}

pub struct Findings<'t> {
    tariff: &'t Tariff,
    pub open: Report,
    /// With the tariff's reason.
    pub allowed: Vec<(Diagnostic, &'t str)>,
}

impl<'t> Findings<'t> {
    pub fn new(tariff: &'t Tariff) -> Self {
        Self { tariff, open: Report::default(), allowed: Vec::new() }
    }

    /// `about` is a price id, a value or a section; `period` a first day.
    fn allowance(&self, rule: Rule, about: &str, period: Option<Date>) -> Option<&'t AllowKeys> {
        let is_about =
            |name: &String| name == about || about.split_once('.').is_some_and(|(price, _)| price == name);
        self.tariff.allow.iter().find(|allow| {
            allow.finding.value == RULES[rule as usize].0
                && allow.about.as_ref().is_none_or(|names| names.0.iter().any(is_about))
                && allow.periods.as_ref().is_none_or(|days| period.is_some_and(|day| days.0.contains(&day)))
        })
    }

    /// Faults in the project's templates, which do build other tariffs. Only typesetting finds them.
    pub fn add_unfit_templates(&mut self, faults: &Report) {
        for fault in faults.iter() {
            self.add(Rule::TemplateUnfit, "", None, fault.clone());
        }
    }

    /// What the project's templates would leave out of a sheet.
    pub fn add_dropped_content(&mut self, dropped: Vec<Diagnostic>) {
        for diagnostic in dropped {
            self.add(Rule::TemplateDropsContent, "", None, diagnostic);
        }
    }

    fn add(&mut self, rule: Rule, about: &str, period: Option<Date>, diagnostic: Diagnostic) {
        let (name, severity) = RULES[rule as usize];
        let diagnostic = Diagnostic { name: Some(name), severity, ..diagnostic };
        match self.allowance(rule, about, period) {
            Some(allow) => self.allowed.push((diagnostic, &allow.reason)),
            None => self.open.push(diagnostic),
        }
    }
}

/// Checks the sheet of the period that covers `on`. With `earlier`, all other periods so far are compared too.
pub fn check<'t>(calculator: &Calculator<'t>, on: Date, earlier: bool) -> Findings<'t> {
    let tariff = calculator.tariff;
    let mut findings = Findings::new(tariff);
    check_allowances(tariff, &mut findings.open);
    let current = findings.open.keep(calculator.prices(on));
    let mut lists = Vec::new();
    if earlier {
        lists = other_periods(calculator, current.as_ref().map(|list| list.period), &mut findings.open);
    }
    lists.extend(current.clone());
    lists.sort_by_key(|list| list.from);

    printed::check(calculator, &lists, &mut findings);
    for list in &lists {
        periods::check_figures(calculator, list, &mut findings);
        unconverted::check(list, &mut findings);
    }
    periods::check_gaps(&mut findings);
    issuer::check(&mut findings);
    clauses::check(&mut findings);
    tables::check(&mut findings);
    if let Some(list) = &current {
        periods::check_vat(list, &mut findings);
        prose::check(list, &mut findings);
        tables::check_pairs(list, &mut findings);
        units::check(list, &mut findings);
        timeless::check(list.prices(), &mut findings);
        days::check(list, &mut findings);
        invented::check(list, &mut findings);
        if tariff.is_german() {
            kind::check(list, &mut findings);
            law::check(calculator, list, &mut findings);
        }
    }
    findings
}

/// The warnings that bear on one customer's cost.
pub fn check_cost(tariff: &Tariff, cost: &Cost) -> Report {
    let mut findings = Findings::new(tariff);
    timeless::check(cost.slices().map(|(price, _)| price), &mut findings);
    law::seasons::check_cost(cost, &mut findings);
    below_zero::check(cost, &mut findings);
    findings.open
}

/// The warning about a settlement that splits consumption. Today's tariff may allow it.
pub fn check_split_settlement(today: &Tariff, published: &Tariff) -> Report {
    let mut findings = Findings::new(today);
    law::seasons::check_settlement(published, &mut findings);
    findings.open
}

/// The warnings about telling customers of the period that covers `on`, in letters dated `day`.
pub fn check_letter_date(calculator: &Calculator, on: Date, day: Date) -> Report {
    let mut findings = Findings::new(calculator.tariff);
    // Letters about a change of VAT inside the period need no notice.
    if let Ok(list) = calculator.prices(on)
        && vat_in_force_since(list.tariff, list.period, on) == list.from
    {
        law::dates::check_letter(calculator, &list, day, &mut findings);
    }
    findings.open
}

fn check_allowances(tariff: &Tariff, report: &mut Report) {
    let names: Vec<&str> = RULES.iter().map(|(name, _)| *name).collect();
    for AllowKeys { finding, reason, .. } in &tariff.allow {
        if !names.contains(&finding.as_str()) {
            let fault = Diagnostic::error(UnknownFinding { name: finding.value.clone() });
            report.push(fault.at(&finding.place).suggest(finding, &names));
        } else if reason.trim().is_empty() {
            report
                .push(Diagnostic::error(AllowedWithoutReason {}).at(&reason.place).hint(SayWhyAcceptable {}));
        }
    }
}

/// The prices of every period up to the current or the last written one, as far as they are known.
fn other_periods<'t>(
    calculator: &Calculator<'t>,
    current: Option<usize>,
    report: &mut Report,
) -> Vec<PriceList<'t>> {
    let timeline = &calculator.tariff.timeline;
    let last = timeline.last_written().max(current.unwrap_or(0));
    let mut lists = Vec::new();
    for period in (0..=last).filter(|&period| Some(period) != current) {
        let Some((list, faults)) = report.keep(calculator.known_prices(timeline.periods[period].from)) else {
            continue;
        };
        // An old period may lack values that nothing needs any more, unless it claims printed figures.
        let has_printed = timeline.starting_entry(period).is_some_and(|entry| !entry.printed.0.is_empty());
        if let Some(faults) = faults
            && (has_printed || !faults.only_lacks_data())
        {
            report.merge(faults);
        }
        lists.push(list);
    }
    lists
}

messages! {
    UnknownFinding { name: String } {
        en: "unknown finding `{name}`";
        de: "Den Befund `{name}` gibt es nicht";
    }
    AllowedWithoutReason {} {
        en: "a finding is allowed only with a reason";
        de: "Ein Befund lässt sich nur mit einer Begründung hinnehmen";
    }
    SayWhyAcceptable {} {
        en: "say why it is acceptable";
        de: "Schreiben Sie, warum er vertretbar ist.";
    }
}
