"""Vectors and lists of faces as a reader wants them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from femcore.messages import Message, listed

if TYPE_CHECKING:
    from femcore_cases.solid.analysis import Analysis

_NOISE = 1e-5  # of the scale: what an iterative solution leaves of a zero
_MOST_NAMES = 12


def extent(analysis: Analysis) -> float:
    """The length beside which a coordinate may be called zero."""
    return float(np.ptp(analysis.result.mesh.points, axis=0).max())


def force_scale(analysis: Analysis) -> float:
    """The force beside which a reaction may be called zero."""
    result = analysis.result
    return float(abs(result.applied).sum() or abs(result.reactions).sum())


def denoised(values: ArrayLike, scale: float = 0.0) -> list[float]:
    array = np.asarray(values, dtype=float)
    floor = _NOISE * max(scale, abs(array).max(initial=0))
    return [float(value) if abs(value) > floor else 0.0 for value in array]


def vector(values: ArrayLike, scale: float = 0.0) -> Message:
    """(x; y; z), with semicolons so that it reads the same with decimal commas.

    >>> str(vector([10000.0, 3e-9, -2.5]))
    '(10000.0; 0.0; -2.5)'
    """
    x, y, z = denoised(values, scale)
    return Message("({x}; {y}; {z})", x=x, y=y, z=z)


def few(items: Sequence[object], separator: str = ", ", most: int = _MOST_NAMES) -> Message:
    if len(items) <= most:
        return listed(list(items), separator)
    shown = listed(list(items[:most]), separator)
    return Message("{items} and {count} more", items=shown, count=len(items) - most)
