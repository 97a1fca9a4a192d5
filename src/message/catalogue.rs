//! The snapshots of all wordings, and the rules that they must keep.

use super::{Language, Message};

pub fn page(samples: &[Message]) -> String {
    let mut page = String::new();
    for message in samples {
        let [english, german] = [Language::English, Language::German].map(|language| message.word(language));
        let name = message.name();
        assert_eq!(flags(&english), flags(&german), "{name} names other flags in German");
        if !flags(&english).is_empty() || english.contains("`preisblatt ") {
            assert!(message.remedy().is_some(), "{name} names a flag or command, but has no remedy");
        }
        page += &format!("{name}\n  en: {english}\n  de: {german}\n");
        if let Some(remedy) = message.remedy() {
            page += &format!("  remedy: {}\n", serde_json::json!(remedy));
        }
    }
    page
}

fn flags(text: &str) -> std::collections::BTreeSet<&str> {
    let words = text.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
    words.filter(|word| word.starts_with("--") && word.ends_with(char::is_alphabetic)).collect()
}
