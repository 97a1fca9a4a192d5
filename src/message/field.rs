//! How each language writes the data inside a message.

use std::fmt;
use std::path::PathBuf;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::{Language, Message, path_text};

/// A type that a message can hold.
pub trait Field {
    fn show(&self, language: Language) -> String;

    /// What stands for it in a wording for forms.
    fn at_form(&self) -> Self
    where
        Self: Clone,
    {
        self.clone()
    }

    /// Stands in for the field `name` in the snapshots of all wordings.
    #[cfg(test)]
    fn sample(name: &str) -> Self;
}

/// A field as a wording sees it: it displays in the wording's language.
pub struct Shown<'a, T>(pub &'a T, pub Language);

impl<T: Field> fmt::Display for Shown<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.show(self.1))
    }
}

impl<T> std::ops::Deref for Shown<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

impl<T: PartialEq + From<u8>> Shown<'_, T> {
    pub fn plural(&self, one: &'static str, many: &'static str) -> &'static str {
        if *self.0 == T::from(1) { one } else { many }
    }
}

impl<T: Field> Shown<'_, Option<T>> {
    /// Nothing without a value.
    pub fn between(&self, before: &str, after: &str) -> String {
        self.0.as_ref().map(|value| format!("{before}{}{after}", value.show(self.1))).unwrap_or_default()
    }
}

impl<T: Field> Shown<'_, Vec<T>> {
    /// With another separator than the comma.
    pub fn joined(&self, separator: &str) -> String {
        self.0.iter().map(|item| item.show(self.1)).collect::<Vec<_>>().join(separator)
    }
}

/// A number written with a decimal point, as `number::fixed` and `number::abridged` give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Figure(pub String);

impl From<u8> for Figure {
    fn from(number: u8) -> Self {
        Self(number.to_string())
    }
}

impl Field for Figure {
    fn show(&self, language: Language) -> String {
        if language == Language::English {
            return self.0.clone();
        }
        let start = self.0.find(|c: char| c.is_ascii_digit()).unwrap_or(self.0.len());
        let (sign, unsigned) = self.0.split_at(start);
        let (whole, rest) =
            unsigned.split_at(unsigned.find(|c: char| !c.is_ascii_digit()).unwrap_or(unsigned.len()));
        let mut german = sign.to_owned();
        for (index, digit) in whole.chars().enumerate() {
            if index > 0 && (whole.len() - index).is_multiple_of(3) {
                german.push('.');
            }
            german.push(digit);
        }
        german + &rest.replacen('.', ",", 1)
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self("1234.5".into())
    }
}

impl Field for Decimal {
    fn show(&self, language: Language) -> String {
        Figure(self.to_string()).show(language)
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self::new(123_450, 2)
    }
}

impl Field for Date {
    fn show(&self, language: Language) -> String {
        match language {
            Language::English => self.to_string(),
            Language::German => format!("{:02}.{:02}.{}", self.day(), self.month(), self.year()),
        }
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        jiff::civil::date(2026, 1, 31)
    }
}

/// Whole numbers may be years or rows, so their digits are not grouped.
macro_rules! whole_numbers {
    ($($type:ty),+) => {$(
        impl Field for $type {
            fn show(&self, _: Language) -> String {
                self.to_string()
            }

            #[cfg(test)]
            fn sample(_: &str) -> Self {
                2
            }
        }
    )+};
}
whole_numbers!(usize, u8, u16, u32, u64, i16, i32, i64);

/// Names, ids and what the user typed.
impl Field for String {
    fn show(&self, _: Language) -> String {
        self.clone()
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        format!("‹{name}›")
    }
}

/// Keys and other fixed words of the file format.
impl Field for &'static str {
    fn show(&self, _: Language) -> String {
        (*self).to_owned()
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        String::sample(name).leak()
    }
}

impl Field for char {
    fn show(&self, _: Language) -> String {
        self.escape_debug().to_string()
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        '¤'
    }
}

impl Field for PathBuf {
    fn show(&self, _: Language) -> String {
        path_text(self)
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        String::sample(name).into()
    }
}

/// A part that is itself worded, such as a cause.
impl Field for Message {
    fn show(&self, language: Language) -> String {
        self.word(language)
    }

    fn at_form(&self) -> Self {
        super::Verbatim { text: self.word_at_form() }.into()
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        super::Verbatim { text: String::sample(name) }.into()
    }
}

impl<T: Field> Field for Vec<T> {
    fn show(&self, language: Language) -> String {
        Shown(self, language).joined(", ")
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        vec![T::sample(name), T::sample(name)]
    }
}

impl<T: Field> Field for Option<T> {
    fn show(&self, language: Language) -> String {
        self.as_ref().map(|value| value.show(language)).unwrap_or_default()
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        Some(T::sample(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn german_figures_have_a_comma_and_grouped_thousands() {
        let german = |text: &str| Figure(text.into()).show(Language::German);
        assert_eq!(german("-1234567.8901"), "-1.234.567,8901");
        assert_eq!([german("+100"), german("1000"), german("0.66…")], ["+100", "1.000", "0,66…"]);
    }
}
