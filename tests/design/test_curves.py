import pytest

from fbconfig.design.curves import FIT_POINTS, SHAPES, fit_level, parse_points, shape_points
from fbconfig.errors import InputError


def test_a_lying_cylinder_a_quarter_full():
    assert SHAPES["lying-cylinder"](0.25) == pytest.approx(0.19550, abs=1e-5)  # 1/3 - sqrt(3) / (4 pi)


@pytest.mark.parametrize(
    ("shape", "coefficients"),
    [("upright-cylinder", (0, 1, 0, 0, 0, 0)), ("sphere", (0, 0, 3, -2, 0, 0)), ("cone", (0, 0, 0, 1, 0, 0))],
)
def test_shapes_that_are_polynomials_fit_exactly(shape, coefficients):
    assert fit_level(shape_points(shape, FIT_POINTS)).coefficients == coefficients


def test_a_table_may_have_any_units_and_few_points():
    fit = fit_level([(200, 0), (700, 1000), (1200, 4000)])
    assert (fit.coefficients, fit.rises) == ((0, 0, 1, 0, 0, 0), True)
    lying = fit_level(shape_points("lying-cylinder", FIT_POINTS))
    assert 0.05 < lying.worst_error < 0.3
    assert (lying.volume(0), lying.volume(100)) == pytest.approx((0, 100), abs=1e-3)
    with pytest.raises(InputError, match="must rise"):
        fit_level([(0, 0), (1, 5), (2, 4)])


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n1.5,2.25\n",
        "Tank 7\nLevel;Volume\n\n0;0\n1,5;2,25\n;\n",
        "0\t0\n1,5\t2,25",
        "x, y\n0, 0\n1.5, 2.25",
        " 0 0\n1,5 2,25",
        '"0","0"\n"1,5","2,25"',
        "0:0\n1.5:2.25",
    ],
)
def test_points_as_people_write_them(text):
    assert parse_points(text, "t.csv") == [(0, 0), (1.5, 2.25)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,0\n1,5,2,5", "line 2: two numbers are needed, not 4"),
        ("0;0\n1;1,234", "line 2: 1,234 could be"),
        ("0;0\n2;1\n1;2", "line 3: the first column must rise"),
        ("0;0\nfull;100", "line 2: .*not a number"),
        ("O;0\n1;1\n2;2", "line 1: .*not a number"),
        ("0;0\n1;inf", "finite"),
        ("0;0", "not 1"),
    ],
)
def test_doubtful_points_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_points(text, "t.csv")
