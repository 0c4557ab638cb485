"""Line up the rows or columns of a table with the labels that they describe."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from chance_pareto.errors import InputError
from chance_pareto.model.labels import ItemLabels, LabelFinder, RowLabels, appearance
from chance_pareto.model.reading import Reading
from chance_pareto.readers.costs.uncertainty import names_uncertainty
from chance_pareto.readers.formats.detection import parsed
from chance_pareto.readers.messages import MOST_NAMED, Origin, counted, examples, quote
from chance_pareto.readers.tables.sheet import Score, Sheet
from chance_pareto.readers.tables.table import Table


def find_table(
    source: object, name: str, encoding: str | None, score: Score, wish: str, *, may_hide: bool
) -> tuple[Origin, object]:
    """A file's table under the row with the most expected names, on whichever sheet that is.

    It `may_hide` rows if the labels say which rows count.
    """
    if isinstance(source, Table):
        return source.origin, source
    origin, found = parsed(source, name, Reading(encoding=encoding, layout="lists"))
    if not origin.is_file or not isinstance(found, Sheet | tuple):
        return origin, found
    sheets = found if isinstance(found, tuple) else [found]
    scores = [score(sheet.best_header(score).fields) for sheet in sheets]
    best, *equal = (sheet for sheet, own in zip(sheets, scores, strict=True) if own == max(scores))
    if not max(scores):
        top = best.rows[0]
        raise origin.error(f"expected a header with {wish}, but found {best.show(top)}.", top.line)
    if equal:
        raise origin.error(f"the sheets {examples([best.name, equal[0].name])} both have {wish}.")
    if len(sheets) > 1:
        origin.formats.append(f"sheet {quote(best.name)}")
    others = [sheet.name for sheet in sheets if sheet is not best]
    # Each cell that is read must hold a label or a number, so a doubtful one stops us there.
    table = replace(best, faulty_lines=()).table(best.best_header(score), may_hide=may_hide)
    return origin, replace(table, other_sheets=others + origin.hidden_sheets)


@dataclass(frozen=True)
class Matcher:
    """Finds the one record that each label needs, and has the words for them in messages."""

    labels: Sequence[Hashable]
    dropped: frozenset[Hashable]
    given_order: Sequence[Hashable] | None
    noun: str  # "item"
    record: str  # "cost"
    states_risk: bool = True  # so that no record which may speak of uncertainty is left out

    def finder(self) -> LabelFinder:
        aliases = self.given_order.aliases if isinstance(self.given_order, ItemLabels) else None
        return LabelFinder([*self.dropped, *self.labels], aliases)

    def is_own_index(self, index: Sequence[Hashable]) -> bool:
        """Whether this is the index of the problem's own DataFrame, and holds no labels."""
        is_own = isinstance(self.given_order, RowLabels) and self.given_order.row_numbers == index
        return is_own and None in map(self.finder().find, index)

    def by_label(
        self, origin: Origin, keys: Sequence[Hashable], lines: Sequence[int] | None = None
    ) -> list[int]:
        """The position of each label's record."""
        if not self.dropped and list(keys) == list(self.labels):
            return list(range(len(keys)))
        finder, noun, record = self.finder(), self.noun, self.record

        def error(cause: str, at: int) -> InputError:
            return origin.error(cause, lines[at] if lines else None)

        places: dict[Hashable, int] = {}
        unknown: list[int] = []
        for at, key in enumerate(keys):
            if (label := finder.find(key)) is None:
                unknown.append(at)
            elif (first := places.setdefault(label, at)) != at:
                where = (
                    f" (first on line {lines[first]})" if lines and lines[first] < lines[at] else ""
                )
                raise error(f"the {noun} {quote(key)} is repeated{where}.", at)
        missing = [label for label in self.labels if label not in places]
        lack = f"there is no {record} for the {noun} {examples(missing)}"
        strangers = examples([keys[at] for at in unknown])
        if unknown and missing:
            cause = f"there is a {record} for the unknown {noun} {strangers}, and {lack}"
            raise error(f"{cause}. Check the spelling.", unknown[0])
        if missing:
            raise origin.error(f"{lack}.")
        for at in unknown:
            if self.states_risk and names_uncertainty(keys[at]):
                cause = f"{quote(keys[at])} is no {noun}, and may say how uncertain the costs are"
                raise error(f"{cause}. If it does not, remove it.", at)
        if unknown:
            why = "no item covers" if noun == "element" else "the problem does not have"
            strangers = examples([keys[at] for at in unknown], MOST_NAMED)
            origin.note(f"ignored the {record} of {strangers}, which {why}")
        if left_out := len(self.dropped.intersection(places)):
            dropped = counted(left_out, "dropped vertex", "dropped vertices")
            origin.note(f"ignored the {record}s of {dropped}")
        return [places[label] for label in self.labels]

    def by_position(self, origin: Origin, count: int, has_default_index: bool) -> list[int]:
        order = list(self.labels if self.given_order is None else self.given_order)
        if count != len(order):
            order = [label for label in order if label not in self.dropped]
        if count != len(order):
            cause = f"found {counted(count, self.record)} for {counted(len(order), self.noun)}."
            raise origin.error(cause)
        if has_default_index:
            rows = self.given_order.row_numbers if isinstance(self.given_order, RowLabels) else []
            if rows != sorted(rows) == list(range(count)):
                raise origin.error(
                    "the problem's rows have been reordered, and these have not. Take both from "
                    "one DataFrame, or give labels; for positions, pass NumPy arrays."
                )
            texts, numbers = list(map(appearance, order)), list(map(str, range(count)))
            if texts != numbers and set(texts) == set(numbers):
                raise origin.error(
                    f"the index 0, 1, 2, ... may hold labels or positions, and the {self.noun}s "
                    f"are in another order ({examples(order)}). For labels, name the index "
                    f"{self.noun!r} with rename_axis; for positions, pass NumPy arrays."
                )
        origin.note(f"matched {self.record}s to {self.noun}s by position")
        return self.by_label(origin, order)
