//! Print files. Of the three letters, the second has two pages; the enclosure has two.

use crate::paper::{LETTERS, project};
use crate::pdf;
use crate::support::*;

/// For each page `A` with an address, `-` if blank, and else `x`.
fn outline(project: &Project, file: &str) -> String {
    let pages = pdf::pages(&project.bytes(&format!("post/print/{file}.pdf")));
    let mark = |text: String| match text.as_str() {
        "" => '-',
        text if text.contains("Kundennummer") => 'A',
        _ => 'x',
    };
    pages.iter().map(|page| mark(pdf::page_text(page))).collect()
}

fn file_names(project: &Project) -> Vec<String> {
    project.snapshot("post/print").iter().map(|(name, _)| name.display().to_string()).collect()
}

#[test]
fn letters_and_enclosures_start_where_the_sides_require() {
    let project = project("");
    for (flags, expected) in [
        ("", "Axx-AxxxAxx-"),
        ("--enclosure-on-own-sheet", "A-xxAxxxA-xx"),
        ("--simplex --enclosure-on-own-sheet", "AxxAxxxAxx"),
        ("--no-enclosure", "A-AxA-"),
    ] {
        project.ok(&format!("{LETTERS} --print {flags}"));
        assert_eq!(outline(&project, "print-001"), expected, "{flags}");
    }
}

#[test]
fn the_page_list_says_where_each_letter_is() {
    let project = project("enclosure_on_own_sheet = true\nsides = \"simplex\"");
    project.ok(&format!("{LETTERS} --print --duplex --split-sheets 5"));
    assert_eq!(
        project.read("post/print-pages.csv").lines().collect::<Vec<_>>(),
        [
            "print_file,envelope,id,first_page,last_page,letter_pages,enclosure_first_page,enclosure_pages,sheets",
            "print-001.pdf,1,1,1,4,1,3,2,2",
            "print-001.pdf,2,2,5,8,2,7,2,2",
            "print-002.pdf,3,3,1,4,1,3,2,2",
        ]
    );
    assert_eq!([outline(&project, "print-001"), outline(&project, "print-002")], ["A-xxAxxx", "A-xx"]);
}

#[test]
fn letters_are_parted_by_their_number_of_sheets() {
    let project = project("sides = \"simplex\"");
    project.ok(&format!("{LETTERS} --print --by-sheets"));
    assert_eq!(file_names(&project), ["print-3-sheet-001.pdf", "print-4-sheet-001.pdf"]);
    assert_eq!(outline(&project, "print-3-sheet-001"), "AxxAxx");
    project.ok(&format!("{LETTERS} --print"));
    assert_eq!(file_names(&project), ["print-001.pdf"]);
}

#[test]
fn print_files_alone_show_the_same_whatever_the_jobs() {
    let rows: String =
        (10..80).map(|id| format!("{id},Kim Beispiel,Weg {id},{},Ort\n", 99_999 - id)).collect();
    let project = project("");
    project.write("c.csv", project.read("c.csv") + &rows);
    let print = |flags: &str, out: &str| {
        project.ok(&format!("{} {flags}", LETTERS.replace("post", out)));
        let pages = pdf::pages(&project.bytes(&format!("{out}/print/print-001.pdf")));
        pages.into_iter().flatten().map(|piece| (piece.text, piece.x, piece.y)).collect::<Vec<_>>()
    };
    assert!(print("--print", "both") == print("--print-only --jobs 1", "one"));
    print("--print-only --jobs 3", "three");
    assert!(project.snapshot("one") == project.snapshot("three"));
    assert_eq!(project.read("one/print-pages.csv"), project.read("both/print-pages.csv"));
    assert!(!project.path("one/1.pdf").exists());
    has(&project.read("one/manifest.csv"), &["\n1,,3,", "\n2,,4,"]);
}

#[test]
fn single_files_can_follow_later_and_leave_the_print_files() {
    let project = project("");
    project.ok(&format!("{LETTERS} --print-only"));
    has(&project.ok(LETTERS), &["3 written"]);
    assert_eq!(file_names(&project), ["print-001.pdf"]);
    has(
        &project.run(&format!("{LETTERS} --print-only")).stderr,
        &["3 letters of an earlier run", "not renewed"],
    );
}
