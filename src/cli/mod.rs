//! The command line: arguments in, results to stdout, messages to stderr, and an exit code.

mod build;
mod calc;
mod check;
mod cost;
mod diff;
mod explain;
mod export;
mod index;
mod init;
mod letters;
mod output;
mod publish;
mod serve;
pub mod tariffs;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::archive::Archive;
use crate::diagnostic::Outcome;
use crate::number::DecimalMark;
use crate::tariff::Tariff;

pub const DEFAULT_ARCHIVE: &str = "published";
/// Windows gives the main thread too little for Typst and for long chains of formulas.
const STACK_BYTES: usize = 64 << 20;

/// Exact price sheets for German utilities, from one tariff file to PDF and HTML.
#[derive(Parser)]
#[command(name = "preisblatt", version, after_help = "Example:\n  preisblatt build tariffs/")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The folder of published versions
    #[arg(long, global = true, value_name = "DIR", default_value = DEFAULT_ARCHIVE, env = "PREISBLATT_ARCHIVE")]
    archive: PathBuf,
}

#[derive(Subcommand)]
enum Command {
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
    #[command(after_help = "Example:\n  preisblatt completions powershell >> $PROFILE")]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the JSON Schema of tariff files, for editors
    #[command(after_help = "Example:\n  preisblatt schema > tariff.schema.json")]
    Schema,
}

impl Command {
    fn run(self, archive: &Archive) -> Outcome<()> {
        match self {
            Self::Build(command) => command.run(archive),
            Self::Calc(command) => command.run(archive),
            Self::Check(command) => command.run(archive),
            Self::Cost(command) => command.run(archive),
            Self::Explain(command) => command.run(archive),
            Self::Letters(command) => command.run(archive),
            Self::Publish(command) => command.run(archive),
            Self::Diff(command) => command.run(archive),
            Self::Keep(command) => command.run(archive),
            Self::Verify(command) => command.run(archive),
            Self::Index(command) => command.run(archive),
            Self::Init(command) => command.run(),
            Self::Serve(command) => command.run(archive),
            Self::Export(command) => command.run(archive),
            Self::Templates(command) => command.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "preisblatt", &mut script);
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
    let Arguments { command, archive } = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) => {
            usage.print().ok();
            return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
        }
    };
    let worker = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || command.run(&Archive::at(&archive)));
    match worker.map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(report)) => output::tell(report.to_string().trim_end()),
        Err(cause) => output::tell(format!("error: cannot start: {cause}")),
    }
    ExitCode::FAILURE
}

fn decimal_mark(text: &str) -> Result<DecimalMark, &'static str> {
    match text {
        "comma" | "," => Ok(DecimalMark::Comma),
        "point" | "." => Ok(DecimalMark::Point),
        _ => Err("write comma or point"),
    }
}

/// The only look at the clock. It dates retrievals, and never enters a price.
fn today() -> jiff::civil::Date {
    jiff::ZonedDateTime::now().date()
}
