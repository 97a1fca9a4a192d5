//! Sets today's inputs against what was published.

use jiff::civil::Date;

use super::{Archive, Difference, Snapshot, Version, freeze};
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::tariff::Tariff;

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
        let (versions, calculator) = (self.current(&tariff.name())?, Calculator::new(tariff));
        let inputs =
            if versions.is_empty() { freeze::Inputs::default() } else { freeze::Inputs::of(tariff)? };
        let compared = versions.into_iter().map(|version| -> Outcome<Comparison> {
            let (from, on) = (version.manifest.from, version.manifest.on);
            let today = match version.is_kept() {
                true => snapshot(&Calculator::new(&tariff.unpinned(from)), on),
                false => snapshot(&calculator, on),
            };
            Ok(Comparison {
                from,
                files: inputs.differing_from(&version)?,
                difference: version.snapshot()?.until(&today),
                version: Some(version),
            })
        });
        Report::all(compared)
    }

    /// Unpublished periods whose prices depend on whether the differing ones are kept or corrected.
    pub fn consequences(&self, tariff: &Tariff, published: &[Comparison]) -> Outcome<Vec<Comparison>> {
        let mut if_kept = tariff.clone();
        for version in published
            .iter()
            .filter(|each| !each.difference.is_empty())
            .filter_map(|each| each.version.as_ref())
            .filter(|version| !version.is_kept())
        {
            if_kept.keep(self.as_kept(version)?);
        }
        let Some(first) = if_kept.kept.periods.get(tariff.kept.periods.len()).map(|kept| &kept.from) else {
            return Ok(Vec::new());
        };
        let (old, new) = (Calculator::new(&if_kept), Calculator::new(tariff));
        let last = new.default_date();
        let later =
            tariff.timeline.periods.iter().map(|period| period.from).filter(|from| {
                first < from && *from <= last && published.iter().all(|each| each.from != *from)
            });
        let compared = later.map(|from| Comparison {
            from,
            version: None,
            files: Vec::new(),
            difference: snapshot(&old, from).until(&snapshot(&new, from)),
        });
        Ok(compared.filter(|each| !each.difference.is_empty()).collect())
    }

    /// An error for each published period until `last` whose prices have moved, and a warning where only inputs have.
    pub fn drift(&self, tariff: &Tariff, last: Date) -> Outcome<Report> {
        let mut report = Report::default();
        for Comparison { from, version, difference, .. } in self.compare(tariff)? {
            // A period that was deleted from the tariff is no longer its business.
            let is_open = |version: &Version| {
                !version.is_kept() && from <= last && tariff.timeline.on(version.manifest.on).is_ok()
            };
            let Some(version) = version.filter(is_open).filter(|_| !difference.is_empty()) else { continue };
            let moved: Vec<&str> = difference.prices.iter().map(|pair| pair.id.as_str()).collect();
            let diagnostic = match moved.is_empty() {
                true => Diagnostic::warning(format!(
                    "the inputs of {version} have changed since it was published, but move no rounded price"
                )),
                false => Diagnostic::error(format!(
                    "today's inputs no longer give the published prices of {version}: {}",
                    moved.join(", ")
                )),
            };
            let file = tariff.path.display();
            let diagnostic = Diagnostic { name: Some("published-drift"), ..diagnostic };
            report.push(diagnostic.hint(format!("see what changed: preisblatt diff {file}")).hint(format!(
                "then keep the published prices: preisblatt keep {file} --on {from} --reason \"…\"\n      or correct them: preisblatt publish {file} --on {from} --reason \"…\""
            )));
        }
        Ok(report)
    }
}

/// What cannot be worked out any more counts as gone.
fn snapshot(calculator: &Calculator, on: Date) -> Snapshot {
    calculator.known_prices(on).map(|(list, _)| Snapshot::of(&list)).unwrap_or_default()
}
