"""The benchmark starts a job without a plan, so it must work out the key that the job expects."""

import ast
import runpy

import networkx as nx
import pytest

from problems import ROOT


def test_the_benchmarks_job_writes_its_record():
    job_cost = runpy.run_path(str(ROOT / "benchmarks" / "jobs.py"))["job_cost"]
    assert job_cost(nx.path_graph(5), "gsemo", 10).search > 0


@pytest.mark.parametrize("script", sorted(ROOT.glob("benchmarks/*.py")), ids=lambda path: path.name)
def test_what_a_benchmark_imports_from_the_package_exists(script):
    """They run seldom, and need libraries that the tests do not."""
    for node in ast.walk(ast.parse(script.read_text())):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("chance_pareto"):
            exec(ast.unparse(node), {})
