"""Find a graph in a local folder or download it, and verify it before anything relies on it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from chance_pareto.errors import InputError, StorageError

if TYPE_CHECKING:
    from _typeshed import StrPath

    from chance_pareto.readers import Graph

TIMEOUT_SECONDS = 30.0  # of silence, not for the whole download

_TRANSIENT_STATUSES = frozenset({408, 425, 429, 500, 502, 503, 504})
_CHUNK_BYTES = 2**16


class _TransientError(InputError):
    """A failure that the next attempt may not meet."""


def verified_graph(path: StrPath, *, fingerprint: str | None, largest_component: bool) -> Graph:
    """Read a graph, and check that it is the one with this fingerprint, if one is given."""
    from chance_pareto.readers import read_graph

    graph = read_graph(path, largest_component=largest_component)
    if fingerprint is not None and graph.fingerprint != fingerprint.lower():
        raise InputError(
            f"{path}: not the expected graph. Its fingerprint is {graph.fingerprint}, "
            f"and should be {fingerprint}. Replace the file, or correct the fingerprint."
        )
    return graph


def fetch(
    url: str,
    destination: StrPath,
    *,
    name: str,
    fingerprint: str | None,
    largest_component: bool,
    attempts: int = 4,
    pause: float = 1.0,
) -> None:
    """Download a graph. `destination` gets the verified file or is left as it was.

    Transient faults are tried again after `pause` seconds, then twice as long each time.
    """
    from tenacity import Retrying, retry_if_exception_type, stop_after_attempt, wait_exponential

    target = Path(destination)
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")

    def download_and_verify() -> None:
        known_whole = _download(url, partial)
        try:
            graph = verified_graph(
                partial, fingerprint=fingerprint, largest_component=largest_component
            )
            if fingerprint is None:
                _check_plausible(graph)
        except InputError as error:  # a proxy's error page, or a cut that HTTP did not show
            raise _TransientError(str(error).replace(str(partial), "the download")) from error
        if not known_whole and fingerprint is None:
            raise InputError(
                "the server gave no length, so a truncated copy would go unnoticed. "
                "Give the graph's fingerprint."
            )

    retrying = Retrying(
        retry=retry_if_exception_type(_TransientError),
        stop=stop_after_attempt(attempts),
        wait=wait_exponential(multiplier=pause),
        reraise=True,
    )
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        retrying(download_and_verify)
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


def _check_plausible(graph: Graph) -> None:
    """Without a fingerprint, refuse what reads as a graph but shows signs of being none."""
    from chance_pareto.readers.edge_list import MAY_BE_TRUNCATED

    for note in graph.notes:
        if MAY_BE_TRUNCATED in note:
            raise InputError(f"{note}.")
    if len(graph.labels) + len(graph.dropped) <= 2:  # "Not found" reads as one edge
        raise InputError("the server sent a short message, not a graph.")


def _download(url: str, path: Path) -> bool:
    """Copy a URL to a file. Return whether a missing end would show, in HTTP or in unpacking."""
    from chance_pareto.readers.packing import packing_of

    body, is_delimited = _receive(url)
    path.write_bytes(body)
    return is_delimited or packing_of(body) is not None


def _receive(url: str) -> tuple[bytes, bool]:
    """The body, and whether the server marked its end by more than closing the connection."""
    from http.client import HTTPException, InvalidURL
    from ssl import SSLCertVerificationError
    from urllib.error import HTTPError
    from urllib.request import Request, urlopen

    from chance_pareto.readers import limits

    scheme = url.partition(":")[0].lower()
    if scheme not in ("http", "https", "file"):
        raise InputError("the URL must start with http://, https:// or file://.")
    body = bytearray()
    try:
        request = Request(url, headers={"User-Agent": "chance-pareto"})
        with urlopen(request, timeout=TIMEOUT_SECONDS) as response:
            length = response.headers.get("Content-Length", "").strip()
            declared = int(length) if length.isdecimal() else None
            is_chunked = response.headers.get("Transfer-Encoding", "").lower() == "chunked"
            limits.check("the download", declared or 0, limits.MAX_FILE_BYTES, "bytes")
            while chunk := response.read(_CHUNK_BYTES):
                body += chunk
                limits.check("the download", len(body), limits.MAX_FILE_BYTES, "bytes")
    except InputError:
        raise
    except HTTPError as error:
        error.close()
        kind = _TransientError if error.code in _TRANSIENT_STATUSES else InputError
        raise kind(f"the server answered {error.code} {error.reason}.") from error
    except (ValueError, InvalidURL) as error:
        raise InputError(f"the URL is not valid ({error}).") from error
    except (OSError, HTTPException) as error:
        cause = getattr(error, "reason", error)
        lasting = scheme == "file" or isinstance(cause, SSLCertVerificationError)
        raise (InputError if lasting else _TransientError)(f"{cause}.") from error
    if declared is not None and len(body) < declared:
        raise _TransientError(f"the download is truncated: {len(body):,} of {declared:,} bytes.")
    return bytes(body), is_chunked or declared is not None
