//! What a field or a button of a form asks of a draft.

use std::ops::Range;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Done, Draft, OpenFile, Side};
use crate::diagnostic::{self, Diagnostic};
use crate::files::{checksum, normalised};
use crate::message::messages;
use crate::project::edit::{Entry, Format, KeyPath};

/// Each is applied together with a text: what was typed, or the option that was chosen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    /// Without a text, the key is left out.
    Field(KeyPath, Format),
    /// The key stays when it is empty, since its being there decides what the form shows.
    Required(KeyPath, Format),
    Remove(KeyPath),
    /// A quantity, category, example or the like. The text is its id, if that matters.
    Add(String),
    AddOption {
        category: String,
    },
    Schedule,
    Comparison,
    Allow {
        finding: String,
    },

    AddPrice,
    RemovePrice(String),
    PriceLabel(String),
    PriceUnit(String),
    Billed(String),
    /// The text is one of `LIMITS`, or empty.
    Limit(String),
    TimesShape(KeyPath),
    AddTimeWindow(KeyPath),
    /// A key that names a quantity, which is declared if it is a usual one.
    Quantity(KeyPath),
    Formula(KeyPath),
    AddPriceChange {
        price: String,
        from: Date,
    },
    /// Writes the change first, which the form has only proposed.
    InPriceChange {
        price: String,
        from: Date,
        edit: Box<Edit>,
    },

    Shape(String),
    Category(String),
    /// The path is that of a price, or of one of its changes.
    AddRow(KeyPath),
    RemoveRow(KeyPath, usize),
    RowOption {
        price: String,
        row: usize,
    },

    AddValue,
    RemoveValue(String),
    /// The path is that of a value, or of one of its changes.
    ValueRule(KeyPath),
    WindowShape(KeyPath),
    AddYear {
        value: KeyPath,
        first: i16,
    },
    /// Without a day, that is still to be typed.
    AddValueChange {
        value: String,
        from: Option<Date>,
    },
    AddRebasing {
        value: String,
        from: Option<Date>,
    },
    /// The path is that of a change, and the text one that `rebasing_of` gives.
    Rebasing(KeyPath),

    /// The path is that of a period, and the text the day whose values stay.
    Hold(KeyPath),
    /// Writes the period first, which a schedule has only implied.
    InNewPeriod(Date, Box<Edit>),
    Printed(KeyPath, Side, Format),

    /// The known fix of a finding.
    Fix(Splice),
    WholeText,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Splice {
    /// That of the text in which `range` counts.
    checksum: String,
    range: Range<usize>,
    text: String,
}

impl Draft {
    pub fn edited(&self, edit: &Edit, typed: &str) -> Result<Self, Diagnostic> {
        let mut edited = self.clone();
        edited.apply(edit, &normalised(typed))?;
        Ok(edited)
    }

    /// `None` if it lies in another file.
    pub fn fix(&self, edit: &diagnostic::Edit) -> Option<Edit> {
        let open = self.files().find(|open| open.text == edit.place.source.text)?;
        let (range, text) = (edit.place.range.clone(), edit.text.clone());
        Some(Edit::Fix(Splice { checksum: checksum(open.text.as_bytes()), range, text }))
    }

    fn apply(&mut self, edit: &Edit, typed: &str) -> Done {
        let word = typed.trim();
        match edit {
            Edit::Required(path, _) if word.is_empty() => self.set(path, Entry::text("")),
            Edit::Field(path, format) | Edit::Required(path, format) => self.type_in(path, format, typed),
            Edit::Remove(path) => self.remove(path),
            Edit::Add(collection) => self.add_named(collection, word),
            Edit::AddOption { category } => self.add_option(category, "").map(drop),
            Edit::Schedule => self.set_schedule(word),
            Edit::Comparison => self.set_comparison(!word.is_empty()),
            Edit::Allow { finding } => self.allow(finding),
            Edit::AddPrice => self.add_price(),
            Edit::RemovePrice(price) => self.remove_price(price),
            Edit::PriceLabel(price) => self.set_price_label(price, word),
            Edit::PriceUnit(price) => self.set_price_unit(price, word),
            Edit::Billed(price) => self.set_billed(price, word),
            Edit::Limit(price) => self.set_limit(price, word),
            Edit::TimesShape(times) => self.set_times_shape(times, word),
            Edit::AddTimeWindow(times) => self.add_time_window(times),
            Edit::Quantity(path) => self.name_quantity(path, word),
            Edit::Formula(path) => self.set_formula(path, word),
            Edit::AddPriceChange { price, from } => self.add_price_change(price, *from),
            Edit::InPriceChange { price, from, edit } => {
                self.add_price_change(price, *from)?;
                self.apply(edit, typed)
            }
            Edit::Shape(price) => self.set_shape(price, word),
            Edit::Category(price) => self.set_category(price, word),
            Edit::AddRow(owner) => self.add_row(owner),
            Edit::RemoveRow(owner, row) => self.remove_row(owner, *row),
            Edit::RowOption { price, row } => self.set_row_option(price, *row, word),
            Edit::AddValue => self.add_value(word),
            Edit::RemoveValue(value) => self.remove_value(value),
            Edit::ValueRule(value) => self.set_rule(value, word),
            Edit::WindowShape(path) => self.set_window_shape(path, word),
            Edit::AddYear { value, first } => self.add_year(value, *first),
            Edit::AddValueChange { value, from } => self.add_value_change(value, *from),
            Edit::AddRebasing { value, from } => self.add_rebasing(value, *from),
            Edit::Rebasing(change) => self.set_rebasing(change, word),
            Edit::Hold(period) => self.set_hold(period, word),
            Edit::InNewPeriod(from, edit) => {
                self.write_period(*from)?;
                self.apply(edit, typed)
            }
            Edit::Printed(path, side, format) => self.set_printed(path, *side, format.read(typed, None)),
            Edit::Fix(splice) => self.splice(splice),
            Edit::WholeText => {
                typed.clone_into(&mut self.tariff.text);
                Ok(())
            }
        }
    }

    fn splice(&mut self, Splice { checksum: meant, range, text }: &Splice) -> Done {
        let is_meant = |open: &&mut OpenFile| {
            checksum(open.text.as_bytes()) == *meant && open.text.get(range.clone()).is_some()
        };
        let open = self.files_mut().find(is_meant).ok_or_else(|| Diagnostic::error(FixOutdated {}))?;
        open.text.replace_range(range.clone(), text);
        Ok(())
    }
}

messages! {
    FixOutdated {} {
        en: "the tariff has changed since this fix was proposed";
        de: "Der Tarif hat sich geändert, seit dieser Vorschlag entstand";
    }
}
