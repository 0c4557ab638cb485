"""What defines a run besides its problem."""

from typing import NamedTuple


class Settings(NamedTuple):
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
    """ceil(T alpha), with alpha as the decimal that was written. `fractions` is slow to load.

    >>> sample_rank(100, 0.07), 100 * 0.07, sample_rank(10**6, 2.5e-05)
    (7, 7.000000000000001, 25)
    """
    digits, _, exponent = repr(float(alpha)).partition("e")
    whole, _, decimals = digits.partition(".")
    denominator: int = 10 ** (len(decimals) - int(exponent or 0))
    return -(-samples * int(whole + decimals) // denominator)
