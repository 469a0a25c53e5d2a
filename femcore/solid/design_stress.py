"""The maximum stress to design with: independent of the mesh, or plainly called unresolved.

It is the larger of the peak outside small zones around the singular places and the stress
extrapolated to those places. Every doubt ends in "unresolved", never in a lower number.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from femcore.arrays import BoolArray, FloatArray, IntArray
from femcore.fields import von_mises
from femcore.mesh import Mesh
from femcore.messages import Message
from femcore.solid.hot_spots import HotSpots, hot_spots
from femcore.solid.singular import Body, SingularPlace, bodies
from femcore.solid.static import StaticResult
from femcore.solid.supports import Support

Method = Literal["peak", "extrapolated", "unresolved"]

_UNLOADED = 1e-9  # stress below this part of the yield stress is rounding
_SAFETY_CAP = 1000.0
_UNIFORM = 1.001  # a singular place that stands no higher above the rest is not at work
_RELEVANT = 0.6  # edges below this part of the undisturbed peak are not examined
_MARGIN = 1.25  # how far a zone's mean or rim may exceed the extrapolated stress
_SUMMIT = 1.1  # a separate peak in a zone is real if it exceeds the extrapolated stress by this
_HARMLESS_MEAN, _HARMLESS_PEAK = 2 / 3, 2.0  # limits for a zone with no reading, in the maximum


@dataclass(frozen=True, eq=False)
class DesignStress:
    """Von Mises stresses, MPa. If `method` is "unresolved", `value` is the nodal peak."""

    value: float
    method: Method
    point: FloatArray
    peak: float
    peak_point: FloatArray
    least: float
    least_point: FloatArray
    field: FloatArray  # (n,): the nodal stress, cut down to the maximum in singular zones
    singular: BoolArray  # (n,): the nodes whose stress depends on the mesh
    safety_factor: float | None  # None if unresolved or unloaded
    safety_field: FloatArray  # (n,): yield stress over stress, in the weaker material at a bond
    yield_stress: FloatArray  # (n,): of the material that sets `safety_field`
    places: tuple[SingularPlace, ...]  # the most stressed first
    culprit: SingularPlace | None  # the place of a singular peak

    @property
    def peak_is_singular(self) -> bool:
        return self.method != "peak"

    @property
    def note(self) -> Message | None:
        """What a reader has to know about a singular peak."""
        if self.culprit is None:
            return None
        if self.method == "extrapolated":
            return Message(
                "The nodal peak of {peak:.4g} MPa at {place} is singular: it grows without limit as"
                " the mesh is refined, so the maximum stress is taken from the field around it.",
                peak=self.peak,
                place=self.culprit.description,
            )
        return Message(
            "The maximum stress is unresolved: the stress at {place} grows without limit as the"
            " mesh is refined, and the field around it gives no sound value. The nodal peak of"
            " {peak:.4g} MPa is not a figure to design with; model the real fillet or support.",
            peak=self.peak,
            place=self.culprit.description,
        )


@dataclass(frozen=True, eq=False)
class _Verdict:
    """The finding for one body; `node` is where the value, or the doubt, lies."""

    method: Method
    value: float
    node: int
    nodal: FloatArray
    zone: BoolArray

    def field(self) -> FloatArray:
        field = np.minimum(self.nodal, self.value)
        if self.method == "extrapolated":
            field[self.node] = self.value
        return field


def design_stress(result: StaticResult, supports: Sequence[Support]) -> DesignStress:
    """Judge a solved field. Each material is judged by itself, against its own yield stress."""
    mesh, nodal = result.mesh, von_mises(result.stress)
    parts = bodies(mesh, supports, result.materials)
    verdicts = [_judge(result, body) for body in parts]
    fields = np.array([verdict.field() for verdict in verdicts])
    strengths = np.array([_yield_stress(result, body) for body in parts])
    usage = fields / strengths
    highest = max(verdicts, key=lambda verdict: verdict.value)
    weakest = verdicts[int(usage.max(axis=1).argmax())]
    loaded = usage.max() > _UNLOADED
    telling = weakest if weakest.method == "unresolved" else highest
    if telling.method == "peak" and nodal.max() > highest.value * _UNIFORM:
        telling = max(verdicts, key=lambda verdict: verdict.nodal.max())
    method = telling.method if loaded else "peak"
    sound = method == "extrapolated"
    places = [place for body in parts for place in body.places]
    places.sort(key=lambda place: -nodal[place.nodes].max())
    blamed = mesh.points[nodal.argmax() if sound else telling.node]
    return DesignStress(
        value=highest.value if sound else float(nodal.max()),
        method=method,
        point=mesh.points[highest.node if sound else nodal.argmax()],
        peak=float(nodal.max()),
        peak_point=mesh.points[nodal.argmax()],
        least=float(nodal.min()),
        least_point=mesh.points[nodal.argmin()],
        field=fields.max(axis=0),
        singular=np.any([verdict.zone for verdict in verdicts], axis=0) & (method != "peak"),
        safety_factor=float(1 / usage.max()) if loaded and method != "unresolved" else None,
        safety_field=1 / np.maximum(usage.max(axis=0), 1 / _SAFETY_CAP),
        yield_stress=strengths[usage.argmax(axis=0), np.arange(len(nodal))],
        places=tuple(places),
        culprit=None if method == "peak" else _nearest(mesh, places, blamed),
    )


def _nearest(mesh: Mesh, places: Sequence[SingularPlace], point: FloatArray) -> SingularPlace:
    return min(places, key=lambda p: np.linalg.norm(mesh.points[p.nodes] - point, axis=1).min())


def _yield_stress(result: StaticResult, body: Body) -> FloatArray:
    """At each node, that of the body's weakest material there."""
    mesh, strengths = result.mesh, [material.yield_stress for material in result.materials]
    nodal = np.full(len(mesh.points), float(max(strengths)))
    if mesh.regions is not None and len(set(strengths)) > 1:
        per_cell = np.array(strengths)[mesh.regions[body.cells]]
        np.minimum.at(nodal, mesh.cells[body.cells], per_cell[:, None])
    return nodal


