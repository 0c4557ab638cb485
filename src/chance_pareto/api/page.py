"""The report: one page that stands alone, for whoever decides."""

import io
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from chance_pareto import __version__
from chance_pareto.api.findings import Findings
from chance_pareto.api.markup import Markup, summary_table, table, tag
from chance_pareto.api.plot import plot_cost, plot_worth
from chance_pareto.api.proven import what_is_proven
from chance_pareto.api.summary import LABELS_SHOWN, is_fixed, is_unbeaten, number, only_counts
from chance_pareto.pictures import BLUE, VERMILION
from chance_pareto.problem.costs.totals import Total

LEVELS = 50, 80, 90
MOST_DRIVERS = 10
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"  # so it can load nothing
STYLE = f"""
body {{ font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff;
  max-width: 50rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }}
h1 {{ font-size: 1.7rem; margin-bottom: .5rem; }}
h2 {{ font-size: 1.2rem; margin: 2.2rem 0 .4rem; break-after: avoid; }}
dl {{ display: flex; flex-wrap: wrap; gap: .6rem; margin: 1rem 0; }}
dl div {{ flex: 1 1 7rem; background: #f1f5f8; border-radius: 6px; padding: .6rem .8rem; }}
dt, footer, .aside {{ color: #555; font-size: .87rem; }}
dd {{ margin: 0; font-size: 1.35rem; font-weight: 600; }}
.proof, .warning {{ border-left: 4px solid {BLUE}; padding: .4rem .9rem; }}
.warning {{ border-color: {VERMILION}; background: #fdf2ea; }}
figure {{ margin: 0; break-inside: avoid; }}
svg {{ width: 100%; height: auto; }}
table {{ border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .25rem .5rem; border-bottom: 1px solid #ddd; vertical-align: top; }}
.items th, .items td {{ text-align: right; }}
.items tr > :first-child {{ text-align: left; overflow-wrap: anywhere; min-width: 6rem; }}
.drivers td:last-child {{ width: 45%; }}
.bar {{ height: 1rem; margin-top: .25rem; background: {BLUE}; print-color-adjust: exact; }}
.wide {{ overflow-x: auto; }}
footer {{ margin-top: 2.5rem; }}
footer td {{ overflow-wrap: anywhere; }}
"""


class Contents(NamedTuple):
    result: Findings
    best: Findings | None  # that a plan is compared with
    ranking: pd.DataFrame
    front: pd.DataFrame  # that of the best, if there is one
    cost: Total


def page_of(contents: Contents) -> str:
    result, best, *_ = contents
    is_plan = result.broken_limits is not None
    title = f"{'Your plan' if is_plan else 'The plan'}: {result.size:,} of {result.n:,} items"
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        f'<link rel="icon" href="data:,">{tag("title", title)}<style>{STYLE}</style>'
    )
    parts = [tag("h1", title), _figures(_headline(result))]
    if 0 < result.size <= LABELS_SHOWN:
        parts.insert(1, tag("p", _listed(result.selection)))
    parts += (tag("p", warning, class_="warning") for warning in _warnings(result))
    parts.append(tag("p", what_is_proven(result, best), class_="proof"))
    for section in (_cost, _drivers, _worth, _comparison, _plan):
        parts += section(contents)
    details = summary_table(result, best)
    parts.append(
        tag(
            "footer",
            tag("h2", "How this was found"),
            details,
            tag("p", f"chance-pareto {__version__}"),
        )
    )
    body = "\n".join(parts)
    return f'<!doctype html>\n<html lang="en"><head>{head}</head>\n<body>\n{body}\n</body></html>\n'


def _headline(result: Findings) -> dict[str, str]:
    shown = {"Value": number(result.value)}
    if result.total_distance is not None:
        shown = {"Total distance": number(result.total_distance)}
    elif result.target is not None:
        shown["Target"] = number(result.target)
    if only_counts(result):
        return shown | {"Items": f"{result.size:,}"}
    shown["Cost" if is_fixed(result) else "Expected cost"] = number(result.expected_weight)
    if result.budget is not None:
        shown["Budget" if result.target is None else "Budget needed"] = number(result.budget)
        if not is_fixed(result):
            at_most = "" if result.risk_kind == "exact" else "≤ "
            shown["Risk of overrun"] = f"{at_most}{_percent(result.risk)}"
    return shown


def _percent(probability: float) -> str:
    return f"{100 * probability:.3g}%"


def _figures(shown: dict[str, str]) -> Markup:
    return tag(
        "dl", *(tag("div", tag("dt", name), tag("dd", text)) for name, text in shown.items())
    )


def _warnings(result: Findings) -> Iterator[str]:
    if is_fixed(result) and result.risk:
        yield "The plan costs more than the budget."
    elif result.alpha and result.risk > result.alpha:
        verb = "is" if result.risk_kind == "exact" else "may be"
        yield f"The risk of overrun {verb} above the permitted {_percent(result.alpha)}."
    if broken := result.broken_limits:
        yield f"The plan breaks these limits: {'; '.join(broken)}."
    yield from (note for note in result.notes if note[:1].isupper() and note.endswith("."))


