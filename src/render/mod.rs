//! Lays a document out as PDF (Typst) or HTML (Tera).

mod assets;
mod binding;
mod coverage;
mod drawings;
mod faults;
mod fonts;
mod html;
mod image;
mod letters;
mod paper;
mod pdf;
mod press;
mod script;
mod shortcut;
mod typesetter;
mod window;

use std::sync::Arc;

use serde::Serialize;

use crate::diagnostic::{Diagnostic, Outcome, Report, Source};
use crate::document::{Document, Letterhead};
use crate::files::checksum;
use crate::sandbox::{self, Blob, Sandbox, Service};
use crate::tariff::Tariff;
use crate::tariff::paper::Paper;
use faults::stopped;
use fonts::Fonts;
use image::Image;
use press::{Order, Product};
use typesetter::Materials;

pub use assets::{Assets, DEFAULT_TEMPLATES};
pub use binding::{Pages, PrintFile};
pub use html::PageFiller;
pub use letters::{LetterData, LetterPress};
pub use press::Press;

/// Everything that the documents of one tariff have in common.
pub struct Renderer {
    pub assets: Assets,
    /// Stands for the images and the paper, and for the user's own templates and fonts.
    pub checksum: String,
    logo: Option<Image>,
    signature: Option<Image>,
    paper: Paper,
    letterhead: binding::Letterhead,
    /// The user's texts, to show where a character without a font comes from.
    texts: Vec<Arc<Source>>,
    press: Sandbox<Press>,
}

impl Renderer {
    pub fn new(tariff: &Tariff) -> Outcome<Self> {
        let assets = Assets::of(&tariff.project)?;
        let logo =
            tariff.issuer.as_ref().and_then(|issuer| issuer.logo.as_ref()).map(Image::read).transpose()?;
        let signature = tariff.signature.as_ref().map(Image::read).transpose()?;
        let paper = tariff.paper();
        let letterhead = binding::Letterhead::read(&paper)?;
        let settings = paper::settings(&paper).to_string();
        let house_font = paper.font.as_ref().map(|font| font.value.clone());

        let shown = [&logo, &signature].map(|image| image.as_ref().map(|image| checksum(&image.bytes)));
        let own = assets.own_files().map(|(name, bytes)| name + &checksum(bytes));
        let mut parts: Vec<String> = shown.into_iter().map(Option::unwrap_or_default).chain(own).collect();
        parts.extend_from_slice(&letterhead.checksums);
        parts.extend([settings.clone(), house_font.clone().unwrap_or_default()]);

        let bytes_of =
            |image: &Option<Image>| image.as_ref().map(|image| image.bytes.clone()).unwrap_or_default();
        let served = [
            ("logo", bytes_of(&logo)),
            ("signature", bytes_of(&signature)),
            ("paper.json", settings.into_bytes().into()),
            ("issuer.json", to_json(&tariff.issuer.as_ref().map(Letterhead::new)).into_bytes().into()),
        ];
        let press = Sandbox::new(Materials {
            own_files: assets.own_files().map(|(name, bytes)| (name, Blob::from(bytes.to_vec()))).collect(),
            served: served.into_iter().map(|(name, bytes)| (name.to_owned(), bytes)).collect(),
            house_font,
            zones: paper::zones(&paper),
        });
        let checksum = checksum(parts.join(" ").as_bytes());
        let renderer =
            Self { assets, checksum, logo, signature, paper, letterhead, texts: tariff.texts(), press };
        renderer.check_assets()?;
        Ok(renderer)
    }

    /// Warns of content that the user's own templates would leave out of the PDF or the HTML.
    pub fn dropped_content(&self, document: &Document) -> Vec<crate::diagnostic::Diagnostic> {
        let templates = ["blocks.typ", "blocks.html"];
        templates.iter().flat_map(|name| coverage::dropped_blocks(&self.assets, name, document)).collect()
    }

    pub fn pdf(&self, document: &Document) -> Outcome<Vec<u8>> {
        let sheet = self.produce(&Order::Sheet { data: to_json(document), date: document.date })?;
        Ok(binding::on_letterhead(sheet.pdf.into(), &self.letterhead)?)
    }

    pub fn html(&self, document: &Document) -> Outcome<String> {
        self.page("preisblatt.html", document)
    }

    pub fn page(&self, template: &str, model: &impl Serialize) -> Outcome<String> {
        html::page(&self.assets, self.logo.as_ref(), template, model)
    }

    /// `<stem>.pdf` and `<stem>.html`, both from the templates named `preisblatt`.
    pub fn files(&self, stem: &str, document: &Document) -> Outcome<Vec<(String, Vec<u8>)>> {
        let contents = Report::all([self.pdf(document), self.html(document).map(String::into_bytes)])?;
        Ok(["pdf", "html"].iter().map(|ending| format!("{stem}.{ending}")).zip(contents).collect())
    }

    fn fonts(&self) -> &Fonts {
        &self.press.in_place().typesetter.fonts
    }

    /// Each with the name that templates know it by.
    fn images(&self) -> impl Iterator<Item = (&'static str, &Image)> {
        let images = [("logo", &self.logo), ("signature", &self.signature)];
        images.into_iter().filter_map(|(name, image)| Some((name, image.as_ref()?)))
    }

    /// The user's files that may keep Typst busy without end.
    fn suspects(&self) -> Vec<String> {
        let own = self.assets.own_files().map(|(name, _)| name);
        let templates = own.filter(|name| name.starts_with("templates/") && !html::is_for_pages(name));
        let images = self.images().filter(|(_, image)| image.is_intricate);
        templates
            .chain(images.map(|(_, image)| image.place.text().trim_matches(['"', '\'']).to_owned()))
            .collect()
    }

    fn produce(&self, order: &Order) -> Outcome<Product> {
        let unprintable = order.data().iter().flat_map(|data| self.fonts().unprintable(data));
        Report::all(unprintable.map(|character| Err::<(), Diagnostic>(self.lacks(character))))?;
        let suspects = self.suspects();
        let answer =
            if suspects.is_empty() && !order.data().iter().any(|data| sandbox::is_unusually_large(data)) {
                self.press.in_place().answer(order)
            } else {
                self.press.ask(order).map_err(|cause| stopped(order.template(), cause, suspects))?
            };
        let product = answer.map_err(|faults| {
            let mut report = Report::default();
            faults.into_iter().for_each(|fault| report.push(self.diagnostic(fault)));
            report
        })?;
        match product.intrusion {
            Some(intrusion) => Err(self.zone_not_free(order.template(), intrusion).into()),
            None => Ok(product),
        }
    }
}

pub fn page_count(pdf: &[u8]) -> Outcome<usize> {
    Ok(Pages::of_file(pdf)?.count())
}

fn to_json(model: &impl Serialize) -> String {
    serde_json::to_string(model).expect("documents hold only what JSON can")
}