def _own_stress(result: StaticResult, body: Body) -> FloatArray:
    if len(body.cells) == len(result.mesh.cells):
        return result.stress
    stress = np.zeros_like(result.stress)
    stress[result.mesh.cells[body.cells]] = result.cell_stress(body.cells)
    return stress


def _judge(result: StaticResult, body: Body) -> _Verdict:
    stress, cells = _own_stress(result, body), result.mesh.cells[body.cells]
    nodal = von_mises(stress)
    top = int(nodal.argmax())
    on_line = _marked(len(nodal), [place.nodes for place in body.places])
    beside_line = _marked(len(nodal), [cells[on_line[cells].any(axis=1)]])
    undisturbed = nodal[~beside_line].max(initial=0)
    relevant = nodal[body.skin.edges].max(axis=1) > _RELEVANT * undisturbed
    spots = hot_spots(body, np.flatnonzero(body.singular & relevant), stress)
    zone, means = _zones(result.mesh.points, cells, nodal, spots)
    zone |= on_line
    readings = np.where(means <= _MARGIN * spots.values, spots.values, 0.0)
    extrapolated = readings.max(initial=0)

    kept = _concentrations(result, body, nodal, extrapolated) & ~on_line
    kept |= _summits(cells, nodal, zone) & ~beside_line & (nodal > _SUMMIT * extrapolated)
    zone &= ~kept
    outer = int(np.where(zone, -1, nodal).argmax())
    value = float(max(extrapolated, nodal[outer]))
    disturbed = (zone | beside_line) & ~kept
    if max(nodal[top], extrapolated) <= _UNIFORM * nodal[~disturbed].max(initial=0):
        return _Verdict("peak", float(nodal[top]), top, nodal, zone)

    on_flank = disturbed[outer] or nodal[cells[(cells == outer).any(axis=1)]].max() > nodal[outer]
    if on_flank and not kept[outer] and nodal[outer] > _MARGIN * extrapolated:
        return _Verdict("unresolved", float(nodal[top]), outer, nodal, disturbed)
    doubts = _doubts(result.mesh.points, nodal, on_line, spots, readings, means, value)
    if len(doubts):
        worst = int(doubts[nodal[doubts].argmax()])
        return _Verdict("unresolved", float(nodal[top]), worst, nodal, disturbed)
    node = int(spots.nodes[readings.argmax()]) if extrapolated > nodal[outer] else outer
    return _Verdict("extrapolated", value, node, nodal, zone)


