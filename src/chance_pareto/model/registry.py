"""Where a kind of thing is declared once, for all the layers that need to know of it."""

from importlib import import_module
from typing import Any, Protocol, TypeVar

from chance_pareto.errors import require_known


class Declaration(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def help(self) -> str: ...


Declared = TypeVar("Declared", bound=Declaration)


class Registry(dict[str, Declared]):
    def __init__(self, noun: str, *declarations: Declared) -> None:
        super().__init__((declared.name, declared) for declared in declarations)
        self.noun = noun

    def named(self, name: str) -> Declared:
        """For a name that a user gave."""
        require_known(self.noun, name, self)
        return self[name]


def code_at(reference: str) -> Any:
    """What "MODULE:NAME" stands for, in this package.

    A declaration refers to its code this way, so that a run loads only the code that it executes.
    That keeps start-up short, and the rest of the code out of the run's key in the cache.
    """
    module, _, name = reference.partition(":")
    return getattr(import_module(f"chance_pareto.{module}"), name)
