//! Published periods that stay as they were, whatever today's file says of them.

use std::sync::Arc;

use jiff::civil::Date;

use super::{Tariff, Timeline};

#[derive(Clone, Debug)]
pub struct Kept {
    pub from: Date,
    pub to: Option<Date>,
    /// What it was published from.
    pub tariff: Arc<Tariff>,
}

#[derive(Clone, Debug, Default)]
pub struct Keeping {
    pub periods: Vec<Kept>,
    /// Release 0.1.0 handed only unit prices and values on to later periods. What it published is recomputed so.
    pub is_of_first_release: bool,
    /// The timeline before kept periods were put into it.
    written: Option<Timeline>,
}

impl Tariff {
    /// Gives the period its days, even if today's file has moved or removed it. Only a later period takes days from it.
    pub fn keep(&mut self, kept: Kept) {
        if !self.kept.is_of_first_release {
            self.kept.written.get_or_insert_with(|| self.timeline.clone());
            self.timeline.make_room(kept.from, kept.to);
        }
        self.kept.periods.push(kept);
    }

    /// A copy in which the period from this day follows today's inputs, even if it is kept.
    pub fn unpinned(&self, from: Date) -> Self {
        let mut copy = self.clone();
        if let Some(written) = copy.kept.written.take() {
            copy.timeline = written;
        }
        for kept in std::mem::take(&mut copy.kept.periods) {
            if kept.from != from {
                copy.keep(kept);
            }
        }
        copy
    }

    /// The tariff that answers for `day`: the published one if that day's period is kept, or else this one.
    pub fn answering(&self, day: Date) -> &Self {
        self.kept_on(day).map_or(self, |kept| &kept.tariff)
    }

    pub fn kept_on(&self, day: Date) -> Option<&Kept> {
        let from = self.timeline.periods[self.timeline.on(day).ok()?].from;
        self.kept.periods.iter().find(|kept| kept.from == from)
    }

    /// Published terms with today's way of writing letters, which is no part of a version.
    pub fn with_letter_settings_of(&self, today: &Self) -> Self {
        let (letter, signature) = (today.letter.clone(), today.signature.clone());
        Self { letter, signature, project: today.project.clone(), ..self.clone() }
    }

    /// A tariff of nothing but this period, for when today's file cannot be read.
    pub fn of_kept_alone(kept: Kept) -> Self {
        let mut tariff =
            Self { timeline: Timeline::default(), kept: Keeping::default(), ..(*kept.tariff).clone() };
        tariff.keep(kept);
        tariff
    }
}
