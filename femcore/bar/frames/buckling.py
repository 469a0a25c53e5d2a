"""The factor on the loads at which a frame buckles elastically.

Members get their exact stiffness under axial force (the stability functions). Where N varies
along a member its most compressive value stands for all of it, which errs on the safe side.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from femcore.arrays import FloatArray
from femcore.bar.frames.compliance import rigidities
from femcore.bar.frames.model import Frame
from femcore.bar.frames.statics import Statics, add_at_node

# P L² / EI at which a member buckles between held nodes, by its number of rigid joints.
_BETWEEN_NODES = np.array([math.pi**2, 4.493409457909064**2, 4 * math.pi**2])
_NEVER = 1e12
_PRECISION = 1e-7


class Buckling(NamedTuple):
    factor: float
    member: str | None  # None where the frame buckles as a whole
    sideways: bool = False  # out of the frame's plane


def _end_stiffness(thrust: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Moment per turn, in EI/L, with equal and with opposite end moments, under P L² / EI."""
    small = np.abs(thrust) < 1e-4
    half = np.sqrt(np.where(small, 1.0, thrust) + 0j) / 2
    equal = (2 * half / np.tan(half)).real
    opposite = (2 * half**2 / (1 - half / np.tan(half))).real
    return np.where(small, 2 - thrust / 6, equal), np.where(small, 6 - thrust / 10, opposite)


class _Stiffness:
    """The frame's stiffness against the motions that its supports allow, at any load factor."""

    def __init__(self, frame: Frame, statics: Statics, axial: FloatArray) -> None:
        self.lengths = np.array([abs(frame.chord(member)) for member in frame.members])
        stretching, bending = np.array([rigidities(member) for member in frame.members]).T
        self.thrust = -axial * self.lengths**2 / bending
        self.joints = (statics.columns[:, 1:] >= 0).sum(axis=1)
        self.bending = np.where(self.joints > 0, bending, 0.0) / self.lengths
        springs = np.array([restraint.stiffness for restraint in statics.restraints])
        held = np.isinf(springs)
        grounded = statics.matrix[:, statics.first_reaction :]
        barred = np.hstack([grounded[:, held], statics.free])
        allowed = np.linalg.svd(barred)[0][:, barred.shape[1] :]
        strains = np.vstack([(statics.matrix / statics.units).T @ allowed, 0 * allowed[:1]])
        elongation, self.first, self.last = strains[statics.columns.T]
        sprung = strains[statics.first_reaction : -1][~held]
        self.elastic = _energy(elongation, stretching / self.lengths)
        self.elastic += _energy(sprung, springs[~held])
        drift = np.zeros((len(frame.members), len(allowed)))
        for row, member, length in zip(drift, frame.members, self.lengths, strict=True):
            across = 1j * frame.chord(member) / length
            add_at_node(row, statics.rows[member.end], across)
            add_at_node(row, statics.rows[member.start], -across)
        self.geometric = _energy(drift @ allowed, axial / self.lengths)

    def is_stable(self, factor: float) -> bool:
        equal, opposite = _end_stiffness(factor * self.thrust)
        with np.errstate(divide="ignore", invalid="ignore"):
            propped = equal * opposite / (equal + opposite)
        equal, opposite = (np.where(self.joints == 1, propped, k / 2) for k in (equal, opposite))
        matrix = self.elastic + factor * self.geometric
        matrix += _energy(self.first + self.last, self.bending * equal)
        matrix += _energy(self.first - self.last, self.bending * opposite)
        try:
            np.linalg.cholesky(matrix)
        except np.linalg.LinAlgError:
            return False
        return True


def _energy(strains: FloatArray, stiffnesses: FloatArray) -> FloatArray:
    used = stiffnesses != 0
    return np.asarray((strains[used].T * stiffnesses[used]) @ strains[used])


def _in_plane(frame: Frame, statics: Statics, axial: FloatArray) -> Buckling | None:
    stiffness = _Stiffness(frame, statics, axial)
    # Below the least load that buckles a member between held nodes, a stiffness that is positive
    # definite means stability (Wittrick and Williams).
    nearness = stiffness.thrust / _BETWEEN_NODES[stiffness.joints]
    high = 1 / max(nearness.max(), 1 / _NEVER)
    if stiffness.is_stable(high * (1 - _PRECISION)):
        name = frame.members[nearness.argmax()].name
        return Buckling(float(high), name) if nearness.max() > 1 / _NEVER else None
    low = high / 8
    while not stiffness.is_stable(low) and low > 1 / _NEVER:
        low, high = low / 8, low
    while high - low > _PRECISION * high:
        middle = (low + high) / 2
        low, high = (middle, high) if stiffness.is_stable(middle) else (low, middle)
    return Buckling(float(low + high) / 2, None)


def _sideways(frame: Frame, axial: FloatArray) -> Buckling | None:
    """Euler's load of each member about its other axis, with its nodes held in the plane."""
    found = [
        Buckling(math.pi**2 * member.material.E * inertia / (-force * length**2), member.name, True)
        for member, force in zip(frame.members, axial.tolist(), strict=True)
        if force < 0 and member.section and (inertia := member.section.properties.I_side)
        for length in [abs(frame.chord(member))]
    ]
    return min(found, key=lambda item: item.factor, default=None)


def find_buckling(frame: Frame, statics: Statics, least_axial: Sequence[float]) -> list[Buckling]:
    """In the frame's plane and out of it, as far as each can happen."""
    axial = np.array(least_axial)
    if axial.min() >= 0:
        return []
    return [item for item in (_in_plane(frame, statics, axial), _sideways(frame, axial)) if item]
