//! The parts of the editor, each with its form.

mod customers;
mod file;
mod general;
mod issuer;
mod letter;
mod periods;
mod price_changes;
mod prices;
mod probe;
mod rows;
mod texts;
mod times;
mod value_changes;
mod values;
mod window;

use serde_json::{Value as Json, json};

use super::form::Group;
use super::view::View;
use crate::app::visit::TariffAddress;
use crate::project::KeyPath;

pub use file::{marked_text, place_in_text};
pub use general::SECTORS;
pub use probe::{add_verdict, is_mismatch};
pub use texts::placeholders;

pub const FILE: &str = "datei";
pub const PROBE: &str = "probe";

/// The sections that a new tariff is led through.
const GUIDE: [&str; 5] = ["tarif", "unternehmen", "preise", "werte", PROBE];

pub struct Section {
    /// In addresses.
    pub name: &'static str,
    pub tab: &'static str,
    pub heading: &'static str,
    pub about: &'static str,
    /// The keys at the top of the file that it shows.
    keys: &'static [&'static str],
    pub groups: fn(&View) -> Vec<Group>,
    /// The document that the preview starts with, if it matters.
    pub shown: &'static str,
}

const PLAIN: Section =
    Section { name: "", tab: "", heading: "", about: "", keys: &[], groups: |_| Vec::new(), shown: "" };

pub const ALL: &[Section] = &[
    Section {
        name: "tarif",
        tab: "Tarif",
        heading: "Angaben zum Tarif",
        keys: &[
            "title",
            "subtitle",
            "kind",
            "vat",
            "rounding",
            "billing",
            "schedule",
            "disclosures",
            "allow",
        ],
        groups: general::groups,
        ..PLAIN
    },
    Section {
        name: "unternehmen",
        tab: "Unternehmen",
        heading: "Ihr Unternehmen",
        about: "Diese Angaben bilden den Kopf von Preisblatt und Briefen.",
        keys: &["issuer"],
        groups: issuer::groups,
        ..PLAIN
    },
    Section {
        name: "preise",
        tab: "Preise",
        heading: "Preise und Formeln",
        about: "Jeder Preis ist entweder fest oder folgt einer Formel aus dem Vertrag.",
        keys: &["prices"],
        groups: prices::groups,
        ..PLAIN
    },
    Section {
        name: "werte",
        tab: "Werte",
        heading: "Werte in den Formeln",
        about: "Indizes, Löhne und andere Zahlen, mit denen Ihre Formeln rechnen.",
        keys: &["values", "include"],
        groups: values::groups,
        ..PLAIN
    },
    Section {
        name: "zeitraeume",
        tab: "Zeiträume",
        heading: "Preiszeiträume",
        about: "Jeder Zeitraum hat sein eigenes Preisblatt.",
        keys: &["periods"],
        groups: periods::groups,
        ..PLAIN
    },
    Section {
        name: "kunden",
        tab: "Kunden",
        heading: "Angaben der Kunden",
        about: "Wovon die Kosten eines Kunden abhängen. Mengen und Merkmale sind auch Spalten der Kundenliste.",
        keys: &["quantities", "categories", "examples", "discounts", "surcharges", "comparison"],
        groups: customers::groups,
        ..PLAIN
    },
    Section {
        name: "texte",
        tab: "Texte",
        heading: "Aufbau und Texte",
        about: "Zahlen setzen Sie als Platzhalter ein, damit sie auch im nächsten Jahr stimmen.",
        keys: &["document", "sections", "groups"],
        groups: texts::groups,
        ..PLAIN
    },
    Section {
        name: "brief",
        tab: "Brief",
        heading: "Der Brief an die Kunden",
        about: "Was Sie leer lassen, wird passend zu den Preisen formuliert.",
        keys: &["letter"],
        groups: letter::groups,
        shown: "brief.pdf",
    },
    Section {
        name: PROBE,
        tab: "Probe",
        heading: "Die Probe",
        about: "Tragen Sie Ihre veröffentlichten Preise ein. Sie dienen nur dem Vergleich.",
        groups: probe::groups,
        ..PLAIN
    },
    Section {
        name: FILE,
        tab: "Dateitext",
        heading: "Der Text der Datei",
        about: "Für seltene Angaben, die kein Formular hat.",
        ..PLAIN
    },
];

impl Section {
    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().find(|section| section.name == name)
    }

    pub fn after_first_questions() -> &'static Self {
        ALL[0].next_in_guide().unwrap_or(&ALL[0])
    }

    /// The guide asks for a period's values together with the values themselves.
    pub fn showing(path: &KeyPath, is_guided: bool) -> &'static Self {
        let name = match (path.key_at(0), path.key_at(2)) {
            (Some("periods"), Some("printed")) => PROBE,
            (Some("periods"), Some("from")) if is_guided => "tarif",
            (Some("periods"), _) if is_guided => "werte",
            (key, _) => {
                let owner = ALL.iter().find(|section| key.is_some_and(|key| section.keys.contains(&key)));
                owner.map_or(FILE, |section| section.name)
            }
        };
        Self::named(name).unwrap_or(&ALL[0])
    }

    pub fn url(&self, tariff: &TariffAddress) -> String {
        tariff.url(&format!("/bearbeiten/{}", self.name))
    }

    pub fn next_in_guide(&self) -> Option<&'static Self> {
        Self::named(GUIDE.iter().skip_while(|name| **name != self.name).nth(1)?)
    }
}

pub fn tabs(view: &View, current: &Section) -> Vec<Json> {
    let is_offered = |section: &&Section| !view.draft.is_new() || GUIDE.contains(&section.name);
    let tab = |section: &Section| {
        let is_current = section.name == current.name;
        json!({ "label": section.tab, "url": section.url(view.address), "is_current": is_current })
    };
    ALL.iter().filter(is_offered).map(tab).collect()
}
