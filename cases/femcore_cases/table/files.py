"""Sheets from CSV, TSV, XLSX, XLS and ODS files, told apart by content, not by name."""

import codecs
import csv
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from femcore.messages import InputError
from femcore_cases.table.sheets import Cell, Sheet, cleaned

MAX_MEGABYTES = 50
MAX_CELLS = 20_000_000  # of a sheet, from A1 to the last one filled
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DELIMITERS = "\t;,| "
_COMMON_RUSSIAN = re.compile("[оеаинтсрвлкмН]{2}|№")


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


def _workbook(file: Path) -> list[Sheet]:
    from femcore_cases.table.workbooks import visible_sheets

    try:
        _refuse_vast(file)
        return visible_sheets(file)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # damage shows as almost any error, or as a panic of the Rust reader
        raise _not_a_table(file) from None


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
                yield [cleaned(cell) for cell in cells]
        except csv.Error:
            raise InputError(
                "{file} has a quotation mark that is never closed.", file=str(file)
            ) from None
