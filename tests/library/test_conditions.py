import pytest

from fbconfig.library.conditions import If, Operation, Reference, Select, evaluate, possible, settled
from fbconfig.library.description import Rules

A = Reference(("A",))


@pytest.mark.parametrize(
    ("operator", "operands", "value"),
    [
        ("/", (-7, 2), -3),
        ("%", (-7, 2), -1),
        ("/", (7, 2.0), 3.5),
        ("-", (2,), -2),
        ("!", (0,), 1),
        ("&", (0x0C, 8), 8),
        ("&&", (2, 4), 1),
        ("?", (0, A, 5), 5),
        ("/", (1, 0), None),
        ("&", (1.5, 1), None),
        ("<<", (1, 10**12), None),
        ("+", (A, 1), None),
    ],
)
def test_operators_follow_c_and_give_none_where_it_has_no_value(operator, operands, value):
    assert evaluate(Operation(operator, operands), {}) == value


def test_references_reach_members_and_elements():
    values = {"S": {"U": 1010}, "L": [1.5, 2.5], "T": "text"}
    paths = [("S", "U"), ("L", 2), ("L", 3), ("T",), ("S",)]
    assert [evaluate(Reference(path), values) for path in paths] == [1010, 2.5, None, None, None]


def test_a_choice_is_open_until_its_value_is_known():
    choice = Select(A, ((1, "one"), (2, If(Reference(("B",)), "b"))), "other")
    assert list(possible(choice, {})) == ["one", "b", None, "other"]
    assert [settled(choice, {"A": a, "B": 1}) for a in (1, 2, 3)] == ["one", "b", "other"]
    assert settled(choice, {"A": 2}) is None


def test_open_limits_admit_all_that_any_branch_admits():
    rules = Rules(ranges=((If(A, 0, -5), If(A, 10)),))
    assert [rules.attributes({})[end] for end in ("minimum", "maximum")] == [-5, None]
    assert [rules.attributes({"A": 1})[end] for end in ("minimum", "maximum")] == [0, 10]
