"""The lists that the kernel reads, against a plain sort."""

import math

import numpy as np
import pytest

from chance_pareto.readers.loading import load_function


@pytest.mark.parametrize("shape", [(1, 5), (5, 1), (4, 9), (9, 4), (150, 1100)])
@pytest.mark.parametrize("gaps", [0, 1e-5, 0.05, 0.25])
def test_each_element_lists_its_items_from_the_most_similar(shape, gaps):
    random = np.random.default_rng(1)
    matrix = random.integers(1, 4, shape).astype(float)
    matrix.ravel()[random.choice(matrix.size, math.ceil(gaps * matrix.size))] = 0
    given = matrix.copy()
    function, _ = load_function(matrix, "facility-location")
    starts, arrays = function.arrays["element_starts"], function.arrays
    for element, column in enumerate(matrix.T):
        part = slice(starts[element], starts[element + 1])
        expected = sorted(np.flatnonzero(column), key=lambda item: -column[item])
        assert arrays["element_items"][part].tolist() == expected
        assert arrays["element_similarities"][part].tolist() == column[expected].tolist()
    assert function.total == matrix.max(axis=0).sum()
    assert arrays["similarities"].tolist() == given[given > 0].tolist()
