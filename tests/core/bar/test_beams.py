"""Beams that other programs got wrong, and closed forms for what only this solver has."""

import math

import pytest
from pytest import approx

from femcore.bar import (
    Bar,
    Couple,
    Distributed,
    Force,
    Heating,
    Segment,
    SelfWeight,
    Support,
    Torque,
    solve_bar,
)
from femcore.materials import STEEL, Material
from femcore.messages import InputError
from femcore.sections import Circle, Custom, Rectangle, Square

M, KN, KNM = 1e3, 1e3, 1e6


def beam(length, supports, loads, stiffness=1000, hinges=()):
    """Lengths in m, EI in kN·m²; a support is a position (a pin) or (position, type)."""
    section = Custom(1e3, stiffness * 1e9 / STEEL.E, W=1e5)
    held = [
        Support(s * M, "pin") if not isinstance(s, tuple) else Support(s[0] * M, s[1])
        for s in supports
    ]
    return solve_bar(
        Bar([Segment(length * M, section)], held, loads, hinges=[h * M for h in hinges])
    )


def lifts(result):
    return [reaction.transverse / KN for reaction in result.reactions]


def test_couples_on_the_supports():
    loads = [Distributed(0, 12 * M, up=-5), Couple(0, ccw=20 * KNM), Couple(12 * M, ccw=-20 * KNM)]
    result = beam(12, [0, 12], loads, 20000)
    assert lifts(result) == approx([30, 30])
    assert result.epures["M"].minimum == approx((0, -20 * KNM))  # the leftmost of two
    assert result.epures["M"].maximum == approx((6 * M, 70 * KNM))
    assert result.epures["deflection"](6 * M) == approx(-49.5)


def test_couple_in_the_span():
    result = beam(5, [0, 5], [Couple(2.5 * M, ccw=10 * KNM)])
    moment = result.epures["M"]
    assert lifts(result) == approx([2, -2])
    assert (moment(2500, "left"), moment(2500, "right")) == approx((5 * KNM, -5 * KNM))
    assert result.epures["deflection"].minimum == approx((1443.376, -2.004688))


def test_extremes_off_any_grid():
    result = beam(7.5, [0, 6.2], [Distributed(0, 7.5 * M, up=-10)], 10000)
    assert lifts(result) == approx([29.637097, 45.362903])
    assert result.epures["M"].turning_points == (approx((2963.710, 43.91788 * KNM)),)
    assert result.epures["deflection"].minimum == approx((3050.224, -17.21534))
    assert result.epures["deflection"].maximum == approx((7500, 10.28219))


def test_stress_falls_to_zero_where_the_moment_changes_sign():
    result = beam(4, [(0, "fixed"), (4, "fixed")], [Force(2 * M, up=-8 * KN)])
    assert result.equivalent_stress().minimum == approx((1 * M, 0))
    assert result.epures["M"].zeros() == approx([1 * M, 3 * M])


def test_hinge_has_two_slopes():
    result = beam(10, [(0, "fixed"), (10, "fixed")], [Distributed(0, 10 * M, up=-9)], 8000, [5])
    slope = result.epures["slope"]
    assert lifts(result) == approx([45, 45])
    assert result.epures["M"].minimum == approx((0, -112.5 * KNM))
    assert result.epures["deflection"](5 * M) == approx(-87.890625)
    assert (slope(5 * M, "left"), slope(5 * M, "right")) == approx((-0.0234375, 0.0234375))


@pytest.mark.parametrize(
    ("supports", "hinges", "motion"),
    [
        ([0, 2], [1], "fold at the hinge at 1000 mm"),
        ([], [], "moving across"),
        ([0], [], "turn about its support at 0 mm"),
        ([(0, "guide")], [], "moving across"),
        ([(0, "fixed")], [1.5], "fold at the hinge at 1500 mm"),
        ([1, (2, "fixed")], [1], "fold at the hinge at 1000 mm"),
    ],
)
def test_mechanism_is_refused_by_its_motion(supports, hinges, motion):
    with pytest.raises(InputError, match=motion):
        beam(2, supports, [Distributed(0, 2 * M, up=-10)], hinges=hinges)


