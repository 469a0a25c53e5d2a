"""The formula tree, which every format draws in its own notation."""

from __future__ import annotations

from dataclasses import dataclass

from femcore.language import current_language

RELATIONS = frozenset("=<>≤≥≈≠→⇒∼⊥∥")
SIGNS = frozenset("+−±")
PRODUCTS = frozenset("·×")


@dataclass(frozen=True)
class Symbol:
    """One letter, set in italics."""

    text: str


@dataclass(frozen=True)
class Word:
    """Upright text: a unit, a function's name, a user's label."""

    text: str


@dataclass(frozen=True)
class Number:
    digits: str  # unsigned, with a point

    @property
    def text(self) -> str:
        return self.digits.replace(".", ",") if current_language() == "ru" else self.digits


@dataclass(frozen=True)
class Operator:
    text: str


@dataclass(frozen=True)
class Space:
    wide: bool = False

    @property
    def text(self) -> str:
        return "\N{EM SPACE}" if self.wide else "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Row:
    items: tuple[Math, ...]


@dataclass(frozen=True)
class Fraction:
    above: Math
    below: Math


@dataclass(frozen=True)
class Root:
    body: Math
    degree: Math | None = None


@dataclass(frozen=True)
class Script:
    base: Math
    below: Math | None = None
    above: Math | None = None


@dataclass(frozen=True)
class Fenced:
    left: str
    body: Math
    right: str


@dataclass(frozen=True)
class Accent:
    base: Math
    mark: str  # a combining character


Atom = Symbol | Word | Number | Operator | Space
Math = Atom | Row | Fraction | Root | Script | Fenced | Accent


def items_of(formula: Math) -> tuple[Math, ...]:
    return formula.items if isinstance(formula, Row) else (formula,)


def is_operator(node: Math, among: frozenset[str]) -> bool:
    return isinstance(node, Operator) and node.text in among


def is_unary(items: tuple[Math, ...], index: int) -> bool:
    """Whether the sign at `index` has nothing on its left to be added to."""
    before = [item for item in items[:index] if not isinstance(item, Space)]
    return not before or (isinstance(before[-1], Operator) and before[-1].text not in "°%′″!|)")
