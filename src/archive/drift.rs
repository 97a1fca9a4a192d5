//! Sets today's inputs against what was published, and one version against another.

use std::path::PathBuf;

use jiff::civil::Date;

use super::freeze::Inputs;
use super::snapshot::Snapshot;
use super::{Archive, Difference, Pin, Version, VersionName};
use crate::calc::{Calculator, PriceList};
use crate::cost::changed_terms;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::{Choice, Job, Remedy, messages};
use crate::tariff::Tariff;

/// The name of the finding.
pub const DRIFT: &str = "published-drift";

pub struct Comparison {
    pub from: Date,
    /// `None` for a later period that is not published, but builds on one that differs.
    pub version: Option<Version>,
    /// Input files that are not what they were.
    pub files: Vec<String>,
    pub difference: Difference,
}

impl Archive {
    /// One for each published period. A kept period is compared as if it were not, to show what it keeps out.
    pub fn compare(&self, tariff: &Tariff) -> Outcome<Vec<Comparison>> {
        let versions = self.current(&tariff.name())?;
        if versions.is_empty() {
            return Ok(Vec::new());
        }
        let inputs = Inputs::of(tariff)?;
        Report::all(versions.into_iter().map(|version| -> Outcome<Comparison> {
            let from = version.manifest.from;
            let difference = self.since(&version, &Calculator::new(&tariff.unpinned(from)))?;
            Ok(Comparison {
                from,
                files: inputs.differing_from(&version)?,
                difference,
                version: Some(version),
            })
        }))
    }

    pub fn compare_versions(&self, old: &Version, new: &Version) -> Outcome<Comparison> {
        Ok(Comparison {
            from: new.manifest.from,
            files: Inputs::frozen_in(new)?.differing_from(old)?,
            difference: self.between(old, new)?,
            version: Some(old.clone()),
        })
    }

    /// On the day that `new` was published for, or else on the first that both have, so that both have the same VAT.
    pub fn between(&self, old: &Version, new: &Version) -> Outcome<Difference> {
        let shared = old.manifest.from.max(new.manifest.from);
        let day = [new.manifest.on, shared].into_iter().find(|day| old.covers(*day) && new.covers(*day));
        let (was, is) = (self.thaw(old)?, self.thaw(new)?);
        let was = Calculator::new(&was).prices(day.unwrap_or(old.manifest.on))?;
        let is = Calculator::new(&is).prices(day.unwrap_or(new.manifest.on))?;
        let difference = published(old, &was)?.until(&Snapshot::of(&is));
        Ok(Difference { terms: changed_terms(&was, &is), ..difference })
    }

    /// What cannot be worked out any more counts as gone.
    pub(super) fn since(&self, version: &Version, today: &Calculator) -> Outcome<Difference> {
        let day = day_to_compare(version, today.tariff);
        let frozen = self.thaw(version)?;
        let then = Calculator::new(&frozen).prices(day)?;
        let published = published(version, &then)?;
        Ok(match today.known_prices(day) {
            Ok((now, _)) => {
                Difference { terms: changed_terms(&then, &now), ..published.until(&Snapshot::of(&now)) }
            }
            Err(_) => published.until(&Snapshot::default()),
        })
    }

    /// Unpublished periods whose prices depend on whether the differing ones are kept or corrected.
    pub fn consequences(&self, tariff: &Tariff, published: &[Comparison]) -> Outcome<Vec<Comparison>> {
        let differing = published.iter().filter(|each| !each.difference.is_empty());
        let open: Vec<&Version> =
            differing.filter_map(|each| each.version.as_ref()).filter(|version| !version.is_kept()).collect();
        let Some(first) = open.first().map(|version| version.manifest.from) else { return Ok(Vec::new()) };
        let mut if_kept = tariff.clone();
        for version in open {
            if_kept.keep(self.as_kept(version)?);
        }
        let (old, new) = (Calculator::new(&if_kept), Calculator::new(tariff));
        let last = new.default_date();
        let mut consequences = Vec::new();
        for from in tariff.timeline.periods.iter().map(|period| period.from) {
            if first < from && from <= last && published.iter().all(|each| each.from != from) {
                let [old, new] = [&old, &new].map(|calculator| {
                    calculator.known_prices(from).map(|(list, _)| Snapshot::of(&list)).unwrap_or_default()
                });
                consequences.push(Comparison {
                    from,
                    version: None,
                    files: Vec::new(),
                    difference: old.until(&new),
                });
            }
        }
        consequences.retain(|each| !each.difference.is_empty());
        Ok(consequences)
    }

