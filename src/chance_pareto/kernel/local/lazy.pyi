from collections.abc import Sequence

from chance_pareto.kernel.local.walker import Walker

class LazyGreedy:
    n_added: int
    def __init__(
        self,
        walker: Walker,
        budget: float,
        gains: Sequence[float],
        weights: Sequence[float],
        most_added: int | None = None,
    ) -> None: ...
    def __len__(self) -> int: ...
    def advance(self, steps: int) -> None: ...
