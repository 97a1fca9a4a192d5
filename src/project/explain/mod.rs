//! How a price comes about: every input with its source, each step and each rounding.

mod change;
mod components;
mod inputs;
mod result;
mod steps;

use jiff::civil::Date;

use super::prices::heading;
use super::tariffs::day_meant;
use super::{Project, Question};
use crate::calc::{Calculation, Calculator, Curve, PriceList, Quote};
use crate::diagnostic::{Diagnostic, Outcome, Place};
use crate::document::labels;
use crate::message::{Figure, Job, Message, Remedy, Verbatim, messages};
use crate::number::{Exact, abridged};
use crate::tariff::{Tariff, Unit};

pub use inputs::TypedAt;

const SHOWN_PLACES: u32 = 10;

pub struct Explanation {
    /// The tariff and its period.
    pub heading: Message,
    /// One for each row that was asked for.
    pub workings: Vec<Working>,
}

pub struct Working {
    pub title: Message,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// Heads the blocks that follow.
    Heading(Message),
    Figures {
        title: Message,
        lines: Vec<Line>,
        footer: Option<Message>,
    },
    /// The formulas of values come before the price's own.
    Steps {
        title: Message,
        formulas: Vec<WorkedFormula>,
    },
    Note(Message),
}

pub struct Line {
    pub name: Message,
    pub figure: Figure,
    pub text: Option<Message>,
    /// Where the figure comes from.
    pub notes: Vec<Message>,
    /// Where it is typed, if it is.
    pub place: Option<Place>,
}

pub struct WorkedFormula {
    /// `AP = …`, as the tariff writes it.
    pub formula: String,
    pub steps: Vec<Message>,
}

impl Line {
    fn new(name: impl Into<Message>, figure: impl ToString) -> Self {
        Self {
            name: name.into(),
            figure: Figure(figure.to_string()),
            text: None,
            notes: Vec::new(),
            place: None,
        }
    }

    fn with_text(self, text: impl Into<Message>) -> Self {
        Self { text: Some(text.into()), ..self }
    }
}

impl Project<'_> {
    /// `price` is a row's id, or the name of a price for all its rows. Faults in other prices do not matter.
    pub fn explain(tariff: &Tariff, question: &Question, price: &str) -> Outcome<Explanation> {
        let tariff = tariff.answering(day_meant(tariff, question.on));
        let (calculator, on) = question.calculator(tariff)?;
        let (list, faults) = calculator.known_prices(on)?;
        let is_meant = |id: &str| id == price || id.split_once('.').is_some_and(|(name, _)| name == price);
        let rows = || tariff.prices_on(list.from).flat_map(|price| &price.rows);
        if let Some(faults) = faults
            && rows().any(|row| is_meant(&row.id) && !list.knows(row))
        {
            return Err(faults);
        }
        let mut workings = Vec::new();
        for row in rows().filter(|row| is_meant(&row.id)) {
            if let Some(quote) = list.quote(&row.id) {
                workings.push(of_quote(&calculator, &list, quote));
            } else if let Some(curve) = list.curve(&row.id) {
                workings.push(of_curve(curve));
            } else if let Some(text) = list.text(&row.id) {
                let note = Block::Note(WordsForPrice { text: text.to_owned() }.into());
                workings.push(Working { title: verbatim(&row.id), blocks: vec![note] });
            }
        }
        if workings.is_empty() {
            let known = rows().filter(|row| list.knows(row)).map(|row| &row.id);
            return Err(Diagnostic::error(NoPriceToExplain { price: price.to_owned(), on })
                .suggest(price, known)
                .into());
        }
        Ok(Explanation { heading: heading(&list), workings })
    }
}

fn of_quote<'t>(calculator: &Calculator<'t>, list: &PriceList<'t>, quote: &Quote<'t>) -> Working {
    let Quote { price, row, net, .. } = quote;
    let mut blocks = Vec::new();
    if let Some(full) = &net.waiver {
        blocks.push(Block::Heading(ClauseInFull {}.into()));
        blocks.extend(worked(&row.id, &full.calculation));
    }
    if let Some(own) = &net.calculation {
        if net.waiver.is_some() {
            blocks.push(Block::Heading(WithHeldValues {}.into()));
        }
        blocks.extend(worked(&row.id, own));
    }
    blocks.push(result::block(quote));
    blocks.extend(quote.components.as_ref().map(components::block));
    if let Some(causes) = calculator.causes(list, quote) {
        blocks.push(change::block(&causes));
    }
    let label = labels::full(list.tariff, price, row);
    Working { title: WorkingTitle { id: row.id.clone(), label, unit: row.unit.clone() }.into(), blocks }
}

fn of_curve(curve: &Curve) -> Working {
    Working {
        title: verbatim(format!("{} = {}", curve.row.id, curve.formula.text)),
        blocks: vec![inputs::block(&curve.inputs), Block::Note(DependsOnCustomer {}.into())],
    }
}

fn worked(name: &str, calculation: &Calculation) -> [Block; 2] {
    [inputs::block(&calculation.inputs), steps::block(name, calculation)]
}

fn number(value: &Exact) -> Figure {
    Figure(abridged(value, SHOWN_PLACES))
}

fn verbatim(text: impl ToString) -> Message {
    Verbatim { text: text.to_string() }.into()
}

messages! {
    NoPriceToExplain { price: String, on: Date } {
        en: "there is no price `{price}` on {on}";
        de: "Am {on} gibt es keinen Preis `{price}`";
    }
    WorkingTitle { id: String, label: String, unit: Unit } {
        en: "{id}: {label}, in {unit}";
        de: "{id}: {label}, in {unit}";
    }
    ClauseInFull {} {
        en: "The clause in full";
        de: "Die Klausel ohne Verzicht";
    }
    WithHeldValues {} {
        en: "With held values";
        de: "Mit festgehaltenen Werten";
    }
    WordsForPrice { text: String } {
        en: "In place of a price, the tariff says \"{text}\".";
        de: "Statt eines Preises steht im Tarif „{text}“.";
    }
    DependsOnCustomer {} {
        en: "The price depends on the customer; `cost` works it out.";
        de: "Der Preis hängt von den Mengen des Kunden ab. `cost` rechnet ihn aus.";
        remedy: Remedy::Run(Job::Cost);
    }
}
