"""Banded Cholesky: a direct solver whose time and memory are known before it starts."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack, qr
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from femcore.arrays import FloatArray, IntArray
from femcore.linalg.matrices import SparseMatrix
from femcore.messages import SolveError


@dataclass(frozen=True, eq=False)
class Band:
    """An order of the nodes that keeps a matrix's entries near its diagonal."""

    order: IntArray
    rank: IntArray  # the inverse of `order`
    width: int  # unknowns in a column, from the diagonal down

    @classmethod
    def of(cls, starts: IntArray, columns: IntArray) -> "Band":
        count = len(starts) - 1
        entries = (np.ones(len(columns), bool), columns.view(np.int32), starts.view(np.int32))
        order = reverse_cuthill_mckee(csr_array(entries, shape=(count, count)), True)
        rank = np.argsort(order)
        reach = np.maximum.reduceat(rank[columns], starts[:-1].astype(np.intp)) - rank
        return cls(order, rank, 3 * int(reach.max()) + 3)

    @property
    def entries(self) -> int:
        return 3 * len(self.order) * self.width

    @property
    def multiplications(self) -> int:
        return self.entries * self.width // 2


class BandedSolver:
    """Solves with a positive semi-definite matrix whose null space is `null`, (k, n, 3).

    One unknown is tied down for each null vector, which changes nothing for a balanced load.
    """

    def __init__(self, matrix: SparseMatrix, band: Band, null: FloatArray) -> None:
        self._band = band
        rows, columns = band.rank[matrix.rows()], band.rank[matrix.columns]
        lower = np.flatnonzero(rows >= columns)
        rows, columns = rows[lower], columns[lower]
        packed = np.zeros((3 * matrix.height, band.width))
        for i, j in np.ndindex(3, 3):
            depth = 3 * (rows - columns) + i - j
            kept = depth >= 0
            packed[3 * columns[kept] + j, depth[kept]] = matrix.values[lower[kept], i, j]
        if len(null):
            pivots = qr(null[:, band.order].reshape(len(null), -1), mode="r", pivoting=True)[1]
            pinned = pivots[: len(null)]
            packed[pinned, 0] += packed[:, 0].max()
        self._factor, failed_at = lapack.dpbtrf(packed.T, lower=1, overwrite_ab=1)
        if failed_at:
            raise SolveError(
                "The stiffness matrix is singular: a part may hang on a single edge or point, "
                "or be too slender for solid elements."
            )

    def multiply(self, x: FloatArray, out: FloatArray) -> None:
        solution, _ = lapack.dpbtrs(self._factor, x[self._band.order].ravel(), lower=1)
        out[self._band.order] = solution.reshape(-1, 3)
