"""A bar as a 3-D problem, held and loaded so that nothing adds false stiffness.

The bar runs along +Z, with up along +X and toward along +Y.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from femcore.arrays import FloatArray, Vector
from femcore.bar.model import Bar, Couple, Distributed, Force, Heating, SelfWeight, Support, Torque
from femcore.mesh import Mesh
from femcore.mesh.mapping import point_volumes, sum_at_nodes
from femcore.messages import InputError, Message, listed
from femcore.solid import Averaged, FaceMoment, NodalForces, RemoteForce
from femcore.solid import Heating as CellHeating
from femcore_cases.compare.zones import segment_at
from femcore_geometry import Design, stepped_bar
from femcore_geometry.sizing import cell_count

MAX_PLACES = 200
_CELLS = 40_000  # the default size grows, where it can, to stay under this


def refuse_unbuildable(bar: Bar) -> None:
    causes = [
        Message("segment {index} has a custom section, which has no shape", index=index)
        for index, segment in enumerate(bar.segments, start=1)
        if not (segment.section.is_round or segment.section.outline)
    ]
    causes += [Message("the hinge at {at} mm has no solid form", at=float(x)) for x in bar.hinges]
    places = sorted({*_places(bar), *bar.borders})
    if len(places) > MAX_PLACES:
        causes.append(
            Message("it has over {limit} steps, supports and load points", limit=MAX_PLACES)
        )
    if causes:
        raise InputError(
            "The bar cannot be built in 3-D: {causes}. Run it without --solid.",
            causes=listed(causes[:10], "; "),
        )


def _places(bar: Bar) -> list[float]:
    places = {0.0, bar.length, *(support.at for support in bar.supports)}
    for load in bar.loads:
        if isinstance(load, Force | Couple | Torque):
            places.add(load.at)
        elif isinstance(load, Distributed | Heating):
            places |= {load.start, bar.length if load.end is None else load.end}
    return sorted(places)


def _face(x: float) -> str:
    return f"z = {x:.12g} mm"


def shape_of(bar: Bar) -> Design:
    segments = [(segment.section, segment.length) for segment in bar.segments]
    return stepped_bar(segments, stations={_face(x): x for x in _places(bar)})


def default_size(bar: Bar, shape: Design) -> float:
    """A quarter of the thinnest section, or up to half of it on a long bar."""
    thinnest = min(min(segment.section.extent) for segment in bar.segments)
    size = thinnest / 4
    while size < thinnest / 2 and cell_count(shape.volume, shape.area, size) > _CELLS:
        size *= 1.05
    return float(f"{size:.2g}")


def shear_centre(bar: Bar, x: float) -> Vector:
    return 0.0, segment_at(bar, x).section.properties.shear_centre, x


@dataclass(frozen=True)
class _Hold:
    """A section's stiffness against each motion, and where it is held."""

    along: float = 0.0
    across: float = 0.0
    slope: float = 0.0
    twist: float = 0.0
    moved: Support | None = None


def _holds(bar: Bar) -> dict[float, _Hold]:
    """The supports; then, for a motion that none holds, the datum that the epures use."""
    holds = {
        s.at: _Hold(*map(s.restraint, ("along", "across", "slope", "twist")), moved=s)
        for s in bar.supports
    }

    def holding(motion: str) -> list[float]:
        return [x for x, hold in holds.items() if getattr(hold, motion)]

    datums = [(0.0, motion) for motion in ("along", "twist") if not holding(motion)]
    across, slope = holding("across"), holding("slope")
    if not across:
        datums += [(x, "across") for x in slope[:1] or (0.0, bar.length)]
    elif len(across) == 1 and not slope:
        datums.append((across[0], "slope"))
    for x, motion in datums:
        rigid: dict[str, Any] = {motion: math.inf}
        holds[x] = replace(holds.get(x, _Hold()), **rigid)
    return holds


