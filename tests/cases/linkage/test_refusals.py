"""Bad linkages end with status 2, the cause and the place or the angle."""

import pytest

from femcore_cases.examples import example_path

SLIDER = '[[slider]]\nlink = "piston"\nthrough = ["0 m", "-0.5 m"]\nangle = "0 deg"\n'
ROUND = '{ shape = "circle", diameter = "?" }'


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("pump", '"0.73 m"', '"7.3 m"', ["cannot be assembled", "187.00°", "'coupler', 'rocker'"]),
        # The rod reaches the axis while sin φ ≤ 0.08 / 0.1.
        ("engine", '"0.38 m"', '"0.08 m"', ["cannot turn fully", "306.87° to 53.13°"]),
        ("engine", '"0.38 m"', '"0.1 m"', ["singular position", "90.00°"]),
        ("pump", SLIDER, "", ["W = 3·5 − 2·6 − 0 = 3", "missing"]),
        ("pump", SLIDER, SLIDER + SLIDER.replace("piston", "rod"), ["= -1", "too many"]),
        ("pump", '["C", "D"]', '["C", "X"]', ["[[link]] 4", "'X' is unknown"]),
        ("pump", 'point = "D"', 'point = "K"', ["[[load]] 1", "'K' is unknown"]),
        ("pump", 'centre = "S4"', 'centre = "S2"', ["'S2' is unknown on the link 'rod'"]),
        ("pump", 'link = "piston"', 'link = "pistn"', ['Did you mean "piston"']),
        ("pump", 'point = "D"', 'point = "B"', ["Several links meet at B"]),
        ("pump", 'near = ["0.5 m", "0.4 m"]', "", ["more than one way", "774.3; -478.7"]),
        ("pump", 'name = "rod"', 'name = "rocker"', ["'rocker' is taken"]),
        ("pump", '"380 rpm"', '"0 rpm"', ["speed", "greater than zero"]),
        ("pump", '"0.25 m"', "nan", ["[[link]] 4, length"]),
        ("pump", 'along = "1/3"', 'along = "1/0"', ["zero below"]),
        ("pump", 'along = "1/3"', 'along = "1/3", across = "1 cm"', ["straight bar"]),
        ("pump", "= 0.15", "= 15", ["flywheel", "below 1"]),
        ("pump", 'allowable_stress = "80 MPa"', "", ["[[link]] 4", "allowable"]),
        ("pump", ROUND, '{ shape = "custom", area = "2 cm^2" }', ["needs I and W"]),
        ("pump", 'allowable_stress = "80 MPa"', 'allowable_twist = "1 deg/m"', ["not twisted"]),
        ("pump", f"section = {ROUND}", "", ["design", "need sections"]),
        ("pump", 'force = "2640 N"', 'couple = "1 N*m"\nlink = 3', ["'D' is unknown on the link"]),
        ("yoke", 'step = "30 deg"', 'step = "20 deg"', ["do not fill one turn"]),
        ("yoke", 'step = "30 deg"', "", ["give angles or step"]),
        ("yoke", 'step = "30 deg"', 'angles = ["0 deg", "9 deg"]', ["2 angles and 12 values"]),
        ("yoke", 'fixed = ["0 mm", "0 mm"]', "", ["'A' is unknown"]),
        ("shaper", '"90 rpm"', '"90000 rpm"', ["do not settle"]),
    ],
)
def test_refusal(femcore_cli, tmp_path, name, old, new, said):
    text = example_path(name).read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "bad.toml").write_text(text.replace(old, new), encoding="utf-8")
    done = femcore_cli("run", "bad.toml", "--no-pictures")
    assert done.status == 2
    for words in said:
        assert words in " ".join(done.stderr.split())


def test_solid_check_needs_a_section(femcore_cli):
    done = femcore_cli("run", example_path("yoke"), "--solid")
    assert done.status == 2 and "no [[link]] has a section" in done.stderr
