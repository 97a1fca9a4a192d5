//! Each fault gets its place, the marked text and a hint.

use crate::support::*;

#[test]
fn each_fault_is_named_with_place_and_hint() {
    let tiers = "tiers = { by = \"energy\", method = \"steps\" }";
    for (body, words) in [
        ("prices.A = { unit = \"EUR/a\", net = 1, lable = \"x\" }", "did you mean `label`"),
        (
            "values.Lohn.value = 1\nprices.A = { unit = \"EUR/a\", formula = \"2 * Lhon\" }",
            "did you mean `Lohn`",
        ),
        ("values.L.value = 1\nprices.A = { unit = \"EUR/a\", formula = \"L/L0\" }", "`L` has no base"),
        (
            "values.L = {}\nprices.A = { unit = \"EUR/a\", formula = \"L\" }",
            "`L` has no value in the period from 2026-01-01",
        ),
        (
            "prices.A = { unit = \"EUR/a\", formula = \"B\" }\nprices.B = { unit = \"EUR/a\", formula = \"A\" }",
            "A -> B -> A",
        ),
        ("prices.A = { unit = \"EUR/a\", formula = \"1 / (2 - 2)\" }", "division by zero"),
        ("prices.A = { unit = \"EUR/kW/a\", per = \"energy\", net = 1 }", "does not fit `energy`"),
        (
            "prices.A = { unit = \"ct/kWh\", net = 1 }\nprices.B = { unit = \"EUR/a\", net = 1 }\nprices.C = { unit = \"EUR/a\", formula = \"A + B\" }",
            "units do not fit",
        ),
        (
            "prices.A = { unit = \"EUR/a\", net = 1 }\n[[periods]]\nfrom = 2025-01-01\nto = 2026-01-01",
            "overlap on 2026-01-01",
        ),
        (
            &format!(
                "prices.A = {{ unit = \"EUR/a\", {tiers}, rows = [{{ up_to = 9, net = 1 }}, {{ up_to = 9, net = 2 }}] }}"
            ),
            "ascending order",
        ),
        ("prices.A = { unit = \"EUR/a\", net = 1.005 }", "typed with 3 places"),
        ("prices.A = { unit = \"EUR/a\", formula = \"prev(A)\" }", "no period before"),
        ("prices.A = { unit = \"EUR/a\", formula = \"max(0,5 * 3, 1)\" }", "ambiguous"),
        ("prices.A = { unit = \"EUR/a\", formula = \"9^9^9^9\" }", "too large"),
        ("prices.A = { unit = \"EUR/a\", formula = \"10^20\" }", "more than 14 digits"),
        ("prices.A = { unit = \"Dollar\", net = 1 }", "does not start with EUR or ct"),
        ("prices.A = { unit = \"EUR/a\", net = 1, vat = 0.19 }", "give it in per cent"),
        ("[prices.A]\nunit = \"EUR/a\"\nnet = 112,9", "need quotes: \"112,9\""),
        ("[prices.A]\nunit = „EUR/a“\nnet = 1", "unit = \"EUR/a\""),
        (
            "values.L = { value = 1, changes = [{ from = 2026-03-01, value = 2 }] }\nprices.A = { unit = \"EUR/a\", formula = \"L\" }",
            "no price is adjusted on 2026-03-01",
        ),
    ] {
        let message = Project::with(&format!("{ENERGY}{body}{YEAR_2026}"))
            .fails("calc t.toml", &[words, "t.toml:", "^", "hint:"]);
        assert_eq!(message.matches("error:").count(), 1, "{message}");
    }
}

#[test]
fn independent_faults_come_in_one_run() {
    let project = Project::with(&format!(
        r#"values.L = {{}}
        prices.A = {{ unit = "EUR/a", net = 1, bild = false }}
        prices.B = {{ unit = "EUR/a", formula = "Q + 1" }}
        prices.C = {{ unit = "EUR/a", formula = "L" }}
        prices.D = {{ unit = "EUR/a", formula = "1/0" }}
        prices.E = {{ unit = "EUR/a", formula = "B + D" }}{YEAR_2026}"#
    ));
    let message = project.fails("calc t.toml", &["t.toml:6:", "t.toml:7:", "`L` has no value", "t.toml:9:"]);
    assert_eq!(message.matches("error:").count(), 4, "{message}");
}

