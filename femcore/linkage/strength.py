"""A link as a bar: its worst crank angle, its size, and its safety against buckling.

The whole cycle is screened on a grid of cuts; the bar solver then gives the exact epures at
the angles that the screening picks.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from femcore import bar
from femcore.arrays import FloatArray
from femcore.bar import BarResult, Check, Design, Size, Unknown, check_bar, size_bar, solve_bar
from femcore.bar.unknowns import least_passing
from femcore.linkage.link_loads import LinkLoads, axis_range, link_loads
from femcore.linkage.plane import TURN, degrees
from femcore.linkage.solution import LinkageResult
from femcore.materials import Material
from femcore.messages import InputError, Message
from femcore.sections import Section

_NOISE = 1e-10  # of the largest load


@dataclass(frozen=True)
class Buckling:
    """At the worst crank angle, for a bar pinned at both ends and bending in its weaker plane."""

    angle: float
    force: float  # the greatest compression, N
    slenderness: float
    euler_factor: float
    critical_stress: float  # Euler's, or above half the yield stress Johnson's parabola
    factor: float


@dataclass(frozen=True)
class LinkSize:
    name: str
    required: float
    chosen: float
    governed_by: str  # a criterion of the design, or "buckling"


@dataclass(frozen=True, eq=False)
class LinkStrength:
    link: int
    section: Section
    angle: float  # the crank angle of the greatest stress
    bar: BarResult  # at that angle
    stress: FloatArray  # the greatest in the link, over the result's cycle
    checks: tuple[tuple[float, Check], ...]  # each at its own worst crank angle
    buckling: Buckling | None  # None if the link is never compressed
    warnings: tuple[Message, ...]


def _running_integral(values: FloatArray, x: FloatArray) -> FloatArray:
    steps = (values[:, 1:] + values[:, :-1]) / 2 * np.diff(x)
    return np.hstack([np.zeros((len(x), 1)), np.cumsum(steps, axis=1)])


class _Screen:
    """A link's internal forces over the cycle, which do not depend on its section."""

    def __init__(self, result: LinkageResult, link: int, material: Material) -> None:
        self.loads: LinkLoads = link_loads(result.cycle, link)
        self.angles = result.cycle.motion.angles % TURN
        self.material = material
        self.x = self.loads.cuts()
        self.axial, self.shear, self.moment = self.loads.internal_forces(self.x)
        largest = max(np.abs(self.axial).max(), np.abs(self.moment).max() / self.loads.length)
        self.noise = _NOISE * float(largest)

    def stress(self, section: Section) -> FloatArray:
        if not (section.properties.W and section.properties.I):
            raise InputError("The custom section of a link needs I and W.")
        bending = np.abs(self.moment) / section.properties.W
        return np.asarray((np.abs(self.axial) / section.properties.area + bending).max(axis=1))

    def worst(self, criterion: str, section: Section) -> int:
        """The position in the cycle at which a criterion is hardest to meet."""
        if criterion == "shear":
            return int(np.abs(self.shear).max(axis=1).argmax())
        if criterion == "deflection":
            sag = _running_integral(_running_integral(self.moment, self.x), self.x)
            return int(np.abs(sag - sag[:, -1:] * self.x / self.loads.length).max(axis=1).argmax())
        return int(self.stress(section).argmax())

    def most_compressed(self) -> set[int]:
        """By the greatest compression, and by its work on a half sine wave."""
        if self.axial.min() >= -self.noise:
            return set()
        work = np.trapezoid(self.axial * np.cos(np.pi * self.x / self.loads.length) ** 2, self.x)
        return {int(self.axial.min(axis=1).argmin()), int(np.argmin(work))}

    def as_bar(self, index: int, section: Section) -> bar.Bar:
        """The free bar at one position, with the loads at one place added together."""
        loads, length = self.loads, self.loads.length
        places = (loads.places[index] / length).round(12)
        found: list[bar.Force | bar.Couple | bar.Distributed] = []
        for share in np.unique(places).tolist():
            at, here = float(f"{share * length:.11g}") if share < 1 else length, places == share
            force = self._clean(loads.forces[index, here].sum())
            couple = self._clean(loads.couples[index, here].sum() / length).real * length
            found += [bar.Force(at, right=force.real, up=force.imag)] if force else []
            found += [bar.Couple(at, ccw=couple)] if couple else []
        first, last = (self._clean(end * length) / length for end in loads.spread[index])
        if first or last:
            right, up = (first.real, last.real), (first.imag, last.imag)
            found.append(bar.Distributed(0.0, length, right=right, up=up))
        return bar.Bar([bar.Segment(length, section, self.material)], loads=found)

    def _clean(self, force: complex) -> complex:
        return complex(
            *(part if abs(part) > self.noise else 0.0 for part in (force.real, force.imag))
        )


