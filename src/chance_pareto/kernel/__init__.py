"""The compiled search. It trusts its input: `chance_pareto.search` is the way in."""

from chance_pareto.freshness import require_fresh_kernel

require_fresh_kernel()
