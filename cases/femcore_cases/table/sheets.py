"""Grids of cells from CSV, TSV, XLSX, XLS and ODS files, told apart by content, not by name."""

import codecs
import csv
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from femcore.messages import InputError, Message

Cell = Any  # text, a number, or whatever else a spreadsheet holds; "" if empty

MAX_MEGABYTES = 50
MAX_CELLS = 20_000_000  # of a sheet, from A1 to the last one filled
SEARCH_DEPTH = 200  # rows or columns in which a header is looked for
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DELIMITERS = "\t;,| "
_COMMON_RUSSIAN = re.compile("[оеаинтсрвлкмН]{2}|№")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


@dataclass(frozen=True)
class Sheet:
    """One way to read a file. A text file is read anew on each pass, so its size costs nothing."""

    lines: Callable[[], Iterator[list[Cell]]]
    name: str = ""
    delimiter: str = ""  # empty for a workbook
    is_turned: bool = False  # its lines are the file's columns

    def turned(self) -> "Sheet":
        def columns() -> Iterator[list[Cell]]:
            return map(list, zip_longest(*islice(self.lines(), SEARCH_DEPTH), fillvalue=""))

        return replace(self, lines=columns, is_turned=True)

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


def read_sheets(file: Path) -> list[Sheet]:
    """A workbook's sheets, or a text file under each delimiter that it may have."""
    try:
        if file.stat().st_size > MAX_MEGABYTES * 10**6:
            raise _too_large(file)
        with file.open("rb") as stream:
            start = stream.read(1 << 16)
    except FileNotFoundError:
        raise InputError("There is no file {file}.", file=str(file)) from None
    except OSError as error:
        raise InputError(
            "{file} cannot be read: {cause}.", file=str(file), cause=error.strerror
        ) from None
    return _workbook(file) if start.startswith(_WORKBOOK_MARKS) else _text_file(file, start)


def _too_large(file: Path) -> InputError:
    return InputError(
        "{file} is too large for a table: the limit is {limit} MB or {cells} cells.",
        file=str(file),
        limit=MAX_MEGABYTES,
        cells=MAX_CELLS,
    )


def _not_a_table(file: Path) -> InputError:
    return InputError(
        "{file} is damaged, has a password or is not a table. "
        "Save it as CSV, TSV, XLSX, XLS or ODS.",
        file=str(file),
    )


def _cleaned(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    return " ".join(re.sub("[\ufeff\u200b\x1a]", "", cell).translate(_FULL_WIDTH).split())


def _workbook(file: Path) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        _refuse_vast(file)
        with file.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        shown = [about.name for about in book.sheets_metadata if _is_shown_grid(about)]
        return [Sheet(partial(_sheet_lines, book.get_sheet_by_name(n)), name=n) for n in shown]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # damage shows as almost any error, or as a panic of the Rust reader
        raise _not_a_table(file) from None


def _is_shown_grid(about: Any) -> bool:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    return bool(about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet)


def _refuse_vast(file: Path) -> None:
    """The reader lays out every cell up to the last, so one stray far cell would exhaust memory."""
    if not zipfile.is_zipfile(file):
        return
    with zipfile.ZipFile(file) as package:
        if sum(part.file_size for part in package.infolist()) > 10 * MAX_MEGABYTES * 10**6:
            raise _too_large(file)
        for name in package.namelist():
            if name.startswith("xl/worksheets/"):
                with package.open(name) as part:
                    span = re.search(rb'<dimension ref="\w+:([A-Z]+)(\d+)"', part.read(4096))
                if span and (int(span[1], 36) - 9) * int(span[2]) > 2 * MAX_CELLS:
                    raise _too_large(file)


def _sheet_lines(sheet: Any) -> Iterator[list[Cell]]:
    """The rows from the first; a cell merged downward gives its value to each row it covers."""
    if sheet.start is None:
        return
    merged = [(top, end[0], left) for (top, left), end in sheet.merged_cell_ranges or ()]
    above: list[Cell] = []
    for index, cells in enumerate(sheet.iter_rows()):
        line = [""] * sheet.start[1] + [_cleaned(cell) for cell in cells]
        for top, bottom, column in merged:
            if top < index <= bottom and column < min(len(line), len(above)):
                line[column] = above[column]
        yield (above := line)


def _text_file(file: Path, start: bytes) -> list[Sheet]:
    encoding = _encoding(file, start)
    text = start.decode(encoding, "replace").lstrip("\ufeff")
    if not text.strip():
        raise InputError("{file} is empty.", file=str(file))
    if "\0" in text or re.match(r"\s*(<\?xml|<html|<!doctype|<table|%PDF)", text, re.IGNORECASE):
        raise _not_a_table(file)
    declared = re.match(r'"?sep=(.)', text)
    # A lone column has no delimiter, and must not be cut at its decimal commas.
    possible = [mark for mark in _DELIMITERS if mark in text or mark == ";"]
    delimiters = declared[1] if declared else possible
    return [
        Sheet(partial(_text_lines, file, encoding, mark), delimiter=mark) for mark in delimiters
    ]


def _encoding(file: Path, start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[:200].count(0) > 2:
        return "utf-16-be" if start.index(0) % 2 == 0 else "utf-16-le"
    with suppress(UnicodeDecodeError), file.open(encoding="utf-8") as stream:
        while stream.read(1 << 16):
            pass
        return "utf-8"
    # A table has too little text for a general detector; these are what Excel writes in Russia.
    return max(
        ("cp1251", "cp866", "mac-cyrillic"),
        key=lambda name: len(_COMMON_RUSSIAN.findall(start.decode(name, "replace"))),
    )


def _text_lines(file: Path, encoding: str, delimiter: str) -> Iterator[list[Cell]]:
    encoding = "utf-8-sig" if encoding == "utf-8" else encoding
    with file.open(encoding=encoding, errors="replace", newline="") as stream:
        try:
            for cells in csv.reader(stream, delimiter=delimiter, skipinitialspace=True):
                if any(cell.count(delimiter) > 1 and cell.count("\n") > 1 for cell in cells):
                    raise csv.Error  # whole rows have fallen inside a quote
                yield [_cleaned(cell) for cell in cells]
        except csv.Error:
            raise InputError(
                "{file} has a quotation mark that is never closed.", file=str(file)
            ) from None
