"""The one place where input is decoded, into text with Unix line ends."""

import codecs
import re
from collections.abc import Iterator

from chance_pareto.readers import limits
from chance_pareto.readers.messages import Origin, quote

_MARKS = {  # UTF-32's mark begins with UTF-16's, so it comes first
    "UTF-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "UTF-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "UTF-8": (codecs.BOM_UTF8,),
}
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w-]{1,30})["']""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# Windows-1252 lacks these bytes, and its languages have no such runs of accents.
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}")


def decoded(origin: Origin, data: bytes, encoding: str | None) -> str:
    text = _decode(origin, data, encoding).replace("\ufeff", "")  # joined files have inner marks
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a")  # DOS ends a file with Ctrl-Z
    limits.check(origin, text.count("\n"), limits.MAX_LINES, "lines")
    if not text or text.isspace():
        raise origin.error("the file is empty.")
    if control := _CONTROL.search(text):
        raise origin.error(
            f"this is not a text file: it holds the byte {quote(control[0])}. Save it as CSV.",
            line_at(text, control.start()),
        )
    return text


def check_line_lengths(origin: Origin, text: str) -> None:
    """Leaps to the last line end within reach, so it does not visit each line."""
    start, limit = 0, limits.MAX_LINE_LENGTH
    while len(text) - start > limit:
        end = text.rfind("\n", start, start + limit + 1)
        if end < 0:
            cause = f"the line is longer than the limit of {limit:,} characters"
            raise origin.error(f"{cause}. Give each row a line of its own.", line_at(text, start))
        start = end + 1


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def data_lines(text: str, comments: tuple[str, ...]) -> Iterator[tuple[int, re.Match[str]]]:
    """The lines that say something, with their numbers, without splitting the whole text."""
    for number, line in enumerate(re.finditer(r"^[ \t]*(.*)", text, re.M), 1):
        if line[1].strip() and not line[1].startswith(comments):
            yield number, line


def _decode(origin: Origin, data: bytes, wanted: str | None) -> str:
    """`wanted` is for the files that are not Unicode, so a problem's files need not agree."""
    encoding = _evident_encoding(data)
    if not encoding:
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            if not wanted:
                return _as_western(origin, data, error.start)
            encoding = wanted
    try:
        return data.decode(encoding)
    except (LookupError, ValueError) as error:
        raise origin.error(f"not valid {encoding} text. Save it as UTF-8.") from error


def _as_western(origin: Origin, data: bytes, start: int) -> str:
    line, text = data.count(b"\n", 0, start) + 1, data.decode("cp1252", "replace")
    cure = "name its code page, as in `--encoding cp1251`"
    if not data[:start].isascii() or not data[start:].decode(errors="ignore").isascii():
        raise origin.error(f"the text is partly UTF-8 and partly not. Mend it, or {cure}.", line)
    sample = quote(text[text.rfind("\n", 0, start) + 1 : start + 20].splitlines()[0])
    if _NOT_WESTERN.search(data, start):
        raise origin.error(f"{sample} is neither UTF-8 nor Windows-1252: {cure}.", line)
    origin.note(
        f"read {origin.name} as Windows-1252; if line {line} should not read {sample}, {cure}"
    )
    return text


def _evident_encoding(data: bytes) -> str | None:
    if marked := [encoding for encoding, marks in _MARKS.items() if data.startswith(marks)]:
        return marked[0]
    # Without a mark, UTF-16 shows in the zero half of each digit and separator.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(10 * min(even, odd), len(data[:2000]) // 10):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    declared = _XML_ENCODING.match(data)
    return declared[1].decode() if declared else None
