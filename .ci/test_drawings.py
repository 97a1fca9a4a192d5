"""Letters share one export of each SVG. That must look as if Typst had drawn it in the page, and stay valid."""

import os
import re
import shutil
import subprocess
from pathlib import Path

PROJECT = Path(os.environ["PROJECT"])
SVG = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 300 100">
<linearGradient id="g"><stop stop-color="#c00"/><stop offset="1" stop-color="#00c" stop-opacity="0.3"/></linearGradient>
<pattern id="p" width="20" height="20" patternUnits="userSpaceOnUse"><rect width="10" height="20" fill="#080"/></pattern>
<mask id="m"><circle cx="50" cy="50" r="45" fill="#ccc"/></mask>
<filter id="f"><feGaussianBlur stdDeviation="3"/></filter>
<rect width="100" height="100" fill="url(#g)" mask="url(#m)"/>
<rect x="110" width="80" height="40" fill="url(#p)" opacity="0.6"/>
<circle cx="250" cy="30" r="20" filter="url(#f)"/>
<path d="M110 50H290V95" fill="none" stroke="#000" stroke-width="6"/>
<text x="110" y="90" font-family="Inter" font-size="30">Beispiel</text>
</svg>"""
SHOWN = """
#image(SOURCE, width: 90mm, alt: "Beispiel")
#rotate(20deg, image(SOURCE, width: 20mm, height: 30mm, fit: "stretch", alt: "Beispiel"))
#pdf.artifact(image(SOURCE, width: 40mm, height: 30mm, fit: "cover"))
"""


def letters(folder, source):
    for part in ("tariffs", "customers"):
        shutil.copytree(PROJECT / part, folder / part)
    binary = os.environ["PREISBLATT"]
    subprocess.run([binary, "templates", "brief.typ"], cwd=folder, check=True)
    (folder / "templates/drawing.svg").write_text(SVG)
    with (folder / "templates/brief.typ").open("a") as template:
        template.write("#pagebreak()" + SHOWN.replace("SOURCE", source))
    words = ["tariffs/musterstadt.toml", "--customers", "customers/musterstadt.csv", "--out", "post", "--print"]
    subprocess.run([binary, "letters", *words], cwd=folder, check=True)
    return folder / "post"


def second_page(pdf):
    image = subprocess.check_output(["pdftoppm", "-r", "100", "-f", "2", "-l", "2", pdf])
    return image.split(b"\n", 3)[3]


def test_shared_drawings_look_as_typst_draws_them(tmp_path):
    shared = letters(tmp_path / "shared", '"drawing.svg"')
    # With a byte more it is no file of the project, and so is not shared.
    drawn = letters(tmp_path / "drawn", 'bytes(read("drawing.svg") + " ")')
    for name in ("000101.pdf", "print/print-001.pdf"):
        ours, expected = second_page(shared / name), second_page(drawn / name)
        inked = sum(value < 200 for value in expected)
        different = sum(abs(one - other) > 64 for one, other in zip(ours, expected, strict=True))
        assert inked > 30_000
        assert different < inked / 50
    # Shared drawings fill a square. Both letters share the logo.
    squares = [len(re.findall(rb"/BBox \[0 0 (\d+) \1 ]", (post / "000101.pdf").read_bytes())) for post in (shared, drawn)]
    assert squares[0] > squares[1]
    subprocess.run([Path(__file__).parent / "validate-pdf", "2a,ua1", shared / "000101.pdf"], check=True)
