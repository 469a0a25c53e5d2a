"""The balance of a frame's nodes, A s = p, which depends on its layout alone.

The unknowns s are each member's axial force and end moments, then the reactions. The left null
space of A holds the motions of a mechanism, and its null space the states of self-stress.
Moments are divided by a typical length, so that every entry is of the order of one.
"""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import BoolArray, FloatArray, IntArray
from femcore.bar.frames.model import Frame, Restraint
from femcore.messages import InputError, Message

AXIAL, START_MOMENT, END_MOMENT = range(3)
_SINGULAR = 1e-9
_STILL = 1e-6  # of the largest motion of a mechanism


@dataclass(frozen=True, eq=False)
class Statics:
    arm: float  # the typical length
    rows: dict[str, IntArray]  # of each node: x, y, and the turn unless nothing resists it
    columns: IntArray  # (members, 3): of N and of the two end moments; −1 at a hinge
    restraints: list[Restraint]  # the last columns
    matrix: FloatArray
    inverse: FloatArray  # the pseudo-inverse
    self_stress: FloatArray  # (unknowns, redundancy), orthonormal
    free: FloatArray  # (rows, count), orthonormal: motions of the whole frame that nothing holds
    free_motion: Message | None  # the first of them, in words

    @property
    def first_reaction(self) -> int:
        return int(self.matrix.shape[1]) - len(self.restraints)

    @property
    def is_force(self) -> BoolArray:
        """For each unknown; the others are moments."""
        found = np.zeros(self.matrix.shape[1], dtype=bool)
        found[self.columns[:, AXIAL]] = True
        found[self.first_reaction :] = [bool(item.way) for item in self.restraints]
        return found

    @property
    def units(self) -> FloatArray:
        """What turns each unknown into N or N·mm."""
        return np.where(self.is_force, 1.0, self.arm)

    def meaning(self, column: int) -> Restraint | tuple[int, int]:
        """A reaction, or a member's index with AXIAL, START_MOMENT or END_MOMENT."""
        if column >= self.first_reaction:
            return self.restraints[column - self.first_reaction]
        member, part = np.argwhere(self.columns == column)[0]
        return int(member), int(part)


def add_at_node(vector: FloatArray, rows: IntArray, force: complex, couple: float = 0.0) -> None:
    vector[rows] += (force.real, force.imag, couple)[: len(rows)]


def analyse_statics(frame: Frame) -> Statics:
    """Refuses a mechanism, unless it can only slide as a whole or has no supports at all."""
    arm = float(np.mean([abs(frame.chord(member)) for member in frame.members]))
    counts = [3 if node.name in frame.turning_nodes else 2 for node in frame.nodes]
    numbers = np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])
    rows: dict[str, IntArray] = dict(zip(frame.points, numbers, strict=True))
    present = np.array(
        [
            [True, *(not frame.is_hinged(m, node) for node in (m.start, m.end))]
            for m in frame.members
        ]
    )
    columns = np.where(present, np.cumsum(present).reshape(present.shape) - 1, -1)
    restraints = [restraint for support in frame.supports for restraint in support.restraints]
    matrix = np.zeros((sum(counts), present.sum() + len(restraints)))
    for member, own in zip(frame.members, columns, strict=True):
        chord = frame.chord(member)
        way, shear = chord / abs(chord), 1j * chord * arm / abs(chord) ** 2
        actions = ((-way, 0, 0), (-shear, -1, 0), (shear, 0, 1))
        for column, (force, on_start, on_end) in zip(own, actions, strict=True):
            if column >= 0:
                add_at_node(matrix[:, column], rows[member.start], force, on_start)
                add_at_node(matrix[:, column], rows[member.end], -force, on_end)
    for column, item in enumerate(restraints, start=present.sum()):
        add_at_node(matrix[:, column], rows[item.node], -item.way, 0 if item.way else -1)
    left, sizes, right = np.linalg.svd(matrix)
    rank = int((sizes > _SINGULAR * sizes[0]).sum())
    free = left[:, rank:]
    motion = _harmless_motion(frame, rows, arm, free) if free.size else None
    inverse = (right[:rank].T / sizes[:rank]) @ left[:, :rank].T
    return Statics(arm, rows, columns, restraints, matrix, inverse, right[rank:].T, free, motion)


def mechanism(motion: Message) -> InputError:
    return InputError(
        "The frame is a mechanism: {motion}. Add a support or a member, or remove a hinge.",
        motion=motion,
    )


def _rigid_motions(frame: Frame, rows: dict[str, IntArray], arm: float) -> FloatArray:
    """Two slides, and a turn about the first node."""
    origin = next(iter(frame.points.values()))
    rigid = np.zeros((sum(map(len, rows.values())), 3))
    for name, point in frame.points.items():
        for column, moved in enumerate((1, 1j, 1j * (point - origin) / arm)):
            add_at_node(rigid[:, column], rows[name], moved, column == 2)
    return rigid


def _harmless_motion(
    frame: Frame, rows: dict[str, IntArray], arm: float, free: FloatArray
) -> Message:
    """A slide leaves the loads in balance. A turn on supports or a fold may not, so is refused."""
    rigid = _rigid_motions(frame, rows, arm)
    harmless = np.linalg.qr(rigid[:, : 2 if frame.supports else 3])[0]
    others, sizes, _ = np.linalg.svd(free - harmless @ (harmless.T @ free), full_matrices=False)
    if sizes[0] < _STILL:
        return _name_motion(frame, rows, arm, free)
    raise mechanism(
        _name_motion(frame, rows, arm, free if frame.supports else others[:, sizes > _STILL])
    )


def _name_motion(frame: Frame, rows: dict[str, IntArray], arm: float, free: FloatArray) -> Message:
    """A motion of the whole frame if there is one, else the nodes that can move."""
    origin, rigid = next(iter(frame.points.values())), _rigid_motions(frame, rows, arm)
    resisted = rigid - free @ (free.T @ rigid)
    for count in (1, 2, 3):
        _, sizes, mixes = np.linalg.svd(resisted[:, :count], full_matrices=False)
        if sizes[-1] < _STILL:
            x, y, turn = (*mixes[-1], 0.0, 0.0)[:3]
            if count < 3:
                return _sliding(complex(x, y))
            return _turning(frame, origin + 1j * complex(x, y) * arm / turn)
    sweep = {name: np.linalg.norm(free[own[:2]]) for name, own in rows.items()}
    names = [name for name, size in sweep.items() if size > _STILL * max(sweep.values())]
    shown = ", ".join(names[:12]) + (", …" if len(names) > 12 else "")
    if len(names) == 1:
        return Message("node {name} can move without straining any member", name=shown)
    return Message("nodes {names} can move without straining any member", names=shown)


def _sliding(way: complex) -> Message:
    if abs(way.imag) < _STILL:
        return Message("it can slide left and right")
    if abs(way.real) < _STILL:
        return Message("it can slide up and down")
    angle = float(np.angle(way, deg=True) % 180)
    return Message("it can slide along a line at {angle:.4g}° to the x axis", angle=angle)


def _turning(frame: Frame, centre: complex) -> Message:
    for name, point in frame.points.items():
        if abs(point - centre) < _STILL * frame.size:
            return Message("it can turn about node {name}", name=name)
    x, y = (round(part, 3) + 0.0 for part in (centre.real, centre.imag))
    return Message("it can turn about the point ({x:g}; {y:g}) mm", x=float(x), y=float(y))
