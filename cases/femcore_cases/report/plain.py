"""Text and formulas as plain Unicode, for the terminal and for spreadsheets."""

from femcore_cases.report.formula import (
    RELATIONS,
    SIGNS,
    Accent,
    Fenced,
    Fraction,
    Math,
    Operator,
    Root,
    Row,
    Script,
    Space,
    is_operator,
    is_unary,
    items_of,
)
from femcore_cases.report.inline import Run, spans
from femcore_cases.report.model import Text

_RAISED = dict(zip("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", strict=True))
_ROOTS = {"": "√", "3": "∛", "4": "∜"}


def plain(text: Text) -> str:
    r"""One line of plain text.

    >>> from femcore_cases.report.model import tex
    >>> plain(("so ", tex(r"d \ge \sqrt[3]{\frac{16 T}{\pi [\tau]}}"), " or ", 1.5e-7))
    'so d ≥ ∛(16T/(π[τ])) or 1.5·10⁻⁷'
    """
    return "".join(span.text if isinstance(span, Run) else _linear(span) for span in spans(text))


def _linear(node: Math) -> str:
    match node:
        case Row(items):
            return "".join(_in_row(items, index) for index in range(len(items)))
        case Fraction(above, below):
            is_sum = any(is_operator(item, SIGNS) for item in items_of(above)[1:])
            top = _grouped(above) if is_sum or isinstance(above, Fraction) else _linear(above)
            return f"{top}/{_grouped(below)}"
        case Root(body, degree):
            order = _linear(degree) if degree else ""
            return _ROOTS.get(order, f"{_raised(order)}√") + _grouped(body)
        case Script(base, below, above):
            index = f"_{_linear(below)}" if below else ""
            return _linear(base) + index + (_raised(_linear(above)) if above else "")
        case Fenced(left, body, right):
            return left + _linear(body) + right
        case Accent(base, mark):
            return _linear(base) + mark
        case Space(wide):
            return "  " if wide else " "
        case _:
            return node.text


def _in_row(items: tuple[Math, ...], index: int) -> str:
    item, following = items[index], items[index + 1 : index + 2]
    text = _linear(item)
    if is_operator(item, RELATIONS) or (is_operator(item, SIGNS) and not is_unary(items, index)):
        return f" {text} "
    if not following or isinstance(following[0], Space):
        return text
    runs_on = isinstance(item, Script | Fraction) and not isinstance(
        following[0], Operator | Fenced
    )
    return f"{text} " if runs_on or is_operator(item, frozenset(",;")) else text


def _grouped(node: Math) -> str:
    return f"({_linear(node)})" if isinstance(node, Row | Fraction) else _linear(node)


def _raised(text: str) -> str:
    return "".join(map(_RAISED.__getitem__, text)) if set(text) <= set(_RAISED) else f"^{text}"
