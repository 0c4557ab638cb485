"""A simulator: each project's own three-point cost, times an inflation that all of them share."""

from pathlib import Path

import numpy as np
import pandas as pd

PROJECTS = pd.read_csv(Path(__file__).with_name("projects.csv"), index_col="project")


def costs(random: np.random.Generator, rows: int) -> pd.DataFrame:
    own = random.triangular(PROJECTS.low, PROJECTS.likely, PROJECTS.high, (rows, len(PROJECTS)))
    inflation = random.lognormal(0.03, 0.08, (rows, 1))
    return pd.DataFrame(own * inflation, columns=PROJECTS.index)
