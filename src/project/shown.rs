//! How each language writes the parts of a tariff that results name.

use crate::document::german;
use crate::message::{Field, Language};
use crate::tariff::{Every, Unit};

impl Field for Unit {
    fn show(&self, language: Language) -> String {
        match language {
            Language::English => self.to_string(),
            Language::German => german::unit(self),
        }
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self::parse("EUR/kW/month").unwrap()
    }
}

impl Field for Every {
    fn show(&self, language: Language) -> String {
        let german = match self {
            Self::Month => "Monat",
            Self::Quarter => "Quartal",
            Self::HalfYear => "Halbjahr",
            Self::Year => "Jahr",
        };
        if language == Language::German { german } else { self.word() }.to_owned()
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self::HalfYear
    }
}
