//! The findings that rest on a sector's law or on what a sheet prints, and the edits that hints carry.

use serde_json::Value;

use crate::support::*;

const ISSUER: &str =
    "issuer = { name = \"Musterwerk\", street = \"Weg 1\", postcode = \"12345\", city = \"Ort\" }\n";
const LIST: &str = "id,name,street,postcode,city,energy\n1,Muster,Musterweg 1,12345,Ort,2000\n";

fn tariff(head: &str, body: &str) -> Project {
    Project::empty()
        .and("t.toml", format!("format = 1\ntitle = \"Prüffall\"\n{head}\n{ISSUER}{ENERGY}{body}"))
}

fn findings(project: &Project, file: &str) -> Vec<Value> {
    let report: Value =
        serde_json::from_str(&project.run(&format!("check {file} --format json")).stdout).unwrap();
    let findings = list(&report["findings"]).to_vec();
    assert!(findings.iter().all(|finding| finding["name"] != "invalid"), "{findings:#?}");
    findings
}

fn named(project: &Project, name: &str) -> Option<Value> {
    findings(project, "t.toml").into_iter().rfind(|finding| finding["name"] == name)
}

/// Applies the edit of a finding's hint, counting only the hints that have one.
#[track_caller]
fn obey(project: &Project, finding: &Value, hint: usize) {
    let edits: Vec<&Value> =
        list(&finding["remedies"]).iter().filter_map(|remedy| remedy.get("edit")).collect();
    let edit = edits.get(hint).unwrap_or_else(|| panic!("no edit in {finding:#}"));
    let (file, mut content) = (text(&edit["file"]), project.read(text(&edit["file"])));
    let [start, end] = ["start", "end"].map(|key| {
        let [line, column] = ["line", "column"].map(|part| edit[key][part].as_u64().unwrap() as usize - 1);
        let line_start: usize = content.split_inclusive('\n').take(line).map(str::len).sum();
        line_start + content[line_start..].chars().take(column).map(char::len_utf8).sum::<usize>()
    });
    content.replace_range(start..end, text(&edit["text"]));
    project.write(file, content);
}

fn supply(head: &str, from: &str, published: &str, new: &str) -> Project {
    tariff(
        head,
        &format!(
            "values.T = {{ unit = \"ct/kWh\", value = 2 }}\n\
             prices.AP = {{ unit = \"ct/kWh\", per = \"energy\", net = 30, components = [\"T\"] }}\n\
             periods = [{{ from = 2026-01-01 }}, {{ from = {from}, published = {published}, {new} }}]"
        ),
    )
}

#[test]
fn basic_supply_changes_on_a_first_and_after_six_weeks() {
    const RISE: &str = "prices.AP = 32";
    for (kind, provision) in [("power-supply", "§ 5 Abs. 2 StromGVV"), ("gas-supply", "§ 5 Abs. 2 GasGVV")]
    {
        let head = format!("kind = \"{kind}\"\nbasic_supply = true");
        let late = supply(&head, "2027-01-15", "2027-01-10", RISE);
        has(text(&named(&late, "not-first-of-month").unwrap()["message"]), &["2027-01-15", provision]);
        // Six weeks after 10 January is 21 February.
        has(&named(&late, "short-notice").unwrap().to_string(), &[provision, "2026-12-03", "2027-03-01"]);
        late.ok("check t.toml");

        // 42 whole days lie between 19 November and 1 January.
        supply(&head, "2027-01-01", "2026-11-19", RISE).ok("check t.toml --strict");
        assert!(named(&supply(&head, "2027-01-01", "2026-11-20", RISE), "short-notice").is_some());
        supply(&head, "2027-01-15", "2027-01-10", "prices.AP = 30").ok("check t.toml --strict");
    }
}

#[test]
fn other_supply_needs_a_month_unless_a_lower_levy_is_passed_on() {
    let is_short = |published: &str, new: &str| {
        let project = supply("kind = \"power-supply\"", "2027-01-15", published, new);
        assert!(named(&project, "not-first-of-month").is_none());
        named(&project, "short-notice")
            .inspect(|finding| has(text(&finding["message"]), &["§ 41 Abs. 5 EnWG"]))
            .is_some()
    };
    assert!(!is_short("2026-12-14", "prices.AP = 32"));
    assert!(is_short("2026-12-15", "prices.AP = 32"));
    assert!(is_short("2027-01-10", "prices.AP = 29"));
    assert!(!is_short("2027-01-10", "prices.AP = 29, values.T = 1"));
    let water = tariff(
        "kind = \"water\"",
        "prices.GP = { unit = \"EUR/a\", net = 1 }\nperiods = [{ from = 2027-01-15, published = 2027-01-16 }]",
    );
    has(text(&named(&water, "valid-before-publication").unwrap()["message"]), &["§ 4 Abs. 2 AVBWasserV"]);
}