def _cost(contents: Contents) -> Iterator[Markup]:
    if only_counts(result := contents.result):
        return
    yield tag("h2", "What it may cost")
    yield _figures({f"P{level}": number(contents.cost.quantile(level / 100)) for level in LEVELS})
    meaning = "The cost stays within P80 in 80 cases of 100, and so on."
    if is_fixed(result):
        meaning = "The costs are fixed, so these are all the same."
    elif result.risk_kind == "certified":
        meaning += " These are estimates from scenarios, so the stated risk has a margin on top."
    yield tag("p", meaning, class_="aside")
    figure = _new_figure()
    plot_cost(contents.cost, result.budget, figure.add_subplot())
    yield _inline(figure, "The probability of staying within each cost, with the budget marked")


def _drivers(contents: Contents) -> Iterator[Markup]:
    drivers = contents.ranking.sort_values("risk_share", ascending=False, kind="stable")
    drivers = drivers[drivers["risk_share"] > 0].head(MOST_DRIVERS)
    if drivers.empty:
        return
    shares = drivers["risk_share"].tolist()
    rows = (
        (
            tag("bdi", item),
            f"{share:.1%}",
            tag("div", class_="bar", style=f"width: {share / shares[0]:.1%}"),
        )
        for item, share in zip(drivers["item"], shares, strict=True)
    )
    yield tag("h2", "What drives the risk")
    yield tag("p", "Each item's share of the variance of the total cost.", class_="aside")
    yield table(["Item", "Share", ""], rows, "items drivers")


def _worth(contents: Contents) -> Iterator[Markup]:
    result, best, _, front, cost = contents
    if not (solved := result if result.broken_limits is None else best):
        return
    across = "Budget" + (f" at a risk of {_percent(solved.alpha)}" if solved.alpha else "")
    across = "Items" if only_counts(solved) or solved.budget is None else across
    needs = result.weight
    if best and not result.alpha and result.budget is not None and solved.alpha:
        needs = cost.quantile(1 - solved.alpha)
    figure = _new_figure()
    ax = plot_worth(front, (needs, result.value), result.budget, figure.add_subplot())
    ax.set(xlabel=across, ylabel="Value" if result.total_distance is None else "Distance saved")
    yield tag("h2", "What a smaller budget buys")
    yield tag(
        "p",
        "The best value that was found for each. Only its end is covered by the proof.",
        class_="aside",
    )
    yield _inline(figure, "The best value found against the budget")


def _comparison(contents: Contents) -> Iterator[Markup]:
    result, best, *_ = contents
    if not best or result.optimal or is_unbeaten(result, best):
        return
    yield tag("h2", "The best plan that was found")
    yield _figures(_headline(best))
    for verb, own, other in (("adds", best, result), ("drops", result, best)):
        others = set(other.selection)
        if labels := [label for label in own.selection if label not in others]:
            yield tag("p", tag("strong", f"It {verb}: "), _listed(labels))


def _listed(labels: list[object]) -> Markup:
    return Markup(", ".join(tag("bdi", label) for label in labels))


def _plan(contents: Contents) -> Iterator[Markup]:
    result, ranking = contents.result, contents.ranking
    columns = {"gain": "Adds", "cost": "Cost" if is_fixed(result) else "Expected cost"}
    columns |= {"value": "Value so far", "total_cost": "Cost so far"}
    if only_counts(result):
        columns = {name: columns[name] for name in ("gain", "value")}
    if result.total_distance is not None:
        columns = {name: own for name, own in columns.items() if name not in ("gain", "value")}
        columns["total_distance"] = "Total distance so far"
    cells = (_aligned(ranking[name].tolist()) for name in columns)
    rows = zip((tag("bdi", item) for item in ranking["item"]), *cells, strict=True)
    yield tag("h2", "The items, in the order in which to buy them")
    yield tag("div", table(["Item", *columns.values()], rows, "items"), class_="wide")


def _aligned(column: list[float]) -> list[str]:
    """With the same decimals in each cell: those of the largest, which has five digits."""
    largest = max((abs(cell) for cell in column if cell < math.inf), default=0)
    decimals = max(4 - math.floor(math.log10(largest or 1)), 0)
    while decimals and all(round(cell, decimals) == round(cell, decimals - 1) for cell in column):
        decimals -= 1
    form = f",.{decimals}f" if 1e-4 < largest < 1e15 else ".5g"
    return [format(cell, form) if cell < math.inf else "no route" for cell in column]


def _new_figure() -> Figure:
    return Figure(figsize=(7.2, 3.6), layout="constrained")


def _inline(figure: Figure, description: str) -> Markup:
    """No label of the user's is in a figure."""
    picture = io.StringIO()
    with rc_context({"svg.hashsalt": description, "svg.fonttype": "none"}):
        figure.savefig(picture, format="svg")
    svg = picture.getvalue()
    svg = svg[svg.index("<svg") :]
    # In a page it needs no namespace, and its groups' names would repeat.
    svg = re.sub(r'(?s)<metadata>.*?</metadata>| xmlns(:\w+)?="[^"]*"|(?<=<g) id="[^"]*"', "", svg)
    return tag("figure", Markup(svg), role="img", **{"aria-label": description})
