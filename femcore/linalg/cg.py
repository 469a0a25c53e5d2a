"""Preconditioned conjugate gradients."""

import numpy as np

from femcore.arrays import FloatArray
from femcore.linalg.matrices import Operator
from femcore.linalg.vectors import add, dot


class ConjugateGradients:
    """The flexible form, since a single-precision `inverse` is not exactly linear.

    A run that was cut short can be taken up again.
    """

    def __init__(self, matrix: Operator, inverse: Operator, load: FloatArray) -> None:
        self._matrix, self._inverse = matrix, inverse
        self._residual = load.copy()
        self.solution, self._direction, self._product, self._guess = np.zeros((4, *load.shape))
        self.iterations = 0
        self.converged = not load.any()
        if not self.converged:
            inverse.multiply(self._residual, self._direction)
        self._energy = self._first_energy = dot(self._residual, self._direction)

    def run(self, tolerance: float, limit: int) -> bool:
        """Iterate until √(r·z), the error's energy norm, has fallen by `tolerance`."""
        # The energy is not positive if the inverse is indefinite, or after a NaN.
        while not self.converged and self.iterations < limit and self._energy > 0:
            self._step()
            self.converged = abs(self._energy) <= tolerance**2 * self._first_energy
        return self.converged

    def _step(self) -> None:
        direction, product, guess = self._direction, self._product, self._guess
        self.iterations += 1
        self._matrix.multiply(direction, product)
        curvature = dot(direction, product)
        if not curvature > 0:
            self._energy = np.nan
            return
        add(self._energy / curvature, direction, self.solution)
        add(-self._energy / curvature, product, self._residual)
        self._inverse.multiply(self._residual, guess)
        self._energy = dot(self._residual, guess)
        add(-dot(guess, product) / curvature, direction, guess)
        self._direction, self._guess = guess, direction
