//! The print files of a run.

use std::path::{Path, PathBuf};

use super::{Planned, Workers, workers};
use crate::diagnostic::Outcome;
use crate::files::{failure, replace_together};
use crate::render::PrintFile;

const FOLDER: &str = "print";

fn path(folder: &Path, number: usize) -> PathBuf {
    folder.join(FOLDER).join(format!("print-{number:03}.pdf"))
}

/// Those that an earlier run wrote.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.join(FOLDER).read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let number = |file: &PathBuf| file.file_stem()?.to_str()?.strip_prefix("print-")?.parse().ok();
    entries.filter(|file| number(file).is_some_and(|number| path(folder, number) == *file)).collect()
}

/// Returns the number of files.
pub fn write<F: Sync>(letters: &[Planned<F>], folder: &Path, size: usize, jobs: Workers) -> Outcome<usize> {
    let mut sorted: Vec<&Planned<F>> = letters.iter().collect();
    sorted.sort_by_key(|planned| (&planned.postal_order, &planned.id));
    let batches: Vec<(&[&Planned<F>], usize)> = sorted.chunks(size).zip(1..).collect();
    let written = workers::map(&batches, jobs, workers::PrintingStep {}, |(batch, number)| {
        let mut file = PrintFile::new();
        for planned in *batch {
            let letter = folder.join(&planned.file);
            file.add(&std::fs::read(&letter).map_err(|cause| failure("read", &letter, &cause))?)?;
        }
        Ok(replace_together(&[(path(folder, *number), file.finish())])?)
    })?;
    Ok(written.len())
}
