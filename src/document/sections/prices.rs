//! Sorts the prices into their tables, and says what VAT they hold.

use indexmap::{IndexMap, IndexSet};

use super::Draft;
use super::price_tables::{Tables, vat_time};
use crate::document::model::{Block, Section};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::tariff::keys::{GroupKeys, Layout};
use crate::tariff::{Discount, Price};

pub fn prices(sheet: &Sheet) -> Draft {
    let mut groups: IndexMap<Option<&String>, Vec<&Price>> = [(None, Vec::new())].into();
    groups.extend(sheet.tariff.groups.keys().map(|id| (Some(id), Vec::new())));
    for price in sheet.list.prices() {
        groups.entry(price.group.as_ref()).or_default().push(price);
    }
    groups.retain(|_, prices| !prices.is_empty());

    let mut draft = Draft::new("Preise");
    let mut tables = Tables::new(sheet);
    let mut last_vat_note = String::new();
    for (id, prices) in groups {
        let keys = id.map(|id| &sheet.tariff.groups[id]);
        let title = id.zip(keys).map(|(id, keys)| keys.title.as_ref().unwrap_or(id));
        let stands_alone = sheet.layout == Layout::Network;
        let mut blocks = sheet.writer.blocks(keys.and_then(|keys| keys.text.as_ref()));
        blocks.extend(tables.of(
            title.map_or("Preise", String::as_str),
            &prices,
            columns(sheet, keys, &prices),
        ));
        let mut notes = vec![sheet.writer.line(keys.and_then(|keys| keys.note.as_ref()))];
        notes.push(levy_exemption(sheet, &prices).into());
        let vat_note = vat_note(sheet, &prices);
        if stands_alone || vat_note != last_vat_note {
            notes.push(Text::from(&vat_note));
            last_vat_note = vat_note;
        }
        if let Some(Block::Table(last)) = blocks.last_mut() {
            last.notes.extend(notes.into_iter().filter(|note| !note.is_empty()));
        }
        match id.zip(title) {
            Some((id, title)) if stands_alone => draft.followers.push(Section {
                id: format!("prices-{id}"),
                title: Some(title.clone()),
                blocks,
                is_redundant: false,
            }),
            Some((_, title)) => draft.body.extend([Block::heading(title)].into_iter().chain(blocks)),
            None => draft.body.extend(blocks),
        }
    }
    draft
}

/// The information sheet puts products side by side unasked: the category that most prices' rows depend on.
fn columns<'t>(sheet: &Sheet<'_, 't>, keys: Option<&'t GroupKeys>, prices: &[&'t Price]) -> Option<&'t str> {
    const MOST_COLUMNS: usize = 5;
    let uses = |name: &&String| {
        prices.iter().filter(|price| price.rows.iter().any(|row| row.when.contains_key(*name))).count()
    };
    let fitting = sheet
        .tariff
        .categories
        .iter()
        .filter(|(_, category)| !category.is_switch && category.options.len() <= MOST_COLUMNS);
    let most_used = fitting
        .map(|(name, _)| name)
        .rev()
        .max_by_key(uses)
        .filter(|name| uses(name) > 0 && sheet.layout == Layout::Info);
    keys.and_then(|keys| keys.columns.as_deref()).or(most_used).map(String::as_str)
}

fn levy_exemption(sheet: &Sheet, prices: &[&Price]) -> Option<String> {
    let exemption =
        prices.iter().flat_map(|price| &price.rows).find_map(|row| sheet.tariff.levy_exemption(row))?;
    let bound = german::with_unit(german::decimal(exemption.above_kwh), "kWh");
    Some(format!(
        "Sondervertragskunden mit mehr als {bound} im Jahr zahlen keine Konzessionsabgabe (§ 2 Abs. 5 KAV)."
    ))
}

/// Names the general rate, or the one that all prices have instead.
fn vat_note(sheet: &Sheet, prices: &[&Price]) -> String {
    let own_rates: Vec<_> =
        prices.iter().flat_map(|price| &price.rows).map(|row| sheet.list.vat_of(row)).collect();
    if own_rates.iter().all(Option::is_none) {
        return "Auf diese Beträge fällt keine Umsatzsteuer an.".into();
    }
    let mut rates = Vec::new();
    for (index, list) in sheet.by_vat.iter().enumerate() {
        let rate = german::rate(sheet.usual_rate(list));
        rates.push(format!("{rate} {}", vat_time(sheet, index)).trim_end().to_owned());
    }
    let rates = match rates.as_slice() {
        [only] => format!("{only} Umsatzsteuer"),
        several => format!("die Umsatzsteuer von {}", german::list(several, "und")),
    };
    let usual = sheet.usual_rate(&sheet.list);
    let has_others = own_rates.iter().flatten().any(|rate| *rate != usual);
    let exception = if has_others { ", soweit nichts anderes angegeben ist" } else { "" };
    let has_untaxed = own_rates.contains(&None);
    let untaxed =
        if has_untaxed { " Auf Beträge „ohne USt.“ fällt keine Umsatzsteuer an." } else { "" };
    if sheet.shows_gross {
        format!("Die Bruttopreise enthalten {rates}{exception}.{untaxed}")
    } else {
        format!("Alle Preise sind Nettopreise. Wir berechnen zusätzlich {rates}{exception}.{untaxed}")
    }
}

/// Discounts and surcharges.
pub fn discounts(sheet: &Sheet) -> Draft {
    const DISCOUNT: &str = "Nachlass";
    const SURCHARGE: &str = "Zuschlag";
    let tariff = sheet.tariff;
    let labels_of = |item: &Discount| -> IndexSet<&String> {
        let prices = item.prices.iter().filter_map(|name| tariff.price_on(name, sheet.list.from));
        prices.map(|price| &price.label).collect()
    };
    let mut all: Vec<_> = tariff.discounts.values().map(|discount| (discount, DISCOUNT)).collect();
    all.extend(tariff.surcharges.values().map(|surcharge| (surcharge, SURCHARGE)));
    all.retain(|(item, _)| !labels_of(item).is_empty());
    let title = match all[..] {
        [(only, _)] => &only.label,
        _ if all.iter().all(|(_, noun)| *noun == DISCOUNT) => "Nachlässe",
        _ if all.iter().all(|(_, noun)| *noun == SURCHARGE) => "Zuschläge",
        _ => "Nachlässe und Zuschläge",
    };
    let mut body = Vec::new();
    for (item, noun) in &all {
        let names = german::list(labels_of(item).iter().map(|label| format!("„{label}“")), "und");
        let mut text = format!("Der {noun} beträgt {} auf {names}.", german::rate(item.percent));
        if item.text.is_none() && !item.when.is_empty() {
            text += &format!(" Voraussetzung: {}.", labels::condition(tariff, &item.when));
        }
        if all.len() > 1 {
            body.push(Block::heading(&item.label));
        }
        body.extend(sheet.writer.blocks(item.text.as_ref()));
        body.push(Block::paragraph(text));
    }
    Draft::new(title).body(body)
}
