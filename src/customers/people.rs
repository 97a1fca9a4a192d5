//! The name lines of an address, and the greeting.

use super::field::Field;
use super::list::Record;
use super::salutation::{Form, Salutation, form_of, is_title, names_a_body, spoken_title};

const TO_A_BODY: &str = "Sehr geehrte Damen und Herren,";
const TO_ANYONE: &str = "Guten Tag,";
const CONJUNCTIONS: [&str; 5] = [" und ", " u. ", "&", "+", "/"];
const PARTICLES: [&str; 13] =
    ["von", "v.", "vom", "van", "zu", "zum", "zur", "de", "der", "den", "ter", "da", "di"];
const CARE_OF: [&str; 5] = ["c/o", "z. h", "z.h", "bei ", "vertreten "];

/// What follows a surname in an address, but not in a greeting.
const AFTER_SURNAME: [&str; 8] = [" geb.", " geborene ", " verw.", " jun.", " sen.", " jr.", " sr.", " ("];
const NOBODY: [&str; 7] = ["verstorben", "verst.", "†", "leerstand", "unbekannt", "verzogen", "leerwohnung"];

pub struct Names {
    /// Each with the field that it is mostly made of. Some may be empty.
    pub lines: Vec<(Field, String)>,
    pub name: String,
    pub greeting: String,
}

struct Person {
    salutation: Salutation,
    title: String,
    first: String,
    /// The whole name, if `is_surname` is not set.
    last: String,
    is_surname: bool,
}

pub(super) fn joined(parts: &[&str]) -> String {
    parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A remark in the place of a name, or beside it.
pub(super) fn names_nobody(line: &str) -> bool {
    line.to_lowercase().split([' ', '(', ')', ',']).any(|word| NOBODY.contains(&word))
}

impl Record<'_> {
    /// Abroad, a greeting has every title.
    pub(super) fn names(self, is_german: bool) -> Names {
        let text = |field: Field| self.text(&field);
        let name_field = if self.list.has(&Field::LastName) { Field::LastName } else { Field::Name };
        let company = text(Field::Company);
        // Beside a first name, "Name" is the last name.
        let (last, is_surname) = match text(Field::LastName) {
            "" => (text(Field::Name), self.list.has(&Field::FirstName)),
            last => (last, true),
        };
        let last = if last == company { "" } else { last };
        let person = Person::new(
            text(Field::Salutation),
            text(Field::Title),
            text(Field::FirstName),
            last,
            is_surname,
        );
        let (name2, name3) = (text(Field::Name2), text(Field::Name3));
        // Beside a second first name, "Name 2" is the second last name.
        let (second_last, name2) = match (text(Field::SecondLastName), text(Field::SecondFirstName)) {
            ("", first) if !first.is_empty() => (name2, ""),
            (last, _) => (last, name2),
        };
        let [salutation, title, first] =
            [Field::SecondSalutation, Field::SecondTitle, Field::SecondFirstName].map(text);
        let second = Person::new(salutation, title, first, second_last, true);

        let (full, mut word) = (person.full_name(), person.salutation.word.as_str());
        let form = person.salutation.form;
        let is_body = matches!(form, Form::Firm | Form::Body)
            || full.is_empty()
            || names_a_body(&joined(&[&full, name2]));
        if is_body && form.is_personal() {
            word = "";
        }
        let mut lines = match (company, full.as_str()) {
            ("", name) | (name, "") if form == Form::Body => vec![(name_field, body_name(word, name))],
            ("", _) => vec![(Field::Salutation, word.to_owned()), (name_field, full.clone())],
            (_, "") => vec![(Field::Salutation, word.to_owned()), (Field::Company, company.to_owned())],
            _ if form == Form::Body => {
                vec![(Field::Company, body_name(word, company)), (name_field, full.clone())]
            }
            _ => vec![(Field::Company, company.to_owned()), (name_field, joined(&[word, &full]))],
        };
        let has_second = !second.full_name().is_empty();
        if has_second && company.is_empty() && form != Form::Body {
            lines = vec![(Field::Salutation, joined(&[word, &full]))];
        }
        if has_second {
            lines.push((Field::SecondLastName, joined(&[&second.salutation.word, &second.full_name()])));
        }
        lines.extend([(Field::Name2, name2.to_owned()), (Field::Name3, name3.to_owned())]);

        // A second line may be the first name, the last name or another person.
        let is_continued =
            !name2.is_empty() && !CARE_OF.iter().any(|start| name2.to_lowercase().starts_with(start));
        let given = Some(text(Field::Greeting)).filter(|given| !given.is_empty());
        let greeting = match given.or(person.salutation.greeting.as_deref()) {
            Some(given) => person.completed(given, is_german),
            None if is_body => TO_A_BODY.to_owned(),
            None if is_continued || names_nobody(&full) => TO_ANYONE.to_owned(),
            None if has_second => {
                match (person.formal_greeting(is_german), second.formal_greeting(is_german)) {
                    (Some(one), Some(other)) => format!("S{}, {other},", &one[1..]),
                    _ => TO_ANYONE.to_owned(),
                }
            }
            None => person.greeting(is_german),
        };
        let name = if full.is_empty() { company } else { &full };
        let name =
            if form == Form::Body && !name.is_empty() { body_name(word, name) } else { name.to_owned() };
        Names { lines, name: joined(&[&name, if is_continued { name2 } else { "" }]), greeting }
    }
}

