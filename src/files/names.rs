//! File names that mean something else on Windows than on Linux.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

const DEVICES: [&str; 4] = ["CON", "PRN", "AUX", "NUL"];
/// The Explorer leaves these in folders that someone has looked at.
const EXPLORER_FILES: [&str; 2] = ["Thumbs.db", "desktop.ini"];

pub(super) fn is_hidden(name: &str) -> bool {
    name.starts_with(['.', '~']) || EXPLORER_FILES.iter().any(|own| own.eq_ignore_ascii_case(name))
}

/// Windows keeps `nul.csv` and `COM1` for devices.
pub fn is_device_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    match stem.as_bytes() {
        [_, _, _] => DEVICES.contains(&stem.as_str()),
        [_, _, _, digit] if digit.is_ascii_digit() => stem.starts_with("COM") || stem.starts_with("LPT"),
        _ => false,
    }
}

/// The part of `path` that Windows would take for a device.
pub(super) fn device_in(path: &Path) -> Option<&str> {
    let mut names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    names.find_map(|part| part.as_os_str().to_str().filter(|name| is_device_name(name)))
}

/// The file that Windows would find under `path`, since it ignores case.
pub(super) fn in_other_case(path: &Path) -> Option<PathBuf> {
    let mut found = PathBuf::new();
    for part in path.components() {
        if found.join(part).exists() {
            found.push(part);
            continue;
        }
        found.push(entry_like(&found, part.as_os_str())?);
    }
    Some(found).filter(|found| found != path)
}

/// `file` with its name in the case that it was saved in, if the system finds it by another.
pub fn as_on_disk(file: PathBuf) -> PathBuf {
    let saved = || entry_like(file.parent()?, file.file_name()?).filter(|_| file.exists());
    match saved() {
        Some(name) => file.with_file_name(name),
        None => file,
    }
}

/// The entry of `folder` that is called `name`, or else one that differs from it only in case.
fn entry_like(folder: &Path, name: &OsStr) -> Option<OsString> {
    let small = |name: &OsStr| name.to_string_lossy().to_lowercase();
    let entries = Path::new(".").join(folder).read_dir().ok()?.flatten().map(|entry| entry.file_name());
    entries.filter(|entry| small(entry) == small(name)).min_by_key(|entry| (entry != name, entry.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_are_told_from_names_that_start_like_them() {
        for path in ["indices/nul.csv", "out/Con/preisblatt.pdf", "LPT1", "aux .txt"] {
            assert!(device_in(Path::new(path)).is_some(), "{path}");
        }
        for path in ["indices/null.csv", "com.csv", "co2.csv", "COM10", "con1.pdf"] {
            assert_eq!(device_in(Path::new(path)), None, "{path}");
        }
    }
}
