//! Slips in tables: a doubtful bound, and customers for whom there is no row, or two.

use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;

use super::{Findings, Rule};
use crate::calc::PriceList;
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};
use crate::tariff::keys::TierMethod;
use crate::tariff::{Condition, Price, Row, Tariff};

/// Beyond this many combinations of options, the search for an unpriced one stops.
const MOST_COMBINATIONS: usize = 20_000;

pub fn check(findings: &mut Findings) {
    for price in findings.tariff.prices.values().flatten() {
        for row in &price.rows {
            ambiguous_bound(row, findings);
        }
        if price.billed && price.rows.iter().any(|row| !row.when.is_empty()) {
            overlaps(price, findings);
            unpriced(price, findings);
        }
    }
}

fn ambiguous_bound(row: &Row, findings: &mut Findings) {
    let Some(bound) = row.up_to.filter(|bound| bound.scale() == 3 && bound.is_integer() && !bound.is_zero())
    else {
        return;
    };
    let (typed, thousands) = (bound.to_string(), bound.mantissa().to_string());
    let place = row.place.within(&typed, 0..typed.len());
    let hint = WriteThousands { thousands: thousands.clone() };
    let diagnostic =
        Diagnostic::warning(BoundReadAs { typed: typed.clone(), read: bound.normalize() }).at(&row.place);
    let diagnostic =
        if place.text() == typed { diagnostic.fix(hint, &place, thousands) } else { diagnostic.hint(hint) };
    findings.add(Rule::AmbiguousBound, &row.id, None, diagnostic);
}

/// A base price and an energy price that are read as one table must change rows at the same bounds.
pub fn check_pairs(list: &PriceList, findings: &mut Findings) {
    let prices: Vec<&Price> = list.prices().filter(|price| price.tiers.is_some()).collect();
    for (index, price) in prices.iter().enumerate() {
        let mut partners = prices[..index].iter().filter(|earlier| are_paired(list.tariff, earlier, price));
        let unequal = partners.find_map(|partner| {
            price
                .rows
                .iter()
                .zip(&partner.rows)
                .find(|(row, other)| row.up_to.and(other.up_to).is_some() && !row.has_bounds_of(other))
        });
        if let Some((row, other)) = unequal {
            let (bound, other_bound) = (row.up_to.unwrap_or_default(), other.up_to.unwrap_or_default());
            let message: Message = if bound == other_bound {
                BoundOwnedDifferently { row: row.id.clone(), other: other.id.clone(), bound }.into()
            } else {
                BoundsDiffer { row: row.id.clone(), bound, other: other.id.clone(), other_bound }.into()
            };
            let diagnostic = Diagnostic::warning(message).at(&row.place).beside(&other.place, OtherRow {});
            findings.add(Rule::UnequalTiers, &row.id, None, diagnostic.hint(AlignBounds {}));
        }
    }
}

/// Tables over the same quantity may be unrelated, as those for capacity and metering are. Pairs show a further sign.
fn are_paired(tariff: &Tariff, one: &Price, other: &Price) -> bool {
    let (Some(tiers), Some(other_tiers)) = (&one.tiers, &other.tiers) else { return false };
    let pairs = || one.rows.iter().zip(&other.rows);
    let have_one_shape = tiers.by.value == other_tiers.by.value
        && (&one.when, &one.group, one.rows.len()) == (&other.when, &other.group, other.rows.len())
        && pairs().all(|(a, b)| a.when == b.when);
    let has_name = |row: &Row| row.key().is_some_and(|key| key.parse::<u32>().is_err());
    let bounds = pairs().filter(|(a, _)| a.up_to.is_some()).count();
    let equal_bounds = pairs().filter(|(a, b)| a.up_to.is_some() && a.up_to == b.up_to).count();
    have_one_shape
        && (one.group.is_some()
            || tariff.sector().is_network
            || [tiers.method, other_tiers.method].contains(&TierMethod::Excess)
            || pairs().all(|(a, b)| has_name(a) && a.key() == b.key())
            || equal_bounds * 2 >= bounds)
}

