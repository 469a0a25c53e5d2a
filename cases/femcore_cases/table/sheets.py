"""A grid of cells, which may be read down or across, whole or by blocks."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from typing import Any

from femcore.messages import Message

Cell = Any  # text, a number, or whatever else a spreadsheet holds; "" if empty

SEARCH_DEPTH = 200  # rows or columns in which a header is looked for
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


@dataclass(frozen=True)
class Shown:
    """A number whose cell's format shows it with a unit, or as a percentage."""

    number: float
    unit: str

    def __str__(self) -> str:
        return f"{self.number:.15g} {self.unit}"


@dataclass(frozen=True)
class Sheet:
    """One way to read a file. A text file is read anew on each pass, so its size costs nothing."""

    lines: Callable[[], Iterator[list[Cell]]]
    name: str = ""
    delimiter: str = ""  # empty for a workbook
    is_turned: bool = False  # its lines are the file's columns
    lines_to_turn: Callable[[], Iterator[list[Cell]]] | None = None  # if merged cells differ

    def turned(self, depth: int | None = SEARCH_DEPTH) -> "Sheet":
        def columns() -> Iterator[list[Cell]]:
            rows = islice((self.lines_to_turn or self.lines)(), depth)
            return map(list, zip_longest(*rows, fillvalue=""))

        return replace(self, lines=columns, is_turned=True)

    def block(self, start: int, end: int | None) -> "Sheet":
        """Only these places of each line, which keep their addresses."""
        return replace(self, lines=lambda: ([""] * start + row[start:end] for row in self.lines()))

    def address(self, line: int, place: int) -> str:
        """A cell's name as a spreadsheet shows it, such as B3, from indices that start at 0."""
        row, column = (place, line) if self.is_turned else (line, place)
        return f"{_letters(column)}{row + 1}"

    def line_name(self, line: int) -> Message:
        if self.is_turned:
            return Message("column {letter}", letter=_letters(line))
        return Message("row {number}", number=line + 1)


def cell_at(line: Sequence[Cell], place: int | None) -> Cell:
    return line[place] if place is not None and place < len(line) else ""


def _letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def cleaned(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    return " ".join(re.sub("[\ufeff\u200b\x1a]", "", cell).translate(_FULL_WIDTH).split())
