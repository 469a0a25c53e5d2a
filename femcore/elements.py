"""Shape functions and quadrature on the unit triangle and tetrahedron, in VTK's node order."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from femcore.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Quadrature:
    points: FloatArray  # (n_points, dim)
    weights: FloatArray  # (n_points,), summing to the size of the unit cell


def _symmetric_rule(*orbits: tuple[tuple[float, ...], float]) -> Quadrature:
    """Every distinct ordering of each barycentric point, with that point's weight."""
    rows = [
        (*point[1:], weight)
        for coordinates, weight in orbits
        for point in sorted(set(itertools.permutations(coordinates)), reverse=True)
    ]
    table = np.array(rows)
    return Quadrature(table[:, :-1], table[:, -1])


def _towards_corner(share: float, dim: int) -> tuple[float, ...]:
    return (1 - dim * share, *[share] * dim)


@dataclass(frozen=True, eq=False)
class Element:
    """A Lagrange simplex of first or second order.

    >>> TET10.shape(np.array([[0.5, 0.0, 0.0]])).argmax().item()  # the middle of edge 0-1
    4
    """

    name: str
    dim: int
    order: int
    edges: tuple[tuple[int, int], ...]  # the mid-side nodes follow the corners in this order
    faces: tuple[tuple[int, ...], ...]  # outward; of a tetrahedron only
    quadrature: Quadrature  # exact for the stiffness of a straight-sided cell
    fine_quadrature: Quadrature  # exact to degree 5

    @property
    def nodes(self) -> FloatArray:
        corners = np.vstack([np.zeros(self.dim), np.eye(self.dim)])
        if self.order == 1:
            return corners
        return np.vstack([corners, corners[np.array(self.edges)].mean(axis=1)])

    def shape(self, xi: FloatArray) -> FloatArray:
        """Values at the points `xi`, as (n_points, n_nodes)."""
        share = np.column_stack([1 - xi.sum(axis=1), xi])
        if self.order == 1:
            return share
        first, second = np.array(self.edges).T
        return np.hstack([share * (2 * share - 1), 4 * share[:, first] * share[:, second]])

    def gradient(self, xi: FloatArray) -> FloatArray:
        """Derivatives by `xi`, as (n_points, n_nodes, dim)."""
        slope = np.vstack([-np.ones(self.dim), np.eye(self.dim)])
        if self.order == 1:
            return np.tile(slope, (len(xi), 1, 1))
        share = np.column_stack([1 - xi.sum(axis=1), xi])[:, :, None]
        first, second = np.array(self.edges).T
        middles = 4 * (share[:, first] * slope[second] + share[:, second] * slope[first])
        return np.concatenate([(4 * share - 1) * slope, middles], axis=1)


_ROOT_15 = math.sqrt(15)
_TRI_DEGREE_1 = _symmetric_rule(((1 / 3,) * 3, 1 / 2))
_TRI_DEGREE_2 = _symmetric_rule((_towards_corner(1 / 6, 2), 1 / 6))
_TRI_DEGREE_5 = _symmetric_rule(
    ((1 / 3,) * 3, 9 / 80),
    (_towards_corner((6 - _ROOT_15) / 21, 2), (155 - _ROOT_15) / 2400),
    (_towards_corner((6 + _ROOT_15) / 21, 2), (155 + _ROOT_15) / 2400),
)
_TET_DEGREE_1 = _symmetric_rule(((1 / 4,) * 4, 1 / 6))
_TET_DEGREE_2 = _symmetric_rule((_towards_corner((5 - math.sqrt(5)) / 20, 3), 1 / 24))
_NEAR_EDGE = 0.04550370412564965
_TET_DEGREE_5 = _symmetric_rule(
    (_towards_corner(0.3108859192633006, 3), 0.018781320953002642),
    (_towards_corner(0.09273525031089123, 3), 0.012248840519393658),
    ((_NEAR_EDGE, _NEAR_EDGE, 0.5 - _NEAR_EDGE, 0.5 - _NEAR_EDGE), 0.007091003462846911),
)

_TRI_EDGES = ((0, 1), (1, 2), (2, 0))
_TET_EDGES = ((0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3))
_TET10_FACES = ((0, 2, 1, 6, 5, 4), (0, 1, 3, 4, 8, 7), (1, 2, 3, 5, 9, 8), (0, 3, 2, 7, 9, 6))
_TET4_FACES = tuple(face[:3] for face in _TET10_FACES)

TRI3 = Element("tri3", 2, 1, _TRI_EDGES, (), _TRI_DEGREE_1, _TRI_DEGREE_5)
TRI6 = Element("tri6", 2, 2, _TRI_EDGES, (), _TRI_DEGREE_2, _TRI_DEGREE_5)
TET4 = Element("tet4", 3, 1, _TET_EDGES, _TET4_FACES, _TET_DEGREE_1, _TET_DEGREE_5)
TET10 = Element("tet10", 3, 2, _TET_EDGES, _TET10_FACES, _TET_DEGREE_2, _TET_DEGREE_5)
