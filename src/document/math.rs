//! Turns the formula tree into something to typeset, with symbols or with numbers, and into words.

use serde::Serialize;

use super::german;
use super::text::Text;
use crate::formula::{Expr, Operator, Symbol, Syntax};
use crate::number::Mode;
use crate::tariff::{Meaning, Tariff};

/// A line may break between products only once they get this long.
const LONGEST_PIECE: usize = 6;

#[derive(Clone, Debug, Serialize)]
pub struct Equation {
    /// A line may break between two pieces.
    pub pieces: Vec<Vec<Node>>,
    pub alt: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Node {
    Number {
        text: String,
    },
    Symbol {
        text: String,
        sub: String,
    },
    Operator {
        text: &'static str,
    },
    /// A sign or a separator, without an operator's spacing.
    Mark {
        text: &'static str,
    },
    Bracket {
        text: &'static str,
        tall: bool,
    },
    Function {
        text: &'static str,
    },
    Fraction {
        above: Vec<Node>,
        below: Vec<Node>,
    },
    Power {
        base: Vec<Node>,
        exponent: Vec<Node>,
    },
    Result {
        text: String,
        unit: String,
    },
}

impl Node {
    /// `G_HK` gets HK as its subscript, `CO2` the 2, and a base value a 0.
    pub fn symbol(name: &str, suffixes: &[&str]) -> Self {
        let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (text, own) = name.split_once(['_', '.']).unwrap_or((letters, &name[letters.len()..]));
        let (text, own) = if text.is_empty() { (name, "") } else { (text, own) };
        let parts: Vec<&str> =
            [own].into_iter().chain(suffixes.iter().copied()).filter(|part| !part.is_empty()).collect();
        Self::Symbol { text: text.to_owned(), sub: parts.join(",") }
    }

    pub fn for_symbol(tariff: &Tariff, symbol: &Symbol) -> Self {
        let age = if symbol.previous { "alt" } else { "" };
        match tariff.meaning(&symbol.name) {
            Some(Meaning::ValueBase(name) | Meaning::PriceBase(name)) => Self::symbol(name, &["0", age]),
            Some(Meaning::Quantity(name)) if !looks_like_symbol(name) => {
                Self::word(&tariff.quantities[name].label)
            }
            _ => Self::symbol(&symbol.name, &[age]),
        }
    }

    /// A name that is printed as it stands.
    pub fn word(text: &str) -> Self {
        Self::Symbol { text: text.to_owned(), sub: String::new() }
    }

    fn is_tall(&self) -> bool {
        matches!(self, Self::Fraction { .. })
    }
}

/// `P` or `Q_N`, as against `energy`.
fn looks_like_symbol(name: &str) -> bool {
    let stem = name.split('_').next().unwrap_or(name);
    stem.chars().count() <= 3 && stem.starts_with(char::is_uppercase)
}

pub fn bracketed(inner: Vec<Node>) -> Vec<Node> {
    let tall = inner.iter().any(Node::is_tall);
    [vec![Node::Bracket { text: "(", tall }], inner, vec![Node::Bracket { text: ")", tall }]].concat()
}

/// `leaf` says what stands for a symbol.
pub fn nodes(expr: &Expr, leaf: &dyn Fn(&Symbol) -> Vec<Node>) -> Vec<Node> {
    let of = |expr: &Expr| nodes(expr, leaf);
    let after_operator =
        |expr: &Expr| if matches!(expr.kind, Syntax::Negative(_)) { bracketed(of(expr)) } else { of(expr) };
    let call = |text: &'static str, arguments: Vec<Vec<Node>>| {
        [vec![Node::Function { text }], bracketed(arguments.join(&Node::Mark { text: ";" }))].concat()
    };
    match &expr.kind {
        Syntax::Number(number) => vec![Node::Number { text: german::decimal(*number) }],
        Syntax::Symbol(symbol) => leaf(symbol),
        Syntax::Negative(inner) => [vec![Node::Mark { text: "−" }], after_operator(inner)].concat(),
        Syntax::Brackets(inner) => bracketed(of(inner.unbracketed())),
        Syntax::Round(inner, places, mode) => {
            let name = if *mode == Mode::Down { "abschneiden" } else { "runden" };
            call(name, vec![of(inner), vec![Node::Number { text: places.to_string() }]])
        }
        Syntax::Min(arguments) => call("min", arguments.iter().map(of).collect()),
        Syntax::Max(arguments) => call("max", arguments.iter().map(of).collect()),
        Syntax::Binary(Operator::Over, ..) => fraction(expr, leaf),
        Syntax::Binary(Operator::Power, base, exponent) => {
            let base = of(base);
            let base = if matches!(base[..], [Node::Fraction { .. }]) { bracketed(base) } else { base };
            vec![Node::Power { base, exponent: of(exponent.unbracketed()) }]
        }
        Syntax::Binary(operator, left, right) => {
            let text = match operator {
                Operator::Plus => "+",
                Operator::Minus => "−",
                _ => "·",
            };
            [of(left), vec![Node::Operator { text }], after_operator(right)].concat()
        }
    }
}

