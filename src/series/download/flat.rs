//! GENESIS flat CSV: the layout of late 2024 with one value a row, and the older one with a column a measure.

use csv::StringRecord;
use indexmap::IndexMap;

use super::{Download, FoundSeries, FoundValue, Misread, is_percent};
use crate::files::table::csv_reader;
use crate::files::tidy;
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
    let mut reader = csv_reader(text);
    let is_header = |record: &StringRecord| {
        ["statistics_code", "statistik_code"]
            .contains(&record.get(0).unwrap_or("").trim().to_lowercase().as_str())
    };
    let header = reader.records().take(10).filter_map(Result::ok).find(is_header)?;
    Some(layout(&header).and_then(|layout| read_records(&mut reader, &layout, mark_of(text, &layout))))
}

fn layout(header: &StringRecord) -> Result<Layout, Misread> {
    let names: Vec<&str> = header.iter().map(str::trim).collect();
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
        return Err("the header of this flat file names no index column".to_owned().into());
    }
    Ok(Layout { variables, measures })
}

/// German and English files share one header, so the values themselves must tell.
fn mark_of(text: &str, layout: &Layout) -> Option<DecimalMark> {
    let mut reader = csv_reader(text);
    let mut is_english = None;
    let evident = reader.records().filter_map(Result::ok).find_map(|record| {
        is_english = match record.get(3) {
            Some("Jahr" | "Stichtag") => Some(false),
            Some("Year" | "Reference date") => Some(true),
            _ => is_english,
        };
        layout.measures.iter().find_map(|measure| DecimalMark::evident_in(record.get(measure.value)?.trim()))
    });
    evident.or(is_english.map(|english| if english { DecimalMark::Point } else { DecimalMark::Comma }))
}

fn read_records(
    reader: &mut csv::Reader<&[u8]>,
    layout: &Layout,
    mark: Option<DecimalMark>,
) -> Result<Download, Misread> {
    let width = layout
        .measures
        .iter()
        .map(|measure| measure.value + if measure.named.is_some() { 1 } else { 4 })
        .max();
    let mut download = Download { from_destatis: true, ..Download::default() };
    let mut found: IndexMap<String, FoundSeries> = IndexMap::new();
    let mut record = StringRecord::new();
    let mut key = String::new();
    while reader.read_record(&mut record).map_err(|error| error.to_string())? {
        if record.iter().all(|cell| cell.trim().is_empty()) {
            continue;
        }
        let here = Misread::at(record.position().map_or(0, |position| position.line() as usize));
        if Some(record.len()) < width {
            return Err(here("the row is cut short; download the file again".into()));
        }
        let cell = |column: usize| record.get(column).unwrap_or("").trim();
        if download.table.is_empty() {
            download.table = cell(0).to_owned();
        }
        let variables =
            (0..layout.variables).map(|index| FIRST_VARIABLE_COLUMN + index * COLUMNS_PER_VARIABLE);
        let part = variables.clone().find(|&column| PARTS_OF_YEAR.contains(&cell(column)));
        let interval = interval(cell(TIME_COLUMN), part.map(|column| (cell(column + 2), cell(column + 3))))
            .map_err(&here)?;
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
            let value = (!is_missing_mark(text))
                .then(|| parse_number(text, mark))
                .transpose()
                .map_err(|cause| here(cause.into()))?;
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

fn interval(time: &str, part: Option<(&str, &str)>) -> Result<Interval, String> {
    let whole = Interval::parse(time)?;
    let Some((code, label)) = part else { return Ok(whole) };
    let numbered = |prefix: &str| {
        code.strip_prefix(prefix)?.parse::<i8>().ok().filter(|number| (1..=12).contains(number))
    };
    (numbered("MONAT").map(|month| (Length::Month, month)))
        .or_else(|| Interval::part_of_year(label))
        .or_else(|| numbered("QUART").map(|quarter| (Length::Quarter, quarter * 3 - 2)))
        .and_then(|part| Interval::in_year(whole.start.year(), part))
        .ok_or_else(|| format!("`{label}` is neither a month nor a quarter"))
}
