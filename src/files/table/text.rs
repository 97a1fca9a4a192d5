//! The rows of a text file.
//!
//! The csv crate lets a stray quote swallow the rows after it and cannot tell that it did, so cells are parted here.

use std::borrow::Cow;
use std::ops::Range;

use super::cell::{Cell, MOST_CELLS, Row};
use super::messages::TooManyCells;
use crate::message::Message;

const SAMPLE_LINES: usize = 100;
/// In the cells of one row. The limit keeps a file full of stray quotes from being read over and over.
const MOST_LINE_BREAKS: usize = 200;

/// The one that a line `sep=;` declares, or else the one that most of the first lines share.
pub fn separator(text: &str) -> char {
    let lines =
        || text.split(['\n', '\r']).filter(|line| !line.is_empty() && !is_rule(line)).take(SAMPLE_LINES);
    if let Some(declared) = lines().next().and_then(declared_separator) {
        return declared;
    }
    // In how many lines it stands outside quotes, and how often in all.
    let tally = |separator: char| {
        let counts =
            lines().map(|line| line.split('"').step_by(2).flat_map(|part| part.matches(separator)).count());
        counts.fold((0, 0), |(lines, total), count| (lines + usize::from(count > 0), total + count))
    };
    let (comma_lines, commas) = tally(',');
    let others = [';', '\t', '|'].map(|separator| (separator, tally(separator)));
    let most_lines = others.iter().map(|(_, (lines, _))| *lines).fold(comma_lines, usize::max);
    // Commas also stand in numbers and titles, so another separator wins unless it is rare.
    for (separator, (lines, total)) in others {
        if lines * 2 > most_lines && (lines >= comma_lines || total * 2 >= commas) {
            return separator;
        }
    }
    ','
}

fn declared_separator(line: &str) -> Option<char> {
    line.trim_start_matches('"').strip_prefix("sep=")?.chars().next().filter(char::is_ascii)
}

/// A line of the frame that SAP and database consoles draw around a list.
fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=+|:;, \t".contains(c))
        && ["---", "===", "-+-"].iter().any(|rule| line.contains(rule))
}

/// The rows of a text that are not empty.
pub fn text_rows(text: &str) -> Result<Vec<Row>, Message> {
    rows_parted_by(separator(text), text)
}

/// The same, for a text whose separator is known.
pub fn rows_parted_by(separator: char, text: &str) -> Result<Vec<Row>, Message> {
    let (mut rows, mut cell_count) = (Vec::new(), 0);
    for TextRow { number, bytes, cells, has_open_quote } in TextRows::parted_by(separator, text) {
        cell_count += cells.len();
        if cell_count > MOST_CELLS {
            return Err(TooManyCells { most: MOST_CELLS }.into());
        }
        let cells = cells.iter().map(|cell| Cell::of_text(cell)).collect();
        let row = Row { number, bytes, cells, has_open_quote, ..Row::default() };
        if row.filled().next().is_some() {
            rows.push(row);
        }
    }
    Ok(rows)
}

/// A spreadsheet that expects another separator puts each line into one cell. Such rows are parted here.
pub fn unpacked_rows(rows: Vec<Row>) -> Vec<Row> {
    let is_packed = |row: &Row| row.filled().map(|(column, _)| column).eq([0]) && !row.has_open_quote;
    if !rows.iter().all(is_packed) {
        return rows;
    }
    let sample: Vec<&str> = rows.iter().take(SAMPLE_LINES).map(|row| row.text(0)).collect();
    let separator = separator(&sample.join("\n"));
    let unpacked = rows.iter().map(|row| {
        let text = row.text(0);
        let line = TextRows::parted_by(separator, text).row_within(text.len());
        let cells = line.cells.iter().map(|cell| Cell::of_text(cell)).collect();
        Row { cells, bytes: line.bytes, has_open_quote: line.has_open_quote, ..*row }
    });
    unpacked.filter(|row| row.filled().next().is_some()).collect()
}

