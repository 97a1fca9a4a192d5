//! A workbook for auditors: inputs in named cells, prices as live formulas, and our exact result beside each.

use std::collections::{HashMap, HashSet};

use num_traits::ToPrimitive;
use rust_decimal::Decimal;
use rust_xlsxwriter::utility::{cell_range, row_col_to_cell_absolute};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Formula, Workbook, Worksheet, XlsxError};

use crate::calc::{Calculation, Input, Origin, PriceList, Quote, Subject, Term};
use crate::diagnostic::Diagnostic;
use crate::document::{german, labels};
use crate::formula::{Expr, Syntax};
use crate::message::messages;
use crate::number::{Exact, MOST_PLACES, Mode, exact, fixed};
use crate::tariff::keys::GrossFrom;

const PRICES: &str = "Preise";
const INPUTS: &str = "Eingaben";
const COMPONENTS: &str = "Bestandteile";
const FIRST_ROW: u32 = 3;
const VALUE_COLUMN: u16 = 2;
const PARTS_COLUMN: u16 = 5;
/// Spreadsheets compute in binary, so 66,535 may lie just below its tie. Rounding to these places first puts it back.
const NOISE_PLACES: u32 = 10;

/// The only place where a figure becomes a float: the file format knows nothing else.
fn binary(value: &Exact) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

fn rounded(term: &str, places: u32, mode: Mode) -> String {
    let term = format!("ROUND({term},{})", NOISE_PLACES.max(places));
    match mode {
        Mode::HalfUp => format!("ROUND({term},{places})"),
        Mode::Down => format!("ROUNDDOWN({term},{places})"),
        Mode::Up => format!("ROUNDUP({term},{places})"),
        Mode::HalfEven => format!(
            "IF(MOD(ROUND(ABS({term})*10^{places},6),2)=0.5,ROUNDDOWN({term},{places}),ROUND({term},{places}))"
        ),
    }
}

/// Signs and powers get brackets, since spreadsheets bind `-` and `^` otherwise than we do.
fn spreadsheet(expr: &Expr, name: &dyn Fn(&crate::formula::Symbol) -> String) -> String {
    let of = |expr: &Expr| spreadsheet(expr, name);
    let each = |arguments: &[Expr]| arguments.iter().map(of).collect::<Vec<_>>().join(",");
    let operand = |expr: &Expr| {
        if matches!(expr.kind, Syntax::Binary(crate::formula::Operator::Power, ..)) {
            format!("({})", of(expr))
        } else {
            of(expr)
        }
    };
    match &expr.kind {
        Syntax::Number(number) => number.to_string(),
        Syntax::Symbol(symbol) => name(symbol),
        Syntax::Negative(inner) => format!("(-{})", operand(inner)),
        Syntax::Brackets(inner) => format!("({})", of(inner)),
        Syntax::Binary(operator, left, right) => format!("{}{}{}", of(left), operator.sign(), operand(right)),
        Syntax::Round(inner, places, mode) => rounded(&of(inner), *places, *mode),
        Syntax::Min(arguments) => format!("MIN({})", each(arguments)),
        Syntax::Max(arguments) => format!("MAX({})", each(arguments)),
    }
}

struct Book<'l> {
    list: &'l PriceList<'l>,
    workbook: Workbook,
    inputs: Worksheet,
    next_row: u32,
    /// Cell names by what they hold.
    names: HashMap<(String, Exact), String>,
    taken: HashSet<String>,
    /// By row id, without the `Netto_` or `Brutto_`.
    price_names: HashMap<&'l str, String>,
}

pub fn workbook(list: &PriceList) -> Result<Vec<u8>, Diagnostic> {
    let mut book = Book {
        list,
        workbook: Workbook::new(),
        inputs: Worksheet::new(),
        next_row: FIRST_ROW,
        names: HashMap::new(),
        taken: HashSet::new(),
        price_names: HashMap::new(),
    };
    book.price_names =
        list.quotes.iter().map(|quote| (quote.row.id.as_str(), book.fresh(&quote.row.id))).collect();
    book.write().map_err(|error| Diagnostic::error(WorkbookFails { cause: error.to_string() }))
}

fn number_format(places: u32) -> Format {
    Format::new().set_num_format(format!(
        "#,##0{}{}",
        if places > 0 { "." } else { "" },
        "0".repeat(places as usize)
    ))
}

fn typed_format(places: u32) -> Format {
    number_format(places).set_background_color(0xfff6dd)
}

