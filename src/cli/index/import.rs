//! `index import`: one series of a download into a series file.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::DownloadFile;
use crate::archive::Archive;
use crate::calendar::parse_date;
use crate::cli::output::{print, tell};
use crate::cli::tariffs;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::{read_source, replace_together};
use crate::series::download::FoundValue;
use crate::series::import::Merge;
use crate::series::{DESTATIS, Interval, Provenance, Series, index_base_in};

/// Merge one series of a download into a series file
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  preisblatt index import 61111-0006_de_flat.zip --series CC13-77 --name waerme\n  \
    preisblatt index import lohn.xlsx --into tariffs/indices/lohn.csv --source \"TV-V, Entgeltgruppe 5\""
)]
pub struct Import {
    #[command(flatten)]
    download: DownloadFile,
    /// The series' code, or words from its label. Not needed if the file has one series
    #[arg(long, value_name = "CODE")]
    series: Option<String>,
    /// Merge into tariffs/indices/NAME.csv
    #[arg(long, required_unless_present = "into", conflicts_with = "into")]
    name: Option<String>,
    /// Merge into this file
    #[arg(long, value_name = "FILE")]
    into: Option<PathBuf>,
    /// Who publishes it, for a typed list
    #[arg(long, value_name = "TEXT")]
    source: Option<String>,
    /// The table's number, which a flat file does not state
    #[arg(long, value_name = "NUMBER")]
    table: Option<String>,
    /// The code to record instead of the download's own
    #[arg(long)]
    code: Option<String>,
    /// The index base, where the file states none
    #[arg(long, value_name = "YEAR=100", value_parser = |text: &str| index_base_in(text).ok_or("write it like 2020=100"))]
    base: Option<String>,
    /// The day of the download [default: the file's own stamp, or today]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    retrieved: Option<Date>,
    #[command(flatten)]
    merging: Merging,
}

#[derive(clap::Args)]
pub struct Merging {
    /// Replace values that have changed. The old ones stay on record
    #[arg(long)]
    accept_changes: bool,
    /// Report what would change, and write nothing
    #[arg(long)]
    dry_run: bool,
}

/// A series file with new values in it, not yet written.
pub struct Update {
    path: PathBuf,
    series: Series,
    merge: Merge,
}

impl Import {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let named = |name: &String| {
            Path::new(crate::project::TARIFF_FOLDER)
                .join("indices")
                .join(format!("{}.csv", name.trim_end_matches(".csv")))
        };
        let path = self.into.clone().or(self.name.as_ref().map(named)).unwrap_or_default();
        let download = self.download.read()?;
        let existing = existing(&path)?;
        // Next year's import into the same file need not name the series again.
        let recorded = existing
            .latest()
            .map(|(_, latest)| latest.provenance.code.as_str())
            .filter(|_| download.series.len() > 1);
        let found = download.choose(self.series.as_deref().or(recorded))?;
        if let Some((given, own)) =
            self.base.as_ref().zip(found.base.as_ref()).filter(|(given, own)| given != own)
        {
            return Err(Diagnostic::error(format!("--base says {given}, but the file says {own}")).into());
        }
        // A download is named like 61111-0002_de_flat.zip, which completes the statistic's number inside it.
        let file_name = self.download.file.file_name().unwrap_or_default().to_string_lossy();
        let from_name = file_name
            .find(&format!("{}-", download.table))
            .and_then(|at| file_name.get(at..at + "61111-0002".len()));
        let from_name = from_name.filter(|number| {
            download.from_destatis && number.bytes().filter(u8::is_ascii_digit).count() == 9
        });
        let provenance = Provenance {
            base: found.base.clone().or(self.base).unwrap_or_default(),
            source: self.source.or(download.from_destatis.then(|| DESTATIS.into())).unwrap_or_default(),
            table: self.table.or(from_name.map(String::from)).unwrap_or_else(|| download.table.clone()),
            code: self.code.or(download.from_destatis.then(|| found.code.clone())).unwrap_or_default(),
        };
        let retrieved = self.retrieved.or(download.retrieved).unwrap_or_else(crate::cli::today);
        self.merging.apply(archive, &[Update::new(path, existing, &found.values, &provenance, retrieved)?])
    }
}

