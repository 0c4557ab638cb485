"""Random costs of each kind, with their risks worked out apart from the package."""

import numpy as np
from scipy import signal, stats

KINDS = [
    *("triangular", "pert", "lognormal", "gamma", "a law for each row", "scipy"),
    *("one correlation", "negative correlation", "matrix", "singular matrix", "rows"),
]


def triangle(low, likely, high):
    return stats.triang((likely - low) / (high - low), low, high - low)


def pert(low, likely, high):
    """From the textbook's mean and variance."""
    mean = (low + 4 * likely + high) / 6
    share, variance = (mean - low) / (high - low), (mean - low) * (high - mean) / 7
    size = share * (1 - share) * (high - low) ** 2 / variance - 1
    return stats.beta(share * size, (1 - share) * size, low, high - low)


def lognormal(mean, std):
    square = mean**2 + std**2
    return stats.lognorm(np.sqrt(np.log(square / mean**2)), scale=mean**2 / np.sqrt(square))


def gamma(mean, std):
    return stats.gamma(mean**2 / std**2, scale=std**2 / mean)


def convolved_risk(laws, budget, cells=6000):
    """Each law rounded to its nearest cell. A number is a fixed cost."""
    laws, fixed = [law for law in laws if not np.isscalar(law)], sum(filter(np.isscalar, laws))
    lows = [law.ppf(1e-13) for law in laws]
    room = budget - fixed - sum(lows)
    if not laws or room <= 0:
        return float(room < 0)
    edges, total = (np.arange(cells + 1) + 0.5) * room / (cells + 0.5), np.ones(1)
    for law, low in zip(laws, lows, strict=True):
        total = signal.fftconvolve(total, np.diff(law.cdf(low + edges), prepend=0))[: cells + 1]
    return 1 - total.sum()


def independent_costs(kind, random, n):
    """Arguments for `solve`, and each item's distribution."""
    likely = random.uniform(5, 30, n)
    points = likely * random.uniform(0.5, 1, n), likely, likely * random.uniform(1.05, 2.5, n)
    moments = likely, likely * random.uniform(0.1, 0.7, n)
    columns = {
        "triangular": (triangle, dict(zip(("low", "likely", "high"), points, strict=True))),
        "pert": (pert, dict(zip(("low", "likely", "high"), points, strict=True))),
        "lognormal": (lognormal, dict(zip(("mean", "std"), moments, strict=True))),
        "gamma": (gamma, dict(zip(("mean", "std"), moments, strict=True))),
        "normal": (stats.norm, dict(zip(("mean", "std"), moments, strict=True))),
    }
    if kind in columns:
        make, table = columns[kind]
        return {"weights": table, "distribution": kind}, list(map(make, *table.values()))
    if kind == "scipy":
        makers = [
            lambda mean: stats.weibull_min(1.5, scale=mean),
            lambda mean: stats.pareto(1.8, scale=mean / 2),
            lambda mean: stats.t(5, mean, mean / 8),
            lambda mean: stats.uniform(mean / 2, mean),
            lambda mean: float(round(mean)),
        ]
        laws = [makers[item % 5](mean) for item, mean in enumerate(likely)]
        return {"weights": laws}, laws
    names = [list(columns)[item % 5] for item in range(n)]
    rows = [
        {key: own[at] for key, own in columns[name][1].items()} for at, name in enumerate(names)
    ]
    laws = [columns[name][0](*row.values()) for name, row in zip(names, rows, strict=True)]
    return {
        "weights": [row | {"distribution": name} for row, name in zip(rows, names, strict=True)]
    }, laws


def correlation_matrix(random, n, rank):
    factors = random.normal(0.3, 1, (n, rank))
    factors /= np.linalg.norm(factors, axis=1, keepdims=True)
    return factors @ factors.T


def random_costs(kind, n, seed):
    """Arguments for `solve`; the risk of a set at a budget; and draws, to sift sets by."""
    random = np.random.default_rng(seed)
    if kind == "rows":
        rows = np.rint(random.gamma(4, 1, (40, n)) * random.uniform(2, 7, n))
        arguments = {"scenarios": rows, "certify": False}
        return arguments, lambda items, budget: (rows[:, items].sum(axis=1) > budget).mean(), rows
    if "correlation" not in kind and "matrix" not in kind:
        arguments, laws = independent_costs(kind, random, n)
        draws = [np.full(4000, law) if np.isscalar(law) else law.rvs(4000, random) for law in laws]
        return (
            arguments,
            lambda items, budget: convolved_risk([laws[at] for at in items], budget),
            np.transpose(draws),
        )
    means = random.uniform(5, 30, n)
    stds = means * random.uniform(0.1, 0.7, n)
    correlation = {"one correlation": 0.4, "negative correlation": -1 / (n - 1)}.get(kind)
    if correlation is None:
        matrix = correlation = correlation_matrix(random, n, 2 if "singular" in kind else 2 * n)
    else:
        matrix = np.where(np.eye(n), 1, correlation)
    covariance = matrix * np.outer(stds, stds)

    def risk(items, budget):
        std = np.sqrt(max(covariance[np.ix_(items, items)].sum(), 1e-30))
        return stats.norm.sf(budget, means[items].sum(), std)

    arguments = {"weights": {"mean": means, "std": stds}, "correlation": correlation}
    return arguments, risk, random.multivariate_normal(means, covariance, 4000, method="eigh")


def optimum(value, risk, draws, budget, alpha, allows=lambda items: True):
    """The sets are tried from the most valuable down, but for those that the draws rule out."""
    n = draws.shape[1]
    choices = (np.arange(2**n)[:, None] >> np.arange(n)) & 1
    shares = np.concatenate(
        [(part @ draws.T > budget).mean(axis=1) for part in np.array_split(choices, 16)]
    )
    is_likely = shares <= alpha + 6 * np.sqrt(alpha * (1 - alpha) / len(draws)) + 0.002
    sets = filter(allows, (np.flatnonzero(choice).tolist() for choice in choices[is_likely]))
    for items in sorted(sets, key=value, reverse=True):
        if risk(items, budget) <= alpha + 1e-12:
            return value(items)
    return None
