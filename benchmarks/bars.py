"""The 1-D solver's two ratios: a whole run to the 3-D imports, and 1,000 spans to 100.

Run `python benchmarks/bars.py`. Each time is the least wall time of several runs.
"""

import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable

from femcore.bar import Bar, Distributed, Force, Segment, Support, solve_bar
from femcore.sections import Rectangle
from femcore_cases.examples import example_path

HEAVY = ("cadquery", "pyvista", "numba")
REPEATS = 5
MOST_OF_IMPORTS = 0.25
MOST_FOR_TENFOLD = 13.0  # "about ten"


def least_time(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=1, repeat=REPEATS))


def python(folder: str, *arguments: str) -> str:
    """Run a fresh interpreter, and return its standard error."""
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stderr


def continuous_beam_time(spans: int) -> float:
    """Reactions, every epure with its extremes, and the largest stress."""
    bar = Bar(
        [Segment(1000, Rectangle(40, 60 + span % 3 * 10)) for span in range(spans)],
        [Support(1000 * node, "pin") for node in range(spans + 1)],
        [Distributed(0, 1000 * spans, up=-2)]
        + [Force(1000 * span + 400, up=-3000) for span in range(spans)],
    )

    def solve() -> object:
        result = solve_bar(bar)
        return result.max_stress, [epure.peak for epure in result.epures.values()]

    return least_time(solve)


def main() -> None:
    run = ("-m", "femcore", "run", str(example_path("cantilever")), "--no-pictures")
    with tempfile.TemporaryDirectory() as folder:
        answer = least_time(lambda: python(folder, *run))
        imports = least_time(lambda: python(folder, "-c", f"import {', '.join(HEAVY)}"))
        log = python(folder, "-X", "importtime", *run)
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()} & set(HEAVY)
    hundred, thousand = continuous_beam_time(100), continuous_beam_time(1000)
    print("| What | Seconds | Against | Seconds | Ratio | Target |\n|---|---|---|---|---|---|")
    for what, seconds, other, base, target in (
        ("A sized cantilever, whole command", answer, "the 3-D imports", imports, MOST_OF_IMPORTS),
        ("1,000 spans", thousand, "100 spans", hundred, MOST_FOR_TENFOLD),
    ):
        ratio = seconds / base
        verdict = f"under {target:g}: {'met' if ratio < target else 'MISSED'}"
        print(f"| {what} | {seconds:.3f} | {other} | {base:.3f} | {ratio:.2f} | {verdict} |")
    print(f"\nOf {', '.join(HEAVY)}, the command imported: {', '.join(loaded) or 'none'}.")


if __name__ == "__main__":
    main()
