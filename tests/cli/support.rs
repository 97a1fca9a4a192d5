//! A scratch project to run the binary in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const HEAD: &str = "format = 1\ntitle = \"Prüffall\"\nkind = \"heat\"\nissuer = { name = \"Stadtwerke Musterstadt GmbH\" }\n";
pub const ENERGY: &str = "quantities.energy.unit = \"kWh\"\n";
pub const YEAR_2026: &str = "\n[[periods]]\nfrom = 2026-01-01\n";

pub struct Project(tempfile::TempDir);

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// `PREISBLATT_BIN` runs the tests against another build, such as a packaged one.
pub fn binary() -> PathBuf {
    std::env::var_os("PREISBLATT_BIN").map_or(env!("CARGO_BIN_EXE_preisblatt").into(), PathBuf::from)
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

impl Project {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `t.toml`: the usual head and `body`.
    pub fn with(body: &str) -> Self {
        Self::empty().and("t.toml", format!("{HEAD}{body}"))
    }

    pub fn shipped() -> Self {
        Self::empty().copying("tariffs", "tariffs")
    }

    pub fn copying(self, folder: &str, to: &str) -> Self {
        let from = repository().join(folder);
        for file in files_in(&from) {
            self.write(Path::new(to).join(file.strip_prefix(&from).unwrap()), fs::read(&file).unwrap());
        }
        self
    }

    pub fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} has no {old}");
        self.write(name, text.replacen(old, new, 1));
    }

    /// Every file under `folder`, with its content.
    pub fn snapshot(&self, folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
        let root = self.path(folder);
        files_in(&root)
            .iter()
            .map(|file| (file.strip_prefix(&root).unwrap().to_owned(), fs::read(file).unwrap()))
            .collect()
    }

    /// Arguments are split at spaces outside double quotes.
    pub fn command(&self, line: &str) -> Command {
        let parts = line.split('"').enumerate();
        let arguments =
            parts.flat_map(
                |(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
            );
        let mut command = Command::new(binary());
        // Without a token, no test can reach out by mistake.
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env_remove("GENESIS_TOKEN")
            .env_remove("GENESIS_URL")
            .env_remove("PREISBLATT_LANG")
            .env_remove("PREISBLATT_ARCHIVE");
        command
    }

    pub fn run(&self, line: &str) -> Run {
        Run::of(self.command(line))
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        self.run(line).ok()
    }

    #[track_caller]
    pub fn fails(&self, line: &str, words: &[&str]) -> String {
        self.run(line).fails(words)
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --format json"))).unwrap()
    }

    /// `ID=net/gross` for each price of `t.toml`.
    #[track_caller]
    pub fn prices(&self, on: &str) -> String {
        self.each_price(on, |price| {
            format!("{}={}/{}", text(&price["id"]), text(&price["net"]), text(&price["gross"]))
        })
    }

    #[track_caller]
    pub fn nets(&self, on: &str) -> String {
        self.each_price(on, |price| text(&price["net"]).to_owned())
    }

    #[track_caller]
    fn each_price(&self, on: &str, show: fn(&Value) -> String) -> String {
        list(&self.json(&format!("calc t.toml --on {on}"))["prices"])
            .iter()
            .map(show)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// `net vat gross` of a `cost` run on `t.toml`.
    #[track_caller]
    pub fn cost(&self, arguments: &str) -> String {
        let cost = self.json(&format!("cost t.toml {arguments}"));
        ["net", "vat", "gross"].map(|key| text(&cost[key])).join(" ")
    }

    #[track_caller]
    pub fn net_cost(&self, arguments: &str) -> String {
        self.cost(arguments).split(' ').next().unwrap().to_owned()
    }

    /// Builds `tariff` and returns its HTML.
    #[track_caller]
    pub fn html(&self, tariff: &str) -> String {
        self.read(self.ok(&format!("build {tariff}")).lines().find(|line| line.ends_with(".html")).unwrap())
    }

    #[track_caller]
    pub fn sheet(&self, tariff: &str) -> String {
        visible(&self.html(tariff))
    }
}

impl Run {
    pub fn of(mut command: Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn fails(self, words: &[&str]) -> String {
        assert_eq!(self.code, Some(1), "{}{}", self.stdout, self.stderr);
        has(&self.stderr, words);
        self.stderr
    }
}

#[track_caller]
pub fn has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

#[track_caller]
pub fn lacks(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!text.contains(part), "`{part}` is in:\n{text}");
    }
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or("null")
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The text of a page's body, with single plain spaces.
pub fn visible(html: &str) -> String {
    let body = html.split_once("<body>").unwrap().1.split("<script").next().unwrap();
    let is_inline = |tag: &str| {
        ["strong", "em", "sub", "sup", "a", "span"]
            .contains(&tag.trim_start_matches('/').split(' ').next().unwrap())
    };
    let pieces = body.split('<').filter_map(|piece| piece.split_once('>'));
    let text: String = pieces.flat_map(|(tag, text)| [if is_inline(tag) { "" } else { " " }, text]).collect();
    let entities = [
        ("&nbsp;", " "),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&#x27;", "'"),
        ("&amp;", "&"),
    ];
    squeezed(&entities.iter().fold(text, |text, (entity, plain)| text.replace(entity, plain)))
}

pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
