from typing import ClassVar

from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.weights import ItemWeights

class Surrogate(Evaluator):
    is_sound: bool
    needs: ClassVar[tuple[str, ...]]
    def __init__(self, weights: ItemWeights, alpha: float) -> None: ...
    def weigh(self, size: int, mean: float, spread: float, squares: float) -> float: ...

SURROGATES: dict[str, type[Surrogate]]
UNIFORM_TAIL_FACTOR: float
