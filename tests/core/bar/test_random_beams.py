"""Seeded random beams against SymPy, and against finite elements in exact arithmetic."""

import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy.physics.continuum_mechanics.beam import Beam
from sympy.polys.matrices import DomainMatrix

from femcore.bar import Bar, Couple, Distributed, Force, Segment, Support, Torque, solve_bar
from femcore.messages import InputError
from femcore.sections import Channel, Circle, Custom, Rectangle, Tube

E = 200_000


def assert_close(found, expected):
    expected = np.array(expected, dtype=float)
    assert np.abs(np.array(found) - expected).max() <= 1e-9 * np.abs(expected).max()


@pytest.mark.parametrize("seed", range(6))
def test_against_sympy(seed):
    draw, length, inertia = random.Random(seed), 6000, 3_000_000
    places = sorted(draw.sample(range(0, length + 1, 250), draw.randint(2, 4)))
    supports = [Support(at, draw.choice(["pin", "roller", "fixed"])) for at in places]
    start, end = sorted(draw.sample(range(0, length + 1, 50), 2))
    first, last, force, couple = (draw.randint(-20, 20) or 1 for _ in range(4))
    pushed, turned = draw.sample(range(10, length, 20), 2)
    loads = [
        Distributed(start, end, up=(first, last)),
        Force(pushed, up=1000 * force),
        Couple(turned, ccw=10**6 * couple),
    ]
    result = solve_bar(Bar([Segment(length, Custom(1e3, inertia))], supports, loads))

    peer, unknowns = Beam(length, E, inertia), []
    for support in supports:
        found = peer.apply_support(support.at, support.type)
        unknowns += found if isinstance(found, tuple) else [found]
    slope = sympy.Rational(last - first, end - start)
    for load in [(first, start, 0), (slope, start, 1), (-last, end, 0), (-slope, end, 1)]:
        peer.apply_load(*load)
    peer.apply_load(1000 * force, pushed, -1)
    peer.apply_load(-(10**6) * couple, turned, -2)
    peer.solve_for_reaction_loads(*unknowns)
    points = [sympy.Rational(2 * x + 1, 2) for x in range(7, length, 499)]
    curves = {"Q": -peer.shear_force(), "M": -peer.bending_moment()}
    for name, curve in (curves | {"deflection": peer.deflection()}).items():
        expected = [curve.subs(peer.variable, x) for x in points]
        assert_close([result.epures[name](float(x)) for x in points], expected)


def hard_beam(seed):
    """Steps, springs, hinges and settlements; some pieces are 2⁻²⁵ of the length."""
    draw = random.Random(seed)
    lengths = [draw.choice([2.0**-12, 0.25, 300, 700, 1500]) for _ in range(draw.randint(2, 6))]
    segments = [Segment(h, Custom(1e3, 10.0 ** draw.randint(4, 9))) for h in [1000, *lengths, 500]]
    nodes = np.cumsum([0, *(segment.length for segment in segments)]).tolist()
    supports = []
    for at in draw.sample(nodes, draw.randint(1, 4)):
        kind = draw.choice(["fixed", "pin", "roller", "roller", "guide", "spring"])
        extra = {"stiffness": 10.0 ** draw.randint(-1, 7)} if kind == "spring" else {}
        extra |= {"rotational_stiffness": 1e8} if kind == "roller" and draw.random() < 0.3 else {}
        extra |= {"settlement": 2.0} if kind != "guide" and draw.random() < 0.2 else {}
        supports.append(Support(at, kind, **extra))
    free = [x for x in nodes[1:-1] if not any(s.at == x and s.restraint("slope") for s in supports)]
    hinges = draw.sample(free, min(len(free), draw.choice([0, 0, 1, 2])))
    loads = [Force(at, up=draw.randint(-9, 9) * 100.0) for at in nodes]
    loads += [Couple(nodes[-1], ccw=3e5), Distributed(0, nodes[-1], up=-2.0)]
    return Bar(segments, supports, loads, hinges=hinges), nodes


