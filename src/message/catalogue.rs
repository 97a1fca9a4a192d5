//! The snapshots of all wordings, and the rules that they must keep.

use super::{Language, Message};

pub fn page(module: &str, samples: &[Message]) -> String {
    let mut page = String::new();
    for message in samples {
        let [english, german] = [Language::English, Language::German].map(|language| message.word(language));
        let name = message.name();
        assert_eq!(flags(&english), flags(&german), "{name} names other flags in German");
        if !flags(&english).is_empty() || english.contains("`preisblatt ") {
            assert!(message.remedy().is_some(), "{name} names a flag or command, but has no remedy");
        }
        page += &format!("{name}\n  en: {english}\n  de: {german}\n");
        let at_form = message.word_at_form();
        if !module.starts_with("preisblatt::cli") {
            assert!(
                suits_a_form(&at_form),
                "{name} names a flag, a command or the file's syntax, and needs `form`"
            );
        }
        if at_form != german {
            page += format!("  form: {at_form}").trim_end();
            page += "\n";
        }
        if let Some(remedy) = message.remedy() {
            page += &format!("  remedy: {}\n", serde_json::json!(remedy));
        }
    }
    page
}

fn suits_a_form(text: &str) -> bool {
    let sets_a_key =
        text.match_indices(" = ").any(|(at, _)| text[..at].ends_with(|c: char| c.is_ascii_lowercase()));
    flags(text).is_empty()
        && !sets_a_key
        && !["`preisblatt ", "[[", " = …"].iter().any(|mark| text.contains(mark))
}

fn flags(text: &str) -> std::collections::BTreeSet<&str> {
    let words = text.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
    words.filter(|word| word.starts_with("--") && word.ends_with(char::is_alphabetic)).collect()
}
