"""A problem with a known answer, and one comparison with that answer."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from femcore.messages import Message


@dataclass(frozen=True)
class Check:
    """`tolerance` is a fraction of the expected value; an expected zero must be met exactly.

    >>> Check("stress", "MPa", expected=100.0, computed=101.5, tolerance=0.01, reason="").ok
    False
    """

    name: str
    unit: str
    expected: float
    computed: float
    tolerance: float
    reason: str  # for the tolerance

    @property
    def difference(self) -> float:
        error = self.computed - self.expected
        if self.expected == 0:
            return 0.0 if error == 0 else math.inf
        return error / self.expected

    @property
    def ok(self) -> bool:
        return bool(abs(self.difference) <= self.tolerance)  # false for NaN


@dataclass(frozen=True)
class Problem:
    name: str
    title: Message
    source: Message
    solve: Callable[[], Iterable[Check]]  # its docstring states the problem, for the docs


@dataclass(frozen=True)
class Trial:
    """What came of one problem."""

    problem: Problem
    checks: tuple[Check, ...]
    failure: Message | None = None  # why it gave no further answer

    @property
    def ok(self) -> bool:
        return self.failure is None and all(check.ok for check in self.checks)
