"""From a bar to its result."""

from femcore.bar.actions import bend, stretch, twist
from femcore.bar.checks import faults
from femcore.bar.grid import cut
from femcore.bar.model import Bar
from femcore.bar.result import BarResult, Reaction
from femcore.messages import InputError, listed


def solve_bar(bar: Bar) -> BarResult:
    """Find the reactions and the exact epures of a bar, determinate or not.

    >>> from femcore.bar import Force, Segment, Support
    >>> from femcore.sections import Square
    >>> beam = Bar([Segment(1000, Square(100))], [Support(0, "fixed")], [Force(1000, up=-1e4)])
    >>> result = solve_bar(beam)
    >>> round(result.max_stress, 9), round(result.epures["deflection"](1000), 9)
    (60.0, -2.0)
    """
    if found := faults(bar):
        raise InputError(listed([fault.message for fault in found], "\n"))
    grid = cut(bar)
    solutions = {
        "N": stretch(grid),
        "T": twist(grid),
        "M": bend(grid, side=False),
        "M_side": bend(grid, side=True),
    }
    forces = {
        name: values.tolist()
        for solution in solutions.values()
        for name, values in solution.reactions.items()
    }
    return BarResult(
        grid=grid,
        reactions=tuple(
            Reaction(support.at, **{name: at[grid.node[support.at]] for name, at in forces.items()})
            for support in grid.bar.supports
        ),
        fields={name: rows for s in solutions.values() for name, rows in s.rows.items()},
        redundancies={name: solution.redundancy for name, solution in solutions.items()},
    )
