//! What a later version says about the one that it replaces.

use std::cmp::Ordering;

use indexmap::IndexSet;
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::german;
use super::model::{Block, Cell, Column, Document, Role, RowStyle, Section, Table};
use super::text::Text;
use crate::cost::TermChange;

/// A version after the first.
#[derive(Clone, Debug)]
pub struct Edition {
    pub number: u32,
    pub date: Date,
    pub replaces: Vec<Replaced>,
    pub reason: String,
}

#[derive(Clone, Debug)]
pub struct Replaced {
    pub number: u32,
    pub date: Date,
    /// The first day that it named, if that was wrong.
    pub other_first_day: Option<Date>,
}

/// All that a version changes.
pub struct Revisions {
    pub values: Vec<Revision>,
    pub prices: Vec<Revision>,
    pub terms: Vec<TermChange>,
}

/// A value or price before and after. A price has net and gross; what did not exist has no figures.
#[derive(Clone, Debug)]
pub struct Revision {
    pub label: String,
    pub unit: String,
    pub old: Vec<Decimal>,
    pub new: Vec<Decimal>,
}

/// Why a version takes the place of another.
#[derive(Clone, Copy)]
pub enum Supersession {
    Correction,
    /// The other was provisional, so nothing in it was wrong.
    Final,
}

struct Words {
    kicker: &'static str,
    lead: &'static str,
    /// Heads the new figures.
    now: &'static str,
    /// Stands before "Preise" and "Werte".
    changed: &'static str,
}

impl Supersession {
    fn words(self) -> Words {
        match self {
            Self::Correction => Words {
                kicker: "Berichtigung",
                lead: "Wir haben das Preisblatt berichtigt.",
                now: "berichtigt",
                changed: "Berichtigte",
            },
            Self::Final => Words {
                kicker: "Endgültige Preise",
                lead: "Das endgültige Preisblatt löst das vorläufige ab.",
                now: "endgültig",
                changed: "Geänderte",
            },
        }
    }
}

/// Why a sheet is a draft.
#[derive(Clone, Copy)]
pub enum Departure {
    FromPublishedPrices,
    FromPublishedSheet,
}

impl Replaced {
    fn words(&self) -> String {
        let version = format!("Fassung {} vom {}", self.number, german::date(self.date));
        match self.other_first_day {
            Some(day) => {
                format!("das Preisblatt, das ab dem {} gelten sollte ({version})", german::date(day))
            }
            None => version,
        }
    }
}

impl Document {
    pub fn into_edition(mut self, edition: &Edition) -> Self {
        let head =
            Text::from(format!("Fassung {} vom {}.", edition.number, german::date(edition.date))).bold();
        let replaced = german::list(edition.replaces.iter().map(Replaced::words), "und");
        let text = head.and(format!(" Sie ersetzt {replaced}. Grund: {}", edition.reason));
        self.banner.insert(0, Block::paragraph(text));
        Self { date: edition.date, ..self }
    }

    pub fn into_draft(mut self, departure: Departure) -> Self {
        let why = match departure {
            Departure::FromPublishedPrices => " Dieses Blatt weicht von veröffentlichten Preisen ab.",
            Departure::FromPublishedSheet => " Dieses Blatt weicht von der veröffentlichten Fassung ab.",
        };
        self.banner.insert(0, Block::paragraph(Text::from("Entwurf.").bold().and(why)));
        Self { status: Some("Entwurf"), ..self }
    }

    /// The notice to go with this sheet, which is an edition already.
    pub fn notice(&self, revisions: &Revisions, kind: Supersession) -> Self {
        let words = kind.words();
        let mut sections = vec![section("intro", None, Block::paragraph(opening(revisions, &words)))];
        if !revisions.prices.is_empty() {
            let title = format!("{} Preise", words.changed);
            let table = table(&title, "Preis", words.now, &["netto", "brutto"], &revisions.prices);
            sections.push(section("prices", Some(&title), table));
        }
        if !revisions.values.is_empty() {
            let title = format!("{} Werte", words.changed);
            sections.push(section(
                "data",
                Some(&title),
                table(&title, "Größe", words.now, &[""], &revisions.values),
            ));
        }
        sections.extend(self.sections.iter().filter(|section| section.id == "contact").cloned());
        Self { layout: "correction", kicker: words.kicker.into(), sections, calculator: None, ..self.clone() }
    }
}

fn section(id: &str, title: Option<&str>, block: Block) -> Section {
    Section { id: id.into(), title: title.map(String::from), blocks: vec![block], is_redundant: false }
}

fn opening(Revisions { prices, terms, .. }: &Revisions, words: &Words) -> String {
    let mut text = words.lead.to_owned();
    if !prices.is_empty() {
        text += &direction(prices, words).unwrap_or_default();
        text += " Hier sehen Sie, was sich geändert hat. Preise, die nicht genannt sind, bleiben gleich.";
    } else if terms.is_empty() {
        text += " An den gerundeten Preisen ändert sich dadurch nichts.";
    }
    // A new rate of VAT shows in the gross prices.
    let unseen = terms.iter().filter(|term| prices.is_empty() || !term.id.ends_with(".vat"));
    let subjects: IndexSet<String> = unseen
        .map(|term| term.label.as_ref().map_or("die Abrechnung".into(), |label| format!("„{label}“")))
        .collect();
    if !subjects.is_empty() {
        let subjects = german::list(subjects, "und");
        text += &format!(" Geändert haben sich die Bedingungen für {subjects}. Das kann Ihre Kosten ändern.");
    }
    text
}

/// Says nothing where prices move both ways, come or go.
fn direction(prices: &[Revision], words: &Words) -> Option<String> {
    let all_are = |order: Ordering| {
        prices.iter().all(|price| {
            price.new.last().zip(price.old.last()).is_some_and(|(new, old)| new.cmp(old) == order)
        })
    };
    let (_, level) = [(Ordering::Less, "niedriger"), (Ordering::Greater, "höher")]
        .into_iter()
        .find(|(order, _)| all_are(*order))?;
    Some(match prices {
        [_] => format!(" Ein Preis ist {level} als bisher angegeben."),
        _ => format!(" Die {}n Preise sind {level} als bisher angegeben.", words.changed.to_lowercase()),
    })
}

/// The last of the `sides` is bold, and has the difference.
fn table(title: &str, head: &str, now: &str, sides: &[&str], revisions: &[Revision]) -> Block {
    let last = sides.len() - 1;
    let mut columns = vec![Column::new(head, Role::Wide), Column::new("Einheit", Role::Text)];
    for time in ["bisher", now] {
        columns.extend(sides.iter().map(|side| Column::number(time).with(*side)));
    }
    columns.push(Column::number("Differenz").with(sides[last]));
    let mut table = Table::new(title, columns);
    let shown =
        |figures: &[Decimal], side: usize| figures.get(side).map_or("–".into(), |it| german::decimal(*it));
    for Revision { label, unit, old, new } in revisions {
        let mut cells = vec![Cell::new(label), Cell::new(unit)];
        cells.extend((0..=last).map(|side| Cell::new(shown(old, side))));
        cells.extend((0..last).map(|side| Cell::new(shown(new, side))));
        cells.push(Cell::bold(shown(new, last)));
        cells.push(Cell::new(old.last().zip(new.last()).map(|(old, new)| german::signed(new - old))));
        table.push(RowStyle::Plain, cells);
    }
    table.finish()
}
