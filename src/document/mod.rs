//! What the documents say, in German and formatted. PDF and HTML both start from here.

mod calculator;
mod chart;
mod correction;
mod correction_letter;
mod facts;
mod figures;
mod fuel;
pub mod german;
mod inventory;
pub mod labels;
mod letter;
mod letterhead;
mod markdown;
mod math;
mod model;
mod outline;
mod own_prices;
mod placeholders;
mod price_letter;
mod printed;
mod prose;
mod sections;
mod table;
mod text;

use jiff::civil::Date;

use crate::calc::Calculator;
use crate::diagnostic::{Outcome, Report};
use crate::tariff::keys::{Layout, Status};
use facts::Facts;
use model::Block;
pub use prose::TextFiller;
use prose::Writer;

pub use correction::{Edition, Revision};
pub use correction_letter::{CorrectionLetters, Settlement, Terms};
pub use letter::{Letter, Recipient};
pub use model::{Document, Letterhead};
pub use placeholders::without_nulls;
pub use price_letter::{Contract, Effect, PriceLetters};
pub use printed::{Disclosure, Printed};

/// What each section is written from.
struct Sheet<'a, 't> {
    calculator: &'a Calculator<'t>,
    facts: Facts<'t>,
    writer: Writer,
}

impl<'t> std::ops::Deref for Sheet<'_, 't> {
    type Target = Facts<'t>;

    fn deref(&self) -> &Facts<'t> {
        &self.facts
    }
}

pub fn price_sheet(calculator: &Calculator, on: Date) -> Outcome<Document> {
    let facts = Facts::new(calculator, on)?;
    let data = placeholders::data(&facts);
    let sheet = Sheet { calculator, writer: Writer::new(&data), facts };
    let (tariff, list) = (sheet.tariff, &sheet.list);
    let kicker = match sheet.layout {
        Layout::Notice | Layout::Worked => "Preisblatt",
        Layout::Info => "Preisinformation",
        Layout::Network => "Preisblatt Netzentgelte",
    };
    let mut banner = sheet.writer.blocks(sheet.keys().and_then(|keys| keys.banner.as_ref()));
    if list.is_provisional() {
        banner.push(Block::paragraph(
            text::Text::from("Diese Preise sind vorläufig.")
                .bold()
                .and(" Bis zur endgültigen Fassung können sie sich noch ändern."),
        ));
    }
    let sections = outline::sections(&sheet);
    let document = Document {
        layout: sheet.layout.word(),
        kicker: sheet.keys().and_then(|keys| keys.kicker.clone()).unwrap_or_else(|| kicker.into()),
        title: tariff.title.clone(),
        subtitle: tariff.subtitle.clone(),
        validity: format!("Gültig {}", german::from_to(list.from, list.to)),
        status: list.status.map(|status| if status == Status::Final { "Endgültig" } else { "Vorläufig" }),
        date: sheet.entry().and_then(|entry| entry.published.as_deref().copied()).unwrap_or(list.from),
        issuer: Letterhead::new(tariff.issuer.as_ref().ok_or_else(Report::default)?),
        banner,
        calculator: model::Calculator::new(&sheet, &sections),
        printed: inventory::printed(&sheet, &sections),
        sections,
        data,
    };
    sheet.writer.report.take().or(document)
}
