//! Slips in the TOML itself, in our own words and with the edit that mends them.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Place};
use crate::message::{Message, messages};

/// What a word processor puts in the place of `"`.
const CURLY_QUOTES: [char; 8] = ['„', '“', '”', '‚', '‘', '’', '»', '«'];
const NO_BREAK_SPACE: char = '\u{a0}';

/// `description` is the parser's, which offers nothing else to tell its errors apart.
pub fn diagnostic(description: &str, place: &Place) -> Diagnostic {
    let fault = Diagnostic::error(message(description)).at(place);
    let line = place.lines();
    let before = place.source.text.get(..place.range.start).unwrap_or_default();
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let part =
        |range: Range<usize>| Place::new(&place.source, line_start + range.start..line_start + range.end);
    let whole = part(0..line.len());

    // Between straight quotes, curly ones are plain text.
    if unquoted(line).any(|(_, character)| CURLY_QUOTES.contains(&character)) {
        let mended = line.replace(CURLY_QUOTES, "\"");
        fault.fix(UseStraightQuotes { line: mended.trim().to_owned() }, &whole, mended)
    } else if let Some(range) = german_number(line) {
        let number = line[range.clone()].to_owned();
        let quoted = format!("\"{number}\"");
        fault.fix(QuoteGermanNumber { number }, &part(range), quoted)
    } else if line.contains('\\') {
        fault.hint(UseForwardSlashes {})
    } else if unquoted(line).any(|(_, character)| character == NO_BREAK_SPACE) {
        fault.fix(UsePlainSpace {}, &whole, line.replace(NO_BREAK_SPACE, " "))
    } else if let Some(range) = bare_value(line)
        && let Some(value) = meant(&line[range.clone()])
    {
        fault.fix(WriteValueSo { value: value.clone() }, &part(range), value)
    } else {
        fault.hint(ShapeOfLines {})
    }
}

fn message(description: &str) -> Message {
    let mentions = |parts: &[&str]| parts.iter().any(|part| description.contains(part));
    if mentions(&["duplicate key", "cannot extend"]) {
        KeyStandsTwice {}.into()
    } else if mentions(&["must be quoted", "missing opening quote", "invalid boolean"]) {
        TextWithoutQuotes {}.into()
    } else if mentions(&["escape", "unicode"]) {
        BackslashInText {}.into()
    } else if mentions(&["basic string", "literal string"]) {
        QuoteNotClosed {}.into()
    } else if mentions(&["comment character"]) {
        InvisibleCharacter {}.into()
    } else if mentions(&["unclosed"]) {
        TomlBracketNotClosed {}.into()
    } else if mentions(&["missing comma"]) {
        CommaMissing {}.into()
    } else if mentions(&["extra comma"]) {
        CommaTooMany {}.into()
    } else if mentions(&["key with no value", "missing value", "missing assignment"]) {
        KeyWithoutValue {}.into()
    } else if mentions(&["unquoted key"]) {
        UnreadableKey {}.into()
    } else if mentions(&["float", "integer", "number", "leading zero", "date", "digits", "radix", "sign"]) {
        UnreadableNumber {}.into()
    } else if mentions(&["unexpected key or value", "unexpected content", "extra `=`"]) {
        LineGoesOn {}.into()
    } else {
        NoToml { description: description.to_owned() }.into()
    }
}

/// The characters outside straight quotes and before a comment, with their offsets.
fn unquoted(line: &str) -> impl Iterator<Item = (usize, char)> {
    let mut is_quoted = false;
    let outside = line.char_indices().filter(move |&(_, character)| {
        is_quoted ^= character == '"';
        !is_quoted
    });
    outside.take_while(|&(_, character)| character != '#')
}

/// A bare value such as `112,9` or `01.01.2026`.
fn german_number(line: &str) -> Option<Range<usize>> {
    unquoted(line).filter(|&(_, character)| character == '=').find_map(|(at, _)| {
        let value = line[at + 1..].trim_start();
        let end = value.find(|c: char| !c.is_ascii_digit() && !",.-".contains(c)).unwrap_or(value.len());
        let number = value[..end].trim_end_matches([',', '.']);
        let start = line.len() - value.len();
        (number.contains(',') || number.matches('.').count() > 1).then_some(start..start + number.len())
    })
}

/// The value of a line `key = value` that has neither quotes nor brackets.
fn bare_value(line: &str) -> Option<Range<usize>> {
    let code = line.split('#').next()?.trim_end();
    let value = code.split_once('=')?.1.trim_start();
    (!code.contains(['"', '\'', '[', ']', '{', '}'])).then_some(code.len() - value.len()..code.len())
}