def _marked(count: int, groups: Sequence[IntArray]) -> BoolArray:
    marks = np.zeros(count, dtype=bool)
    for nodes in groups:
        marks[nodes] = True
    return marks


def _zones(
    points: FloatArray, cells: IntArray, nodal: FloatArray, spots: HotSpots
) -> tuple[BoolArray, FloatArray]:
    """The nodes within the zones, and the mean stress over the inner half of each zone.

    A singular stress has a finite mean, so the mean does not depend on the mesh.
    """
    from scipy.spatial import KDTree

    zone, means = np.zeros(len(points), dtype=bool), np.zeros(len(spots.nodes))
    if len(spots.nodes) == 0:
        return zone, means
    centres, reach = points[spots.nodes], spots.radii.max()
    boxed = (points >= centres.min(axis=0) - reach) & (points <= centres.max(axis=0) + reach)
    cells = cells[boxed.all(axis=1)[cells].any(axis=1)]
    spans = points[cells[:, 1:4]] - points[cells[:, :1]]
    volumes = np.repeat(abs(np.linalg.det(spans)), cells.shape[1])
    weights = np.bincount(cells.ravel(), volumes, minlength=len(points))
    near = np.flatnonzero(weights)
    tree = KDTree(points[near])
    for index, (centre, radius) in enumerate(zip(centres, spots.radii, strict=True)):
        inside = near[tree.query_ball_point(centre, radius, return_sorted=False)]
        zone[inside] = True
        core = inside[((points[inside] - centre) ** 2).sum(axis=1) <= radius**2 / 4]
        means[index] = nodal[core] @ weights[core] / weights[core].sum()
    return zone, means


def _summits(cells: IntArray, nodal: FloatArray, within: BoolArray) -> BoolArray:
    """The nodes `within` that stand higher than all their neighbours within."""
    heights = np.where(within, nodal, -1.0)
    cells = cells[within[cells].any(axis=1)]
    overtopped = cells[heights[cells] < heights[cells].max(axis=1, keepdims=True)]
    return within & ~_marked(len(nodal), [overtopped])


def _concentrations(
    result: StaticResult, body: Body, nodal: FloatArray, extrapolated: float
) -> BoolArray:
    """The peaks of holes, fillets and loaded patches, which are real even inside a zone."""
    triangles = body.skin.triangles
    hollow = _marked(len(nodal), [body.skin.hollow_nodes(~body.singular)])
    pushed = result.applied.any(axis=1)
    loaded = _marked(len(nodal), [triangles[pushed[triangles[:, -3:]].all(axis=1)]])
    crushed = _summits(triangles, nodal, loaded) & (nodal > _SUMMIT * extrapolated)
    return _summits(triangles, nodal, hollow) | crushed


def _doubts(
    points: FloatArray,
    nodal: FloatArray,
    on_line: BoolArray,
    spots: HotSpots,
    readings: FloatArray,
    means: FloatArray,
    value: float,
) -> IntArray:
    """Singular nodes above `value` that no reading nearby explains, nor a low mean clears."""
    from scipy.spatial import KDTree

    cleared = (means < _HARMLESS_MEAN * value) & (nodal[spots.nodes] < _HARMLESS_PEAK * value)
    sound = np.flatnonzero(readings)
    if len(sound):
        distances, nearest = KDTree(points[spots.nodes[sound]]).query(points[spots.nodes])
        reach = np.minimum(spots.radii, spots.radii[sound[nearest]])
        cleared |= (distances <= reach) & (means <= _MARGIN * value)
    explained = _marked(len(nodal), [spots.nodes[cleared]])
    return np.flatnonzero(on_line & ~explained & (nodal > _UNIFORM * value))
