//! The choices that a customer brings, and the conditions on them.

use super::declared::{Declared, declared};
use super::keys::{CategoryKeys, WhenKeys};
use super::read::{Either, Named, OneOrMore, Word};
use super::{NO, YES};
use crate::diagnostic::{Diagnostic, Placed, Report};
use crate::message::messages;

#[derive(Clone, Debug)]
pub struct Category {
    pub label: String,
    /// Labels by id.
    pub options: Named<String>,
    sets: Named<Vec<String>>,
    pub default: Option<String>,
    /// An optional extra: yes or no.
    pub is_switch: bool,
}

/// For each category named, the options that satisfy the condition.
pub type Condition = Named<Vec<String>>;

impl Category {
    pub(super) fn new(name: &str, keys: CategoryKeys, report: &mut Report) -> Self {
        let is_switch = keys.options.is_none();
        let options = match keys.options {
            Some(Either::Short(ids)) => ids.0.into_iter().map(|id| (id.text.clone(), id.text)).collect(),
            Some(Either::Long(labelled)) => labelled,
            None => [(YES.into(), "ja".into()), (NO.into(), "nein".into())].into(),
        };
        let label = keys.label.unwrap_or_else(|| name.to_owned());
        let mut category =
            Self { label, options, sets: Named::new(), default: is_switch.then(|| NO.into()), is_switch };
        for (set, members) in &keys.sets {
            if category.options.contains_key(set) {
                report.push(
                    Diagnostic::error(OptionAndSet { name: set.clone() })
                        .at(&members.0[0].place)
                        .hint(RenameTheSet {}),
                );
            }
            let ids = category.resolve(name, members, report);
            category.sets.insert(set.clone(), ids);
        }
        if let Some(default) = keys.default {
            category.default =
                report.keep(category.option(name, &default.text).map_err(|fault| fault.at(&default.place)));
        }
        category
    }

    fn resolve(&self, name: &str, typed: &OneOrMore<Placed<Word>>, report: &mut Report) -> Vec<String> {
        let each = typed.0.iter().flat_map(|word| match self.sets.get(&word.text) {
            Some(members) => members.clone(),
            None => report
                .keep(self.option(name, &word.text).map_err(|fault| fault.at(&word.place)))
                .into_iter()
                .collect(),
        });
        each.collect()
    }

    /// The id of the option that `typed` names, by id or label.
    /// Case and spaces do not matter, unless two options differ in nothing else.
    pub fn option(&self, name: &str, typed: &str) -> Result<String, Diagnostic> {
        let plain = |text: &str| text.to_lowercase().replace(char::is_whitespace, "").replace(',', ".");
        let wanted = match plain(typed).as_str() {
            "x" | "j" | "true" | "wahr" if self.is_switch => YES.to_owned(),
            "n" | "false" | "falsch" if self.is_switch => NO.to_owned(),
            other => other.to_owned(),
        };
        let mut alike =
            self.options.iter().filter(|(id, label)| plain(id) == wanted || plain(label) == wanted);
        match (alike.next(), alike.next()) {
            _ if self.options.contains_key(typed) => Ok(typed.to_owned()),
            (Some((id, _)), None) => Ok(id.clone()),
            _ => Err(Diagnostic::error(NoOptionOf { typed: typed.to_owned(), category: name.to_owned() })
                .suggest(typed, self.options.keys())),
        }
    }
}

pub fn condition(keys: Option<&WhenKeys>, categories: &Named<Category>, report: &mut Report) -> Condition {
    let mut condition = Condition::new();
    for (name, options) in keys.into_iter().flatten() {
        if let Some(category) =
            report.keep(declared(Declared::Category, name, &options.0[0].place, categories))
        {
            condition.insert(name.clone(), category.resolve(name, options, report));
        }
    }
    condition
}

messages! {
    OptionAndSet { name: String } {
        en: "`{name}` is both an option and a set";
        de: "`{name}` ist zugleich eine Option und ein Sammelname unter `sets`";
    }
    RenameTheSet {} {
        en: "rename the set";
        de: "Wählen Sie einen anderen Sammelnamen.";
    }
    NoOptionOf { typed: String, category: String } {
        en: "`{typed}` is no option of `{category}`";
        de: "`{typed}` steht bei `{category}` nicht zur Wahl";
    }
}
