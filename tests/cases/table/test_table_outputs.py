"""What the journal keeps, and what the summary plot shows."""

import numpy as np
import pytest
from PIL import Image

from femcore_cases.table import plot
from femcore_cases.table.journal import Journal
from femcore_cases.table.key import Key
from femcore_cases.table.task import Solved


def solved(value, *, is_whole=True):
    return Solved({"warnings": []}, [("M", "M, N·mm", value)], {"report.pdf": b"%"}, is_whole)


@pytest.mark.parametrize("is_whole", [True, False])
def test_a_row_whose_pictures_failed_is_delivered_but_not_reused(tmp_path, is_whole):
    with Journal(tmp_path) as journal:
        journal.enlist(0, "1", "row 2", {}, "digest")
        journal.record(0, solved(1.0, is_whole=is_whole))
        journal.forget_others()
        assert list(journal.files()) == [(0, "1", "report.pdf", b"%")]
    with Journal(tmp_path) as journal:
        assert journal.enlist(0, "1", "row 2", {}, "digest") is is_whole


def draw(folder, forces):
    with Journal(folder) as journal:
        for at, force in enumerate(forces):
            journal.enlist(at, str(at), "", {"l": at + 1.0, "F": force}, str(at))
            journal.record(at, solved(-1e8 * (at + 1)))
        plot.draw_summary(Key(journal), folder / "summary.png")
    return np.asarray(Image.open(folder / "summary.png").convert("L"))


def test_long_numbers_keep_their_sign_inside_the_picture(tmp_path):
    assert draw(tmp_path, [5.0, 5.0])[:, :3].min() == 255


@pytest.mark.parametrize(("forces", "curves"), [([5.0, 5.0], 1), (["5 kN", "9 kN"], 0)])
def test_a_curve_is_drawn_only_if_nothing_else_varies(tmp_path, monkeypatch, forces, curves):
    drawn = []
    monkeypatch.setattr(plot, "_curve", lambda *given: drawn.append(given))
    draw(tmp_path, forces)
    assert len(drawn) == curves
