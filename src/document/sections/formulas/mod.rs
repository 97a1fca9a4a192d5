//! Each clause in symbols and with the numbers put in.

mod explanation;
mod factor;
mod working;

use std::collections::{HashMap, HashSet};

use super::Draft;
use super::data::{description, is_in_table, values_table};
use crate::calc::{Curve, Input};
use crate::document::figures::Goal;
use crate::document::math::{self, Equation, Node, symbol_text};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::formula::{Formula, Symbol};
use crate::tariff::keys::GrossFrom;
use crate::tariff::{Price, Row, Value};
use factor::Factor;
use working::{Side, Working, chained, equation, result};

pub use working::filled;

pub fn formulas(sheet: &Sheet) -> Draft {
    let body = Clauses::new(sheet, false).blocks();
    Draft::new("So werden die Preise berechnet").opening(explanation::opening(sheet)).body(body)
}

/// The same, with gross prices, and each value under the first price that uses it.
pub fn worked(sheet: &Sheet) -> Draft {
    let body = Clauses::new(sheet, true).blocks();
    Draft::new("Jeder Preis, nachgerechnet").opening(explanation::opening(sheet)).body(body)
}

/// Writes the clauses one after the other, and remembers what stands further up already.
struct Clauses<'s, 't> {
    sheet: &'s Sheet<'s, 't>,
    with_data: bool,
    /// The formulas of values, by their spoken form.
    shown_equations: HashSet<String>,
    /// The label of the price under which a factor is worked, by the factor's spoken form.
    shown_factors: HashMap<String, &'t str>,
    shown_inputs: Vec<&'s Input<'t>>,
    /// What the values mean whose formulas have just been written.
    notes: Vec<Text>,
}

impl<'s, 't> Clauses<'s, 't> {
    fn new(sheet: &'s Sheet<'s, 't>, with_data: bool) -> Self {
        Self {
            sheet,
            with_data,
            shown_equations: HashSet::new(),
            shown_factors: HashMap::new(),
            shown_inputs: Vec::new(),
            notes: Vec::new(),
        }
    }

    fn blocks(mut self) -> Vec<Block> {
        let sheet = self.sheet;
        let prices: Vec<&Price> = sheet.list.prices().filter(|price| !price.clauses().is_empty()).collect();
        let (mut blocks, mut idle) = (Vec::new(), Vec::new());
        for price in prices {
            let is_idle =
                |row: &Row| Working::all_of(sheet, &[row]).is_empty() && sheet.list.curve(&row.id).is_none();
            if price.clauses().len() == 1
                && price.rows.iter().all(|row| row.formula.is_some() && is_idle(row))
            {
                idle.push(price);
                continue;
            }
            blocks.push(Block::heading(named(price)));
            for (formula, rows) in price.clauses() {
                blocks.extend(self.clause(price, formula, &rows));
            }
        }
        let has_heading = !blocks.is_empty();
        blocks.extend(self.idle_clauses(&idle, has_heading));
        blocks
    }

