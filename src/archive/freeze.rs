//! The input files of a version, by their paths in the project.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use super::Version;
use super::layout::INPUTS;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::{cannot_read, checksum, files_under, real_path};
use crate::message::messages;
use crate::render::Assets;
use crate::tariff::Tariff;

const TEMPLATES: &str = "templates/";
const FONTS: &str = "fonts/";
const MOST_MEGABYTES: u64 = 64;

/// Release 0.1.0 did not freeze a project's unaltered copies of its own templates. These are their checksums.
const FIRST_RELEASE_TEMPLATES: [&str; 12] = [
    "60ccf1d712096202c3ce6b9d4f37751c4123b7523d2694167fb810944053a89d", // blocks.html
    "39b8d9462b9e7ca68376cb3a7bd922921c1ba4c4ec1a3e0597066d5c20ef1c4c", // blocks.typ
    "773b9e13bf67228f3a8e5d39365878ce3586653cb102ad992e2fceeee84387ba", // brief.typ
    "bb48ef0d73e50460387615fa56f2cdc67da63842ecfd619daa599ddc5ff6ccb9", // calculator.html
    "233a3a30ea4adf737753c3875aeda52411fc60243220d0470b68767cac5fb99a", // chart.typ
    "9956236b7da21b601b2cead4c1a244cf5a865028cb434878ff79acffbcefa8f8", // glyphs.typ
    "3c9e97fe7ce09a9f02ec7711d25b83b031a33e4953ca7daacea4fc69a81cf6b5", // index.html
    "42791359062710f86fca4da490912d92de61a989c13406569ac136cdbb30b42a", // math.typ
    "f70ae9620ddb24b7564091cd925d4d8843e064d67429df621aac07b2d0e7d573", // preisblatt.html
    "5376c60db5c5bd14a37ef6fb34716310487f32969ceb52c8d03015f035049b84", // preisblatt.typ
    "f4d113902a3664c8c159f336b281f133b3749a5961bdbe898df1f5185a12ddff", // style.css
    "cd0d152d6d9a7e1bf9f7d1144f650491a3c1adf458eab3b893d4e9d6f9640b9a", // theme.typ
];

pub struct Inputs {
    pub entry: String,
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Inputs {
    pub fn of(tariff: &Tariff) -> Outcome<Self> {
        let project = &tariff.project;
        let mut files = BTreeMap::new();
        for file in tariff.files() {
            files.insert(name_in_project(tariff, &file)?, project.read_bytes(&file, MOST_MEGABYTES)?);
        }
        // A copy that equals today's default is frozen too, since the next program's default may differ.
        let assets = Assets::of(project)?;
        for (name, bytes) in &assets.templates {
            if project.root().join(TEMPLATES).join(name).is_file() {
                files.insert(format!("{TEMPLATES}{name}"), bytes.to_vec());
            }
        }
        files.extend(assets.own_files().map(|(name, bytes)| (name, bytes.to_vec())));
        Ok(Self { entry: name_in_project(tariff, &tariff.path)?, files })
    }

    pub fn frozen_in(version: &Version) -> Result<Self, Diagnostic> {
        let mut files = BTreeMap::new();
        for (name, path) in files_under(&version.folder.join(INPUTS))? {
            files.insert(name, std::fs::read(&path).map_err(|cause| cannot_read(&path, &cause))?);
        }
        Ok(Self { entry: version.manifest.entry.clone(), files })
    }

    pub fn differing_from(&self, version: &Version) -> Result<Vec<String>, Diagnostic> {
        let then = Self::frozen_in(version)?.files;
        let is_the_same = |name: &String| match (then.get(name), self.files.get(name)) {
            (None, Some(now)) if version.is_of_first_release() => {
                FIRST_RELEASE_TEMPLATES.contains(&&*checksum(now))
            }
            (then, now) => then == now,
        };
        let names: BTreeSet<&String> = then.keys().chain(self.files.keys()).collect();
        Ok(names.into_iter().filter(|name| !is_the_same(name)).cloned().collect())
    }

    /// Whether the project's templates and fonts are those of `version`. A copy of a default is as good as none.
    pub fn has_look_of(
        &self,
        version: &Version,
        own_now: &Assets,
        own_then: &Assets,
    ) -> Result<bool, Diagnostic> {
        let own: BTreeSet<String> =
            own_now.own_files().chain(own_then.own_files()).map(|(name, _)| name).collect();
        let is_look = |name: &String| name.starts_with(TEMPLATES) || name.starts_with(FONTS);
        Ok(!self.differing_from(version)?.iter().any(|name| is_look(name) && own.contains(name)))
    }
}

/// By the way that the tariff names it, which a link on that way must not change.
fn name_in_project(tariff: &Tariff, file: &Path) -> Result<String, Diagnostic> {
    let folder = tariff.path.parent().unwrap_or(Path::new(""));
    let name = || {
        let real = real_path(folder)?;
        let path = real.strip_prefix(tariff.project.root()).ok()?.join(file.strip_prefix(folder).ok()?);
        let mut parts = Vec::new();
        for component in path.components() {
            match component {
                Component::Normal(name) => parts.push(name.to_str()?),
                Component::ParentDir => drop(parts.pop()?),
                Component::CurDir => {}
                Component::RootDir | Component::Prefix(_) => return None,
            }
        }
        Some(parts.join("/"))
    };
    name().ok_or_else(|| Diagnostic::error(CannotArchive { file: file.to_owned() }).hint(NameItRelatively {}))
}

messages! {
    CannotArchive { file: PathBuf } {
        en: "{file} cannot be archived";
        de: "{file} lässt sich nicht archivieren";
    }
    NameItRelatively {} {
        en: "name it by a path relative to the tariff";
        de: "Geben Sie den Pfad relativ zur Tarifdatei an.";
    }
}
