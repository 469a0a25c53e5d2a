"""A straight link as a free bar: its joint forces, loads, weight and inertia, in its own axes.

Only the mass, its centre and its moment of inertia are known. They fix the resultant and the
first moment of the weight and inertia, and so one linearly varying load, which is exact for a
uniform rod. What no spread mass could give (an inertia too small, or too great) acts at the centre.
"""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import FloatArray
from femcore.linkage.forces import State
from femcore.linkage.model import Link
from femcore.linkage.plane import Vectors
from femcore.messages import InputError

_ROUNDING = 1e-9
_CUTS = 41


@dataclass(frozen=True)
class MassLayout:
    """The part of a link's mass and inertia that is spread along it; the rest is at its centre."""

    mass: float  # t
    inertia: float  # t·mm²


@dataclass(frozen=True, eq=False)
class LinkLoads:
    """Forces are `along + i·across`; distances run from the bar's start."""

    length: float
    places: FloatArray  # (angles, loads)
    forces: Vectors
    couples: FloatArray
    spread: Vectors  # (angles, 2): force per length at the start and at the end

    def internal_forces(self, x: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """N, Q and M at the cuts `x` (angles, cuts)."""
        first, rise = self.spread[:, :1], np.diff(self.spread) / self.length
        axial = -x * (first.real + rise.real / 2 * x)
        shear = x * (first.imag + rise.imag / 2 * x)
        moment = x * x * (first.imag / 2 + rise.imag / 6 * x)
        for place, force, couple in zip(self.places.T, self.forces.T, self.couples.T, strict=True):
            if force.any() or couple.any():
                arm = x - place[:, None]
                passed = arm > 0
                axial -= passed * force.real[:, None]
                shear += passed * force.imag[:, None]
                moment += passed * (force.imag[:, None] * arm - couple[:, None])
        return axial, shear, moment

    def cuts(self) -> FloatArray:
        """Rising distances: both sides of every load, and close cuts between them."""
        even = np.broadcast_to(np.linspace(0, self.length, _CUTS), (len(self.places), _CUTS))
        gap = _ROUNDING * self.length
        cuts = np.hstack([even, self.places - gap, self.places + gap])
        return np.sort(cuts.clip(gap, self.length - gap))


def axis_range(link: Link) -> tuple[float, float]:
    """Where a straight link starts and ends on its own x axis."""
    places = np.array([*link.points.values(), link.centre], dtype=complex)
    if link.span == 0 or np.abs(places.imag).max() > _ROUNDING * link.span:
        raise InputError(
            "The link '{link}' has a section, so it must be a straight bar: give it two or more "
            "points, all on one line.",
            link=link.name,
        )
    return float(places.real.min()), float(places.real.max())


def lay_out_mass(link: Link) -> MassLayout:
    """Mass on a bar has at most the inertia m·a·b, with a and b the centre's distances from the
    ends. The least that needs none at the centre is that of an even spread and one heavy end.

    >>> lay_out_mass(Link("rod", {"A": 0, "B": 6}, mass=2, inertia=6, centre=3))
    MassLayout(mass=2, inertia=6)
    """
    start, end = axis_range(link)
    before, after = link.centre.real - start, end - link.centre.real
    inertia = min(link.inertia, link.mass * before * after)
    least = before * after - min(before, after) * (end - start) / 3
    all_spread = inertia >= link.mass * least * (1 - _ROUNDING) > 0
    return MassLayout(link.mass if all_spread else inertia / (least or 1.0), inertia)


def _outer_loads(state: State, number: int) -> list[tuple[Vectors, Vectors, FloatArray]]:
    """Place, force and couple of each joint and applied load, in the frame's axes."""
    motion, linkage = state.motion, state.motion.linkage
    loads = [
        (motion.carried(number, action.local).position, action.force, action.couple)
        for action in state.actions
        if action.link == number and action.kind == "load"
    ]
    for reaction in state.reactions.values():
        if number in reaction.pair.links:
            sign = 1 if number == reaction.pair.links[1] else -1
            place = motion.point(reaction.pair.point).position
            loads.append((place, sign * reaction.force, sign * reaction.couple))
    if number == linkage.crank.link:
        pivot = motion.point(linkage.pivot).position
        loads.append((pivot, 0 * pivot, state.balancing_moment))
    return loads


def link_loads(state: State, number: int) -> LinkLoads:
    """Everything that acts on a link, at each of the state's crank angles."""
    motion = state.motion
    link, turn = motion.linkage.bodies[number], motion.rotation(number)
    (start, end), layout = axis_range(link), lay_out_mass(link)

    def per_mass(x: float) -> Vectors:
        return np.asarray(-1j * motion.linkage.gravity - motion.carried(number, x).acceleration)

    length, centre = end - start, link.centre.real
    lumped = (link.mass - layout.mass) * per_mass(centre)
    rotor = (layout.inertia - link.inertia) * turn.acceleration
    loads = [*_outer_loads(state, number), (motion.centre(number).position, lumped, rotor)]
    total = layout.mass * per_mass(centre)
    about_middle = total * (centre - (start + end) / 2)
    about_middle += layout.inertia * (per_mass(end) - per_mass(start)) / length
    places = np.column_stack([motion.local(number, load[0]) for load in loads])
    nearest = places.real.clip(start, end)
    if np.abs(places - nearest).max() > 1e-6 * length:
        raise InputError(
            "A slider runs beside the link '{link}' or past its end, so the link is no straight "
            "bar. Put the slider's line on the link's axis, and give the link a point beyond it.",
            link=link.name,
        )
    back = np.exp(-1j * turn.position)[:, None]
    return LinkLoads(
        length,
        nearest - start,
        np.column_stack([load[1] for load in loads]) * back,
        np.column_stack([load[2] for load in loads]),
        (total[:, None] + np.outer(about_middle, [-6, 6]) / length) * back / length,
    )
