//! A workbook for auditors: inputs in named cells, prices as live formulas, and our exact result beside each.

mod components;
mod formula;
mod inputs;

use std::collections::{HashMap, HashSet};

use num_traits::ToPrimitive;
use rust_xlsxwriter::utility::row_col_to_cell_absolute;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Formula, Workbook, Worksheet, XlsxError};

use super::workbook_bytes;
use crate::calc::{PriceList, Quote};
use crate::diagnostic::Diagnostic;
use crate::document::{german, labels};
use crate::message::messages;
use crate::number::{Exact, exact};
use crate::tariff::keys::GrossFrom;
use formula::{NOISE_PLACES, rounded};

const PRICES: &str = "Preise";
const INPUTS: &str = "Eingaben";
const FIRST_ROW: u32 = 3;

/// The only place where a figure becomes a float: the file format knows nothing else.
fn binary(value: &Exact) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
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

impl Book<'_> {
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
                [&row.id, &labels::full(list.tariff, price, row), &row.unit.in_german(), &words],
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
        workbook_bytes(&mut self.workbook)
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
}

messages! {
    WorkbookFails { cause: String } {
        en: "cannot write the workbook: {cause}";
        de: "Die Arbeitsmappe lässt sich nicht schreiben: {cause}";
    }
}
