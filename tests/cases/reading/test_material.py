import pytest

from femcore.materials import LIBRARY, STEEL
from femcore.messages import InputError
from femcore_cases.inputs import material_entry


def test_steel_is_the_default_and_names_may_be_russian():
    assert material_entry({}).build() == STEEL
    assert material_entry("Алюминий").build() == LIBRARY["aluminium"]
    assert material_entry("Steel 45").build() == LIBRARY["steel-45"]


@pytest.mark.parametrize(
    ("given", "E", "nu", "warnings"),
    [
        ({"G": "80 GPa"}, 2e5, 0.25, []),
        ({"E": "200 GPa", "nu": "0,25", "G": "80 GPa"}, 2e5, 0.25, []),
        ({"E": "200 GPa", "nu": 0.3, "G": "80 GPa"}, 2e5, 0.25, ["conflict"]),
        ({"E": "200 GPa", "nu": 0.3, "G": "8 GPa"}, 2e5, 0.3, ["conflict"]),
        ({"G": "26 GPa", "nu": 0.25, "yield": 100}, 65e3, 0.25, []),
        ({"E": "70 GPa"}, 7e4, 0.3, ["yield"]),
        ({"nu": 0}, 2e5, 0, []),
    ],
)
def test_elastic_constants_and_their_warnings(given, E, nu, warnings):
    entry = material_entry(given)
    assert (entry.build().E, entry.build().nu) == pytest.approx((E, nu))
    for word, warning in zip(warnings, entry.warnings(), strict=True):
        assert word in str(warning)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"nu": 0.5}, "below 0.5"),
        ({"nu": float("nan")}, "finite"),
        ({"G": "40 GPa"}, "E/3"),
        ({"E": -1}, "greater than zero"),
        ("stel", '"steel"'),
    ],
)
def test_impossible_materials_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        material_entry(given)
