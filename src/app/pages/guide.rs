//! The German guide of the manual, as a page.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use serde::Serialize;
use serde_json::json;

use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;

const TEXT: &str = include_str!("../../../docs/anleitung.md");

pub fn add(site: &mut Site) {
    embed!(site, "guide.html", "guide.css");
    embed!(
        site,
        "../../../docs/anleitung/preise.webp",
        "../../../docs/anleitung/probe.webp",
        "../../../docs/anleitung/schritte.webp",
        "../../../docs/anleitung/indexwerte.webp",
        "../../../docs/anleitung/briefe.webp",
        "../../../docs/anleitung/berichtigung.webp"
    );
    site.get("/anleitung", show);
}

fn show(_: &Visit) -> Outcome<Reply> {
    Ok(Reply::page("guide.html", json!({ "guide": Guide::of(TEXT) })))
}

#[derive(Default, Serialize)]
struct Guide {
    title: String,
    /// The second-level headings. The first has the id `chapter-1`.
    chapters: Vec<String>,
    html: String,
    #[serde(skip)]
    is_in_table_head: bool,
}

impl Guide {
    fn of(markdown: &str) -> Self {
        let mut guide = Self::default();
        let mut events = Parser::new_ext(markdown, Options::ENABLE_TABLES);
        while let Some(event) = events.next() {
            match event {
                Event::Start(Tag::Heading { level, .. }) => guide.heading(level, text_to_end(&mut events)),
                Event::Start(Tag::Image { dest_url, .. }) => {
                    guide.picture(&dest_url, &text_to_end(&mut events))
                }
                Event::Start(Tag::List(Some(first))) => guide.html += &format!("<ol start=\"{first}\">"),
                Event::Start(tag) => guide.tag("<", tag.to_end()),
                Event::End(end) => guide.tag("</", end),
                Event::Text(text) => guide.html += &escaped(&text),
                Event::Code(text) => guide.html += &format!("<code>{}</code>", escaped(&text)),
                Event::SoftBreak => guide.html.push('\n'),
                _ => {}
            }
        }
        guide
    }

    fn heading(&mut self, level: HeadingLevel, text: String) {
        match level {
            HeadingLevel::H1 => self.title = text,
            HeadingLevel::H2 => {
                self.html +=
                    &format!("<h2 id=\"chapter-{}\">{}</h2>", self.chapters.len() + 1, escaped(&text));
                self.chapters.push(text);
            }
            _ => self.html += &format!("<{level}>{}</{level}>", escaped(&text)),
        }
    }

    fn picture(&mut self, path: &str, description: &str) {
        let name = path.rsplit('/').next().unwrap_or(path);
        self.html += &format!("<img src=\"/assets/{}\" alt=\"{}\">", escaped(name), escaped(description));
    }

    fn tag(&mut self, opening: &str, kind: TagEnd) {
        let name = match kind {
            TagEnd::Paragraph => "p",
            TagEnd::Strong => "strong",
            TagEnd::Emphasis => "em",
            TagEnd::List(true) => "ol",
            TagEnd::List(false) => "ul",
            TagEnd::Item => "li",
            TagEnd::CodeBlock => "pre",
            TagEnd::Table => "table",
            TagEnd::TableHead => {
                self.is_in_table_head = !self.is_in_table_head;
                "tr"
            }
            TagEnd::TableRow => "tr",
            TagEnd::TableCell if self.is_in_table_head => "th",
            TagEnd::TableCell => "td",
            // The manual's other pages are not compiled in, so a link is only its words.
            _ => return,
        };
        self.html += &format!("{opening}{name}>");
    }
}

/// Of a heading or a picture, whose start has been taken.
fn text_to_end(events: &mut Parser) -> String {
    let mut text = String::new();
    for event in events {
        match event {
            Event::End(TagEnd::Heading(_) | TagEnd::Image) => break,
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::SoftBreak => text.push(' '),
            _ => {}
        }
    }
    text
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markdown_becomes_a_page_with_chapters() {
        let guide = Guide::of(
            "# Titel\n## A & B\n3. **x** `<y>` [z](z.md)\n\n![Ein \"Bild\"](anleitung/b.webp)\n\n|k|\n|-|\n|1|\n",
        );
        assert_eq!((guide.title.as_str(), guide.chapters), ("Titel", vec!["A & B".to_owned()]));
        assert_eq!(
            guide.html,
            "<h2 id=\"chapter-1\">A &amp; B</h2>\
             <ol start=\"3\"><li><strong>x</strong> <code>&lt;y></code> z</li></ol>\
             <p><img src=\"/assets/b.webp\" alt=\"Ein &quot;Bild&quot;\"></p>\
             <table><tr><th>k</th></tr><tr><td>1</td></tr></table>"
        );
    }
}
