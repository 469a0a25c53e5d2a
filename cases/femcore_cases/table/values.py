"""A cell as a value, with the table's own way of writing decimals."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from femcore.messages import InputError, Message
from femcore_cases.reading.numerals import parse_number, split_number, tidy
from femcore_cases.table.sheets import Cell

DecimalMark = Literal["comma", "point"]

_DIGITS = re.compile(r"[-+]? ?([\d.,]+)(?![\d.,]|[eE][-+]?\d| \d)")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # 1,250 and 1.250


@dataclass(frozen=True)
class Value:
    text: str
    number: float | None  # None for a word
    unit: str  # its own, or else its column's
    cell: str  # such as B3

    def error(self, cause: Message) -> InputError:
        return cell_error(self.cell, cause)

    def required_number(self) -> float:
        if self.number is None:
            raise self.error(Message('"{text}" is not a number.', text=self.text[:80]))
        return self.number


def cell_error(cell: str, cause: Message) -> InputError:
    return InputError("cell {cell}: {cause}", cell=cell, cause=cause)


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _digits(text: str) -> str:
    match = _DIGITS.match(tidy(text))
    return match[1] if match else ""


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> DecimalMark | None:
    """The mark that the unambiguous numbers use; failing those, the one the delimiter implies."""
    marks: set[str] = set()
    round_thousands = False
    for digits in (_digits(cell) for cell in cells if isinstance(cell, str)):
        round_thousands |= digits.endswith(",000")
        last = re.search(r"([.,])\d+$", digits)
        if last and digits.count(last[1]) == 1 and not _EITHER.fullmatch(digits):
            marks.add(last[1])
    if not marks and delimiter == ",":
        marks.add(".")
    if not marks and delimiter == ";" and not round_thousands:
        marks.add(",")
    return None if len(marks) != 1 else "comma" if "," in marks else "point"


def read_value(
    cell: Cell, unit: str, address: str, *, mark: DecimalMark | None, is_stated: bool
) -> Value:
    """Only a mark that the user has stated makes the other one a separator of thousands."""
    try:
        if cell == "":
            raise InputError("It is empty, or holds an error or a formula with no saved value.")
        if isinstance(cell, bool):
            return Value(str(cell).lower(), None, unit, address)
        if isinstance(cell, int | float):
            return Value(as_text(cell), parse_number(cell), unit, address)
        if not isinstance(cell, str):
            raise InputError(
                "It holds a date or a time ({date}). Format it as a number and type it again.",
                date=str(cell),
            )
        text = _unambiguous(cell, mark, is_stated)
    except InputError as error:
        raise cell_error(address, error.message) from None
    try:
        number, own_unit = split_number(text, decimal_comma=True)
    except InputError:
        return Value(text, None, unit, address)
    return Value(text, number, own_unit or unit, address)


def _unambiguous(text: str, mark: DecimalMark | None, is_stated: bool) -> str:
    either = _EITHER.fullmatch(_digits(text))
    if either is None or either[1] == {"comma": ",", "point": ".", None: ""}[mark]:
        return text
    if is_stated:
        return text.replace(either[1], "", 1)
    raise InputError(
        '"{digits}" may be a fraction or thousands. Name the decimal mark with '
        "--decimal comma or --decimal point.",
        digits=either[0],
    )
