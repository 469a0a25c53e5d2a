"""femcore beside NGSolve, CalculiX and scikit-fem with PyAMG."""

import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np
import psutil
from problems import on_threads, print_table, verdict

# Bytes for each unknown, to skip a peer that would not fit, and the most unknowns worth the wait.
PEERS = {
    "NGSolve BDDC": (6e3, 2e6),
    "NGSolve direct": (16e3, 5e5),
    "CalculiX iterative": (2e3, 5e5),
    "CalculiX direct": (16e3, 5e5),
    "scikit-fem": (13e3, 5e5),
}
PATIENCE = 150  # times femcore's time, after which a peer is stopped
AGREEMENT = 1e-4  # of the largest displacement; CalculiX writes six digits


def solvers(bench, cases, plot):
    times = {}

    def rows():
        for case in cases:
            ours, unknowns = bench.solve("femcore", case, repeats=5), bench.unknowns(case)
            for name in ("femcore", *PEERS):
                appetite, most = PEERS.get(name, (0, np.inf))
                if appetite * unknowns > psutil.virtual_memory().available or unknowns > most:
                    yield case, "", name, "skipped: too large"
                    continue
                limit = PATIENCE * ours["seconds"]
                try:
                    run = ours if name == "femcore" else bench.run(name, case, limit=limit)
                except TimeoutError:
                    yield case, "", name, f"stopped after {limit:.0f} s"
                    continue
                if run is None:
                    yield case, "", name, "not installed"
                    continue
                gap = np.abs(run["displacement"] - ours["displacement"]).max()
                gap /= np.abs(ours["displacement"]).max()
                if gap <= AGREEMENT:
                    times[case, name] = run["seconds"]
                stages = [run["stages"].get(stage) for stage in ("set up", "iterate", "stress")]
                yield (
                    case,
                    f"{unknowns:,}" if run is ours else "",
                    name,
                    *("" if seconds is None else f"{seconds:.2f}" for seconds in stages),
                    f"{run['seconds']:.2f}",
                    f"{run['seconds'] / ours['seconds']:.1f}",
                    run.get("iterations", ""),
                    f"{run['memory'] / 1e6:.0f}",
                    ""
                    if run is ours
                    else f"{gap:.0e}" + ("" if gap <= AGREEMENT else " DISAGREES"),
                )

    header = ["case", "unknowns", "solver", "set up, s", "iterate, s", "stress, s", "all, s"]
    header += ["× femcore", "iterations", "peak, MB", "differs by"]
    print_table("Mesh to stress field", header, rows())
    if plot:
        _draw(times, cases, plot)


def _draw(times, cases, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 6), layout="constrained")
    axes = figure.subplots()
    names = [name for name in ("femcore", *PEERS) if any((case, name) in times for case in cases)]
    for index, name in enumerate(names):
        shown = {
            row + 0.15 * (index - (len(names) - 1) / 2): times[case, name]
            for row, case in enumerate(cases)
            if (case, name) in times
        }
        bars = axes.barh(list(shown), list(shown.values()), height=0.14, label=name)
        axes.bar_label(bars, fmt="%.3g", padding=3, fontsize=8)
    axes.set(xscale="log", xlabel="seconds on two threads (logarithmic)", xlim=(0.1, 400))
    axes.set_yticks(range(len(cases)), cases)
    axes.invert_yaxis()
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(path, dpi=110)


def _command_seconds(*flags, cold=False):
    with tempfile.TemporaryDirectory() as folder:
        variables = {**on_threads(2), **({"NUMBA_CACHE_DIR": folder} if cold else {})}
        command = [sys.executable, "-m", "femcore", "variant", "example", *flags]
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, env=variables, check=True, capture_output=True)
        return time.perf_counter() - start


def whole_command(bench):
    peer = bench.solve("NGSolve BDDC", "example-8")
    if peer is None:
        print("\nThe whole command is measured against NGSolve, which is not installed.")
        return
    _command_seconds()
    runs = [
        ("`--no-pictures`", [_command_seconds("--no-pictures") for _ in range(3)], 0.5),
        ("with all pictures", [_command_seconds() for _ in range(3)], 1),
        ("first run, compiling, with pictures", [_command_seconds(cold=True)], 2),
    ]
    rows = []
    for name, times, target in runs:
        seconds = statistics.median(times)
        share = seconds / peer["seconds"]
        rows.append(
            (name, f"{seconds:.1f}", f"{share:.2f}", f"under {target}", verdict(share < target))
        )
    title = f"`femcore variant example` against NGSolve's solve alone ({peer['seconds']:.1f} s)"
    print_table(title, ["run", "seconds", "× NGSolve", "target", ""], rows)
