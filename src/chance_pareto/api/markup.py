"""Pieces of HTML. Whatever comes from a user passes through `text`, and so stays text."""

from collections.abc import Iterable, Sequence
from html import escape

from chance_pareto.api.findings import Findings
from chance_pareto.api.labels import for_xml
from chance_pareto.api.summary import lines_of

LONGEST_TEXT = 2000


class Markup(str):
    """What is HTML already."""

    __slots__ = ()


def text(content: object) -> Markup:
    if isinstance(content, Markup):
        return content
    return Markup(escape(for_xml(str(content), LONGEST_TEXT)))


def tag(name: str, *content: object, **attributes: str) -> Markup:
    """An attribute may end in _, as `class_` must."""
    opening = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    return Markup(f"<{name}{opening}>{''.join(map(text, content))}</{name}>")


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], kind: str) -> Markup:
    top = tag("thead", tag("tr", *(tag("th", heading, scope="col") for heading in headings)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("table", top, body, class_=kind)


def summary_table(result: Findings, best: Findings | None) -> Markup:
    """For a notebook. Its classes keep MathJax from reading a label's $ signs."""
    left = "text-align: left"
    rows = [tag("tr", tag("td", note, colspan="2", style=left)) for note in result.notes]
    rows += (
        tag("tr", tag("th", name, style=left), tag("td", line, style=left))
        for name, line in lines_of(result, best).items()
    )
    return tag("table", *rows, class_="tex2jax_ignore mathjax_ignore")
