//! Each finding on a tariff that has it and on one that does not, and the causes of a change.

use crate::support::*;

const CLEAN: &str = r#"
disclosures = { network_losses = 1, primary_energy_factor = 0.5, renewable_share = 20 }
quantities.energy.unit = "kWh"
categories.meter.options = ["a", "b"]
values.G = { base = 100, element = "fuel", source = "erfunden" }
values.L = { base = 100, element = "cost", source = "auch erfunden" }
values.W = { base = 100, element = "market", link = "https://example.org" }
prices.AP = { unit = "ct/kWh", per = "energy", base = 10, formula = "AP0 * (0.5 * G/G0 + 0.2 * L/L0 + 0.3 * W/W0)" }
prices.MP = { unit = "EUR/a", rows = [{ net = 50, when.meter = "a" }, { net = 70, when.meter = "b" }] }
prices.GP = { unit = "EUR/a", tiers = { by = "energy", method = "steps" }, rows = [{ up_to = 20000, net = 1 }, { net = 2 }] }
prices.KA = { unit = "ct/kWh", per = "energy", net = 0.22, concession = { inhabitants = 9000, supply = "other" } }
sections.intro.text = "Nun {{ prices.AP.gross }} bei 19 % Steuer."
[[periods]]
from = 2025-01-01
values = { G = 100, L = 100, W = 100 }
[[periods]]
from = 2026-01-01
published = 2025-12-01
values = { G = 120, L = 105, W = 110 }
printed = { AP = [11.40, 13.57] }
"#;

fn names(project: &Project, file: &str) -> Vec<String> {
    let report: serde_json::Value =
        serde_json::from_str(&project.run(&format!("check {file} --format json")).stdout).unwrap();
    let open = list(&report["findings"]).iter().filter(|finding| finding["allowed"].is_null());
    open.inspect(|finding| {
        assert!(finding["line"].is_u64() && !list(&finding["hints"]).is_empty(), "{finding}")
    })
    .map(|finding| text(&finding["name"]).to_owned())
    .collect()
}

#[test]
fn each_finding_has_a_failing_and_a_clean_fixture() {
    let clean = Project::with(CLEAN);
    has(&clean.ok("check t.toml --strict"), &["0 errors, 0 warnings"]);
    let manual = std::fs::read_to_string(repository().join("docs/check.md")).unwrap();
    let printed = "printed = { AP = [11.40, 13.57] }";
    for (name, is_error, old, new) in [
        ("printed-mismatch", true, "#", "printed = { AP = [11.40, 13.56] }"),
        ("applied-above-clause", true, "#", "applied = { AP = 11.41 }"),
        ("row-overlap", true, "when.meter = \"b\"", "when.meter = [\"a\", \"b\"]"),
        ("base-mismatch", false, "0.2 * L", "0.25 * L"),
        ("foreign-base", false, "L/L0", "L/W0"),
        ("foreign-base", false, "L/L0", "L0/L"),
        ("unused-value", false, "values.G =", "values.X = {}\nvalues.G ="),
        ("period-gap", false, "from = 2025-01-01", "from = 2025-01-01\nto = 2025-12-30"),
        ("unpriced-option", false, "[\"a\", \"b\"]", "[\"a\", \"b\", \"c\"]"),
        ("ambiguous-bound", false, "20000", "20.000"),
        ("implausible-jump", false, "L = 105", "L = 1050"),
        ("implausible-jump", false, "#", "prices = { MP.1 = 5000 }"),
        ("typed-figure", false, "{{ prices.AP.gross }}", "13,57"),
        ("typed-figure", false, "{{ prices.AP.gross }}", "**12,99 ct/kWh**"),
        ("typed-figure", false, "19 %", "4,23 %"),
        (
            "vat-change",
            false,
            "from = 2026-01-01\npublished = 2025-12-01",
            "from = 2026-01-01\n[[periods]]\nfrom = 2024-01-01",
        ),
        ("missing-source", false, ", source = \"auch erfunden\"", ""),
        ("missing-element", false, "\"market\"", "\"cost\""),
        ("missing-network-losses", false, "network_losses = 1, ", ""),
        ("missing-primary-energy-factor", false, "primary_energy_factor = 0.5, ", ""),
        ("missing-renewable-share", false, ", renewable_share = 20", ""),
        (
            "missing-price-per-kwh",
            false,
            "ct/kWh\", per = \"energy\", base = 10",
            "EUR/MWh\", per = \"energy\", base = 100",
        ),
        ("valid-before-publication", false, "2025-12-01", "2026-01-02"),
        ("levy-above-cap", false, "0.22", "0.23"),
    ] {
        let project = Project::with(&CLEAN.replace(printed, "#"));
        project.write("t.toml", project.read("t.toml").replacen(old, new, 1));
        let file = if name == "vat-change" { "t.toml --on 2024-01-01" } else { "t.toml" };
        assert_eq!(names(&project, file), [name], "{new}");
        assert_eq!(project.run(&format!("check {file}")).code, Some(is_error.into()), "{name}");
        project.fails(&format!("check {file} --strict"), &[&format!("[{name}]"), "t.toml:"]);
        has(&manual, &[&format!("`{name}`")]);
        project.write(
            "t.toml",
            project.read("t.toml") + &format!("\n[[allow]]\nfinding = \"{name}\"\nreason = \"Prüffall\""),
        );
        has(&project.ok(&format!("check {file} --strict")), &["1 allowed"]);
    }
}

