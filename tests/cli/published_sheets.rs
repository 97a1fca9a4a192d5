//! The five real sheets. Every expected figure is one that its utility printed.

use crate::support::*;

/// Net/gross, or net alone.
const PUBLISHED: [(&str, &str); 5] = [
    (
        "edingen",
        "11.10/13.21 487.22/579.79 97.45/115.97 86.37/102.78 84.89/101.02 82.97/98.73 88.58/105.41 162.40/193.26 \
         217.03/258.27 236.23/281.11 271.67/323.29 344.01/409.37 5.50/6.55",
    ),
    (
        "mannheim-therma",
        "8.10/8.67 142.51/152.49 129.82/138.91 128.04/137.00 126.18/135.01 124.42/133.13 100.96/108.03 181.73/194.45 \
         242.29/259.25 383.65/410.51 4.00/4.28 52.05/55.69 79.19/84.73 110.81/118.57 100.97/108.04 99.61/106.58 \
         98.10/104.97 45.12/48.28",
    ),
    (
        "mainz-berliner-siedlung",
        "101.92/121.29 9.85/11.73 13.97/16.63 5.06/6.02 39.61/47.13 232.84/277.08 83.59/99.47 232.84/277.08 55.74/66.33 \
         112.63/134.03 244.03/290.40",
    ),
    ("holzheim", "58.32/69.40 32.49/38.66 27.62/32.87 12.00/14.28 12.00/14.28 10.80/12.85"),
    (
        "mvv-netze-gas",
        "0.8693 0.5786 0.2058 0.1652 0.1347 25.56 17.14 14.71 12.68 11.91 73.20 9.1800 6.2700 3.0100 2.9400 2.4700 0.9300 \
         475.00 1364.83 1642.07 3037.01 22.50 36.00 179.91 709.22 856.34 562.20 93.56 0.77 0.33 0.03 0.61 0.27 0.03 0.51 \
         0.22 0.03",
    ),
];
const GAS: &str = "cost tariffs/mvv-netze-gas.toml";

/// A row of a table on a page.
struct PrintedRow {
    /// All that says what it is about: the table's name and head, the row's group, and its own cells.
    words: String,
    /// Without thousands separators.
    cells: Vec<String>,
    /// That of each cell.
    heads: Vec<String>,
}

fn printed_rows(html: &str) -> Vec<PrintedRow> {
    let text_of = |html: &str| visible(&format!("<body><{html}")).replace('.', "");
    let mut rows = Vec::new();
    for table in html.split("<table").skip(1).filter_map(|rest| rest.split("</table>").next()) {
        let (head, body) = table.split_once("<tbody>").unwrap();
        let name = head.split("aria-label=\"").nth(1).and_then(|rest| rest.split('"').next()).unwrap_or("");
        let mut group = String::new();
        for row in body.split("<tr").skip(1) {
            if row.contains("rowgroup") {
                group = text_of(row);
            }
            rows.push(PrintedRow {
                words: format!("{} {} {group} {}", name.replace('.', ""), text_of(head), text_of(row)),
                cells: row.split("<td").skip(1).map(text_of).collect(),
                heads: head.split("<th ").skip(2).map(text_of).collect(),
            });
        }
    }
    rows
}

/// Whether a row is that of the price with this label. A tier's range may stand in columns, so its last bound counts.
fn is_about(row: &PrintedRow, label: &str) -> bool {
    squeezed(label).replace('.', "").split(", ").all(|part| {
        let bound = part.split(' ').filter_map(|word| word.parse::<u64>().ok()).next_back();
        let has = |number: u64| row.words.split(' ').any(|word| word == number.to_string());
        // An open tier "über 500" starts at 501.
        row.words.contains(part)
            || bound.is_some_and(|bound| has(bound) || (!part.contains("bis") && has(bound + 1)))
    })
}

/// Net and gross stand side by side, or share the cell in their product's column.
fn has_figures(row: &PrintedRow, label: &str, figures: &[String]) -> bool {
    let shared = format!("{} netto {}", figures[figures.len() - 1], figures[0]);
    row.cells.windows(figures.len()).any(|cells| cells == figures)
        || row.cells.iter().zip(&row.heads).any(|(cell, head)| *cell == shared && label.ends_with(head))
}

