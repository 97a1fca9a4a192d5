//! What `build` does to the disk.

use crate::support::*;

fn simple(extra: &str) -> Project {
    Project::with(&format!("{extra}\nprices.A = {{ unit = \"EUR/a\", net = 1 }}{YEAR_2026}"))
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let [one, other] = [(); 2].map(|()| {
        let project = Project::shipped();
        project.ok("build tariffs/musterstadt.toml");
        project.snapshot("out")
    });
    assert_eq!(one.len(), 2);
    assert!(one == other);
}

#[test]
fn a_failed_build_leaves_everything_as_it_was() {
    let project = simple("").and("out/t/2026-01-01/notes.txt", "mine");
    project.ok("build t.toml");
    let before = project.snapshot("out");
    assert_eq!(before.len(), 3);
    project.edit("t.toml", "net = 1", "net = 2");
    project.write("templates/preisblatt.html", "{{ doc.nothing }}");
    project.fails("build t.toml", &["templates/preisblatt.html:1:"]);
    assert!(before == project.snapshot("out"));
}

#[test]
fn a_template_is_replaced_file_by_file() {
    let project = simple("").and("templates/style.css", "body { color: {{ doc.issuer.accent }} }");
    has(&project.html("t.toml"), &["body { color: #0b5c7a }", "<table"]);
    project.write("templates/theme.typ", "\n#undefined");
    project.fails("build t.toml", &["templates/theme.typ:2:"]);
}

#[test]
fn the_pdf_claims_both_standards() {
    let project = simple("");
    project.ok("build t.toml --out anders");
    let pdf = String::from_utf8_lossy(&project.bytes("anders/t/2026-01-01/preisblatt.pdf")).into_owned();
    has(&pdf, &["<pdfaid:part>2<", "<pdfaid:conformance>A<", "<pdfuaid:part>1<"]);
}

#[test]
fn a_character_without_a_font_is_located() {
    simple("subtitle = \"Nguyễn Ωμέγα Жук\"").ok("build t.toml");
    simple("subtitle = \"Netz 熱\"").fails("build t.toml", &["U+71B1", "t.toml:5:"]);
}

#[test]
fn own_templates_get_a_script_policy_before_anything_that_can_run() {
    for (template, opening) in [
        ("<!DOCTYPE html>\n<HTML>\n<head><script>own()</script>", "<!DOCTYPE html>\n<HTML>\n<head>\n"),
        ("<!DOCTYPE html><html onclick=\"own()\"><head>", "<!DOCTYPE html>\n"),
        ("<!-- <head> --><script>own()</script>", ""),
    ] {
        let page = simple("").and("templates/preisblatt.html", template).html("t.toml");
        let policy = "<meta http-equiv=\"Content-Security-Policy\" content=\"script-src 'sha256-";
        assert!(page.starts_with(&format!("{opening}{policy}")), "{page}");
    }
}

#[test]
fn nothing_is_read_from_outside_the_project() {
    let outside = Project::empty().and("secret.md", "geheim");
    let path = outside.path("secret.md").display().to_string();
    simple(&format!("sections.intro.file = '{path}'")).fails("build t.toml", &["outside the project"]);
    simple("sections.intro.file = '../secret.md'").fails("build t.toml", &["outside the project"]);
    simple("")
        .and("private.txt", "geheim")
        .and("templates/preisblatt.typ", "#read(\"../private.txt\")")
        .fails("build t.toml", &["preisblatt.typ:1:"]);
    #[cfg(unix)]
    {
        let project = simple("sections.intro.file = 'link.md'");
        std::os::unix::fs::symlink(&path, project.path("link.md")).unwrap();
        project.fails("build t.toml", &["outside the project"]);
    }
}

#[test]
fn an_unwritable_folder_and_a_closed_pipe_get_a_message() {
    let project = simple("").and("out", "a file in the way");
    project.fails("build t.toml", &["cannot write"]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = project.command("calc t.toml");
    command.stdout(writer);
    Run::of(command).fails(&["cannot write the output"]);
}
