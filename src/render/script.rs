//! The one script that a page may run, and the policy that keeps a user's templates from adding another.

use base64::Engine;
use sha2::{Digest, Sha256};

/// Tags that can run nothing, and so may stand before the policy.
const OPENING_TAGS: [&str; 5] =
    ["<!doctype html>", "<html lang=\"de\">", "<html>", "<head>", "<meta charset=\"utf-8\">"];

/// Without blank lines, which pages lose: the policy names the script by its checksum.
pub fn calculator() -> String {
    let lines = include_str!("calculator.js").lines();
    lines.filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join("\n")
}

/// The browser enforces this, whichever of HTML's many ways a template takes to a script.
pub fn forbid_others(page: &str) -> String {
    let mut rest = page;
    while let Some(after) = OPENING_TAGS.iter().find_map(|tag| {
        let (start, after) = rest.trim_ascii_start().split_at_checked(tag.len())?;
        start.eq_ignore_ascii_case(tag).then_some(after)
    }) {
        rest = after;
    }
    let opening = &page[..page.len() - rest.len()];
    let checksum = base64::engine::general_purpose::STANDARD.encode(Sha256::digest(calculator()));
    let policy = format!("script-src 'sha256-{checksum}'; object-src 'none'; frame-src 'none'");
    format!("{opening}\n<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">{rest}")
}
