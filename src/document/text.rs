//! A line of text with emphasis, indices and links. It is data to the templates, never markup.

use serde::Serialize;

const UNITS: [&str; 19] = [
    "%", "€", "ct", "Cent", "Euro", "EUR", "kW", "kWh", "MW", "MWh", "GWh", "m²", "m³", "°C", "l", "t",
    "Liter", "Mio", "kg",
];
const LEAD_WORDS: [&str; 7] = ["§", "§§", "Abs.", "Nr.", "Satz", "DN", "Qn"];

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Span {
    /// A lone `\n` breaks the line.
    pub text: String,
    pub bold: bool,
    pub italic: bool,
    pub sub: bool,
    pub sup: bool,
    pub link: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Text(pub Vec<Span>);

impl Text {
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    fn styled(mut self, style: impl Fn(&mut Span)) -> Self {
        self.0.iter_mut().for_each(style);
        self
    }

    pub fn bold(self) -> Self {
        self.styled(|span| span.bold = true)
    }

    pub fn sub(self) -> Self {
        self.styled(|span| span.sub = true)
    }

    pub fn sup(self) -> Self {
        self.styled(|span| span.sup = true)
    }

    /// Shows the address without its scheme.
    pub fn link(address: &str) -> Self {
        let shown = address.split_once(':').map_or(address, |(_, rest)| rest).trim_matches('/');
        Self::from(shown).styled(|span| span.link = Some(address.to_owned()))
    }

    /// Leaves out what is empty.
    pub fn join(parts: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let parts = parts.into_iter().map(Into::into).filter(|part: &Self| !part.is_empty());
        parts.reduce(|joined, part| joined.and(separator).and(part)).unwrap_or_default()
    }

    /// "a", "a und b", "a, b und c".
    pub fn list(mut items: Vec<Self>, conjunction: &str) -> Self {
        let last = items.pop().unwrap_or_default();
        Self::join([Self::join(items, ", "), last], &format!(" {conjunction} "))
    }

    /// Joins neighbours that are plain text, since a template takes time for each span.
    pub fn compacted(self) -> Self {
        let is_plain = |span: &Span| {
            !(span.bold || span.italic || span.sub || span.sup) && span.link.is_none() && span.text != "\n"
        };
        let mut spans: Vec<Span> = Vec::new();
        for span in self.0 {
            match spans.last_mut() {
                Some(last) if is_plain(last) && is_plain(&span) => last.text += &span.text,
                _ => spans.push(span),
            }
        }
        Self(spans)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn plain(&self) -> String {
        self.0.iter().map(|span| span.text.as_str()).collect()
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(
            (!text.is_empty())
                .then(|| Span { text: unbreakable(text), ..Span::default() })
                .into_iter()
                .collect(),
        )
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<&String> for Text {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl<T: Into<Text>> From<Option<T>> for Text {
    fn from(text: Option<T>) -> Self {
        text.map(Into::into).unwrap_or_default()
    }
}

/// Ties a number to its unit, and a section sign to its number.
pub fn unbreakable(text: &str) -> String {
    let mut joined = String::with_capacity(text.len() + 8);
    let mut words = text.split(' ');
    let mut before = words.next().unwrap_or_default();
    joined += before;
    for word in words {
        joined += if belong_together(before, word) { "\u{a0}" } else { " " };
        joined += word;
        before = word;
    }
    joined
}

fn belong_together(first: &str, second: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let unit = || second.split(['/', '.', ',', ';', ':', ')']).next().unwrap_or_default();
    (first.ends_with(is_digit) && UNITS.contains(&unit()))
        || (second.starts_with(is_digit) && LEAD_WORDS.contains(&first.trim_start_matches('(')))
}
