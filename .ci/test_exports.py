"""Opens the exports in the programs they are for. PREISBLATT is the binary, and PROJECT a folder with tariffs/."""

import itertools
import json
import os
import random
import subprocess
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import bo4e
import jsonschema
import openpyxl
import pytest
from bo4e_reader import Customer, NoPrice, attributes, net_cost

PROJECT = Path(os.environ["PROJECT"])
TARIFFS = sorted((PROJECT / "tariffs").glob("*.toml"))
each_tariff = pytest.mark.parametrize("tariff", TARIFFS, ids=lambda path: path.stem)


def run(*words):
    command = [os.environ["PREISBLATT"], *words]
    return subprocess.run(command, cwd=PROJECT, check=True, capture_output=True, text=True).stdout


def prices(tariff, *options):
    listed = json.loads(run("calc", tariff, "--format", "json", *options))["prices"]
    return {price["id"]: (Decimal(price["net"]), Decimal(price["gross"])) for price in listed if price["net"]}


def recalculated(tariff, folder, **inputs):
    """Saving through openpyxl drops the stored results, so LibreOffice must work out each formula."""
    path = folder / "prices.xlsx"
    run("export", tariff, "--format", "xlsx", "--out", path)
    workbook = openpyxl.load_workbook(path)
    for name, value in inputs.items():
        ((sheet, cell),) = workbook.defined_names[name].destinations
        workbook[sheet][cell] = value
    workbook.save(path)
    profile = f"-env:UserInstallation={(folder.parent / 'office').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "again", path]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=120)
    rows = openpyxl.load_workbook(folder / "again" / path.name, data_only=True)["Preise"].iter_rows(4, values_only=True)
    return {row[0]: row for row in rows if row[4] is not None}


def figures(rows):
    return {name: (Decimal(str(row[3])), Decimal(str(row[4]))) for name, row in rows.items()}


@each_tariff
def test_libreoffice_gets_our_prices(tariff, tmp_path):
    rows = recalculated(tariff, tmp_path)
    assert figures(rows) == prices(tariff)
    assert {row[7] for row in rows.values()} == {0}


def test_the_formulas_are_live(tmp_path):
    tariff = "tariffs/mainz-berliner-siedlung.toml"
    rows = recalculated(tariff, tmp_path, Wert_ZK=55)
    assert figures(rows) == prices(tariff, "--set", "ZK=55")
    assert [name for name, row in rows.items() if row[7]] == ["EP", "WP"]


def test_a_label_stays_text(tmp_path):
    run("export", "tariffs/shapes.toml", "--format", "xlsx", "--out", tmp_path / "a.xlsx")
    labels = openpyxl.load_workbook(tmp_path / "a.xlsx")["Preise"]["B"]
    assert [cell.data_type for cell in labels if str(cell.value).startswith("=1+1")] == ["s"]


def unknown_fields(model):
    if isinstance(model, list):
        return [name for item in model for name in unknown_fields(item)]
    fields = getattr(type(model), "model_fields", {})
    nested = [name for field in fields for name in unknown_fields(getattr(model, field))]
    return [*(getattr(model, "model_extra", None) or {}), *nested]


@each_tariff
def test_bo4e_parses_every_field(tariff, tmp_path):
    run("export", tariff, "--format", "bo4e", "--out", tmp_path / "a.json")
    kinds = {
        "PREISBLATT": bo4e.Preisblatt,
        "PREISBLATTNETZNUTZUNG": bo4e.PreisblattNetznutzung,
        "PREISBLATTKONZESSIONSABGABE": bo4e.PreisblattKonzessionsabgabe,
    }
    sheets = [kinds[sheet["_typ"]].model_validate(sheet) for sheet in json.loads((tmp_path / "a.json").read_bytes())]
    assert unknown_fields(sheets) == []
    exported = json.loads((tmp_path / "a.json").read_bytes())
    lists = [attributes(sheet).get(name, []) for sheet in exported for name in ("nichtAbgerechnet", "preisgrenzen")]
    aside = list(itertools.chain(*lists))
    positions = [position for sheet in sheets for position in sheet.preispositionen]
    positions += [bo4e.Preisposition.model_validate(position) for position in aside]
    assert unknown_fields(positions) == []
    tiers = [tier for position in positions for tier in position.preisstaffeln]
    assert {tier.id for tier in tiers if tier.preis is not None} == set(prices(tariff))


def customers(tariff: Path, sheets: list[dict[str, Any]]) -> Iterator[Customer]:
    """Random ones, many of them at or beside the bound of a tier."""
    chance = random.Random(tariff.stem)
    tiers = [price["tier"] for price in json.loads(run("calc", tariff, "--format", "json"))["prices"] if "tier" in price]
    described = attributes(sheets[0])
    for _ in range(40):
        customer = {name: chance.choice(list(each["werte"])) for name, each in described.get("merkmale", {}).items()}
        for name, quantity in described.get("mengen", {}).items():
            bounds = [Decimal(tier["up_to"]) for tier in tiers if tier["by"] == name and tier["up_to"]]
            if bounds and chance.random() < 0.6:
                amount = chance.choice(bounds) + chance.choice([0, 0, Decimal("0.04"), Decimal("-0.04")])
            else:
                amount = Decimal(chance.randint(1, 10 ** chance.randint(1, 7 if quantity.get("einheit") == "kWh" else 3)))
            if "formel" not in quantity:
                customer[name] = f"{amount:.2f}"
        yield customer


@each_tariff
def test_a_reader_of_bo4e_charges_what_we_do(tariff: Path, tmp_path: Path) -> None:
    run("export", tariff, "--format", "bo4e", "--out", tmp_path / "a.json")
    sheets = json.loads((tmp_path / "a.json").read_bytes())
    has_once = any(attributes(sheet).get("einmalig") for sheet in sheets)
    compared = 0
    for customer, once in itertools.product(customers(tariff, sheets), {False, has_once}):
        words = [f"{name}={value}" for name, value in customer.items()] + ["--once"] * once
        try:
            ours = Decimal(json.loads(run("cost", tariff, "--format", "json", *words))["net"])
        except subprocess.CalledProcessError as refusal:
            if "above the last tier" in refusal.stderr or "has no figure" in refusal.stderr:
                with pytest.raises(NoPrice):
                    net_cost(sheets, customer, once)
            continue
        assert net_cost(sheets, customer, once) == ours, words
        compared += 1
    assert compared > 0


@each_tariff
def test_the_schema_accepts_it_but_not_a_slip(tariff):
    schema = json.loads(run("schema"))
    keys = json.loads(json.dumps(tomllib.loads(tariff.read_text(encoding="utf-8")), default=str))
    jsonschema.validate(keys, schema)
    next(iter(keys["prices"].values()))["changes"] = [{"form": "2030-01-01"}]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(keys, schema)
