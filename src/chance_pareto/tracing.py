"""Traces: a row for each offspring that entered the population, other than a parent's copy."""

from __future__ import annotations

from typing import TYPE_CHECKING

from chance_pareto import storage
from chance_pareto.kernel.evolution import TRACE_COLUMNS
from chance_pareto.settings import Settings

if TYPE_CHECKING:
    import pandas as pd
    from _typeshed import StrPath


def save_trace(path: StrPath, rows: memoryview, settings: Settings, distribution: str) -> None:
    facts = {"settings": settings._asdict(), "distribution": distribution, "columns": TRACE_COLUMNS}
    storage.save(path, "trace", facts, {"rows": rows})


def load_trace(path: StrPath) -> pd.DataFrame:
    facts, arrays = storage.load(path, "trace")
    return trace_frame(arrays["rows"], Settings(**facts["settings"]), facts["distribution"])


def trace_frame(rows: memoryview, settings: Settings, distribution: str) -> pd.DataFrame:
    """With the paper's three weights. `sampled` is NaN in a run that had no samples."""
    import numpy as np
    import pandas as pd

    frame = pd.DataFrame(np.array(rows).reshape(-1, len(TRACE_COLUMNS)), columns=TRACE_COLUMNS)
    mean, spread, squares = (frame.pop(name) for name in ("mean", "spread", "squares"))
    variance, alpha = squares / (1 if distribution == "normal" else 3), settings.alpha
    return frame.astype({"iteration": int, "size": int, "from_window": bool}).assign(
        sampled=frame["weight"] if settings.samples else np.nan,
        chebyshev=mean + np.sqrt((1 - alpha) * variance / alpha),
        chernoff=mean + np.sqrt(3 * spread * np.log(1 / alpha)),
    )
