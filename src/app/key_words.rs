//! Messages name the keys of a tariff file. The workbench names their fields instead.

use crate::tariff::KeyLabel;
use crate::tariff::keys::{
    BillingKeys, DisclosureKeys, DocumentKeys, FileKeys, IssuerKeys, LetterKeys, PeriodKeys, PriceKeys,
    RoundingKeys, RowKeys, TierKeys, ValueKeys, WindowKeys,
};

/// Where several tables have a key, the first one's label counts.
const TABLES: [&[KeyLabel]; 13] = [
    FileKeys::LABELS,
    PeriodKeys::LABELS,
    ValueKeys::LABELS,
    PriceKeys::LABELS,
    RowKeys::LABELS,
    TierKeys::LABELS,
    RoundingKeys::LABELS,
    WindowKeys::LABELS,
    DisclosureKeys::LABELS,
    LetterKeys::LABELS,
    DocumentKeys::LABELS,
    BillingKeys::LABELS,
    IssuerKeys::LABELS,
];

/// `typed` is the user's own text at the fault, which may look like a key.
pub fn with_labels(text: &str, typed: &str) -> String {
    let typed = typed.trim_matches(['"', '\'']);
    let parts = text.split('`').enumerate().map(|(index, part)| match index % 2 {
        0 => without_headings(part),
        _ if part == typed => part.to_owned(),
        _ => label(part).unwrap_or(part).to_owned(),
    });
    parts.collect::<Vec<_>>().join("`")
}

fn label(key: &str) -> Option<&'static str> {
    TABLES.into_iter().flatten().find(|declared| declared.key == key).map(|declared| declared.label)
}

/// For `[letter]`.
fn without_headings(text: &str) -> String {
    let mut text = text.to_owned();
    for KeyLabel { key, label, .. } in FileKeys::LABELS {
        text = text.replace(&format!("[{key}]"), &format!("„{label}“"));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_become_labels_and_what_the_user_typed_stays() {
        assert_eq!(with_labels("`base` zu `L` unter [letter]", ""), "`Basiswert` zu `L` unter „Brief“");
        assert_eq!(with_labels("`net` ist keine Zahl", "\"net\""), "`net` ist keine Zahl");
    }
}
