"""Seeded random frames against PyNite, a stiffness-method solver that shares no code with ours."""

import cmath
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from Pynite import FEModel3D

from femcore.bar.frames import (
    Distributed,
    Frame,
    Member,
    Node,
    NodeLoad,
    PointLoad,
    Support,
    solve_frame,
)
from femcore.sections import Rectangle


def random_frame(seed: int) -> Frame:
    """Leaning storeys with hinged beams, braces, springs, a settlement and every kind of load."""
    rng = np.random.default_rng(seed)
    bays, storeys = rng.integers(1, 4), rng.integers(1, 3)
    grid = [(i, j) for i in range(bays + 1) for j in range(storeys + 1)]
    nodes = [
        Node(f"n{i}{j}", *(3000 * np.array([i, j]) + rng.uniform(-600, 600, 2))) for i, j in grid
    ]

    def member(start, end, **options):
        return Member(
            *rng.permutation([start, end]).tolist(), Rectangle(*rng.uniform(60, 200, 2)), **options
        )

    members = [member(f"n{i}{j - 1}", f"n{i}{j}") for i, j in grid if j]
    for left, right in ((f"n{i - 1}{j}", f"n{i}{j}") for i, j in grid if i and j):
        members.append(member(left, right, hinges=[n for n in (left, right) if rng.random() < 0.3]))
    members.append(member("n00", "n11", truss=True))
    supports = [Support("n00", "fixed", settlement=rng.uniform(-3, 3), rotation=1e-4)]
    for i in range(1, bays + 1):
        choices = [
            Support(f"n{i}0", "fixed", shift=1.0),
            Support(f"n{i}0", "pin", rotational_stiffness=1e9),
            Support(f"n{i}0", "guide", stiffness=4e3),
            Support(f"n{i}0", "pin"),
        ]
        supports.append(choices[rng.integers(4)])
    frame = Frame(nodes, members, supports)
    loads = [NodeLoad("n01", right=5e3, up=-8e3, ccw=rng.normal(0, 1e7))]
    for beam in members[:-1]:
        at, start, end = np.sort(rng.uniform(0.05, 0.95, 3))[[1, 0, 2]] * abs(frame.chord(beam))
        right, up, ccw = rng.normal(0, [1e4, 1e4, 1e7])
        loads.append(PointLoad(beam.name, at, right=right, up=up, ccw=ccw))
        right, up = (tuple(pair) for pair in rng.normal(0, 8, (2, 2)))
        loads.append(Distributed(beam.name, start, end, right=right, up=up))
    return replace(frame, loads=loads)


def solve_with_pynite(frame: Frame) -> FEModel3D:
    model = FEModel3D()
    model.add_material("steel", 200_000, 80_000, 0.25, 0)
    for node in frame.nodes:
        model.add_node(node.name, node.x, node.y, 0)
        model.def_support(node.name, False, False, True, True, True, False)
    for member in frame.members:
        known = member.section.properties
        model.add_section(member.name, known.area, known.I, known.I, known.I)
        model.add_member(member.name, member.start, member.end, "steel", member.name)
        first, last = (frame.is_hinged(member, node) for node in (member.start, member.end))
        model.def_releases(member.name, Rzi=first, Rzj=last)
    for support in frame.supports:
        node, kind = support.node, support.type
        model.def_support(node, True, kind != "guide", True, True, True, kind != "pin")
        for way, stiffness in (("DY", support.stiffness), ("RZ", support.rotational_stiffness)):
            if stiffness:
                model.def_support_spring(node, way, stiffness)
        moves = {"DX": support.shift, "DY": -support.settlement, "RZ": support.rotation}
        for way in filter(moves.get, moves):
            model.def_node_disp(node, way, moves[way])
    for load in frame.loads:
        for way, value in (("FX", load.right), ("FY", load.up), ("MZ", getattr(load, "ccw", None))):
            if isinstance(load, NodeLoad):
                model.add_node_load(load.node, way, value)
            elif isinstance(load, PointLoad):
                model.add_member_pt_load(load.member, way, value, load.at)
            elif value is not None:
                model.add_member_dist_load(load.member, way, *value, load.start, load.end)
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def assert_close(ours, theirs):
    assert_allclose(ours, theirs, rtol=0, atol=1e-9 * np.abs(theirs).max())


@pytest.mark.parametrize("seed", range(12))
def test_random_frame_agrees_with_pynite(seed):
    frame = random_frame(seed)
    result, peer = solve_frame(frame), solve_with_pynite(frame)
    for index, key in enumerate(("RxnFX", "RxnFY", "RxnMZ"), start=1):
        theirs = [getattr(peer.nodes[r.node], key)["Combo 1"] for r in result.reactions]
        assert_close([reaction[index] for reaction in result.reactions], theirs)
    for index, key in enumerate(("DX", "DY", "RZ")):
        theirs = [getattr(peer.nodes[name], key)["Combo 1"] for name in result.displacements]
        assert_close([moved[index] for moved in result.displacements.values()], theirs)
    ours, theirs = [], []
    for name, item in result.members.items():
        other = peer.members[name]
        side = other.T()[2, 2]  # PyNite turns over a member that runs to the left
        for x in np.array([0.02, 0.37, 0.61, 0.98]) * other.L():
            ours.append([item.epures[key](x) for key in ("N", "Q", "M")])
            theirs.append(
                [-other.axial(x), side * other.shear("Fy", x), -side * other.moment("Mz", x)]
            )
    for column in range(3):
        assert_close(np.array(ours)[:, column], np.array(theirs)[:, column])


@pytest.mark.parametrize("seed", range(4))
def test_a_node_put_inside_a_member_moves_as_its_epures_say(seed):
    frame = random_frame(seed)
    beam = frame.members[0]
    spread = [load for load in frame.loads if getattr(load, "member", "") != beam.name]
    whole = solve_frame(replace(frame, loads=[*spread, Distributed(beam.name, right=9.0, up=-4.0)]))
    at = 0.3 * abs(frame.chord(beam))
    point, halves = frame.point_on(beam, at), [replace(beam, end="m"), replace(beam, start="m")]
    split = replace(
        frame,
        nodes=[*frame.nodes, Node("m", point.real, point.imag)],
        members=[*halves, *frame.members[1:]],
        loads=[*spread, *(Distributed(half.name, right=9.0, up=-4.0) for half in halves)],
    )
    item, moved = whole.members[beam.name], solve_frame(split).displacements["m"]
    local = complex(item.epures["elongation"](at), item.epures["deflection"](at))
    assert local * item.way == pytest.approx(complex(moved.right, moved.up), rel=1e-8)
    assert item.epures["slope"](at) == pytest.approx(moved.rotation, rel=1e-8)


def test_turning_and_moving_the_whole_problem_changes_no_internal_force():
    frame, turn = random_frame(1), cmath.exp(0.7j)

    def turned(force):
        return {"right": (force * turn).real, "up": (force * turn).imag}

    supports = [Support(support.node, "fixed") for support in frame.supports]
    loads = [load for load in frame.loads if not isinstance(load, Distributed)]
    points = {name: point * turn + 1e6 for name, point in frame.points.items()}
    first = solve_frame(replace(frame, supports=supports, loads=loads))
    second = solve_frame(
        Frame(
            [Node(name, point.real, point.imag) for name, point in points.items()],
            frame.members,
            supports,
            [replace(load, **turned(complex(load.right, load.up))) for load in loads],
        )
    )
    assert second.max_stress.value == pytest.approx(first.max_stress.value, rel=1e-9)
    assert second.buckling.factor == pytest.approx(first.buckling.factor, rel=1e-6)
