"""Write the example's file. The district, its villages and their prices are made up."""

from pathlib import Path

import numpy as np
import pandas as pd

random = np.random.default_rng(11)
valleys = random.uniform([-14.6, 33.2], [-13.8, 34.3], (7, 2))
places = valleys[random.integers(0, len(valleys), 160)] + random.normal(0, 0.075, (160, 2))
people = random.lognormal(6.3, 0.8, len(places)).round(-1).astype(int)
# Building is dearer, and less certain, far from the district's centre.
remoteness = np.linalg.norm(places - places.mean(axis=0), axis=1)
cost = (80 + 110 * remoteness + random.normal(0, 8, len(places))).round().astype(int)
villages = pd.DataFrame(
    {
        "name": [f"V{number:03}" for number in range(1, len(places) + 1)],
        "lat": places[:, 0].round(4),
        "lon": places[:, 1].round(4),
        "population": people,
        "cost": cost,
        "std": (cost * (0.05 + 0.3 * remoteness)).round().astype(int),
    }
)
villages.to_csv(Path(__file__).with_name("villages.csv"), index=False)
