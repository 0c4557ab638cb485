from chance_pareto.kernel.bounds.duals import Dual
from chance_pareto.kernel.bounds.knapsack import FractionalKnapsack

class Descent:
    bound: float
    price: float
    count_price: float
    can_move: bool
    def __init__(
        self, dual: Dual, knapsack: FractionalKnapsack, levels: memoryview, usage: memoryview
    ) -> None: ...
    def advance(self, steps: int, size: float, decay: float, target: float) -> None: ...

class Saddle(Descent): ...
