//! A form as data. `form.html` lays it out.

use serde::Serialize;
use serde_json::json;

use crate::app::notes::Note;
use crate::document::Equation;
use crate::project::KeyPath;
use crate::project::draft::Edit;

#[derive(Default, Serialize)]
pub struct Group {
    pub id: String,
    pub title: String,
    pub parts: Vec<Part>,
    /// Beside the title.
    pub actions: Vec<Action>,
    pub notes: Vec<Note>,
    /// It shows the findings within these that no field of it shows.
    #[serde(skip)]
    pub claims: Vec<KeyPath>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Part {
    Field(Field),
    Grid(Grid),
    /// Folded away, unless it holds a finding.
    More {
        label: String,
        parts: Vec<Part>,
        is_open: bool,
    },
    Ticks {
        label: String,
        fields: Vec<Field>,
    },
    Text {
        text: String,
    },
    /// The findings at a field, below the row that it stands in.
    Notes {
        id: String,
        notes: Vec<Note>,
    },
    /// What follows from the fields before it.
    Result {
        text: String,
        link: Option<Link>,
    },
    Equation {
        formula: Equation,
    },
    Actions {
        actions: Vec<Action>,
    },
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Control {
    #[default]
    Text,
    Number,
    Unit,
    Lines,
    /// With a menu of placeholders.
    Prose,
    Select,
    Tick,
    Colour,
    /// An image, or without a `picture` a PDF.
    File,
}

/// In sixths of a row.
#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Width {
    Third = 2,
    Half = 3,
    Wide = 4,
    #[default]
    Full = 6,
}

#[derive(Default, Serialize)]
pub struct Field {
    pub id: String,
    pub label: String,
    pub help: String,
    pub control: Control,
    pub width: Width,
    pub value: String,
    pub placeholder: String,
    pub options: Vec<Choice>,
    /// The address of the image that it names.
    pub picture: String,
    /// An [`Edit`], as JSON. Without one, a button takes the field's text.
    pub edit: String,
    pub notes: Vec<Note>,
    pub is_invalid: bool,
    /// It shows the findings within this.
    #[serde(skip)]
    pub claim: KeyPath,
}

#[derive(Serialize)]
pub struct Choice {
    pub value: String,
    pub label: String,
}

/// Cells from a spreadsheet can be pasted into it.
#[derive(Default, Serialize)]
pub struct Grid {
    pub label: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub add: Option<Action>,
}

#[derive(Serialize)]
pub struct Column {
    pub label: String,
    pub is_number: bool,
}

#[derive(Default, Serialize)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub remove: Option<Action>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Cell {
    Field(Field),
    Heading { text: String },
    Figure { text: String, link: Option<Link>, tone: &'static str },
}

#[derive(Serialize)]
pub struct Link {
    pub label: String,
    pub url: String,
}

#[derive(Serialize)]
pub struct Action {
    pub label: String,
    /// Completes the label for those who do not see where it stands.
    pub object: String,
    pub edit: String,
    /// The id of the field whose text it takes, or else `text`.
    pub with: String,
    pub text: String,
}

impl Action {
    pub fn new(label: impl Into<String>, edit: &Edit) -> Self {
        let edit = json!(edit).to_string();
        Self { label: label.into(), object: String::new(), edit, with: String::new(), text: String::new() }
    }

    pub fn remove(object: &str, edit: &Edit) -> Self {
        Self { object: object.into(), ..Self::new("Entfernen", edit) }
    }
}

impl Column {
    pub fn text(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_number: false }
    }

    pub fn number(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_number: true }
    }
}

impl Field {
    pub fn third(self) -> Self {
        Self { width: Width::Third, ..self }
    }

    pub fn half(self) -> Self {
        Self { width: Width::Half, ..self }
    }

