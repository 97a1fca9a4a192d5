//! `letters`: one PDF for each customer of a list.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use jiff::civil::Date;

use super::build::Sheet;
use super::output::{print, tell};
use super::tariffs::{self, On, assignment};
use super::today;
use crate::archive::{Archive, Pin};
use crate::calc::{Calculator, vat_in_force_since};
use crate::calendar::parse_date;
use crate::cost::stretches;
use crate::customers::CustomerList;
use crate::diagnostic::{Diagnostic, Outcome, counted};
use crate::document::{CorrectionLetters, PriceLetters, Terms};
use crate::files::table::write_csv;
use crate::files::{checksum, read_bytes, replace_together};
use crate::letters::{Folder, Kind, Plan, Run};
use crate::number::DecimalMark;
use crate::render::{LetterPress, Renderer};
use crate::tariff::Tariff;

/// Write a personal letter to each customer of a list
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  preisblatt letters tariffs/musterstadt.toml --customers customers/musterstadt.csv --print\n  \
    preisblatt letters tariffs/musterstadt.toml --customers verbrauch.xlsx --correction --on 2026-01-01 --to 2026-06-30"
)]
pub struct Letters {
    /// The tariff file
    file: PathBuf,
    /// The list: CSV, XLSX or ODS
    #[arg(long, value_name = "LIST")]
    customers: PathBuf,
    #[command(flatten)]
    on: On,
    /// Where the letters go [default: out/<tariff>/<first day>/letters, or corrections]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Letters to make at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The date on the letters [default: the period's `published`, or today]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    date: Option<Date>,
    /// The list's header for a field, such as id=Vertragskonto
    #[arg(long, value_name = "FIELD=HEADER", value_parser = assignment)]
    column: Vec<(String, String)>,
    /// Settles numbers like 20.000
    #[arg(long, value_name = "comma|point", value_parser = super::decimal_mark)]
    decimal_mark: Option<DecimalMark>,
    /// Write the valid rows, and list the others in rejects.csv
    #[arg(long)]
    skip_invalid: bool,
    /// Check the list and show the total effect, but write nothing
    #[arg(long)]
    dry_run: bool,
    /// Write only this customer's letter, as a proof
    #[arg(long, value_name = "ID", conflicts_with = "print")]
    only: Vec<String>,
    /// With --only: also write <id>.json, the data that the template gets
    #[arg(long, requires = "only")]
    data: bool,
    /// Do not enclose the price sheet
    #[arg(long)]
    no_enclosure: bool,
    /// Also write print files, sorted by postcode, for duplex
    #[arg(long)]
    print: bool,
    /// Letters in each print file
    #[arg(long, value_name = "N", default_value = "1000", requires = "print")]
    split: NonZeroUsize,
    #[command(flatten)]
    correction: Correction,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Correction letters")]
struct Correction {
    /// Settle the period's latest published version against an earlier one. The list gives the consumption of the affected time
    #[arg(long)]
    correction: bool,
    /// The version that was billed [default: the one before the latest]
    #[arg(long, value_name = "N", requires = "correction")]
    billed_version: Option<u32>,
    /// The first affected day [default: that of the period]
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "correction")]
    from: Option<Date>,
    /// The last day that was billed at the wrong price [default: that of the period]
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "correction")]
    to: Option<Date>,
    /// Give credits, but waive additional charges
    #[arg(long, requires = "correction")]
    waive_charges: bool,
}

/// What a run needs besides its kind of letter.
struct Setting<'a> {
    tariff: &'a Tariff,
    enclosure: Option<Vec<u8>>,
    out: PathBuf,
    date: Date,
}

