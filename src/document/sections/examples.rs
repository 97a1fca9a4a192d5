//! Example customers: their annual cost at a glance, or worked line by line.

use num_traits::One;

use super::Draft;
use crate::cost::{Basis, Cost, Line, Slice};
use crate::document::german::{self, with_unit};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, labels};
use crate::tariff::keys::TierMethod;
use crate::tariff::{Price, Tariff, Time};

pub fn households(sheet: &Sheet) -> Draft {
    let side = if sheet.shows_gross { "brutto" } else { "netto" };
    let mut table = Table::new(
        "Jahreskosten von Beispielkunden",
        vec![
            Column::new("Beispiel", Role::Wide),
            Column::number("netto").with("€/Jahr"),
            Column::number("brutto").with("€/Jahr"),
            Column::number("bisher").with(format!("€/Jahr {side}")),
            Column::number("Differenz").with(format!("€/Jahr {side}")),
        ],
    );
    for example in &sheet.examples {
        let change = example.change(sheet.shows_gross);
        table.push(
            RowStyle::Plain,
            vec![
                Cell::new(example.label).with(labels::customer(sheet.tariff, &example.customer).join("; ")),
                Cell::new(german::decimal(example.cost.net)),
                Cell::bold(german::decimal(example.cost.gross)),
                Cell::new(change.map(|change| german::decimal(change.old))),
                Cell::new(change.map(|change| german::signed(change.difference())))
                    .with(change.map(german::Change::brief)),
            ],
        );
    }
    table.notes.push(
        "Gerechnet ist ein ganzes Jahr zu diesen Preisen. Ihre Kosten hängen von Ihrem Verbrauch ab.".into(),
    );
    Draft::new("Was das im Jahr kostet").body(if sheet.examples.is_empty() {
        Vec::new()
    } else {
        vec![table.finish()]
    })
}

pub fn examples(sheet: &Sheet) -> Draft {
    let blocks = sheet.examples.iter().flat_map(|example| {
        let given = labels::customer(sheet.tariff, &example.customer).join("; ");
        [
            Some(Block::heading(example.label)),
            (!given.is_empty()).then(|| Block::paragraph(given)),
            Some(itemised(sheet.tariff, example.label, &example.cost)),
        ]
    });
    Draft::new("Beispielrechnungen").body(blocks.flatten().collect())
}

fn itemised(tariff: &Tariff, name: &str, cost: &Cost) -> Block {
    let columns = vec![
        Column::new("Position", Role::Wide),
        Column::new("Rechnung", Role::Wide),
        Column::number("Betrag").with("€/Jahr"),
    ];
    let mut table = Table::new(name, columns);
    let mut push = |style: RowStyle, label: Cell, working: Text, amount| {
        table.push(style, vec![label, Cell::new(working), Cell::new(german::decimal(amount))])
    };
    for line in &cost.lines {
        let chosen_row = match &line.basis {
            Basis::Price { price, slices, .. } if !is_sliced(price) => {
                slices.first().and_then(|slice| labels::row(tariff, price, slice.row))
            }
            _ => None,
        };
        push(RowStyle::Plain, Cell::new(line.label).with(chosen_row), working(line), line.net);
    }
    push(RowStyle::Total, Cell::new("Summe netto"), Text::default(), cost.net);
    for tax in &cost.taxes {
        push(
            RowStyle::Plain,
            Cell::new("Umsatzsteuer"),
            format!("{} von {}", german::rate(tax.rate), german::euros(tax.net)).into(),
            tax.vat,
        );
    }
    push(RowStyle::Total, Cell::new("Summe brutto"), Text::default(), cost.gross);
    table.finish()
}

fn is_sliced(price: &Price) -> bool {
    price.tiers.as_ref().is_some_and(|tiers| tiers.method == TierMethod::Zones)
}

fn working(line: &Line) -> Text {
    match &line.basis {
        Basis::Exempt { above_kwh, .. } => {
            format!("entfällt über {} im Jahr", with_unit(german::decimal(*above_kwh), "kWh")).into()
        }
        Basis::Limit { price, slices, of } => {
            let in_full: Vec<String> = slices.iter().map(|slice| product(price, slice)).collect();
            format!("{}, verglichen mit {}", in_full.join(" + "), german::euros(*of)).into()
        }
        Basis::Discount { percent, of } | Basis::Surcharge { percent, of } => {
            format!("{} von {}", german::rate(*percent), german::euros(*of)).into()
        }
        Basis::Price { price, slices, raised_to_minimum } => {
            let products = slices.iter().enumerate().map(|(index, slice)| match is_sliced(price) {
                true => format!("Zone {}: {}", index + 1, product(price, slice)),
                false => product(price, slice),
            });
            Text::join(
                products.chain(raised_to_minimum.then(|| "angehoben auf den Mindestbetrag".to_owned())),
                "\n",
            )
        }
    }
}

fn product(price: &Price, slice: &Slice) -> String {
    let unit = &slice.row.unit;
    let counts_blocks = price.started.is_some_and(|block| !block.is_one());
    let quantity = slice.quantity.as_ref().map(|quantity| {
        with_unit(
            german::short(quantity, 6),
            unit.quantity.as_deref().filter(|_| !counts_blocks).unwrap_or_default(),
        )
    });
    let months = slice
        .time
        .as_ref()
        .filter(|_| unit.time == Some(Time::Month))
        .map(|months| with_unit(german::short(months, 4), "Monate"));
    let unit_price = with_unit(german::decimal(slice.unit_price), german::price_unit(price, unit));
    [quantity, months, Some(unit_price)].into_iter().flatten().collect::<Vec<_>>().join(" × ")
}
