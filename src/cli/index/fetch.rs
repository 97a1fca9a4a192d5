//! `index fetch`: the series that tariffs name, straight from GENESIS.

use std::path::PathBuf;
use std::time::Duration;

use super::update::Merging;
use crate::cli::output::Terminal;
use crate::diagnostic::Outcome;
use crate::project::{FetchRequest, Project};
use crate::series::fetch::{DEFAULT_URL, Service, TOKEN_VARIABLE};

/// Update the tariffs' series through the GENESIS API. The token comes from GENESIS_TOKEN
/// de: Die Indexreihen der Tarife über die GENESIS-Schnittstelle aktualisieren. Der Token steht in GENESIS_TOKEN
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt index fetch tariffs/waerme.toml --dry-run")]
pub struct Fetch {
    /// Tariff files or folders [default: tariffs]
    /// de: Tarifdateien oder Ordner [Vorgabe: tariffs]
    paths: Vec<PathBuf>,
    /// The API's base address
    /// de: Die Basisadresse der Schnittstelle
    #[arg(long, env = "GENESIS_URL", default_value = DEFAULT_URL)]
    url: String,
    /// The first year to ask for [default: that of the series' first value, or ten years back]
    /// de: Das erste Jahr, das abgerufen wird [Vorgabe: das des ersten Werts oder zehn Jahre zurück]
    #[arg(long, value_name = "YEAR", value_parser = clap::value_parser!(i16).range(1900..2100))]
    since: Option<i16>,
    /// How long to wait for each answer
    /// de: So lange wird auf jede Antwort gewartet
    #[arg(long, value_name = "SECONDS", default_value_t = 120, value_parser = clap::value_parser!(u64).range(1..=3600))]
    timeout: u64,
    #[command(flatten)]
    merging: Merging,
}

impl Fetch {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let Self { paths, url, since, timeout, merging } = self;
        let service = Service {
            url,
            token: std::env::var(TOKEN_VARIABLE).ok(),
            timeout: Duration::from_secs(timeout),
            proxy: ureq::Proxy::try_from_env(),
        };
        let updates =
            project.fetch_series(&FetchRequest { paths, service, since, merging: merging.request() })?;
        merging.report(updates, terminal)
    }
}
