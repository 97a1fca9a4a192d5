//! Settling corrections. Unless a test says otherwise, a cent on 10,000 kWh is 100.00 EUR, and 119.00 with VAT.

use crate::pdf;
use crate::support::*;

const HEADER: &str = "id,name,street,postcode,city,energy";
const SETTLE: &str = "letters t.toml --customers list --correction --no-enclosure";
const FOLDER: &str = "out/t/2026-01-01";

fn list_of(ids: &[u32]) -> String {
    ids.iter()
        .fold(format!("{HEADER}\n"), |list, id| list + &format!("{id},Kim Beispiel,Weg 1,12345,Ort,10000\n"))
}

fn published(year: u32, more: &str) -> Project {
    let project = Project::with(&format!(
        "{ENERGY}prices.AP = {{ label = \"Arbeitspreis\", unit = \"ct/kWh\", per = \"energy\", net = 10.00 }}\n\
        periods = [{{ from = {year}-01-01, to = {year}-12-31 }}]\n{more}"
    ));
    project.ok("publish t.toml");
    project.and("list", list_of(&[1]))
}

fn correct(project: &Project, old: &str, new: &str, reason: &str) {
    project.edit("t.toml", old, new);
    project.ok(&format!("publish t.toml --reason \"{reason}\""));
}

fn letter(project: &Project, folder: &str) -> String {
    pdf::first_page(&project.bytes(&format!("{folder}/1.pdf")))
}

#[test]
fn each_settlement_starts_from_the_last_and_leaves_its_files_alone() {
    let project = published(2026, "");
    correct(&project, "10.00", "9.00", "Eins");
    has(
        &project.ok(&format!("{SETTLE} --date 2026-03-01")),
        &["compares t 2026-01-01 v1 with t 2026-01-01 v2"],
    );
    let (first, archive) =
        (project.snapshot(&format!("{FOLDER}/corrections")), project.snapshot("published"));
    has(&project.ok(SETTLE), &["credits 119.00", "0 written, 1 already there"]);
    std::fs::remove_dir_all(project.path("out")).unwrap();
    project.ok(SETTLE);
    assert!(archive == project.snapshot("published"));

    correct(&project, "9.00", "8.90", "Zwei");
    project.fails(&format!("{SETTLE} --out {FOLDER}/corrections"), &["holds another settlement"]);
    project.fails(
        &format!("letters t.toml --customers list --out {FOLDER}/corrections"),
        &["holds another settlement"],
    );
    // Naming the version of the invoices does not credit the first cent again.
    has(
        &project.ok(&format!("{SETTLE} --billed-version 1")),
        &["v2 with", "after settlement 1", "credits 11.90"],
    );
    has(&project.read(&format!("{FOLDER}/corrections-2/billing.csv")), &["19,-10.00,-1.90,-11.90"]);
    assert!(first == project.snapshot(&format!("{FOLDER}/corrections")));

    let record = project.read("published/t/settlements/1.json");
    has(&record, &["\"credits\": \"119.00\"", "\"waives_charges\": false", "2026-12-31"]);
    for (_, bytes) in project.snapshot("published") {
        lacks(&String::from_utf8_lossy(&bytes), &["Kim Beispiel", "Weg 1", "\"customers\""]);
    }
    project.ok("verify");
}

#[test]
fn it_asks_where_it_cannot_know_and_names_the_reasons_that_moved_prices() {
    let project = published(2026, "");
    correct(&project, "10.00", "9.00", "Der Preis war falsch.");
    correct(&project, "Prüffall", "Wärme", "Ein Tippfehler.");
    has(&project.ok(&format!("{SETTLE} --dry-run")), &["v1 with t 2026-01-01 v3", "credits 119.00"]);
    correct(&project, "9.00", "8.00", "Noch ein Fehler");
    project.fails(SETTLE, &["which of the versions 1, 2, 3", "--billed-version"]);
    has(&project.ok(&format!("{SETTLE} --billed-version 1 --out post")), &["credits 238.00"]);
    let text = letter(&project, "post");
    has(&text, &["Die Gründe: Der Preis war falsch. Noch ein Fehler.", "Arbeitspreis 9,52 ct/kWh"]);
    lacks(&text, &["Tippfehler"]);
}

