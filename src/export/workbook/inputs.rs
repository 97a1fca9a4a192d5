//! The sheet of inputs. Each gets a named cell when a formula first needs it.

use std::collections::HashMap;

use rust_decimal::Decimal;
use rust_xlsxwriter::utility::{cell_range, row_col_to_cell_absolute};
use rust_xlsxwriter::{Formula, XlsxError};

use super::formula::{rounded, spreadsheet};
use super::{Book, INPUTS, binary, number_format, typed_format};
use crate::calc::{Calculation, Input, Origin, Subject, Term};
use crate::document::{german, labels};
use crate::number::{MOST_PLACES, Mode, exact, fixed};

const VALUE_COLUMN: u16 = 2;
const PARTS_COLUMN: u16 = 5;

impl Book<'_> {
    /// `side` says whether other prices count net or gross.
    pub(super) fn formula(&mut self, calculation: &Calculation, side: &str) -> Result<String, XlsxError> {
        let names = calculation
            .inputs
            .iter()
            .map(|input| Ok((input.symbol, self.name(input, side)?)))
            .collect::<Result<HashMap<_, _>, XlsxError>>()?;
        Ok(spreadsheet(&calculation.formula.root, &|symbol| names[symbol].clone()))
    }

    fn name(&mut self, input: &Input, side: &str) -> Result<String, XlsxError> {
        let term = &*input.term;
        if let Subject::Price(_, row) = term.subject
            && let Some(quote) = self.list.quote(&row.id).filter(|_| !input.symbol.previous)
        {
            let own = &self.price_names[row.id.as_str()];
            if exact(quote.net.decimal) == term.exact {
                return Ok(format!("{side}_{own}"));
            }
            if exact(quote.gross) == term.exact {
                return Ok(format!("Brutto_{own}"));
            }
        }
        let age = if input.symbol.previous { ", Vorwert" } else { "" };
        let (wanted, label) = match term.subject {
            Subject::Price(price, row) => {
                (format!("Alt_{}", row.id), format!("{}, bisher", labels::full(self.list.tariff, price, row)))
            }
            Subject::PriceBase(price, row) => (
                format!("Basis_{}", row.id),
                format!("{}, Basispreis", labels::full(self.list.tariff, price, row)),
            ),
            Subject::ValueBase(value) => {
                (format!("Basis_{}", value.name), format!("{}, Basiswert", value.label))
            }
            Subject::Value(value) => (
                format!("{}_{}", if input.symbol.previous { "Alt" } else { "Wert" }, value.name),
                format!("{}{age}", value.label),
            ),
        };
        if let Some(known) = self.names.get(&(wanted.clone(), term.exact.clone())) {
            return Ok(known.clone());
        }
        let computed =
            input.calculation().map(|calculation| self.formula(calculation, "Netto")).transpose()?;
        let (name, row) = self.input_row(&wanted, &label)?;
        self.names.insert((wanted, term.exact.clone()), name.clone());
        let places = term.decimal.map_or(6, |decimal| decimal.scale());
        let computed = if computed.is_some() { computed } else { self.mean(row, term)? };
        match computed {
            Some(formula) => {
                let formula =
                    if term.unrounded.is_some() { rounded(&formula, places, Mode::HalfUp) } else { formula };
                self.inputs.write_formula_with_format(
                    row,
                    VALUE_COLUMN,
                    Formula::new(formula).set_result(fixed(&term.exact, MOST_PLACES)),
                    &number_format(places),
                )?
            }
            None => self.inputs.write_number_with_format(
                row,
                VALUE_COLUMN,
                binary(&term.exact),
                &typed_format(places),
            )?,
        };
        if let Subject::Value(value) | Subject::ValueBase(value) = term.subject {
            let source =
                value.source.clone().or(term.reading().map(|reading| reading.provenance.source.clone()));
            let described = [source, term.reading().map(|reading| german::span(reading.span))]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>();
            self.inputs.write_row(
                row,
                VALUE_COLUMN + 1,
                [term.index_base.clone().unwrap_or_default(), described.join("; ")],
            )?;
        }
        Ok(name)
    }

    /// Writes the single values of a mean to its right.
    fn mean(&mut self, row: u32, term: &Term) -> Result<Option<String>, XlsxError> {
        let Origin::Series(reading) = &term.origin else { return Ok(None) };
        for (column, part) in (PARTS_COLUMN..).zip(&reading.parts) {
            self.inputs.write_number_with_format(
                row,
                column,
                binary(&exact(part.value)),
                &typed_format(part.value.scale()),
            )?;
        }
        let range = cell_range(row, PARTS_COLUMN, row, PARTS_COLUMN + reading.parts.len() as u16 - 1);
        let weights: Option<Vec<String>> =
            reading.parts.iter().map(|part| part.weight.map(|weight| weight.to_string())).collect();
        Ok(Some(weights.map_or_else(
            || format!("AVERAGE({range})"),
            |weights| format!("SUMPRODUCT({range},{{{0}}})/SUM({0})", weights.join(",")),
        )))
    }

    pub(super) fn constant(
        &mut self,
        wanted: &str,
        label: &str,
        value: Decimal,
    ) -> Result<String, XlsxError> {
        let (name, row) = self.input_row(wanted, label)?;
        self.inputs.write_number_with_format(
            row,
            VALUE_COLUMN,
            binary(&exact(value)),
            &typed_format(value.scale()),
        )?;
        Ok(name)
    }

    fn input_row(&mut self, wanted: &str, label: &str) -> Result<(String, u32), XlsxError> {
        let (name, row) = (self.fresh(wanted), self.next_row);
        self.next_row += 1;
        self.inputs.write_row(row, 0, [name.as_str(), label])?;
        self.workbook
            .define_name(&name, &format!("={INPUTS}!{}", row_col_to_cell_absolute(row, VALUE_COLUMN)))?;
        Ok((name, row))
    }
}
