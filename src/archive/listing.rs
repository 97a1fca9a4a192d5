//! `index.html`: all sheets of the archive with their standing, ready to upload.

use serde_json::{Value as Json, json};

use super::{Archive, LISTING, Version};
use crate::diagnostic::Outcome;
use crate::document::{Letterhead, german};
use crate::files::replace_together;
use crate::render::Renderer;
use crate::tariff::Tariff;

impl Archive {
    /// The page takes its look from the tariff that is being published. It reads no clock, so it cannot go stale.
    pub(super) fn write_listing(&self, look: &Tariff) -> Outcome<()> {
        let mut tariffs = Vec::new();
        for name in self.tariffs() {
            let (all, current) = (self.versions(&name)?, self.current(&name)?);
            let Some(newest) = current.last() else { continue };
            let mut rows = Vec::new();
            for version in all.iter().rev() {
                let is_current = current.iter().any(|other| other.pin() == version.pin());
                let to = if is_current { self.last_day(version)? } else { version.manifest.to };
                let validity = german::from_to(version.manifest.from, to);
                let standing = if is_current {
                    standing(version, newest).to_owned()
                } else {
                    replacement(version, &all)
                };
                rows.push(row(version, &validity, &standing, is_current));
            }
            tariffs.push(
                json!({ "title": newest.manifest.title, "issuer": newest.manifest.issuer, "versions": rows }),
            );
        }
        let issuer = look.issuer.as_ref().map(Letterhead::new);
        let page = Renderer::new(look)?.page(LISTING, &json!({ "issuer": issuer, "tariffs": tariffs }))?;
        Ok(replace_together(&[(self.root.join(LISTING), page.into_bytes())])?)
    }
}

fn standing(version: &Version, newest: &Version) -> &'static str {
    if version.manifest.provisional {
        "vorläufig"
    } else if version.pin() == newest.pin() {
        "neuestes Preisblatt"
    } else {
        "gültige Fassung"
    }
}

fn replacement(version: &Version, all: &[Version]) -> String {
    match all.iter().find(|other| other.manifest.replaces.contains(&version.pin())) {
        Some(other) => format!("ersetzt durch das Preisblatt ab {}", german::date(other.manifest.from)),
        None => format!("ersetzt durch Fassung {}", version.manifest.version + 1),
    }
}

fn row(version: &Version, validity: &str, standing: &str, is_current: bool) -> Json {
    let manifest = &version.manifest;
    let mut tariff = String::new();
    for byte in manifest.tariff.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
            tariff.push(byte.into());
        } else {
            tariff += &format!("%{byte:02X}");
        }
    }
    json!({
        "validity": validity,
        "version": manifest.version,
        "date": german::date(manifest.date),
        "standing": standing,
        "is_current": is_current,
        "is_correction": version.is_correction(),
        "reason": manifest.reason,
        "folder": format!("{tariff}/{}/v{}", manifest.from, manifest.version),
    })
}
