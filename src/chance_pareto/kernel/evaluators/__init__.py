"""The built-in evaluators. `kernel/evaluator.pxd` is their seam."""
