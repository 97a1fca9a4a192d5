//! A `Preisposition`: one row of a price, or the tiers of one table.

use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use super::sigmoid::Sigmoid;
use super::units::{self, basic, is_in, nearest, scaled, text};
use super::{attributes, object, words};
use crate::calc::PriceList;
use crate::document::labels;
use crate::export::prices::PriceEntry;
use crate::number::{Exact, exact, places_needed, whole};
use crate::tariff::keys::TierMethod;
use crate::tariff::{Condition, LimitKind, Price, Row, Time, conversion};

/// BO4E has no bound that belongs to the next tier, so such a tier ends this many places short of it.
const FINEST_PLACES: u32 = 6;

pub struct Position<'a> {
    list: &'a PriceList<'a>,
    pub price: &'a Price,
    /// Never empty. They have one condition, unit and quantity.
    pub rows: Vec<&'a Row>,
}

impl<'a> Position<'a> {
    pub fn all(list: &'a PriceList<'a>, price: &'a Price) -> Vec<Self> {
        let mut positions: Vec<Self> = Vec::new();
        for row in price.rows.iter().filter(|row| list.knows(row)) {
            let is_alike =
                |other: &Row| (&other.when, &other.unit, &other.per) == (&row.when, &row.unit, &row.per);
            match positions
                .iter_mut()
                .find(|position| position.takes_more_rows() && is_alike(position.rows[0]))
            {
                Some(position) => position.rows.push(row),
                None => positions.push(Self { list, price, rows: vec![row] }),
            }
        }
        positions
    }

    fn is_table(&self) -> bool {
        self.price.tiers.is_some() || self.price.is_best
    }

    fn takes_more_rows(&self) -> bool {
        self.is_table() && !self.is_flat_zone()
    }

