"""Displacement and stress at any point of a solved part."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import FloatArray, IntArray
from femcore.fields import von_mises
from femcore.mesh import Mesh
from femcore.messages import InputError
from femcore.solid.static import StaticResult

# How far outside a cell a point of the true surface may lie, in the cell's own size.
_SLACK_FLAT, _SLACK_CURVED, _SLACK_FACETED = 0.002, 0.02, 0.07


@dataclass(frozen=True, eq=False)
class Readings:
    points: FloatArray  # (p, 3), mm
    displacement: FloatArray  # (p, 3), mm
    stress: FloatArray  # (p, 6): xx yy zz yz xz xy, MPa

    @property
    def von_mises(self) -> FloatArray:
        return von_mises(self.stress)


def probe(result: StaticResult, points: ArrayLike) -> Readings:
    """Interpolate the solution at points inside the part or on its surface."""
    mesh, wanted = result.mesh, np.asarray(points, dtype=float).reshape(-1, 3)
    cells, xi = locate(mesh, wanted)
    weights = mesh.element.shape(xi)
    return Readings(
        wanted,
        np.einsum("pk,pkc->pc", weights, result.displacement[mesh.cells[cells]]),
        np.einsum("pk,pkc->pc", weights, result.cell_stress(cells)),
    )


def locate(mesh: Mesh, points: FloatArray) -> tuple[IntArray, FloatArray]:
    """The cell that holds each point, and the point's coordinates in that cell."""
    cells, xi = np.zeros(len(points), dtype=int), np.zeros((len(points), 3))
    if len(points) == 0:
        return cells, xi
    corners = mesh.points[mesh.cells[:, :4].T]
    centres = corners.mean(axis=0)
    radii = np.sqrt(((corners - centres) ** 2).sum(axis=2).max(axis=0))
    for index, point in enumerate(points):
        offsets = centres - point
        margins = np.sqrt(np.einsum("mc,mc->m", offsets, offsets)) - 1.3 * radii
        near = np.flatnonzero(margins <= max(margins.min(), 0))
        nodes = mesh.points[mesh.cells[near]]
        local, gaps = _nearest_within(mesh, nodes, point)
        best = gaps.argmin()
        if not gaps[best] <= _slack(nodes[best]) * 2 * radii[near[best]]:
            x, y, z = point
            raise InputError(
                "The point ({x}; {y}; {z}) mm lies outside the part, about {gap:.3g} mm from it.",
                x=x,
                y=y,
                z=z,
                gap=float(gaps[best]),
            )
        cells[index], xi[index] = near[best], local[best]
    return cells, xi


def _nearest_within(
    mesh: Mesh, nodes: FloatArray, point: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """For each cell, its point towards the given one, by Newton's method, and their distance."""
    element, xi = mesh.element, np.full((len(nodes), 3), 0.25)
    for _ in range(8):
        miss = point - np.einsum("ck,cki->ci", element.shape(xi), nodes)
        jacobians = nodes.transpose(0, 2, 1) @ element.gradient(xi)
        xi = np.clip(xi + (np.linalg.pinv(jacobians) @ miss[..., None])[..., 0], -0.5, 1.5)
        if nodes.shape[1] == 4:
            break
    shares = np.maximum(np.column_stack([1 - xi.sum(axis=1), xi]), 0)
    xi = shares[:, 1:] / shares.sum(axis=1, keepdims=True)
    reached = np.einsum("ck,cki->ci", element.shape(xi), nodes)
    return xi, np.linalg.norm(reached - point, axis=1)


def _slack(nodes: FloatArray) -> float:
    if len(nodes) == 4:
        return _SLACK_FACETED
    bulge = np.linalg.norm(nodes[4:].mean(axis=0) - nodes[:4].mean(axis=0))
    return _SLACK_CURVED if bulge > 1e-6 * np.ptp(nodes, axis=0).max() else _SLACK_FLAT
