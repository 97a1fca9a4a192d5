//! Puts a tariff together from the keys of its file.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use rust_decimal::Decimal;

use super::categories::condition;
use super::declared::{Declared, declared};
use super::enclosure::check_sheet_address;
use super::keys::{BillingKeys, DiscountKeys, FileKeys, ValueKeys};
use super::read::{KeepOne, Named, read_document};
use super::{
    Billing, Category, Discount, FORMAT, Issuer, Tariff, Timeline, Value, Vat, components, prices,
    quantities, values,
};
use crate::diagnostic::{Diagnostic, Place, Placed, Report, Source};
use crate::files::ProjectFolder;
use crate::message::messages;

impl Tariff {
    /// Returns a tariff even with errors in `report`, as long as it can serve to find more.
    pub fn read_in(project: ProjectFolder, path: &Path, report: &mut Report) -> Option<Self> {
        let source = report.keep(project.read_source(path))?;
        report.keep(check_format(&source))?;
        let keys: FileKeys = read_document(&source, report)?;
        check_required(&keys, report);
        check_supply_keys(&keys, report);

        let quantities = quantities::all(keys.quantities, report);
        for (name, category) in keys.categories.iter().filter(|(name, _)| quantities.contains_key(*name)) {
            report.push(
                Diagnostic::error(QuantityAndCategory { name: name.clone() })
                    .at(&category.place)
                    .hint(RenameOne {}),
            );
        }
        let categories: Named<Category> = keys
            .categories
            .into_iter()
            .map(|(name, keys)| (name.clone(), Category::new(&name, keys, report)))
            .collect();
        for columns in keys.groups.values().filter_map(|group| group.columns.as_ref()) {
            report.keep(declared(Declared::Category, columns, &columns.place, &categories));
        }

        let mut broken = HashSet::new();
        let mut values = read_values(keys.values, &project, path, &mut broken, report);
        let mut included = Vec::new();
        for named in keys.include.iter().flat_map(|paths| &paths.0) {
            let Some((file, shared)) = components::shared_file(&project, path, named, report) else {
                continue;
            };
            included.push(shared.place.source);
            add_shared(&mut values, read_values(shared.values, &project, &file, &mut broken, report), report);
        }
        let vat = Vat::checked(keys.vat.as_ref(), report);
        for rate in
            keys.periods.iter().filter_map(|entry| entry.vat.as_ref()).filter(|_| vat == Some(Vat::None))
        {
            report.push(
                Diagnostic::error(RateInTariffWithoutVat {}).at(&rate.place).hint(GiveRateInChanges {}),
            );
        }
        let around = prices::Surroundings {
            rounding: &keys.rounding,
            vat,
            quantities: &quantities,
            categories: &categories,
            groups: &keys.groups,
        };
        let prices = definitions(keys.prices, &mut broken, report, |name, keys, report| {
            (keys.faulty.is_empty(), prices::versions(name, keys, &around, report))
        });
        let component_days = components::change_days(&prices, &values);
        let timeline =
            Timeline::new(keys.periods, keys.schedule, prices.values().flatten(), component_days, report);
        let has_sound_periods = timeline.as_ref().is_some_and(|timeline| !timeline.periods.is_empty())
            && !keys.faulty.iter().any(|key| ["periods", "schedule"].contains(key));

        let mut sections = keys.sections;
        for section in sections.values_mut() {
            if let Some(named) = &section.file {
                section.text = report.keep(text_file(&project, path, named, section.text.is_some()));
            }
        }
        if let Some(letter) = &keys.letter {
            report.keep(check_sheet_address(letter));
        }
        let signature = keys
            .letter
            .as_ref()
            .and_then(|letter| letter.signature.as_ref())
            .and_then(|named| report.keep(project.named(path, named)));
        let mut tariff = Self {
            signature,
            kept: super::Keeping::default(),
            path: path.to_owned(),
            title: keys.title.unwrap_or_default(),
            subtitle: keys.subtitle,
            kind: keys.kind.unwrap_or_default(),
            basic_supply: keys.basic_supply.is_some_and(|flag| flag.value),
            is_for_households: keys.households.is_none_or(|flag| flag.value),
            vat: vat.map(Vat::rate),
            included,
            issuer: keys.issuer.and_then(|given| Issuer::new(given, &project, path, report)),
            billing: keys.billing.and_then(|keys| report.keep(billing(keys))).unwrap_or_default(),
            discounts: percentages(keys.discounts, true, &categories, report),
            surcharges: percentages(keys.surcharges, false, &categories, report),
            source,
            project,
            values,
            prices,
            quantities,
            categories,
            groups: keys.groups,
            examples: keys.examples,
            timeline: timeline.unwrap_or_default(),
            document: keys.document,
            sections,
            disclosures: keys.disclosures,
            comparison: keys.comparison,
            letter: keys.letter,
            allow: keys.allow,
            broken,
            has_sound_periods,
            own_rows: HashSet::new(),
            contract_start: None,
        };
        tariff.mark_accumulating();
        tariff.check_names(report);
        tariff.check_times(report);
        Some(tariff)
    }
}

