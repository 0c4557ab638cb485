"""Whole studies, from their inputs to the report."""

import functools
import gzip
import json
import socket
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from chance_pareto import solve
from chance_pareto.readers import read_graph
from chance_pareto.store.records import read_record

from problems import collaboration_graph, covered_by
from workspace import RUNS

GRAPH = collaboration_graph(50)
EDGES = "".join(f"{a}\t{b}\r\n" for a, b in GRAPH.edges).encode()


def test_the_papers_grid_gives_every_output_and_a_report(empty):
    surrogates = [{"algorithm": "asw-gsemo", "evaluator": e} for e in ("chebyshev", "chernoff")]
    windows = [{"algorithm": a, "evaluator": "sampling"} for a in ("sw-gsemo", "asw-gsemo")]
    empty.study.update(weights=["iid", "degree"], runs=2)
    empty.study["methods"] += [*windows, *surrogates, {"algorithm": "hybrid", "evaluator": "exact"}]
    empty.run("s")
    study = empty.folder / "results/s"
    tables = [f"tables/table{i}.{kind}" for i in range(1, 7) for kind in ("csv", "md", "tex")]
    figures = [f"figures/figure{i}.{kind}" for i in range(1, 5) for kind in ("png", "pdf")]
    assert all(
        (study / name).stat().st_size for name in [*tables, *figures, "figures/value-risk.png"]
    )

    provenance = json.loads((study / "provenance.json").read_text())
    assert provenance["seeds"] == [1, 2]
    assert provenance["versions"]["numpy"] == np.__version__
    assert provenance["graphs"]["a"]["fingerprint"] == empty.results()["fingerprint"][0]
    assert provenance["config"]["study"]["grids"][0]["iterations"] == 500

    empty.run("s", "--report", "report.html")
    assert "Table 6" in (empty.folder / "report.html").read_text()


def test_a_download_gives_the_librarys_results(empty, tmp_path):
    (tmp_path / "net.txt.gz").write_bytes(gzip.compress(EDGES))
    handler = functools.partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/net.txt.gz"
        empty.config["graphs"]["a"] = {"url": url, "fingerprint": read_graph(GRAPH).fingerprint}
        empty.environment["no_proxy"] = "127.0.0.1"
        assert empty.run(RUNS)["fetch_graph"] == 1
        server.shutdown()
    for run in pd.read_csv(empty.folder / RUNS).itertuples():
        record = read_record(empty.folder / run.record)
        options = {"algorithm": "gsemo", "samples": 20, "iterations": 500, "seed": run.seed}
        result = solve(GRAPH, "iid", budget="5*n", alpha=0.1, **options)
        assert list(map(int, record["selection"])) == result.selection
        assert run.value == covered_by(GRAPH)(result.selection)
        assert (record["risk"], run.upper_bound) == (result.risk, result.upper_bound)


def test_without_a_network_graph_dir_is_the_way(empty):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unanswered.getsockname()[1]}/a.txt"
        empty.config["graphs"]["a"] = {"url": url}
        empty.environment["no_proxy"] = "127.0.0.1"
        message = empty.fail(RUNS)
        assert url in message
        assert "graph_dir=DIR" in message
        (empty.folder.parent / "graphs").mkdir()
        (empty.folder.parent / "graphs/a.txt").write_bytes(EDGES)
        assert "fetch_graph" not in empty.run(RUNS, "--config", "graph_dir=graphs")
    assert set(empty.results()["n"]) == {50}


