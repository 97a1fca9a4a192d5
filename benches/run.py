"""Benchmarks of the release binary. docs/performance.md has the method and the figures. Needs Linux."""

import argparse
import json
import os
import random
import re
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
BINARY = os.environ.get("PREISBLATT_BIN", str(REPOSITORY / "target/release/preisblatt"))
MUSTERSTADT = "tariffs/musterstadt.toml"
HEAD = 'format = 1\ntitle = "Test"\nissuer.name = "Test"\n'


@dataclass
class Usage:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def measure(*command: str, status: int = 0, cap_megabytes: int | None = None) -> Usage:
    """GNU time reports the child alone; this process's own memory would count in a plain fork."""

    def cap() -> None:
        if cap_megabytes:
            resource.setrlimit(resource.RLIMIT_DATA, (cap_megabytes << 20, cap_megabytes << 20))

    start = time.perf_counter()
    run = subprocess.run(["time", "-f", "%M", *command], capture_output=True, text=True, preexec_fn=cap, check=False)
    seconds = time.perf_counter() - start
    if run.returncode != status:
        raise SystemExit(f"{' '.join(command)}: exit {run.returncode}\n{run.stderr[:2000]}")
    return Usage(seconds, int(run.stderr.split()[-1]) / 1024)


def processor_seconds(*command: str) -> float:
    """Depends less on the machine's load than the clock does."""
    before = os.times()
    measure(*command)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def median(*command: str, status: int = 0) -> Usage:
    runs = [measure(*command, status=status) for _ in range(5)]
    return Usage(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs))


def write_customers(count: int) -> str:
    generator = random.Random(1)
    pick = generator.randint
    rows = (
        f"{number},Beispielkunde {pick(1, 99999)},Musterweg {pick(1, 99)},{pick(10000, 99999)},Musterstadt,"
        f"{pick(5000, 60000)},{pick(5, 40)},{pick(80, 600)}\n"
        for number in range(count)
    )
    Path("list.csv").write_text("id,name,street,postcode,city,energy,power,instalment\n" + "".join(rows))
    return "list.csv"


def write_download(megabytes: int) -> str:
    parts = ("code", "label", "attribute_code", "attribute_label")
    variables = ";".join(f"{number}_variable_{part}" for number in (1, 2) for part in parts)
    with open("flat.csv", "w", encoding="utf-8") as file:
        file.write(f"statistics_code;statistics_label;time_code;time_label;time;{variables};")
        file.write("value;value_unit;value_variable_code;value_variable_label;value_q\n")
        series = 0
        while file.tell() < megabytes * 1_000_000:
            file.writelines(
                f"00000;Erfundene Werte;JAHR;Jahr;{year};MONAT;Monate;MONAT{month:02};Monat;X;Güter;X-{series};"
                f"Gut {series};{100 + year % 50},{month % 10};2021=100;PRE001;Erfundener Index;e\n"
                for year in range(2000, 2026)
                for month in range(1, 13)
            )
            series += 1
    return "flat.csv"


def write_chain(years: int) -> str:
    first = 2099 - years
    months = (f"{year}-{month:02},{100 + month}.{year % 10}\n" for year in range(first - 2, 2099) for month in range(1, 13))
    Path("w.csv").write_text("period,value\n" + "".join(months))
    Path("chain.toml").write_text(
        f'{HEAD}vat = 19\nschedule = {{ every = "quarter", from = {first}-01-01 }}\n'
        'values.W = { series = "w.csv", window = { months = 6, lag = 1 } }\n'
        'prices.A = { unit = "EUR/a", formula = "prev(A) * (0.5 + 0.5 * W/prev(W))" }\n'
        f"periods = [{{ from = {first}-01-01, prices.A = 100 }}]\n"
    )
    return "chain.toml"


