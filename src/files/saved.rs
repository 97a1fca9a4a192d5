//! Puts edited text back into the form that its file was saved in.
//!
//! A place counts in the text as it is read: UTF-8, with `\n` and composed umlauts. An editor changes that text, and
//! the file keeps its encoding, its byte-order mark and every line before and after the change as it was.

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

use super::text::{MS_DOS, decode, normalised};

/// `None` if the encoding lacks a character of the text.
type Encoder = fn(&str) -> Option<Vec<u8>>;

const ENCODERS: [Encoder; 6] = [
    |text| Some(text.into()),
    |text| Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    |text| Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    |text| eight_bit(WINDOWS_1252, text),
    |text| eight_bit(MACINTOSH, text),
    ms_dos,
];

/// The bytes for `text` in the file that now holds `saved`. UTF-8 takes over where the old encoding cannot say it.
pub fn saved_like(saved: &[u8], text: &str) -> Vec<u8> {
    let mark = if Encoding::for_bom(saved).is_some() { "\u{feff}" } else { "" };
    let old = decode(saved);
    let new = with_old_lines(&old, &normalised(text));
    let own =
        ENCODERS.iter().find(|encode| encode(&format!("{mark}{old}")).is_some_and(|bytes| bytes == saved));
    let encoded = own.and_then(|encode| encode(&format!("{mark}{new}")));
    encoded.filter(|bytes| decode(bytes) == new).unwrap_or_else(|| format!("{mark}{new}").into_bytes())
}

fn with_old_lines(old: &str, new: &str) -> String {
    let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| old.contains(end)).unwrap_or("\n");
    let old: Vec<&str> = old.split_inclusive(if line_end == "\r" { '\r' } else { '\n' }).collect();
    let new: Vec<&str> = new.split_inclusive('\n').collect();
    let is_same = |(old, new): &(&&str, &&str)| normalised(old) == **new;
    let before = old.iter().zip(&new).take_while(is_same).count();
    let after = old[before..].iter().rev().zip(new[before..].iter().rev()).take_while(is_same).count();
    let changed = new[before..new.len() - after].concat().replace('\n', line_end);
    old[..before].concat() + &changed + &old[old.len() - after..].concat()
}

fn eight_bit(encoding: &'static Encoding, text: &str) -> Option<Vec<u8>> {
    let (bytes, _, has_lost_some) = encoding.encode(text);
    (!has_lost_some).then(|| bytes.into_owned())
}

fn ms_dos(text: &str) -> Option<Vec<u8>> {
    let upper = |c: char| MS_DOS.chars().zip(0x80..=0xff).find(|(own, _)| *own == c).map(|(_, byte)| byte);
    text.chars().map(|c| if c.is_ascii() { Some(c as u8) } else { upper(c) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(saved: &[u8], old: &str, new: &str) -> Vec<u8> {
        saved_like(saved, &normalised(&decode(saved)).replace(old, new))
    }

    #[test]
    fn an_edit_keeps_encoding_mark_and_line_ends() {
        assert_eq!(
            edited(b"W\xe4rme\r\na = 1\r\n", "1", "2\n# \u{20ac}"),
            b"W\xe4rme\r\na = 2\r\n# \x80\r\n"
        );
        assert_eq!(edited(b"\xef\xbb\xbfa\r\nb", "b", "c\n"), b"\xef\xbb\xbfa\r\nc\r\n");
        assert_eq!(edited(b"\xff\xfea\0\r\0\n\0", "a", "ä"), b"\xff\xfe\xe4\0\r\0\n\0");
        assert_eq!(edited(b"W\x84rme\rb\r", "b", "ü"), b"W\x84rme\r\x81\r");
        assert_eq!(saved_like(b"", "a\n"), b"a\n");
    }

    #[test]
    fn lines_around_the_edit_stay_byte_for_byte() {
        let saved = "Wa\u{308}rme\r\na = 1\r\nb\nc\r\n";
        assert_eq!(edited(saved.as_bytes(), "1", "2"), saved.replace('1', "2").as_bytes());
    }

    #[test]
    fn a_character_that_the_encoding_lacks_is_not_lost() {
        assert_eq!(edited(b"W\xe4rme\r\nCO2\r\n", "2", "₂"), "Wärme\r\nCO₂\r\n".as_bytes());
    }
}
