"""Buckling loads and natural frequencies of one slender bar."""

import math
from collections.abc import Iterator

from femcore.mesh import Mesh
from femcore.sections import Rectangle
from femcore.solid import FaceForce, Fixed, solve_buckling, solve_modes, solve_static
from femcore_geometry import beam, mesh_solid
from femcore_validation.meshes import BENCHMARK_STEEL as STEEL
from femcore_validation.records import Check

_LENGTH, _WIDE, _THIN = 500.0, 20.0, 10.0
_WEAK, _STIFF = _WIDE * _THIN**3 / 12, _THIN * _WIDE**3 / 12
_CLAMPED_FREE, _FREE_FREE = (1.875104, 4.694091, 7.854757, 10.995541), (4.730041, 7.853205)
_SLENDER = "the formula leaves out shear and rotary inertia, which tell on the higher modes"


def _mesh() -> Mesh:
    return mesh_solid(beam(Rectangle(width=_THIN, height=_WIDE), _LENGTH), 6.0)


def euler() -> Iterator[Check]:
    """A 500 × 20 × 10 mm bar, clamped at one end and pressed at the other. E = 210 GPa."""
    load = 1000.0
    result = solve_static(_mesh(), STEEL, [Fixed("root")], [FaceForce("tip", (0, 0, -load))])
    factors = solve_buckling(result, 3).factors
    modes = {"weak": (1, _WEAK), "stiff": (1, _STIFF), "weak-second": (3, _WEAK)}
    reason = "the formula leaves out shear, and the stiffening by a solid's clamp"
    for (name, (quarters, inertia)), factor in zip(modes.items(), factors, strict=True):
        critical = (quarters * math.pi / (2 * _LENGTH)) ** 2 * STEEL.E * inertia
        yield Check(name, "N", critical, factor * load, 0.01, reason)


def frequencies() -> Iterator[Check]:
    """The same bar, of 7850 kg/m³: its first six modes when clamped at one end, and its first
    three elastic modes when free.
    """
    mesh = _mesh()
    clamped = solve_modes(mesh, STEEL, [Fixed("root")], 6).frequencies
    for mode, pair in enumerate(zip(_bending(_CLAMPED_FREE)[:6], clamped, strict=True), 1):
        yield Check(f"clamped-{mode}", "Hz", *pair, 0.01, _SLENDER)
    free = solve_modes(mesh, STEEL, [], 9).frequencies
    yield Check("rigid-modes", "", 6, int((abs(free) < 0.1).sum()), 0.0, "a count")
    for mode, pair in enumerate(zip(_bending(_FREE_FREE)[:3], free[6:], strict=True), 1):
        yield Check(f"free-{mode}", "Hz", *pair, 0.01, _SLENDER)


def _bending(roots: tuple[float, ...]) -> list[float]:
    """k² √(EI / ρA) / 2πl², for both planes, in rising order."""
    mass = STEEL.density * _WIDE * _THIN
    return sorted(
        (root / _LENGTH) ** 2 * math.sqrt(STEEL.E * inertia / mass) / (2 * math.pi)
        for root in roots
        for inertia in (_WEAK, _STIFF)
    )
