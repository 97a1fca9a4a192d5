//! Figures that let customers compare one heat network with another.

use super::Draft;
use crate::cost::{Customer, Emissions, StandardCase};
use crate::diagnostic::Diagnostic;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, customer, german};
use crate::message::messages;

pub fn disclosures(sheet: &Sheet) -> Draft {
    let draft = Draft::new(sheet.tariff.sector().disclosures_title);
    let Some(keys) = sheet.tariff.disclosures_on(sheet.list.from) else { return draft.body(Vec::new()) };
    let law = sheet.tariff.provisions();
    let mut sentences = Vec::new();
    // The rule on the energy mix is cited once, after the last figure that it asks for.
    let for_factor = law.energy_mix.filter(|_| keys.renewable_share.is_none());
    for (lead, figure, unit, provision) in [
        ("Die Netzverluste betragen", keys.network_losses, "MWh/Jahr", law.network_losses),
        ("Der Primärenergiefaktor ist", keys.primary_energy_factor, "", for_factor),
        ("Der Anteil erneuerbarer Energien beträgt", keys.renewable_share, "%", law.energy_mix),
        ("Der Emissionsfaktor ist", keys.emission_factor, "kg\u{a0}CO₂/kWh", law.emission_factor),
    ] {
        if let Some(figure) = figure {
            let figure = Text::from(german::with_unit(german::decimal(figure), unit)).bold();
            let provision = provision.map(|provision| format!(" ({provision})"));
            sentences.push(Text::from(format!("{lead} ")).and(figure).and(provision).and("."));
        }
    }
    if sentences.is_empty() {
        return draft.body(Vec::new());
    }
    sentences.push(emissions(sheet).into());
    sentences.push(keys.year.map(|year| format!("Die Angaben gelten für {}.", year.0)).into());
    draft.body(vec![Block::paragraph(Text::join(sentences, " "))])
}

/// What the emission factor means for the first example.
fn emissions(sheet: &Sheet) -> Option<String> {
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
    Some(text)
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
            Cell::new(label).with(customer::in_brief(tariff, &case.customer)),
            Cell::new(german::decimal(case.gross)),
            Cell::bold(case.mixed_price.map(german::decimal)),
        ];
        table.push(RowStyle::Plain, cells);
    }
    let opening =
        "Die Branche vergleicht ihre Preise an drei Fällen: alle Kosten eines Jahres je Kilowattstunde.";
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
