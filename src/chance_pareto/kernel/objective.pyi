from collections.abc import Callable

class Objective:
    def __init__(self, n_elements: int, **arrays: memoryview) -> None: ...

class PythonFunction(Objective):
    def __init__(self, function: Callable[[list[int]], float], n_items: int) -> None: ...
