class FractionalKnapsack:
    def __init__(
        self, costs: memoryview, capacity: float, fewest: float, most: float, states: memoryview
    ) -> None: ...
