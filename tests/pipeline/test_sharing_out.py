"""A job's tasks on several cores."""

import os
import signal
import sys

import pytest

from chance_pareto.errors import InputError
from chance_pareto.pipeline.sharing_out import share_out

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),  # of pytest's own threads
]


def signed(folder):
    def work(tasks):
        for task in tasks:
            with (folder / task).open("a") as file:
                print(os.getpid(), file=file)

    return work


@pytest.mark.parametrize(
    ("tasks", "cores", "processes"), [("abcde", 2, 2), ("ab", 9, 2), ("", 2, 0)]
)
def test_each_task_is_done_once(tmp_path, tasks, cores, processes):
    share_out(signed(tmp_path), tasks, cores)
    signers = [(tmp_path / task).read_text().split() for task in tasks]
    assert all(len(own) == 1 for own in signers)
    assert len({own[0] for own in signers}) == processes


@pytest.mark.parametrize("bad", ["a", "b"])
def test_a_failure_in_any_share_is_raised(bad):
    def work(tasks):
        if bad in tasks:
            raise InputError(f"no {bad}")

    with pytest.raises(InputError, match=f"no {bad}"):
        share_out(work, "ab", 2)


def test_the_share_of_a_killed_process_is_not_lost(tmp_path):
    parent = os.getpid()

    def work(tasks):
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        signed(tmp_path)(tasks)

    share_out(work, "abc", 3)
    assert sorted(os.listdir(tmp_path)) == list("abc")
