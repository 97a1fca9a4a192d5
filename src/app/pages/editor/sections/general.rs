//! What holds for the whole tariff.

use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Action, Field, Group, Part};
use crate::app::pages::editor::view::View;
use crate::number::Mode;
use crate::project::draft::Edit;
use crate::project::{Format, KeyPath};
use crate::tariff::Every;
use crate::tariff::keys::{
    AllowKeys, AnnualSplit, BillingKeys, ConsumptionSplit, DisclosureKeys, FileKeys, GrossFrom, GrossTotal,
    Kind, PeriodKeys, RoundingKeys, ScheduleKeys, VatChange,
};

pub const SECTORS: [(Kind, &str); 7] = [
    (Kind::Heat, "Fern- und Nahwärme"),
    (Kind::Water, "Wasser"),
    (Kind::PowerSupply, "Stromlieferung"),
    (Kind::GasSupply, "Gaslieferung"),
    (Kind::PowerNetwork, "Netzentgelte Strom"),
    (Kind::GasNetwork, "Netzentgelte Gas"),
    (Kind::Other, "Sonstige Preise"),
];

pub fn groups(view: &View) -> Vec<Group> {
    let file = view.table(KeyPath::default(), FileKeys::LABELS);
    let kind = file.word("kind");
    let mut main = Group { id: "general".into(), ..Group::default() };
    main.add(file.text("title"));
    main.add(file.text("subtitle"));
    main.add(
        file.text("kind").or(Kind::Other.word()).among(SECTORS.map(|(kind, it)| (kind.word(), it))).half(),
    );
    main.add(file.field("vat", Format::Vat).half());
    if view.draft.is_new() {
        main.add(file.item("periods", 0, PeriodKeys::LABELS).required("from", Format::Date).third());
    }
    if [Kind::GasSupply.word(), Kind::PowerSupply.word()].contains(&kind.as_str()) || file.has("basic_supply")
    {
        main.add(file.tick("basic_supply", false));
    }
    let rounding = file.inner("rounding", RoundingKeys::LABELS);
    let mut groups =
        vec![main, schedule(&file), rounding.group("Rundung", Part::fields(rounding_fields(&rounding)))];
    if kind == Kind::Heat.word() || file.has("disclosures") {
        groups.push(disclosures(&file.inner("disclosures", DisclosureKeys::LABELS)));
    }
    groups.push(billing(&file.inner("billing", BillingKeys::LABELS)));
    groups.extend(
        (0..file.items("allow").len()).map(|index| allowed(&file.item("allow", index, AllowKeys::LABELS))),
    );
    groups
}

fn schedule(file: &Table) -> Group {
    let keys = file.inner("schedule", ScheduleKeys::LABELS);
    let rhythms = [
        ("", "Ohne feste Termine"),
        (Every::Year.word(), "Jährlich"),
        (Every::HalfYear.word(), "Halbjährlich"),
        (Every::Quarter.word(), "Vierteljährlich"),
        (Every::Month.word(), "Monatlich"),
    ];
    let mut group = keys.group(file.label("schedule"), Vec::new());
    group.add(keys.text("every").asking(&Edit::Schedule).among(rhythms).third());
    if file.has("schedule") {
        group.add(keys.required("from", Format::Date).third());
        group.add(keys.date("to"));
    }
    group
}

/// For the tariff, or for a price that departs from it.
pub fn rounding_fields(keys: &Table) -> [Field; 4] {
    let is_of_price = keys.path.0.len() > 1;
    let modes = [
        (Mode::HalfUp.word(), "Kaufmännisch"),
        (Mode::HalfEven.word(), "Zur geraden Ziffer"),
        (Mode::Down.word(), "Abrunden"),
        (Mode::Up.word(), "Aufrunden"),
    ];
    let sources = [
        (GrossFrom::RoundedNet.word(), "Aus dem gerundeten Nettopreis"),
        (GrossFrom::ExactNet.word(), "Aus dem ungerundeten Nettopreis"),
        (GrossFrom::GrossParts.word(), "Summe der einzelnen Bruttopreise"),
    ];
    let choice = |key: &str, options: &[(&str, &str)]| match is_of_price {
        true => keys.text(key).among([("", "Wie im Tarif")].iter().chain(options).copied()).half(),
        false => keys.text(key).or(options[0].0).among(options.iter().copied()).half(),
    };
    let places = keys.number("places").half();
    [
        if is_of_price { places.with_help("Leer: wie im Tarif.") } else { places.with_placeholder("2") },
        keys.number("gross_places").half(),
        choice("mode", &modes),
        choice("gross_from", &sources),
    ]
}

fn disclosures(keys: &Table) -> Group {
    let mut parts = vec![Part::text("Wärmeversorger müssen diese Zahlen veröffentlichen.")];
    parts.extend(disclosure_fields(keys));
    keys.group("Angaben zum Netz", parts)
}

/// For the tariff, or for a period that replaces them.
pub fn disclosure_fields(keys: &Table) -> Vec<Part> {
    let names = [
        "year",
        "primary_energy_factor",
        "renewable_share",
        "network_losses",
        "emission_factor",
        "co2_price",
    ];
    Part::fields(names.map(|key| keys.number(key)))
}

fn billing(keys: &Table) -> Group {
    let choice = |key: &str, options: &[(&str, &str)]| {
        keys.text(key).or(options[0].0).among(options.iter().copied()).half()
    };
    let totals = [
        (GrossTotal::VatOnNet.word(), "Steuer auf die Nettosumme"),
        (GrossTotal::SumOfGross.word(), "Summe der Bruttobeträge"),
        (GrossTotal::GrossPrices.word(), "Aus den Bruttopreisen"),
    ];
    let annual =
        [(AnnualSplit::Days.word(), "Nach Tagen"), (AnnualSplit::Twelfths.word(), "Ein Zwölftel je Monat")];
    let consumption = [
        (ConsumptionSplit::Days.word(), "Nach Tagen aufteilen"),
        (ConsumptionSplit::DegreeDays.word(), "Nach Gradtagen aufteilen"),
    ];
    let vat = [(VatChange::Split.word(), "Aufteilen"), (VatChange::AtEnd.word(), "Satz des letzten Tages")];
    let mut fields =
        vec![choice("gross_total", &totals), choice("annual", &annual), choice("vat_change", &vat)];
    if !keys.has("month_weights") {
        fields.push(choice("consumption", &consumption));
    }
    keys.group("Kosten eines Kunden", Part::fields(fields))
}

fn allowed(keys: &Table) -> Group {
    let about = Part::text(format!("Kennung des Befunds: {}", keys.word("finding")));
    let group = keys.group("Hingenommener Befund", vec![about, keys.required("reason", Format::Text).into()]);
    Group { actions: vec![Action::remove(&keys.word("finding"), &Edit::Remove(keys.path.clone()))], ..group }
}
