"""Everything that can be wrong with a frame's description, each with the entry at fault."""

import math
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from femcore.bar.checks import Fault, idle_keys, unknown_support
from femcore.bar.frames.model import (
    Distributed,
    Frame,
    Load,
    Member,
    NodeLoad,
    PointLoad,
    Support,
)
from femcore.bar.model import HOLDS, SelfWeight
from femcore.messages import Message

MAX_NODES = 400
MAX_MEMBERS = 800
SAME_PLACE = 1e-6  # of a length
END_SLACK = 1e-4  # of a member's length: a sloping one's is typed rounded
_BESIDE = 2e-3  # of a member's length: a node on a sloping one is typed rounded
_LARGEST = 1e30

_Found = tuple[tuple[str, int], Message]  # such as ("member", 2), counted from 0

TOO_LARGE = Message(
    "A frame may have up to {nodes} nodes and {members} members.",
    nodes=MAX_NODES,
    members=MAX_MEMBERS,
)


def find_faults(frame: Frame) -> list[Fault]:
    """All the faults of the first kind of check that finds any: the later ones rest on it."""
    for check in (_counts, _numbers, _names, _geometry):
        if found := [Fault(*place, message) for place, message in check(frame)]:
            return found
    return []


def _entries(frame: Frame) -> Iterator[tuple[tuple[str, int], Any]]:
    tables = {"node": frame.nodes, "support": frame.supports, "load": frame.loads}
    for key, entries in tables.items():
        yield from (((key, index), entry) for index, entry in enumerate(entries))


def _counts(frame: Frame) -> Iterator[_Found]:
    if not frame.members or not frame.nodes:
        yield ("member", 0), Message("A frame needs at least two nodes and a member between them.")
    if len(frame.nodes) > MAX_NODES or len(frame.members) > MAX_MEMBERS:
        yield ("member", 0), TOO_LARGE


def _numbers(frame: Frame) -> Iterator[_Found]:
    for place, entry in _entries(frame):
        values = [getattr(entry, item.name) for item in fields(entry)]
        if not all(v is None or isinstance(v, str) or (np.abs(v) < _LARGEST).all() for v in values):
            yield place, Message("Every value must be a finite number, below 1e30.")


def unknown_name(name: str, known: list[str]) -> Message:
    shown = ", ".join(known[:20]) + (", …" if len(known) > 20 else "")
    return Message('The frame has no "{name}". It has: {known}.', name=name, known=shown)


def _names(frame: Frame) -> Iterator[_Found]:
    seen: set[object] = set()
    for index, node in enumerate(frame.nodes):
        if node.name in seen:
            yield ("node", index), Message('The name "{name}" is used twice.', name=node.name)
        seen.add(node.name)
    seen = set()
    for index, member in enumerate(frame.members):
        for name in (member.start, member.end):
            if name not in frame.points:
                yield ("member", index), unknown_name(name, list(frame.points))
        if seen & (marks := {member.name, frozenset((member.start, member.end))}):
            yield ("member", index), Message("Member {name} is given twice.", name=member.name)
        seen |= marks
    for place, entry in _entries(frame):
        for key, known in (("node", frame.points), ("member", frame.named_members)):
            if hasattr(entry, key) and getattr(entry, key) not in known:
                yield place, unknown_name(getattr(entry, key), list(known))


def _geometry(frame: Frame) -> Iterator[_Found]:
    yield from _node_faults(frame)
    for index, member in enumerate(frame.members):
        yield from ((("member", index), text) for text in _member_faults(frame, member))
    held = set()
    for index, support in enumerate(frame.supports):
        if support.node in held:
            text = Message("Node {name} already has a support.", name=support.node)
            yield ("support", index), text
        held.add(support.node)
        yield from ((("support", index), text) for text in _support_faults(support))
    for index, load in enumerate(frame.loads):
        yield from ((("load", index), text) for text in _load_faults(frame, load))