impl<'l> Book<'l> {
    /// Names ignore case in a spreadsheet.
    fn fresh(&mut self, wanted: &str) -> String {
        let plain: String = wanted
            .trim_end_matches(')')
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
            .collect();
        let mut candidates =
            [plain.clone()].into_iter().chain((2..).map(|number| format!("{plain}_{number}")));
        candidates.find(|name| self.taken.insert(name.to_lowercase())).unwrap_or(plain)
    }

    fn head(
        &self,
        sheet: &mut Worksheet,
        name: &str,
        remark: &str,
        columns: &[(&str, u8)],
    ) -> Result<(), XlsxError> {
        let title =
            format!("{}, gültig {}", self.list.tariff.title, german::from_to(self.list.from, self.list.to));
        sheet.set_name(name)?.set_landscape().set_print_fit_to_pages(1, 0).set_freeze_panes(FIRST_ROW, 1)?;
        sheet
            .write_string_with_format(0, 0, title, &Format::new().set_bold().set_font_size(13))?
            .write_string(1, 0, remark)?;
        for (column, (head, width)) in (0..).zip(columns) {
            sheet.set_column_width(column, *width)?.write_string_with_format(
                FIRST_ROW - 1,
                column,
                *head,
                &Format::new().set_bold().set_background_color(0xe4ebef),
            )?;
        }
        Ok(())
    }

