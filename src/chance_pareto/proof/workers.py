"""Run HiGHS so that it can be stopped at any moment.

HiGHS asks whether to go on only between its steps, and on a large model one step can take minutes.
A thread cannot be ended from outside, so such a model goes to a process, which can.
"""

import atexit
import marshal
import math
import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib.abc import InspectLoader
from multiprocessing import Pipe
from typing import cast

from chance_pareto.proof import highs_model
from chance_pareto.proof.highs_model import Ending, Model, Report, solve_model

SMALL_MODEL = 1500  # entries; its steps are too short to wait for a process to start
SECONDS_BETWEEN_LOOKS = 0.05

# The worker is sent its code, so it runs what this process has loaded and not what is on disk.
_START = """
import marshal, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
from multiprocessing.connection import Connection
connection = Connection(int(sys.argv[1]))
sys.path[:], code = connection.recv()
exec(marshal.loads(code))
serve(connection)
"""


class Worker:
    """It ends when its connection closes, so it does not outlive this process."""

    def __init__(self) -> None:
        loader = cast(InspectLoader, highs_model.__loader__)
        code = marshal.dumps(loader.get_code(highs_model.__name__))
        self._connection, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno())],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
        self._connection.send((sys.path, code))

    def solve(self, model: Model, report: Report, must_stop: Callable[[], bool]) -> Ending | None:
        """None if it was stopped first."""
        self._connection.send(model)
        while not must_stop():
            if self._connection.poll(SECONDS_BETWEEN_LOOKS):
                news = self._connection.recv()
                if isinstance(news, dict):
                    return cast(Ending, news)
                self._connection.send(report(news))
        return None

    @property
    def has_died(self) -> bool:
        return self._process.poll() is not None

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        self._connection.close()


_idle: list[Worker] = []
os.register_at_fork(after_in_child=_idle.clear)


@atexit.register
def _end_idle_workers() -> None:
    while _idle:
        _idle.pop().end()


def solve_stoppably(model: Model, report: Report, must_stop: Callable[[], bool]) -> Ending:
    """Where it runs changes nothing: HiGHS waits for the answer to each report."""
    # A program that embeds Python may name itself as the executable.
    has_python = os.path.basename(sys.executable or "").lower().startswith("python")
    if has_python and len(model["matrix"][1]) > SMALL_MODEL:
        with suppress(OSError, EOFError):  # no process could start, or it has died
            return _in_a_process(model, report, must_stop)
    return _in_a_thread(model, report)


def _idle_worker() -> Worker | None:
    with suppress(IndexError):  # another thread may take the last
        while (worker := _idle.pop()).has_died:
            worker.end()
        return worker
    return None


def _in_a_process(model: Model, report: Report, must_stop: Callable[[], bool]) -> Ending:
    worker, ending = _idle_worker() or Worker(), None
    try:
        ending = worker.solve(model, report, must_stop)
    finally:
        if ending:
            _idle.append(worker)
        else:
            worker.end()
    return ending or Ending(least=-math.inf, is_finished=False)


def _in_a_thread(model: Model, report: Report) -> Ending:
    """So that Ctrl-C is never raised inside the solver."""
    is_wanted = True
    with ThreadPoolExecutor(1) as thread:
        try:
            return thread.submit(
                solve_model, model, lambda news: is_wanted and report(news)
            ).result()
        finally:
            is_wanted = False
