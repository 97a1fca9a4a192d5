//! What a dry run finds, to look through before anything is written.

use super::LettersOutcome;
use super::run::Setting;
use crate::diagnostic::Outcome;
use crate::letters::{LetterKind, Plan, Rejection, Run};
use crate::message::Message;

pub struct Review {
    /// In the order of the list.
    pub letters: Vec<ReviewedLetter>,
    pub rejected_rows: usize,
    /// A row may have several.
    pub rejections: Vec<Rejection>,
    pub doubts: Vec<Rejection>,
}

pub struct ReviewedLetter {
    pub id: String,
    pub contract: Option<String>,
    pub file: String,
    /// The PDF, if the run was for single customers.
    pub proof: Option<Vec<u8>>,
}

pub(super) fn reviewed<K: LetterKind>(
    run: &Run<K>,
    plan: Plan<K::Figures>,
    setting: &Setting,
    summary: Vec<Message>,
) -> Outcome<LettersOutcome> {
    let mut letters = Vec::new();
    for planned in &plan.letters {
        letters.push(ReviewedLetter {
            id: planned.id.clone(),
            contract: planned.contract.clone(),
            file: planned.file.clone(),
            proof: (!setting.request.only.is_empty()).then(|| run.proof(planned)).transpose()?,
        });
    }
    let (rejected_rows, rejections, doubts) = (plan.tally.rejected, plan.rejections, plan.warnings);
    Ok(LettersOutcome {
        summary,
        files: None,
        review: Some(Review { letters, rejected_rows, rejections, doubts }),
    })
}
