"""Coverage with quotas: an element counts for its value × min(1, what it gets / its quota)."""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import MAX_ENTRY, Floats, are_whole, flat, grid_unit, on_grid
from chance_pareto.model.parts import SetFunction
from chance_pareto.store.hashes import digest

MOST_BLUR = 1e-3  # of the least value, that rounding may move an element's worth
MOST_KINDS = 1000  # of quotas, among which a common step is looked for


def quota_coverage(
    kind: str,
    labels: Sequence[Hashable],
    amounts: csr_array,
    quotas: Floats,
    values: Floats | None,
    elements: Sequence[Hashable],
) -> SetFunction:
    """An entry is worth its share of the element's value. A quota of 0 asks and counts nothing."""
    amounts = csr_array(amounts, dtype=float).sorted_indices()
    values = np.where(quotas, 1.0 if values is None else values, 0)
    places, held = amounts.indices, np.minimum(values, MAX_ENTRY)
    shares = np.minimum(amounts.data, quotas[places]) / np.where(quotas, quotas, 1)[places]
    exact = shares * held[places]
    reach = max(float(held.sum()), float(np.bincount(places, exact).max(initial=0)))
    # Worths go up, so that three thirds are a whole.
    tops = on_grid(held, reach, np.rint)
    worths = np.minimum(on_grid(exact, reach, np.ceil), tops[places])
    is_exact = np.array_equal(worths, exact) and np.array_equal(tops, values)
    rounding = 0.0 if is_exact else 2 * grid_unit(reach) * (np.bincount(places).max(initial=0) + 1)
    if rounding > MOST_BLUR * (least := values[values > 0].min(initial=math.inf)):
        raise InputError(
            f"the value of {elements[int(values.argmax())]!r}, {values.max():g}, is so large that "
            f"floats cannot add parts of values such as {least:g} to it. Make it smaller."
        )
    arrays = {"starts": flat(amounts.indptr, np.int32), "elements": flat(places, np.int32)}
    given = {"amounts": amounts.data, "quotas": quotas, "values": values}
    own = {name: flat(numbers, np.float64) for name, numbers in given.items()}
    return SetFunction(
        kind,
        labels,
        digest("quota", *arrays.values(), *own.values()),
        total=float(np.minimum(np.bincount(places, worths, len(tops)), tops).sum()),
        integral=is_exact and are_whole(worths) and are_whole(tops),
        n_elements=len(tops),
        notes=(),
        dropped=[],
        arrays=arrays | {"worths": flat(worths, np.float64), "values": flat(tops, np.float64)},
        given=own,
        rounding=float(rounding),
    )


def common_step(function: SetFunction) -> float:
    """Of which every set's value is a multiple, where the user's numbers are whole; or else 0."""
    amounts, quotas, values = (np.asarray(function.own(n)) for n in ("amounts", "quotas", "values"))
    kinds = np.unique(np.column_stack([values, quotas])[values > 0], axis=0)
    if not (0 < len(kinds) <= MOST_KINDS and are_whole(kinds.ravel()) and are_whole(amounts)):
        return 0.0
    rates = [Fraction(int(value), int(quota)) for value, quota in kinds.tolist()]
    tops, bottoms = zip(*(rate.as_integer_ratio() for rate in rates), strict=True)
    return float(Fraction(math.gcd(*tops), math.lcm(*bottoms)))
