"""Links as bars, against the classical results for a uniform connecting rod."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from femcore.bar import Design, Unknown
from femcore.linkage import Couple, Crank, Force, Link, Linkage, Slider, solve_linkage
from femcore.linkage.link_cycle import LinkCycle
from femcore.linkage.link_loads import link_loads
from femcore.linkage.strength import check_link, size_link
from femcore.materials import STEEL
from femcore.messages import InputError
from femcore.sections import Circle, Rectangle

R, L, SPEED = 50.0, 400.0, 100.0
ROUND = Unknown("d", {0: Circle})


def engine(*, mass=0.0, push=0.0, **rod):
    rod = {"inertia": mass * L**2 / 12, "centre": L / 2} | rod
    links = (
        Link("crank", {"O": 0, "A": R}),
        Link("rod", {"A": 0, "B": L}, mass, **rod),
        Link("piston", {"B": 0}),
    )
    loads = (Force(3, "B", push, math.pi),)
    return solve_linkage(
        Linkage({"O": 0}, links, Crank(SPEED), (Slider(3, "B"),), {"B": L}, loads=loads)
    )


def test_whipping_rod_carries_a_triangular_load():
    """With the crank upright, M = q·l²/9√3 at l/√3 from the piston, as ω of the rod is zero."""
    mass, slope = 2e-3, math.asin(R / L)
    loads = link_loads(engine(mass=mass).at(math.pi / 2), 2)
    at_crank = mass / L * SPEED**2 * R * math.cos(slope)
    at_piston = -mass / L * SPEED**2 * R * math.tan(slope) * math.sin(slope)
    assert loads.spread[0].imag == pytest.approx([at_crank, at_piston])
    x = np.array([[L * (1 - 1 / math.sqrt(3))]])
    moment = loads.internal_forces(x)[2].item()
    assert moment == pytest.approx(-at_crank * L**2 / (9 * math.sqrt(3)), rel=0.02)


@pytest.mark.parametrize(
    "rod",
    [
        {},
        {"centre": 100.0},
        {"inertia": 0.0},
        {"inertia": 900.0},
        {"centre": 0.0},
        {"centre": 310.0, "inertia": 5.0},
    ],
)
def test_any_mass_leaves_the_bar_in_equilibrium(rod):
    loads = link_loads(engine(mass=2e-3, push=900.0, **rod).at(np.arange(7.0)), 2)
    assert_allclose(loads.forces.sum(axis=1) + loads.spread.mean(axis=1) * L, 0, atol=1e-8)
    spread = L**2 * (loads.spread[:, 0] + 2 * loads.spread[:, 1]).imag / 6
    assert_allclose(
        (loads.forces.imag * loads.places + loads.couples).sum(axis=1), -spread, atol=1e-6
    )


def test_point_mass_bends_the_rod_as_a_point_load():
    state = engine(mass=2e-3, inertia=0.0).at(math.pi / 2)
    across = (
        -2e-3
        * state.motion.centre(2).acceleration
        * np.exp(-1j * state.motion.rotation(2).position)
    ).imag
    moment = link_loads(state, 2).internal_forces(np.array([[L / 2]]))[2]
    assert moment.item() == pytest.approx(-across.item() * L / 4)


@pytest.fixture(scope="module")
def strut():
    return engine(push=1e4)


FORCE = 1e4 / math.sqrt(1 - (R / L) ** 2)  # in the strut, with the crank upright


def test_slender_strut_buckles_by_euler_in_its_weaker_plane(strut):
    found = check_link(LinkCycle(strut, 2, STEEL), Rectangle(6, 20), Design(allowable_stress=100))
    assert abs(math.sin(found.angle)) == pytest.approx(1)
    assert found.bar.max_stress == pytest.approx(FORCE / 120)
    assert found.buckling.factor == pytest.approx(
        math.pi**2 * 2e5 * 20 * 6**3 / 12 / L**2 / FORCE, rel=1e-5
    )
    assert "not safe against buckling" in str(found.warnings[0])


def test_stocky_strut_buckles_by_johnson(strut):
    buckling = check_link(LinkCycle(strut, 2, STEEL), Circle(30), Design()).buckling
    slenderness = L / (30 / 4)
    assert buckling.critical_stress == pytest.approx(
        235 - (235 * slenderness / (2 * math.pi)) ** 2 / 2e5, rel=1e-5
    )


def test_sizes_for_stress_and_for_buckling(strut):
    design = Design(allowable_stress=200, round_to=0.5)
    size = size_link(LinkCycle(strut, 2, STEEL), ROUND, design)
    assert (size.required, size.governed_by) == (
        pytest.approx(math.sqrt(4 * FORCE / math.pi / 200)),
        "stress",
    )
    size = size_link(LinkCycle(strut, 2, STEEL), ROUND, design, buckling_safety=1.2)
    euler = (64 * 1.2 * FORCE * L**2 / (math.pi**3 * 2e5)) ** 0.25
    assert (size.required, size.chosen, size.governed_by) == (
        pytest.approx(euler, rel=1e-5),
        12,
        "buckling",
    )


@pytest.mark.parametrize(
    "design",
    [Design(allowable_stress=60), Design(allowable_deflection=0.02), Design(allowable_shear=1)],
)
def test_required_size_is_just_enough_over_the_whole_cycle(design):
    result = engine(mass=3e-3, push=4e3)
    size = size_link(LinkCycle(result, 2, STEEL), ROUND, design)
    found = check_link(LinkCycle(result, 2, STEEL), Circle(size.required), design)
    assert found.checks[0][1].utilisation == pytest.approx(1, rel=1e-5)
    assert found.stress.max() == pytest.approx(found.bar.max_stress, rel=1e-3)


def lever(length):
    links = (Link("crank", {"O": 0, "A": 100}), Link("lever", {"Q": 0, "B": length}))
    linkage = Linkage(
        {"O": 300, "Q": 0}, links, Crank(5.0), (Slider(1, "A", 2, turns=True),), {"B": length}
    )
    return solve_linkage(replace(linkage, loads=(Force(2, "B", 1000.0),)))


def test_lever_is_worst_with_its_pin_nearest_the_pivot():
    found = check_link(LinkCycle(lever(600), 2, STEEL), Rectangle(20, 40), Design())
    assert found.angle == pytest.approx(math.pi)
    assert found.bar.max_stress == pytest.approx(1000 * (600 - 200) / (20 * 40**2 / 6))


@pytest.mark.parametrize(("point", "share"), [(None, 1.0), ("S", 0.5)])
def test_a_rockers_couple_comes_through_its_shaft_unless_it_is_placed(point, share):
    links = (
        Link("crank", {"O": 0, "A": 40}),
        Link("coupler", {"A": 0, "B": 100}),
        Link("rocker", {"Q": 0, "B": 80, "S": 40}, centre=40),
    )
    load = Couple(3, 1e5, point=point)
    linkage = Linkage({"O": 0, "Q": 110}, links, Crank(5.0), sketch={"B": 100 + 80j}, loads=(load,))
    found = check_link(LinkCycle(solve_linkage(linkage), 3, STEEL), Circle(20), Design())
    assert abs(found.bar.epures["M"].peak.value) == pytest.approx(share * 1e5)


def test_slider_past_the_end_of_a_bar_is_refused():
    with pytest.raises(InputError, match="past its end"):
        check_link(LinkCycle(lever(350), 2, STEEL), Circle(20), Design())


def test_idle_link_has_no_stress_and_does_not_buckle():
    linkage = replace(engine().linkage, loads=(Force(1, "A", 900.0, 1.0),))
    found = check_link(LinkCycle(solve_linkage(linkage), 2, STEEL), Circle(9), Design())
    assert (found.bar.max_stress, found.buckling) == (0, None)