def exact_elements(bar, nodes):
    """Nodal deflections and the moments at the segments' starts; None for a mechanism."""
    count = 2 * len(nodes) + len(bar.hinges)
    matrix, load = np.zeros((count, count), dtype=object), np.zeros(count, dtype=object)
    elements = []
    for index, segment in enumerate(bar.segments):
        h, dofs = Fraction(segment.length), list(range(2 * index, 2 * index + 4))
        if nodes[index] in bar.hinges:
            dofs[1] = 2 * len(nodes) + bar.hinges.index(nodes[index])
        shape = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], object)
        arms = np.array([1, h, 1, h])
        local = shape * np.outer(arms, arms) * E * Fraction(segment.section.I) / h**3
        spread = -2 * np.array([h / 2, h * h / 12, h / 2, -h * h / 12])
        matrix[np.ix_(dofs, dofs)] += local
        load[dofs] += spread
        elements.append((dofs, local[1], spread[1]))
    load[: 2 * len(nodes) : 2] += [Fraction(force.up) for force in bar.loads[:-2]]
    load[2 * len(nodes) - 1] += Fraction(bar.loads[-2].ccw)
    for support in bar.supports:
        for offset, motion in enumerate(("across", "slope")):
            dof, stiffness = 2 * nodes.index(support.at) + offset, support.restraint(motion)
            moved = 0 if offset else -Fraction(support.settlement)
            if stiffness == np.inf:
                matrix[dof], load[dof], stiffness = 0, 0, 1
            matrix[dof, dof] += Fraction(stiffness)
            load[dof] += Fraction(stiffness) * moved
    rows = [[sympy.QQ(Fraction(v)) for v in row] for row in np.c_[matrix, load]]
    reduced, pivots = DomainMatrix(rows, (count, count + 1), sympy.QQ).rref()
    if pivots != tuple(range(count)):
        return None
    moved = np.array(
        [Fraction(int(v.numerator), int(v.denominator)) for *_, v in reduced.to_list()]
    )
    return moved[: 2 * len(nodes) : 2], [end - row @ moved[dofs] for dofs, row, end in elements]


@pytest.mark.parametrize("batch", range(4))
def test_against_exact_arithmetic(batch):
    solved = 0
    for seed in range(40 * batch, 40 * batch + 40):
        bar, nodes = hard_beam(seed)
        if (exact := exact_elements(bar, nodes)) is None:
            with pytest.raises(InputError, match="mechanism"):
                solve_bar(bar)
            continue
        epures = solve_bar(bar).epures
        deflection = epures["deflection"].pieces
        assert_close([*(piece.start for piece in deflection), deflection[-1].end], exact[0])
        assert_close([piece.start for piece in epures["M"].pieces], exact[1])
        solved += 1
    assert solved >= 15


@pytest.mark.parametrize(
    "section", [Circle(40), Tube(50, 4), Rectangle(20, 45), Channel(40, 80, 5, 7)], ids=str
)
def test_no_sample_exceeds_an_exact_extreme(section):
    draw, inside = np.random.default_rng(1), 0
    supports = [Support(0, "pin"), Support(1000, "roller")]
    for _ in range(25):
        right, up, toward, torque = draw.normal(size=(4, 2)) * (draw.random((4, 1)) < 0.8)
        spread = Distributed(
            0,
            1000,
            right=tuple(30 * right),
            up=tuple(up),
            toward=tuple(toward),
            torque=tuple(100 * torque),
        )
        result = solve_bar(Bar([Segment(1000, section)], supports, [spread, Torque(0, None)]))
        for curve in (
            result.equivalent_stress("tresca"),
            result.total_moment,
            result.total_deflection,
        ):
            sampled = np.abs(curve.sample(2001)[1]).max()
            assert sampled * (1 - 1e-12) <= abs(curve.peak.value) <= sampled * (1 + 1e-5)
        inside += 0 < result.equivalent_stress().peak.at < 1000
    assert inside >= 10


def test_channel_is_stressed_most_at_the_right_corner():
    section = Channel(40, 80, 5, 7)
    known, toward = section.properties, np.array(section.outline[0])[:, 1]
    for pull in (-5e3, 5e3):
        bar = Bar(
            [Segment(100, section)], [Support(0, "fixed")], [Force(100, right=pull, toward=1e3)]
        )
        # The tip moves toward the reader, which shortens the fibres on that side.
        expected = np.abs(pull / known.area - 1e5 * toward / known.I_side).max()
        assert solve_bar(bar).max_stress == pytest.approx(expected)


def test_square_in_bending_and_torsion_peaks_mid_side():
    loads = [Force(100, up=1e3), Torque(100, 2e5)]
    result = solve_bar(Bar([Segment(100, Rectangle(20, 20))], [Support(0, "fixed")], loads))
    normal, shear = 6e5 / 20**3, 2e5 / (0.208165 * 20**3)
    assert result.max_stress == pytest.approx(np.sqrt(normal**2 + 3 * shear**2), rel=1e-5)
