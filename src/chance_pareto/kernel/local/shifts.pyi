from collections.abc import Sequence

class Shifts:
    value: int
    work: int
    def __init__(
        self,
        key: bytes,
        starts: memoryview,
        elements: memoryview,
        values: Sequence[int],
        locked: Sequence[int],
    ) -> None: ...
    def become(self, items: Sequence[int]) -> None: ...
    def site_losses(self) -> list[int]: ...
    def likeness(self) -> float: ...
