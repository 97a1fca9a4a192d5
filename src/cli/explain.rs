//! `explain`: how a price comes about.

use super::output::{Terminal, columns, print, row};
use super::tariffs::Question;
use crate::diagnostic::Outcome;
use crate::project::{Block, Line, Project};

/// Show how a price comes about: inputs, steps and roundings
/// de: Den Rechenweg eines Preises zeigen: Ausgangswerte, Schritte und Rundungen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt explain tariffs/musterstadt.toml AP")]
pub struct Explain {
    #[command(flatten)]
    question: Question,
    /// A price id such as AP or GP.small; a price with rows explains them all
    /// de: Ein Preis wie AP oder GP.small. Hat er mehrere Zeilen, werden alle erklärt
    price: String,
}

impl Explain {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let tariff = project.open(&self.question.file, self.question.on.on)?;
        let explanation = Project::explain(&tariff, &self.question.asked(), &self.price)?;
        let mut paragraphs = vec![terminal.show(&explanation.heading)];
        for working in &explanation.workings {
            paragraphs.push(terminal.show(&working.title));
            paragraphs.extend(working.blocks.iter().map(|block| paragraph(block, terminal)));
        }
        print(paragraphs.join("\n\n"))
    }
}

fn paragraph(block: &Block, terminal: &Terminal) -> String {
    match block {
        Block::Heading(text) | Block::Note(text) => terminal.show(text),
        Block::Figures { title, lines, footer } => {
            let footer = footer.as_ref().map(|footer| format!("\n  {}", terminal.show(footer)));
            format!("{}\n{}{}", terminal.show(title), table(lines, terminal), footer.unwrap_or_default())
        }
        Block::Steps { title, formulas } => {
            let mut lines = vec![terminal.show(title)];
            for worked in formulas {
                lines.push(format!("  {}", worked.formula));
                lines.extend(worked.steps.iter().map(|step| format!("    {}", terminal.show(step))));
            }
            lines.join("\n")
        }
    }
}

fn table(lines: &[Line], terminal: &Terminal) -> String {
    let mut rows = Vec::new();
    for Line { name, figure, text, notes, .. } in lines {
        rows.push(row![format!("  {}", terminal.show(name)), terminal.show(figure), terminal.show(text)]);
        rows.extend(notes.iter().map(|note| row!["", "", format!("  {}", terminal.show(note))]));
    }
    columns("lrl", &rows)
}
