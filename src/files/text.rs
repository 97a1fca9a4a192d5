//! Turns a user's file into text, whatever editor or spreadsheet saved it.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::failure::{CannotRead, FileTooLarge, cannot_read, is_in_use, refuse_device};
use super::patience::again_while;
use crate::diagnostic::{Diagnostic, Source};
use crate::message::path_text;

const MOST_SOURCE_MEGABYTES: u64 = 16;
/// The upper half of code page 850, which encoding_rs lacks.
pub(super) const MS_DOS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";

pub fn read_bytes(path: &Path, most_megabytes: u64) -> Result<Vec<u8>, Diagnostic> {
    let limit = most_megabytes << 20;
    let unreadable = |cause: std::io::Error| cannot_read(path, &cause);
    refuse_device(path)?;
    // Windows would say that permission is denied.
    if path.is_dir() {
        return Err(unreadable(std::io::ErrorKind::IsADirectory.into()));
    }
    let file = again_while(is_in_use, || File::open(path)).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    if size <= limit {
        let mut bytes = Vec::with_capacity(size as usize + 1);
        // A pipe has no size, and a file may grow.
        if file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 <= limit {
            return Ok(bytes);
        }
    }
    let cause = FileTooLarge { megabytes: most_megabytes }.into();
    Err(Diagnostic::error(CannotRead { path: path.to_owned(), cause }))
}

/// A small text file, with composed umlauts and `\n` line ends.
pub fn read_source(path: &Path) -> Result<Arc<Source>, Diagnostic> {
    Ok(source_of(path, &read_bytes(path, MOST_SOURCE_MEGABYTES)?))
}

pub(super) fn source_of(path: &Path, bytes: &[u8]) -> Arc<Source> {
    Arc::new(Source { name: path_text(path), text: normalised(&decode(bytes)) })
}

pub fn normalised(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").nfc().collect()
}

/// UTF-8 or UTF-16 where the bytes say so, else Windows-1252, which is what German Windows writes.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, body) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, length)), _) if encoding == UTF_8 => return eight_bit(&bytes[length..]),
        (Some((encoding, length)), _) => (encoding, &bytes[length..]),
        (None, [_, 0, ..]) => (UTF_16LE, bytes),
        (None, [0, _, ..]) => (UTF_16BE, bytes),
        (None, _) => return eight_bit(bytes),
    };
    encoding.decode_without_bom_handling(body).0
}

/// UTF-8, Windows-1252, or both where one export was appended to another.
fn eight_bit(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    // Valid UTF-8 alone is no evidence, as `ß“` in Windows-1252 happens to be. An umlaut in it is.
    if !bytes.utf8_chunks().any(|chunk| chunk.valid().contains(|c| ('À'..='ÿ').contains(&c))) {
        return dos_or_mac(bytes).unwrap_or_else(|| windows(bytes));
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), windows(chunk.invalid())])
        .collect::<String>()
        .into()
}

/// Excel also offers "CSV (MS-DOS)" and "CSV (Macintosh)". In Windows-1252, their umlauts would be signs inside words.
fn dos_or_mac(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let inside_a_word = |umlauts: &[u8]| {
        bytes.windows(3).any(|three| {
            three[0].is_ascii_alphabetic() && umlauts.contains(&three[1]) && three[2].is_ascii_lowercase()
        })
    };
    let has_dos_street = || bytes.windows(5).any(|five| five == b"tra\xe1e");
    if inside_a_word(b"\xe4\xf6\xfc\xdf") {
        None
    } else if inside_a_word(b"\x81\x84\x94") || has_dos_street() {
        let upper: Vec<char> = MS_DOS.chars().collect();
        Some(
            bytes
                .iter()
                .map(|&byte| byte.checked_sub(0x80).map_or(byte.into(), |at| upper[usize::from(at)]))
                .collect(),
        )
    } else {
        inside_a_word(b"\x8a\x9f\xa7").then(|| MACINTOSH.decode_without_bom_handling(bytes).0)
    }
}
