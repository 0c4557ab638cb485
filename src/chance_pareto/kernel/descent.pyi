from chance_pareto.kernel.duals import Dual
from chance_pareto.kernel.knapsack import FractionalKnapsack

class Descent:
    bound: float
    price: float
    fee: float
    can_move: bool
    def __init__(
        self, dual: Dual, knapsack: FractionalKnapsack, levels: memoryview, usage: memoryview
    ) -> None: ...
    def advance(self, steps: int, size: float, decay: float, target: float) -> None: ...
