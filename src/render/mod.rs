//! Lays a document out as PDF (Typst) or HTML (Tera).

mod assets;
mod binding;
mod drawings;
mod html;
mod image;
mod letters;
mod pdf;
mod script;
mod shortcut;
mod window;

use crate::diagnostic::{Outcome, Report};
use crate::document::Document;
use crate::files::checksum;
use crate::tariff::Tariff;

pub use assets::{Assets, DEFAULT_TEMPLATES};
pub use binding::PrintFile;
use image::Image;
pub use letters::LetterPress;
use pdf::Typesetter;

/// Everything that the documents of one tariff have in common.
pub struct Renderer {
    pub assets: Assets,
    /// Stands for the images, and for the user's own templates and fonts.
    pub checksum: String,
    logo: Option<Image>,
    typesetter: Typesetter,
}

impl Renderer {
    pub fn new(tariff: &Tariff) -> Outcome<Self> {
        let assets = Assets::of(&tariff.project)?;
        let logo =
            tariff.issuer.as_ref().and_then(|issuer| issuer.logo.as_ref()).map(Image::read).transpose()?;
        let signature = tariff.signature.as_ref().map(Image::read).transpose()?;
        let images = [("logo", logo.as_ref()), ("signature", signature.as_ref())];
        let shown =
            images.iter().map(|(_, image)| image.map(|image| checksum(&image.bytes)).unwrap_or_default());
        let own = assets.own_files().map(|(name, bytes)| name + &checksum(bytes));
        let checksum = checksum(shown.chain(own).collect::<Vec<_>>().join(" ").as_bytes());
        Ok(Self { typesetter: Typesetter::new(&assets, &images, tariff)?, assets, logo, checksum })
    }

    pub fn pdf(&self, document: &Document) -> Outcome<Vec<u8>> {
        self.typesetter.pdf("preisblatt.typ", document, document.date)
    }

    pub fn html(&self, document: &Document) -> Outcome<String> {
        self.page("preisblatt.html", document)
    }

    pub fn page(&self, template: &str, model: &impl serde::Serialize) -> Outcome<String> {
        html::page(&self.assets, self.logo.as_ref(), template, model)
    }

    /// `<stem>.pdf` and `<stem>.html`, both from the templates named `preisblatt`.
    pub fn files(&self, stem: &str, document: &Document) -> Outcome<Vec<(String, Vec<u8>)>> {
        let contents = Report::all([self.pdf(document), self.html(document).map(String::into_bytes)])?;
        Ok(["pdf", "html"].iter().map(|ending| format!("{stem}.{ending}")).zip(contents).collect())
    }
}
