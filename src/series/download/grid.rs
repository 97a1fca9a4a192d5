//! A GENESIS table as it is laid out for reading, from CSV or XLSX, with time in rows, columns or both.
//!
//! Each value is described by the headings left of it and above it. Those that name a time give its
//! period, and the rest name its series.

use std::collections::HashSet;

use indexmap::IndexMap;
use jiff::civil::Date;

use super::found::{Download, FoundSeries, FoundValue, Misread, is_federal_statistic, is_percent};
use super::messages::{NoColumnHeadings, NoFooter, NoPartOfYear, NoYearHeading, TwoYearHeadings};
use crate::calendar::{parse_date, parse_year};
use crate::files::table::{OpenQuote, Row, evident_mark};
use crate::message::Message;
use crate::series::{DESTATIS, Interval, Length, index_base_in, is_missing_mark};

const FLAGS: [&str; 7] = ["", "e", "p", "r", "s", "v", "()"];

/// Among months or quarters, a heading with one of these stands for the whole year.
const WHOLE_YEAR: [&str; 8] =
    ["jahr", "durchschnitt", "mittel", "gesamt", "year", "annual", "average", "total"];

/// The table's number if this is a GENESIS table; empty if only its footer says so.
pub fn table_number(sheet_name: &str, rows: &[Row]) -> Option<String> {
    let titled = rows.iter().take(5).find_map(|row| {
        let (word, number) = row.text(0).split_once(':')?;
        word.to_lowercase().ends_with("tabelle").then(|| number.trim().to_owned())
    });
    let is_numbered = sheet_name.split_once('-').is_some_and(|(statistic, table)| {
        statistic.len() == 5 && [statistic, table].iter().all(|part| part.parse::<u32>().is_ok())
    });
    let has_footer = rows.iter().any(is_rule) && rows.iter().any(|row| row.text(0).starts_with('©'));
    titled.or(is_numbered.then(|| sheet_name.to_owned())).or(has_footer.then(String::new))
}

fn is_rule(row: &Row) -> bool {
    row.text(0).starts_with("_____")
}

pub fn read(table: String, rows: &[Row]) -> Result<Download, Misread> {
    let end = rows.iter().position(is_rule).ok_or(Misread::of_file(NoFooter {}))?;
    let (rows, footer) = rows.split_at(end);
    if let Some(row) = rows.iter().find(|row| row.has_open_quote) {
        return Err(Misread::at(row, OpenQuote {}));
    }
    let second_heading = |row: &Row| row.filled().map(|(column, _)| column).find(|&column| column > 0);
    let (header_start, stub) = (rows.iter().enumerate())
        .find_map(|(index, row)| Some((index, second_heading(row)?)))
        .ok_or(Misread::of_file(NoColumnHeadings {}))?;
    let (titles, rows) = rows.split_at(header_start);
    let (header, body) = rows.split_at(1 + rows[1..].iter().take_while(|row| row.text(0).is_empty()).count());

    let width = header.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let above = spread((stub..width).map(|column| header.iter().map(|row| row.text(column)).collect()));
    let beside = spread(body.iter().map(|row| (0..stub).map(|column| row.text(column)).collect()));
    let is_flag = |column: usize| body.iter().all(|row| FLAGS.contains(&row.text(column)));
    let columns: Vec<(usize, bool)> = (stub..width)
        .filter(|&column| !is_flag(column))
        .map(|column| (column, is_flag(column + 1)))
        .collect();
    let valued = body.iter().zip(&beside).filter(|(row, _)| second_heading(row).is_some());
    check_parts_of_year(valued.flat_map(|(row, beside)| {
        beside.iter().enumerate().map(move |(level, text)| Heading { row, level, text })
    }))?;
    check_parts_of_year(columns.iter().flat_map(|(column, _)| {
        let levels = header.iter().zip(&above[column - stub]).enumerate();
        levels.map(|(level, (row, text))| Heading { row, level, text })
    }))?;
    let mark = evident_mark(body.iter().flat_map(|row| row.cells.iter().skip(stub)));
    let title = titles.last().map_or("", |row| row.text(0));

    let mut found: IndexMap<(String, String, Option<String>), Vec<FoundValue>> = IndexMap::new();
    let mut subheading = "";
    for (row, beside) in body.iter().zip(&beside) {
        if second_heading(row).is_none() && parse_year(row.text(0)).is_none() {
            subheading = row.text(0);
            continue;
        }
        let here = |cause: Message| Misread::at(row, cause);
        for &(column, has_flag) in &columns {
            let headings =
                [subheading].into_iter().chain(beside.iter().chain(&above[column - stub]).copied());
            let Some(described) = describe(headings, title).map_err(here)? else { continue };
            let cell = row.cell(column);
            let value =
                (!is_missing_mark(&cell.text)).then(|| cell.number(mark)).transpose().map_err(here)?;
            let flag = if has_flag { row.text(column + 1) } else { "" }.to_owned();
            let Description { interval, code, label, base } = described;
            found.entry((code, label, base)).or_default().push(FoundValue { interval, value, flag });
        }
    }
    let series = found.into_iter().map(|((code, label, base), mut values)| {
        // A workbook stores 61,0 as 61.
        let places =
            values.iter().filter_map(|found| found.value).map(|value| value.scale()).max().unwrap_or(0);
        values.iter_mut().filter_map(|found| found.value.as_mut()).for_each(|value| value.rescale(places));
        FoundSeries { code, label, base, unit: None, values }
    });
    Ok(Download {
        series: series.collect(),
        is_genesis: true,
        source: publisher(footer, &table),
        table,
        retrieved: retrieved(footer),
        ..Download::default()
    })
}

