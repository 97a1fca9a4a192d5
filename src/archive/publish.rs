//! Adds to the archive. A version is built in a hidden folder and appears by one rename, whole or not at all.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use jiff::civil::Date;
use serde_json::json;

use super::freeze::Inputs;
use super::{Archive, CHECKSUMS, FORMAT, INPUTS, MANIFEST, Manifest, PRICES, Snapshot, Version};
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::price_sheet;
use crate::export::prices_json;
use crate::files::{checksum, failure, replace_together};
use crate::render::Renderer;
use crate::tariff::Tariff;

const STAGING: &str = ".staging";
/// Git must not change line ends, or the checksums would fail in another clone.
const GIT_FILES: [(&str, &str); 2] =
    [(".gitattributes", "* -text\n"), (".gitignore", "/.lock\n/.staging/\n/.preisblatt*\n")];
const FINAL_REASON: &str = "Die Preise sind nun endgültig.";

pub struct Publication {
    pub on: Date,
    pub date: Date,
    pub reason: Option<String>,
    pub accepts_provisional: bool,
}

pub enum Published {
    New(Version),
    Unchanged(Version),
}

impl Archive {
    /// Waits for another publisher. The system lifts the lock when its holder dies.
    fn lock(&self) -> Result<File, Diagnostic> {
        let locked = || -> std::io::Result<File> {
            fs::create_dir_all(&self.root)?;
            let file = File::options().create(true).append(true).read(true).open(self.root.join(".lock"))?;
            file.lock()?;
            Ok(file)
        };
        locked().map_err(|cause| failure("write", &self.root, &cause))
    }

    /// `tariff` must not be pinned in the period to publish.
    pub fn publish(&self, tariff: &Tariff, publication: &Publication) -> Outcome<Published> {
        let list = Calculator::new(tariff).prices(publication.on)?;
        if list.is_provisional() && !publication.accepts_provisional {
            let hint = "add --provisional to publish them as such; if the contract takes the values as they are, give the period `status = \"final\"`";
            return Err(Diagnostic::error(format!("the prices from {} are provisional", list.from))
                .hint(hint)
                .into());
        }
        let inputs = Inputs::of(tariff)?;
        let _lock = self.lock()?;
        let name = tariff.name();
        let latest = self.latest(&name, list.from)?;
        let earlier = self
            .current(&name)?
            .into_iter()
            .filter(|version| version.is_kept() && version.manifest.from < list.from);
        let mut manifest = Manifest {
            format: FORMAT,
            tariff: name,
            title: tariff.title.clone(),
            issuer: tariff.issuer.as_ref().map(|issuer| issuer.keys.name.clone()).unwrap_or_default(),
            from: list.from,
            to: list.to,
            on: publication.on,
            version: latest.as_ref().map_or(1, |latest| latest.manifest.version + 1),
            date: publication.date,
            provisional: list.is_provisional(),
            reason: publication.reason.clone().filter(|reason| !reason.trim().is_empty()),
            program: env!("CARGO_PKG_VERSION").into(),
            entry: inputs.entry.clone(),
            kept: earlier.map(|version| version.pin()).collect(),
        };
        if let Some(latest) = latest {
            if self.shows_the_same(tariff, &latest)? {
                self.write_listing(tariff)?;
                return Ok(Published::Unchanged(latest));
            }
            let becomes_final = latest.manifest.provisional && !manifest.provisional;
            manifest.reason = manifest.reason.or(becomes_final.then(|| FINAL_REASON.into()));
            if manifest.reason.is_none() {
                let hint = "say in German what was wrong, with --reason \"…\"; the new sheet prints it";
                return Err(Diagnostic::error(format!(
                    "{latest} is published, and today's sheet differs from it"
                ))
                .hint(hint)
                .into());
            }
        }
        let staged = self.stage(&inputs, manifest);
        if staged.is_err() {
            fs::remove_dir_all(self.root.join(STAGING)).ok();
        }
        let version = staged?;
        self.write_listing(tariff)?;
        Ok(Published::New(version))
    }

