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

pub fn value_as_subject(value: &Value) -> String {
    as_subject(&value.label, "der Wert für")
}

pub fn price_as_subject(price: &Price) -> String {
    as_subject(&price.label, "der Preis")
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

/// "der Treuerabatt", or with a `kind` such as "der Nachlass" where the label is no noun that we know.
pub fn as_subject(label: &str, kind: &str) -> String {
    article(label).map_or_else(|| format!("{kind} „{label}“"), |article| format!("{article} {label}"))
}

/// The singular of what is counted, to follow "je". `None` unless it is certain.
pub fn one_of(things: &str) -> Option<&str> {
    // Each ending, and what the plural has added to it.
    const PLURALS: [(&str, &str); 6] = [
        ("ungen", "en"),
        ("heiten", "en"),
        ("personen", "en"),
        ("anlagen", "n"),
        ("stellen", "n"),
        ("werte", "e"),
    ];
    const SINGULARS: [&str; 6] = ["zähler", "wohner", "ung", "heit", "person", "verteiler"];
    if things.contains(' ') {
        return None;
    }
    let word = things.to_lowercase();
    match PLURALS.iter().find(|(ending, _)| word.ends_with(ending)) {
        Some((_, suffix)) => things.strip_suffix(suffix),
        None => SINGULARS.iter().any(|ending| word.ends_with(ending)).then_some(things),
    }
}

pub fn capitalised(words: &str) -> String {
    let mut characters = words.chars();
    characters.next().map(|first| first.to_uppercase().chain(characters).collect()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_certain_singular_follows_je() {
        let counted = ["Wärmezähler", "Wohnungen", "Wohneinheiten", "Personen", "Einwohnerwerte", "Mahnung"];
        let one = ["Wärmezähler", "Wohnung", "Wohneinheit", "Person", "Einwohnerwert", "Mahnung"];
        assert_eq!(counted.map(one_of), one.map(Some));
        assert_eq!(["Weitere Zähler", "Häuser", "Anschlüsse"].map(one_of), [None; 3]);
    }

    #[test]
    fn only_a_certain_gender_gets_an_article() {
        let certain = ["Erdgasindex", "CO₂-Preis", "Lohn", "Gasspeicherumlage", "Netzentgelt"];
        assert_eq!(certain.map(article), ["der", "der", "der", "die", "das"].map(Some));
        assert_eq!(["Heizöl", "Netzentgelte", "Monatlicher Grundpreis", "index"].map(article), [None; 4]);
    }
}
