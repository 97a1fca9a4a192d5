//! Floors, caps, and reductions that stop at zero. Each is tested on the whole billing time.

use rust_decimal::Decimal;

use super::bill::Entry;
use super::{Basis, cents};
use crate::diagnostic::Diagnostic;
use crate::number::exact;
use crate::tariff::{Limit, LimitKind, Price, with_vat};

/// One run of a limit, charged in full, and the lines that it is set against.
struct Comparison<'t> {
    own: Entry<'t>,
    kind: LimitKind,
    net: Decimal,
    /// `None` if those lines have another VAT rate.
    gross: Option<Decimal>,
    are_from_gross: bool,
}

/// What one limit adds to `charged`. `in_full` is what it would cost as an ordinary price.
pub(super) fn entries<'t>(
    in_full: Vec<(&'t Limit, Entry<'t>)>,
    charged: &[Entry<'t>],
) -> Result<Vec<Entry<'t>>, Diagnostic> {
    let comparisons: Vec<Comparison> =
        in_full.into_iter().map(|(limit, own)| Comparison::new(limit, own, charged)).collect();
    let binds = comparisons.iter().map(Comparison::excess).sum::<Decimal>() > Decimal::ZERO;
    let mut entries = Vec::new();
    for comparison in comparisons {
        if binds {
            entries.push(comparison.bound()?);
        } else if comparison.kind == LimitKind::Reduction {
            entries.push(comparison.own);
        }
    }
    Ok(entries)
}

/// It counts against `limit` if that names it, or if it has already limited prices that `limit` names.
fn counts(entry: &Entry, limit: &Limit) -> bool {
    let is_within = |price: &Price| {
        price.limit.as_ref().is_some_and(|earlier| earlier.prices.iter().all(|name| limit.names(name)))
    };
    match &entry.line.basis {
        Basis::Price { price, .. } | Basis::Limit { price, .. } => {
            limit.names(&price.name) || is_within(price)
        }
        _ => false,
    }
}

impl<'t> Comparison<'t> {
    fn new(limit: &Limit, own: Entry<'t>, charged: &[Entry]) -> Self {
        let others: Vec<&Entry> = charged
            .iter()
            .filter(|other| own.stretches.contains(other.stretches.start()) && counts(other, limit))
            .collect();
        let has_one_rate = others.iter().all(|other| other.line.vat == own.line.vat);
        Self {
            kind: limit.kind,
            net: others.iter().fold(Decimal::new(0, 2), |sum, other| sum + other.line.net),
            gross: has_one_rate.then(|| others.iter().map(|other| other.line.gross).sum()),
            are_from_gross: others.iter().all(|other| other.is_from_gross),
            own,
        }
    }

    /// How far the lines lie beyond the limit.
    fn excess(&self) -> Decimal {
        match self.kind {
            LimitKind::Floor => self.own.line.net - self.net,
            LimitKind::Cap => self.net - self.own.line.net,
            LimitKind::Reduction => -self.own.line.net - self.net,
        }
    }

    /// The line that brings the others to the limit.
    fn bound(self) -> Result<Entry<'t>, Diagnostic> {
        let mut entry = self.own;
        let line = &mut entry.line;
        let (net, gross) = match self.kind {
            LimitKind::Floor | LimitKind::Cap => {
                entry.is_from_gross &= self.are_from_gross;
                (line.net - self.net, self.gross.map(|others| line.gross - others))
            }
            LimitKind::Reduction => {
                entry.is_from_gross = self.are_from_gross;
                (-self.net.max(Decimal::ZERO), self.gross.map(|others| -others.max(Decimal::ZERO)))
            }
        };
        line.net = cents(&exact(net))?;
        line.gross = cents(&gross.map_or_else(|| exact(net) * with_vat(line.vat), exact))?;
        if let Basis::Price { price, slices, .. } = &mut line.basis {
            line.basis = Basis::Limit { price, slices: std::mem::take(slices), of: self.net };
        }
        Ok(entry)
    }
}
