//! What one customer has paid and been let off for some days, through any number of settlements.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use crate::cost::{Cost, cents};
use crate::diagnostic::Diagnostic;
use crate::number::{exact, percent};

pub const NOTHING: Decimal = Decimal::from_parts(0, 0, 0, false, 2);

/// Net euros and their VAT, by rate. That is `None` where no VAT applies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Amounts(IndexMap<Option<Decimal>, (Decimal, Decimal)>);

#[derive(Clone, Copy, Debug)]
pub struct SettledPart {
    pub rate: Option<Decimal>,
    pub net: Decimal,
    pub vat: Decimal,
}

#[derive(Clone, Debug)]
pub struct Account {
    pub paid: Amounts,
    waived: Amounts,
    /// Then a difference is that of the gross amounts. Otherwise VAT is worked out on the net difference.
    is_billed_gross: bool,
}

/// What one settlement does to an account.
#[derive(Clone, Debug)]
pub struct Entry {
    pub verdict: Verdict,
    /// The amount that the verdict is about, by VAT rate. A credit is negative.
    pub parts: Vec<SettledPart>,
    /// The part of it, net, that an earlier settlement had waived and that was therefore never paid.
    pub unpaid: Decimal,
    /// Gross. It is negative where an earlier waiver shrinks.
    pub newly_waived: Decimal,
    /// A waiver from before stands beside a new charge.
    pub keeps_waiver: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Credit,
    Charge,
    Waived,
    /// The customer has paid too little, but by no more than was waived before.
    WaivedBefore,
    /// The customer has paid just the right amount.
    Even,
}

impl Amounts {
    pub fn of(cost: &Cost) -> Self {
        Self::default()
            .with(cost.taxes.iter().map(|tax| ((!tax.no_vat).then_some(tax.rate), tax.net, tax.vat)))
    }

    fn with(&self, more: impl Iterator<Item = (Option<Decimal>, Decimal, Decimal)>) -> Self {
        let mut amounts = self.0.clone();
        for (rate, net, vat) in more {
            let sum = amounts.entry(rate).or_insert((NOTHING, NOTHING));
            *sum = (sum.0 + net, sum.1 + vat);
        }
        amounts.retain(|_, (net, _)| !net.is_zero());
        Self(amounts)
    }

    fn minus(&self, other: &Self) -> Self {
        self.with(other.0.iter().map(|(rate, (net, vat))| (*rate, -net, -vat)))
    }

    pub fn net(&self) -> Decimal {
        self.0.values().fold(NOTHING, |sum, (net, _)| sum + net)
    }
}

pub fn gross(parts: &[SettledPart]) -> Decimal {
    parts.iter().fold(NOTHING, |sum, part| sum + part.net + part.vat)
}

impl Account {
    pub fn billed(cost: Amounts, is_billed_gross: bool) -> Self {
        Self { paid: cost, waived: Amounts::default(), is_billed_gross }
    }

    fn parts(&self, amounts: &Amounts) -> Result<Vec<SettledPart>, Diagnostic> {
        let mut parts = Vec::new();
        for (&rate, &(net, vat)) in &amounts.0 {
            let vat = if self.is_billed_gross {
                vat
            } else {
                cents(&(exact(net) * percent(rate.unwrap_or_default())))?
            };
            parts.push(SettledPart { rate, net, vat });
        }
        Ok(parts)
    }

    fn gross(&self, amounts: &Amounts) -> Result<Decimal, Diagnostic> {
        Ok(gross(&self.parts(amounts)?))
    }

    /// Afterwards `paid` and `waived` add up to `cost`. Only paid money is credited, and a waiver is never charged.
    pub fn settle(&mut self, cost: &Amounts, waives_charges: bool) -> Result<Entry, Diagnostic> {
        let open = cost.minus(&self.paid);
        let beyond_waiver = open.minus(&self.waived);
        let before = self.waived.clone();
        let verdict = match self.gross(&open)? {
            gross if gross < Decimal::ZERO => Verdict::Credit,
            gross if gross.is_zero() => Verdict::Even,
            _ if self.gross(&beyond_waiver)? <= Decimal::ZERO => Verdict::WaivedBefore,
            _ if waives_charges => Verdict::Waived,
            _ => Verdict::Charge,
        };
        self.waived = match verdict {
            Verdict::Credit | Verdict::Even => Amounts::default(),
            Verdict::Waived | Verdict::WaivedBefore => open.clone(),
            Verdict::Charge => before.clone(),
        };
        self.paid = cost.minus(&self.waived);
        let is_charge = verdict == Verdict::Charge;
        Ok(Entry {
            verdict,
            parts: self.parts(if is_charge { &beyond_waiver } else { &open })?,
            unpaid: if is_charge { NOTHING } else { before.net() },
            newly_waived: self.gross(&self.waived)? - self.gross(&before)?,
            keeps_waiver: is_charge && before != Amounts::default(),
        })
    }
}
