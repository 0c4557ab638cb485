from collections.abc import Callable

from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.weights import ItemWeights

class PythonEvaluator(Evaluator):
    def __init__(
        self,
        weights: ItemWeights,
        alpha: float,
        function: Callable[[bytearray], float],
        forgives: Callable[[BaseException], bool],
    ) -> None: ...