/// `Gemeinde Musterdorf`, unless the name has that word already.
fn body_name(word: &str, name: &str) -> String {
    let has_word = name.to_lowercase().split(' ').any(|own| own == word.to_lowercase());
    joined(&[if has_word { "" } else { word }, name])
}

impl Person {
    fn new(salutation: &str, title: &str, first: &str, last: &str, is_surname: bool) -> Self {
        let mut salutation = Salutation::read(salutation);
        let mut last = last;
        if first.is_empty()
            && let Some((form, rest)) = leading_form(last)
            && (salutation.form == Form::None || salutation.form == form)
        {
            salutation =
                Salutation { greeting: salutation.greeting, title: salutation.title, ..Salutation::of(form) };
            last = rest;
        }
        let title = if title.is_empty() { salutation.title.clone() } else { title.to_owned() };
        let mut person =
            Self { salutation, title, first: first.to_owned(), last: last.to_owned(), is_surname };
        if person.salutation.form.is_personal() && !names_a_body(last) {
            person.part_name();
        }
        person
    }

    /// Finds titles and the surname in a name that stands in one cell. `Lea Feld` may also be `Feld Lea`.
    fn part_name(&mut self) {
        if self.first.is_empty()
            && let Some((last, first)) = self.last.split_once(',')
            && is_one_surname(without_titles(last).1)
            && !first.contains(',')
        {
            (self.first, self.last, self.is_surname) =
                (first.trim().to_owned(), last.trim().to_owned(), true);
        }
        for part in [&mut self.first, &mut self.last] {
            let (title, rest) = without_titles(part);
            if !title.is_empty() && !self.title.contains(&title) {
                self.title = joined(&[&self.title, &title]);
            }
            *part = rest.to_owned();
        }
        self.is_surname |= is_one_surname(&self.last);
    }

    fn full_name(&self) -> String {
        if self.first.is_empty() && self.last.is_empty() {
            return String::new();
        }
        // "Jonas und Lea" with "Feld und Brook".
        match (two_names(&self.first), two_names(&self.last)) {
            (Some((one, other)), Some((ones, others))) => {
                joined(&[&self.title, one, ones, "und", other, others])
            }
            _ => joined(&[&self.title, &self.first, &self.last]),
        }
    }

    /// The surname that all whom the row names share.
    fn surname(&self) -> Option<&str> {
        // "Jonas Feld und Lea" with "Brook".
        let has_other_surname =
            two_names(&self.first).is_some_and(|(one, _)| without_titles(one).1.contains(' '));
        let is_shared = two_names(&self.last).is_none() && !self.last.contains(',') && !has_other_surname;
        let end =
            AFTER_SURNAME.iter().filter_map(|after| self.last.find(after)).min().unwrap_or(self.last.len());
        (self.is_surname && is_shared && !self.last.is_empty()).then_some(&self.last[..end])
    }

