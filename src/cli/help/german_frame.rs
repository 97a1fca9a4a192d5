//! The words that clap itself puts around our help texts, in German.

use clap::{Arg, ArgAction, Command};

const VALUE_NAMES: &[(&str, &str)] = &[
    ("CODE", "CODE"),
    ("COMMAND", "BEFEHL"),
    ("CONSUMPTION", "VERBRAUCH"),
    ("DATE", "DATUM"),
    ("DIR", "ORDNER"),
    ("FIELD=HEADER", "FELD=SPALTE"),
    ("FILE", "DATEI"),
    ("FOLDER", "ORDNER"),
    ("FORMAT", "FORMAT"),
    ("HEADER=VALUE", "SPALTE=WERT"),
    ("ID", "NUMMER"),
    ("KIND", "ART"),
    ("LIST", "LISTE"),
    ("N", "N"),
    ("NAME", "NAME"),
    ("NAME=VALUE", "NAME=WERT"),
    ("NAMES", "NAMEN"),
    ("NEW", "NEU"),
    ("NUMBER", "NUMMER"),
    ("OLD", "ALT"),
    ("PATH", "PFAD"),
    ("PATHS", "PFADE"),
    ("PORT", "PORT"),
    ("PRICE", "PREIS"),
    ("SECONDS", "SEKUNDEN"),
    ("SHELL", "SHELL"),
    ("TEXT", "TEXT"),
    ("URL", "URL"),
    ("YEAR", "JAHR"),
    ("YEAR=100", "JAHR=100"),
];

/// A name such as `comma|point` lists what is to be typed, and so stays.
pub fn value_name(english: &str) -> Option<&'static str> {
    if english.contains('|') {
        return Some(english.to_owned().leak());
    }
    VALUE_NAMES.iter().find(|(known, _)| *known == english).map(|(_, german)| *german)
}

pub fn examples(english: &str) -> Option<String> {
    match english.split_once('\n')? {
        ("Example:", commands) => Some(format!("Beispiel:\n{commands}")),
        ("Examples:", commands) => Some(format!("Beispiele:\n{commands}")),
        _ => None,
    }
}

pub fn apply(mut command: Command) -> Command {
    if command.get_name() == "help" {
        command = command.about("Diese Hilfe oder die eines Befehls zeigen");
    }
    if let Some(examples) = command.get_after_help().and_then(|text| examples(&text.to_string())) {
        command = command.after_help(examples);
    }
    let style = *command.get_styles().get_usage();
    let heading = format!("{style}Aufruf:{style:#}");
    let mut command = command
        .mut_args(argument)
        .mut_subcommands(apply)
        .subcommand_help_heading("Befehle")
        .subcommand_value_name("BEFEHL")
        .help_template(format!("{{about-with-newline}}\n{heading} {{usage}}\n\n{{all-args}}{{after-help}}"));
    let usage = command.render_usage().to_string();
    command.override_usage(usage.trim_start_matches("Usage: ").replace("[OPTIONS]", "[OPTIONEN]"))
}

fn argument(mut argument: Arg) -> Arg {
    if argument.get_help_heading().is_none() {
        let heading = if argument.is_positional() { "Argumente" } else { "Optionen" };
        argument = argument.help_heading(heading);
    }
    // Under a heading of ours, clap would sort them by name.
    if let Some(position) = argument.get_index() {
        argument = argument.display_order(position);
    }
    match argument.get_action() {
        ArgAction::Help => argument.help("Die Hilfe zeigen").long_help(None),
        ArgAction::Version => argument.help("Die Programmversion zeigen"),
        action if action.takes_values() => with_details(argument),
        _ => argument,
    }
}

/// Adds the default, the variable and the choices, in the place of clap's English notes.
fn with_details(mut argument: Arg) -> Arg {
    let names = argument.get_value_names().unwrap_or_default();
    if let Some(names) = names.iter().map(|name| value_name(name)).collect::<Option<Vec<_>>>() {
        argument = argument.value_names(names);
    }
    let mut help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    if let Some(variable) = argument.get_env() {
        help += &format!(" [Umgebungsvariable: {}]", variable.to_string_lossy());
    }
    if let [default] = argument.get_default_values() {
        help += &format!(" [Vorgabe: {}]", default.to_string_lossy());
    }
    let choices = argument.get_possible_values();
    if choices.iter().any(|choice| choice.get_help().is_some()) {
        for choice in &choices {
            help += &format!("\n- {}: {}", choice.get_name(), choice.get_help().cloned().unwrap_or_default());
        }
    } else if !choices.is_empty() && !argument.is_hide_possible_values_set() {
        let names: Vec<&str> = choices.iter().map(|choice| choice.get_name()).collect();
        help += &format!(" [möglich: {}]", names.join(", "));
    }
    argument.help(help).hide_env(true).hide_default_value(true).hide_possible_values(true)
}
