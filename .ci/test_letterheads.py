"""Letterheads from several programs show in the documents, and leave them valid."""

import os
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest
from reportlab.lib.pagesizes import A4
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

PROJECT = Path(os.environ["PROJECT"])
REPOSITORY = Path(__file__).parent.parent
MARK = "Briefbogenprobe"


def from_an_office_program(target: Path) -> None:
    """Tagged, with a transparent watermark."""
    target.with_suffix(".csv").write_text(MARK)
    options = '{"UseTaggedPDF":{"type":"boolean","value":"true"},"Watermark":{"type":"string","value":"Muster"}}'
    profile = f"-env:UserInstallation={(target.parent / 'office').as_uri()}"
    convert = ["--headless", "--convert-to", f"pdf:calc_pdf_Export:{options}", target.with_suffix(".csv").name]
    environment = os.environ | {"LC_PAPER": "de_DE.UTF-8"}
    subprocess.run(["soffice", profile, *convert], cwd=target.parent, env=environment, check=True, timeout=120)


def as_a_designer_makes_it(target: Path) -> None:
    """CMYK, transparency, an image and a bleed of 9 pt."""
    pdfmetrics.registerFont(TTFont("Inter", REPOSITORY / "fonts/Inter-Regular.ttf"))
    width, height = A4
    page = Canvas(str(target), (width + 18, height + 18), trimBox=(9, 9, width + 9, height + 9))
    page.setFillColorCMYK(1, 0.2, 0, 0.1)
    page.rect(0, height - 40, width + 18, 58, fill=1, stroke=0)
    page.drawImage(str(REPOSITORY / "docs/overview.png"), 400, 740, 100, 50)
    page.setFillAlpha(0.5)
    page.setFont("Inter", 9)
    page.drawString(80, 40, MARK)
    page.save()


@pytest.mark.parametrize("make", [from_an_office_program, as_a_designer_makes_it])
def test_it_shows_and_all_stays_valid(make: Callable[[Path], None], tmp_path: Path) -> None:
    for part in ("tariffs", "customers"):
        shutil.copytree(PROJECT / part, tmp_path / part)
    make(tmp_path / "bogen.pdf")
    with (tmp_path / "tariffs/issuers/musterstadt.toml").open("a") as issuer:
        issuer.write('letterhead = "../../bogen.pdf"\nkeep_free = [{ width = 12, every_page = true }]\n')
    binary, tariff = os.environ["PREISBLATT"], "tariffs/musterstadt.toml"
    subprocess.run([binary, "build", tariff], cwd=tmp_path, check=True)
    words = ["--customers", "customers/musterstadt.csv", "--out", "post", "--print"]
    subprocess.run([binary, "letters", tariff, *words], cwd=tmp_path, check=True)
    tagged = [*tmp_path.glob("out/*/*/preisblatt.pdf"), tmp_path / "post/000101.pdf"]
    for file in [*tagged, tmp_path / "post/print/print-001.pdf"]:
        assert MARK in subprocess.check_output(["pdftotext", "-l", "1", file, "-"], text=True)
        subprocess.run(["qpdf", "--check", file], check=True)
    subprocess.run([Path(__file__).parent / "validate-pdf", "2a,ua1", *tagged], check=True)
