//! Who a row is addressed to, and where.

use super::{Fault, Field, Record};
use crate::tariff::{GERMANY, country_name, has_postcode_last};

#[derive(Clone, Debug)]
pub struct Addressee {
    /// The address, each line with the field that it is mostly made of.
    pub lines: Vec<(Field, String)>,
    pub name: String,
    pub greeting: String,
    /// Where the supply goes, if that is elsewhere.
    pub delivery: Vec<String>,
    /// Domestic mail first, then by country and postcode.
    pub postal_order: (String, String),
    pub warning: Option<Fault>,
}

impl Addressee {
    /// Plainly an example, for previews.
    pub fn placeholder() -> Self {
        let lines = [
            (Field::Salutation, "Frau"),
            (Field::Name, "Erika Mustermann"),
            (Field::Street, "Musterweg 12"),
            (Field::City, "12345 Musterstadt"),
        ];
        Self {
            lines: lines.map(|(field, line)| (field, line.to_owned())).to_vec(),
            name: "Erika Mustermann".into(),
            greeting: "Sehr geehrte Frau Mustermann,".into(),
            delivery: Vec::new(),
            postal_order: Default::default(),
            warning: None,
        }
    }
}

fn joined(parts: &[&str]) -> String {
    parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Spreadsheets drop a leading zero. Any other length is a typo, and padding it would hide that.
fn german_postcode(typed: &str, field: Field, warning: &mut Option<Fault>) -> Result<String, Fault> {
    let digits = typed.trim_start_matches("DE-").trim_start_matches("D-");
    match digits.len() {
        5 if digits.bytes().all(|byte| byte.is_ascii_digit()) => Ok(digits.to_owned()),
        4 if digits.bytes().all(|byte| byte.is_ascii_digit()) && !digits.starts_with('0') => {
            *warning = Some(Fault::new(
                field,
                format!("`{digits}` is taken as 0{digits}; for an address abroad, give the country"),
            ));
            Ok(format!("0{digits}"))
        }
        _ => Err(Fault::new(
            field,
            format!("`{typed}` is no German postcode; for an address abroad, give the country"),
        )),
    }
}

impl Record<'_> {
    /// `home` is the issuer's country.
    pub fn addressee(self, home: &str) -> Result<Addressee, Vec<Fault>> {
        let text = |field: Field| self.text(&field);
        let (mut faults, mut warning) = (Vec::new(), None);
        // Beside a first name, "Name" is the last name.
        let surname = Some(text(Field::LastName))
            .filter(|last| !last.is_empty())
            .or(self.list.has(&Field::FirstName).then(|| text(Field::Name)));
        let person =
            joined(&[text(Field::Title), text(Field::FirstName), surname.unwrap_or(text(Field::Name))]);
        let company = text(Field::Company);
        for (field, value) in [
            (Field::Name, joined(&[&person, company]).as_str()),
            (Field::Street, text(Field::Street)),
            (Field::City, text(Field::City)),
        ] {
            faults.extend(value.is_empty().then(|| Fault::new(field, "this is empty")));
        }

        let named = Some(country_name(text(Field::Country))).filter(|name| !name.is_empty() && name != home);
        let country = named.as_deref().unwrap_or_default();
        let mut read_postcode = |field: Field, country: &str| match text(field.clone()) {
            typed if country == GERMANY => german_postcode(typed, field, &mut warning),
            typed => Ok(typed.to_owned()),
        };
        if (1..=3).contains(&country.chars().count()) {
            faults.push(Fault::new(Field::Country, format!("write out the name of the country `{country}`")));
        }
        let postcode = read_postcode(Field::Postcode, named.as_deref().unwrap_or(home))
            .map_err(|fault| faults.push(fault))
            .unwrap_or_default();
        let city =
            if named.is_some() { text(Field::City).to_uppercase() } else { text(Field::City).to_owned() };
        let street = joined(&[text(Field::Street), text(Field::HouseNumber)]);
        let town = if has_postcode_last(country) {
            joined(&[&city, &postcode])
        } else {
            joined(&[&postcode, &city])
        };

        let delivery_postcode = match text(Field::DeliveryPostcode) {
            "" => String::new(),
            _ => read_postcode(Field::DeliveryPostcode, home)
                .map_err(|fault| faults.push(fault))
                .unwrap_or_default(),
        };
        let mut delivery = vec![
            joined(&[text(Field::DeliveryStreet), text(Field::DeliveryHouseNumber)]),
            joined(&[&delivery_postcode, text(Field::DeliveryCity)]),
        ];
        delivery.retain(|line| !line.is_empty());
        if delivery.iter().all(|line| *line == street || *line == town) {
            delivery.clear();
        }

        let title =
            if home == GERMANY { spoken_title(text(Field::Title)) } else { text(Field::Title).to_owned() };
        let (form, greeting) =
            salutation(text(Field::Salutation), &title, surname.unwrap_or_default(), &person);
        let (first, second) = if company.is_empty() {
            (form.to_owned(), person.clone())
        } else {
            (company.to_owned(), joined(&[if person.is_empty() { "" } else { form }, &person]))
        };
        let name_field = if self.list.has(&Field::LastName) { Field::LastName } else { Field::Name };
        let lines = [
            (if company.is_empty() { Field::Salutation } else { Field::Company }, first),
            (name_field, second),
            (Field::Addition, text(Field::Addition).to_owned()),
            (Field::Street, street),
            (Field::City, town),
            (Field::Country, country.to_owned()),
        ];
        let addressee = Addressee {
            lines: lines.into_iter().filter(|(_, line)| !line.is_empty()).collect(),
            name: if person.is_empty() { company.to_owned() } else { person },
            greeting,
            delivery,
            postal_order: (country.to_owned(), postcode),
            warning,
        };
        if faults.is_empty() { Ok(addressee) } else { Err(faults) }
    }
}

