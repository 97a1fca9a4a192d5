//! Checks that each version is what it was, and that its inputs still give its prices.

use std::collections::BTreeMap;

use super::{Archive, CHECKSUMS, Pin, Snapshot, Version};
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::{checksum, failure, files_under, read_source};

impl Archive {
    /// Every version there is or, by its number, should be.
    pub fn all_pins(&self) -> Vec<(String, Pin)> {
        let mut pins = Vec::new();
        for tariff in self.tariffs() {
            for from in self.periods(&tariff) {
                let numbers = self.numbers(&tariff, from);
                let gaps = numbers
                    .iter()
                    .map(|number| number.saturating_sub(1))
                    .filter(|before| *before > 0 && !numbers.contains(before));
                let all: std::collections::BTreeSet<u32> = gaps.chain(numbers.iter().copied()).collect();
                pins.extend(all.into_iter().map(|version| (tariff.clone(), Pin { from, version })));
            }
        }
        pins
    }

    pub fn verify(&self, tariff: &str, pin: Pin) -> Outcome<Version> {
        let version = self.version(tariff, pin)?;
        let fault = |what: String| Diagnostic::error(format!("{}: {what}", version.folder.display()));
        let list = read_source(&version.folder.join(CHECKSUMS))?;
        let mut listed: BTreeMap<&str, &str> = list
            .text
            .lines()
            .filter_map(|line| line.split_once("  "))
            .map(|(sum, name)| (name, sum))
            .collect();
        let mut report = Report::default();
        for (name, path) in files_under(&version.folder)?.into_iter().filter(|(name, _)| name != CHECKSUMS) {
            let sum = checksum(&std::fs::read(&path).map_err(|cause| failure("read", &path, &cause))?);
            match listed.remove(name.as_str()) {
                Some(expected) if expected == sum => {}
                Some(_) => report.push(fault(format!("{name} has been altered"))),
                None => report.push(fault(format!("{name} was not part of this version"))),
            }
        }
        listed.keys().for_each(|name| report.push(fault(format!("{name} is missing"))));
        if version.pin() != pin || version.manifest.tariff != tariff {
            report.push(fault(format!("this folder holds {version}")));
        }
        report.or(())?;

        let frozen = self.thaw(&version)?;
        let moved = version
            .snapshot()?
            .until(&Snapshot::of(&Calculator::new(&frozen).prices(version.manifest.on)?))
            .prices;
        Report::all(moved.iter().map(|pair| {
            Err::<(), _>(fault(format!("its inputs do not give the published price of `{}`", pair.id)))
        }))?;
        Ok(version)
    }
}
