//! The utility's own paper, and how its letters are printed. Lengths are millimetres from the page's edges.

use std::path::{Path, PathBuf};

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};

use super::read::{FromToml, Node, Reader, table, words};
use crate::diagnostic::{Diagnostic, Placed, Report};
use crate::files::ProjectFolder;
use crate::message::messages;

pub const A4_WIDTH: f64 = 210.0;
pub const A4_HEIGHT: f64 = 297.0;

table! {
    PaperKeys {
        /// The path of a PDF that lies behind letters and sheets: page 1 behind the first page, page 2 behind the rest.
        #[de("Briefpapier als PDF", "Liegt hinter Briefen und Preisblatt. Seite 2 gilt für Folgeseiten.")]
        letterhead: Option<Placed<String>>,
        /// The path of a PDF for the following pages, where it is a file of its own.
        following: Option<Placed<String>>,
        /// Letters are printed on paper that has the letterhead already.
        #[de("Briefe werden auf fertiges Briefpapier gedruckt")]
        preprinted: Option<bool>,
        /// What stays free at the edges, in millimetres.
        margins: Option<Margins>,
        /// Whether letters have fold and hole marks. Default: true.
        #[de("Falz- und Lochmarken")]
        fold_marks: Option<bool>,
        /// The small line above the address, or false for none. Default: the issuer's name and address.
        return_line: Option<ReturnLine>,
        /// The family name of the house font, whose files lie in fonts/.
        font: Option<Placed<String>>,
        /// Print files are for both sides of the paper, or for one. Default: duplex.
        sides: Option<Sides>,
        /// In print files, the enclosure starts on a sheet of its own. Default: false.
        enclosure_on_own_sheet: Option<bool>,
        /// Zones that a hybrid-mail service needs blank.
        keep_free: Vec<ZoneKeys>,
    }
}

table! {
    Margins {
        /// At most 60.
        #[de("Rand links in mm")]
        left: Option<Millimetres<60>>,
        /// At most 70.
        #[de("Rand rechts in mm")]
        right: Option<Millimetres<70>>,
        /// On the following pages. At most 80.
        #[de("Rand oben in mm", "Auf Folgeseiten.")]
        top: Option<Millimetres<80>>,
        /// Above a letter's information block, and above the title of a sheet on a letterhead. At most 120.
        #[de("Rand oben auf Seite 1 in mm")]
        first_top: Option<Millimetres<120>>,
        /// Below the footer. At most 80.
        #[de("Rand unten in mm")]
        bottom: Option<Millimetres<80>>,
    }
}

