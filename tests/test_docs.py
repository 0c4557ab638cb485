"""The links, anchors and pictures of the README and the docs. No web address is fetched."""

import re
from collections import Counter
from itertools import pairwise
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

import pytest
from PIL import Image

from problems import ROOT

markdown_it = pytest.importorskip("markdown_it")

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SVG = "{http://www.w3.org/2000/svg}"


def tokens_of(page):
    return markdown_it.MarkdownIt("commonmark").enable("table").parse(page.read_text("utf-8"))


def anchors_of(page):
    """As GitHub makes them from the headings."""
    seen = Counter()
    for opening, heading in pairwise(tokens_of(page)):
        if opening.type == "heading_open":
            text = "".join(part.content for part in heading.children)
            name = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
            yield f"{name}-{seen[name]}" if seen[name] else name
            seen[name] += 1


def addresses_in(page):
    for block in tokens_of(page):
        for token in block.children or ():
            if token.type in ("link_open", "image"):
                yield token.attrGet("href" if token.type == "link_open" else "src") or ""


def is_whole_picture(path):
    try:
        if path.suffix == ".svg":
            root = ElementTree.parse(path).getroot()
            return root.tag == f"{SVG}svg" and len(root) > 0
        with Image.open(path) as picture:
            picture.load()
        return True
    except (OSError, ElementTree.ParseError):
        return False


def fault_of(address, page):
    parts = urlsplit(address)
    if parts.scheme:
        return None
    path = page.parent / unquote(parts.path) if parts.path else page
    if not path.exists():
        return "missing"
    if not (any(path.iterdir()) if path.is_dir() else path.stat().st_size):
        return "empty"
    if path.suffix in (".svg", ".png", ".jpg", ".gif") and not is_whole_picture(path):
        return "no picture"
    if path.suffix == ".md" and parts.fragment and unquote(parts.fragment) not in anchors_of(path):
        return "no such heading"
    return None


def faults_in(page):
    return {address: fault for address in addresses_in(page) if (fault := fault_of(address, page))}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    assert faults_in(page) == {}


def test_each_kind_of_fault_is_found(tmp_path):
    (tmp_path / "empty.svg").touch()
    (tmp_path / "cut.svg").write_text("<svg")
    (tmp_path / "cut.png").write_bytes((ROOT / "docs/front.png").read_bytes()[:2000])
    (tmp_path / "page.md").write_text(
        "# A study's `runs.csv`\n\n[fine](#a-studys-runscsv) `[code](no.md)` [a](page.md#b)\n\n"
        "| A table |\n| --- |\n| [b](gone.md) ![c](empty.svg) ![d](cut.svg) ![e](cut.png) |\n"
    )
    assert faults_in(tmp_path / "page.md") == {
        "page.md#b": "no such heading",
        "gone.md": "missing",
        "empty.svg": "empty",
        "cut.svg": "no picture",
        "cut.png": "no picture",
    }
