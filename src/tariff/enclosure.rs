//! What goes into the envelope with a letter, and where a letter says that the sheet is.

use serde_json::{Value as Json, json};

use super::keys::LetterKeys;
use super::read::{FromToml, Node, Reader, WordNotPossible};
use super::values::NoWebAddress;
use super::web_address;
use crate::diagnostic::Diagnostic;
use crate::message::messages;

/// A longer address gives a QR code too fine to scan at the size of a stamp.
const LONGEST_CODED_ADDRESS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Enclosure {
    #[default]
    Whole,
    /// At most two pages, which say where the whole sheet is.
    Short,
    None,
}

impl Enclosure {
    pub const WORDS: [&str; 3] = ["whole", "short", "none"];

    pub fn named(word: &str) -> Option<Self> {
        let index = Self::WORDS.iter().position(|known| *known == word)?;
        Some([Self::Whole, Self::Short, Self::None][index])
    }
}

impl FromToml for Enclosure {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        if let Some(is_enclosed) = node.get_ref().as_bool() {
            return Some(if is_enclosed { Self::Whole } else { Self::None });
        }
        let word = String::read(node, reader)?;
        Self::named(&word).or_else(|| {
            let fault = reader.error(node, WordNotPossible { word: word.clone() });
            reader.fail(fault.suggest(&word, Self::WORDS))
        })
    }

    fn schema() -> Json {
        json!({ "anyOf": [{ "enum": Self::WORDS }, { "type": "boolean" }] })
    }
}

pub(super) fn check_sheet_address(keys: &LetterKeys) -> Result<(), Diagnostic> {
    let qr_code = keys.qr_code.as_ref().filter(|wanted| wanted.value);
    match (&keys.sheet_address, qr_code) {
        (None, Some(wanted)) => {
            Err(Diagnostic::error(CodeWithoutAddress {}).at(&wanted.place).hint(GiveSheetAddress {}))
        }
        (Some(address), _)
            if !web_address(address).is_some_and(|full| full.to_lowercase().starts_with("http")) =>
        {
            Err(Diagnostic::error(NoWebAddress {}).at(&address.place).hint(GiveSheetAddress {}))
        }
        (Some(address), Some(_)) if address.len() > LONGEST_CODED_ADDRESS => {
            Err(Diagnostic::error(AddressTooLongForCode { most: LONGEST_CODED_ADDRESS }).at(&address.place))
        }
        _ => Ok(()),
    }
}

messages! {
    CodeWithoutAddress {} {
        en: "a QR code needs an address to lead to";
        de: "Ein QR-Code braucht eine Adresse, zu der er führt";
    }
    GiveSheetAddress {} {
        en: "write sheet_address = \"https://www.stadtwerke.example/preise\"";
        de: "Schreiben Sie sheet_address = \"https://www.stadtwerke.example/preise\".";
        form: "Schreiben Sie etwa https://www.stadtwerke.example/preise.";
    }
    AddressTooLongForCode { most: usize } {
        en: "an address for a QR code has at most {most} characters";
        de: "Eine Adresse für einen QR-Code hat höchstens {most} Zeichen";
    }
}
