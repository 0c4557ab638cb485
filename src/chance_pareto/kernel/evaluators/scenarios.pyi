from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.weights import ItemWeights

class Scenarios(Evaluator):
    def __init__(
        self, weights: ItemWeights, costs: memoryview, n_samples: int, rank: int
    ) -> None: ...
