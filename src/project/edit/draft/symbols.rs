//! A formula as a contract prints it: which price it belongs to, and which values it needs.

use std::sync::Arc;

use super::names::{free, price_symbol};
use super::prices::price_path;
use super::{Done, Draft};
use crate::diagnostic::{Place, Source};
use crate::formula::{Formula, Symbol};
use crate::project::edit::{Entry, Format, KeyPath, Step};

/// Keys whose text is a label or prose, and so names nothing.
const WORDING_KEYS: [&str; 7] = ["label", "title", "text", "note", "description", "unit", "options"];

/// Its faults are reported when the tariff is read.
pub fn parse_formula(text: &str) -> Option<Formula> {
    let source = Arc::new(Source { name: String::new(), text: text.to_owned() });
    Formula::parse(text, &Place::new(&source, 0..text.len())).ok()
}

fn symbols(text: &str) -> Vec<Symbol> {
    let formula = parse_formula(text);
    formula.iter().flat_map(Formula::symbols).map(|(symbol, _)| symbol.clone()).collect()
}

/// Keyboards have no `×`. Where a formula can be read as it stands, an `x` is a name.
fn with_times_signs(typed: &str) -> String {
    let signed = typed.replace(" x ", " × ");
    if parse_formula(typed).is_none() && parse_formula(&signed).is_some() { signed } else { typed.to_owned() }
}

/// The `L` of `L0` and `L_0`.
fn base_owner(name: &str) -> Option<&str> {
    name.strip_suffix("_0").or(name.strip_suffix('0')).filter(|owner| !owner.is_empty())
}

/// `replaced` gives the new text for those symbols that get one.
fn with_symbols(text: &str, replaced: impl Fn(&Symbol) -> Option<String>) -> String {
    let mut result = text.to_owned();
    let Some(formula) = parse_formula(text) else { return result };
    for part in formula.root.parts().into_iter().rev() {
        if let crate::formula::Syntax::Symbol(symbol) = &part.kind
            && let Some(new) = replaced(symbol)
        {
            result.replace_range(part.span.clone(), &new);
        }
    }
    result
}

impl Entry {
    /// Whether the tariff that this is the whole of has a value, price or quantity of this name.
    pub fn declares(&self, name: &str) -> bool {
        ["values", "prices", "quantities"].iter().any(|all| self.at(&KeyPath::of(all).key(name)).is_some())
    }

    /// Whether one of its formulas has the `L0` of this `L`.
    pub fn uses_base_of(&self, name: &str) -> bool {
        let mut all = self.formulas().into_iter().flat_map(symbols);
        all.any(|symbol| base_owner(&symbol.name) == Some(name))
    }

    /// Whether one of its formulas has this symbol or its base, or a key or word is this id.
    fn names(&self, id: &str, path: &KeyPath, except: &KeyPath) -> bool {
        let key =
            path.0.last().and_then(|step| if let Step::Key(key) = step { Some(key.as_str()) } else { None });
        if path == except || key.is_some_and(|key| WORDING_KEYS.contains(&key)) {
            return false;
        }
        let is_id = |name: &str| name.split('.').next() == Some(id) || base_owner(name) == Some(id);
        match self {
            Self::Text(text) if key == Some("formula") => {
                symbols(text).iter().any(|symbol| is_id(&symbol.name))
            }
            Self::Text(text) => text.split('.').next() == Some(id),
            Self::List(items) => {
                items.iter().enumerate().any(|(index, item)| item.names(id, &path.index(index), except))
            }
            Self::Table(table) => {
                (matches!(key, Some("when" | "customer")) && table.contains_key(id))
                    || table.iter().any(|(key, entry)| entry.names(id, &path.key(key), except))
            }
            _ => false,
        }
    }

