//! Exports say what the tariff means. `.ci/test_exports.py` also prices customers from them.

use serde_json::{Value, json};

use crate::support::*;

fn bo4e(project: &Project, tariff: &str) -> Value {
    project.ok(&format!("export {tariff} --format bo4e --out e.json"));
    serde_json::from_str(&project.read("e.json")).unwrap()
}

fn test_tariffs() -> Project {
    Project::empty().copying("tests/tariffs", ".")
}

fn attribute<'v>(object: &'v Value, name: &str) -> &'v Value {
    let found = list(&object["zusatzAttribute"]).iter().find(|each| each["name"] == name);
    found.map_or(&Value::Null, |each| &each["wert"])
}

fn names(positions: &Value) -> Vec<&str> {
    list(positions).iter().map(|position| text(attribute(position, "preisId"))).collect()
}

fn bounds(position: &Value) -> Vec<String> {
    let tiers = list(&position["preisstaffeln"]).iter();
    tiers
        .map(|tier| format!("{}-{}", text(&tier["staffelgrenzeVon"]), text(&tier["staffelgrenzeBis"])))
        .collect()
}

fn fields<const N: usize>(object: &Value, names: [&str; N]) -> String {
    names.map(|name| text(&object[name])).join(" ")
}

#[test]
fn only_what_is_charged_each_year_is_a_position_of_the_first_sheet() {
    let sheets = bo4e(&test_tariffs(), "units.toml");
    assert_eq!(names(&sheets[0]["preispositionen"]), ["AP", "EP", "MP", "LP"]);
    assert_eq!(names(attribute(&sheets[0], "nichtAbgerechnet")), ["Summe"]);
    assert_eq!(names(attribute(&sheets[0], "preisgrenzen")), ["Deckel"]);
    let reminder = &sheets[1]["preispositionen"][0];
    assert_eq!(fields(reminder, ["leistungstyp", "bezugsgroesse", "zeitbasis"]), "MAHNKOSTEN STUECK null");
    assert_eq!(attribute(&sheets[1], "einmalig"), true);
    assert_eq!(attribute(&reminder["preisstaffeln"][0], "ohneUmsatzsteuer"), true);
}

#[test]
fn bounds_and_prices_are_in_the_units_that_stand_beside_them() {
    let sheets = bo4e(&test_tariffs(), "units.toml");
    let [energy, emissions, meter, _] = list(&sheets[0]["preispositionen"]) else { panic!("{sheets}") };
    assert_eq!(energy["bezugsgroesse"], "KWH");
    assert_eq!(bounds(energy), ["0-1500", "1501-20000", "20001-null"]);
    // A kWh is 0.0036 GJ.
    assert_eq!(fields(emissions, ["preiseinheit", "bezugsgroesse"]), "EUR KWH");
    assert_eq!(emissions["preisstaffeln"][0]["preis"], "0.0099");
    assert_eq!(fields(meter, ["leistungstyp", "zonungsgroesse", "zeitbasis"]), "MESSPREIS VOLUMENSTROM TAG");
    assert_eq!(bounds(meter), ["0-1", "1.1-1.5", "1.6-399.999999", "400-null"]);
    assert_eq!(attribute(&meter["preisstaffeln"][3], "text"), "auf Anfrage");
}

#[test]
fn a_sigmoid_is_in_euros_for_a_kilowatt_hour() {
    // 0.31 and 0.12 ct/kWh, turning at 1,450 MWh.
    let position = &bo4e(&test_tariffs(), "shapes.toml")[0]["preispositionen"][0];
    assert_eq!(fields(position, ["berechnungsmethode", "preiseinheit", "bezugsgroesse"]), "SIGMOID EUR KWH");
    let parameters = &position["preisstaffeln"][0]["sigmoidparameter"];
    assert_eq!(fields(parameters, ["A", "B", "C", "D"]), "0.0031 1450000 0.85 0.0012");
}

#[test]
fn a_network_has_a_sheet_for_each_way_of_metering_and_each_level() {
    let gas = bo4e(&Project::shipped(), "tariffs/mvv-netze-gas.toml");
    assert_eq!([&gas[0]["bilanzierungsmethode"], &gas[1]["bilanzierungsmethode"]], ["RLM", "SLP"]);
    assert_eq!(names(&gas[1]["preispositionen"])[..3], ["GP", "AP_SLP", "MSB_SLP"]);
    assert_eq!(gas[1]["preispositionen"][2]["leistungstyp"], "MESSSTELLENBETRIEB");
    assert!(!names(&gas[0]["preispositionen"]).contains(&"AP_SLP"));

    let power = bo4e(&Project::empty().copying("starters/power-network", "."), "tariffs/stromnetz.toml");
    let is_wanted =
        |sheet: &&Value| fields(sheet, ["sparte", "bilanzierungsmethode", "netzebene"]) == "STROM RLM MSP";
    let capacity = &list(&power).iter().find(is_wanted).unwrap()["preispositionen"][0];
    assert_eq!(capacity["zonungsgroesse"], "BENUTZUNGSDAUER");
    assert_eq!(bounds(capacity), ["0-2499.999999", "2500-null"]);
    assert_eq!(attribute(capacity, "bedingung"), &json!({ "metering": ["rlm"], "level": ["ms"] }));
}

#[test]
fn csv_has_further_columns_only_where_a_row_needs_them() {
    let project = test_tariffs();
    has(&project.ok("calc shapes.toml --format csv"), &[",above,up_to\n"]);
    has(
        &project.ok("calc units.toml --format csv"),
        &[
            ",up_to,text,no_vat,once,excludes_up_to,limit\n",
            ",400,,auf Anfrage,,,,\n",
            ",true,true,,\n",
            ",cap_of AP LP\n",
        ],
    );
}
