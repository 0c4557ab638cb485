"""What headings and cells are known to mean. A pattern must match the whole of a `key`."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

ID = r"s?(id|name|label|no|nr|number|code|index|idx)?"
_VERTEX = r"(node|vertex)?"

TAIL = rf"(source|src|from|tail|start|origin|upstream){_VERTEX}{ID}|{_VERTEX}(from|source)"
HEAD = (
    rf"(target|tgt|dst|dest|destination|to|head|end|downstream){_VERTEX}{ID}|{_VERTEX}(to|target)"
)
END = r"(node|vertex|item)(id)?[12ab]?|id[12ab]|[uvij]"
ITEM = (
    r"(item|set|sensor|facility|facilities|site|source|from|origin|candidate|station|depot"
    rf"|warehouse|store|test|testcase|pu|planningunit){ID}"
)
ELEMENT = (
    r"(element|target|client|customer|cover|to|destination|demandpoint|species|feature"
    rf"|requirement){ID}"
)
# As ArcGIS, QGIS and pgRouting head the two ends of a route.
ROUTE_START = r"(origin|facility)(o?id)|inputid|infid|startvid"
ROUTE_END = r"(destination|incident|target)(o?id)|nearfid|endvid"
# In a graph, two of these are two kinds of vertex.
THING = (
    r"(user|customer|client|person|author|actor|student|member|item|product|movie|film|book|paper"
    r"|group|event|course|tag|word|doc|document|site|species|element|set|sensor|test"
    rf"|patient|drug|gene|disease|company|project|skill|article){ID}"
)
INDEX = r"|row|unnamed\d*|index|level\d"  # what pandas and R put above row numbers
NAME = r"id|nr|name|label|key|code|item|(node|vertex)(id)?|fid|objectid|geoid|zip(code)?|plz|fips"
TRAIT = r"degree|group|class|label|community|cluster|category|type"  # of a vertex or a point
PLACE = (
    rf"{ITEM}|(town|city|place|location|village|point|zone|block"
    rf"|hospital|clinic|school|plot|tract){ID}"
)

PRESENCE = (
    r"(is|has|in)?(present|presence|cover(s|ed|age)?|member(ship)?|linked|link|connected|edge"
    r"|adjacent|exists?|detect(s|ed)|reach(es|ed|able)|observed|occurs|occurrence|found|hit"
    r"|range|value|weight|0)"
)
ABSENCE = r"(is)?(not|un|non)\w+|\w*(absent|missing|blocked|closed|excluded|removed)"
SIMILARITY = (
    r".*(similarity|score|affinity|benefit|utility|probability)|sim|value|weight|rating|quality"
    r"|relevance|correlation|cosine|coverage|strength|profit|gain|0?"
    r"|jaccard|dice|overlap|signal|count|freq|frequency"
)
PROBABILITY = (
    r"(p|pr|p(uv|ij)|chance|likelihood|\w*(prob|proba|probs|probability|probabilities)"
    r"|probability\w+)(pct|percent)?"
)
DISTANCE = (
    r"(?!inv).*(distance|(travel|drive|driving|walk|walking|response|access|trip)time|duration).*"
    r"|(dist|time|length|total)?(km|miles?|minutes|seconds|hours|kilomet(er|re)s|met(er|re)s)"
    r"|(dist|time)(m|mi|s|sec|h|min|mins)|dist|mins|dissimilarity|latency"
    r"|dist(mat|matrix|anz|ancia|anza)|entfernung(en)?|fahrzeit(en)?|trajet"
    r"|neardist"
)
ROUTE_COST = r"(total|agg).+|time|cost"
# What routing tools write beside a route's length. ArcGIS's shape is often a straight line.
BESIDE_A_ROUTE = r"\w*rank|(origin|destination|facility|incident)oid|oid|shapeleng(th)?"
LATITUDE = r"(\w*latitude?|breitengrad|(intpt|center|centre|site|stop)?lat)(deg|degrees|dd)?"
LONGITUDE = (
    r"(\w*longitude?|längengrad|(intpt|center|centre|site|stop)?(lon|lng|long))(deg|degrees|dd)?"
)
_GEOMETRY = "latitude", "longitude"
AXIS = r"(point|coord|pos|utm)?[xyz](coord|coordinate|m|km)?|easting|northing|(rechts|hoch)wert"

MEAN = r"mean|((mean|expected|fixed|unit|total)?(cost|price)s?|costmean|kosten)(eur|usd|gbp)?"
STD = r"(cost)?(std|sd|stdev|stddev|standarddeviation|sigma)"
WEIGHT = r"(mean|expected)?weights?(kg)?"  # the cost in a knapsack, where no other column is
_MONEY = r"[km]?(eur|usd|gbp|chf)?[km]?"  # a unit that stands in no brackets
OUTLAY = (  # likewise, and after that
    r"(estimated?|est|project|capital|initial|upfront|total)?"
    rf"(costs?|capex|investment|outlay|spend|expenses?)(estimate)?{_MONEY}"
)
_OF_COSTS = r"(costs?|prices?|capex|estimated?|est|case|bound|value)*"
_POINT = rf"{_OF_COSTS}({{}}){_OF_COSTS}{_MONEY}"
LOW = _POINT.format("lo|low|lower|lowest|min|minimum|optimistic|bestcase") + "|best"
LIKELY = _POINT.format(
    "(most|m)?(likely|probable)|likeliest|mode|ml|realistic|base|mid|best(estimate|guess)"
)
HIGH = _POINT.format("hi|high|higher|highest|upper|max|maximum|pessimistic|worst")
LAW = r"(cost)?(distribution|law)(type|name)?"
MAY_BE_LAW = r"(cost)?(distrib|distr|dist)(type|name)?"
WORTH = (
    r"(expected|estimated|net|total|business|annual|project)?(values?|benefits?|npv|presentvalue"
    rf"|profits?|utility|gain|return|revenue|savings?|score|worth|payoff|reward|nutzen){_MONEY}"
)
VALUE = r"values?|population|pop|people|demand|weight|residents|inhabitants|einwohner|importance"
REQUIRES, EXCLUDES = "requires", "excludes"
LINKS = f"{REQUIRES}|{EXCLUDES}"  # these hold labels, and not those of their own rows
AMOUNT = r"amounts?|quantity|qty|area|abundance|count|supply|units"
QUOTA = r"quotas?|(absolute)?targets?|wanted|needed|required|requirement|goal"
SHARE = r"prop|proportion|share|fraction|relativetargets?"
TOTAL = r"totals?|grandtotal|sum|average|all"

# In lower case. Among distances each means "no route", as infinity does.
NO_NUMBER = frozenset(
    {"", "-", "nan", "na", "n/a", "#n/a", "<na>", "null", "<null>", "\\n", "none", "∞"}
    | {"no route", "unreachable"}
)
GAP = re.compile("|".join([r"[-+]?inf(inity)?", *map(re.escape, sorted(NO_NUMBER))]), re.I)
SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL)!)")
_TRUTHS = (
    "1/0 1.0/0.0 true/false t/f yes/no y/n x/ ✓/ ✔/ present/absent wahr/falsch ja/nein vrai/faux "
    "oui/non verdadero/falso sí/no vero/falso si/no sim/não да/нет pass/fail active/inactive +/- "
    "1/na 1.0/nan true/nan true/<na>"
)


def word_for_yes(cells: Iterable[str]) -> str | None:
    """If the cells say no more than yes and no, in one pair of words or with blanks."""
    words, pairs = {cell.lower() for cell in cells}, (pair.split("/") for pair in _TRUTHS.split())
    if words & {"na", "nan", "<na>"} and len(words - {""}) == 1:
        return None
    negated = ([word[4:], word] for word in words if word[:4] in ("not ", "not_"))
    return next((yes for yes, no in chain(pairs, negated) if words <= {yes, no, ""}), None)


def says_no(cell: str) -> bool:
    return re.fullmatch(r"no|false|absent|inactive|not[ _].*", cell.lower()) is not None


def key(heading: object) -> str:
    """A heading without its case, punctuation and unit: "Mean (EUR)" gives "mean"."""
    return re.sub(r"\([^()]*\)|\[[^][]*\]|[\W_]", "", str(heading).casefold())


def means(pattern: str, heading: object) -> bool:
    return re.fullmatch(pattern, key(heading)) is not None


def any_means(pattern: str, headings: Iterable[object]) -> bool:
    return any(means(pattern, heading) for heading in headings)


def words_of(text: object) -> list[str]:
    """Its runs of letters: "maxCost (EUR)" gives max, Cost and EUR."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(text)))


