"""A straight link as a free bar: its joint forces, loads, weight and inertia, in its own axes.

Only the mass, its centre and its moment of inertia are known, so the mass is laid out to match
those three: as much as possible evenly along the bar, and the rest at its ends and its centre.
A uniform rod thus comes out exact, and the bar is always in equilibrium.
"""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import FloatArray
from femcore.linkage.forces import State
from femcore.linkage.model import Link
from femcore.linkage.plane import Vectors
from femcore.messages import InputError

_ROUNDING = 1e-9


@dataclass(frozen=True)
class MassLayout:
    spread: float  # evenly along the bar, t
    at_start: float
    at_centre: float
    at_end: float
    rotor: float  # inertia at the centre beyond what mass on the bar can give, t·mm²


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
        total = first * x + rise * x**2 / 2
        moment = first.imag * x**2 / 2 + rise.imag * x**3 / 6
        for place, force, couple in zip(self.places.T, self.forces.T, self.couples.T, strict=True):
            arm = x - place[:, None]
            total += (arm > 0) * force[:, None]
            moment += (arm > 0) * (force.imag[:, None] * arm - couple[:, None])
        return -total.real, total.imag, moment

    def cuts(self) -> FloatArray:
        """Rising distances: both sides of every load, and close cuts between them."""
        even = np.broadcast_to(np.linspace(0, self.length, 65), (len(self.places), 65))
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
    """With a and b the centre's distances from the ends, m·a·b − J = m_spread·l²/6.

    >>> lay_out_mass(Link("rod", {"A": 0, "B": 6}, mass=2, inertia=6, centre=3))
    MassLayout(spread=2.0, at_start=0.0, at_centre=0.0, at_end=0.0, rotor=0.0)
    """
    start, end = axis_range(link)
    length, before, after = end - start, link.centre.real - start, end - link.centre.real
    most = link.mass * before * after
    inertia = min(link.inertia, most)
    # Below this inertia per mass an end would need a negative mass, so some goes to the centre.
    least = before * after - min(before, after) * length / 3
    outer = min(link.mass, inertia / least) if least > 0 else 0.0
    spread = max(0.0, 6 * (outer * before * after - inertia) / length**2)
    return MassLayout(
        spread,
        max(0.0, outer * after / length - spread / 2),
        link.mass - outer,
        max(0.0, outer * before / length - spread / 2),
        link.inertia - inertia,
    )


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

    loads = _outer_loads(state, number)
    for x, mass, rotor in (
        (start, layout.at_start, 0.0),
        (link.centre.real, layout.at_centre, layout.rotor),
        (end, layout.at_end, 0.0),
    ):
        place = motion.carried(number, x).position
        loads.append((place, mass * per_mass(x), -rotor * turn.acceleration))
    places = np.column_stack([motion.local(number, load[0]) for load in loads])
    nearest = places.real.clip(start, end)
    if np.abs(places - nearest).max() > 1e-6 * (end - start):
        raise InputError(
            "A slider runs beside the link '{link}' or past its end, so the link is no straight "
            "bar. Put the slider's line on the link's axis, and give the link a point beyond it.",
            link=link.name,
        )
    back = np.exp(-1j * turn.position)[:, None]
    return LinkLoads(
        end - start,
        nearest - start,
        np.column_stack([load[1] for load in loads]) * back,
        np.column_stack([load[2] for load in loads]),
        np.column_stack([per_mass(start), per_mass(end)]) * back * layout.spread / (end - start),
    )
