//! The rules of `docs/architecture.md` that the compiler does not enforce.

use std::fs;
use std::path::Path;

use crate::support::{files_in, repository};

const FRONT_ENDS: &[&str] = &["app", "cli", "api"];

/// A module imports from earlier rows, and from those before it in its own.
const STAGES: [&[&str]; 10] = [
    &["message", "diagnostic", "progress", "sandbox", "calendar", "number", "files", "formula"],
    &["series", "tariff", "customers"],
    &["calc"],
    &["cost"],
    &["document"],
    &["render", "export", "check"],
    &["letters", "archive"],
    &["project"],
    FRONT_ENDS,
    &["executable", "lib", "main"],
];

struct SourceFile {
    name: String,
    module: String,
    /// Without comments and without its tests.
    code: String,
}

fn sources() -> Vec<SourceFile> {
    let root = repository().join("src");
    let mut sources = Vec::new();
    for path in files_in(&root).iter().filter(|path| path.extension().is_some_and(|ending| ending == "rs")) {
        let name = path.strip_prefix(&root).unwrap();
        let text = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines: Vec<&str> =
            before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let module = Path::new(name.iter().next().unwrap()).file_stem().unwrap().to_str().unwrap().to_owned();
        if !name.ends_with("tests.rs") {
            sources.push(SourceFile { name: name.display().to_string(), module, code: lines.join("\n") });
        }
    }
    assert!(sources.len() > 100);
    sources
}

fn rank(module: &str) -> usize {
    let rank = STAGES.concat().iter().position(|known| *known == module);
    rank.unwrap_or_else(|| panic!("`{module}` needs a place in STAGES and in docs/architecture.md"))
}

#[test]
fn imports_flow_one_way() {
    let mut faults = Vec::new();
    for file in sources() {
        for path in file.code.split("crate::").skip(1) {
            let imported = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
            if rank(imported) > rank(&file.module) {
                faults.push(format!("{} imports {imported}", file.name));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn only_front_ends_print_or_read_their_surroundings() {
    let surroundings = [
        "println!",
        "print!(",
        "stdout()",
        "stderr()",
        "env::var",
        "env::current_dir",
        "DateTime::now",
        "Timestamp::now",
        "SystemTime::now",
    ];
    let mut faults = Vec::new();
    // A sandboxed worker answers its parent on stdout.
    let is_below =
        |file: &&SourceFile| rank(&file.module) < rank(FRONT_ENDS[0]) && !file.name.ends_with("serving.rs");
    for file in sources().iter().filter(is_below) {
        for call in surroundings.iter().filter(|call| file.code.contains(**call)) {
            faults.push(format!("{} has {call}", file.name));
        }
    }
    assert_eq!(faults, [""; 0]);
}

/// `rustfmt` gives up on a line that it cannot break, and does not read templates.
#[test]
fn no_line_of_code_or_template_is_wider_than_120_columns() {
    let mut faults = Vec::new();
    for path in ["src", "templates"].iter().flat_map(|folder| files_in(&repository().join(folder))) {
        if path
            .extension()
            .is_some_and(|ending| ["rs", "js", "typ", "html", "css"].iter().any(|own| ending == *own))
        {
            let text = fs::read_to_string(&path).unwrap();
            for (index, _) in text.lines().enumerate().filter(|(_, line)| line.chars().count() > 120) {
                faults.push(format!("{}:{}", path.strip_prefix(repository()).unwrap().display(), index + 1));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
