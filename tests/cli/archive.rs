//! Publishing, revising, keeping and correcting. The amounts are worked out independently in the comments.

use std::process::Stdio;

use crate::pdf;
use crate::support::*;

const MUSTERSTADT: &str = "tariffs/musterstadt.toml";

#[test]
fn the_whole_story_on_musterstadt() {
    let project = Project::shipped();
    let download = |value: &str| {
        (10..22)
            .map(|month| {
                format!(
                    "{:02}/{};{}\n",
                    (month - 1) % 12 + 1,
                    2022 + (month - 1) / 12,
                    if month == 21 { value } else { "200,0" }
                )
            })
            .collect::<String>()
    };
    project.write("gas.csv", download("200,0"));
    project.ok("index import gas.csv --name muster-erdgas --accept-changes");
    has(
        &project.ok(&format!("publish {MUSTERSTADT} --on 2024-01-01 --date 2023-12-01")),
        &["published musterstadt 2024-01-01 v1"],
    );
    let first = project.snapshot("published/musterstadt/2024-01-01/v1");
    has(&project.ok(&format!("publish {MUSTERSTADT} --on 2024-01-01")), &["nothing was added"]);

    project.write("gas.csv", download("164,0"));
    let import = project.run("index import gas.csv --name muster-erdgas --accept-changes");
    has(&import.stderr, &["no longer give the published prices of musterstadt 2024-01-01 v1: AP"]);
    import.ok();
    // 6.80 * (0.15 + 0.45 * G/97.0 + 0.30 * 154.3/100.8 + 0.10 * 3226.15/3168.90): 11.1443 at G = 200, 11.0497 at 197.
    let difference = squeezed(&project.ok("diff tariffs"));
    has(
        &difference,
        &[
            "G: 200.0 -> 197.0 2023-09: 200.0 -> 164.0",
            "AP net 11.14 -> 11.05 gross 11.92 -> 11.82",
            "edingen: nothing published",
        ],
    );
    for command in ["build", "letters --customers none", "publish"] {
        project.fails(
            &format!("{command} {MUSTERSTADT} --on 2025-01-01"),
            &["published-drift", "preisblatt keep", "--reason"],
        );
    }
    has(&project.sheet(&format!("{MUSTERSTADT} --on 2024-01-01 --draft")), &["Entwurf"]);

    project.fails(&format!("publish {MUSTERSTADT} --on 2024-01-01"), &["--reason"]);
    project.ok(&format!(
        "publish {MUSTERSTADT} --on 2024-01-01 --date 2024-07-10 --reason \"Der Index wurde berichtigt.\""
    ));
    let replaces =
        "Fassung 2 vom 10.07.2024. Sie ersetzt Fassung 1 vom 01.12.2023. Grund: Der Index wurde berichtigt.";
    let page = |name: &str| visible(&project.read(&format!("published/{name}.html")));
    has(&page("musterstadt/2024-01-01/v2/preisblatt"), &[replaces]);
    has(
        &page("musterstadt/2024-01-01/v2/korrektur"),
        &["11,14 11,92 11,05 11,82 −0,10", "Erdgasindex, 09/2023 2021 = 100 200,0 164,0"],
    );
    has(&pdf::first_page(&project.bytes("published/musterstadt/2024-01-01/v2/korrektur.pdf")), &[replaces]);
    has(&page("index"), &["ersetzt durch Fassung 2", "neuestes Preisblatt"]);
    assert_eq!(
        project.json(&format!("diff {MUSTERSTADT} --versions 1 2"))[0]["prices"][0]["new"]["net"],
        "11.05"
    );

    // January to June has 583⅓ ‰ of the year: 450 at 7 % VAT and 133⅓ at 19 %. So 17,500 kWh are 13,500 and 4,000.
    project.write("list", "id,name,street,postcode,city,energy,power,Lieferbeginn\n1,A,Weg 1,12345,Ort,17500,10,\n2,B,Weg 1,12345,Ort,1000,10,01.05.2024\n3,C,Weg 1,12345,Ort,0,10,\n");
    let summary = project
        .ok(&format!("letters {MUSTERSTADT} --customers list --correction --to 2024-06-30 --out post"));
    has(&summary, &["credits 18.35 EUR", "not affected: 1 customer"]);
    assert_eq!(
        project.read("post/billing.csv"),
        "id,from,to,vat_rate,net,vat,gross\n1,2024-01-01,2024-06-30,7,-12.15,-0.85,-13.00\n1,2024-01-01,2024-06-30,19,-3.60,-0.68,-4.28\n2,2024-05-01,2024-06-30,19,-0.90,-0.17,-1.07\n"
    );
    has(
        &pdf::first_page(&project.bytes("post/1.pdf")),
        &["Gutschrift von 17,28 €", "11,05 ct/kWh statt 11,14 ct/kWh"],
    );

    assert_eq!(project.ok("verify --rebuild again").matches("rebuilt byte for byte").count(), 2);
    assert!(first == project.snapshot("published/musterstadt/2024-01-01/v1"));
    project.ok(&format!("build {MUSTERSTADT}"));
}

