//! What the Anrede of a row says, and the titles that go with it.

const OPENINGS: [&str; 6] = ["sehr geehrter ", "sehr geehrte ", "lieber ", "liebe ", "guten tag ", "hallo "];
const NO_SALUTATION: [&str; 9] = [
    "divers",
    "neutral",
    "keine",
    "keine angabe",
    "keine anrede",
    "ohne",
    "ohne anrede",
    "unbekannt",
    "sonstige",
];
/// Words that make a name that of a body, and that belong in front of it.
const BODIES: [&str; 19] = [
    "weg",
    "eg",
    "etg",
    "gdwe",
    "stadt",
    "markt",
    "landkreis",
    "kreis",
    "amt",
    "pfarramt",
    "landratsamt",
    "stiftung",
    "praxis",
    "kanzlei",
    "gbr",
    "erben",
    "erbengem",
    "eigentümergem",
    "nachlass",
];
const BODY_ENDINGS: [&str; 7] =
    ["gemeinschaft", "gemeinde", "genossenschaft", "gesellschaft", "verein", "verband", "verwaltung"];
const LEGAL_FORMS: [&str; 15] = [
    "GmbH", "gGmbH", "mbH", "AG", "KG", "KGaA", "OHG", "oHG", "GbR", "eG", "e.G.", "e.V.", "e.K.", "UG",
    "AöR",
];

/// Gender is never guessed from a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    None,
    Man,
    Woman,
    Family,
    Spouses,
    /// The order must stay that of the first names.
    ManAndWoman,
    WomanAndMan,
    Firm,
    /// Heirs, an owners' association, a council.
    Body,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Salutation {
    pub form: Form,
    /// What the address has of it.
    pub word: String,
    /// As in `Frau Dr.`.
    pub title: String,
    /// The column held a whole greeting.
    pub greeting: Option<String>,
}

impl Salutation {
    pub fn read(typed: &str) -> Self {
        let starts_with =
            |opening: &str| typed.get(..opening.len()).is_some_and(|own| own.eq_ignore_ascii_case(opening));
        let opening = OPENINGS.iter().find(|opening| starts_with(opening));
        let bare = typed[opening.map_or(0, |opening| opening.len())..].trim_end_matches(',');
        let (first, rest) = bare.split_once(' ').unwrap_or((bare, ""));
        let has_title = matches!(form_of(first), Form::Man | Form::Woman) && rest.split(' ').all(is_title);
        let (form, title) = if has_title { (form_of(first), rest) } else { (form_of(bare), "") };
        if opening.is_some() && matches!(form, Form::Unknown | Form::Body | Form::Firm) {
            return Self { greeting: Some(typed.to_owned()), ..Self::of(Form::None) };
        }
        let word =
            if matches!(form, Form::Body | Form::Unknown) { bare.to_owned() } else { Self::of(form).word };
        Self { form, word, title: title.to_owned(), greeting: None }
    }

    pub fn of(form: Form) -> Self {
        let word = match form {
            Form::Man => "Herrn",
            Form::Woman => "Frau",
            Form::Family => "Familie",
            Form::Spouses => "Eheleute",
            Form::ManAndWoman => "Herrn und Frau",
            Form::WomanAndMan => "Frau und Herrn",
            Form::None | Form::Firm | Form::Body | Form::Unknown => "",
        };
        Self { form, word: word.to_owned(), title: String::new(), greeting: None }
    }
}

impl Form {
    pub fn is_personal(self) -> bool {
        !matches!(self, Self::None | Self::Firm | Self::Body | Self::Unknown)
    }
}

pub fn form_of(typed: &str) -> Form {
    let spaced = typed.to_lowercase().replace(['&', '+'], " und ").replace('.', " ");
    let words = spaced.split_whitespace().map(|word| match word {
        "u" => "und",
        "herrn" | "hr" | "hrn" => "herr",
        "fr" => "frau",
        other => other,
    });
    let plain = words.collect::<Vec<_>>().join(" ");
    match plain.as_str() {
        "herr" | "männlich" => Form::Man,
        "frau" | "weiblich" => Form::Woman,
        "familie" | "fam" => Form::Family,
        "eheleute" | "ehepaar" | "ehel" => Form::Spouses,
        "herr und frau" => Form::ManAndWoman,
        "frau und herr" => Form::WomanAndMan,
        "firma" | "fa" | "damen und herren" => Form::Firm,
        // A system's key, such as 1 or 0002, is nothing to print.
        other
            if other.chars().filter(|c| c.is_alphabetic()).count() < 2 || NO_SALUTATION.contains(&other) =>
        {
            Form::None
        }
        other if other.split(' ').any(|word| BODIES.contains(&word) || has_body_ending(word)) => Form::Body,
        _ => Form::Unknown,
    }
}

fn has_body_ending(word: &str) -> bool {
    BODY_ENDINGS.iter().any(|ending| word.to_lowercase().ends_with(ending))
}

/// Whether a name says by itself that it is no person's.
pub fn names_a_body(name: &str) -> bool {
    let name = name.replace("e. ", "e.");
    let mut words = name.split([' ', ',']);
    ["WEG ", "Stadt ", "Stadtwerke ", "Landkreis ", "Landratsamt ", "Pfarramt ", "Stiftung ", "Nachlass "]
        .iter()
        .any(|start| name.starts_with(start))
        || words.any(|word| LEGAL_FORMS.contains(&word) || word == "Erben" || has_body_ending(word))
}

pub fn is_title(word: &str) -> bool {
    let is_subject = word.starts_with(char::is_lowercase) && word.ends_with('.') && word.len() > 3;
    spoken(word).is_some() || is_subject || ["Dipl.", "Ing."].iter().any(|start| word.starts_with(start))
}

/// A German greeting has "Prof." and "Dr.", but neither their subjects nor lower degrees.
pub fn spoken_title(typed: &str) -> String {
    let words = typed.split(' ').flat_map(|word| word.split_inclusive('.'));
    words.filter_map(spoken).collect::<Vec<_>>().join(" ")
}

fn spoken(word: &str) -> Option<&'static str> {
    match word.split('.').next()?.trim_start_matches('-').to_lowercase().as_str() {
        "dr" | "doktor" => Some("Dr."),
        "prof" => Some("Prof."),
        "professor" => Some("Professor"),
        "professorin" => Some("Professorin"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_professors_and_doctors_are_greeted_with_their_title() {
        for (typed, spoken) in [
            ("Prof. Dr. med.", "Prof. Dr."),
            ("Dr.-Ing.", "Dr."),
            ("Prof.Dr.", "Prof. Dr."),
            ("Dipl. Ing. (FH)", ""),
        ] {
            assert_eq!(spoken_title(typed), spoken);
        }
    }
}
