"""The mesh, a cut into it, and the numbered faces."""

import colorsys
from collections.abc import Mapping

import numpy as np

from femcore.arrays import FloatArray, IntArray
from femcore.language import tr
from femcore.mesh import Mesh
from femcore.view.maps.scale import Colour
from femcore.view.maps.scene import METAL, Body, Label, Lines, Scene
from femcore.view.maps.sight import Sight, View, spread_out, upright_axes, views
from femcore.view.maps.skin import Skin, area_vectors, cut_open, unit

_EDGE: Colour = (45, 55, 75)
_INSIDE: Colour = (250, 205, 130)


def element_edges(skin: Skin, points: FloatArray) -> Lines:
    """True edges of the elements: a curved one bends at its middle node."""
    return Lines(points, skin.element_edges, _EDGE, 1.0 if len(skin.facets) < 6000 else 0.6)


def mesh_scene(mesh: Mesh, skin: Skin, view: View) -> Scene:
    note = tr(
        "Tetrahedra with {order} nodes: {elements}. Nodes: {nodes}.",
        order=mesh.cells.shape[1],
        elements=len(mesh.cells),
        nodes=len(mesh.points),
    )
    lines = (element_edges(skin, skin.points), Lines(skin.points, skin.outline))
    part = Body(skin.points, skin.triangles)
    return Scene(tr("Finite-element mesh"), view, part, lines, notes=(note,))


def facing_axis(points: FloatArray, view: View) -> FloatArray:
    """The direction across the part that points most nearly at the reader."""
    axis: FloatArray = upright_axes(points)[2]
    return axis if axis @ view.axes[2] > 0 else -axis


def cut_scene(mesh: Mesh, whole: Skin, view: View) -> Scene:
    skin = cut_open(mesh, facing_axis(whole.points, view), 0.5)
    colours = np.where(skin.covered_by(whole.facets)[:, None], METAL, _INSIDE).astype(np.uint8)
    lines = (element_edges(skin, skin.points), Lines(whole.points, whole.outline, width=1.0))
    note = tr("The elements of the nearer half are taken away.")
    part = Body(skin.points, skin.triangles, colours)
    return Scene(tr("A cut into the mesh"), view, part, lines, notes=(note,))


def face_scenes(skin: Skin, faces: Mapping[str, IntArray]) -> tuple[Scene, Scene]:
    """Two opposite views. A face is named wherever it is seen; one never seen, in the first."""
    front = views(skin.points)[0]
    sides = (front, front.opposite())
    sights = [Sight(skin.points, skin.triangles, view) for view in sides]
    colours = np.tile(np.array(METAL, np.uint8), (len(skin.triangles), 1))
    labels: tuple[list[Label], list[Label]] = ([], [])
    largest_first = sorted(enumerate(faces.items()), key=lambda item: -len(item[1][1]))
    for index, (text, facets) in largest_first:
        covered = skin.covered_by(facets)
        if not covered.any():
            continue
        colours[covered] = _tint(index)
        corners = skin.points[skin.triangles[covered]]
        spots = [_seen_spot(corners, *side) for side in zip(sides, sights, strict=True)]
        for found, spot in zip(labels, spots, strict=True):
            found += [] if spot is None else [Label(text, spot, on_the_spot=True)]
        if all(spot is None for spot in spots):
            labels[0].append(Label(text, corners[0].mean(axis=0)))
    part, lines = Body(skin.points, skin.triangles, colours), (Lines(skin.points, skin.outline),)
    return (
        Scene(tr("Faces"), sides[0], part, lines, labels=tuple(labels[0])),
        Scene(tr("From the opposite side"), sides[1], part, lines, labels=tuple(labels[1])),
    )


def _tint(index: int) -> list[int]:
    """Pale hues a golden angle apart, so that close numbers never look alike."""
    hue, lightness = (0.58 + index * 0.381966) % 1, (0.80, 0.72, 0.86)[index % 3]
    return [round(255 * share) for share in colorsys.hls_to_rgb(hue, lightness, 0.65)]


def _seen_spot(corners: FloatArray, view: View, sight: Sight) -> FloatArray | None:
    """A point well inside the part of a face that the reader sees."""
    facing = unit(area_vectors(corners)) @ view.axes[2] > 0.1
    centres = corners[facing].mean(axis=1)
    if len(centres) == 0:
        return None
    seen = np.array([spot for spot in centres[spread_out(centres, 24)] if sight.sees(spot)])
    return seen[spread_out(seen, 1)[0]] if len(seen) else None
