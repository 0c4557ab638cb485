import fcntl
import json
import os
import pty
import re
import select
import signal
import struct
import subprocess
import sys
import termios

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from chance_pareto import solve
from chance_pareto.cli import main

from problems import ROOT, collaboration_graph

COSTS = ["--weights", "iid", "--budget", "6*n", "--alpha", "1e-1"]


@pytest.fixture
def graph(tmp_path):
    path = tmp_path / "graph.txt"
    nx.write_edgelist(collaboration_graph(80), path, data=False)
    return str(path)


def test_json_is_the_librarys_result(graph, capsys):
    search = ["--algorithm", "sw-gsemo", "--samples", "30", "--iterations", "2e3", "--seed", "7"]
    main(["solve", graph, *COSTS, *search, "--json"])
    printed = json.loads(capsys.readouterr().out)
    options = {"algorithm": "sw-gsemo", "samples": 30, "iterations": 2000, "seed": 7}
    expected = solve(graph, "iid", budget="6*n", alpha=0.1, **options).to_dict()
    assert printed | {"seconds": 0} == expected | {"seconds": 0}
    promised = "n budget alpha algorithm evaluator seed value size weight population seconds"
    assert printed.keys() >= {*promised.split(), "selection", "risk", "upper_bound"}


def test_labels_stay_text_in_the_summary_and_the_front(tmp_path, capsys):
    (tmp_path / "g.csv").write_text("source,target\n=1+1,007\n=1+1,Zoë\n=1+1,d\nx,y\n")
    front, plot = tmp_path / "front.csv", tmp_path / "front.png"
    arguments = [
        "--budget",
        "2*n",
        "--largest-component",
        "--front",
        str(front),
        "--plot",
        str(plot),
    ]
    main(["solve", str(tmp_path / "g.csv"), *COSTS, *arguments])
    summary = capsys.readouterr().out
    assert "1 of 4 items: =1+1" in summary
    assert "dropped 2 vertices" in summary
    assert pd.read_csv(front)["selection"].tolist() == ["[]", '["=1+1"]']
    assert plot.read_bytes().startswith(b"\x89PNG")


LABELS = ["=1+1", "@a", "-2+3", "+4", "-5", "007", "Zoë, 2", 'say "a"']


def test_the_ranking_keeps_labels_as_text(tmp_path):
    pairs = [
        (label, f"{label} {at}") for size, label in enumerate(LABELS) for at in range(9 - size)
    ]
    pd.DataFrame(pairs, columns=["item", "element"]).to_csv(tmp_path / "sets", index=False)
    for name in ("plan.csv", "plan.xlsx"):
        problem = [str(tmp_path / "sets"), "--objective", "set-coverage", "--max-items", "9"]
        main(["solve", *problem, "--output", str(tmp_path / name)])
    table = pd.read_csv(tmp_path / "plan.csv", dtype={"item": str})
    assert table["item"].tolist() == [f"'{label}" for label in LABELS[:4]] + LABELS[4:]
    assert table[["rank", "gain", "cost"]].to_numpy().tolist() == [
        [r, 10 - r, 1] for r in range(1, 9)
    ]
    _, *cells = openpyxl.load_workbook(tmp_path / "plan.xlsx").active["B"]
    assert [(cell.value, cell.data_type) for cell in cells] == [(label, "s") for label in LABELS]


@pytest.mark.parametrize("how", [{"radius": 10}, {"objective": "facility-location"}])
def test_the_map_shows_what_the_result_says(how):
    villages = pd.read_csv(ROOT / "examples/clinics/villages.csv").sample(frac=1, random_state=1)
    result = solve(villages, values=villages, max_items=3, algorithm="greedy", **how)
    axes, chosen = result.map(), villages.set_index("name").loc[result.selection]
    assert axes.lines[-1].get_xydata().tolist() == chosen[["lon", "lat"]].to_numpy().tolist()
    served = result.value if "radius" in how else villages["population"].sum()
    assert axes.get_legend().texts[0].get_text().endswith(f": {served:,}")


def test_a_map_needs_points(graph, tmp_path):
    with pytest.raises(SystemExit, match="a map needs points"):
        main(["solve", graph, "--max-items", "1", "--map", str(tmp_path / "map.png")])


def test_an_output_never_replaces_an_input(graph):
    with pytest.raises(SystemExit, match="also an input"):
        main(["solve", graph, *COSTS, "--front", graph])
    assert len(nx.read_edgelist(graph)) == 80


def command(*arguments):
    return [sys.executable, "-m", "chance_pareto", "solve", *arguments]


def test_bad_input_names_file_line_and_cause(graph, tmp_path):
    rows = [f"{item},2,{-1 if item == 1 else 1}\n" for item in range(80)]
    (tmp_path / "costs.csv").write_text("item,mean,dispersion\n" + "".join(rows))
    arguments = command(graph, *COSTS, "--weights", str(tmp_path / "costs.csv"))
    done = subprocess.run(arguments, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert all(part in done.stderr for part in ("costs.csv", "line 3", "negative"))
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("algorithm", ["gsemo", "hybrid"])
def test_ctrl_c_stops_an_endless_run(graph, algorithm):
    # The run would take days. It prints a line once it has begun.
    script = (
        # A shell's background job, and so its children, would ignore Ctrl-C.
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "import sys, chance_pareto.search.run as s, chance_pareto.cli as c; stages = s.checkpoints;"
        "s.checkpoints = lambda n: print(flush=True) or stages(n); c.main()"
    )
    arguments = ["solve", graph, *COSTS, "--algorithm", algorithm, "--iterations", "1e12"]
    arguments += ["--evaluator", "chebyshev"]  # with which hybrid proves nothing
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script, *arguments], **pipes) as process:
        try:
            assert process.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.5)
            process.send_signal(signal.SIGINT)
            assert (process.wait(60), process.stderr.read()) == (130, "interrupted\n")
            shown = process.stdout.read()
            assert "The search was interrupted" in shown
            assert re.search(r"Value +[1-9].*nothing can exceed", shown)
        finally:
            process.kill()


def test_a_terminal_is_shown_progress(graph):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    arguments = command(graph, *COSTS, "--algorithm", "gsemo", "--iterations", "2e8")
    with subprocess.Popen(arguments, stderr=terminal) as process:
        shown = os.read(screen, 200) if select.select([screen], [], [], 120)[0] else b""
        process.kill()
    os.close(screen)
    os.close(terminal)
    assert re.search(rb"Searching.*value \d+, bound \d+, gap \d", shown)
