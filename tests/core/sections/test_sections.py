"""Section properties against their own outlines, Prandtl's membrane and the standard's table."""

import math

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from femcore.messages import InputError
from femcore.sections import Box, Channel, Circle, ISection, Rectangle, RolledI, Square, Tube
from femcore.sections.compact import torsion_factors
from femcore.sections.rolled import GOST_8239

POLYGONS = [
    Square(30),
    Rectangle(20, 50),
    Box(60, 100, 5),
    ISection(100, 200, 6, 10),
    Channel(80, 200, 6, 10),
]


def moments(section):
    """Area, first moments and second moments of the outline, by Green's theorem."""
    total = np.zeros(5)
    for index, loop in enumerate(section.outline):
        y, z = np.array(loop).T
        y1, z1 = np.roll(y, -1), np.roll(z, -1)
        cross = y * z1 - y1 * z
        parts = [1 / 2, (y + y1) / 6, (z + z1) / 6]
        parts += [(y * y + y * y1 + y1 * y1) / 12, (z * z + z * z1 + z1 * z1) / 12]
        own = np.array([(cross * part).sum() for part in parts])
        total += own * np.sign(own[0]) * (-1 if index else 1)
    return total


@pytest.mark.parametrize("section", POLYGONS, ids=lambda section: section.shape)
def test_properties_are_those_of_the_outline(section):
    known = section.properties
    expected = [known.area, 0, 0, known.I, known.I_side]
    assert moments(section) == pytest.approx(expected, rel=1e-12, abs=1e-8)
    up, toward = np.abs(section.outline[0]).max(axis=0)
    assert (known.W, known.W_side) == pytest.approx((known.I / up, known.I_side / toward))


def warping_solution(section, step):
    """J and the shear centre from Saint-Venant's warping function, on square cells."""
    from matplotlib.path import Path

    low, high = np.min(section.outline[0], axis=0), np.max(section.outline[0], axis=0)
    y, z = np.meshgrid(*(np.arange(a + step / 2, b, step) for a, b in zip(low, high, strict=True)))
    centres = np.c_[y.ravel(), z.ravel()]
    inside = sum(Path(loop).contains_points(centres) for loop in section.outline) == 1
    number = np.where(inside, np.cumsum(inside) - 1, -1).reshape(y.shape)
    y, z = centres[inside].T
    slopes, lever = [], []
    for a, b, arm in ((number[:, :-1], number[:, 1:], z), (number[:-1], number[1:], -y)):
        a, b = a[(a >= 0) & (b >= 0)], b[(a >= 0) & (b >= 0)]
        cells = sparse.identity(len(y), format="csr")
        slopes.append((cells[b] - cells[a]) / step)
        lever.append(arm[a])
    gradient, lever = sparse.vstack(slopes), np.concatenate(lever)
    matrix = gradient.T @ gradient + 1e-12 * sparse.identity(len(y))
    warping = spsolve(matrix.tocsc(), gradient.T @ lever)
    torsion = ((gradient @ warping - lever) ** 2).sum() * step**2
    return torsion, (warping * y).sum() / (y * y).sum()


@pytest.mark.parametrize(
    ("section", "tolerance"),
    [
        (Rectangle(20, 50), 0.002),
        (Box(60, 100, 5), 0.01),
        (Box(40, 60, 4), 0.01),
        (Box(40, 40, 10), 0.01),
        (ISection(100, 200, 6, 10), 0.025),
        (ISection(60, 100, 12, 6), 0.04),
        (Channel(80, 200, 6, 10), 0.025),
        (Channel(40, 80, 5, 5), 0.025),
        (RolledI(10), 0.05),
    ],
    ids=str,
)
def test_torsion_constant_and_shear_centre_match_the_warping_function(section, tolerance):
    torsion, centre = warping_solution(section, 0.25 if section.shape == "I-beam" else 0.5)
    assert pytest.approx(torsion, rel=tolerance) == section.properties.J
    assert section.properties.shear_centre == pytest.approx(centre, rel=0.02, abs=1e-3)


@pytest.mark.parametrize(
    ("ratio", "beta", "alpha", "gamma"),
    [(1, 0.141, 0.208, 1.0), (2, 0.229, 0.246, 0.795), (4, 0.281, 0.282, 0.745)],
)
def test_rectangle_has_saint_venants_factors(ratio, beta, alpha, gamma):
    assert torsion_factors(ratio) == pytest.approx((beta, alpha), abs=5e-4)
    section = Rectangle(10, 10 * ratio)
    shear = {(a > 0, b > 0): c for a, b, c in section.stress_points if a * b == 0 <= a + b}
    assert shear[False, True] == pytest.approx(1 / section.properties.Wt)
    assert shear[True, False] / shear[False, True] == pytest.approx(gamma, abs=1e-3)


def test_round_sections():
    solid, hollow = Circle(40).properties, Tube(40, 5).properties
    assert (solid.W, solid.Wt) == pytest.approx((math.pi * 40**3 / 32, math.pi * 40**3 / 16))
    assert solid.Wq == pytest.approx(0.75 * solid.area)
    assert pytest.approx(math.pi * (40**4 - 30**4) / 32) == hollow.J
    thin = Tube(1000, 0.1).properties
    assert (thin.shear_area, thin.Wq) == pytest.approx((thin.area / 2,) * 2, rel=1e-3)


@pytest.mark.parametrize("number", GOST_8239)
def test_row_of_the_standard_is_consistent(number):
    row, section = GOST_8239[number], RolledI(number)
    assert row.height == 10 * number
    assert row.Wx == pytest.approx(20 * row.Ix / row.height, rel=0.003)
    assert row.Wy == pytest.approx(20 * row.Iy / row.width, rel=0.005)
    assert row.mass == pytest.approx(0.785 * row.area, rel=0.005)
    plates = 2 * row.width * row.flange + (row.height - 2 * row.flange) * row.web
    assert 1.01 < 100 * row.area / plates < 1.025  # the fillets
    first = row.width * row.flange * (row.height - row.flange) / 2
    first += row.web * (row.height / 2 - row.flange) ** 2 / 2
    assert 1.005 < 1000 * row.Sx / first < 1.025
    _, _, _, inertia, inertia_side = moments(section)
    assert inertia == pytest.approx(section.properties.I, rel=0.007)
    assert inertia_side == pytest.approx(section.properties.I_side, rel=0.08)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Square(0),
        lambda: Circle(math.nan),
        lambda: Tube(20, 10),
        lambda: Box(20, 50, 11),
        lambda: ISection(10, 100, 10, 5),
        lambda: RolledI(21),
    ],
)
def test_impossible_section_is_refused(make):
    with pytest.raises(InputError):
        make()


def test_shear_stress_of_a_side_force():
    """A turned box; and two thin flanges, each a rectangle with 1.5 times its mean stress."""
    assert Box(40, 60, 4).properties.Wq_side == pytest.approx(Box(60, 40, 4).properties.Wq)
    flanges = ISection(100, 200, 0.1, 8).properties.Wq_side
    assert flanges == pytest.approx(2 * 100 * 8 / 1.5, rel=1e-3)