/// A German greeting has "Prof." and "Dr.", but neither their subjects nor lower degrees.
fn spoken_title(typed: &str) -> String {
    let is_left_out = |word: &str| {
        ["Dipl", "B.", "M.", "MBA", "LL.", "(FH)"].iter().any(|start| word.starts_with(start))
            || (word.starts_with(char::is_lowercase) && word.ends_with('.'))
    };
    joined(&typed.split(' ').filter(|word| !is_left_out(word)).collect::<Vec<_>>())
}

/// The word above the name, and the greeting. Gender is never guessed from a name.
fn salutation(typed: &str, title: &str, surname: &str, person: &str) -> (&'static str, String) {
    // As in "Muster, Max".
    let surname = surname.split(',').next().unwrap_or_default();
    let personal = |opening: &str| match surname {
        "" => format!("Guten Tag {person},"),
        _ => format!("{opening} {},", joined(&[title, surname])),
    };
    match typed.trim_end_matches('.').to_lowercase().as_str() {
        _ if person.is_empty() => ("", "Sehr geehrte Damen und Herren,".into()),
        "herr" | "herrn" | "hr" => ("Herrn", personal("Sehr geehrter Herr")),
        "frau" | "fr" => ("Frau", personal("Sehr geehrte Frau")),
        "familie" | "fam" => ("Familie", personal("Sehr geehrte Familie")),
        // The order must stay that of the first names.
        couple @ ("herr und frau" | "herrn und frau" | "frau und herr" | "frau und herrn") => (
            if couple.starts_with("herr") { "Herrn und Frau" } else { "Frau und Herrn" },
            personal(&format!("Sehr geehrte Frau {surname}, sehr geehrter Herr")),
        ),
        "eheleute" => ("Eheleute", personal("Sehr geehrte Eheleute")),
        "firma" | "fa" => ("", "Sehr geehrte Damen und Herren,".into()),
        // A bare name may be a person's or a company's.
        _ if surname.is_empty() || surname == person || person.contains(',') => ("", "Guten Tag,".into()),
        _ => ("", format!("Guten Tag {person},")),
    }
}
