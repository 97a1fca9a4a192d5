//! A kept period is its frozen inputs, and later periods build on it or say why they cannot.

use crate::support::*;

const LIST: &str = "id,name,street,postcode,city,energy\n1,Kim Beispiel,Weg 1,12345,Ort,10000\n";

fn kept() -> Project {
    let project = Project::with(&format!(
        r#"vat = 7
        {ENERGY}prices.AP = {{ unit = "ct/kWh", per = "energy", net = 10.00, min_amount = 100 }}
        discounts.d = {{ percent = 10, prices = ["AP"] }}
        periods = [{{ from = 2026-01-01, to = 2026-12-31 }}, {{ from = 2027-01-01 }}]"#
    ))
    .and("list", LIST);
    project.ok("publish t.toml --on 2026-01-01");
    project.ok("keep t.toml --on 2026-01-01");
    project
}

/// What the commands say of 2026.
fn answers(project: &Project) -> Vec<String> {
    let mut answers: Vec<String> = ["calc t.toml", "cost t.toml energy=10000", "explain t.toml AP"]
        .map(|command| project.ok(&format!("{command} --on 2026-06-01")))
        .into();
    answers.push(project.cost("energy=5000 --from 2026-01-01 --to 2026-06-30"));
    answers.push(project.html("t.toml --on 2026-06-01"));
    project.ok("export t.toml --on 2026-06-01 --format json --out export.json");
    answers.push(project.read("export.json"));
    answers.push(project.ok("letters t.toml --customers list --on 2026-06-01 --dry-run"));
    answers
}

#[test]
fn no_edit_reaches_a_kept_period() {
    let project = kept();
    let (tariff, before) = (project.read("t.toml"), answers(&project));
    // 10,000 kWh at 10 ct, less 10 %, plus 7 %.
    assert_eq!(project.cost("energy=10000 --on 2026-06-01"), "900.00 63.00 963.00");
    let edits: [&[(&str, &str)]; 5] = [
        &[("percent = 10", "percent = 1"), ("vat = 7", "vat = 19"), ("= 100", "= 2000"), ("10.00", "12.00")],
        &[("AP", "ARBEIT"), ("energy", "verbrauch"), ("Prüffall", "Anders")],
        &[("{ from = 2026-01-01, to = 2026-12-31 }, ", "")],
        &[("to = 2026-12-31", "to = 2026-03-31")],
        &[("prices.AP = {", "prices.AP = {{")],
    ];
    for edit in edits {
        project.write("t.toml", edit.iter().fold(tariff.clone(), |text, (old, new)| text.replace(old, new)));
        assert_eq!(answers(&project), before, "{edit:?}");
    }
}

#[test]
fn a_bill_across_a_kept_period_charges_each_part_by_its_own_terms() {
    let project = kept();
    let text = project.read("t.toml").replace("energy", "verbrauch").replace("AP", "ARBEIT");
    project.write("t.toml", text.replace("percent = 10", "percent = 20").replace("vat = 7", "vat = 19"));
    // 184 days of 2026: 1,840 kWh, 165.60 at 7 %. 181 days of 2027: 1,810 kWh, 144.80 at 19 %.
    assert_eq!(project.cost("verbrauch=3650 --from 2026-07-01 --to 2027-06-30"), "310.40 39.10 349.50");
    // The year before cost 963.00; the new one costs 800.00 and 19 %.
    project.write("list", LIST.replace("energy", "verbrauch"));
    has(&project.ok("letters t.toml --customers list --dry-run"), &["963.00 -> 952.00"]);
}

fn with_levy() -> Project {
    let project = Project::with(&format!(
        r#"{ENERGY}values.I = {{ series = "i.csv", window = {{ year = -1, month = 1 }}, base = {{ year = 2020, month = 1 }} }}
        prices.AP = {{ unit = "ct/kWh", per = "energy", base = 10.00, formula = "AP0 * I/I0" }}
        prices.UP = {{ unit = "ct/kWh", per = "energy", net = 0.30, changes = [{{ from = 2026-07-01, net = 0.40 }}] }}
        prices.ALL = {{ unit = "ct/kWh", formula = "AP + UP", billed = false }}
        periods = [{{ from = 2026-01-01 }}, {{ from = 2027-01-01 }}]"#
    ))
    .and("i.csv", "period,value\n2020-01,100\n2025-01,120\n2026-01,120\n");
    project.ok("publish t.toml --on 2026-01-01");
    project.ok("keep t.toml --on 2026-01-01");
    project
}

#[test]
fn a_kept_price_lasts_until_its_next_adjustment() {
    let project = with_levy();
    project.edit("i.csv", "2020-01,100", "2020-01,96");
    assert_eq!(project.nets("2026-07-01"), "12.00 0.40 12.40");
    has(&project.sheet("t.toml --on 2026-07-01"), &["12,00"]);
    // 10.00 * 120/96
    assert_eq!(project.nets("2027-01-01"), "12.50 0.40 12.90");

    project.edit("t.toml", "base = 10.00", "base = 9.00");
    assert_eq!(project.nets("2026-07-01"), "12.00 0.40 12.40");
    project.fails("build t.toml --on 2026-07-01", &["`AP` lasts from the kept period", "`changes`"]);
}

#[test]
fn a_later_period_says_why_it_cannot_build_on_a_kept_one() {
    let project = Project::with(
        r#"values.W = {}
        prices.AP = { unit = "EUR/a", formula = "prev(AP) * W/prev(W)" }
        periods = [
          { from = 2025-01-01, values.W = 100, prices.AP = 10 },
          { from = 2026-01-01, values.W = 110 },
          { from = 2027-01-01, values.W = 121 },
        ]"#,
    );
    project.ok("publish t.toml --on 2026-01-01");
    project.ok("keep t.toml --on 2026-01-01");
    let tariff = project.read("t.toml").replace("110", "105");
    project.write("t.toml", &tariff);
    assert_eq!(project.nets("2027-01-01"), "12.10");
    for (old, new, cause) in [
        ("AP", "GP", "has no `GP`"),
        ("W/prev(W)", "X/prev(X)", "has no `X`"),
        ("EUR/a", "EUR/month", "in another unit"),
    ] {
        let renamed = if new.contains('X') { tariff.replace(".W", ".X") } else { tariff.clone() };
        project.write("t.toml", renamed.replace(old, new));
        project.fails("calc t.toml", &["2026-01-01", cause]);
        assert_eq!(project.nets("2026-01-01"), "11.00");
    }
}
