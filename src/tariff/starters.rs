//! The files of `starters/`, with their comments in either language.

use crate::message::{Language, Message, messages};

/// Starts a comment line that replaces the English comment before it.
const GERMAN_MARK: &str = "# de: ";

/// A small project with invented figures.
pub struct Starter {
    pub name: &'static str,
    pub description: fn() -> Message,
    pub tariff: StarterFile,
    pub customers: Option<StarterFile>,
    pub others: &'static [StarterFile],
}

pub struct StarterFile {
    pub path: &'static str,
    text: &'static str,
}

macro_rules! starter {
    ($name:literal, $description:ident, $tariff:literal $(, customers: $customers:literal)? $(, $other:literal)*) => {
        Starter {
            name: $name,
            description: || $description {}.into(),
            tariff: starter!(@file $name, $tariff),
            customers: starter!(@optional $name $(, $customers)?),
            others: &[$(starter!(@file $name, $other)),*],
        }
    };
    (@optional $name:literal) => { None };
    (@optional $name:literal, $path:literal) => { Some(starter!(@file $name, $path)) };
    (@file $name:literal, $path:literal) => {
        StarterFile { path: $path, text: include_str!(concat!("../../starters/", $name, "/", $path)) }
    };
}

/// The first is the default.
pub const STARTERS: &[Starter] = &[
    starter!("heat", HeatStarter, "tariffs/waerme.toml", customers: "customers/waerme.csv",
        "tariffs/indices/erdgas.csv", "tariffs/indices/waermepreis.csv"),
    starter!("chained", ChainedStarter, "tariffs/nahwaerme.toml", customers: "customers/nahwaerme.csv",
        "tariffs/indices/holz.csv", "tariffs/indices/fernwaerme.csv"),
    starter!("gas-network", GasNetworkStarter, "tariffs/gasnetz.toml", customers: "customers/gasnetz.csv"),
    starter!("gas-supply", GasSupplyStarter, "tariffs/gas.toml", customers: "customers/gas.csv",
        "tariffs/levies/gas.toml"),
    starter!("power-network", PowerNetworkStarter, "tariffs/stromnetz.toml", customers: "customers/stromnetz.csv"),
    starter!("power-supply", PowerSupplyStarter, "tariffs/strom.toml", customers: "customers/strom.csv",
        "tariffs/levies/strom.toml"),
    starter!("water", WaterStarter, "tariffs/wasser.toml", customers: "customers/wasser.csv"),
    starter!("fees", FeesStarter, "tariffs/pauschalen.toml"),
];

impl Starter {
    pub fn named(name: &str) -> Option<&'static Self> {
        STARTERS.iter().find(|starter| starter.name == name)
    }

    pub fn files(&self) -> impl Iterator<Item = &StarterFile> {
        std::iter::once(&self.tariff).chain(&self.customers).chain(self.others)
    }
}

impl StarterFile {
    /// With its comments in one language.
    pub fn text(&self, language: Language) -> String {
        let mut lines: Vec<String> = Vec::new();
        let mut is_in_german = false;
        for line in self.text.split_inclusive('\n') {
            let german = line.trim_start().strip_prefix(GERMAN_MARK);
            match german {
                None => lines.push(line.to_owned()),
                Some(_) if language == Language::English => {}
                Some(_) if is_in_german => lines.push(line.replacen(GERMAN_MARK, "# ", 1)),
                Some(comment) => replace_last_comment(&mut lines, comment),
            }
            is_in_german = german.is_some();
        }
        lines.concat()
    }
}

/// That is the comment at the end of the last line, or else the last lines that hold nothing but a comment.
fn replace_last_comment(lines: &mut Vec<String>, comment: &str) {
    let before_trailing_comment = |line: &str| {
        line.rsplit_once(" # ").map(|(code, _)| code.to_owned()).filter(|code| !code.trim().is_empty())
    };
    if let Some(last) = lines.last_mut()
        && let Some(code) = before_trailing_comment(last)
    {
        *last = format!("{code} # {comment}");
        return;
    }
    let mut indent = String::new();
    while let Some(line) =
        lines.pop_if(|line| line.trim_start().starts_with('#') && before_trailing_comment(line).is_none())
    {
        indent = line.chars().take_while(|c| *c == ' ').collect();
    }
    lines.push(format!("{indent}# {comment}"));
}

messages! {
    HeatStarter {} {
        en: "District heat, with a clause on base values";
        de: "Fernwärme mit einer Preisänderungsklausel auf Basiswerten";
    }
    ChainedStarter {} {
        en: "District heat, each year's price built on the last";
        de: "Fernwärme, deren Preise auf denen des Vorjahres aufbauen";
    }
    GasNetworkStarter {} {
        en: "Gas network fees with zones";
        de: "Netzentgelte für Gas, mit Zonen";
    }
    GasSupplyStarter {} {
        en: "Basic supply of gas, with Bestabrechnung";
        de: "Grundversorgung mit Gas, mit Bestabrechnung";
    }
    PowerNetworkStarter {} {
        en: "Electricity network fees, with hours of use and § 14a modules";
        de: "Netzentgelte für Strom, mit Benutzungsdauer und den Modulen nach § 14a EnWG";
    }
    PowerSupplyStarter {} {
        en: "Basic supply of electricity, with its levies in a shared file";
        de: "Grundversorgung mit Strom, mit Umlagen in einer gemeinsamen Datei";
    }
    WaterStarter {} {
        en: "Water, and waste water without VAT";
        de: "Wasser, dazu Abwasser ohne Umsatzsteuer";
    }
    FeesStarter {} {
        en: "One-off charges for a connection, and flat fees";
        de: "Einmalige Entgelte für den Hausanschluss, dazu Pauschalen";
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_german_line_replaces_the_comment_before_it() {
        let text = "# One\n# two\n# de: Eins\n# de: zwei\na = \"#fff\"  # three\n# de: drei\n\
            # b = 1  # four\n# de: vier\n  # five\n  # de: fünf\n";
        let file = StarterFile { path: "t.toml", text };
        assert_eq!(
            file.text(Language::English),
            "# One\n# two\na = \"#fff\"  # three\n# b = 1  # four\n  # five\n"
        );
        assert_eq!(
            file.text(Language::German),
            "# Eins\n# zwei\na = \"#fff\"  # drei\n# b = 1  # vier\n  # fünf\n"
        );
    }

    #[test]
    fn starters_differ_by_language_in_every_comment_and_in_nothing_else() {
        let files = STARTERS.iter().flat_map(Starter::files).filter(|file| file.path.ends_with(".toml"));
        for file in files {
            let [english, german] = [Language::English, Language::German].map(|language| file.text(language));
            assert_eq!(english.parse::<toml::Table>().unwrap(), german.parse::<toml::Table>().unwrap());
            for line in english.lines() {
                let Some((_, comment)) = line.rsplit_once("# ") else { continue };
                let is_key = comment.parse::<toml::Table>().is_ok();
                assert!(
                    is_key || german.lines().all(|other| other != line),
                    "{}: no German for {line}",
                    file.path
                );
            }
        }
    }
}
