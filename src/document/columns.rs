//! The columns of a customer list that a tariff's letters print.

use indexmap::IndexSet;

use crate::tariff::Tariff;
use crate::tariff::keys::Prose;

/// The headers as the tariff spells them: those for the information block, and those that its own text names.
pub fn columns_printed(tariff: &Tariff) -> IndexSet<&str> {
    let information = tariff.letter.iter().flat_map(|keys| &keys.information).map(String::as_str);
    information.chain(own_texts(tariff).flat_map(|text| named_in(text))).collect()
}

/// The issuer's texts that are filled in for each customer.
pub fn own_texts(tariff: &Tariff) -> impl Iterator<Item = &Prose> {
    let of_letter = tariff.letter.iter().flat_map(|keys| [&keys.subject, &keys.intro, &keys.closing]);
    of_letter.chain(tariff.timeline.entries.iter().map(|entry| &entry.occasion)).flatten()
}

/// The headers in `columns.Name` and `columns["Name"]`.
fn named_in(text: &str) -> impl Iterator<Item = &str> {
    let headers = text.split("columns").skip(1).filter_map(|rest| match rest.strip_prefix('.') {
        Some(name) => name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next(),
        None => {
            let quoted = rest.strip_prefix('[')?.trim_start();
            let quote = quoted.chars().next().filter(|c| "\"'`".contains(*c))?;
            quoted[1..].split(quote).next()
        }
    });
    headers.filter(|header| !header.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_spellings_of_a_placeholder_are_found() {
        let text = "{{ columns.Lage}} {% if columns[\"Zähler-Nr.\"] %}{{ columns[ 'a b' ] }} Two columns. columns[x]";
        assert_eq!(named_in(text).collect::<Vec<_>>(), ["Lage", "Zähler-Nr.", "a b"]);
    }
}
