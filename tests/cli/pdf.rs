//! Reads what a PDF shows, and where.

use std::collections::HashMap;

use lopdf::content::Content;
use lopdf::{Document, Object};

const MILLIMETRES: f64 = 25.4 / 72.0;

/// Text with its start on the baseline, in millimetres from the top left.
pub struct Piece {
    pub x: f64,
    pub y: f64,
    pub text: String,
}

fn characters(pdf: &Document, font: &lopdf::Dictionary) -> HashMap<u16, String> {
    let map = pdf
        .dereference(font.get(b"ToUnicode").unwrap())
        .unwrap()
        .1
        .as_stream()
        .unwrap()
        .get_plain_content()
        .unwrap();
    let codes = |hex: &str| {
        hex.as_bytes()
            .chunks(4)
            .map(|four| u16::from_str_radix(std::str::from_utf8(four).unwrap(), 16).unwrap())
            .collect::<Vec<_>>()
    };
    let text = String::from_utf8(map).unwrap();
    let pairs = text
        .split_once("beginbfchar")
        .unwrap()
        .1
        .lines()
        .filter_map(|line| line.strip_prefix('<')?.strip_suffix('>')?.split_once("> <"));
    pairs.map(|(glyph, letters)| (codes(glyph)[0], String::from_utf16(&codes(letters)).unwrap())).collect()
}

pub fn pages(bytes: &[u8]) -> Vec<Vec<Piece>> {
    let pdf = Document::load_mem(bytes).unwrap();
    let number = |object: &Object| f64::from(object.as_float().unwrap());
    let pages = pdf.page_iter().map(|page| {
        let fonts: HashMap<_, _> = pdf
            .get_page_fonts(page)
            .unwrap()
            .into_iter()
            .map(|(name, font)| (name, characters(&pdf, font)))
            .collect();
        let (mut pieces, mut origin, mut font) = (Vec::new(), (0.0, 0.0), Vec::new());
        for operation in Content::decode(&pdf.get_page_content(page)).unwrap().operations {
            let operands = &operation.operands;
            match operation.operator.as_str() {
                "cm" => {
                    origin = (number(&operands[4]) * MILLIMETRES, 297.0 - number(&operands[5]) * MILLIMETRES)
                }
                "Tf" => font = operands[0].as_name().unwrap().to_vec(),
                "BT" => pieces.push(Piece { x: origin.0, y: origin.1, text: String::new() }),
                "Tj" | "TJ" => {
                    let strings = operands[0]
                        .as_array()
                        .map_or(operands.as_slice(), Vec::as_slice)
                        .iter()
                        .filter_map(|part| part.as_str().ok());
                    let glyphs = strings
                        .flat_map(|string| string.chunks(2))
                        .map(|two| u16::from_be_bytes([two[0], two[1]]));
                    pieces.last_mut().unwrap().text.extend(glyphs.map(|glyph| fonts[&font][&glyph].as_str()));
                }
                _ => {}
            }
        }
        pieces
    });
    pages.collect()
}

pub fn page_text(page: &[Piece]) -> String {
    let spaced = page.iter().enumerate().map(|(index, piece)| {
        let starts_line = index > 0 && (page[index - 1].y - piece.y).abs() > 1.0;
        format!("{}{}", if starts_line { " " } else { "" }, piece.text)
    });
    crate::support::squeezed(&spaced.collect::<String>())
}

pub fn first_page(bytes: &[u8]) -> String {
    page_text(&pages(bytes)[0])
}
