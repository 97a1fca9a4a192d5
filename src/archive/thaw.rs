//! Reads a version's tariff from its frozen inputs.

use std::sync::Arc;

use super::layout::INPUTS;
use super::{Archive, Version};
use crate::diagnostic::{Outcome, Report};
use crate::files::ProjectFolder;
use crate::tariff::{Kept, Tariff};

impl Archive {
    /// The tariff as it was published, read from the archive alone.
    pub fn thaw(&self, version: &Version) -> Outcome<Arc<Tariff>> {
        if let Some(known) = self.thawed.borrow().get(&version.folder) {
            return Ok(Arc::clone(known));
        }
        let (manifest, inputs) = (&version.manifest, version.folder.join(INPUTS));
        let project = ProjectFolder::at(&inputs)?;
        let path = project.inside(inputs.join(&manifest.entry))?;
        let mut report = Report::default();
        let Some(mut tariff) =
            Tariff::read_in(project, &path, &mut report).filter(|_| report.error_count() == 0)
        else {
            return Err(report);
        };
        tariff.kept.is_of_first_release = version.is_of_first_release();
        // Only earlier periods count, so that a damaged archive cannot lead in a circle.
        for pin in manifest.kept.iter().filter(|pin| pin.from < manifest.from) {
            let pinned = self.version(&manifest.tariff, *pin)?;
            if pinned.pin() == *pin {
                tariff.keep(self.as_kept(&pinned)?);
            }
        }
        let tariff = Arc::new(tariff);
        self.thawed.borrow_mut().insert(version.folder.clone(), Arc::clone(&tariff));
        Ok(tariff)
    }

    pub fn as_kept(&self, version: &Version) -> Outcome<Kept> {
        Ok(Kept { from: version.manifest.from, to: version.manifest.to, tariff: self.thaw(version)? })
    }

    /// Pins the periods of `tariff` that the user chose to keep as published.
    pub fn pin_kept(&self, tariff: &mut Tariff) -> Outcome<()> {
        for version in self.current(&tariff.name())?.into_iter().filter(Version::is_kept) {
            tariff.keep(self.as_kept(&version)?);
        }
        Ok(())
    }
}
