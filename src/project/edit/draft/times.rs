//! Edits of the times of day at which a price applies.

use super::{Done, Draft};
use crate::project::edit::{Entry, KeyPath};

/// The shape of `times` that names hours. Any other is the word that the file has.
pub const TIME_WINDOWS: &str = "windows";

pub fn times_shape_of(times: Option<&Entry>) -> String {
    match times {
        Some(Entry::List(_) | Entry::Table(_)) => TIME_WINDOWS.into(),
        other => other.map(Entry::word).unwrap_or_default(),
    }
}

impl Draft {
    pub(super) fn set_times_shape(&mut self, times: &KeyPath, shape: &str) -> Done {
        if shape == times_shape_of(self.get(times).as_ref()) {
            return Ok(());
        }
        match shape {
            "" => self.remove(times),
            TIME_WINDOWS => self.set(times, Entry::List(vec![empty_window()])),
            word => self.set(times, Entry::text(word)),
        }
    }

    pub(super) fn add_time_window(&mut self, times: &KeyPath) -> Done {
        if let Some(single @ Entry::Table(_)) = self.get(times) {
            self.set(times, Entry::List(vec![single]))?;
        }
        self.push(times, empty_window())
    }
}

fn empty_window() -> Entry {
    Entry::table([("hours", Entry::text(""))])
}
