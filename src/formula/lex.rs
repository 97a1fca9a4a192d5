//! Splits a formula into tokens, in the notations that contracts print.

use std::ops::Range;

use rust_decimal::Decimal;

use super::messages::{ForeignCharacter, FormulaParts, PercentTooFine, WriteNumbersSo};
use super::{Fault, Operator};
use crate::message::Message;
use crate::number::{DecimalMark, parse_number};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(Decimal),
    Name(String),
    Operator(Operator),
    Open(char),
    Close(char),
    Separator,
    Equals,
    End,
}

pub type Tokens = Vec<(Token, Range<usize>)>;

/// With `DecimalMark::Comma`, a comma between two digits belongs to the number.
pub fn tokens(text: &str, mark: DecimalMark) -> Result<Tokens, Fault> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let mut length = first.len_utf8();
        let token = match first {
            _ if first.is_whitespace() => {
                at += length;
                continue;
            }
            '0'..='9' => {
                let (number, number_length) = number(rest, at, mark)?;
                length = number_length;
                Token::Number(number)
            }
            _ if first.is_alphabetic() => {
                length = run(rest, |c| c.is_alphabetic() || c == '_' || plain_digit(c).is_some(), &['.']);
                Token::Name(rest[..length].chars().map(|c| plain_digit(c).unwrap_or(c)).collect())
            }
            '+' => Token::Operator(Operator::Plus),
            '-' | '−' | '–' => Token::Operator(Operator::Minus),
            '*' | '×' | '·' | '⋅' | '∙' | '•' | '∗' => Token::Operator(Operator::Times),
            '/' | '÷' | ':' => Token::Operator(Operator::Over),
            '^' => Token::Operator(Operator::Power),
            '(' => Token::Open(')'),
            '[' => Token::Open(']'),
            ')' | ']' => Token::Close(first),
            ',' | ';' => Token::Separator,
            '=' => Token::Equals,
            _ => {
                return Err(Fault::new(
                    &(at..at + length),
                    ForeignCharacter { character: first },
                    FormulaParts {},
                ));
            }
        };
        tokens.push((token, at..at + length));
        at += length;
    }
    tokens.push((Token::End, at..at));
    Ok(tokens)
}

fn number(rest: &str, at: usize, mark: DecimalMark) -> Result<(Decimal, usize), Fault> {
    let joiners: &[char] = if mark == DecimalMark::Comma { &['.', ','] } else { &['.'] };
    let length = run(rest, |c| c.is_ascii_digit(), joiners);
    let digits = &rest[..length];
    let known = match mark {
        DecimalMark::Point => Some(mark),
        // Beside decimal commas, `2.303` may well mean two thousand.
        DecimalMark::Comma => digits.contains(',').then_some(mark),
    };
    let fault = |message: Message| Fault::new(&(at..at + length), message, WriteNumbersSo {});
    let mut number = parse_number(digits, known).map_err(fault)?;
    match rest[length..].trim_start().strip_prefix('%') {
        Some(after) => {
            number.set_scale(number.scale() + 2).map_err(|_| fault(PercentTooFine {}.into()))?;
            Ok((number, rest.len() - after.len()))
        }
        None => Ok((number, length)),
    }
}

/// The length of the leading characters that `belong`, with single `joiners` between them.
fn run(text: &str, belongs: impl Fn(char) -> bool, joiners: &[char]) -> usize {
    let continues =
        |at: usize, c: char| belongs(c) || (joiners.contains(&c) && text[at + 1..].starts_with(&belongs));
    text.char_indices().find(|&(at, c)| !continues(at, c)).map_or(text.len(), |(at, _)| at)
}

fn plain_digit(c: char) -> Option<char> {
    match c {
        '0'..='9' => Some(c),
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10),
        _ => None,
    }
}
