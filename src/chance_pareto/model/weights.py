"""Build weight instances: the paper's two models, a user's table, or observations."""

from collections.abc import Sequence

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats, flat, on_grid, require_resolution
from chance_pareto.model.laws import FIXED, OBSERVED, WEIGHT_MODEL_REGISTRY
from chance_pareto.model.parts import SetFunction, Weights
from chance_pareto.store.hashes import digest


def paper_model(name: str, function: SetFunction) -> Weights:
    model, n = WEIGHT_MODEL_REGISTRY.named(name), len(function.labels)
    if refusal := model.refusal(function.kind):
        raise InputError(refusal)
    degrees = [0] * n
    if model.needs_graph:  # whose rows hold each vertex and its neighbours
        degrees = (np.diff(np.asarray(function.arrays["starts"])) - 1).tolist()
    means = np.array([model.mean(n, degree) for degree in degrees])
    return independent("uniform", means, np.full(n, float(n)))


def counting_weights(function: SetFunction) -> Weights:
    """Each item costs 1, so a budget is a number of items."""
    return independent(FIXED, np.ones(len(function.labels)), np.zeros(len(function.labels)))


def independent(
    distribution: str, means: Floats, scales: Floats, notes: Sequence[str] = ()
) -> Weights:
    """Uniform weights on mean ± scale, or normal ones with scale as their standard deviation."""
    require_resolution(means, means.sum(), "mean costs")
    with np.errstate(over="ignore"):
        squares = scales**2
    # Means go down, so that costs of 0.1 and 0.2 fit a budget of 0.3. Scales go up, to be safe.
    arrays = {
        "means": flat(on_grid(means, means.sum(), np.floor), np.float64),
        "scales": flat(on_grid(scales, scales.sum(), np.ceil), np.float64),
        "squares": flat(on_grid(squares, squares.sum(), np.ceil), np.float64),
    }
    common_scale = bool((scales == scales[0]).all())
    fingerprint = digest(distribution, *arrays.values())
    return Weights(distribution, fingerprint, common_scale, notes, arrays)


def observed(rows: Floats, notes: Sequence[str] = ()) -> Weights:
    """Rows are shuffled once, so that a sorted file does not split into unlike parts."""
    order = np.argsort(np.random.PCG64(0).random_raw(len(rows)), kind="stable")
    reach = float(rows.sum(axis=1).max())
    require_resolution(rows, reach, "observed costs")
    observations = flat(on_grid(rows[order], reach, np.floor).T, np.float64)
    fingerprint = digest("observed", rows.shape, observations)
    return Weights(OBSERVED, fingerprint, False, notes, {"observations": observations})
