//! The series that tariffs name, straight from GENESIS.

use std::path::PathBuf;

use indexmap::IndexMap;

use super::update::{Merging, NewValues, SeriesUpdate, existing};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::messages;
use crate::progress::Cancelled;
use crate::project::Project;
use crate::series::fetch::{Client, Request, Service};
use crate::series::{DESTATIS, Provenance};
use crate::tariff::{SeriesFile, Tariff};

const YEARS_FOR_A_NEW_SERIES: i16 = 10;

pub struct FetchRequest {
    /// Tariff files or folders.
    pub paths: Vec<PathBuf>,
    pub service: Service,
    /// The first year to ask for.
    pub since: Option<i16>,
    pub merging: Merging,
}

impl Project<'_> {
    pub fn fetch_series(&self, request: &FetchRequest) -> Outcome<Vec<SeriesUpdate>> {
        let tables = self.tables_of(&self.open_all(&request.paths)?);
        if tables.is_empty() {
            return Err(Diagnostic::error(NoGenesisTable {}).hint(NameGenesisTable {}).into());
        }
        let client = Client::new(&request.service)?;
        self.sink.begin(FetchingStep {}.into(), tables.len());
        let fetched =
            tables.into_iter().map(|(path, table)| self.fetch_one(&client, path, table, request.since));
        let new: Outcome<Vec<NewValues>> = fetched.collect();
        self.sink.end();
        self.update_series(&new?, request.merging)
    }

    fn fetch_one(
        &self,
        client: &Client,
        path: PathBuf,
        request: Request,
        since: Option<i16>,
    ) -> Outcome<NewValues> {
        if self.sink.is_cancelled() {
            return Err(Diagnostic::error(Cancelled {}).into());
        }
        let last = self.today.year();
        let first_known = existing(&path)?.observations.keys().next().map(|interval| interval.start.year());
        let first = since.or(first_known).unwrap_or(last - YEARS_FOR_A_NEW_SERIES).min(last);
        let found = client.series(&request, first..=last)?;
        self.sink.advance();
        let base = found.base.unwrap_or_default();
        let provenance = Provenance { base, source: DESTATIS.into(), table: request.table, code: found.code };
        Ok(NewValues { path, values: found.values, provenance, retrieved: self.today })
    }

    /// One for each file. A series that a later one has replaced is left alone: the service no longer has its base.
    fn tables_of(&self, tariffs: &[Tariff]) -> Vec<(PathBuf, Request)> {
        let mut by_file: IndexMap<PathBuf, Vec<&SeriesFile>> = IndexMap::new();
        for versions in tariffs.iter().flat_map(|tariff| tariff.values.values()) {
            if let Some(file) = versions.last().and_then(|value| value.series_file()) {
                by_file.entry(file.identity()).or_default().push(file);
            }
        }
        let mut tables = Vec::new();
        for files in by_file.values() {
            let path = files[0].path.clone();
            let mut named = files.iter().filter_map(|file| file.genesis.as_ref());
            let Some(request) = named.next().cloned().or_else(|| recorded(files[0])) else {
                self.warn(NamesNoTable { path });
                continue;
            };
            if named.any(|other| (&other.table, &other.code) != (&request.table, &request.code)) {
                self.warn(NamedForSeveralTables { path: path.clone(), table: request.table.clone() });
            }
            tables.push((path, request));
        }
        tables
    }
}

/// What an earlier import noted, if that is enough to ask again.
fn recorded(file: &SeriesFile) -> Option<Request> {
    let Provenance { source, table, code, .. } = file.series.as_ref().ok()?.latest()?.1.provenance.clone();
    (source == DESTATIS && table.contains('-')).then_some(Request { table, code: Some(code), variable: None })
}

messages! {
    NoGenesisTable {} {
        en: "no series of these tariffs names a GENESIS table";
        de: "Keine Indexreihe dieser Tarife nennt eine GENESIS-Tabelle";
    }
    NameGenesisTable {} {
        en: "give a value `genesis = {{ table = \"61111-0006\", code = \"CC13-77\" }}`";
        de: "Ergänzen Sie bei einem Wert `genesis = {{ table = \"61111-0006\", code = \"CC13-77\" }}`.";
        form: "Nennen Sie bei einem Wert die Tabelle bei Destatis.";
    }
    NamesNoTable { path: PathBuf } {
        en: "{path}: names no GENESIS table, so it is skipped";
        de: "{path} nennt keine GENESIS-Tabelle und wird übersprungen";
    }
    NamedForSeveralTables { path: PathBuf, table: String } {
        en: "{path}: the tariffs name different GENESIS series for it; only the first, in table {table}, is fetched";
        de: "Die Tarife nennen für {path} verschiedene GENESIS-Reihen. Nur die erste, aus Tabelle {table}, wird \
             abgerufen";
    }
    FetchingStep {} {
        en: "fetching";
        de: "Abrufen";
    }
}