def write_rows(count: int) -> str:
    rows = "".join(f"{{ base = {100 + number} }},\n" for number in range(count))
    Path("rows.toml").write_text(
        f"{HEAD}values.L = {{ base = 90, value = 101.1 }}\nperiods = [{{ from = 2026-01-01 }}]\n"
        f'[prices.A]\nunit = "EUR/a"\nbilled = false\nformula = "A0 * (0.5 + 0.5 * L/L0)"\nrows = [{rows}]\n'
    )
    return "rows.toml"


def our_letters(count: int, *options: str) -> Usage:
    shutil.rmtree("post", ignore_errors=True)
    return measure(BINARY, "letters", MUSTERSTADT, "--customers", write_customers(count), "--out", "post", *options)


def sheets(_: argparse.Namespace) -> None:
    five = [str(path) for path in sorted(Path("tariffs").glob("*.toml")) if path.stem != "musterstadt"]
    print(f"build, {len(five)} sheets: {median(BINARY, 'build', *five)}")
    for file in five:
        # A printed figure that nothing explains makes the search try every convention.
        head, tail = Path(file).read_text().rsplit("[periods.printed]", 1)
        wrong = re.sub(r"(\d+)\.", lambda whole: f"{int(whole[1]) + 1}.", tail, count=1)
        Path(file).write_text(f"{head}[periods.printed]{wrong}")
        print(f"check with a fruitless convention search, {Path(file).stem}: {median(BINARY, 'check', file, status=1)}")


def growth(_: argparse.Namespace) -> None:
    def import_of(megabytes: int) -> Usage:
        return median(BINARY, "index", "import", write_download(megabytes), "--series", "X-7", "--name", "x")

    cases: list[tuple[str, int, Callable[[int], Usage]]] = [
        ("import, MB", 10, import_of),
        ("calc, years of chained quarters", 15, lambda years: median(BINARY, "calc", write_chain(years))),
        ("build, rows with a formula", 30, lambda count: median(BINARY, "build", write_rows(count))),
    ]
    for name, size, run in cases:
        small, large = run(size), run(10 * size)
        print(f"{name}: {size}: {small}; {10 * size}: {large}; {large.seconds / small.seconds:.1f} times the time")


def limits(_: argparse.Namespace) -> None:
    for name, formula in [("9^9^9^9", "9^9^9^9"), ("50,000 brackets", "(" * 50_000), ("tower", "((9^999)^999)^999")]:
        price = f'prices.A = {{ unit = "EUR/a", formula = "{formula}" }}'
        Path("bad.toml").write_text(f"{HEAD}{price}\nperiods = [{{ from = 2026-01-01 }}]")
        print(f"refusal of {name} under 200 MB: {measure(BINARY, 'calc', 'bad.toml', status=1, cap_megabytes=200)}")


def prepare_peer(count: int, with_enclosure: bool) -> None:
    """One Typst file that sets the same letter from the same templates and data, and the sheet after it."""
    shutil.rmtree("peer", ignore_errors=True)
    shutil.copytree(REPOSITORY / "templates", "peer")
    only = [word for number in range(count) for word in ("--only", str(number))]
    measure(BINARY, "letters", MUSTERSTADT, "--customers", write_customers(count), "--out", "peer", "--data", *only)
    measure(BINARY, "build", MUSTERSTADT, "--data")
    shutil.copy(next(Path("out/musterstadt").glob("*/document.json")), "peer/sheet.json")
    shutil.copy("tariffs/issuers/musterstadt.svg", "peer/logo")
    Path("peer/signature").touch()
    paper = {"letterhead": False, "preprinted": False, "fold_marks": None, "return_line": None}
    Path("peer/paper.json").write_text(json.dumps({**paper, "margins": {}, "keep_free": []}))
    Path("peer/issuer.json").write_text(json.dumps(json.loads(Path("peer/sheet.json").read_text())["issuer"]))
    edits = [
        ("preisblatt.typ", '"document.json"', '"sheet.json"'),
        ("brief.typ", '"document.json"', "sys.inputs.letter"),
        ("preisblatt.typ", "#set document(", "// "),
    ]
    for name, old, new in edits:
        Path("peer", name).write_text(Path("peer", name).read_text().replace(old, new))
    Path("peer/main.typ").write_text('#include "brief.typ"\n' + '#include "preisblatt.typ"\n' * with_enclosure)


