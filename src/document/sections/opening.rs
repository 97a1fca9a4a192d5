//! The frame of a sheet: key figures, first words, contents and contact.

use rust_decimal::Decimal;

use super::Draft;
use super::price_tables::present_vat_time;
use crate::calc::{Curve, Quote};
use crate::diagnostic::Placed;
use crate::document::facts::Example;
use crate::document::german::{self, Change};
use crate::document::model::{Block, Card};
use crate::document::text::Text;
use crate::document::{Sheet, labels};
use crate::tariff::keys::Layout;
use crate::tariff::{LimitKind, Price, web_address};

const MOST_CARDS: usize = 4;
const DEFAULT_CARDS: usize = 3;
const UNTAXED: &str = "keine Umsatzsteuer";

pub fn summary(sheet: &Sheet) -> Draft {
    let cards: Vec<Card> = match sheet.keys().and_then(|keys| keys.highlights.as_ref()) {
        Some(ids) => ids.iter().filter_map(|id| chosen_card(sheet, id)).take(MOST_CARDS).collect(),
        None if sheet.layout == Layout::Network && !sheet.examples.is_empty() => {
            sheet.examples.iter().take(DEFAULT_CARDS).map(|example| example_card(sheet, example)).collect()
        }
        // No one row of a network's many speaks for the rest.
        None if sheet.layout == Layout::Network && sheet.list.prices().any(|price| price.rows.len() > 1) => {
            Vec::new()
        }
        None => {
            sheet.list.prices().filter_map(|price| usual_card(sheet, price)).take(DEFAULT_CARDS).collect()
        }
    };
    Draft::default().body(if cards.is_empty() { Vec::new() } else { vec![Block::Cards { cards }] })
}

/// The first row that costs something, of a price that customers pay year after year.
fn usual_card(sheet: &Sheet, price: &Price) -> Option<Card> {
    let is_bound = price.limit.as_ref().is_some_and(|limit| limit.kind != LimitKind::Reduction);
    if !price.is_recurring() || is_bound {
        return None;
    }
    let quotes: Vec<&Quote> = price.rows.iter().filter_map(|row| sheet.list.quote(&row.id)).collect();
    match quotes.iter().find(|quote| !quote.net.decimal.is_zero()).or(quotes.first()) {
        Some(quote) => Some(price_card(sheet, quote)),
        None => {
            price.rows.iter().find_map(|row| sheet.list.curve(&row.id)).map(|curve| curve_card(sheet, curve))
        }
    }
}

fn curve_card(sheet: &Sheet, curve: &Curve) -> Card {
    Card {
        label: curve.price.label.clone(),
        detail: labels::row(sheet.tariff, curve.price, curve.row),
        figure: "nach Formel".into(),
        unit: String::new(),
        beside: "hängt von Ihren eigenen Werten ab".into(),
        change: (!sheet.moves_in(curve).is_empty()).then(|| "wird angepasst".into()),
    }
}

fn chosen_card(sheet: &Sheet, id: &Placed<String>) -> Option<Card> {
    if sheet.tariff.examples.contains_key(id.as_str()) {
        return sheet
            .examples
            .iter()
            .find(|example| example.id == id.value)
            .map(|example| example_card(sheet, example));
    }
    sheet.writer.report.borrow_mut().keep(sheet.tariff.check_price_id(id, &id.place, false))?;
    sheet.list.quote(id).map(|quote| price_card(sheet, quote))
}

/// What a card says about money.
struct Amounts {
    net: Decimal,
    gross: Decimal,
    is_taxed: bool,
    /// When `gross` holds, if that is not the whole period.
    vat_time: String,
    change: Option<Change>,
}

fn card(sheet: &Sheet, label: &str, detail: Option<String>, unit: String, amounts: Amounts) -> Card {
    let (net, gross) = (german::decimal(amounts.net), german::decimal(amounts.gross));
    let (figure, beside) = if !amounts.is_taxed {
        (gross, UNTAXED.into())
    } else if !sheet.shows_gross {
        (net, "netto".into())
    } else if amounts.vat_time.is_empty() {
        (gross, format!("brutto (netto {net})"))
    } else {
        (gross, format!("brutto {} (netto {net})", amounts.vat_time))
    };
    // An arrow on a reduction would be read the wrong way round.
    let change = amounts.change.map(|change| {
        if change.is_reduction() {
            change.brief()
        } else {
            format!("{} {}", change.pick("↑", "↓", "→"), change.brief())
        }
    });
    Card { label: label.to_owned(), detail, figure, unit, beside, change }
}

fn price_card(sheet: &Sheet, quote: &Quote) -> Card {
    let Quote { price, row, .. } = quote;
    let has_one_rate = sheet.by_vat.iter().all(|list| list.vat_of(row) == sheet.list.vat_of(row));
    let old_rate = sheet.previous.as_ref().and_then(|previous| Some(previous.quote(&row.id)?.vat));
    // Across a change of VAT, the gross figure on the card moves otherwise than the net price.
    let change = if sheet.shows_gross && old_rate != Some(quote.vat) {
        let old = sheet.previous.as_ref().and_then(|previous| previous.comparable(quote));
        old.map(|(_, old)| Change { old, new: quote.gross })
    } else {
        sheet.net_change(quote)
    };
    let amounts = Amounts {
        net: quote.net.decimal,
        gross: quote.gross,
        is_taxed: sheet.list.vat_of(row).is_some(),
        vat_time: if has_one_rate { String::new() } else { present_vat_time(sheet) },
        change,
    };
    let terms = [
        labels::row(sheet.tariff, price, row),
        labels::per_count(sheet.tariff, price, row),
        price.once.then(|| labels::ONCE.to_owned()),
    ];
    let detail = terms.into_iter().flatten().reduce(|line, term| format!("{line}, {term}"));
    card(sheet, &price.label, detail, german::price_unit(price, &row.unit), amounts)
}