    pub fn wide(self) -> Self {
        Self { width: Width::Wide, ..self }
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub fn with_placeholder(self, placeholder: impl Into<String>) -> Self {
        Self { placeholder: placeholder.into(), ..self }
    }

    pub fn asking(self, edit: &Edit) -> Self {
        Self { edit: json!(edit).to_string(), ..self }
    }

    /// Makes it a choice. What the file says stays among the options, even if it is none of them.
    pub fn among(self, options: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Self {
        let choice = |(value, label): (_, _)| Choice { value: Into::into(value), label: Into::into(label) };
        let mut options: Vec<Choice> = options.into_iter().map(choice).collect();
        if options.iter().all(|option| option.value != self.value) {
            let label = if self.value.is_empty() { "Bitte wählen" } else { &self.value };
            options.insert(0, Choice { value: self.value.clone(), label: label.into() });
        }
        Self { control: Control::Select, options, ..self }
    }

    /// Shows what counts where the key is left out.
    pub fn or(self, default: &str) -> Self {
        if self.value.is_empty() { Self { value: default.into(), ..self } } else { self }
    }
}

impl From<Field> for Part {
    fn from(field: Field) -> Self {
        Self::Field(field)
    }
}

impl Part {
    pub fn fields(fields: impl IntoIterator<Item = Field>) -> Vec<Self> {
        fields.into_iter().map(Self::Field).collect()
    }

    pub fn more(label: impl Into<String>, parts: Vec<Self>) -> Self {
        Self::More { label: label.into(), parts, is_open: false }
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::Text { text: text.into() }
    }

    pub fn action(action: Action) -> Self {
        Self::Actions { actions: vec![action] }
    }

    /// What its fields ask for, and a table's buttons.
    pub fn all_edits(&mut self) -> Vec<&mut String> {
        let Self::Grid(grid) = self else {
            return self.all_fields().into_iter().map(|field| &mut field.edit).collect();
        };
        let mut edits = Vec::from_iter(grid.add.as_mut().map(|action| &mut action.edit));
        for row in &mut grid.rows {
            edits.extend(row.remove.as_mut().map(|action| &mut action.edit));
            for cell in &mut row.cells {
                if let Cell::Field(field) = cell {
                    edits.push(&mut field.edit);
                }
            }
        }
        edits
    }

    pub fn all_fields(&mut self) -> Vec<&mut Field> {
        match self {
            Self::Field(field) => vec![field],
            Self::Ticks { fields, .. } => fields.iter_mut().collect(),
            Self::More { parts, .. } => parts.iter_mut().flat_map(Self::all_fields).collect(),
            Self::Grid(grid) => {
                let cells = grid.rows.iter_mut().flat_map(|row| &mut row.cells);
                cells
                    .filter_map(|cell| if let Cell::Field(field) = cell { Some(field) } else { None })
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Gives the findings at fields the whole width, and unfolds what holds any.
pub fn show_findings(parts: &mut Vec<Part>) {
    let (mut below_row, mut used) = (Vec::new(), 0);
    for mut part in std::mem::take(parts) {
        let width = if let Part::Field(field) = &part { field.width } else { Width::Full };
        used += width as u8;
        if used > Width::Full as u8 {
            parts.append(&mut below_row);
            used = width as u8;
        }
        let has_finding = part.all_fields().iter().any(|field| !field.notes.is_empty());
        match &mut part {
            Part::More { parts, is_open, .. } => {
                *is_open |= has_finding;
                show_findings(parts);
            }
            Part::Grid(_) => {}
            other => {
                for field in other.all_fields().into_iter().filter(|field| !field.notes.is_empty()) {
                    below_row.push(Part::Notes { id: field.id.clone(), notes: field.notes.clone() });
                }
            }
        }
        parts.push(part);
    }
    parts.append(&mut below_row);
}

impl Group {
    /// One that only offers to add something.
    pub fn adding(id: &str, parts: Vec<Part>) -> Self {
        Self { id: format!("add-{id}"), parts, ..Self::default() }
    }

    pub fn add(&mut self, part: impl Into<Part>) {
        self.parts.push(part.into());
    }
}
