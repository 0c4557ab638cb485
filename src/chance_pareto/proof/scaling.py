"""Rows as HiGHS can be trusted with them: scaled, and loosened by more than its tolerance."""

import math

import numpy as np
from scipy import sparse

from chance_pareto.model.fixed_point import Floats

LARGEST = 1024  # coefficient of the objective, and of each row, after scaling by a power of two
ROW_ALLOWANCE = 1e-5  # in those units. HiGHS allows 1e-6 in a row.
SMALLEST = 1e-4  # coefficient that a row keeps; HiGHS mishandles those near its tolerance


def scale_of(coefficients: Floats) -> float:
    return math.ldexp(LARGEST, -math.frexp(np.abs(coefficients).max(initial=0) or 1)[1])


def loosened(matrix: sparse.csr_array, highs: Floats) -> tuple[sparse.csr_array, Floats]:
    """Every point of the unit cube with matrix · x <= highs meets these. Idle rows are left out."""
    matrix = sparse.csr_array(matrix, copy=True)
    rows, count = np.repeat(np.arange(len(highs)), np.diff(matrix.indptr)), len(highs)
    largest = np.zeros(count)
    np.maximum.at(largest, rows, np.abs(matrix.data))
    is_plain = (largest <= LARGEST) & (np.bincount(rows, matrix.data % 1, count) == 0)
    factors = np.where(is_plain, 1, np.ldexp(float(LARGEST), -np.frexp(largest)[1]))
    matrix.data *= factors[rows]
    dropped = np.where(np.abs(matrix.data) < SMALLEST, matrix.data, 0)
    matrix.data -= dropped
    matrix.eliminate_zeros()
    highs = factors * highs - np.bincount(rows, dropped.clip(max=0), count)
    highs += ROW_ALLOWANCE * ~is_plain
    binds = matrix.maximum(0).sum(axis=1) > highs
    return matrix[np.flatnonzero(binds)], highs[binds]
