"""An evaluator: the conditional value at risk, which is the mean of the worst α of the samples."""

import math

import numpy as np


def cvar(items, costs):
    totals = costs.samples[:, items].sum(axis=1)
    worst = math.ceil(costs.alpha * len(totals))
    return np.partition(totals, -worst)[-worst:].mean()
