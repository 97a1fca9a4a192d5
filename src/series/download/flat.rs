//! GENESIS flat CSV: the layout of late 2024 with one value a row, and the older one with a column a measure.

use indexmap::IndexMap;

use super::found::{Download, FoundSeries, FoundValue, Misread, is_percent};
use super::messages::{NoIndexColumn, NoPartOfYear, RowCutShort};
use crate::files::table::{OpenQuote, TextRow, TextRows, tidy};
use crate::message::Message;
use crate::number::{DecimalMark, parse_number};
use crate::series::{Interval, Length, index_base_in, is_missing_mark};

const TIME_COLUMN: usize = 4;
const FIRST_VARIABLE_COLUMN: usize = 5;
const COLUMNS_PER_VARIABLE: usize = 4;
const PARTS_OF_YEAR: [&str; 3] = ["MONAT", "QUARTG", "QUARM1"];
const WHOLE_COUNTRY: &str = "DINSG";

struct Measure {
    value: usize,
    flag: Option<usize>,
    /// Code, label and unit from an old header. The new layout has them in each row.
    named: Option<[String; 3]>,
}

struct Layout {
    variables: usize,
    measures: Vec<Measure>,
}

/// `None` if `text` is no flat file. Rows are read one by one, since these files can be huge.
pub fn read(text: &str) -> Option<Result<Download, Misread>> {
    let mut rows = TextRows::new(text);
    let is_header =
        |row: &TextRow| ["statistics_code", "statistik_code"].contains(&row.text(0).to_lowercase().as_str());
    let header = rows.by_ref().take(10).find(is_header)?;
    Some(layout(&header).and_then(|layout| read_rows(rows, &layout, mark_of(text, &layout))))
}

fn layout(header: &TextRow) -> Result<Layout, Misread> {
    let names: Vec<&str> = header.cells.iter().map(|name| name.trim()).collect();
    let is_variable =
        |name: &&&str| name.split_once('_').is_some_and(|(number, _)| number.parse::<u8>().is_ok());
    let variables =
        names.iter().skip(FIRST_VARIABLE_COLUMN).take_while(is_variable).count() / COLUMNS_PER_VARIABLE;
    let first = FIRST_VARIABLE_COLUMN + variables * COLUMNS_PER_VARIABLE;
    let is_named =
        |column: usize, name: &str| names.get(column).is_some_and(|own| own.eq_ignore_ascii_case(name));
    if ["value", "value_unit", "value_variable_code", "value_variable_label"]
        .iter()
        .zip(first..)
        .all(|(name, at)| is_named(at, name))
    {
        let flag = Some(first + 4).filter(|&column| is_named(column, "value_q"));
        return Ok(Layout { variables, measures: vec![Measure { value: first, flag, named: None }] });
    }
    let is_flag = |column: usize| names.get(column).is_some_and(|name| name.ends_with("__q"));
    let measures: Vec<Measure> = (first..names.len())
        .filter(|&column| !is_flag(column) && !names[column].contains("CH000"))
        .filter_map(|value| {
            let named = <[&str; 3]>::try_from(names[value].split("__").collect::<Vec<_>>()).ok()?;
            let flag = Some(value + 1).filter(|&column| is_flag(column));
            Some(Measure { value, flag, named: Some(named.map(|part| part.replace('_', " "))) })
        })
        .collect();
    if measures.is_empty() {
        return Err(Misread::of_file(NoIndexColumn {}));
    }
    Ok(Layout { variables, measures })
}

/// German and English files share one header, so the values themselves must tell.
fn mark_of(text: &str, layout: &Layout) -> Option<DecimalMark> {
    let mut is_english = None;
    let evident = TextRows::new(text).find_map(|row| {
        is_english = match row.text(3) {
            "Jahr" | "Stichtag" => Some(false),
            "Year" | "Reference date" => Some(true),
            _ => is_english,
        };
        layout.measures.iter().find_map(|measure| DecimalMark::evident_in(row.text(measure.value)))
    });
    evident.or(is_english.map(|english| if english { DecimalMark::Point } else { DecimalMark::Comma }))
}

fn read_rows(rows: TextRows, layout: &Layout, mark: Option<DecimalMark>) -> Result<Download, Misread> {
    let width = layout
        .measures
        .iter()
        .map(|measure| measure.value + if measure.named.is_some() { 1 } else { 4 })
        .max();
    let mut download = Download { from_destatis: true, ..Download::default() };
    let mut found: IndexMap<String, FoundSeries> = IndexMap::new();
    let mut key = String::new();
    for row in rows.filter(|row| row.cells.iter().any(|cell| !cell.trim().is_empty())) {
        let here = |cause: Message| Misread { row: Some(row.number), cause };
        if row.has_open_quote {
            return Err(here(OpenQuote {}.into()));
        }
        if Some(row.cells.len()) < width {
            return Err(here(RowCutShort {}.into()));
        }
        let cell = |column: usize| row.text(column);
        if download.table.is_empty() {
            download.table = cell(0).to_owned();
        }
        let variables =
            (0..layout.variables).map(|index| FIRST_VARIABLE_COLUMN + index * COLUMNS_PER_VARIABLE);
        let part = variables.clone().find(|&column| PARTS_OF_YEAR.contains(&cell(column)));
        let interval = interval(cell(TIME_COLUMN), part.map(|column| (cell(column + 2), cell(column + 3))))
            .map_err(here)?;
        let attributes = variables.filter(|&column| Some(column) != part && cell(column) != WHOLE_COUNTRY);
        for measure in &layout.measures {
            let [code, label, unit] = match &measure.named {
                Some(named) => named.each_ref().map(String::as_str),
                None => [cell(measure.value + 2), cell(measure.value + 3), cell(measure.value + 1)],
            };
            if is_percent(unit) {
                continue;
            }
            key.clear();
            attributes.clone().for_each(|column| key.extend([cell(column + 2), "/"]));
            key.push_str(code);
            let code_length = key.len();
            key.extend(["\n", unit]);
            let index = found.get_index_of(&key).unwrap_or_else(|| {
                let labels: Vec<&str> =
                    attributes.clone().map(|column| cell(column + 3)).chain([label]).collect();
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
