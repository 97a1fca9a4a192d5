//! Other sectors than heat. The figures of `tests/sheets/` are the published ones; all others are worked by hand.

use crate::support::*;

fn published(name: &str) -> Project {
    let text = std::fs::read(repository().join(format!("tests/sheets/{name}.toml"))).unwrap();
    Project::empty().and("t.toml", text)
}

fn of_kind(kind: &str, body: &str) -> Project {
    Project::empty().and("t.toml", format!("{}{body}", HEAD.replace("heat", kind)))
}

/// `net/gross` of each price.
fn figures(project: &Project, on: &str) -> String {
    let prices = project.prices(on);
    prices.split(' ').map(|price| price.split_once('=').unwrap().1).collect::<Vec<_>>().join(" ")
}

#[test]
fn passau_has_bands_by_hours_of_use() {
    let passau = published("passau");
    assert_eq!(
        figures(&passau, "2022-01-01"),
        "12.83/15.27 74.43/88.57 20.05/23.86 117.98/140.40 30.81/36.66 115.06/136.92 36.73/43.71 128.55/152.97 \
         3.08/3.67 0.61/0.73 4.86/5.78 0.94/1.12 5.57/6.63 2.20/2.62 6.40/7.62 2.72/3.24"
    );
    // Exactly 2,500 hours: 200 * 117.98 + 4,700. One kWh less: 200 * 20.05 + 24,299.95.
    assert_eq!(passau.net_cost("level=ms power=200 energy=500000"), "28296.00");
    assert_eq!(passau.net_cost("level=ms power=200 energy=499999"), "28309.95");
    // 125,000 kWh in 73 days are 3,125 hours a year: 23,596 / 5 + 1,175.
    assert_eq!(
        passau.net_cost("level=ms power=200 energy=125000 --from 2022-01-01 --to 2022-03-14"),
        "5894.20"
    );
    passau.fails(
        "cost t.toml level=ms power=0 energy=1000",
        &["`hours` cannot be worked out", "energy, power"],
    );
    passau.fails("cost t.toml level=ms power=1 energy=1 hours=3000", &["cannot be given"]);
}

#[test]
fn bernburg_has_components_and_a_monthly_figure() {
    let bernburg = published("bernburg");
    let calc = bernburg.json("calc t.toml");
    let [energy, base] = list(&calc["prices"]) else { panic!() };
    assert_eq!([&energy["net"], &energy["gross"]], ["33.58", "39.96"]);
    // The source rounds the supplier's share to 19.81.
    assert_eq!([&energy["components"]["sum"], &energy["components"]["remainder"]], ["13.774", "19.806"]);
    assert_eq!(
        [&base["gross"], &base["also_in"]["gross"], &base["components"]["sum"]],
        ["120.00", "10.00", "83.00"]
    );
    // Its net price is a cent below the quotient, and its share follows from that.
    assert_eq!([&base["net"], &base["components"]["remainder"]], ["100.84", "17.84"]);
    bernburg.edit("t.toml", "gross = 120.00", "net = 100.83");
    assert_eq!(bernburg.json("calc t.toml")["prices"][1]["components"]["remainder"], "17.83");
}

#[test]
fn bochum_changes_row_at_its_printed_bounds_and_has_a_floor() {
    let bochum = published("bochum");
    assert_eq!(
        figures(&bochum, "2023-06-01"),
        "36.81/39.39 85.90/91.91 127.00/135.89 168.73/180.54 13.24/14.17 12.18/13.03 11.71/12.53 11.35/12.14 \
         11.73/12.55"
    );
    let charged = |energy: u32| {
        let cost = bochum.json(&format!("cost t.toml energy={energy}"));
        list(&cost["lines"]).iter().map(|line| text(&line["slices"][0]["id"])).collect::<Vec<_>>().join(" ")
    };
    assert_eq!([charged(4607), charged(4608)], ["GP.1 AP.1", "GP.2 AP.2"]);
    assert_eq!([charged(8796), charged(8797)], ["GP.2 AP.2", "GP.3 AP.3"]);
    // The source rounds 11,448.7 up to its bound of 11,449.
    assert_eq!([charged(11_448), charged(11_450)], ["GP.3 AP.3", "GP.4 AP.4"]);
    // It has the floor from 44,035, where it first adds a fraction of a cent.
    assert_eq!([charged(44_034), charged(44_038)], ["GP.4 AP.4", "GP.4 AP.4 MIN"]);
    // 50,000 * 12.55 ct, and 2 % less.
    has(&bochum.cost("energy=50000"), &[" 6275.00"]);
    has(&bochum.cost("energy=50000 ahead=yes"), &[" 6149.50"]);
}

