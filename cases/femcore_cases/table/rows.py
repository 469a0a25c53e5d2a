"""From a file to its rows: past titles, units, notes and repeated headers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from femcore.messages import InputError, Message, listed
from femcore_cases.reading.numerals import tidy
from femcore_cases.reading.symbols import read_unit
from femcore_cases.table.header import (
    Column,
    Wanted,
    bare_unit,
    candidates,
    label_place,
    with_unit_from_above,
)
from femcore_cases.table.search import find_table
from femcore_cases.table.sheets import Cell, Sheet, cell_at, read_sheets
from femcore_cases.table.values import (
    DecimalMark,
    Value,
    as_text,
    cell_error,
    decimal_mark,
    read_value,
)

MAX_ROWS = 100_000
_DASHES = ("", "-", "–", "—")


@dataclass(frozen=True)
class Row:
    name: str
    place: Message  # such as "row 3"
    given: Mapping[str, float | str]  # its cells by heading, for the key
    values: Mapping[str, Value] = field(default_factory=dict)  # by wanted name
    error: Message | None = None


@dataclass(frozen=True)
class Header:
    line: int
    columns: Mapping[str, Column]
    others: Mapping[int, str]  # headings by place; carried into the key
    label: int | None
    width: int

    def cells(self, line: Sequence[Cell]) -> list[Cell]:
        return [cell_at(line, column.place) for column in self.columns.values()]


class Source:
    """A table that has been found and checked as a whole; iterating reads its rows."""

    def __init__(self, sheet: Sheet, wanted: Wanted, decimal: DecimalMark | None = None) -> None:
        self.sheet, self.wanted, self.stated = sheet, wanted, decimal
        self.warnings: list[Message] = []
        self.headers: list[Header] = []
        self.count = 0
        self.mark = decimal_mark(self._survey(), sheet.delimiter)
        if not self.count:
            raise InputError("The table has a header but no rows.")

    def __iter__(self) -> Iterator[Row]:
        for ordinal, (header, index, line) in enumerate(self._data([]), start=1):
            yield self._row(header, index, line, ordinal)

    def _survey(self) -> Iterator[Cell]:
        for header, _, line in self._data(self.warnings):
            self.count += 1
            if self.count > MAX_ROWS:
                raise InputError("A table may have at most {limit} rows.", limit=MAX_ROWS)
            if not self.headers or header is not self.headers[-1]:
                self.headers.append(header)
            yield from header.cells(line)

    def _data(self, warnings: list[Message]) -> Iterator[tuple[Header, int, list[Cell]]]:
        """The lines that hold variants. A header may come again, with another order or units."""
        header, is_first = None, True
        above: list[Cell] = []
        for index, line in enumerate(self.sheet.lines()):
            is_data = header and any(re.match(r"[-−]?\d", as_text(c)) for c in header.cells(line))
            found = {} if is_data else candidates(line, self.wanted)
            if len(found) == len(self.wanted) and (is_first or not _is_prose(found, header)):
                header, is_first = self._header(index, line, above, found, header), True
            elif header is None or (not is_data and _is_decoration(line)):
                pass
            elif is_first and _is_units(header, line):
                header = self._with_units(header, index, line)
            elif _is_note(header, line) or (is_first and _is_column_numbers(header, line)):
                if len(warnings) < 10:
                    place = self.sheet.line_name(index)
                    warnings.append(Message("Skipped {place}: it is not a variant.", place=place))
            else:
                is_first = False
                yield header, index, line
            above = [] if is_data else line

    def _header(
        self,
        index: int,
        line: list[Cell],
        above: list[Cell],
        found: dict[str, list[Column]],
        earlier: Header | None,
    ) -> Header:
        for name, (first, *more) in found.items():
            if more:
                raise InputError(
                    'Cells {first} and {second} both head the column "{name}". Keep one of them.',
                    first=self.sheet.address(index, first.place),
                    second=self.sheet.address(index, more[0].place),
                    name=name,
                )
        columns = {name: with_unit_from_above(found[name][0], above) for name in self.wanted}
        if earlier and not any(column.unit for column in columns.values()):
            columns = {n: replace(c, unit=earlier.columns[n].unit) for n, c in columns.items()}
        used = {column.place for column in columns.values()}
        spare = {p: as_text(c or cell_at(above, p)) for p, c in enumerate(line) if p not in used}
        label = label_place(spare)
        others = {place: text for place, text in spare.items() if line[place] and place != label}
        return Header(index, columns, others, label, len(line))

    def _with_units(self, header: Header, index: int, line: list[Cell]) -> Header:
        columns = dict(header.columns)
        for name, column in header.columns.items():
            unit = bare_unit(cell_at(line, column.place)) or column.unit
            if column.unit and read_unit(tidy(unit)) != read_unit(tidy(column.unit)):
                raise cell_error(
                    self.sheet.address(index, column.place),
                    Message('The heading gives another unit, "{unit}".', unit=column.unit),
                )
            columns[name] = replace(column, unit=unit)
        return replace(header, columns=columns)

    def _row(self, header: Header, index: int, line: list[Cell], ordinal: int) -> Row:
        given: dict[str, float | str] = {
            heading: cell if type(cell := cell_at(line, place)) is float else as_text(cell)
            for place, heading in header.others.items()
        }
        values, faults = {}, []
        mark, is_stated = self.stated or self.mark, self.stated is not None
        for name, column in header.columns.items():
            cell, address = cell_at(line, column.place), self.sheet.address(index, column.place)
            heading = f"{name}, {column.unit}" if column.unit else name
            given[heading] = as_text(cell)
            try:
                value = read_value(cell, column.unit, address, mark=mark, is_stated=is_stated)
            except InputError as error:
                faults.append(error.message)
                continue
            values[name] = value
            if value.number is not None and value.unit == column.unit:
                given[heading] = value.number
        if self._is_split(header, line):
            faults = [Message("It has more cells than the header. Put decimal commas in quotes.")]
        name = re.sub(r"^(\d+)(?:[.,]0*|\))$", r"\1", as_text(cell_at(line, header.label)))
        error_text = listed(faults, " ") if faults else None
        return Row(name or str(ordinal), self.sheet.line_name(index), given, values, error_text)

    def _is_split(self, header: Header, line: list[Cell]) -> bool:
        """Whether a comma or a space inside a value seems to have shifted the cells after it."""
        if self.sheet.delimiter not in (",", " ") or len(line) <= header.width:
            return False
        last_wanted = max(column.place for column in header.columns.values())
        return any(cell != "" for cell in line[last_wanted + 1 :])


def _is_decoration(line: Sequence[Cell]) -> bool:
    return bool(re.fullmatch(r"[-:=+`]*|```\w*|# .*", "".join(map(as_text, line))))


def _is_prose(found: Mapping[str, list[Column]], header: Header | None) -> bool:
    """Among the rows, a note that happens to end in a column's name is no new header."""
    known = {column.heading for column in header.columns.values()} if header else set()
    return all(first.is_phrase and first.heading not in known for first, *_ in found.values())


def _is_units(header: Header, line: Sequence[Cell]) -> bool:
    cells = [cell for cell in header.cells(line) if cell not in _DASHES]
    return bool(cells) and all(map(bare_unit, cells))


def _is_note(header: Header, line: Sequence[Cell]) -> bool:
    is_numbered = re.fullmatch(r"\d+\W*", as_text(cell_at(line, header.label)))
    return not is_numbered and all(cell == "" for cell in header.cells(line))


def _is_column_numbers(header: Header, line: Sequence[Cell]) -> bool:
    """The row "1 2 3 4" that Russian tables put under their header."""
    texts = [as_text(cell) for cell in line if cell != ""]
    is_count = texts == [str(number + 1) for number in range(len(texts))]
    return is_count and len(texts) > 3 and header.label is not None


def open_table(
    file: Path, wanted: Wanted, *, sheet: str | None = None, decimal: DecimalMark | None = None
) -> Source:
    sheets = read_sheets(file)
    try:
        return Source(find_table(sheets, wanted, sheet), wanted, decimal)
    except InputError as error:
        raise in_file(file, error.message) from None


def in_file(file: Path, cause: Message) -> InputError:
    return InputError(cause if str(file) in str(cause) else listed([str(file), cause], ": "))
