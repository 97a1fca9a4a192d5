//! A price from a later day on. Typing over its own figure would change the earlier periods too.

use jiff::civil::Date;
use serde_json::json;

use super::prices::Price;
use super::times;
use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Action, Part};
use crate::document::german;
use crate::project::draft::{Edit, latest_figures};
use crate::project::{Entry, Format};
use crate::tariff::keys::PriceKeys;

impl Price<'_> {
    /// Its own figures and its changes. Of a fixed price, those for the period that is shown stand open.
    pub fn figures_over_time(&self) -> Vec<Part> {
        let changes = self.keys.items("changes");
        let proposed = self.proposed_change();
        let has_begun = |change: &Entry| change.date("from").is_some_and(|from| Some(from) <= self.view.day);
        let mut parts = self.own_figures();
        if proposed.is_some() || (self.is_fixed() && changes.iter().any(has_begun)) {
            parts.insert(
                0,
                Part::text("Nur zum Berichtigen: Was Sie hier ändern, gilt für frühere Preisblätter."),
            );
            parts = vec![Part::more("Früherer Preis", parts)];
        }
        for index in 0..changes.len() {
            parts.push(self.change(&self.keys.item("changes", index, PriceKeys::LABELS)));
        }
        match proposed {
            Some(proposed) => parts.push(proposed),
            None if self.is_fixed() => parts.extend(self.offer_change()),
            None => {}
        }
        parts
    }

    pub fn offer_change(&self) -> Vec<Part> {
        let Some((since, from)) = self.unchanged_since_before_shown() else { return Vec::new() };
        let edit = Edit::AddPriceChange { price: self.name.into(), from };
        let action = Action::new(format!("Ab {} ändern", german::date(from)), &edit);
        let text =
            format!("Diese Angaben gelten seit {}, also auch für frühere Preisblätter.", german::date(since));
        vec![Part::text(text), Part::action(Action { object: self.title(), ..action })]
    }

    /// The day from which its latest figures hold, and the later day that is shown.
    fn unchanged_since_before_shown(&self) -> Option<(Date, Date)> {
        let last = self.keys.items("changes").last().or(self.keys.entry()).and_then(|keys| keys.date("from"));
        let since = last.or_else(|| Some(self.view.tariff?.timeline.periods.first()?.from));
        since.zip(self.view.day).filter(|(since, shown)| since < shown)
    }

    fn change(&self, keys: &Table) -> Part {
        let mut parts = self.figures_in(keys);
        parts.push(keys.required("from", Format::Date).third().into());
        let formula = keys.text("formula").asking(&Edit::Formula(keys.path.key("formula")));
        parts.push(formula.with_help("Leer: wie bisher.").into());
        if self.keys.has("times") || keys.has("times") {
            parts.extend(times::parts(keys, "Wie bisher"));
        }
        parts.push(Part::action(Action::new("Diese Änderung entfernen", &Edit::Remove(keys.path.clone()))));
        let is_open = keys.entry().and_then(|change| change.date("from")) >= self.view.day;
        Part::More { label: format!("Preis ab {}", keys.word("from")), parts, is_open }
    }

    /// Looks like a change from the day that is shown, and becomes one with the first keystroke.
    fn proposed_change(&self) -> Option<Part> {
        let Self { view, name, keys } = self;
        if !self.is_fixed() || view.draft.is_unsaved(&keys.path) || self.is_set_by_period() {
            return None;
        }
        let (_, from) = self.unchanged_since_before_shown()?;
        let index = keys.items("changes").len();
        let mut changes = keys.items("changes").to_vec();
        changes.push(Entry::table([latest_figures(keys.entry()?)?]));
        // The other prices are there since a field's id has its price's position.
        let with_changes = |(id, _): (&'_ str, &Entry)| {
            (id.to_owned(), Entry::table((id == *name).then(|| ("changes", Entry::List(changes.clone())))))
        };
        let prices = Entry::Table(view.root.named("prices").into_iter().map(with_changes).collect());
        let root = Entry::table([("prices", prices)]);
        let path = keys.path.key("changes").index(index);
        let mut parts = self.figures_in(&Table { root: &root, path, labels: PriceKeys::LABELS });
        for edit in parts.iter_mut().flat_map(Part::all_edits) {
            let inner = serde_json::from_str(edit).ok()?;
            *edit = json!(Edit::InPriceChange { price: (*name).into(), from, edit: inner }).to_string();
        }
        Some(Part::More { label: format!("Preis ab {}", german::date(from)), parts, is_open: true })
    }

    /// The period's figure would count in the place of a change's.
    fn is_set_by_period(&self) -> bool {
        let set = self.view.period().and_then(|period| self.view.root.at(&period.path.key("prices")));
        let mut ids = set.map(Entry::entries).unwrap_or_default().into_iter();
        ids.any(|(id, _)| id.split('.').next() == Some(self.name))
    }
}
