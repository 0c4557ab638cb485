"""Share a job's tasks among its cores."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import TypeVar

Task = TypeVar("Task")


def share_out(work: Callable[[Sequence[Task]], None], tasks: Sequence[Task], cores: int) -> None:
    """Each process gets one fixed share, so none is left waiting if the job is killed.

    They are forks, since only those have the code that the job's key names. A share that fails
    is done again here, so that its cause is told in the usual way.
    """
    count = max(min(cores, len(tasks)), 1) if sys.platform == "linux" else 1  # where forks are safe
    own, *others = (tasks[first::count] for first in range(count))
    forks = [_forked(work, share) for share in others]
    try:
        work(own)
    finally:
        statuses = [os.waitpid(fork, 0)[1] for fork in forks]
    for share, status in zip(others, statuses, strict=True):
        if status:
            work(share)


def _forked(work: Callable[[Sequence[Task]], None], share: Sequence[Task]) -> int:
    if fork := os.fork():
        return fork
    try:
        work(share)
        os._exit(0)
    finally:
        os._exit(1)
