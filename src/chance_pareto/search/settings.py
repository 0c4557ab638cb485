"""A run's settings once every default is filled in, as its record states them."""

from decimal import Decimal
from typing import NamedTuple


class Settings(NamedTuple):
    """To change these fields, or their order, is to change every seeded run."""

    budget: float
    alpha: float  # 0 where the costs are fixed, and none was given
    algorithm: str
    evaluator: str
    samples: int | None  # for the sampling evaluator alone
    iterations: int
    seed: int

    @property
    def tail(self) -> float:
        """For an evaluator. Every quantile of a fixed cost is the same."""
        return self.alpha or 0.5


def sample_rank(samples: int, alpha: float) -> int:
    """ceil(T alpha), with alpha as the decimal that was written.

    >>> sample_rank(100, 0.07), 100 * 0.07, sample_rank(10**6, 2.5e-05)
    (7, 7.000000000000001, 25)
    """
    numerator, denominator = Decimal(repr(float(alpha))).as_integer_ratio()
    return -(-samples * numerator // denominator)
