"""Download a graph, and verify it before anything relies on it."""

import os
import shutil
import ssl
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import requests
from tqdm import tqdm
from urllib3 import Retry
from urllib3.exceptions import InvalidHeader

from chance_pareto.errors import InputError, StorageError
from chance_pareto.model.reading import AS_FOUND, Reading
from chance_pareto.model.structures import Graph
from chance_pareto.readers import limits
from chance_pareto.readers.formats.delimited import MAY_BE_TRUNCATED
from chance_pareto.readers.formats.packing import packing_of
from chance_pareto.readers.messages import Origin
from chance_pareto.readers.problems.graph import FilePath, verified_graph

TIMEOUT_SECONDS = 30.0  # of silence, not for the whole download
LONGEST_WAIT_SECONDS = 600  # that a server may ask for

# 202 says that the file is not ready yet, and 206 that this is a part of it.
_TRANSIENT_STATUSES = frozenset({202, 206, 408, 425, 429, 500, 502, 503, 504})
_CHUNK_BYTES = 2**16
_DOWNLOAD = Origin("the download")


class _TransientError(InputError):
    """A failure that the next attempt may not meet."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


def fetch(
    url: str,
    destination: FilePath,
    *,
    name: str,
    fingerprint: str | None,
    largest_component: bool,
    attempts: int = 4,
    pause: float = 1.0,
    reading: Reading = AS_FOUND,
) -> None:
    """Download a graph. `destination` gets the verified file or is left as it was.

    Transient faults are tried again after `pause` seconds, then twice as long each time, or when
    the server's Retry-After says, if that is later.
    """
    target = Path(destination)
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        for attempt in range(max(attempts, 1)):
            try:
                known_whole = _download(url, partial, name)
                _verify(partial, fingerprint, largest_component, reading, known_whole)
                break
            except _TransientError as error:
                if attempt + 1 >= attempts:
                    raise
                time.sleep(max(pause * 2**attempt, error.wait))
        partial.replace(target)
    except InputError as error:
        raise InputError(
            f"cannot fetch {name} from {url}: {error} To work without a network, put {name}.* "
            "(SNAP text or Matrix Market, packed or not) in a folder and pass "
            "`--config graph_dir=DIR`."
        ) from error
    except OSError as error:
        raise StorageError(
            f"cannot write {target}: {error.strerror}. Check the free space, the path and its "
            "permissions, then run the same command again."
        ) from error
    finally:
        if os.path.exists(partial):
            partial.unlink()


def _verify(
    path: Path, fingerprint: str | None, largest_component: bool, reading: Reading, whole: bool
) -> None:
    try:
        graph = verified_graph(
            path, fingerprint=fingerprint, largest_component=largest_component, reading=reading
        )
        if fingerprint is None:
            _check_plausible(graph)
    except InputError as error:  # a proxy's error page, or a cut that HTTP did not show
        raise _TransientError(str(error).replace(str(path), "the download")) from error
    with path.open("rb") as file:
        whole |= packing_of(file.read(512)) is not None  # unpacking would have shown a cut
    if not whole and fingerprint is None:
        raise InputError(
            "the server gave no length, so a truncated copy would go unnoticed. "
            "Give the graph's fingerprint."
        )


def _check_plausible(graph: Graph) -> None:
    """Without a fingerprint, refuse what reads as a graph but shows signs of being none."""
    for note in graph.notes:
        if MAY_BE_TRUNCATED in note:
            raise InputError(f"{note}.")
    if len(graph.labels) + len(graph.dropped) <= 2:  # "Not found" reads as one edge
        raise InputError("the server sent a short message, not a graph.")


def _download(url: str, path: Path, name: str) -> bool:
    """Copy a URL to a file. Return whether a missing end would have shown."""
    scheme = url.partition(":")[0].lower()
    if scheme == "file":
        source = Path(url2pathname(urlsplit(url).path))
        if not (source.is_file() and os.access(source, os.R_OK)):
            raise InputError("there is no such file, or it cannot be read.")
        limits.check(Origin("the file"), source.stat().st_size, limits.MAX_FILE_BYTES, "bytes")
        shutil.copyfile(source, path)
        return True
    if scheme not in ("http", "https"):
        raise InputError("the URL must start with http://, https:// or file://.")
    headers = {"User-Agent": "chance-pareto", "Accept-Encoding": "identity"}
    try:
        with requests.get(
            url, headers=headers, stream=True, timeout=TIMEOUT_SECONDS, verify=_certificates()
        ) as response:
            _require_the_whole_file(response)
            return _receive(response, path, name)
    except InputError:
        raise
    except requests.RequestException as error:
        kind = InputError if _is_lasting(error) else _TransientError
        raise kind(f"{_root_cause(error)}.") from error


def _is_lasting(error: requests.RequestException) -> bool:
    """A handshake may be cut off by chance, but a certificate will be the same next time."""
    if isinstance(_root_cause(error), ssl.SSLCertVerificationError):
        return True
    return isinstance(error, ValueError | requests.TooManyRedirects)


def _certificates() -> str | bool:
    """The system's, where an institution adds its own, unless the user names others."""
    if os.environ.keys() & {"REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"}:
        return True
    return ssl.get_default_verify_paths().cafile or True


def _require_the_whole_file(response: requests.Response) -> None:
    if response.status_code == 200 and "Content-Range" not in response.headers:
        return
    message = f"the server answered {response.status_code} {response.reason}"
    if response.status_code == 200:
        raise InputError(f"{message}, but with a range of the file.")
    if response.status_code not in _TRANSIENT_STATUSES:
        raise InputError(f"{message}.")
    wait = 0.0
    with suppress(InvalidHeader):
        wait = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    if wait > LONGEST_WAIT_SECONDS:
        raise InputError(f"{message}, and asks for a wait of {wait / 60:,.0f} minutes or more.")
    raise _TransientError(f"{message}.", wait)


def _receive(response: requests.Response, path: Path, name: str) -> bool:
    length = response.headers.get("Content-Length", "").strip()
    declared = int(length) if length.isdecimal() else None
    limits.check(_DOWNLOAD, declared or 0, limits.MAX_FILE_BYTES, "bytes")
    # The bar shows on a terminal alone.
    bar = tqdm(desc=name, total=declared, unit="B", unit_scale=True, leave=False, disable=None)
    with bar, path.open("wb") as file:
        try:
            for chunk in response.iter_content(_CHUNK_BYTES):
                bar.update(file.write(chunk))
                limits.check(_DOWNLOAD, file.tell(), limits.MAX_FILE_BYTES, "bytes")
        except requests.exceptions.ChunkedEncodingError as error:
            share = f": {response.raw.tell():,} of {declared:,} bytes" if declared else ""
            raise _TransientError(f"the download is truncated{share}.") from error
    return (
        declared is not None or "chunked" in response.headers.get("Transfer-Encoding", "").lower()
    )


def _root_cause(error: BaseException) -> BaseException:
    """Such as "Connection refused", without the layers that wrap it."""
    while cause := error.__cause__ or error.__context__:
        error = cause
    return error