#[test]
fn added_terms_caps_and_factors_are_no_base_mismatch() {
    for formula in [
        "AP0 * (0.5 + 0.5 * G/G0) + 0.2 * Z",
        "AP0 * (1 - Z) * G/G0",
        "min(AP0 * G/G0, 12)",
        "AP0 * (1/3 + 2/3 * G/G0)",
    ] {
        let project = Project::with(&format!(
            "values.G.base = 90\nvalues.Z.by_year.2026 = 0.2\nprices.AP = {{ unit = \"EUR/a\", base = 10, formula = \"{formula}\" }}{YEAR_2026}values.G = 99"
        ));
        assert!(!names(&project, "t.toml").contains(&"base-mismatch".to_owned()), "{formula}");
    }
}

#[test]
fn errors_stop_build_and_publish_but_warnings_do_not() {
    let project = Project::with(&CLEAN.replace("13.57", "13.56"));
    for command in ["build", "publish"] {
        project.fails(&format!("{command} t.toml"), &["11.40 net, 13.56 gross", "11.40 net, 13.57 gross"]);
    }
    let run = Project::with(&CLEAN.replace("20000", "20.000")).run("build t.toml");
    has(&run.stderr, &["ambiguous-bound"]);
    run.ok();
    Project::with(&format!("{CLEAN}[[allow]]\nfinding = \"period-gaps\"\nreason = \"x\""))
        .fails("check t.toml", &["did you mean `period-gap`"]);
}

#[test]
fn the_shipped_tariffs_have_no_error_and_musterstadt_no_warning() {
    let project = Project::shipped();
    project.ok("check");
    project.ok("check tariffs/musterstadt.toml --strict");
    has(
        &project.run("check tariffs/mvv-netze-gas.toml").stderr,
        &["`KA` has no row for town=Aglasterhausen"],
    );
}

#[test]
fn edingen_without_its_rounding_is_explained_by_four_places() {
    let (project, file) = (Project::shipped(), "tariffs/edingen.toml");
    project.edit(file, "places = 4\n", "");
    let message = project.fails(
        &format!("check {file}"),
        &["rounding the bracket to 4 places explains all 13", "several conventions fit"],
    );
    assert_eq!(message.matches("[printed-mismatch]").count(), 6);
    let line = message.split("[values.F]  ").nth(1).unwrap().lines().next().unwrap();
    project.edit(file, "formula = \"0,5 × L/L₀ + 0,5 × I/I₀\"", line);
    project.ok(&format!("check {file}"));
}

const MAINZ: &str = "tariffs/mainz-berliner-siedlung.toml";

#[test]
fn mainz_with_the_default_rule_is_explained_by_gross_from_exact_net() {
    let project = Project::shipped();
    project.edit(MAINZ, "gross_from = \"exact-net\"", "");
    let message = project.fails(&format!("check {MAINZ}"), &["[rounding]  gross_from = \"exact-net\""]);
    assert_eq!(message.matches("[printed-mismatch]").count(), 4);
}

