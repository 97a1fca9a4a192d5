//! The command line: arguments in, results to stdout, messages to stderr, and an exit code.

mod app;
mod build;
mod calc;
mod check;
mod cost;
mod desktop;
mod diff;
mod explain;
mod export;
mod help;
mod index;
mod init;
mod language;
mod letters;
mod output;
mod publish;
mod serve;
mod tariffs;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Message, messages};
use crate::number::DecimalMark;
use crate::project::{ARCHIVE_VARIABLE, DEFAULT_ARCHIVE, Project, Surroundings};
use crate::tariff::Tariff;
use output::Terminal;

pub use desktop::run_in_window_or_terminal;

/// Windows gives the main thread too little for Typst and for long chains of formulas.
const STACK_BYTES: usize = 64 << 20;

/// Exact price sheets for German utilities, from one tariff file to PDF and HTML
/// de: Centgenaue Preisblätter für Versorger, aus einer Tarifdatei als PDF und HTML
#[derive(Parser)]
#[command(name = "preisblatt", version, after_help = "Example:\n  preisblatt build tariffs/")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The folder of published versions
    /// de: Der Ordner der veröffentlichten Fassungen
    #[arg(long, global = true, value_name = "DIR", default_value = DEFAULT_ARCHIVE, env = ARCHIVE_VARIABLE)]
    archive: PathBuf,
    /// The language of messages and help [default: German on a German terminal, else English]
    /// de: Die Sprache der Meldungen und der Hilfe [Vorgabe: Deutsch in einem deutschen Terminal, sonst Englisch]
    #[arg(long, global = true, value_name = "de|en", value_parser = ["de", "en"], hide_possible_values = true)]
    lang: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    App(app::App),
    Init(init::Init),
    Build(build::Build),
    Serve(serve::Serve),
    Calc(calc::Calc),
    Check(check::Check),
    Cost(cost::Cost),
    Explain(explain::Explain),
    Letters(letters::Letters),
    Publish(publish::Publish),
    Diff(diff::Diff),
    Keep(publish::Keep),
    Verify(publish::Verify),
    #[command(subcommand)]
    Index(index::Index),
    Export(export::Export),
    Templates(init::Templates),
    /// Print the completion script for a shell
    /// de: Das Skript ausgeben, mit dem eine Shell Befehle vervollständigt
    #[command(after_help = "Example:\n  preisblatt completions powershell >> $PROFILE")]
    Completions {
        /// The shell that it is for
        /// de: Die Shell, für die es bestimmt ist
        shell: clap_complete::Shell,
    },
    /// Print the JSON Schema of tariff files, for editors
    /// de: Das JSON-Schema der Tarifdateien ausgeben, für Editoren
    #[command(after_help = "Example:\n  preisblatt schema > tariff.schema.json")]
    Schema,
}

impl Command {
    fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        match self {
            Self::Build(command) => command.run(project, terminal),
            Self::Calc(command) => command.run(project, terminal),
            Self::Check(command) => command.run(project, terminal),
            Self::Cost(command) => command.run(project, terminal),
            Self::Explain(command) => command.run(project, terminal),
            Self::Letters(command) => command.run(project, terminal),
            Self::Publish(command) => command.run(project, terminal),
            Self::Diff(command) => command.run(project, terminal),
            Self::Keep(command) => command.run(project, terminal),
            Self::Verify(command) => command.run(project, terminal),
            Self::Index(command) => command.run(project, terminal),
            Self::Init(command) => command.run(project, terminal),
            Self::App(command) => command.run(project, terminal),
            Self::Serve(command) => command.run(project, terminal),
            Self::Export(command) => command.run(project, terminal),
            Self::Templates(command) => command.run(project, terminal),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                let mut command = help::localized(Arguments::command(), terminal.language);
                clap_complete::generate(shell, &mut command, "preisblatt", &mut script);
                output::print(String::from_utf8_lossy(&script))
            }
            Self::Schema => output::print_json(&Tariff::schema()),
        }
    }
}

/// Runs the command line. `arguments` start with the program's name.
///
/// The exit code is 0 when done, 1 for wrong input and 2 for wrong usage.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let terminal = Terminal::new(language::choose(&arguments));
    let Arguments { command, archive, .. } = match Arguments::try_parse_from(&arguments) {
        Ok(arguments) => arguments,
        Err(refusal) => {
            let code = if refusal.use_stderr() { 2 } else { 0 };
            help::show(Arguments::command(), &arguments, refusal, terminal.language);
            return ExitCode::from(code);
        }
    };
    let work = || {
        let project = Project::new(Surroundings {
            // Empty, so that paths are reported as they were typed.
            root: PathBuf::new(),
            archive,
            today: today(),
            language: terminal.language,
            unsaved: Vec::new(),
            sink: &terminal,
        });
        command.run(&project, &terminal)
    };
    let outcome = std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let worker = worker.map_err(|cause| Diagnostic::error(CannotStart { cause: cause.to_string() }))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(report) => {
            output::tell(report.word(terminal.language).trim_end());
            ExitCode::FAILURE
        }
    }
}

fn decimal_mark(text: &str) -> Result<DecimalMark, Message> {
    match text {
        "comma" | "," => Ok(DecimalMark::Comma),
        "point" | "." => Ok(DecimalMark::Point),
        _ => Err(NoDecimalMarkName {}.into()),
    }
}

fn today() -> jiff::civil::Date {
    jiff::ZonedDateTime::now().date()
}

messages! {
    NoDecimalMarkName {} {
        en: "write comma or point";
        de: "Erwartet wird comma (Komma) oder point (Punkt)";
    }
    CannotStart { cause: String } {
        en: "cannot start: {cause}";
        de: "Das Programm lässt sich nicht starten: {cause}";
    }
}
