//! What all customer letters share: head, greeting, closing and the issuer's own words.

use jiff::civil::Date;
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::facts::Facts;
use super::german;
use super::model::{Block, Letterhead};
use super::placeholders::{self, merged, without_nulls};
use super::prose::Writer;
use super::text::Text;
use crate::customers::Addressee;
use crate::diagnostic::{Outcome, Report};
use crate::tariff::keys::{LetterKeys, Prose};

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
    /// This customer's placeholders.
    pub data: Json,
}

#[derive(Clone, Debug, Serialize)]
pub struct Information {
    pub label: &'static str,
    pub lines: Vec<String>,
}

/// Who gets a letter.
pub struct Recipient<'a> {
    pub id: &'a str,
    pub addressee: &'a Addressee,
    /// Broken to fit the window.
    pub address: Vec<String>,
}

/// The parts that are the same in each letter of a run.
pub struct Stationery<'t> {
    pub issuer: Letterhead,
    pub(super) keys: Option<&'t LetterKeys>,
    pub(super) date: Date,
    banner: Vec<Block>,
    enclosure: Option<String>,
    data: Json,
}

impl<'t> Stationery<'t> {
    pub(super) fn new(facts: &Facts<'t>, date: Date, has_enclosure: bool) -> Outcome<Self> {
        let data = placeholders::data(facts);
        let writer = Writer::new(&data);
        let stationery = Self {
            issuer: Letterhead::new(facts.tariff.issuer.as_ref().ok_or_else(Report::default)?),
            keys: facts.tariff.letter.as_ref(),
            date,
            banner: writer.blocks(facts.keys().and_then(|keys| keys.banner.as_ref())),
            enclosure: has_enclosure
                .then(|| format!("Preisblatt, gültig {}", german::from_to(facts.list.from, facts.list.to))),
            data,
        };
        writer.report.take().or(stationery)
    }

    pub(super) fn customer_data(recipient: &Recipient, more: Json) -> Json {
        without_nulls(merged(
            json!({ "customer": { "id": recipient.id, "name": recipient.addressee.name } }),
            more,
        ))
    }

    /// The issuer's own text for one customer, if there is any.
    pub(super) fn own(
        &self,
        pick: fn(&LetterKeys) -> &Option<Prose>,
        data: &Json,
    ) -> Outcome<Option<Vec<Block>>> {
        let Some(prose) = self.keys.and_then(|keys| pick(keys).as_ref()) else { return Ok(None) };
        let writer = Writer::new(&merged(self.data.clone(), data.clone()));
        let blocks = writer.blocks(Some(prose));
        writer.report.take().or(Some(blocks))
    }

    pub(super) fn questions(&self) -> Block {
        let ways = german::list(&self.issuer.contact[..self.issuer.contact.len().min(2)], "oder");
        Block::paragraph(Text::from(if ways.is_empty() {
            "Bei Fragen sind wir gern für Sie da.".into()
        } else {
            format!("Bei Fragen erreichen Sie uns unter {ways}.")
        }))
    }

    pub(super) fn has_enclosure(&self) -> bool {
        self.enclosure.is_some()
    }

    pub(super) fn letter(
        &self,
        recipient: &Recipient,
        subject: String,
        blocks: Vec<Block>,
        data: Json,
    ) -> Letter {
        let information = [
            ("Kundennummer", vec![recipient.id.to_owned()]),
            ("Lieferstelle", recipient.addressee.delivery.clone()),
            ("Kontakt", self.issuer.contact.clone()),
            ("Datum", vec![german::date(self.date)]),
        ];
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
            information: information
                .into_iter()
                .filter(|(_, lines)| !lines.is_empty())
                .map(|(label, lines)| Information { label, lines })
                .collect(),
            banner: self.banner.clone(),
            subject,
            greeting: recipient.addressee.greeting.clone(),
            blocks,
            signers: self.keys.map(|keys| keys.signers.clone()).unwrap_or_default(),
            enclosure: self.enclosure.clone(),
            data,
        }
    }
}
