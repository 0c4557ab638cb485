from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.weights import ItemWeights

VECTOR_PATHS: tuple[str, ...]

class Sampling(Evaluator):
    def __init__(
        self,
        weights: ItemWeights,
        samples: memoryview,
        n_samples: int,
        rank: int,
        vector_path: str | None = None,
    ) -> None: ...
