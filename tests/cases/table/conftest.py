import os
import subprocess
import sys

import pytest

CANTILEVER = """
title = "Variant {variant}"

[[segment]]
length = "{l}"
section = { shape = "square", side = "{a}" }

[[support]]
type = "fixed"
at = "0 m"

[[load]]
force = "{F}"
direction = "down"
at = "{l}"
"""


@pytest.fixture
def sweep(tmp_path):
    """Writes a cantilever's template and a table of these forces in kN; gives the command."""

    def write(forces, names=None):
        names = names or range(1, len(forces) + 1)
        lines = [f"{name};100;2;{force}" for name, force in zip(names, forces, strict=True)]
        (tmp_path / "t.csv").write_text("\n".join(["№;a, мм;l, м;F, кН", *lines]), encoding="utf-8")
        (tmp_path / "beam.toml").write_text(CANTILEVER, encoding="utf-8")
        return ["table", "t.csv", "--case", "beam.toml", "--out", "out"]

    return write


@pytest.fixture
def start(tmp_path):
    """Starts `python -m ...`, with its standard error to read; all end with the test."""
    started = []

    def launch(*words, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE):
        environment = {**os.environ, "FEMCORE_LANG": "en", "PYTHONUTF8": "1"}
        command = [sys.executable, "-m", *map(str, words)]
        process = subprocess.Popen(
            command, cwd=cwd, env=environment, stdout=stdout, stderr=stderr, encoding="utf-8"
        )
        started.append(process)
        return process

    yield launch
    for process in started:
        process.kill()
        process.communicate()
