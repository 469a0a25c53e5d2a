"""Each design against the volumes and areas of elementary geometry."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from femcore.messages import InputError
from femcore.sections import Box, Channel, Circle, Custom, ISection, Rectangle, Square, Tube
from femcore_geometry import (
    REENTRANT,
    beam,
    bracket,
    mesh_solid,
    open_part,
    plate_with_hole,
    stepped_bar,
    stepped_shaft,
)


def area(part, name):
    return sum(part.faces[int(number) - 1].area for number in part.select_faces(name))


@pytest.mark.parametrize(
    "section",
    [Rectangle(10, 20), Tube(20, 3), Box(20, 30, 4), ISection(20, 30, 4, 5), Channel(15, 30, 4, 5)],
    ids=lambda section: section.shape,
)
def test_a_beam_is_its_section_about_the_z_axis(section):
    part = open_part(beam(section, 50))
    assert part.volume == approx(50 * section.properties.area)
    assert part.solids[0].centre == approx((0, 0, 25), abs=1e-6)
    assert part.bounds[1, :2] - part.bounds[0, :2] == approx(section.extent)
    assert part.select_faces("root") == part.select_faces("z = 0 mm")
    assert part.select_faces("tip") == part.select_faces(">Z")


def test_a_stepped_bar_names_its_stations_and_spans():
    design = stepped_bar(
        [(Square(20), 11.0), (Circle(10), 22.0)],
        stations={"inside": 5.0, "step": 11.0, "end": 11 * 3.0000000001},
        spans={"across": (5.0, 20.0)},
    )
    mesh = mesh_solid(design, 6)
    assert mesh.face_area("inside") == approx(400)
    assert mesh.face_area("step") == approx(25 * pi, rel=1e-3)
    assert mesh.face_area("across") == approx(80 * 6 + 10 * pi * 9, rel=1e-3)
    assert np.array_equal(mesh.faces["end"], mesh.faces["tip"])
    assert np.array_equal(mesh.regions, mesh.points[mesh.cells].mean(axis=1)[:, 2] > 11)
    assert mesh.pieces().max() == 0
    sharp = mesh.points[mesh.nodes(REENTRANT)]
    assert np.hypot(sharp[:, 0], sharp[:, 1]) == approx(5) and sharp[:, 2] == approx(11)


def test_a_fillet_adds_its_ring_and_leaves_no_sharp_corner():
    part = open_part(stepped_shaft(diameters=[20, 30, 20], lengths=[20, 10, 20], fillet=2))
    ring = 2 * pi * (10 + 2 * (10 - 3 * pi) / (12 - 3 * pi)) * 4 * (1 - pi / 4)  # Pappus
    assert part.volume == approx(pi * (100 * 40 + 225 * 10) + 2 * ring)
    assert area(part, "shoulder1") == approx(area(part, "shoulder2"))
    assert area(part, "shoulder1") == approx(pi * (15**2 - 12**2))
    assert area(part, "step3") == approx(20 * pi * 18)
    assert len(part.groups["fillets"]) == 2 and not part.model.edge_names[REENTRANT]


def test_a_fillet_larger_than_the_shoulder_ends_at_the_thicker_step():
    part = open_part(stepped_shaft(diameters=[24, 20], lengths=[10, 20], fillet=5))
    assert area(part, "step1") == approx(24 * pi * 10)
    assert area(part, "step2") == approx(20 * pi * (20 - 4))  # a 3-4-5 triangle
    assert "shoulder1" not in part.groups


def test_a_plate_has_its_hole():
    part = open_part(plate_with_hole(length=80, width=30, thickness=4, diameter=10))
    assert part.volume == approx(4 * (2400 - 25 * pi))
    assert area(part, "hole") == approx(40 * pi)
    assert part.select_faces(["left", "top"]) == part.select_faces(["x = -40 mm", "z = 2 mm"])


def test_a_bracket_is_sharp_only_without_its_fillet():
    sizes = {"length": 60, "height": 50, "width": 20, "thickness": 5}
    rounded = open_part(bracket(**sizes, fillet=4, hole=6))
    assert rounded.volume == approx(20 * (5 * 105 + 16 * (1 - pi / 4)) - 2 * 5 * 9 * pi)
    assert area(rounded, "fillet") == approx(40 * pi)
    assert area(rounded, "wall_hole") == approx(area(rounded, "shelf_hole")) == approx(30 * pi)
    assert not rounded.model.edge_names[REENTRANT]
    mesh = mesh_solid(bracket(**sizes), 15)
    assert np.allclose(mesh.points[mesh.nodes(REENTRANT)][:, [0, 2]], (5, 45))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: beam(Square(10), -1), "length must be"),
        (lambda: beam(Square(10), float("nan")), "length must be"),
        (lambda: beam(Custom(10, 10), 10), "no shape"),
        (lambda: stepped_bar([(Square(1), 5)], stations={"far": 6}), "far at z = 6"),
        (lambda: open_part(stepped_bar([(Tube(30, 2), 5), (Circle(9), 5)])), "no common area"),
        (lambda: stepped_shaft(diameters=[1, 2], lengths=[1]), "one length for each"),
        (lambda: stepped_shaft(diameters=[9, 5, 9], lengths=[9, 4, 9], fillet=2), "under 2 mm"),
        (lambda: plate_with_hole(length=9, width=5, thickness=1, diameter=5), "under 5 mm"),
        (lambda: bracket(length=9, height=9, width=3, thickness=1, hole=4), "hole = 4"),
    ],
)
def test_impossible_dimensions_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
