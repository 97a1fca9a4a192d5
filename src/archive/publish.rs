//! Adds to the archive. A version is built in a hidden folder and appears by one rename, whole or not at all.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use jiff::civil::Date;
use serde_json::json;

use super::drift::day_to_compare;
use super::freeze::Inputs;
use super::layout::{CHECKSUMS, FORMAT, INPUTS, MANIFEST};
use super::version::Manifest;
use super::{Archive, Pin, Version, VersionName};
use crate::calc::Calculator;
use crate::calendar::day_after;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::price_sheet;
use crate::files::{
    cannot_remove, cannot_write, checksum, json_bytes, refuse_merged_names, remove_folder, rename,
    replace_together,
};
use crate::message::{Choice, Message, Remedy, messages};
use crate::render::{Assets, Renderer};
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
    /// Valid versions with another first day.
    pub replaces: Vec<Version>,
}

pub enum Published {
    New(Version),
    Unchanged(Version),
}

impl Archive {
    /// `tariff` must not be pinned in the period to publish.
    pub fn publish(&self, tariff: &Tariff, publication: &Publication) -> Outcome<Published> {
        let list = Calculator::new(tariff).prices(publication.on)?;
        if list.is_provisional() && !publication.accepts_provisional {
            return Err(Diagnostic::error(PricesProvisional { from: list.from })
                .hint(PublishAsProvisional {})
                .into());
        }
        let inputs = Inputs::of(tariff)?;
        let _lock = self.lock()?;
        let name = tariff.name();
        let current = self.current(&name)?;
        let mut replaces = publication.replaces.clone();
        replaces.retain(|replaced| current.iter().any(|version| version.pin() == replaced.pin()));
        let is_earlier_and_kept = |version: &&Version| {
            version.is_kept()
                && version.manifest.from < list.from
                && replaces.iter().all(|it| it.pin() != version.pin())
        };
        let last = self.pins(&name).into_iter().rfind(|pin| pin.from == list.from);
        let mut manifest = Manifest {
            format: FORMAT,
            tariff: name,
            title: tariff.title.clone(),
            issuer: tariff.issuer.as_ref().map(|issuer| issuer.keys.name.clone()).unwrap_or_default(),
            from: list.from,
            to: list.to,
            on: publication.on,
            version: last.map_or(1, |last| last.version + 1),
            date: publication.date,
            provisional: list.is_provisional(),
            reason: publication.reason.clone().filter(|reason| !reason.trim().is_empty()),
            program: env!("CARGO_PKG_VERSION").into(),
            entry: inputs.entry.clone(),
            kept: current.iter().filter(is_earlier_and_kept).map(Version::pin).collect(),
            replaces: replaces.iter().map(Version::pin).collect::<Vec<Pin>>(),
        };
        let ask_reason = |message: Message| Diagnostic::error(message).hint(GiveReason {});
        if let Some(replaced) = replaces.first().filter(|_| manifest.reason.is_none()) {
            return Err(ask_reason(WouldReplace { version: replaced.name(), from: list.from }.into()).into());
        }
        if let Some(last) = last.filter(|_| replaces.is_empty()) {
            let latest = self.version(&manifest.tariff, last)?;
            let is_valid = current.iter().any(|version| version.pin() == last);
            // A sheet that a later period cuts short need not be replaced, but may be.
            let states_new_end =
                manifest.reason.is_some() && latest.manifest.to.is_some_and(|to| list.to != Some(to));
            if is_valid && !states_new_end && self.shows_the_same(tariff, &latest)? {
                self.write_listing(tariff)?;
                return Ok(Published::Unchanged(latest));
            }
            if manifest.reason.is_none() && latest.manifest.provisional && !manifest.provisional {
                manifest.reason = Some(FINAL_REASON.into());
            }
            if manifest.reason.is_none() {
                return Err(ask_reason(SheetDiffers { version: latest.name() }.into()).into());
            }
        }
        let staged = self.stage(&inputs, manifest);
        if staged.is_err() {
            remove_folder(&self.root.join(STAGING)).ok();
        }
        let version = staged?;
        self.write_listing(tariff)?;
        Ok(Published::New(version))
    }

