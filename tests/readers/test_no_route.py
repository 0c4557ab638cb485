"""However "no route" is written, it is a missing pair, and never a large number."""

import json

import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse
from scipy.spatial.distance import cdist

from chance_pareto import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers import read_sets, read_similarity

N = np.nan
DISTANCES = Reading(kind="distances")
# Nothing reaches s, and D reaches nothing.
TRIPS = pd.DataFrame(
    [[2.5, N, N, N], [3, 0, N, N], [N, 9, 1, N], [N, N, N, N]], list("ABCD"), list("pqrs")
).rename_axis(index="site", columns="village")
WORDS = ["", "NaN", "nan", "NULL", "null", "None", "NA", "N/A", "#N/A", "<Null>", "-", "inf", "Inf"]
WORDS += ["Infinity", "∞", r"\N"]


def long(table):
    return table.melt(ignore_index=False, value_name="km").reset_index()


def stored(incidence):
    """With NaN where no distance is stored."""
    found = incidence.distances
    assert (found.indices.dtype, found.indptr.dtype) == (np.int32, np.int32)
    assert found.has_canonical_format
    assert np.isfinite(found.data).all()
    table = np.full(found.shape, N)
    table[found.tocoo().coords] = found.data
    return table


def assert_reads(source, right, **options):
    right = np.asarray(right, float)
    found = read_similarity(source, DISTANCES._replace(**options))
    np.testing.assert_array_equal(stored(found), right)
    np.testing.assert_array_equal(found.matrix.toarray(), np.nan_to_num(found.ceiling - right))
    sets = read_sets(source, DISTANCES._replace(radius=4, **options))
    np.testing.assert_array_equal(sets.matrix.toarray(), right <= 4)
    assert sets.distances is None
    count = f"for {np.isnan(right).sum()} of {right.size} pairs: no route"
    for notes in (found.notes, sets.notes):
        assert (count in " ".join(notes)) == np.isnan(right).any()


@pytest.mark.parametrize("word", WORDS)
@pytest.mark.parametrize("style", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}])
def test_each_word_in_a_file(saved, word, style):
    assert_reads(saved(TRIPS.to_csv(na_rep=word, **style)), TRIPS)
    assert_reads(saved(long(TRIPS).to_csv(na_rep=word, index=False, **style)), TRIPS)


NONES = TRIPS.astype(object).where(TRIPS.notna(), None)
SOURCES = {
    "a DataFrame": TRIPS,
    "in another order": TRIPS.iloc[::-1, [2, 0, 3, 1]],
    "infinity": TRIPS.fillna(np.inf),
    "None": NONES,
    "nullable": TRIPS.astype("Float64"),
    "pairs": long(TRIPS),
    "nullable pairs": long(TRIPS).convert_dtypes(),
    "infinite pairs": long(TRIPS).fillna(np.inf),
    "records": long(NONES).to_dict("records"),
    "an array": TRIPS.to_numpy(),
    "a masked array": np.ma.masked_equal(TRIPS.fillna(-1).to_numpy(), -1),
    "lists": NONES.to_numpy().tolist(),
    "a mapping": NONES.to_dict("index"),
    "a mapping with NA": TRIPS.astype(object).where(TRIPS.notna(), pd.NA).to_dict("index"),
    "JSON rows": TRIPS.to_json(orient="values"),
    "JSON by item": TRIPS.to_json(orient="index"),
    "JSON records": long(TRIPS).to_json(orient="records"),
    "JSON with Infinity": json.dumps(TRIPS.fillna(np.inf).to_numpy().tolist()),
    "Parquet": long(TRIPS).to_parquet(),
    "a workbook": lambda file: TRIPS.to_excel(file, engine="openpyxl"),
    "Matrix Market": lambda file: scipy.io.mmwrite(file, TRIPS.fillna(np.inf).to_numpy()),
    "no corner": TRIPS.rename_axis(None).to_csv(),
    "a title": "Travel times\n" + TRIPS.to_csv(),
}


@pytest.mark.parametrize("name", SOURCES)
def test_each_container(saved, name):
    assert_reads(saved(SOURCES[name]), TRIPS)


def test_an_absent_row(saved):
    assert_reads(saved(long(TRIPS).dropna().to_csv(index=False)), TRIPS.iloc[:3, :3])


def test_the_distance_may_be_the_first_column(saved):
    assert_reads(saved(long(TRIPS)[["km", "site", "village"]].to_csv(index=False)), TRIPS)


def test_a_place_with_no_route_at_all_is_named():
    for source in (TRIPS, long(TRIPS)):
        notes = read_similarity(source, DISTANCES).notes
        assert notes[-2:] == ("no route leads from 'D'", "no route leads to 's'")


def test_a_short_first_row_is_no_title(saved):
    assert_reads(saved("A,,3,\nB,1,2,3\nC,4,5,6\n"), [[N, 3, N], [1, 2, 3], [4, 5, 6]])
    with pytest.raises(InputError, match="may be a header or data"):
        read_similarity(saved("7,3,8,\n1,2,3,4\n4,5,6,7\n"), DISTANCES)


def test_an_empty_row_without_a_label_shifts_nothing(saved):
    with pytest.raises(InputError, match="Give each row a label"):
        read_similarity(saved("1.5,,3.5\n,,\n4.5,5.5,6.5\n"), DISTANCES)


def test_the_distances_are_the_users_own():
    given = np.array([[1e16, 0.1, 0], [3, 1e-300, 1.5]])
    found = read_similarity(given, DISTANCES)
    assert stored(found).tolist() == given.tolist()
    assert not np.shares_memory(found.distances.data, given)
    points = np.random.default_rng(1).random((5, 2))
    found = read_similarity(points, Reading(kind="points"))
    assert stored(found).tolist() == cdist(points, points).tolist()
    assert read_similarity(given, Reading(kind="similarities")).distances is None


