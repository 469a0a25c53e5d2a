"""What a workbook shows but its reader leaves out: units in cells' formats, and ODS merges."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse

from femcore_cases.table.header import bare_unit

Place = tuple[int, int]  # row and column, from 0
_XLSX_STYLES, _ODS_CONTENT = "xl/styles.xml", "content.xml"
_TABLE, _STYLE, _NUMBER, _OFFICE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "style", "datastyle", "office")
)


@dataclass(frozen=True)
class Looks:
    units: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cells


def read_looks(file: Path) -> dict[str, Looks]:
    """By the name of the sheet."""
    with file.open("rb") as stream:
        if stream.read(2) != b"PK":  # an XLS file may hold a zipped theme, so is_zipfile would err
            return _xls(file)
    with zipfile.ZipFile(file) as package:
        parts = package.namelist()
        if _ODS_CONTENT in parts:
            return _ods(package)
        return _xlsx(file, package.read(_XLSX_STYLES).decode()) if _XLSX_STYLES in parts else {}


def _unit_of(number_format: str) -> str:
    """A true percentage gives "%"; a unit that only follows the digits comes after a space."""
    positive = number_format.split(";")[0]
    if "%" in re.sub(r'"[^"]*"|\\.', "", positive):
        return "%"
    words = re.fullmatch(r"(?:General|[#0.,]*[#0])(\D+)", positive)
    unit = bare_unit(re.sub(r'["\\]', "", words[1])) if words else ""
    return f" {unit}" if unit else ""


def _xlsx(file: Path, styles: str) -> dict[str, Looks]:
    """Only a file that has such formats is read this second time."""
    cell_styles = styles.partition("<cellXfs")[2]
    formats = map(unescape, re.findall(r'formatCode="([^"]*)"', styles))
    if not re.search(r'numFmtId="(9|10)"', cell_styles) and not any(map(_unit_of, formats)):
        return {}
    from openpyxl import load_workbook

    with file.open("rb") as stream, warnings.catch_warnings(action="ignore"):
        return {
            sheet.title: Looks(
                {
                    (cell.row - 1, cell.column - 1): unit
                    for row in sheet.iter_rows()
                    for cell in row
                    if cell.value is not None and (unit := _unit_of(cell.number_format or ""))
                }
            )
            for sheet in load_workbook(stream, read_only=True).worksheets
        }


def _xls(file: Path) -> dict[str, Looks]:
    from xlrd import open_workbook

    book = open_workbook(
        file_contents=file.read_bytes(),
        formatting_info=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    units = [_unit_of(book.format_map[style.format_key].format_str or "") for style in book.xf_list]
    return {
        sheet.name: Looks(
            {
                (row, column): unit
                for row in range(sheet.nrows)
                for column in range(sheet.row_len(row))
                if (unit := units[sheet.cell_xf_index(row, column)])
            }
        )
        for sheet in book.sheets()
    }


def _ods(package: zipfile.ZipFile) -> dict[str, Looks]:
    found: dict[str, Looks] = defaultdict(Looks)
    styles: dict[str, Element] = {}
    columns: list[tuple[int, str]] = []  # where each run of columns ends, and its cells' style
    sheet, row = "", 0
    for event, element in _ods_elements(package):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                sheet, row, columns = element.get(f"{_TABLE}name", ""), 0, []
        elif element.tag == f"{_STYLE}style" or re.fullmatch(r".*datastyle.*-style", element.tag):
            styles[element.get(f"{_STYLE}name", "")] = element
        elif element.tag == f"{_TABLE}table-column":
            end = (columns[-1][0] if columns else 0) + _count(element, "columns-repeated")
            columns.append((end, element.get(f"{_TABLE}default-cell-style-name", "")))
        elif element.tag == f"{_TABLE}table-row":
            rows = range(row, row := row + _count(element, "rows-repeated"))
            _note_row(found[sheet], element, rows, columns, styles)
            element.clear()
    return found


def _ods_elements(package: zipfile.ZipFile) -> Iterator[tuple[str, Element]]:
    for name in ("styles.xml", _ODS_CONTENT):
        if name in package.namelist():
            with package.open(name) as part:
                yield from iterparse(part, ("start", "end"))


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", "1"))


def _note_row(
    looks: Looks,
    row: Element,
    rows: range,
    columns: list[tuple[int, str]],
    styles: dict[str, Element],
) -> None:
    end = 0
    for cell in row:
        places = range(end, end := end + _count(cell, "columns-repeated"))
        kind = cell.get(f"{_OFFICE}value-type")
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        own = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
        for top, left in product(rows, places) if kind else ():
            style = own or next((name for last, name in columns if left < last), "")
            if unit := "%" if kind == "percentage" else _unit_of(_ods_format(style, styles)):
                looks.units[top, left] = unit
            if down or across:
                looks.merged.append(((top, left), (top + down, left + across)))


def _ods_format(name: str, styles: dict[str, Element]) -> str:
    """The format that a style gives to positive numbers, much as Excel would write it."""
    style = styles.get(name)
    if style is None:
        return ""
    if style.tag == f"{_STYLE}style":
        source = style.get(f"{_STYLE}data-style-name") or style.get(f"{_STYLE}parent-style-name")
        return _ods_format(source or "", styles)
    if (positive := style.find(f"{_STYLE}map")) is not None:
        return _ods_format(positive.get(f"{_STYLE}apply-style-name", ""), styles)
    if style.tag == f"{_NUMBER}percentage-style":
        return "0%"
    parts = {f"{_NUMBER}number": "0", f"{_NUMBER}text": '"{}"'}
    return "".join(parts.get(part.tag, "").format(part.text or "") for part in style)
