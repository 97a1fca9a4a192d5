//! `index.html`: all sheets of the archive with their standing, ready to upload.

use serde_json::{Value as Json, json};

use super::{Archive, Pin, Version};
use crate::diagnostic::{Outcome, Report};
use crate::document::{Letterhead, german};
use crate::files::replace_together;
use crate::render::Renderer;
use crate::tariff::Tariff;

impl Archive {
    /// The page takes its look from the tariff that is being published. It reads no clock, so it cannot go stale.
    pub(super) fn write_listing(&self, look: &Tariff) -> Outcome<()> {
        let mut tariffs = Vec::new();
        for name in self.tariffs() {
            let current = self.current(&name)?;
            let Some(newest) = current.last() else { continue };
            let mut rows = Vec::new();
            for (index, latest) in current.iter().enumerate().rev() {
                let (from, last) = (latest.manifest.from, latest.manifest.version);
                let to = latest
                    .manifest
                    .to
                    .or(current.get(index + 1).map(|next| crate::calendar::day_before(next.manifest.from)));
                for version in self.numbers(&name, from).into_iter().rev() {
                    let standing = match version == last {
                        false => format!("ersetzt durch Fassung {}", version + 1),
                        true if latest.manifest.provisional => "vorläufig".into(),
                        true if index + 1 == current.len() => "neuestes Preisblatt".into(),
                        true => "gültige Fassung".into(),
                    };
                    rows.push(row(
                        &self.version(&name, Pin { from, version })?,
                        &german::from_to(from, to),
                        &standing,
                        version == last,
                    ));
                }
            }
            tariffs.push(
                json!({ "title": newest.manifest.title, "issuer": newest.manifest.issuer, "versions": rows }),
            );
        }
        let issuer = Letterhead::new(look.issuer.as_ref().ok_or_else(Report::default)?);
        let page =
            Renderer::new(look)?.page("index.html", &json!({ "issuer": issuer, "tariffs": tariffs }))?;
        Ok(replace_together(&[(self.root.join("index.html"), page.into_bytes())])?)
    }
}

fn row(version: &Version, validity: &str, standing: &str, is_current: bool) -> Json {
    let manifest = &version.manifest;
    let encoded = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    json!({
        "validity": validity,
        "version": manifest.version,
        "date": german::date(manifest.date),
        "standing": standing,
        "is_current": is_current,
        "reason": manifest.reason,
        "folder": format!("{}/{}/v{}", manifest.tariff.bytes().map(encoded).collect::<String>(), manifest.from, manifest.version),
    })
}
