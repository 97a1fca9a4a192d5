//! The issuer's letterhead, laid behind finished pages. No template takes part, so it works with any.

mod conformance;
mod import;

use std::path::PathBuf;

use lopdf::{Dictionary, Object, Result, Stream};

use super::form::Form;
use super::writer::{Writer, written};
use crate::diagnostic::{Diagnostic, Placed};
use crate::files::{checksum, read_bytes};
use crate::tariff::paper::{A4_HEIGHT, Paper, Zone};

const MOST_MEGABYTES: u64 = 8;
const POINTS_A_MILLIMETRE: f64 = 72.0 / 25.4;
/// Among a page's resources.
const NAME: &str = "Letterhead";

#[derive(Default)]
pub struct Letterhead {
    first: Option<Form>,
    following: Option<Form>,
    /// Cut out of it in letters and print files.
    zones: Vec<Zone>,
    /// Of its files.
    pub checksums: Vec<String>,
}

/// A letterhead's two pages as objects of one file.
#[derive(Clone, Default)]
pub struct Underlay {
    first: Option<Object>,
    following: Option<Object>,
}

impl Letterhead {
    /// Without a letterhead, nothing lies behind any page.
    pub fn read(paper: &Paper) -> std::result::Result<Self, Diagnostic> {
        let mut checksums = Vec::new();
        let mut pages_of = |named: &Placed<PathBuf>| {
            let bytes = read_bytes(named, MOST_MEGABYTES).map_err(|fault| fault.at(&named.place))?;
            checksums.push(checksum(&bytes));
            import::pages(&bytes).map(Vec::into_iter).map_err(|fault| fault.at(&named.place))
        };
        let mut pages = paper.letterhead.as_ref().map(&mut pages_of).transpose()?.unwrap_or_default();
        let first = pages.next();
        let following = match &paper.following {
            Some(named) => pages_of(named)?.next(),
            None => pages.next(),
        };
        Ok(Self { first, following, zones: crate::render::paper::zones(paper), checksums })
    }

    pub fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    pub(super) fn store(&self, writer: &mut Writer) -> Result<Underlay> {
        let mut store =
            |form: &Option<Form>| form.as_ref().map(|form| form.store(writer).map(written)).transpose();
        Ok(Underlay { first: store(&self.first)?, following: store(&self.following)? })
    }

    /// Puts `form` behind a page that `Source::page` gave, as an artifact, which is not read aloud.
    pub(super) fn lay(
        &self,
        form: &Object,
        page: &mut Dictionary,
        is_address_page: bool,
        writer: &mut Writer,
    ) -> Result<()> {
        let mut drawing = String::from("/Artifact BMC q\n");
        for zone in self.zones.iter().filter(|zone| zone.holds_on(is_address_page)) {
            let [x, y, width, height] =
                [zone.left, A4_HEIGHT - zone.bottom, zone.right - zone.left, zone.bottom - zone.top]
                    .map(|length| length * POINTS_A_MILLIMETRE);
            // Clips to all but the zone.
            drawing += &format!("-999 -999 2999 2999 re {x:.2} {y:.2} {width:.2} {height:.2} re W* n\n");
        }
        drawing += &format!("/{NAME} Do Q EMC\n");
        let drawing = written(writer.store(&Stream::new(Dictionary::new(), drawing.into_bytes()).into()));
        page.set("Contents", vec![drawing, page.get(b"Contents")?.clone()]);
        xobjects(page)?.set(NAME, form.clone());
        Ok(())
    }
}

impl Underlay {
    /// By the page's index in its letter or sheet.
    pub fn behind(&self, page: usize) -> Option<&Object> {
        if page == 0 { self.first.as_ref() } else { self.following.as_ref() }
    }
}

/// Undoes `Letterhead::lay`, and returns the form.
pub fn lift(page: &mut Dictionary) -> Result<Option<Object>> {
    let Some(form) = xobjects(page)?.remove(NAME.as_bytes()) else { return Ok(None) };
    let own = page.get(b"Contents")?.as_array()?.last().cloned();
    page.set("Contents", own.unwrap_or(Object::Null));
    Ok(Some(form))
}

pub fn xobjects(page: &mut Dictionary) -> Result<&mut Dictionary> {
    page.get_mut(b"Resources")?.as_dict_mut()?.get_mut(b"XObject")?.as_dict_mut()
}
