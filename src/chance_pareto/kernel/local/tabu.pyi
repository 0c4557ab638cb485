from collections.abc import Iterable, Sequence

class TabuSearch:
    @property
    def work(self) -> int: ...
    @property
    def steps(self) -> int: ...
    def __init__(
        self,
        key: bytes,
        gains: Sequence[float],
        penalties: Sequence[float],
        changes: memoryview,
        excess: memoryview,
    ) -> None: ...
    def restart(self, flipped: Iterable[int]) -> None: ...
    def forget(self) -> None: ...
    def advance(
        self, most_steps: int, least_gain: float, most_penalty: float
    ) -> list[int] | None: ...
