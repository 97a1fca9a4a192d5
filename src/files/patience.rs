//! On Windows, a virus scanner or the search index holds a new file for a moment, so a refusal is tried again.

use std::fs;
use std::io::{Error, Result};
use std::path::Path;
use std::time::Duration;

use super::failure::may_pass;

const PAUSES_IN_MILLISECONDS: [u64; 6] = [10, 20, 50, 120, 300, 1000];

/// Of a file or a folder.
pub fn rename(from: &Path, to: &Path) -> Result<()> {
    patiently(|| fs::rename(from, to))
}

pub fn remove_file(path: &Path) -> Result<()> {
    patiently(|| fs::remove_file(path))
}

/// With all that is in it.
pub fn remove_folder(path: &Path) -> Result<()> {
    patiently(|| fs::remove_dir_all(path))
}

pub(super) fn patiently<T>(attempt: impl FnMut() -> Result<T>) -> Result<T> {
    again_while(may_pass, attempt)
}

pub(super) fn again_while<T>(
    may_pass: fn(&Error) -> bool,
    mut attempt: impl FnMut() -> Result<T>,
) -> Result<T> {
    for pause in PAUSES_IN_MILLISECONDS {
        match attempt() {
            Err(refusal) if may_pass(&refusal) => std::thread::sleep(Duration::from_millis(pause)),
            result => return result,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;

    use super::*;

    #[test]
    fn only_a_passing_refusal_is_tried_again() {
        let may_pass = |refusal: &Error| refusal.kind() == ErrorKind::ResourceBusy;
        let outcome = |mut refusals: Vec<ErrorKind>| {
            let attempt = || refusals.pop().map_or(Ok(()), |kind| Err(kind.into()));
            again_while(may_pass, attempt).map_err(|refusal| refusal.kind())
        };
        assert_eq!(outcome(vec![ErrorKind::ResourceBusy; 2]), Ok(()));
        assert_eq!(outcome(vec![ErrorKind::StorageFull]), Err(ErrorKind::StorageFull));
    }
}
