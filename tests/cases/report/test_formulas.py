import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from femcore.language import use_language
from femcore.messages import Message
from femcore_cases.report.document import GOST_7_32, PLAIN, compose
from femcore_cases.report.fitting import figure_size, fit_table, formula_lines
from femcore_cases.report.formula import items_of
from femcore_cases.report.model import Figure, Formula, Heading, Paragraph, Table, numeral, tex
from femcore_cases.report.plain import plain


@pytest.mark.parametrize(
    ("source", "values", "expected"),
    [
        (r"#a - #b \cdot #c", {"a": -1.0, "b": -2.0, "c": -3.0}, "−1 − (−2)·(−3)"),
        ("#a^2", {"a": -3.0}, "(−3)²"),
        ("#a^2", {"a": 2e-7}, "(2·10⁻⁷)²"),
        ("#a^3", {"a": 40.0}, "40³"),
        ("2 * #a", {"a": tex("x + 1")}, "2·(x + 1)"),
        ("2 - #a", {"a": tex("x - 1")}, "2 − (x − 1)"),
        ("#a * 2", {"a": tex("x - 1")}, "(x − 1)·2"),
        ("2 + #a", {"a": tex("x - 1")}, "2 + x − 1"),
        ("x = #a:.1f", {"a": -0.01}, "x = 0.0"),
        (r"\frac{a + b}{2 c}", {}, "(a + b)/(2c)"),
        (r"\Delta l \le [\sigma]", {}, "Δl ≤ [σ]"),
        (r"\varphi = 30^\circ", {}, "φ = 30°"),
        (r"F \sin #a^\circ", {"a": 45.0}, "F sin 45°"),
        ("R_#name", {"name": r"\frac{"}, r"R_\frac{"),
    ],
)
def test_substitution_keeps_the_meaning(source, values, expected):
    assert plain(tex(source, **values)) == expected


@pytest.mark.parametrize("source", [r"\frac{a}", "(a", "x^", r"\nothing"])
def test_a_broken_formula_is_refused(source):
    with pytest.raises(ValueError, match="formula"):
        tex(source)


def test_the_decimal_mark_is_that_of_the_language_at_writing():
    formula = tex("0.2 d^3 = #w", w=12.5)
    with use_language("ru"):
        assert plain((formula, "; ", 0.5, "; v1.2")) == "0,2d³ = 12,5; 0,5; v1.2"


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.floats(-1e30, 1e30, allow_subnormal=False))
def test_a_numeral_reads_back_to_four_digits(value):
    typed = plain(numeral(value)).replace("·10", "e")
    read = float(typed.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")))
    assert read == pytest.approx(value, rel=5e-4, abs=0)


def test_only_the_template_of_a_message_holds_formulas():
    message = Message(r"{name}: $\sigma$ is {value:.1f}", name=r"$\tau$ {x}", value=-2.0)
    assert plain(message) == r"$\tau$ {x}: σ is −2.0"


def test_a_long_formula_is_broken_and_loses_nothing():
    formula = tex("M = " + " - ".join([r"1250 \cdot (z - 0.25)"] * 12))
    lines = formula_lines(formula, PLAIN)
    assert len(lines) > 1
    assert tuple(item for line in lines for item in items_of(line)) == items_of(formula)
    first, second, *_ = formula_lines(formula, GOST_7_32)
    assert items_of(first)[-1] == items_of(second)[0] == tex("-")


def test_a_wide_table_fits_the_page():
    grid = fit_table(Table(["Deflection"] * 9, [[1.0] * 9, [2.0]]), GOST_7_32)
    assert sum(grid.widths) == pytest.approx(210 - 30 - 15)
    assert grid.font < GOST_7_32.table_font
    assert {len(row) for row in grid.rows} == {9}


def test_a_drawing_keeps_its_scale_unless_it_is_too_large(tmp_path):
    figure = Figure(tmp_path / "plan.png", "Plan")
    for pixels, expected in (((1000, 500), (100, 50)), ((1000, 4100), (50, 205))):
        Image.new("L", pixels).save(figure.path, dpi=(254, 254))
        assert figure_size(figure, GOST_7_32) == pytest.approx(expected)


def test_each_kind_is_numbered_apart_and_cited_before_it_appears(tmp_path):
    figure, table = Figure(tmp_path, "Scheme"), Table((), [[1]], "Loads")
    blocks = [
        *(Heading("A"), Paragraph("Given:"), table, figure, figure, Heading("B", 2), figure),
        *(Formula(tex("a"), numbered=False), Formula(tex("b")), Heading("C")),
    ]
    entries = compose("Beam", blocks, None).entries
    numbers = [entry.number for entry in entries]
    assert numbers == ["1", "", "1", "1", "2", "1.1", "", "3", "", "1", "2"]
    assert plain(entries[1].block.text) == "Given (Table\xa01, Figures\xa01,\xa02)."
    assert "(Figure\xa03)" in plain(entries[6].block.text)
