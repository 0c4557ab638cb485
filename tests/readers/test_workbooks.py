"""What a workbook shows, where that is not what its cells store."""

import io
import zipfile

import openpyxl
import pytest

from chance_pareto import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers import (
    read_costs,
    read_scenarios,
    read_sets,
    read_similarity,
    read_values,
)

AB = ["a", "b"]
COSTS = [["item", "mean", "std"], ["a", 150, 0.1], ["b", 300, 0.2]]
MATRIX = [["site", "p", "q", "r"], ["a", 1, 0, 0], ["b", 1, 1, 1]]


@pytest.fixture
def book(saved):
    """Saves a workbook as a script writes it. `edits` replace text in its XML."""

    def save(rows, *, percent="", merge="", hide="", sheets=None, edits=None):
        made = openpyxl.Workbook()
        page = made.active
        for row in rows:
            page.append(row)
        for address in percent.split():
            page[address].number_format = "0%"
        for addresses in merge.split():
            page.merge_cells(addresses)
        for at in hide.split():
            hidden = page.row_dimensions[int(at)] if at.isdigit() else page.column_dimensions[at]
            hidden.hidden = True
        for name, (state, own) in (sheets or {}).items():
            made.create_sheet(name).sheet_state = state
            for row in own:
                made[name].append(row)
        made.save(plain := io.BytesIO())
        with zipfile.ZipFile(plain) as old, zipfile.ZipFile(edited := io.BytesIO(), "w") as new:
            for name in old.namelist():
                text = (
                    old.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
                )
                for before, after in (edits or {}).items():
                    text = text.replace(before, after)
                new.writestr(name, text)
        return saved(edited.getvalue())

    return save


def notes_of(read):
    return " ".join(read.notes)


@pytest.mark.parametrize("cells", ["C2 C3", "C3"])
def test_a_spread_shown_as_a_percentage_is_no_amount(book, cells):
    with pytest.raises(InputError, match=rf"cell {cells[:2]} is shown as a percentage \(%\)"):
        read_costs(book(COSTS, percent=cells), AB)


def test_other_percentages_among_costs(book):
    with pytest.raises(InputError, match="'extra' may say how uncertain"):
        read_costs(book([["item", "cost", "extra"], *COSTS[1:]], percent="C2 C3"), AB)
    with pytest.raises(InputError, match="B2 is shown as a percentage"):
        read_scenarios(book([AB, [100, 0.1], [120, 0.2]], percent="B2 B3"), AB)


def test_percentages_elsewhere_are_fractions(book):
    scores = read_similarity(book([["site", "p", "q"], ["a", 0.85, 0.1]], percent="B2 C2"))
    assert scores.matrix.toarray().tolist() == [[0.85, 0.1]]
    assert "such as 0.85 in cell B2" in notes_of(scores)
    shares = book([["element", "value"], ["a", 0.25], ["b", 0.75]], percent="B2 B3")
    assert read_values(shares, AB).tolist() == [0.25, 0.75]


FORMULAS = [*COSTS[:2], ["b", 300, "=B3/10"]]
CALCULATED = {'fullCalcOnLoad="1"': ""}


@pytest.mark.parametrize("edits", [{}, CALCULATED, {"<v></v>": "<v>0</v>"}], ids=str)
def test_a_formula_without_its_value_is_named(book, edits):
    """XlsxWriter stores 0, and asks the spreadsheet to calculate."""
    with pytest.raises(InputError, match=r"std of 'b' is a formula .* cell C3. Open .* save it"):
        read_costs(book(FORMULAS, edits=edits), AB)
    with pytest.raises(InputError, match=r"line 4: .* formula with no stored value, in cell B4"):
        read_sets(book([*MATRIX, ["c", "=1*1", "=1*1", 1]], edits=edits))


@pytest.mark.parametrize("stored", [0, 30])
def test_a_stored_value_is_read(book, stored):
    path = book(FORMULAS, edits={**CALCULATED, "<v></v>": f"<v>{stored}</v>"})
    assert read_costs(path, AB).scale.tolist() == [0.1, stored]


