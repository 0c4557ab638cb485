"""Where an input came from, and the wording that errors and notes share."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field

from chance_pareto.errors import InputError

_LONGEST_QUOTE = 60
_EXAMPLES = 3


@dataclass(frozen=True)
class Origin:
    """Readers add to `notes` what they skip or assume."""

    name: str
    is_file: bool = False
    formats: list[str] = field(default_factory=list)  # and packing, the outermost first
    notes: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return os.path.basename(self.name) if self.is_file else ""

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Of the form "costs.csv, line 7: cause"."""
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {cause}")

    def flag(self, name: str, value: object) -> str:
        """An option, as the command takes it for a file and `solve` for an object."""
        if not self.is_file:
            return f"{name}={value!r}"
        if isinstance(value, bool):
            return f"--{name}" if value else f"--no-{name}"
        return f"--{name} {','.join(map(str, value)) if isinstance(value, list) else value}"

    def described(self, form: str) -> str:
        """For a summary: "roads.gz (edge list, gzip)"."""
        details = ", ".join(filter(None, [form, *reversed(self.formats)]))
        return f"{self.name} ({details})" if details else self.name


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
