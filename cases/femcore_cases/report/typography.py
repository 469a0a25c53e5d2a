"""Spans as they are printed: lines break only where a careful typist would break them."""

import re
from dataclasses import replace

from femcore.language import current_language
from femcore_cases.report.inline import Run, Span, spans
from femcore_cases.report.model import Text

_TIE = "\N{NO-BREAK SPACE}"
_UNIT = r"(?:%|(?:[kMG]?(?:N|Pa)|mm|m|kg|Hz|rad|[кМГ]?(?:Н|Па)|мм|м|кг|Гц|рад)(?![^\W\d²³⁴]))"
_UNBROKEN = re.compile(rf"(?<=[\d)]) (?={_UNIT})| (?=[–—=×] )|(?<=[=×]) ")


def typeset(text: Text) -> list[Span]:
    """A number stays with its unit and its sign of equality, and a dash never starts a line."""
    joined: list[Span] = []
    for span in spans(text):
        match joined[-1:], span:
            case [Run(before, False, "")], Run(after, False, ""):
                joined[-1] = Run(before + after)
            case _:
                joined.append(span)
    return [replace(s, text=_tied(s.text)) if isinstance(s, Run) else s for s in joined]


def _tied(text: str) -> str:
    if current_language() == "ru":  # one dash throughout, that of GOST's captions
        text = text.replace(" — ", " – ")
    return _UNBROKEN.sub(_TIE, text)