    fn is_several(&self) -> bool {
        two_names(&self.first).is_some() || two_names(&self.last).is_some() || self.first.contains(',')
    }

    fn with_title(&self, surname: &str, is_german: bool) -> String {
        joined(&[&if is_german { spoken_title(&self.title) } else { self.title.clone() }, surname])
    }

    /// Without its capital and its comma. Of several people, nobody gets the title, since it may be the other's.
    fn formal_greeting(&self, is_german: bool) -> Option<String> {
        let surname = self.surname()?;
        match self.salutation.form {
            Form::Man | Form::Woman if self.is_several() => None,
            Form::Man => Some(format!("sehr geehrter Herr {}", self.with_title(surname, is_german))),
            Form::Woman => Some(format!("sehr geehrte Frau {}", self.with_title(surname, is_german))),
            Form::Family => Some(format!("sehr geehrte Familie {surname}")),
            Form::Spouses => Some(format!("sehr geehrte Eheleute {surname}")),
            Form::ManAndWoman | Form::WomanAndMan => {
                Some(format!("sehr geehrte Frau {surname}, sehr geehrter Herr {surname}"))
            }
            Form::None | Form::Firm | Form::Body | Form::Unknown => None,
        }
    }

    fn greeting(&self, is_german: bool) -> String {
        if let Some(formal) = self.formal_greeting(is_german) {
            return format!("S{},", &formal[1..]);
        }
        let is_one_person = match self.salutation.form {
            Form::Man | Form::Woman => !self.last.is_empty(),
            // A bare name may be a person's or a company's.
            Form::None => !self.first.is_empty() && !self.last.is_empty(),
            _ => false,
        };
        if is_one_person && !self.is_several() && !self.last.contains(',') {
            format!("Guten Tag {},", self.with_title(&joined(&[&self.first, &self.last]), is_german))
        } else {
            TO_ANYONE.to_owned()
        }
    }

    /// The list's own greeting, with its comma, and with the name if it stops short of that.
    fn completed(&self, given: &str, is_german: bool) -> String {
        let given = given.trim_end_matches([',', ' ']);
        let last_word = given.rsplit(' ').find(|word| !is_title(word)).unwrap_or_default();
        // "Herr" is also a surname.
        if !form_of(last_word).is_personal() || last_word == self.last {
            return if given.ends_with('!') { given.to_owned() } else { format!("{given},") };
        }
        let surname = self.surname().or(is_one_surname(&self.last).then_some(&self.last));
        match surname.filter(|_| !given.contains(',')) {
            Some(surname)
                if given.ends_with(last_word) && matches!(form_of(last_word), Form::Man | Form::Woman) =>
            {
                format!("{given} {},", self.with_title(surname, is_german))
            }
            Some(surname) => format!("{given} {surname},"),
            None => self.greeting(is_german),
        }
    }
}

/// The form in front of a name such as `Familie Feld`, and the rest.
fn leading_form(name: &str) -> Option<(Form, &str)> {
    let ends = name.match_indices(' ').map(|(at, _)| at).take(3).collect::<Vec<_>>();
    let mut parted = ends.into_iter().rev().map(|at| (form_of(&name[..at]), &name[at + 1..]));
    parted.find(|(form, _)| form.is_personal())
}

/// The titles in front of a name, and the rest.
fn without_titles(name: &str) -> (String, &str) {
    let (mut titles, mut rest) = (Vec::new(), name.trim());
    while let Some((word, after)) = rest.split_once(' ').filter(|(word, _)| is_title(word)) {
        titles.push(word);
        rest = after;
    }
    (titles.join(" "), rest)
}

/// `Feld`, `Feld-Brook` or `von der Heide`.
fn is_one_surname(name: &str) -> bool {
    let mut words = name.split(' ').rev();
    words.next().is_some_and(|last| last.chars().all(|c| c.is_alphabetic() || "-'’".contains(c)))
        && words.all(|word| PARTICLES.contains(&word.to_lowercase().as_str()))
}

fn two_names(names: &str) -> Option<(&str, &str)> {
    let (one, other) = CONJUNCTIONS.iter().find_map(|conjunction| names.split_once(conjunction))?;
    Some((one.trim(), other.trim()))
}
