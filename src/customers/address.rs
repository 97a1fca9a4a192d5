//! Who a row is addressed to, and where.

use super::field::{Fault, Field};
use super::list::Record;
use super::messages::{
    CountryAbbreviated, EmptyCell, NoGermanPostcode, NobodyToWriteTo, PostcodeOfOtherCountry, PostcodePadded,
    StateAsCountry, StreetWithoutNumber, UnknownCountry,
};
use super::people::{Names, joined, names_nobody};
use super::record::is_digits;
use crate::tariff::{GERMANY, has_postcode_last, is_german_state, known_country};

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
    /// What is implausible, but no reason to hold the letter back.
    pub doubts: Vec<Fault>,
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
            doubts: Vec::new(),
        }
    }
}

impl Record<'_> {
    /// `home` is the issuer's country.
    pub fn addressee(self, home: &str) -> Result<Addressee, Vec<Fault>> {
        let mut reader = AddressReader { record: self, home, faults: Vec::new(), doubts: Vec::new() };
        let Names { mut lines, name, greeting } = self.names(home == GERMANY);
        if name.is_empty() {
            reader.faults.push(Fault::new(Field::Name, EmptyCell {}));
        }
        if let Some((field, line)) = lines.iter().find(|(_, line)| names_nobody(line)) {
            reader.doubts.push(Fault::new(field.clone(), NobodyToWriteTo { text: line.clone() }));
        }
        let street = reader.street(&mut lines);
        let town = reader.town();
        let mut delivery = reader.delivery();
        if delivery.iter().all(|line| *line == street || *line == town.line) {
            delivery.clear();
        }
        lines.extend([
            (Field::Street, street),
            (Field::City, town.line),
            (Field::Country, town.country.clone()),
        ]);
        lines.retain(|(_, line)| !line.is_empty());
        if !reader.faults.is_empty() {
            return Err(reader.faults);
        }
        let postal_order = (town.country, town.postcode);
        Ok(Addressee { lines, name, greeting, delivery, postal_order, doubts: reader.doubts })
    }
}

struct Town {
    line: String,
    postcode: String,
    /// Empty at home.
    country: String,
}

struct AddressReader<'a> {
    record: Record<'a>,
    home: &'a str,
    faults: Vec<Fault>,
    doubts: Vec<Fault>,
}

impl<'a> AddressReader<'a> {
    fn text(&self, field: Field) -> &'a str {
        self.record.text(&field)
    }

    /// A box has a postcode of its own. If the list gives only one beside a street, that is the street's.
    fn goes_to_box(&self) -> bool {
        !self.text(Field::PostBox).is_empty()
            && (self.text(Field::Street).is_empty() || !self.text(Field::PostBoxPostcode).is_empty())
    }

    /// An addition that is no part of the house number joins the `lines` above the street.
    fn street(&mut self, lines: &mut Vec<(Field, String)>) -> String {
        let mut street = with_number(self.text(Field::Street), self.text(Field::HouseNumber));
        for field in [Field::Addition, Field::HouseSuffix] {
            let text = self.text(field.clone());
            if is_suffix(text) && street.ends_with(|c: char| c.is_ascii_digit()) {
                street += &format!("{}{text}", if text.starts_with(['-', '/']) { "" } else { " " });
            } else {
                lines.push((field, text.to_owned()));
            }
        }
        if self.goes_to_box() {
            return post_box(self.text(Field::PostBox));
        }
        // The 17 of "Straße des 17. Juni" is no house number.
        let has_number =
            street.split(' ').any(|word| word.contains(|c: char| c.is_ascii_digit()) && !word.ends_with('.'));
        if self.text(Field::Street).is_empty() {
            self.faults.push(Fault::new(Field::Street, EmptyCell {}));
        } else if !has_number {
            self.doubts.push(Fault::new(Field::Street, StreetWithoutNumber { street: street.clone() }));
        }
        street
    }

    fn town(&mut self) -> Town {
        let is_joined = self.text(Field::Postcode).is_empty() && self.record.list.has(&Field::Town);
        let (mut field, (mut typed, city)) = if is_joined {
            (Field::Town, parted_town(self.text(Field::Town)))
        } else {
            (Field::Postcode, (self.text(Field::Postcode), self.text(Field::City)))
        };
        let city = city.strip_prefix(typed).and_then(|rest| rest.strip_prefix(' ')).unwrap_or(city);
        if self.goes_to_box() && !self.text(Field::PostBoxPostcode).is_empty() {
            (field, typed) = (Field::PostBoxPostcode, self.text(Field::PostBoxPostcode));
        }
        let (prefixed, bare) = without_prefix(typed);
        let country = match (self.country(), prefixed) {
            (Some(named), Some(prefixed)) if named != prefixed => {
                let cause = PostcodeOfOtherCountry { postcode: typed.to_owned(), country: named.clone() };
                self.faults.push(Fault::new(field.clone(), cause));
                prefixed.to_owned()
            }
            (named, _) => named.unwrap_or_else(|| prefixed.unwrap_or(self.home).to_owned()),
        };
        let postcode = self.postcode(bare, field, &country);
        if city.is_empty() {
            self.faults.push(Fault::new(if is_joined { Field::Town } else { Field::City }, EmptyCell {}));
        }
        if country == self.home {
            return Town { line: joined(&[&postcode, city]), postcode, country: String::new() };
        }
        let city = city.to_uppercase();
        let line = if has_postcode_last(&country) {
            joined(&[&city, &postcode])
        } else {
            joined(&[&postcode, &city])
        };
        Town { line, postcode, country }
    }

    fn country(&mut self) -> Option<String> {
        let typed = Some(self.text(Field::Country)).filter(|typed| !typed.is_empty())?;
        let text = typed.to_owned();
        if let Some(known) = known_country(typed) {
            return Some(known.to_owned());
        }
        if typed.to_uppercase() == self.home || typed.eq_ignore_ascii_case("Inland") {
            return Some(self.home.to_owned());
        }
        if is_german_state(typed) {
            self.doubts.push(Fault::new(Field::Country, StateAsCountry { text }));
            return Some(GERMANY.to_owned());
        }
        if typed.chars().count() <= 3 {
            self.faults.push(Fault::new(Field::Country, CountryAbbreviated { text }));
        } else {
            self.doubts.push(Fault::new(Field::Country, UnknownCountry { text }));
        }
        Some(typed.to_uppercase())
    }

    /// Spreadsheets drop a leading zero. Any other length is a typo, and padding it would hide that.
    fn postcode(&mut self, typed: &str, field: Field, country: &str) -> String {
        if country == GERMANY && typed.is_empty() {
            self.faults.push(Fault::new(field, EmptyCell {}));
            return String::new();
        }
        // A number format may have grouped its thousands.
        let ungrouped =
            typed.split_once(['.', ' ']).filter(|(_, rest)| country == GERMANY && rest.len() == 3);
        let typed = &ungrouped.map_or(typed.to_owned(), |(thousands, rest)| format!("{thousands}{rest}"));
        if country == GERMANY && is_digits(typed) && typed.len() == 4 && !typed.starts_with('0') {
            self.doubts.push(Fault::new(field, PostcodePadded { digits: typed.to_owned() }));
            return format!("0{typed}");
        }
        if country == GERMANY && !(is_digits(typed) && typed.len() == 5 && !typed.starts_with("00")) {
            self.faults.push(Fault::new(field, NoGermanPostcode { text: typed.to_owned() }));
        }
        typed.to_owned()
    }

    fn delivery(&mut self) -> Vec<String> {
        let postcode = match self.text(Field::DeliveryPostcode) {
            "" => String::new(),
            typed => self.postcode(without_prefix(typed).1, Field::DeliveryPostcode, self.home),
        };
        let street = with_number(self.text(Field::DeliveryStreet), self.text(Field::DeliveryHouseNumber));
        let lines = [street, joined(&[&postcode, self.text(Field::DeliveryCity)])];
        lines.into_iter().filter(|line| !line.is_empty()).collect()
    }
}