#[test]
fn no_convention_is_forced_on_the_co2_table_of_mainz() {
    let project = Project::shipped();
    project.write(MAINZ, project.read(MAINZ).split("[[allow]]").next().unwrap());
    let message = project.fails(
        &format!("check {MAINZ}"),
        &[
            "no usual rounding convention",
            "6.81 net, but calculates to 6.82",
            "8.33 net, but calculates to 8.34",
        ],
    );
    assert_eq!(message.matches("[printed-mismatch]").count(), 4);
}

#[test]
fn a_price_that_is_printed_with_more_places_is_explained_by_them() {
    let tariff = |printed: &str| {
        Project::with(&format!(
            "prices.A = {{ unit = \"EUR/a\", formula = \"37 / 3\" }}\n\
             prices.B = {{ unit = \"EUR/a\", formula = \"2 / 3\" }}{YEAR_2026}printed = {{ A = {printed}, B = 0.67 }}"
        ))
    };
    // 12.333 × 1.19 = 14.67627
    let lines = ["[prices.A]  rounding.places = 3", "[prices.A]  rounding.gross_places = 2"];
    assert!(!tariff("[12.333, 14.68]").fails("check t.toml", &lines).contains("[prices.B]"));
    tariff("12.3").fails("check t.toml", &["no usual rounding convention"]);
}

#[test]
fn rounded_means_and_tie_modes_are_found() {
    let project = Project::with(&format!(
        "values.X = {{ series = \"x.csv\", window = {{ months = 3, lag = 0 }} }}\nprices.A = {{ unit = \"EUR/a\", formula = \"100 * X\" }}{YEAR_2026}printed.A = 133.00"
    ));
    project.write("x.csv", "period,value\n2025-10,1\n2025-11,1\n2025-12,2\n");
    project.fails("check t.toml", &["[values.X]  places = 2"]);
    Project::with(&format!("prices.A = {{ unit = \"EUR/a\", formula = \"0.125\" }}\nprices.B = {{ unit = \"EUR/a\", formula = \"0.135\" }}{YEAR_2026}printed = {{ A = 0.12, B = 0.14 }}"))
        .fails("check t.toml", &["mode = \"half-even\""]);
}

#[test]
fn the_other_faults_of_the_published_sheets_are_caught_or_cannot_be_written() {
    for (old, new, name) in [
        ("(0,3 * L/L0 + 0,7 * I/I0)", "((0,3 * L/L0 + 0,7 * I/I0)", "invalid"),
        (
            "{ id = \"large\", base",
            "{ id = \"large\", when.meter = [\"small\", \"large\"], base",
            "row-overlap",
        ),
        ("also_in = \"ct/kWh\"", "", "missing-price-per-kwh"),
        ("formula = \"1,01^N\"", "formula = \"1,01^N\"\nplaces = 2", "printed-mismatch"),
        ("L = 3462.31", "L = 3247.78", "printed-mismatch"),
    ] {
        let project = Project::shipped();
        project.edit(MAINZ, old, new);
        assert!(names(&project, MAINZ).contains(&name.to_owned()), "{new}");
    }
    // Worked formulas and zones come from the same inputs as the prices, so none can be stale or left out.
    let project = Project::shipped();
    let sheet = project.sheet(MAINZ);
    has(&sheet, &["0,3 · 3.462,31 2.303,73 + 0,7 · 127,70 89,0 ≈ 1,45526", "57,44 · 1,45526"]);
    has(
        &project.sheet("tariffs/mvv-netze-gas.toml"),
        &["Zone 1: 1.500.000 kWh × 0,8693 ct/kWh Zone 2: 500.000 kWh", "Zone 6"],
    );
    project.edit("tariffs/mvv-netze-gas.toml", "unit = \"EUR/kW/a\"", "unit = \"kW\"");
    project.fails("check tariffs/mvv-netze-gas.toml", &["does not start with EUR or ct"]);
}

