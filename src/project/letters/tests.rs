//! A list's columns and rows, as the tariff remembers them.

use std::fs;
use std::path::Path;

use super::{LettersRequest, ListLayout, ListRequest};
use crate::customers::Field;
use crate::diagnostic::Outcome;
use crate::message::Language;
use crate::progress::Silence;
use crate::project::tests::project;
use crate::project::{Entry, KeyPath};

const FILE: &str = "tariffs/t.toml";
const TARIFF: &str = r#"format = 1
title = "Prüffall"
issuer = { name = "Musterwerk" }
quantities.energy = { unit = "kWh", label = "Wärme" }
prices.AP = { unit = "ct/kWh", per = "energy", net = 12.00 }
periods = [{ from = 2026-01-01, to = 2026-12-31 }]
"#;
const ADDRESS: &str = "Kim Muster;Weg 1;12345;Musterstadt";

struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir(root.path().join("tariffs")).unwrap();
        fs::write(root.path().join(FILE), TARIFF).unwrap();
        Self(root)
    }

    fn layout(&self, text: &str) -> ListLayout {
        project(self.0.path(), Vec::new(), &Silence).list_layout(Path::new(FILE), None, &list(text)).unwrap()
    }

    /// The columns as they are shown, but for those in `changed`.
    fn remember(
        &self,
        text: &str,
        changed: &[(usize, Option<Field>)],
        chosen: &[Vec<String>],
    ) -> Outcome<()> {
        let layout = self.layout(text);
        let fields = layout.survey.columns.iter().filter_map(|column| {
            let field = changed
                .iter()
                .find(|(index, _)| *index == column.index)
                .map_or(&column.field, |(_, field)| field);
            Some((column.index, field.clone()?))
        });
        project(self.0.path(), Vec::new(), &Silence)
            .remember_layout(&layout, &fields.collect::<Vec<_>>(), chosen)
            .map(drop)
    }

    fn written(&self, key: &str) -> Option<Entry> {
        let tariff = Entry::read(&fs::read_to_string(self.0.path().join(FILE)).unwrap()).unwrap();
        tariff.at(&KeyPath::of("letter").key(key)).cloned()
    }

    /// Of those who would get a letter.
    fn ids(&self, text: &str) -> Vec<String> {
        let request =
            LettersRequest { file: FILE.into(), list: list(text), is_dry_run: true, ..Default::default() };
        let outcome = project(self.0.path(), Vec::new(), &Silence).letters(&request).unwrap();
        outcome.review.unwrap().letters.into_iter().map(|letter| letter.id).collect()
    }
}

fn list(text: &str) -> ListRequest {
    ListRequest { file: "liste.csv".into(), content: Some(text.as_bytes().into()), ..ListRequest::default() }
}

fn energy() -> Option<Field> {
    Some(Field::Quantity("energy".into()))
}

fn columns(pairs: &[(&str, &str)]) -> Option<Entry> {
    Some(Entry::table(pairs.iter().map(|(field, header)| (*field, Entry::text(*header)))))
}

#[test]
fn only_what_the_headers_do_not_say_is_remembered() {
    let desk = Desk::new();
    let usual = format!("Kundennummer;Name;Straße;PLZ;Ort;Verbrauch\n1;{ADDRESS};9000\n");
    desk.remember(&usual, &[], &[]).unwrap();
    assert_eq!(fs::read_to_string(desk.0.path().join(FILE)).unwrap(), TARIFF);

    let odd = format!("Konto;Name;Straße;PLZ;Ort;Bezug;Abschlag\n7;{ADDRESS};9000;ja\n");
    desk.remember(&odd, &[(0, Some(Field::Id)), (5, energy()), (6, None)], &[]).unwrap();
    assert_eq!(desk.written("columns"), columns(&[("id", "Konto"), ("energy", "Bezug"), ("instalment", "")]));
    assert_eq!(desk.ids(&odd), ["7"]);

    desk.remember(&usual, &[], &[]).unwrap();
    assert_eq!(desk.ids(&usual), ["1"]);
}

#[test]
fn a_list_without_one_known_header_can_be_mapped() {
    let desk = Desk::new();
    let text = format!("Export vom Montag\nF1;F2;F3;F4;F5;F6\n7;{ADDRESS};9000\n");
    assert!(desk.layout(&text).survey.columns.iter().all(|column| column.field.is_none()));
    let fields = [Field::Id, Field::Name, Field::Street, Field::Postcode, Field::City].map(Some);
    let all: Vec<_> = fields.into_iter().chain([energy()]).enumerate().collect();
    let faults = desk.remember(&text, &all[..3], &[]).unwrap_err();
    assert!(faults.word(Language::German).contains("keine Spalte gewählt: PLZ, Ort"));
    desk.remember(&text, &all, &[]).unwrap();
    assert_eq!(desk.ids(&text), ["7"]);
}

#[test]
fn a_doubtful_column_counts_only_once_the_user_has_chosen_it() {
    let desk = Desk::new();
    let text = format!("Kundennummer;Name;Straße;PLZ;Ort;Verbrauch (Monat)\n1;{ADDRESS};9000\n");
    let layout = desk.layout(&text);
    assert_eq!((&layout.survey.columns[5].field, &layout.survey.columns[5].doubtful), (&None, &energy()));
    desk.remember(&text, &[(5, energy())], &[]).unwrap();
    assert_eq!(desk.written("columns"), columns(&[("energy", "Verbrauch (Monat)")]));
}

#[test]
fn the_choice_of_rows_keeps_values_that_one_list_lacks() {
    let desk = Desk::new();
    let with = |tariffs: [&str; 3]| {
        let rows = tariffs.iter().zip(1..).map(|(tariff, id)| format!("{id};{ADDRESS};9000;{tariff}\n"));
        format!("Kundennummer;Name;Straße;PLZ;Ort;Verbrauch;Tarif\n{}", rows.collect::<String>())
    };
    let (first, second) = (with(["Nord", "Süd", "Gas"]), with(["nord", "West", "Gas"]));
    assert!(desk.remember(&first, &[], &[Vec::new()]).is_err());
    desk.remember(&first, &[], &[vec!["Nord".into(), "Süd".into()]]).unwrap();
    assert_eq!(desk.ids(&first), ["1", "2"]);
    assert_eq!(desk.layout(&second).selections[0].chosen, ["nord"]);
    desk.remember(&second, &[], &[vec!["nord".into(), "West".into()]]).unwrap();
    assert_eq!(
        (desk.ids(&first), desk.ids(&second)),
        (vec!["1".into(), "2".into()], vec!["1".into(), "2".into()])
    );
}
