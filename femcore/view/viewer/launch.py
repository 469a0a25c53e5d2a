"""Opening the viewer's window from a process that must outlive it."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from femcore.messages import FemcoreError
from femcore.view.maps.studio import opengl_remedy
from femcore.worker import Worker, WorkerError


class NoDisplayError(FemcoreError, RuntimeError):
    """No window can be opened here."""


@dataclass(frozen=True)
class Visit:
    """What the user did in the window."""

    readings: list[tuple[list[float], dict[str, float]]]  # a point, and values by field
    pictures: list[Path]


def has_display() -> bool:
    return sys.platform in ("win32", "darwin") or bool(os.environ.get("DISPLAY"))


def open_window(result: Path, subject: str | None, folder: Path) -> Visit:
    """Show a saved result until the user closes the window."""
    if not has_display():
        raise NoDisplayError("There is no display to open a window on.")
    with Worker() as worker:
        try:
            job = worker.submit("femcore.view.viewer.window:show", result, subject, folder)
            visit: Visit = job.result()
        except WorkerError as error:
            raise NoDisplayError(
                "The viewer's window failed. {cause} {remedy}",
                cause=error.message,
                remedy=opengl_remedy(),
            ) from error
    return visit