def test_force_on_a_support_goes_straight_into_it():
    result = beam(5, [0, 5], [Force(0, up=-10 * KN)])
    assert lifts(result) == [10, 0]
    assert all(epure.is_zero for epure in result.epures.values())
    assert (result.max_stress, result.safety_factor) == (0, None)
    result = beam(5, [0, 5], [Force(0, up=-10 * KN), Force(2 * M, up=-5 * KN)])
    assert lifts(result) == approx([13, 2])
    assert result.epures["Q"].peak.value == approx(3 * KN)


def test_triangle_and_part_trapezoid():
    result = beam(6, [0, 6], [Distributed(0, 6 * M, up=(0, -20))])
    assert lifts(result) == approx([20, 40])
    assert result.epures["M"].maximum == approx((3464.102, 46.18802 * KNM))
    result = beam(6, [0, 6], [Distributed(1 * M, 4 * M, up=(-4, -10))], 5000)
    assert lifts(result) == approx([11.5, 9.5])
    assert result.epures["M"].maximum == approx((2937.004, 23.84904 * KNM))
    assert result.epures["deflection"].minimum == approx((2961.201, -16.78859))


def test_lengths_that_do_not_add_in_floats_leave_no_sliver():
    section = Custom(1e3, 5000e9 / STEEL.E)
    segments = [Segment(1.1 * M, section), Segment(2.2 * M, section)]
    result = solve_bar(Bar(segments, [Support(0, "fixed")], [Force(3.3 * M, up=-10 * KN)]))
    assert len(result.breaks) == 3
    assert result.epures["M"](0) == approx(-33 * KNM)
    assert result.epures["deflection"].peak == approx((3300, -23.958))


@pytest.mark.parametrize(
    ("supports", "loads", "hinges", "cause"),
    [
        ([Support(0, "fixed")], [Distributed(1000, 0, up=-5)], [], "swap"),
        ([Support(0, "fixed")], [Force(1001, up=1)], [], "off the bar"),
        ([Support(0, "fixed")], [Force(math.nan, up=1)], [], "off the bar"),
        ([Support(0, "fixed")], [Force(10, up=math.inf)], [], "finite"),
        ([Support(0, "pen")], [], [], "fixed, pin, roller, guide, spring"),
        ([Support(0, "pin"), Support(0, "roller")], [], [], "two supports"),
        ([Support(0, "spring")], [], [], "needs stiffness"),
        ([Support(0, "pin", rotation=0.1)], [], [], "no effect"),
        ([Support(0, "fixed")], [Couple(500, ccw=1)], [500], "either side"),
        ([Support(0, "fixed")], [], [1000], "end of the bar"),
        ([], [Torque(0, None), Torque(5, None)], [], "only one"),
        ([Support(0, "fixed")], [Torque(5, None)], [], "fixed support"),
        ([Support(0, "pin")], [Torque(5, 1e3)], [], "turn about its axis"),
        ([Support(0, "roller")], [Force(5, right=1)], [], "slide along"),
    ],
)
def test_faulty_bar_is_refused(supports, loads, hinges, cause):
    with pytest.raises(InputError, match=cause):
        solve_bar(Bar([Segment(1000, Square(10))], supports, loads, hinges=hinges))


def test_free_shaft_finds_its_torque_and_twists_from_its_left_end():
    loads = [Distributed(0, 1000, torque=(0, 200)), Torque(1000, None)]
    result = solve_bar(Bar([Segment(1000, Circle(20))], [], loads))
    assert result.bar.loads[1].value == approx(-1e5)
    assert result.epures["twist"](0) == 0
    stiffness = STEEL.G * math.pi * 20**4 / 32
    assert result.epures["twist"](1000) == approx(-0.1 * 1000**3 / 3 / stiffness)


def test_free_bar_under_balanced_loads_bends_from_its_chord():
    loads = [
        Force(0, up=500, right=-10),
        Force(1000, up=500),
        Distributed(0, 1000, up=-1, right=0.01),
    ]
    result = solve_bar(Bar([Segment(1000, Square(20))], [], loads))
    assert result.epures["deflection"].peak == approx((500, -5e12 / 384 / (2e5 * 20**4 / 12)))
    assert result.epures["N"].pieces[0] == approx((0, 1000, 10, 0))


