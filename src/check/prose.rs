//! Figures typed into text, where they would go stale.

use super::{Findings, Rule};
use crate::calc::{PriceList, Quote};
use crate::diagnostic::Diagnostic;
use crate::document::german;
use crate::message::messages;
use crate::tariff::keys::Prose;

const MONEY: [&str; 5] = ["€", "EUR", "Euro", "ct", "Cent"];

pub fn check(list: &PriceList, findings: &mut Findings) {
    let tariff = list.tariff;
    let mut texts: Vec<(&str, Option<&Prose>)> = Vec::new();
    texts.extend(tariff.sections.iter().map(|(id, section)| (id.as_str(), section.text.as_ref())));
    texts.extend(
        tariff
            .groups
            .iter()
            .flat_map(|(id, group)| [&group.text, &group.note].map(|text| (id.as_str(), text.as_ref()))),
    );
    let percentages = tariff.discounts.iter().chain(&tariff.surcharges);
    texts.extend(percentages.map(|(id, percentage)| (id.as_str(), percentage.text.as_ref())));
    texts.extend(list.prices().map(|price| (price.name.as_str(), price.note.as_ref())));
    texts.extend(list.prices().flat_map(|price| &price.rows).map(|row| (row.id.as_str(), row.note.as_ref())));
    texts.extend(
        list.values_named().into_iter().map(|value| (value.name.as_str(), value.description.as_ref())),
    );
    texts.extend(tariff.document.iter().map(|keys| ("banner", keys.banner.as_ref())));
    if let Some(entry) = tariff.timeline.entry(list.period) {
        texts.extend([("reason", entry.reason.as_ref()), ("occasion", entry.occasion.as_ref())]);
    }
    texts.extend(
        tariff.letter.iter().flat_map(|keys| {
            [&keys.subject, &keys.intro, &keys.closing].map(|text| ("letter", text.as_ref()))
        }),
    );

    for (about, prose) in texts.into_iter().filter_map(|(about, prose)| Some((about, prose?))) {
        for (start, number) in numbers(prose) {
            if let Some(diagnostic) = typed_figure(list, prose, start, number) {
                findings.add(Rule::TypedFigure, about, Some(list.from), diagnostic);
            }
        }
    }
}

/// `None` unless the `number` at `start` is a price, an amount or a percentage with decimals.
fn typed_figure(list: &PriceList, prose: &Prose, start: usize, number: &str) -> Option<Diagnostic> {
    let end = start + number.len();
    let place = prose.place.within(prose, start..end);
    let diagnostic = Diagnostic::warning(FigureInText { figure: number.to_owned() }).at(&place);
    let mut sides = list
        .quotes
        .iter()
        .flat_map(|quote| [(quote, "net", quote.net.decimal), (quote, "gross", quote.gross)]);
    let Some((quote, side, _)) =
        sides.find(|(.., figure)| number.contains(',') && german::decimal(*figure) == number)
    else {
        let word = prose[end..].trim_start_matches(['*', '_', ' ', '\u{a0}', '\n']);
        let word = word.split(|c: char| !c.is_alphabetic() && !"€%".contains(c)).next().unwrap_or_default();
        let is_figure = MONEY.contains(&word) || (word == "%" && number.contains(','));
        return is_figure.then(|| diagnostic.hint(UseSomePlaceholder {}));
    };
    // The usual placeholder brings its unit along, so it can only replace a figure together with that unit.
    let with_unit = format!("{number} {}", german::price_unit(quote.price, &quote.row.unit));
    let (typed, field) = if prose[start..].starts_with(&with_unit) {
        (with_unit.as_str(), side.to_owned())
    } else {
        (number, format!("{side}_number"))
    };
    let placeholder = format!("{{{{ prices.{}.{field} }}}}", path_of(quote));
    let place = prose.place.within(prose, start..start + typed.len());
    let hint = UsePlaceholder { placeholder: placeholder.clone() };
    Some(if place.text() == typed {
        diagnostic.fix(hint, &place, placeholder)
    } else {
        diagnostic.hint(hint)
    })
}

/// A row's id that is no name stands in brackets. Its marks are none of TOML's, so that they fit into any string.
fn path_of(Quote { price, row, .. }: &Quote) -> String {
    let is_name = |key: &str| {
        key.starts_with(|c: char| c.is_ascii_alphabetic())
            && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    match row.key() {
        Some(key) if !is_name(key) => format!("{}[`{key}`]", price.name),
        _ => row.id.clone(),
    }
}

/// Each run of digits with its separators, and where it starts.
fn numbers(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let belongs = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    let starts = text.char_indices().filter(move |&(at, c)| {
        c.is_ascii_digit() && !text[..at].ends_with(|before: char| belongs(before) || before.is_alphabetic())
    });
    starts.map(move |(at, _)| {
        (at, text[at..].split(|c: char| !belongs(c)).next().unwrap_or_default().trim_end_matches(['.', ',']))
    })
}

messages! {
    FigureInText { figure: String } {
        en: "{figure} is typed into the text, and will not follow the calculation";
        de: "{figure} steht fest im Text und ändert sich nicht mit der Berechnung";
    }
    UsePlaceholder { placeholder: String } {
        en: "use a placeholder such as {placeholder}";
        de: "Verwenden Sie einen Platzhalter wie {placeholder}.";
    }
    UseSomePlaceholder {} {
        en: "use a placeholder such as {{{{ prices.AP.gross }}}} or {{{{ prices.AP.change.percent }}}}";
        de: "Verwenden Sie einen Platzhalter wie {{{{ prices.AP.gross }}}} oder {{{{ prices.AP.change.percent }}}}.";
    }
}
