"""Vector arithmetic, shared among the threads."""

import numpy as np

from femcore.arrays import FloatArray
from femcore.linalg.jit import kernel
from femcore.linalg.threads import over_rows


def dot(first: FloatArray, second: FloatArray) -> float:
    def part(start: int, stop: int) -> float:
        return float(np.vdot(first[start:stop], second[start:stop]))

    return sum(over_rows(part, len(first), first.size))


def add(factor: float, vector: FloatArray, target: FloatArray) -> None:
    """target += factor · vector."""
    over_rows(_add, target.size, target.size, factor, vector.reshape(-1), target.reshape(-1))


def scale(factor: float, vector: FloatArray, target: FloatArray) -> None:
    """target = factor · vector, which may change its precision."""
    over_rows(_scale, target.size, target.size, factor, vector.reshape(-1), target.reshape(-1))


@kernel
def _add(start: int, stop: int, factor: float, vector: FloatArray, target: FloatArray) -> None:
    for at in range(max(start, 0), stop):
        target[at] += factor * vector[at]


@kernel
def _scale(start: int, stop: int, factor: float, vector: FloatArray, target: FloatArray) -> None:
    for at in range(max(start, 0), stop):
        target[at] = factor * vector[at]
