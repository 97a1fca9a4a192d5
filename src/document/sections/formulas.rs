//! Each clause in symbols and with the numbers put in.

use std::cell::RefCell;
use std::collections::HashSet;

use num_traits::{One, Zero};
use rust_decimal::Decimal;

use super::Draft;
use super::data::values_table;
use crate::calc::{Calculation, Input, Quote};
use crate::document::figures::Goal;
use crate::document::math::{self, Equation, Node, symbol_text};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::formula::{Formula, Symbol, Weights};
use crate::number::{Exact, exact, whole};
use crate::tariff::keys::{Element, GrossFrom, Kind};
use crate::tariff::{Every, Meaning, Price, Row, Schedule};

pub fn formulas(sheet: &Sheet) -> Draft {
    let writer = Clauses { sheet, with_data: false, shown: RefCell::default() };
    Draft::new("So werden die Preise berechnet").opening(opening(sheet)).body(writer.blocks())
}

/// The same, with gross prices and the data basis under each price.
pub fn worked(sheet: &Sheet) -> Draft {
    let writer = Clauses { sheet, with_data: true, shown: RefCell::default() };
    Draft::new("Jeder Preis, nachgerechnet").opening(opening(sheet)).body(writer.blocks())
}

fn opening(sheet: &Sheet) -> String {
    let basis = match sheet.tariff.kind {
        Kind::Heat => format!("den Preisänderungsklauseln Ihres Vertrags{}", sheet.clause_provision()),
        _ => "diesen Formeln".into(),
    };
    let rhythm = sheet
        .tariff
        .timeline
        .schedule
        .map(|schedule| format!(" Sie werden {} angepasst.", rhythm(schedule)))
        .unwrap_or_default();
    format!("Die Preise folgen {basis}.{rhythm} Alle Formeln rechnen mit Nettopreisen.")
}

fn rhythm(schedule: Schedule) -> String {
    match schedule.every {
        Every::Month => "monatlich".into(),
        Every::Quarter => "vierteljährlich".into(),
        Every::HalfYear => "halbjährlich".into(),
        Every::Year => format!(
            "jährlich zum {}.\u{a0}{}",
            schedule.from.day(),
            crate::calendar::GERMAN_MONTHS[schedule.from.month() as usize - 1]
        ),
    }
}

struct Clauses<'s, 't> {
    sheet: &'s Sheet<'s, 't>,
    with_data: bool,
    /// Formulas of values that stand further up already, by their spoken form.
    shown: RefCell<HashSet<String>>,
}

/// One calculation of a row, with the net and gross price that it leads to.
struct Working<'a, 't> {
    quote: &'a Quote<'t>,
    calculation: &'a Calculation<'t>,
    result: (Decimal, Decimal),
    remark: Option<&'static str>,
}

