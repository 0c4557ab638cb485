"""Write the example's files. The town and its prices are made up."""

from pathlib import Path

import numpy as np
import pandas as pd

folder = Path(__file__).parent
random = np.random.default_rng(7)
sites = [f"site-{number:02}" for number in range(1, 31)]
blocks = [f"block-{number:03}" for number in range(1, 121)]

offsets = random.random((len(sites), 1, 2)) - random.random((1, len(blocks), 2))
pairs = np.argwhere(np.linalg.norm(offsets, axis=2) < 0.2)
reach = pd.DataFrame([(sites[s], blocks[b]) for s, b in pairs], columns=["item", "element"])
reach.to_csv(folder / "reach.csv", index=False)

people = pd.DataFrame({"element": blocks, "value": random.integers(20, 400, len(blocks))})
people[people["element"].isin(reach["element"])].to_csv(folder / "people.csv", index=False)

means = random.integers(60, 160, len(sites)) * 10
dispersions = (means * random.uniform(0.1, 0.5, len(sites))).round(-1).astype(int)
quotes = pd.DataFrame({"item": sites, "mean": means, "dispersion": dispersions})
quotes.to_csv(folder / "quotes.csv", index=False)

# A shock to all prices at once, which independent costs would not have.
factors = random.lognormal(0, 0.12, (600, 1)) * random.lognormal(0, 0.15, (600, len(sites)))
history = pd.DataFrame((means * factors).round().astype(int), columns=sites)
history.to_csv(folder / "history.csv", index=False)
