//! Ids for what the user has given only a label.

use unicode_normalization::UnicodeNormalization;

const MOST_CHARACTERS: usize = 40;

/// "Fernwärme Süd" gives `fernwaerme-sued`. It may be empty.
pub fn slug(label: &str) -> String {
    let mut plain = label.to_lowercase();
    for (letter, spelled) in [('ä', "ae"), ('ö', "oe"), ('ü', "ue"), ('ß', "ss")] {
        plain = plain.replace(letter, spelled);
    }
    let plain: String =
        plain.nfkd().filter(|c| !unicode_normalization::char::is_combining_mark(*c)).collect();
    let words: Vec<&str> =
        plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let joined: String = words.join("-").chars().take(MOST_CHARACTERS).collect();
    joined.trim_end_matches('-').to_owned()
}

/// `wanted`, or else that with the first number that is free. None ends in 0, which would name a base.
pub fn free(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (mut name, mut number) = (wanted.to_owned(), 1);
    let joint = if wanted.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    while is_taken(&name) {
        number += if number % 10 == 9 { 2 } else { 1 };
        name = format!("{wanted}{joint}{number}");
    }
    name
}

/// "Arbeitspreis" gives `AP`, and "Mahnung" itself.
pub fn price_symbol(label: &str) -> String {
    let slug = slug(label);
    let words: Vec<&str> = slug.split('-').filter(|word| word.starts_with(char::is_alphabetic)).collect();
    match words.iter().find(|word| word.ends_with("preis")) {
        Some(&"preis") => "P".into(),
        Some(word) => format!("{}P", word.strip_prefix("jahres").unwrap_or(word)[..1].to_uppercase()),
        None => words.last().map_or("P".into(), |word| {
            word[..1].to_uppercase() + word[1..].trim_end_matches(|c: char| c.is_ascii_digit())
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_give_plain_ids() {
        assert_eq!(
            ["Fernwärme Süd", "../Qn 2,5", "Café m³", "?"].map(slug),
            ["fernwaerme-sued", "qn-2-5", "cafe-m3", ""]
        );
        let labels = ["Arbeitspreis Wärme", "Jahresgrundpreis", "Fehlendes Heizwasser", "3"];
        assert_eq!(labels.map(price_symbol), ["AP", "GP", "Heizwasser", "P"]);
        assert_eq!(free("P", |name| name.len() < 3), "P11");
    }
}
