//! Countries, as the post wants them: spelled out, in capitals.

pub const GERMANY: &str = "DEUTSCHLAND";
const COUNTRIES: [(&str, &str); 22] = [
    ("D", GERMANY),
    ("DE", GERMANY),
    ("DEU", GERMANY),
    ("GERMANY", GERMANY),
    ("AT", "ÖSTERREICH"),
    ("A", "ÖSTERREICH"),
    ("CH", "SCHWEIZ"),
    ("LI", "LIECHTENSTEIN"),
    ("FR", "FRANKREICH"),
    ("NL", "NIEDERLANDE"),
    ("BE", "BELGIEN"),
    ("LU", "LUXEMBURG"),
    ("DK", "DÄNEMARK"),
    ("PL", "POLEN"),
    ("CZ", "TSCHECHIEN"),
    ("IT", "ITALIEN"),
    ("ES", "SPANIEN"),
    ("TR", "TÜRKEI"),
    ("GR", "GRIECHENLAND"),
    ("GB", "VEREINIGTES KÖNIGREICH"),
    ("US", "VEREINIGTE STAATEN"),
    ("USA", "VEREINIGTE STAATEN"),
];

/// An unknown code stays as it is.
pub fn country_name(typed: &str) -> String {
    let typed = typed.to_uppercase();
    COUNTRIES.iter().find(|(code, _)| *code == typed).map_or(typed, |(_, name)| (*name).to_owned())
}

/// Whether the post of this country wants the postcode after the town.
pub fn has_postcode_last(name: &str) -> bool {
    ["VEREINIGTE", "GROSSBRITANNIEN", "UNITED ", "IRLAND", "KANADA", "AUSTRALIEN"]
        .iter()
        .any(|start| name.starts_with(start))
}
