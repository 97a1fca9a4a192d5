//! The issuer's own paper: letterhead, margins, marks, zones and house font.

use lopdf::{Dictionary, Document, Object, Stream, dictionary};

use crate::pdf;
use crate::support::*;

pub const LETTERS: &str = "letters t.toml --customers c.csv --out post --date 2025-11-01";
const SHEET: &str = "out/t/2026-01-01/preisblatt.pdf";
const A4: [f32; 4] = [0.0, 0.0, 595.28, 841.89];
const FIRST: &str = "1 0 0 rg 10 10 111 11 re f";
const FOLLOWING: &str = "0 1 0 rg 10 10 222 22 re f";

/// `paper` are the keys of `[issuer.paper]`. The sheet has two pages, and so has the second customer's letter.
pub fn project(paper: &str) -> Project {
    let long = "Ein Absatz.\\n\\n".repeat(45);
    let tariff = format!(
        "format = 1\ntitle = \"Prüffall\"\nissuer = \"issuer.toml\"\nprices.A = {{ unit = \"EUR/a\", net = 1 }}\n\
         sections.intro.text = \"{long}\"\n\
         letter.intro = \"{{% if customer.id == \\\"2\\\" %}}{long}{{% endif %}}Neue Preise.\"{YEAR_2026}"
    );
    let issuer = "name = \"Werk\"\nstreet = \"Am Werk 1\"\nlegal = [\"HRB 0000\"]\n";
    let customers = "id,name,street,postcode,city\n\
        1,Kim Beispiel,Weg 1,11111,Ort\n2,Jo Muster,Weg 2,22222,Ort\n3,Eli Probe,Weg 3,33333,Ort\n";
    Project::empty()
        .and("t.toml", tariff)
        .and("issuer.toml", format!("{issuer}#logo\n[paper]\n{paper}"))
        .and("c.csv", customers)
        .and("bogen.pdf", letterhead(&[FIRST, FOLLOWING], Dictionary::new()))
}

/// `more` replaces entries of each page.
fn letterhead(contents: &[&str], more: Dictionary) -> Vec<u8> {
    let mut pdf = Document::with_version("1.7");
    let tree = pdf.new_object_id();
    let mut pages: Vec<Object> = Vec::new();
    for content in contents {
        let content = pdf.add_object(Stream::new(Dictionary::new(), content.as_bytes().to_vec()));
        let mut page = dictionary! { "Type" => "Page", "Parent" => tree, "Contents" => content };
        page.extend(&more);
        pages.push(pdf.add_object(page).into());
    }
    let size = A4.map(Object::from).to_vec();
    let root =
        dictionary! { "Type" => "Pages", "Count" => pages.len() as i64, "Kids" => pages, "MediaBox" => size };
    pdf.objects.insert(tree, root.into());
    let catalog = pdf.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    pdf.trailer.set("Root", catalog);
    let mut bytes = Vec::new();
    pdf.save_to(&mut bytes).unwrap();
    bytes
}

/// For each page `1` or `2`, the page of the letterhead behind it, or else `-`.
fn backgrounds(bytes: &[u8]) -> String {
    let pdf = Document::load_mem(bytes).unwrap();
    let behind = |page| {
        let resources = pdf.get_dict_in_dict(pdf.get_dictionary(page).ok()?, b"Resources").ok()?;
        let form = pdf.get_dict_in_dict(resources, b"XObject").ok()?.get_deref(b"Letterhead", &pdf).ok()?;
        assert!(pdf.get_page_content(page).starts_with(b"/Artifact BMC"));
        let content = form.as_stream().unwrap().get_plain_content().unwrap();
        Some(if content.starts_with(FIRST.as_bytes()) { '1' } else { '2' })
    };
    pdf.page_iter().map(|page| behind(page).unwrap_or('-')).collect()
}

fn count_streams(bytes: &[u8], subtype: &str) -> usize {
    let pdf = Document::load_mem(bytes).unwrap();
    let streams = pdf.objects.values().filter_map(|object| object.as_stream().ok());
    streams.filter(|stream| stream.dict.get(b"Subtype").is_ok_and(|kind| *kind == subtype.into())).count()
}

fn find<'p>(page: &'p [pdf::Piece], text: &str) -> &'p pdf::Piece {
    page.iter().find(|piece| piece.text.contains(text)).unwrap_or_else(|| panic!("no `{text}`"))
}

