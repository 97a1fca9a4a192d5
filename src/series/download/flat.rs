//! GENESIS flat CSV: the layout of late 2024 with one value a row, and the older one with a column a measure.

use indexmap::IndexMap;

use super::flat_header::{Header, Naming};
use super::found::{Download, FoundSeries, FoundValue, Misread, is_federal_statistic, is_percent};
use super::messages::{NoPartOfYear, RowCutShort};
use crate::files::table::{OpenQuote, TextRows, tidy};
use crate::message::Message;
use crate::number::{DecimalMark, parse_number};
use crate::series::{DESTATIS, Interval, Length, index_base_in, is_missing_mark};

const PARTS_OF_YEAR: [&str; 3] = ["MONAT", "QUARTG", "QUARM1"];
const WHOLE_COUNTRY: &str = "DINSG";

/// `None` if `text` is no flat file. Rows are read one by one, since these files can be huge.
pub fn read(text: &str) -> Option<Result<Download, Misread>> {
    let mut rows = TextRows::new(text);
    let first = rows.by_ref().take(10).find(Header::is_in)?;
    let header = Header::read(&first).map_err(Misread::of_file);
    Some(header.and_then(|header| read_rows(rows, &header, mark_of(text, &header))))
}

/// German and English files share one header, so the values themselves must tell.
fn mark_of(text: &str, header: &Header) -> Option<DecimalMark> {
    let mut is_english = None;
    let evident = TextRows::new(text).find_map(|row| {
        is_english = match row.text(header.time_label) {
            "Jahr" | "Stichtag" => Some(false),
            "Year" | "Reference date" => Some(true),
            _ => is_english,
        };
        header.measures.iter().find_map(|measure| DecimalMark::evident_in(row.text(measure.value)))
    });
    evident.or(is_english.map(|english| if english { DecimalMark::Point } else { DecimalMark::Comma }))
}

fn read_rows(rows: TextRows, header: &Header, mark: Option<DecimalMark>) -> Result<Download, Misread> {
    let width = header.width();
    let mut download = Download { is_genesis: true, ..Download::default() };
    let mut found: IndexMap<String, FoundSeries> = IndexMap::new();
    let mut key = String::new();
    for row in rows.filter(|row| row.cells.iter().any(|cell| !cell.trim().is_empty())) {
        let here = |cause: Message| Misread { row: Some(row.number), cause };
        if row.has_open_quote {
            return Err(here(OpenQuote {}.into()));
        }
        if row.cells.len() < width {
            return Err(here(RowCutShort {}.into()));
        }
        let cell = |column: usize| row.text(column);
        if download.table.is_empty() {
            download.table = cell(header.statistic).to_owned();
            // A flat file names its statistic, and no publisher.
            let name = header.statistic_label.map_or("", cell);
            download.source = if is_federal_statistic(&download.table) { DESTATIS } else { name }.to_owned();
        }
        let part = header.variables.iter().find(|variable| PARTS_OF_YEAR.contains(&cell(variable.code)));
        let named_part = part.map(|part| (cell(part.attribute_code), cell(part.attribute_label)));
        let interval = interval(cell(header.time), named_part).map_err(here)?;
        let attributes = header.variables.iter().filter(|variable| {
            part.is_none_or(|part| part.code != variable.code) && cell(variable.code) != WHOLE_COUNTRY
        });
        for measure in &header.measures {
            let [code, label, unit] = match &measure.naming {
                Naming::InHeader(texts) => texts.each_ref().map(String::as_str),
                Naming::InColumns(columns) => columns.map(cell),
            };
            if is_percent(unit) {
                continue;
            }
            key.clear();
            attributes.clone().for_each(|variable| key.extend([cell(variable.attribute_code), "/"]));
            key.push_str(code);
            let code_length = key.len();
            key.extend(["\n", unit]);
            let index = found.get_index_of(&key).unwrap_or_else(|| {
                let labels: Vec<&str> = attributes
                    .clone()
                    .map(|variable| cell(variable.attribute_label))
                    .chain([label])
                    .collect();
                let base = index_base_in(unit);
                let unit = base.is_none().then(|| unit.to_owned());
                let series = FoundSeries {
                    code: key[..code_length].to_owned(),
                    label: tidy(&labels.join(", ")),
                    base,
                    unit,
                    values: Vec::new(),
                };
                found.insert_full(key.clone(), series).0
            });
            let text = cell(measure.value);
            let value =
                (!is_missing_mark(text)).then(|| parse_number(text, mark)).transpose().map_err(here)?;
            found[index].values.push(FoundValue {
                interval,
                value,
                flag: measure.flag.map_or("", cell).to_owned(),
            });
        }
    }
    download.series = found.into_values().collect();
    Ok(download)
}

fn interval(time: &str, part: Option<(&str, &str)>) -> Result<Interval, Message> {
    let whole = Interval::parse(time)?;
    let Some((code, label)) = part else { return Ok(whole) };
    let numbered = |prefix: &str| {
        code.strip_prefix(prefix)?.parse::<i8>().ok().filter(|number| (1..=12).contains(number))
    };
    (numbered("MONAT").map(|month| (Length::Month, month)))
        .or_else(|| Interval::part_of_year(label))
        .or_else(|| numbered("QUART").map(|quarter| (Length::Quarter, quarter * 3 - 2)))
        .and_then(|part| Interval::in_year(whole.start.year(), part))
        .ok_or_else(|| NoPartOfYear { text: label.to_owned() }.into())
}
