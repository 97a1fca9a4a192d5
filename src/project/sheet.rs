//! A period's sheet, checked and in line with what is published.

use std::path::PathBuf;

use indexmap::IndexSet;
use jiff::civil::Date;

use super::Project;
use super::tariffs::{day_meant, first_day};
use crate::calc::Calculator;
use crate::check::check;
use crate::diagnostic::{Outcome, Report, Severity};
use crate::document::{Document, price_sheet};
use crate::message::{Job, Remedy, messages};
use crate::render::Renderer;
use crate::tariff::Tariff;

pub struct Sheet {
    pub on: Date,
    pub from: Date,
    pub document: Document,
    pub renderer: Renderer,
}

impl Project<'_> {
    /// A draft may differ from what is published, and says so.
    pub(super) fn sheet(&self, tariff: &Tariff, on: Option<Date>, is_draft: bool) -> Outcome<Sheet> {
        let on = day_meant(tariff, on);
        let from = first_day(tariff, on)?;
        let has_drifted = is_draft && self.warn_of_drift(tariff, from)?;
        if !is_draft {
            self.refuse_drift(tariff, from)?;
        }
        let tariff = tariff.answering(on);
        let calculator = Calculator::new(tariff);
        self.check_before_writing(&calculator, on)?;
        let mut document = price_sheet(&calculator, on)?;
        if has_drifted {
            document = document.into_draft();
        } else if let Some(latest) = self.archive.latest(&tariff.name(), from)?
            && let Some((_, edition)) = self.archive.replaced_by(&latest.manifest)?
        {
            document = document.into_edition(&edition);
        }
        Ok(Sheet { on, from, document, renderer: Renderer::new(tariff)? })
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
        errors.or(())
    }
}

messages! {
    HasWarnings { file: PathBuf, names: Vec<&'static str> } {
        en: "{file}: {names} (see `preisblatt check`)";
        de: "{file}: {names} (Näheres zeigt `preisblatt check`)";
        remedy: Remedy::Run(Job::Check);
    }
}
