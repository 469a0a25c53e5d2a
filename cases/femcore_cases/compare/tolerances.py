"""How far the solid may differ from the bar, and why.

Each tolerance is a fixed part for the mesh, plus what beam theory is known to leave out. That
part is estimated from the bar alone, so no error of the solid can widen it.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from femcore.bar.model import Bar, Segment
from femcore.bar.result import BarResult
from femcore.bar.solve import solve_bar
from femcore.messages import Message, listed
from femcore_cases.compare.quantities import QUANTITIES
from femcore_cases.compare.zones import depth, is_walled, warping_restraints

_FIXED = {
    "force": (0.01, Message("mesh error")),
    "stress": (0.02, Message("mesh error")),
    "motion": (0.02, Message("mesh and local strain")),
}
_THIN_WALL = 0.03  # the error of the thin-wall formulas for J and Wt
_NEGLIGIBLE = 0.001
# Behind a step the thicker part takes up the load gradually. For a bar on a half-space that is as
# soft as 0.7 diameters more of the bar in tension, and less in bending and torsion.
_PENETRATION = 0.5


@dataclass(frozen=True)
class Tolerances:
    solution: BarResult

    def of(self, name: str, places: Collection[float], scale: float) -> tuple[float, Message]:
        """The tolerance as a fraction of `scale`, and its reason."""
        parts = [_FIXED[QUANTITIES[name].group]]
        for other, reason in self._refined:
            if name in other.epures and name in self.solution.epures:
                plain, refined = self.solution.epures[name], other.epures[name]
                parts.append((max(abs(refined(x) - plain(x)) for x in places) / scale, reason))
        if name in ("twist", "tau") and any(map(is_walled, self.solution.bar.segments)):
            parts.append((_THIN_WALL, Message("thin-wall torsion formulas")))
        parts.append((self._warping(name) / scale, Message("restrained warping")))
        parts = [(round(share, 3), reason) for share, reason in parts if share >= _NEGLIGIBLE]
        return round(sum(share for share, _ in parts), 3), listed([reason for _, reason in parts])

    def _warping(self, name: str) -> float:
        lag, solution = sum(warping_restraints(self.solution).values()), self.solution
        if name == "T" and lag and solution.redundancies["T"]:
            # Between two clamps the lost twist is made up by a change of the torque.
            segments = solution.bar.segments
            compliance = sum(
                s.length / s.material.G / (s.section.properties.J or 1) for s in segments
            )
            return lag / compliance
        return lag if name == "twist" else 0.0

    @cached_property
    def _refined(self) -> list[tuple[BarResult, Message]]:
        bar = self.solution.bar
        refined = []
        if not bar.shear_deformation:
            sheared = solve_bar(replace(bar, shear_deformation=True))
            refined.append((sheared, Message("shear strain")))
        if len({segment.section for segment in bar.segments}) > 1:
            refined.append((solve_bar(_with_soft_steps(bar)), Message("give of the steps")))
        return refined


def _with_soft_steps(bar: Bar) -> Bar:
    """The bar with the thinner section of each step carried on into the thicker one."""
    segments = []
    padded = [bar.segments[0], *bar.segments, bar.segments[-1]]
    for before, own, after in zip(padded, padded[1:], padded[2:], strict=False):
        left, right = _intrusion(before, own), _intrusion(after, own)
        rest = replace(own, length=own.length - left.length - right.length)
        segments += [part for part in (left, rest, right) if part.length]
    return replace(bar, segments=segments)


def _intrusion(neighbour: Segment, own: Segment) -> Segment:
    ratio = neighbour.section.properties.area / own.section.properties.area
    length = min(_PENETRATION * depth(neighbour), 0.45 * own.length) if ratio < 1 else 0.0
    # The weight stays as it was.
    material = replace(own.material, density=own.material.density / ratio)
    return Segment(length, neighbour.section, material)
