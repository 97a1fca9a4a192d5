"""Runs the same commands with a release and with today's program, and prints all that is not a mere addition.

    python3 .ci/compare_release.py RELEASED_BINARY NEW_BINARY RELEASED_CHECKOUT

Each line that it prints must be a corrected result, and belongs in docs/upgrading.md.
"""

import csv
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

Json = Any
# These follow the wording or the bytes of a document, which a release does not promise.
FREE_FIELDS = {"message", "hints", "description", "pages", "sha256"}


def lost(old: Json, new: Json, path: str = "") -> Iterator[str]:
    """What `new` lacks of `old`, or has otherwise."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old.keys() - FREE_FIELDS:
            yield from lost(old[key], new[key], f"{path}/{key}") if key in new else [f"{path}/{key} is gone"]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (was, now) in enumerate(zip(old, new, strict=True)):
            yield from lost(was, now, f"{path}/{index}")
    elif isinstance(old, list) and isinstance(new, list):
        yield f"{path}: {len(old)} items -> {len(new)}"
    elif old != new:
        yield f"{path}: {old!r} -> {new!r}"[:200]


def present(items: set[str]) -> Json:
    """In a form in which a further item is an addition."""
    return dict.fromkeys(items, True)


def shape(value: Json, path: str = "") -> set[str]:
    """The fields of template data. A block counts by its kind, wherever it stands."""
    if isinstance(value, list):
        return {field for item in value for field in shape(item, path)}
    if not isinstance(value, dict):
        return set()
    path = str(value.get("kind", path))
    return {f"{path}.{key}" for key in value}.union(*(shape(item, f"{path}.{key}") for key, item in value.items()))


def schema_keys(schema: Json, path: str = "") -> set[str]:
    if not isinstance(schema, dict):
        return set()
    keys = {f"{path}={word}" for word in schema.get("enum", [])}
    for key, inner in schema.get("properties", {}).items():
        keys |= {f"{path}.{key}"} | schema_keys(inner, f"{path}.{key}")
    for inner in [schema.get("items"), schema.get("additionalProperties"), *schema.get("anyOf", [])]:
        keys |= schema_keys(inner, path)
    return keys


def read_help(text: str) -> Json:
    """Its commands, its flags with the names of their values, and its fixed defaults and choices."""
    flag, command, argument = r"(?:-\w, )?--[\w-]+(?: <[^>]+>)*", r"[a-z]+(?=  )", r"[<\[][A-Z=]+[>\]](?:\.\.\.)?"
    entries = re.findall(rf"^ {{2,6}}({flag}|{command}|{argument})", text, re.MULTILINE)
    choices = [word for words in re.findall(r"\[possible values: (.+?)\]", text) for word in words.split(", ")]
    choices += re.findall(r"^ +- ([\w-]+)", text, re.MULTILINE)
    return present({*entries, *choices, *re.findall(r"\[default: \S+\]", text)})


def read_findings(text: str) -> Json:
    report = json.loads(text)
    fields = ("name", "severity", "file", "line", "allowed")
    findings = {str([finding[field] for field in fields]) for finding in report["findings"]}
    return {"errors": report["errors"], "findings": present(findings)}


def read_document(text: str) -> Json:
    document = json.loads(text)
    sections = {section["id"] for section in document.get("sections", [])}
    return {"data": document["data"], "sections": present(sections)}


def read_bo4e(text: str) -> Json:
    """The positions by their first tier, on whichever sheet, and attributes by name."""

    def with_named_attributes(fields: dict[str, Json]) -> Json:
        return fields | {"zusatzAttribute": {each["name"]: each["wert"] for each in fields["zusatzAttribute"]}}

    sheets = json.loads(text, object_hook=lambda it: with_named_attributes(it) if "zusatzAttribute" in it else it)
    positions = [position for sheet in sheets for position in sheet.pop("preispositionen")]
    return {"head": sheets[0], "sheets": len(sheets), **{each["preisstaffeln"][0]["_id"]: each for each in positions}}


def read_csv(text: str) -> Json:
    """By column number, so that a column at the end is an addition and one in between is not."""
    header, *rows = csv.reader(text.splitlines(), delimiter=";" if ";" in text.partition("\n")[0] else ",")
    free = FREE_FIELDS | {"inputs"}
    return [{f"{index} {name}": row[index] for index, name in enumerate(header) if name not in free} for row in rows]


class Pair:
    """Two copies of a project, one for each program."""

    def __init__(self, binaries: list[Path], project: Path, scratch: Path) -> None:
        self.binaries = binaries
        self.folders = [shutil.copytree(project, scratch / side) for side in ("old", "new")]
        self.commands = 0
        self.differences = 0

    def run(self, side: int, command: str) -> subprocess.CompletedProcess[str]:
        arguments = [str(self.binaries[side]), *shlex.split(command)]
        return subprocess.run(arguments, cwd=self.folders[side], capture_output=True, text=True, check=False)

    def compare(self, command: str, read: Callable[[str], Json] | None = None, files: str | None = None) -> None:
        """Compares the exit codes, and what `read` makes of the output or else of the files that match `files`."""
        old, new = self.run(0, command), self.run(1, command)
        self.commands += 1
        found = list(lost(old.returncode, new.returncode, "exit code"))
        if read and not found and files:
            found = list(lost(*(self.read_files(folder, files, read) for folder in self.folders)))
        elif read and not found and old.stdout:
            found = list(lost(read(old.stdout), read(new.stdout)))
        self.report(command, found)

    def report(self, command: str, found: list[str]) -> None:
        self.differences += len(found)
        for line in sorted(found):
            print(f"{command}: {line}")

    @staticmethod
    def read_files(folder: Path, pattern: str, read: Callable[[str], Json]) -> Json:
        return {str(file.relative_to(folder)): read(file.read_text("utf-8-sig")) for file in folder.glob(pattern)}


def compare_usage(pair: Pair, command: str = "") -> None:
    pair.compare(f"{command} --help", read_help)
    pair.compare(f"{command} --no-such-flag")
    listed = pair.run(0, f"{command} --help").stdout.partition("Commands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"^  ([a-z]+)", listed, re.MULTILINE):
        if name != "help":
            compare_usage(pair, f"{command} {name}")


def compare_tariff(pair: Pair, file: Path) -> None:
    name, keys = file.stem, tomllib.loads((pair.folders[0] / file).read_text("utf-8"))
    last = json.loads(pair.run(0, f"calc {file} --format json").stdout)
    year = int(last["from"][:4])
    days = {str(period["from"]) for period in keys.get("periods", [])}
    days |= {f"{year - back}-07-01" for back in range(-1, 6)}
    for day in sorted(days):
        pair.compare(f"calc {file} --on {day} --format json", json.loads)
        pair.compare(f"calc {file} --on {day} --format csv", read_csv)
    pair.compare(f"calc {file}", str.split)
    pair.compare(f"explain {file} {last['prices'][0]['id']}")
    pair.compare(f"check {file} --format json", read_findings)
    pair.compare(f"check {file} --strict")
    for example in keys.get("examples", {}).values():
        customer = shlex.join(f"{key}={value}" for key, value in example["customer"].items())
        for time in ("", f"--from {last['from']} --to {year}-09-30", f"--from {year - 3}-10-01 --to {year - 2}-09-30"):
            pair.compare(f"cost {file} {customer} {time} --format json", json.loads)
    for form, read in (("json", json.loads), ("csv", read_csv), ("bo4e", read_bo4e), ("xlsx", None)):
        pair.compare(f"export {file} --format {form} --out out/{name}.{form}", read, f"out/{name}.{form}")
    pair.compare(f"build {file} --data", read_document, f"out/{name}/*/document.json")
    if (pair.folders[0] / f"customers/{name}.csv").exists():
        letters = f"letters {file} --customers customers/{name}.csv --date {year - 1}-11-02"
        pair.compare(f"{letters} --print", read_csv, f"out/{name}/*/letters/manifest.csv")
        first = min(pair.folders[0].glob(f"out/{name}/*/letters/*.pdf")).stem
        pair.compare(f"{letters} --only {first} --data", read_document, f"out/{name}/*/letters/*.json")


def compare_template_fields(pair: Pair) -> None:
    """Over all documents so far, since each may use other blocks than before."""
    documents = [list(pair.read_files(folder, "out/*/*/**/*.json", json.loads).values()) for folder in pair.folders]
    pair.report("template data", list(lost(*(present(shape(side)) for side in documents))))


def compare_revision(pair: Pair) -> None:
    """The story of docs/publishing.md."""
    tariff = "tariffs/musterstadt.toml"
    pair.compare("index show samples/download.csv --format json", json.loads)
    pair.compare("index list --format json", json.loads)
    pair.compare(f"publish {tariff} --date 2026-11-02", json.loads, "published/*/*/v1/prices.json")
    revise = "index import samples/erdgas-berichtigt.csv --name muster-erdgas --retrieved 2026-12-01"
    pair.compare(revise)
    pair.compare(f"{revise} --accept-changes", read_csv, "tariffs/indices/muster-erdgas.csv")
    pair.compare(f"diff {tariff} --format json", json.loads)
    pair.compare(f"build {tariff}")
    pair.compare(f"publish {tariff} --reason Index --date 2026-12-02", json.loads, "published/*/*/v2/prices.json")
    settle = f"letters {tariff} --customers customers/musterstadt.csv --correction --skip-invalid --date 2026-12-03"
    pair.compare(settle, read_csv, "out/*/*/corrections/*.csv")
    pair.compare(f"keep {tariff} --on 2027-01-01")
    pair.compare("verify")
    # What the release has published, under today's program.
    shutil.rmtree(pair.folders[1] / "published")
    shutil.copytree(pair.folders[0] / "published", pair.folders[1] / "published")
    pair.compare("verify")
    pair.compare(f"diff {tariff} --versions 1 2 --format json", json.loads)
    pair.compare(f"publish {tariff}", str.split)


def compare_with_released_templates(pair: Pair, tariffs: list[Path]) -> None:
    pair.run(0, "templates")
    shutil.copytree(pair.folders[0] / "templates", pair.folders[1] / "templates")
    for file in tariffs:
        pair.compare(f"check {file} --format json", read_findings)
        pair.compare(f"build {file} --out own")
    pair.compare("letters tariffs/waerme.toml --customers customers/waerme.csv --out own/letters --print")
    pair.compare("publish tariffs/waerme.toml")


def main() -> int:
    old, new, checkout = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as name:
        project = Path(name) / "project"
        for folder in (checkout, *(checkout / "starters").iterdir()):
            for part in ("tariffs", "customers", "samples"):
                if (folder / part).is_dir():
                    shutil.copytree(folder / part, project / part, dirs_exist_ok=True)
        tariffs = sorted(file.relative_to(project) for file in project.glob("tariffs/*.toml"))
        pair = Pair([old, new], project, Path(name))
        compare_usage(pair)
        pair.compare("schema", lambda text: present(schema_keys(json.loads(text))))
        for file in tariffs:
            compare_tariff(pair, file)
        compare_template_fields(pair)
        compare_revision(pair)
        compare_with_released_templates(pair, tariffs)
    print(f"{pair.commands} commands, {pair.differences} differences")
    return 1 if pair.differences else 0


if __name__ == "__main__":
    sys.exit(main())
