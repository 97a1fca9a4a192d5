//! What counts as drift, which documents carry a version's number, and versions with a wrong first day.

use crate::pdf;
use crate::support::*;

const LIST: &str = "id,name,street,postcode,city,energy\n1,Kim Beispiel,Weg 1,12345,Ort,10000\n";
const YEAR: &str = "periods = [{ from = 2026-01-01, to = 2026-12-31, published = 2025-11-15 }]";

fn plain(periods: &str) -> Project {
    let price = "prices.AP = { unit = \"ct/kWh\", per = \"energy\", net = 10.00 }";
    Project::with(&format!("{ENERGY}{price}\n{periods}")).and("list", LIST)
}

#[test]
fn any_change_to_what_a_customer_pays_is_drift_and_a_new_name_is_not() {
    let project = Project::with(&format!(
        r#"{ENERGY}categories.meter = {{ options = ["small", "large"], default = "small" }}
        prices.AP = {{ unit = "ct/kWh", per = "energy", net = 10.00, min_amount = 100, min_quantity = 50 }}
        prices.MP = {{ unit = "EUR/a", net = 60.00, when = {{ meter = "large" }}, billed = true }}
        discounts.d = {{ percent = 10, prices = ["AP"] }}
        billing = {{ consumption = "degree-days", vat_change = "split" }}
        periods = [{{ from = 2022-01-01, to = 2022-12-31 }}]"#
    ));
    project.ok("publish t.toml");
    let tariff = project.read("t.toml");
    for (old, new, term) in [
        ("percent = 10", "percent = 1", "discounts.d"),
        ("[\"AP\"]", "[\"AP\", \"MP\"]", "discounts.d"),
        ("min_amount = 100", "min_amount = 2000", "prices.AP.min_amount"),
        ("min_quantity = 50", "min_quantity = 500", "prices.AP.min_quantity"),
        ("meter = \"large\"", "meter = \"small\"", "prices.MP.when"),
        ("default = \"small\"", "default = \"large\"", "categories.meter.default"),
        ("billed = true", "billed = false", "prices.MP.billed"),
        ("degree-days", "days", "billing.consumption"),
        ("\"split\"", "\"at-end\"", "billing.vat_change"),
        // The same 19 % on the first day, but no 7 % from October.
        ("kind = \"heat\"", "kind = \"other\"", "prices.AP.vat"),
    ] {
        project.write("t.toml", tariff.replace(old, new));
        project.fails("export t.toml --format csv --out x.csv", &["published-drift", term]);
        has(&project.ok("diff t.toml"), &[term]);
    }
    let renamed = tariff
        .replace("energy", "verbrauch")
        .replace("meter", "zaehler")
        .replace("discounts.d", "discounts.e");
    project.write("t.toml", renamed.replace("= 100,", "= 100.00,"));
    project.ok("export t.toml --format csv --out x.csv");

    project.write("t.toml", tariff.replace("percent = 10", "percent = 1"));
    project.ok("publish t.toml --reason Rabatt");
    let notice = visible(&project.read("published/t/2022-01-01/v2/korrektur.html"));
    has(&notice, &["Bedingungen für „d“"]);
    lacks(&notice, &["ändert sich dadurch nichts"]);
}

#[test]
fn a_sheet_with_a_number_is_that_version_and_letters_enclose_it() {
    let project = plain(YEAR);
    project.ok("publish t.toml --date 2025-11-15");
    project.edit("t.toml", "10.00", "11.00");
    project.ok("publish t.toml --reason Falsch --date 2026-02-10");
    project.ok("build t.toml");
    for name in ["preisblatt.pdf", "preisblatt.html"] {
        let [built, stored] =
            ["out/t/2026-01-01", "published/t/2026-01-01/v2"].map(|at| format!("{at}/{name}"));
        assert!(project.bytes(&built) == project.bytes(&stored));
    }

    project.edit("t.toml", "Prüffall", "Anderer Titel");
    let sheet = project.sheet("t.toml");
    has(&sheet, &["Entwurf", "Anderer Titel"]);
    lacks(&sheet, &["Fassung 2"]);
    let run = project.run("letters t.toml --customers list --out post");
    has(&run.stderr, &["reads or looks different from t 2026-01-01 v2"]);
    run.ok();
    let pages = pdf::pages(&project.bytes("post/1.pdf"));
    let pages: Vec<String> = pages.iter().map(|page| pdf::page_text(page)).collect();
    has(&pages[0], &["10.02.2026"]);
    lacks(&pages[0], &["15.11.2025"]);
    has(&pages[1..].concat(), &["Fassung 2 vom 10.02.2026", "Prüffall"]);
    lacks(&pages[1..].concat(), &["Anderer Titel", "Entwurf"]);
}

#[test]
fn a_newer_program_adds_no_version_for_unchanged_inputs() {
    let project = Project::empty().copying("tests/releases/format-1", "");
    has(&project.ok("publish tariffs/waerme.toml"), &["nothing was added"]);
    let stored = project.read("published/waerme/2027-01-01/v1/preisblatt.html");
    assert_eq!(project.html("tariffs/waerme.toml"), stored);
}

