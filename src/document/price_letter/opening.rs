//! The first paragraph: from when, and what it comes to in a year.

use rust_decimal::Decimal;

use super::Case;
use crate::document::german::{self, Change};
use crate::document::model::Block;
use crate::document::text::Text;
use crate::document::{customer, nouns};

pub fn paragraph(case: &Case) -> Block {
    let day = german::long_date(case.first_day);
    let news = if !case.has_past {
        format!("ab dem {day} gelten für Sie die folgenden Preise.")
    } else if case.comparison.is_unchanged() {
        format!("Ihre Preise bleiben ab dem {day} unverändert.")
    } else if case.comparison.is_cheaper() {
        format!("wir haben eine gute Nachricht: Ab dem {day} zahlen Sie weniger.")
    } else {
        format!("zum {day} ändern sich Ihre Preise.")
    };
    Block::paragraph(Text::join([Text::from(news), outcome(case).into()], " "))
}

/// What the issuer's own first words do not replace.
pub fn outcome(case: &Case) -> Option<Text> {
    let provisional =
        case.list.is_provisional().then_some("Die Preise sind vorläufig und können sich noch ändern.");
    Some(Text::join([Text::from(annual_cost(case)), provisional.into()], " ")).filter(|text| !text.is_empty())
}

/// The annual cost, or why the letter names none.
fn annual_cost(case: &Case) -> Option<Text> {
    if let Some(day) = case.last_day {
        let day = german::long_date(day);
        return Some(
            format!("Ihre Belieferung endet am {day}; deshalb nennen wir keine Jahreskosten.").into(),
        );
    }
    let Some(new) = &case.comparison.new else {
        let apology = "Ihre Jahreskosten können wir hier nicht nennen, weil uns dafür Angaben zu Ihrem Verbrauch \
            oder Anschluss fehlen.";
        return case.comparison.lacks_quantity.then(|| apology.into());
    };
    let amount = format!("{}{}", german::euros(new.gross), if case.is_taxed() { " brutto" } else { "" });
    let tariff = case.facts.tariff;
    let has_consumption =
        customer::quantities(tariff, case.customer, new).iter().any(|(name, _)| tariff.accumulates(name));
    let lead = match (has_consumption, &case.comparison.old) {
        (true, Some(_)) => "Bei gleichem Verbrauch",
        (true, None) => "Beim unten genannten Verbrauch",
        (false, _) => "Damit",
    };
    let a_year = || Text::from(format!("{amount} im Jahr")).bold().and(".");
    Some(match case.comparison.old.as_ref().map(|old| Change { old: old.gross, new: new.gross }) {
        None => Text::from(format!("{lead} zahlen Sie ")).and(a_year()),
        Some(change) if change.old == change.new => {
            Text::from(format!("{lead} zahlen Sie wie bisher ")).and(a_year())
        }
        Some(change) => {
            let step = format!(
                "{} Ihre Jahreskosten um {}",
                change.pick("steigen", "sinken", ""),
                change.extent("€")
            );
            let rest = format!(" auf {amount}. Bisher waren es {}.", german::euros(change.old));
            Text::from(format!("{lead} "))
                .and(Text::from(step).bold())
                .and(rest + &weightiest_index(case).unwrap_or_default())
        }
    })
}

fn weightiest_index(case: &Case) -> Option<String> {
    if case.has_changed_tier() {
        return None;
    }
    let (value, euros) = case.comparison.weightiest_index(|row| case.causes(row))?;
    let direction = if euros > Decimal::ZERO { "mehr" } else { "weniger" };
    let (index, euros) = (nouns::value_as_subject(value), german::euros(euros.abs()));
    Some(format!(" Allein {index} macht für Sie rund {euros} {direction} aus."))
}