/// A row with its cells as they stand in the text, less their quotes.
pub struct TextRow<'t> {
    pub number: usize,
    pub bytes: Range<usize>,
    pub cells: Vec<Cow<'t, str>>,
    pub has_open_quote: bool,
}

impl TextRow<'_> {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }
}

/// Reads rows one by one, for files that are too large to hold as cells.
pub struct TextRows<'t> {
    text: &'t str,
    separator: char,
    position: usize,
    line: usize,
    /// The number of cells in the row before.
    width: usize,
}

impl<'t> TextRows<'t> {
    pub fn new(text: &'t str) -> Self {
        Self::parted_by(separator(text), text)
    }

    fn parted_by(separator: char, text: &'t str) -> Self {
        Self { text, separator, position: 0, line: 1, width: 0 }
    }

    /// The row at the current position, if it ends by `limit`. A quote that is not closed by then is kept as text.
    fn row_within(&self, limit: usize) -> TextRow<'t> {
        let (mut cells, mut has_open_quote) = (Vec::with_capacity(self.width), false);
        let (mut end, mut breaks) = (self.position, 0);
        loop {
            let rest = &self.text[end..limit];
            let (cell, length) = self.cell(rest).unwrap_or_else(|| {
                has_open_quote = true;
                let length = self.plain_length(rest);
                (rest[..length].into(), length)
            });
            cells.push(cell);
            breaks += line_breaks(&rest[..length]);
            has_open_quote |= breaks > MOST_LINE_BREAKS;
            end += length;
            if breaks > MOST_LINE_BREAKS
                || cells.len() > MOST_CELLS
                || !rest[length..].starts_with(self.separator)
            {
                return TextRow { number: self.line, bytes: self.position..end, cells, has_open_quote };
            }
            end += 1;
        }
    }

    fn plain_length(&self, rest: &str) -> usize {
        let separator = self.separator as u8;
        rest.bytes()
            .position(|byte| byte == separator || byte == b'\n' || byte == b'\r')
            .unwrap_or(rest.len())
    }

    /// The first cell of `rest` and the bytes that it takes. `None` if it opens a quote that nothing closes.
    fn cell(&self, rest: &'t str) -> Option<(Cow<'t, str>, usize)> {
        let Some(quoted) = rest.trim_start_matches(' ').strip_prefix('"') else {
            let length = self.plain_length(rest);
            return Some((rest[..length].into(), length));
        };
        let mut close = quoted.find('"')?;
        while quoted[close + 1..].starts_with('"') {
            close += 2 + quoted[close + 2..].find('"')?;
        }
        let (inside, after) = (&quoted[..close], &quoted[close + 1..]);
        let tail = &after[..self.plain_length(after)];
        let length = rest.len() - after.len() + tail.len();
        if tail.trim().is_empty() {
            return Some((
                if inside.contains('"') { inside.replace("\"\"", "\"").into() } else { inside.into() },
                length,
            ));
        }
        // The quotes belong to the text, as in `"Zur Linde" GmbH`. Then they cannot hold a separator.
        if inside.contains([self.separator, '\n', '\r']) {
            return None;
        }
        let whole = rest[..length].trim();
        Some((whole[1..].strip_suffix('"').unwrap_or(whole).into(), length))
    }

    /// Tells two stray quotes in different rows from a cell that has several lines.
    fn swallows_rows(&self, row: &TextRow) -> bool {
        let separators = |text: &str| text.matches(self.separator).count();
        // In prose, a space follows a comma or a semicolon.
        let tight = |text: &str| {
            text.split(self.separator).skip(1).filter(|after| !after.starts_with([' ', '\n', '\r'])).count()
        };
        let own_separators = row.cells.len() - 1;
        let holds_a_row = row.cells.iter().filter(|cell| cell.contains(['\n', '\r'])).any(|cell| {
            tight(cell) >= (own_separators / 2).max(1) || separators(cell) >= own_separators.max(4)
        });
        // The quotes stand at the end of one row and at the start of the next.
        let mut lines = self.text[row.bytes.clone()].split(['\n', '\r']);
        let is_whole = |line: Option<&str>| line.is_some_and(|line| separators(line) + 2 >= self.width);
        let joins_rows = self.width > 3 && row.cells.len() > self.width;
        holds_a_row || (joins_rows && is_whole(lines.next()) && is_whole(lines.next_back()))
    }
}

