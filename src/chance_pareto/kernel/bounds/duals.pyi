class Dual:
    n_items: int
    n_elements: int
    n_paid: int
    work: int
    def guess(self, levels: memoryview, n_chosen: int) -> float: ...
    def write_profits(self, levels: memoryview, profits: memoryview) -> None: ...

class CoverageDual(Dual):
    def __init__(
        self,
        n_elements: int,
        starts: memoryview,
        elements: memoryview,
        values: memoryview | None = None,
    ) -> None: ...
