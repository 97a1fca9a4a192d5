//! What a German clerk reads, and the rules that all messages keep.

use std::collections::HashMap;

use insta::assert_snapshot;

use crate::snapshots::transcript;
use crate::support::*;

/// Words that no German sentence has.
const ENGLISH: [&str; 16] = [
    "the",
    "and",
    "with",
    "of",
    "is",
    "for",
    "not",
    "default",
    "usage",
    "options",
    "arguments",
    "commands",
    "example",
    "examples",
    "possible",
    "error",
];

#[track_caller]
fn is_german(text: &str) {
    let words = text.split(|c: char| c.is_whitespace() || "[]:,.".contains(c)).map(str::to_lowercase);
    let english: Vec<String> = words.filter(|word| ENGLISH.contains(&word.as_str())).collect();
    assert!(english.is_empty(), "{english:?} in:\n{text}");
}

/// The command itself, and all that its help lists under it.
fn commands(project: &Project, command: &str) -> Vec<String> {
    let help = project.ok(&format!("{command} --help"));
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let below = names.flat_map(|name| commands(project, &format!("{command} {name}")));
    std::iter::once(command.to_owned()).chain(below).collect()
}

#[test]
fn the_help_of_every_command_is_in_one_language() {
    let project = Project::empty();
    let all = commands(&project, "");
    assert!(all.len() > 20, "{all:?}");
    for command in all {
        lacks(&project.ok(&format!("{command} --help")), &[" de: ", "Vorgabe"]);
        let german = project.ok(&format!("{command} --help --lang de"));
        has(&german, &["Aufruf: preisblatt", "Optionen:"]);
        is_german(&german);
    }
    lacks(&project.ok("completions zsh"), &[" de: ", " de\\: "]);
}

#[test]
fn german_help() {
    let lines = ["--lang de help cost", "export -h --lang de", "index --lang de"];
    assert_snapshot!(transcript(&Project::empty(), &lines).replace("preisblatt.exe", "preisblatt"));
}

#[test]
fn german_usage_errors() {
    let lines = [
        "bild",
        "calc",
        "calc t.toml --fromat csv",
        "calc t.toml --format cvs",
        "calc t.toml --on",
        "calc t.toml --on gestern",
        "calc t.toml --on 1.1.2026 --on 2.1.2026",
        "cost t.toml energy",
        "cost t.toml --from 1.1.2026 --to 2.1.2026 --on 1.1.2026",
        "diff --versions 1",
        "serve --port viele",
        "serve --port 70000",
    ]
    .map(|line| format!("--lang de {line}"));
    let text = transcript(&Project::empty(), &lines.each_ref().map(String::as_str));
    is_german(&text);
    assert_snapshot!(text.replace("preisblatt.exe", "preisblatt"));
}

#[test]
fn german_results() {
    let lines = [
        "calc tariffs/musterstadt.toml",
        "cost tariffs/musterstadt.toml energy=27000 power=15 --from 01.01.2025 --to 30.06.2025",
        "explain tariffs/musterstadt.toml GP",
        "check tariffs/musterstadt.toml",
        "init neu",
    ]
    .map(|line| format!("{line} --lang de"));
    let text = transcript(&Project::shipped(), &lines.each_ref().map(String::as_str));
    is_german(&text);
    assert_snapshot!(text);
}

#[test]
fn the_flag_beats_the_variable_and_a_pipe_stays_english() {
    let project = Project::empty();
    let said = |line: &str, variables: &[(&str, &str)]| {
        let mut command = project.command(line);
        command.envs(variables.iter().copied());
        Run::of(command).stderr
    };
    has(&said("build", &[("PREISBLATT_LANG", "de")]), &["Fehler: "]);
    has(&said("build --lang en", &[("PREISBLATT_LANG", "de")]), &["error: "]);
    has(&said("build", &[("LANG", "de_DE.UTF-8"), ("LC_ALL", "de_DE.UTF-8")]), &["error: "]);
}

#[test]
fn data_for_programs_is_the_same_in_both_languages() {
    let project = Project::shipped();
    for line in [
        "calc tariffs/musterstadt.toml --format json",
        "calc tariffs/musterstadt.toml --format csv",
        "cost tariffs/musterstadt.toml energy=27000 power=15 --format json",
        "index list --format json",
    ] {
        assert_eq!(project.ok(line), project.ok(&format!("{line} --lang de")), "{line}");
    }
}

#[test]
fn a_starter_has_its_comments_in_the_users_language() {
    let project = Project::empty();
    project.ok("init englisch");
    project.ok("init deutsch --lang de");
    let [english, german] =
        ["englisch", "deutsch"].map(|folder| project.read(&format!("{folder}/tariffs/waerme.toml")));
    lacks(&english, &["# de:", "rundet"]);
    has(&german, &["# rundet den Mittelwert"]);
    is_german(
        &german.lines().filter_map(|line| Some(line.rsplit_once("# ")?.1)).collect::<Vec<_>>().join("\n"),
    );
    project.ok("check deutsch/tariffs --strict");
}

/// Each block of messages has a snapshot of both wordings, so the snapshots name them all.
#[test]
fn no_two_messages_share_a_name() {
    let mut files_by_name: HashMap<String, Vec<String>> = HashMap::new();
    for file in files_in(&repository().join("src")) {
        let name = file.file_name().unwrap().to_string_lossy().into_owned();
        if !name.ends_with("wording.snap") {
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        for pair in lines.windows(2).filter(|pair| pair[1].starts_with("  en: ")) {
            files_by_name.entry(pair[0].to_owned()).or_default().push(name.clone());
        }
    }
    assert!(files_by_name.len() > 500);
    files_by_name.retain(|_, files| files.len() > 1);
    assert!(files_by_name.is_empty(), "{files_by_name:#?}");
}
