"""A terse way to write formulas: the common part of TeX's notation, with `#name` for values."""

import re
import unicodedata
from collections.abc import Mapping

from femcore.language import number, tr, use_language
from femcore.messages import Message
from femcore_cases.report.formula import (
    PRODUCTS,
    SIGNS,
    Accent,
    Fenced,
    Fraction,
    Math,
    Number,
    Operator,
    Root,
    Row,
    Script,
    Space,
    Symbol,
    Word,
    is_operator,
    items_of,
)

Value = float | str | Message | Math

_TOKEN = re.compile(
    r"\\(?:text|mathrm)\{[^{}]*\}|\\[A-Za-z]+|\\.|#[A-Za-z][A-Za-z0-9]*(?::\.\d+[fg])?"
    r"|\d+(?:\.\d+)?|[А-Яа-яЁё]+|\S"
)
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
_GREEK = {name: chr(0x3B1 + index) for index, name in enumerate(_GREEK_NAMES.split())}
_FUNCTIONS = ("max", "min", "sin", "cos", "tan", "tg", "arctan", "ln", "lim", "const")
_OPERATORS = {
    "cdot": "·", "times": "×", "pm": "±", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠",
    "approx": "≈", "sim": "∼", "to": "→", "Rightarrow": "⇒", "sum": "∑", "int": "∫", "infty": "∞",
    "circ": "°", "perp": "⊥", "parallel": "∥", "dots": "…", "ldots": "…", "partial": "∂", "%": "%",
}  # fmt: skip
_COMMANDS: dict[str, Math] = {
    **{name: Symbol(letter) for name, letter in _GREEK.items()},
    **{name.title(): Word(letter.upper()) for name, letter in _GREEK.items()},
    **{name: Word(name) for name in _FUNCTIONS},
    **{name: Operator(sign) for name, sign in _OPERATORS.items()},
    **dict.fromkeys(",; ", Space()),
    **dict.fromkeys(("quad", "qquad"), Space(wide=True)),
    "varphi": Symbol("φ"),
    "varepsilon": Symbol("ε"),
}
_TRIGONOMETRY = tuple(map(Word, ("sin", "cos", "tan", "tg", "arctan")))
_ACCENTS = {"vec": "\u20d7", "bar": "\u0304", "dot": "\u0307", "ddot": "\u0308", "hat": "\u0302"}
_FENCES = {"(": ")", "[": "]", "|": "|"}
_TYPED = {"-": "−", "*": "·", "'": "′"}


def tex(source: str, /, **values: Value) -> Math:
    r"""Parse a formula. A string or a message among the values stays upright text.

    A float has four significant digits unless written as `#x:.2f`. A negative value or a sum
    gets brackets where a sign, a product or a power would change its meaning.

    >>> from femcore_cases.report.plain import plain
    >>> plain(tex(r"\sigma = \frac{N}{A} = \frac{#N}{2 \cdot #A} \, #u", N=-9.0, A=-1.5, u="MPa"))
    'σ = N/A = −9/(2·(−1.5)) MPa'
    """
    return _Parser(source, values).row(until=None)


def numeral(value: float, spec: str = "") -> Math:
    """A number, with a true minus sign and a power of ten in place of an exponent."""
    with use_language("en"):
        text = format(abs(value), spec) if spec else number(abs(value))
    digits, _, exponent = text.partition("e")
    items: list[Math] = [Operator("∞") if digits == "inf" else Number(digits)]
    if exponent:
        items += [Operator("·"), Script(Number("10"), above=numeral(int(exponent)))]
    if value < 0 and float(digits) != 0:
        items.insert(0, Operator("−"))
    return _joined(items)


def _joined(items: list[Math]) -> Math:
    return items[0] if len(items) == 1 else Row(tuple(items))


class _Parser:
    def __init__(self, source: str, values: Mapping[str, Value]) -> None:
        self.source = source
        self.values = values
        tokens = _TOKEN.findall(source)
        self.tokens = [token for token in reversed(tokens) if token not in (r"\left", r"\right")]

    def peek(self) -> str | None:
        return self.tokens[-1] if self.tokens else None

    def take(self) -> str:
        if not self.tokens:
            raise ValueError(f"The formula ends too soon: {self.source}")
        return str(self.tokens.pop())

    def row(self, until: str | None) -> Math:
        items: list[Math] = []
        while self.peek() != until:
            is_value = (self.peek() or "").startswith("#")
            node = self.atom()
            if is_value and self.needs_brackets(node, items):
                node = Fenced("(", node, ")")
            if node in _TRIGONOMETRY and items and not isinstance(items[-1], Operator | Space):
                items.append(Space())
            items += items_of(self.scripted(node))
            if node in _TRIGONOMETRY and re.match(r"[\w#]|\\[A-Za-z]", self.peek() or ""):
                items.append(Space())
        if until:
            self.take()
        return _joined(items)

    def needs_brackets(self, value: Math, before: list[Math]) -> bool:
        if not isinstance(value, Row) or not value.items:
            return False
        if self.peek() == "^":
            return True
        is_sum = any(is_operator(item, SIGNS) for item in value.items[1:])
        if is_sum and self.peek() in ("*", "·", r"\cdot", r"\times"):
            return True
        if not before:
            return False
        if is_operator(value.items[0], SIGNS):
            return is_operator(before[-1], SIGNS | PRODUCTS)
        return is_sum and is_operator(before[-1], PRODUCTS | {"−"})

    def scripted(self, base: Math) -> Math:
        scripts: dict[str, Math] = {}
        while self.peek() in ("_", "^"):
            place = self.take()
            scripts[place] = self.atom()
        if scripts == {"^": Operator("°")}:
            return Row((base, Operator("°")))
        return Script(base, scripts.get("_"), scripts.get("^")) if scripts else base

    def atom(self) -> Math:
        token = self.take()
        if token == "{":
            return self.row(until="}")
        if token in _FENCES:
            return Fenced(token, self.row(until=_FENCES[token]), _FENCES[token])
        if token.startswith("\\"):
            return self.command(token[1:])
        if token.startswith("#"):
            return self.value(*token[1:].split(":"))
        if token[0].isdigit():
            return Number(token)
        if token.isalpha():
            return Word(token) if "CYRILLIC" in unicodedata.name(token[0]) else Symbol(token)
        return Space() if token == "~" else Operator(_TYPED.get(token, token))

    def command(self, name: str) -> Math:
        if name.endswith("}"):
            return Word(name[name.index("{") + 1 : -1])
        if name == "frac":
            return Fraction(self.atom(), self.atom())
        if name == "sqrt":
            degree = self.row(until="]") if self.peek() == "[" and self.take() else None
            return Root(self.atom(), degree)
        if name in _ACCENTS:
            return Accent(self.atom(), _ACCENTS[name])
        if name not in _COMMANDS:
            raise ValueError(f"Unknown command \\{name} in the formula {self.source}")
        return _COMMANDS[name]

    def value(self, name: str, spec: str = "") -> Math:
        value = self.values[name]
        if isinstance(value, Math):
            return value
        if isinstance(value, str | Message):
            return Word(value if isinstance(value, str) else tr(value))
        return numeral(float(value), spec)
