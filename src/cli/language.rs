//! Chooses the language before the arguments are parsed, since help and usage errors need it.

use std::ffi::OsString;
use std::io::IsTerminal;

use crate::message::Language;

const VARIABLE: &str = "PREISBLATT_LANG";

/// `de`, but also a locale such as `de_AT.UTF-8`.
fn named(text: &str) -> Option<Language> {
    match text.split(['-', '_', '.']).next()?.to_ascii_lowercase().as_str() {
        "de" => Some(Language::German),
        "en" => Some(Language::English),
        _ => None,
    }
}

/// Scripts read piped output, so the system's language counts only on a terminal.
pub fn choose(arguments: &[OsString]) -> Language {
    let asked = flag(arguments).or_else(|| std::env::var(VARIABLE).ok()).and_then(|text| named(&text));
    let is_terminal = std::io::stdout().is_terminal() && std::io::stderr().is_terminal();
    let of_system = || sys_locale::get_locale().filter(|_| is_terminal).and_then(|locale| named(&locale));
    asked.or_else(of_system).unwrap_or_default()
}

fn flag(arguments: &[OsString]) -> Option<String> {
    let mut words = arguments.iter().map(|word| word.to_string_lossy()).take_while(|word| word != "--");
    let mut found = None;
    while let Some(word) = words.next() {
        if word == "--lang" {
            found = words.next().map(String::from);
        } else if let Some(value) = word.strip_prefix("--lang=") {
            found = Some(value.to_owned());
        }
    }
    found
}