/// Comes first, because a newer file's keys would all be reported as unknown.
pub(super) fn check_format(source: &std::sync::Arc<Source>) -> Result<(), Diagnostic> {
    let (table, _) = toml::de::DeTable::parse_recoverable(&source.text);
    let Some(node) = table.get_ref().get("format") else { return Ok(()) };
    match node.get_ref().as_integer().and_then(|number| number.as_str().parse::<i64>().ok()) {
        Some(format) if format > FORMAT.into() => Err(Diagnostic::error(NewerFormat { format })
            .at(&Place::new(source, node.span()))
            .hint(ThisVersionReads { version: env!("CARGO_PKG_VERSION") })),
        _ => Ok(()),
    }
}

fn check_required(keys: &FileKeys, report: &mut Report) {
    for (key, is_given, example) in [
        ("format", keys.format.is_some(), "format = 1"),
        (
            "title",
            keys.title.as_ref().is_some_and(|title| !title.trim().is_empty()),
            "title = \"Fernwärme Musterstadt\"",
        ),
        ("issuer", keys.issuer.is_some(), "issuer = { name = \"…\" }"),
        ("prices", !keys.prices.is_empty(), "prices.GP = { unit = \"EUR/a\", net = … }"),
        (
            "periods",
            !keys.periods.is_empty() || keys.schedule.is_some() || keys.faulty.contains(&"schedule"),
            "periods = [{ from = 2026-01-01 }]",
        ),
    ] {
        if !is_given && !keys.faulty.contains(&key) {
            report.push(
                Diagnostic::error(TariffLacksKey { key }).at(&keys.place).hint(AddToTariff { example }),
            );
        }
    }
}

fn check_supply_keys(keys: &FileKeys, report: &mut Report) {
    if keys.kind.unwrap_or_default().sector().has_basic_supply() || keys.faulty.contains(&"kind") {
        return;
    }
    let basic_supply = keys.basic_supply.as_ref().filter(|flag| flag.value);
    for (key, flag) in [("basic_supply", basic_supply), ("households", keys.households.as_ref())] {
        if let Some(flag) = flag {
            report.push(Diagnostic::error(KeyOfSupplyTariffs { key }).at(&flag.place).hint(SetSupplyKind {}));
        }
    }
}

/// Their paths are relative to `file`.
fn read_values(
    keys: Named<ValueKeys>,
    project: &ProjectFolder,
    file: &Path,
    broken: &mut HashSet<String>,
    report: &mut Report,
) -> Named<Vec<Value>> {
    let mut files = values::SeriesFiles { project, tariff: file, known: HashMap::new() };
    definitions(keys, broken, report, |name, keys, report| {
        (keys.faulty.is_empty(), values::versions(name, keys, &mut files, report))
    })
}

fn add_shared(values: &mut Named<Vec<Value>>, shared: Named<Vec<Value>>, report: &mut Report) {
    for (name, versions) in shared {
        if let Some(own) = values.get(&name) {
            let fault =
                Diagnostic::error(ValueDeclaredTwice { name }).at(&own[0].place).at(&versions[0].place);
            report.push(fault.hint(KeepOne {}));
        } else {
            values.insert(name, versions);
        }
    }
}

/// Builds each definition, and notes as broken those whose keys or building had a fault.
fn definitions<Keys, T>(
    all: Named<Keys>,
    broken: &mut HashSet<String>,
    report: &mut Report,
    mut build: impl FnMut(&str, Keys, &mut Report) -> (bool, T),
) -> Named<T> {
    let built = all.into_iter().map(|(name, keys)| {
        let mut own = Report::default();
        let (has_sound_keys, definition) = build(&name, keys, &mut own);
        if !has_sound_keys || own.error_count() > 0 {
            broken.insert(name.clone());
        }
        report.merge(own);
        (name, definition)
    });
    built.collect()
}

fn text_file(
    project: &ProjectFolder,
    tariff: &Path,
    named: &Placed<String>,
    has_text: bool,
) -> Result<Placed<String>, Diagnostic> {
    if has_text {
        return Err(Diagnostic::error(SectionWithTextAndFile {}).at(&named.place).hint(KeepOne {}));
    }
    let (source, _) = project.read_named(tariff, named)?;
    Ok(Placed { value: source.text.clone(), place: Place::new(&source, 0..source.text.len()) })
}

