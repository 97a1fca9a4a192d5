//! What all customer letters share: head, greeting, closing and the issuer's own words.

use jiff::civil::Date;
use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use super::columns::{columns_printed, own_texts};
use super::facts::Facts;
use super::german;
use super::model::{Block, Letterhead};
use super::placeholders::{self, merged, without_nulls};
use super::prose::Writer;
use super::qr_code::QrCode;
use super::text::Text;
use crate::customers::{Addressee, Record};
use crate::diagnostic::{Outcome, Report};
use crate::tariff::keys::{LetterKeys, Prose};
use crate::tariff::{Enclosure, web_address};

#[derive(Clone, Debug, Serialize)]
pub struct Letter {
    pub form: &'static str,
    pub issuer: Letterhead,
    pub return_line: String,
    pub address: Vec<String>,
    pub information: Vec<Information>,
    pub banner: Vec<Block>,
    pub subject: String,
    pub greeting: String,
    pub blocks: Vec<Block>,
    pub signers: Vec<String>,
    pub enclosure: Option<String>,
    pub qr_code: Option<QrCode>,
    /// This customer's placeholders.
    pub data: Json,
}

#[derive(Clone, Debug, Serialize)]
pub struct Information {
    pub label: String,
    pub lines: Vec<String>,
}

impl Letter {
    /// The reader sees that nothing is missing, and so does whoever fills the envelope.
    pub fn note_place_in_envelope(&mut self, position: usize, letters: usize) {
        let lines = vec![format!("{position} von {letters} in dieser Sendung")];
        self.information.push(Information { label: "Schreiben".into(), lines });
    }
}

/// Who gets a letter.
pub struct Recipient<'a> {
    pub id: &'a str,
    /// A sample letter has none.
    pub record: Option<Record<'a>>,
    pub addressee: &'a Addressee,
    /// Broken to fit the window.
    pub address: Vec<String>,
}

impl Recipient<'_> {
    /// A sample letter shows where the cell would stand.
    fn column(&self, header: &str) -> Option<&str> {
        self.record.map_or(Some("…"), |record| record.column(header))
    }
}

/// The parts that are the same in each letter of a run.
pub struct Stationery<'t> {
    pub issuer: Letterhead,
    pub(super) keys: Option<&'t LetterKeys>,
    pub(super) date: Date,
    banner: Vec<Block>,
    enclosure: Option<String>,
    qr_code: Option<QrCode>,
    /// The headers of the list's columns that own text may name.
    columns: Vec<&'t str>,
    data: Json,
}

impl<'t> Stationery<'t> {
    pub(super) fn new(facts: &Facts<'t>, date: Date, enclosure: Enclosure) -> Outcome<Self> {
        let keys = facts.tariff.letter.as_ref();
        let banner = facts.keys().and_then(|keys| keys.banner.as_ref());
        // A contract with its own terms has its own stationery, so this saves time on each such letter.
        let has_placeholders = own_texts(facts.tariff).chain(banner).any(|text| text.contains('{'));
        let data = if has_placeholders { placeholders::data(facts) } else { Json::Null };
        let writer = Writer::new(&data);
        let coded = keys.filter(|keys| keys.qr_code.as_deref() == Some(&true));
        let enclosed = match enclosure {
            Enclosure::Whole => Some("Preisblatt"),
            Enclosure::Short => Some("Kurzfassung des Preisblatts"),
            Enclosure::None => None,
        };
        let stationery = Self {
            issuer: Letterhead::new(facts.tariff.issuer.as_ref().ok_or_else(Report::after_earlier_fault)?),
            keys,
            date,
            banner: writer.blocks(banner),
            enclosure: enclosed
                .map(|name| format!("{name}, gültig {}", german::from_to(facts.list.from, facts.list.to))),
            qr_code: coded.and_then(|keys| QrCode::new(&web_address(keys.sheet_address.as_ref()?)?)),
            columns: columns_printed(facts.tariff).into_iter().collect(),
            data,
        };
        writer.report.take().or(stationery)
    }

