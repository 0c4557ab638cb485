"""When a sum of the user's costs is within the budget."""

import math
from collections.abc import Sequence


def total(numbers: Sequence[float]) -> float:
    """Rounded once, at the end."""
    try:
        return math.fsum(numbers)
    except OverflowError:
        return math.copysign(math.inf, max(numbers, key=abs))


def room_left(budget: float, costs: Sequence[float]) -> float:
    """The budget less the costs, or 0 where the two differ by the noise of binary fractions alone.

    Whole numbers have no such noise, and it never passes for a whole item.

    >>> room_left(0.3, [0.1, 0.2]), room_left(1e17, [1e17, 3.0]), room_left(1e17, [1e17, 0.5])
    (0.0, -3.0, -0.5)
    """
    room = -total([-budget, *costs])
    if not 0 < abs(room) <= (len(costs) + 1) * math.ulp(budget):
        return room + 0.0
    is_noise = abs(room) <= min(filter(None, costs), default=0) / 100
    return 0.0 if is_noise and any(number % 1 for number in (budget, *costs)) else room
