"""When Ctrl-C is acted on. The first waits where a KeyboardInterrupt would do harm."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

SECONDS_BETWEEN_TRIES = 0.02


@contextmanager
def ctrl_c_absorbed(absorbs: Callable[[], bool]) -> Iterator[None]:
    """`absorbs` is asked at each Ctrl-C. Where it says no, the usual handler is called."""
    with _before_the_usual_handler(lambda frame: absorbs()):
        yield


@contextmanager
def ctrl_c_after_imports() -> Iterator[None]:
    """A compiled module that is interrupted as it loads may crash, or blame its installation."""
    depth, retry = _import_depth(sys._getframe()), None
    is_retry_due = False

    def try_again() -> None:
        nonlocal is_retry_due
        is_retry_due = True
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    def puts_off(frame: FrameType | None) -> bool:
        nonlocal retry, is_retry_due
        is_second = retry is not None and not is_retry_due
        if retry:
            retry.cancel()
        retry, is_retry_due = None, False
        if is_second or _import_depth(frame) <= depth:
            return False
        retry = threading.Timer(SECONDS_BETWEEN_TRIES, try_again)
        retry.start()
        return True

    with _before_the_usual_handler(puts_off):
        try:
            yield
        finally:
            if timer := retry:
                timer.join()  # its signal is raised here


@contextmanager
def _before_the_usual_handler(handles: Callable[[FrameType | None], bool]) -> Iterator[None]:
    usual = signal.getsignal(signal.SIGINT)
    if not callable(usual) or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, lambda number, frame: handles(frame) or usual(number, frame))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def _import_depth(frame: FrameType | None) -> int:
    """How many imports are under way. The caller's own module may be one."""
    depth = 0
    while frame:
        depth += frame.f_code.co_name == "_find_and_load"
        frame = frame.f_back
    return depth