    /// Whether today's inputs and the frozen ones give the same sheet and terms. This program words both, so its own
    /// wording is no difference; nor are new months in a series, or a comment in the tariff.
    pub fn shows_the_same(&self, tariff: &Tariff, version: &Version) -> Outcome<bool> {
        if !self.since(version, &Calculator::new(tariff))?.is_empty() {
            return Ok(false);
        }
        let on = day_to_compare(version, tariff);
        let mut frozen = (*self.thaw(version)?).clone();
        // A later period gives this one its end, which corrects nothing.
        let (own, today) = (frozen.timeline.on(on)?, tariff.timeline.periods[tariff.timeline.on(on)?]);
        let end = &mut frozen.timeline.periods[own].to;
        if today
            .to
            .is_some_and(|to| end.is_none_or(|end| to < end && tariff.timeline.starts_period(day_after(to))))
        {
            *end = today.to;
        }
        let sheet = |tariff: &Tariff| price_sheet(&Calculator::new(tariff), on).map(|sheet| json!(sheet));
        if sheet(tariff)? != sheet(&frozen)? {
            return Ok(false);
        }
        let (own_now, own_then) = (Assets::of(&tariff.project)?, Assets::of(&frozen.project)?);
        // With the same templates on both sides, what is left of the look is images and settings.
        frozen.project = tariff.project.clone();
        let look = |tariff: &Tariff| Renderer::new(tariff).map(|renderer| renderer.checksum);
        Ok(Inputs::of(tariff)?.has_look_of(version, &own_now, &own_then)?
            && look(&frozen).ok() == Some(look(tariff)?))
    }

    fn stage(&self, inputs: &Inputs, manifest: Manifest) -> Outcome<Version> {
        let staging = self.root.join(STAGING);
        if staging.exists() {
            remove_folder(&staging).map_err(|cause| cannot_remove(&staging, &cause))?;
        }
        let mut checksums = Vec::new();
        let mut write = |name: String, bytes: &[u8]| {
            let path = staging.join(&name);
            checksums.push((name, checksum(bytes)));
            write_durably(&path, bytes).map_err(|cause| cannot_write(&path, &cause))
        };
        inputs.files.iter().try_for_each(|(name, bytes)| write(format!("{INPUTS}/{name}"), bytes))?;
        refuse_merged_names(&staging.join(INPUTS), inputs.files.keys())?;
        // The documents come from the frozen copies, so these are known to be enough.
        let staged = Version { folder: staging.clone(), manifest };
        let outputs = self.rebuild(&staged);
        self.thawed.borrow_mut().remove(&staging);
        outputs?.into_iter().try_for_each(|(name, bytes)| write(name, &bytes))?;
        write(MANIFEST.into(), &json_bytes(&staged.manifest))?;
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
            .and_then(|()| rename(&staging, &folder))
            .map_err(|cause| cannot_write(&folder, &cause))?;
        Ok(Version { folder, ..staged })
    }

    /// Pins a period to its latest version.
    pub fn keep(&self, version: &Version, date: Date, reason: Option<&str>) -> Result<(), Diagnostic> {
        let _lock = self.lock()?;
        let mark = json!({ "format": FORMAT, "date": date, "reason": reason });
        replace_together(&[(version.keep_mark(), json_bytes(&mark))])
    }
}

fn write_durably(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::create(path)?;
    file.write_all(bytes)?;
    file.sync_all()
}

messages! {
    PricesProvisional { from: Date } {
        en: "the prices from {from} are provisional";
        de: "Die Preise ab {from} sind vorläufig";
    }
    PublishAsProvisional {} {
        en: "add --provisional to publish them as such; if the contract takes the values as they are, give the period \
            `status = \"final\"`";
        de: "Veröffentlichen Sie sie mit --provisional als vorläufig. Gelten die Werte laut Vertrag so, wie sie sind, \
            geben Sie dem Preiszeitraum `status = \"final\"`.";
        form: "Gelten die Werte laut Vertrag so, wie sie sind, setzen Sie im Zeitraum den Stand der Preise auf \
               „Endgültig“.";
        remedy: Remedy::Choose(Choice::Provisional);
    }
    SheetDiffers { version: VersionName } {
        en: "{version} is published, and today's sheet differs from it";
        de: "{version} ist veröffentlicht, und das heutige Preisblatt weicht davon ab";
    }
    WouldReplace { version: VersionName, from: Date } {
        en: "the sheet from {from} would replace {version}, whose first day no longer starts a period";
        de: "Das Preisblatt ab {from} würde {version} ersetzen, an deren erstem Tag kein Preiszeitraum mehr beginnt";
    }
    GiveReason {} {
        en: "say in German what was wrong, with --reason \"…\"; the new sheet prints it";
        de: "Sagen Sie mit --reason \"…\", was falsch war. Der Grund steht auf dem neuen Preisblatt.";
        form: "Sagen Sie, was falsch war. Der Grund steht auf dem neuen Preisblatt.";
        remedy: Remedy::Choose(Choice::Reason);
    }
}
