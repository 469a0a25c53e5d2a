"""The check that an indeterminate bar's forces bring it back to its supports.

Displacements are integrated afresh from the epures of force, starting at the left end.
"""

import math
from collections.abc import Iterator

import numpy as np

from femcore.arrays import FloatArray
from femcore.bar import BarResult, Reaction, Support
from femcore.bar.model import Motion
from femcore.bar.polynomials import evaluate, integral
from femcore.messages import Message
from femcore_cases.bar.notation import MM, RAD, point_name, symbol
from femcore_cases.bar.worked.data import MOST_ROWS
from femcore_cases.bar.worked.terms import Action
from femcore_cases.report.model import Block, Formula, Paragraph, Table, Text, tex

Parts = tuple[FloatArray, FloatArray]  # at each node: from rigid motion, and from straining


def compatibility(result: BarResult, action: Action) -> Iterator[Block]:
    yield Paragraph(
        Message(
            "Check of compatibility. Integrating the epures from the left end must give, at each "
            "support, the displacement that it allows:"
        )
    )
    yield Formula(tex(_law(result, action)))
    if action.moment and result.bar.hinges:
        yield Paragraph(Message("The initial terms include the turn at each hinge."))
    rows = [
        [
            (RAD if name.startswith(("slope", "twist")) else MM).heading(
                tex("#s_#p", s=symbol(name), p=point)
            ),
            *values,
        ]
        for name, point, values in integrated(result, action)
    ]
    header: list[Text] = [Message("Displacement"), Message("Initial terms"), Message("Integral")]
    yield Table([*header, Message("Sum"), Message("Support allows")], rows[:MOST_ROWS])


def _law(result: BarResult, action: Action) -> str:
    if action.motion == "twist":
        return r"\varphi = \varphi_0 + \int \frac{T}{G J} \, dx"
    if action.motion == "along":
        heat = r" + \int \alpha \, \Delta t \, dx" if result.grid.thermal_strain.any() else ""
        return r"\Delta l = \Delta l_0 + \int \frac{N}{E A} \, dx" + heat
    shear = r" - \int \frac{Q}{k G A} \, dx" if result.bar.shear_deformation else ""
    return (
        r"\theta = \theta_0 + \int \frac{M}{E I} \, dx, \quad "
        r"w = w_0 + \theta_0 x + \int \int \frac{M}{E I} \, dx \, dx" + shear
    )


def integrated(result: BarResult, action: Action) -> Iterator[tuple[str, str, list[float]]]:
    """For each restraint: the epure, the point, and (initial terms, integral, sum, allowed)."""
    parts = _bending(result, action) if action.moment else _rod(result, action)
    for support, reaction in zip(result.bar.supports, result.reactions, strict=True):
        node = result.grid.node[support.at]
        for (name, motion), (rigid, strained) in parts.items():
            if support.restraint(motion):
                allowed = _allowed(support, reaction, action, motion)
                values = np.array(
                    [rigid[node], strained[node], rigid[node] + strained[node], allowed]
                )
                noise = 1e-9 * max(np.abs(strained).max(), abs(result.epures[name].peak.value))
                values[np.abs(values) < noise] = 0.0
                yield name, point_name(result, support.at), values.tolist()


def _allowed(support: Support, reaction: Reaction, action: Action, motion: Motion) -> float:
    imposed = {"along": support.shift, "across": -support.settlement, "slope": support.rotation}
    moved = imposed.get(motion, 0.0) if action.load != "toward" else 0.0
    force = getattr(reaction, action.couple_reaction if motion == "slope" else action.reaction)
    stiffness = support.restraint(motion)
    return moved if stiffness == math.inf else moved - float(force) / stiffness


def _running(rows: FloatArray, lengths: FloatArray) -> FloatArray:
    """The integral from the left end to each node."""
    return np.concatenate([[0.0], np.cumsum(evaluate(integral(rows), lengths))])


def _rod(result: BarResult, action: Action) -> dict[tuple[str, Motion], Parts]:
    grid, force = result.grid, result.epures[action.force]
    is_axial = action.motion == "along"
    name, modulus, measure = ("elongation", "E", "area") if is_axial else ("twist", "G", "J")
    rate = force.scaled(1 / (grid.material(modulus) * grid.section(measure))).coefficients
    rate[:, 0] += grid.thermal_strain * is_axial
    rigid = np.full(len(grid.breaks), result.epures[name](0.0))
    return {(name, action.motion): (rigid, _running(rate, force.lengths))}


def _bending(result: BarResult, action: Action) -> dict[tuple[str, Motion], Parts]:
    grid, moment, side = result.grid, result.epures[action.moment], action.moment[1:]
    curvature = moment.scaled(1 / (grid.material("E") * grid.section("I" + side))).coefficients
    turned = _running(curvature, moment.lengths)
    moved = _running(integral(curvature, turned[:-1]), moment.lengths)
    if result.bar.shear_deformation:
        stiffness = grid.material("G") * grid.section("shear_area" + side)
        moved -= _running(
            result.epures[action.force].scaled(1 / stiffness).coefficients, moment.lengths
        )
    slope = result.epures["slope" + side]
    rigid_slope = np.full(len(grid.breaks), slope(0.0))
    for at in result.bar.hinges:
        rigid_slope[grid.node[at] :] += slope(at, "right") - slope(at, "left")
    rigid = result.epures["deflection" + side](0.0) + _running(
        rigid_slope[:-1, None], moment.lengths
    )
    return {
        ("deflection" + side, "across"): (rigid, moved),
        ("slope" + side, "slope"): (rigid_slope, turned),
    }
