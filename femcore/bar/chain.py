"""The equations of pieces joined end to end, solved in time linear in their number.

Each piece has a state at its start: k displacements, then the k internal forces that work on
them (k = 1 for tension or torsion, 2 for bending). Its transfer matrix carries that state to its
end, and is nearly the identity for a short piece, whose stiffness matrix would swamp the rest.
"""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import BoolArray, FloatArray
from femcore.messages import SolveError

_NOISE = 1e-13
_REFINEMENTS = 4


@dataclass(frozen=True, eq=False)
class Chain:
    transfer: FloatArray  # (n, 2k, 2k)
    loaded: FloatArray  # (n, 2k) the state at a piece's end if that at its start is zero
    applied: FloatArray  # (n + 1, k) concentrated loads
    restraint: FloatArray  # (n + 1, k) stiffness of the supports, infinite where held
    imposed: FloatArray  # (n + 1, k) displacement of the supports
    released: BoolArray  # (n + 1, k) where the displacement may jump and the force is zero
    units: FloatArray  # (2k,) sizes in which a typical transfer matrix is of order one


def solve_chain(chain: Chain) -> tuple[FloatArray, FloatArray]:
    """The state at each piece's start, (n, 2k), and the reactions at the nodes, (n + 1, k)."""
    k = chain.applied.shape[1]
    start = _solve(*_equations(chain)) * chain.units
    size = (_apply(np.abs(chain.transfer), np.abs(start)) + np.abs(chain.loaded)).max(axis=0)
    if k == 2:  # a shear force is also noise beside a large moment, and a slope beside a deflection
        span = chain.transfer[:, 0, 1].sum()
        size[1:3] = np.maximum(size[1:3], size[[0, 3]] / span)
    start[np.abs(start) <= _NOISE * size] = 0.0
    held = np.isinf(chain.restraint[:-1])
    start[:, :k][held] = chain.imposed[:-1][held]
    jump = chain.applied.copy()
    jump[:-1] += start[:, k:]
    jump[1:] -= (_apply(chain.transfer, start) + chain.loaded)[:, k:]
    jump[(chain.restraint == 0) | (np.abs(jump) <= 10 * _NOISE * size[k:])] = 0.0
    return start, 0.0 - jump


def _apply(matrices: FloatArray, vectors: FloatArray) -> FloatArray:
    return (matrices @ vectors[:, :, None])[:, :, 0]


def _equations(chain: Chain) -> tuple[FloatArray, FloatArray]:
    """2k equations a node: their factors on the states before and after it, and right sides.

    An end node has only k, in its first rows; the others there are zero.
    """
    nodes, k = chain.applied.shape
    # Each quantity beside a node, as factors on (state before, state after, 1).
    left, right = np.zeros((2, nodes, 2 * k, 4 * k + 1))
    left[1:, :, : 2 * k], left[1:, :, -1] = chain.transfer, chain.loaded
    right[:-1, :, 2 * k : -1] = np.eye(2 * k)
    moved = right[:, :k].copy()
    moved[-1] = left[-1, :k]
    moved[:, :, -1] -= chain.imposed
    held, released = np.isinf(chain.restraint)[:, :, None], chain.released[:, :, None]
    spring = np.where(held, 0.0, chain.restraint[:, :, None])
    balance = right[:, k:] - left[:, k:] - spring * moved
    balance[:, :, -1] += chain.applied
    first = np.where(held, moved, np.where(released, right[:, k:], balance))
    second = np.where(released, left[:, k:], right[:, :k] - left[:, :k])
    second[0] = second[-1] = 0.0
    rows = np.concatenate([first, second], axis=1)
    factors = rows[:, :, :-1] * np.concatenate([chain.units, chain.units])
    size = np.abs(factors).max(axis=2)
    size[size == 0] = 1.0
    return factors / size[:, :, None], -rows[:, :, -1] / size


def _solve(factors: FloatArray, sides: FloatArray) -> FloatArray:
    """Eliminate, then refine until every equation holds to rounding of its own terms."""
    width = sides.shape[1]
    states = np.zeros((len(sides) + 1, width))  # with an empty one beyond each end
    residual, error = sides, np.inf
    for _ in range(_REFINEMENTS):
        states[1:-1] += _eliminate(np.concatenate([factors, residual[:, :, None]], axis=2))
        pairs = np.concatenate([states[:-1], states[1:]], axis=1)
        residual = sides - _apply(factors, pairs)
        terms = _apply(np.abs(factors), np.abs(pairs)) + np.abs(sides)
        error = (np.abs(residual) / (terms + 1e-14 * terms.max() + 1e-300)).max()
        if error < 1e-14:
            break
    if not np.abs(residual).max() <= 1e-10 * terms.max():
        raise SolveError("The bar's equations could not be solved accurately.")
    return states[1:-1]


def _eliminate(rows: FloatArray) -> list[list[float]]:
    """Gauss with row pivoting, one state at a time; plain floats beat arrays this small."""
    width = rows.shape[1]
    blocks, blank = rows.tolist(), [0.0] * width
    carried, pivots = [row[width:] for row in blocks[0][: width // 2]], []
    for block in blocks[1:]:
        front = [[*row[:-1], *blank, row[-1]] for row in carried] + block
        for _ in range(width):
            heads = [abs(row[0]) for row in front]
            head, *tail = front.pop(heads.index(max(heads)))
            if not head:
                raise SolveError("The bar's equations could not be solved accurately.")
            pivot = [value / head for value in tail]
            pivots.append(pivot)
            front = [
                [a - row[0] * b for a, b in zip(row[1:], pivot, strict=True)] if row[0] else row[1:]
                for row in front
            ]
        carried = front
    states, after = [], blank
    for first in range(len(pivots) - width, -1, -width):
        known = after
        for pivot in reversed(pivots[first : first + width]):
            known = [pivot[-1] - sum(map(float.__mul__, pivot, known)), *known]
        after = known[:width]
        states.append(after)
    return states[::-1]