impl<'t> Iterator for TextRows<'t> {
    type Item = TextRow<'t>;

    fn next(&mut self) -> Option<TextRow<'t>> {
        loop {
            let rest = &self.text[self.position..];
            let start = rest.trim_start_matches(['\n', '\r']);
            self.line += line_breaks(&rest[..rest.len() - start.len()]);
            self.position = self.text.len() - start.len();
            let line = start.split(['\n', '\r']).next().filter(|line| !line.is_empty())?;
            let line_end = self.position + line.len();
            if is_rule(line) || declared_separator(line).is_some() {
                self.position = line_end;
                continue;
            }
            let mut row = self.row_within(line_end);
            if row.has_open_quote {
                let longer = self.row_within(self.text.len());
                if !longer.has_open_quote && !self.swallows_rows(&longer) {
                    self.line += line_breaks(&self.text[longer.bytes.clone()]);
                    row = longer;
                }
            }
            (self.position, self.width) = (row.bytes.end, row.cells.len());
            return Some(row);
        }
    }
}

fn line_breaks(text: &str) -> usize {
    let bytes = text.as_bytes();
    let ends_line =
        |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    (0..bytes.len()).filter(|&at| ends_line(at)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row as `number:cell/cell`, with `!` for an open quote.
    fn read(text: &str) -> Vec<String> {
        let shown = |row: &Row| {
            let cells: Vec<&str> = row.cells.iter().map(|cell| cell.text.as_str()).collect();
            format!("{}:{}{}", row.number, cells.join("/"), if row.has_open_quote { "!" } else { "" })
        };
        text_rows(text).unwrap().iter().map(shown).collect()
    }

    #[test]
    fn quoted_cells_hold_separators_quotes_and_lines() {
        assert_eq!(
            read("a;b;c\r\n\"x;y\";\"Zur \"\"Linde\"\"\";\"eins; zwei\r\ndrei\"\r\n\r\n1; \"2\" ;3/4\""),
            ["1:a/b/c", "2:x;y/Zur \"Linde\"/eins; zwei drei", "5:1/2/3/4\""]
        );
        assert_eq!(
            read("\"Zur Linde\" GmbH;\"Haus \"Sonne\" KG\""),
            ["1:\"Zur Linde\" GmbH/Haus \"Sonne\" KG"]
        );
    }

    #[test]
    fn a_stray_quote_takes_no_other_row() {
        assert_eq!(read("a;b;c\n1;2;\"x\n4;5;6\n"), ["1:a/b/c", "2:1/2/\"x!", "3:4/5/6"]);
        assert_eq!(read("a;b;c\n1;2;\"x\n4;5;y\"\n"), ["1:a/b/c", "2:1/2/\"x!", "3:4/5/y\""]);
        assert_eq!(read("a;b;c\n1;2;\"x\n4;\"5\";6\n"), ["1:a/b/c", "2:1/2/\"x!", "3:4/5/6"]);
        assert_eq!(read("a;b;c;d\r1;2;3;\"x\r5\";6;7;8"), ["1:a/b/c/d", "2:1/2/3/\"x!", "3:5\"/6/7/8"]);
    }

    #[test]
    fn pipes_and_frames_are_read_beside_decimal_commas() {
        assert_eq!(read("2025-01|100,5\n2025-02|101,0"), ["1:2025-01/100,5", "2:2025-02/101,0"]);
        assert_eq!(read("-------\n|a |b |\n|--+--|\n|1,5|2|\n-------"), ["2:/a/b/", "4:/1,5/2/"]);
        assert_eq!(separator("period,value,status,replaced\n2025,1,,2 | 3\n2026,1,,2 | 3"), ',');
        assert_eq!(read("sep=,\na;b,c"), ["2:a;b/c"]);
    }
}
