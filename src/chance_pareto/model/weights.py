"""Build weight instances: the paper's two models, a user's table, or observations."""

from collections.abc import Sequence

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import FINE, MAX_ENTRY, Floats, flat, on_grid
from chance_pareto.model.laws import FIXED, OBSERVED, WEIGHT_MODEL_REGISTRY
from chance_pareto.model.parts import SetFunction, Weights
from chance_pareto.store.hashes import digest

MAX_SCALE = MAX_ENTRY**0.5  # it is squared


def paper_model(name: str, function: SetFunction) -> Weights:
    model, n = WEIGHT_MODEL_REGISTRY.named(name), len(function.labels)
    if refusal := model.refusal(function.kind):
        raise InputError(refusal)
    degrees = degrees_of(function) if model.needs_graph else [0] * n
    means = np.array([model.mean(n, degree) for degree in degrees])
    return independent("uniform", means, np.full(n, float(n)))


def degrees_of(function: SetFunction) -> list[int]:
    """In a graph, whose rows hold each vertex and its neighbours."""
    return [length - 1 for length in np.diff(np.asarray(function.arrays["starts"])).tolist()]


def counting_weights(function: SetFunction) -> Weights:
    """Each item costs 1, so a budget is a number of items."""
    return independent(FIXED, np.ones(len(function.labels)), np.zeros(len(function.labels)))


def independent(
    distribution: str, means: Floats, scales: Floats, notes: Sequence[str] = ()
) -> Weights:
    """The law says what a scale is: half the range of a uniform cost, or a standard deviation."""
    given = {"means": means, "scales": scales}
    means, scales = np.minimum(means, MAX_ENTRY), np.minimum(scales, MAX_SCALE)
    squares = scales**2
    # Means go down, so that costs of 0.1 and 0.2 fit a budget of 0.3. Scales go up, to be safe.
    rounded = {
        "means": on_grid(means, means.sum(), np.floor),
        "scales": on_grid(scales, scales.sum(), np.ceil),
        "squares": on_grid(squares, squares.sum(), np.ceil),
    }
    arrays = _flat(rounded)
    common_scale = bool((given["scales"] == given["scales"][0]).all())
    weights = Weights(
        distribution, digest(distribution, *arrays.values()), common_scale, notes, arrays
    )
    return _with_given(weights, given, is_coarse=_has_moved(squares, rounded["squares"]))


def observed(rows: Floats, notes: Sequence[str] = (), law: str = OBSERVED) -> Weights:
    """Rows are shuffled once, so that a sorted file does not split into unlike parts."""
    order = np.argsort(np.random.PCG64(0).random_raw(len(rows)), kind="stable")
    rows = rows[order]
    held = np.minimum(rows, MAX_ENTRY)
    reach = float(np.abs(held).sum(axis=1).max())
    observations = flat(on_grid(held, reach, np.floor).T, np.float64)
    fingerprint = digest(law, rows.shape, observations)
    weights = Weights(law, fingerprint, False, notes, {"observations": observations})
    return _with_given(weights, {"observations": rows.T.ravel()})


def _with_given(weights: Weights, given: dict[str, Floats], is_coarse: bool = False) -> Weights:
    pairs = [(numbers, np.asarray(weights.arrays[name])) for name, numbers in given.items()]
    if not is_coarse and all(np.array_equal(*pair) for pair in pairs):
        return weights
    is_coarse = is_coarse or any(_has_moved(*pair) for pair in pairs)
    return weights._replace(given=_flat(given), is_coarse=is_coarse)


def _has_moved(numbers: Floats, rounded: Floats) -> bool:
    return bool((np.abs(rounded - numbers) > FINE * np.abs(numbers)).any())


def _flat(arrays: dict[str, Floats]) -> dict[str, memoryview]:
    return {name: flat(numbers, np.float64) for name, numbers in arrays.items()}
