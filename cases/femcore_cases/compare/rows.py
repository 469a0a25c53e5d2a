"""One row for each quantity: the two values, their difference, a tolerance and a verdict."""

import math
from dataclasses import dataclass

from femcore.bar.result import BarResult
from femcore.messages import Message
from femcore_cases.compare.quantities import QUANTITIES
from femcore_cases.compare.readings import Readings
from femcore_cases.compare.tolerances import Tolerances

# A quantity is measured against no less than these shares of its own peak, and of the value at
# which it would rival the bar's largest stress: the 3-D noise comes from the larger ones.
_OF_OWN_PEAK = 0.25
_OF_RIVAL = {"force": 0.02, "stress": 0.25}


@dataclass(frozen=True)
class Row:
    """Shows the cut with the largest value or, if any cut fails, the worst one."""

    quantity: str
    at: float
    bar: float
    solid: float
    difference: float  # of the largest value compared; positive where the solid's is larger
    worst: float  # the largest difference over all the cuts, by size
    tolerance: float
    reason: Message

    @property
    def ok(self) -> bool:
        return self.worst <= self.tolerance


def _rival(solution: BarResult, name: str) -> float:
    """The value of a force or stress that would alone give the bar's largest stress."""
    measure = {"T": "Wt", "M": "W", "M_side": "W_side"}.get(name, "area")
    sections = [segment.section.properties for segment in solution.bar.segments]
    size = min(getattr(known, measure) for known in sections)
    return (solution.max_stress or 0.0) * (size if QUANTITIES[name].group == "force" else 1.0)


def _row(
    name: str, solution: BarResult, solid: dict[float, float], limits: Tolerances
) -> Row | None:
    epure, group = solution.epures.get(name), QUANTITIES[name].group
    bar = {x: epure(x) if epure else 0.0 for x in solid}
    largest = max(bar, key=lambda x: float(f"{abs(bar[x]):.9g}"))
    if epure and not epure.is_zero:
        floors = (
            _OF_OWN_PEAK * abs(epure.peak.value),
            _OF_RIVAL.get(group, 0) * _rival(solution, name),
        )
        scale = max(abs(bar[largest]), *floors)
    else:  # a force that the bar lacks is shown only if the solid has it
        scale = _rival(solution, name) if group == "force" else 0.0
    if not scale:
        return None
    tolerance, reason = limits.of(name, solid, scale)
    differences = {x: (solid[x] - bar[x]) / math.copysign(scale, bar[x]) for x in solid}
    worst = max(differences, key=lambda x: abs(differences[x]))
    x = largest if abs(differences[worst]) <= tolerance else worst
    row = Row(name, x, bar[x], solid[x], differences[x], abs(differences[worst]), tolerance, reason)
    return row if (epure and not epure.is_zero) or not row.ok else None


def rows_of(solution: BarResult, readings: Readings) -> tuple[Row, ...]:
    limits = Tolerances(solution)
    rows = (_row(name, solution, readings[name], limits) for name in QUANTITIES if name in readings)
    return tuple(filter(None, rows))
