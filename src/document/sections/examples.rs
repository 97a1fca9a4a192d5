//! Example customers: their cost at a glance, or worked line by line.

use num_traits::One;

use super::Draft;
use super::price_tables::{present_vat_time, signed_percent};
use crate::cost::{Basis, Line, Slice};
use crate::document::facts::Example;
use crate::document::german::{self, with_unit};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, customer, labels};
use crate::tariff::keys::TierMethod;
use crate::tariff::{LimitKind, Price, Tariff, Time, with_vat};

pub fn households(sheet: &Sheet) -> Draft {
    let (once, yearly): (Vec<&Example>, Vec<&Example>) =
        sheet.examples.iter().partition(|example| example.is_one_off);
    let title = match (yearly.is_empty(), once.is_empty()) {
        (_, true) => "Was das im Jahr kostet",
        (true, false) => "Was das einmalig kostet",
        (false, false) => "Was das kostet",
    };
    let mut body = Vec::new();
    if !yearly.is_empty() {
        let mut table = at_a_glance(sheet, "Jahreskosten von Beispielkunden", &yearly);
        let vat = match present_vat_time(sheet).as_str() {
            "" => String::new(),
            time => format!(" und mit der Umsatzsteuer, die {time} gilt"),
        };
        let mut note = format!("Gerechnet ist ein ganzes Jahr zu diesen Preisen{vat}.");
        if sheet.tariff.quantities.values().any(|quantity| quantity.accumulates) {
            note += " Ihre Kosten hängen von Ihrem Verbrauch ab.";
        }
        table.notes.push(note.into());
        body.push(table.finish());
    }
    if !once.is_empty() {
        body.push(at_a_glance(sheet, "Einmalige Kosten in Beispielen", &once).finish());
    }
    Draft::new(title).body(body)
}

fn at_a_glance(sheet: &Sheet, name: &str, examples: &[&Example]) -> Table {
    let unit = examples[0].unit();
    let is_taxed = examples.iter().any(|example| example.is_taxed());
    let side = match (is_taxed, sheet.shows_gross) {
        (false, _) => "",
        (true, true) => "brutto",
        (true, false) => "netto",
    };
    let has_old = examples.iter().any(|example| example.previous.is_some());
    let column = |head: &str, side: &str| Column::number(head).with(format!("{unit} {side}").trim_end());
    let new = if has_old { "neu" } else { "Kosten" };
    let columns = vec![
        Column::new("Beispiel", Role::Wide),
        column("bisher", side),
        column(new, "netto"),
        column(new, if is_taxed { "brutto" } else { "" }),
        Column::number("Änderung").with(side),
        Column::number("in %"),
    ];
    let mut table = Table::new(name, columns);
    for example in examples {
        let change = example.change(sheet.shows_gross);
        let cells = vec![
            Cell::new(example.label).with(customer::in_brief(sheet.tariff, &example.customer)),
            Cell::new(change.map(|change| german::decimal(change.old))),
            Cell::new(is_taxed.then(|| german::decimal(example.cost.net))),
            Cell::bold(german::decimal(example.cost.gross)),
            Cell::new(change.map(|change| german::signed(change.difference()))),
            Cell::new(change.and_then(signed_percent)),
        ];
        table.push(RowStyle::Plain, cells);
    }
    table
}

pub fn examples(sheet: &Sheet) -> Draft {
    let mut blocks = Vec::new();
    for example in &sheet.examples {
        blocks.push(Block::heading(example.label));
        let given = customer::listed(sheet.tariff, &example.customer).join(" · ");
        if !given.is_empty() {
            blocks.push(Block::paragraph(given));
        }
        blocks.push(itemised(sheet.tariff, example));
    }
    Draft::new("Beispielrechnungen").body(blocks)
}

