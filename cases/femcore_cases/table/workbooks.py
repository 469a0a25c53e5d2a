"""The sheets of XLSX, XLS and ODS files as they look: merged cells, and units in formats."""

import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from functools import partial
from html import unescape
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from femcore_cases.table.header import bare_unit
from femcore_cases.table.sheets import Cell, Sheet, Shown, cleaned

Units = Mapping[tuple[int, int], str]  # by row and column, from 0
_STYLES = "xl/styles.xml"


def visible_sheets(file: Path) -> list[Sheet]:
    with file.open("rb") as stream:
        book = CalamineWorkbook.from_filelike(stream)
    units, sheets = _format_units(file), []
    for about in book.sheets_metadata:
        if about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet:
            rows = partial(_rows, book.get_sheet_by_name(about.name), units.get(about.name, {}))
            down, across = partial(rows, across=False), partial(rows, across=True)
            sheets.append(Sheet(down, name=about.name, lines_to_turn=across))
    return sheets


def _rows(sheet: Any, units: Units, *, across: bool) -> Iterator[list[Cell]]:
    """The rows from the first; a merged cell gives its value to each variant that it covers."""
    if sheet.start is None:
        return
    margin, merged = sheet.start[1], sheet.merged_cell_ranges or ()
    above: list[Cell] = []
    for index, cells in enumerate(sheet.iter_rows()):
        line = [""] * margin + [cleaned(cell) for cell in cells]
        if units:
            line = [_shown(cell, units.get((index, at))) for at, cell in enumerate(line)]
        for (top, left), (bottom, right) in merged:
            if across and index == top and margin < left < len(line):  # not a title
                line[left : right + 1] = [line[left]] * (right + 1 - left)
            if not across and top < index <= bottom and left < min(len(line), len(above)):
                line[left] = above[left]
        yield (above := line)


def _shown(cell: Cell, unit: str | None) -> Cell:
    if not unit or type(cell) not in (int, float):
        return cell
    return Shown(100 * cell, unit) if unit == "%" else Shown(cell, unit.strip())


def _unit_of(number_format: str) -> str:
    """A true percentage gives "%"; a unit that only follows the digits comes after a space."""
    positive = number_format.split(";")[0]
    if "%" in re.sub(r'"[^"]*"|\\.', "", positive):
        return "%"
    words = re.fullmatch(r"(?:General|[#0.,]*[#0])(\D+)", positive)
    unit = bare_unit(re.sub(r'["\\]', "", words[1])) if words else ""
    return f" {unit}" if unit else ""


def _format_units(file: Path) -> dict[str, Units]:
    """Only an XLSX file that has such formats is read this second time."""
    if not zipfile.is_zipfile(file):
        return {}
    with zipfile.ZipFile(file) as package:
        styles = package.read(_STYLES).decode() if _STYLES in package.namelist() else ""
    cell_styles = styles.partition("<cellXfs")[2]
    formats = map(unescape, re.findall(r'formatCode="([^"]*)"', styles))
    if not re.search(r'numFmtId="(9|10)"', cell_styles) and not any(map(_unit_of, formats)):
        return {}
    from openpyxl import load_workbook

    with file.open("rb") as stream, warnings.catch_warnings(action="ignore"):
        return {
            sheet.title: {
                (cell.row - 1, cell.column - 1): unit
                for row in sheet.iter_rows()
                for cell in row
                if cell.value is not None and (unit := _unit_of(cell.number_format or ""))
            }
            for sheet in load_workbook(stream, read_only=True).worksheets
        }
