"""Whether supports and hinges leave a beam free to move, decided by counting."""

from bisect import bisect_left, bisect_right
from itertools import pairwise

from femcore.bar.model import Bar
from femcore.messages import Message


def free_motion(bar: Bar) -> Message | None:
    """Name a motion across the bar that nothing resists; supports and hinges come in order."""
    points = [support.at for support in bar.supports if support.restraint("across")]
    clamps = [support.at for support in bar.supports if support.restraint("slope")]
    if not points:
        return Message("nothing holds it from moving across its axis")
    if len(points) == 1 and not clamps:
        return Message("it can turn about its support at {at:g} mm", at=points[0])
    length, left_is_held = bar.length, False
    for left, right in pairwise([0.0, *bar.hinges, length]):
        held = set(points[bisect_left(points, left) : bisect_right(points, right)])
        held |= {left} if left_is_held else set()
        clamped = bisect_left(clamps, left) != bisect_right(clamps, right)
        left_is_held = len(held) + clamped >= 2
        # A part with one freedom hands it on through its right hinge, if that hinge moves.
        hands_on = len(held) + clamped == 1 and right != length and right not in held
        if not (left_is_held or hands_on):
            return Message("it can fold at the hinge at {at:g} mm", at=left or right)
    return None
