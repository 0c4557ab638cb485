"""The command's outputs: odd labels, streams, and writes that fail."""

import gc
import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest
from disks import little_room

from chance_pareto.cli import main


def command_for(folder, labels):
    """It chooses every label."""
    points = [{"name": label, "x": 9 * at, "y": at % 2} for at, label in enumerate(labels)]
    (folder / "points.json").write_text(json.dumps(points))
    return ["solve", str(folder / "points.json"), "--radius=1", f"--max-items={len(labels)}"]


@pytest.mark.parametrize(
    ("label", "in_a_cell", "in_csv"),
    [
        ("a\uffff\ufffe", r"a\uffff\ufffe", "a\uffff\ufffe"),
        ("a\ud800", r"a\ud800", r"a\ud800"),
        ("a\x01--b", "a --b", "a\x01--b"),
        ("😀" * 20_000, "😀" * 16_383 + "…", "😀" * 20_000),
    ],
    ids=["no character", "surrogate", "control", "long"],
)
def test_no_label_spoils_a_file(tmp_path, capsys, label, in_a_cell, in_csv):
    command = [*command_for(tmp_path, [label, "b", "c"]), "--json"]
    main([*command, f"--output={tmp_path}/plan.xlsx", f"--map={tmp_path}/map.svg"])
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx").active["B"]
    assert {cell.value for cell in cells} == {"item", in_a_cell, "b", "c"}
    printed = capsys.readouterr()
    assert "changed 1 of the labels" in printed.err
    assert label in json.loads(printed.out)["selection"]
    ElementTree.parse(tmp_path / "map.svg")

    main([*command, f"--output={tmp_path}/plan.csv", f"--front={tmp_path}/front.csv"])
    assert in_csv in list(pd.read_csv(tmp_path / "plan.csv")["item"])
    assert label in json.loads(pd.read_csv(tmp_path / "front.csv")["selection"].iloc[-1])


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_a_workbook_without_room_costs_no_other_output(tmp_path, capsys):
    command = command_for(tmp_path, [f"{letter} site" * 500 for letter in "abc"])
    (tmp_path / "plan.xlsx").write_text("before")
    command += [f"--output={tmp_path}/plan.xlsx", "--algorithm=gsemo", "--iterations=30"]
    reading, writing = os.pipe()  # which the limit spares
    with little_room():
        with pytest.raises(SystemExit, match=r"plan\.xlsx, which needs a temporary file"):
            main([*command, f"--trace=/dev/fd/{writing}"])
        gc.collect()
    os.close(writing)
    with open(reading, "rb") as pipe:
        assert pipe.read().startswith(b"iteration,value")
    assert "Selection" in capsys.readouterr().out
    assert (tmp_path / "plan.xlsx").read_text() == "before"


def test_every_failure_is_named(tmp_path):
    (tmp_path / "link").symlink_to("link")
    outputs = [f"--output={tmp_path}/link", f"--front={tmp_path}/points.json/front.csv"]
    with pytest.raises(SystemExit, match=r"cannot write .*link.*\nerror: cannot write .*front"):
        main([*command_for(tmp_path, "abc"), *outputs])


def test_a_picture_in_a_stream_is_a_png(tmp_path):
    with (tmp_path / "stream").open("wb") as stream:
        main([*command_for(tmp_path, "abc"), f"--plot=/dev/fd/{stream.fileno()}"])
    assert (tmp_path / "stream").read_bytes().startswith(b"\x89PNG")


def test_a_terminal_may_take_several_outputs(tmp_path):
    screen, terminal = os.openpty()
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb"):
        name = os.ttyname(terminal)
        main([*command_for(tmp_path, "abc"), "--output", name, "--front", name])
        assert shown.readline().startswith(b"rank,item")


@pytest.mark.parametrize(
    ("redirection", "status", "message"),
    [
        pytest.param(
            ">/dev/full",
            1,
            "error: cannot write to standard output: No space left",
            marks=pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full"),
        ),
        (">&-", 1, "error: cannot write to standard output: it is closed"),
        ("", 141, ""),  # into a pipe whose reader has left
    ],
    ids=["full", "closed", "unread"],
)
def test_a_failed_print_costs_no_file(tmp_path, redirection, status, message):
    command = [sys.executable, "-m", "chance_pareto", *command_for(tmp_path, "abc")]
    shell = ["sh", "-c", f'exec "$@" {redirection}', "sh", *command, "--output=plan.csv"]
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        done = subprocess.run(shell, cwd=tmp_path, stdout=pipe, stderr=subprocess.PIPE, text=True)
    assert done.returncode == status
    assert done.stderr.startswith(message)
    assert len(done.stderr.splitlines()) == bool(message)
    assert len(pd.read_csv(tmp_path / "plan.csv")) == 3
