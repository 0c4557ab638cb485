from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.weights import ItemWeights

def skewed_quantile(z: float, skew: float) -> float: ...

class ThreeMoments(Evaluator):
    def __init__(
        self, weights: ItemWeights, alpha: float, shapes: memoryview, unit: float, caution: float
    ) -> None: ...
