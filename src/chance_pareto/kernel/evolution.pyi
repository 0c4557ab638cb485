from array import array

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.selection import Selection

TRACE_COLUMNS: tuple[str, ...]

class Evolution:
    def __init__(
        self, archive: Archive, selection: Selection, key: bytes, trace: array[float] | None = None
    ) -> None: ...
    def advance(self, last_iteration: int) -> None: ...