def supports_of(bar: Bar) -> list[Averaged]:
    """Each holds only the mean motion of its section, which stays free to contract and warp."""
    supports = []
    for x, hold in _holds(bar).items():
        moved = hold.moved or Support(x, "spring")
        up, toward = (-moved.settlement, 0.0) if hold.across else (None, None)
        side, ccw = (0.0, moved.rotation) if hold.slope else (None, None)
        along, centre = moved.shift if hold.along else None, shear_centre(bar, x)
        if centre[1] and hold.along:  # the axis is held at the centroid, all else at the centre
            supports.append(Averaged(_face(x), translation=(None, None, along)))
            along = None
        across, slope = hold.across or math.inf, hold.slope or math.inf
        if hold.across or hold.slope or hold.twist or along is not None:
            supports.append(
                Averaged(
                    _face(x),
                    translation=(up, toward, along),
                    rotation=(side, ccw, 0.0 if hold.twist else None),
                    stiffness=(across, across, math.inf),
                    rotational_stiffness=(slope, slope, math.inf),
                    point=centre,
                )
            )
    return supports


def loads_of(bar: Bar, mesh: Mesh) -> list[Any]:
    loads: list[Any] = []
    for load in bar.loads:
        match load:
            case Force(at=x, right=right, up=up, toward=toward):
                # A force through the shear centre is one at the centroid and this torque.
                loads.append(RemoteForce(_face(x), (up, toward, right), (0.0, 0.0, x)))
                if torque := -shear_centre(bar, x)[1] * up:
                    loads.append(FaceMoment(_face(x), (0.0, 0.0, torque)))
            case Couple(at=x, ccw=ccw, side=side):
                loads.append(FaceMoment(_face(x), (-side, ccw, 0.0)))
            case Torque(at=x, value=value):
                loads.append(FaceMoment(_face(x), (0.0, 0.0, value or 0.0)))
            case Heating(change=change, start=start, end=end):
                loads.append(CellHeating(change * _within(mesh, start, end or bar.length)))
    if any(isinstance(load, Distributed | SelfWeight) for load in bar.loads):
        loads.append(NodalForces(_spread_forces(bar, mesh)))
    return loads


def _within(mesh: Mesh, start: float, end: float) -> FloatArray:
    """One for each cell between two stations, zero for the rest."""
    middles = mesh.points[mesh.cells[:, :4], 2].mean(axis=1)
    return ((start < middles) & (middles < end)).astype(float)


def _spread_forces(bar: Bar, mesh: Mesh) -> FloatArray:
    """Distributed loads as body forces, which press on no surface: q/A, and m·r/Ip for a torque."""
    positions = mesh.points[mesh.cells]
    shape = mesh.element.shape(mesh.element.fine_quadrature.points)
    volumes = point_volumes(mesh.element, positions)
    x, y, z = np.moveaxis(shape @ positions, -1, 0)
    owner = np.searchsorted(bar.borders[1:-1], z.mean(axis=1))

    def of_segment(values: Any) -> FloatArray:
        return np.asarray(values)[owner, None]

    def over_section(integrand: FloatArray) -> FloatArray:
        return of_segment(np.bincount(owner, integrand.sum(axis=1)) / np.diff(bar.borders))

    area, polar = over_section(volumes), over_section(volumes * (x**2 + y**2))
    line = {name: np.zeros(z.shape) for name in ("up", "toward", "right", "torque")}
    for load in bar.loads:
        if isinstance(load, Distributed):
            inside = _within(mesh, load.start, load.end)[:, None]
            for name, intensity in line.items():
                intensity += inside * np.interp(z, (load.start, load.end), load.ends(name))
        elif isinstance(load, SelfWeight):
            mass = area * of_segment([segment.material.density for segment in bar.segments])
            for name in ("up", "toward", "right"):
                line[name] += mass * getattr(load, name)
    offset = of_segment([segment.section.properties.shear_centre for segment in bar.segments])
    turning = (line["torque"] - offset * line["up"]) / polar
    density = [line["up"] / area - turning * y, line["toward"] / area + turning * x]
    forces = np.stack([*density, line["right"] / area], axis=-1) * volumes[..., None]
    return sum_at_nodes(mesh.cells, shape.T @ forces, len(mesh.points))
