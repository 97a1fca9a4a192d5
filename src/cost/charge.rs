//! Chooses a customer's rows of one price in one stretch of time, and what they come to.

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::slice::Terms;
use super::{Customer, Shares, Slice};
use crate::calc::{NotKnownInPeriod, PriceList, UnitPrice};
use crate::diagnostic::Diagnostic;
use crate::message::{Figure, messages};
use crate::number::{Exact, exact, figure};
use crate::tariff::keys::{AnnualSplit, GrossTotal, TierMethod};
use crate::tariff::{Price, Row, Tariff, Time, Unit, conversion, with_vat};

/// One customer at the prices of one stretch.
pub(super) struct Charging<'a, 't> {
    pub list: &'a PriceList<'t>,
    pub customer: &'a Customer,
    pub shares: &'a Shares,
    /// First and last day, unless it is a year at the prices of `list`.
    pub days: Option<(Date, Date)>,
    /// The rate of the rows that have none of their own.
    pub vat: Decimal,
    /// It is about the one-off charges, and not the recurring ones.
    pub once: bool,
}

/// A row, and how much of the annual quantity falls to it.
type Portion<'t> = (&'t Row, Option<Exact>);

/// The recurring rows that may apply to a customer whose quantities are not known.
pub fn applicable_rows<'t>(list: &PriceList<'t>, customer: &Customer) -> Result<Vec<&'t Row>, Diagnostic> {
    let shares = Shares::whole_year();
    let charging = Charging::undated(list, customer, &shares);
    let mut rows = Vec::new();
    for price in list.prices().filter(|price| price.is_recurring()) {
        if customer.meets(list.tariff, &price.when)? {
            rows.extend(charging.rows_for_customer(price)?);
        }
    }
    Ok(rows)
}

/// Its amounts are worked from the gross price, and not from the rounded net one.
pub(super) fn is_charged_gross(tariff: &Tariff, row: &Row) -> bool {
    row.is_gross || tariff.billing.gross_total == GrossTotal::GrossPrices
}

impl<'a, 't> Charging<'a, 't> {
    pub fn undated(list: &'a PriceList<'t>, customer: &'a Customer, shares: &'a Shares) -> Self {
        Self { list, customer, shares, days: None, vat: list.vat, once: false }
    }