def fastest(*contenders: Callable[[], float]) -> list[float]:
    """Takes turns for five rounds and keeps each one's best, as a shared machine only ever adds time."""
    rounds = [[run() for run in contenders] for _ in range(5)]
    return [min(times) for times in zip(*rounds, strict=True)]


def compare_with_peers(arguments: argparse.Namespace, with_enclosure: bool) -> None:
    def command_line() -> float:
        options = ["--ignore-system-fonts", "--ignore-embedded-fonts", "--font-path", str(REPOSITORY / "fonts")]
        options += ["--features", "a11y-extras", "--pdf-standard", "a-2a,ua-1", "peer/main.typ", "peer/out.pdf"]
        runs = (measure(arguments.typst, "compile", "--input", f"letter={n}.json", *options) for n in range(15))
        return statistics.mean(run.seconds for run in runs)

    loop = [arguments.plain_loop, "peer", str(REPOSITORY / "fonts")]

    def process_a_letter() -> float:
        return statistics.mean(measure(*loop, "1").seconds for _ in range(15))

    def plain_loop() -> float:
        return float(subprocess.check_output([*loop, "100"]))

    def preisblatt() -> float:
        options = [] if with_enclosure else ["--no-enclosure"]
        return our_letters(count, "--jobs", "1", *options).seconds / count

    count: int = arguments.letters
    peers = {"a process for each letter": process_a_letter, "plain loop": plain_loop}
    if arguments.typst:
        peers["Typst command line"] = command_line
    prepare_peer(100, with_enclosure)
    ours, *theirs = fastest(preisblatt, *peers.values())
    print(f"ms a letter on one core, {'with' if with_enclosure else 'without'} enclosure: ours {ours * 1000:.1f}")
    for name, seconds in zip(peers, theirs, strict=True):
        print(f"  {name} {seconds * 1000:.1f}, {seconds / ours:.1f} times ours")


def letters(arguments: argparse.Namespace) -> None:
    os.sched_setaffinity(0, sorted(cores := os.sched_getaffinity(0))[:1])
    compare_with_peers(arguments, with_enclosure=False)
    compare_with_peers(arguments, with_enclosure=True)
    os.sched_setaffinity(0, cores)


def jobs(_: argparse.Namespace) -> None:
    one, two = fastest(lambda: our_letters(1000, "--jobs", "1").seconds, lambda: our_letters(1000, "--jobs", "2").seconds)
    print(f"1000 letters: one job {one:.1f} s; two jobs {two:.1f} s; {one / two:.2f} times as fast")
    our_letters(1000, "--print")
    print(f"print file: {Path('post/print/print-001.pdf').stat().st_size / 1e6:.1f} kB a letter")


def against_release(arguments: argparse.Namespace) -> None:
    """Release 0.1.0 and this one take turns on its Musterstadt tariff. Processor time counts, with one job."""
    shutil.copytree(arguments.release_source / "tariffs", "released")
    count = arguments.letters
    customers = write_customers(count)

    def run(binary: str, *options: str) -> Callable[[], float]:
        def milliseconds() -> float:
            shutil.rmtree("post", ignore_errors=True)
            command = ["letters", "released/musterstadt.toml", "--customers", customers, "--out", "post", "--jobs", "1"]
            return float(processor_seconds(binary, *command, *options) * 1000 / count)

        return milliseconds

    release = str(arguments.release)
    for name, old, new in [("letters", [], []), ("print files", ["--print"], ["--print-only"])]:
        theirs, ours = fastest(run(release, *old), run(BINARY, *new))
        print(f"ms a letter, {name}: release {theirs:.1f}; ours {ours:.1f}; {theirs / ours:.2f} times as fast")

    five = [str(path) for path in sorted(Path("released").glob("*.toml")) if path.stem != "musterstadt"]
    clocks: dict[str, Callable[..., float]] = {
        "clock": lambda *command: measure(*command).seconds,
        "processor": processor_seconds,
    }
    for name, clock in clocks.items():
        theirs, ours = fastest(partial(clock, release, "build", *five), partial(clock, BINARY, "build", *five))
        print(f"build of five sheets, {name} time: release {theirs:.2f} s; ours {ours:.2f} s")


