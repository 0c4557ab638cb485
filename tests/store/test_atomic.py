"""A write changes a file's content, and nothing else about it."""

import os
import stat

import pytest

from chance_pareto import StorageError
from chance_pareto.store.atomic import write_bytes


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_written_through(tmp_path, exists):
    target, link = tmp_path / "elsewhere/file", tmp_path / "link"
    target.parent.mkdir()
    if exists:
        target.write_bytes(b"old")
    (tmp_path / "between").symlink_to("elsewhere/file")
    link.symlink_to("between")
    write_bytes(link, b"new")
    assert link.is_symlink()
    assert [(file, file.read_bytes()) for file in target.parent.iterdir()] == [(target, b"new")]


def test_a_reader_of_the_links_target_keeps_the_whole_old_file(tmp_path):
    (tmp_path / "file").write_bytes(b"old")
    (tmp_path / "link").symlink_to("file")
    with (tmp_path / "link").open("rb") as reader:
        write_bytes(tmp_path / "link", b"new")
        assert (reader.read(), (tmp_path / "file").read_bytes()) == (b"old", b"new")


def test_a_circle_of_links_is_an_error(tmp_path):
    (tmp_path / "link").symlink_to("link")
    with pytest.raises(StorageError, match=r"cannot write .*link: Too many levels"):
        write_bytes(tmp_path / "link", b"new")
    assert (tmp_path / "link").is_symlink()


def test_a_named_pipe_is_written_into(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_bytes(pipe, b"one ", b"two")
        assert (reader.read(), pipe.is_fifo()) == (b"one two", True)


def test_a_file_that_is_already_open_is_continued(tmp_path):
    with (tmp_path / "log").open("wb", buffering=0) as log:
        (tmp_path / "stdout").symlink_to(f"/dev/fd/{log.fileno()}")
        log.write(b"before ")
        write_bytes(tmp_path / "stdout", b"ours")
        log.write(b" after")
    assert (tmp_path / "log").read_bytes() == b"before ours after"


def test_a_pipe_without_a_reader_is_an_error():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb"), pytest.raises(StorageError, match="the program that reads it"):
        write_bytes(f"/dev/fd/{writing}", b"new")


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666, 0o444], ids=oct)
def test_the_mode_is_kept_and_is_never_wider(tmp_path, mode, monkeypatch):
    path, at_creation, real_open = tmp_path / "file", [], os.open
    path.touch()
    path.chmod(mode)
    (tmp_path / f".file.{os.getpid()}.partial").write_text("left by a killed process")

    def watched_open(*arguments):
        descriptor = real_open(*arguments)
        at_creation.append(stat.S_IMODE(os.fstat(descriptor).st_mode))
        return descriptor

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", watched_open)
        write_bytes(path, b"new")
    assert (mode_of(path), path.read_bytes(), list(tmp_path.iterdir())) == (mode, b"new", [path])
    assert at_creation == [mode & 0o700]


def test_a_new_file_has_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    write_bytes(tmp_path / "ours", b"")
    assert mode_of(tmp_path / "ours") == mode_of(tmp_path / "usual")


def test_another_group_gains_no_access(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    (path := tmp_path / "file").touch()
    path.chmod(0o664)
    monkeypatch.setattr(os, "fchown", refuse)
    write_bytes(path, b"new")
    assert mode_of(path) == 0o644