    fn write(mut self) -> Result<Vec<u8>, XlsxError> {
        let mut prices = Worksheet::new();
        let heads = [
            ("Preis", 16),
            ("Bezeichnung", 46),
            ("Einheit", 16),
            ("netto", 12),
            ("brutto", 12),
            ("netto exakt", 12),
            ("brutto exakt", 12),
            ("Abweichung", 12),
            ("USt. %", 8),
            ("Klausel", 14),
        ];
        self.head(
            &mut prices,
            PRICES,
            "Netto und brutto sind Formeln. Daneben steht das exakte Ergebnis von \
            preisblatt; die Abweichung ist 0, solange keine Eingabe geändert wird.",
            &heads,
        )?;
        for (row, quote) in (FIRST_ROW..).zip(&self.list.quotes) {
            self.price(&mut prices, row, quote)?;
        }
        let list = self.list;
        let curves = list
            .curves
            .iter()
            .map(|curve| (curve.price, curve.row, format!("je Kunde: {}", curve.formula.text)));
        let rows = list.prices().flat_map(|price| price.rows.iter().map(move |row| (price, row)));
        let texts = rows.filter_map(|(price, row)| Some((price, row, list.text(&row.id)?.to_owned())));
        for (line, (price, row, words)) in (FIRST_ROW + list.quotes.len() as u32..).zip(curves.chain(texts)) {
            prices.write_row(
                line,
                0,
                [&row.id, &labels::full(list.tariff, price, row), &german::unit(&row.unit), &words],
            )?;
        }
        let components = self.components()?;
        let mut inputs = std::mem::take(&mut self.inputs);
        let heads = [
            ("Name", 24),
            ("Bezeichnung", 46),
            ("Wert", 14),
            ("Basis", 12),
            ("Quelle", 44),
            ("Einzelwerte", 12),
        ];
        self.head(
            &mut inputs,
            INPUTS,
            "Gelbe Zellen sind Eingaben. Die Formeln sprechen sie mit ihrem Namen an.",
            &heads,
        )?;
        let from = self.list.from;
        self.workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(
            from.year() as u16,
            from.month() as u8,
            from.day() as u8,
        )?));
        self.workbook.push_worksheet(prices);
        self.workbook.push_worksheet(inputs);
        if let Some(components) = components {
            self.workbook.push_worksheet(components);
        }
        self.workbook.save_to_buffer()
    }

    /// `None` if no price has any.
    fn components(&self) -> Result<Option<Worksheet>, XlsxError> {
        let mut sheet = Worksheet::new();
        let heads = [("Preis", 16), ("Bestandteil", 46), ("Einheit", 16), ("netto", 12)];
        self.head(&mut sheet, COMPONENTS, "Summe und Rest sind Formeln.", &heads)?;
        let mut row = FIRST_ROW;
        for quote in &self.list.quotes {
            let Some(breakdown) = &quote.components else { continue };
            let (id, unit, first) =
                (quote.row.id.as_str(), german::price_unit(quote.price, &quote.row.unit), row);
            for part in &breakdown.parts {
                sheet.write_row(row, 0, [id, &part.value.label, &unit])?;
                sheet.write_number_with_format(
                    row,
                    3,
                    binary(&exact(part.amount)),
                    &typed_format(part.amount.scale()),
                )?;
                row += 1;
            }
            let totals = [
                ("Summe", format!("SUM({})", cell_range(first, 3, row - 1, 3)), breakdown.sum),
                (
                    self.list.tariff.sector().remainder,
                    format!("Netto_{}-D{}", self.price_names[id], row + 1),
                    breakdown.remainder,
                ),
            ];
            for (label, term, result) in totals {
                let formula =
                    Formula::new(format!("ROUND({term},{NOISE_PLACES})")).set_result(result.to_string());
                sheet.write_row(row, 0, [id, label, &unit])?;
                sheet.write_formula_with_format(
                    row,
                    3,
                    formula,
                    &number_format(result.scale()).set_bold(),
                )?;
                row += 1;
            }
        }
        Ok((row > FIRST_ROW).then_some(sheet))
    }

    fn price(&mut self, sheet: &mut Worksheet, row: u32, quote: &Quote) -> Result<(), XlsxError> {
        let (rounding, own, net) =
            (quote.price.rounding, self.price_names[quote.row.id.as_str()].clone(), &quote.net);
        let label = labels::full(self.list.tariff, quote.price, quote.row);
        let stated = match &net.calculation {
            Some(calculation) => self.formula(calculation, "Netto")?,
            None => self.constant(&format!("Fest_{own}"), &label, net.stated())?,
        };
        let vat_factor = if quote.row.no_vat { "1".to_owned() } else { format!("(1+I{}/100)", row + 1) };
        let gross = match (rounding.gross_from, &net.calculation) {
            _ if quote.row.is_gross => stated.clone(),
            (GrossFrom::GrossParts, Some(calculation)) => self.formula(calculation, "Brutto")?,
            (GrossFrom::ExactNet, _) => format!("({stated})*{vat_factor}"),
            _ => format!("(Netto_{own})*{vat_factor}"),
        };
        let unrounded = if quote.row.is_gross { format!("Brutto_{own}/{vat_factor}") } else { stated };
        sheet.write_row(
            row,
            0,
            [&quote.row.id, &label, &german::price_unit(quote.price, &quote.row.unit)],
        )?;
        for (column, side, term, result, places) in [
            (3, "Netto", &unrounded, net.decimal, rounding.places),
            (4, "Brutto", &gross, quote.gross, rounding.gross_places),
        ] {
            let formula = Formula::new(rounded(term, places, rounding.mode)).set_result(result.to_string());
            sheet.write_formula_with_format(row, column, formula, &number_format(places).set_bold())?;
            sheet.write_number_with_format(
                row,
                column + 2,
                binary(&exact(result)),
                &number_format(places),
            )?;
            self.workbook.define_name(
                format!("{side}_{own}"),
                &format!("={PRICES}!{}", row_col_to_cell_absolute(row, column)),
            )?;
        }
        let difference =
            Formula::new(format!("ROUND(ABS(D{0}-F{0})+ABS(E{0}-G{0}),{NOISE_PLACES})", row + 1))
                .set_result("0");
        sheet.write_formula(row, 7, difference)?;
        if quote.row.no_vat {
            sheet.write_string(row, 8, "keine")?;
        } else {
            sheet.write_number_with_format(
                row,
                8,
                binary(&exact(quote.vat)),
                &typed_format(quote.vat.scale()),
            )?;
        }
        if let Some(full) = &net.waiver {
            let places = rounding.stated_places(quote.row);
            let formula =
                Formula::new(rounded(&self.formula(&full.calculation, "Netto")?, places, rounding.mode));
            sheet.write_formula_with_format(
                row,
                9,
                formula.set_result(full.decimal.to_string()),
                &number_format(places),
            )?;
        }
        Ok(())
    }

    /// `side` says whether other prices count net or gross.
    fn formula(&mut self, calculation: &Calculation, side: &str) -> Result<String, XlsxError> {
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
        match computed.map(Ok).or_else(|| self.mean(row, term).transpose()).transpose()? {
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

    fn constant(&mut self, wanted: &str, label: &str, value: Decimal) -> Result<String, XlsxError> {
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

messages! {
    WorkbookFails { cause: String } {
        en: "cannot write the workbook: {cause}";
        de: "Die Arbeitsmappe lässt sich nicht schreiben: {cause}";
    }
}
