//! `publish`, `keep` and `verify`: the archive of published versions.

use std::path::PathBuf;

use jiff::civil::Date;

use super::output::Terminal;
use super::tariffs::On;
use crate::archive::{Published, VersionName};
use crate::calendar::parse_date;
use crate::diagnostic::{Outcome, Report};
use crate::message::messages;
use crate::project::{Project, PublishRequest, Rebuilt, Verified};

/// Freeze a period as a numbered version, with its documents and all inputs
/// de: Einen Preiszeitraum als nummerierte Fassung festschreiben, mit Dokumenten und allen Angaben
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  preisblatt publish tariffs/musterstadt.toml\n  \
    preisblatt publish tariffs/musterstadt.toml --on 2026-01-01 --reason \"Der Erdgasindex wurde berichtigt.\"")]
pub struct Publish {
    /// The tariff file
    /// de: Die Tarifdatei
    file: PathBuf,
    #[command(flatten)]
    on: On,
    /// Why a published version is replaced, in German. Customers read it
    /// de: Warum eine veröffentlichte Fassung ersetzt wird. Ihre Kunden lesen diesen Text
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
    /// Publish even though the prices are provisional
    /// de: Veröffentlichen, obwohl die Preise vorläufig sind
    #[arg(long)]
    provisional: bool,
    /// The wrong first day of a published sheet whose place this one takes
    /// de: Der falsche erste Tag eines veröffentlichten Preisblatts, das durch dieses ersetzt wird
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "reason")]
    replaces: Option<Date>,
    /// The version's date [default: today]
    /// de: Das Datum der Fassung [Vorgabe: heute]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    date: Option<Date>,
}

impl Publish {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let Self { file, on, reason, provisional, replaces, date } = self;
        let request =
            PublishRequest { file, on: on.on, reason, accepts_provisional: provisional, replaces, date };
        match project.publish(&request)? {
            Published::New(version) => {
                terminal.say(NowPublished { version: version.name(), folder: version.folder })
            }
            Published::Unchanged(version) => terminal.say(NothingAdded { version: version.name() }),
        }
    }
}

/// Keep a published period as it is, although its inputs have been revised
/// de: Einen veröffentlichten Preiszeitraum beibehalten, obwohl sich seine Angaben geändert haben
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  preisblatt keep tariffs/musterstadt.toml --on 2026-01-01 --reason \"§ 5: Stand am \
        Stichtag\""
)]
pub struct Keep {
    /// The tariff file
    /// de: Die Tarifdatei
    file: PathBuf,
    /// A day of the period
    /// de: Ein Tag des Preiszeitraums
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    on: Date,
    /// Why, for the record
    /// de: Der Grund, für die Akten
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
}

impl Keep {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let version = project.keep(&self.file, self.on, self.reason.as_deref())?;
        terminal.say(NowKept { version: version.name() })
    }
}

/// Check each published version's checksums, and recompute its prices from its frozen inputs
/// de: Die Prüfsummen jeder veröffentlichten Fassung prüfen und ihre Preise nachrechnen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt verify --rebuild out/rebuilt")]
pub struct Verify {
    /// Also make each version's documents again, into this folder, and compare their bytes
    /// de: Auch die Dokumente jeder Fassung in diesem Ordner neu erzeugen und Byte für Byte vergleichen
    #[arg(long, value_name = "DIR")]
    rebuild: Option<PathBuf>,
}

impl Verify {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let mut faults = Report::default();
        for result in project.verify(self.rebuild.as_deref())? {
            let Some(Verified { version, rebuilt }) = faults.keep(result) else { continue };
            let (version, program) = (version.name(), version.manifest.program);
            match rebuilt {
                None => terminal.say(VersionSound { version })?,
                Some(Rebuilt::ByteForByte) => terminal.say(RebuiltAlike { version })?,
                Some(Rebuilt::Differently) => terminal.say(RebuiltDifferently { version, program })?,
            }
        }
        faults.or(())
    }
}

messages! {
    NowPublished { version: VersionName, folder: PathBuf } {
        en: "published {version} in {folder}";
        de: "Veröffentlicht: {version} in {folder}";
    }
    NothingAdded { version: VersionName } {
        en: "{version} is unchanged; nothing was added";
        de: "{version} ist unverändert. Es wurde nichts hinzugefügt.";
    }
    NowKept { version: VersionName } {
        en: "{version} is kept: it stays on its published inputs, and later periods build on it";
        de: "{version} wird beibehalten: Es gelten die veröffentlichten Angaben, und spätere Preiszeiträume bauen \
            darauf auf.";
    }
    VersionSound { version: VersionName } {
        en: "{version}: ok";
        de: "{version}: in Ordnung";
    }
    RebuiltAlike { version: VersionName } {
        en: "{version}: ok, rebuilt byte for byte";
        de: "{version}: in Ordnung, Byte für Byte gleich neu erzeugt";
    }
    RebuiltDifferently { version: VersionName, program: String } {
        en: "{version}: ok, rebuilt; the bytes differ from those that version {program} made";
        de: "{version}: in Ordnung, neu erzeugt. Die Dateien weichen von denen der Programmversion {program} ab.";
    }
}
