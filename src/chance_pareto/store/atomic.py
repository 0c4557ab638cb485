"""Write files so that a reader sees all of one or none of it."""

from __future__ import annotations

import errno
import os
import stat
from typing import TYPE_CHECKING

from chance_pareto.errors import StorageError

if TYPE_CHECKING:
    from collections.abc import Iterable

    from _typeshed import ReadableBuffer, StrPath


def write_bytes(path: StrPath, *pieces: ReadableBuffer) -> None:
    """Replace the file that `path` leads to, through any links. A stream is written into."""
    try:
        if is_stream(path):
            _write_into(path, pieces)
        else:
            _replace(os.path.realpath(path), pieces)
    except OSError as error:
        raise cannot_write(path, error) from error


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 text, with its line ends as given."""
    write_bytes(path, text.encode())


def is_stream(path: StrPath) -> bool:
    """Whether it is a pipe, a device, or a file that the process was handed, as /dev/stdout is."""
    if not os.path.exists(path):
        return False
    return not os.path.isfile(path) or _descriptor(path) is not None


def cannot_write(what: StrPath, error: OSError) -> StorageError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        cure = "Free some space"
    elif error.errno == errno.EPIPE:
        cure = "Check the program that reads it"
    else:
        cure = "Check the path and its permissions"
    return StorageError(
        f"cannot write {what}: {error.strerror}. {cure}, then run the same command again."
    )


def _descriptor(path: StrPath) -> int | None:
    """The N of /dev/fd/N, if this existing path leads there."""
    folder, name = os.path.split(path)
    if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
        return int(name)
    return _descriptor(os.path.join(folder, os.readlink(path))) if os.path.islink(path) else None


def _write_into(path: StrPath, pieces: Iterable[ReadableBuffer]) -> None:
    # Opening /dev/stdout anew would empty the file that the shell has sent it to.
    descriptor = _descriptor(path)
    with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
        stream.writelines(pieces)


def _replace(path: str, pieces: Iterable[ReadableBuffer]) -> None:
    """Write a file beside `path`, then move it into place."""
    folder, name = os.path.split(path)
    partial = os.path.join(folder, f".{name}.{os.getpid()}.partial")
    os.makedirs(folder, exist_ok=True)
    try:
        earlier = os.stat(path)
    except FileNotFoundError:
        earlier = None
    mode = earlier.st_mode & stat.S_IRWXU if earlier else 0o666
    _remove(partial)  # a killed process may have left one, of another mode
    try:
        with open(os.open(partial, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as file:
            if earlier:
                _copy_access(earlier, file.fileno())
            file.writelines(pieces)
        os.replace(partial, path)
    finally:
        _remove(partial)


def _copy_access(earlier: os.stat_result, descriptor: int) -> None:
    """Give it the earlier file's owner, group and mode, as far as the system allows."""
    mode = earlier.st_mode & 0o777
    try:
        os.fchown(descriptor, earlier.st_uid if os.geteuid() == 0 else -1, earlier.st_gid)
    except OSError:  # so its group is another, which gets no more than everyone had
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    try:
        os.fchmod(descriptor, mode)
    except OSError:  # a file system without modes
        return


def _remove(path: str) -> None:
    if os.path.lexists(path):
        os.unlink(path)
