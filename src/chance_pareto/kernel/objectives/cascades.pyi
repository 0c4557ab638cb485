class ReverseReachable:
    @property
    def work(self) -> int: ...
    def __init__(
        self,
        starts: memoryview,
        sources: memoryview,
        odds: memoryview,
        key: bytes,
        by_arc: bool = False,
    ) -> None: ...
    def draw(self, roots: memoryview) -> tuple[bytes, bytes, bytes]: ...
