//! Writes lopdf's objects one by one. lopdf itself only saves a whole document, and anew each time.

use std::collections::HashMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use lopdf::{Dictionary, Object, ObjectId, Stream, dictionary};
use sha2::{Digest, Sha256};

const MOST_PACKED: usize = 1000;
/// Past the numbers of any source.
const WRITTEN: u32 = 1 << 30;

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
    /// By the checksum of their bytes.
    stored: HashMap<[u8; 32], u32>,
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

/// Lets an object of a source point at one that the writer has already. Copying turns it into that `number`.
pub fn written(number: u32) -> Object {
    reference(WRITTEN + number)
}

pub fn already_written((number, _): ObjectId) -> Option<u32> {
    number.checked_sub(WRITTEN)
}

pub fn deflated(dictionary: Dictionary, bytes: &[u8]) -> Object {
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
            stored: HashMap::new(),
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

    /// Writes the object, unless an equal one was stored before.
    pub fn store(&mut self, object: &Object) -> u32 {
        let mut bytes = Vec::new();
        serialise(object, &mut bytes);
        let checksum = Sha256::digest(&bytes).into();
        if let Some(&number) = self.stored.get(&checksum) {
            return number;
        }
        let number = self.reserve();
        self.put_bytes(number, &bytes);
        self.stored.insert(checksum, number);
        number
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
        let (count, first) = (pack.numbers.len() as i64, pack.offsets.len() as i64);
        let dictionary = dictionary! { "Type" => "ObjStm", "N" => count, "First" => first };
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
        trailer.set("Type", "XRef");
        trailer.set("Size", self.locations.len() as i64);
        trailer.set("W", [1, 5, 2].map(Object::from).to_vec());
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
