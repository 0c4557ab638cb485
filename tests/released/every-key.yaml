graph_dir: null
seeds_per_job: 2
graphs:
  made: {generate: {vertices: 30, links: 2, clustering: 0.5, seed: 4}, largest_component: true}
  town: {path: examples/sensors/reach.csv, objective: set-coverage, values: examples/sensors/people.csv}
weights:
  quotes: {path: examples/sensors/quotes.csv}
  history: {scenarios: examples/sensors/history.csv}
studies:
  every-key:
    graphs: [made]
    weights: [iid]
    budgets: [5*n]
    chance: [{alpha: 0.1, samples: [20]}]
    methods: [{algorithm: sw-gsemo, evaluator: sampling}, {algorithm: asw-gsemo, evaluator: sampling}]
    iterations: 500
    runs: 2
    figures: {graph: made, budget: 5*n, samples: 20, seed: 2}
    more_grids:
      - graphs: [town]
        weights: [quotes, history]
        budgets: [6000]
        chance: [{alpha: 0.1, samples: 50}]
        methods: [{algorithm: gsemo, evaluator: sampling}]
