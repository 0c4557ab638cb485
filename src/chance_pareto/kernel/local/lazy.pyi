from collections.abc import Sequence

from chance_pareto.kernel.local.walker import Walker

class LazyGreedy:
    def __init__(
        self, walker: Walker, budget: float, gains: Sequence[float], weights: Sequence[float]
    ) -> None: ...
    def __len__(self) -> int: ...
    def advance(self, steps: int) -> None: ...
