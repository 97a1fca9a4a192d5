//! Markdown into blocks. Raw HTML stays text, and only web, mail and phone addresses become links.

use pulldown_cmark::{Alignment, Event, Options, Parser, Tag, TagEnd, TextMergeStream};

use super::model::{Block, Cell, Column, Role, RowStyle, Table};
use super::text::{Span, Text, unbreakable};
use crate::tariff::web_address;

/// Deeper lists and quotes are flattened, since templates descend into each level.
const MOST_NESTED: usize = 6;
/// Each span of a link holds its address. A longer one stays text.
const LONGEST_ADDRESS: usize = 2000;

pub fn blocks(markdown: &str) -> Vec<Block> {
    let events = TextMergeStream::new(Parser::new_ext(markdown, Options::ENABLE_TABLES));
    Reader { events: Box::new(events), heading_levels: Vec::new() }.blocks(0)
}

/// What it costs to set these: one for each paragraph, list item, cell and stretch of one style.
pub fn pieces(blocks: &[Block]) -> usize {
    let within = |block: &Block| match block {
        Block::Paragraph { text } | Block::Heading { text, .. } => text.0.len(),
        Block::List { items, .. } => items.iter().map(|item| pieces(item).max(1)).sum(),
        Block::Callout { blocks } => pieces(blocks),
        Block::Table(table) => {
            table.rows.iter().flat_map(|row| &row.cells).map(|cell| cell.text.0.len().max(1)).sum()
        }
        _ => 0,
    };
    blocks.iter().map(|block| within(block).max(1)).sum()
}

/// For a footnote or a cell, which cannot hold blocks.
pub fn line(blocks: &[Block]) -> Text {
    let texts = blocks.iter().map(|block| match block {
        Block::Paragraph { text } | Block::Note { text } | Block::Heading { text, .. } => text.clone(),
        Block::List { items, .. } => Text::join(items.iter().map(|item| line(item)), "; "),
        Block::Callout { blocks } => line(blocks),
        Block::Table(table) => {
            Text::join(table.rows.iter().flat_map(|row| &row.cells).map(|cell| cell.text.clone()), " ")
        }
        _ => Text::default(),
    });
    Text::join(texts, " ")
}

struct Reader<'m> {
    events: Box<dyn Iterator<Item = Event<'m>> + 'm>,
    /// Of the open headings, as typed. PDF/UA allows no skipped level, whatever the author's `#` say.
    heading_levels: Vec<usize>,
}

#[derive(Default)]
struct Line {
    text: Text,
    bold: usize,
    italic: usize,
    link: Option<String>,
}

impl Line {
    /// Takes an inline event, or hands any other back.
    fn feed<'m>(&mut self, event: Event<'m>) -> Option<Event<'m>> {
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => {
                self.push(&text.replace('\n', " "))
            }
            Event::SoftBreak => self.push(" "),
            Event::HardBreak => self.push("\n"),
            Event::Start(Tag::Strong) => self.bold += 1,
            Event::End(TagEnd::Strong) => self.bold = self.bold.saturating_sub(1),
            Event::Start(Tag::Emphasis) => self.italic += 1,
            Event::End(TagEnd::Emphasis) => self.italic = self.italic.saturating_sub(1),
            Event::Start(Tag::Link { dest_url, .. }) => {
                self.link = web_address(&dest_url).filter(|address| address.len() <= LONGEST_ADDRESS)
            }
            Event::End(TagEnd::Link) => self.link = None,
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => {}
            other => return Some(other),
        }
        None
    }

    fn push(&mut self, text: &str) {
        let span = Span {
            text: text.to_owned(),
            bold: self.bold > 0,
            italic: self.italic > 0,
            link: self.link.clone(),
            ..Span::default()
        };
        match self.text.0.last_mut() {
            Some(last)
                if text != "\n"
                    && last.text != "\n"
                    && (last.bold, last.italic, &last.link) == (span.bold, span.italic, &span.link) =>
            {
                last.text.push_str(text);
            }
            _ => self.text.0.push(span),
        }
    }

    /// Leaves the line empty.
    fn take(&mut self) -> Text {
        let mut text = std::mem::take(self).text;
        for span in &mut text.0 {
            span.text = unbreakable(&span.text);
        }
        text
    }
}

impl Reader<'_> {
    /// Reads to the end of the enclosing list item or quote.
    fn blocks(&mut self, depth: usize) -> Vec<Block> {
        let (mut blocks, mut line, mut flattened) = (Vec::new(), Line::default(), 0);
        while let Some(event) = self.events.next() {
            let Some(event) = line.feed(event) else { continue };
            let text = line.take();
            match event {
                _ if text.is_empty() => {}
                Event::End(TagEnd::Heading(typed)) if depth == 0 => {
                    blocks.push(Block::Heading { text, level: self.level(typed as usize) })
                }
                _ => blocks.push(Block::Paragraph { text }),
            }
            match event {
                Event::Start(Tag::Item | Tag::BlockQuote(_)) if depth >= MOST_NESTED => flattened += 1,
                Event::End(TagEnd::Item | TagEnd::BlockQuote(_)) if flattened > 0 => flattened -= 1,
                Event::End(TagEnd::Item | TagEnd::BlockQuote(_)) => break,
                Event::Start(Tag::BlockQuote(_)) => {
                    blocks.push(Block::Callout { blocks: self.blocks(depth + 1) })
                }
                Event::Start(Tag::List(start)) if depth < MOST_NESTED => {
                    let mut items = Vec::new();
                    while let Some(Event::Start(Tag::Item)) = self.events.next() {
                        items.push(self.blocks(depth + 1));
                    }
                    blocks.push(Block::List { start, items });
                }
                Event::Start(Tag::Table(alignments)) => blocks.push(self.table(&alignments)),
                _ => {}
            }
        }
        blocks
    }

    fn level(&mut self, typed: usize) -> u8 {
        self.heading_levels.retain(|&open| open < typed);
        self.heading_levels.push(typed);
        self.heading_levels.len().min(4) as u8
    }

    fn table(&mut self, alignments: &[Alignment]) -> Block {
        let mut table = Table::new("Tabelle", Vec::new());
        let (mut cells, mut line) = (Vec::new(), Line::default());
        for event in self.events.by_ref() {
            match line.feed(event) {
                Some(Event::End(TagEnd::TableCell)) => cells.push(Cell::new(line.take())),
                Some(Event::End(TagEnd::TableHead)) => {
                    let role = |alignment: &Alignment| {
                        if *alignment == Alignment::Right { Role::Number } else { Role::Wide }
                    };
                    table.columns = cells
                        .drain(..)
                        .zip(alignments)
                        .map(|(cell, alignment)| Column::new(cell.text.plain(), role(alignment)))
                        .collect();
                }
                Some(Event::End(TagEnd::TableRow)) => table.push(RowStyle::Plain, std::mem::take(&mut cells)),
                Some(Event::End(TagEnd::Table)) => break,
                _ => {}
            }
        }
        table.finish()
    }
}