#[test]
fn rinteln_has_water_at_7_per_cent_and_waste_water_without_vat() {
    let rinteln = published("rinteln");
    // The source prints 31.03 beside 29.90, which is its own slip.
    assert_eq!(
        figures(&rinteln, "2024-01-01"),
        "2.20/2.35 9.20/9.84 14.60/15.62 29.90/31.99 null/null 3.30/3.53 2.97/2.97 5.00/5.00 15.00/15.00 30.00/30.00 \
         0.44/0.44"
    );
    // Water: 220 + 110.40, with 23.13 VAT. Waste water: 297 + 60 + 44.
    assert_eq!(rinteln.cost("water=100 meter=4 area=100"), "731.40 23.13 754.53");
    assert_eq!(rinteln.json("cost t.toml water=100 meter=4")["taxes"][1]["no_vat"], true);
    rinteln.fails("cost t.toml water=100 meter=51", &["`GP.4`", "nach Vereinbarung"]);
}

#[test]
fn potsdam_gives_its_published_examples() {
    let potsdam = published("potsdam");
    let costs = [3000, 25_000, 450_000].map(|energy| potsdam.net_cost(&format!("energy={energy}")));
    assert_eq!(costs, ["58.65", "316.30", "4551.00"]);
}

#[test]
fn each_sector_has_its_history_of_vat() {
    let body = "prices.A = { unit = \"EUR/a\", net = 100 }\nperiods = [{ from = 2020-01-01 }]";
    for (kind, expected) in [
        ("water", ["107.00", "105.00", "107.00", "107.00"]),
        ("gas-supply", ["119.00", "116.00", "107.00", "119.00"]),
        ("power-supply", ["119.00", "116.00", "119.00", "119.00"]),
        ("power-network", ["119.00", "116.00", "119.00", "119.00"]),
    ] {
        let project = of_kind(kind, body);
        let days = ["2020-06-30", "2020-07-01", "2024-03-31", "2024-04-01"];
        assert_eq!(days.map(|day| project.prices(day).replace("A=100.00/", "")), expected, "{kind}");
    }
    of_kind("water", &format!("basic_supply = true\n{body}")).fails("calc t.toml", &["gas or electricity"]);
}

#[test]
fn a_special_contract_for_gas_owes_no_levy_above_five_gigawatt_hours() {
    let body = format!(
        r#"quantities.energy.unit = "MWh"
        [prices.KA]
        unit = "ct/kWh"
        per = "energy"
        net = 0.03
        concession = {{ inhabitants = 9000, supply = "special" }}
        {YEAR_2026}"#
    );
    let gas = of_kind("gas-network", &body);
    assert_eq!([gas.net_cost("energy=5000"), gas.net_cost("energy=5000,001")], ["1500.00", "0.00"]);
    // 1,001 MWh in a fifth of the year.
    assert_eq!(gas.net_cost("energy=1001 --from 2026-01-01 --to 2026-03-14"), "0.00");
    has(&gas.ok("cost t.toml energy=20000"), &["not due above 5000000 kWh"]);
    assert_eq!(of_kind("power-network", &body).net_cost("energy=20000"), "6000.00");
}

