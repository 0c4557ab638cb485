"""Signs that a part of a table of costs, which is not read, says how uncertain they are.

To leave such a part out is to state a false risk, so a sign need only be plausible.
"""

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.labels import LabelFinder
from chance_pareto.model.laws import FIXED, Law
from chance_pareto.readers.messages import Origin
from chance_pareto.readers.tables.amounts import to_floats
from chance_pareto.readers.tables.cells import Percentage
from chance_pareto.readers.tables.headings import (
    AXIS,
    GAP,
    LATITUDE,
    LONGITUDE,
    VALUE,
    is_name,
    key,
    means,
    mentions,
    words_of,
)
from chance_pareto.readers.tables.table import Table

_PLUS_MINUS = r"[±∓]|\+ ?/? ?[-−–]|[-−–] ?/ ?\+"
# Headings that mean uncertainty, whatever else they say. A stem may be part of a longer word.
_STEMS = (
    r"uncertain|unsicher|incert|onzeker|varian[cz]|variation|variabilit|deviat|deviaz|abweich"
    r"|[ée]cart|desvia|desvio|afwijk|streuung|spreiding|schwankung|dispersi|volatil|stdev|stddev"
    r"|stderr|[ck]orr[eé]la[tcz]|copula|contingenc|skew|kurtos|quantil|percentil|quartil|optimist"
    r"|pessimist|overrun|toleran[cz]|plusminus|plusorminus|halfwidth|halfrange|lognorm"
    r"|fluctuat|odchyl|hajonta|osäker|usikker|szórás|표준편차|분산"
    r"|[σ\u03c1]\d?$|отклонен|дисперси|погрешн|标准差|標準偏差|方差|误差|誤差"
)
_ABBREVIATIONS = r"std\w?|sd|[rg]sd|stabw|sigma|cv|cov|covar|corr|rho|moe|iqr|rmse|unc|pess"
# Words that mean it unless the heading names another subject, as "max speed" does.
_OF_ANY_CELLS = (
    r"distributions?|distrib|distr|verteilung|distribuci[oó]n|law|loi|pdf|risks?|risiko|risque"
    r"|riesgo|confidence|certainty|accuracy|precision|errors?|fehler|erreur|spread"
)
_OF_NUMBERS = (
    r"lo|hi|low(er|est)?|high(er|est)?|upper|lb|ub|[lu]cl|min|max|m[ií]nim[aou]m?|m[aá]xim[aou]m?"
    r"|minimal|maximal|best|worst|(best|worst)case|(lower|upper)?bounds?|range|interval|ci|se|sem"
    r"|err|var|cvar|mad|pm|margin|buffer|reserve|allowance|delta|δ|noise|likely|mostlikely|mode"
    r"|median|shape|scale|alpha|beta|prob|probability|likelihood|chance|scenarios?|samples?"
    r"|dev|tol|s|opt|upside|downside|swing|spanne|bandbreite|untergrenze|obergrenze"
)
_QUANTILE = r"(?<![a-z])[pq][ _-]?\d{1,2}(?!\d)|^\W*\d[\d.,]* ?%\W*$|^0[.,]\d+$|^[-+%~]$"
_OTHER_SUBJECT = (
    r"capacity|speed|staff|people|population|residents|votes|score|rating|age|height|area|leng(th)?"
    r"|distance|km|radius|lat|lon|latitude|longitude|temp|temperature|year|date|benefit|npv|profit"
    r"|revenue|reduction|owner|name|id|cent(er|re)|firm|school|street|priority|income|hub"
)
# The words that may go with those of _OF_NUMBERS. Any other names a subject, as in "max beds".
_NO_SUBJECT = (
    r"value|amount|total|est|estimated?|case|limit|end|mean|expected|abs|absolute|rel|relative|pct"
    r"|percent|spend|budget|outlay|expenses?|quoted?|bid|capex|opex|weights?|unit|of|in|the|most"
    r"|eur|usd|gbp|chf|[kmb]|keur|kusd"
)
_COST = re.compile(r"(?i)costs?|prices?|kosten")
_MINUTES = re.compile(r"(?i)(time|duration)[\W_]*min(?![a-z])")
_KNOWN = "|".join([LATITUDE, LONGITUDE, AXIS, VALUE, _OTHER_SUBJECT, "status"])

_SPELLINGS = {
    "normal": r"norm|normal|normally|gauss|gaussian|n",
    "uniform": r"unif|uniform|u",
    "lognormal": r"lognorm|lognormal|lognormally|lnorm",
    "triangular": r"tri|triang|triangle|triangular",
    "pert": r"(beta)?pert",
    FIXED: r"fixed|constant|deterministic|certain|point",
}
# "Normal" may be a priority and "beta" a team, so those count only in a column of nothing else.
_SURELY_A_LAW = (
    r"log[-_ ]?norm(al)?|triang(le|ular)?|(beta[-_ ]?)?pert|weibull|poisson|gaussian|gumbel|laplace"
)
_MAY_BE_A_LAW = (
    r"norm|normal|uniform|gamma|beta|exponential|binomial|bernoulli|pareto|cauchy|student"
    r"|tri"
)
_RANGE = re.compile(r"[\d.,]+ ?(-|–|to|\.\.) ?[\d.,]+")
_WIDEST_RANGE = 4  # a cost over its low estimate, or a high one over the cost


