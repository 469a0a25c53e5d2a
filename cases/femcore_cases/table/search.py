"""Which sheet holds the table, under which delimiter, and whether it runs down or across."""

import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from femcore.messages import InputError, Message
from femcore_cases.table.header import Column, Wanted, candidates, is_unit
from femcore_cases.table.sheets import SEARCH_DEPTH, Cell, Sheet, cell_at
from femcore_cases.table.values import as_text


@dataclass(frozen=True)
class _Find:
    sheet: Sheet
    index: int
    line: list[Cell]
    columns: dict[str, list[Column]]

    @property
    def merit(self) -> tuple[int, bool, bool, bool]:
        """More of the names; then real units, plain names, and no numbers beside the headings."""
        first = [found[0] for found in self.columns.values()]
        beside = [as_text(cell_at(self.line, column.place + 1)) for column in first]
        return (
            len(first),
            all(not column.unit or is_unit(column.unit) for column in first),
            not all(column.is_phrase for column in first),
            not any(re.match(r"[-−]?\d", text) for text in beside),
        )


def find_table(sheets: list[Sheet], wanted: Wanted, name: str | None) -> Sheet:
    finds = [
        max(_best_line(sheet, wanted), _best_line(sheet.turned(), wanted), key=lambda f: f.merit)
        for sheet in _named(sheets, name)
    ]
    holders = [find.sheet.name for find in finds if len(find.columns) == len(wanted)]
    if len(holders) > 1 and all(holders):
        raise InputError(
            "Several sheets hold such a table: {names}. Choose one with --sheet.",
            names=", ".join(holders),
        )
    best = max(finds, key=lambda find: find.merit[:-1], default=None)
    if best and holders:
        return best.sheet
    finding = Message("No header was found.")
    if best and best.columns:
        missing = ", ".join(name for name in wanted if name not in best.columns)
        place = best.sheet.line_name(best.index)
        finding = Message("The header in {place} lacks {names}.", place=place, names=missing)
    raise InputError(
        '{finding} The table needs columns headed {names}, each with its unit, as in "l, mm".',
        finding=finding,
        names=", ".join(wanted),
    )


def _named(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is None:
        return sheets
    if chosen := [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]:
        return chosen
    names = ", ".join(sheet.name for sheet in sheets if sheet.name) or "—"
    raise InputError('There is no sheet "{name}". The sheets are: {names}.', name=name, names=names)


def _best_line(sheet: Sheet, wanted: Wanted) -> _Find:
    best = _Find(sheet, 0, [], {})
    with suppress(InputError):  # under a wrong delimiter; the right one meets its faults later
        for index, line in enumerate(islice(sheet.lines(), SEARCH_DEPTH)):
            find = _Find(sheet, index, line, candidates(line, wanted))
            best = max(best, find, key=lambda find: find.merit[:-1])
            if best.merit[:-1] == (len(wanted), True, True):
                break
    return best