impl<'t> Clauses<'_, 't> {
    fn blocks(&self) -> Vec<Block> {
        let mut blocks = Vec::new();
        for price in self.sheet.list.prices() {
            for (index, (formula, rows)) in price.clauses().into_iter().enumerate() {
                blocks.extend((index == 0).then(|| {
                    Block::heading(
                        Text::from(format!("{} (", price.label)).and(symbol_text(&price.name, &[])).and(")"),
                    )
                }));
                blocks.extend(self.clause(price, formula, &rows));
            }
        }
        blocks
    }

    fn clause(&self, price: &'t Price, formula: &'t Formula, rows: &[&'t Row]) -> Vec<Block> {
        let sheet = self.sheet;
        let workings: Vec<Working> =
            rows.iter().filter_map(|row| sheet.list.quote(&row.id)).flat_map(workings).collect();
        let curves: Vec<_> = rows.iter().filter_map(|row| sheet.list.curve(&row.id)).collect();
        let direct = workings
            .iter()
            .flat_map(|working| &working.calculation.inputs)
            .chain(curves.iter().flat_map(|curve| &curve.inputs));
        let inputs = Input::with_nested(direct);
        let is_chained = formula.symbols().iter().any(|(symbol, _)| symbol.previous);
        let left = Node::symbol(&price.name, &[if is_chained { "neu" } else { "" }]);

        let mut equations = vec![Equation::new(self.symbolic(left.clone(), formula))];
        let single =
            if let ([only], 1) = (workings.as_slice(), price.rows.len()) { Some(only) } else { None };

        // Without symbols, the line with the result says the same.
        equations.retain(|_| single.is_none() || !formula.symbols().is_empty());
        equations.extend(self.value_equations(price, formula, &inputs));
        equations.extend(single.map(|only| {
            let result = result(
                only.calculation.result == exact(only.result.0),
                german::decimal(only.result.0),
                german::price_unit(price, &price.unit),
            );
            Equation::new(
                [
                    vec![left.clone(), Node::Operator { text: "=" }],
                    self.filled(only.calculation, Goal::Price(only.quote, only.result)),
                    result,
                ]
                .concat(),
            )
        }));
        equations.extend(curves.iter().map(|curve| {
            let leaf = |symbol: &Symbol| match curve.inputs.iter().find(|input| input.symbol == symbol) {
                Some(input) => sheet.figures.nodes(input, false),
                None => vec![Node::for_symbol(sheet.tariff, symbol)],
            };
            Equation::new(
                [
                    vec![Node::symbol(&curve.row.id, &[]), Node::Operator { text: "=" }],
                    math::nodes(&formula.root, &leaf),
                ]
                .concat(),
            )
        }));

        let explanation = self.explanation(price, formula, rows, workings.is_empty() && curves.is_empty());
        let mut blocks: Vec<Block> =
            (!explanation.is_empty()).then(|| Block::paragraph(explanation)).into_iter().collect();
        blocks.push(Block::Equations { equations });
        match single {
            Some(only) if self.with_data => {
                let with_unit = |figure: Decimal| {
                    german::with_unit(german::decimal(figure), german::price_unit(price, &price.unit))
                };
                let gross = with_unit(only.result.1);
                let net = match price.rounding.gross_from {
                    GrossFrom::ExactNet => "den ungerundeten Nettopreis".to_owned(),
                    GrossFrom::RoundedNet => with_unit(only.result.0),
                    GrossFrom::GrossParts => "jeden Bestandteil".to_owned(),
                };
                let text = Text::from(format!(
                    "Mit {} Umsatzsteuer auf {net} sind das ",
                    german::rate(only.quote.vat)
                ));
                blocks.extend(only.remark.is_none().then(|| {
                    Block::paragraph(text.and(Text::from(format!("{gross} brutto")).bold()).and("."))
                }));
            }
            None if !workings.is_empty() => blocks.push(self.table(price, &workings)),
            _ => {}
        }
        blocks.extend(single.filter(|only| only.remark.is_some()).map(|only| {
            let charged = german::with_unit(
                german::decimal(only.quote.net.decimal),
                german::price_unit(price, &price.unit),
            );
            Block::paragraph(format!("Das ist das volle Ergebnis der Klausel. Sie zahlen {charged} netto."))
        }));
        blocks.extend(self.with_data.then(|| values_table(sheet, &inputs, true)).flatten());
        blocks
    }

    fn symbolic(&self, left: Node, formula: &Formula) -> Vec<Node> {
        let right = math::nodes(&formula.root, &|symbol| vec![Node::for_symbol(self.sheet.tariff, symbol)]);
        [vec![left, Node::Operator { text: "=" }], right].concat()
    }

    fn filled(&self, calculation: &Calculation, goal: Goal) -> Vec<Node> {
        let figures = self.sheet.figures;
        let as_fraction = figures.needs_fractions(calculation, goal);
        math::nodes(&calculation.formula.root, &|symbol| {
            calculation.input(symbol).map(|input| figures.nodes(input, as_fraction)).unwrap_or_default()
        })
    }

    /// The formulas of the values in a clause: in symbols, and with numbers where this period has them.
    fn value_equations(&self, price: &Price, clause: &Formula, inputs: &[&Input]) -> Vec<Equation> {
        let sheet = self.sheet;
        let mut equations = Vec::new();
        for value in sheet.tariff.values_behind([clause], sheet.list.adjustment_date(price)) {
            let Some(formula) = value.formula() else { continue };
            let left = Node::symbol(&value.name, &[]);
            let mut own = vec![Equation::new(self.symbolic(left.clone(), formula))];
            for (input, calculation) in inputs
                .iter()
                .filter(|input| input.symbol.name == value.name)
                .filter_map(|input| Some((input, input.calculation()?)))
            {
                let is_exact = sheet.figures.is_exact(&input.term) && calculation.result == input.term.exact;
                let result =
                    result(is_exact, sheet.figures.show(&input.term), value.unit.clone().unwrap_or_default());
                own.push(Equation::new(
                    [
                        vec![left.clone(), Node::Operator { text: "=" }],
                        self.filled(calculation, Goal::Value(&input.term)),
                        result,
                    ]
                    .concat(),
                ));
            }
            if own.len() > 1 && formula.symbols().is_empty() {
                own.remove(0);
            }
            let spoken: String = own.iter().map(|equation| equation.alt.as_str()).collect();
            if self.shown.borrow_mut().insert(spoken) || self.with_data {
                equations.extend(own);
            }
        }
        equations
    }

    fn table(&self, price: &Price, workings: &[Working]) -> Block {
        let columns = vec![
            Column::new("Preis", Role::Wide),
            Column::new("Rechnung", Role::Text),
            Column::new("Einheit", Role::Text),
            Column::number("netto"),
            Column::number("brutto"),
        ];
        let mut table = Table::new(format!("Berechnung: {}", price.label), columns);
        for Working { quote, calculation, result, remark } in workings {
            let [net, gross] = [result.0, result.1].map(german::decimal);
            table.push(
                RowStyle::Plain,
                vec![
                    Cell::new(
                        labels::row(self.sheet.tariff, price, quote.row).as_ref().unwrap_or(&price.label),
                    )
                    .with(*remark),
                    Cell {
                        equation: Some(Equation::new(self.filled(calculation, Goal::Price(quote, *result)))),
                        ..Cell::default()
                    },
                    Cell::new(german::price_unit(price, &quote.row.unit)),
                    if self.with_data { Cell::new(net) } else { Cell::bold(net) },
                    Cell::bold(self.with_data.then_some(gross)),
                ],
            );
        }
        table.finish()
    }

    fn explanation(&self, price: &Price, formula: &Formula, rows: &[&Row], is_unused: bool) -> Text {
        let tariff = self.sheet.tariff;
        let mut sentences: Vec<Text> = Vec::new();
        if price.clauses().len() > 1 || rows.len() < price.rows.len() {
            sentences.push(
                format!(
                    "Gilt für: {}.",
                    german::list(rows.iter().filter_map(|row| labels::row(tariff, price, row)), "und")
                )
                .into(),
            );
        }
        sentences.extend(
            tariff
                .weights(price, formula, self.sheet.list.adjustment_date(price))
                .map(|weights| self.weights_sentence(price, &weights)),
        );
        sentences.extend(price.unit.is_per_energy().then(|| self.elements(price, formula)));
        sentences.extend(
            price
                .schedule
                .map(|schedule| format!("Dieser Preis wird {} angepasst.", rhythm(schedule)).into()),
        );
        let mut meanings: Vec<Text> = Vec::new();
        for (symbol, _) in formula.symbols() {
            let meaning = match tariff.meaning(&symbol.name) {
                Some(Meaning::PriceBase(name)) if name == price.name => {
                    let figure = if let [Row { base: Some(base), unit, .. }] = price.rows.as_slice() {
                        format!(
                            " von {}",
                            german::with_unit(german::decimal(base.value), german::price_unit(price, unit))
                        )
                    } else {
                        String::new()
                    };
                    format!(
                        "der Basispreis{figure}{}",
                        price.base_note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default()
                    )
                }
                Some(Meaning::Price(name, _)) if name == price.name && symbol.previous => {
                    "der bisherige Preis; „alt“ steht für die vorige Anpassung".into()
                }
                Some(Meaning::Price(name, _)) => format!(
                    "der gerundete Nettopreis „{}“",
                    tariff.price_on(name, self.sheet.list.from).map_or(name, |other| &other.label)
                ),
                Some(Meaning::Quantity(name)) => {
                    let quantity = &tariff.quantities[name];
                    format!(
                        "Ihr Wert für „{}“{}",
                        quantity.label,
                        quantity.unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default()
                    )
                }
                _ => continue,
            };
            meanings.push(
                math::inline(&[Node::for_symbol(tariff, symbol)])
                    .and(if meanings.is_empty() { " ist " } else { " " })
                    .and(meaning),
            );
        }
        sentences.extend((!meanings.is_empty()).then(|| Text::join(meanings, ", ").and(".")));
        sentences.extend(is_unused.then(|| {
            "Für diesen Zeitraum ist der Preis fest vorgegeben; die Formel wird nicht angewendet.".into()
        }));
        Text::join(sentences, " ")
    }

    fn elements(&self, price: &Price, formula: &Formula) -> Text {
        let values = self.sheet.tariff.values_behind([formula], self.sheet.list.adjustment_date(price));
        let kinds: [(&str, &[Element]); 2] =
            [("Kostenelement", &[Element::Cost, Element::Fuel]), ("Marktelement", &[Element::Market])];
        let sentences = kinds.map(|(name, elements)| {
            let members =
                values.iter().filter(|value| value.element.is_some_and(|own| elements.contains(&own)));
            let members = Text::join(members.map(|value| symbol_text(&value.name, &[])), ", ");
            (!members.is_empty()).then(|| Text::from(format!("{name}: ")).and(members).and("."))
        });
        Text::join(sentences, " ")
    }

    /// Labels stand in brackets, because a generated sentence cannot know their gender.
    fn weights_sentence(&self, price: &Price, weights: &Weights) -> Text {
        let share = |share: &Exact| german::with_unit(german::short(&(share * whole(100)), 4), "%");
        let mut text = Text::from("Der Preis ist ");
        for (index, (name, weight)) in weights.shares.iter().enumerate() {
            let joiner = if index == 0 {
                ""
            } else if index + 1 == weights.shares.len() {
                " und "
            } else {
                ", "
            };
            let label = self
                .sheet
                .tariff
                .value_until(name, self.sheet.list.adjustment_date(price))
                .last()
                .map(|value| &value.label);
            let extent = if weight.is_one() { "ganz".into() } else { format!("zu {}", share(weight)) };
            text = text
                .and(format!("{joiner}{extent} an "))
                .and(symbol_text(name, &[]))
                .and(label.filter(|label| *label != name).map(|label| format!(" ({label})")));
        }
        text.and(if weights.fixed.is_zero() {
            " gebunden.".into()
        } else {
            format!(" gebunden; {} sind fest.", share(&weights.fixed))
        })
    }
}

fn workings<'a, 't>(quote: &'a Quote<'t>) -> impl Iterator<Item = Working<'a, 't>> {
    let remark = quote.in_full.map(|_| "mit festgehaltenen Werten");
    let charged = quote.net.calculation.as_ref().map(|calculation| Working {
        quote,
        calculation,
        result: (quote.net.decimal, quote.gross),
        remark,
    });
    let in_full = quote.net.waiver.as_ref().zip(quote.in_full);
    charged.into_iter().chain(in_full.map(|(full, result)| Working {
        quote,
        calculation: &full.calculation,
        result,
        remark: Some("volles Ergebnis der Klausel"),
    }))
}

fn result(is_exact: bool, text: String, unit: String) -> Vec<Node> {
    vec![Node::Operator { text: if is_exact { "=" } else { "≈" } }, Node::Result { text, unit }]
}