def test_heating_stresses_only_a_bar_that_is_held():
    copper = Material("copper", E=1e5, expansion=1.7e-5)
    segments = [Segment(300, Square(10)), Segment(200, Square(20), copper)]
    growth = 50 * (300 * 1.2e-5 + 200 * 1.7e-5)
    free = solve_bar(Bar(segments, [Support(0, "fixed")], [Heating(50)]))
    assert free.epures["N"].is_zero
    assert free.max_displacement == approx(growth)
    walls = [Support(0, "fixed"), Support(500, "fixed", shift=0.1)]
    held = solve_bar(Bar(segments, walls, [Heating(50)]))
    assert held.epures["N"](100) == approx(-(growth - 0.1) / (300 / 2e7 + 200 / 4e7))


def test_settlement_stresses_only_an_indeterminate_beam():
    segments, stiffness = [Segment(2000, Square(30))], 2e5 * 30**4 / 12
    prop = Support(2000, "roller", settlement=3)
    tilted = solve_bar(Bar(segments, [Support(0, "pin"), prop]))
    assert tilted.epures["M"].is_zero
    assert tilted.epures["deflection"](1000) == approx(-1.5)
    bent = solve_bar(Bar(segments, [Support(0, "fixed"), prop]))
    assert bent.epures["M"](0) == approx(-3 * stiffness * 3 / 2000**2)


def test_self_weight_along_and_across():
    bar = Bar([Segment(3000, Square(20))], [Support(0, "fixed")], [SelfWeight(right=9806.65)])
    weight, epures = 7.85e-9 * 9806.65, solve_bar(bar).epures
    assert epures["elongation"](3000) == approx(weight * 3000**2 / 2 / 2e5)
    assert epures["M"](0) == approx(-weight * 400 * 3000**2 / 2)


def test_shear_deformation():
    def solved(*supports, load):
        return solve_bar(
            Bar([Segment(1000, Square(100))], supports, [load], shear_deformation=True)
        )

    result = solved(Support(0, "fixed"), load=Force(1000, up=-1e4))
    assert result.max_displacement == approx(2.0156)
    result = solved(Support(0, "fixed"), Support(1000, "roller"), load=Distributed(0, 1000, up=-1))
    shear = 2e5 * 1e8 / 12 / (5 / 6 * STEEL.G * 1e4) / 1000**2
    assert result.reactions[1].transverse == approx(1000 * (1 / 8 + shear / 2) / (1 / 3 + shear))


def test_horizontal_plane_mirrors_the_vertical_one():
    supports = [Support(0, "fixed"), Support(700, "spring", stiffness=50)]
    up = [Force(1000, up=70), Couple(200, ccw=4e4), Distributed(100, 900, up=(1, -2))]
    side = [Force(1000, toward=70), Couple(200, side=4e4), Distributed(100, 900, toward=(1, -2))]
    first = solve_bar(Bar([Segment(1000, Rectangle(10, 30))], supports, up))
    second = solve_bar(Bar([Segment(1000, Rectangle(30, 10))], supports, side))
    for name in ("Q", "M", "slope", "deflection"):
        assert second.epures[f"{name}_side"].peak == approx(first.epures[name].peak)
    assert second.max_stress == approx(first.max_stress)


def test_thousand_spans_reach_the_moment_of_an_endless_beam():
    result = beam(1000, range(1001), [Distributed(0, 1000 * M, up=-12)])
    assert result.epures["M"](500 * M) == approx(-1 * KNM, rel=1e-11)
    assert result.epures["M"].minimum == approx((1 * M, -(3 - math.sqrt(3)) * KNM), rel=1e-11)


def test_custom_section_gives_what_it_can():
    loads = [Force(1000, up=-10, right=200), Torque(1000, 5e3)]
    result = solve_bar(Bar([Segment(1000, Custom(100, 1e4))], [Support(0, "fixed")], loads))
    assert result.max_stress is None
    assert result.epures["sigma"].peak.value == approx(2)
    assert result.epures["T"].peak.value == approx(5e3)
    assert "twist" not in result.epures
    with pytest.raises(InputError, match="needs J"):
        solve_bar(Bar(result.bar.segments, [Support(0, "fixed"), Support(500, "fixed")], loads))


def test_safety_factor_is_that_of_the_weakest_material():
    segments = [Segment(100, Square(10)), Segment(100, Square(20), Material(yield_stress=20))]
    result = solve_bar(Bar(segments, [Support(0, "fixed")], [Force(200, right=4000)]))
    assert (result.max_stress, result.safety_factor) == approx((40, 2))
