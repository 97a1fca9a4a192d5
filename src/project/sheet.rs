//! A period's sheet, checked and in line with what is published.

use std::path::PathBuf;

use indexmap::IndexSet;
use jiff::civil::Date;

use super::Project;
use super::tariffs::{day_meant, first_day};
use crate::archive::{SHEET, Version, VersionName};
use crate::calc::Calculator;
use crate::check::{Findings, check};
use crate::diagnostic::{Diagnostic, Outcome, Report, Severity};
use crate::document::{Departure, Document, price_sheet};
use crate::message::{Job, Remedy, messages};
use crate::render::Renderer;
use crate::tariff::Tariff;

pub struct PeriodSheet<'t> {
    pub name: String,
    /// The published one, if the period is kept.
    pub tariff: &'t Tariff,
    pub on: Date,
    pub from: Date,
    pub document: Document,
    pub renderer: Renderer,
    /// The valid version of this period.
    pub published: Option<Version>,
    /// The inputs still give that version, so its stored files are this sheet.
    is_as_published: bool,
}

impl PeriodSheet<'_> {
    /// The PDF and the HTML, by name.
    pub fn files(&self) -> Outcome<Vec<(String, Vec<u8>)>> {
        let Some(version) = self.published.as_ref().filter(|_| self.is_as_published) else {
            return self.renderer.files(SHEET, &self.document);
        };
        let names = ["pdf", "html"].map(|ending| format!("{SHEET}.{ending}"));
        Report::all(names.map(|name| version.document(&name).map(|bytes| (name, bytes))))
    }

    /// What the project's own templates would leave out. Stored files are not made again.
    pub(super) fn dropped_content(&self) -> Vec<Diagnostic> {
        if self.is_as_published { Vec::new() } else { self.renderer.dropped_content(&self.document) }
    }

    /// Where texts or the look have been edited since publishing.
    pub fn departure(&self) -> Option<Diagnostic> {
        let version = self.published.as_ref().filter(|_| !self.is_as_published)?;
        Some(Diagnostic::warning(EditedSincePublishing { version: version.name() }).hint(PublishTheEdit {}))
    }
}

impl Project<'_> {
    /// A draft may have other prices than are published, and says so.
    pub(super) fn sheet<'t>(
        &self,
        tariff: &'t Tariff,
        on: Option<Date>,
        is_draft: bool,
    ) -> Outcome<PeriodSheet<'t>> {
        let on = day_meant(tariff, on);
        let (from, is_kept) = (first_day(tariff, on)?, tariff.kept_on(on).is_some());
        let has_drifted = is_draft && !is_kept && self.warn_of_drift(tariff, from)?;
        if !is_draft && !is_kept {
            self.refuse_drift(tariff, from, &[])?;
        }
        let calculator = Calculator::new(tariff.answering(on));
        self.check_before_writing(&calculator, on)?;
        let sheet = self.unchecked_sheet(tariff, &calculator, on, has_drifted)?;
        if let Some(warning) = sheet.departure().filter(|_| !has_drifted) {
            self.sink.notice(warning);
        }
        for warning in sheet.renderer.warnings() {
            self.sink.notice(warning);
        }
        let mut findings = Findings::new(sheet.tariff);
        findings.add_dropped_content(sheet.dropped_content());
        self.warn_of(&findings.open);
        Ok(sheet)
    }

    /// `calculator` is that of the tariff that answers for `on`.
    pub(super) fn unchecked_sheet<'t>(
        &self,
        today: &Tariff,
        calculator: &Calculator<'t>,
        on: Date,
        has_drifted: bool,
    ) -> Outcome<PeriodSheet<'t>> {
        let (archive, tariff, from) = (&self.archive, calculator.tariff, first_day(today, on)?);
        let published = archive.current_from(&today.name(), from)?;
        let published = published.map(|version| archive.verify(&today.name(), version.pin())).transpose()?;
        let mut document = price_sheet(calculator, on)?;
        let mut is_as_published = false;
        if has_drifted {
            document = document.into_draft(Departure::FromPublishedPrices);
        } else if let Some(version) = &published {
            is_as_published = version.is_kept() || archive.shows_the_same(tariff, version)?;
            if is_as_published {
                document = archive.sheet(version)?;
            } else if version.is_correction() {
                // It must neither carry that version's number nor pass for the uncorrected first one.
                document = document.into_draft(Departure::FromPublishedSheet);
            }
        }
        Ok(PeriodSheet {
            name: today.name(),
            tariff,
            on,
            from,
            document,
            renderer: Renderer::new(tariff)?,
            published,
            is_as_published,
        })
    }

    /// The checks of `check`, for one period. Errors stop the job; warnings get one line.
    pub(super) fn check_before_writing(&self, calculator: &Calculator, on: Date) -> Outcome<()> {
        let (mut errors, mut warnings) = (Report::default(), IndexSet::new());
        for diagnostic in check(calculator, on, false).open.iter() {
            match diagnostic.severity {
                Severity::Warning => warnings.extend(diagnostic.name),
                _ => errors.push(diagnostic.clone()),
            }
        }
        if !warnings.is_empty() {
            self.warn(HasWarnings { file: calculator.tariff.path.clone(), names: Vec::from_iter(warnings) });
        }
        errors.or(())?;
        calculator.prices(on)?.check_lasting_clauses()
    }
}

messages! {
    HasWarnings { file: PathBuf, names: Vec<&'static str> } {
        en: "{file}: {names} (see `preisblatt check`)";
        de: "{file}: {names} (Näheres zeigt `preisblatt check`)";
        form: "Zu {file} gibt es Warnungen";
        remedy: Remedy::Run(Job::Check);
    }
    EditedSincePublishing { version: VersionName } {
        en: "today's sheet reads or looks different from {version}, which is still the valid one";
        de: "Das heutige Preisblatt weicht in Text oder Aussehen von {version} ab. Gültig bleibt die veröffentlichte \
            Fassung";
    }
    PublishTheEdit {} {
        en: "`preisblatt publish` with --reason makes today's sheet a version";
        de: "Mit `preisblatt publish` und --reason wird das heutige Preisblatt eine neue Fassung.";
        form: "Sie können das heutige Preisblatt als neue Fassung veröffentlichen.";
        remedy: Remedy::Run(Job::Publish);
    }
}
