//! The promise of the pocket calculator: what is printed is worked out here, apart from the product's own code.

use num_rational::BigRational as Ratio;
use num_traits::{Signed, ToPrimitive};

use crate::support::*;

const SYMBOL: &str = "symbol";

fn number(german: &str) -> Ratio {
    let digits = german.replace('.', "").replace('−', "-");
    let places = digits.split_once(',').map_or(0, |(_, after)| after.len());
    format!("{}/1{}", digits.replace(',', ""), "0".repeat(places)).parse().unwrap()
}

fn rounded(value: &Ratio, places: i32) -> Ratio {
    let scale = number("10").pow(places);
    (value * &scale).round() / scale
}

/// MathML as the keys one would press. A symbol is the key `SYMBOL`.
fn keys(mathml: &str) -> Vec<String> {
    let (mut keys, mut open) = (Vec::new(), Vec::new());
    for (tag, content) in mathml.split('<').filter_map(|piece| piece.split_once('>')) {
        match tag.split(' ').next().unwrap() {
            "mn" | "mo" => keys.push(content.to_owned()),
            "mi" if ["runden", "abschneiden", "min", "max"].contains(&content) => {
                keys.push(content.to_owned())
            }
            "mi" => keys.push(SYMBOL.into()),
            name @ ("mfrac" | "msup") => {
                open.push(if name == "mfrac" { "/" } else { "^" });
                keys.push("(".into());
            }
            "/mfrac" | "/msup" => {
                open.pop();
                keys.pop();
                keys.push(")".into());
            }
            "mrow" => {
                keys.extend(open.last().is_some_and(|parent| *parent != "row").then(|| "(".into()));
                open.push("row");
            }
            "/mrow" => {
                open.pop();
                keys.extend(
                    open.last()
                        .filter(|parent| **parent != "row")
                        .into_iter()
                        .flat_map(|sign| [")".into(), sign.to_string()]),
                );
            }
            _ => {}
        }
    }
    keys
}

fn calculate(keys: &mut &[String], tightest: u8) -> Ratio {
    fn press<'k>(keys: &mut &'k [String]) -> &'k str {
        keys.split_off_first().unwrap()
    }
    let mut value = match press(keys) {
        "−" => -calculate(keys, 3),
        "(" => (calculate(keys, 0), press(keys)).0,
        name @ ("runden" | "abschneiden" | "min" | "max") => {
            let (_, first, _, second, _) =
                (press(keys), calculate(keys, 0), press(keys), calculate(keys, 0), press(keys));
            match name {
                "runden" => rounded(&first, second.to_i32().unwrap()),
                "abschneiden" => {
                    (first * number("10").pow(second.to_i32().unwrap())).trunc()
                        / number("10").pow(second.to_i32().unwrap())
                }
                "min" => first.min(second),
                _ => first.max(second),
            }
        }
        digits => number(digits),
    };
    let binding = |key: &String| {
        [("+", 1), ("−", 1), ("·", 2), ("/", 2), ("^", 3)]
            .iter()
            .find(|(sign, _)| sign == key)
            .map(|(_, binding)| *binding)
    };
    while let Some(binding) = keys.first().and_then(binding).filter(|binding| *binding > tightest) {
        value = match (press(keys), calculate(keys, binding)) {
            ("+", right) => value + right,
            ("−", right) => value - right,
            ("·", right) => value * right,
            ("/", right) => value / right,
            (_, right) => value.pow(right.to_i32().unwrap()),
        };
    }
    value
}