#[test]
fn what_was_waived_is_neither_credited_nor_charged_later() {
    let project = published(2026, "");
    correct(&project, "10.00", "12.00", "Eins");
    has(&project.ok(&format!("{SETTLE} --waive-charges")), &["waived 238.00"]);
    // Paid: 10 ct. Each step moves the waiver or the payment, and together they make the price.
    for (old, new, totals, sentence) in [
        (
            "12.00",
            "11.00",
            "credits 0.00 EUR, additional charges 0.00 EUR, waived -119.00",
            "schon verzichtet",
        ),
        (
            "11.00",
            "13.00",
            "credits 0.00 EUR, additional charges 238.00 EUR, waived 0.00",
            "Verzicht bleibt bestehen",
        ),
        (
            "13.00",
            "9.00",
            "credits 357.00 EUR, additional charges 0.00 EUR, waived -119.00",
            "Gutschrift von 357,00",
        ),
    ] {
        correct(&project, old, new, "Weiter");
        has(&project.ok(&format!("{SETTLE} --out post{new}")), &[totals]);
        has(&letter(&project, &format!("post{new}")), &[sentence]);
    }
}

#[test]
fn the_same_correction_reaches_each_customer_once() {
    let project = published(2026, "");
    correct(&project, "10.00", "9.00", "Eins");
    project.write("list", list_of(&[1, 2]).replace("2,Kim Beispiel,Weg 1,12345", "2,Kim Beispiel,Weg 1,"));
    has(&project.ok(&format!("{SETTLE} --skip-invalid")), &["credits 119.00"]);
    project.write("list", list_of(&[1, 2]));
    let run = project.run(SETTLE);
    has(&run.stderr, &["get no second letter"]);
    has(&run.ok(), &["1 letter,", "corrections-2"]);
    assert!(project.path(format!("{FOLDER}/corrections-2/2.pdf")).exists());

    project.write("list", list_of(&[1, 2]).replace("10000", "20000"));
    project.fails(SETTLE, &["with other amounts", "--redo"]);
    has(&project.ok(&format!("{SETTLE} --redo")), &["credits 476.00", "corrections-3"]);

    // Customer 3 was in no settlement, and may have been billed at either version.
    correct(&project, "9.00", "8.00", "Zwei");
    project.write("list", list_of(&[1, 3]));
    project.fails(SETTLE, &["row 3", "--billed-version"]);
    has(&project.ok(&format!("{SETTLE} --billed-version 1")), &["credits 357.00"]);
}

#[test]
fn days_that_were_settled_differently_are_settled_apart() {
    let project = published(2026, "");
    correct(&project, "10.00", "9.00", "Eins");
    project.ok(&format!("{SETTLE} --to 2026-06-30"));
    correct(&project, "9.00", "8.00", "Zwei");
    for flags in ["", "--billed-version 1"] {
        project.fails(&format!("{SETTLE} {flags}"), &["--to 2026-06-30", "--from 2026-07-01"]);
    }
    has(&project.ok(&format!("{SETTLE} --billed-version 2")), &["credits 119.00"]);
}

