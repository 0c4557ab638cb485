"""The wording that the readers' errors and notes share."""

from collections.abc import Sequence

from chance_pareto.errors import InputError

_LONGEST_QUOTE = 60
_EXAMPLES = 3


def problem(name: str, cause: str, line: int | None = None) -> InputError:
    """An error of the form "costs.csv, line 7: cause"."""
    return InputError(f"{name}: {cause}" if line is None else f"{name}, line {line}: {cause}")


def quote(value: object) -> str:
    """A value as a message shows it: quoted, escaped, and cut if long."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def examples(values: Sequence[object]) -> str:
    """The first few values, and how many follow."""
    shown = ", ".join(quote(value) for value in values[:_EXAMPLES])
    rest = len(values) - _EXAMPLES
    return f"{shown} and {rest:,} more" if rest > 0 else shown


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun: "1 edge", "1,200 edges"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
