# What the paper leaves open. docs/beyond.md goes through this file, and has the findings.

weights:  # all three have the same means and variances
  beyond-uniform: {mean: n + 10*degree, dispersion: n}
  beyond-lognormal: {mean: n + 10*degree, std: n / 3^0.5, distribution: lognormal}
  beyond-correlated: {mean: n + 10*degree, std: n / 3^0.5, correlation: 0.3}

studies:
  beyond:
    # 1. How often does the sampled answer truly break alpha?
    graphs: [demo-dense]
    weights: [beyond-uniform, beyond-lognormal, beyond-correlated]
    budgets: [40*n]
    chance: [{alpha: 0.1, samples: [30, 100, 300, 1000, 3000, 10000]}]
    methods:
      - {algorithm: asw-gsemo, evaluator: sampling, name: ASW}
    fresh_samples: true
    iterations: 100000
    runs: 30

    more_grids:
      # 2. What does safety cost?
      - chance: [{alpha: 0.1, samples: [1000]}]
        methods:
          - {algorithm: asw-gsemo, evaluator: sampling, certify: true, name: ASW certified}
          - {algorithm: &ridge "examples/plugins/ridge.pyx:Ridge", evaluator: sampling, certify: true, name: Ridge certified}
          - {algorithm: hybrid, evaluator: sampling, certify: true, name: hybrid certified}
        runs: 100
      - chance: [{alpha: 0.1, samples: [1000]}]
        methods: [{algorithm: hybrid, evaluator: "examples/plugins/cvar.py:cvar", name: CVaR}]
        iterations: 5000
        runs: 10
      # The best that truly fits, by the default evaluator of each law.
      - weights: [beyond-uniform, beyond-correlated]
        methods: &best [{algorithm: hybrid, evaluator: exact, name: best}]
        iterations: 1500000
        runs: 1
      - weights: [beyond-lognormal]
        methods: [{algorithm: hybrid, evaluator: three-moments, name: best}]
        iterations: 1500000
        runs: 1

      # 3. Is there a better window? It is chosen on the demo graphs ...
      - &choosing
        graphs: [demo-sparse, demo-dense]
        weights: [iid, degree]
        budgets: [10*n, 50*n]
        methods:
          - &asw {algorithm: asw-gsemo, evaluator: exact, name: ASW}
          - {algorithm: *ridge, evaluator: exact, name: Ridge, params: {climb: [0.1, 0.25, 0.5, 0.75, 1]}}
        iterations: 20000
        runs: 20
      - {<<: *choosing, methods: *best, iterations: 1500000, runs: 1}
      # ... and judged on the real ones, and in the study `competition`.
      - &judging
        graphs: [ca-GrQc, ca-HepPh, ca-AstroPh]
        weights: [iid, degree]
        budgets: [50*n, 500*n]
        methods:
          - *asw
          - {algorithm: frontier-gsemo, evaluator: exact, name: frontier}
          - {algorithm: *ridge, evaluator: exact, name: Ridge}
        iterations: 1500000
        runs: 10
      - {<<: *judging, methods: *best, runs: 1}
