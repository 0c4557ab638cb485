"""Where an input came from, and the wording that errors and notes share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from chance_pareto.errors import InputError

_LONGEST_QUOTE = 60
EXAMPLES = 3
MOST_NAMED = 50  # where each one matters, as with the columns that are left out
_OPTION = re.compile(r"`--(no-)?(\w+) ?([^`]*)`")


@dataclass(frozen=True)
class Origin:
    """Messages name an option as `--kind points`. For an object in memory, that is a keyword."""

    name: str
    is_file: bool = False
    formats: list[str] = field(default_factory=list)  # and packing, the outermost first
    notes: list[str] = field(default_factory=list)  # what was skipped or assumed
    ignored: list[str] = field(default_factory=list)  # columns
    hidden_sheets: list[str] = field(default_factory=list)  # that were left out

    def error(self, cause: str, line: int | None = None) -> InputError:
        place = self.name if line is None else f"{self.name}, line {line}"
        if self.hidden_sheets:  # what is missing may be there
            cause += f" The hidden sheet {examples(self.hidden_sheets)} was left out."
        return InputError(f"{place}: {_OPTION.sub(self._spelled, cause)}")

    def note(self, text: str) -> None:
        self.notes.append(_OPTION.sub(self._spelled, text))

    def described(self, form: str) -> str:
        """For a summary: "roads.gz (edge list, gzip)"."""
        details = ", ".join(filter(None, [form, *reversed(self.formats)]))
        details += "".join(f"; without {columns}" for columns in self.ignored)
        return f"{self.name} ({details})" if details else self.name

    def _spelled(self, option: re.Match[str]) -> str:
        no, name, text = option.groups()
        words = [int(word) if word.isdecimal() else word for word in text.split(",")]
        value = words if name == "columns" else text if name == "radius" else repr(text)
        return option[0].strip("`") if self.is_file else f"{name}={value if text else not no}"


def quote(value: object) -> str:
    """A value as a message shows it: quoted, escaped, and cut if long."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def examples(values: Sequence[object], most: int = EXAMPLES) -> str:
    """The first few values, and how many follow."""
    shown = ", ".join(quote(value) for value in values[:most])
    rest = len(values) - most
    return f"{shown} and {rest:,} more" if rest > 0 else shown


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun: "1 edge", "1,200 edges"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
