//! Labels as parts of a sentence. A German compound has the gender of its last part, and the trade uses few of those.

use indexmap::IndexSet;

use crate::document::german;
use crate::tariff::{Price, Value};

const MASCULINE: [&str; 12] = [
    "preis",
    "index",
    "lohn",
    "faktor",
    "zuschlag",
    "aufschlag",
    "beitrag",
    "betrag",
    "nachlass",
    "rabatt",
    "anteil",
    "satz",
];
const FEMININE: [&str; 8] =
    ["umlage", "abgabe", "steuer", "gebühr", "pauschale", "miete", "reduzierung", "vergütung"];
const NEUTER: [&str; 1] = ["entgelt"];

/// `None` unless the label is one noun whose gender is certain.
fn article(label: &str) -> Option<&'static str> {
    if label.contains(' ') || !label.starts_with(char::is_uppercase) {
        return None;
    }
    let word = label.to_lowercase();
    let genders: [(&str, &[&str]); 3] = [("der", &MASCULINE), ("die", &FEMININE), ("das", &NEUTER)];
    let found = genders.iter().find(|(_, endings)| endings.iter().any(|ending| word.ends_with(ending)));
    found.map(|(article, _)| *article)
}

/// "der Erdgasindex", or "der Wert für „Heizöl“".
pub fn value_as_subject(value: &Value) -> String {
    let label = &value.label;
    article(label).map_or_else(|| format!("der Wert für „{label}“"), |article| format!("{article} {label}"))
}

/// "der Arbeitspreis", or "der Preis „Warmwasser“".
pub fn price_as_subject(price: &Price) -> String {
    let label = &price.label;
    article(label).map_or_else(|| format!("der Preis „{label}“"), |article| format!("{article} {label}"))
}

/// "den Arbeitspreis und die Gasumlage", each once.
pub fn prices_as_object<'t>(prices: impl IntoIterator<Item = &'t Price>) -> String {
    let labels: IndexSet<&str> = prices.into_iter().map(|price| price.label.as_str()).collect();
    let objects = labels.into_iter().map(|label| match article(label) {
        Some("der") => format!("den {label}"),
        Some(article) => format!("{article} {label}"),
        None => format!("„{label}“"),
    });
    german::list(objects, "und")
}

pub fn capitalised(words: &str) -> String {
    let mut characters = words.chars();
    characters.next().map(|first| first.to_uppercase().chain(characters).collect()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_certain_gender_gets_an_article() {
        let certain = ["Erdgasindex", "CO₂-Preis", "Lohn", "Gasspeicherumlage", "Netzentgelt"];
        assert_eq!(certain.map(article), ["der", "der", "der", "die", "das"].map(Some));
        assert_eq!(["Heizöl", "Netzentgelte", "Monatlicher Grundpreis", "index"].map(article), [None; 4]);
    }
}