fn chained() -> Project {
    Project::with(&format!(
        r#"{ENERGY}values.W = {{ series = "w.csv", window = {{ year = -1 }} }}
        prices.AP = {{ unit = "ct/kWh", per = "energy", formula = "prev(AP) * (0.5 + 0.5 * W/prev(W))" }}
        prices.WP = {{ unit = "ct/kWh", formula = "2 * AP", billed = false }}
        schedule = {{ every = "year", from = 2025-01-01 }}
        periods = [{{ from = 2025-01-01, prices.AP = 10 }}]"#
    ))
    .and("w.csv", "period,value,status\n2024,100,\n2025,120,\n2026,150,\n")
}

#[test]
fn a_kept_period_stays_and_later_ones_chain_from_it() {
    let project = chained();
    project.ok("publish t.toml --on 2026-01-01");
    project.edit("w.csv", "120", "140");
    // Kept: 11.00, then 11.00 * (0.5 + 0.5 * 150/120) = 12.375. Corrected: 12.00, then 12.00 * (0.5 + 0.5 * 150/140) = 12.4286.
    has(
        &squeezed(&project.ok("diff t.toml")),
        &[
            "AP net 11.00 -> 12.00",
            "WP net 22.00 -> 24.00",
            "t 2027-01-01 (not published",
            "AP net 12.38 -> 12.43",
        ],
    );
    project.ok("keep t.toml --on 2026-01-01");
    assert_eq!([project.nets("2026-01-01"), project.nets("2027-01-01")], ["11.00 22.00", "12.38 24.76"]);
    assert_eq!(
        project.html("t.toml --on 2026-01-01"),
        project.read("published/t/2026-01-01/v1/preisblatt.html")
    );
    project.ok("publish t.toml --on 2027-01-01");

    project.ok("publish t.toml --on 2026-01-01 --reason doch");
    assert_eq!(project.nets("2027-01-01"), "12.43 24.86");
    project.fails("build t.toml", &["t 2027-01-01 v1"]);
    std::fs::remove_file(project.path("w.csv")).unwrap();
    assert_eq!(project.ok("verify --rebuild again").matches("byte for byte").count(), 3);
}

#[test]
fn a_revision_that_moves_no_price_says_so_and_new_months_add_nothing() {
    let project = chained();
    project.ok("publish t.toml --on 2026-01-01");
    project.edit("w.csv", "2026,150,", "2026,150,\n2027,151,");
    has(&project.ok("publish t.toml --on 2026-01-01"), &["nothing was added"]);
    project.edit("w.csv", "120", "120.01");
    has(&project.ok("diff t.toml"), &["the revision moves no rounded price", "W: 120 -> 120.01"]);
    let run = project.run("build t.toml --on 2026-01-01");
    has(&run.stderr, &["move no rounded price"]);
    run.ok();
}

#[test]
fn a_final_version_follows_a_provisional_one_and_charges_can_be_waived() {
    let project = chained().and("list", "id,name,street,postcode,city,energy\n1,A,Weg 1,12345,Ort,10000\n");
    project.edit("w.csv", "120,", "120,p");
    project.fails("publish t.toml --on 2026-01-01", &["--provisional"]);
    project.ok("publish t.toml --on 2026-01-01 --provisional");
    has(&project.read("published/index.html"), &["vorläufig"]);
    project.fails("letters t.toml --customers list --correction", &["publish the correction first"]);
    project.edit("w.csv", "120,p", "122,e");
    has(&project.ok("publish t.toml --on 2026-01-01"), &["v2"]);
    // 11.10 instead of 11.00 ct on 10,000 kWh.
    has(
        &project.ok("letters t.toml --customers list --correction --out post"),
        &["additional charges 11.90 EUR"],
    );
    has(
        &project.ok("letters t.toml --customers list --correction --out waived --waive-charges --redo"),
        &["additional charges 0.00 EUR, waived 11.90 EUR"],
    );
    has(&pdf::first_page(&project.bytes("waived/1.pdf")), &["Darauf verzichten wir"]);
    assert_eq!(project.read("waived/billing.csv").lines().count(), 1);
}

#[test]
fn what_the_explorer_leaves_in_a_version_does_not_alter_it() {
    let project = chained();
    project.ok("publish t.toml --on 2026-01-01");
    project.write("published/t/2026-01-01/v1/Thumbs.db", "");
    project.write("published/t/2026-01-01/v1/inputs/desktop.ini", "");
    project.ok("verify");
}

