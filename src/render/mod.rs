//! Lays a document out as PDF (Typst) or HTML (Tera).

mod assets;
mod html;
mod logo;
mod pdf;

use crate::diagnostic::{Outcome, Report};
use crate::document::Document;
use crate::tariff::Tariff;

pub use assets::Assets;
pub use logo::Logo;
pub use pdf::Typesetter;

/// Everything that the documents of one tariff have in common.
pub struct Renderer {
    pub assets: Assets,
    pub logo: Option<Logo>,
    pub typesetter: Typesetter,
}

impl Renderer {
    pub fn new(tariff: &Tariff) -> Outcome<Self> {
        let assets = Assets::of(&tariff.project)?;
        let logo =
            tariff.issuer.as_ref().and_then(|issuer| issuer.logo.as_ref()).map(Logo::read).transpose()?;
        Ok(Self { typesetter: Typesetter::new(&assets, logo.as_ref(), tariff)?, assets, logo })
    }

    /// `<stem>.pdf` and `<stem>.html`, both from the templates named `preisblatt`.
    pub fn files(&self, stem: &str, document: &Document) -> Outcome<Vec<(String, Vec<u8>)>> {
        let pdf = self.typesetter.pdf("preisblatt.typ", document, document.date);
        let html = html::page(&self.assets, self.logo.as_ref(), "preisblatt.html", document);
        let contents = Report::all([pdf, html.map(String::into_bytes)])?;
        Ok(["pdf", "html"].iter().map(|ending| format!("{stem}.{ending}")).zip(contents).collect())
    }
}
