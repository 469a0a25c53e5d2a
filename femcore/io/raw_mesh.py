"""A mesh file's content as read, before it is checked."""

from dataclasses import dataclass, field

from femcore.arrays import FloatArray, IntArray
from femcore.messages import InputError, Message, listed

# meshio's names, with the dimension of each
DIMENSIONS = {
    "vertex": 0,
    "line": 1,
    "line3": 1,
    "triangle": 2,
    "triangle6": 2,
    "tetra": 3,
    "tetra10": 3,
}


@dataclass(frozen=True, eq=False)
class RawMesh:
    """`groups` holds rows of corner nodes by (dimension, name); dimension 0 is a set of nodes."""

    points: FloatArray
    blocks: list[tuple[int, IntArray]]  # all the cells, by dimension, in VTK's node order
    groups: dict[tuple[int, str], list[IntArray]] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)

    def add(self, dimension: int, name: str, rows: IntArray) -> None:
        if len(rows):
            self.groups.setdefault((dimension, name), []).append(rows[:, : dimension + 1])


def unsupported_cells(name: str, kinds: list[str]) -> InputError:
    return InputError(
        "{name} has cells that cannot be solved: {kinds}. Only tetrahedra of 4 or 10 nodes can; "
        "mesh the part with those, or give it as a STEP file.",
        name=name,
        kinds=listed(sorted(set(kinds))),
    )


def decoded(content: bytes) -> str:
    try:
        return content.decode("utf-16" if content[:2] == b"\xff\xfe" else "utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1251", "replace")