    /// New months in a series, or a comment in the tariff, change the files but not the sheet.
    fn shows_the_same(&self, tariff: &Tariff, version: &Version) -> Outcome<bool> {
        let shown = |tariff: &Tariff| -> Outcome<_> {
            let calculator = Calculator::new(tariff);
            let on = Some(version.manifest.on)
                .filter(|on| tariff.timeline.on(*on).ok() == tariff.timeline.on(version.manifest.from).ok());
            let on = on.unwrap_or(version.manifest.from);
            // The next period gives an open one its end, which corrects nothing.
            let mut open = tariff.clone();
            let period = open.timeline.on(on)?;
            open.timeline.periods[period].to =
                open.timeline.periods[period].to.filter(|_| version.manifest.to.is_some());
            Ok((
                json!(price_sheet(&Calculator::new(&open), on)?),
                prices_json(&calculator.prices(on)?)["prices"].clone(),
                Renderer::new(tariff)?.checksum,
            ))
        };
        Ok(shown(tariff)? == shown(&*self.thaw(version)?)?)
    }

    fn stage(&self, inputs: &Inputs, manifest: Manifest) -> Outcome<Version> {
        let staging = self.root.join(STAGING);
        if staging.exists() {
            fs::remove_dir_all(&staging).map_err(|cause| failure("clean up", &staging, &cause))?;
        }
        let mut checksums = Vec::new();
        let mut write = |name: String, bytes: &[u8]| {
            let path = staging.join(&name);
            checksums.push((name, checksum(bytes)));
            write_durably(&path, bytes).map_err(|cause| failure("write", &path, &cause))
        };
        inputs.files.iter().try_for_each(|(name, bytes)| write(format!("{INPUTS}/{name}"), bytes))?;
        // The documents come from the frozen copies, so these are known to be enough.
        let staged = Version { folder: staging.clone(), manifest };
        let outputs = self.rebuild(&staged);
        self.thawed.borrow_mut().remove(&staging);
        outputs?.into_iter().try_for_each(|(name, bytes)| write(name, &bytes))?;
        write(MANIFEST.into(), format!("{:#}\n", json!(staged.manifest)).as_bytes())?;
        checksums.sort();
        let listed: String = checksums.iter().map(|(name, sum)| format!("{sum}  {name}\n")).collect();

        let folder = self.folder(&staged.manifest.tariff, staged.pin());
        let absent = GIT_FILES
            .iter()
            .map(|(name, text)| (self.root.join(name), text.as_bytes().to_vec()))
            .filter(|(path, _)| !path.exists());
        replace_together(&absent.collect::<Vec<_>>())?;
        (write_durably(&staging.join(CHECKSUMS), listed.as_bytes()))
            .and_then(|()| fs::create_dir_all(folder.parent().unwrap_or(&self.root)))
            .and_then(|()| fs::rename(&staging, &folder))
            .map_err(|cause| failure("write", &folder, &cause))?;
        Ok(Version { folder, ..staged })
    }

    /// A version's documents and prices, made from its frozen inputs.
    pub fn rebuild(&self, version: &Version) -> Outcome<Vec<(String, Vec<u8>)>> {
        let tariff = self.thaw(version)?;
        let (calculator, renderer, on) =
            (Calculator::new(&tariff), Renderer::new(&tariff)?, version.manifest.on);
        let list = calculator.prices(on)?;
        let mut sheet = price_sheet(&calculator, on)?;
        let mut files = vec![(PRICES.to_owned(), format!("{:#}\n", prices_json(&list)).into_bytes())];
        if let Some((before, edition)) = self.replaced_by(&version.manifest)? {
            sheet = sheet.into_edition(&edition);
            let [values, prices] = before.snapshot()?.until(&Snapshot::of(&list)).revisions();
            files.extend(renderer.files("korrektur", &sheet.correction_notice(&values, &prices))?);
        }
        files.extend(renderer.files("preisblatt", &sheet)?);
        Ok(files)
    }

    /// Pins a period to its latest version.
    pub fn keep(&self, version: &Version, date: Date, reason: Option<&str>) -> Result<(), Diagnostic> {
        let _lock = self.lock()?;
        replace_together(&[(
            version.keep_mark(),
            format!("{:#}\n", json!({ "format": FORMAT, "date": date, "reason": reason })).into_bytes(),
        )])
    }
}

fn write_durably(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::create(path)?;
    file.write_all(bytes)?;
    file.sync_all()
}
