"""The two child processes, one for cadquery and one for gmsh, so that they load side by side."""

import threading
from functools import cache
from typing import Any

from femcore.messages import InputError
from femcore.worker import Worker, WorkerError

_CAD_SECONDS = 300.0
# Threads would make the mesh differ from run to run, and take cores from the parent.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_starting = threading.Lock()


@cache
def _start() -> tuple[Worker, Worker]:
    return (
        Worker(["femcore_geometry.cad.jobs"], environment=_ONE_THREAD),
        Worker(["femcore_geometry.mesher.jobs"], environment=_ONE_THREAD),
    )


def _workers() -> tuple[Worker, Worker]:
    with _starting:
        return _start()


def start_mesher() -> None:
    """Begin loading cadquery and gmsh in the background. Optional; returns at once."""
    _workers()


def run_cad(function: str, *args: Any) -> Any:
    job = _workers()[0].submit(f"femcore_geometry.cad.jobs:{function}", *args)
    try:
        return job.result(_CAD_SECONDS)
    except WorkerError as error:
        raise InputError(
            "The CAD kernel could not handle the shape. Repair or simplify it. {cause}",
            cause=error.message,
        ) from error


def run_gmsh(function: str, *args: Any, seconds: float) -> Any:
    return _workers()[1].submit(f"femcore_geometry.mesher.jobs:{function}", *args).result(seconds)
