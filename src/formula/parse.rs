//! Builds the formula tree.
//!
//! ```text
//! formula = [name "="] sum
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}     a bare power is multiplied: 0,5 L/L0
//! signed  = ("-" | "+") signed | power
//! power   = atom ["^" signed]
//! atom    = number | name | name "(" sum {("," | ";") sum} ")" | "(" sum ")" | "[" sum "]"
//! ```

use std::ops::Range;

use num_traits::ToPrimitive;

use super::lex::{Token, Tokens, tokens};
use super::messages::*;
use super::{Expr, Fault, Operator, Symbol, Syntax};
use crate::message::Message;
use crate::number::{DecimalMark, MOST_PLACES, Mode};

const MOST_CHARACTERS: usize = 2000;
const MOST_DEPTH: usize = 40;
const FUNCTIONS: [&str; 5] = ["round", "trunc", "min", "max", "prev"];

/// A comma between digits may separate arguments or be a decimal comma. Exactly one reading must work.
pub fn parse(text: &str) -> Result<Expr, Fault> {
    if text.chars().count() > MOST_CHARACTERS {
        return Err(Fault::new(&(0..0), FormulaTooLong { most: MOST_CHARACTERS }, MoveIntoValues {}));
    }
    let doubtful =
        text.as_bytes().windows(3).position(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    let Some(at) = doubtful else { return read(text, DecimalMark::Point) };
    if text.contains(';') {
        return read(text, DecimalMark::Comma);
    }
    match (read(text, DecimalMark::Point), read(text, DecimalMark::Comma)) {
        (Ok(separated), Ok(decimal)) if separated != decimal => {
            Err(Fault::new(&(at..at + 3), AmbiguousComma {}, SeparateArguments {}))
        }
        (Ok(tree), _) | (_, Ok(tree)) => Ok(tree),
        (Err(_), Err(fault)) => Err(fault),
    }
}

fn read(text: &str, mark: DecimalMark) -> Result<Expr, Fault> {
    let tokens = tokens(text, mark)?;
    let named = matches!(tokens.as_slice(), [(Token::Name(_), _), (Token::Equals, _), ..]);
    let mut parser = Parser { tokens, next: if named { 2 } else { 0 }, depth: 0 };
    let tree = parser.sum()?;
    match parser.take() {
        (Token::End, _) => Ok(tree),
        (Token::Close(_), span) => Err(Fault::new(&span, BracketNotOpened {}, PairTheBracket {})),
        (_, span) => Err(Fault::new(&span, CannotGoOn {}, OperatorMayLack {})),
    }
}

struct Parser {
    tokens: Tokens,
    next: usize,
    depth: usize,
}

fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    Expr {
        span: left.span.start..right.span.end,
        kind: Syntax::Binary(operator, Box::new(left), Box::new(right)),
    }
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn take(&mut self) -> (Token, Range<usize>) {
        let token = self.tokens[self.next].clone();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        token
    }

    fn sum(&mut self) -> Result<Expr, Fault> {
        let mut left = self.product()?;
        while let &Token::Operator(operator @ (Operator::Plus | Operator::Minus)) = self.peek() {
            self.take();
            left = binary(operator, left, self.product()?);
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<Expr, Fault> {
        let mut left = self.signed()?;
        loop {
            left = match *self.peek() {
                Token::Operator(operator @ (Operator::Times | Operator::Over)) => {
                    self.take();
                    binary(operator, left, self.signed()?)
                }
                Token::Name(_) | Token::Open(_) => {
                    self.check_unwritten_times(&left)?;
                    binary(Operator::Times, left, self.power()?)
                }
                _ => return Ok(left),
            };
        }
    }

    fn check_unwritten_times(&self, left: &Expr) -> Result<(), Fault> {
        let ((before, before_span), (after, span)) = (&self.tokens[self.next - 1], &self.tokens[self.next]);
        let both = before_span.start..span.end;
        if matches!((before, after), (Token::Name(_), Token::Name(_))) {
            return Err(Fault::new(&both, TwoNames {}, LetterXIsAName {}));
        }
        if matches!(left.kind, Syntax::Binary(Operator::Over, ..)) {
            return Err(Fault::new(&both, AmbiguousFraction {}, BracketTheFraction {}));
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<Expr, Fault> {
        self.depth += 1;
        if self.depth > MOST_DEPTH {
            return Err(Fault::new(&self.take().1, FormulaTooDeep { most: MOST_DEPTH }, MoveIntoValues {}));
        }
        let expr = match *self.peek() {
            Token::Operator(sign @ (Operator::Plus | Operator::Minus)) => {
                let start = self.take().1.start;
                let inner = self.signed()?;
                match sign {
                    Operator::Minus => {
                        Expr { span: start..inner.span.end, kind: Syntax::Negative(Box::new(inner)) }
                    }
                    _ => inner,
                }
            }
            _ => self.power()?,
        };
        self.depth -= 1;
        Ok(expr)
    }

    fn power(&mut self) -> Result<Expr, Fault> {
        let base = self.atom()?;
        if *self.peek() != Token::Operator(Operator::Power) {
            return Ok(base);
        }
        self.take();
        Ok(binary(Operator::Power, base, self.signed()?))
    }

    fn atom(&mut self) -> Result<Expr, Fault> {
        let (token, span) = self.take();
        match token {
            Token::Number(number) => Ok(Expr { kind: Syntax::Number(number), span }),
            Token::Name(name) if FUNCTIONS.contains(&name.as_str()) && *self.peek() == Token::Open(')') => {
                self.call(&name, span.start)
            }
            Token::Name(name) => Ok(Expr { kind: Syntax::Symbol(Symbol { name, previous: false }), span }),
            Token::Open(partner) => {
                let inner = self.sum()?;
                let end = self.close(partner, &span)?;
                Ok(Expr { kind: Syntax::Brackets(Box::new(inner)), span: span.start..end })
            }
            _ => Err(Fault::new(&span, OperandMissing {}, BothSides {})),
        }
    }

    fn close(&mut self, partner: char, open: &Range<usize>) -> Result<usize, Fault> {
        match self.take() {
            (Token::Close(found), span) if found == partner => Ok(span.end),
            (Token::Separator, span) => Err(Fault::new(&span, ArgumentsWithoutFunction {}, TheFunctions {})),
            (Token::Number(_), span) => Err(Fault::new(&span, OperatorMissing {}, MultiplyWithStar {})),
            _ => Err(Fault::new(open, BracketNotClosed {}, PairTheBracket {})),
        }
    }

    fn call(&mut self, name: &str, start: usize) -> Result<Expr, Fault> {
        let open = self.take().1;
        let mut arguments = vec![self.sum()?];
        while *self.peek() == Token::Separator {
            self.take();
            arguments.push(self.sum()?);
        }
        let span = start..self.close(')', &open)?;
        let wrong = |hint: Message| Fault::new(&span, WrongArguments { function: name.to_owned() }, hint);
        let kind = match (name, arguments.as_slice()) {
            ("prev", [Expr { kind: Syntax::Symbol(symbol), .. }]) if !symbol.previous => {
                Syntax::Symbol(Symbol { name: symbol.name.clone(), previous: true })
            }
            ("prev", _) => return Err(wrong(TakesOneName {}.into())),
            ("min", [_, _, ..]) => Syntax::Min(arguments),
            ("max", [_, _, ..]) => Syntax::Max(arguments),
            ("min" | "max", _) => return Err(wrong(TakesTwoOrMore {}.into())),
            (_, [inner, Expr { kind: Syntax::Number(places), .. }])
                if places.scale() == 0 && *places <= MOST_PLACES.into() =>
            {
                let mode = if name == "round" { Mode::HalfUp } else { Mode::Down };
                Syntax::Round(Box::new(inner.clone()), places.to_u32().unwrap_or(MOST_PLACES), mode)
            }
            _ => return Err(wrong(TakesTermAndPlaces {}.into())),
        };
        Ok(Expr { kind, span })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{abridged, whole};

    fn value(text: &str) -> String {
        let lookup = |symbol: &Symbol| whole(if symbol.name.ends_with('0') { 4 } else { 6 });
        abridged(&parse(text).unwrap().evaluate(&lookup).unwrap(), 6)
    }

    #[test]
    fn reads_formulas_as_contracts_print_them() {
        for (text, result) in [
            ("SP = SP₀ × (0,5 L/L₀ + 0,5 I/I₀)", "6"),
            ("P0 [40 % · L : L0 − 0,1]", "2"),
            ("3.462,31 + 1", "3463.31"),
            ("1.015 * 2", "2.03"),
            ("round(L/L0,0)", "2"),
            ("round(10/3,2)", "3.33"),
            ("trunc(0,5 * 1,99; 2)", "0.99"),
            ("round(0,5 * 1,99, 2)", "1"),
            ("min(1,2) + max(1,2,3)", "4"),
            ("-2^2 + 2^3^2 + 2^-1", "508.5"),
            ("12 / 2 / 3 - 1 - 1", "0"),
        ] {
            assert_eq!(value(text), result, "{text}");
        }
    }

    #[test]
    fn says_what_is_ambiguous_or_broken() {
        for (text, name) in [
            ("max(0,5 * L, I)", "AmbiguousComma"),
            ("1/2 L", "AmbiguousFraction"),
            ("0,5 * 2.303", "AmbiguousNumber"),
            ("P0 * ((0,3 + L)", "BracketNotClosed"),
            ("0,5 x L", "TwoNames"),
            ("round(L)", "WrongArguments"),
            ("L +", "OperandMissing"),
            ("", "OperandMissing"),
            (&"(".repeat(1000), "FormulaTooDeep"),
        ] {
            assert_eq!(parse(text).unwrap_err().message.name(), name, "{text}");
        }
    }

    #[test]
    fn no_string_of_tokens_panics() {
        let pieces = [
            "1", "0,5", "2.5", "L", "₀", "(", ")", "[", ",", ";", "-", "/", "^", "%", "=", "min", "prev",
            ".", " ",
        ];
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(1..9)).map(|_| random.choice(pieces).unwrap()).collect();
            let span = parse(&text).map_or_else(|fault| fault.span, |tree| tree.span);
            assert!(text.get(span).is_some(), "{text}");
        }
    }
}
