//! The columns of a customer list that a tariff's letters print.

use indexmap::IndexSet;

use crate::tariff::Tariff;

/// The headers as the tariff spells them: those for the information block, and those that its own text names.
pub fn columns_printed(tariff: &Tariff) -> IndexSet<&str> {
    let Some(keys) = &tariff.letter else { return IndexSet::new() };
    let mut headers: IndexSet<&str> = keys.information.iter().map(String::as_str).collect();
    for text in [&keys.subject, &keys.intro, &keys.closing].into_iter().flatten() {
        headers.extend(named_in(text));
    }
    headers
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
