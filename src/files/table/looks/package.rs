//! The parts of a zipped workbook.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

/// One spelling for a path in the archive. Some programs write backslashes.
pub fn part_name(raw: &[u8]) -> String {
    String::from_utf8_lossy(raw).replace('\\', "/").to_lowercase()
}

pub struct Package<'b>(ZipArchive<Cursor<&'b [u8]>>);

impl<'b> Package<'b> {
    pub fn open(bytes: &'b [u8]) -> Option<Self> {
        ZipArchive::new(Cursor::new(bytes)).ok().map(Self)
    }

    pub fn part(&mut self, name: &str) -> Option<Vec<u8>> {
        let index = self.0.file_names_raw().position(|raw| part_name(raw) == name)?;
        let mut content = Vec::new();
        self.0.by_index(index).ok()?.read_to_end(&mut content).ok()?;
        Some(content)
    }

    /// The parts that `xl/<workbook>` refers to, by the ids of the references.
    pub fn references(&mut self, workbook: &str) -> Option<HashMap<String, String>> {
        let mut parts = HashMap::new();
        each_event(&self.part(&format!("xl/_rels/{workbook}.rels"))?, |event| {
            if let Event::Start(tag) = event
                && let (Some(id), Some(target)) = (attribute(tag, "Id"), attribute(tag, "Target"))
            {
                let target = part_name(target.as_bytes());
                parts.insert(id, format!("xl/{}", target.trim_start_matches('/').trim_start_matches("xl/")));
            }
        })?;
        Some(parts)
    }
}

/// An empty element comes as a start and an end. `None` if the XML is malformed.
pub fn each_event(xml: &[u8], mut visit: impl FnMut(&Event)) -> Option<()> {
    let text = crate::files::text::decode(xml);
    let mut reader = quick_xml::Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event().ok()? {
            Event::Eof => return Some(()),
            event => visit(&event),
        }
    }
}

/// By its name without a namespace.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.value.into_owned())
}
