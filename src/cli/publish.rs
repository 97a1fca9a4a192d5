//! `publish`, `keep` and `verify`: the archive of published versions.

use std::path::PathBuf;

use jiff::civil::Date;

use super::output::print;
use super::tariffs::{self, On};
use super::{check, today};
use crate::archive::{Archive, Publication, Published};
use crate::calc::Calculator;
use crate::calendar::{day_before, parse_date};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::replace_together;

/// Freeze a period as a numbered version, with its documents and all inputs
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  preisblatt publish tariffs/musterstadt.toml\n  \
    preisblatt publish tariffs/musterstadt.toml --on 2026-01-01 --reason \"Der Erdgasindex wurde berichtigt.\"")]
pub struct Publish {
    /// The tariff file
    file: PathBuf,
    #[command(flatten)]
    on: On,
    /// Why a published version is replaced, in German. Customers read it
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
    /// Publish even though the prices are provisional
    #[arg(long)]
    provisional: bool,
    /// The version's date [default: today]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    date: Option<Date>,
}

impl Publish {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let tariff = tariffs::open(archive, &self.file, self.on.on)?;
        let on = self.on.date(&Calculator::new(&tariff));
        let from = tariff.timeline.periods[tariff.timeline.on(on)?].from;
        tariffs::refuse_drift(archive, &tariff, day_before(from), false)?;
        let tariff = tariff.unpinned(from);
        check::before_writing(&Calculator::new(&tariff), on)?;
        let publication = Publication {
            on,
            date: self.date.unwrap_or_else(today),
            reason: self.reason,
            accepts_provisional: self.provisional,
        };
        match archive.publish(&tariff, &publication)? {
            Published::New(version) => print(format!("published {version} in {}", version.folder.display())),
            Published::Unchanged(version) => print(format!("{version} is unchanged; nothing was added")),
        }
    }
}

/// Keep a published period as it is, although its inputs have been revised
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  preisblatt keep tariffs/musterstadt.toml --on 2026-01-01 --reason \"§ 5: values known on the day count\""
)]
pub struct Keep {
    /// The tariff file
    file: PathBuf,
    /// A day of the period
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    on: Date,
    /// Why, for the record
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
}

impl Keep {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let tariff = tariffs::open(archive, &self.file, Some(self.on))?;
        let version = tariffs::published(archive, &tariff, Some(self.on))?;
        archive.verify(&tariff.name(), version.pin())?;
        if !version.is_kept() {
            archive.keep(&version, today(), self.reason.as_deref())?;
        }
        print(format!("{version} is kept: it stays on its published inputs, and later periods build on it"))
    }
}

/// Check each published version's checksums, and recompute its prices from its frozen inputs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt verify --rebuild out/rebuilt")]
pub struct Verify {
    /// Also make each version's documents again, into this folder, and compare their bytes
    #[arg(long, value_name = "DIR")]
    rebuild: Option<PathBuf>,
}

impl Verify {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let pins = archive.all_pins();
        if pins.is_empty() {
            return Err(Diagnostic::error(format!("nothing is published in {}", archive.root.display()))
                .hint("name the archive with --archive")
                .into());
        }
        Report::all(pins.iter().map(|(tariff, pin)| {
            let version = archive.verify(tariff, *pin)?;
            let Some(out) = &self.rebuild else { return print(format!("{version}: ok")) };
            let files = archive.rebuild(&version)?;
            let is_identical = files.iter().all(|(name, bytes)| {
                std::fs::read(version.folder.join(name)).is_ok_and(|stored| stored == *bytes)
            });
            let folder = out.join(version.folder.strip_prefix(&archive.root).unwrap_or(&version.folder));
            if folder.canonicalize().ok() == version.folder.canonicalize().ok() {
                return Err(Diagnostic::error("a published version is never overwritten")
                    .hint("rebuild into another folder")
                    .into());
            }
            replace_together(
                &files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect::<Vec<_>>(),
            )?;
            match version.manifest.program.as_str() {
                _ if is_identical => print(format!("{version}: ok, rebuilt byte for byte")),
                env!("CARGO_PKG_VERSION") => Err(Diagnostic::error(format!(
                    "{version}: the rebuilt files in {} differ",
                    folder.display()
                ))
                .into()),
                other => print(format!(
                    "{version}: ok, rebuilt; the bytes differ from those that version {other} made"
                )),
            }
        }))?;
        Ok(())
    }
}
