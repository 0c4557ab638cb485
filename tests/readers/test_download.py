import gzip
import io
import shutil
import socket
import ssl
import subprocess
import threading
import time
from collections.abc import Iterator
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest

from chance_pareto.errors import InputError, StorageError
from chance_pareto.readers import download
from chance_pareto.readers.download import fetch
from chance_pareto.readers.problems.graph import verified_graph

GRAPH = b"1 2\n2 3\n3 4\n"
PACKED = gzip.compress(GRAPH)


def reply(body: bytes, status: int = 200, length: int | None = None, header: str = "X: y") -> bytes:
    size = len(body) if length is None else length
    head = f"HTTP/1.0 {status} Reason\r\n{header}\r\nContent-Length: {size}\r\n\r\n"
    return head.encode() + body


def reply_without_length(body: bytes) -> bytes:
    return b"HTTP/1.0 200 OK\r\n\r\n" + body


class Server(HTTPServer):
    """Sends its replies in turn, and the last one from then on."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/toy.txt.gz"
        self.replies: list[bytes] = []
        self.requests = 0
        self.tls: ssl.SSLContext | None = None
        self.spoilers: list[bytes] = []  # sent in place of the first handshakes
        self.connections = 0

    def get_request(self) -> tuple[socket.socket, object]:
        connection, address = super().get_request()
        self.connections += 1
        if self.spoilers:
            with connection:
                connection.recv(2**16)
                connection.sendall(self.spoilers.pop(0))
            raise ConnectionAbortedError  # the server goes on to the next
        if self.tls:
            connection = self.tls.wrap_socket(connection, server_side=True)
        return connection, address


class Handler(BaseHTTPRequestHandler):
    server: Server

    def do_GET(self) -> None:
        self.server.requests += 1
        self.server.last_path = self.path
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
        (reply(GRAPH, 202), "answered 202", 4),
        (reply(GRAPH, 206), "answered 206", 4),
        (reply(b"", 204), "answered 204", 1),
        (reply(GRAPH, header="Content-Range: bytes 0-11/99"), "a range of the file", 1),
        (reply(b"", 429, header="Retry-After: 7200"), "a wait of 120 minutes", 1),
        (reply(b"", 302, header="Location: /again"), "redirects", 31),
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


@pytest.mark.parametrize("status", [202, 429, 503])
def test_retry_after_is_honoured(server, tmp_path, monkeypatch, status):
    waits = []
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=waits.append))
    values = ["7", formatdate(time.time() + 300, usegmt=True), "soon"]
    server.replies = [reply(b"", status, header=f"Retry-After: {value}") for value in values]
    server.replies.append(reply(PACKED))
    get(server.url, tmp_path / "toy")
    assert waits == [7, pytest.approx(270, abs=30), 0]


def serve_tls(server: Server, folder: Path, name: str = "IP:127.0.0.1") -> str:
    """With a certificate for `name` that signs itself. Returns its file."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    command += f" -keyout key.pem -out cert.pem -subj /CN=toy -addext subjectAltName={name}"
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    server.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.tls.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    server.url, server.replies = server.url.replace("http:", "https:"), [reply(PACKED)]
    return str(folder / "cert.pem")


def test_a_failed_handshake_is_retried(server, tmp_path, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", serve_tls(server, tmp_path))
    internal_error_alert = bytes.fromhex("15030300020250")
    server.spoilers = [b"", internal_error_alert, reply(b"", 503)]
    get(server.url, tmp_path / "toy")
    assert ((tmp_path / "toy").read_bytes(), server.connections) == (PACKED, 4)


@pytest.mark.parametrize("fault", ["unknown signer", "another name"])
def test_a_bad_certificate_is_not_retried(server, tmp_path, monkeypatch, fault):
    if fault == "another name":
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", serve_tls(server, tmp_path, "DNS:toy.invalid"))
    else:
        serve_tls(server, tmp_path)
    with pytest.raises(InputError, match="certificate verify failed"):
        get(server.url, tmp_path / "toy")
    assert (server.connections, server.requests) == (1, 0)


def test_a_proxy_is_used(server, tmp_path, monkeypatch):
    server.replies = [reply(PACKED)]
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{server.server_port}")
    get(server.url, tmp_path / "toy")
    assert server.last_path == server.url  # only a proxy is given the whole URL


def test_a_terminal_is_shown_a_bar(server, tmp_path, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    server.replies = [reply(PACKED)]
    get(server.url, tmp_path / "toy")
    assert "toy:   0%" in terminal.getvalue()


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