#[test]
fn every_published_price_is_calculated_and_printed() {
    let project = Project::shipped();
    for (name, published) in PUBLISHED {
        let file = format!("tariffs/{name}.toml");
        let (prices, html) = (project.json(&format!("calc {file}")), project.html(&file));
        let rows = printed_rows(&html);
        assert_eq!(list(&prices["prices"]).len(), published.split(' ').count(), "{name}");
        for (price, pair) in list(&prices["prices"]).iter().zip(published.split(' ')) {
            for (side, figure) in ["net", "gross"].iter().zip(pair.split('/')) {
                assert_eq!(price[side], figure, "{name} {}", price["id"]);
            }
            let figures: Vec<String> = pair.split('/').map(|figure| figure.replace('.', ",")).collect();
            let label = text(&price["label"]);
            let mut own_rows = rows.iter().filter(|row| is_about(row, label));
            let is_printed = own_rows.any(|row| has_figures(row, label, &figures));
            assert!(is_printed, "{name}: no row of {label} has {pair} side by side");
        }
        has(&visible(&html), &["Nachrechnung, keine Veröffentlichung"]);
    }
}

#[test]
fn both_gas_examples_come_out_of_cost() {
    let project = Project::shipped();
    let small = project.json(&format!("{GAS} energy=3000 group=slp meter=G4 town=Mannheim use=cooking"));
    assert_eq!([&small["net"], &small["vat"], &small["gross"]], ["336.00", "63.84", "399.84"]);
    let large = project
        .json(&format!("{GAS} energy=2000000 power=500 group=rlm meter=G40 town=Mannheim use=special"));
    let lines: Vec<_> = list(&large["lines"]).iter().map(|line| text(&line["net"])).collect();
    assert_eq!(lines, ["15932.50", "12780.00", "1364.83", "600.00"]);
    assert_eq!([&large["vat"], &large["gross"]], ["5828.69", "36506.02"]);
}

#[test]
fn the_municipal_discount_spares_levy_and_metering() {
    let cost = Project::shipped()
        .json(&format!("{GAS} energy=3000 group=slp meter=G4 town=Mannheim use=cooking municipal=ja"));
    // 336.00 less a tenth of the network fee of 290.40.
    assert_eq!(cost["net"], "306.96");
}

#[test]
fn a_town_without_a_levy_is_refused() {
    Project::shipped().fails(
        &format!("{GAS} energy=3000 group=slp meter=G4 town=Aglasterhausen use=other"),
        &["no row for town=Aglasterhausen"],
    );
}

#[test]
fn the_gas_sheet_computes_its_zone_columns() {
    let sheet = Project::shipped().sheet("tariffs/mvv-netze-gas.toml");
    has(
        &sheet,
        &[
            "1.500.001 12.000.000 10.500.000 0,5786 60.753,00",
            "7.501 30.000 22.500 14,71 330.975,00",
            "Zone 2: 500.000 kWh",
            "36.506,02",
        ],
    );
}

#[test]
fn mannheim_shows_the_applied_price_beside_the_full_one() {
    let sheet = Project::shipped().sheet("tariffs/mannheim-therma.toml");
    has(&sheet, &["9,49 10,15 8,10 8,67", "steigt um 2,32 ct/kWh", "behalten uns vor"]);
}

#[test]
fn edingen_states_its_weights_change_and_rounding() {
    let sheet = Project::shipped().sheet("tariffs/edingen.toml");
    has(
        &sheet,
        &[
            "zu 40 % an GHK (Erdgasindex)",
            "20 % sind fest",
            "sinkt um 0,56 ct/kWh",
            "F wird kaufmännisch auf vier",
        ],
    );
}

#[test]
fn holzheim_chains_on_invented_index_values() {
    let project = Project::shipped();
    let months = |old: u32, new: u32| -> String {
        let year = |year: u32, value: u32| {
            (1..=12).map(move |month| format!("{year}-{month:02},{}\n", value + month))
        };
        ["period,value\n".to_owned()].into_iter().chain(year(2024, old)).chain(year(2025, new)).collect()
    };
    let mut tariff = project.read("tariffs/holzheim.toml") + "\n[[periods]]\nfrom = 2026-01-01\n";
    for (name, old, new) in [("L", 100, 104), ("M", 115, 117), ("FW", 170, 165)] {
        project.write(format!("{name}.csv"), months(old, new));
        tariff = tariff.replace(
            &format!("[values.{name}]"),
            &format!("[values.{name}]\nseries = \"{name}.csv\"\nwindow = {{ year = -1 }}"),
        );
    }
    project.write("t.toml", tariff);
    // F = 0.25 * 110.5/106.5 + 0.25 * 123.5/121.5 + 0.5 * 171.5/176.5 = 0.99934…
    assert_eq!(project.nets("2026-01-01"), "58.28 32.47 27.60 11.99 11.99 10.79");
}