const LEVIES: &str = r#"[values]
    ST = { unit = "ct/kWh", value = 2.05 }
    KWK = { unit = "EUR/MWh", value = 2.77, changes = [{ from = 2026-07-01, value = 4.46 }] }
    Unused = { unit = "ct/kWh", value = 1, changes = [{ from = 2026-03-03, value = 2 }] }"#;

fn with_levies(components: &str) -> Project {
    let body = format!(
        r#"include = "levies/strom.toml"
        {ENERGY}prices.AP = {{ unit = "ct/kWh", per = "energy", net = 30, components = [{components}] }}
        periods = [{{ from = 2026-01-01, to = 2026-12-31 }}]"#
    );
    of_kind("power-supply", &body).and("levies/strom.toml", LEVIES)
}

#[test]
fn a_shared_levy_starts_a_period_only_where_it_is_a_component() {
    let project = with_levies(r#""ST", "KWK""#);
    let on = |day: &str| {
        let calc = project.json(&format!("calc t.toml --on {day}"));
        [&calc["from"], &calc["prices"][0]["components"]["remainder"]].map(text).join(" ")
    };
    assert_eq!([on("2026-06-30"), on("2026-07-01")], ["2026-01-01 27.673", "2026-07-01 27.504"]);
    has(
        &squeezed(&project.ok("explain t.toml AP --on 2026-07-01")),
        &["KWK 0.446", "strom.toml:3", "sum 2.496"],
    );
    assert_eq!(with_levies("\"ST\"").json("calc t.toml --on 2026-07-01")["from"], "2026-01-01");
}

#[test]
fn a_published_version_holds_its_levies_and_diff_shows_an_edit() {
    let project = with_levies("\"ST\"");
    project.write("u.toml", project.read("t.toml").replace("\"ST\"", "\"KWK\""));
    project.ok("publish t.toml");
    project.ok("publish u.toml");
    project.edit("levies/strom.toml", "2.05", "2.10");
    let report = project.run("diff t.toml u.toml").stdout;
    let (touched, other) = report.split_once("u 2026-01-01").unwrap();
    has(touched, &["ST", "2.05", "2.10"]);
    has(other, &["no value or price of this period has changed"]);
}

#[test]
fn components_and_included_files_are_checked() {
    with_levies(r#""ST", "ST""#).fails("calc t.toml", &["named twice"]);
    with_levies("\"KWKG\"").fails("calc t.toml", &["unknown value `KWKG`", "`KWK`"]);
    let project = with_levies("\"ST\"");
    project.edit("levies/strom.toml", "ct/kWh", "EUR/a");
    project.fails("calc t.toml", &["`ST` in EUR/a cannot be a component of `AP`"]);
    project.edit("t.toml", "prices.AP", "values.ST.value = 1\nprices.AP");
    project.fails("calc t.toml", &["declared here and in an included file"]);
    project.edit("t.toml", "levies/strom", "../strom");
    project.fails("calc t.toml", &["t.toml:5"]);
}

#[test]
fn times_of_day_fill_the_day_and_do_not_overlap() {
    let project = |high: &str| {
        let body = format!(
            r#"[prices]
            NT = {{ unit = "ct/kWh", net = 3, billed = false, times = {{ quarters = [1, 4], hours = "22:00-04:00" }} }}
            HT = {{ unit = "ct/kWh", net = 9, billed = false, times = {{ hours = "{high}" }} }}
            ST = {{ unit = "ct/kWh", net = 6, billed = false, times = "other" }}{YEAR_2026}"#
        );
        of_kind("power-network", &body)
    };
    assert_eq!(
        project("17:00-22:00").json("calc t.toml")["prices"][2]["times"],
        serde_json::json!([
            { "quarters": [1, 4], "hours": ["04:00–17:00"] },
            { "quarters": [2, 3], "hours": ["00:00–17:00", "22:00–24:00"] },
        ])
    );
    project("03:45-06:00").fails("calc t.toml", &["`HT` and `NT` overlap"]);
    project("17:00-24:01").fails("calc t.toml", &["no stretch of the day"]);
}
