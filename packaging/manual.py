"""manual.py DOCS PACKAGE: the German guide and the manual as web pages that open by a double click."""

import base64
import html
import os
import re
import subprocess
import sys
from pathlib import Path

GUIDE = "anleitung.md"
GERMAN = {GUIDE, "terminal.md"}
STYLE = """
body { font: 17px/1.55 "Segoe UI", system-ui, sans-serif; color: #1b1f23 }
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem }
h1, h2, h3 { line-height: 1.25; color: #0b5c7a }
h2 { margin-top: 2.2rem }
a { color: #0b5c7a }
img { max-width: 100%; border: 1px solid #d9dde1; border-radius: 4px }
code { font: 0.9em Consolas, ui-monospace, monospace }
pre { background: #f7f8f9; padding: 0.8rem; overflow-x: auto }
table { border-collapse: collapse; display: block; overflow-x: auto }
th, td { border-bottom: 1px solid #d9dde1; padding: 0.3rem 0.6rem; text-align: left; vertical-align: top }
"""


def place_of(source: Path) -> Path:
    """Where a page lies in the package."""
    return Path("Anleitung.html") if source.name == GUIDE else Path("manual", source.stem + ".html")


def plain(markup: str) -> str:
    return re.sub("<[^>]*>", "", markup)


def with_anchor(heading: re.Match[str]) -> str:
    level, text = heading.groups()
    anchor = re.sub(r"[^\w\- ]", "", html.unescape(plain(text)).lower()).replace(" ", "-")
    return f'<h{level} id="{anchor}">{text}</h{level}>'


def page(source: Path) -> str:
    def embedded(image: re.Match[str]) -> str:
        file = source.parent / image[1]
        return f'<img src="data:image/{file.suffix[1:]};base64,{base64.b64encode(file.read_bytes()).decode()}"'

    def relinked(link: re.Match[str]) -> str:
        file, anchor, text = link.groups()
        if file.endswith(".md") and "/" not in file:
            return f'<a href="{os.path.relpath(place_of(Path(file)), place_of(source).parent)}{anchor}">{text}</a>'
        # The rest of the repository is not in the package.
        return text

    body = subprocess.check_output(["cmark-gfm", "--extension", "table", source], encoding="utf-8")
    body = re.sub(r"<h([1-6])>(.*?)</h\1>", with_anchor, body)
    body = re.sub(r'<img src="([^"]+)"', embedded, body)
    body = re.sub(r'<a href="([^"#:]+)(#[^"]*|)">(.*?)</a>', relinked, body, flags=re.DOTALL)
    return f"""<!doctype html>
<html lang="{"de" if source.name in GERMAN else "en"}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>{plain(body.splitlines()[0])}</title>
<style>{STYLE}</style>
{body}</html>
"""


def main(docs: Path, package: Path) -> None:
    for source in docs.glob("*.md"):
        target = package / place_of(source)
        target.parent.mkdir(exist_ok=True)
        target.write_text(page(source), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