#[test]
fn the_date_of_letters_is_held_to_the_notice_too() {
    let head = "kind = \"power-supply\"\nbasic_supply = true";
    let project = supply(head, "2027-01-01", "2026-11-16", "prices.AP = 32").and("list.csv", LIST);
    let said = |date: &str| {
        let run = project.run(&format!("letters t.toml --customers list.csv --dry-run --date {date}"));
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        run.stderr
    };
    lacks(&said("2026-11-19"), &["short-notice"]);
    has(&said("2026-11-20"), &["[short-notice]", "dated 2026-11-20", "§ 5 Abs. 2 StromGVV"]);

    let project = supply(head, "2027-01-15", "2026-11-16", "prices.AP = 32").and("list.csv", LIST);
    let run = project.run("letters t.toml --customers list.csv --dry-run");
    has(&run.stderr, &["[not-first-of-month]", "§ 5 Abs. 2 StromGVV"]);
}

#[test]
fn provisional_network_fees_are_due_in_october() {
    for (entry, is_late) in [
        ("published = 2026-10-15, status = \"provisional\"", false),
        ("published = 2026-10-16, status = \"provisional\"", true),
        ("published = 2026-12-16, status = \"final\"", false),
    ] {
        let body = format!(
            "prices.GP = {{ unit = \"EUR/a\", net = 1 }}\nperiods = [{{ from = 2027-01-01, {entry} }}]"
        );
        assert_eq!(named(&tariff("kind = \"power-network\"", &body), "late-publication").is_some(), is_late);
    }
}

#[test]
fn basic_supply_names_its_components() {
    let project =
        supply("kind = \"gas-supply\"\nbasic_supply = true", "2027-01-01", "2026-11-01", "prices.AP = 32");
    project.edit("t.toml", ", components = [\"T\"]", "");
    has(text(&named(&project, "missing-components").unwrap()["message"]), &["§ 2 Abs. 3 GasGVV"]);
}

#[test]
fn what_a_sheet_leaves_out_is_found_and_can_be_put_back() {
    for (choice, expected) in [
        ("omit = [\"causes\"]", &["missing-fuel-share"][..]),
        ("omit = [\"formulas\", \"worked\"]", &["missing-formula"]),
        (
            "sections = [\"intro\", \"prices\", \"formulas\", \"data\", \"contact\"]",
            &["missing-source", "missing-fuel-share", "missing-network-losses", "missing-renewable-share"],
        ),
    ] {
        let (project, file) = (Project::empty(), "tariffs/waerme.toml");
        project.ok("init");
        project.edit(file, "[document]", &format!("[document]\n{choice}"));
        let found = findings(&project, file);
        let names: Vec<&str> = found.iter().map(|finding| text(&finding["name"])).collect();
        assert!(expected.iter().all(|name| names.contains(name)), "{choice}: {names:?}");
        for _ in &found {
            if let Some(finding) = findings(&project, file).first() {
                obey(&project, finding, 0);
            }
        }
        project.ok("check --strict");
        has(&project.sheet(file), &["Netzverluste", "Brennstoff"]);
    }
}

#[test]
fn a_price_per_kilowatt_without_a_time_is_made_annual_or_once() {
    let body = "quantities.power.unit = \"kW\"\nprices.AP = { unit = \"ct/kWh\", per = \"energy\", net = 10 }\n\
        prices.BKZ = { unit = \"EUR/kW\", per = \"power\", net = 120 }\nperiods = [{ from = 2026-01-01 }]";
    // 20,000 kWh at 10 ct, and 20 kW at 120 EUR.
    for (hint, net) in [(0, "4400.00"), (1, "2000.00")] {
        let project = tariff("", body);
        has(&project.run("cost t.toml energy=20000 power=20").stderr, &["EUR/kW/a", "once = true"]);
        assert_eq!(project.net_cost("energy=20000 power=20"), "4400.00");
        obey(&project, &named(&project, "unit-without-time").unwrap(), hint);
        project.ok("check t.toml --strict");
        assert_eq!(project.net_cost("energy=20000 power=20"), net);
    }
}

