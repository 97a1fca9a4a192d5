//! Turns the formula tree into something to typeset, with symbols or with numbers, and into words.

use serde::Serialize;

use super::german;
use super::text::Text;
use crate::formula::{Expr, Kind, Operator, Symbol};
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
            _ => Self::symbol(&symbol.name, &[age]),
        }
    }

    fn is_tall(&self) -> bool {
        matches!(self, Self::Fraction { .. })
    }
}

pub fn bracketed(inner: Vec<Node>) -> Vec<Node> {
    let tall = inner.iter().any(Node::is_tall);
    [vec![Node::Bracket { text: "(", tall }], inner, vec![Node::Bracket { text: ")", tall }]].concat()
}

/// `leaf` says what stands for a symbol.
pub fn nodes(expr: &Expr, leaf: &dyn Fn(&Symbol) -> Vec<Node>) -> Vec<Node> {
    let of = |expr: &Expr| nodes(expr, leaf);
    let after_operator =
        |expr: &Expr| if matches!(expr.kind, Kind::Negative(_)) { bracketed(of(expr)) } else { of(expr) };
    let call = |text: &'static str, arguments: Vec<Vec<Node>>| {
        [vec![Node::Function { text }], bracketed(arguments.join(&Node::Mark { text: ";" }))].concat()
    };
    match &expr.kind {
        Kind::Number(number) => vec![Node::Number { text: german::decimal(*number) }],
        Kind::Symbol(symbol) => leaf(symbol),
        Kind::Negative(inner) => [vec![Node::Mark { text: "−" }], after_operator(inner)].concat(),
        Kind::Brackets(inner) => bracketed(of(inner.unbracketed())),
        Kind::Round(inner, places, mode) => {
            let name = if *mode == Mode::Down { "abschneiden" } else { "runden" };
            call(name, vec![of(inner), vec![Node::Number { text: places.to_string() }]])
        }
        Kind::Min(arguments) => call("min", arguments.iter().map(of).collect()),
        Kind::Max(arguments) => call("max", arguments.iter().map(of).collect()),
        Kind::Binary(Operator::Over, above, below) => {
            // 0,4 * G/G0 is printed as a weight before its ratio.
            let (weight, above) = match &above.kind {
                Kind::Binary(Operator::Times, weight, last) => {
                    ([of(weight), vec![Node::Operator { text: "·" }]].concat(), last)
                }
                _ => (Vec::new(), above),
            };
            [weight, vec![Node::Fraction { above: of(above.unbracketed()), below: of(below.unbracketed()) }]]
                .concat()
        }
        Kind::Binary(Operator::Power, base, exponent) => {
            let base = of(base);
            let base = if matches!(base[..], [Node::Fraction { .. }]) { bracketed(base) } else { base };
            vec![Node::Power { base, exponent: of(exponent.unbracketed()) }]
        }
        Kind::Binary(operator, left, right) => {
            let text = match operator {
                Operator::Plus => "+",
                Operator::Minus => "−",
                _ => "·",
            };
            [of(left), vec![Node::Operator { text }], after_operator(right)].concat()
        }
    }
}

impl Equation {
    pub fn new(nodes: Vec<Node>) -> Self {
        let alt = spoken(&nodes);
        let mut pieces: Vec<Vec<Node>> = vec![Vec::new()];
        for node in nodes {
            let length = pieces.last().map_or(0, Vec::len);
            let breaks = matches!(node, Node::Operator { text } if if text == "·" { length >= LONGEST_PIECE } else { length > 0 });
            match pieces.last_mut() {
                Some(piece) if !breaks => piece.push(node),
                _ => pieces.push(vec![node]),
            }
        }
        Self { pieces, alt }
    }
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
