"""An option is declared once, as a field of a named tuple: `name: Annotated[type, Option(...)]`.

Its flag, its key in a study's config and its check all follow from that. The tuple groups the
options of one step, so it also says which files of a study's cache they are a part of.
"""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

from chance_pareto.errors import InputError

Group = TypeVar("Group", bound=NamedTuple)


class Form(NamedTuple):
    """How an option's value is written."""

    flag: Mapping[str, Any] | None  # for argparse; None where only the library takes it
    schema: Mapping[str, Any] | None  # for a study's config; None where it is no key of its own
    check: Callable[[str, Any], Any] = lambda name, given: given


class Option:
    def __init__(self, form: Form, metavar: str | None, help: str, also: str = "") -> None:
        """`also` is a second name for its flag."""
        self.form, self.metavar, self.help, self.also = form, metavar, help, also


def options_of(group: type[NamedTuple]) -> dict[str, Option]:
    return {name: hint.__metadata__[0] for name, hint in group.__annotations__.items()}


def checked(group: type[Group], given: Mapping[str, Any]) -> Group:
    """The group's options among these. One that is absent keeps its default."""
    options, defaults = options_of(group), group._field_defaults
    return group._make(
        options[name].form.check(name, given[name])
        if given.get(name, usual) is not usual
        else usual
        for name, usual in defaults.items()
    )


def among(group: type[NamedTuple], given: Mapping[str, Any]) -> dict[str, Any]:
    """The group's options among these, as they were given."""
    return {name: given[name] for name in group._fields if name in given}


def changed(group: NamedTuple) -> dict[str, Any]:
    """The options that differ from their defaults."""
    defaults = group._field_defaults
    return {name: value for name, value in group._asdict().items() if value != defaults[name]}


def count(text: str) -> int:
    """A whole number, which may be written as 1.5e6."""
    if text.isdecimal():
        return int(text)
    if not float(text).is_integer():
        raise ValueError(text)
    return int(float(text))


def as_number(value: Any) -> float:
    """NaN where it is none."""
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def whole(low: int, high: int) -> Form:
    wanted = f"a whole number from {low} to {high:,}"

    def check(name: str, given: Any) -> int:
        try:
            is_float = isinstance(given, float) and given.is_integer()
            if low <= (number := int(given) if is_float else operator.index(given)) <= high:
                return number
        except TypeError:
            pass
        raise InputError(f"{name} must be {wanted}, not {given!r}")

    schema = {"type": "integer", "minimum": low, "maximum": high, "description": wanted}
    return Form({"type": count}, schema, check)


def number(wanted: str, accepts: Callable[[float], bool]) -> Form:
    """`wanted` completes the message "X must be ..."."""

    def check(name: str, given: Any) -> float:
        if not accepts(found := as_number(given)):
            raise InputError(f"{name} must be {wanted}, not {given!r}")
        return found

    return Form({"type": float}, {"type": "number", "description": wanted}, check)


def name_among(lookup: Callable[[str], object]) -> Form:
    """`lookup` refuses a name that it does not know."""

    def check(name: str, given: str) -> str:
        lookup(given)
        return given

    return TEXT._replace(check=check)


def from_the_grid(form: Form) -> Form:
    """For an option that a study varies: its grid has a list of them, under a key of its own."""
    return form._replace(schema=None)


def _yes_or_no(name: str, given: Any) -> bool:
    if given not in (True, False):
        raise InputError(f"{name} must be True or False, not {given!r}")
    return bool(given)


TEXT = Form({}, {"type": "string", "description": "text; put it in quotes if it is a number"})
FILE = Form({}, {"$ref": "#/$defs/path"})
SWITCH = Form({"action": "store_true"}, {"type": "boolean"})
YES_OR_NO = Form({"action": "yes or no"}, SWITCH.schema, _yes_or_no)  # as --flag or --no-flag
LABELS = Form({"action": "append"}, {"$ref": "#/$defs/labels"})
