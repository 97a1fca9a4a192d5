//! Customers for whom a table has no row, or two.

use indexmap::{IndexMap, IndexSet};

use super::{Findings, Rule};
use crate::diagnostic::Diagnostic;
use crate::tariff::{Condition, Price, Row};

/// Beyond this many combinations of options, the search for an unpriced one stops.
const MOST_COMBINATIONS: usize = 20_000;

pub fn check(findings: &mut Findings) {
    for price in findings.tariff.prices.values().flatten() {
        for row in &price.rows {
            if let Some(bound) =
                row.up_to.filter(|bound| bound.scale() == 3 && bound.is_integer() && !bound.is_zero())
            {
                let message = format!(
                    "the bound {bound} is read as {}, since a point is the decimal mark",
                    bound.normalize()
                );
                let hint = format!("for thousands write {}; otherwise drop the zeros", bound.mantissa());
                findings.add(
                    Rule::AmbiguousBound,
                    &row.id,
                    None,
                    Diagnostic::warning(message).at(&row.place).hint(hint),
                );
            }
        }
        if price.billed && price.rows.iter().any(|row| !row.when.is_empty()) {
            overlaps(price, findings);
            unpriced(price, findings);
        }
    }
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
            let diagnostic = Diagnostic::error(format!(
                "some customers fall under both `{}` and `{}`",
                earlier.id, row.id
            ))
            .at(&row.place);
            findings.add(
                Rule::RowOverlap,
                &row.id,
                None,
                diagnostic.beside(&earlier.place, "the other row").hint("give each option to one row"),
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
                Diagnostic::warning(format!("`{}` has no row for {}", price.name, given.join(", ")))
                    .at(&price.place);
            findings.add(
                Rule::UnpricedOption,
                &price.name,
                None,
                diagnostic.hint("add a row, or limit the price with `when`"),
            );
        }
        customers = priced;
    }
}
