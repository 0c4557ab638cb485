"""Turn a file into plain text with Unix line ends: the one place where input is decoded."""

import codecs
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass

from chance_pareto.errors import InputError
from chance_pareto.readers import limits
from chance_pareto.readers.messages import problem, quote
from chance_pareto.readers.packing import read_unpacked

FilePath = str | os.PathLike[str]

_MARKS = (  # UTF-32's mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w-]{1,30})["']""")
_WEB_PAGE = re.compile(r"<(!doctype\s+html|html|head|body|title|h1|p|div|script|meta)[\s>]", re.I)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_OPENING = re.compile(r"\s*(.{0,2000})", re.DOTALL)


@dataclass(frozen=True)
class Text:
    """A decoded file. Readers add to `notes` what they skip or assume."""

    name: str
    content: str
    packing: list[str]
    notes: list[str]

    @property
    def opening(self) -> str:
        """Enough of the start to tell the format by."""
        match = _OPENING.match(self.content)
        return match[1] if match else ""

    def error(self, cause: str, line: int | None = None) -> InputError:
        return problem(self.name, cause, line)

    def described(self, form: str) -> str:
        """The file and its format, for a summary: "roads.gz (edge list, gzip)"."""
        return f"{self.name} ({', '.join([form, *self.packing])})"

    def lines(self) -> Iterator[tuple[int, int, str]]:
        """Number, offset and text of each line, without splitting the whole file."""
        for number, match in enumerate(re.finditer(r"^.*$", self.content, re.M), 1):
            yield number, match.start(), match[0]


def read_text(path: FilePath) -> Text:
    """Read, unpack and decode a file, and refuse what is plainly not data."""
    name = os.fsdecode(path)
    data, packing = read_unpacked(name)
    notes: list[str] = []
    content = _decode(name, data, notes).replace("\ufeff", "")  # joined files have inner marks
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = Text(name, content.rstrip("\x1a"), packing, notes)  # DOS ends a file with Ctrl-Z
    limits.check(name, content.count("\n"), limits.MAX_LINES, "lines")
    if not text.opening:
        raise text.error("the file is empty.")
    if control := _CONTROL.search(text.content):
        raise text.error(
            f"this is not a text file: it holds the byte {quote(control[0])}. Save it as CSV.",
            content.count("\n", 0, control.start()) + 1,
        )
    if text.opening.startswith("<") and _WEB_PAGE.search(text.opening):
        raise text.error("this is an HTML page, not data. Download the file itself.")
    if text.opening.startswith("version https://git-lfs"):
        raise text.error("this is a Git LFS pointer, not data. Run `git lfs pull`.")
    return text


def _decode(name: str, data: bytes, notes: list[str]) -> str:
    evident = _evident_encoding(data)
    try:
        return data.decode(evident or "UTF-8")
    except (LookupError, ValueError) as error:
        if evident or not isinstance(error, UnicodeDecodeError):
            raise problem(name, f"not valid {evident} text. Save it as UTF-8.") from error
        start = error.start
    line = data.count(b"\n", 0, start) + 1
    if not data[:start].isascii() or not data[start:].decode(errors="ignore").isascii():
        raise problem(name, "the text is partly UTF-8 and partly not. Save it as UTF-8.", line)
    try:
        content = data.decode("cp1252")
    except UnicodeDecodeError as error:
        raise problem(
            name, "neither UTF-8 nor Windows-1252 text. Save it as UTF-8.", line
        ) from error
    sample = content[content.rfind("\n", 0, start) + 1 : start + 20].splitlines()[0]
    notes.append(
        f"{name} is not UTF-8 and was read as Windows-1252; if line {line} should not read "
        f"{quote(sample)}, save the file as UTF-8"
    )
    return content


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each digit and separator.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(10 * min(even, odd), len(data[:2000]) // 10):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    declared = _XML_ENCODING.match(data)
    return declared[1].decode() if declared else None
