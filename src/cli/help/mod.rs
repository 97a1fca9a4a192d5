//! Help and usage errors in the user's language.
//!
//! Every doc comment that clap shows ends with a line `de: …`. Clap joins the lines, and they are parted again here.

mod german_errors;
mod german_frame;

use std::ffi::OsString;

use clap::builder::{PossibleValuesParser, StyledStr};
use clap::{Arg, Command};

use super::output::tell;
use crate::message::{Language, Message};

const GERMAN_MARK: &str = " de: ";

/// A help text made from a message, for choices that are not known from a doc comment.
pub fn in_both_languages(message: &Message) -> String {
    format!("{}{GERMAN_MARK}{}", message.word(Language::English), message.word(Language::German))
}

/// The command line as its user reads it. It is only for showing: its choices no longer parse to their types.
pub fn localized(mut command: Command, language: Language) -> Command {
    // Adds clap's own flags, so that they are worded too.
    command.build();
    let command = keep_one_language(command, language);
    match language {
        Language::English => command,
        Language::German => german_frame::apply(command),
    }
}

/// Shows why `arguments` did not parse, or the help that they ask for.
pub fn show(command: Command, arguments: &[OsString], refusal: clap::Error, language: Language) {
    let refusal = localized(command, language).try_get_matches_from(arguments).err().unwrap_or(refusal);
    match german_errors::word(&refusal).filter(|_| language == Language::German) {
        Some(text) => tell(text),
        None => drop(refusal.print()),
    }
}

fn keep_one_language(mut command: Command, language: Language) -> Command {
    if let Some(about) = command.get_about().map(|about| part_of(about, language)) {
        command = command.about(about);
    }
    command
        .mut_args(|argument| argument_in(argument, language))
        .mut_subcommands(|subcommand| keep_one_language(subcommand, language))
}

fn argument_in(mut argument: Arg, language: Language) -> Arg {
    if let Some(help) = argument.get_help().map(|help| part_of(help, language)) {
        argument = argument.help(help);
    }
    if let Some(heading) = argument.get_help_heading().map(|heading| part_of(heading, language)) {
        // Clap wants headings to last as long as the program, which ends after showing them.
        argument = argument.help_heading(&*heading.leak());
    }
    let choices = argument.get_possible_values();
    if choices.iter().any(|choice| choice.get_help().is_some()) {
        let worded = choices.into_iter().map(|choice| {
            let help = choice.get_help().map(|help| StyledStr::from(part_of(help, language)));
            choice.help(clap::builder::Resettable::from(help))
        });
        argument = argument.value_parser(PossibleValuesParser::new(worded));
    }
    argument
}

fn part_of(text: impl ToString, language: Language) -> String {
    let text = text.to_string();
    match (text.split_once(GERMAN_MARK), language) {
        (Some((english, _)), Language::English) => english.to_owned(),
        (Some((_, german)), Language::German) => german.to_owned(),
        (None, _) => text,
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::Arguments;

    fn without_german(command: &Command, path: &str, found: &mut Vec<String>) {
        let lacks_german = |text: String| text.matches(GERMAN_MARK).count() != 1;
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        if lacks_german(about) || command.get_long_about().is_some() {
            found.push(path.to_owned());
        }
        let examples = command.get_after_help().map(ToString::to_string);
        if examples.is_some_and(|examples| german_frame::examples(&examples).is_none()) {
            found.push(format!("{path}: the text after the help"));
        }
        for argument in command.get_arguments() {
            let name = format!("{path} {}", argument.get_id());
            let mut texts = vec![argument.get_help().map(ToString::to_string).unwrap_or_default()];
            texts.extend(argument.get_help_heading().map(String::from));
            let choices = argument.get_possible_values();
            texts.extend(choices.iter().filter_map(|choice| Some(choice.get_help()?.to_string())));
            if texts.into_iter().any(lacks_german) || argument.get_long_help().is_some() {
                found.push(name.clone());
            }
            for value in argument.get_value_names().unwrap_or_default() {
                if argument.get_action().takes_values() && german_frame::value_name(value).is_none() {
                    found.push(format!("{name}: the value name {value}"));
                }
            }
        }
        for subcommand in command.get_subcommands() {
            without_german(subcommand, &format!("{path} {}", subcommand.get_name()), found);
        }
    }

    #[test]
    fn every_command_flag_and_choice_has_german_help() {
        let mut found = Vec::new();
        without_german(&Arguments::command(), "preisblatt", &mut found);
        assert!(found.is_empty(), "each of these needs one paragraph and a `/// de:` line: {found:#?}");
    }
}