#[test]
fn a_letterhead_lies_behind_sheets_and_letters_and_is_stored_once() {
    let project = project("letterhead = \"bogen.pdf\"");
    project.ok("build t.toml");
    assert_eq!(backgrounds(&project.bytes(SHEET)), "12");
    project.ok(&format!("{LETTERS} --print"));
    let (letter, print) = (project.bytes("post/2.pdf"), project.bytes("post/print/print-001.pdf"));
    assert_eq!([backgrounds(&letter), backgrounds(&print)], ["1212", "112-1212112-"]);
    assert_eq!([count_streams(&letter, "Form"), count_streams(&print, "Form")], [2, 2]);
    lacks(&pdf::first_page(&letter), &["HRB 0000"]);
    project.ok(&format!("{LETTERS} --print-only"));
    assert_eq!(backgrounds(&project.bytes("post/print/print-001.pdf")), backgrounds(&print));
}

#[test]
fn following_pages_are_plain_or_have_a_file_of_their_own() {
    let project = project("letterhead = \"bogen.pdf\"\n#following")
        .and("bogen.pdf", letterhead(&[FIRST], Dictionary::new()))
        .and("folge.pdf", letterhead(&[FOLLOWING], Dictionary::new()));
    project.ok("build t.toml");
    assert_eq!(backgrounds(&project.bytes(SHEET)), "1-");
    project.edit("issuer.toml", "#following", "following = \"folge.pdf\"");
    project.ok("build t.toml");
    assert_eq!(backgrounds(&project.bytes(SHEET)), "12");
}

#[test]
fn a_template_that_knows_nothing_of_paper_gets_the_letterhead_and_a_warning() {
    let template = "#set document(title: \"T\")\n#set text(font: \"Inter\")\n= Brief";
    let project = project("letterhead = \"bogen.pdf\"").and("templates/brief.typ", template);
    let run = project.run(&format!("{LETTERS} --no-enclosure"));
    has(&run.stderr, &["templates/brief.typ keeps its own margins"]);
    run.ok();
    assert_eq!(backgrounds(&project.bytes("post/1.pdf")), "1");
}

#[test]
fn on_preprinted_paper_only_the_single_files_and_the_enclosure_show_the_letterhead() {
    let project = project("letterhead = \"bogen.pdf\"\npreprinted = true\nsides = \"simplex\"");
    project.ok(&format!("{LETTERS} --print"));
    assert_eq!(backgrounds(&project.bytes("post/1.pdf")), "112");
    assert_eq!(backgrounds(&project.bytes("post/print/print-001.pdf")), "-12--12-12");
}

#[test]
fn a_published_version_keeps_its_letterhead_and_a_new_one_renews_letters() {
    let project = project("letterhead = \"bogen.pdf\"");
    project.ok("publish t.toml");
    project.ok(LETTERS);
    project.write("bogen.pdf", letterhead(&[FOLLOWING], Dictionary::new()));
    has(&project.ok(LETTERS), &["3 written"]);
    assert_eq!(backgrounds(&project.bytes("post/1.pdf")), "212");
    std::fs::remove_file(project.path("bogen.pdf")).unwrap();
    project.ok("verify --rebuild again");
}

#[test]
fn a_letterhead_that_cannot_be_used_is_refused_with_the_reason() {
    let arial = dictionary! { "Type" => "Font", "Subtype" => "TrueType", "BaseFont" => "Arial" };
    let fonts = dictionary! { "Resources" => dictionary! { "Font" => dictionary! { "F" => arial } } };
    let us_letter = dictionary! { "MediaBox" => [0, 0, 612, 792].map(Object::from).to_vec() };
    let cases = [
        (letterhead(&["BT /F 9 Tf (Werk) Tj ET"], fonts.clone()), "fonts that it does not contain (Arial)"),
        (letterhead(&[FIRST], us_letter), "216 × 279 mm"),
        (letterhead(&[FIRST], dictionary! { "Rotate" => 180 }), "rotated"),
        (letterhead(&[FIRST; 3], Dictionary::new()), "has 3 pages"),
        (b"Briefbogen".to_vec(), "cannot be read as a PDF"),
    ];
    let project = project("letterhead = \"bogen.pdf\"");
    for (file, reason) in cases {
        project.write("bogen.pdf", file);
        project.fails("build t.toml", &[reason, "issuer.toml:6", "hint:"]);
    }
    // A font that is chosen but shows nothing does no harm.
    project.write("bogen.pdf", letterhead(&["BT /F 9 Tf ET"], fonts));
    project.ok("build t.toml");
}

