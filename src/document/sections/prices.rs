//! Sorts the prices into their tables, and says what VAT they hold.

use super::Draft;
use super::price_tables::{Tables, vat_time};
use crate::document::model::{Block, Section};
use crate::document::{Sheet, german, labels};
use crate::tariff::Price;
use crate::tariff::keys::{GroupKeys, Layout};

pub fn prices(sheet: &Sheet) -> Draft {
    let mut groups: indexmap::IndexMap<Option<&String>, Vec<&Price>> = [(None, Vec::new())].into();
    groups.extend(sheet.tariff.groups.keys().map(|id| (Some(id), Vec::new())));
    for price in sheet.list.prices() {
        groups.entry(price.group.as_ref()).or_default().push(price);
    }
    groups.retain(|_, prices| !prices.is_empty());

    let mut draft = Draft::new("Preise");
    let mut tables = Tables::new(sheet);
    for (index, (id, prices)) in groups.into_iter().enumerate() {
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
        notes.extend((index == 0 || stands_alone).then(|| vat_note(sheet).into()));
        if let Some(Block::Table(last)) = blocks.last_mut() {
            last.notes.extend(notes.into_iter().filter(|note| !note.is_empty()));
        }
        match id.zip(title) {
            Some((id, title)) if stands_alone => draft.followers.push(Section {
                id: format!("prices-{id}"),
                title: Some(title.clone()),
                blocks,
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

fn vat_note(sheet: &Sheet) -> String {
    let list = &sheet.list;
    let exception = if list.quotes.iter().any(|quote| quote.vat != list.vat) {
        ", soweit nichts anderes angegeben ist"
    } else {
        ""
    };
    let rates = sheet.by_vat.iter().enumerate().map(|(index, list)| {
        format!("{} {}", german::rate(list.vat), vat_time(sheet, index)).trim_end().to_owned()
    });
    let rates = match sheet.by_vat.len() {
        1 => format!("{} Umsatzsteuer", german::rate(list.vat)),
        _ => format!("die Umsatzsteuer von {}", german::list(rates, "und")),
    };
    match sheet.shows_gross {
        true => format!("Die Bruttopreise enthalten {rates}{exception}."),
        false => format!("Alle Preise sind Nettopreise. Wir berechnen zusätzlich {rates}{exception}."),
    }
}

pub fn discounts(sheet: &Sheet) -> Draft {
    let tariff = sheet.tariff;
    let title = match tariff.discounts.values().collect::<Vec<_>>()[..] {
        [only] => &only.label,
        _ => "Nachlässe",
    };
    let mut body = Vec::new();
    for discount in tariff.discounts.values() {
        let prices = discount.prices.iter().filter_map(|name| tariff.price_on(name, sheet.list.from));
        let names: indexmap::IndexSet<&String> = prices.map(|price| &price.label).collect();
        let mut text = format!(
            "Der Nachlass beträgt {} auf: {}.",
            german::rate(discount.percent),
            german::list(names, "und")
        );
        if discount.text.is_none() && !discount.when.is_empty() {
            text += &format!(" Voraussetzung: {}.", labels::condition(tariff, &discount.when));
        }
        body.extend((tariff.discounts.len() > 1).then(|| Block::heading(&discount.label)));
        body.extend(sheet.writer.blocks(discount.text.as_ref()));
        body.push(Block::paragraph(text));
    }
    Draft::new(title).body(body)
}
