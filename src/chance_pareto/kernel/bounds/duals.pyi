from collections.abc import Mapping

class Dual:
    n_items: int
    n_elements: int
    n_paid: int
    work: int
    def require(self, floors: Mapping[int, float]) -> None: ...
    def widest_split(self, shares: memoryview) -> tuple[int, float, list[int]] | None: ...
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
