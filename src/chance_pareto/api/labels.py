"""Labels as a file can hold them."""

import re

# All that XML 1.0 forbids. Workbooks and SVG pictures are XML.
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_NO_CHARACTER = re.compile(r"[\ud800-\udfff\ufffe\uffff]")


def encodable(text: str, encoding: str = "utf-8") -> str:
    """With an escape for what the encoding lacks. Even UTF-8 lacks a lone surrogate."""
    return text.encode(encoding, "backslashreplace").decode(encoding)


def for_xml(label: str, longest: int) -> str:
    r"""With no character that XML forbids, and cut to a length in UTF-16 units, as Excel counts.

    >>> print(for_xml("a\x00b\uffff", 20), for_xml("abcdef", 4))
    a b\uffff abc…
    """
    text = _NO_CHARACTER.sub(lambda found: f"\\u{ord(found[0]):04x}", _CONTROL.sub(" ", label))
    units = text.encode("utf-16-le")
    if len(units) <= 2 * longest:
        return text
    return units[: 2 * (longest - 1)].decode("utf-16-le", "ignore") + "…"