impl Letters {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let tariff = tariffs::open(archive, &self.file, self.on.on)?;
        if self.correction.correction {
            self.corrections(archive, &tariff)
        } else {
            self.new_prices(archive, &tariff)
        }
    }

    fn setting<'a>(
        &self,
        tariff: &'a Tariff,
        from: Date,
        folder: &str,
        published: Option<Date>,
        sheet: impl FnOnce() -> Outcome<Vec<u8>>,
    ) -> Outcome<Setting<'a>> {
        let out = self
            .out
            .clone()
            .unwrap_or_else(|| ["out", &tariff.name(), &from.to_string(), folder].iter().collect());
        let encloses =
            !self.no_enclosure && tariff.letter.as_ref().and_then(|keys| keys.enclosure) != Some(false);
        let date = self.date.or(published).or_else(|| Folder::unfinished_date(&out)).unwrap_or_else(today);
        Ok(Setting { tariff, enclosure: encloses.then(sheet).transpose()?, out, date })
    }

    fn new_prices(&self, archive: &Archive, tariff: &Tariff) -> Outcome<()> {
        let sheet = Sheet::new(archive, tariff, self.on.on, false)?;
        let period = tariff.timeline.on(sheet.on)?;
        let first_day = vat_in_force_since(tariff, period, sheet.on);
        let entry = tariff.timeline.starting_entry(period).filter(|_| first_day == sheet.from);
        let published = entry.and_then(|entry| entry.published.as_deref().copied());
        let setting =
            self.setting(tariff, first_day, "letters", published, || sheet.renderer.pdf(&sheet.document))?;
        let kind =
            PriceLetters::new(&Calculator::new(tariff), sheet.on, setting.date, setting.enclosure.is_some())?;
        if kind.lacks_reason() {
            tell(
                "warning: no clause says why the prices changed; give the reason in `intro` or `closing` under [letter]",
            );
        }
        self.write(&kind, &setting)
    }

    fn corrections(&self, archive: &Archive, tariff: &Tariff) -> Outcome<()> {
        let Correction { billed_version, from, to, waive_charges, .. } = self.correction;
        let latest = archive
            .verify(&tariff.name(), tariffs::published(archive, tariff, self.on.on.or(from))?.pin())?;
        let manifest = &latest.manifest;
        tariffs::refuse_drift(archive, tariff, manifest.from, false)?;
        let billed = Some(billed_version.unwrap_or(manifest.version - 1))
            .filter(|billed| (1..manifest.version).contains(billed))
            .ok_or_else(|| {
                Diagnostic::error(format!("{latest} corrects no such version"))
                    .hint("publish the correction first, with `preisblatt publish --reason`")
            })?;
        let billed = archive.verify(&manifest.tariff, Pin { from: manifest.from, version: billed })?;
        let end = manifest.to.or(tariff
            .timeline
            .on(manifest.from)
            .ok()
            .and_then(|period| tariff.timeline.periods[period].to));
        let first = from.unwrap_or(manifest.from);
        let last = to
            .or(end)
            .filter(|last| manifest.from <= first && end.is_none_or(|end| *last <= end))
            .ok_or_else(|| {
                Diagnostic::error(format!(
                    "the affected time must lie within the period of {latest}, and have an end"
                ))
                .hint("give it with --from and --to")
            })?;
        let (old, new) = (archive.thaw(&billed)?, archive.thaw(&latest)?);
        let calculator = Calculator::new(&new);
        let terms = Terms {
            old: stretches(&Calculator::new(&old), first, last)?,
            new: stretches(&calculator, first, last)?,
            reason: manifest.reason.clone().unwrap_or_default(),
            waives_charges: waive_charges,
        };
        let setting = self.setting(tariff, manifest.from, "corrections", None, || {
            Ok(read_bytes(&latest.folder.join("preisblatt.pdf"), 64)?)
        })?;
        let kind = CorrectionLetters::new(
            &calculator,
            manifest.on,
            setting.date,
            setting.enclosure.is_some(),
            terms,
        )?;
        self.write(&kind, &Setting { tariff: &new, ..setting })
    }

    fn write<K: Kind>(&self, kind: &K, setting: &Setting) -> Outcome<()> {
        let Setting { tariff, enclosure, out, date } = setting;
        let list = CustomerList::read(&self.customers, tariff, &self.column, self.decimal_mark)?;
        list.warnings(tariff).iter().for_each(|warning| tell(format!("warning: {warning}")));
        let renderer = Renderer::new(tariff)?;
        let press = LetterPress::new(&renderer, enclosure.as_deref(), *date)?;
        let jobs = self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let run = Run::new(kind, tariff, &list, press, jobs)?;
        let plan = run.plan(&self.only)?;
        self.report_rows(&list, &plan)?;
        run.try_out(&plan)?;
        let unaffected = if plan.unaffected > 0 {
            format!("\nnot affected: {}", counted(plan.unaffected, "customer"))
        } else {
            String::new()
        };
        let summary = format!("{}{unaffected}\n", kind.summary(&plan.letters));
        if self.dry_run {
            return print(format!("{summary}dry run: nothing was written"));
        }

        let folder = Folder::open(out, *date, !self.only.is_empty())?;
        let shared_inputs = [
            env!("CARGO_PKG_VERSION"),
            &renderer.checksum,
            &enclosure.as_deref().map(checksum).unwrap_or_default(),
        ]
        .join(" ");
        let (written, new) = run.write(&plan, &folder, &shared_inputs)?;
        for planned in plan.letters.iter().filter(|_| self.data) {
            let data = format!("{:#}\n", serde_json::json!(run.letter(planned)?));
            replace_together(&[(out.join(&planned.file).with_extension("json"), data.into_bytes())])?;
        }
        let mut reports = Vec::new();
        let mut done = format!("{new} written, {} already there, in {}", written.len() - new, out.display());
        if self.only.is_empty() {
            if self.print {
                done += &format!("; {}", counted(run.print(&plan, out, self.split.get())?, "print file"));
            }
            if let leftovers @ [first, ..] = folder.leftovers(&written).as_slice() {
                tell(format!(
                    "warning: {} letters of an earlier run, such as {first}, are in the folder but not in this list",
                    leftovers.len()
                ));
            }
            let rejects = plan.rejections.iter().map(|each| {
                vec![each.row.to_string(), each.id.clone(), each.column.clone(), each.cause.clone()]
            });
            let header = ["row", "id", "column", "cause"].map(String::from).to_vec();
            reports = kind.files(&plan.letters);
            reports.extend(
                (!plan.rejections.is_empty())
                    .then(|| ("rejects.csv", write_csv([header].into_iter().chain(rejects), b','))),
            );
            reports
                .extend([("summary.txt", summary.clone()), ("manifest.csv", run.manifest(&plan, &written))]);
        } else if let Some(file) = folder.first_changed(&written) {
            tell(format!(
                "warning: {file} is no longer the letter in the manifest and print files; run again without --only"
            ));
        }
        folder.close(reports)?;
        print(summary + &done)
    }

    fn report_rows<F>(&self, list: &CustomerList, plan: &Plan<F>) -> Outcome<()> {
        plan.warnings.iter().for_each(|warning| tell(format!("warning: {}, {warning}", list.name)));
        let severity = if self.skip_invalid { "skipped" } else { "error" };
        plan.rejections.iter().for_each(|rejection| tell(format!("{severity}: {}, {rejection}", list.name)));
        let rows = plan.rejections.chunk_by(|a, b| a.row == b.row).count();
        match rows {
            0 => Ok(()),
            _ if plan.letters.is_empty() && plan.unaffected == 0 => {
                Err(Diagnostic::error("no row is valid, so nothing was written").into())
            }
            _ if self.skip_invalid => Ok(()),
            _ => Err(Diagnostic::error(format!("nothing was written; invalid rows: {rows}"))
                .hint("correct them, or write the rest with --skip-invalid")
                .into()),
        }
    }
}
