//! How a path is written for people and for other programs.

use std::path::Path;

/// A relative path reads the same on every system. A whole path of Windows reads as the Explorer shows it.
pub fn path_text(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) { on_windows(&text) } else { text.into_owned() }
}

fn on_windows(path: &str) -> String {
    // The system puts these marks before a path whose links it has resolved.
    let path = match path.strip_prefix(r"\\?\UNC\") {
        Some(share) => format!(r"\\{share}"),
        None => path.trim_start_matches(r"\\?\").to_owned(),
    };
    let is_whole = path.starts_with(r"\\") || path.chars().nth(1) == Some(':');
    if is_whole { path.replace('/', r"\") } else { path.replace('\\', "/") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_of_windows_has_one_kind_of_separator_and_no_mark() {
        assert_eq!(on_windows(r"tariffs\indices/gas.csv"), "tariffs/indices/gas.csv");
        assert_eq!(on_windows(r"S:\Preise\indices/gas.csv"), r"S:\Preise\indices\gas.csv");
        assert_eq!(on_windows(r"\\?\S:\Preise"), r"S:\Preise");
        assert_eq!(on_windows(r"\\?\UNC\server\Ablage\Preise"), r"\\server\Ablage\Preise");
    }
}