/// Some lists have the number in both columns.
fn with_number(street: &str, number: &str) -> String {
    joined(&[street.strip_suffix(&format!(" {number}")).unwrap_or(street), number])
}

/// Such as `a`, `a-c`, `1/2` or `-5`.
fn is_suffix(text: &str) -> bool {
    let is_letter = |part: &str| part.len() == 1 && part.starts_with(|c: char| c.is_ascii_alphabetic());
    let continues = text
        .strip_prefix(['-', '/'])
        .is_some_and(|rest| rest.trim().starts_with(|c: char| c.is_ascii_digit()));
    let is_fraction = text == "½" || text.strip_prefix("1/").is_some_and(is_digits);
    continues
        || is_fraction
        || (text != "c/o" && text.split(['-', '/', '+']).all(|part| is_letter(part.trim())))
}

/// DIN 5008 groups its digits in twos from the right.
fn post_box(typed: &str) -> String {
    let number = typed.trim_start_matches(|c: char| !c.is_ascii_digit());
    if !is_digits(&number.replace(' ', "")) {
        return typed.to_owned();
    }
    let digits: Vec<char> = number.chars().filter(char::is_ascii_digit).collect();
    let groups: Vec<String> = digits.rchunks(2).rev().map(String::from_iter).collect();
    format!("Postfach {}", groups.join(" "))
}

/// The postcode and the city of `12345 Musterstadt` or `CH - 8000 Zürich`.
fn parted_town(town: &str) -> (&str, &str) {
    let first_digit = town.find(|c: char| c.is_ascii_digit()).filter(|at| *at <= "DEU - ".len());
    let Some(start) = first_digit else { return ("", town) };
    let end = town[start..].find([' ', ',']).map_or(town.len(), |length| start + length);
    (&town[..end], town[end..].trim_start_matches([' ', ',']))
}

/// The country that `A-1010` names, and the rest. The post wants no such prefix.
fn without_prefix(postcode: &str) -> (Option<&'static str>, &str) {
    let (prefix, rest) = postcode.split_at(postcode.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(0));
    let bare = rest.trim_start_matches([' ', '-', '–']);
    // British postcodes begin with letters of their own.
    let is_prefix = rest.contains(['-', '–']) || (is_digits(bare) && bare.len() >= 4);
    match known_country(prefix).filter(|_| is_prefix) {
        Some(country) => (Some(country), bare),
        None => (None, postcode),
    }
}
