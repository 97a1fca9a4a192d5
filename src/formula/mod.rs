//! The formula tree. Value, printed forms and the sentence on weights all come from it.

mod evaluate;
mod lex;
mod messages;
mod parse;
mod weights;

use std::fmt;
use std::ops::Range;

use rust_decimal::Decimal;

use crate::diagnostic::{Diagnostic, Place};
use crate::message::Message;
use crate::number::Mode;

pub use weights::{Weights, weights};

#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    pub place: Place,
    pub root: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: Syntax,
    /// Bytes of the formula's text.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Syntax {
    Number(Decimal),
    Symbol(Symbol),
    Negative(Box<Expr>),
    Brackets(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Round(Box<Expr>, u32, Mode),
    Min(Vec<Expr>),
    Max(Vec<Expr>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub name: String,
    /// Written `prev(NAME)`.
    pub previous: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
}

impl Operator {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "*",
            Self::Over => "/",
            Self::Power => "^",
        }
    }
}

/// A mistake at some bytes of a formula.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub span: Range<usize>,
    pub message: Message,
    pub hint: Message,
}

impl Fault {
    fn new(span: &Range<usize>, message: impl Into<Message>, hint: impl Into<Message>) -> Self {
        Self { span: span.clone(), message: message.into(), hint: hint.into() }
    }

    pub fn in_formula(self, text: &str, place: &Place) -> Diagnostic {
        Diagnostic::error(self.message).at(&place.within(text, self.span)).hint(self.hint)
    }
}

impl Formula {
    pub fn parse(text: &str, place: &Place) -> Result<Self, Diagnostic> {
        let root = parse::parse(text).map_err(|fault| fault.in_formula(text, place))?;
        Ok(Self { text: text.to_owned(), place: place.clone(), root })
    }

    pub fn place_of(&self, expr: &Expr) -> Place {
        self.place.within(&self.text, expr.span.clone())
    }

    pub fn text_of(&self, expr: &Expr) -> &str {
        &self.text[expr.span.clone()]
    }

    /// Each symbol once, with its first occurrence, from left to right.
    pub fn symbols(&self) -> Vec<(&Symbol, &Expr)> {
        let mut found: Vec<(&Symbol, &Expr)> = Vec::new();
        for part in self.root.parts() {
            if let Syntax::Symbol(symbol) = &part.kind
                && found.iter().all(|(other, _)| *other != symbol)
            {
                found.push((symbol, part));
            }
        }
        found
    }
}

impl Expr {
    /// All parts in the order they are worked out, the whole last.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = match &self.kind {
            Syntax::Number(_) | Syntax::Symbol(_) => Vec::new(),
            Syntax::Negative(inner) | Syntax::Brackets(inner) | Syntax::Round(inner, ..) => inner.parts(),
            Syntax::Binary(_, left, right) => [left.parts(), right.parts()].concat(),
            Syntax::Min(arguments) | Syntax::Max(arguments) => {
                arguments.iter().flat_map(Self::parts).collect()
            }
        };
        parts.push(self);
        parts
    }

    pub fn unbracketed(&self) -> &Self {
        match &self.kind {
            Syntax::Brackets(inner) => inner.unbracketed(),
            _ => self,
        }
    }

    /// The places of the result, if the last step rounds.
    pub fn rounded_to(&self) -> Option<u32> {
        if let Syntax::Round(_, places, _) = self.unbracketed().kind { Some(places) } else { None }
    }

    pub fn symbol(&self) -> Option<&Symbol> {
        match &self.unbracketed().kind {
            Syntax::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The same without `round` and `trunc`.
    pub fn unrounded(&self) -> Self {
        let inner = |expr: &Self| Box::new(expr.unrounded());
        let kind = match &self.kind {
            Syntax::Number(_) | Syntax::Symbol(_) => self.kind.clone(),
            Syntax::Negative(part) => Syntax::Negative(inner(part)),
            Syntax::Brackets(part) | Syntax::Round(part, ..) => Syntax::Brackets(inner(part)),
            Syntax::Binary(operator, left, right) => Syntax::Binary(*operator, inner(left), inner(right)),
            Syntax::Min(arguments) => Syntax::Min(arguments.iter().map(Self::unrounded).collect()),
            Syntax::Max(arguments) => Syntax::Max(arguments.iter().map(Self::unrounded).collect()),
        };
        Self { kind, span: self.span.clone() }
    }

    /// The two symbols of `… * X/Y`.
    pub fn ratio(&self) -> Option<(&Self, &Self)> {
        let Syntax::Binary(Operator::Over, above, below) = &self.kind else { return None };
        let above = if let Syntax::Binary(Operator::Times, _, last) = &above.kind { last } else { above };
        above.symbol().and(below.symbol()).map(|_| (&**above, &**below))
    }

    /// The terms of a sum, or else the expression itself.
    pub fn terms(&self) -> Vec<&Self> {
        match &self.unbracketed().kind {
            Syntax::Binary(Operator::Plus | Operator::Minus, left, right) => {
                [left.terms(), right.terms()].concat()
            }
            _ => vec![self],
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.previous { write!(f, "prev({})", self.name) } else { f.write_str(&self.name) }
    }
}