/// A heading that spans is written once. Blanks repeat it, until a heading of an outer level changes.
fn spread<'t>(lines: impl Iterator<Item = Vec<&'t str>>) -> Vec<Vec<&'t str>> {
    let mut spread: Vec<Vec<&str>> = Vec::new();
    for mut line in lines {
        for (heading, before) in line.iter_mut().zip(spread.last().into_iter().flatten()) {
            if heading.is_empty() {
                *heading = before;
            } else if heading != before {
                break;
            }
        }
        spread.push(line);
    }
    spread
}

struct Heading<'t> {
    row: &'t Row,
    /// Counted from the outermost.
    level: usize,
    text: &'t str,
}

/// A misspelt month must not pass for the name of another series, which would leave the real one without it.
fn check_parts_of_year<'t>(headings: impl Iterator<Item = Heading<'t>>) -> Result<(), Misread> {
    let (parts, others): (Vec<Heading>, Vec<Heading>) =
        headings.partition(|heading| Interval::part_of_year(heading.text).is_some());
    let levels: HashSet<usize> = parts.iter().map(|part| part.level).collect();
    let is_whole_year = |text: &str| {
        text.is_empty()
            || parse_year(text).is_some()
            || WHOLE_YEAR.iter().any(|word| text.to_lowercase().contains(word))
    };
    match others.iter().find(|other| levels.contains(&other.level) && !is_whole_year(other.text)) {
        Some(stray) => Err(Misread::at(stray.row, NoPartOfYear { text: stray.text.to_owned() })),
        None => Ok(()),
    }
}

struct Description {
    interval: Interval,
    code: String,
    label: String,
    base: Option<String>,
}

/// `None` for a rate of change.
fn describe<'t>(
    headings: impl Iterator<Item = &'t str>,
    title: &'t str,
) -> Result<Option<Description>, Message> {
    let (mut year, mut part, mut day, mut base) = (None, None, None, None);
    let (mut codes, mut labels) = (Vec::new(), Vec::new());
    for heading in headings.filter(|heading| !heading.is_empty()) {
        if is_percent(heading) || ["Veränderung", "Change on"].iter().any(|start| heading.starts_with(start))
        {
            return Ok(None);
        } else if let Some(number) = parse_year(heading) {
            if year.replace(number).is_some() {
                return Err(TwoYearHeadings { heading: heading.to_owned() }.into());
            }
        } else if let Some(named) = Interval::part_of_year(heading) {
            part = Some(named);
        } else if let Ok(start) = parse_date(heading) {
            day = Some(Interval { start, length: Length::Day });
        } else if let Some(named) = index_base_in(heading) {
            base = Some(named);
            labels.extend(heading.rsplit_once('(').map(|(label, _)| label.trim()));
        } else if !heading.contains(|c: char| c.is_lowercase() || c == ' ')
            && heading.contains(|c: char| c.is_ascii_digit())
        {
            codes.push(heading);
        } else {
            labels.push(heading);
        }
    }
    if base.is_none() && is_percent(title) {
        return Ok(None);
    }
    let interval = day.or_else(|| Interval::in_year(year?, part.unwrap_or((Length::Year, 1))));
    let interval = interval.ok_or(NoYearHeading {})?;
    if labels.is_empty() {
        labels.push(title.rsplit_once('(').map_or(title, |(label, _)| label.trim()));
    }
    let label = labels.join(", ");
    // The first label explains the code. Further ones tell apart the measures that share it.
    let code =
        if codes.is_empty() { label.clone() } else { [codes, labels[1..].to_vec()].concat().join("/") };
    Ok(Some(Description { interval, code, label, base: base.or_else(|| index_base_in(title)) }))
}

/// As in "© Statistisches Bundesamt (Destatis), 2024 | Stand: …". Without that line, the table's number must tell.
fn publisher(footer: &[Row], table: &str) -> String {
    let Some(notice) = footer.iter().rev().find_map(|row| row.text(0).strip_prefix('©')) else {
        let is_federal = table.split('-').next().is_some_and(is_federal_statistic);
        return if is_federal { DESTATIS } else { "" }.to_owned();
    };
    if ["Statistisches Bundesamt", "Destatis", "Federal Statistical Office"]
        .iter()
        .any(|it| notice.contains(it))
    {
        return DESTATIS.to_owned();
    }
    let name = notice.split('|').next().unwrap_or_default();
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == ',' || c.is_whitespace()).trim().to_owned()
}

fn retrieved(footer: &[Row]) -> Option<Date> {
    footer.iter().rev().find_map(|row| {
        let (_, stamp) = row.text(0).split_once("Stand:").or_else(|| row.text(0).split_once("created:"))?;
        parse_date(stamp.split('/').next()?).ok()
    })
}