fn overlaps(price: &Price, findings: &mut Findings) {
    let share_a_customer = |a: &Row, b: &Row| {
        let in_both = |(name, options): (&String, &Vec<String>)| {
            b.when.get(name).is_none_or(|others| options.iter().any(|option| others.contains(option)))
        };
        a.when.iter().all(in_both) && !(price.tiers.is_some() && a.when == b.when)
    };
    for (index, row) in price.rows.iter().enumerate() {
        if let Some(earlier) = price.rows[..index].iter().find(|earlier| share_a_customer(earlier, row)) {
            let diagnostic =
                Diagnostic::error(RowsOverlap { first: earlier.id.clone(), second: row.id.clone() })
                    .at(&row.place);
            findings.add(
                Rule::RowOverlap,
                &row.id,
                None,
                diagnostic.beside(&earlier.place, OtherRow {}).hint(OneRowForEachOption {}),
            );
        }
    }
}

fn unpriced(price: &Price, findings: &mut Findings) {
    let names: IndexSet<&String> = price.rows.iter().flat_map(|row| row.when.keys()).collect();
    let mut customers: Vec<IndexMap<&String, &String>> = vec![IndexMap::new()];
    let fits = |when: &Condition, customer: &IndexMap<&String, &String>| {
        customer.iter().all(|(name, option)| when.get(*name).is_none_or(|options| options.contains(option)))
    };
    // Options are added one category at a time, so a gap is named by as few of them as it takes.
    for name in names {
        let options = findings.tariff.categories[name].options.keys();
        let extended = customers.iter().flat_map(|customer| {
            options.clone().map(move |option| customer.clone().into_iter().chain([(name, option)]).collect())
        });
        let (priced, lacking): (Vec<IndexMap<_, _>>, Vec<_>) =
            (extended.filter(|customer| fits(&price.when, customer)).take(MOST_COMBINATIONS))
                .partition(|customer| price.rows.iter().any(|row| fits(&row.when, customer)));
        for customer in lacking {
            let given: Vec<String> =
                customer.iter().map(|(name, option)| format!("{name}={option}")).collect();
            let diagnostic =
                Diagnostic::warning(OptionWithoutRow { price: price.name.clone(), options: given })
                    .at(&price.place);
            findings.add(Rule::UnpricedOption, &price.name, None, diagnostic.hint(AddRowOrLimit {}));
        }
        customers = priced;
    }
}

messages! {
    BoundReadAs { typed: String, read: Decimal } {
        en: "the bound {typed} is read as {read}, since a point is the decimal mark";
        de: "Die Grenze {typed} wird als {read} gelesen, weil der Punkt hier für das Komma steht";
    }
    WriteThousands { thousands: String } {
        en: "for thousands write {thousands}; otherwise drop the zeros";
        de: "Meinen Sie Tausender, schreiben Sie {thousands}. Lassen Sie sonst die Nullen weg.";
    }
    BoundsDiffer { row: String, bound: Decimal, other: String, other_bound: Decimal } {
        en: "`{row}` ends at {bound}, but `{other}` at {other_bound}";
        de: "`{row}` endet bei {bound}, `{other}` aber bei {other_bound}";
    }
    BoundOwnedDifferently { row: String, other: String, bound: Decimal } {
        en: "of `{row}` and `{other}`, one includes {bound} and the other ends below it";
        de: "Von `{row}` und `{other}` schließt eine Zeile die Grenze {bound} ein, die andere endet darunter";
    }
    AlignBounds {} {
        en: "tables that belong together have the same bounds; correct one, or allow this if they are meant to \
            differ";
        de: "Tabellen, die zusammengehören, haben dieselben Grenzen. Berichtigen Sie eine, oder nehmen Sie den \
            Befund mit Begründung hin, wenn der Unterschied gewollt ist.";
    }
    RowsOverlap { first: String, second: String } {
        en: "some customers fall under both `{first}` and `{second}`";
        de: "Manche Kunden fallen sowohl unter `{first}` als auch unter `{second}`";
    }
    OtherRow {} {
        en: "the other row";
        de: "die andere Zeile";
    }
    OneRowForEachOption {} {
        en: "give each option to one row";
        de: "Ordnen Sie jede Option nur einer Zeile zu.";
    }
    OptionWithoutRow { price: String, options: Vec<String> } {
        en: "`{price}` has no row for {options}";
        de: "`{price}` hat keine Zeile für {options}";
    }
    AddRowOrLimit {} {
        en: "add a row, or limit the price with `when`";
        de: "Ergänzen Sie eine Zeile, oder schränken Sie den Preis mit `when` ein.";
    }
}
