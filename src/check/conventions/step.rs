//! Writes a rounding into the text of a formula.

use std::cmp::Reverse;
use std::ops::Range;

use crate::formula::{Expr, Formula, Syntax};
use crate::message::{Message, messages};

/// A part of a clause that is rounded or cut off before the rest is worked out.
#[derive(Clone, Copy)]
pub struct Step {
    part: Part,
    truncates: bool,
    places: u32,
}

#[derive(Clone, Copy)]
enum Part {
    Bracket,
    Ratios,
    Terms,
}

impl Step {
    pub fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for truncates in [false, true] {
            for part in [Part::Bracket, Part::Ratios, Part::Terms] {
                all.extend((2..=6).map(|places| Self { part, truncates, places }));
            }
        }
        all
    }

    pub fn description(self) -> Message {
        let part = match self.part {
            Part::Bracket => TheBracket {}.into(),
            Part::Ratios => EachRatio {}.into(),
            Part::Terms => EachTerm {}.into(),
        };
        let places = self.places;
        if self.truncates {
            TruncatingPart { part, places }.into()
        } else {
            RoundingPart { part, places }.into()
        }
    }

    /// `None` if the formula has no such part.
    pub fn in_price(self, formula: &Formula) -> Option<Formula> {
        self.written_into(formula, brackets(formula))
    }

    /// A value's whole formula is the bracket of the prices that use it.
    pub fn in_value(self, formula: &Formula) -> Option<Formula> {
        self.written_into(formula, [brackets(formula), vec![&formula.root]].concat())
    }

    fn written_into(self, formula: &Formula, brackets: Vec<&Expr>) -> Option<Formula> {
        let spans = self.outermost_spans(formula, brackets);
        if spans.is_empty() {
            return None;
        }
        let function = if self.truncates { "trunc" } else { "round" };
        let parts = formula.root.parts();
        let mut text = formula.text.clone();
        // From the right, so that the spans before stay valid.
        for span in spans.into_iter().rev() {
            let part = parts.iter().find(|part| part.span == span);
            let inner = part.map_or(&formula.text[span.clone()], |part| formula.text_of(part.unbracketed()));
            let follows_a_factor = text[..span.start].trim_end().ends_with(char::is_alphanumeric);
            let times = if follows_a_factor { "* " } else { "" };
            text.replace_range(span, &format!("{times}{function}({inner}, {})", self.places));
        }
        Formula::parse(&text, &formula.place).ok()
    }

    /// From left to right.
    fn outermost_spans(self, formula: &Formula, brackets: Vec<&Expr>) -> Vec<Range<usize>> {
        let sums = brackets.into_iter().filter(|sum| sum.terms().len() > 1 && has_ratio(sum));
        let mut spans: Vec<Range<usize>> = match self.part {
            Part::Bracket => sums.map(|sum| sum.span.clone()).collect(),
            Part::Terms => sums
                .flat_map(Expr::terms)
                .filter(|term| has_ratio(term))
                .map(|term| term.span.clone())
                .collect(),
            Part::Ratios => {
                let ratios = formula.root.parts().into_iter().filter_map(Expr::ratio);
                ratios.map(|(above, below)| above.span.start..below.span.end).collect()
            }
        };
        spans.sort_by_key(|span| (span.start, Reverse(span.end)));
        spans.dedup_by(|inner, outer| inner.start < outer.end);
        spans
    }
}

fn brackets(formula: &Formula) -> Vec<&Expr> {
    formula.root.parts().into_iter().filter(|part| matches!(part.kind, Syntax::Brackets(_))).collect()
}

fn has_ratio(expr: &Expr) -> bool {
    expr.parts().iter().any(|part| part.ratio().is_some())
}

messages! {
    RoundingPart { part: Message, places: u32 } {
        en: "rounding {part} to {places} places";
        de: "{part} auf {places} Stellen gerundet";
    }
    TruncatingPart { part: Message, places: u32 } {
        en: "truncating {part} to {places} places";
        de: "{part} nach {places} Stellen abgeschnitten";
    }
    TheBracket {} {
        en: "the bracket";
        de: "die Klammer";
    }
    EachRatio {} {
        en: "each ratio";
        de: "jeder Quotient";
    }
    EachTerm {} {
        en: "each term";
        de: "jeder Summand";
    }
}
