"""The example cases, solved as a user solves them."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from femcore_cases import run_case, run_variant
from femcore_cases.examples import example_path


def solved(example: str, *, solid: bool | None = None) -> Mapping[str, Any]:
    """The JSON document of an example; with `solid`, a bar is solved in 3-D too."""
    path = example_path(example)
    return (run_case(path) if solid is None else run_case(path, solid=solid)).summary


@cache
def worked_example() -> Mapping[str, Any]:
    """Two problems read this one solve."""
    return run_variant("example").summary