def many_letters(_: argparse.Namespace) -> None:
    """Short runs repeat beside the long one, so that a change in the machine's load slows both alike."""
    long_list = str(Path(write_customers(100_000)).rename("long.csv"))
    with ThreadPoolExecutor() as pool:
        long_run = pool.submit(measure, BINARY, "letters", MUSTERSTADT, "--customers", long_list, "--out", "long")
        short_runs: list[Usage] = []
        while not long_run.done():
            short_runs.append(our_letters(10_000))
    # The last one had the machine to itself in the end.
    small = Usage(statistics.mean(run.seconds for run in short_runs[:-1]), max(run.megabytes for run in short_runs))
    large = long_run.result()
    print(f"10,000 letters: {small}; 100,000: {large}; {large.seconds / small.seconds:.1f} times the time")


def write_contracts(count: int, different: int) -> str:
    """With so many sets of own terms, whose dates lie on both sides of a change of the index base."""
    head, *rows = Path(write_customers(count)).read_text().splitlines()
    if different:
        head += ",GP0,AP0,EP0,base_date"
        for row in range(count):
            terms = row % different
            date = f"{2022 + terms % 4}-{1 + terms % 12:02}-15"
            rows[row] += f",{30 + terms // 100}.{terms % 100:02},{6 + terms % 3}.{terms % 97:02},0.80,{date}"
    Path("list.csv").write_text("\n".join([head, *rows]) + "\n")
    return "list.csv"


def contracts(arguments: argparse.Namespace) -> None:
    """No letter encloses the sheet."""

    def seconds(customers: str) -> float:
        shutil.rmtree("post", ignore_errors=True)
        options = ["--out", "post", "--no-enclosure", "--jobs", "1"]
        return processor_seconds(BINARY, "letters", MUSTERSTADT, "--customers", customers, *options)

    count: int = arguments.letters
    sets = {"the tariff's terms": 0, "equal terms of their own": 1, "different terms": count}
    times = [seconds(write_contracts(count, different)) for different in sets.values()]
    for name, own in zip(sets, times, strict=True):
        print(f"{count} contracts with {name}: {own:.1f} s; different terms take {times[-1] / own:.2f} times that")


def plain_loop_binary() -> str:
    command = ["cargo", "bench", "--no-run", "--bench", "plain_loop", "--message-format", "json"]
    messages = [json.loads(line) for line in subprocess.check_output(command, cwd=REPOSITORY).splitlines()]
    return str(next(each["executable"] for each in messages if each.get("target", {}).get("name") == "plain_loop"))


def main() -> None:
    runs = (sheets, growth, limits, letters, jobs, against_release, many_letters, contracts)
    benchmarks = {run.__name__: run for run in runs}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", choices=benchmarks)
    parser.add_argument("--typst", help="the Typst 0.15 command line, as a further peer")
    parser.add_argument("--release", type=lambda path: Path(path).resolve(), help="the binary of release 0.1.0")
    parser.add_argument("--release-source", type=lambda path: Path(path).resolve(), help="a checkout of that release")
    parser.add_argument("--letters", type=int, default=2000, help="the customers of letters, against_release, contracts")
    arguments = parser.parse_args()
    if "against_release" in arguments.names and not (arguments.release and arguments.release_source):
        parser.error("against_release needs --release and --release-source")
    if "letters" in arguments.names:
        arguments.plain_loop = os.environ.get("PLAIN_LOOP_BIN") or plain_loop_binary()
    for name in arguments.names:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            shutil.copytree(REPOSITORY / "tariffs", "tariffs")
            benchmarks[name](arguments)
            os.chdir(REPOSITORY)


if __name__ == "__main__":
    main()
