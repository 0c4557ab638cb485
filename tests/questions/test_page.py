"""The report, as a parser reads it and as a browser shows it."""

import html
import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from chance_pareto import assess, solve
from chance_pareto.api.plot import plot_worth
from chance_pareto.api.summary import number
from chance_pareto.cli import main

LABELS = [
    "<script>document.title = 'ran'</script>",
    '"><img src=x onerror=alert(1)>',
    "R&amp;D $x^$ {0} </table>",
    "מרפאה 7",
    "w" * 300,
]
PROJECTS = pd.DataFrame(
    {"item": LABELS, "value": [9, 7, 4, 11, 1], "mean": [16, 9, 4, 25, 1], "std": [5, 1, 1, 2, 1]}
)
BROWSER = next(filter(None, map(shutil.which, ["chromium", "google-chrome"])), None)
OFFLINE = "--disable-background-networking --disable-component-update --disable-sync --no-first-run"
# Run in a page of its own, which has the report in a frame as narrow as a telephone.
PROBE = """<iframe width=380 height=800 src=plan.html></iframe><pre id=found></pre><script>
onload = () => {
  const page = frames[0].document, all = name => [...page.querySelectorAll(name)];
  found.textContent = JSON.stringify({
    title: page.title,
    cells: all("td:first-child").map(cell => cell.innerText),
    pictures: all("svg").map(picture => picture.getBoundingClientRect().height),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    loaded: frames[0].performance.getEntriesByType("resource").length,
  });
};
</script>"""


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(source)
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.texts.append(data)


def page_of(result, folder):
    result.report(folder / "plan.html")
    return Page((folder / "plan.html").read_text("utf-8"))


@pytest.fixture(scope="module")
def result():
    return solve(PROJECTS, budget=70, alpha=0.1)


def test_it_has_the_figures_and_labels_stay_text(result, tmp_path):
    page = page_of(result, tmp_path)
    for level in (50, 80, 90):
        assert f"P{level} {number(result.quantile(level / 100))}" in page.text
    assert "is worth more than 32, so this plan is optimal." in page.text
    assert f"{LABELS[0]} {25 / 32:.1%}" in page.text
    assert page.tags.count("svg") == 2
    for shown in (page, Page(result._repr_html_())):
        assert all(label in shown.text for label in LABELS)
        assert not {"script", "img"} & set(shown.tags)
    addresses = [value for name, value in page.attributes if name.endswith(("href", "src"))]
    assert all(address.startswith(("#", "data:")) for address in addresses)


@pytest.mark.skipif(not BROWSER, reason="it needs Chromium")
def test_in_a_browser(result, tmp_path):
    result.report(tmp_path / "plan.html")
    (tmp_path / "probe.html").write_text(PROBE)
    command = [BROWSER, "--headless", "--disable-gpu", *OFFLINE.split()]
    command += ["--no-sandbox"] * (os.geteuid() == 0)
    command += ["--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files"]
    command += [f"--user-data-dir={tmp_path}/own", "--dump-dom", (tmp_path / "probe.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    found = json.loads(html.unescape(re.search('"found">(.*?)</pre>', shown)[1]))
    assert found["title"] == "The plan: 5 of 5 items"
    assert set(LABELS) <= set(found["cells"])
    assert [height > 100 for height in found["pictures"]] == [True, True]
    assert (found["overflow"], found["loaded"]) == (0, 0)


def test_the_best_value_never_falls_as_the_budget_rises():
    front = pd.DataFrame({"weight": [0, 5, 3, 4, 9], "value": [0, 2, 6, 5, 7]})
    curve = plot_worth(front, (9, 7), 10, Figure().add_subplot()).lines[0]
    assert all((np.diff(own) >= 0).all() for own in curve.get_data())
    assert dict(zip(*curve.get_data(), strict=True)) == {0: 0, 3: 6, 4: 6, 9: 7}


POINTS = {"x": [0, 1, 5, 9], "y": [0, 0, 0, 0]}
CASES = {
    "reaches the target at a risk of at most 10% with less than": lambda: solve(
        PROJECTS, target="50%", alpha=0.1
    ),
    "with less than 4 items": lambda: solve(nx.karate_club_graph(), target="100%"),
    "has a total distance below 5": lambda: solve(
        POINTS, kind="points", objective="facility-location", max_items=2
    ),
    "With 99.9% confidence": lambda: solve(
        PROJECTS[["item", "value"]],
        objective="sum",
        scenarios=lambda random, rows: random.gamma(4, 1, (rows, 5)),
        budget=15,
        alpha=0.1,
        iterations=1000,
    ),
    "Nothing is selected": lambda: solve(PROJECTS, budget=0.1, alpha=0.1),
    "is above the permitted 10%": lambda: assess(LABELS, PROJECTS, budget=50, alpha=0.1),
    "at most 65.62% from the best": lambda: assess(LABELS[3:4], PROJECTS, budget=70, alpha=0.1),
    "none was found to compare": lambda: assess(
        LABELS, PROJECTS, budget=50, alpha=0.1, limits="count >= 6"
    ),
}


@pytest.mark.parametrize("words", CASES)
def test_it_says_what_is_proven_of_each_kind_of_result(words, tmp_path):
    page = page_of(CASES[words](), tmp_path)
    assert words in page.text
    assert not re.search(r"\b(nan|None|inf)\b", page.text)


def test_the_command_writes_it_and_spares_its_input(tmp_path):
    PROJECTS.to_csv(source := tmp_path / "p.csv", index=False)
    command = ["solve", str(source), "--budget", "70", "--alpha", "0.1", "--report"]
    main([*command, str(tmp_path / "plan.html")])
    assert LABELS[3] in (tmp_path / "plan.html").read_text("utf-8")
    with pytest.raises(SystemExit, match="input"):
        main([*command, str(source)])
