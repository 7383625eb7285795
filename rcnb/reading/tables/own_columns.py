"""The user's columns as a result table repeats them.

They must read back without options. So a unit joins its header; an input that came by --map or --set, or from several
columns, gets one under its own name; and a column that gave way to one of those says so.
"""

from collections.abc import Sequence

from rcnb.cases.table import GIVEN, NOT_USED
from rcnb.core.text import Text
from rcnb.reading.tables.binding import Binding, Bound
from rcnb.reading.tables.checks import is_overruled
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.headers import split_bracket
from rcnb.views.columns import heading

_OVERRULED = Text(
    "Not used, as --map or --set says: {column}.", "{column}は --map または --set の指定により使いません。"
)


def _stands_alone(binding: Binding, name: str, bound: Bound) -> bool:
    """Whether its header alone would give the input this column again."""
    match = binding.match_of(bound.column)
    if match is None or match.name != name or bound.column.whole:
        return False
    if match.kind != "grade" and binding.headers.match(bound.column.header) is None:  # it took its heading's word
        return False
    if bound.steel:
        parts = [place for bars in bound.steel for place in bars.parts if place[1] != "spacing"]
        if parts != [(1, "bars")]:
            return False
    if name not in binding.mapped:
        return True
    return split_bracket(bound.column.header)[0] == name and match.unit in ("", bound.unit)


class OwnColumns:
    def __init__(self, binding: Binding, texts: dict[str, Sequence[str]]) -> None:
        """`texts` are each input's cells, with their numbers written plainly."""
        self.binding, self.texts = binding, texts
        self.cells: dict[str, Sequence[str]] = {}
        self.others: list[str] = []  # the headers of those that are not inputs
        self.asides: list[str] = []  # and of those that only complete some bars, or give an input that is not needed
        for column in binding.layout.columns:
            self._repeat(column)
        for name in binding.options.set:
            if name != "case":
                self._add(name, texts[name])

    def _add(self, header: str, cells: Sequence[str]) -> str:
        title, count = header, 1
        while title in self.cells or title == "case":
            count += 1
            title = f"{header} ({count})"
        self.cells[title] = cells
        return title

    def _repeat(self, column: TableColumn) -> None:
        binding = self.binding
        match, header = binding.match_of(column), column.header or column.place.en
        uses = {}
        for name, bound in binding.bound.items():
            if column in bound.columns or column is bound.column.whole:
                uses[name] = bound
        named = uses.pop("case", None)
        if named and (not column.header or (match and (match.name, match.kind) == ("case", "sure"))):
            return
        if not uses:
            self._pass_through(column, header)
            return
        name, bound = next(iter(uses.items()))
        if len(uses) == 1 and _stands_alone(binding, name, bound):
            is_main = column is bound.column
            unit = "" if match and match.unit else (bound.unit if is_main else column.unit)
            title = self._add(heading(header, unit), self.texts[name] if is_main else column.cells)
            if not is_main or (binding.is_spare_input(name) and title != name):
                self.asides.append(title)
            return
        is_known = match or any(half.whole is column for half in binding.columns)
        self._add(header + GIVEN if is_known else heading(header, column.unit), column.cells)
        for name, bound in uses.items():
            if column.position == max(one.position for one in bound.columns):
                area = "mm2" if bound.kind == "area" else ""
                self._add(heading(name, bound.unit or area), self.texts[name])

    def _pass_through(self, column: TableColumn, header: str) -> None:
        match = self.binding.match_of(column)
        title = header if match and match.unit else heading(header, column.unit)
        if is_overruled(self.binding, column):
            self.binding.notes.append(_OVERRULED.fill(column=column.title))
            title += NOT_USED
        elif match and match.kind == "sure" and title in self.cells:
            title += NOT_USED
        elif match and match.kind == "likely" and match.name != "case" and match.name in self.binding.bound:
            winner = self.binding.bound[match.name]  # it may have won only by the heading that it stood under
            if winner.kind == "likely" and winner.column.above and winner.column.cells != column.cells:
                title += NOT_USED
        self.others.append(self._add(title, column.cells))
