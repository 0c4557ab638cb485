"""Get the bytes of a file out of whatever it is packed in, told by content and not by name."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from typing import IO, cast

from chance_pareto.errors import InputError
from chance_pareto.readers import limits
from chance_pareto.readers.messages import examples, problem

_CHUNK_BYTES = 2**20
_TRUSTED_BYTES = 2**25  # more than this is measured before it is kept
_SIGNATURES = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bzip2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    "xz": re.compile(rb"\xfd7zXZ\x00"),
    "zip": re.compile(rb"PK(\x03\x04|\x05\x06)"),
    "tar": re.compile(rb".{257}ustar(\x00|  \x00)", re.DOTALL),
}
_PACKAGING_LITTER = re.compile(r"(^|/)(__MACOSX/|\.[^/]+$|(readme|licen[cs]e)[^/]*$)", re.I)
# zipfile raises RuntimeError for a password or an unknown method.
_DAMAGE = (
    OSError,
    ValueError,
    RuntimeError,
    OverflowError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


def packing_of(data: bytes) -> str | None:
    """The kind of archive that starts with these bytes, if any."""
    return next((kind for kind, start in _SIGNATURES.items() if start.match(data)), None)


def read_unpacked(name: str) -> tuple[bytes, list[str]]:
    """The content of a file, and the layers of packing around it, outermost first."""
    data = _read_file(name)
    layers: list[str] = []
    while kind := packing_of(data):
        layers.append(kind)
        limits.check(name, len(layers), limits.MAX_PACKING_DEPTH, "layers of packing")
        data = _unpack(name, kind, data)
    return data, layers


def _read_file(name: str) -> bytes:
    try:
        with open(name, "rb") as file:
            limits.check(name, os.fstat(file.fileno()).st_size, limits.MAX_FILE_BYTES, "bytes")
            data = _read_up_to(file, limits.MAX_FILE_BYTES)  # a pipe reports no size
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise problem(name, f"cannot read the file: {cause}.") from error
    limits.check(name, len(data), limits.MAX_FILE_BYTES, "bytes")
    return data


def _read_up_to(stream: IO[bytes], limit: int) -> bytes:
    """Read to the end, or to just past `limit`."""
    kept = io.BytesIO()
    while kept.tell() <= limit and (chunk := stream.read(_CHUNK_BYTES)):
        kept.write(chunk)
    return kept.getvalue()


def _unpack(name: str, kind: str, data: bytes) -> bytes:
    try:
        return _read_measured(name, lambda: _open(name, kind, io.BytesIO(data)))
    except InputError:
        raise
    except EOFError as error:
        raise problem(
            name, f"the {kind} file is truncated: it ends early. Download or copy it again."
        ) from error
    except _DAMAGE as error:
        raise problem(
            name,
            f"the {kind} file is damaged, truncated or locked ({error}). "
            "Download or copy it again, or unpack it yourself.",
        ) from error


def _read_measured(name: str, open_stream: Callable[[], IO[bytes]]) -> bytes:
    """Read a stream whose size is unknown: an archive's own claim may be false."""
    with open_stream() as stream:
        start = _read_up_to(stream, min(_TRUSTED_BYTES, limits.MAX_FILE_BYTES))
        size = len(start)
        while size <= limits.MAX_FILE_BYTES and (chunk := stream.read(_CHUNK_BYTES)):
            size += len(chunk)
    if size > limits.MAX_FILE_BYTES:
        raise problem(
            name, f"it unpacks to more than the limit of {limits.MAX_FILE_BYTES:,} bytes."
        )
    if size == len(start):
        return start
    with open_stream() as stream:
        return stream.read()


def _open(name: str, kind: str, packed: IO[bytes]) -> IO[bytes]:
    if kind == "gzip":
        return cast(IO[bytes], gzip.GzipFile(fileobj=packed))
    if kind == "bzip2":
        return bz2.BZ2File(packed)
    if kind == "xz":
        return lzma.LZMAFile(packed)
    if kind == "zip":
        archive = zipfile.ZipFile(packed)
        members = [member for member in archive.namelist() if not member.endswith("/")]
        if {"[Content_Types].xml", "content.xml"} & set(members):
            raise problem(name, "this is a spreadsheet or a document. Save it as CSV.")
        return archive.open(_only_data_file(name, members))
    bundle = tarfile.TarFile(fileobj=packed)
    files = {member.name: member for member in bundle if member.isfile()}
    return cast(IO[bytes], bundle.extractfile(files[_only_data_file(name, list(files))]))


def _only_data_file(name: str, members: list[str]) -> str:
    candidates = [member for member in members if not _PACKAGING_LITTER.search(member)]
    if not candidates:
        raise problem(name, "the archive holds no data file.")
    if len(candidates) > 1:
        raise problem(
            name,
            f"the archive holds several files ({examples(candidates)}). Unpack the one to use.",
        )
    return candidates[0]
