"""Build the objective in which each item has its own value."""

from collections.abc import Hashable, Sequence

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.model.coverage import coverage
from chance_pareto.model.fixed_point import FINE, Floats, are_whole, flat, grid_unit, on_grid
from chance_pareto.model.parts import SetFunction
from chance_pareto.model.regrets import median_of_positive
from chance_pareto.store.hashes import digest


def sum_of_values(labels: Sequence[Hashable], values: Floats, notes: Sequence[str]) -> SetFunction:
    """As a coverage in which each item has one element. Negative values are kept as `losses`."""
    own = sparse.eye_array(len(labels), dtype=np.int8, format="csr")
    given = {"values": np.maximum(values, 0), "losses": np.maximum(-values, 0)}
    function = coverage("sum", labels, own, given["values"], notes, labels)
    if not given["losses"].any():
        return function
    reach = float(np.abs(values).sum())
    rounded = {name: on_grid(numbers, reach, np.rint) for name, numbers in given.items()}
    net = rounded["values"] - rounded["losses"]
    rounding = 0.0 if np.array_equal(net, values) else grid_unit(reach)
    if rounding > (typical := median_of_positive(np.abs(values))):
        largest = int(np.abs(values).argmax())
        raise InputError(
            f"the value of {labels[largest]!r}, {values[largest]:g}, is so large that floats "
            f"cannot add numbers such as {typical:g} to it. Make it smaller."
        )
    arrays = {name: flat(numbers, np.float64) for name, numbers in rounded.items()}
    return function._replace(
        fingerprint=digest("sum", flat(values, np.float64)),
        total=float(rounded["values"].sum()),
        integral=are_whole(net) and rounding < FINE,
        arrays=function.arrays | arrays,
        given={name: flat(numbers, np.float64) for name, numbers in given.items()},
        rounding=rounding,
        is_coarse=False,
    )