    fn formulas(&self) -> Vec<&str> {
        match self {
            Self::List(items) => items.iter().flat_map(Self::formulas).collect(),
            Self::Table(table) => {
                let own = table.get("formula").and_then(Self::as_text);
                own.into_iter().chain(table.values().flat_map(Self::formulas)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Draft {
    /// Whether anything but the entry at `own` relies on this id.
    pub fn is_named_outside(&self, id: &str, own: &KeyPath) -> bool {
        self.root().names(id, &KeyPath::default(), own)
    }

    pub(super) fn set_formula(&mut self, path: &KeyPath, typed: &str) -> Done {
        let had_formula = self.get(path).is_some();
        self.type_in(path, &Format::Text, &self.with_prev(&with_times_signs(typed)))?;
        if let (Some("prices"), Some(price), 3) = (path.key_at(0), path.key_at(1), path.0.len()) {
            if !had_formula && !typed.is_empty() {
                self.make_nets_bases(price)?;
            }
            self.name_price_after_formula(price)?;
        }
        self.declare_values()
    }

    /// Contracts write `L_neu / L_alt` for `L / prev(L)`.
    fn with_prev(&self, typed: &str) -> String {
        let root = self.root();
        with_symbols(typed, |symbol| {
            let name = Some(&symbol.name).filter(|name| !root.declares(name))?;
            let old = name.strip_suffix("_alt").map(|name| format!("prev({name})"));
            old.or(name.strip_suffix("_neu").map(String::from))
        })
    }

    /// A figure that was typed before the formula was its base price.
    fn make_nets_bases(&mut self, price: &str) -> Done {
        let path = price_path(price);
        let rows = (0..self.get(&path).unwrap_or_default().items("rows").len())
            .map(|row| path.key("rows").index(row));
        for owner in [path.clone()].into_iter().chain(rows) {
            if self.is_unsaved(&owner.key("net")) && self.get(&owner.key("base")).is_none() {
                self.rename(&owner.key("net"), "base")?;
            }
        }
        Ok(())
    }

    /// A new price takes the name that its formula starts from. If a contract calls every price `P`, it gets another.
    fn name_price_after_formula(&mut self, price: &str) -> Done {
        let (root, path) = (self.root(), price_path(price));
        let text = self.word(&path.key("formula")).unwrap_or_default();
        let all = symbols(&text);
        let is_plain = |name: &str| all.iter().any(|symbol| symbol.name == name && !symbol.previous);
        let start = |symbol: &Symbol| {
            let name = if symbol.previous { Some(symbol.name.as_str()) } else { base_owner(&symbol.name) }?;
            let is_value = root.at(&KeyPath::of("values").key(name)).is_some() || root.declares(&symbol.name);
            let is_price = root.at(&price_path(name)).is_some();
            (!is_plain(name) && (is_price || !is_value)).then(|| name.to_owned())
        };
        let starts: Vec<String> = all.iter().filter_map(start).collect();
        let Some(first) =
            starts.first().filter(|_| self.is_unsaved(&path) && !starts.iter().any(|it| it == price))
        else {
            return Ok(());
        };
        let label = self.word(&path.key("label")).unwrap_or_default();
        let own = free(&price_symbol(&label), |name| name != price && root.declares(name));
        let name = self.rename_price(price, if root.declares(first) { &own } else { first })?;
        if name == *first {
            return Ok(());
        }
        let renamed = with_symbols(&text, |symbol| {
            start(symbol).filter(|start| start == first)?;
            Some(if symbol.previous { format!("prev({name})") } else { format!("{name}0") })
        });
        self.set(&price_path(&name).key("formula"), Entry::Text(renamed))
    }

    /// Declares each symbol that formulas have and nothing explains, and drops new values that are empty and unused.
    pub(super) fn declare_values(&mut self) -> Done {
        let root = self.root();
        let formulas = root.formulas();
        let all: Vec<Symbol> = formulas.iter().flat_map(|text| symbols(text)).collect();
        let is_known = |name: &str| root.declares(name);
        let is_used = |name: &str| all.iter().any(|symbol| symbol.name == name);
        let is_explained = |name: &&String| {
            is_known(name)
                || name.contains('.')
                || base_owner(name).is_some_and(|it| is_known(it) || is_used(it))
        };
        let missing: Vec<&String> =
            all.iter().map(|symbol| &symbol.name).filter(|it| !is_explained(it)).collect();
        for name in missing {
            self.set(&KeyPath::of("values").key(name), Entry::default())?;
        }
        // While a formula cannot be read, it is not known what it uses.
        if formulas.iter().all(|text| parse_formula(text).is_some()) {
            for (name, keys) in root.named("values") {
                let path = KeyPath::of("values").key(name);
                if keys.entries().is_empty() && self.is_unsaved(&path) && !self.is_named_outside(name, &path)
                {
                    self.remove_value(name)?;
                }
            }
        }
        Ok(())
    }
}