    /// An error for each published period until `last` in which some customer would now pay another amount, and a
    /// warning where only inputs have changed. Versions that are about to be replaced are in `except`.
    pub fn drift(&self, tariff: &Tariff, last: Date, except: &[Pin]) -> Outcome<Report> {
        let calculator = Calculator::new(tariff);
        let mut report = Report::default();
        for version in self.current(&tariff.name())? {
            let from = version.manifest.from;
            // A period that was deleted from the tariff is no longer its business.
            let is_deleted = tariff.timeline.on(from).is_err();
            if from <= last && !is_deleted && !version.is_kept() && !except.contains(&version.pin()) {
                let difference = self.since(&version, &calculator)?;
                if let Some(finding) = finding(tariff, &version, &difference) {
                    report.push(Diagnostic { name: Some(DRIFT), ..finding });
                }
            }
        }
        Ok(report)
    }
}

/// The day that it was published for, unless today's tariff has given that to another period.
pub(super) fn day_to_compare(version: &Version, today: &Tariff) -> Date {
    let (on, from) = (version.manifest.on, version.manifest.from);
    if today.timeline.on(on).ok() == today.timeline.on(from).ok() { on } else { from }
}

/// The stored figures count, where they are those of the same day.
fn published(version: &Version, recomputed: &PriceList) -> Result<Snapshot, Diagnostic> {
    if recomputed.on == version.manifest.on { version.snapshot() } else { Ok(Snapshot::of(recomputed)) }
}

fn finding(tariff: &Tariff, version: &Version, difference: &Difference) -> Option<Diagnostic> {
    let (file, from, version) = (tariff.path.clone(), version.manifest.from, version.name());
    let periods = &tariff.timeline.periods;
    if !tariff.timeline.starts_period(from) {
        let message = FirstDayGone { version };
        let finding =
            if difference.moves_money() { Diagnostic::error(message) } else { Diagnostic::warning(message) };
        let starts = periods.iter().map(|period| period.from);
        let nearest = starts.min_by_key(|start| start.duration_since(from).abs())?;
        return Some(finding.hint(ReplaceOrKeep { file, from, nearest }));
    }
    let prices = difference.prices.iter().map(|pair| pair.id.clone());
    let moved: Vec<String> = prices.chain(difference.terms.iter().map(|term| term.id.clone())).collect();
    let finding = if !difference.prices.is_empty() {
        Diagnostic::error(PricesDrifted { version, moved })
    } else if !difference.terms.is_empty() {
        Diagnostic::error(TermsDrifted { version, moved })
    } else if !difference.is_empty() {
        Diagnostic::warning(InputsDrifted { version })
    } else {
        return None;
    };
    Some(finding.hint(SeeDiff { file: file.clone() }).hint(KeepOrCorrect { file, from }))
}

messages! {
    PricesDrifted { version: VersionName, moved: Vec<String> } {
        en: "today's inputs no longer give the published prices of {version}: {moved}";
        de: "Die heutigen Angaben ergeben nicht mehr die veröffentlichten Preise von {version}: {moved}";
    }
    TermsDrifted { version: VersionName, moved: Vec<String> } {
        en: "today's inputs no longer give the published terms of {version}: {moved}";
        de: "Die heutigen Angaben ergeben nicht mehr die veröffentlichten Bedingungen von {version}: {moved}";
    }
    InputsDrifted { version: VersionName } {
        en: "the inputs of {version} have changed since it was published, but move no rounded price";
        de: "Die Angaben zu {version} wurden seit der Veröffentlichung geändert; die gerundeten Preise bleiben gleich";
    }
    FirstDayGone { version: VersionName } {
        en: "{version} is published, but no period starts on that day any more";
        de: "{version} ist veröffentlicht, doch an diesem Tag beginnt kein Preiszeitraum mehr";
    }
    SeeDiff { file: PathBuf } {
        en: "see what changed: preisblatt diff {file}";
        de: "Die Änderungen zeigt: preisblatt diff {file}";
        remedy: Remedy::Run(Job::Diff);
    }
    KeepOrCorrect { file: PathBuf, from: Date } {
        en: "then keep the published prices: preisblatt keep {file} --on {from} --reason \"…\"\n      \
            or correct them: preisblatt publish {file} --on {from} --reason \"…\"";
        de: "Behalten Sie die veröffentlichten Preise bei: preisblatt keep {file} --on {from} --reason \
            \"…\"\n         \
            Oder berichtigen Sie sie: preisblatt publish {file} --on {from} --reason \"…\"";
        form: "";
        remedy: Remedy::Run(Job::KeepOrCorrect { from: *from });
    }
    ReplaceOrKeep { file: PathBuf, from: Date, nearest: Date } {
        en: "if that day was wrong, replace it: preisblatt publish {file} --on {nearest} --reason \"…\"\n      \
            or keep it as published: preisblatt keep {file} --on {from}";
        de: "War der Tag falsch, ersetzen Sie die Fassung: preisblatt publish {file} --on {nearest} --reason \
            \"…\"\n         \
            Oder behalten Sie sie bei: preisblatt keep {file} --on {from}";
        form: "War der Tag falsch, ersetzen Sie die Fassung. Sonst behalten Sie sie bei.";
        remedy: Remedy::Choose(Choice::Replaces { from: *from });
    }
}
