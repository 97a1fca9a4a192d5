//! How many places an unrounded input is printed with: as many as it takes to get the published price.

use num_traits::Signed;
use rust_decimal::Decimal;

use super::german;
use super::math::{Node, bracketed};
use crate::calc::{Calculation, Input, PriceList, Quote, Term, gross};
use crate::number::{Exact, MOST_PLACES, Mode, places_needed, round, round_exact};
use crate::tariff::keys::GrossFrom;

const FEWEST_PLACES: u32 = 4;
/// A number that ends within these places is printed in full.
const SHORT_ENOUGH: u32 = 6;

#[derive(Clone, Copy, Debug)]
pub struct Figures {
    places: u32,
}

/// What a reader must get from a printed calculation.
#[derive(Clone, Copy)]
pub enum Goal<'a, 't> {
    Price { quote: &'a Quote<'t>, net: Decimal, gross: Decimal },
    Value(&'a Term<'t>),
}

impl Goal<'_, '_> {
    pub fn is_met_by(self, result: &Exact) -> bool {
        match self {
            Self::Price { quote: Quote { price, row, .. }, gross, .. } if row.is_gross => {
                round(result, price.rounding.gross_places, price.rounding.mode) == Some(gross)
            }
            Self::Price { quote: Quote { price, row, vat, .. }, net, gross: published_gross } => {
                let rounding = price.rounding;
                round(result, rounding.places, rounding.mode) == Some(net)
                    && (rounding.gross_from != GrossFrom::ExactNet
                        || gross(price, row, net, result, *vat) == Ok(published_gross))
            }
            Self::Value(term) => term
                .decimal
                .is_none_or(|decimal| round(result, decimal.scale(), Mode::HalfUp) == Some(decimal)),
        }
    }
}

impl Figures {
    /// One number of places for the whole sheet, so that a value reads the same wherever it stands.
    pub fn fitting(list: &PriceList) -> Self {
        let mut goals: Vec<(&Calculation, Goal)> = Vec::new();
        for quote in &list.quotes {
            if let Some(calculation) = &quote.net.calculation {
                goals.push((calculation, Goal::Price { quote, net: quote.net.decimal, gross: quote.gross }));
            }
            if let (Some(waiver), Some((net, gross))) = (&quote.net.waiver, quote.in_full) {
                goals.push((&waiver.calculation, Goal::Price { quote, net, gross }));
            }
        }
        for input in list.inputs() {
            if let Some(calculation) = input.calculation() {
                goals.push((calculation, Goal::Value(&input.term)));
            }
        }
        let misses = |figures: &Self| {
            goals.iter().filter(|(calculation, goal)| !figures.reproduce(calculation, *goal)).count()
        };
        let candidates = (FEWEST_PLACES..=MOST_PLACES).map(|places| Self { places });
        let exact = candidates.clone().find(|figures| misses(figures) == 0);
        exact.or_else(|| candidates.min_by_key(misses)).unwrap_or(Self { places: MOST_PLACES })
    }

    fn places_of(self, value: &Exact) -> u32 {
        places_needed(value, SHORT_ENOUGH.max(self.places)).unwrap_or(self.places)
    }

    pub fn printed(self, term: &Term) -> Exact {
        round_exact(
            &term.exact,
            term.decimal.map_or_else(|| self.places_of(&term.exact), |decimal| decimal.scale()),
            Mode::HalfUp,
        )
    }

    pub fn is_exact(self, term: &Term) -> bool {
        self.printed(term) == term.exact
    }

    pub fn number(self, value: &Exact) -> String {
        german::fixed(value, self.places_of(value))
    }

    pub fn show(self, term: &Term) -> String {
        term.decimal.map_or_else(|| self.number(&term.exact), german::decimal)
    }

    fn reproduce(self, calculation: &Calculation, goal: Goal) -> bool {
        let result =
            calculation.with(&|symbol| calculation.input(symbol).map(|input| self.printed(&input.term)));
        result.is_ok_and(|result| goal.is_met_by(&result))
    }

    /// On an exact tie, no number of places of a repeating decimal may do. Then it is printed as a fraction.
    pub fn needs_fractions(self, calculation: &Calculation, goal: Goal) -> bool {
        !self.reproduce(calculation, goal)
    }

    pub fn nodes(self, input: &Input, as_fraction: bool) -> Vec<Node> {
        let term = &input.term;
        let whole = |number: &num_bigint::BigInt| {
            vec![Node::Number { text: german::fixed(&Exact::from(number.clone()), 0) }]
        };
        if as_fraction && !self.is_exact(term) {
            return vec![Node::Fraction {
                above: whole(term.exact.numer()),
                below: whole(term.exact.denom()),
            }];
        }
        let number = vec![Node::Number { text: self.show(term) }];
        if term.exact.is_negative() { bracketed(number) } else { number }
    }
}
