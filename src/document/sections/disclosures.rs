//! Figures that let customers compare one heat network with another.

use super::Draft;
use crate::cost::{Customer, Emissions, StandardCase};
use crate::diagnostic::Diagnostic;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::message::messages;
use crate::tariff::keys::Kind;

pub fn disclosures(sheet: &Sheet) -> Draft {
    let draft = Draft::new(if sheet.tariff.kind == Kind::Heat {
        "Angaben zum Wärmenetz"
    } else {
        "Weitere Angaben"
    });
    let Some(keys) = sheet.tariff.disclosures_on(sheet.list.from) else { return draft.body(Vec::new()) };
    let mut statements = Vec::new();
    for (label, provision, figure, unit) in [
        ("Netzverluste", "§ 1a Abs. 2 AVBFernwärmeV", keys.network_losses, "MWh/Jahr"),
        ("Primärenergiefaktor", "§ 5 Abs. 3 FFVAV", keys.primary_energy_factor, ""),
        ("Anteil erneuerbarer Energien", "§ 5 Abs. 3 FFVAV", keys.renewable_share, "%"),
        ("Emissionsfaktor", "§ 3 CO2KostAufG", keys.emission_factor, "kg\u{a0}CO₂/kWh"),
    ] {
        if let Some(figure) = figure {
            let figure = Text::from(german::with_unit(german::decimal(figure), unit)).bold();
            let provision = sheet.is_german_heat().then(|| format!(" ({provision})"));
            statements.push(Text::from(format!("{label} ")).and(figure).and(provision));
        }
    }
    if statements.is_empty() {
        return draft.body(Vec::new());
    }
    let lead = keys.year.map(|year| format!("Für das Jahr {}: ", year.0));
    let mut body = vec![Block::paragraph(Text::from(lead).and(Text::join(statements, ", ")).and("."))];
    body.extend(emissions(sheet));
    draft.body(body)
}

/// What the emission factor means for the first example.
fn emissions(sheet: &Sheet) -> Option<Block> {
    let example = sheet.examples.iter().find(|example| !example.is_one_off)?;
    let emissions = Emissions::of_year(&sheet.list, &example.customer)?;
    let (kwh, kg) = (german::short(&emissions.kwh, 2), german::short(&emissions.kg, 2));
    let mut text = format!("Bei {kwh} kWh im Jahr sind das {kg} kg CO₂.");
    if let Some((price, cost)) = emissions.cost {
        let (price, cost) = (german::decimal(price), german::euros(cost));
        text += &format!(
            " Zu {price} €/t kosten sie {cost} netto; dieser Betrag kommt nicht zu den Preisen hinzu."
        );
    }
    Some(Block::paragraph(text))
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
        let case = Customer::example(tariff, rest)
            .and_then(|rest| StandardCase::new(&sheet.list, kilowatts, kilowatt_hours, rest));
        let mut report = sheet.writer.report.borrow_mut();
        let Some(case) = report.keep(case) else {
            report.push(Diagnostic::error(CaseNotPriced {}).at(&keys.place).hint(CompleteCases {}));
            break;
        };
        let cells = vec![
            Cell::new(label).with(labels::customer(tariff, &case.customer).join("; ")),
            Cell::new(german::decimal(case.gross)),
            Cell::bold(case.mixed_price.map(german::decimal)),
        ];
        table.push(RowStyle::Plain, cells);
    }
    let opening = "Der Mischpreis legt alle Kosten eines Jahres auf die Kilowattstunde um. \
        Mit diesen drei Fällen vergleicht die Branche ihre Preise.";
    draft.opening(opening).body(vec![table.finish()])
}

messages! {
    CaseNotPriced {} {
        en: "a comparison case cannot be priced";
        de: "Ein Vergleichsfall lässt sich nicht berechnen";
    }
    CompleteCases {} {
        en: "add what it lacks under `house`, `flats` and `industry`";
        de: "Ergänzen Sie die fehlenden Angaben unter `house`, `flats` und `industry`.";
    }
}
