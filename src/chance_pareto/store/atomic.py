"""Write files so that a reader sees all of one or none of it."""

from __future__ import annotations

import errno
import os
from typing import TYPE_CHECKING

from chance_pareto.errors import StorageError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrPath


def write_bytes(path: StrPath, *pieces: ReadableBuffer) -> None:
    """Write the pieces to a file beside `path`, then move it into place."""
    folder, name = os.path.split(os.path.abspath(path))
    partial = os.path.join(folder, f".{name}.{os.getpid()}.partial")
    try:
        os.makedirs(folder, exist_ok=True)
        with open(partial, "wb") as file:
            file.writelines(pieces)
        os.replace(partial, path)
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cure = "Free some space" if full else "Check the path and its permissions"
        raise StorageError(
            f"cannot write {path}: {error.strerror}. {cure}, then run the same command again."
        ) from error
    finally:
        if os.path.exists(partial):
            os.unlink(partial)


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 text, with its line ends as given."""
    write_bytes(path, text.encode())
