"""What Windows does differently with files, as far as Wine does it too."""

import json
import shutil

from support import DEVICES, EXE, LIST, TARIFF, ProjectTest, on_windows

WAGES = ("L = 117.6", "L = 116.1")


class MainJob(ProjectTest):
    def do_the_job(self, project: str) -> None:
        """From an empty folder to a verified correction, with every path given whole."""
        tariff, archive = f"{project}\\tariffs\\waerme.toml", ("--archive", f"{project}\\published")
        self.ok("init", project)
        self.assertIn(f"{project}\\out\\waerme\\", self.ok("build", tariff, "--out", f"{project}\\out", *archive))
        self.ok("publish", tariff, *archive)
        customers = ("--customers", f"{project}\\customers\\waerme.csv")
        self.ok("letters", tariff, *customers, "--print", "--out", f"{project}\\Briefe", *archive)
        self.ok("verify", *archive)

    def test_in_an_empty_folder(self) -> None:
        self.ok("init")
        self.ok("check")
        sheets = self.ok("build", "tariffs\\waerme.toml").split()
        self.assertEqual(sorted((self.folder / sheet).read_bytes()[:4] for sheet in sheets), [b"%PDF", b"<!DO"])
        self.ok("letters", TARIFF, "--customers", LIST, "--out", "Briefe")
        self.assertIn("manifest.csv", map(str, self.files("Briefe")))

    def test_on_a_path_longer_than_260_characters(self) -> None:
        self.do_the_job(on_windows(self.folder.joinpath(*["Abteilung für Preise und Verträge"] * 9)))

    def test_on_a_unc_path(self) -> None:
        (DEVICES / "unc/localhost").mkdir(parents=True)
        self.addCleanup(shutil.rmtree, DEVICES / "unc")
        (DEVICES / "unc/localhost/ablage").symlink_to(self.folder)
        self.do_the_job(r"\\localhost\ablage\Preise")

    def test_while_a_virus_scanner_holds_each_new_file(self) -> None:
        with self.neighbour("scan", ".") as scanner:
            self.do_the_job(on_windows(self.folder))
            scanner.kill()
            self.assertGreater(scanner.communicate()[0].count("held"), 20)
        self.assertEqual([file for file in self.files(".") if ".preisblatt" in file.name], [])


class Files(ProjectTest):
    def setUp(self) -> None:
        super().setUp()
        self.on_linux("init")

    def test_an_open_pdf_is_named_and_nothing_is_replaced(self) -> None:
        pdf = next(file for file in self.ok("build").split() if file.endswith(".pdf"))
        before = self.files("out")
        self.edit(TARIFF, *WAGES)
        with self.neighbour("hold", pdf):
            self.assertIn(f"cannot replace {pdf}: another program has it open", self.fails("build"))
        self.assertEqual(self.files("out"), before)
        self.ok("build")
        self.assertNotEqual(self.files("out"), before)

    def test_an_open_list_is_read_and_an_open_report_or_letter_is_named(self) -> None:
        letters = ("letters", TARIFF, "--customers", LIST, "--out", "Briefe")
        with self.neighbour("hold", LIST):
            self.ok(*letters)
        self.edit(TARIFF, *WAGES)
        letter = min(file for file in self.files("Briefe") if file.suffix == ".pdf")
        for file in ["Briefe/report.xlsx", f"Briefe/{letter}"]:
            with self.neighbour("hold", file):
                self.assertRegex(self.fails(*letters), f"(?s){file}.*close the file")
        self.ok(*letters)

    def test_names_of_devices_are_refused(self) -> None:
        for words in [
            ("build", "--out", "aux"),
            ("export", TARIFF, "--format", "xlsx", "--out", "nul.xlsx"),
            ("letters", TARIFF, "--customers", "con"),
            ("letters", TARIFF, "--customers", LIST, "--out", "prn"),
            ("publish", TARIFF, "--archive", "com1"),
        ]:
            self.assertIn("for a device; choose another", self.fails(*words))

    def test_a_tariff_typed_in_another_case_is_published_under_its_own_name(self) -> None:
        self.ok("publish", TARIFF)
        self.edit(TARIFF, *WAGES)
        self.ok("publish", "Tariffs\\WAERME.toml", "--reason", "Der Lohnindex wurde berichtigt.")
        self.assertIn("v2", self.on_linux("verify"))

    def test_a_folder_that_a_tariff_spells_in_two_ways_is_not_archived(self) -> None:
        (self.folder / "tariffs/reihen").mkdir()
        for name in "xy":
            (self.folder / f"tariffs/reihen/{name}.csv").write_text("period,value\n2025,100\n")
        (self.folder / "tariffs/t.toml").write_text(
            'format = 1\ntitle = "Prüffall"\nkind = "heat"\nissuer.name = "Werk"\n'
            'values.X = { series = "reihen/x.csv", window = { year = -1 } }\n'
            'values.Y = { series = "Reihen/y.csv", window = { year = -1 } }\n'
            'prices.A = { unit = "EUR/a", formula = "X + Y" }\nperiods = [{ from = 2026-01-01 }]\n'
        )
        self.assertIn("only in capital and small letters", self.fails("publish", "tariffs/t.toml"))
        self.edit("tariffs/t.toml", "Reihen/", "reihen\\\\")
        self.ok("publish", "tariffs/t.toml")
        self.on_linux("verify")

    def test_two_people_publishing_at_once_make_one_version(self) -> None:
        for process in [self.start("wine", EXE, "publish", TARIFF) for _ in range(2)]:
            self.finish(process)
        self.assertEqual([version.name for version in self.folder.glob("published/waerme/*/v*")], ["v1"])
        self.on_linux("verify")

    def test_paths_in_json_are_those_of_linux(self) -> None:
        self.edit(TARIFF, "format = 1", "format = 1\ntitel = 1")
        findings = json.JSONDecoder().raw_decode(self.fails("check", "--format", "json"))[0]["findings"]
        self.assertEqual({finding["file"] for finding in findings}, {TARIFF})

    def test_a_whole_path_reads_as_in_the_explorer(self) -> None:
        (self.folder / TARIFF).write_text('format = 1\ntitle = "Prüffall"\nissuer = "../../werk.toml"\n')
        self.assertIn(f"move it into {on_windows(self.folder)},", self.fails("calc", TARIFF))
