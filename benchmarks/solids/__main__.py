"""The solid solver beside its peers, and against itself as the problem grows.

    python benchmarks/solids [peers] [command] [growth] [kernels] [hard] [--cases NAME ...]

With no section named, all run. The peers come with `pip install ".[peers]"`; CalculiX is `ccx`.
"""

import argparse
import tempfile
from pathlib import Path

import against_itself
import against_peers
import hard_parts
import kernels
from problems import COMPARED, Bench

SECTIONS = ("peers", "command", "growth", "kernels", "hard")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION")
    parser.add_argument("--cases", nargs="+", choices=COMPARED, default=COMPARED)
    parser.add_argument("--plot", type=Path, help="draw the comparison with the peers here")
    parser.add_argument("--parts", type=Path, nargs="+", default=[], help="more parts for `hard`")
    arguments = parser.parse_args()
    sections = arguments.sections or SECTIONS
    if unknown := set(sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        if "peers" in sections:
            against_peers.solvers(bench, arguments.cases, arguments.plot)
        if "command" in sections:
            against_peers.whole_command(bench)
        if "growth" in sections:
            against_itself.growth(bench)
            against_itself.threads_and_modes(bench)
        if "kernels" in sections:
            kernels.against_bandwidth(bench)
        if "hard" in sections:
            hard_parts.iterations(arguments.parts)


main()
