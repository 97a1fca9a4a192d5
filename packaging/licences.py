"""Reads the JSON messages of a cargo build, and prints the licence and notices of each crate that it compiled.

A crate's notices include those of the C code, fonts and data inside it. One without a licence stops the packaging.
"""

import json
import re
import struct
import sys
import tomllib
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
NOT_COMPILED = {"benches", "examples", "scripts", "tests"}
# For a crate that offers one of these and ships no text.
STANDARD_TEXTS = Path("/usr/share/common-licenses")
STANDARD_LICENCES = ["Apache-2.0", "CC0-1.0"]
RULE = "=" * 100


def compiled(messages: Iterable[str]) -> list[Path]:
    """The folders of the crates from a registry, without those of Rust's library, which has its own notices."""
    artifacts = [message for message in map(json.loads, messages) if message["reason"] == "compiler-artifact"]
    folders = {Path(each["manifest_path"]).parent for each in artifacts if each["package_id"].startswith("registry+")}
    return sorted(folder for folder in folders if not folder.match("library/vendor/*"))


def notice_files(crate: Path) -> Iterator[Path]:
    for file in sorted(crate.rglob("*")):
        is_compiled = NOT_COMPILED.isdisjoint(file.relative_to(crate).parts)
        if NOTICE.search(file.name) and file.is_file() and file.suffix != ".rs" and is_compiled:
            yield file


def syntax_licences(crate: Path) -> Iterator[tuple[str, str]]:
    """two-face packs them as two lists in bincode: a kind, the text and the path of each."""
    packed = memoryview(zlib.decompress((crate / "generated/acknowledgements_full.bin").read_bytes()))

    def take(size: int) -> bytes:
        nonlocal packed
        taken, packed = packed[:size], packed[size:]
        return bytes(taken)

    def length() -> int:
        return int(struct.unpack("<Q", take(8))[0])

    for _list in ("syntaxes", "themes"):
        for _entry in range(length()):
            _kind, text, path = take(4), take(length()), take(length())
            yield path.decode(), text.decode()


def own_licence(name: str, crate: Path, offered: str) -> str:
    """Of a crate that has no file for it."""
    if name == "qrcodegen":
        return (crate / "src/lib.rs").read_text().split("*/")[0].removeprefix("/*")
    if name == "alloc-stdlib":
        # The two come from one repository.
        return next(crate.parent.glob("alloc-no-stdlib-*/LICENSE")).read_text()
    choices = re.split(" OR |/", offered)
    for licence in STANDARD_LICENCES:
        if licence in choices:
            return (STANDARD_TEXTS / licence).read_text()
    sys.exit(f"{crate.name} is under {offered}, and has no licence file")


def notices(name: str, crate: Path, offered: str) -> dict[str, str]:
    files = list(notice_files(crate))
    found = {str(file.relative_to(crate)): file.read_text(errors="replace") for file in files}
    if not any(file.parent == crate and not file.name.startswith("NOTICE") for file in files):
        found["licence"] = own_licence(name, crate, offered)
    if name == "two-face":
        found.update(syntax_licences(crate))
    return found


def main() -> None:
    print("The crates that preisblatt is built from. A few of them only ran while it was compiled.")
    print("The numbers refer to the texts that follow the list.\n")
    numbers: dict[str, int] = {}
    for crate in compiled(sys.stdin):
        package = tomllib.loads((crate / "Cargo.toml").read_text())["package"]
        print(f"{package['name']} {package['version']}: {package['license']}")
        for line in [*package.get("authors", []), package.get("repository")]:
            if line:
                print(f"    {line}")
        for file, text in notices(package["name"], crate, package["license"]).items():
            print(f"    [{numbers.setdefault(text.strip(), len(numbers) + 1)}] {file}")
    if not numbers:
        sys.exit("the messages name no crate")
    for text, number in numbers.items():
        print(f"\n{RULE}\n[{number}]\n\n{text}")


if __name__ == "__main__":
    main()