#[test]
fn verify_finds_what_was_altered_added_or_lost() {
    let (project, version) = (chained(), "published/t/2026-01-01/v1");
    project.fails("verify", &["nothing is published"]);
    project.ok("publish t.toml --on 2026-01-01");
    let whole = project.snapshot(version);
    project.edit(&format!("{version}/inputs/w.csv"), "120", "140");
    project.write(format!("{version}/extra.txt"), "");
    std::fs::remove_file(project.path(format!("{version}/preisblatt.pdf"))).unwrap();
    project.fails(
        "verify",
        &["inputs/w.csv has been altered", "extra.txt was not part", "preisblatt.pdf is missing"],
    );

    // Even with its checksums made to fit, the prices no longer follow.
    use sha2::Digest;
    let sum = |name: &str| {
        sha2::Sha256::digest(project.bytes(&format!("{version}/{name}")))
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>()
    };
    let names =
        ["extra.txt", "inputs/t.toml", "inputs/w.csv", "preisblatt.html", "prices.json", "version.json"];
    assert_eq!(whole.len(), names.len() + 1);
    project.write(
        format!("{version}/SHA256SUMS"),
        names.map(|name| format!("{}  {name}\n", sum(name))).concat(),
    );
    project.fails("verify", &["do not give the published price of `AP`"]);
    project.edit(&format!("{version}/version.json"), "\"format\": 1", "\"format\": 2");
    project.fails("verify", &["needs a newer preisblatt"]);
}

#[test]
fn own_templates_and_logo_are_frozen_too() {
    let project = Project::shipped().and("templates/style.css", "/* eigen */");
    project.ok(&format!("publish {MUSTERSTADT} --archive Archiv"));
    let moved = Project::empty();
    project
        .snapshot("Archiv")
        .into_iter()
        .for_each(|(name, bytes)| moved.write(std::path::Path::new("published").join(name), bytes));
    has(&moved.ok("verify --rebuild again"), &["byte for byte"]);
    has(&moved.read("again/musterstadt/2027-01-01/v1/preisblatt.html"), &["/* eigen */", "image/svg+xml"]);
}

#[test]
fn a_killed_publisher_leaves_the_old_archive_or_the_whole_new_version() {
    let project = chained();
    let start = std::time::Instant::now();
    project.ok("publish t.toml --on 2026-01-01");
    let whole_run = start.elapsed();
    for step in 1..=12 {
        project.write("w.csv", format!("period,value\n2024,100\n2025,{}\n", 120 + step));
        let mut child = project
            .command("publish t.toml --on 2026-01-01 --reason neu")
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(whole_run * step / 6);
        child.kill().unwrap();
        child.wait().unwrap();
        project.ok("verify");
    }
    project.ok("publish t.toml --on 2026-01-01 --reason neu");
    has(&project.ok("diff t.toml"), &["unchanged"]);
    assert!(!project.path("published/.staging").exists());
}

#[test]
fn two_publishers_at_once_add_one_version() {
    let project = chained();
    let outputs = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| project.ok("publish t.toml"))).map(|thread| thread.join().unwrap())
    });
    assert_eq!(
        outputs.iter().filter(|output| output.contains("nothing was added")).count(),
        1,
        "{outputs:?}"
    );
    assert_eq!(project.ok("verify").lines().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_failing_write_leaves_the_archive_as_it_was() {
    let project = chained();
    project.ok("publish t.toml --on 2026-01-01");
    let before = project.snapshot("published");
    // A limit on file size fails a write as a full disk does.
    let mut limited = std::process::Command::new("sh");
    limited
        .args(["-c", "trap '' XFSZ; ulimit -f 20; exec \"$0\" publish t.toml", binary().to_str().unwrap()])
        .current_dir(project.path(""));
    Run::of(limited).fails(&["cannot write"]);
    assert!(before == project.snapshot("published"));
}

#[test]
fn a_changed_sigmoid_fee_is_a_changed_price() {
    let fee = "values.A.value = 12\nprices.AP = { unit = \"ct/kWh\", per = \"energy\", formula = \"A / (1 + energy/1000)\" }";
    let project = Project::with(&format!("{ENERGY}{fee}{YEAR_2026}"));
    project.ok("publish t.toml");
    project.edit("t.toml", "= 12", "= 15");
    project.fails("build t.toml", &["published-drift"]);
    project.ok("publish t.toml --reason neu");
    has(
        &visible(&project.read("published/t/2026-01-01/v2/korrektur.html")),
        &["AP (siehe Preisblatt", "12 15 +3"],
    );
}
