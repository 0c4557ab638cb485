from chance_pareto.kernel.bounds.duals import Dual

class LimitedDual(Dual):
    def __init__(
        self,
        inner: Dual,
        starts: memoryview,
        rows: memoryview,
        amounts: memoryview,
        highs: memoryview,
    ) -> None: ...
