//! Builds a table and shapes its columns.

use super::model::{Block, Cell, Column, Role, RowStyle, Table, TableRow};

// Widths in hundredths of an em, as in a wide sans serif.
const DIGIT: usize = 65;
const LETTER: usize = 57;
const POINT: usize = 28;
const GAP: usize = 156;
const LEAST_FOR_LABELS: usize = 1000;
/// Anything longer is a web address, which breaks at its slashes.
const LONGEST_WORD: usize = 1800;

impl Table {
    pub fn new(name: impl Into<String>, columns: Vec<Column>) -> Self {
        Self { name: name.into(), columns, rows: Vec::new(), notes: Vec::new(), least_width: 0 }
    }

    pub fn push(&mut self, style: RowStyle, cells: Vec<Cell>) {
        self.rows.push(TableRow { style, cells });
    }

    /// Drops the columns that stayed empty, and aligns numbers on the comma.
    pub fn finish(mut self) -> Block {
        // Among headed groups, a price without rows must not look like the last group's member.
        if self.rows.iter().any(|row| row.style == RowStyle::Group) {
            for row in self.rows.iter_mut().filter(|row| row.style == RowStyle::Plain) {
                row.cells[0].text = std::mem::take(&mut row.cells[0].text).bold();
            }
        }
        for index in (1..self.columns.len()).rev() {
            let mut cells: Vec<&mut Cell> =
                self.rows.iter_mut().filter_map(|row| row.cells.get_mut(index)).collect();
            if cells.iter().all(|cell| cell.text.is_empty() && cell.equation.is_none() && cell.bar.is_none())
            {
                self.columns.remove(index);
                self.rows
                    .iter_mut()
                    .filter(|row| row.cells.len() > index)
                    .for_each(|row| drop(row.cells.remove(index)));
            } else if self.columns[index].role == Role::Number {
                let most = cells.iter().filter_map(|cell| cell.places()).max().unwrap_or(0);
                for cell in &mut cells {
                    let places = cell.places().unwrap_or(most);
                    (cell.pad_digits, cell.pad_comma) = (most - places, places == 0 && most > 0);
                }
            }
        }
        // A long sum aligned with prices of four places would leave the labels no room.
        for row in self.rows.iter_mut().filter(|row| row.style == RowStyle::Total) {
            row.cells
                .iter_mut()
                .filter(|cell| cell.pad_digits > 1 && !cell.pad_comma)
                .for_each(|cell| cell.pad_digits = 0);
        }
        self.least_width =
            (0..self.columns.len()).map(|index| self.width_of(index) + GAP).sum::<usize>().div_ceil(100);
        Block::Table(self)
    }

    /// Labels and words may break into lines, and figures may not.
    fn width_of(&self, index: usize) -> usize {
        let column = &self.columns[index];
        let cells = self
            .rows
            .iter()
            .filter(|row| row.style != RowStyle::Group)
            .filter_map(|row| row.cells.get(index));
        let widths = cells.map(|cell| longest_word(&cell.text.plain()) + cell.pad_digits * DIGIT);
        let least = if index == 0 && column.role == Role::Wide {
            LEAST_FOR_LABELS
        } else {
            // The smaller line under a head breaks only where it says so.
            let detail = column.detail.iter().flat_map(|detail| detail.lines());
            let widest = detail.map(|line| longest_word(&line.replace(' ', "\u{a0}")) * 4 / 5).max();
            longest_word(&column.head).max(widest.unwrap_or(0))
        };
        widths.fold(least, usize::max)
    }
}

impl Cell {
    /// The places of a cell that holds a number and nothing else.
    fn places(&self) -> Option<usize> {
        let text = self.text.plain();
        let is_number = text.ends_with(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| c.is_ascii_digit() || ".,+−≈\u{a0}".contains(c));
        is_number.then(|| text.split_once(',').map_or(0, |(_, places)| places.len()))
    }
}

fn longest_word(text: &str) -> usize {
    let width = |c: char| match c {
        '0'..='9' => DIGIT,
        '.' | ',' | '/' | '\u{a0}' => POINT,
        _ => LETTER,
    };
    text.split([' ', '-', '\n'])
        .map(|word| word.chars().map(width).sum())
        .filter(|width| *width <= LONGEST_WORD)
        .max()
        .unwrap_or(0)
}
