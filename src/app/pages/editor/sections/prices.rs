//! The prices, each with its formula or figure.

use super::general::rounding_fields;
use super::{rows, times};
use crate::app::pages::editor::fields::{Table, field_at};
use crate::app::pages::editor::form::{Action, Field, Group, Part};
use crate::app::pages::editor::view::View;
use crate::document::german;
use crate::project::draft::{Edit, LIMITS, USUAL_QUANTITIES, by_price, parse_formula, shape_of};
use crate::project::{Entry, Format, KeyPath};
use crate::tariff::Unit;
use crate::tariff::keys::{Kind, PriceKeys, RoundingKeys, RowChoice, TierKeys};

pub fn groups(view: &View) -> Vec<Group> {
    let mut groups = Vec::new();
    for (name, keys) in view.tables("prices", PriceKeys::LABELS) {
        let price = Price { view, name, keys };
        groups.push(price.group());
    }
    groups
        .push(Group::adding("prices", vec![Part::action(Action::new("Preis hinzufügen", &Edit::AddPrice))]));
    groups
}

pub struct Price<'a> {
    pub view: &'a View<'a>,
    pub name: &'a str,
    pub keys: Table<'a>,
}

impl Price<'_> {
    pub fn title(&self) -> String {
        self.keys.word_or("label", if self.keys.has("unit") { self.name } else { "Neuer Preis" })
    }

    pub fn shape(&self) -> String {
        self.keys.entry().map(shape_of).unwrap_or_default()
    }

    /// That of a figure in `owner`, which is this price or one of its rows.
    pub fn money(&self, owner: &Table) -> Format {
        let unit = Unit::parse(&owner.word_or("unit", &self.keys.word("unit")));
        unit.map_or(Format::Number, |unit| Format::Money { in_cents: unit.in_cents })
    }

    /// That of a row's bound, which a spreadsheet may give with its unit.
    pub fn bound(&self) -> Format {
        let quantity = KeyPath::of("quantities").key(&self.keys.inner("tiers", &[]).word("by"));
        Format::Amount { unit: self.view.table(quantity, &[]).word("unit") }
    }

    /// Whether its formula goes on from the price before.
    pub fn is_chained(&self) -> bool {
        let formula = parse_formula(&self.keys.word("formula"));
        formula.is_some_and(|it| {
            it.symbols().iter().any(|(symbol, _)| symbol.previous && symbol.name == self.name)
        })
    }

    /// The keys for figures that a form shows: the one that is expected, and those that are there.
    pub fn figure_keys(&self, owners: &[Table]) -> Vec<&'static str> {
        let is_given = |key: &str| owners.iter().any(|owner| owner.has(key));
        let expected = match self.keys.has("formula") || is_given("formula") {
            true if self.is_chained() => "",
            true => "base",
            false if is_given("gross") || is_given("text") => "",
            false => "net",
        };
        ["base", "net", "gross", "text"].into_iter().filter(|key| *key == expected || is_given(key)).collect()
    }

    pub fn figure(&self, owner: &Table, key: &str) -> Field {
        owner.field(key, if key == "text" { Format::Text } else { self.money(owner) }).third()
    }

    /// Where a chain starts: the price as the first written period sets it.
    pub fn start_figure(&self, id: &str, owner: &Table) -> Field {
        let path = by_price(&self.view.root, &KeyPath::of("periods").index(0).key("prices"), id);
        let from = self.view.root.items("periods").first().and_then(|period| period.date("from"));
        let label = format!(
            "Startpreis{}",
            from.map(|from| format!(" ab {}", german::date(from))).unwrap_or_default()
        );
        field_at(&self.view.root, path, self.money(owner)).labelled(label).third()
    }

    fn group(&self) -> Group {
        let Self { view, name, keys } = self;
        let mut group = keys.group(self.title(), Vec::new());
        group.actions.push(Action::remove(&self.title(), &Edit::RemovePrice((*name).into())));
        let label = keys.text("label").with_placeholder("etwa Arbeitspreis");
        group.add(label.asking(&Edit::PriceLabel((*name).into())).wide());
        let unit = keys.field("unit", Format::Unit).with_placeholder("etwa ct/kWh");
        group.add(unit.asking(&Edit::PriceUnit((*name).into())).third());
        group.add(keys.text("formula").asking(&Edit::Formula(keys.path.key("formula"))));
        group.parts.extend(view.equation(name, &keys.word("formula")));
        group.parts.extend(Part::fields(self.shape_fields()));
        group.parts.extend(self.figures_over_time());
        group.parts.extend(self.result());
        group.add(Part::more("Weitere Angaben", self.more()));
        group
    }

    fn shape_fields(&self) -> Vec<Field> {
        let Self { view, name, keys } = self;
        let shapes = [
            ("single", "Ein Preis für alle"),
            (RowChoice::Steps.word(), "Stufen: alles zum Preis der erreichten Stufe"),
            (RowChoice::Zones.word(), "Zonen: jeder Teil zum Preis seiner Zone"),
            ("category", "Je nach Merkmal, etwa der Zählergröße"),
            ("list", "Liste einzelner Preise"),
            (RowChoice::Excess.word(), "Nur die Menge über der Stufengrenze"),
            (RowChoice::Best.word(), "Bestabrechnung"),
        ];
        let shape = keys.decision("shape", "Aufbau", self.shape(), &Edit::Shape((*name).into()));
        let mut fields = vec![shape.among(shapes).wide()];
        if keys.has("tiers") {
            fields.push(self.quantity(&keys.inner("tiers", TierKeys::LABELS), "by"));
        }
        let per = keys.word("per");
        if view.draft.is_new() && keys.has("per") && USUAL_QUANTITIES.iter().all(|usual| usual.id != per) {
            fields.push(self.label_of("quantities", &per).labelled("Name der Menge").wide());
        }
        if keys.has("by") {
            let mut options = view.options("categories");
            if options.len() > 1 || !view.draft.is_new() {
                options.push((String::new(), "Neues Merkmal".into()));
                fields.push(keys.text("by").asking(&Edit::Category((*name).into())).among(options).third());
            }
            let field = self.label_of("categories", &keys.word("by"));
            fields.push(field.labelled("Name des Merkmals").with_placeholder("etwa Zählergröße").third());
        }
        fields
    }

    /// That of a quantity or category. Several prices may show it, so the field is known by this price.
    fn label_of(&self, collection: &str, id: &str) -> Field {
        let label = field_at(&self.view.root, KeyPath::of(collection).key(id).key("label"), Format::Text);
        Field { id: self.keys.text(collection).id, ..label }
    }

    fn quantity(&self, owner: &Table, key: &str) -> Field {
        let mut options = vec![(String::new(), "Keine Menge".to_owned())];
        options.extend(self.view.options("quantities"));
        for usual in USUAL_QUANTITIES {
            let units = self.view.tables("quantities", &[]);
            if !units.iter().any(|(id, keys)| *id == usual.id || keys.word("unit") == usual.unit) {
                options.push((usual.id.into(), usual.label.into()));
            }
        }
        owner.text(key).asking(&Edit::Quantity(owner.path.key(key))).among(options).third()
    }

    /// `owner` is the price, or one of its changes.
    pub fn figures_in(&self, owner: &Table) -> Vec<Part> {
        if owner.has("rows") {
            return vec![Part::Grid(rows::grid(self, owner))];
        }
        let keys = self.figure_keys(std::slice::from_ref(owner));
        Part::fields(keys.into_iter().map(|key| self.figure(owner, key)))
    }

    pub fn own_figures(&self) -> Vec<Part> {
        let Self { name, keys, .. } = self;
        let mut parts = self.figures_in(keys);
        if self.is_chained() && !keys.has("rows") {
            parts.push(self.start_figure(name, keys).into());
        }
        if keys.has("times") {
            parts.extend(times::parts(keys, "Immer"));
        }
        parts
    }

    /// A table has its results in a column.
    fn result(&self) -> Option<Part> {
        let list = self.view.prices.as_ref()?;
        let quote = list.quote(self.name).filter(|_| !self.keys.has("rows"))?;
        let unit = german::price_unit(quote.price, &quote.row.unit);
        let [net, gross] =
            [quote.net.decimal, quote.gross].map(|it| german::with_unit(german::decimal(it), &unit));
        let text = format!("Ab {}: {net} netto, {gross} brutto", german::date(list.from));
        Some(Part::Result { text, link: Some(self.view.working(self.name, "Rechenweg")) })
    }

    fn more(&self) -> Vec<Part> {
        let Self { view, name, keys } = self;
        let mut fields = vec![
            keys.text("note"),
            keys.text("base_note").half(),
            keys.field("also_in", Format::Unit).half(),
            self.quantity(keys, "per"),
            keys.number("min_quantity"),
            keys.number("min_amount"),
            keys.number("started"),
            keys.number("threshold"),
            keys.field("vat", Format::Vat).third(),
            keys.date("from"),
            keys.date("to"),
        ];
        if view.root.get("groups").is_some() {
            let none = [(String::new(), "Keine".to_owned())];
            fields.push(keys.text("group").among(none.into_iter().chain(view.options("groups"))).third());
        }
        if !keys.has("rows") && !keys.has("formula") {
            let shown = self.figure_keys(std::slice::from_ref(keys));
            let others = ["net", "gross", "text"].into_iter().filter(|key| !shown.contains(key));
            fields.extend(others.map(|key| self.figure(keys, key).half()));
        }
        fields.push(keys.tick("billed", true).asking(&Edit::Billed((*name).into())));
        fields.push(keys.tick("once", false));
        if !self.is_fixed() {
            fields.push(keys.tick("includes_vat", false));
        }
        fields.extend(rounding_fields(&keys.inner("rounding", RoundingKeys::LABELS)));
        let mut parts = Part::fields(fields);
        parts.extend(self.limit());
        if !keys.has("times") && [Kind::PowerNetwork, Kind::PowerSupply].iter().any(|it| view.is_of_kind(*it))
        {
            parts.extend(times::parts(keys, "Immer"));
        }
        parts.extend(conditions(view, keys));
        let has_unit =
            |(id, _): &(String, String)| view.root.at(&KeyPath::of("values").key(id).key("unit")).is_some();
        let components: Vec<_> = view.options("values").into_iter().filter(has_unit).collect();
        if !components.is_empty() {
            parts.push(keys.ticks("components", components));
        }
        if !self.is_fixed() {
            parts.extend(self.offer_change());
        }
        parts
    }

    fn limit(&self) -> Vec<Part> {
        let Self { view, name, keys } = self;
        let chosen = LIMITS.into_iter().find(|key| keys.has(key));
        let limits = [("", "Ein Preis für sich")].into_iter().chain(LIMITS.map(|key| (key, keys.label(key))));
        let choice =
            keys.decision("limit", "Wirkung", chosen.unwrap_or_default(), &Edit::Limit((*name).into()));
        let mut parts = vec![choice.among(limits).wide().into()];
        if let Some(key) = chosen {
            let others = view.options("prices").into_iter().filter(|(id, _)| id != name);
            parts.push(keys.labelled_ticks(key, "Diese Preise", others.collect()));
        }
        parts
    }

    pub fn is_fixed(&self) -> bool {
        !self.keys.has("formula") && self.keys.items("rows").iter().all(|row| row.get("formula").is_none())
    }
}

/// For each category, the options that a price or discount is limited to.
pub fn conditions(view: &View, owner: &Table) -> Vec<Part> {
    let when = owner.inner("when", &[]);
    let mut parts = Vec::new();
    for (category, label) in view.options("categories").into_iter().filter(|(id, _)| *id != owner.word("by"))
    {
        let mut options = view.category_choices(&category);
        let sets = view.root.at(&KeyPath::of("categories").key(&category).key("sets"));
        options.extend(
            sets.map(Entry::entries).unwrap_or_default().iter().map(|(id, _)| ((*id).into(), (*id).into())),
        );
        parts.push(when.labelled_ticks(&category, &format!("Gilt nur bei: {label}"), options));
    }
    parts
}
