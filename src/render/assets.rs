//! Templates and fonts: compiled in, and replaced file by file from the project's folders of those names.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::diagnostic::Diagnostic;
use crate::files::{Project, files_under, read_bytes};

const MOST_MEGABYTES: u64 = 32;

macro_rules! embedded {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_bytes!(concat!("../../", $folder, "/", $name)))),+]
    };
}

pub const DEFAULT_TEMPLATES: &[(&str, &[u8])] = embedded!("templates": "preisblatt.typ", "theme.typ", "blocks.typ", "math.typ", "chart.typ", "preisblatt.html", "blocks.html", "style.css");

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
    pub fn of(project: &Project) -> Result<Self, Diagnostic> {
        Ok(Self {
            templates: overlaid(project, "templates", DEFAULT_TEMPLATES)?,
            fonts: overlaid(project, "fonts", DEFAULT_FONTS)?,
        })
    }
}

/// Files that equal the default stay borrowed, so an owned one is the user's own.
fn overlaid(
    project: &Project,
    folder: &str,
    defaults: &[(&str, &'static [u8])],
) -> Result<Files, Diagnostic> {
    let mut files: Files =
        defaults.iter().map(|&(name, bytes)| (name.to_owned(), Cow::Borrowed(bytes))).collect();
    let folder = project.root().join(folder);
    if folder.is_dir() {
        for (name, path) in files_under(&folder)? {
            let bytes = read_bytes(&project.inside(path)?, MOST_MEGABYTES)?;
            if files.get(&name).is_none_or(|default| **default != bytes) {
                files.insert(name, Cow::Owned(bytes));
            }
        }
    }
    Ok(files)
}
