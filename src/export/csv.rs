//! A period's prices as CSV.

use super::prices::{PriceEntry, Prices};
use crate::calc::PriceList;
use crate::files::table::write_csv;
use crate::number::DecimalMark;

const COLUMNS: [&str; 10] =
    ["id", "label", "unit", "net", "gross", "vat_rate", "from", "to", "above", "up_to"];
/// Only for tariffs whose rows would mislead without them.
const REMARKS: [&str; 5] = ["text", "no_vat", "once", "excludes_up_to", "limit"];

/// With a decimal comma, columns are separated by semicolons, as German spreadsheets expect.
pub fn prices_csv(list: &PriceList, mark: DecimalMark) -> String {
    let (point, separator) = if mark == DecimalMark::Comma { (",", b';') } else { (".", b',') };
    let number =
        |number: Option<&String>| number.map(|number| number.replace('.', point)).unwrap_or_default();
    let Prices { prices, from, to, .. } = Prices::of(list);
    let has_remarks = prices.iter().flat_map(remarks).any(|remark| !remark.is_empty());

    let mut rows = vec![COLUMNS.map(String::from).to_vec()];
    if has_remarks {
        rows[0].extend(REMARKS.map(String::from));
    }
    for price in &prices {
        let mut cells = vec![
            price.id.clone(),
            price.label.clone(),
            price.unit.clone(),
            number(price.net.as_ref()),
            number(price.gross.as_ref()),
            number(Some(&price.vat_rate)),
            from.to_string(),
            to.map(|to| to.to_string()).unwrap_or_default(),
            number(price.tier.as_ref().map(|tier| &tier.above)),
            number(price.tier.as_ref().and_then(|tier| tier.up_to.as_ref())),
        ];
        if has_remarks {
            cells.extend(remarks(price));
        }
        rows.push(cells);
    }
    write_csv(rows, separator)
}

fn remarks(price: &PriceEntry) -> [String; REMARKS.len()] {
    let flag = |is_set: bool| if is_set { "true" } else { "" }.to_owned();
    [
        price.text.clone().unwrap_or_default(),
        flag(price.no_vat),
        flag(price.once),
        flag(price.tier.as_ref().is_some_and(|tier| tier.excludes_up_to)),
        price
            .limit
            .as_ref()
            .map(|limit| format!("{} {}", limit.kind, limit.prices.join(" ")))
            .unwrap_or_default(),
    ]
}
