//! Shares out a change among the inputs that moved.
//!
//! In a weighted sum, each gets what its own move alone would have changed. Where inputs multiply or cap each other,
//! that depends on the order, so the mean over all orders is taken (the Shapley value).

use crate::number::{Exact, whole};

/// All orders of more movers than this would take too long, so they move in the formula's order.
const MOST_MOVERS_IN_ALL_ORDERS: usize = 8;

/// `result` is told for each mover whether it has moved.
pub fn contributions(count: usize, result: impl Fn(&[bool]) -> Option<Exact>) -> Option<Vec<Exact>> {
    if count > MOST_MOVERS_IN_ALL_ORDERS { in_one_order(count, result) } else { in_all_orders(count, result) }
}

fn in_one_order(count: usize, result: impl Fn(&[bool]) -> Option<Exact>) -> Option<Vec<Exact>> {
    let mut has_moved = vec![false; count];
    let mut before = result(&has_moved)?;
    let mut contributions = Vec::new();
    for mover in 0..count {
        has_moved[mover] = true;
        let after = result(&has_moved)?;
        contributions.push(&after - before);
        before = after;
    }
    Some(contributions)
}

/// A set of movers is a number with one bit for each.
fn in_all_orders(count: usize, result: impl Fn(&[bool]) -> Option<Exact>) -> Option<Vec<Exact>> {
    let contains = |set: usize, mover: usize| set & (1 << mover) != 0;
    let mut results = Vec::new();
    for set in 0..1 << count {
        let has_moved: Vec<bool> = (0..count).map(|mover| contains(set, mover)).collect();
        results.push(result(&has_moved)?);
    }
    let mut contributions = Vec::new();
    for mover in 0..count {
        let mut sum = whole(0);
        for earlier in (0..results.len()).filter(|set| !contains(*set, mover)) {
            let ahead = earlier.count_ones() as usize;
            let orders = factorial(ahead) * factorial(count - ahead - 1);
            sum += (&results[earlier | (1 << mover)] - &results[earlier]) * whole(orders);
        }
        contributions.push(sum / whole(factorial(count)));
    }
    Some(contributions)
}

fn factorial(number: usize) -> i64 {
    (1..=number as i64).product()
}
