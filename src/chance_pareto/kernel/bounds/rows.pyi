class RowSearch:
    work: int
    is_finished: bool
    def __init__(
        self,
        values: memoryview,
        costs: memoryview,
        ranked: memoryview,
        ratios: memoryview,
        excess: memoryview,
        may_break: int,
        most_items: int,
    ) -> None: ...
    def restart(self) -> None: ...
    def advance(self, work: int, target: float) -> list[int] | None: ...