    /// Those of this bill, whoever the customer is.
    pub fn prices(&self) -> impl Iterator<Item = &'t Price> {
        self.list.tariff.prices_on(self.list.from).filter(|price| price.billed && price.once == self.once)
    }

    pub fn applies(&self, price: &Price) -> Result<bool, Diagnostic> {
        if !self.customer.meets(self.list.tariff, &price.when)? {
            return Ok(false);
        }
        match price.rows.iter().find(|row| !price.can_charge(row)) {
            Some(row) => {
                let fault = Diagnostic::error(NeitherChargedNorSkipped {
                    id: row.id.clone(),
                    unit: row.unit.clone(),
                });
                Err(fault.at(&price.place).hint(NameQuantityOrOnce {}))
            }
            None => Ok(true),
        }
    }

    /// The price's annual minimum, for this stretch.
    pub fn minimum(&self, price: &Price) -> Option<Exact> {
        price.min_amount.map(|minimum| exact(minimum) * self.share_of_year())
    }

    fn share_of_year(&self) -> &Exact {
        match self.list.tariff.billing.annual {
            AnnualSplit::Days => &self.shares.of_days,
            AnnualSplit::Twelfths => &self.shares.of_months,
        }
    }

    pub fn slices(&self, price: &'t Price) -> Result<Vec<Slice<'t>>, Diagnostic> {
        self.portions(price)?.into_iter().map(|(row, annual)| self.slice(price, row, annual)).collect()
    }

    /// The whole quantity at this row, whatever its bounds.
    pub fn all_at(&self, price: &Price, row: &'t Row) -> Result<Slice<'t>, Diagnostic> {
        self.slice(price, row, self.charged_quantity(price, row)?)
    }

    /// The consumption above which this customer owes no concession levy on `row`, if they exceed it.
    pub fn exemption(&self, row: &Row) -> Result<Option<Decimal>, Diagnostic> {
        let tariff = self.list.tariff;
        let Some((exemption, per)) = tariff.levy_exemption(row).zip(row.per.as_ref()) else {
            return Ok(None);
        };
        let Some(in_kwh) = tariff.quantities[per].unit.as_ref().and_then(|unit| conversion(unit, "kWh"))
        else {
            return Ok(None);
        };
        Ok((self.annual(per)? * in_kwh > exact(exemption.above_kwh)).then_some(exemption.above_kwh))
    }

    fn charged_quantity(&self, price: &Price, row: &Row) -> Result<Option<Exact>, Diagnostic> {
        let Some(per) = &row.per else { return Ok(None) };
        Ok(Some(self.annual(per)?.max(price.min_quantity.map(exact).unwrap_or_default())))
    }

    fn portions(&self, price: &'t Price) -> Result<Vec<Portion<'t>>, Diagnostic> {
        let rows = self.rows_for_customer(price)?;
        let charged = self.charged_quantity(price, rows[0])?;
        let Some(tiers) = &price.tiers else { return Ok(vec![(rows[0], charged)]) };
        let by = tiers.by.as_str();
        let measure = match &charged {
            Some(charged) if price.per.as_deref() == Some(by) => charged.clone(),
            _ => self.annual(by)?,
        };
        let reached = rows.iter().position(|row| row.reaches(&measure)).ok_or_else(|| {
            let fault = AboveLastTier {
                quantity: by.to_owned(),
                amount: figure(&measure, 3),
                price: price.name.clone(),
            };
            Diagnostic::error(fault).at(&rows[rows.len() - 1].place).hint(CheckQuantityOrAddTier {})
        })?;
        let within = |row: &'t Row| {
            let top = row.up_to.map_or(measure.clone(), |bound| exact(bound).min(measure.clone()));
            (row, Some(top - exact(row.above)))
        };
        Ok(match tiers.method {
            TierMethod::Steps => vec![(rows[reached], charged)],
            TierMethod::Zones => rows[..=reached].iter().copied().map(within).collect(),
            TierMethod::Excess => vec![within(rows[reached])],
        })
    }

    /// One row, or the tiers of one table.
    pub fn rows_for_customer(&self, price: &'t Price) -> Result<Vec<&'t Row>, Diagnostic> {
        let tariff = self.list.tariff;
        let mut rows: Vec<&Row> = Vec::new();
        for row in &price.rows {
            if self.customer.meets(tariff, &row.when)? {
                rows.push(row);
            }
        }
        let Some(first) = rows.first() else {
            let asked: IndexSet<&String> = price.rows.iter().flat_map(|row| row.when.keys()).collect();
            let given = asked
                .into_iter()
                .filter_map(|name| Some(format!("{name}={}", self.customer.option(tariff, name)?)))
                .collect();
            let fault = Diagnostic::error(NoRowForCustomer { price: price.name.clone(), given });
            return Err(fault.at(&price.place).hint(AddRowForCase {}));
        };
        match rows[1..].iter().find(|row| !price.is_best && (price.tiers.is_none() || row.when != first.when))
        {
            Some(second) => {
                let fault = TwoRowsApply {
                    first: first.id.clone(),
                    second: second.id.clone(),
                    price: price.name.clone(),
                };
                Err(Diagnostic::error(fault).at(&second.place).hint(ChooseAmongRows {}))
            }
            None => Ok(rows),
        }
    }

    fn annual(&self, name: &str) -> Result<Exact, Diagnostic> {
        self.customer.annual(self.list.tariff, name, &self.shares.of_consumption_in_all)
    }

    fn slice(&self, price: &Price, row: &'t Row, annual: Option<Exact>) -> Result<Slice<'t>, Diagnostic> {
        let tariff = self.list.tariff;
        let factor =
            row.per.as_ref().and_then(|per| row.unit.per_one(tariff.quantities[per].unit.as_deref()));
        let mut annual = annual.zip(factor).map(|(quantity, factor)| quantity * factor);
        if let Some(block) = price.started {
            annual = annual.map(|quantity| (quantity / exact(block)).ceil());
        }
        let accumulates = row.per.as_ref().is_some_and(|per| tariff.accumulates(per));
        let share = match row.unit.time {
            Some(Time::Day) => &self.shares.of_365_days,
            Some(Time::Month) => &self.shares.of_months,
            None if accumulates => &self.shares.of_consumption,
            Some(Time::Year) | None => self.share_of_year(),
        };
        let vat = row.vat.unwrap_or(self.vat);
        let mut unit_price = self.unit_price(row, vat)?;
        let is_from_gross = is_charged_gross(tariff, row);
        if is_from_gross {
            unit_price.charged = exact(unit_price.gross) / with_vat(vat);
        }
        Ok(Slice::new(
            row,
            Terms { annual, accumulates, price: unit_price, is_from_gross, vat },
            share.clone(),
        ))
    }

    fn unit_price(&self, row: &Row, vat: Decimal) -> Result<UnitPrice, Diagnostic> {
        let list = self.list;
        if let Some(quote) = list.quote(&row.id) {
            return quote.price(vat);
        }
        if let Some(text) = list.text(&row.id) {
            let fault = Diagnostic::error(PriceIsText { id: row.id.clone(), text: text.to_owned() });
            return Err(fault.at(&row.place).hint(PriceIsAgreedSingly {}));
        }
        let curve = list.curve(&row.id).ok_or_else(|| {
            Diagnostic::error(NotKnownInPeriod { id: row.id.clone(), from: list.from })
                .hint(PeriodHasOnlySome {})
        })?;
        let mut quantities = IndexMap::new();
        for name in list.tariff.quantities_in(row) {
            quantities.insert(name, self.annual(name)?);
        }
        curve.price(&|symbol| quantities.get(symbol.name.as_str()).cloned(), vat)
    }
}

messages! {
    NeitherChargedNorSkipped { id: String, unit: Unit } {
        en: "`{id}` in {unit} can be neither charged nor skipped";
        de: "`{id}` in {unit} lässt sich weder berechnen noch übergehen";
    }
    NameQuantityOrOnce {} {
        en: "name its quantity with `per`, or add `billed = false`; a one-off charge has `once = true`";
        de: "Nennen Sie mit `per` die Menge, oder ergänzen Sie `billed = false`. Ein einmaliges Entgelt hat \
            `once = true`.";
        form: "Wählen Sie unter „Berechnet je“ die Menge, oder nehmen Sie den Preis von den Kosten der Kunden aus.";
    }
    AboveLastTier { quantity: String, amount: Figure, price: String } {
        en: "`{quantity}` = {amount} lies above the last tier of `{price}`";
        de: "`{quantity}` = {amount} liegt über der letzten Stufe von `{price}`";
    }
    CheckQuantityOrAddTier {} {
        en: "check the quantity, or add a last row without `up_to`";
        de: "Prüfen Sie die Menge, oder ergänzen Sie eine letzte Zeile ohne `up_to`.";
    }
    NoRowForCustomer { price: String, given: Vec<String> } {
        en: "`{price}` has no row for {given}";
        de: "`{price}` hat keine Zeile für {given}";
    }
    AddRowForCase {} {
        en: "add a row for this case, or limit the price with `when`";
        de: "Ergänzen Sie eine Zeile für diesen Fall, oder schränken Sie den Preis mit `when` ein.";
    }
    TwoRowsApply { first: String, second: String, price: String } {
        en: "both `{first}` and `{second}` apply, so `{price}` cannot be charged";
        de: "Sowohl `{first}` als auch `{second}` trifft zu, deshalb lässt sich `{price}` nicht berechnen";
    }
    ChooseAmongRows {} {
        en: "choose among rows with `tiers`, `by` or `when`, or add `billed = false`";
        de: "Wählen Sie mit `tiers`, `by` oder `when` unter den Zeilen, oder ergänzen Sie `billed = false`.";
        form: "Wählen Sie einen Aufbau mit Stufen oder einem Merkmal, oder nehmen Sie den Preis von den Kosten der \
               Kunden aus.";
    }
    PriceIsText { id: String, text: String } {
        en: "`{id}` applies to this customer, and has no figure but \"{text}\"";
        de: "Für diesen Kunden gilt `{id}`, und dort steht statt eines Preises „{text}“";
    }
    PriceIsAgreedSingly {} {
        en: "check the customer's figures; such a price is agreed for the single case";
        de: "Prüfen Sie die Angaben zum Kunden. Ein solcher Preis wird im Einzelfall vereinbart.";
    }
    PeriodHasOnlySome {} {
        en: "that period has `only` some prices";
        de: "Dieser Preiszeitraum nennt mit `only` nur einen Teil der Preise.";
    }
}