def _least_second_moment(section: Section) -> float:
    properties = section.properties
    return min(value for value in (properties.I, properties.I_side) if value)


def _buckling(screen: _Screen, section: Section) -> Callable[[Section], Buckling] | None:
    """The check as a function of the section: Euler's factor is proportional to the least I."""
    solved = {index: solve_bar(screen.as_bar(index, section)) for index in screen.most_compressed()}
    factors = [
        (factor, index) for index, item in solved.items() if (factor := item.buckling_factor)
    ]
    if not factors:
        return None
    factor, index = min(factors)
    force, limit = -solved[index].epures["N"].minimum.value, screen.material.yield_stress

    def check(other: Section) -> Buckling:
        area, least = other.properties.area, _least_second_moment(other)
        euler = factor * least / _least_second_moment(section)
        elastic = euler * force / area
        critical = elastic if elastic <= limit / 2 else limit - limit**2 / (4 * elastic)
        slenderness = screen.loads.length / math.sqrt(least / area)
        angle = float(screen.angles[index])
        return Buckling(angle, force, slenderness, euler, critical, critical * area / force)

    return check


def _size_for_strength(screen: _Screen, unknown: Unknown, design: Design) -> Size:
    """The worst angle depends on the size, so the two are found in turn."""
    build, sizes = unknown.sections[0], dict[int, Size]()
    trial = build(unknown.available(screen.loads.length / 20))
    # With no allowable value at all, the bar's sizing says what is missing.
    criteria = list(design.limits) or ["stress"]
    while fresh := {screen.worst(name, trial) for name in criteria} - sizes.keys():
        for index in fresh:
            sizes[index] = size_bar(screen.as_bar(index, trial), [unknown], design).sizes[0]
        largest = max(sizes.values(), key=lambda size: size.required)
        trial = build(unknown.available(largest.required or largest.chosen))
    return largest


def size_link(
    result: LinkageResult,
    link: int,
    unknown: Unknown,
    material: Material,
    design: Design,
    buckling_safety: float | None = None,
) -> LinkSize:
    """The least size of a link that holds at every crank angle; the link is segment 0."""
    screen, build = _Screen(result, link, material), unknown.sections[0]
    size = _size_for_strength(screen, unknown, design)
    check = _buckling(screen, build(size.chosen))
    if check and buckling_safety:
        needed = least_passing(
            lambda trial: buckling_safety / check(build(unknown.available(trial))).factor,
            size.chosen,
            *unknown.bounds,
        )
        if needed is None:
            raise InputError("No size of this section gives the safety against buckling.")
        if (needed := unknown.available(needed)) > size.required:
            chosen = max(size.chosen, unknown.standard(needed, design.round_to))
            return LinkSize(size.name, needed, chosen, "buckling")
    return LinkSize(size.name, size.required, size.chosen, size.governed_by)


def _warnings(
    result: LinkageResult, link: int, buckling: Buckling | None, safety: float
) -> list[Message]:
    linkage, found = result.linkage, list[Message]()
    body = linkage.bodies[link]
    if buckling is None:
        return found
    if buckling.factor < safety:
        found.append(
            Message(
                "It is not safe against buckling: at a crank angle of {angle}° its factor is "
                "{factor:.3g}, below {safety}.",
                angle=degrees(buckling.angle),
                factor=buckling.factor,
                safety=safety,
            )
        )
    pins = {place.real for name, place in body.points.items() if len(linkage.carriers[name]) > 1}
    # A free end may cut the critical load to a quarter, and an overhang further still.
    if not pins >= set(axis_range(body)) and buckling.euler_factor < 10 * safety:
        found.append(
            Message(
                "The buckling check takes it as pinned at both ends, but one end has no pin, so "
                "its true factor may be several times lower."
            )
        )
    return found


def check_link(
    result: LinkageResult,
    link: int,
    section: Section,
    material: Material,
    design: Design,
    buckling_safety: float | None = None,
) -> LinkStrength:
    """Check a straight link over the whole cycle."""
    screen = _Screen(result, link, material)
    worst = {name: screen.worst(name, section) for name in ("stress", *design.limits)}
    solved = {index: solve_bar(screen.as_bar(index, section)) for index in set(worst.values())}
    checks = tuple(
        (float(screen.angles[index]), check)
        for name, index in worst.items()
        for check in check_bar(solved[index], design)
        if check.criterion == name
    )
    check = _buckling(screen, section)
    buckling, index = check(section) if check else None, worst["stress"]
    return LinkStrength(
        link,
        section,
        float(screen.angles[index]),
        solved[index],
        screen.stress(section),
        checks,
        buckling,
        tuple(_warnings(result, link, buckling, buckling_safety or 1.0)),
    )
