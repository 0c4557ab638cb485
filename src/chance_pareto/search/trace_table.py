"""A trace as a DataFrame."""

import os

import numpy as np
import pandas as pd

from chance_pareto.kernel.evolution import TRACE_COLUMNS
from chance_pareto.model.laws import LAW_REGISTRY
from chance_pareto.search.settings import Settings
from chance_pareto.store import binary


def load_trace(path: str | os.PathLike[str]) -> pd.DataFrame:
    facts, arrays = binary.load(path, "trace")
    return trace_frame(arrays["rows"], Settings(**facts["settings"]), facts["distribution"])


def trace_frame(rows: memoryview, settings: Settings, distribution: str) -> pd.DataFrame:
    """With the paper's three weights. `sampled` is NaN in a run that had no samples."""
    frame = pd.DataFrame(np.array(rows).reshape(-1, len(TRACE_COLUMNS)), columns=TRACE_COLUMNS)
    mean, spread, squares = (frame.pop(name) for name in ("mean", "spread", "squares"))
    variance, alpha = squares / LAW_REGISTRY[distribution].squares_per_variance, settings.tail
    return frame.astype({"iteration": int, "size": int, "from_window": bool}).assign(
        sampled=frame["weight"] if settings.samples else np.nan,
        chebyshev=mean + np.sqrt((1 - alpha) * variance / alpha),
        chernoff=mean + np.sqrt(3 * spread * np.log(1 / alpha)),
    )
