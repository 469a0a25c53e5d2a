"""The canonical equations of the force method, δ X + Δ = 0, as a hand solution would set them."""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import FloatArray
from femcore.bar.frames.model import Restraint
from femcore.bar.frames.result import FrameResult


@dataclass(frozen=True, eq=False)
class Canonical:
    """In N and mm; without sections, δ and Δ are those of a stiffness of one."""

    redundants: list[Restraint | tuple[int, int]]  # as `Statics.meaning` gives them
    is_moment: list[bool]
    flexibility: FloatArray  # δ
    gaps: FloatArray  # Δ
    values: FloatArray  # X


def _choose(result: FrameResult) -> list[int]:
    """Independent redundants: the last supports' reactions, then end moments, then axial forces."""
    statics = result.statics
    reactions = range(statics.matrix.shape[1] - 1, statics.first_reaction - 1, -1)
    moments, axial = statics.columns[:, 1:].ravel(), statics.columns[::-1, 0]
    rest, chosen = statics.self_stress.copy(), []
    for column in (*reactions, *moments[moments >= 0].tolist(), *axial.tolist()):
        if (size := np.linalg.norm(rest[column])) > 1e-6:
            rest -= np.outer(rest @ rest[column], rest[column]) / size**2
            chosen.append(column)
    return sorted(chosen)


def largest_gap(result: FrameResult) -> float:
    """The check of compatibility: the worst gap, as a share of the deformations that make it up."""
    states, compliance = result.statics.self_stress, result.compliance
    parts = np.abs(compliance.used_flexibility) @ np.abs(result.unknowns)
    size = (np.abs(states).T @ (parts + np.abs(compliance.free_terms))).max()
    return float(np.abs(states.T @ compliance.deformation(result.unknowns)).max() / (size or 1.0))


def canonical_equations(result: FrameResult) -> Canonical:
    statics, compliance, chosen = result.statics, result.compliance, _choose(result)
    states = statics.self_stress @ np.linalg.inv(statics.self_stress[chosen])
    states[np.abs(states) < 1e-11] = 0.0
    primary = result.unknowns - states @ result.unknowns[chosen]
    primary[np.abs(primary) < 1e-11 * np.abs(result.unknowns).max()] = 0.0
    units = statics.units[chosen]
    flexibility = states.T @ compliance.used_flexibility @ states
    gaps = states.T @ compliance.deformation(primary)
    for values in (flexibility, gaps):
        values[np.abs(values) < 1e-11 * np.abs(values).max()] = 0.0
    redundants = [statics.meaning(column) for column in chosen]
    return Canonical(
        redundants,
        [not item.way if isinstance(item, Restraint) else item[1] > 0 for item in redundants],
        flexibility / np.outer(units, units),
        gaps / units,
        result.unknowns[chosen] * units,
    )
