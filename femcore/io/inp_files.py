"""Read the mesh and the sets of an Abaqus or CalculiX .inp file.

meshio cannot: it rejects nodes that omit a coordinate, gmsh's surface elements and nested sets.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from femcore.arrays import IntArray
from femcore.io.raw_mesh import RawMesh, decoded, unsupported_cells
from femcore.messages import InputError, Message

_KINDS = (  # a pattern for the element's type, its dimension and its number of nodes
    (r"C3D4\D*", 3, 4),
    (r"C3D10\D*", 3, 10),
    (r"(CPS|CPE|S|STRI|M3D|SFM3D)3\D*", 2, 3),
    (r"(CPS|CPE|S|M3D|SFM3D)6\D*|STRI65", 2, 6),
    (r"T3D2\D*|B31\D*", 1, 2),
    (r"T3D3\D*|B32\D*", 1, 3),
)
_SIDES = {"S1": [0, 1, 2], "S2": [0, 3, 1], "S3": [1, 3, 2], "S4": [2, 3, 0]}
_DEEPEST_INCLUDE = 8
_SPARE_NODES = 2  # a whole deck may have reference nodes


@dataclass(frozen=True)
class _Card:
    keyword: str
    options: dict[str, str]
    rows: list[list[str]] = field(default_factory=list)

    def words(self) -> list[str]:
        return [word for row in self.rows for word in row if word]


class _Sets:
    """Sets by name, in any letter case; one set may name another."""

    def __init__(self) -> None:
        self.members: dict[str, list[int]] = {}
        self._spelling: dict[str, str] = {}

    def add(self, name: str | None, numbers: list[int]) -> None:
        if name:
            self.members.setdefault(self._spelling.setdefault(name.upper(), name), []).extend(
                numbers
            )

    def numbers(self, word: str) -> list[int]:
        if word.isdecimal():
            return [int(word)]
        name = word.upper() if word.upper() in self._spelling else word.upper().partition(".")[2]
        if name not in self._spelling:
            raise ValueError(f"unknown set {word}")
        return self.members[self._spelling[name]]

    def read(self, card: _Card) -> None:
        name = card.options[card.keyword]
        if "GENERATE" not in card.options:
            self.add(name, [number for word in card.words() for number in self.numbers(word)])
            return
        for row in card.rows:
            first, last, *step = (int(word) for word in row if word)
            self.add(name, list(range(first, last + 1, *step)))


def _lines(path: Path, depth: int = 0) -> Iterator[str]:
    for line in map(str.strip, decoded(path.read_bytes()).splitlines()):
        if line[:8].upper() == "*INCLUDE":
            included = path.parent / line.partition("=")[2].strip(' "').replace("\\", "/")
            if not included.is_file() or depth == _DEEPEST_INCLUDE:
                raise InputError(
                    "{name} includes {path}, which is missing or includes itself.",
                    name=path.name,
                    path=str(included),
                )
            yield from _lines(included, depth + 1)
        elif line and not line.startswith("**"):
            yield line


def _cards(path: Path) -> list[_Card]:
    cards = [_Card("", {})]
    for line in _lines(path):
        words = [word.strip() for word in line.split(",")]
        if line.startswith("*"):
            pairs = (word.partition("=") for word in words[1:])
            options = {key.strip().upper(): value.strip(' "') for key, _, value in pairs}
            cards.append(_Card(words[0][1:].strip().upper(), options))
        else:
            cards[-1].rows.append(words)
    return cards


def _element_table(card: _Card, name: str) -> tuple[int, IntArray]:
    kind = card.options["TYPE"].upper()
    for pattern, dimension, count in _KINDS:
        if re.fullmatch(pattern, kind):
            table = np.array(card.words(), np.int64).reshape(-1, count + 1)
            return dimension, table[:, [0, 1, 3, 2]] if (dimension, count) == (1, 3) else table
    raise unsupported_cells(name, [kind])


def read_inp(path: Path) -> RawMesh:
    cards = _cards(path)
    instances = [card for card in cards if card.keyword == "INSTANCE"]
    if len(instances) > 1 or any(card.rows for card in instances):
        raise InputError(
            "{name} is an assembly of placed parts. Write it without parts and assemblies.",
            name=path.name,
        )
    nodes: dict[int, list[float]] = {}
    tables: list[tuple[int, IntArray]] = []
    node_sets, element_sets = _Sets(), _Sets()
    for card in cards:
        if card.keyword == "NODE":
            nodes |= {int(row[0]): _position(row[1:]) for row in card.rows}
            node_sets.add(card.options.get("NSET"), [int(row[0]) for row in card.rows])
        elif card.keyword == "ELEMENT":
            tables.append(_element_table(card, path.name))
            element_sets.add(card.options.get("ELSET"), tables[-1][1][:, 0].tolist())
        elif card.keyword in ("NSET", "ELSET"):
            (node_sets if card.keyword == "NSET" else element_sets).read(card)

    numbers = np.array(sorted(nodes), np.int64)
    _check_nodes(path, numbers, tables, ends_in_elements=cards[-1].keyword == "ELEMENT")
    raw = RawMesh(
        np.array([nodes[number] for number in numbers.tolist()]).reshape(-1, 3),
        [(dimension, np.searchsorted(numbers, table[:, 1:])) for dimension, table in tables],
    )

    def chosen(members: list[int]) -> Iterator[tuple[int, IntArray]]:
        for (dimension, rows), (_, table) in zip(raw.blocks, tables, strict=True):
            yield dimension, rows[np.isin(table[:, 0], members)]

    for name, members in element_sets.members.items():
        for dimension, rows in chosen(members):
            raw.add(dimension, name, rows)
    for card in (card for card in cards if card.keyword == "SURFACE"):
        name = card.options["NAME"]
        if card.options.get("TYPE", "").upper() == "NODE":
            node_sets.add(name, [n for row in card.rows for n in node_sets.numbers(row[0])])
            continue
        for side, corners in _SIDES.items():
            words = [row[0] for row in card.rows if row[1:] and row[1].upper() == side]
            for dimension, rows in chosen([n for w in words for n in element_sets.numbers(w)]):
                if dimension == 3:
                    raw.add(2, name, rows[:, corners])
    for name, members in node_sets.members.items():
        raw.add(0, name, np.flatnonzero(np.isin(numbers, members))[:, None])
    if any(card.keyword in ("STEP", "MATERIAL", "BOUNDARY") for card in cards):
        raw.warnings.append(
            Message(
                "Only the mesh and the sets of {name} are used, not its materials, supports "
                "or loads.",
                name=path.name,
            )
        )
    return raw


def _check_nodes(
    path: Path, numbers: IntArray, tables: list[tuple[int, IntArray]], *, ends_in_elements: bool
) -> None:
    """The format has no mark at its end, but a cut among the elements strands nodes."""
    used = np.concatenate([numbers[:0], *(table[:, 1:].ravel() for _, table in tables)])
    if not np.isin(used, numbers).all():
        raise ValueError("an element has an unknown node")
    stranded = int(np.count_nonzero(~np.isin(numbers, used)))
    if ends_in_elements and stranded > _SPARE_NODES:
        raise InputError(
            "{name} seems to be cut short: it ends among its elements, and some nodes ({count}) "
            "belong to none. Export it again, or remove those nodes.",
            name=path.name,
            count=stranded,
        )


def _position(words: list[str]) -> list[float]:
    return [float(word.lower().replace("d", "e") or 0) for word in [*words, "", "", ""][:3]]
