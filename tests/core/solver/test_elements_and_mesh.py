import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from femcore import fields, solid
from femcore.elements import TET4, TET10, TRI3, TRI6
from femcore.mesh import Mesh, oriented, topology
from femcore.messages import InputError

ELEMENTS = pytest.mark.parametrize("element", [TET4, TET10, TRI3, TRI6], ids=lambda e: e.name)


@ELEMENTS
def test_shape_functions_interpolate_and_have_the_right_slopes(element):
    assert_allclose(element.shape(element.nodes), np.eye(len(element.nodes)), atol=1e-14)
    xi = element.fine_quadrature.points
    for axis, step in enumerate(np.eye(element.dim) * 1e-3):
        difference = (element.shape(xi + step) - element.shape(xi - step)) / 2e-3
        assert_allclose(element.gradient(xi)[..., axis], difference, atol=1e-11)


@ELEMENTS
def test_quadrature_is_exact_to_its_degree(element):
    for rule, degree in [(element.quadrature, element.order), (element.fine_quadrature, 5)]:
        for powers in itertools.product(range(degree + 1), repeat=element.dim):
            if sum(powers) <= degree:
                exact = math.prod(map(math.factorial, powers))
                exact /= math.factorial(sum(powers) + element.dim)
                assert rule.weights @ (rule.points**powers).prod(axis=1) == pytest.approx(
                    exact, 1e-13
                )


@pytest.mark.parametrize("order", [1, 2])
def test_a_box_has_its_volume_areas_and_one_piece(box, order):
    mesh = box((2, 3, 5), (2, 3, 4), order, jitter=0.2)
    assert mesh.volume() == pytest.approx(30)
    assert mesh.face_area(("z1", "x0", "z1")) == pytest.approx(6 + 15)
    assert len(mesh.boundary()) == 4 * (6 + 12 + 8)
    assert not mesh.pieces().any()
    assert mesh.linear().quadratic().volume() == pytest.approx(30)


def test_curved_cells_follow_the_arc(ring):
    assert ring(10, 20, 5, (1, 8, 1)).volume() == pytest.approx(np.pi * 300 / 4 * 5, rel=1e-5)


def test_a_cell_can_be_inverted_at_a_corner_alone():
    points = TET10.nodes
    points[4] = 0.5, 0.3, 0
    sizes = Mesh(points, np.arange(10)[None]).jacobians()[0]
    assert sizes[:10].min() == pytest.approx(-0.2)
    assert sizes[10:].min() > 0


def test_a_regular_tetrahedron_has_quality_one():
    points = np.array([[1.0, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
    mesh = oriented(Mesh(points, np.arange(4)[None]))
    assert_allclose(mesh.quality(), 1)
    assert_allclose(mesh.edge_lengths(), [math.sqrt(8)] * 6)


def test_a_mirrored_mesh_is_turned_right_side_out(box):
    mesh = box((1, 1, 1), (2, 2, 2))
    mirrored = oriented(replace(mesh, points=mesh.points * (1, 1, -1)))
    assert mirrored.jacobians().min() > 0
    a, b, c = np.moveaxis(mirrored.points[mirrored.faces["z1"][:, :3]], 1, 0)
    assert (np.cross(b - a, c - a)[:, 2] < 0).all()


@pytest.mark.parametrize("offset", [0, 2**30])
def test_triangles_match_whatever_their_node_numbers(offset):
    labels = topology.triangle_labels(np.array([[1, 2, 3], [3, 1, 2], [1, 2, 4]]) + offset)
    assert labels[0] == labels[1] != labels[2]


def test_an_unknown_face_lists_the_known_ones(box):
    with pytest.raises(InputError, match=r"no face named top.*x0, x1"):
        box((1, 1, 1), (1, 1, 1)).nodes("top")


def test_invariants_agree_with_the_eigenvalues():
    tensors = np.random.default_rng(1).normal(size=(200, 6))
    tensors[:3] = [[0] * 6, [2, 2, 2, 0, 0, 0], [5, 0, 0, 0, 0, 0]]
    values = np.linalg.eigvalsh(tensors[:, [[0, 5, 4], [5, 1, 3], [4, 3, 2]]])[:, ::-1]
    assert_allclose(fields.principal(tensors), values, atol=1e-7)
    gaps = values - np.roll(values, 1, axis=1)
    assert_allclose(fields.von_mises(tensors), np.sqrt((gaps**2).sum(axis=1) / 2), atol=1e-12)


def test_strain_invariants_halve_the_engineering_shear():
    shear = np.array([0, 0, 0, 0, 0, 0.002])
    assert_allclose(fields.principal_strain(shear), [0.001, 0, -0.001], atol=1e-15)
    assert fields.equivalent_strain(shear) == pytest.approx(0.002 / math.sqrt(3))


def test_the_solver_refuses_meshes_with_bad_node_numbers(box):
    mesh = box((1, 1, 1), (1, 1, 2))
    hanging = mesh.cells.copy()
    hanging[0, 0] = mesh.cells[-1, 9]
    stray = replace(
        mesh,
        points=np.vstack([mesh.points, [5, 5, 5]]),
        edges={"stray": np.full((1, 3), len(mesh.points))},
    )
    push = solid.NodalForces(np.ones(stray.points.shape))
    for bad, held, loads, cause in [
        (replace(mesh, cells=mesh.cells + 1), "z0", [], "from 0 to"),
        (replace(mesh, cells=mesh.cells - 1), "z0", [], "from 0 to"),
        (replace(mesh, cells=hanging), "z0", [], "does not conform"),
        (stray, "stray", [], "no element"),
        (stray, "z0", [push], "no element"),
    ]:
        with pytest.raises(InputError, match=cause):
            solid.solve_static(bad, supports=[solid.Fixed(held)], loads=loads)
