//! Puts a price sheet together, whole or in its short form.

use jiff::civil::Date;

use super::facts::Facts;
use super::model::{self, Block, Document, Letterhead, Section};
use super::prose::Writer;
use super::sheet::Sheet;
use super::text::Text;
use super::{german, outline, placeholders};
use crate::calc::Calculator;
use crate::diagnostic::{Outcome, Report};
use crate::tariff::keys::{Layout, Status};
use crate::tariff::web_address;

/// The sections that a short form may keep, from the fullest to the barest.
const SHORT_FORMS: [&[&str]; 3] = [
    &["prices", "changes", "components", "discounts", "applied", "causes", "formulas", "worked", "data"],
    &["prices", "changes", "components", "discounts", "applied", "causes"],
    &["prices", "changes", "discounts"],
];

pub fn price_sheet(calculator: &Calculator, on: Date) -> Outcome<Document> {
    write(&sheet(calculator, Facts::new(calculator, on)?))
}

/// Ever shorter forms of the sheet, each ending with where the whole is to be had. Take the first that fits.
pub fn short_sheets(calculator: &Calculator, on: Date, address: Option<&str>) -> Outcome<Vec<Document>> {
    let mut sheet = sheet(calculator, Facts::new(calculator, on)?);
    let mut documents = Vec::new();
    for kept in SHORT_FORMS {
        sheet.order.retain(|id| kept.contains(id));
        if !sheet.prints("prices") {
            sheet.order.insert(0, "prices");
        }
        let mut document = write(&sheet)?;
        document.kicker += " · Kurzfassung";
        document.calculator = None;
        document.sections.push(pointer_to_whole(address));
        documents.push(document);
    }
    Ok(documents)
}

fn pointer_to_whole(address: Option<&str>) -> Section {
    let lead = Text::from("Dies ist eine Kurzfassung.").bold().and(" Das vollständige Preisblatt ");
    let text = match address {
        Some(typed) => {
            let link = web_address(typed).map_or_else(|| typed.into(), |address| Text::link(&address));
            lead.and("finden Sie unter ").and(link).and(".")
        }
        None => lead.and("erhalten Sie bei uns."),
    };
    Section {
        id: "whole".into(),
        title: None,
        blocks: vec![Block::Callout { blocks: vec![Block::paragraph(text)] }],
        is_redundant: false,
    }
}

fn sheet<'a, 't>(calculator: &'a Calculator<'t>, facts: Facts<'t>) -> Sheet<'a, 't> {
    let writer = Writer::new(&placeholders::data(&facts));
    let order = outline::order(&facts, &mut writer.report.borrow_mut());
    Sheet { calculator, facts, writer, order }
}

/// The words above the title. Grundversorgung must be plainly marked as such (§ 36 Abs. 1 EnWG).
fn kicker(facts: &Facts) -> String {
    const BASIC_SUPPLY: &str = "Grundversorgung";
    let tariff = facts.tariff;
    let usual = match (facts.layout, tariff.sector().product) {
        (Layout::Info, _) => "Preisinformation".to_owned(),
        (_, Some(product)) => format!("Preisblatt {product}"),
        (Layout::Network, None) => "Preisblatt Netzentgelte".to_owned(),
        (Layout::Notice | Layout::Worked, None) => "Preisblatt".to_owned(),
    };
    let kicker = facts.keys().and_then(|keys| keys.kicker.clone()).unwrap_or(usual);
    let is_marked =
        [&kicker, &tariff.title].into_iter().chain(&tariff.subtitle).any(|line| line.contains(BASIC_SUPPLY));
    if tariff.basic_supply && !is_marked { format!("{kicker} · {BASIC_SUPPLY}") } else { kicker }
}

fn write(sheet: &Sheet) -> Outcome<Document> {
    let (tariff, list) = (sheet.tariff, &sheet.list);
    let mut banner = sheet.writer.blocks(sheet.keys().and_then(|keys| keys.banner.as_ref()));
    if list.is_provisional() {
        let warning = Text::from("Diese Preise sind vorläufig.").bold();
        banner
            .push(Block::paragraph(warning.and(" Bis zur endgültigen Fassung können sie sich noch ändern.")));
    }
    let sections = outline::sections(sheet);
    let document = Document {
        layout: sheet.layout.word(),
        kicker: kicker(sheet),
        title: tariff.title.clone(),
        subtitle: tariff.subtitle.clone(),
        validity: format!("Gültig {}", german::from_to(list.from, list.to)),
        status: list.status.map(|status| if status == Status::Final { "Endgültig" } else { "Vorläufig" }),
        date: sheet.published().unwrap_or(list.from),
        issuer: Letterhead::new(tariff.issuer.as_ref().ok_or_else(Report::after_earlier_fault)?),
        banner,
        calculator: model::Calculator::new(sheet, &sections),
        sections,
        data: placeholders::data(sheet),
    };
    sheet.writer.report.take().or(document)
}
