//! A version's documents, made from its frozen inputs alone.

use super::layout::{NOTICE, PRICES, SHEET};
use super::{Archive, Version};
use crate::calc::Calculator;
use crate::diagnostic::Outcome;
use crate::document::{Document, Supersession, price_sheet};
use crate::export::prices_json;
use crate::files::json_bytes;
use crate::render::Renderer;

impl Archive {
    pub fn sheet(&self, version: &Version) -> Outcome<Document> {
        let sheet = price_sheet(&Calculator::new(&*self.thaw(version)?), version.manifest.on)?;
        Ok(match self.edition(version)? {
            Some(edition) => sheet.into_edition(&edition),
            None => sheet,
        })
    }

    /// All its documents and its prices.
    pub fn rebuild(&self, version: &Version) -> Outcome<Vec<(String, Vec<u8>)>> {
        let tariff = self.thaw(version)?;
        let (renderer, sheet) = (Renderer::new(&tariff)?, self.sheet(version)?);
        let list = Calculator::new(&tariff).prices(version.manifest.on)?;
        let mut files = vec![(PRICES.to_owned(), json_bytes(&prices_json(&list)))];
        if let Some(before) = self.predecessors(version)?.first() {
            let revisions = self.between(before, version)?.revisions();
            let is_made_final = before.manifest.provisional && !version.manifest.provisional;
            let kind = if is_made_final { Supersession::Final } else { Supersession::Correction };
            files.extend(renderer.files(NOTICE, &sheet.notice(&revisions, kind))?);
        }
        files.extend(renderer.files(SHEET, &sheet)?);
        Ok(files)
    }
}