def mentions(pattern: str, text: object) -> bool:
    """Whether any of its words does, those in brackets too."""
    return any(means(pattern, word) for word in [*words_of(text), text])


def is_name(heading: object) -> bool:
    """Whether it heads labels. "Site ID" does, and "Madrid" does not."""
    ending = re.search(r"(?i:[\W_](id|name))$|[a-z](I[Dd]|Name)$", str(heading))
    return bool(ending) or means(NAME, heading)


def named_ends(names: Sequence[object], is_graph: bool) -> list[int] | None:
    """The columns that are headed as an edge's ends, or as an item and an element."""
    keys = [key(name) for name in names]

    def find(pattern: str) -> list[int]:
        return [at for at, text in enumerate(keys) if re.fullmatch(pattern, text)]

    of_sets = [("item", "element"), (ITEM, ELEMENT), (TAIL, HEAD), (ROUTE_START, ROUTE_END)]
    for first, second in [(TAIL, HEAD)] if is_graph else of_sets:
        if find(first) and find(second):
            return [find(first)[0], find(second)[0]]
    return find(END) if is_graph and len(find(END)) == 2 else None


def coordinates_among(names: Sequence[object]) -> list[int]:
    """The columns of latitude and longitude, in that order, or else those of x, y and z."""
    words = [(at, name) for at, name in enumerate(names) if not str(name).isdecimal()]

    def find(pattern: str, test: Callable[[str, object], bool] = means) -> list[int]:
        return [at for at, name in words if test(pattern, name)]

    north, east = (find(pattern) or find(pattern, mentions) for pattern in (LATITUDE, LONGITUDE))
    if len(north) > 1 or len(east) > 1:  # as where GeoJSON's properties repeat its geometry
        north, east = ([at for at, name in words if name == own] for own in _GEOMETRY)
    if len(north) == len(east) == 1 and north != east:
        return north + east
    axes = find(AXIS)
    are_distinct = len({key(names[at]) for at in axes}) == len(axes)
    return axes if are_distinct and len(axes) in (2, 3) else []


def speaks_of_distance(text: object) -> bool:
    return mentions(DISTANCE, text) or bool(re.search(r"(?i)[([](m|mi|s|h|min)[])]", str(text)))
