"""Linear buckling."""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import FloatArray
from femcore.fields import principal
from femcore.linalg.threads import blas_threads
from femcore.messages import Message, SolveError
from femcore.solid import eigen
from femcore.solid.assembly import geometric_matrix
from femcore.solid.model import Model
from femcore.solid.static import StaticResult
from femcore.solid.system import System

# A factor that takes some stress past this share of E describes no real material.
_HIGHEST_STRESS = 0.1


@dataclass(frozen=True, eq=False)
class BucklingResult:
    factors: FloatArray  # rising; fewer than asked for if the loads cannot cause more
    shapes: FloatArray  # (len(factors), n_nodes, 3), the largest displacement being 1
    warnings: tuple[Message, ...]


def solve_buckling(static: StaticResult, count: int = 1) -> BucklingResult:
    """The least positive λ with (K + λ K_σ) φ = 0: all loads times λ, keeping their directions."""
    eigen.check_count(count)
    stress = static.recovery.point_stress()
    strains = principal(stress) / min(material.E for material in static.materials)
    # Free expansion leaves a stress that is only rounding.
    noise = 1e-7 * float(np.abs(static.strain).max())
    floor = max(float(np.abs(strains).max()), noise) / _HIGHEST_STRESS
    factors: FloatArray = np.empty(0)
    shapes: FloatArray = np.empty((0, *static.displacement.shape))
    if strains.min() < -noise:
        with blas_threads(1):
            model = Model.of(static.mesh, static.materials, static.supports)
            system = System(model)
            softening = geometric_matrix(
                model.cells, model.points, -stress[model.ordering.cell_order]
            )
            found = eigen.leading_pairs(system, softening, count, floor)
        settled = found.errors <= eigen.TOLERANCE
        if not settled[found.values > floor].all():
            raise SolveError(
                "The buckling factors did not settle in {iterations} iterations.",
                iterations=found.iterations,
            )
        real = np.logical_and.accumulate(settled & (found.values > 0))
        factors, shapes = 1 / found.values[real], eigen.unit_shapes(system, found.vectors[real])
    warnings = []
    if len(factors) < count:
        warnings.append(
            Message(
                "Buckling modes found: {found} of {count}. These loads cause no other at any "
                "stress that a material could bear.",
                found=len(factors),
                count=count,
            )
        )
    return BucklingResult(factors, shapes, tuple(warnings))
