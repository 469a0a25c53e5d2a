"""How time and memory grow with the unknowns, and what threads and frequencies change."""

import numpy as np
from problems import print_table, verdict


def _own_memory(run):
    return run["memory"] - run["imports"]


def growth(bench):
    cases = {"example-16": 5, "example-8": 5, "example-3.55": 3, "example-3.2": 1}
    runs = {case: bench.solve("femcore", case, repeats=repeats) for case, repeats in cases.items()}
    rows = [
        (
            case,
            f"{bench.unknowns(case):,}",
            f"{run['seconds']:.2f}",
            run["iterations"],
            f"{_own_memory(run) / bench.unknowns(case):.0f}",
        )
        for case, run in runs.items()
    ]
    header = ["case", "unknowns", "seconds", "iterations", "bytes per unknown, beyond the imports"]
    print_table("Growth", header, rows)
    small, large = runs["example-8"], runs["example-3.55"]
    to_ten = 10 * bench.unknowns("example-8") / bench.unknowns("example-3.55")
    time = to_ten * large["seconds"] / small["seconds"]
    memory = to_ten * _own_memory(large) / _own_memory(small)
    print(
        f"\nTen times the unknowns: {time:.1f} times the time (at most 13: {verdict(time <= 13)}), "
        f"{memory:.1f} times the memory (at most 11: {verdict(memory <= 11)})."
    )


def threads_and_modes(bench):
    for case, pairs in (("example-8", 9), ("variant-8", 5)):
        # Taken in turns, so that a busy moment of the machine does not fall on one side.
        runs = [[bench.run("femcore", case, threads) for threads in (1, 2)] for _ in range(pairs)]
        gains = sorted(one["seconds"] / two["seconds"] for one, two in runs)
        gain, (one, two) = gains[pairs // 2], runs[0]
        gap = np.abs(one["displacement"] - two["displacement"]).max()
        print(
            f"Two threads against one, {case}: {gain:.2f} times faster (at least 1.5: "
            f"{verdict(gain >= 1.5)}), {gains[0]:.2f} to {gains[-1]:.2f} over {pairs} pairs; "
            "the answers differ by "
            f"{gap / np.abs(one['displacement']).max():.0e}."
        )
    static = bench.solve("femcore", "example-8", repeats=5)
    modes = bench.solve("femcore modes", "example-8", repeats=3)
    time, memory = modes["seconds"] / static["seconds"], _own_memory(modes) / _own_memory(static)
    print(
        f"Six frequencies, example-8: {time:.1f} static solves (under 12: {verdict(time < 12)}), "
        f"{memory:.1f} times the memory beyond the imports (under 3: {verdict(memory < 3)})."
    )
