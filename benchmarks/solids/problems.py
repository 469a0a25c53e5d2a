"""The meshes, and a way to solve each in a fresh process. All are cantilevers of steel."""

import os
import pickle
import subprocess
import sys
from functools import cache
from pathlib import Path

import psutil

from femcore.sections import Rectangle
from femcore_geometry import beam, open_part, stepped_shaft

DESIGNS = {
    "example-16": (beam(Rectangle(100, 100), 1000), 16),
    "example-8": (beam(Rectangle(100, 100), 1000), 8),
    "variant-8": (beam(Rectangle(180, 180), 1500), 8),
    "curved": (stepped_shaft(diameters=[60, 40, 30], lengths=[80, 120, 100], fillet=4), 5),
    "slender": (beam(Rectangle(10, 10), 2000), 3),
    "example-3.55": (beam(Rectangle(100, 100), 1000), 3.55),
    "example-3.2": (beam(Rectangle(100, 100), 1000), 3.2),
}
COMPARED = ["example-16", "example-8", "variant-8", "curved", "slender"]


class Bench:
    def __init__(self, folder):
        self.folder = folder
        self.mesh = cache(self._mesh)
        self.unknowns = cache(self._unknowns)
        self.solve = cache(self._solve)

    def _mesh(self, case):
        design, size = DESIGNS[case]
        mesh = open_part(design).mesh(size).mesh
        (self.folder / f"{case}.mesh").write_bytes(pickle.dumps(mesh))
        return mesh

    def _unknowns(self, case):
        return self.mesh(case).quadratic().points.size

    def run(self, solver, case, threads=2, limit=None):
        """Times, memory and the answer, or None if the solver is not installed."""
        self.mesh(case)
        command = [
            sys.executable,
            Path(__file__).with_name("solvers.py"),
            solver,
            f"{case}.mesh",
            "answer",
        ]
        child = psutil.Popen(
            command, cwd=self.folder, env=on_threads(threads), stdout=subprocess.DEVNULL
        )
        try:
            if status := child.wait(limit):
                raise subprocess.CalledProcessError(status, command)
        except psutil.TimeoutExpired:
            for process in (*child.children(recursive=True), child):
                process.kill()
            raise TimeoutError from None
        return pickle.loads((self.folder / "answer").read_bytes())

    def _solve(self, solver, case, repeats=1):
        """The middle one of `repeats` runs, by time."""
        runs = [self.run(solver, case) for _ in range(repeats)]
        return runs[0] and sorted(runs, key=lambda run: run["seconds"])[repeats // 2]


def on_threads(count):
    names = ("FEMCORE_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
    return {**os.environ, **dict.fromkeys(names, str(count))}


def print_table(title, header, rows):
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header)):
        print("|", " | ".join(row), "|")
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)


def verdict(met):
    return "met" if met else "MISSED"
