"""Labels set beside their points: clear of each other and, where there is room, of the part."""

from collections.abc import Sequence

import numpy as np

from femcore.arrays import BoolArray, FloatArray
from femcore.view.maps.pen import TEXT_SIZE, WHITE, Box, Pen, Point, text_width
from femcore.view.maps.scene import Label

CELL = 4  # the side of one cell of `covered`

_ANGLES = np.radians(np.arange(-60, 300, 15))
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_GAPS = np.array([28, 50, 80, 120, 170, 230, 300])


def draw_labels(
    pen: Pen,
    labels: Sequence[Label],
    anchors: FloatArray,
    seen: Sequence[bool],
    area: Box,
    covered: BoolArray,
) -> None:
    """`covered` maps, in cells from the picture's corner, what labels had better keep off."""
    size = TEXT_SIZE if len(labels) <= 24 else 20
    boxes = place_labels(labels, anchors, size, area, covered)
    for label, anchor, box, visible in zip(labels, anchors, boxes, seen, strict=True):
        if not box.holds(*anchor):
            _leader(pen, label, anchor, box, visible)
    for label, box in zip(labels, boxes, strict=True):
        pen.box(box, WHITE, label.colour, radius=6)
        pen.text(box.centre, label.text, label.colour, anchor="mm", size=size)


def place_labels(
    labels: Sequence[Label], anchors: FloatArray, size: int, area: Box, covered: BoolArray
) -> list[Box]:
    """Each label in turn takes the cheapest of a fan of places around its point."""
    sums = np.pad(covered.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    taken = np.hstack([anchors - 9, anchors + 9])  # the points, then the labels placed
    first, last = np.array([(area.left, area.top), (area.right, area.bottom)])
    boxes = []
    for index, (label, anchor) in enumerate(zip(labels, anchors, strict=True)):
        lines = label.text.count("\n") + 1
        half = np.array([text_width(label.text, size) + 0.6 * size, (1.2 * lines + 0.2) * size]) / 2
        centres = _fan(anchor, half, label.on_the_spot)
        centres = centres.clip(first + half, last - half)
        places = np.hstack([centres - half, centres + half])
        clashes = _overlaps(places, taken)
        clashes[0, index] &= not label.on_the_spot
        cost = 2000.0 * clashes.sum(axis=1) + np.linalg.norm(centres - anchor, axis=1)
        if not label.on_the_spot:
            cost += 500 * _share_covered(places, sums)
        best = places[cost.argmin()]
        taken = np.vstack([taken, best + np.array([-3, -3, 3, 3])])
        boxes.append(Box(*best))
    return boxes


def _fan(anchor: FloatArray, half: FloatArray, on_the_spot: bool) -> FloatArray:
    to_border = 1 / (np.abs(_DIRECTIONS) / half).max(axis=1)
    offsets = (_GAPS[:, None] + to_border)[..., None] * _DIRECTIONS
    centres: FloatArray = anchor + offsets.reshape(-1, 2)
    return np.vstack([anchor, centres]) if on_the_spot else centres


def _overlaps(places: FloatArray, taken: FloatArray) -> BoolArray:
    apart = (places[:, None, :2] >= taken[:, 2:]) | (places[:, None, 2:] <= taken[:, :2])
    return np.asarray(~apart.any(axis=2))


def _share_covered(places: FloatArray, sums: FloatArray) -> FloatArray:
    limits = np.tile(np.array(sums.shape[::-1]) - 1, 2)
    left, top, right, bottom = (places / CELL).astype(int).clip(0, limits).T
    cells = sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
    share: FloatArray = cells / np.maximum((right - left) * (bottom - top), 1)
    return np.sqrt(share)


def _leader(pen: Pen, label: Label, anchor: Point, box: Box, visible: bool) -> None:
    end = (min(max(anchor[0], box.left), box.right), min(max(anchor[1], box.top), box.bottom))
    if visible:
        pen.line(anchor, end, label.colour)
        pen.dot(anchor, 5 if label.on_the_spot else 8.5, label.colour, WHITE)
    else:
        pen.dashes(anchor, end, label.colour)
        pen.dot(anchor, 7.5, WHITE, label.colour)
