class Selection:
    def __init__(self, budget: float, iterations: int) -> None: ...

SELECTIONS: dict[str, type[Selection]]
