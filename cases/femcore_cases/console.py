"""Report blocks as text for a console, in whatever encoding it has."""

import codecs
import io
import re
import unicodedata
from collections.abc import Sequence
from typing import IO

from femcore.language import tr
from femcore_cases.report.model import Block, Code, Formula, Heading, Items, Paragraph, Table, Text
from femcore_cases.report.plain import plain

STAND_INS = "femcore-stand-ins"  # the name of an encoding error handler
_UNWRAPPED_WIDTH = 200
_GAP = 2  # between columns
_NUMERIC = re.compile(r"[-+−±]?\d|[–—]$")
_LATIN = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya yo"
_SIGNS = """− - – - — - · * × x ≤ <= ≥ >= ≈ ~ ≠ != ± +/- → -> ⇒ => √ sqrt ∛ cbrt ∞ inf ∑ sum ° deg
            № No. « " » " “ " ” " ′ ' … ... ✓ + ✗ x • * ─ - Ø d ∅ d ⌀ d µ u ⊥ _|_ ∥ ||"""
_SPELT = dict(zip(_SIGNS.split()[::2], _SIGNS.split()[1::2], strict=True))
_SPELT |= zip("абвгдежзийклмнопрстуфхцчшщъыьэюяё", _LATIN.split(), strict=True)


def _spell(character: str) -> str:
    name = unicodedata.name(character, "")
    if spelt := _SPELT.get(character):
        return spelt
    if spelt := _SPELT.get(character.lower()):
        return spelt.capitalize()
    if name.startswith("GREEK") and " LETTER " in name:
        letter = name.partition(" LETTER ")[2].lower().replace("lamda", "lambda")
        return letter.capitalize() if character.isupper() else letter
    if unicodedata.combining(character):
        return ""
    simple = unicodedata.normalize("NFKD", character).replace("−", "-")
    return simple.encode("ascii", "ignore").decode() or "?"


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    # The caret keeps 10⁵ from reading as 105.
    missing = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", r"^\g<0>", error.object[error.start : error.end])
    return "".join(map(_spell, missing)), error.end


codecs.register_error(STAND_INS, _stand_ins)


def fitted(text: str, encoding: str) -> str:
    """Spell out what the encoding lacks.

    >>> fitted("σ ≤ 2·10⁵ Н/мм²", "cp866")
    'sigma <= 2·10^5 Н/мм^2'
    """
    return text.encode(encoding, STAND_INS).decode(encoding)


def print_blocks(blocks: Sequence[Block], stream: IO[str]) -> None:
    from rich import box
    from rich.console import Console
    from rich.segment import Segments
    from rich.table import Table as Grid
    from rich.text import Text as Literal

    console = Console(
        file=stream, force_jupyter=False, width=None if stream.isatty() else _UNWRAPPED_WIDTH
    )

    def literal(text: Text, style: str = "") -> Literal:
        return Literal(fitted(plain(text), console.encoding), style=style)

    def print_table(table: Table) -> None:
        header = table.header or [""] * max(map(len, table.rows), default=0)
        head, *rows = [list(map(literal, row)) for row in (header, *table.rows)]
        columns = [[str(row[i]) for row in (head, *rows) if i < len(row)] for i in range(len(head))]
        widths = _widths(columns, console.width - _GAP * len(columns))
        rule = box.SIMPLE_HEAD if console.encoding.startswith("utf") else box.MARKDOWN
        grid = Grid(box=rule, show_edge=False, padding=(0, 1, 0, 0), show_header=bool(table.header))
        for index, (title, cells, width) in enumerate(zip(head, columns, widths, strict=True)):
            is_numeric = index and 2 * sum(bool(_NUMERIC.match(c)) for c in cells[1:]) > len(rows)
            grid.add_column(title, width=width, justify="right" if is_numeric else "left")
        for row in rows:
            grid.add_row(*row)
        options = console.options.update(width=sum(widths) + _GAP * len(widths))
        console.print(Segments(console.render(grid, options)), crop=False)

    for index, block in enumerate(blocks):
        if index and {type(block), type(blocks[index - 1])} & {Table, Heading}:
            console.print()
        for line in _lines(block):
            style = "bold" if isinstance(block, Heading | Table) else ""
            console.print(literal(line, style), soft_wrap=not console.is_terminal)
        if isinstance(block, Table):
            print_table(block)


def _widths(columns: Sequence[Sequence[str]], room: int) -> list[int]:
    """Wrap the wordiest columns until the table fits, but never break a word or a number."""
    widths = [max(1, *map(len, cells)) for cells in columns]
    least = [max(map(len, " ".join(cells).split()), default=1) for cells in columns]
    for _ in range(min(sum(widths) - room, sum(widths) - sum(least))):
        widths[max(range(len(widths)), key=lambda i: widths[i] - least[i])] -= 1
    return widths


def _lines(block: Block) -> list[Text]:
    match block:
        case Heading(text) | Paragraph(text):
            return [text]
        case Table(caption=caption):
            return [caption] if caption else []
        case Items(items, numbered):
            return [(f"{n}. " if numbered else "- ", item) for n, item in enumerate(items, 1)]
        case Formula(math):
            return [("  ", math)]
        case Code(text):
            return [f"  {line}" for line in text.splitlines()]
    return []


def warning_line(text: str) -> str:
    return tr("Warning: {text}", text=text)


def as_text(blocks: Sequence[Block], warnings: Sequence[str] = ()) -> str:
    stream = io.StringIO()
    print_blocks([*blocks, *(Paragraph(warning_line(text)) for text in warnings)], stream)
    return stream.getvalue().rstrip()