def test_a_users_objectives_costs_and_scenarios(empty):
    random, items = np.random.default_rng(0), [f"site{i}" for i in range(12)]
    similarity = pd.DataFrame(random.random((12, 9)).round(3), items, list("abcdefghi"))
    similarity.to_csv(empty.folder / "near.csv", index_label="item")
    pairs = nx.bipartite.gnmk_random_graph(12, 20, 70, seed=1).edges
    lines = [f"site{a},place{b}\n" for a, b in pairs]
    (empty.folder / "sets.csv").write_text("item,element\n" + "".join(lines))
    costs = pd.DataFrame({"item": items, "mean": random.uniform(2, 3, 12), "std": 0.3})
    costs.to_csv(empty.folder / "costs.csv", index=False)
    pd.DataFrame(random.gamma(9, 0.3, (200, 12)), columns=items).to_csv(empty.folder / "seen.csv")
    objectives = {"near": "facility-location", "sets": "set-coverage"}
    empty.config["graphs"] = {
        n: {"path": f"{n}.csv", "objective": o} for n, o in objectives.items()
    }
    empty.config["weights"] = {"seen": {"scenarios": "seen.csv"}}
    empty.study.update(graphs=[*objectives], weights=["costs.csv", "seen"], budgets=[9.5], runs=1)
    empty.study.update(
        chance=[{"alpha": 0.1}], methods=[{"algorithm": "hybrid", "evaluator": "sampling"}]
    )
    empty.run("s")
    assert len(empty.results()) == 4
    for run in empty.results().itertuples():
        source = {"scenarios": "seen.csv"} if run.weights == "seen" else {"weights": "costs.csv"}
        result = solve(
            empty.folder / f"{run.graph}.csv",
            **{name: empty.folder / file for name, file in source.items()},
            objective=objectives[run.graph],
            budget=9.5,
            alpha=0.1,
            evaluator="sampling",
            iterations=500,
        )
        assert (run.value, run.risk, run.risk_kind) == (result.value, result.risk, result.risk_kind)


def test_huge_numbers_give_the_librarys_figures(empty):
    random, items = np.random.default_rng(1), list("abcdefgh")
    trips = pd.DataFrame(random.integers(10, 99, (8, 6)) / 10, items, list("pqrstu"))
    trips.iloc[0, 0] = trips.iloc[1, 1] = 1e16
    tables = {
        "trips": trips,
        "sets": (trips < 4) * 1,
        "worth": pd.DataFrame({"value": [1e15, 0.1, 0.2, 0.3, 0.4, 0.6]}, trips.columns),
        "costs": pd.DataFrame({"mean": [*[10.01] * 7, 1e18], "std": 0.5}, items),
    }
    for name, table in tables.items():
        table.rename_axis("element" if name == "worth" else "item").to_csv(
            empty.folder / f"{name}.csv"
        )
    graphs = {
        "trips": {"objective": "facility-location", "kind": "distances"},
        "sets": {"objective": "set-coverage", "values": str(empty.folder / "worth.csv")},
    }
    empty.config["graphs"] = {name: {"path": f"{name}.csv", **how} for name, how in graphs.items()}
    empty.study.update(graphs=[*graphs], weights=["costs.csv"], budgets=[23], runs=1)
    empty.study["methods"] = [
        {"algorithm": "gsemo", "evaluator": "sampling"},
        {"algorithm": "hybrid", "evaluator": "exact"},
    ]
    empty.run("results/s/runs.csv")
    runs = empty.results()
    assert runs["optimal"].tolist() == [True] * 4
    for run in runs.itertuples():
        result = solve(
            *(empty.folder / name for name in (f"{run.graph}.csv", "costs.csv")),
            **graphs[run.graph],
            **{name: getattr(run, name) for name in ("alpha", "algorithm", "evaluator")},
            samples=int(run.samples) if run.evaluator == "sampling" else None,
            budget=23,
            iterations=500,
        )
        figures = result.value, result.weight, result.risk
        assert (run.value, run.weight, run.risk) == pytest.approx(figures, rel=3e-16, abs=0)
        assert run.graph == "sets" or run.total_distance == result.total_distance < 60


def test_more_points_than_a_matrix_should_hold(empty):
    points = np.random.default_rng(1).uniform(0, 100, (7100, 2))
    pd.DataFrame(points, columns=["x", "y"]).rename_axis("name").to_csv(empty.folder / "homes.csv")
    how = {"objective": "facility-location", "kind": "points"}
    empty.config["graphs"] = {"homes": {"path": "homes.csv", **how}}
    empty.study.update(graphs=["homes"], budgets=["200*n"], runs=1)
    empty.study["methods"] = [{"algorithm": "hybrid", "evaluator": "exact"}]
    empty.run("results/s/runs.csv")
    (run,) = empty.results().itertuples()
    assert 0 < run.upper_bound - run.value < 0.1 * run.total_distance


def test_the_slurm_profile_makes_a_job_of_each_cell(empty):
    profile = empty.checkout / "workflow/profiles/slurm"
    jobs = empty.run("paper", "--dry-run", "--profile", profile, "--config", "graph_dir=.")
    assert (jobs["search_batch"], "search" in jobs) == (192, False)
