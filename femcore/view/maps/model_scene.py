"""The part with its supports and loads."""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import FloatArray, IntArray
from femcore.io.solution import Condition, Solution
from femcore.language import tr
from femcore.mesh import Mesh
from femcore.view.maps.scale import Colour, figure
from femcore.view.maps.scene import METAL, Body, Label, Lines, Scene
from femcore.view.maps.sight import Sight, View, spread_out
from femcore.view.maps.skin import Skin, area_vectors, segments, unit
from femcore.view.maps.symbols import ARROW, CONE, DOUBLE_ARROW, symbols

_SUPPORT_COLOURS: dict[str, Colour] = {
    "fixed": (25, 80, 190),
    "held": (0, 125, 145),
    "slider": (20, 135, 65),
    "hinge": (105, 65, 185),
    "averaged": (25, 80, 190),
}
_LOAD_COLOURS: dict[str, Colour] = {"moment": (190, 30, 125), "pressure": (215, 95, 0)}
_FORCE: Colour = (205, 30, 25)


@dataclass(frozen=True, eq=False)
class _Place:
    """The faces and edges of one condition, with a few spots on them to carry symbols."""

    facets: IntArray
    edges: IntArray
    spots: FloatArray  # the most central first
    normals: FloatArray
    centre: FloatArray


def model_scene(solution: Solution, skin: Skin, view: View) -> Scene:
    mesh, sight = solution.mesh, Sight(skin.points, skin.triangles, view)
    colours = np.tile(np.array(METAL, np.uint8), (len(skin.triangles), 1))
    lines, bodies, labels = [Lines(skin.points, skin.outline)], [], []
    notes = [tr("Overall size {size} mm.", size=" × ".join(map(figure, np.ptp(mesh.points, 0))))]
    for condition in solution.conditions:
        if not condition.where:
            notes.append(f"{describe(condition)}.")
            continue
        colour, place = _colour(condition), _place(mesh, condition.where, skin)
        colours[skin.covered_by(place.facets)] = 0.45 * np.array(colour) + 0.55 * 255
        lines += _lines(mesh, condition, place, colour)
        bodies += _symbols(condition, place, skin.size, colour)
        seen = next((spot for spot in place.spots if sight.sees(spot)), place.spots[0])
        anchor = seen if condition.point is None else np.array(condition.point)
        labels.append(Label(describe(condition), anchor, colour))
    part, title = Body(skin.points, skin.triangles, colours), tr("Supports and loads")
    return Scene(title, view, part, tuple(lines), tuple(bodies), tuple(labels), None, tuple(notes))


def describe(condition: Condition) -> str:
    """A few words, with the size of a load."""
    if condition.kind == "held":
        held = zip("xyz", condition.value, strict=True)
        values = "; ".join(
            f"u{axis} = {figure(value)}" for axis, value in held if value is not None
        )
        return f"{values} {tr('mm')}" if any(condition.value) else values
    vector = _vector(condition)
    size = float(vector[0] if len(vector) == 1 else np.linalg.norm(vector))
    texts = {
        "fixed": lambda: tr("Fixed support"),
        "slider": lambda: tr("Sliding support"),
        "hinge": lambda: tr("Hinged support"),
        "averaged": lambda: tr("Supported section"),
        "force": lambda: f"F = {figure(size)} {tr('N')}",
        "moment": lambda: f"M = {figure(size / 1000)} {tr('N·m')}",
        "pressure": lambda: f"p = {figure(size)} {tr('MPa')}",
        "heating": lambda: tr("Heating by {change} K", change=figure(size)),
        "gravity": lambda: tr("Gravity {vector} m/s²", vector=_components(vector / 1000)),
        "spin": lambda: tr("Spin {vector} rad/s", vector=_components(vector)),
    }
    return texts[condition.kind]()


def _components(vector: FloatArray) -> str:
    return f"({'; '.join(map(figure, vector))})"


def _vector(condition: Condition) -> FloatArray:
    return np.array([value or 0.0 for value in condition.value])


def _colour(condition: Condition) -> Colour:
    return _SUPPORT_COLOURS.get(condition.kind) or _LOAD_COLOURS.get(condition.kind, _FORCE)


def _place(mesh: Mesh, names: tuple[str, ...], skin: Skin) -> _Place:
    faces = [mesh.faces[name][:, :3] for name in names if name in mesh.faces]
    curves = [segments(mesh.edges[name]) for name in names if name not in mesh.faces]
    facets = np.concatenate([np.empty((0, 3), int), *faces])
    edges = np.concatenate([np.empty((0, 2), int), *curves])
    if faces:
        areas = area_vectors(mesh.points[facets])
        spots, weights = mesh.points[facets].mean(axis=1), np.linalg.norm(areas, axis=1)
    else:
        spots = mesh.points[edges].mean(axis=1)
        weights = np.linalg.norm(np.diff(mesh.points[edges], axis=1)[:, 0], axis=1)
        areas = unit(spots - skin.points.mean(axis=0))
    chosen = spread_out(spots, 25 if np.ptp(spots, axis=0).max() > 0.3 * skin.size else 9)
    centre = np.average(spots, axis=0, weights=weights)
    return _Place(facets, edges, spots[chosen], unit(areas[chosen]), centre)


def _lines(mesh: Mesh, condition: Condition, place: _Place, colour: Colour) -> list[Lines]:
    lines = []
    if len(place.edges):
        ends = mesh.points[place.edges].reshape(-1, 3)
        lines.append(Lines(ends, np.arange(len(ends)).reshape(-1, 2), colour, 5.0))
    if condition.point is not None:
        rays = np.array([(0, spot + 1) for spot in range(len(place.spots))])
        lines.append(Lines(np.vstack([condition.point, place.spots]), rays, colour, 1.0))
    return lines


def _symbols(condition: Condition, place: _Place, size: float, colour: Colour) -> list[Body]:
    if condition.kind in _SUPPORT_COLOURS:
        return [symbols(CONE, place.spots, -place.normals, 0.022 * size, colour)]
    vector = _vector(condition)
    if not vector.any():
        return []
    spots, normals, length = place.spots, place.normals, 0.08 * size
    if condition.kind == "moment" or condition.point is not None:
        spots = np.array([place.centre if condition.point is None else condition.point])
        normals, length = normals.mean(axis=0, keepdims=True), 0.16 * size
    directions = unit(-vector * normals if condition.kind == "pressure" else vector)
    # An arrow that pulls starts on the face, one that pushes ends on it; neither is buried.
    pulls = (directions * normals).sum(axis=1, keepdims=True) > -0.1
    tips = spots + length * (directions * pulls + 0.03 * normals)
    profile = DOUBLE_ARROW if condition.kind == "moment" else ARROW
    return [symbols(profile, tips, directions, length, colour)]
