from chance_pareto.kernel.objective import Objective

class FacilityLocation(Objective):
    def __init__(
        self, by_item: tuple[memoryview, ...], by_element: tuple[memoryview, ...]
    ) -> None: ...
