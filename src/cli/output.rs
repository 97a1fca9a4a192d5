//! Writing to the terminal. A closed pipe is an error to report, not a panic.

use std::fmt::Display;
use std::io::Write;

use crate::diagnostic::{Diagnostic, Outcome};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Table,
    Json,
}

pub fn print(text: impl Display) -> Outcome<()> {
    let mut stdout = std::io::stdout().lock();
    let written = writeln!(stdout, "{}", text.to_string().trim_end()).and_then(|()| stdout.flush());
    Ok(written.map_err(|cause| Diagnostic::error(format!("cannot write the output: {cause}")))?)
}

pub fn print_json(value: &serde_json::Value) -> Outcome<()> {
    print(format_args!("{value:#}"))
}

pub fn tell(message: impl Display) {
    writeln!(std::io::stderr(), "{message}").ok();
}

/// `alignment` has an `l` or `r` for each column.
pub fn columns(alignment: &str, rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..alignment.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).zip(alignment.chars());
        let padded =
            cells.map(
                |((cell, &width), side)| {
                    if side == 'r' { format!("{cell:>width$}") } else { format!("{cell:width$}") }
                },
            );
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A row for `columns`, from anything that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(super) use row;
