import bz2
import gzip
import io
import lzma
import tarfile
import tracemalloc
import zipfile
from collections.abc import Callable
from pathlib import Path

import pytest

from chance_pareto.errors import InputError
from chance_pareto.model.reading import AS_FOUND
from chance_pareto.readers import limits, packing
from chance_pareto.readers.formats.detection import parsed
from chance_pareto.readers.formats.text import decoded
from chance_pareto.readers.messages import Origin

Save = Callable[[str | bytes], Path]
CONTENT = "Zürich,Genève\nGenève,Bern\n"
DATA = CONTENT.encode()


def text_of(path, encoding=None):
    origin = Origin(str(path), is_file=True)
    return decoded(origin, packing.unpacked(origin), encoding)


def read(path):
    return parsed(path, "", AS_FOUND)


def zipped(members: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(data: bytes) -> bytes:
    buffer, member = io.BytesIO(), tarfile.TarInfo("graph/graph.txt")
    member.size = len(data)
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
FORMS = {
    **{encoding: CONTENT.encode(encoding) for encoding in ENCODINGS},
    "crlf": DATA.replace(b"\n", b"\r\n"),
    "cr": DATA.replace(b"\n", b"\r"),
    "gzip": gzip.compress(DATA),
    "gzip twice": gzip.compress(gzip.compress(DATA)),
    "bzip2": bz2.compress(DATA),
    "xz": lzma.compress(DATA),
    "tar": tarred(DATA),
    "zip": zipped({"readme.html": b"", "__MACOSX/._g.csv": b"", "g.csv": DATA}),
}
FAULTS = {
    "file is empty": b" \r\n",
    "gzip file is truncated": gzip.compress(DATA)[:-9],
    "gzip file is damaged": gzip.compress(DATA)[:-8] + bytes(8),
    "zip file is damaged": zipped({"g": DATA})[:-30],
    "several files": zipped({"a": DATA, "b": DATA}),
    "spreadsheet": zipped({"[Content_Types].xml": b""}),
    "layers of packing": gzip.compress(gzip.compress(tarred(DATA))),
    "HTML page": b"<!DOCTYPE html>\n<p>Not found</p>",
    "Git LFS": b"version https://git-lfs.github.com/spec/v1\n",
    "line 2: this is not a text file": b"first,second\nthird,four\x01\n",
    "line 3: the text is partly UTF-8": DATA + CONTENT.encode("cp1252"),
    "not valid UTF-16": CONTENT.encode("utf-16")[:-1],
}


@pytest.mark.parametrize("form", FORMS)
def test_packing_and_encoding_change_nothing(saved: Save, form: str) -> None:
    assert text_of(saved(FORMS[form])) == CONTENT


@pytest.mark.parametrize("encoding", ["cp1251", "shift_jis", "gbk", "koi8-r"])
def test_a_named_code_page_is_for_the_files_that_are_not_unicode(saved, encoding):
    text = "Москва,Тверь\n"
    assert text_of(saved(text.encode(encoding)), encoding) == text
    assert text_of(saved(text), encoding) == text
    assert text_of(saved(text.encode("utf-16")), encoding) == text


def test_a_guessed_code_page_is_noted(saved: Save) -> None:
    (note,) = read(saved(FORMS["cp1252"]))[0].notes
    assert "Windows-1252; if line 1 should not read 'Zürich,Genève'" in note


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(saved: Save, message: str) -> None:
    with pytest.raises(InputError, match=f"input.dat.*{message}"):
        read(saved(FAULTS[message]))


def test_a_missing_file_is_named(tmp_path: Path) -> None:
    with pytest.raises(InputError, match="absent: cannot read the file"):
        read(tmp_path / "absent")


def test_a_bomb_is_refused_without_being_kept(saved: Save, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**25)
    monkeypatch.setattr(packing, "_TRUSTED_BYTES", 2**20)
    member = gzip.compress(b"1 2\n" * 2**19)
    assert len(text_of(saved(member * 2))) == 2**22
    bomb = saved(member * 100)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more than the limit"):
            read(bomb)
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()
