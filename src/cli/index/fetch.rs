//! `index fetch`: the series that tariffs name, straight from GENESIS.

use std::path::PathBuf;
use std::time::Duration;

use indexmap::IndexMap;

use super::import::{Merging, Update, existing};
use crate::archive::Archive;
use crate::cli::output::tell;
use crate::cli::{tariffs, today};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::series::fetch::{Client, DEFAULT_URL, Request};
use crate::series::{DESTATIS, Provenance};
use crate::tariff::{SeriesFile, Tariff};

const TOKEN_VARIABLE: &str = "GENESIS_TOKEN";
const YEARS_FOR_A_NEW_SERIES: i16 = 10;

/// Update the tariffs' series through the GENESIS API. The token comes from GENESIS_TOKEN
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt index fetch tariffs/waerme.toml --dry-run")]
pub struct Fetch {
    /// Tariff files or folders [default: tariffs]
    paths: Vec<PathBuf>,
    /// The API's base address
    #[arg(long, env = "GENESIS_URL", default_value = DEFAULT_URL)]
    url: String,
    /// The first year to ask for [default: that of the series' first value, or ten years back]
    #[arg(long, value_name = "YEAR", value_parser = clap::value_parser!(i16).range(1900..2100))]
    since: Option<i16>,
    /// How long to wait for each answer
    #[arg(long, value_name = "SECONDS", default_value_t = 120, value_parser = clap::value_parser!(u64).range(1..=3600))]
    timeout: u64,
    #[command(flatten)]
    merging: Merging,
}

impl Fetch {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let all =
            Report::all(tariffs::find(&self.paths)?.iter().map(|path| tariffs::open(archive, path, None)))?;
        let requests = requests(&all);
        if requests.is_empty() {
            let hint = "give a value `genesis = { table = \"61111-0006\", code = \"CC13-77\" }`";
            return Err(Diagnostic::error("no series of these tariffs names a GENESIS table")
                .hint(hint)
                .into());
        }
        let token =
            std::env::var(TOKEN_VARIABLE).ok().filter(|token| !token.trim().is_empty()).ok_or_else(|| {
                Diagnostic::error(format!("{TOKEN_VARIABLE} is not set"))
                    .hint("set it to the API token of your free GENESIS-Online account")
            })?;
        let client = Client::new(&self.url, &token, Duration::from_secs(self.timeout))?;
        let today = today();
        let mut updates = Vec::new();
        for (path, request) in requests.into_values() {
            let series = existing(&path)?;
            let first_known = series.observations.keys().next().map(|interval| interval.start.year());
            let first =
                self.since.or(first_known).unwrap_or(today.year() - YEARS_FOR_A_NEW_SERIES).min(today.year());
            let found = client.series(&request, first..=today.year())?;
            let provenance = Provenance {
                base: found.base.unwrap_or_default(),
                source: DESTATIS.into(),
                table: request.table,
                code: found.code,
            };
            updates.push(Update::new(path, series, &found.values, &provenance, today)?);
        }
        self.merging.apply(archive, &updates)
    }
}

/// One for each file. A series that a later one has replaced is left alone: the service no longer has its base.
fn requests(tariffs: &[Tariff]) -> IndexMap<PathBuf, (PathBuf, Request)> {
    let mut requests = IndexMap::new();
    for file in tariffs
        .iter()
        .flat_map(|tariff| tariff.values.values())
        .filter_map(|versions| versions.last()?.series_file())
    {
        match file.genesis.clone().or_else(|| recorded(file)) {
            Some(request) => drop(requests.entry(file.identity()).or_insert((file.path.clone(), request))),
            None => tell(format!("{}: names no GENESIS table, so it is skipped", file.path.display())),
        }
    }
    requests
}

/// What an earlier import noted, if that is enough to ask again.
fn recorded(file: &SeriesFile) -> Option<Request> {
    let provenance = &file.series.as_ref().ok()?.latest()?.1.provenance;
    (provenance.source == DESTATIS && provenance.table.contains('-')).then(|| Request {
        table: provenance.table.clone(),
        code: Some(provenance.code.clone()),
        variable: None,
    })
}