pub fn existing(path: &Path) -> Outcome<Series> {
    if path.exists() { Series::parse(&read_source(path)?) } else { Ok(Series::default()) }
}

impl Update {
    pub fn new(
        path: PathBuf,
        mut series: Series,
        values: &[FoundValue],
        provenance: &Provenance,
        retrieved: Date,
    ) -> Outcome<Self> {
        let merge = series
            .merge(values, provenance, retrieved)
            .map_err(|fault| fault.hint(format!("{} is unchanged", path.display())))?;
        if series.latest().is_none() {
            return Err(Diagnostic::error(format!(
                "the series for {} has nothing but missing-value marks",
                path.display()
            ))
            .into());
        }
        Ok(Self { path, series, merge })
    }

    fn changes(&self) -> impl Iterator<Item = String> {
        self.merge.changed.iter().map(|(interval, old, new)| format!("{interval}: {old} -> {new}"))
    }

    fn summary(&self) -> String {
        let Merge { added, changed, reflagged, withdrawn } = &self.merge;
        let mut lines =
            vec![format!("{}: {} new, {} changed", self.path.display(), added.len(), changed.len())];
        let lists =
            [("new", added), ("new status", reflagged), ("missing in the download, and kept", withdrawn)];
        lines.extend(
            lists
                .iter()
                .filter(|(_, list)| !list.is_empty())
                .map(|(what, list)| format!("  {what}: {}", Interval::list(list))),
        );
        lines.extend(self.changes().map(|change| format!("  changed {change}")));
        lines.join("\n")
    }
}

impl Merging {
    /// Writes all updates or none.
    pub fn apply(&self, archive: &Archive, updates: &[Update]) -> Outcome<()> {
        let unaccepted = updates
            .iter()
            .filter(|update| !update.merge.changed.is_empty() && !self.accept_changes && !self.dry_run);
        Report::all(unaccepted.map(|update| {
            let changes: Vec<String> = update.changes().collect();
            let message =
                format!("the new values differ from {}:\n  {}", update.path.display(), changes.join("\n  "));
            Err::<(), _>(Diagnostic::error(message).hint(
                "nothing was written; add --accept-changes to take them and keep the old ones on record",
            ))
        }))?;
        let altered = updates.iter().filter(|update| update.merge.alters_series() && !self.dry_run);
        replace_together(
            &altered
                .map(|update| (update.path.clone(), update.series.to_csv().into_bytes()))
                .collect::<Vec<_>>(),
        )?;
        updates.iter().try_for_each(|update| print(update.summary()))?;
        if self.dry_run {
            return print("dry run: nothing was written");
        }
        warn_of_drift(archive, updates);
        Ok(())
    }
}

/// The import is done by now, so what it did to published periods is told and not refused.
fn warn_of_drift(archive: &Archive, updates: &[Update]) {
    let Ok(files) = updates.iter().map(|update| update.path.canonicalize()).collect::<Result<Vec<_>, _>>()
    else {
        return;
    };
    for latest in archive.tariffs().iter().filter_map(|name| archive.current(name).ok()?.pop()) {
        let Ok(tariff) = tariffs::open(archive, Path::new(&latest.manifest.entry), None) else {
            tell(format!(
                "warning: {latest} is published, but {} cannot be read to compare; run `preisblatt diff` on it",
                latest.manifest.entry
            ));
            continue;
        };
        if tariff
            .values
            .values()
            .flatten()
            .filter_map(|value| value.series_file())
            .any(|file| files.contains(&file.identity()))
        {
            tariffs::refuse_drift(archive, &tariff, Date::MAX, true).map_err(tell).ok();
        }
    }
}
