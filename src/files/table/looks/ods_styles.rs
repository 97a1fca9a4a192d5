//! Which styles of an ODS file divide by thousands. The text beside a number cannot tell: 18400 may show as
//! `18,400 kWh` or as `18,400 MWh`.

use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};

use super::package::{Package, attribute, each_event};

/// A style's parents are followed no further, since they may go round in a circle.
const MOST_PARENTS: usize = 16;

#[derive(Default)]
pub struct Styles {
    /// By number format, for those that divide.
    thousands: HashMap<String, u32>,
    of_cells: HashMap<String, CellStyle>,
}

struct CellStyle {
    format: Option<String>,
    parent: Option<String>,
}

impl Styles {
    pub fn read(package: &mut Package, content: &[u8]) -> Option<Self> {
        let (mut styles, mut format) = (Self::default(), String::new());
        for xml in [&package.part("styles.xml").unwrap_or_default(), content] {
            each_event(xml, |event| {
                if let Event::Start(tag) = event {
                    styles.note(tag, &mut format);
                }
            })?;
        }
        Some(styles)
    }

    /// `format` is the name of the number format that is open.
    fn note(&mut self, tag: &BytesStart, format: &mut String) {
        let thousands = match tag.name().as_ref() {
            "number:number-style" | "number:currency-style" => {
                *format = attribute(tag, "name").unwrap_or_default();
                None
            }
            "number:number" => match attribute(tag, "display-factor").as_deref() {
                Some("1000") => Some(1),
                Some("1000000") => Some(2),
                Some("1000000000") => Some(3),
                _ => None,
            },
            // A format of several parts names the one for positive numbers first.
            "style:map" => {
                attribute(tag, "apply-style-name").and_then(|part| self.thousands.get(&part).copied())
            }
            "style:style" if attribute(tag, "family").as_deref() == Some("table-cell") => {
                let style = CellStyle {
                    format: attribute(tag, "data-style-name"),
                    parent: attribute(tag, "parent-style-name"),
                };
                self.of_cells.insert(attribute(tag, "name").unwrap_or_default(), style);
                None
            }
            _ => None,
        };
        if let Some(thousands) = thousands {
            self.thousands.entry(format.clone()).or_insert(thousands);
        }
    }

    pub fn thousands(&self, cell_style: &str) -> u32 {
        let lineage = std::iter::successors(self.of_cells.get(cell_style), |style| {
            self.of_cells.get(style.parent.as_ref()?)
        });
        let format = lineage.take(MOST_PARENTS).find_map(|style| style.format.as_ref());
        format.and_then(|format| self.thousands.get(format)).copied().unwrap_or(0)
    }
}