    pub(super) fn customer_data(recipient: &Recipient, more: Json) -> Json {
        let supply_to = recipient.record.and_then(|record| record.supply().ok()?.to);
        let customer = json!({
            "id": recipient.id,
            "name": recipient.addressee.name,
            "contract": recipient.record.and_then(Record::contract_number),
            "supply_to": supply_to.map(german::date),
        });
        without_nulls(merged(json!({ "customer": customer }), more))
    }

    /// The recipient's cells, as placeholders. An empty cell has none.
    pub(super) fn columns(&self, recipient: &Recipient) -> Option<Json> {
        let cell = |header: &&str| Some((header.to_string(), recipient.column(header)?.into()));
        (!self.columns.is_empty()).then(|| self.columns.iter().filter_map(cell).collect::<Map<_, _>>().into())
    }

    /// The issuer's own text for one customer, if there is any.
    pub(super) fn own(
        &self,
        pick: fn(&LetterKeys) -> &Option<Prose>,
        data: &Json,
    ) -> Outcome<Option<Vec<Block>>> {
        self.keys.and_then(|keys| pick(keys).as_ref()).map(|prose| self.filled(prose, data)).transpose()
    }

    pub(super) fn filled(&self, prose: &Prose, data: &Json) -> Outcome<Vec<Block>> {
        let writer = Writer::new(&merged(self.data.clone(), data.clone()));
        let blocks = writer.blocks(Some(prose));
        writer.report.take().or(blocks)
    }

    /// Where the whole sheet is on the web.
    pub(super) fn sheet_address(&self) -> Option<Text> {
        Some(Text::link(&web_address(self.keys?.sheet_address.as_ref()?)?))
    }

    pub(super) fn questions(&self) -> Block {
        Block::paragraph(self.contact_sentence())
    }

    pub(super) fn contact_sentence(&self) -> Text {
        let ways = german::list(&self.issuer.contact[..self.issuer.contact.len().min(2)], "oder");
        if ways.is_empty() {
            return "Bei Fragen sind wir gern für Sie da.".into();
        }
        format!("Bei Fragen erreichen Sie uns unter {ways}.").into()
    }

    fn information(&self, recipient: &Recipient) -> Vec<Information> {
        let Recipient { id, record, addressee, .. } = recipient;
        let line = |text: Option<&str>| Vec::from_iter(text.map(String::from));
        let mut entries = vec![
            ("Kundennummer", line(record.map_or(Some(id), Record::customer_number))),
            ("Vertragsnummer", line(record.and_then(Record::contract_number))),
            ("Lieferstelle", addressee.delivery.clone()),
        ];
        for header in self.keys.iter().flat_map(|keys| &keys.information) {
            entries.push((header, line(recipient.column(header))));
        }
        entries.push(("Kontakt", self.issuer.contact.clone()));
        entries.push(("Datum", vec![german::date(self.date)]));
        entries.retain(|(_, lines)| !lines.is_empty());
        entries.into_iter().map(|(label, lines)| Information { label: label.to_owned(), lines }).collect()
    }

    pub(super) fn letter(
        &self,
        recipient: &Recipient,
        subject: String,
        blocks: Vec<Block>,
        data: Json,
    ) -> Letter {
        Letter {
            form: self.keys.and_then(|keys| keys.form).unwrap_or_default().word(),
            issuer: self.issuer.clone(),
            return_line: [&self.issuer.name]
                .into_iter()
                .chain(&self.issuer.address)
                .cloned()
                .collect::<Vec<_>>()
                .join(" · "),
            address: recipient.address.clone(),
            information: self.information(recipient),
            banner: self.banner.clone(),
            subject,
            greeting: recipient.addressee.greeting.clone(),
            blocks,
            signers: self.keys.map(|keys| keys.signers.clone()).unwrap_or_default(),
            enclosure: self.enclosure.clone(),
            qr_code: self.qr_code.clone(),
            data,
        }
    }
}
