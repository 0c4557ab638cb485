from collections.abc import Sequence

class Relocation:
    value: float
    work: int
    def __init__(
        self,
        key: bytes,
        n_items: int,
        sites: Sequence[int],
        locked: Sequence[int],
        element_starts: memoryview,
        element_items: memoryview,
        element_similarities: memoryview,
    ) -> None: ...
    def anneal(self, work: int, temperature: float) -> None: ...
    def become(self, items: Sequence[int]) -> None: ...
    def site_losses(self) -> list[float]: ...
    def items(self) -> list[int]: ...