#[test]
fn a_period_across_a_vat_change_shows_both_gross_prices() {
    // 8.10 * 1.19 = 9.639
    has(
        &Project::shipped().sheet("tariffs/mannheim-therma.toml"),
        &["brutto bis 31.03.2024 brutto ab 01.04.2024", "8,10 8,67 9,64"],
    );
}

fn causes(project: &Project, options: &str) -> String {
    squeezed(project.ok(&format!("explain t.toml AP {options}")).split("Change from").nth(1).unwrap())
}

#[test]
fn a_change_is_split_into_its_causes() {
    let project = Project::with(CLEAN);
    assert_eq!(
        causes(&project, ""),
        "10.00 to 11.40 G 1.000 L 0.100 W 0.300 in all 1.40 fuel-cost share: 71.4 %"
    );
    has(
        &project.sheet("t.toml"),
        &[
            "G 100 120 +1,000",
            "Anteil von 71,4 % (§ 24 Abs. 4 AVBFernwärmeV)",
            "Gewicht von 50 %",
            "Kostenelement sind G und L, Marktelement ist W.",
        ],
    );
    assert_eq!(
        causes(&project, "--set G=96"),
        "10.00 to 10.20 G -0.200 L 0.100 W 0.300 in all 0.20 fuel-cost share: -100.0 %"
    );
    has(&causes(&project, "--set G=92"), &["G -0.400", "in all 0.00"]);
    lacks(&causes(&project, "--set G=92"), &["fuel-cost share: 0", "fuel-cost share: -"]);
    project.edit("t.toml", "printed = { AP = [11.40, 13.57] }", "applied.AP = 11.00");
    has(&causes(&project, ""), &["waived -0.400 in all 1.00"]);
}

#[test]
fn causes_of_products_and_chains_add_up_too() {
    let project = Project::with(&CLEAN.replace("(0.5 * G/G0 + 0.2 * L/L0 + 0.3 * W/W0)", "G/G0 * W/W0"));
    // G alone adds 2.0 before W has moved and 2.2 after.
    has(&causes(&project, ""), &["G 2.100 W 1.100 in all 3.20"]);
    project.edit("t.toml", "AP0 * G/G0 * W/W0", "prev(AP) * (0.51 + 0.5 * G/prev(G)) + 0.004");
    project.edit("t.toml", "from = 2025-01-01", "from = 2025-01-01\nprices.AP = 10");
    has(&causes(&project, ""), &["G 1.000 the clause itself 0.100 in all 1.10"]);
}

#[test]
fn a_slip_in_an_earlier_scheduled_period_is_found() {
    let project = Project::with(
        r#"schedule = { every = "year", from = 2025-01-01 }
        values.Z.by_year = { 2025 = 0.2, 2026 = 20, 2027 = 0.2, 2028 = 0.2 }
        prices.A = { unit = "EUR/a", base = 1, formula = "A0 * (1 - Z)" }
        periods = [{ from = 2028-01-01 }]"#,
    );
    has(
        &project.run("check t.toml").stderr,
        &["`Z` jumps from 0.2 to 20 on 2026-01-01", "`A` turns negative"],
    );
}

#[test]
fn a_new_series_of_unknown_base_needs_a_link() {
    let value = "values.X = { series = \"a.csv\", window.year = -1, base = 1, changes = [{ from = 2026-01-01, series = \"b.csv\" }] }";
    let project =
        Project::with(&format!("{value}\nprices.A = {{ unit = \"EUR/a\", formula = \"X/X0\" }}{YEAR_2026}"));
    ["a.csv", "b.csv"].iter().for_each(|name| project.write(name, "period,value\n2025,1\n"));
    let is_found = || names(&project, "t.toml").contains(&"unlinked-series".to_owned());
    assert!(is_found());
    project.edit("t.toml", "\"b.csv\"", "\"b.csv\", rebase = { method = \"link\", factor = 1 }");
    assert!(!is_found());
}

#[test]
fn a_price_built_on_another_inherits_its_fuel_share() {
    let project = Project::with(
        &CLEAN.replace("prices.MP", "prices.WP = { unit = \"ct/kWh\", formula = \"2 * AP\" }\nprices.MP"),
    );
    has(&squeezed(&project.ok("explain t.toml WP")), &["AP 2.800 in all 2.80 fuel-cost share: 71.4 %"]);
}