def test_a_formula_may_give_a_blank(book):
    edits = {**CALCULATED, '<c r="C4">': '<c r="C4" t="str">'}
    path = book([*MATRIX, ["c", 1, '=""', 1]], edits=edits)
    assert read_sets(path).matrix.toarray()[2].tolist() == [1, 0, 1]


def test_formulas_that_are_not_read_do_no_harm(book):
    rows = [["=TODAY()"], ["item", "cost", "per day"], ["a", 1, "=B3/7"], ["b", 2, "=B4/7"]]
    assert read_costs(book(rows), AB).mean.tolist() == [1, 2]
    path = book(MATRIX, sheets={"sums": ("visible", [["=1+1"]])})
    assert read_sets(path, Reading(sheet="Sheet")).labels == AB


@pytest.mark.parametrize(
    ("rows", "layout", "cause"),
    [
        ([MATRIX[0], ["a", 1, "#REF!", 0], ["b", 1, "#REF!", 1]], None, "#REF! in cell C2"),
        ([["site", "p", "#REF!", "r"], *MATRIX[1:]], None, "heading is the error #REF!"),
        ([["item", "element"], ["a", "p"], ["#N/A", "q"]], None, "label is the error #N/A"),
        ([["a", "p", "q"], ["b", "q", "#N/A"]], "lists", "#N/A in cell C2"),
    ],
)
def test_an_error_cell_is_named(book, rows, layout, cause):
    with pytest.raises(InputError, match=cause):
        read_sets(book(rows), Reading(layout=layout))


def test_a_merged_label_holds_for_each_of_its_rows(book):
    rows = [["Reach"], ["item", "element"], ["a", "p"], [None, "q"], ["b", "q"]]
    sets = read_sets(book(rows, merge="A1:B1 A3:A4"))
    assert sets.matrix.toarray().tolist() == [[1, 1], [0, 1]]
    assert "merged cells 'A3:A4'" in notes_of(sets)


def test_a_header_of_two_rows(book):
    rows = [["item", "Estimate"], [None, "mean", "std"], *COSTS[1:]]
    assert read_costs(book(rows, merge="A1:A2 B1:C1"), AB).mean.tolist() == [150, 300]


def test_a_merged_amount_is_ambiguous(book):
    with pytest.raises(InputError, match="mean of 'a' is in the merged cells B2:B3"):
        read_costs(book(COSTS, merge="B2:B3"), AB)
    with pytest.raises(InputError, match="merged cells B3:C3 span several columns"):
        read_sets(book(MATRIX, merge="B3:C3"))


def test_hidden_rows_stop_the_reader_where_they_may_not_count(book):
    with pytest.raises(InputError, match=r"line 3: .* 1 hidden row"):
        read_sets(book(MATRIX, hide="3"))
    with pytest.raises(InputError, match="1 hidden row"):
        read_scenarios(book([AB, [1, 2], [3, 4]], hide="2"), AB)
    assert read_sets(book([*MATRIX, []], hide="4")).labels == AB


def test_hidden_costs_are_read_with_a_note(book):
    costs = read_costs(book(COSTS, hide="3 C"), AB)
    assert costs.scale.tolist() == [0.1, 0.2]
    assert "1 hidden row (3)" in notes_of(costs)
    assert "hidden column 'C'" in notes_of(costs)


def test_a_hidden_sheet_is_named(book):
    path = book(MATRIX, sheets={"old": ("hidden", [["item", "element"], ["z", "p"]])})
    assert "left out the hidden sheet 'old'" in notes_of(read_sets(path))
    assert read_sets(path, Reading(sheet="old")).labels == ["z"]
    with pytest.raises(InputError, match="hidden sheet 'prices'"):
        read_costs(book(MATRIX, sheets={"prices": ("hidden", COSTS)}), AB)


@pytest.mark.parametrize("state", ["visible", "hidden"])
def test_a_sheet_of_correlations_is_not_left_out(book, state):
    path = book(COSTS, sheets={"Correlations": (state, [[None, *AB], ["a", 1, 0.9]])})
    with pytest.raises(InputError, match="sheet 'Correlations' may say how uncertain"):
        read_costs(path, AB)