#[test]
fn the_list_shows_each_day_under_one_valid_sheet() {
    let project = plain(YEAR);
    project.ok("publish t.toml");
    project.edit("t.toml", "net = 10.00", "net = 10.00, changes = [{ from = 2026-07-01, net = 11.00 }]");
    project.ok("publish t.toml --on 2026-07-01");
    let listing = visible(&project.read("published/index.html"));
    has(&listing, &["vom 01.01.2026 bis 30.06.2026", "vom 01.07.2026 bis 31.12.2026"]);
    has(&project.ok("publish t.toml --on 2026-01-01"), &["nothing was added"]);
}

fn two_years(second: &str) -> Project {
    let project =
        plain(&format!("periods = [{{ from = 2025-01-01 }}, {{ from = {second}, prices.AP = 12.00 }}]"));
    project.ok("publish t.toml --on 2025-01-01");
    project.ok("publish t.toml");
    project
}

#[test]
fn a_sheet_that_started_too_early_is_replaced_and_its_days_are_settled() {
    let project = two_years("2026-01-01");
    project.edit("t.toml", "2026-01-01", "2026-02-01");
    project.fails("build t.toml", &["no period starts on that day", "--on 2026-02-01 --reason"]);
    project.fails("publish t.toml", &["would replace t 2026-01-01 v1", "--reason"]);
    let run = project.run("publish t.toml --reason \"Das Datum war falsch.\"");
    has(&run.stderr, &["no published sheet covers 2026-01-01"]);
    run.ok();
    has(&project.sheet("t.toml"), &["Sie ersetzt das Preisblatt, das ab dem 01.01.2026 gelten sollte"]);
    project.ok("publish t.toml --on 2026-01-01 --reason \"Die Preise galten länger.\"");
    let listing = visible(&project.read("published/index.html"));
    has(&listing, &["ersetzt durch das Preisblatt ab 01.02.2026", "vom 01.01.2025 bis 31.01.2026"]);
    assert_eq!(project.ok("verify --rebuild again").matches("byte for byte").count(), 4);
    // January was billed at 12 ct and costs 10 ct: 200.00 and 19 %.
    let settled = project.ok("letters t.toml --customers list --correction --from 2026-01-01");
    has(&settled, &["compares t 2026-01-01 v1 with t 2025-01-01 v2", "credits 238.00"]);
}

#[test]
fn a_sheet_that_started_too_late_is_replaced_and_its_days_are_settled() {
    let project = two_years("2026-02-01");
    project.edit("t.toml", "2026-02-01", "2026-01-01");
    project.ok("publish t.toml --reason Datum");
    has(&visible(&project.read("published/index.html")), &["vom 01.01.2025 bis 31.12.2025"]);
    let settle = "letters t.toml --customers list --correction";
    project.fails(&format!("{settle} --to 2026-12-31"), &["--to 2026-01-31"]);
    has(&project.ok(&format!("{settle} --to 2026-01-31")), &["additional charges 238.00"]);
}

#[test]
fn a_period_that_is_edited_into_the_next_replaces_nothing_unless_told_to() {
    let project = plain(YEAR_2026);
    project.ok("publish t.toml");
    project.write("t.toml", project.read("t.toml").replace("2026", "2027").replace("10.00", "11.00"));
    project.ok("publish t.toml");
    has(&visible(&project.read("published/index.html")), &["vom 01.01.2026 bis 31.12.2026"]);
    project.fails(
        "publish t.toml --replaces 2025-01-01 --reason Datum",
        &["no valid sheet starts on 2025-01-01"],
    );
    has(&project.ok("publish t.toml --replaces 2026-01-01 --reason Datum"), &["2027-01-01 v2"]);
    has(&project.read("published/index.html"), &["ersetzt durch das Preisblatt ab 01.01.2027"]);
}

#[test]
fn check_refuses_what_build_refuses() {
    let project = plain(YEAR);
    project.edit("t.toml", "GmbH\"", "GmbH\", logo = \"fehlt.png\"");
    project.fails("check t.toml", &["fehlt.png"]);
    for (name, text) in [("preisblatt.typ", "#gibt-es-nicht"), ("preisblatt.html", "{{ gibt_es_nicht }}")] {
        plain(YEAR).and(&format!("templates/{name}"), text).fails("check t.toml", &[name]);
    }
}

#[test]
fn no_output_replaces_the_users_files_or_enters_the_archive() {
    let project = plain(YEAR).and("post/summary.txt", "meins");
    project.ok("publish t.toml");
    let before = project.snapshot("");
    project.fails("export t.toml --format json --out t.toml", &["would be lost"]);
    project.fails("letters t.toml --customers list --out post", &["summary.txt"]);
    for command in ["build t.toml --out", "letters t.toml --customers list --out", "verify --rebuild"] {
        project.fails(&format!("{command} published/x"), &["lies in the archive"]);
    }
    assert!(before == project.snapshot(""));
}

#[test]
fn print_files_stay_while_their_letters_do() {
    let project = plain(YEAR);
    let letters = "letters t.toml --customers list --out post --no-enclosure";
    project.ok(&format!("{letters} --print"));
    project.ok(letters);
    assert!(project.path("post/print/print-001.pdf").exists());
    project.edit("list", "Kim", "Jo");
    has(&project.run(letters).stderr, &["print files", "--print"]);
    assert!(!project.path("post/print/print-001.pdf").exists());
}
