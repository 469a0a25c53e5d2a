from math import pi

import pytest
from pytest import approx

from femcore.sections import Tube
from femcore_geometry import beam, open_part

CELL = "*NODE\n1\n2,1\n3,0,1\n4,0,0,1\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n*NSET,NSET=base\n1,2,3\n"


@pytest.fixture
def tube(tmp_path):
    (tmp_path / "труба 1.step").write_bytes(open_part(beam(Tube(20, 5), 40)).step())
    return "труба 1.step"


def test_the_faces_are_listed_and_drawn(femcore_cli, tube, tmp_path):
    done = femcore_cli("faces", tube, "--json")
    areas = sorted(face["area"] for face in done.json["faces"])
    assert areas == approx([75 * pi, 75 * pi, 400 * pi, 800 * pi])
    assert [face["number"] for face in done.json["faces"]] == [1, 2, 3, 4]
    assert (tmp_path / done.json["pictures"][0]).read_bytes().startswith(b"\x89PNG")


def test_the_list_gives_planes_to_select_by(femcore_cli, tube):
    text = femcore_cli("faces", tube, "--no-pictures", "--edges").stdout
    assert "z = 40 mm" in text and "cylinder" in text and "circle or arc" in text


def test_a_mesh_shows_its_groups_in_the_given_unit(femcore_cli, tmp_path):
    (tmp_path / "cell.inp").write_text(CELL, encoding="utf-8")
    faces = femcore_cli("faces", "cell.inp", "--unit", "cm", "--no-pictures", "--json").json[
        "faces"
    ]
    assert [face["area"] for face in faces if face["names"] == ["base"]] == approx([50])
    assert "mm is assumed" in femcore_cli("faces", "cell.inp", "--no-pictures").stderr


def test_an_unfinished_case_shows_its_part(femcore_cli, tmp_path):
    (tmp_path / "case.toml").write_text(
        '[solid.part]\nshape = "stepped_shaft"\ndiameters = ["3 cm", "2 cm"]\n'
        'lengths = ["1 cm", "1 cm"]\n[[support]]\ntype = "fixed"\n',
        encoding="utf-8",
    )
    assert "shoulder1" in femcore_cli("faces", "case.toml", "--no-pictures").stdout


def test_a_missing_file_is_bad_input(femcore_cli):
    done = femcore_cli("faces", "absent.step", "--no-pictures")
    assert done.status == 2 and "absent.step" in done.stderr