def _node_faults(frame: Frame) -> Iterator[_Found]:
    points = np.array(list(frame.points.values()))
    joined = {name for member in frame.members for name in (member.start, member.end)}
    for index, node in enumerate(frame.nodes):
        twins = np.flatnonzero(np.abs(points[:index] - points[index]) <= SAME_PLACE * frame.size)
        if twins.size:
            text = Message(
                "Nodes {first} and {second} lie at the same point. Use one node, with hinge = true "
                "if the members turn freely there.",
                first=frame.nodes[twins[0]].name,
                second=node.name,
            )
            yield ("node", index), text
        elif node.name not in joined:
            yield ("node", index), Message("No member ends at node {name}.", name=node.name)


def _passed_nodes(frame: Frame, member: Member) -> Iterator[str]:
    """Nodes on a member or just beside it; the tip of a short stub at its end may be that near."""
    if not (chord := frame.chord(member)):
        return
    local = (np.array(list(frame.points.values())) - frame.points[member.start]) / chord
    off, inside = np.abs(local.imag), np.abs(local.real - 0.5)
    exact = (off < SAME_PLACE) & (inside < 0.5 - SAME_PLACE)
    for index in np.flatnonzero(exact | ((off < _BESIDE) & (inside < 0.5 - _BESIDE))).tolist():
        yield frame.nodes[index].name


def _member_faults(frame: Frame, member: Member) -> Iterator[Message]:
    if member.start == member.end:
        yield Message("A member must join two different nodes.")
    elif node := next(_passed_nodes(frame, member), None):
        yield Message(
            "Member {member} passes through node {node} without joining it. Split the member "
            "in two there.",
            member=member.name,
            node=node,
        )
    for name in member.hinges:
        if name not in (member.start, member.end):
            yield Message(
                'A hinge of member {member} must be at one of its two nodes, not at "{name}".',
                member=member.name,
                name=name,
            )
    if member.section is None:
        if any(other.section is not None for other in frame.members):
            yield Message("The section is missing. Give one to every member, or to none.")
    elif member.section.properties.I is None and not member.truss:
        yield Message("A member that bends needs I in its section. Give I, or set truss = true.")


def _support_faults(support: Support) -> Iterator[Message]:
    if support.type not in HOLDS:
        yield unknown_support(support.type)
        return
    if min(support.stiffness, support.rotational_stiffness) < 0:
        yield Message("A spring's stiffness cannot be negative.")
    if not support.restraints:
        yield Message("A spring needs stiffness, rotational_stiffness or both.")
    holds_point = support.type in ("fixed", "pin")
    holds_turn = support.type in ("fixed", "guide")
    ways = [restraint.way for restraint in support.restraints if restraint.way]
    idle = {
        "angle": holds_point and support.angle is not None,
        "stiffness": holds_point and support.stiffness,
        "rotational_stiffness": holds_turn and support.rotational_stiffness,
        "rotation": support.rotation and not (holds_turn or support.rotational_stiffness),
        "settlement": support.settlement and not any(way.imag for way in ways),
        "shift": support.shift and not any(way.real for way in ways),
    }
    yield from idle_keys(support.type, idle)


def _load_faults(frame: Frame, load: Load) -> Iterator[Message]:
    if isinstance(load, NodeLoad) and load.ccw and load.node not in frame.turning_nodes:
        yield Message(
            "Every member turns freely at node {name}, so nothing takes this couple. Put it on "
            "the end of one member, with member and at.",
            name=load.node,
        )
    if isinstance(load, SelfWeight):
        if not frame.has_sections:
            yield Message("Self-weight needs the members' sections.")
        if load.toward:
            yield Message("A frame takes loads in its own plane only.")
    if not isinstance(load, PointLoad | Distributed):
        return
    member = frame.named_members[load.member]
    length = abs(frame.chord(member))
    if member.truss:
        yield Message(
            "Truss member {name} takes loads only at its nodes. For a bar that bends between two "
            "hinges, give hinges instead of truss.",
            name=member.name,
        )
    if isinstance(load, PointLoad):
        places = [load.at]
    else:
        places = [load.start, length if load.end is None else load.end]
        if min(places[1], length) - max(places[0], 0) <= 2 * SAME_PLACE * length:
            yield Message('"from" must be less than "to"; both count from the member\'s start.')
    for place in places:
        if not (0 <= place <= length or math.isclose(place, length, rel_tol=END_SLACK)):
            yield Message(
                "The position {at:g} mm is off member {name}, which is {length:.6g} mm long.",
                at=float(place),
                name=member.name,
                length=length,
            )
