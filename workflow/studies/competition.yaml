# The 40 coverage problems of the GECCO competition on submodular optimisation. Their graphs, costs
# and budgets are those of IOHprofiler's package, which this needs: pip install ioh

graphs:
  ioh-2100: {ioh: 2100, budget: 10}
  ioh-2101: {ioh: 2101, budget: 10}
  ioh-2102: {ioh: 2102, budget: 10}
  ioh-2103: {ioh: 2103, budget: 10}
  ioh-2104: {ioh: 2104, budget: 500}
  ioh-2105: {ioh: 2105, budget: 500}
  ioh-2106: {ioh: 2106, budget: 500}
  ioh-2107: {ioh: 2107, budget: 500}
  ioh-2108: {ioh: 2108, budget: 40000}
  ioh-2109: {ioh: 2109, budget: 40000}
  ioh-2110: {ioh: 2110, budget: 40000}
  ioh-2111: {ioh: 2111, budget: 40000}
  ioh-2112: {ioh: 2112, budget: 10}
  ioh-2113: {ioh: 2113, budget: 10}
  ioh-2114: {ioh: 2114, budget: 10}
  ioh-2115: {ioh: 2115, budget: 10}
  ioh-2116: {ioh: 2116, budget: 500}
  ioh-2117: {ioh: 2117, budget: 500}
  ioh-2118: {ioh: 2118, budget: 500}
  ioh-2119: {ioh: 2119, budget: 500}
  ioh-2120: {ioh: 2120, budget: 10}
  ioh-2121: {ioh: 2121, budget: 10}
  ioh-2122: {ioh: 2122, budget: 10}
  ioh-2123: {ioh: 2123, budget: 10}
  ioh-2124: {ioh: 2124, budget: 500}
  ioh-2125: {ioh: 2125, budget: 500}
  ioh-2126: {ioh: 2126, budget: 500}
  ioh-2127: {ioh: 2127, budget: 500}
  ioh-2128: {ioh: 2128, budget: 7083.33}
  ioh-2129: {ioh: 2129, budget: 7083.33}
  ioh-2130: {ioh: 2130, budget: 3400}
  ioh-2131: {ioh: 2131, budget: 3400}
  ioh-2132: {ioh: 2132, budget: 6316.67}
  ioh-2133: {ioh: 2133, budget: 6316.67}
  ioh-2134: {ioh: 2134, budget: 10250}
  ioh-2135: {ioh: 2135, budget: 10250}
  ioh-2136: {ioh: 2136, budget: 11916.7}
  ioh-2137: {ioh: 2137, budget: 11916.7}
  ioh-2138: {ioh: 2138, budget: 8333.33}
  ioh-2139: {ioh: 2139, budget: 8333.33}

studies:
  competition:
    graphs: [
      ioh-2100, ioh-2101, ioh-2102, ioh-2103, ioh-2104, ioh-2105, ioh-2106, ioh-2107,
      ioh-2108, ioh-2109, ioh-2110, ioh-2111, ioh-2112, ioh-2113, ioh-2114, ioh-2115,
      ioh-2116, ioh-2117, ioh-2118, ioh-2119, ioh-2120, ioh-2121, ioh-2122, ioh-2123,
      ioh-2124, ioh-2125, ioh-2126, ioh-2127, ioh-2128, ioh-2129, ioh-2130, ioh-2131,
      ioh-2132, ioh-2133, ioh-2134, ioh-2135, ioh-2136, ioh-2137, ioh-2138, ioh-2139,
    ]
    weights: [ioh]
    # Its constraint is mean + standard deviation <= budget, which is this risk under a normal law.
    chance: [{alpha: 0.15865525393145707}]
    methods:
      - {algorithm: gsemo, evaluator: exact, name: GSEMO}
      - {algorithm: asw-gsemo, evaluator: exact, name: ASW}
      - {algorithm: frontier-gsemo, evaluator: exact, name: frontier}
      - {algorithm: "examples/plugins/ridge.pyx:Ridge", evaluator: exact, name: Ridge}
    iterations: 100000
    runs: 10
    more_grids:  # for the best values and bounds
      - methods: [{algorithm: hybrid, evaluator: exact, time_limit: 10}]
        iterations: 1500000
        runs: 1
