from collections.abc import Sequence

class FewSearch:
    work: int
    def __init__(
        self, covers: memoryview, costs: Sequence[float], room: float, places: int
    ) -> None: ...
    @property
    def is_finished(self) -> bool: ...
    def advance(self, work: int, threshold: float) -> list[int] | None: ...
