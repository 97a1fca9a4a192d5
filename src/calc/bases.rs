//! Refuses to set index values of two base years against each other.

use super::{Input, Subject};
use crate::diagnostic::Diagnostic;
use crate::formula::{Expr, Formula};
use crate::message::messages;

pub fn check(formula: &Formula, inputs: &[Input]) -> Result<(), Diagnostic> {
    let index = |input: &Input| match input.term.subject {
        Subject::Value(value) | Subject::ValueBase(value) => Some(value.name.clone()),
        _ => None,
    };
    // An index and its own base or predecessor must agree wherever they stand; two indices only in a quotient.
    let related =
        inputs.iter().flat_map(|a| inputs.iter().filter(|b| index(a) == index(b)).map(move |b| (a, b)));
    let input = |expr: &Expr| inputs.iter().find(|input| Some(input.symbol) == expr.symbol());
    let has_partner =
        |one: &Input| inputs.iter().any(|other| other.symbol != one.symbol && index(other) == index(one));
    let quotients = formula.root.parts().into_iter().filter_map(|part| {
        let (above, below) = part.ratio()?;
        // In `L * I / L0 / I0`, each index meets its own base in the end.
        Some((input(above)?, input(below)?)).filter(|(a, b)| !(has_partner(a) && has_partner(b)))
    });
    for (a, b) in related.chain(quotients) {
        if let (Some(one), Some(other)) = (&a.term.index_base, &b.term.index_base)
            && one != other
        {
            let (first, second) = (a.symbol.to_string(), b.symbol.to_string());
            let fault = TwoIndexBases { first, first_base: one.clone(), second, second_base: other.clone() };
            return Err(Diagnostic::error(fault).at(&formula.place).hint(AddRebase {}));
        }
    }
    Ok(())
}

messages! {
    TwoIndexBases { first: String, first_base: String, second: String, second_base: String } {
        en: "`{first}` has the base {first_base}, but `{second}` has the base {second_base}";
        de: "`{first}` hat die Indexbasis {first_base}, `{second}` aber {second_base}";
    }
    AddRebase {} {
        en: "values of two base years cannot be divided; add `rebase` to the change that brings the new series";
        de: "Werte zweier Basisjahre lassen sich nicht ins Verhältnis setzen. Ergänzen Sie `rebase` in der \
            Änderung, die die neue Indexreihe bringt.";
        form: "Werte zweier Basisjahre lassen sich nicht ins Verhältnis setzen. Legen Sie die Änderung des Werts als \
               „Neue Indexbasis“ an.";
    }
}