fn example_card(sheet: &Sheet, example: &Example) -> Card {
    let mut detail = "Beispiel".to_owned();
    for (name, amount) in &example.customer.quantities {
        detail += &format!(" · {}", labels::quantity(sheet.tariff, name, *amount));
    }
    let amounts = Amounts {
        net: example.cost.net,
        gross: example.cost.gross,
        is_taxed: example.is_taxed(),
        vat_time: present_vat_time(sheet),
        change: example.change(sheet.shows_gross),
    };
    card(sheet, example.label, Some(detail), example.unit().into(), amounts)
}

pub fn intro(sheet: &Sheet) -> Draft {
    let what = sheet.tariff.sector().prices_phrase;
    let mut sentences = vec![format!("Ab dem {} gelten {what}.", german::long_date(sheet.list.from))];
    sentences.extend(direction(sheet));
    if sheet.list.quotes.iter().any(|quote| sheet.change_across_vat(quote.row).is_some()) {
        sentences.push("Die Umsatzsteuer ändert sich.".into());
    }
    if sheet.has_clause() && (sheet.prints("worked") || sheet.prints("formulas")) {
        let are_all_calculated = sheet.list.quotes.iter().all(|quote| quote.net.calculation.is_some());
        let subject = if are_all_calculated { "Jeden Preis" } else { "Was die Formeln ergeben," };
        sentences.push(format!("{subject} können Sie auf diesem Blatt Schritt für Schritt nachrechnen."));
    }
    Draft::default().opening(sentences.join(" "))
}

/// `None` unless every price has an old one, and none is a reduction that moved.
fn direction(sheet: &Sheet) -> Option<String> {
    let changes: Vec<Change> = sheet.list.quotes.iter().filter_map(|quote| sheet.net_change(quote)).collect();
    let are_all_compared =
        changes.len() == sheet.list.quotes.len() && sheet.list.curves.is_empty() && sheet.ended().is_empty();
    let has_moved_reduction = changes.iter().any(|change| change.is_reduction() && change.old != change.new);
    if !are_all_compared || changes.is_empty() || has_moved_reduction {
        return None;
    }
    let some_rise = changes.iter().any(|change| change.new > change.old);
    let some_fall = changes.iter().any(|change| change.new < change.old);
    let some_stay = changes.iter().any(|change| change.new == change.old);
    let prices = sheet.net_prices();
    Some(match (some_rise, some_fall, some_stay) {
        (false, false, _) => format!("Die {prices} bleiben unverändert."),
        (true, false, false) => format!("Die {prices} steigen."),
        (false, true, false) => format!("Die {prices} sinken."),
        (true, false, true) => format!("Ein Teil der {prices} steigt, die übrigen bleiben unverändert."),
        (false, true, true) => format!("Ein Teil der {prices} sinkt, die übrigen bleiben unverändert."),
        (true, true, _) => format!("Ein Teil der {prices} steigt, ein anderer sinkt."),
    })
}

pub fn contents(_: &Sheet) -> Draft {
    Draft::new("Inhalt").body(vec![Block::Contents])
}

pub fn contact(sheet: &Sheet) -> Draft {
    let Some(keys) = sheet.tariff.issuer.as_ref().map(|issuer| &issuer.keys) else { return Draft::default() };
    let linked = |typed: &String, scheme: &str| {
        web_address(typed)
            .or_else(|| web_address(&format!("{scheme}{typed}")))
            .map_or_else(|| typed.into(), |address| Text::link(&address))
    };
    let town = Text::join([keys.postcode.as_ref(), keys.city.as_ref()], " ");
    let ways = [
        keys.phone.as_ref().map(|phone| Text::from(format!("Telefon {phone}"))),
        keys.email.as_ref().map(|email| linked(email, "mailto:")),
        keys.website.as_ref().map(|website| linked(website, "https://")),
    ];
    let has_ways = ways.iter().any(Option::is_some) || keys.street.is_some();
    // The head of the first page gives the same, so small print will do unless the issuer adds words of its own.
    let has_own_words = sheet.tariff.sections.contains_key("contact");
    let address = Text::join([Text::from(&keys.name).bold(), keys.street.as_ref().into(), town], " · ");
    let ways = Text::join(ways, " · ");
    let (mut body, mut small_print) = (Vec::new(), Vec::new());
    if has_ways && has_own_words {
        body.push(Block::paragraph(Text::join([address, ways], "\n")));
    } else if has_ways {
        small_print.push(Text::join([Text::from("Kontakt: ").and(address), ways], " · "));
    }
    let date = sheet.published().map(|day| format!("Stand: {}", german::long_date(day)));
    small_print.push(Text::join(keys.legal.iter().chain(&date), " · "));
    let small_print = Text::join(small_print, "\n");
    if !small_print.is_empty() {
        body.push(Block::note(small_print));
    }
    Draft { body, ..if has_own_words { Draft::new("Kontakt") } else { Draft::default() } }
}
