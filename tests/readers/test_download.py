import gzip
import socket
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

from chance_pareto.errors import InputError, StorageError
from chance_pareto.pipeline.graph_dir import find_local
from chance_pareto.readers import download
from chance_pareto.readers.download import fetch, verified_graph

GRAPH = b"1 2\n2 3\n3 4\n"
PACKED = gzip.compress(GRAPH)


def reply(body: bytes, status: int = 200, length: int | None = None) -> bytes:
    size = len(body) if length is None else length
    return b"HTTP/1.0 %d Reason\r\nContent-Length: %d\r\n\r\n%s" % (status, size, body)


def reply_without_length(body: bytes) -> bytes:
    return b"HTTP/1.0 200 OK\r\n\r\n" + body


class Server(HTTPServer):
    """Sends its replies in turn, and the last one from then on."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/toy.txt.gz"
        self.replies: list[bytes] = []
        self.requests = 0


class Handler(BaseHTTPRequestHandler):
    server: Server

    def do_GET(self) -> None:
        self.server.requests += 1
        self.wfile.write(self.server.replies[: self.server.requests][-1])


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def server() -> Iterator[Server]:
    with Server() as running:
        thread = threading.Thread(target=running.serve_forever, args=(0.01,))
        thread.start()
        yield running
        running.shutdown()
        thread.join()


def get(url: str, destination: Path, fingerprint: str | None = None) -> None:
    fetch(url, destination, name="toy", fingerprint=fingerprint, largest_component=True, pause=0)


def test_transient_faults_are_retried(server: Server, tmp_path: Path) -> None:
    server.replies = [reply(b"", 503), b"", reply(PACKED[:9], length=len(PACKED)), reply(PACKED)]
    get(server.url, tmp_path / "new" / "toy")
    assert [path.read_bytes() for path in (tmp_path / "new").iterdir()] == [PACKED]


@pytest.mark.parametrize(
    ("answer", "message", "requests"),
    [
        (reply(b"", 404), "answered 404", 1),
        (reply(b"", 500), "answered 500", 4),
        (reply(b"<html><body>Sign in</body></html>"), "HTML page", 4),
        (reply(b"<p>Sign in</p>\n<p>Sign up</p>\n"), "HTML page", 4),
        (reply(b"Not found\n"), "not a graph", 4),
        (reply(GRAPH[:8], length=len(GRAPH)), "truncated: 8 of 12 bytes", 4),
        (reply(b"# Nodes: 4 Edges: 9\n" + GRAPH), "truncated", 4),
        (reply_without_length(PACKED[:-5]), "gzip file is truncated", 4),
        (reply_without_length(GRAPH[:8]), "no length", 1),
        (reply(GRAPH, length=10**12), "more than the limit", 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_download_leaves_nothing(
    server: Server, tmp_path: Path, answer: bytes, message: str, requests: int
) -> None:
    server.replies = [answer]
    with pytest.raises(InputError, match=message):
        get(server.url, tmp_path / "toy")
    assert not list(tmp_path.iterdir())
    assert server.requests == requests


def test_the_fingerprint_decides(tmp_path: Path) -> None:
    source, destination = tmp_path / "a b.txt", tmp_path / "toy"
    source.write_bytes(GRAPH)
    actual = verified_graph(source, fingerprint=None, largest_component=True).fingerprint
    destination.write_bytes(b"old")
    with pytest.raises(InputError, match=f"fingerprint is {actual}, and should be abc"):
        get(source.as_uri(), destination, "abc")
    assert destination.read_bytes() == b"old"
    get(source.as_uri(), destination, actual)
    assert destination.read_bytes() == GRAPH


@pytest.mark.parametrize("listens", [False, True], ids=["refused", "silent"])
def test_without_a_network_the_cure_is_given(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, listens: bool
) -> None:
    monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.02)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        if listens:
            unanswered.listen()
        url = f"http://127.0.0.1:{unanswered.getsockname()[1]}/toy"
        with pytest.raises(InputError, match=rf"{url}.* put toy\.\* .*--config graph_dir=DIR"):
            get(url, tmp_path / "toy")


def test_a_path_is_no_url(tmp_path: Path) -> None:
    with pytest.raises(InputError, match="must start with http"):
        get("toy.txt", tmp_path / "toy")


def test_an_unwritable_destination_is_named(tmp_path: Path) -> None:
    (tmp_path / "file").write_bytes(GRAPH)
    with pytest.raises(StorageError, match=r"cannot write .*file/toy"):
        get((tmp_path / "file").as_uri(), tmp_path / "file" / "toy")


def test_local_files_are_found_in_a_fixed_order(tmp_path: Path) -> None:
    for decoy in ("toy.png", "toy.txt.part", "toy2.txt", "toy.costs.csv"):
        (tmp_path / decoy).touch()
    assert find_local(tmp_path, "toy") is None
    assert find_local(tmp_path / "absent", "toy") is None
    for better in ("toy.zip", "toy.graphml", "toy.mtx.gz", "TOY.txt.gz", "toy.txt"):
        (tmp_path / better).touch()
        assert find_local(tmp_path, "toy") == tmp_path / better