#[test]
fn text_stays_within_the_margins() {
    let project =
        project("preprinted = true\nmargins = { left = 30, top = 40, bottom = 50, first_top = 70 }");
    project.ok(LETTERS);
    let pages = pdf::pages(&project.bytes("post/2.pdf"));
    assert!((find(&pages[0], "Ein Absatz").x - 30.0).abs() < 0.1);
    assert!((find(&pages[0], "Jo Muster").x - 25.0).abs() < 0.1);
    let label = find(&pages[0], "Kundennummer");
    assert!((label.x - 125.0).abs() < 0.1 && label.y > 70.0);
    assert!(pages.iter().flatten().all(|piece| (40.0..247.0).contains(&piece.y)));
    project.edit("issuer.toml", "left = 30", "left = 300");
    project.fails("build t.toml", &["between 0 and 60 millimetres", "issuer.toml:7"]);
}

#[test]
fn the_return_line_can_be_replaced_or_left_out() {
    for (setting, expected) in [
        ("", "Werk · Am Werk 1"),
        ("return_line = \"Postfach 7\"", "Postfach 7"),
        ("return_line = false", ""),
    ] {
        let project = project(setting);
        project.ok(&format!("{LETTERS} --only 1 --no-enclosure"));
        let page = pdf::pages(&project.bytes("post/1.pdf")).remove(0);
        let in_field = page.iter().filter(|piece| piece.x < 105.0 && (45.0..62.0).contains(&piece.y));
        assert_eq!(in_field.map(|piece| piece.text.as_str()).collect::<String>(), expected);
    }
}

#[test]
fn zones_for_hybrid_mail_stay_free_or_the_run_stops() {
    let zones =
        "keep_free = [{ width = 12, every_page = true }, { left = 20, width = 85, top = 53, height = 13 }]";
    let project = project(&format!("{zones}\n#marks"));
    project.ok(&format!("{LETTERS} --print-only"));
    let page = pdf::pages(&project.bytes("post/print/print-001.pdf")).remove(0);
    // Capitals rise 2.4 mm above the baseline.
    assert!(find(&page, "Am Werk 1").y < 53.0 && find(&page, "Kim Beispiel").y > 68.4);
    project.edit("issuer.toml", "#marks", "fold_marks = true");
    project.fails(LETTERS, &["a line or an image on page 1", "issuer.toml:6"]);
    project.edit("issuer.toml", "width = 12,", "width = 26,");
    project.fails("build t.toml", &["preisblatt.typ prints `Werk` on page 1"]);
}

#[test]
fn the_house_font_takes_the_place_of_the_usual_one() {
    let fonts = |bytes: &[u8]| {
        let pdf = Document::load_mem(bytes).unwrap();
        let names = pdf.objects.values().filter_map(|object| object.as_dict().ok()?.get(b"FontName").ok());
        names.map(|name| String::from_utf8_lossy(name.as_name().unwrap()).into_owned()).collect::<String>()
    };
    let project = project("font = \"Noto Sans Math\"");
    let run = project.run("build t.toml");
    has(&run.stderr, &["no bold face of `Noto Sans Math`"]);
    has(&fonts(&project.bytes(SHEET)), &["NotoSansMath"]);
    lacks(&fonts(&project.bytes(SHEET)), &["Inter-Bold"]);
    project.edit("issuer.toml", "Sans Math", "Sans Mth");
    project.fails("build t.toml", &["issuer.toml:6", "did you mean `Noto Sans Math`?"]);
}

#[test]
fn a_raster_logo_is_stored_once_in_a_letter() {
    let project = project("").and("logo.png", std::fs::read(repository().join("docs/overview.png")).unwrap());
    project.edit("issuer.toml", "#logo", "logo = \"logo.png\"");
    project.ok("build t.toml");
    project.ok(&format!("{LETTERS} --only 1"));
    let in_sheet = count_streams(&project.bytes(SHEET), "Image");
    assert!(in_sheet > 0);
    assert_eq!(count_streams(&project.bytes("post/1.pdf"), "Image"), in_sheet);
}

#[test]
fn the_enclosure_keeps_its_bookmarks() {
    let bookmarks = |bytes: &[u8]| -> Vec<(String, usize, usize)> {
        let entries = Document::load_mem(bytes).unwrap().get_toc().unwrap().toc;
        entries.into_iter().map(|entry| (entry.title, entry.level, entry.page)).collect()
    };
    let project = project("");
    project.edit("t.toml", "intro.text = \"", "intro.text = \"# Vorwort\\n\\n");
    project.ok("build t.toml");
    project.ok(&format!("{LETTERS} --only 1"));
    let (sheet, letter) = (bookmarks(&project.bytes(SHEET)), bookmarks(&project.bytes("post/1.pdf")));
    assert!(sheet.len() > 1);
    assert_eq!(letter[1], ("Preisblatt: Prüffall".into(), 1, 2));
    let moved: Vec<_> = sheet.into_iter().map(|(title, level, page)| (title, level + 1, page + 1)).collect();
    assert_eq!(letter[2..], moved);
}
