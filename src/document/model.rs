//! What templates get: formatted text in a few kinds of block. `docs/templates.md` describes it for users.

use serde::Serialize;

use super::math::Equation;
use super::text::Text;

#[derive(Clone, Debug, Serialize)]
pub struct Document {
    pub layout: &'static str,
    pub kicker: String,
    pub title: String,
    pub subtitle: Option<String>,
    pub validity: String,
    /// "Vorläufig" or "Endgültig".
    pub status: Option<&'static str>,
    /// For the file's metadata.
    pub date: jiff::civil::Date,
    pub issuer: Letterhead,
    pub banner: Vec<Block>,
    pub sections: Vec<Section>,
    /// Only the HTML shows it.
    pub calculator: Option<Calculator>,
    /// The placeholders of the tariff's own text.
    pub data: serde_json::Value,
}

#[derive(Clone, Debug, Serialize)]
pub struct Calculator {
    /// The id of the section that it follows.
    pub after: String,
    pub fields: Vec<Field>,
    /// JSON, with the billing data of this period and of the one before.
    pub model: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Field {
    pub name: String,
    pub label: String,
    pub unit: Option<String>,
    /// The first example's figure or option, or else the default.
    pub value: String,
    pub default: Option<String>,
    /// Id and label. A quantity has none.
    pub options: Vec<[String; 2]>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Letterhead {
    pub name: String,
    pub address: Vec<String>,
    pub contact: Vec<String>,
    pub legal: Vec<String>,
    pub accent: String,
    /// The accent, dark enough for text.
    pub ink: String,
    /// The accent, light enough for a background.
    pub tint: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Section {
    pub id: String,
    pub title: Option<String>,
    pub blocks: Vec<Block>,
    /// The sheet reads better without it. It is there for users' templates that ask for it.
    pub is_redundant: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Block {
    Paragraph {
        text: Text,
    },
    /// Small print.
    Note {
        text: Text,
    },
    /// Level 1 lies directly under the section's title.
    Heading {
        text: Text,
        level: u8,
    },
    List {
        start: Option<u64>,
        items: Vec<Vec<Block>>,
    },
    Table(Table),
    Equations {
        equations: Vec<Equation>,
    },
    Cards {
        cards: Vec<Card>,
    },
    Callout {
        blocks: Vec<Block>,
    },
    /// A term with its explanation beside it.
    Entry {
        term: Text,
        blocks: Vec<Block>,
    },
    /// Many small figures that wrap like words.
    Strip {
        figures: Vec<Figure>,
    },
    Chart(Chart),
    /// The list of the sections after it.
    Contents,
}

#[derive(Clone, Debug, Serialize)]
pub struct Card {
    pub label: String,
    pub detail: Option<String>,
    pub figure: String,
    pub unit: String,
    pub beside: String,
    pub change: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Figure {
    pub label: String,
    pub figure: String,
    pub strong: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Table {
    /// Names the table for screen readers.
    pub name: String,
    pub columns: Vec<Column>,
    pub rows: Vec<TableRow>,
    pub notes: Vec<Text>,
    /// An estimate in ems. With less room, the first column would run into the next.
    pub least_width: usize,
}

#[derive(Clone, Debug, Serialize)]
pub struct Column {
    pub head: String,
    pub detail: Option<String>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// Takes the room that is left.
    Wide,
    Text,
    Number,
    Bar,
}

#[derive(Clone, Debug, Serialize)]
pub struct TableRow {
    pub style: RowStyle,
    /// The first is the row's header. A `Group` row has no other.
    pub cells: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum RowStyle {
    Plain,
    /// Heads the `Member` rows under it.
    Group,
    Member,
    Total,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Cell {
    pub text: Text,
    /// A smaller second line.
    pub detail: Text,
    pub equation: Option<Equation>,
    pub bar: Option<Bar>,
    /// Digits and commas to leave free on the right, so that the column's commas align.
    pub pad_digits: usize,
    pub pad_comma: bool,
}

/// Positions are in thousandths of the cell's width.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Bar {
    pub zero: i32,
    pub start: i32,
    pub length: i32,
}

/// Lines over time. Positions are in thousandths of the plot, from its top left.
#[derive(Clone, Debug, Serialize)]
pub struct Chart {
    pub alt: String,
    pub x_ticks: Vec<Tick>,
    pub y_ticks: Vec<Tick>,
    pub lines: Vec<ChartLine>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Tick {
    pub at: i32,
    pub label: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct ChartLine {
    pub label: String,
    pub is_price: bool,
    /// 0 to 3, to tell lines of one kind apart without colour.
    pub dash: usize,
    pub points: Vec<[i32; 2]>,
}

impl Block {
    pub fn paragraph(text: impl Into<Text>) -> Self {
        Self::Paragraph { text: text.into() }
    }

    pub fn note(text: impl Into<Text>) -> Self {
        Self::Note { text: text.into() }
    }

    pub fn heading(text: impl Into<Text>) -> Self {
        Self::Heading { text: text.into(), level: 1 }
    }
}

impl Column {
    pub fn new(head: impl Into<String>, role: Role) -> Self {
        Self { head: head.into(), detail: None, role }
    }

    pub fn number(head: impl Into<String>) -> Self {
        Self::new(head, Role::Number)
    }

    pub fn with(self, detail: impl Into<String>) -> Self {
        Self { detail: Some(detail.into()).filter(|detail: &String| !detail.is_empty()), ..self }
    }
}

impl Cell {
    pub fn new(text: impl Into<Text>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub fn bold(text: impl Into<Text>) -> Self {
        Self::new(text.into().bold())
    }

    pub fn with(self, detail: impl Into<Text>) -> Self {
        Self { detail: detail.into(), ..self }
    }
}