fn billing(keys: BillingKeys) -> Result<Billing, Diagnostic> {
    if let Some(weights) = &keys.month_weights
        && (weights.len() != 12
            || weights.iter().any(|weight| *weight <= Decimal::ZERO)
            || keys.consumption.is_some())
    {
        return Err(Diagnostic::error(UnusableMonthWeights {}).at(&weights.place).hint(GiveTwelveWeights {}));
    }
    Ok(Billing {
        gross_total: keys.gross_total.unwrap_or_default(),
        annual: keys.annual.unwrap_or_default(),
        consumption: keys.consumption.unwrap_or_default(),
        month_weights: keys.month_weights.map(|weights| weights.value),
        vat_change: keys.vat_change.unwrap_or_default(),
    })
}

fn percentages(
    all: Named<DiscountKeys>,
    are_discounts: bool,
    categories: &Named<Category>,
    report: &mut Report,
) -> Named<Discount> {
    let mut percentages = Named::new();
    for (name, keys) in all {
        let percent = keys.percent.value;
        if percent <= Decimal::ZERO || (are_discounts && percent > Decimal::ONE_HUNDRED) {
            let fault = match are_discounts {
                true => Diagnostic::error(DiscountOutOfRange {}),
                false => Diagnostic::error(prices::NotAboveZero {}),
            };
            report.push(fault.at(&keys.percent.place).hint(WritePercentSo {}));
        }
        let when = condition(keys.when.as_ref(), categories, report);
        let label = keys.label.unwrap_or_else(|| name.clone());
        percentages.insert(name, Discount { label, percent, prices: keys.prices.0, when, text: keys.text });
    }
    percentages
}

messages! {
    QuantityAndCategory { name: String } {
        en: "`{name}` is both a quantity and a category";
        de: "`{name}` ist zugleich eine Menge und ein Merkmal";
    }
    RenameOne {} {
        en: "rename one";
        de: "Benennen Sie eines von beiden um.";
    }
    NewerFormat { format: i64 } {
        en: "this tariff has format {format} and needs a newer preisblatt";
        de: "Dieser Tarif hat das Format {format} und braucht ein neueres preisblatt";
    }
    ThisVersionReads { version: &'static str } {
        en: "this is version {version}, which reads format {FORMAT}";
        de: "Sie verwenden die Version {version}. Sie liest das Format {FORMAT}.";
    }
    TariffLacksKey { key: &'static str } {
        en: "the tariff has no `{key}`";
        de: "Im Tarif fehlt `{key}`";
    }
    AddToTariff { example: &'static str } {
        en: "add {example}";
        de: "Ergänzen Sie zum Beispiel: {example}";
    }
    SectionWithTextAndFile {} {
        en: "this section has both `text` and `file`";
        de: "Dieser Abschnitt hat sowohl `text` als auch `file`";
    }
    UnusableMonthWeights {} {
        en: "these month weights cannot be used";
        de: "Diese Monatsgewichte sind nicht verwendbar";
    }
    GiveTwelveWeights {} {
        en: "give twelve weights above zero, January to December, and leave `consumption` out";
        de: "Geben Sie zwölf Gewichte über null an, von Januar bis Dezember, und lassen Sie `consumption` weg.";
    }
    RateInTariffWithoutVat {} {
        en: "this period has a VAT rate, but the tariff says that no VAT applies";
        de: "Dieser Preiszeitraum hat einen Steuersatz, doch laut Tarif fällt keine Umsatzsteuer an";
    }
    GiveRateInChanges {} {
        en: "give the rate to each price that bears it, with `vat` in a change";
        de: "Geben Sie jedem Preis, für den der Satz gilt, eine Änderung mit `vat`.";
    }
    KeyOfSupplyTariffs { key: &'static str } {
        en: "`{key}` is for the supply of gas or electricity";
        de: "`{key}` gibt es nur bei der Lieferung von Gas oder Strom";
    }
    SetSupplyKind {} {
        en: "write kind = \"gas-supply\" or \"power-supply\", or remove this key";
        de: "Schreiben Sie kind = \"gas-supply\" oder \"power-supply\", oder entfernen Sie diesen Schlüssel.";
        form: "Das gibt es nur in den Sparten Strom- und Gaslieferung.";
    }
    ValueDeclaredTwice { name: String } {
        en: "`{name}` is declared here and in an included file";
        de: "`{name}` ist hier und in einer eingebundenen Datei angelegt";
    }
    DiscountOutOfRange {} {
        en: "a discount lies between 0 and 100 per cent";
        de: "Ein Nachlass liegt zwischen 0 und 100 Prozent";
    }
    WritePercentSo {} {
        en: "write 10 for 10 %";
        de: "Schreiben Sie 10 für 10 %.";
    }
}