fn itemised(tariff: &Tariff, example: &Example) -> Block {
    let cost = &example.cost;
    let is_gross = example.is_taxed() && cost.is_worked_gross();
    let columns = vec![
        Column::new("Position", Role::Wide),
        Column::new("Rechnung", Role::Wide),
        Column::number("Betrag").with(format!("{}{}", example.unit(), if is_gross { " brutto" } else { "" })),
    ];
    let mut table = Table::new(example.label, columns);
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
        let amount = if is_gross { line.gross } else { line.net };
        push(RowStyle::Plain, Cell::new(line.label).with(chosen_row), working(line, is_gross), amount);
    }
    if !example.is_taxed() {
        push(RowStyle::Total, Cell::new("Summe"), "ohne Umsatzsteuer".into(), cost.gross);
        return table.finish();
    }
    let (first, last) =
        (Cell::new(if is_gross { "Summe brutto" } else { "Summe netto" }), Cell::new("Summe brutto"));
    push(RowStyle::Total, first, Text::default(), if is_gross { cost.gross } else { cost.net });
    for tax in cost.taxes.iter().filter(|tax| !tax.no_vat) {
        let (label, working) = if is_gross {
            ("darin Umsatzsteuer", german::rate(tax.rate))
        } else {
            ("Umsatzsteuer", format!("{} von {}", german::rate(tax.rate), german::euros(tax.net)))
        };
        push(RowStyle::Plain, Cell::new(label), working.into(), tax.vat);
    }
    if !is_gross {
        push(RowStyle::Total, last, Text::default(), cost.gross);
    }
    table.finish()
}

fn is_sliced(price: &Price) -> bool {
    price.tiers.as_ref().is_some_and(|tiers| tiers.method == TierMethod::Zones)
}

fn working(line: &Line, is_gross: bool) -> Text {
    let net_working = match &line.basis {
        Basis::Price { price, slices, raised_to_minimum } => {
            let mut lines = Vec::new();
            for (index, slice) in slices.iter().enumerate() {
                let product = product(price, slice, is_gross);
                lines.push(if is_sliced(price) { format!("Zone {}: {product}", index + 1) } else { product });
            }
            if *raised_to_minimum {
                lines.push("angehoben auf den Mindestbetrag".to_owned());
            }
            return Text::join(lines, "\n");
        }
        Basis::Exempt { above_kwh, .. } => {
            return format!("entfällt über {} im Jahr", with_unit(german::decimal(*above_kwh), "kWh")).into();
        }
        Basis::Discount { percent, of } | Basis::Surcharge { percent, of } => {
            format!("{} von {}", german::rate(*percent), german::euros(*of))
        }
        Basis::Limit { price, slices, of } => {
            let in_full =
                slices.iter().map(|slice| product(price, slice, false)).collect::<Vec<_>>().join(" + ");
            match price.limit.as_ref().map(|limit| limit.kind) {
                Some(LimitKind::Reduction) => format!("{in_full}, höchstens {}", german::euros(*of)),
                _ => format!("{in_full} − {}", german::euros(*of)),
            }
        }
    };
    Text::from(net_working).and((is_gross && !line.no_vat).then_some(" netto, dazu Umsatzsteuer"))
}

fn product(price: &Price, slice: &Slice, is_gross: bool) -> String {
    let unit = &slice.row.unit;
    let mut factors = Vec::new();
    if let Some(quantity) = &slice.quantity {
        let counts_blocks = price.started.is_some_and(|block| !block.is_one());
        let measure = unit.quantity.as_deref().filter(|_| !counts_blocks).unwrap_or_default();
        factors.push(with_unit(german::short(quantity, 6), measure));
    }
    match (&slice.time, unit.time) {
        (Some(months), Some(Time::Month)) => factors.push(with_unit(german::short(months, 4), "Monate")),
        (Some(days), Some(Time::Day)) => factors.push(with_unit(german::short(days, 4), "Tage")),
        _ => {}
    }
    let figure = if is_gross || slice.is_from_gross { slice.unit_gross } else { slice.unit_price };
    factors.push(with_unit(german::decimal(figure), german::price_unit(price, unit)));
    let product = factors.join(" × ");
    // The printed net price of a price that is set gross is rounded, and would not give the amount.
    if slice.is_from_gross && !is_gross && !slice.vat.is_zero() {
        return format!("{product} ÷ {}", german::short(&with_vat(slice.vat), 6));
    }
    product
}
