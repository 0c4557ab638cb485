"""The benchmark starts a job without a plan, so it must work out the key that the job expects."""

import runpy

import networkx as nx

from workspace import ROOT


def test_the_benchmarks_job_writes_its_record():
    job_cost = runpy.run_path(str(ROOT / "benchmarks" / "jobs.py"))["job_cost"]
    assert job_cost(nx.path_graph(5), "gsemo", 10).search > 0
