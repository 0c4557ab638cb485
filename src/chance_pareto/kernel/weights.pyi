class ItemWeights:
    def __init__(
        self, means: memoryview, scales: memoryview, squares: memoryview, normal: bool
    ) -> None: ...
