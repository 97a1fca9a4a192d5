//! The utility: its address, colour, logo and paper.

use std::path::{Path, PathBuf};

use super::keys::IssuerKeys;
use super::paper::Paper;
use super::read::{Either, read_document};
use crate::diagnostic::{Diagnostic, Placed, Report};
use crate::files::ProjectFolder;
use crate::message::messages;

const DEFAULT_ACCENT: [u8; 3] = [0x0b, 0x5c, 0x7a];

#[derive(Clone, Debug)]
pub struct Issuer {
    pub keys: IssuerKeys,
    pub accent: [u8; 3],
    /// Read only when a document needs it.
    pub logo: Option<Placed<PathBuf>>,
    pub paper: Paper,
}

impl Issuer {
    pub(super) fn new(
        given: Either<Placed<String>, IssuerKeys>,
        project: &ProjectFolder,
        tariff: &Path,
        report: &mut Report,
    ) -> Option<Self> {
        let (keys, file) = match given {
            Either::Long(keys) => (keys, tariff.to_owned()),
            Either::Short(named) => {
                let shared = project.read_named(tariff, &named);
                let (source, path) =
                    report.keep(shared.map_err(|fault| fault.hint(IssuerIsTableOrPath {})))?;
                (read_document::<IssuerKeys>(&source, report)?, path)
            }
        };
        let accent = keys.accent.as_ref().and_then(|typed| {
            let fault = || Diagnostic::error(NoColour {}).at(&typed.place).hint(WriteColourSo {});
            report.keep(colour(typed).ok_or_else(fault))
        });
        let logo = keys.logo.as_ref().and_then(|named| report.keep(project.named(&file, named)));
        let paper =
            keys.paper.as_ref().map(|keys| Paper::new(keys, project, &file, report)).unwrap_or_default();
        Some(Self { keys, paper, accent: accent.unwrap_or(DEFAULT_ACCENT), logo })
    }
}

fn colour(text: &str) -> Option<[u8; 3]> {
    let digits = text
        .strip_prefix('#')
        .filter(|digits| digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some([red, green, blue])
}

messages! {
    IssuerIsTableOrPath {} {
        en: "`issuer` is a table with `name`, or the path of a file with those keys";
        de: "`issuer` ist eine Tabelle mit `name` oder der Pfad einer Datei mit diesen Schlüsseln.";
    }
    NoColour {} {
        en: "this is no colour";
        de: "Das ist keine Farbe";
    }
    WriteColourSo {} {
        en: "write it like \"#0b5c7a\"";
        de: "Schreiben Sie die Farbe wie \"#0b5c7a\".";
    }
}