/// Checks each filled-in formula against the result printed after it, and returns the exact results.
#[track_caller]
fn recalculate(html: &str) -> Vec<Ratio> {
    let mut results = Vec::new();
    for formula in html.split("<math ").skip(1) {
        let (mathml, after) = formula.split_once("</math>").unwrap();
        // A line may go on from symbols to numbers, and from there to the result.
        let line = keys(mathml);
        let mut sides =
            line.split(|key| key == "=" || key == "≈").filter(|side| !side.contains(&SYMBOL.into()));
        let Some(keys) = sides.next() else { continue };
        let mut rest = keys;
        let value = calculate(&mut rest, 0);
        assert!(rest.is_empty(), "{}", keys.join(" "));
        let in_table = || {
            visible(&format!("<body><x {}", after.split_once("class=\"number\"").unwrap().1))
                .split(' ')
                .next()
                .unwrap()
                .to_owned()
        };
        let printed = sides.next().map_or_else(in_table, |result| result[0].clone());
        let places = printed.split_once(',').map_or(0, |(_, after)| after.len());
        assert_eq!(rounded(&value, places as i32), number(&printed), "{}", keys.join(" "));
        results.push(value);
    }
    results
}

#[test]
fn every_printed_formula_of_the_shipped_sheets_gives_its_price() {
    let project = Project::shipped();
    // One for each calculated price, and one for each factor.
    for (name, count) in
        [("edingen", 13), ("mannheim-therma", 11), ("mainz-berliner-siedlung", 15), ("musterstadt", 3)]
    {
        assert_eq!(recalculate(&project.html(&format!("tariffs/{name}.toml"))).len(), count, "{name}");
    }
}

#[test]
fn mainz_prints_enough_of_k_for_the_gross_price_too() {
    let results = recalculate(&Project::shipped().html("tariffs/mainz-berliner-siedlung.toml"));
    assert_eq!(
        [rounded(&results[1], 2), rounded(&(&results[1] * number("1,19")), 2)],
        [number("101,92"), number("121,29")]
    );
}

#[test]
fn a_repeating_decimal_on_an_exact_tie_is_printed_as_a_fraction() {
    let project = Project::with(&format!(
        "values.F.formula = \"0.5 + 0.5 * 100.1/90\"\nprices.A = {{ unit = \"EUR/a\", formula = \"63 * F\" }}{YEAR_2026}"
    ));
    assert_eq!(recalculate(&project.html("t.toml")).last(), Some(&number("66,535")));
}

fn random_formula(random: &mut fastrand::Rng, depth: u8) -> String {
    if depth == 0 {
        return random.choice(["X", "Y", "Z", "0.35", "7", "12.5", "-X", "Y^2"]).unwrap().to_owned();
    }
    let [left, right] = [(); 2].map(|()| {
        let shallower = random.u8(0..depth);
        random_formula(random, shallower)
    });
    let divisor = random.choice(["X", "Z", "3", "(Y + 2)", "(X * Y)", "(Y / 7)"]).unwrap();
    match random.u8(0..9) {
        0 => format!("{left} + {right}"),
        1 => format!("{left} - ({right})"),
        2 => format!("({left}) * {right}"),
        3 => format!("{left} * ({right}) / {divisor}"),
        4 => format!("({left}) / {divisor} / {divisor}"),
        5 => format!("round({left}, 3) - {right}"),
        6 => format!("max({left}, {right})"),
        7 => format!("trunc({left}, 2)"),
        _ => format!("-({left}) * 2"),
    }
}

#[test]
fn random_formulas_print_what_they_compute() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..4 {
        let values = format!(
            "values.X.formula = \"{}/7\"\nvalues.Y.formula = \"{}/3\"\nvalues.Z.value = -1.25\n",
            random.u8(1..),
            random.u8(1..)
        );
        let prices: String = (0..25)
            .map(|index| {
                format!(
                    "prices.P{index}x = {{ unit = \"EUR/a\", formula = \"{}\" }}\n",
                    random_formula(&mut random, 3)
                )
            })
            .collect();
        let results = recalculate(&Project::with(&format!("{values}{prices}{YEAR_2026}")).html("t.toml"));
        assert!(results.len() >= 25 && results.iter().any(Signed::is_negative));
    }
}
