from collections.abc import Iterable

from chance_pareto.kernel.objective import Objective

class NearestSite(Objective):
    def __init__(self, n_elements: int, **arrays: memoryview) -> None: ...
    def score_of(self, items: Iterable[int]) -> float: ...
