"""A table of 1-D rows against one run of the command, and its memory against its length.

    python benchmarks/tables.py

Targets: 1,000 rows in under 20 runs; ten times the rows in under 10 % more memory.
"""

import statistics
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

BEAM = """
[design]
allowable_stress = "160 MPa"

[[segment]]
length = "{l}"
section = { shape = "square", side = "SIDE" }

[[support]]
type = "pin"
at = "0 m"

[[support]]
type = "roller"
at = "{l}"

[[load]]
distributed = "4 kN/m"
direction = "down"
from = "0 m"
to = "{l}"

[[load]]
force = "{F}"
direction = "down"
at = "0.5 m"
"""


def measure(folder: Path, *words: str) -> tuple[float, float]:
    """Seconds, and the peak memory in MB of the command with its children, from a cold journal."""
    with TemporaryDirectory() as out:
        command = [sys.executable, "-m", "femcore", *words, "--out", out]
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.05)
        if not (Path(out, "summary.json").exists() or Path(out, "key.csv").exists()):
            raise SystemExit(f"Failed: {' '.join(command)}")
        return time.perf_counter() - start, peak / 1e6


def table(folder: Path, count: int, *words: str) -> tuple[float, float]:
    rows = (f"{n},{1 + n / count},{5 + n % 17}" for n in range(1, count + 1))
    (folder / "rows.csv").write_text("\n".join(["no,l_m,F_kN", *rows]), encoding="utf-8")
    return measure(folder, "table", "rows.csv", "--case", "template.toml", *words)


def write_cases(folder: Path, side: str) -> None:
    template = BEAM.replace("SIDE", side)
    (folder / "template.toml").write_text(template, encoding="utf-8")
    one = template.replace("{l}", "2 m").replace("{F}", "5 kN")
    (folder / "one.toml").write_text(one, encoding="utf-8")


def main() -> int:
    met = []
    with TemporaryDirectory() as name:
        folder = Path(name)
        for label, side in (("sized", "?"), ("given", "80 mm")):
            write_cases(folder, side)
            for words in ((), ("--no-pictures", "--json")):
                runs = [measure(folder, "run", "one.toml", *words)[0] for _ in range(5)]
                one, many = statistics.median(runs), table(folder, 1000, *words)[0]
                met.append(many < 20 * one)
                print(
                    f"section {label}, {' '.join(words) or 'defaults':21} one run {one:5.2f} s, "
                    f"1,000 rows {many:5.2f} s: {many / one:4.1f} runs (target 20)"
                )
        for words in (("--jobs", "2"), ("--jobs", "2", "--json")):
            few, many = (table(folder, count, *words)[1] for count in (1000, 10_000))
            met.append(many < 1.1 * few)
            print(f"{' '.join(words):15} 1,000 rows {few:.0f} MB, 10,000 rows {many:.0f} MB")
    print("All targets met." if all(met) else "A target was missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
