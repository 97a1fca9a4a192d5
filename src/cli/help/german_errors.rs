//! Clap's usage errors in German, worded from their kind and context.

use std::error::Error as _;
use std::num::{IntErrorKind, ParseIntError};

use clap::error::{ContextKind, ContextValue, Error, ErrorKind};

use crate::message::{Language, MessageError};

/// `None` where the error is the help or the version that was asked for.
pub fn word(error: &Error) -> Option<String> {
    let mut text = format!("Fehler: {}", fault(error)?);
    for hint in hints(error) {
        text += &format!("\n = Hinweis: {hint}");
    }
    if let Some(usage) = error.get(ContextKind::Usage) {
        text += &format!("\n\nAufruf: {}", usage.to_string().trim_start_matches("Usage: "));
    }
    Some(text + "\n\nMehr dazu zeigt `--help`.")
}

fn fault(error: &Error) -> Option<String> {
    let argument = quoted(error, ContextKind::InvalidArg).join(", ");
    let value = quoted(error, ContextKind::InvalidValue).join(", ");
    let count = |kind: ContextKind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    Some(match error.kind() {
        ErrorKind::DisplayHelp
        | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        | ErrorKind::DisplayVersion => return None,
        ErrorKind::InvalidSubcommand => {
            format!("Den Befehl {} gibt es nicht", quoted(error, ContextKind::InvalidSubcommand).join(", "))
        }
        ErrorKind::MissingSubcommand => "Es fehlt ein Befehl".into(),
        ErrorKind::UnknownArgument => format!("Die Angabe {argument} ist hier nicht vorgesehen"),
        ErrorKind::MissingRequiredArgument => format!("Es fehlt: {argument}"),
        ErrorKind::InvalidValue if value.is_empty() => format!("Zu {argument} fehlt der Wert"),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation => match cause(error) {
            Some(cause) => format!("{argument}: {cause}"),
            None => format!("{value} ist für {argument} nicht möglich"),
        },
        ErrorKind::ArgumentConflict => match quoted(error, ContextKind::PriorArg).join(", ") {
            other if other == argument => format!("{argument} darf nur einmal vorkommen"),
            other if other.is_empty() => format!("{argument} passt nicht zu den übrigen Angaben"),
            other => format!("{argument} geht nicht zusammen mit {other}"),
        },
        ErrorKind::TooManyValues => format!("Der Wert {value} ist bei {argument} zu viel"),
        ErrorKind::TooFewValues => {
            format!("{argument} braucht mindestens {} Werte", count(ContextKind::MinValues))
        }
        ErrorKind::WrongNumberOfValues => {
            format!("{argument} braucht {} Werte", count(ContextKind::ExpectedNumValues))
        }
        ErrorKind::InvalidUtf8 => "Eine Angabe enthält ungültige Zeichen".into(),
        _ => "Dieser Aufruf ist nicht möglich".into(),
    })
}

/// Why a value's parser refused it.
fn cause(error: &Error) -> Option<String> {
    let source = error.source()?;
    if let Some(MessageError(message)) = source.downcast_ref() {
        return Some(message.word(Language::German));
    }
    let value = quoted(error, ContextKind::InvalidValue).join(", ");
    Some(match source.downcast_ref::<ParseIntError>().map(ParseIntError::kind) {
        Some(IntErrorKind::Empty) => "Der Wert fehlt".into(),
        Some(IntErrorKind::InvalidDigit) => format!("{value} ist keine positive ganze Zahl"),
        Some(IntErrorKind::Zero) => "Die Zahl muss mindestens 1 sein".into(),
        // Our own parsers give a message, so any other cause is a bound of clap's.
        _ => format!("{value} liegt außerhalb des erlaubten Bereichs"),
    })
}

fn hints(error: &Error) -> Vec<String> {
    let suggested =
        [ContextKind::SuggestedSubcommand, ContextKind::SuggestedArg, ContextKind::SuggestedValue];
    let suggested = suggested.map(|kind| quoted(error, kind)).concat();
    let known =
        [ContextKind::ValidValue, ContextKind::ValidSubcommand].map(|kind| quoted(error, kind)).concat();
    let mut hints = Vec::new();
    if !suggested.is_empty() {
        hints.push(format!("Meinten Sie {}?", suggested.join(" oder ")));
    }
    if !known.is_empty() {
        hints.push(format!("Hier möglich: {}", known.join(", ")));
    }
    hints
}

fn quoted(error: &Error, kind: ContextKind) -> Vec<String> {
    let words = match error.get(kind) {
        Some(ContextValue::String(word)) => std::slice::from_ref(word),
        Some(ContextValue::Strings(words)) => words.as_slice(),
        _ => &[],
    };
    words.iter().filter(|word| !word.is_empty()).map(|word| format!("`{word}`")).collect()
}
