from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.surrogates import Surrogate

class OneCorrelation(Evaluator):
    def __init__(self, surrogate: Surrogate, correlation: float) -> None: ...

class Covariances(Evaluator):
    def __init__(self, surrogate: Surrogate, matrix: memoryview) -> None: ...

class RowVariance(Evaluator):
    def __init__(self, surrogate: Surrogate, costs: memoryview, count: int) -> None: ...
