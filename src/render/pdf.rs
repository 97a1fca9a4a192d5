//! Typst's pages as a PDF.

use jiff::civil::Date;
use typst::diag::SourceResult;
use typst::foundations::{Datetime, Smart};
use typst_layout::PagedDocument;
use typst_pdf::{PdfOptions, PdfStandard, PdfStandards, Timestamp};

/// PDF/A-2a and PDF/UA-1.
/// The date comes from the tariff and not from the clock, so the same input gives the same bytes.
pub fn export(pages: &PagedDocument, date: Date, identity: Smart<String>) -> SourceResult<Vec<u8>> {
    let options = PdfOptions {
        ident: identity,
        creator: Smart::Custom(Some(format!("preisblatt {}", env!("CARGO_PKG_VERSION")))),
        timestamp: Datetime::from_ymd_hms(date.year().into(), date.month() as u8, date.day() as u8, 0, 0, 0)
            .map(Timestamp::new_utc),
        standards: PdfStandards::new(&[PdfStandard::A_2a, PdfStandard::Ua_1])
            .expect("both standards fit PDF 1.7"),
        ..PdfOptions::default()
    };
    typst_pdf::pdf(pages, &options)
}

/// For print files, and for a part of a page, whose tags are those of the page.
pub fn export_untagged(pages: &PagedDocument) -> SourceResult<Vec<u8>> {
    let options = PdfOptions {
        timestamp: Datetime::from_ymd(2000, 1, 1).map(Timestamp::new_utc),
        standards: PdfStandards::new(&[PdfStandard::A_2u]).expect("one standard has no conflict"),
        tagged: false,
        ..PdfOptions::default()
    };
    typst_pdf::pdf(pages, &options)
}
