"""A disk that is nearly full."""

import resource
import sys
from contextlib import contextmanager
from unittest import mock


@contextmanager
def little_room():
    """No file can grow past 1,000 bytes."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    # Python would keep the cut bytecode of a module imported meanwhile, and never import it again.
    with mock.patch.object(sys, "dont_write_bytecode", True):
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
