//! How many sheets of paper the letters of a run take, and what they weigh for the post.

use std::collections::BTreeMap;

use crate::message::{Message, messages};

struct WeightClass {
    name: &'static str,
    grams: usize,
    /// Of A4 at 80 g/m², beside the envelope.
    most_sheets: usize,
}

/// Those of Deutsche Post.
const CLASSES: [WeightClass; 3] = [
    WeightClass { name: "Standardbrief", grams: 20, most_sheets: 3 },
    WeightClass { name: "Kompaktbrief", grams: 50, most_sheets: 8 },
    WeightClass { name: "Großbrief", grams: 500, most_sheets: 95 },
];

/// Two lines of a summary. `sheets` has the number in each envelope.
pub fn postage(sheets: impl IntoIterator<Item = usize>) -> Vec<Message> {
    let mut by_sheets: BTreeMap<usize, usize> = BTreeMap::new();
    for sheets in sheets {
        *by_sheets.entry(sheets).or_default() += 1;
    }
    if by_sheets.is_empty() {
        return Vec::new();
    }
    let mut by_class: BTreeMap<usize, usize> = BTreeMap::new();
    for (sheets, letters) in &by_sheets {
        *by_class.entry(CLASSES.partition_point(|class| class.most_sheets < *sheets)).or_default() += letters;
    }
    let paper = by_sheets.into_iter().map(|(sheets, letters)| LettersOfSheets { letters, sheets }.into());
    let classes = by_class.into_iter().map(|(index, letters)| match CLASSES.get(index) {
        Some(class) => LettersInClass { letters, class: class.name, grams: class.grams }.into(),
        None => HeavierLetters { letters }.into(),
    });
    vec![PaperUsed { counts: paper.collect() }.into(), WeightClasses { counts: classes.collect() }.into()]
}

messages! {
    PaperUsed { counts: Vec<Message> } {
        en: "paper: {counts}";
        de: "Papier: {counts}";
    }
    LettersOfSheets { letters: usize, sheets: usize } {
        en: "{letters} × {sheets} {}", sheets.plural("sheet", "sheets");
        de: "{letters} × {sheets} Blatt";
    }
    WeightClasses { counts: Vec<Message> } {
        en: "postage: {counts}";
        de: "Porto: {counts}";
    }
    LettersInClass { letters: usize, class: &'static str, grams: usize } {
        en: "{letters} × {class} (up to {grams} g)";
        de: "{letters} × {class} (bis {grams} g)";
    }
    HeavierLetters { letters: usize } {
        en: "{letters} heavier";
        de: "{letters} schwerer";
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::message::Language;

    #[test]
    fn a_fourth_sheet_makes_a_compact_letter() {
        let lines: Vec<String> =
            postage([3, 1, 4, 3, 9]).iter().map(|line| line.word(Language::English)).collect();
        assert_eq!(lines[0], "paper: 1 × 1 sheet, 2 × 3 sheets, 1 × 4 sheets, 1 × 9 sheets");
        assert_eq!(
            lines[1],
            "postage: 3 × Standardbrief (up to 20 g), 1 × Kompaktbrief (up to 50 g), 1 × Großbrief (up to 500 g)"
        );
    }
}