def names_uncertainty(name: object) -> bool:
    """Whether a heading, a row's label or a sheet's name can hardly mean anything else."""
    return bool(
        re.search(_PLUS_MINUS, str(name))
        or re.search(_STEMS, re.sub(r"[\W_]", "", str(name).casefold()))
        or means(r"distributions?|law", name)
        or mentions(_ABBREVIATIONS, _COST.sub(" ", str(name)))
    )


def uncertain_columns(
    table: Table, unused: Sequence[int], rows: Mapping[Hashable, int], costs: Floats, law: Law
) -> list[int]:
    """The unused columns that may say more of the costs than that they follow `law`.

    `rows` has each item's row, in the order of `costs`.
    """
    doubtful = []
    for at in unused:
        cells = table.values(at)
        if all(GAP.fullmatch(cell) or spells(law.name, cell) for cell in cells):
            continue
        if (
            _heading_speaks(table.heading(at), cells)
            or _cells_speak(cells)
            or (law.is_fixed and _may_be_the_spread(table, at, cells))
        ):
            doubtful.append(at)
    return (
        doubtful
        or _covariances(table, unused, rows)
        or _range(table, unused, [*rows.values()], costs)
    )


def _is_known(heading: Hashable) -> bool:
    return is_name(heading) or means(_KNOWN, heading)


def spells(law: str, cell: str) -> bool:
    """Whether the cell names this law, and gives no parameters that could differ."""
    plain = re.fullmatch(r"[a-zA-Z _-]*[a-zA-Z] ?", cell)
    spellings = _SPELLINGS.get(law) or re.escape(key(law))
    return bool(plain) and means(rf"(risk)?({spellings})(distribution|distributed)?", cell)


def _heading_speaks(heading: Hashable, cells: set[str]) -> bool:
    if names_uncertainty(heading):
        return True
    words, of_costs = _COST.subn(" ", _MINUTES.sub(r"\1", str(heading)))
    if not of_costs and mentions(_OTHER_SUBJECT, words):
        return False
    has_digits = bool(re.search(r"\d", "".join(cells)))
    is_quantile = bool(re.search(_QUANTILE, words.strip(), re.I))
    parts = words_of(words)
    is_of_costs = of_costs or all(means(f"{_OF_NUMBERS}|{_NO_SUBJECT}", part) for part in parts)
    is_a_figure = is_quantile or (is_of_costs and mentions(_OF_NUMBERS, words))
    return mentions(_OF_ANY_CELLS, words) or bool(has_digits and is_a_figure)


def _cells_speak(cells: set[str]) -> bool:
    text = "\n".join(cells)  # one search is quicker than one for each cell
    if re.search(rf"({_PLUS_MINUS}) ?[^\d\n]?\d", text):
        return True
    if re.search(rf"(?im)^(risk)?({_SURELY_A_LAW})( ?\(.*| distribution)?$", text):
        return True
    is_law = re.compile(rf"(?i)(risk)?({_MAY_BE_A_LAW})( ?\(.*| distribution)?").fullmatch
    return any(map(is_law, cells)) and all(
        is_law(cell) or GAP.fullmatch(cell) or spells(FIXED, cell) for cell in cells
    )


def _may_be_the_spread(table: Table, at: int, cells: set[str]) -> bool:
    """Beside costs that have none: percentages, ranges, or numbers under no heading."""
    heading = table.heading(at)
    if _is_known(heading) or at < max(table.n_index, 1):
        return False
    is_unheaded = re.fullmatch(r"(Unnamed: \d+)?", str(heading)) and table.content(at) != "text"
    return bool(
        is_unheaded
        or "%" in str(heading)
        or (mentions("estimates?|quotes?", heading) and any(map(_RANGE.fullmatch, cells)))
        or any(re.fullmatch(r"[-+\d.,\s]+%", cell) for cell in cells if "%" in cell)
        or any(isinstance(cell, Percentage) for cell in table.columns[at])
    )


def _covariances(table: Table, unused: Sequence[int], rows: Mapping[Hashable, int]) -> list[int]:
    """Columns that are headed by items, unless they have the zero diagonal of distances."""
    finder, headed, has_diagonal = LabelFinder(rows), [], False
    for at in unused:
        item = finder.find(table.heading(at))
        if item is not None and table.content(at) != "text" and not _is_known(table.heading(at)):
            headed.append(at)
            has_diagonal |= not re.fullmatch(r"0([.,]0*)?", str(table.columns[at][rows[item]]))
    return headed if has_diagonal else []


def _range(table: Table, unused: Sequence[int], rows: list[int], costs: Floats) -> list[int]:
    """A column a little below the costs and one a little above, under whatever headings."""
    below, above = [], []
    aside = Origin(table.origin.name)  # takes the notes on numbers that are not used
    for at in unused:
        if at < table.n_index or _is_known(table.heading(at)) or table.content(at) == "text":
            continue
        with suppress(InputError):  # not all are numbers
            cells = table.columns[at][rows]
            own = to_floats(cells, lambda _, fault: aside.error(fault), aside, table.separator)
            if (own < costs).any() and ((own <= costs) & (costs <= own * _WIDEST_RANGE)).all():
                below.append(at)
            if (own > costs).any() and ((own >= costs) & (own <= costs * _WIDEST_RANGE)).all():
                above.append(at)
    return sorted(below + above) if below and above and len(rows) > 2 else []
