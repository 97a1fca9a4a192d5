//! What a price letter says, and what it must not say. All tariffs and customers are invented.

use crate::letters::{HEADER, LETTERS};
use crate::pdf;
use crate::support::*;

const ISSUER: &str =
    "format = 1\ntitle = \"Prüffall\"\nissuer = { name = \"Stadtwerke Musterstadt GmbH\" }\n";
const CONSUMPTION: &str = "quantities.energy = { label = \"Jahresverbrauch\", unit = \"kWh\" }\n";
pub const GAS_AND_MARKET: &str = r#"kind = "heat"
values.G = { label = "Gasindex", base = 100, element = "fuel" }
values.W = { label = "Markt", base = 100, element = "market" }
[prices.AP]
label = "Arbeitspreis"
unit = "ct/kWh"
per = "energy"
base = 10.00
formula = "AP0 * (0.5 G/G0 + 0.5 W/W0)"
"#;
const SUPPLY: &str = r#"kind = "power-supply"
basic_supply = true
values.ST = { label = "Stromsteuer", unit = "ct/kWh", value = 2.050 }
values.NE = { label = "Netzentgelt", unit = "ct/kWh" }
prices.AP = { label = "Arbeitspreis", unit = "ct/kWh", per = "energy", net = 30.00, components = ["ST", "NE"] }
[[periods]]
from = 2026-01-01
values.NE = 9.00
[[periods]]
from = 2027-01-01
published = 2026-11-10
values.NE = 9.50
prices.AP = 32.00
"#;

/// With one customer of 10,000 kWh.
pub fn project(tariff: &str) -> Project {
    let list = format!("{HEADER}1,A,Weg 1,12345,Ort,10000\n");
    Project::empty().and("t.toml", format!("{ISSUER}{CONSUMPTION}{tariff}")).and("list", list)
}

/// Two yearly periods, with these further keys.
pub fn years(first: &str, second: &str) -> String {
    format!(
        "[[periods]]\nfrom = 2026-01-01\n{first}\n[[periods]]\nfrom = 2027-01-01\npublished = 2026-11-10\n{second}\n"
    )
}

fn with_clause(first: &str, second: &str) -> Project {
    project(&format!("{GAS_AND_MARKET}{}", years(first, second)))
}

