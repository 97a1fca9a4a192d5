//! All that the forms know of a draft.

use jiff::civil::Date;
use serde_json::{Value as Json, json};

use super::fields::{Table, field_at};
use super::form::{Control, Field, Link, Part};
use super::sections::Section;
use crate::app::reply::encoded;
use crate::app::visit::TariffAddress;
use crate::calc::{Calculator, PriceList};
use crate::document::{Equation, german};
use crate::project::draft::{Draft, Edit, parse_formula};
use crate::project::{Entry, Format, KeyPath, Project};
use crate::tariff::keys::Kind;
use crate::tariff::{KeyLabel, NO, Tariff, YES};

pub struct View<'a> {
    pub draft: &'a Draft,
    pub root: Entry,
    /// As far as it can be read.
    pub tariff: Option<&'a Tariff>,
    pub address: &'a TariffAddress,
    pub project: &'a Project<'a>,
    /// The first day of the period that is shown.
    pub day: Option<Date>,
    /// Those of its prices that can be worked out.
    pub prices: Option<PriceList<'a>>,
}

/// The written period that holds the figures for the one that is shown.
pub struct ShownPeriod {
    pub path: KeyPath,
    pub from: Date,
    /// If not, a schedule implies it.
    pub is_written: bool,
}

impl<'a> View<'a> {
    pub fn new(
        draft: &'a Draft,
        tariff: Option<&'a Tariff>,
        address: &'a TariffAddress,
        project: &'a Project,
    ) -> Self {
        let root = draft.entries().unwrap_or_default();
        let mut day = root.items("periods").iter().filter_map(|period| period.date("from")).max();
        let mut prices = None;
        if let Some(tariff) = tariff.filter(|tariff| tariff.has_sound_periods) {
            let calculator = Calculator::new(tariff);
            let asked = address.on.filter(|on| tariff.timeline.on(*on).is_ok());
            let meant = asked.unwrap_or_else(|| calculator.default_date());
            prices = calculator.known_prices(meant).ok().map(|(list, _)| list);
            day = Some(meant);
        }
        Self { draft, root, tariff, address, project, day, prices }
    }

    /// The address's day, unless an edit has taken its period away.
    pub fn asked_day(&self) -> Option<Date> {
        self.address.on.filter(|on| self.day == Some(*on))
    }

    pub fn table(&self, path: KeyPath, labels: &'static [KeyLabel]) -> Table<'_> {
        Table { root: &self.root, path, labels }
    }

    /// Each entry of a collection such as `prices`, with its id.
    pub fn tables(&self, collection: &str, labels: &'static [KeyLabel]) -> Vec<(&str, Table<'_>)> {
        let entries = self.root.named(collection).into_iter();
        entries.map(|(id, _)| (id, self.table(KeyPath::of(collection).key(id), labels))).collect()
    }

    /// The ids and labels of a collection, to choose among.
    pub fn options(&self, collection: &str) -> Vec<(String, String)> {
        let tables = self.tables(collection, &[]);
        let labels: Vec<String> =
            tables.iter().map(|(id, table)| table.word_or("label", &table.word_or("title", id))).collect();
        let option = |((id, _), label): (&(&str, Table), &String)| {
            let is_unique = labels.iter().filter(|other| *other == label).count() == 1;
            ((*id).to_owned(), if is_unique { label.clone() } else { format!("{label} ({id})") })
        };
        tables.iter().zip(&labels).map(option).collect()
    }

    pub fn category_options(&self, category: &str) -> Vec<(String, String)> {
        let options = self.table(KeyPath::of("categories").key(category).key("options"), &[]);
        self.root.option_ids(category).into_iter().map(|id| (id.clone(), options.word_or(&id, &id))).collect()
    }

    /// A category without options is yes or no.
    pub fn category_choices(&self, category: &str) -> Vec<(String, String)> {
        let options = self.category_options(category);
        if options.is_empty() { vec![(YES.into(), "ja".into()), (NO.into(), "nein".into())] } else { options }
    }

    pub fn is_of_kind(&self, kind: Kind) -> bool {
        self.root.get("kind").and_then(Entry::as_text) == Some(kind.word())
    }

    pub fn period(&self) -> Option<ShownPeriod> {
        let mut from = self.day?;
        if let Some(timeline) = self.tariff.map(|tariff| &tariff.timeline)
            && let Ok(period) = timeline.on(from)
        {
            from = timeline.periods[timeline.periods[period].adjusted].from;
        }
        let written = self.root.items("periods");
        let index = written.iter().position(|period| period.date("from") == Some(from));
        let path = KeyPath::of("periods").index(index.unwrap_or(written.len()));
        Some(ShownPeriod { path, from, is_written: index.is_some() })
    }

    /// The field for a value's number in a period. It may be written with a mark for "provisional".
    pub fn given_value(&self, period: &ShownPeriod, value: &str) -> Field {
        let mut path = period.path.key("values").key(value);
        if matches!(self.root.at(&path), Some(Entry::Table(_))) {
            path = path.key("value");
        }
        let field = field_at(&self.root, path.clone(), Format::Number).third();
        field.asking(&period.writing(Edit::Field(path, Format::Number)))
    }

    /// `key` is `logo` or `signature`.
    pub fn image(&self, table: &Table, key: &str) -> Field {
        let field = table.text(key);
        // The name makes it another address for another image.
        let picture = self.address.url(&format!("/bild/{key}/{}", encoded(&field.value)));
        Field { control: Control::File, picture, ..field }
    }

    pub fn equation(&self, name: &str, formula: &str) -> Option<Part> {
        let formula = Equation::defining(self.tariff?, name, &parse_formula(formula)?);
        Some(Part::Equation { formula })
    }

    pub fn working(&self, id: &str, label: &str) -> Link {
        let url = self.address.url(&format!("/entwurf/rechenweg/{}", encoded(id)));
        Link { label: label.into(), url }
    }

    /// The latest first.
    pub fn period_links(&self, section: &Section) -> Vec<Json> {
        let Some(tariff) = self.tariff.filter(|tariff| tariff.has_sound_periods) else { return Vec::new() };
        let last = Some(Calculator::new(tariff).default_date()).max(self.day);
        let days =
            tariff.timeline.periods.iter().map(|period| period.from).filter(|from| Some(*from) <= last);
        let link = |from: Date| {
            let url = section.url(&self.address.in_period(from));
            json!({ "day": german::date(from), "url": url, "is_shown": Some(from) == self.day })
        };
        days.rev().map(link).collect()
    }
}

impl ShownPeriod {
    pub fn writing(&self, edit: Edit) -> Edit {
        if self.is_written { edit } else { Edit::InNewPeriod(self.from, Box::new(edit)) }
    }
}
