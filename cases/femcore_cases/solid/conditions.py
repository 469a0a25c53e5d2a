"""What was given, as tables: materials, and the faces that were held and loaded."""

from collections.abc import Sequence

import numpy as np

from femcore import solid
from femcore.materials import Material
from femcore.messages import Message, listed
from femcore.solid.loads import Load
from femcore.solid.supports import Support
from femcore_cases.material_names import material_name
from femcore_cases.report.model import Block, Table, Text
from femcore_cases.solid.analysis import Analysis
from femcore_cases.solid.problem import Problem
from femcore_cases.solid.wording import extent, few, force_scale, vector
from femcore_geometry import Part


def materials(used: Sequence[Material], solids: Sequence[str] = ()) -> Table:
    """One row for each material, with the solids made of it if there are several."""
    distinct = list(dict.fromkeys(used))
    header: list[Text] = [
        Message("Material"),
        Message("$E$, MPa"),
        Message(r"$\nu$"),
        Message("Density, kg/m³"),
        Message("Yield stress, MPa"),
    ]
    rows: list[list[Text]] = [
        [material_name(each), each.E, each.nu, each.density * 1e12, each.yield_stress]
        for each in distinct
    ]
    if len(distinct) > 1:
        header.append(Message("Solids"))
        for row, material in zip(rows, distinct, strict=True):
            row.append(few([name for name, m in zip(solids, used, strict=True) if m == material]))
    return Table(header, rows, Message("Material properties"))


def supports(problem: Problem) -> list[Block]:
    rows: list[list[Text]] = [
        [(number, ": ", _support(each)), _where(problem.part, each.where)]
        for number, each in enumerate(problem.supports, start=1)
    ]
    header = [Message("Support"), Message("Where")]
    return [Table(header, rows, Message("Supports"))] if rows else []


def reactions(analysis: Analysis) -> list[Block]:
    if not (analysis.supports and analysis.is_loaded):
        return []
    scale = force_scale(analysis)
    lever = extent(analysis) / 1000
    header = [Message("Support"), Message("Reaction, N"), Message("Moment about the origin, N·m")]
    rows: list[list[Text]] = [
        [index + 1, vector(force, scale), vector(np.asarray(moment) / 1000, scale * lever)]
        for index, (force, moment) in enumerate(analysis.result.support_reactions)
    ]
    return [Table(header, rows, Message("Reactions of the supports"))]


def loads(problem: Problem) -> list[Block]:
    rows: list[list[Text]] = [
        [_load(each), _where(problem.part, getattr(each, "where", ()))] for each in problem.loads
    ]
    return [Table([Message("Load"), Message("Where")], rows, Message("Loads"))] if rows else []


def _where(part: Part, where: str | Sequence[str]) -> Message:
    names = [where] if isinstance(where, str) else list(where)
    if not names:
        return Message("the whole part")
    faces = {face.name: face for face in part.faces}
    if not all(name in faces for name in names):
        edges = [name.removeprefix("edge ") for name in names]
        return Message("edge {names}", names=few(edges))
    areas = np.array([faces[name].area for name in names])
    centre = areas @ np.array([faces[name].centre for name in names]) / areas.sum()
    return Message(
        "face {names}: {area} mm², centre {centre} mm",
        names=few(names),
        area=float(areas.sum()),
        centre=vector(centre, float(np.ptp(part.bounds, axis=0).max())),
    )


def _support(support: Support) -> Message:
    match support:
        case solid.Held():
            values = zip("xyz", (support.x, support.y, support.z), strict=True)
            held = [
                Message("{axis} = {value} mm", axis=axis, value=value)
                for axis, value in values
                if value is not None
            ]
            return Message("held: {components}", components=listed(held, "; "))
        case solid.Slider():
            return Message("slider (held along the normal)")
        case solid.Hinge(slides=True):
            return Message("hinge, free along its axis")
        case solid.Hinge():
            return Message("cylindrical hinge")
    return Message("fixed in all directions")


def _load(load: Load) -> Message:
    match load:
        case solid.RemoteForce():
            return Message(
                "force {force} N, acting at {point} mm",
                force=vector(load.total),
                point=vector(load.point),
            )
        case solid.FaceForce():
            return Message("force {force} N", force=vector(load.total))
        case solid.FaceMoment():
            return Message("moment {moment} N·m", moment=vector(np.asarray(load.moment) / 1000))
        case solid.Pressure():
            return Message("pressure {pressure} MPa", pressure=load.pressure)
        case solid.Gravity():
            return Message("gravity {g} m/s²", g=vector(np.asarray(load.acceleration) / 1000))
        case solid.Spin():
            return Message(
                "spin at {speed} rad/s about the axis {axis} through {point} mm",
                speed=load.speed,
                axis=vector(load.axis),
                point=vector(load.point),
            )
    assert isinstance(load, solid.Heating)
    return Message("heating by {change} K", change=load.change)
