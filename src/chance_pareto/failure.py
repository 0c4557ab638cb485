"""How a command or a job ends when something is wrong."""

import os
import sys
from collections.abc import Callable
from typing import TypeVar

from chance_pareto.errors import ChanceParetoError

Value = TypeVar("Value")


def run_or_explain(action: Callable[[], Value]) -> Value:
    """Exit with a message, and no traceback, on a failure that is not a bug."""
    try:
        return action()
    except ChanceParetoError as error:
        sys.exit(f"error: {error}")
    except MemoryError as error:
        sys.exit(f"error: out of memory. {error}")
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
