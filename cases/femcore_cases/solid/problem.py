"""A case's entries, resolved against the part: named faces, supports, loads and materials."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from femcore import solid
from femcore.materials import Material
from femcore.messages import InputError, Message
from femcore.solid.loads import Load
from femcore.solid.supports import Support
from femcore_cases.reading import units
from femcore_cases.reading.problems import Problems
from femcore_cases.solid import schema
from femcore_geometry import Part

_BOX_SLACK = 0.01  # of the part's diagonal; nearer points are left for the mesh to judge


@dataclass(frozen=True, eq=False)
class Problem:
    part: Part
    materials: tuple[Material, ...]  # one for each solid
    supports: tuple[Support, ...]
    loads: tuple[Load, ...]
    refine: dict[str, float]  # element size by face
    warnings: tuple[Message, ...]


def resolve(case: schema.SolidCase, part: Part, problems: Problems) -> Problem:
    """Raises one error with every selector that finds nothing and every point that misses."""
    supports, loads, refine = [], [], dict[str, float]()
    for index, support in enumerate(case.support):
        with problems.at("support", index, "edge" if support.edge else "face"):
            supports.append(_support(support, part))
    for index, load in enumerate(case.load):
        with problems.at("load", index, "face"):
            loads.append(_load(load, part))
    for index, entry in enumerate(case.mesh.refine):
        with problems.at("mesh", "refine", index):
            for face in _faces(part, entry.face):
                refine[face] = min(entry.size, refine.get(face, entry.size))
    materials, warnings = _materials(case, part, problems)
    _check_readings(case, part, problems)
    problems.raise_any()
    return Problem(part, materials, tuple(supports), tuple(loads), refine, warnings)


def _length(text: str) -> float:
    return units.parse_quantity(text, units.LENGTH)


def _faces(part: Part, selectors: Sequence[int | str]) -> tuple[str, ...]:
    return tuple(part.select_faces(list(selectors), read_length=_length))


def _support(entry: schema.SupportEntry, part: Part) -> Support:
    if entry.edge:
        where = tuple(part.select_edges(list(entry.edge), read_length=_length))
    else:
        where = _faces(part, entry.face or ())
    match entry.type:
        case "fixed":
            return solid.Fixed(where)
        case "slider":
            return solid.Slider(where)
        case "hinge":
            return solid.Hinge(where, slides=entry.slides)
        case "held":
            return solid.Held(where, x=entry.x, y=entry.y, z=entry.z)


def _load(entry: schema.LoadEntry, part: Part) -> Load:
    match entry:
        case schema.ForceEntry():
            if entry.point is not None:
                return solid.RemoteForce(_faces(part, entry.face), entry.force, entry.point)
            return solid.FaceForce(_faces(part, entry.face), entry.force)
        case schema.MomentEntry():
            return solid.FaceMoment(_faces(part, entry.face), entry.moment)
        case schema.PressureEntry():
            return solid.Pressure(_faces(part, entry.face), entry.pressure)
        case schema.GravityEntry():
            return solid.Gravity(entry.gravity)
        case schema.SpinEntry():
            return solid.Spin(entry.spin, entry.axis, entry.point)
        case schema.HeatingEntry():
            return solid.Heating(entry.heating)


def _materials(
    case: schema.SolidCase, part: Part, problems: Problems
) -> tuple[tuple[Material, ...], tuple[Message, ...]]:
    own: dict[int, schema.SolidMaterial] = {}
    for index, entry in enumerate(case.solid.material):
        with problems.at("solid", "material", index):
            for number in part.select_solids(list(entry.solid)):
                if number in own:
                    name = part.solids[number].name
                    raise InputError("Solid {name} is given two materials.", name=name)
                own[number] = entry.over(case.material)
    entries = [own.get(number, case.material) for number in range(len(part.solids))]
    warnings = dict.fromkeys(warning for entry in entries for warning in entry.warnings())
    return tuple(entry.build() for entry in entries), tuple(warnings)


def _check_readings(case: schema.SolidCase, part: Part, problems: Problems) -> None:
    """Refuse what misses even the part's box, before any time goes into meshing."""
    low, high = np.asarray(part.bounds)
    slack = _BOX_SLACK * np.linalg.norm(high - low)
    box = np.array(list(product(*zip(low - slack, high + slack, strict=True))))
    spans = ", ".join(
        f"{axis} {a:.6g}…{b:.6g}" for axis, a, b in zip("xyz", low, high, strict=True)
    )
    for index, probe in enumerate(case.probe):
        if ((probe.point < low - slack) | (probe.point > high + slack)).any():
            cause = Message("The point lies outside the part, which spans {spans} mm.", spans=spans)
            problems.add(("probe", index, "point"), cause)
    for index, cut in enumerate(case.cut):
        heights = (box - cut.point) @ cut.normal
        if heights.min() > 0 or heights.max() < 0:
            cause = Message("The plane misses the part, which spans {spans} mm.", spans=spans)
            problems.add(("cut", index, "point"), cause)