    /// Clauses that this period does not apply have no numbers, so they stand together.
    fn idle_clauses(&mut self, prices: &[&'t Price], has_heading: bool) -> Vec<Block> {
        if prices.is_empty() {
            return Vec::new();
        }
        let clauses: Vec<(&Price, &Formula)> =
            prices.iter().map(|price| (*price, price.clauses()[0].0)).collect();
        let mut equations: Vec<Equation> = clauses
            .iter()
            .map(|(price, formula)| self.in_symbols(left_side(price, formula), formula))
            .collect();
        for (price, formula) in &clauses {
            equations.extend(self.value_equations(price, formula, &[]));
        }
        let mut blocks = Vec::new();
        if has_heading {
            blocks.push(Block::heading(Text::join(prices.iter().map(|price| named(price)), ", ")));
        }
        blocks.push(Block::paragraph(explanation::of_idle_clauses(self.sheet, &clauses)));
        blocks.push(Block::Equations { equations });
        blocks.extend(self.take_notes());
        blocks
    }

    fn clause(&mut self, price: &'t Price, formula: &'t Formula, rows: &[&'t Row]) -> Vec<Block> {
        let sheet = self.sheet;
        let workings = Working::all_of(sheet, rows);
        let curves: Vec<&Curve> = rows.iter().filter_map(|row| sheet.list.curve(&row.id)).collect();
        let of_workings = workings.iter().flat_map(|working| &working.calculation.inputs);
        let inputs = Input::with_nested(of_workings.chain(curves.iter().flat_map(|curve| &curve.inputs)));
        let only = if workings.len() == 1 && price.rows.len() == 1 { workings.first() } else { None };

        // A factor is worth it for several rows, or if it stands further up already.
        let bracket = workings.first().and_then(|first| Factor::sum_in_numbers(sheet, first));
        let earlier = bracket.as_ref().and_then(|bracket| self.shown_factors.get(bracket).copied());
        let factor = if only.is_none() || earlier.is_some() {
            Factor::shared_by(sheet, price, &workings)
        } else {
            None
        };
        let worked_under = earlier.filter(|_| factor.is_some());

        let left = left_side(price, formula);
        let mut equations = Vec::new();
        // Without symbols, the line with the result says the same.
        if only.is_none() || !formula.symbols().is_empty() {
            equations.push(self.in_symbols(left.clone(), formula));
        }
        equations.extend(self.value_equations(price, formula, &inputs));
        if let (Some(factor), Some(bracket), None) = (&factor, bracket, worked_under) {
            self.shown_factors.insert(bracket, &price.label);
            equations.push(factor.equation.clone());
        }
        if let Some(only) = only {
            equations.push(equation(
                left,
                [self.sum_of(only, factor.as_ref()), only.result(factor.is_some())].concat(),
            ));
        }
        for curve in &curves {
            equations.extend(self.curve(price, curve));
        }

        let is_idle = workings.is_empty() && curves.is_empty();
        let words = explanation::of_clause(sheet, price, formula, rows, worked_under, is_idle);
        let mut blocks = Vec::new();
        if !words.is_empty() {
            blocks.push(Block::paragraph(words));
        }
        blocks.push(Block::Equations { equations: chained(equations) });
        blocks.extend(self.take_notes());
        if let Some(only) = only {
            blocks.extend(self.conclusion(only));
        } else if !workings.is_empty() {
            blocks.push(self.table(price, &workings, factor.as_ref()));
        }
        if self.with_data {
            blocks.extend(self.data_not_yet_shown(&inputs));
        }
        blocks
    }

    fn in_symbols(&self, left: Node, formula: &Formula) -> Equation {
        equation(
            left,
            math::nodes(&formula.root, &|symbol| vec![Node::for_symbol(self.sheet.tariff, symbol)]),
        )
    }

    fn sum_of(&self, working: &Working, factor: Option<&Factor>) -> Vec<Node> {
        match factor {
            Some(factor) => factor.applied_to(self.sheet, working),
            None => filled(self.sheet, working.calculation, working.goal()),
        }
    }

    /// All is filled in but the customer's quantities. With the old line, a customer can work out their change.
    fn curve(&self, price: &Price, curve: &Curve) -> Vec<Equation> {
        let sheet = self.sheet;
        let filled_in = |curve: &Curve| {
            let leaf = |symbol: &Symbol| match curve.inputs.iter().find(|input| input.symbol == symbol) {
                Some(input) => sheet.figures.nodes(input, false),
                None => vec![Node::for_symbol(sheet.tariff, symbol)],
            };
            math::nodes(&curve.formula.root, &leaf)
        };
        let (id, new) = (&curve.row.id, filled_in(curve));
        let old = sheet.old_curve(curve).filter(|_| sheet.prints("changes")).map(filled_in);
        let mut equations = Vec::new();
        if !curve.inputs.is_empty() || price.rows.len() > 1 {
            equations.push(equation(Node::symbol(id, &[]), new.clone()));
        }
        if let Some(old) = old.filter(|old| *old != new) {
            equations.push(equation(Node::symbol(id, &["bisher"]), old));
        }
        equations
    }

    /// The formulas of the values in a clause, unless they stand further up.
    fn value_equations(&mut self, price: &Price, clause: &Formula, inputs: &[&Input]) -> Vec<Equation> {
        let sheet = self.sheet;
        let mut equations = Vec::new();
        for value in sheet.tariff.values_behind([clause], sheet.list.adjustment_date(price)) {
            let own = self.equations_of(value, inputs);
            let spoken: String = own.iter().map(|equation| equation.alt.as_str()).collect();
            if self.shown_equations.insert(spoken) {
                if !own.is_empty() && sheet.prints("sources") && !is_in_table(&value.name, inputs) {
                    self.notes.extend(
                        description(sheet, value, None)
                            .map(|text| symbol_text(&value.name, &[]).and(": ").and(text)),
                    );
                }
                equations.extend(own);
            }
        }
        equations
    }

    fn take_notes(&mut self) -> Vec<Block> {
        self.notes.drain(..).map(Block::note).collect()
    }

    /// In symbols, and with numbers where this period has them.
    fn equations_of(&self, value: &Value, inputs: &[&Input]) -> Vec<Equation> {
        let Some(formula) = value.formula() else { return Vec::new() };
        let (figures, left) = (self.sheet.figures, Node::symbol(&value.name, &[]));
        let mut equations = Vec::new();
        for input in inputs.iter().filter(|input| input.symbol.name == value.name) {
            let Some(calculation) = input.calculation() else { continue };
            let is_exact = figures.is_exact(&input.term) && calculation.result == input.term.exact;
            let sum = filled(self.sheet, calculation, Goal::Value(&input.term));
            let result = result(is_exact, figures.show(&input.term), value.unit.clone().unwrap_or_default());
            equations.push(equation(left.clone(), [sum, result].concat()));
        }
        if equations.is_empty() || !formula.symbols().is_empty() {
            equations.insert(0, self.in_symbols(left, formula));
        }
        equations
    }

    /// What follows the calculation of a price without rows.
    fn conclusion(&self, working: &Working) -> Option<Block> {
        let (quote, price) = (working.quote, working.quote.price);
        let with_unit =
            |figure| german::with_unit(german::decimal(figure), german::price_unit(price, &price.unit));
        if working.side == Side::InFull {
            let charged = with_unit(quote.net.stated()) + labels::side(quote.row);
            return Some(Block::paragraph(format!(
                "Das ist das volle Ergebnis der Klausel. Sie zahlen {charged}."
            )));
        }
        if !self.with_data || quote.row.is_gross || self.sheet.list.vat_of(quote.row).is_none() {
            return None;
        }
        let taxed = match price.rounding.gross_from {
            GrossFrom::ExactNet => "den ungerundeten Nettopreis".to_owned(),
            GrossFrom::RoundedNet => with_unit(working.net),
            GrossFrom::GrossParts => "jeden Bestandteil".to_owned(),
        };
        let lead = Text::from(format!("Mit {} Umsatzsteuer auf {taxed} sind das ", german::rate(quote.vat)));
        let gross = Text::from(format!("{} brutto", with_unit(working.gross))).bold();
        Some(Block::paragraph(lead.and(gross).and(".")))
    }

    fn table(&self, price: &Price, workings: &[Working], factor: Option<&Factor>) -> Block {
        let columns = vec![
            Column::new("Preis", Role::Wide),
            Column::new("Rechnung", Role::Text),
            Column::new("Einheit", Role::Text),
            Column::number("netto"),
            Column::number("brutto"),
        ];
        let mut table = Table::new(format!("Berechnung: {}", price.label), columns);
        for working in workings {
            let row = working.quote.row;
            let label = labels::row(self.sheet.tariff, price, row).unwrap_or_else(|| price.label.clone());
            let mut cells = vec![
                Cell::new(label).with(working.side.remark()),
                Cell { equation: Some(Equation::new(self.sum_of(working, factor))), ..Cell::default() },
                Cell::new(german::price_unit(price, &row.unit)),
            ];
            let (net, gross) = (german::decimal(working.net), german::decimal(working.gross));
            if row.is_gross {
                cells.extend([Cell::default(), Cell::bold(gross)]);
            } else if self.with_data && self.sheet.list.vat_of(row).is_some() {
                cells.extend([Cell::new(net), Cell::bold(gross)]);
            } else {
                cells.extend([Cell::bold(net), Cell::default()]);
            }
            table.push(RowStyle::Plain, cells);
        }
        table.finish()
    }

    fn data_not_yet_shown(&mut self, inputs: &[&'s Input<'t>]) -> Option<Block> {
        let is_same = |a: &Input, b: &Input| a.symbol == b.symbol && a.term.exact == b.term.exact;
        let mut fresh = inputs.to_vec();
        fresh.retain(|input| !self.shown_inputs.iter().any(|shown| is_same(shown, input)));
        self.shown_inputs.extend(&fresh);
        values_table(self.sheet, &fresh, true)
    }
}

/// "Arbeitspreis (AP)".
fn named(price: &Price) -> Text {
    let symbol = symbol_text(&price.name, &[]);
    if price.label == price.name {
        symbol
    } else {
        Text::from(format!("{} (", price.label)).and(symbol).and(")")
    }
}

fn left_side(price: &Price, formula: &Formula) -> Node {
    let is_chained = formula.symbols().iter().any(|(symbol, _)| symbol.previous);
    Node::symbol(&price.name, if is_chained { &["neu"] } else { &[] })
}