pub fn text_of(project: &Project, file: &str) -> String {
    pdf::pages(&project.bytes(file)).iter().map(|page| pdf::page_text(page)).collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn letter(project: &Project, id: &str) -> String {
    project.ok(&format!("{LETTERS} --no-enclosure"));
    text_of(project, &format!("post/{id}.pdf"))
}

pub fn warnings(project: &Project) -> String {
    project.run(&format!("{LETTERS} --no-enclosure --dry-run")).stderr
}

#[test]
fn the_largest_cause_comes_first_and_small_ones_are_summed_up() {
    let tariff = r#"kind = "heat"
values.A = { label = "Lohn", base = 100 }
values.B = { label = "Stromindex", base = 100 }
values.G = { label = "Heizöl", base = 100, element = "fuel" }
prices.GP = { label = "Grundpreis", unit = "EUR/a", base = 100, formula = "GP0 * A/A0" }
[prices.AP]
label = "Arbeitspreis"
unit = "ct/kWh"
per = "energy"
base = 10
formula = "AP0 * (0.1 A/A0 + 0.1 B/B0 + 0.8 G/G0)"
"#;
    let periods = years("values = { A = 100, B = 100, G = 100 }", "values = { A = 102, B = 103, G = 125 }");
    let text = letter(&project(&format!("{tariff}{periods}")), "1");
    // 2.00 + 0.03 + 0.02 ct; 2 ct on 10,000 kWh are 238 EUR gross; 2 / 2.05 = 97.6 %
    has(
        &text,
        &[
            "Für den Arbeitspreis und den Grundpreis gilt die Preisänderungsklausel Ihres Vertrags (§ 24 Abs. 4 AVB",
            "Allein der Wert für „Heizöl“ macht für Sie rund 238 € mehr aus.",
            "„Heizöl“ ist von 100 auf 125 gestiegen. Das erhöht den Preis um 2,00 ct/kWh netto.",
            "Alles Übrige erhöht ihn um 0,05 ct/kWh.",
            "Anteil von 97,6 %",
            "Der Lohn ist von 100 auf 102 gestiegen. Das erhöht den Preis um 2,00 €/Jahr netto.",
        ],
    );
    lacks(&text, &["Stromindex"]);
    assert!(text.find("Arbeitspreis:") < text.find("Grundpreis:"));
}

#[test]
fn a_fall_is_good_news() {
    let project = with_clause("values = { G = 100, W = 100 }", "values = { G = 80, W = 100 }");
    let said =
        ["gute Nachricht", "sinken Ihre Jahreskosten um 119,00 €", "Das senkt den Preis um 1,00 ct/kWh"];
    has(&letter(&project, "1"), &said);
}

#[test]
fn a_catch_up_is_not_blamed_on_fuel_that_fell() {
    let project = with_clause(
        "values = { G = 140, W = 100 }\napplied.AP = 10.00",
        "values = { G = 130, W = 100 }\napplied.AP = 11.00",
    );
    // The clause gives 12.00 and then 11.50.
    has(
        &letter(&project, "1"),
        &[
            "Nachholung",
            "um 1,50 ct/kWh",
            "von 140 auf 130 gesunken",
            "−50,0 %",
            "ist negativ",
            "behalten uns vor",
        ],
    );
    project.edit("t.toml", "applied.AP = 11.00", "applied.AP = 11.00\ncatch_up = false");
    let text = letter(&project, "1");
    has(&text, &["weniger, als die Klausel ergibt"]);
    lacks(&text, &["behalten uns vor"]);
}

#[test]
fn a_price_set_outright_claims_no_clause_and_takes_the_issuers_occasion() {
    let values = "values = { G = 100, W = 100 }";
    let project = with_clause(values, &format!("{values}\nprices.AP = 15.00"));
    has(&warnings(&project), &["no clause says why the prices changed (Arbeitspreis)"]);
    lacks(&letter(&project, "1"), &["lausel", "Grund", "Brennstoff"]);
    project.edit("t.toml", "prices.AP = 15.00", "prices.AP = 15.00\noccasion = \"Wir bauen einen Kessel.\"");
    lacks(&warnings(&project), &["says why"]);
    has(&letter(&project, "1"), &["Der Grund: Wir bauen einen Kessel."]);
}

#[test]
fn the_fuel_share_is_that_of_the_customers_row() {
    let rows = r#"by = "area"
rows = [{ id = "nord" }, { id = "sued", formula = "AP0 * (0.2 G/G0 + 0.8 W/W0)" }]
[categories.area]
options = ["nord", "sued"]
"#;
    let periods = years("values = { G = 100, W = 100 }", "values = { G = 120, W = 110 }");
    let project = project(&format!("{GAS_AND_MARKET}{rows}{periods}"));
    project.write(
        "list",
        "id,name,street,postcode,city,energy,area\n1,A,Weg 1,12345,Ort,1,nord\n2,B,Weg 1,12345,Ort,1,sued\n",
    );
    // 1.00 of 1.50 ct, and 0.40 of 1.20 ct
    has(&letter(&project, "1"), &["Anteil von 66,7 %"]);
    has(&letter(&project, "2"), &["Anteil von 33,3 %"]);
}

#[test]
fn only_the_readers_own_vat_is_mentioned() {
    let project = project(
        r#"kind = "heat"
categories.use = { options = ["heat", "rent"] }
prices.AP = { label = "Arbeitspreis", unit = "ct/kWh", per = "energy", net = 10.00, when.use = "heat" }
prices.M = { label = "Miete", unit = "EUR/a", net = 100, vat = 19 }
periods = [{ from = 2024-01-01, to = 2024-12-31 }]
"#,
    );
    project.write(
        "list",
        "id,name,street,postcode,city,energy,use,supply_from,supply_to\n1,A,Weg 1,12345,Ort,10000,heat,,\n\
         2,B,Weg 1,12345,Ort,0,rent,,\n3,C,Weg 1,12345,Ort,10000,heat,2024-06-01,\n\
         4,D,Weg 1,12345,Ort,10000,heat,,2024-02-29\n",
    );
    has(&letter(&project, "1"), &["Ab dem 1. April 2024 beträgt die Umsatzsteuer auf den Arbeitspreis 19 %"]);
    lacks(&text_of(&project, "post/2.pdf"), &["April", "7 %"]);
    let newcomer = text_of(&project, "post/3.pdf");
    has(&newcomer, &["ab dem 1. Juni 2024", "11,90", "1.309,00 € brutto im Jahr"]);
    lacks(&newcomer, &["April", "7 %"]);
    lacks(&text_of(&project, "post/4.pdf"), &["April"]);
}

#[test]
fn a_reduction_that_grows_does_not_fall_and_stops_at_zero() {
    let prices = r#"kind = "power-network"
prices.AP = { label = "Arbeitspreis", unit = "ct/kWh", per = "energy", net = 1.00 }
prices.M1 = { label = "Pauschale Reduzierung", unit = "EUR/a", net = -120.00, reduces = "AP" }
"#;
    let text = letter(&project(&format!("{prices}{}", years("", "prices.M1 = -132.00"))), "1");
    has(
        &text,
        &["10,0 % mehr Nachlass", "höchstens bis auf null, bei Ihnen um 100,00 € netto", "wie bisher 0,00 €"],
    );
    lacks(&text, &["−10,0 %", "AVB", "Kündigung"]);
}

#[test]
fn a_supply_that_ends_early_gets_neither_annual_cost_nor_instalment() {
    let project = with_clause("values = { G = 100, W = 100 }", "values = { G = 120, W = 100 }");
    project.write(
        "list",
        "id,name,street,postcode,city,energy,instalment,supply_to\n1,A,Weg 1,12345,Ort,10000,100,2027-03-31\n\
         2,B,Weg 1,12345,Ort,10000,100,2027-12-31\n",
    );
    let text = letter(&project, "1");
    has(&text, &["Ihre Belieferung endet am 31. März 2027", "13,09"]);
    lacks(&text, &["1.309", "1.100", "Abschlag", "im Jahr"]);
    has(&text_of(&project, "post/2.pdf"), &["1.309,00 €", "auf 110,00 €"]);
    has(&project.read("post/manifest.csv"), &["1,1.pdf,1,,,,,,"]);
    has(&project.read("post/summary.txt"), &["0 lack a quantity", "supply ends early"]);
}

#[test]
fn the_instalment_says_from_when_and_how_often() {
    let project = with_clause("values = { G = 100, W = 100 }", "values = { G = 120, W = 100 }");
    project.write(
        "list",
        "id;name;street;postcode;city;energy;Abschlag;Abschlag neu;Abschlag ab;Anzahl Abschläge\n\
         1;A;Weg 1;12345;Ort;10000;100;;;\n2;B;Weg 1;12345;Ort;10000;300;345;01.02.2027;4\n\
         3;C;Weg 1;12345;Ort;;;125;;11\n",
    );
    has(&letter(&project, "1"), &["ab dem 1. Januar 2027 von 100,00 € auf 110,00 € im Monat."]);
    has(
        &text_of(&project, "post/2.pdf"),
        &["steigt ab dem 1. Februar 2027 von 300,00 € auf 345,00 € im Vierteljahr."],
    );
    has(
        &text_of(&project, "post/3.pdf"),
        &["beträgt ab dem 1. Januar 2027 125,00 €, fällig 11-mal im Jahr."],
    );
    has(&project.read("post/manifest.csv"), &["1309.00,110,", "1309.00,345,"]);
    project.ok(&format!("{LETTERS} --no-enclosure --date 2027-01-10"));
    has(&text_of(&project, "post/1.pdf"), &["Abschlag steigt ab dem 1. Februar 2027"]);
    project.edit("list", ";11\n", ";13\n");
    project.fails(LETTERS, &["row 4", "`13` is no number of instalments"]);
}

#[test]
fn numbers_and_columns_of_the_list_are_printed() {
    let project = with_clause("values = { G = 100, W = 100 }", "values = { G = 120, W = 100 }");
    let settings = r#"letter.information = ["Zählernummer"]
letter.closing = 'Vertrag {{ customer.contract }}, {{ columns["lage im haus"] }}.'
"#;
    project.edit("t.toml", "kind =", &format!("{settings}kind ="));
    project.write(
        "list",
        "Kundennummer;Vertragskonto;Name;Straße;PLZ;Ort;energy;Zählernummer;Lage im Haus\n\
         7;V1;A;Weg 1;12345;Ort;10000;0047;*2. OG*\n",
    );
    lacks(&warnings(&project), &["not used"]);
    project.ok(&format!("{LETTERS} --no-enclosure"));
    let (_, bytes) =
        project.snapshot("post").into_iter().find(|(file, _)| file.extension().unwrap() == "pdf").unwrap();
    let text = pdf::first_page(&bytes);
    has(&text.replace(' ', ""), &["Kundennummer7VertragsnummerV1Zählernummer0047"]);
    has(&text, &["Vertrag V1, *2. OG*."]);
    project.edit("list", "Zählernummer", "Gerät");
    has(&warnings(&project), &["has no column `Zählernummer`"]);
}

#[test]
fn basic_supply_sets_components_old_against_new_and_names_the_right_to_leave() {
    let project = project(SUPPLY);
    let text = letter(&project, "1");
    let table = [
        "Stromsteuer2,0502,050",
        "Netzentgelt9,009,50+0,50",
        "Summe11,05011,550+0,500",
        "18,95020,450+1,500",
    ];
    has(&text.replace(' ', ""), &table);
    has(
        &text,
        &[
            "Der Anlass:",
            "ohne Einhaltung einer Frist",
            "am 1. Januar 2027 kündigen (§ 5 Abs. 3 StromGVV)",
            "innerhalb eines Monats",
            "sechs Wochen",
            "netztransparenz.de",
        ],
    );
    lacks(&text, &["AVB", "lausel", "GasGVV"]);
    has(&warnings(&project), &["no clause says why"]);

    // The issuer's own words do not push out what the law demands.
    project.edit("t.toml", "kind =", "letter = { intro = \"kurz.\", closing = \"Ende.\" }\nkind =");
    has(&letter(&project, "1"), &["Kündigungsrecht", "Netzentgelt", "3.808,00 €"]);
}

#[test]
fn outside_basic_supply_a_fall_that_is_passed_on_gives_no_right_to_leave() {
    let project = project(&SUPPLY.replace("basic_supply = true\n", ""));
    has(&letter(&project, "1"), &["kündigen (§ 41 Abs. 5 EnWG)", "einen Monat"]);
    project.edit("t.toml", "NE = 9.50\nprices.AP = 32.00", "NE = 8.50\nprices.AP = 29.50");
    lacks(&letter(&project, "1"), &["kündigen", "GVV"]);
    lacks(&warnings(&project), &["says why"]);
}

#[test]
fn water_names_what_bears_no_vat() {
    let prices = r#"kind = "water"
quantities.water = { label = "Wasserverbrauch", unit = "m³" }
prices.W = { label = "Mengenpreis", unit = "EUR/m³", per = "water", gross = 2.14 }
prices.A = { label = "Abwassergebühr", unit = "EUR/m³", per = "water", net = 3.00, vat = "none" }
prices.H = { label = "Hausanschluss", unit = "EUR", once = true, net = 900 }
"#;
    let project = project(&format!("{prices}{}", years("", "prices.A = 3.30")));
    project.write("list", "id,name,street,postcode,city,water\n1,A,Weg 1,12345,Ort,100\n");
    let text = letter(&project, "1");
    has(
        &text,
        &["auf 544,00 € brutto", "enthalten 7 % Umsatzsteuer. Auf die Abwassergebühr fällt keine an."],
    );
    lacks(&text, &[" 0 %", "Hausanschluss", "AVBFern", "Kündigung"]);
}

#[test]
fn a_schedule_of_fees_has_no_annual_cost() {
    let fees = r#"prices.W = { label = "Wiederherstellung", unit = "EUR", billed = false, net = 42.30 }
prices.S = { label = "Sperrung", unit = "EUR", once = true, text = "nach Aufwand" }
"#;
    let text = letter(&project(&format!("{fees}{YEAR_2026}")), "1");
    has(&text, &["Wiederherstellung", "50,34", "nach Aufwand"]);
    lacks(&text, &["0,00", "Jahr"]);
}

#[test]
fn the_default_letter_fits_a_standard_envelope_and_the_short_form_one_sheet() {
    let project = Project::shipped().copying("customers", "customers");
    let run =
        "letters tariffs/musterstadt.toml --customers customers/musterstadt.csv --only 000101 --out post";
    let pages = || pdf::pages(&project.bytes("post/000101.pdf"));
    has(&project.ok(run), &["1 × 3 sheets", "1 × Standardbrief"]);
    has(&pdf::page_text(&pages()[0]), &["Seite 1 von 1", "im beiliegenden Preisblatt"]);
    assert!(pages().len() <= 5);

    has(&project.run(&format!("{run} --enclosure short")).stderr, &["give `sheet_address = "]);
    let settings = "[letter]\nenclosure = \"short\"\nsheet_address = \"www.stadtwerke.example/preise\"";
    project.edit("tariffs/musterstadt.toml", "[letter]", settings);
    has(&project.ok(run), &["1 × 2 sheets"]);
    has(&pdf::page_text(&pages()[0]), &["Kurzfassung des Preisblatts", "stadtwerke.example/preise"]);
    has(&pdf::page_text(pages().last().unwrap()), &["Dies ist eine Kurzfassung", "www.stadtwerke.example/"]);
    has(&project.ok(&format!("{run} --enclosure none")), &["1 × 1 sheet"]);
    lacks(&pdf::page_text(&pages()[0]), &["Anlage", "beiliegend"]);
}

#[test]
fn a_qr_code_needs_an_address_and_a_template_that_prints_it() {
    let values = "values = { G = 100, W = 100 }";
    let project = with_clause(values, values);
    project.edit("t.toml", "kind =", "letter.qr_code = true\nkind =");
    project.fails(LETTERS, &["a QR code needs an address"]);
    project.edit("t.toml", "kind =", "letter.sheet_address = \"javascript:x\"\nkind =");
    project.fails(LETTERS, &["no web address"]);
    project.edit("t.toml", "javascript:x", "https://stadtwerke.example/p");
    has(&letter(&project, "1"), &["im Internet"]);
    let project = project.copying("tests/releases/templates-0.1.0", "templates");
    has(&warnings(&project), &["templates/brief.typ does not print `doc.qr_code`"]);
    has(&letter(&project, "1"), &["stadtwerke.example/p"]);
}

#[test]
fn an_address_is_set_in_ten_points_where_it_fits() {
    let values = "values = { G = 100, W = 100 }";
    let project = with_clause(values, values);
    // Its digits are 0.58 to 0.65 em wide, so the line takes 75 mm at 9.5 pt and 79 mm at 10 pt.
    let long = "0".repeat(35);
    project.write("list", format!("{HEADER}1,A,Weg 1,12345,Ort,1\n2,A,{long},12345,Ort,1\n"));
    project.ok(&format!("{LETTERS} --no-enclosure"));
    let line_height = |id: &str| {
        let page = pdf::pages(&project.bytes(&format!("post/{id}.pdf"))).remove(0);
        let top_of = |text: &str| page.iter().find(|piece| piece.text == text).unwrap().y;
        (top_of("12345 Ort") - top_of("A")) / 2.0
    };
    // Capitals are 0.727 em high, and 5.3 pt lie between the lines.
    assert!((line_height("1") - 4.44).abs() < 0.02 && (line_height("2") - 4.31).abs() < 0.02);
}

#[test]
fn a_contracts_own_formulas_can_be_recomputed_from_the_letter() {
    let second =
        "[prices.GP]\nlabel = \"Grundpreis\"\nunit = \"EUR/a\"\nbase = 100\nformula = \"GP0 * W/W0\"\n";
    let periods = years("values = { G = 100, W = 100 }", "values = { G = 120, W = 110 }");
    let project = project(&format!("{GAS_AND_MARKET}{second}{periods}"));
    project
        .write("list", "id,name,street,postcode,city,energy,AP0,GP0\n1,A,Weg 1,12345,Ort,10000,8.15,200\n");
    // 8.15 * 1.15 = 9.3725
    has(
        &letter(&project, "1"),
        &[
            "Arbeitspreis = 8,15 · (0,5 · 120/100 + 0,5 · 110/100) ≈ 9,37 ct/kWh netto",
            "Grundpreis = 200,00 · 110/100 = 220,00 €/Jahr netto",
            "120 (Gasindex)",
        ],
    );
}

#[test]
fn a_later_change_has_neither_the_occasion_nor_the_date_of_an_earlier_one() {
    let project = project(
        r#"kind = "gas-supply"
basic_supply = true
prices.AP = { unit = "ct/kWh", per = "energy", net = 10.00, changes = [{ from = 2026-07-01, net = 11.00 }] }
periods = [
  { from = 2025-01-01, prices.AP = 12.00 },
  { from = 2026-01-01, published = 2025-11-10, occasion = "Wir kaufen günstiger ein." },
]
"#,
    );
    let earlier = ["Wir kaufen günstiger ein.", "Stand: 10. November 2025"];
    has(&project.sheet("t.toml --on 2026-01-01"), &earlier);
    lacks(&project.sheet("t.toml --on 2026-07-01"), &earlier);
    has(&project.run(&format!("{LETTERS} --dry-run --on 2026-07-01")).stderr, &["no clause says why"]);
}

#[test]
fn a_price_that_begins_or_ends_needs_an_occasion_and_gives_the_right_to_leave() {
    for days in ["to = 2026-12-31", "from = 2027-01-01"] {
        let prices = format!(
            "kind = \"gas-supply\"\nbasic_supply = true\n\
             prices.AP = {{ unit = \"ct/kWh\", per = \"energy\", net = 10 }}\n\
             prices.M = {{ label = \"Messpreis\", unit = \"EUR/a\", net = 50, {days} }}\n"
        );
        let project = project(&format!("{prices}{}", years("", "")));
        has(&warnings(&project), &["no clause says why the prices changed (Messpreis)"]);
        has(&project.sheet("t.toml"), &["Ihr Kündigungsrecht"]);
    }
}

#[test]
fn a_gross_price_that_stays_when_vat_changes_gives_no_right_to_leave() {
    let project = project(
        r#"kind = "gas-supply"
basic_supply = true
prices.AP = { unit = "ct/kWh", per = "energy", gross = 12.00 }
periods = [{ from = 2023-10-01 }, { from = 2024-04-01 }]
"#,
    );
    let text = letter(&project, "1");
    has(&text, &["unverändert", "wie bisher 1.200,00 € brutto", "steigt von 7 % auf 19 %"]);
    lacks(&text, &["Kündigung", "Anlass"]);
    lacks(&project.sheet("t.toml"), &["Kündigung"]);
    lacks(&warnings(&project), &["short-notice"]);
    project.edit("t.toml", "2024-04-01 }", "2024-04-01, prices.AP = 12.50 }");
    has(&letter(&project, "1"), &["Ihr Kündigungsrecht"]);
    has(&warnings(&project), &["short-notice"]);
}

#[test]
fn own_words_do_not_hide_that_prices_are_provisional() {
    let project = with_clause(
        "values = { G = 100, W = 100 }",
        "values = { G = { value = 120, provisional = true }, W = 100 }",
    );
    project.edit("t.toml", "kind =", "letter = { subject = \"Neu\", intro = \"kurz.\" }\nkind =");
    has(&letter(&project, "1"), &["Die Preise sind vorläufig"]);
}

#[test]
fn a_letter_points_to_the_working_only_if_the_sheet_prints_it() {
    let project = with_clause("values = { G = 100, W = 100 }", "values = { G = 120, W = 100 }");
    let first_page = || {
        project.ok(LETTERS);
        pdf::first_page(&project.bytes("post/1.pdf"))
    };
    has(&first_page(), &["Der ganze Rechenweg steht im beiliegenden Preisblatt."]);
    project.edit("t.toml", "kind =", "document.omit = [\"formulas\"]\nkind =");
    has(&first_page(), &["Alle Preise stehen im beiliegenden Preisblatt."]);
}
