//! What a net price contains, and what remains of it.

use super::inputs::origin;
use super::{Block, Line, verbatim};
use crate::calc::Breakdown;
use crate::message::messages;

pub fn block(breakdown: &Breakdown) -> Block {
    let mut lines = Vec::new();
    for part in &breakdown.parts {
        let line = Line::new(verbatim(&part.value.name), part.amount).with_text(verbatim(&part.value.label));
        lines.push(Line { notes: origin(&part.input.term), ..line });
    }
    lines.push(Line::new(ComponentsSum {}, breakdown.sum));
    lines.push(Line::new(ComponentsRemainder {}, breakdown.remainder));
    Block::Figures { title: ComponentsTitle {}.into(), lines, footer: None }
}

messages! {
    ComponentsTitle {} {
        en: "Contained in the net price";
        de: "Im Nettopreis enthalten";
    }
    ComponentsSum {} {
        en: "sum";
        de: "Summe";
    }
    ComponentsRemainder {} {
        en: "remainder";
        de: "übriger Anteil";
    }
}