/// `a/b/c` is printed as `a` over `b · c`, and `0,4 * G/G0` as a weight before its ratio.
fn fraction(quotient: &Expr, leaf: &dyn Fn(&Symbol) -> Vec<Node>) -> Vec<Node> {
    let times = Node::Operator { text: "·" };
    let (mut above, mut divisors) = (quotient, Vec::new());
    while let Syntax::Binary(Operator::Over, dividend, divisor) = &above.unbracketed().kind {
        divisors.insert(0, &**divisor);
        above = dividend;
    }
    let below = match divisors.as_slice() {
        [only] => nodes(only.unbracketed(), leaf),
        several => several.iter().map(|divisor| nodes(divisor, leaf)).collect::<Vec<_>>().join(&times),
    };
    let mut result = Vec::new();
    if let Syntax::Binary(Operator::Times, weight, last) = &above.kind {
        result.extend(nodes(weight, leaf));
        result.push(times);
        above = last;
    }
    result.push(Node::Fraction {
        above: on_one_line(nodes(above.unbracketed(), leaf)),
        below: on_one_line(below),
    });
    result
}

/// Inside a fraction, a further one gets a slash, since a third storey would be too small to read.
fn on_one_line(nodes: Vec<Node>) -> Vec<Node> {
    let group = |nodes: Vec<Node>| if nodes.len() == 1 { nodes } else { bracketed(nodes) };
    let mut line = Vec::new();
    for node in nodes {
        match node {
            Node::Fraction { above, below } => {
                line.extend([group(above), vec![Node::Mark { text: "/" }], group(below)].concat())
            }
            Node::Bracket { text, .. } => line.push(Node::Bracket { text, tall: false }),
            Node::Power { base, exponent } => {
                line.push(Node::Power { base: on_one_line(base), exponent: on_one_line(exponent) })
            }
            other => line.push(other),
        }
    }
    line
}

impl Equation {
    pub fn new(nodes: Vec<Node>) -> Self {
        let alt = spoken(&nodes);
        let mut pieces: Vec<Vec<Node>> = vec![Vec::new()];
        for node in nodes {
            let length = pieces.last().map_or(0, Vec::len);
            let breaks = match node {
                Node::Operator { text: "·" } => length >= LONGEST_PIECE,
                Node::Operator { .. } => length > 0,
                _ => false,
            };
            match pieces.last_mut() {
                Some(piece) if !breaks => piece.push(node),
                _ => pieces.push(vec![node]),
            }
        }
        Self { pieces, alt }
    }
}

/// About how many characters wide `nodes` are set.
pub fn width(nodes: &[Node]) -> usize {
    let length = |text: &str| text.chars().count();
    let widths = nodes.iter().map(|node| match node {
        Node::Number { text } => length(text),
        Node::Symbol { text, sub } => length(text) + length(sub),
        Node::Result { text, unit } => length(text) + 1 + length(unit),
        Node::Operator { text: "·" } | Node::Mark { .. } | Node::Bracket { .. } => 1,
        Node::Operator { .. } => 2,
        Node::Function { text } => length(text),
        Node::Fraction { above, below } => width(above).max(width(below)),
        Node::Power { base, exponent } => width(base) + width(exponent),
    });
    widths.sum()
}

fn spoken(nodes: &[Node]) -> String {
    let group = |nodes: &[Node]| {
        if nodes.len() == 1 { spoken(nodes) } else { format!("Klammer auf {} Klammer zu", spoken(nodes)) }
    };
    let words = nodes.iter().map(|node| match node {
        Node::Number { text } => text.clone(),
        Node::Symbol { text, sub } => format!("{text} {}", sub.replace(',', " ")).trim_end().to_owned(),
        Node::Result { text, unit } => format!("{text} {unit}").trim_end().to_owned(),
        Node::Fraction { above, below } => format!("{} geteilt durch {}", group(above), group(below)),
        Node::Power { base, exponent } => format!("{} hoch {}", spoken(base), group(exponent)),
        Node::Operator { text }
        | Node::Mark { text }
        | Node::Bracket { text, .. }
        | Node::Function { text } => match *text {
            "+" => "plus",
            "−" => "minus",
            "·" => "mal",
            "/" => "geteilt durch",
            "=" => "gleich",
            "≈" => "ist rund",
            "(" => "Klammer auf",
            ")" => "Klammer zu",
            ";" => "Semikolon",
            "min" => "Minimum von",
            "max" => "Maximum von",
            other => other,
        }
        .to_owned(),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// The same on one line, for use inside a sentence.
pub fn inline(nodes: &[Node]) -> Text {
    let group = |nodes: &[Node]| {
        if nodes.len() == 1 && !nodes[0].is_tall() {
            inline(nodes)
        } else {
            inline(&bracketed(nodes.to_vec()))
        }
    };
    let parts = nodes.iter().map(|node| match node {
        Node::Number { text } | Node::Result { text, .. } => text.into(),
        Node::Symbol { text, sub } => Text::from(text).and(Text::from(sub).sub()),
        Node::Operator { text } => format!(" {text} ").into(),
        Node::Mark { text: ";" } => "; ".into(),
        Node::Mark { text } | Node::Bracket { text, .. } | Node::Function { text } => (*text).into(),
        Node::Fraction { above, below } => group(above).and("/").and(group(below)),
        Node::Power { base, exponent } => inline(base).and(inline(exponent).sup()),
    });
    Text::join(parts.collect::<Vec<Text>>(), "")
}

pub fn symbol_text(name: &str, suffixes: &[&str]) -> Text {
    inline(&[Node::symbol(name, suffixes)])
}
