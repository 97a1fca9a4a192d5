"""A scratch project for the .exe. packaging/test has started Wine, and names the program."""

import os
import subprocess
import tempfile
import unittest
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

EXE = os.environ["PREISBLATT_EXE"]
LINUX = os.environ["PREISBLATT_LINUX"]
DEVICES = Path(os.environ["WINEPREFIX"], "dosdevices")
TARIFF = "tariffs/waerme.toml"
LIST = "customers/waerme.csv"
PATIENCE_SECONDS = 120
# No test follows the settings of whoever runs it.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.upper().endswith("_PROXY") and not name.startswith(("GENESIS_", "PREISBLATT_"))
}


def on_windows(path: Path | str) -> str:
    return "Z:" + str(path).replace("/", "\\")


class ProjectTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()), "Preise Wärme")
        self.folder.mkdir()
        self.environment = dict(ENVIRONMENT)

    def start(self, *words: str) -> subprocess.Popen[str]:
        return subprocess.Popen(
            words,
            cwd=self.folder,
            env=self.environment,
            encoding="utf-8",
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )

    def finish(self, process: subprocess.Popen[str], code: int = 0) -> str:
        self.addCleanup(process.kill)
        output = process.communicate(timeout=PATIENCE_SECONDS)[0]
        self.assertEqual(process.returncode, code, output)
        self.assertNotIn("\\\\?\\", output)
        return output

    def ok(self, *words: str) -> str:
        return self.finish(self.start("wine", EXE, *words))

    def fails(self, *words: str) -> str:
        return self.finish(self.start("wine", EXE, *words), code=1)

    def on_linux(self, *words: str) -> str:
        return self.finish(self.start(LINUX, *words))

    def edit(self, name: str, old: str, new: str) -> None:
        text = (self.folder / name).read_text()
        self.assertIn(old, text)
        (self.folder / name).write_text(text.replace(old, new, 1))

    def files(self, folder: str) -> dict[Path, bytes]:
        root = self.folder / folder
        return {file.relative_to(root): file.read_bytes() for file in root.rglob("*") if file.is_file()}

    def set_registry(self, key: str, *value: str) -> None:
        self.finish(self.start("wine", "reg", "add", key, *value, "/f"))

    @contextmanager
    def neighbour(self, role: str, target: str) -> Iterator[subprocess.Popen[str]]:
        """See neighbour.c."""
        with self.start("wine", "neighbour", role, target) as process:
            try:
                assert process.stdout
                self.assertEqual(process.stdout.readline(), "ready\n")
                yield process
            finally:
                process.kill()
