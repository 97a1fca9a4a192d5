//! What a print shop gets.

use std::num::NonZeroUsize;

use crate::letters::PrintLayout;
use crate::tariff::Tariff;
use crate::tariff::paper::Sides;

#[derive(Clone, Copy)]
pub struct PrintRequest {
    pub letters_in_a_file: NonZeroUsize,
    pub sheets_in_a_file: Option<NonZeroUsize>,
    /// Letters with different numbers of sheets go to different files.
    pub by_sheets: bool,
    /// Like the next, in the place of what the issuer's paper says.
    pub sides: Option<Sides>,
    pub enclosure_on_own_sheet: Option<bool>,
    /// No letter gets a file of its own.
    pub without_single_files: bool,
}

impl PrintRequest {
    pub const USUAL_LETTERS_IN_A_FILE: NonZeroUsize = NonZeroUsize::new(1000).unwrap();

    pub fn layout(&self, tariff: &Tariff) -> PrintLayout {
        let mut imposition = tariff.paper().imposition;
        imposition.sides = self.sides.unwrap_or(imposition.sides);
        imposition.enclosure_on_own_sheet =
            self.enclosure_on_own_sheet.unwrap_or(imposition.enclosure_on_own_sheet);
        PrintLayout {
            imposition,
            letters_in_a_file: self.letters_in_a_file,
            sheets_in_a_file: self.sheets_in_a_file,
            by_sheets: self.by_sheets,
        }
    }
}

impl Default for PrintRequest {
    fn default() -> Self {
        Self {
            letters_in_a_file: Self::USUAL_LETTERS_IN_A_FILE,
            sheets_in_a_file: None,
            by_sheets: false,
            sides: None,
            enclosure_on_own_sheet: None,
            without_single_files: false,
        }
    }
}
