"""Limits as the user writes them, such as "staff per site <= 12". They are parsed, never run."""

import math
import re
from typing import Any, NamedTuple

from chance_pareto.errors import InputError

COUNT = "count"
_SIGNS = {"≤": "<=", "=<": "<=", "≥": ">=", "=>": ">=", "==": "="}
_SIGN = r"<=|>=|=<|=>|==|[≤≥=<>]"
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_LAST = re.compile(rf"({_SIGN}) ?({_NUMBER})$")
_FIRST = re.compile(rf"({_NUMBER}) ?({_SIGN})")
_QUOTED = r"""("[^"]*"|'[^']*'|`[^`]*`)"""
_EXAMPLES = "'staff <= 40', 'staff >= 10' or 'count per department <= 3'"


class Rule(NamedTuple):
    text: str
    subject: str  # all between the signs
    low: float
    high: float

    def readings(self) -> list[tuple[str, str | None]]:
        """What it may add up, and in which groups. A heading may itself have the word "per".

        >>> rule_of("hours per week per site <= 40").readings()[1:]
        [('hours', 'week per site'), ('hours per week', 'site')]
        """
        cuts = [cut for cut in re.finditer(rf"(?i){_QUOTED}| per ", self.subject) if not cut[1]]
        parts = [(self.subject[: cut.start()], self.subject[cut.end() :]) for cut in cuts]
        return [(self.subject, None), *parts]


def unquoted(name: str) -> str:
    return name[1:-1] if re.fullmatch(_QUOTED, name) else name


def rule_of(given: str) -> Rule:
    """
    >>> rule_of("10 <= staff ≤ 40.5")[1:]
    ('staff', 10.0, 40.5)
    """
    subject = text = " ".join(given.split())
    ends: list[tuple[str, float]] = []  # each sign, as if the number came after it
    if last := _LAST.search(subject):
        subject = subject[: last.start()]
        ends.append((_SIGNS.get(last[1], last[1]), float(last[2])))
    if first := _FIRST.match(subject):
        subject = subject[first.end() :]
        sign = _SIGNS.get(first[2], first[2]).translate(str.maketrans("<>", "><"))
        ends.append((sign, float(first[1])))
    if not (ends and subject.strip()) or re.search(rf"{_SIGN}|!", re.sub(_QUOTED, "", subject)):
        raise InputError(
            f"the limit {given!r} is not one column, a sign and a plain number, as in {_EXAMPLES}"
        )
    if any(sign in "<>" for sign, _ in ends):
        raise InputError(
            f"the limit {given!r} needs <= or >=, to say which amount is still allowed"
        )
    if not all(math.isfinite(end) for _, end in ends):
        raise InputError(f"the number in the limit {given!r} is too large")
    low = max((end for sign, end in ends if sign != "<="), default=-math.inf)
    high = min((end for sign, end in ends if sign != ">="), default=math.inf)
    if low > high:
        raise InputError(f"no amount meets the limit {given!r}")
    return Rule(text, subject.strip(), low, high)


def is_constraint(limit: object) -> bool:
    """Whether it is one of SciPy's linear ones."""
    return all(hasattr(limit, name) for name in ("A", "lb", "ub"))


def checked_limits(name: str, given: Any) -> list[Any]:
    """Each is text, in one spelling of its spaces, or a constraint."""
    is_one = isinstance(given, str | dict) or not hasattr(given, "__iter__")
    limits = [given] if is_one else list(given)
    for limit in limits:
        if not (isinstance(limit, str) or is_constraint(limit)):
            raise InputError(
                f"{name} must be text, such as {_EXAMPLES}, or SciPy's LinearConstraint; not "
                f"{type(limit).__name__}"
            )
    return [rule_of(limit).text if isinstance(limit, str) else limit for limit in limits]