#[test]
fn heat_is_not_split_by_plain_days() {
    let heat = |kind: &str, from: &str| {
        let price = "prices.AP = { unit = \"ct/kWh\", per = \"energy\", net = 10 }";
        let periods = format!("periods = [{{ from = 2025-01-01 }}, {{ from = {from}, prices.AP = 20 }}]");
        tariff(&format!("kind = \"{kind}\""), &format!("{price}\n{periods}"))
    };
    let warns = |project: &Project, from: &str, to: &str| {
        let run = project.run(&format!("cost t.toml energy=1000 --from {from} --to {to}"));
        run.stderr.contains("§ 24 Abs. 3 AVBFernwärmeV")
    };
    let yearly = heat("heat", "2026-01-01");
    assert!(named(&yearly, "split-by-days").is_none());
    assert!(warns(&yearly, "2025-07-01", "2026-06-30") && !warns(&yearly, "2026-01-01", "2026-12-31"));
    assert!(!warns(&heat("other", "2026-01-01"), "2025-07-01", "2026-06-30"));

    let project = heat("heat", "2025-04-01");
    obey(&project, &named(&project, "split-by-days").unwrap(), 0);
    assert!(named(&project, "split-by-days").is_none() && !warns(&project, "2025-01-01", "2025-12-31"));
    // January to March have 45 % of a year's degree days: 450 kWh at 10 ct and 550 kWh at 20 ct.
    assert_eq!(project.net_cost("energy=1000 --from 2025-01-01 --to 2025-12-31"), "155.00");
}

#[test]
fn a_price_per_megawatt_hour_gets_its_second_unit() {
    let project = Project::with(&format!(
        "{ENERGY}[prices.AP]\nunit = \"EUR/MWh\"\nper = \"energy\"\nnet = 100{YEAR_2026}"
    ));
    obey(&project, &named(&project, "missing-price-per-kwh").unwrap(), 0);
    assert!(named(&project, "missing-price-per-kwh").is_none());
    has(&project.sheet("t.toml"), &["11,90"]);
}

#[test]
fn a_gross_price_that_was_set_first_is_found() {
    // 45 / 1.19 = 37.815…, but 37.82 * 1.19 = 45.0058. 10 / 1.19 = 8.403…, and 8.40 * 1.19 = 9.996.
    let typed = "[prices.A]\nunit = \"EUR/a\"\nrows = [{ id = \"x\", net = 37.82 }, { id = \"y\", net = 8.40 }]\n\
        [[periods]]\nfrom = 2026-01-01\nprinted = { A.x = [37.82, 45.00], A.y = [8.40, 10.00] }";
    // 45.01 * 2 = 90.02 and 90.02 / 1.19 = 75.647…, where twice the net base gives 75.64 and 90.01.
    let clause = "values.L = { base = 1, value = 2 }\nprices.A = { unit = \"EUR/a\", base = 37.82, formula = \"A0 * \
        L/L0\" }\n\
        [[periods]]\nfrom = 2026-01-01\nprinted = { A = [75.65, 90.02] }";
    for (body, written) in [(typed, "{ id = \"x\", gross = 45.00 }"), (clause, "includes_vat = true")] {
        let project = tariff("", body);
        let finding = named(&project, "printed-mismatch").unwrap();
        has(&finding.to_string(), &["setting the gross price first"]);
        obey(&project, &finding, 0);
        has(&project.read("t.toml"), &[written]);
        project.ok("check t.toml");
    }
}

#[test]
fn the_rounding_that_fits_is_written_by_its_edit() {
    for (name, taken_out) in
        [("edingen", "places = 4\n"), ("mainz-berliner-siedlung", "gross_from = \"exact-net\"")]
    {
        let (project, file) = (Project::shipped(), format!("tariffs/{name}.toml"));
        project.edit(&file, taken_out, "");
        let comments = project.read(&file).matches("# ").count();
        let mut found = findings(&project, &file);
        found.retain(|finding| finding["name"] == "printed-mismatch" && finding["allowed"].is_null());
        obey(&project, found.last().unwrap(), 0);
        project.ok(&format!("check {file}"));
        assert_eq!(project.read(&file).matches("# ").count(), comments);
    }
}

