//! A tariff that has no file yet.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::names::{free, slug};
use super::{Draft, OpenFile};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::{create_together, is_device_name};
use crate::message::messages;
use crate::project::edit::{Entry, KeyPath, Stored};
use crate::project::{Project, TARIFF_FOLDER};
use crate::tariff::FORMAT;

const MOST_IMAGE_MEGABYTES: usize = 8;

pub struct NewTariff {
    pub title: String,
    pub kind: String,
    pub from: Date,
    /// The names of other tariffs that have no file yet.
    pub unsaved: Vec<String>,
}

impl Project<'_> {
    /// It starts with the issuer of the project's other tariffs, and with one empty price.
    pub fn new_tariff(&self, new: &NewTariff) -> Outcome<Draft> {
        let others = self.own_tariffs()?;
        let in_folder = |name: &str| Path::new(TARIFF_FOLDER).join(format!("{name}.toml"));
        // A name in the archive belongs to the history of another tariff, even if that has been deleted.
        let is_taken = |name: &str| {
            let stems = others.iter().filter_map(|file| Some(file.file_stem()?.to_str()?.to_owned()));
            let mut names = stems.chain(self.archive.tariffs()).chain(new.unsaved.clone());
            names.any(|other| other.eq_ignore_ascii_case(name)) || self.path(in_folder(name)).exists()
        };
        let file = in_folder(&free(&file_stem(&new.title, "tarif"), is_taken));
        let issuer = others
            .iter()
            .filter(|other| other.parent() == file.parent())
            .find_map(|other| Entry::read(&self.stored(other).ok()?.text())?.get("issuer").cloned());
        let empty = OpenFile { file, stored: Stored::default(), text: String::new() };
        let mut draft = self.draft_of(empty);
        for (key, entry) in [
            ("format", Entry::Number(FORMAT.into())),
            ("title", Entry::text(&new.title)),
            ("kind", Entry::text(&new.kind)),
            ("issuer", issuer.unwrap_or_else(|| Entry::table([("name", Entry::text(""))]))),
        ] {
            draft.set(&KeyPath::of(key), entry)?;
        }
        draft.add_price()?;
        draft.write_period(new.from)?;
        Ok(self.draft_of(draft.tariff))
    }

    /// Puts a logo, signature or letterhead beside the file that is to name it, and returns that name. Nothing is
    /// replaced.
    pub fn add_image(&self, beside: &Path, name: &str, bytes: &[u8]) -> Outcome<String> {
        let ending = match bytes {
            _ if bytes.len() > MOST_IMAGE_MEGABYTES << 20 => None,
            [0x89, b'P', b'N', b'G', ..] => Some("png"),
            [b'%', b'P', b'D', b'F', ..] => Some("pdf"),
            [0xff, 0xd8, ..] => Some("jpg"),
            _ => bytes.windows(4).any(|four| four == b"<svg").then_some("svg"),
        };
        let unusable =
            || Diagnostic::error(NoUsableImage { name: name.into(), megabytes: MOST_IMAGE_MEGABYTES });
        let ending = ending.ok_or_else(unusable)?;
        let file = |stem: &str| -> PathBuf { beside.with_file_name(format!("{stem}.{ending}")) };
        let holds_another = |stem: &str| {
            self.path(file(stem)).symlink_metadata().is_ok()
                && !self.stored(&file(stem)).is_ok_and(|stored| stored.bytes.as_deref() == Some(bytes))
        };
        let stem =
            free(&file_stem(name.rsplit_once('.').map_or(name, |(stem, _)| stem), "bild"), holds_another);
        let path = self.own_path(&file(&stem))?;
        if !path.exists() {
            create_together(&[(path, bytes.to_vec())])?;
        }
        Ok(format!("{stem}.{ending}"))
    }
}

fn file_stem(label: &str, fallback: &str) -> String {
    let stem = slug(label);
    if stem.is_empty() || is_device_name(&stem) { fallback.into() } else { stem }
}

messages! {
    NoUsableImage { name: String, megabytes: usize } {
        en: "{name} is no PNG, JPEG, SVG or PDF image of at most {megabytes} MB";
        de: "{name} ist kein Bild im Format PNG, JPEG, SVG oder PDF mit höchstens {megabytes} MB";
    }
}
