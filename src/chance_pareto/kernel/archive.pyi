from collections.abc import Sequence

from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.objective import Objective

class Archive:
    @property
    def budget(self) -> float: ...
    @property
    def max_items(self) -> int: ...
    @property
    def most_members(self) -> int: ...
    def __init__(
        self,
        objective: Objective,
        evaluator: Evaluator,
        budget: float,
        max_items: int | None = None,
        inside: Sequence[int] = (),
        outside: Sequence[int] = (),
    ) -> None: ...
    def __len__(self) -> int: ...
    def point(self, place: int) -> tuple[float, float, int, float, float, float]: ...
    def items(self, place: int) -> list[int]: ...
