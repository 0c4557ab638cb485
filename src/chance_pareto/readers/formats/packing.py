"""Get the bytes of a file out of whatever it is packed in, told by content and not by name."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, cast

from chance_pareto.errors import InputError
from chance_pareto.readers import limits
from chance_pareto.readers.messages import Origin, examples

_CHUNK_BYTES = 2**20
_TRUSTED_BYTES = 2**25  # more than this is measured before it is kept
_SIGNATURES = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ\x00",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "tar": rb"(?s).{257}ustar(\x00|  \x00)",
}
_LITTER = re.compile(r"/$|(^|/)(__MACOSX/|\.[^/]+$|(readme|licen[cs]e)[^/]*$)", re.I)
# The members of a zip file that is a format of its own.
_DOCUMENT = re.compile(r"\[Content_Types]\.xml|content\.xml|[^/]+\.npy")


def packing_of(data: bytes) -> str | None:
    return next((kind for kind, start in _SIGNATURES.items() if re.match(start, data)), None)


@contextmanager
def parsing(origin: Origin, form: str) -> Iterator[None]:
    """Around a library's parser, which meets damage with errors of every type."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())
        fault = "truncated" if isinstance(error, EOFError) else f"damaged ({cause})"
        raise origin.error(f"the {form} file is {fault}. Save or copy it again.") from error


def unpacked(origin: Origin) -> bytes:
    try:
        with open(origin.name, "rb") as file:
            limits.check(origin, os.fstat(file.fileno()).st_size, limits.MAX_FILE_BYTES, "bytes")
            data = _read_up_to(file, limits.MAX_FILE_BYTES)  # a pipe reports no size
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise origin.error(f"cannot read the file: {cause}.") from error
    limits.check(origin, len(data), limits.MAX_FILE_BYTES, "bytes")
    while kind := packing_of(data):
        with parsing(origin, kind):
            if kind == "zip":
                members = zipfile.ZipFile(io.BytesIO(data)).infolist()
                if any(_DOCUMENT.fullmatch(member.filename) for member in members):
                    size = sum(member.file_size for member in members)  # zipfile reads no more
                    limits.check(origin, size, limits.MAX_FILE_BYTES, "unpacked bytes")
                    break
            origin.formats.append(kind)
            limits.check(origin, len(origin.formats), limits.MAX_PACKING_DEPTH, "layers of packing")
            data = _read_measured(origin, kind, data)
    return data


def _read_up_to(stream: IO[bytes], limit: int) -> bytes:
    """Read to the end, or to just past `limit`."""
    kept = io.BytesIO()
    while kept.tell() <= limit and (chunk := stream.read(_CHUNK_BYTES)):
        kept.write(chunk)
    return kept.getvalue()


def _read_measured(origin: Origin, kind: str, data: bytes) -> bytes:
    """An archive's own claim of its size may be false."""
    with _open(origin, kind, io.BytesIO(data)) as stream:
        start = _read_up_to(stream, min(_TRUSTED_BYTES, limits.MAX_FILE_BYTES))
        size = len(start)
        while size <= limits.MAX_FILE_BYTES and (chunk := stream.read(_CHUNK_BYTES)):
            size += len(chunk)
    if size > limits.MAX_FILE_BYTES:
        raise origin.error(f"it unpacks to more than the limit of {limits.MAX_FILE_BYTES:,} bytes.")
    return start if size == len(start) else _open(origin, kind, io.BytesIO(data)).read()


def _open(origin: Origin, kind: str, packed: IO[bytes]) -> IO[bytes]:
    streams: dict[str, Callable[..., object]] = {"gzip": gzip.open, "bzip2": bz2.open}
    if kind == "zip":
        archive = zipfile.ZipFile(packed)
        return archive.open(_only_data_file(origin, archive.namelist()))
    if kind == "tar":
        bundle = tarfile.TarFile(fileobj=packed)
        name = _only_data_file(origin, [member.name for member in bundle if member.isfile()])
        return cast(IO[bytes], bundle.extractfile(name))
    return cast(IO[bytes], streams.get(kind, lzma.open)(packed))


def _only_data_file(origin: Origin, members: list[str]) -> str:
    names = [member for member in members if not _LITTER.search(member)]
    if len(names) != 1:
        found = f"several files ({examples(names)}). Unpack the one to use" if names else "no data"
        raise origin.error(f"the archive holds {found}.")
    return names[0]
