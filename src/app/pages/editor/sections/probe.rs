//! Prices that were published before, against the calculation.

use rust_decimal::Decimal;

use crate::app::notes::{Button, Note, Tone};
use crate::app::pages::editor::fields::{element_id, field_at};
use crate::app::pages::editor::findings::remedies;
use crate::app::pages::editor::form::{Cell, Column, Field, Grid, Group, Part, Row};
use crate::app::pages::editor::view::{ShownPeriod, View};
use crate::app::visit::Visit;
use crate::diagnostic::Diagnostic;
use crate::document::{german, labels};
use crate::message::messages;
use crate::project::draft::{Edit, Side, by_price, printed_figure};
use crate::project::{Entry, Format};
use crate::tariff::{Price, Row as PriceRow, Tariff};

pub fn is_mismatch(finding: &Diagnostic) -> bool {
    finding.name == Some("printed-mismatch")
}

pub fn groups(view: &View) -> Vec<Group> {
    let Some((tariff, period)) = view.tariff.zip(view.period()) else { return Vec::new() };
    let columns = ["Veröffentlicht netto", "Veröffentlicht brutto", "Berechnet netto", "Berechnet brutto"];
    let grid = Grid {
        label: "Veröffentlichte und berechnete Preise".into(),
        columns: [Column::text("Preis")].into_iter().chain(columns.map(Column::number)).collect(),
        rows: rows(tariff, &period).map(|(price, row)| line(view, tariff, &period, price, row)).collect(),
        add: None,
    };
    let group = view.table(period.path.key("printed"), &[]);
    vec![group.group(format!("Preise ab {}", german::date(period.from)), vec![Part::Grid(grid)])]
}

fn rows<'t>(tariff: &'t Tariff, period: &ShownPeriod) -> impl Iterator<Item = (&'t Price, &'t PriceRow)> {
    let all = tariff.prices_on(period.from).flat_map(|price| price.rows.iter().map(move |row| (price, row)));
    all.filter(|(_, row)| row.text.is_none())
}

fn line(view: &View, tariff: &Tariff, period: &ShownPeriod, price: &Price, row: &PriceRow) -> Row {
    let path = by_price(&view.root, &period.path.key("printed"), &row.id);
    let (name, format) = (labels::full(tariff, price, row), Format::Money { in_cents: row.unit.in_cents });
    let quote = view.prices.as_ref().and_then(|list| list.quote(&row.id));
    let (mut typed, mut calculated) = (Vec::new(), Vec::new());
    for (side, word) in [(Side::Net, "netto"), (Side::Gross, "brutto")] {
        let printed = printed_figure(view.root.at(&path), side);
        let own = quote.map(|quote| if side == Side::Net { quote.net.decimal } else { quote.gross });
        let tone = match printed.and_then(number).zip(own) {
            Some((printed, own)) if printed == own => "done",
            Some(_) => "error",
            None => "",
        };
        let field = Field {
            id: element_id(&view.root, &path.key(word)),
            value: format.show(printed),
            is_invalid: tone == "error",
            ..field_at(&view.root, path.clone(), format.clone()).labelled(format!("{name}, {word}"))
        };
        typed.push(Cell::Field(field.asking(&period.writing(Edit::Printed(
            path.clone(),
            side,
            format.clone(),
        )))));
        let link = own.map(|_| view.working(&row.id, &format!("{word}, zum Rechenweg")));
        calculated.push(Cell::Figure { text: own.map(german::decimal).unwrap_or_default(), link, tone });
    }
    let cells = [Cell::Heading { text: name }].into_iter().chain(typed).chain(calculated);
    Row { cells: cells.collect(), remove: None }
}

fn number(entry: &Entry) -> Option<Decimal> {
    match entry {
        Entry::Number(number) => Some(*number),
        other => crate::number::parse_number(&other.word(), None).ok(),
    }
}

/// One sentence for the whole table, with the rounding that would explain it.
pub fn add_verdict(visit: &Visit, view: &View, mismatches: &[&Diagnostic], groups: &mut [Group]) {
    let Some(group) = groups.first_mut() else { return };
    let Some(Part::Grid(grid)) = group.parts.first() else { return };
    let has = |row: &&Row, wanted: &str| {
        row.cells.iter().any(|cell| matches!(cell, Cell::Figure { tone, .. } if *tone == wanted))
    };
    let is_typed =
        |row: &&Row| row.cells.iter().any(|it| matches!(it, Cell::Field(field) if !field.value.is_empty()));
    let typed = grid.rows.iter().filter(is_typed).count();
    let differing = grid.rows.iter().filter(|row| has(row, "error")).count();
    let agreeing = grid.rows.iter().filter(|row| has(row, "done")).count();
    let mut note = if differing > 0 {
        Note::new(Tone::Error, visit.word(SomePricesDiffer { differing, typed }))
    } else if !mismatches.is_empty() {
        Note::new(Tone::Error, visit.word(mismatches[0].message.clone()))
    } else if typed > 0 && agreeing == typed {
        Note::done(visit.word(AllPricesAgree { count: typed }))
    } else if typed > 0 {
        Note::new(Tone::Info, visit.word(NotComparableYet {}))
    } else {
        Note::new(Tone::Info, visit.word(NothingToCompare {}))
    };
    for mismatch in mismatches {
        note.hints.extend(visit.wording().note_without_link(mismatch).hints);
        for mut button in remedies(view.draft, mismatch) {
            if let Button::Edit { label, .. } = &mut button {
                *label = "Diese Rundung übernehmen".into();
            }
            note.buttons.push(button);
        }
    }
    group.notes.push(note);
}

messages! {
    SomePricesDiffer { differing: usize, typed: usize } {
        en: "{differing} of {typed} prices {}", differing.plural("differs", "differ");
        de: "{differing} von {typed} Preisen {} ab", differing.plural("weicht", "weichen");
    }
    AllPricesAgree { count: usize } {
        en: "{} to the cent", if *count == 1 { "the price agrees".into() } else { format!("all {count} prices agree") };
        de: "{} auf den Cent",
            if *count == 1 { "Der Preis stimmt".into() } else { format!("Alle {count} Preise stimmen") };
    }
    NotComparableYet {} {
        en: "not all of these prices can be calculated yet";
        de: "Noch lassen sich nicht alle diese Preise berechnen";
    }
    NothingToCompare {} {
        en: "no price is entered yet";
        de: "Noch ist kein Preis eingetragen";
    }
}
