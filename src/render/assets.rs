//! Templates and fonts: compiled in, and replaced file by file from the project's folders of those names.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Place, Source};
use crate::files::{ProjectFolder, decode, files_under};
use crate::sandbox::Blob;

const MOST_MEGABYTES: u64 = 32;

macro_rules! embedded {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_bytes!(concat!("../../", $folder, "/", $name)))),+]
    };
}

pub const DEFAULT_TEMPLATES: &[(&str, &[u8])] = embedded!("templates":
    "preisblatt.typ", "brief.typ", "glyphs.typ", "paper.typ", "theme.typ", "blocks.typ", "math.typ", "chart.typ",
    "preisblatt.html", "blocks.html", "index.html", "calculator.html", "style.css");

const DEFAULT_FONTS: &[(&str, &[u8])] = embedded!("fonts":
    "Inter-Regular.ttf", "Inter-Bold.ttf", "Inter-Italic.ttf", "Inter-BoldItalic.ttf", "NotoSansMath-Regular.ttf",
    "web/Inter-Regular.woff2", "web/Inter-Bold.woff2", "web/NotoSansMath-Regular.woff2");

/// Contents by path, with `/` on every system.
pub type Files = BTreeMap<String, Cow<'static, [u8]>>;

pub struct Assets {
    pub templates: Files,
    pub fonts: Files,
}

impl Assets {
    /// What the user has replaced or added, by its path in the project.
    pub fn own_files(&self) -> impl Iterator<Item = (String, &[u8])> {
        let all = [("templates", &self.templates), ("fonts", &self.fonts)]
            .into_iter()
            .flat_map(|(folder, files)| files.iter().map(move |file| (folder, file)));
        all.filter(|(_, (_, bytes))| matches!(bytes, Cow::Owned(_)))
            .map(|(folder, (name, bytes))| (format!("{folder}/{name}"), &**bytes))
    }

    pub fn of(project: &ProjectFolder) -> Result<Self, Diagnostic> {
        Ok(Self {
            templates: overlaid(project, "templates", DEFAULT_TEMPLATES)?,
            fonts: overlaid(project, "fonts", DEFAULT_FONTS)?,
        })
    }

    /// The same again from `own_files`.
    pub(super) fn with(own_files: &BTreeMap<String, Blob>) -> Self {
        let mut assets = Self { templates: borrowed(DEFAULT_TEMPLATES), fonts: borrowed(DEFAULT_FONTS) };
        for (path, bytes) in own_files {
            let Some((folder, name)) = path.split_once('/') else { continue };
            let files = if folder == "fonts" { &mut assets.fonts } else { &mut assets.templates };
            files.insert(name.to_owned(), Cow::Owned(bytes.to_vec()));
        }
        assets
    }

    pub(super) fn place(&self, template: &str, range: Range<usize>) -> Option<Place> {
        let text = decode(self.templates.get(template)?).into_owned();
        Some(Place::new(&Arc::new(Source { name: format!("templates/{template}"), text }), range))
    }
}

fn borrowed(defaults: &[(&str, &'static [u8])]) -> Files {
    defaults.iter().map(|&(name, bytes)| (name.to_owned(), Cow::Borrowed(bytes))).collect()
}

/// Files that equal the default stay borrowed, so an owned one is the user's own.
fn overlaid(
    project: &ProjectFolder,
    folder: &str,
    defaults: &[(&str, &'static [u8])],
) -> Result<Files, Diagnostic> {
    let mut files = borrowed(defaults);
    let is_used = |name: &str| {
        folder != "fonts"
            || [".ttf", ".otf", ".ttc", ".woff2"].iter().any(|ending| name.to_lowercase().ends_with(ending))
    };
    let folder = project.root().join(folder);
    if folder.is_dir() {
        for (name, path) in files_under(&folder)?.into_iter().filter(|(name, _)| is_used(name)) {
            let bytes = project.read_bytes(&project.inside(path)?, MOST_MEGABYTES)?;
            if files.get(&name).is_none_or(|default| **default != bytes) {
                files.insert(name, Cow::Owned(bytes));
            }
        }
    }
    Ok(files)
}