#[test]
fn a_newer_format_asks_for_a_newer_program() {
    let message = Project::empty()
        .and("t.toml", "format = 2\nnovelty = true")
        .fails("calc t.toml", &["needs a newer preisblatt"]);
    lacks(&message, &["novelty"]);
}

#[test]
fn wrong_usage_exits_with_2() {
    let project = Project::empty();
    for line in ["calc", "calc t.toml --on gestern", "cost t.toml --from 2026-01-01", "frobnicate"] {
        assert_eq!(project.run(line).code, Some(2), "{line}");
    }
    project.fails("calc none.toml", &["cannot read none.toml"]);
}

#[test]
fn a_tariff_reads_the_same_however_it_was_saved() {
    let plain = format!(
        "{HEAD}prices.A = {{ label = \"Gebühr\", unit = \"EUR/a\", net = \"3.462,31\" }}\n[[periods]]\nfrom = \"01.01.2026\"\n"
    );
    let utf16: Vec<u8> = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = encoding_rs::WINDOWS_1252.encode(&plain.replace('\n', "\r\n")).0.into_owned();
    for saved in
        [format!("\u{feff}{plain}").into_bytes(), utf16, windows, plain.replace('ü', "u\u{308}").into_bytes()]
    {
        let result = Project::empty().and("Wärme neu/t.toml", saved).json("calc \"Wärme neu/t.toml\"");
        assert_eq!([&result["prices"][0]["label"], &result["prices"][0]["net"]], ["Gebühr", "3462.31"]);
    }
}

#[test]
fn parts_in_two_encodings_keep_their_umlauts() {
    let price = format!("prices.A = {{ label = \"Gebühr „groß“\", unit = \"EUR/a\", net = 1 }}{YEAR_2026}");
    let windows = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let plain_price = price.replace(" „groß“", "");
    for (saved, label) in [
        (windows(&format!("{HEAD}{price}")), "Gebühr „groß“"),
        ([windows(HEAD), price.clone().into_bytes()].concat(), "Gebühr „groß“"),
        ([format!("\u{feff}{HEAD}").into_bytes(), windows(&plain_price)].concat(), "Gebühr"),
    ] {
        let result = Project::empty().and("t.toml", saved).json("calc t.toml");
        assert_eq!([&result["title"], &result["prices"][0]["label"]], ["Prüffall", label]);
    }
}

#[test]
fn damaged_tariffs_never_panic() {
    let project = Project::shipped();
    let mut random = fastrand::Rng::with_seed(5);
    let (mut built, mut refused) = (0, 0);
    for name in ["musterstadt", "mannheim-therma", "mvv-netze-gas"] {
        let original = project.read(&format!("tariffs/{name}.toml"));
        for _ in 0..40 {
            let mut lines: Vec<String> = original.lines().map(String::from).collect();
            let (one, other) = (random.usize(..lines.len()), random.usize(..lines.len()));
            match (random.u8(0..3), lines[one].split_once(" = ")) {
                (0, Some((key, _))) => {
                    lines[one] = format!(
                        "{key} = {}",
                        random.choice(["0", "-1", "\"\"", "[]", "{}", "1e30", "2099-12-31"]).unwrap()
                    )
                }
                (1, _) => lines.swap(one, other),
                _ => drop(lines.remove(one)),
            }
            project.write("tariffs/t.toml", lines.join("\n"));
            let run = project.run("build tariffs/t.toml");
            match run.code {
                Some(0) => built += 1,
                Some(1) if run.stderr.contains("error") => refused += 1,
                _ => panic!("{name}, lines {one} and {other}: {}", run.stderr),
            }
        }
    }
    // Otherwise the damage would never reach the templates, or never be noticed.
    assert!(built >= 20 && refused >= 20, "{built} built, {refused} refused");
}
