//! Writes lopdf's objects one by one. lopdf itself only saves a whole document, and anew each time.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use lopdf::{Dictionary, Object, Stream, dictionary};

const MOST_PACKED: usize = 1000;

/// Where an object is, as a cross-reference stream says it.
#[derive(Clone, Copy)]
enum Location {
    Free,
    At(u64),
    Packed { stream: u32, index: u16 },
}

/// A clone carries on from the same bytes, so a shared beginning is serialised once.
#[derive(Clone)]
pub struct Writer {
    bytes: Vec<u8>,
    locations: Vec<Location>,
    pack: Pack,
}

/// Small objects, to be compressed together.
#[derive(Clone, Default)]
struct Pack {
    numbers: Vec<u32>,
    offsets: Vec<u8>,
    body: Vec<u8>,
}

pub fn reference(number: u32) -> Object {
    Object::Reference((number, 0))
}

fn deflated(dictionary: Dictionary, bytes: &[u8]) -> Object {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    let content =
        encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail");
    let mut stream = Stream::new(dictionary, content);
    stream.dict.set("Filter", "FlateDecode");
    stream.into()
}

fn append(out: &mut Vec<u8>, text: std::fmt::Arguments) {
    out.write_fmt(text).expect("writing to memory cannot fail");
}

impl Writer {
    pub fn new() -> Self {
        Self {
            bytes: b"%PDF-1.7\n%\x80\x80\x80\x80\n".to_vec(),
            locations: vec![Location::Free],
            pack: Pack::default(),
        }
    }

    pub fn reserve(&mut self) -> u32 {
        self.locations.push(Location::Free);
        self.locations.len() as u32 - 1
    }

    pub fn put(&mut self, number: u32, object: &Object) {
        self.put_with(number, |out| serialise(object, out));
    }

    pub fn put_bytes(&mut self, number: u32, object: &[u8]) {
        self.put_with(number, |out| out.extend(object));
    }

    fn put_with(&mut self, number: u32, write: impl FnOnce(&mut Vec<u8>)) {
        self.locations[number as usize] = Location::At(self.bytes.len() as u64);
        append(&mut self.bytes, format_args!("{number} 0 obj\n"));
        write(&mut self.bytes);
        self.bytes.extend(b"\nendobj\n");
    }

    pub fn add(&mut self, object: &Object) -> Object {
        let number = self.reserve();
        self.put(number, object);
        reference(number)
    }

    /// The object is written with the next `close_pack`.
    pub fn put_packed(&mut self, number: u32, object: &[u8]) {
        let pack = &mut self.pack;
        pack.numbers.push(number);
        append(&mut pack.offsets, format_args!("{number} {} ", pack.body.len()));
        pack.body.extend(object);
        pack.body.push(b'\n');
        if pack.numbers.len() == MOST_PACKED {
            self.close_pack();
        }
    }

    pub fn close_pack(&mut self) {
        let pack = std::mem::take(&mut self.pack);
        if pack.numbers.is_empty() {
            return;
        }
        let stream = self.reserve();
        for (number, index) in pack.numbers.iter().zip(0..) {
            self.locations[*number as usize] = Location::Packed { stream, index };
        }
        let dictionary = dictionary! { "Type" => "ObjStm", "N" => pack.numbers.len() as i64, "First" => pack.offsets.len() as i64 };
        self.put(stream, &deflated(dictionary, &[pack.offsets, pack.body].concat()));
    }

    pub fn finish(mut self, mut trailer: Dictionary) -> Vec<u8> {
        let (number, start) = (self.reserve(), self.bytes.len() as u64);
        self.locations[number as usize] = Location::At(start);
        let mut table = Vec::with_capacity(self.locations.len() * 8);
        for location in &self.locations {
            let (kind, first, second) = match *location {
                Location::Free => (0, 0, u16::MAX),
                Location::At(offset) => (1, offset, 0),
                Location::Packed { stream, index } => (2, stream.into(), index),
            };
            table.push(kind);
            table.extend(&first.to_be_bytes()[3..]);
            table.extend(second.to_be_bytes());
        }
        trailer.extend(&dictionary! { "Type" => "XRef", "Size" => self.locations.len() as i64, "W" => vec![1.into(), 5.into(), 2.into()] });
        self.put(number, &deflated(trailer, &table));
        self.bytes.extend(format!("startxref\n{start}\n%%EOF\n").bytes());
        self.bytes
    }
}

/// Calls `visit` on each reference in `object`.
pub fn references(object: &mut Object, visit: &mut dyn FnMut(&mut Object)) {
    match object {
        Object::Reference(_) => visit(object),
        Object::Array(items) => items.iter_mut().for_each(|item| references(item, visit)),
        Object::Dictionary(dict) | Object::Stream(Stream { dict, .. }) => {
            dict.iter_mut().for_each(|(_, value)| references(value, visit))
        }
        _ => {}
    }
}

pub fn serialise(object: &Object, out: &mut Vec<u8>) {
    let name = |name: &[u8], out: &mut Vec<u8>| {
        out.push(b'/');
        for &byte in name {
            if byte.is_ascii_alphanumeric() || b"-_.+".contains(&byte) {
                out.push(byte)
            } else {
                out.extend(format!("#{byte:02X}").bytes())
            }
        }
    };
    match object {
        Object::Null => out.extend(b"null"),
        Object::Boolean(flag) => out.extend(flag.to_string().bytes()),
        Object::Integer(number) => append(out, format_args!("{number}")),
        Object::Real(number) => out.extend(number.to_string().bytes()),
        Object::Reference((number, _)) => append(out, format_args!("{number} 0 R")),
        Object::Name(bytes) => name(bytes, out),
        Object::String(bytes, _) => {
            out.push(b'(');
            for &byte in bytes {
                match byte {
                    b'(' | b')' | b'\\' => out.extend([b'\\', byte]),
                    b'\r' => out.extend(b"\\r"),
                    _ => out.push(byte),
                }
            }
            out.push(b')');
        }
        Object::Array(items) => {
            out.push(b'[');
            for item in items {
                serialise(item, out);
                out.push(b' ');
            }
            out.push(b']');
        }
        Object::Dictionary(dict) | Object::Stream(Stream { dict, .. }) => {
            out.extend(b"<<");
            for (key, value) in dict {
                name(key, out);
                if !matches!(value, Object::Name(_)) {
                    out.push(b' ');
                }
                serialise(value, out);
            }
            out.extend(b">>");
            if let Object::Stream(stream) = object {
                out.extend(b"\nstream\n");
                out.extend(&stream.content);
                out.extend(b"\nendstream");
            }
        }
    }
}
