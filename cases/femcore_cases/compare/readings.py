"""A solved solid, read as a bar: section forces, motions and surface stresses by epure name."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from femcore.arrays import FloatArray, IntArray, Vector
from femcore.bar.model import Bar
from femcore.sections import Box, Section
from femcore.solid import StaticResult
from femcore.solid.cuts import Cut, cuts
from femcore.solid.probes import probe
from femcore_cases.compare.zones import Layout, depth, segment_at

Readings = dict[str, dict[float, float]]  # by epure name, then by position
_ZZ, _YZ, _XZ = 2, 3, 4
_GAUGES = 6  # in each section


def read_solid(bar: Bar, result: StaticResult, layout: Layout, also: Sequence[float]) -> Readings:
    """Motions are read at the cuts and at `also`: unlike stresses, they hold in the zones too."""
    readings: Readings = defaultdict(dict)
    places = sorted({*layout.clear, *layout.shaded, *also})
    for x, cut in zip(places, cuts(result, [(0, 0, x) for x in places], (0, 0, 1)), strict=True):
        found = _motions(cut, _shear_centre(bar, x)[1])
        if x in layout.clear or x in layout.shaded:
            found |= _forces(cut, _shear_centre(bar, x))
            if segment_at(bar, x).section.is_open:
                found["T"] = _open_torque(bar, result, x)
        for name, value in found.items():
            readings[name][x] = float(value)
    sections = {x: segment_at(bar, x).section for x in layout.clear}
    points = [(*gauge, x) for x, section in sections.items() for gauge in _gauges(section)]
    distinct, order = np.unique(np.reshape(points, (-1, 3)), axis=0, return_inverse=True)
    stresses = probe(result, distinct).stress[order].reshape(len(sections), _GAUGES, 6)
    for (x, section), stress in zip(sections.items(), stresses, strict=True):
        for name, value in _stresses(section, stress).items():
            readings[name][x] = float(value)
    return dict(readings)


def _shear_centre(bar: Bar, x: float) -> Vector:
    return 0.0, segment_at(bar, x).section.properties.shear_centre, x


def _forces(cut: Cut, centre: Sequence[float]) -> dict[str, float]:
    (up, toward, along), (about_up, about_toward, _) = cut.force, cut.moment
    torque = cut.moment_about(centre)[2]
    bending = {"Q": -up, "M": about_toward, "Q_side": -toward, "M_side": -about_up}
    return {"N": along, "T": torque, **bending}


class _Unsmoothed(StaticResult):
    def cell_stress(self, cells: IntArray | slice = slice(None)) -> FloatArray:
        return self.raw_stress(cells)


def _open_torque(bar: Bar, result: StaticResult, x: float) -> float:
    """An open section's torque is carried across its thin walls, which smoothing would blur.

    The unsmoothed stress is true on average, so its torque is averaged over a short stretch.
    """
    raw = _Unsmoothed(**{field.name: getattr(result, field.name) for field in fields(result)})
    reach = min(0.1 * depth(segment_at(bar, x)), x, bar.length - x)
    points = [(0.0, 0.0, z) for z in np.linspace(x - reach, x + reach, 5)]
    nearby = cuts(raw, points, (0, 0, 1))
    return float(np.mean([cut.moment_about(_shear_centre(bar, x))[2] for cut in nearby]))


def _motions(cut: Cut, offset: float) -> dict[str, float]:
    (up, toward, along), twist = cut.displacement, cut.rotation[2]
    across = {"deflection": up - twist * offset, "deflection_side": toward}
    return {"elongation": along, "twist": twist, **across}


def _gauges(section: Section) -> list[tuple[float, float]]:
    """Pairs of opposite points, (up, toward): for bending, for side bending and for torsion."""
    height, width = section.extent
    top, side = height / 2, width / 2
    sides = [(0.0, side), (0.0, -side)]
    if section.is_open:  # nothing lies at mid-height but the web
        towards = [toward for _, toward in section.outline[0]]
        corners = [(up, toward) for up in (top, -top) for toward in (max(towards), min(towards))]
        return [(top, 0.0), (-top, 0.0), *corners]
    # Torsion peaks in the middle of the longer sides; Bredt's stress is that of a wall's mid-line.
    inset = section.wall / 2 if isinstance(section, Box) else 0.0
    up, toward = (0.0, side - inset) if height > width else (top - inset, 0.0)
    return [(top, 0.0), (-top, 0.0), *sides, (up, toward), (-up, -toward)]


def _stresses(section: Section, stress: FloatArray) -> dict[str, float]:
    """The sum and difference over each pair part the stresses of N, M and T from each other."""
    top, bottom, near, far = stress[:4, _ZZ]
    if section.is_open:  # warping stresses cancel between the two flanges
        near, far = (stress[2:4, _ZZ] + stress[4:, _ZZ]) / 2
    gauges = _gauges(section)
    front, back = gauges[2][1], gauges[3][1]
    found = {
        "sigma": (top + bottom) / 2,
        "sigma_bending": (bottom - top) / 2,
        "sigma_bending_side": (far - near) / (front - back) * max(front, -back),
    }
    if not section.is_open:  # whose shear stress peaks in its sharp corners, without limit
        up, toward = np.sign(gauges[4])
        twisting = (stress[4] - stress[5]) / 2
        found["tau"] = up * twisting[_YZ] - toward * twisting[_XZ]
    return found