    /// `None` for a flat amount, also where it stands among rows that have a quantity.
    fn charged_quantity(&self) -> Option<&'a str> {
        let first = self.rows[0];
        first.per.as_deref().filter(|per| first.unit.per_one(self.unit_of(per)).is_some())
    }

    /// It costs the same for all who reach it, which to BO4E is a step without an end.
    fn is_flat_zone(&self) -> bool {
        let is_zone = self.price.tiers.as_ref().is_some_and(|tiers| tiers.method == TierMethod::Zones);
        is_zone && self.charged_quantity().is_none()
    }

    /// What both the price and its row ask for.
    pub fn condition(&self) -> Condition {
        let mut condition = self.price.when.clone();
        for (category, options) in &self.rows[0].when {
            condition
                .entry(category.clone())
                .or_insert_with(|| options.clone())
                .retain(|id| options.contains(id));
        }
        condition
    }

    pub fn json(&self) -> Json {
        let (tariff, price, first) = (self.list.tariff, self.price, self.rows[0]);
        let limited = |kind: LimitKind| {
            let limit = price.limit.as_ref().filter(|limit| limit.kind == kind)?;
            Some(limit.prices.iter().map(|name| name.as_str()).collect::<Vec<_>>())
        };
        let rounding = self.rows.iter().any(|row| self.list.curve(&row.id).is_some()).then(|| {
            let rounding = price.rounding;
            json!({ "stellen": rounding.places, "stellenBrutto": rounding.gross_places, "art": rounding.mode.word() })
        });
        let figure = |number: Option<Decimal>| number.map(|number| number.to_string());
        let more = json!({
            "preisId": price.name,
            "einheit": first.unit.to_string(),
            "menge": self.charged_quantity(),
            "staffelmenge": self.measured_quantity(),
            "staffeleinheit": self.bound_unit(),
            "bedingung": self.condition(),
            "formel": first.formula.as_ref().map(|formula| &formula.text),
            "rundung": rounding,
            "jeAngefangene": figure(price.started),
            "mindestmenge": figure(price.min_quantity),
            "mindestbetrag": figure(price.min_amount),
            "bestabrechnung": price.is_best,
            "untergrenzeFuer": limited(LimitKind::Floor),
            "obergrenzeFuer": limited(LimitKind::Cap),
            "mindertBisNull": limited(LimitKind::Reduction),
            "rang": self.list.prices().filter(|other| other.limit.is_some()).position(|other| other.name == price.name),
            "entfaelltUeberKwh": figure(tariff.levy_exemption(first).map(|exemption| exemption.above_kwh)),
        });
        let label = if self.is_table() { price.label.clone() } else { labels::full(tariff, price, first) };
        let fields = json!({
            "leistungstyp": self.kind(),
            "leistungsbezeichnung": label,
            "berechnungsmethode": self.method(),
            "preiseinheit": if self.is_in_cents() { "CT" } else { "EUR" },
            "bezugsgroesse": self.reference(),
            "zeitbasis": self.time_basis(),
            "zonungsgroesse": self.measured_quantity().map(|_| units::measure(tariff, self.bound_unit())),
            "preisstaffeln": self.rows.iter().map(|row| self.tier(row)).collect::<Vec<_>>(),
            "zusatzAttribute": attributes(more),
        });
        object("PREISPOSITION", fields)
    }

    fn kind(&self) -> &'static str {
        let (tariff, price, first) = (self.list.tariff, self.price, self.rows[0]);
        let unit = &first.unit;
        let is_per = |other: &str| unit.quantity.as_ref().is_some_and(|own| is_in(own, other));
        if first.concession.is_some() {
            "KONZESSIONS_ABGABE"
        } else if price.once || (unit.quantity.is_none() && unit.time.is_none()) {
            words::service(&labels::full(tariff, price, first)).unwrap_or("SONSTIGER_PREIS")
        } else if price.limit.is_some() {
            "SONSTIGER_PREIS"
        } else if unit.is_per_energy() {
            "ARBEITSPREIS_WIRKARBEIT"
        } else if is_per("kW") {
            "LEISTUNGSPREIS_WIRKLEISTUNG"
        } else if let Some(metering) = words::metering(tariff, price) {
            metering
        } else if unit.quantity.is_none() && price.billed {
            "GRUNDPREIS"
        } else {
            "SONSTIGER_PREIS"
        }
    }

    fn method(&self) -> Option<&'static str> {
        match self.price.tiers.as_ref().map(|tiers| tiers.method) {
            Some(_) if self.charged_quantity().is_none() => Some("STUFEN"),
            Some(TierMethod::Steps) => Some("STUFEN"),
            Some(TierMethod::Zones) => Some("ZONEN"),
            Some(TierMethod::Excess) => Some("VORZONEN_GP"),
            None if self.price.is_best => Some("FUNKTIONEN"),
            None if self.has_sigmoid() => Some("SIGMOID"),
            None => self.list.curve(&self.rows[0].id).map(|_| "FUNKTIONEN"),
        }
    }

    /// A price for a block of several units is one for a piece.
    fn is_per_block(&self) -> bool {
        self.price.started.is_some_and(|block| block != Decimal::ONE)
    }

    fn reference(&self) -> Option<&'static str> {
        match self.priced_unit() {
            Some(unit) if !self.is_per_block() => Some(units::code(unit)),
            Some(_) => Some("STUECK"),
            None => {
                (self.charged_quantity().is_some() || self.rows[0].unit.time.is_none()).then_some("STUECK")
            }
        }
    }

    fn time_basis(&self) -> Option<&'static str> {
        let first = self.rows[0];
        let is_capacity = first.per.as_ref().is_some_and(|per| !self.list.tariff.accumulates(per));
        match first.unit.time {
            Some(Time::Year) => Some("JAHR"),
            Some(Time::Month) => Some("MONAT"),
            Some(Time::Day) => Some("TAG"),
            None => (is_capacity && self.price.is_recurring()).then_some("JAHR"),
        }
    }

    fn sigmoid(&self, row: &Row) -> Option<Sigmoid> {
        Sigmoid::of(self.list.curve(&row.id).filter(|_| !row.is_gross)?)
    }

    /// Its parameters are defined in euros for a kWh or a kW, and so the position is too.
    fn has_sigmoid(&self) -> bool {
        self.rows.iter().any(|row| self.sigmoid(row).is_some())
    }

    fn is_in_cents(&self) -> bool {
        self.rows[0].unit.in_cents && !self.has_sigmoid()
    }

    fn priced_unit(&self) -> Option<&'a str> {
        let own = self.rows[0].unit.quantity.as_deref()?;
        Some(match self.price.started {
            Some(_) => own,
            None if self.has_sigmoid() => basic(own),
            None => nearest(own),
        })
    }

    /// From the tariff's unit of the price to this position's.
    fn price_factor(&self) -> Exact {
        let unit = &self.rows[0].unit;
        let quantity =
            self.priced_unit().zip(unit.quantity.as_ref()).and_then(|(new, old)| conversion(new, old));
        quantity.unwrap_or_else(|| whole(1))
            / whole(if unit.in_cents && !self.is_in_cents() { 100 } else { 1 })
    }

    /// The one that chooses the tier, or that the price is a function of.
    fn measured_quantity(&self) -> Option<&'a str> {
        match &self.price.tiers {
            Some(tiers) => Some(tiers.by.as_str()),
            None => self.list.tariff.quantities_in(self.rows[0]).first().copied(),
        }
    }

    fn unit_of(&self, quantity: &str) -> Option<&'a str> {
        self.list.tariff.quantities[quantity].unit.as_deref()
    }

    /// That of the price, if it is of the same kind.
    fn bound_unit(&self) -> Option<&'a str> {
        let own = self.unit_of(self.measured_quantity()?)?;
        let priced = self.priced_unit().filter(|priced| is_in(priced, own) && !self.is_per_block());
        Some(priced.map_or(basic(own), nearest))
    }

    fn bound(&self, typed: Decimal) -> Exact {
        let own = self.measured_quantity().and_then(|quantity| self.unit_of(quantity));
        let factor = own.zip(self.bound_unit()).and_then(|(own, new)| conversion(own, new));
        exact(typed) * factor.unwrap_or_else(|| whole(1))
    }

    /// BO4E writes 0-1000, 1001-2000, and what lies between belongs to the upper tier.
    fn first_and_last(&self, row: &Row) -> Option<(Exact, Option<Exact>)> {
        // In zones, it makes no difference to which the bound belongs.
        let bound_matters = self.price.tiers.as_ref()?.method != TierMethod::Zones || self.is_flat_zone();
        let step = |places: u32| exact(Decimal::new(1, places));
        let places = |bound| places_needed(&self.bound(bound), FINEST_PLACES).unwrap_or(FINEST_PLACES);
        let finest = self.price.rows.iter().filter_map(|row| row.up_to).map(places).max().unwrap_or(0);

        let mut first = self.bound(row.above);
        if !(row.above.is_zero() || (row.includes_above && bound_matters)) {
            first += step(finest);
        }
        let mut last = row.up_to.filter(|_| !self.is_flat_zone()).map(|bound| self.bound(bound));
        if row.excludes_up_to && bound_matters {
            last = last.map(|bound| bound - step(FINEST_PLACES));
        }
        Some((first, last))
    }

    fn tier(&self, row: &Row) -> Json {
        let (quote, factor) = (self.list.quote(&row.id), self.price_factor());
        let entry = PriceEntry::of(self.list, self.price, row);
        let (first, last) = self.first_and_last(row).unzip();
        let components = quote.and_then(|quote| quote.components.as_ref()).map(|breakdown| {
            let parts = breakdown.parts.iter().map(|part| {
                json!({ "id": part.value.name, "bezeichnung": part.value.label, "preis": scaled(part.amount, &factor) })
            });
            parts.collect::<Json>()
        });
        let times = entry
            .times
            .iter()
            .flatten()
            .map(|season| json!({ "quartale": season.quarters, "zeiten": season.hours }));
        let more = json!({
            "bruttopreis": quote.map(|quote| scaled(quote.gross, &factor)),
            "umsatzsteuersatz": entry.vat_rate,
            "ohneUmsatzsteuer": row.no_vat,
            "bruttoFestgelegt": row.is_gross,
            "text": entry.text,
            "ueber": (!row.above.is_zero()).then(|| text(&self.bound(row.above))),
            "unter": row.up_to.filter(|_| row.excludes_up_to).map(|bound| text(&self.bound(bound))),
            "formel": entry.formula.filter(|_| entry.inputs.is_some()),
            "werte": entry.inputs,
            "bestandteile": components,
            "zeitfenster": times.collect::<Json>(),
        });
        let fields = json!({
            "_id": row.id,
            "bezeichnung": labels::row(self.list.tariff, self.price, row),
            "preis": quote.map(|quote| scaled(quote.net.decimal, &factor)),
            "staffelgrenzeVon": first.as_ref().map(text),
            "staffelgrenzeBis": last.flatten().as_ref().map(text),
            "sigmoidparameter": self.sigmoid(row).map(|sigmoid| self.parameters(row, &sigmoid)),
            "zusatzAttribute": attributes(more),
        });
        object("PREISSTAFFEL", fields)
    }

    fn parameters(&self, row: &Row, Sigmoid { a, b, c, d }: &Sigmoid) -> Json {
        let unit = self.list.tariff.quantities_in(row).first().and_then(|quantity| self.unit_of(quantity));
        let to_basic = unit.and_then(|unit| conversion(unit, basic(unit))).unwrap_or_else(|| whole(1));
        let factor = self.price_factor();
        let (a, b, d) = (a * &factor, b * to_basic, d * &factor);
        object("SIGMOIDPARAMETER", json!({ "A": text(&a), "B": text(&b), "C": text(c), "D": text(&d) }))
    }
}