#[test]
fn the_current_value_of_a_contract_is_offered_in_place_of_its_base() {
    for typed in ["L1", "L₁", "L_1", "Lneu", "L_neu", "Lt"] {
        let project = Project::with(&format!(
            "values.L = {{ base = 100, value = 120 }}\n\
             prices.A = {{ unit = \"EUR/a\", base = 10, formula = \"A0 * (0,5 + 0,5 * {typed}/L0)\" }}{YEAR_2026}"
        ));
        lacks(&project.fails("calc t.toml", &["`L`"]), &["`L0`?"]);
        let report: Value = serde_json::from_str(&project.run("check t.toml --format json").stdout).unwrap();
        obey(&project, &report["findings"][0], 0);
        assert_eq!(project.nets("2026-01-01"), "11.00", "{typed}");
    }
}

#[test]
fn water_or_basic_supply_without_its_kind_is_found() {
    let titled = |title: &str, head: &str, unit: &str| {
        let price = format!("prices.A = {{ unit = \"{unit}\", net = 2.00, billed = false }}{YEAR_2026}");
        let project = tariff(head, &price);
        project.edit("t.toml", "Prüffall", title);
        project
    };
    let water = titled("Trinkwasser", "", "EUR/m³");
    assert_eq!(water.prices("2026-01-01"), "A=2.00/2.38");
    obey(&water, &named(&water, "missing-kind").unwrap(), 0);
    assert_eq!(water.prices("2026-01-01"), "A=2.00/2.14");
    assert!(named(&titled("Grundversorgung Strom", "", "ct/kWh"), "missing-kind").is_some());
    for (title, head) in
        [("Trinkwasser", "vat = 7"), ("Warmwasser", ""), ("Abwasser", ""), ("Wasser", "kind = \"water\"")]
    {
        assert!(named(&titled(title, head, "EUR/m³"), "missing-kind").is_none(), "{title}");
    }
}

#[test]
fn the_placeholder_for_a_typed_price_reads_as_the_figure_did() {
    let prices = r#"prices.AP = { unit = "ct/kWh", per = "energy", net = 10.00 }
        prices.GP = { unit = "EUR/a", tiers = { by = "energy", method = "steps" }, rows = [{ net = 50.00 }] }"#;
    for words in ["Nur 11,90 ct/kWh heute.", "Nur 11,90 Cent heute.", "Nur 59,50 Euro heute."] {
        let project = tariff("", &format!("sections.intro.text = \"{words}\"\n{prices}{YEAR_2026}"));
        obey(&project, &named(&project, "typed-figure").unwrap(), 0);
        assert!(named(&project, "typed-figure").is_none());
        has(&project.sheet("t.toml"), &[words]);
    }
}

#[test]
fn an_issuer_without_a_name_is_a_warning() {
    let project = tariff("", &format!("prices.GP = {{ unit = \"EUR/a\", net = 1 }}{YEAR_2026}"));
    assert_eq!(named(&project, "missing-issuer"), None);
    project.edit("t.toml", "Musterwerk", " ");
    assert_eq!(named(&project, "missing-issuer").unwrap()["severity"], "warning");
}

#[test]
fn a_price_that_enters_in_another_unit_is_found() {
    let told = |prices: &str| {
        let project = tariff(
            "",
            &format!(
                "values.L = {{ by_year = {{ 2025 = 100, 2026 = 110 }} }}\n\
                 periods = [{{ from = 2025-01-01, prices.S = 120 }}, {{ from = 2026-01-01 }}]\n\
                 prices.A = {{ unit = \"EUR/a\", net = 120 }}\nprices.S = {{ {prices} }}"
            ),
        );
        named(&project, "unconverted-price").map(|finding| text(&finding["message"]).to_owned())
    };
    let monthly = |formula: &str| told(&format!("unit = \"EUR/month\", formula = \"{formula}\""));
    has(&monthly("round(A + 5; 2)").unwrap(), &["`A` is in EUR/a", "`S` in EUR/month"]);
    assert_eq!(monthly("A / 12 + 5"), None);
    let chain = "unit = \"EUR/a\", formula = \"prev(S) * L/prev(L)\"";
    assert_eq!(told(chain), None);
    let changed = format!("{chain}, changes = [{{ from = 2026-01-01, unit = \"EUR/month\" }}]");
    has(&told(&changed).unwrap(), &["`prev(S)` is in EUR/a"]);
}
