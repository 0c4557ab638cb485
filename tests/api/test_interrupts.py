"""Ctrl-C where it would do harm."""

import signal
import sys
import time
from importlib import import_module

import networkx as nx
import pytest

from chance_pareto import Interrupted, solve
from chance_pareto.api import collecting
from chance_pareto.interrupts import ctrl_c_after_imports


@pytest.fixture(autouse=True)
def usual_handler():
    """A shell's background job would ignore Ctrl-C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


@pytest.mark.parametrize(("presses", "has_loaded"), [(1, True), (2, False)])
@pytest.mark.parametrize("work_after", [0, 600])
def test_the_first_waits_for_an_import(tmp_path, monkeypatch, presses, has_loaded, work_after):
    pressing = "signal.raise_signal(signal.SIGINT)\n" * presses
    (tmp_path / "slow_to_load.py").write_text(f"import signal\n{pressing}")
    monkeypatch.syspath_prepend(tmp_path)

    @ctrl_c_after_imports()
    def work():
        import_module("slow_to_load")
        time.sleep(work_after)

    with pytest.raises(KeyboardInterrupt):
        work()
    assert bool(sys.modules.pop("slow_to_load", None)) == has_loaded


@pytest.mark.parametrize("presses", [1, 2])
def test_the_first_after_the_search_costs_no_answer(monkeypatch, presses):
    def pressed(*arguments, order=collecting.buying_order):
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)
        return order(*arguments)

    monkeypatch.setattr(collecting, "buying_order", pressed)
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(nx.karate_club_graph(), max_items=3)
    assert isinstance(caught.value, Interrupted) == (presses == 1)
    assert presses == 2 or caught.value.result.value == 33
