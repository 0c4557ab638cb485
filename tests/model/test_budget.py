import pytest

from chance_pareto import InputError
from chance_pareto.model.budget import budget_value, canonical_budget


@pytest.mark.parametrize(
    ("budget", "value"),
    [
        ("n^2/2", 5100),
        ("n**2 // 2", 5100),
        (" 200 * n ", 20200),
        ("2*n^2", 20402),
        ("n^0.5", 10),
        ("(n - 1) * 0.29", 29),
        ("-1 + n", 100),
        ("1e3", 1000),
        (10.75, 10.75),
        (0, 0),
    ],
)
def test_values(budget, value):
    assert budget_value(budget, 101) == value


@pytest.mark.parametrize(
    ("budget", "cause"),
    [
        *[
            (text, "neither a number")
            for text in ["", "50n", "m", "1,5", "nan", "True", "'1'", "1j"]
        ],
        ("__import__('os').getpid()", "neither a number"),
        ("(" * 500 + "1" + ")" * 500, "neither a number"),
        ("n/0", "divides by zero"),
        ("9^9^9^9", "too large"),
        ("1e999", "too large"),
        ("1-n", "negative"),
        ("(1-n)^0.5", "root of a negative"),
    ],
)
def test_refusals(budget, cause):
    with pytest.raises(InputError, match=cause):
        budget_value(budget, 101)


def test_spellings_of_one_budget_share_a_form():
    assert canonical_budget("n^2/2") == canonical_budget("(n ** 2) / 2") != canonical_budget("n^2")
    assert canonical_budget(5000) == canonical_budget("5e3")
