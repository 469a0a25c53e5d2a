"""The 1-D solver against the 3-D one, which shares no code with it."""

from collections.abc import Iterator, Mapping
from typing import Any

from femcore_validation.records import Check
from femcore_validation.shipped import solved, worked_example

# quantity: (unit, tolerance). The limits are fixed here, and take none of the allowances
# that `femcore run --solid` makes for what beam theory leaves out.
_LIMITS = {
    **dict.fromkeys(("N", "Q"), ("N", 0.01)),
    **dict.fromkeys(("T", "M"), ("N·mm", 0.01)),
    **dict.fromkeys(("sigma", "sigma_bending", "tau"), ("MPa", 0.02)),
    **dict.fromkeys(("elongation", "deflection"), ("mm", 0.02)),
    "twist": ("rad", 0.02),
}
_REASONS = {
    0.01: "integrated from the stresses over a cut, so only the error of the mesh remains",
    0.02: "the mesh, shear strain, and local strain at clamps and steps",
}


def _rows(summary: Mapping[str, Any], *quantities: str) -> Iterator[Check]:
    rows = {row["quantity"]: row for row in summary["comparison"]}
    for name in quantities:
        (unit, tolerance), row = _LIMITS[name], rows[name]
        yield Check(name, unit, row["bar"], row["solid"], tolerance, _REASONS[tolerance])
    misses = sum(not row["ok"] for row in rows.values())
    yield Check("rows-missed", "", 0, misses, 0.0, "a count, over every cut that is compared")


def tension() -> Iterator[Check]:
    """`femcore run` on the example `stepped-bar`, with `--solid`."""
    yield from _rows(solved("stepped-bar", solid=True), "N", "sigma", "elongation")


def torsion() -> Iterator[Check]:
    """The same for the example `shaft`."""
    yield from _rows(solved("shaft", solid=True), "T", "tau", "twist")


def bending() -> Iterator[Check]:
    """The same for the example `cantilever`."""
    yield from _rows(solved("cantilever", solid=True), "Q", "M", "sigma_bending", "deflection")


def variant() -> Iterator[Check]:
    """The comparison that `femcore variant example` makes."""
    yield from _rows(worked_example(), "Q", "M", "sigma_bending", "deflection")
