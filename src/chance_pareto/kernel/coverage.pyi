from chance_pareto.kernel.objective import Objective

class Coverage(Objective):
    def __init__(
        self, starts: memoryview, elements: memoryview, n_elements: int, values: memoryview | None
    ) -> None: ...