#[test]
fn each_version_charges_by_its_own_terms() {
    let project = published(
        2026,
        "categories.meter = { options = [\"small\"], default = \"small\" }\ncategories.hourly = {}\n\
        prices.HP = { unit = \"EUR/a\", net = 50.00, when = { hourly = true } }\n",
    );
    let text = project
        .read("t.toml")
        .replace("energy.unit = \"kWh\"", "energy.unit = \"MWh\"")
        .replace("energy", "heat");
    let (text, _) = text.split_once("categories.meter").unwrap();
    let meter = "categories.meter = { options = [\"small\", \"large\"], default = \"small\" }\n\
        prices.MP = { unit = \"EUR/a\", net = 20.00, when = { meter = \"large\" } }";
    project.write("t.toml", format!("{text}{meter}"));
    project.ok("publish t.toml --reason Anders");
    let rows = [
        "1,A,Weg 1,12345,Ort,10,small,ja",
        "2,B,Weg 1,12345,Ort,10,large,nein",
        "3,C,Weg 1,12345,Ort,10,small,nein",
    ];
    project.write("list", format!("id,name,street,postcode,city,heat,meter,hourly\n{}\n", rows.join("\n")));
    has(&project.ok(SETTLE), &["credits 59.50 EUR, additional charges 23.80", "not affected: 1"]);
}

#[test]
fn vat_and_the_way_of_paying_follow_the_customers_own_supply() {
    let project = published(2024, "billing = { vat_change = \"at-end\" }");
    correct(&project, "10.00", "9.00", "Eins");
    project.write(
        "list",
        format!("{HEADER},supply_to\n1,A,Weg 1,12345,Ort,10000,2024-02-29\n2,B,Weg 1,12345,Ort,10000,\n"),
    );
    project.ok(&format!("{SETTLE} --date 2025-01-15 --out post"));
    has(&project.read("post/billing.csv"), &["2024-02-29,7,-100.00,-7.00", "2024-12-31,19,-100.00,-19.00"]);
    has(&letter(&project, "post"), &["Wir erstatten Ihnen", "9,63 ct/kWh"]);
    lacks(&letter(&project, "post"), &["nächsten Abrechnung"]);
    has(&pdf::first_page(&project.bytes("post/2.pdf")), &["nächsten Abrechnung", "10,71 ct/kWh"]);
}

#[test]
fn a_years_consumption_is_never_taken_for_a_months() {
    let project = published(2026, "billing = { consumption = \"degree-days\" }");
    correct(&project, "10.00", "9.00", "Eins");
    project.edit("list", "energy", "Jahresverbrauch");
    let january = format!("{SETTLE} --column energy=Jahresverbrauch --to 2026-01-31 --dry-run");
    project.fails(&january, &["a year's consumption", "--consumption year"]);
    // January has 170 ‰ of the year.
    has(&project.ok(&format!("{january} --consumption year")), &["credits 20.23"]);
    has(&project.ok(&format!("{january} --consumption time")), &["credits 119.00"]);
}

#[test]
fn a_claim_older_than_two_years_gets_a_warning() {
    let project = published(2021, "");
    correct(&project, "10.00", "12.00", "Eins");
    let said = |flags: &str| project.run(&format!("{SETTLE} --dry-run {flags}")).stderr;
    has(&said("--date 2023-01-02"), &["before 2021-01-02", "§ 21 Abs. 2 AVBFernwärmeV"]);
    lacks(&said("--date 2023-01-01"), &["§ 21"]);
    lacks(&said("--date 2026-12-20 --waive-charges"), &["§ 21"]);
}

#[test]
fn the_letter_names_the_index_that_was_corrected() {
    let project = Project::with(&format!(
        "{ENERGY}values.G = {{ label = \"Gasindex\", base = 100 }}\nvalues.L = {{ label = \"Lohn\", base = 100 }}\n\
        prices.AP = {{ label = \"Arbeitspreis\", unit = \"ct/kWh\", per = \"energy\", formula = \"5 * G/G0 + 5 * \
        L/L0\" }}\n\
        periods = [{{ from = 2026-01-01, to = 2026-12-31, values = {{ G = 140.0, L = 100.0 }} }}]\n"
    ));
    project.write("list", list_of(&[1]));
    project.ok("publish t.toml");
    correct(&project, "140.0", "120.0", "Zahlendreher");
    project.ok(SETTLE);
    let letter = letter(&project, &format!("{FOLDER}/corrections"));
    has(
        &letter,
        &[
            "zu Ihren Gunsten",
            "„Gasindex“ rechnen wir nun mit 120,0 statt 140,0",
            "Arbeitspreis 13,09 \
        ct/kWh",
        ],
    );
    lacks(&letter, &["Lohn"]);
    has(&visible(&project.read("published/t/2026-01-01/v2/korrektur.html")), &["Ein Preis ist niedriger"]);
}

