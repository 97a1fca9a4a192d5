//! Figures that let customers compare one heat network with another.

use super::Draft;
use crate::cost::{Cost, Customer};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::model::{Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, german, labels};
use crate::number::{Mode, exact, places_needed, round, whole};

pub fn disclosures(sheet: &Sheet) -> Draft {
    let mut table = Table::new(
        "Angaben zum Wärmenetz",
        vec![Column::new("Angabe", Role::Wide), Column::number("Wert"), Column::new("Einheit", Role::Text)],
    );
    if let Some(keys) = sheet.tariff.disclosures_on(sheet.list.from) {
        for (label, provision, figure, unit) in [
            ("Netzverluste", "§ 1a Abs. 2 AVBFernwärmeV", keys.network_losses, "MWh/Jahr"),
            ("Primärenergiefaktor", "§ 5 Abs. 3 FFVAV", keys.primary_energy_factor, ""),
            ("Anteil erneuerbarer Energien", "§ 5 Abs. 3 FFVAV", keys.renewable_share, "%"),
        ] {
            if let Some(figure) = figure {
                table.push(
                    RowStyle::Plain,
                    vec![
                        Cell::new(if sheet.tariff.is_german() {
                            format!("{label} ({provision})")
                        } else {
                            label.into()
                        }),
                        Cell::bold(german::decimal(figure)),
                        Cell::new(unit),
                    ],
                );
            }
        }
        table
            .notes
            .extend(keys.year.map(|year| format!("Die Angaben gelten für das Jahr {}.", year.0).into()));
    }
    Draft::new("Angaben zum Wärmenetz")
        .body((!table.rows.is_empty()).then(|| table.finish()).into_iter().collect())
}

pub fn comparison(sheet: &Sheet) -> Draft {
    let (tariff, draft) = (sheet.tariff, Draft::new("Mischpreise zum Vergleich"));
    let Some(keys) = tariff.comparison.as_ref().filter(|_| !tariff.timeline.is_partial(sheet.list.period))
    else {
        return draft.body(Vec::new());
    };
    let mut table = Table::new(
        "Mischpreise",
        vec![
            Column::new("Vergleichsfall", Role::Wide),
            Column::number("Jahreskosten").with("€ brutto"),
            Column::number("Mischpreis").with("ct/kWh brutto"),
        ],
    );
    for (label, kilowatts, kilowatt_hours, rest) in [
        ("Einfamilienhaus", 15, 27_000, &keys.house),
        ("Mehrfamilienhaus", 160, 288_000, &keys.flats),
        ("Industrie", 600, 1_080_000, &keys.industry),
    ] {
        let case = || -> Outcome<(Customer, Cost)> {
            let mut customer = Customer::default();
            for (unit, amount) in [("kW", kilowatts), ("kWh", kilowatt_hours)] {
                if let Some((name, factor)) = tariff.quantities_measured_in(unit).into_iter().next() {
                    let amount = factor * whole(amount);
                    customer.quantities.extend(
                        round(&amount, places_needed(&amount, 6).unwrap_or(6), Mode::HalfUp)
                            .map(|amount| (name.clone(), amount)),
                    );
                }
            }
            let Customer { quantities, categories } = Customer::example(tariff, rest)?;
            customer.quantities.extend(quantities);
            customer.categories = categories;
            Cost::of_year(&sheet.list, &customer).map(|cost| (customer, cost))
        };
        let mut report = sheet.writer.report.borrow_mut();
        let Some((customer, cost)) = report.keep(case()) else {
            report.push(
                Diagnostic::error("a comparison case cannot be priced")
                    .at(&keys.place)
                    .hint("add what it lacks under `house`, `flats` and `industry`"),
            );
            break;
        };
        table.push(
            RowStyle::Plain,
            vec![
                Cell::new(label).with(labels::customer(tariff, &customer).join("; ")),
                Cell::new(german::decimal(cost.gross)),
                Cell::bold(german::fixed(&(exact(cost.gross) * whole(100) / whole(kilowatt_hours)), 2)),
            ],
        );
    }
    draft.opening("Der Mischpreis legt alle Kosten eines Jahres auf die Kilowattstunde um. Mit diesen drei Fällen vergleicht die Branche ihre Preise.").body(vec![table.finish()])
}
