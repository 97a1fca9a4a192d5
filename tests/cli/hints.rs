//! Findings that catch a slip of the hand, each beside a tariff that only looks like one.

use crate::support::*;

fn findings(project: &Project, file: &str) -> Vec<String> {
    let report = project.run(&format!("check {file} --format json")).stdout;
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    list(&report["findings"]).iter().map(|finding| text(&finding["name"]).to_owned()).collect()
}

#[track_caller]
fn is_found(name: &str, body: &str) -> bool {
    let project = Project::with(&format!("{ENERGY}quantities.power.unit = \"kW\"\n{body}{YEAR_2026}"));
    let names = findings(&project, "t.toml");
    assert!(!names.contains(&"invalid".to_owned()), "{}", project.run("check t.toml").stderr);
    names.iter().any(|other| other == name)
}

#[test]
fn a_ratio_that_is_always_one_is_found() {
    for (ratio, is_frozen) in [("L0/L0", true), ("L/L", true), ("L₀ : L_0", true), ("L/L0", false)] {
        let body = format!(
            "values.L = {{ base = 100, value = 120 }}\n\
             prices.A = {{ unit = \"EUR/a\", base = 10, formula = \"A0 * (0,5 + 0,5 {ratio})\" }}"
        );
        assert_eq!(is_found("frozen-index", &body), is_frozen, "{ratio}");
    }
}

#[test]
fn a_unit_of_the_wrong_size_is_found() {
    let levy = "prices.EP = { unit = \"ct/kWh\", per = \"energy\", net = 0.03 }\n";
    for (price, is_wrong) in [
        ("unit = \"ct/kWh\", net = 11.40", false),
        ("unit = \"EUR/MWh\", net = 114", false),
        ("unit = \"EUR/kWh\", net = 0.11", false),
        ("unit = \"ct/kWh\", net = 114", true),
        ("unit = \"EUR/kWh\", net = 11.40", true),
        ("unit = \"EUR/MWh\", net = 11.40", true),
        ("unit = \"ct/kWh\", net = 0.11", true),
    ] {
        let body = format!("{levy}prices.AP = {{ per = \"energy\", {price} }}");
        assert_eq!(is_found("implausible-unit", &body), is_wrong, "{price}");
    }
    for (unit, is_wrong) in [("EUR/kW/a", false), ("EUR/kW/month", true)] {
        let body = format!("prices.GP = {{ per = \"power\", unit = \"{unit}\", net = 58 }}");
        assert_eq!(is_found("implausible-unit", &body), is_wrong, "{unit}");
    }
}

#[test]
fn only_tables_that_belong_together_must_share_their_bounds() {
    let table = |name: &str, keys: &str, bounds: [u32; 2]| {
        format!(
            "prices.{name} = {{ unit = \"EUR/a\", {keys} tiers = {{ by = \"energy\", method = \"steps\" }}, \
             rows = [{{ up_to = {}, net = 1 }}, {{ up_to = {}, net = 2 }}, {{ net = 3 }}] }}\n",
            bounds[0], bounds[1]
        )
    };
    for (keys, bounds, is_slip) in [
        ("", [4000, 50_000], false),
        ("", [4000, 500_000], true),
        ("", [100, 900], false),
        ("group = \"slp\",", [100, 900], true),
    ] {
        let body =
            format!("groups.slp = {{}}\n{}{}", table("A", keys, [4000, 50_000]), table("B", keys, bounds));
        assert_eq!(is_found("unequal-tiers", &body), is_slip, "{body}");
    }
}

#[test]
fn a_starter_without_its_banner_is_found_until_the_data_is_replaced() {
    let (project, file) = (Project::empty(), "tariffs/waerme.toml");
    project.ok("init");
    project.edit(file, "banner =", "# banner =");
    project.fails(
        "check --strict",
        &["`G` rests on invented", "`L` rests on invented", "e-mail", "the network"],
    );
    project.edit(file, "service@stadtwerke.example", "info@talheim.example");
    project.edit(file, "Erfundene Werte", "Haustarif");
    project.edit(file, "850", "1210");
    assert_eq!(findings(&project, file), ["invented-data"; 2]);
    for series in ["tariffs/indices/erdgas.csv", "tariffs/indices/waermepreis.csv"] {
        project.write(series, project.read(series).replace("Erfundene Werte", "Eigene Erhebung"));
    }
    project.ok("check --strict");
}

#[test]
fn the_search_offers_gross_parts_and_doubts_a_single_figure() {
    // 9.85 + 3.58 = 13.43, but 11.29 * 1.19 = 13.4351.
    let project = Project::with(&format!(
        "prices.AP = {{ unit = \"ct/kWh\", net = 8.28 }}\nprices.EP = {{ unit = \"ct/kWh\", net = 3.01 }}\n\
         prices.SUM = {{ unit = \"ct/kWh\", formula = \"AP + EP\" }}{YEAR_2026}\
         printed = {{ AP = [8.28, 9.85], EP = [3.01, 3.58], SUM = [11.29, 13.43] }}"
    ));
    project.fails(
        "check t.toml",
        &[
            "[prices.SUM]  rounding.gross_from = \"gross-parts\"",
            "rounding prices down",
            "too little evidence",
        ],
    );
    project.edit("t.toml", "\"AP + EP\"", "\"AP + EP\", rounding.gross_from = \"gross-parts\"");
    project.ok("check t.toml");
}

#[test]
fn the_typed_prices_and_levies_of_a_starter_are_found_too() {
    for (kind, file, word) in [
        ("water", "wasser", "invented ones: MP, GP, SW"),
        ("gas-network", "gasnetz", "invented ones: GP, AP"),
        ("power-supply", "strom", "`KWK` rests on invented"),
    ] {
        let (project, file) = (Project::empty(), format!("tariffs/{file}.toml"));
        project.ok(&format!("init --kind {kind} --lang de"));
        project.edit(&file, "service@stadtwerke.example", "info@talheim.example");
        project.ok("check --strict");
        project.edit(&file, "banner =", "# banner =");
        project.fails("check --strict", &["[invented-data]", word]);
        if kind == "water" {
            project.edit(&file, "net = 2.15", "net = 2.31");
            project.edit(&file, "net = 3.10", "net = 2.87");
            project.ok("check --strict");
        }
    }
}
