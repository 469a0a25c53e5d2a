"""Whether a mesh is fine enough at the maximum stress, and the sizes for the next one."""

import numpy as np

from femcore.arrays import BoolArray, FloatArray, IntArray
from femcore.elements import TET4
from femcore.solid.design_stress import DesignStress
from femcore.solid.error import ErrorEstimate
from femcore.solid.static import StaticResult

_RIVAL = 0.6  # a coarse mesh may show the true peak as low as this part of the maximum
_SUMMIT = 0.93  # cells this near the maximum are always refined, so that it gets a chance to move
_LEAST_STEP, _MOST_STEP = 0.75, 0.45  # new size over old
_GROWTH = 0.5  # of the size, per unit of distance


def finer_sizes(
    result: StaticResult, design: DesignStress, error: ErrorEstimate, tolerance: float
) -> FloatArray:
    """A size at each node: finer where the error bears on the maximum stress or displacement.

    Cells at singular places keep their size: the error there never falls.
    """
    mesh = result.mesh
    first, second = (mesh.cells[:, ends] for ends in np.array(TET4.edges).T)
    lengths = np.linalg.norm(mesh.points[first] - mesh.points[second], axis=2)
    steps = np.minimum(
        _for_stress(result, design, error, tolerance), _for_displacement(error, tolerance)
    )
    steps = np.maximum(steps ** (1 / mesh.element.order), _MOST_STEP)
    summit = design.field[mesh.cells].max(axis=1) >= _SUMMIT * design.value
    steps[summit] = np.minimum(steps[summit], _LEAST_STEP)
    steps[_at_singular_places(mesh.cells, design)] = 1
    corners = mesh.cells[:, :4]
    logs = np.repeat(np.log(steps * np.median(lengths, axis=1)), 4)
    counts = np.bincount(corners.ravel(), minlength=len(mesh.points))
    sums = np.bincount(corners.ravel(), logs, minlength=len(mesh.points))
    sizes = np.exp(sums / np.maximum(counts, 1))
    for _ in range(4):
        np.minimum.at(sizes, first, sizes[second] + _GROWTH * lengths)
        np.minimum.at(sizes, second, sizes[first] + _GROWTH * lengths)
    if mesh.element.order == 2:
        sizes[mesh.cells[:, 4:]] = (sizes[first] + sizes[second]) / 2
    return sizes


def peak_uncertainty(result: StaticResult, design: DesignStress, error: ErrorEstimate) -> float:
    """The relative error estimate of just the cells that meet at the maximum."""
    node = np.linalg.norm(result.mesh.points - design.point, axis=1).argmin()
    around = (result.mesh.cells == node).any(axis=1)
    energy = max(float(error.cell_energy[around].sum()), 1e-300)
    return float(np.sqrt((error.cell_error[around] ** 2).sum() / energy))


def _for_stress(
    result: StaticResult, design: DesignStress, error: ErrorEstimate, tolerance: float
) -> FloatArray:
    """Allowed over present error in the cells that may hold the maximum, at most 1."""
    level = design.field[result.mesh.cells].max(axis=1) / max(design.value, 1e-300)
    relative = error.cell_error / np.sqrt(np.maximum(error.cell_energy, 1e-300))
    # The further a cell is below the maximum, the larger the error that it can afford.
    allowed = tolerance + np.maximum(_SUMMIT - level, 0) / 4
    share = allowed / np.maximum(relative * level, 1e-300)
    return np.where(level > _RIVAL, np.minimum(share, 1), 1.0)


def _for_displacement(error: ErrorEstimate, tolerance: float) -> FloatArray:
    """The same for an even share of the error: displacements err as the energy norm squared."""
    allowed = np.sqrt(tolerance / 2 * error.cell_energy.sum() / len(error.cell_energy))
    share: FloatArray = np.minimum(allowed / np.maximum(error.cell_error, 1e-300), 1)
    return share


def _at_singular_places(cells: IntArray, design: DesignStress) -> BoolArray:
    marked = np.zeros(len(design.field), dtype=bool)
    for place in design.places:
        marked[place.nodes] = True
    return np.asarray(marked[cells].any(axis=1))
