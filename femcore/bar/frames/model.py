"""A plane frame as it is drawn: x to the right, y up, in mm, N and MPa.

Points, directions and forces in the plane are complex numbers, x + iy.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import NamedTuple

from femcore.bar.model import Intensity, SelfWeight, SupportType
from femcore.materials import STEEL, Material
from femcore.sections import Section


def unit(angle: float) -> complex:
    """The direction at this angle from +x, with exact zeros along the axes."""
    way = cmath.exp(1j * angle)
    return complex(*(part if abs(part) > 1e-14 else 0.0 for part in (way.real, way.imag)))


def cross(arm: complex, force: complex) -> float:
    """The counter-clockwise moment of a force at the end of an arm."""
    return arm.real * force.imag - arm.imag * force.real


@dataclass(frozen=True)
class Node:
    """At a `hinge` every member turns freely."""

    name: str
    x: float
    y: float
    _: KW_ONLY
    hinge: bool = False


@dataclass(frozen=True)
class Member:
    """A straight bar between two nodes. A frame without sections gets its forces only.

    `hinges` names the nodes at which this member alone turns freely. A `truss` member is hinged
    at both, and takes loads only there.
    """

    start: str
    end: str
    section: Section | None = None
    material: Material = STEEL
    _: KW_ONLY
    hinges: Sequence[str] = ()
    truss: bool = False

    @property
    def name(self) -> str:
        """The two nodes in a row, with a dash between them unless both are single letters."""
        joined = self.start + self.end
        return joined if len(joined) == 2 and joined.isalpha() else f"{self.start}-{self.end}"


class Restraint(NamedTuple):
    """One reaction: a force along `way`, or a couple if `way` is zero."""

    node: str
    way: complex
    stiffness: float  # infinite if rigid
    imposed: float  # the ground's own motion


@dataclass(frozen=True)
class Support:
    """Springs act on the motions that the type frees.

    `angle`, from +x, is the line of the force of a roller or a spring (upright by default) or of
    a guide (level by default).
    """

    node: str
    type: SupportType
    _: KW_ONLY
    angle: float | None = None
    stiffness: float = 0.0  # N/mm
    rotational_stiffness: float = 0.0  # N·mm/rad
    settlement: float = 0.0  # downward
    shift: float = 0.0  # to the right
    rotation: float = 0.0  # counter-clockwise

    @property
    def way(self) -> complex:
        if self.angle is None:
            return 1 + 0j if self.type == "guide" else 1j
        return unit(self.angle)

    def symbol(self, restraint: Restraint) -> str:
        """X and Y at a pin or a clamp, R along `way`, S for a spring across it, M for a couple."""
        if not restraint.way:
            return "M"
        if self.type in ("fixed", "pin"):
            return "X" if restraint.way == 1 else "Y"
        return "R" if restraint.way == self.way else "S"

    @property
    def restraints(self) -> list[Restraint]:
        stiffnesses: dict[complex, float]
        if self.type in ("fixed", "pin"):
            stiffnesses = {1: math.inf, 1j: math.inf}
        elif self.type == "spring":
            stiffnesses = {self.way: self.stiffness}
        else:
            free = self.way * (1j if self.type == "guide" else -1j)
            stiffnesses = {self.way: math.inf, free: self.stiffness}
        stiffnesses[0] = math.inf if self.type in ("fixed", "guide") else self.rotational_stiffness
        moved = complex(self.shift, -self.settlement)
        return [
            Restraint(self.node, way, stiffness, (moved / way).real if way else self.rotation)
            for way, stiffness in stiffnesses.items()
            if stiffness
        ]


@dataclass(frozen=True)
class NodeLoad:
    """A force and a couple on a node."""

    node: str
    _: KW_ONLY
    right: float = 0.0
    up: float = 0.0
    ccw: float = 0.0


@dataclass(frozen=True)
class PointLoad:
    """A force and a couple on a member, `at` this distance from its start."""

    member: str
    at: float
    _: KW_ONLY
    right: float = 0.0
    up: float = 0.0
    ccw: float = 0.0


@dataclass(frozen=True)
class Distributed:
    """Force per length of the member, uniform or linear; an `end` of None is the member's end."""

    member: str
    start: float = 0.0
    end: float | None = None
    _: KW_ONLY
    right: Intensity = 0.0
    up: Intensity = 0.0

    @property
    def intensities(self) -> tuple[complex, complex]:
        """At the start and at the end."""
        right, up = (v if isinstance(v, Sequence) else (v, v) for v in (self.right, self.up))
        return complex(right[0], up[0]), complex(right[1], up[1])


@dataclass(frozen=True)
class Heating:
    """A uniform rise of a member's temperature, in K."""

    member: str
    change: float


Load = NodeLoad | PointLoad | Distributed | Heating | SelfWeight


def load_letter(load: Load) -> str:
    if isinstance(load, NodeLoad | PointLoad):
        return "F" if load.right or load.up else "M"
    return "q" if isinstance(load, Distributed) else ""


@dataclass(frozen=True)
class Frame:
    """Without `axial_deformation` only truss members stretch under load, as textbooks assume."""

    nodes: Sequence[Node]
    members: Sequence[Member]
    supports: Sequence[Support] = ()
    loads: Sequence[Load] = ()
    _: KW_ONLY
    axial_deformation: bool = True

    @cached_property
    def points(self) -> dict[str, complex]:
        return {node.name: complex(node.x, node.y) for node in self.nodes}

    @cached_property
    def named_members(self) -> dict[str, Member]:
        return {member.name: member for member in self.members}

    @cached_property
    def size(self) -> float:
        """The diagonal of the box around the nodes."""
        xs, ys = [node.x for node in self.nodes], [node.y for node in self.nodes]
        return math.hypot(max(xs) - min(xs), max(ys) - min(ys))

    @cached_property
    def _hinged_nodes(self) -> set[str]:
        return {node.name for node in self.nodes if node.hinge}

    @cached_property
    def turning_nodes(self) -> set[str]:
        """The nodes that can take a couple: a member or a support is rigidly joined to them."""
        joined = {n for m in self.members for n in (m.start, m.end) if not self.is_hinged(m, n)}
        held = {r.node for support in self.supports for r in support.restraints if not r.way}
        return joined | held

    @property
    def has_sections(self) -> bool:
        return all(member.section is not None for member in self.members)

    @property
    def is_truss(self) -> bool:
        return all(member.truss for member in self.members)

    def members_at(self, node: str) -> list[Member]:
        return [member for member in self.members if node in (member.start, member.end)]

    def is_hinged(self, member: Member, node: str) -> bool:
        return member.truss or node in member.hinges or node in self._hinged_nodes

    def chord(self, member: Member) -> complex:
        """From the member's start to its end."""
        return self.points[member.end] - self.points[member.start]

    def point_on(self, member: Member, distance: float) -> complex:
        chord = self.chord(member)
        return self.points[member.start] + chord * distance / abs(chord)