def test_pairs_stay_sparse():
    n = 20_000  # whose square is past the limit of entries
    pairs = pd.DataFrame({"site": np.arange(n), "customer": np.arange(n) + n, "km": 1.0})
    assert read_similarity(pairs).distances.nnz == n


TOWNS = list("ABCDE")
ISLANDS = [[0, 4, 9, N, N], [4, 0, 6, N, N], [9, 6, 0, N, N], [N, N, N, 0, 2], [N, N, N, 2, 0]]
CUT_OFF = [[0, 4, 9, 5, N], [4, 0, 6, 3, 8], [9, 6, 0, 7, 2], [5, 3, 7, 0, 1], [N, 8, 2, 1, 0]]


def square(rows, towns=TOWNS):
    return pd.DataFrame(rows, towns, towns).rename_axis(index="from", columns="to")


@pytest.mark.parametrize("rows", [ISLANDS, CUT_OFF])
def test_a_triangle_and_no_diagonal_go_with_missing_pairs(saved, rows):
    table, above = square(rows), ~np.tri(5, dtype=bool)
    upper, pairs = table.where(above), long(table)
    sources = [upper, table.where(above.T).iloc[1:, :-1], table.where(~above), long(upper)]
    sources += [table.where(above | above.T), pairs.query("km > 0"), pairs.dropna()]
    sources += [pairs[pairs["from"] < pairs["to"]], pairs.replace(0, np.inf)]
    for source in sources:
        assert_reads(source, rows)
        assert_reads(saved(source.to_csv(index="km" not in source)), rows)


def test_a_triangle_of_islands_as_pairs():
    assert_reads(long(square(ISLANDS).where(~np.tri(5, dtype=bool))).dropna(), ISLANDS)


def test_a_route_may_be_one_way():
    rows = np.array(CUT_OFF)
    rows[0, 4] = 3
    for source in (square(rows), long(square(rows)), long(square(rows)).query("km > 0")):
        assert_reads(source, rows)


@pytest.mark.parametrize("directed", [False, True])
def test_an_element_that_nothing_reaches_is_no_item(directed):
    some = square(ISLANDS).iloc[:3]
    for source in (some, some.replace(0, N)):
        assert_reads(source, some, directed=directed)
    assert_reads(long(some), some, directed=directed)


def test_numbers_that_happen_to_agree_are_no_diagonal():
    rows = [[N, 1, 2], [4, N, 3]]
    assert_reads(np.array(rows), rows)
    assert_reads(long(pd.DataFrame(rows).rename_axis(index="from", columns="to")), rows)


@pytest.mark.parametrize(
    "roads",
    [
        "from,to,km\nA,B,4\nB,C,6\nC,D,7\nD,A,2\nA,C,5\n",
        "from,to,km\nA,B,4\nB,A,4\nB,C,6\nC,B,6\nC,D,7\nD,C,7\n",
        "from,to,km\nA,B,4\nB,A,4\nB,C,6\nC,D,7\nD,A,7\n",
        sparse.diags_array([[4.0, 6, 7]] * 2, offsets=[-1, 1]),
    ],
)
def test_roads_are_refused(saved, roads):
    with pytest.raises(InputError, match="list of roads"):
        read_similarity(saved(roads), DISTANCES)


def test_a_half_that_may_have_been_left_out(saved):
    downstream = np.array([[0, 1, 3], [np.inf, 0, 2], [np.inf, np.inf, 0]])
    near = read_sets(downstream, DISTANCES._replace(radius=2))
    assert near.matrix.toarray().tolist() == (downstream <= 2).tolist()
    for source in (downstream, saved("4.5\n9.5,6.5\n5.5,3.5,7.5\n")):
        with pytest.raises(InputError, match="directed"):
            read_similarity(source, DISTANCES)
    assert_reads(downstream, np.where(downstream < 9, downstream, N), directed=True)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("site,p,q\nA,1,-1\nB,2,3\n", "distances", "line 2: .* negative .* leave it blank"),
        ("site,p,q\nA,1,-inf\nB,2,3\n", "distances", "negative"),
        ("site,p,q\nA,1,far\nB,2,3\nC,1,2\n", "distances", "'far', not a number"),
        ("site,p,q\nA,1,>60\nB,3,>60\nC,6,>60\n", "distances", "'>60', not a number"),
        ("site,p,q\nA,ZERO_RESULTS,1\nB,2,3\n", "distances", "pairs of labels, or numbers"),
        ("site,p,q\nA,1,ZERO_RESULTS\nB,2,3\n", "distances", "'ZERO_RESULTS', not a number"),
        ("site,p,q\nA,NaN,NaN\nB,NaN,NaN\n", "distances", "no pair has a distance"),
        ("site,p,q\nA,1,\nB,2,3\nSource: a survey\n", "distances", "line 4: .* footnote"),
        (",A,B,C\nA,0,1,2\nB,,0,3\nC,,,0\nDraft\n", "distances", "line 5: .* footnote"),
        ("site,village,km\nA,p,1\nA,p,\nB,p,2\n", "distances", "repeated"),
        ("site,p,q\nA,1,\nB,2,3\n", None, "missing.* --kind distances"),
        ("site,p,q\nA,1,\nB,2,3\n", "similarities", "is missing"),
    ],
)
def test_faults(saved, text, kind, cause):
    with pytest.raises(InputError, match=cause):
        read_similarity(saved(text), Reading(kind=kind))
