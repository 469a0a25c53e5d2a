"""What every kind of case takes and gives, so that one command serves them all."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol

from femcore.messages import FemcoreError, Message, Progress, stay_quiet

if TYPE_CHECKING:
    from femcore_cases.report.model import Block


@dataclass(frozen=True)
class Options:
    """Choices made outside the case file; None leaves the choice to the case."""

    size: float | None = None  # mm
    element: Literal["tet10", "tet4"] | None = None
    solid: bool | None = None
    pictures: bool = True
    fields: tuple[str, ...] = ()  # maps to draw beside the usual ones
    command: str = ""  # reproduces the run; quoted in the report
    progress: Progress = field(default=stay_quiet, compare=False)


@dataclass(frozen=True)
class KeyFigure:
    """One column of an answer key."""

    name: str  # stable, like a JSON key
    heading: Message  # with its unit
    value: float | str | None


class PartlyDrawnError(FemcoreError):
    """Some pictures failed; `pictures` are sound, and are kept."""

    pictures: Mapping[str, Path]


def maps_and_drawings(
    draw_maps: Callable[[], Mapping[str, Path]], drawings: Mapping[str, Path]
) -> dict[str, Path]:
    """Flat drawings need no graphics driver, so they outlast maps that fail for lack of one."""
    try:
        return {**draw_maps(), **drawings}
    except FemcoreError as error:
        partly = PartlyDrawnError(error.message)
        partly.pictures = drawings
        raise partly from error


class Outcome(Protocol):
    """A solved case. Folders are empty scratch folders, whose files the caller then publishes."""

    @property
    def title(self) -> str: ...

    @property
    def warnings(self) -> Sequence[Message]: ...

    def summary(self) -> dict[str, Any]:
        """This kind's part of the JSON document, such as `{"bar": ..., "comparison": ...}`."""

    def answer(self) -> Sequence[Block]:
        """The few tables and sentences shown in the terminal."""

    def key_figures(self) -> Sequence[KeyFigure]:
        """This case's row of an answer key."""

    def save(self, folder: Path) -> None:
        """Write the data files."""

    def draw(self, folder: Path) -> Mapping[str, Path]:
        """Write the pictures, and return the PNG files by name, the most telling first."""

    def report(self, pictures: Mapping[str, Path]) -> Sequence[Block]:
        """The body of the report, with those of the pictures that could be drawn."""
