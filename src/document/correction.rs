//! What a later version says about the one that it replaces.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::german;
use super::model::{Block, Cell, Column, Document, Role, RowStyle, Section, Table};
use super::text::Text;

/// A version after the first.
#[derive(Clone, Debug)]
pub struct Edition {
    pub number: u32,
    pub date: Date,
    pub replaces: (u32, Date),
    pub reason: String,
}

/// A value or price before and after. A price has net and gross; what did not exist has no figures.
#[derive(Clone, Debug)]
pub struct Revision {
    pub label: String,
    pub unit: String,
    pub old: Vec<Decimal>,
    pub new: Vec<Decimal>,
}

impl Document {
    pub fn into_edition(mut self, edition: &Edition) -> Self {
        let (number, date) = edition.replaces;
        let head =
            Text::from(format!("Fassung {} vom {}.", edition.number, german::date(edition.date))).bold();
        self.banner.insert(
            0,
            Block::paragraph(head.and(format!(
                " Sie ersetzt Fassung {number} vom {}. Grund: {}",
                german::date(date),
                edition.reason
            ))),
        );
        Self { date: edition.date, ..self }
    }

    pub fn into_draft(mut self) -> Self {
        self.banner.insert(
            0,
            Block::paragraph(
                Text::from("Entwurf.").bold().and(" Dieses Blatt weicht von veröffentlichten Preisen ab."),
            ),
        );
        Self { status: Some("Entwurf"), ..self }
    }

    /// The notice to go with this sheet, which is an edition already.
    pub fn correction_notice(&self, values: &[Revision], prices: &[Revision]) -> Self {
        let opening = match prices.len() {
            0 => "Wir haben das Preisblatt berichtigt. An den gerundeten Preisen ändert sich dadurch nichts.",
            _ => {
                "Wir haben das Preisblatt berichtigt. Hier sehen Sie, was sich geändert hat. Preise, die nicht genannt sind, bleiben gleich."
            }
        };
        let section = |id: &str, title: Option<&str>, blocks: Vec<Block>| Section {
            id: id.into(),
            title: title.map(String::from),
            blocks,
        };
        let mut sections = vec![section("intro", None, vec![Block::paragraph(opening)])];
        for (id, title, head, sides, revisions) in [
            ("prices", "Berichtigte Preise", "Preis", &["netto", "brutto"][..], prices),
            ("data", "Berichtigte Werte", "Größe", &[""], values),
        ] {
            let figures = ["bisher", "berichtigt"]
                .into_iter()
                .flat_map(|time| sides.iter().map(move |side| Column::number(time).with(*side)));
            let difference = Column::number("Differenz").with(sides[sides.len() - 1]);
            let mut table = Table::new(
                title,
                [Column::new(head, Role::Wide), Column::new("Einheit", Role::Text)]
                    .into_iter()
                    .chain(figures)
                    .chain([difference])
                    .collect(),
            );
            for Revision { label, unit, old, new } in revisions {
                let shown = |figures: &[Decimal], side: usize| {
                    figures.get(side).map_or("–".into(), |figure| german::decimal(*figure))
                };
                let olds = (0..sides.len()).map(|side| Cell::new(shown(old, side)));
                let news = (0..sides.len()).map(|side| {
                    if side + 1 == sides.len() {
                        Cell::bold(shown(new, side))
                    } else {
                        Cell::new(shown(new, side))
                    }
                });
                let difference =
                    Cell::new(old.last().zip(new.last()).map(|(old, new)| german::signed(new - old)));
                table.push(
                    RowStyle::Plain,
                    [Cell::new(label), Cell::new(unit)]
                        .into_iter()
                        .chain(olds)
                        .chain(news)
                        .chain([difference])
                        .collect(),
                );
            }
            sections.extend((!table.rows.is_empty()).then(|| section(id, Some(title), vec![table.finish()])));
        }
        sections.extend(self.sections.iter().filter(|section| section.id == "contact").cloned());
        Self {
            layout: "correction",
            kicker: "Berichtigung".into(),
            sections,
            calculator: None,
            ..self.clone()
        }
    }
}