#[test]
fn a_customer_whom_a_version_cannot_price_is_not_taken_to_have_paid_nothing() {
    let project = Project::with(
        "categories.meter.options = { a = \"A\", b = \"B\" }\n\
        prices.MP = { unit = \"EUR/a\", rows = [{ id = \"a\", when.meter = \"a\", net = 50 }, \
        { id = \"b\", when.meter = \"b\", net = 80 }] }\nperiods = [{ from = 2026-01-01, to = 2026-12-31 }]\n",
    );
    project.write("list", "id,name,street,postcode,city,meter\n1,Kim Beispiel,Weg 1,12345,Ort,c\n");
    project.ok("publish t.toml");
    project.edit("t.toml", "b = \"B\"", "b = \"B\", c = \"C\"");
    correct(&project, "net = 80 }", "net = 80 }, { id = \"c\", when.meter = \"c\", net = 70 }", "Neu");
    project.fails(SETTLE, &["row 2", "version 1 has no price for meter=c"]);
}

#[test]
fn the_notice_does_not_set_figures_in_two_units_against_each_other() {
    let project = published(2026, "");
    project.edit("t.toml", "ct/kWh", "EUR/MWh");
    correct(&project, "10.00", "90.00", "Einheit");
    let notice = visible(&project.read("published/t/2026-01-01/v2/korrektur.html"));
    has(&notice, &["ct/kWh", "11,90", "€/MWh", "107,10"]);
    lacks(&notice, &["höher", "+95,20"]);
}

#[test]
fn a_settlement_that_splits_consumption_by_plain_days_is_warned_of() {
    let warnings =
        |project: &Project, flags: &str| project.run(&format!("{SETTLE} --dry-run {flags}")).stderr;
    let half = "--to 2026-06-30 --consumption year";
    let project = published(2026, "");
    correct(&project, "10.00", "9.00", "Eins");
    has(&warnings(&project, half), &["warning[split-by-days]: this settlement splits", "--consumption time"]);
    for flags in ["--consumption year", "--to 2026-06-30 --consumption time"] {
        lacks(&warnings(&project, flags), &["split-by-days"]);
    }
    project.edit(
        "t.toml",
        "periods",
        "allow = [{ finding = \"split-by-days\", reason = \"Vertrag\" }]\nperiods",
    );
    lacks(&warnings(&project, half), &["split-by-days"]);

    // VAT on heat rose on 1 April 2024.
    for (billing, is_warned) in [("", true), ("billing.consumption = \"degree-days\"", false)] {
        let project = published(2024, billing);
        correct(&project, "10.00", "9.00", "Eins");
        assert_eq!(warnings(&project, "").contains("split-by-days"), is_warned);
    }
}

#[test]
fn gross_prices_settle_their_gross_difference_beside_a_net_fee() {
    let project = Project::with(&format!(
        "{ENERGY}prices.GP = {{ unit = \"EUR/a\", gross = 45.00 }}\n\
         prices.Mahnung = {{ unit = \"EUR\", net = 2.50, billed = false }}\n\
         periods = [{{ from = 2026-01-01, to = 2026-12-31 }}]"
    ))
    .and("list", list_of(&[1]));
    project.ok("publish t.toml");
    correct(&project, "45.00", "44.00", "Tippfehler");
    // VAT on the net difference, 37.82 − 36.97, would make it 1.01.
    has(&project.ok(&format!("{SETTLE} --dry-run")), &["credits 1.00"]);
}