/// How TOML writes a bare value that it cannot read, where there is no doubt.
fn meant(typed: &str) -> Option<String> {
    let is_number = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || c == '.');
    match typed.to_lowercase().as_str() {
        "true" | "false" if typed.starts_with(char::is_lowercase) => None,
        "true" | "ja" | "wahr" | "yes" => Some("true".into()),
        "false" | "nein" | "falsch" | "no" => Some("false".into()),
        _ if typed.starts_with(char::is_alphabetic) => Some(format!("\"{typed}\"")),
        _ => typed.strip_suffix('%').map(str::trim_end).filter(|number| is_number(number)).map(String::from),
    }
}

messages! {
    WriteValueSo { value: String } {
        en: "write {value}";
        de: "Schreiben Sie {value}";
    }
    InvisibleCharacter {} {
        en: "an invisible character stands here";
        de: "Hier steht ein unsichtbares Zeichen";
    }
    KeyStandsTwice {} {
        en: "this key or table is already set";
        de: "Dieser Schlüssel oder diese Tabelle steht schon an anderer Stelle";
    }
    TextWithoutQuotes {} {
        en: "this text has no straight quotes around it";
        de: "Dieser Text steht nicht in geraden Anführungszeichen";
    }
    BackslashInText {} {
        en: "a backslash cannot stand in text like this";
        de: "Ein umgekehrter Schrägstrich (\\) kann so nicht in einem Text stehen";
    }
    QuoteNotClosed {} {
        en: "this text is not closed by a quote";
        de: "Am Ende dieses Textes fehlt das Anführungszeichen";
    }
    TomlBracketNotClosed {} {
        en: "a closing bracket is missing here";
        de: "Hier fehlt eine schließende Klammer";
    }
    CommaMissing {} {
        en: "a comma is missing here";
        de: "Hier fehlt ein Komma";
    }
    CommaTooMany {} {
        en: "this comma is one too many";
        de: "Dieses Komma ist zu viel";
    }
    KeyWithoutValue {} {
        en: "this key has no value";
        de: "Zu diesem Schlüssel fehlt der Wert";
    }
    UnreadableKey {} {
        en: "a key without quotes can have only A to Z, digits, - and _";
        de: "Ein Schlüssel ohne Anführungszeichen besteht nur aus A bis Z, Ziffern, - und _";
    }
    UnreadableNumber {} {
        en: "this number or date cannot be read";
        de: "Diese Zahl oder dieses Datum ist nicht lesbar";
    }
    LineGoesOn {} {
        en: "the line should end before this";
        de: "Die Zeile müsste vor dieser Stelle enden";
    }
    NoToml { description: String } {
        en: "{description}";
        de: "Diese Zeile ist nicht lesbar ({description})";
    }
    UseStraightQuotes { line: String } {
        en: "use straight quotes: {line}";
        de: "Verwenden Sie gerade Anführungszeichen: {line}";
    }
    QuoteGermanNumber { number: String } {
        en: "German numbers and dates need quotes: \"{number}\"";
        de: "Zahlen mit Komma und Daten mit Punkten stehen in Anführungszeichen: \"{number}\"";
    }
    UseForwardSlashes {} {
        en: "write paths with / instead of \\";
        de: "Schreiben Sie Pfade mit / statt mit \\.";
    }
    UsePlainSpace {} {
        en: "this line has a non-breaking space; replace it with a plain one";
        de: "Die Zeile enthält ein geschütztes Leerzeichen. Ersetzen Sie es durch ein gewöhnliches.";
    }
    ShapeOfLines {} {
        en: "a line is `key = value` or `[table]`; text needs \"quotes\", and each key stands once";
        de: "Eine Zeile lautet `Schlüssel = Wert` oder `[Tabelle]`. Text steht in \"Anführungszeichen\", und jeder \
            Schlüssel kommt nur einmal vor.";
        form: "";
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::diagnostic::Source;

    fn mended(line: &str) -> Option<String> {
        let mut text = format!("[a]\n{line}\n");
        let error = text.parse::<toml::Table>().unwrap_err();
        let source = Arc::new(Source { name: "t.toml".into(), text: text.clone() });
        let edit = diagnostic(error.message(), &Place::new(&source, error.span()?)).hints.remove(0).edit?;
        text.replace_range(edit.place.range, &edit.text);
        Some(text["[a]\n".len()..].trim_end().to_owned())
    }

    #[test]
    fn known_slips_come_with_their_edit() {
        for (typed, meant) in [
            ("net = -1.112,9 # Preis, neu", "net = \"-1.112,9\" # Preis, neu"),
            ("from = 01.01.2026", "from = \"01.01.2026\""),
            ("label = „Wärme“", "label = \"Wärme\""),
            ("net\u{a0}= 1", "net = 1"),
            ("label = Preis je Zähler # neu", "label = \"Preis je Zähler\" # neu"),
            ("label = fest", "label = \"fest\""),
            ("billed = Nein", "billed = false"),
            ("once = True", "once = true"),
            ("vat = 19 %", "vat = 19"),
        ] {
            assert_eq!(mended(typed).as_deref(), Some(meant));
        }
        assert_eq!(mended("formula = \"P = 0,5 * „L“"), None);
    }
}