table! {
    ZoneKeys {
        /// Millimetres from the left edge. Default: 0.
        left: Option<Millimetres<210>>,
        /// Millimetres from the top edge. Default: 0.
        top: Option<Millimetres<297>>,
        /// In millimetres. Default: up to the right edge.
        width: Option<Millimetres<210>>,
        /// In millimetres. Default: down to the bottom edge.
        height: Option<Millimetres<297>>,
        /// It holds on every page of letters and sheets, and not only on a letter's first. Default: false.
        every_page: Option<bool>,
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Millimetres<const MOST: u32>(pub f64);

impl<const MOST: u32> FromToml for Millimetres<MOST> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let length = Decimal::read(node, reader)?;
        if length.is_sign_negative() || length > MOST.into() {
            return reader.fail(reader.error(node, LengthOutOfRange { most: MOST }));
        }
        length.to_f64().map(Self)
    }

    fn schema() -> serde_json::Value {
        serde_json::json!({ "type": "number", "minimum": 0, "maximum": MOST })
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum ReturnLine {
    Shown(bool),
    Own(String),
}

impl FromToml for ReturnLine {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        if node.get_ref().is_bool() {
            return bool::read(node, reader).map(Self::Shown);
        }
        let line = String::read(node, reader)?;
        Some(if line.trim().is_empty() { Self::Shown(false) } else { Self::Own(line) })
    }

    fn schema() -> serde_json::Value {
        serde_json::json!({ "type": ["string", "boolean"] })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sides {
    Simplex,
    #[default]
    Duplex,
}
words!(Sides { "simplex" => Self::Simplex, "duplex" => Self::Duplex });

/// How the pages of a letter fall on sheets of paper.
#[derive(Clone, Copy, Debug, Default)]
pub struct Imposition {
    pub sides: Sides,
    pub enclosure_on_own_sheet: bool,
}

impl Imposition {
    pub fn pages_on_a_sheet(self) -> usize {
        if self.sides == Sides::Duplex { 2 } else { 1 }
    }

    /// The pages before the enclosure, with the blank one.
    pub fn pages_before_enclosure(self, letter_pages: usize) -> usize {
        if self.enclosure_on_own_sheet {
            letter_pages.next_multiple_of(self.pages_on_a_sheet())
        } else {
            letter_pages
        }
    }

    pub fn sheets(self, letter_pages: usize, enclosure_pages: usize) -> usize {
        (self.pages_before_enclosure(letter_pages) + enclosure_pages).div_ceil(self.pages_on_a_sheet())
    }
}

/// A rectangle, by its edges' distances from the top left corner of the page.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Zone {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
    pub every_page: bool,
}

impl Zone {
    fn new(keys: &ZoneKeys) -> Self {
        let (left, top) = (keys.left.map_or(0.0, |left| left.0), keys.top.map_or(0.0, |top| top.0));
        Self {
            left,
            top,
            right: keys.width.map_or(A4_WIDTH, |width| left + width.0),
            bottom: keys.height.map_or(A4_HEIGHT, |height| top + height.0),
            every_page: keys.every_page.unwrap_or(false),
        }
    }

    pub fn holds_on(&self, is_address_page: bool) -> bool {
        self.every_page || is_address_page
    }
}

#[derive(Clone, Debug, Default)]
pub struct Paper {
    /// Like the next, read only when a document needs it.
    pub letterhead: Option<Placed<PathBuf>>,
    pub following: Option<Placed<PathBuf>>,
    pub is_preprinted: bool,
    pub margins: Option<Margins>,
    pub fold_marks: Option<bool>,
    pub return_line: Option<ReturnLine>,
    pub font: Option<Placed<String>>,
    pub imposition: Imposition,
    pub zones: Vec<Placed<Zone>>,
}

impl Paper {
    /// `file` is the one that holds the keys.
    pub(super) fn new(keys: &PaperKeys, project: &ProjectFolder, file: &Path, report: &mut Report) -> Self {
        if let (None, Some(following)) = (&keys.letterhead, &keys.following) {
            report.push(Diagnostic::error(FollowingWithoutLetterhead {}).at(&following.place));
        }
        let mut path = |named: &Option<Placed<String>>| report.keep(project.named(file, named.as_ref()?));
        let zones =
            keys.keep_free.iter().map(|zone| Placed { value: Zone::new(zone), place: zone.place.clone() });
        Self {
            letterhead: path(&keys.letterhead),
            following: path(&keys.following),
            is_preprinted: keys.preprinted.unwrap_or(false),
            margins: keys.margins.clone(),
            fold_marks: keys.fold_marks,
            return_line: keys.return_line.clone(),
            font: keys.font.clone(),
            imposition: Imposition {
                sides: keys.sides.unwrap_or_default(),
                enclosure_on_own_sheet: keys.enclosure_on_own_sheet.unwrap_or(false),
            },
            zones: zones.collect(),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &Placed<PathBuf>> {
        self.letterhead.iter().chain(&self.following)
    }
}

messages! {
    LengthOutOfRange { most: u32 } {
        en: "this length must lie between 0 and {most} millimetres";
        de: "Diese Länge muss zwischen 0 und {most} Millimetern liegen";
    }
    FollowingWithoutLetterhead {} {
        en: "`following` needs a `letterhead` for the first page";
        de: "Zu `following` gehört ein `letterhead` für die erste Seite";
    }
}
