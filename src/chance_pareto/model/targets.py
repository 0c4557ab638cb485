"""A target as the user writes it: a value, a share of all that can be reached, or a distance."""

import math
import re
from fractions import Fraction
from typing import Literal, NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.options import as_number

Kind = Literal["number", "value", "share", "distance"]  # a bare number is a value, if in no doubt
_NAMED = re.compile(r"(?i)\s*(?:(?P<value>value)\s*(?:>=|≥)|distance\s*(?:<=|≤))(?P<amount>.*)")


class Wish(NamedTuple):
    kind: Kind
    amount: Fraction  # as the decimal that was written


def share_in(given: object) -> Fraction | None:
    """
    >>> share_in("12.5 %"), share_in("12.5")
    (Fraction(1, 8), None)
    """
    found = isinstance(given, str) and re.fullmatch(
        r"\s*([0-9]{1,9}(\.[0-9]{0,20})?)\s?%\s*", given
    )
    return Fraction(found[1]) / 100 if found else None


def wish_of(given: object) -> Wish:
    if (share := share_in(given)) is not None:
        if share > 1:
            raise InputError(f"a target of {given} is more than all that can be reached")
        return Wish("share", share)
    named = isinstance(given, str) and _NAMED.fullmatch(given)
    if not math.isfinite(amount := as_number(named["amount"] if named else given)):
        raise InputError(
            f"target must be a value, a share such as '90%', or 'distance <= 500'; not {given!r}"
        )
    kind: Kind = "number" if not named else "value" if named["value"] else "distance"
    return Wish(kind, Fraction(repr(amount)))
