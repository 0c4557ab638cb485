"""How a part calls back its owner, without a cycle of references.

Python collects a cycle only once many more objects have been made. Until then it holds the
problem's arrays, and a loop of large calls would run out of memory.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar
from weakref import WeakMethod

Given = ParamSpec("Given")
Answer = TypeVar("Answer")


def weakly(method: Callable[Given, Answer]) -> Callable[Given, Answer]:
    """A bound method that does not keep its object alive."""
    reference = WeakMethod(method)

    def call(*arguments: Given.args, **keywords: Given.kwargs) -> Answer:
        bound = reference()
        assert bound, "a part has outlived its owner"
        return bound(*arguments, **keywords)

    return call
