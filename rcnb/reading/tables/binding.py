"""Which column holds each input, and in what unit."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.core.units import UnitError, factor
from rcnb.reading.cells.numbers import decimal_mark, is_blank, tidy
from rcnb.reading.tables.column_units import refuse_units_between, stated_unit, unit_remedy
from rcnb.reading.tables.columns import TableColumn, TableLayout
from rcnb.reading.tables.headers import after_stem, fits, key, size_of, spelling, stem
from rcnb.reading.tables.mapping import dismissed_columns, mapped_column
from rcnb.reading.tables.matching import FACES, STEEL, Headers, Match
from rcnb.reading.tables.naming import LETTER, LIKELY, SURE, UNDER_HEADING, Offer, halves, offers_of
from rcnb.reading.tables.options import ReadOptions
from rcnb.reading.tables.steel import BarSet, bar_sets
from rcnb.reading.tables.values import is_plain, possible, read_column
from rcnb.reading.tables.vocabulary import BAR_PARTS

_WRONG_UNIT = Text("{column}, in {unit!r}, {reason}. {remedy}", "{column}（{unit}）{reason}。{remedy}")
_TWO_UNITS = Text(
    "{column} has {unit!r} in the row of units. {remedy}", "{column}の単位欄には「{unit}」とあります。{remedy}"
)
_BESIDE_CM = Text(
    "{column} has no unit, and {other} is in cm. {remedy}", "{column}に単位がなく、{other}は cm 単位です。{remedy}"
)
_NOT_TAKEN = Text(
    "{name} is not taken from {column}, and is not needed: {reason}",
    "{column}は {name} として使っていません（この入力がなくても計算できます）。{reason}",
)
_IMPOSSIBLE = Text("none of its values is possible for it.", "この入力としてあり得る値がありません。")
_SEVERAL = Text("another column may be it too.", "他にも該当しそうな列があります。")
_UNIT_WEIGHT = (14, 26)  # kN/m3 of concrete, which is also written with a gamma


@dataclass(eq=False)
class Bound:
    """An input's column. For bars that several columns make up, it is the first of them."""

    column: TableColumn
    kind: str = "sure"  # a field of HeaderWords
    unit: str = ""
    steel: list[BarSet] = field(default_factory=list)

    @property
    def columns(self) -> list[TableColumn]:
        found = [self.column]
        for bars in self.steel:
            found += bars.parts.values()
        return list(dict.fromkeys(found))

    @property
    def cell_kind(self) -> str:
        """How `read_column` takes a plain number."""
        return "bars" if self.kind in FACES else self.kind


def _of_steel(sets: list[BarSet]) -> Bound:
    parts = [column for (_, part), column in sets[0].parts.items() if part in ("bars", "size")]
    return Bound(parts[0], sets[0].kind, sets[0].unit, sets)


def _differ(one: Offer, other: Offer) -> bool:
    units = {offer.match.unit or offer.column.unit for offer in (one, other)}
    return len(units) > 1 or list(one.column.cells) != list(other.column.cells)


class Binding:
    """Gives the columns to the inputs. What is wrong is gathered in `faults`, so that one run reports it all.

    `options` has the inputs by their own names, and `dismissed` are the headers that the user says are not used.
    """

    def __init__(self, layout: TableLayout, headers: Headers, options: ReadOptions, dismissed: Sequence[str]) -> None:
        self.layout, self.headers, self.definition, self.options = layout, headers, headers.definition, options
        self.columns = list(layout.columns)
        for column in layout.columns:
            self.columns += halves(column)
        self.offers = offers_of(headers, self.columns)
        self.bound: dict[str, Bound] = {}
        self.mapped: dict[str, Bound] = {}
        self.beside: dict[str, list[Bound]] = {}  # the same steel said another way, which must agree
        self.ties: dict[str, list[TableColumn]] = {}  # columns between which the user must choose
        self.let_go: list[TableColumn] = []  # which only share their header with an input
        self.faults: list[Text] = []
        self.notes: list[Text] = []  # for the terminal
        self.guesses: list[Text] = []  # for the terminal and every sheet
        self.settled = {*options.map, *options.set}  # by the user, or by a fault
        self.dismissed: list[TableColumn] = []
        for header in dismissed:
            self.dismissed += dismissed_columns(headers, self.columns, header)

        for name, target in options.map.items():
            if target.strip():
                self._map(name, target.strip())
        taken = [bound.column for name, bound in self.mapped.items() if name != "case"] + self.dismissed
        self._free = [offer for offer in self.offers if offer.column not in taken and offer.column.whole not in taken]
        skipped = {*self.settled, *options.elsewhere}
        if not options.with_check:
            skipped |= self.definition.check_inputs
        for name in self.definition.inputs:
            if name not in skipped:
                self._choose(name)
        self._prefer_bars()
        self._add_spacing()
        for name in list(self.bound):
            if name != "case":
                self._settle(name)
        for name in list(self.ties):
            if self.is_spare_input(name):
                self.notes.append(_NOT_TAKEN.fill(name=name, column=self.ties.pop(name)[0].title, reason=_SEVERAL))
        if "case" not in skipped:
            self._choose_case()
        self.bound = {name: self.bound[name] for name in (*self.definition.inputs, "case") if name in self.bound}

    def match_of(self, column: TableColumn) -> Match | None:
        return next((offer.match for offer in self.offers if offer.column is column), None)

    def has(self, name: str) -> bool:
        """Whether an input has a column, or the user has spoken of it."""
        return name in {*self.bound, *self.ties, *self.settled, *self.options.elsewhere}

    def lacking(self) -> list[str]:
        """The required inputs that the table does not give."""
        given = {*self.bound, *self.ties, *self.options.set, *self.options.elsewhere}
        return self.definition.lacking(given)

    def _map(self, name: str, target: str) -> None:
        try:
            column, unit = mapped_column(self.headers, self.columns, name, target, self.options)
        except FileError as error:
            self.faults.append(error.text)
            return
        match, bound = self.match_of(column), Bound(column, unit=unit)
        if match and match.kind in STEEL and self.headers.takes_bars(name):
            bound.kind = "area" if match.kind == "area" else "bars"
            bound.steel = [BarSet(bound.kind, unit, {(1, "bars"): column})]
        self.bound[name] = self.mapped[name] = bound

    def _choose_case(self) -> None:
        words = self.headers.words["case"]
        order = [key(word) for word in ("case", *words.sure, *words.likely)]
        offers = [offer for offer in self._free if offer.match.name == "case"]
        exact = [offer.column for offer in offers if key(offer.column.header) == "case"]
        if len({tuple(column.cells) for column in exact}) > 1:
            self.ties["case"] = exact
        elif offers:
            best = min(offers, key=lambda offer: order.index(key(offer.match.written)))
            self.bound["case"] = Bound(best.column, best.match.kind)
        elif self.layout.across and not self.match_of(self.columns[0]) and all(self.columns[0].cells):
            self.bound["case"] = Bound(self.columns[0], "likely")  # the members' names, under any word or none

    def _is_steel(self, offer: Offer) -> bool:
        steel = self.definition.inputs[offer.match.name].bars
        return offer.match.kind in STEEL or bool(steel and steel.section is None and offer.match.kind == "likely")

    def _choose(self, name: str) -> None:
        offers = [offer for offer in self._free if offer.match.name == name]
        plain = [offer for offer in offers if not self._is_steel(offer)]
        sets, clash = bar_sets([offer for offer in offers if self._is_steel(offer)])
        faces = [bars for bars in sets if bars.kind in FACES]
        steel = [_of_steel([bars]) for bars in sets if bars not in faces]
        if faces and (not steel or any(offer.rank == UNDER_HEADING for offer in offers if offer.match.kind in FACES)):
            steel.insert(0, _of_steel(faces))
        best = self._best(name, plain)
        if any(_differ(best[0], other) for other in best[1:]):
            order = [key(word) for word in self.headers.words[name].likely]  # the likeliest first
            best.sort(key=lambda offer: [*order, key(offer.match.written)].index(key(offer.match.written)))
            self.ties[name] = [offer.column for offer in best]
        elif best:
            self.bound[name] = Bound(best[0].column, best[0].match.kind, best[0].match.unit)
            self.beside[name] = steel
        elif clash:
            self.ties[name] = clash
        elif steel:
            self.bound[name], self.beside[name] = steel[0], steel[1:]

    def _best(self, name: str, offers: list[Offer]) -> list[Offer]:
        """The strongest offers. H beside a thickness may be a height, so it is no stronger than that."""
        if not offers:
            return []
        rank = min(offer.rank for offer in offers)
        best = [offer for offer in offers if offer.rank == rank]
        if any(spelling(offer.match.written) == spelling(name) for offer in best):  # and not in another letter case
            best = [o for o in best if spelling(o.match.written) == spelling(name) or key(o.match.written) != key(name)]
        written = best[0].match.written
        if rank == LETTER or (rank == SURE and written != name and self.headers.doubts(written, name)):
            best += [offer for offer in offers if offer.rank in (UNDER_HEADING, LIKELY)]
        return best

    def _prefer_bars(self) -> None:
        """Of a ratio and its bars, the bars count where a depth is worked out from their size."""
        worked_out = [name for name in self.definition.replaceable if name not in (*self.bound, *self.options.set)]
        for name, others in self.beside.items():
            bars = [other for other in others if other.kind != "area"]
            if bars and not self.bound[name].steel and any(name in self.definition.sources(n) for n in worked_out):
                others[others.index(bars[0])], self.bound[name] = self.bound[name], bars[0]

    def _add_spacing(self) -> None:
        """A column of spacings that names no bars is for the one input that could need it."""
        spaced = []
        for name, bound in self.bound.items():
            steel = self.definition.inputs[name].bars if bound.steel else None
            if steel and steel.spaced:
                spaced.append(bound)
        found = [
            column
            for column in self.layout.columns
            if key(stem(column.header)) in BAR_PARTS["spacing"]
            and not (self.match_of(column) or column in self.dismissed)
        ]
        if len(spaced) != 1 or len(found) != 1 or any(bars.has_spacing for bars in spaced[0].steel):
            return
        if all("@" in tidy(cell) or is_blank(cell) for cell in spaced[0].column.cells):
            return
        for bars in spaced[0].steel:
            bars.parts[1, "spacing"], bars.spacing_unit = found[0], after_stem(found[0].header) or found[0].unit

    def is_spare_input(self, name: str) -> bool:
        """Whether the table can do without an input that is no part of the source's formula, nor of the check."""
        spec = self.definition.inputs.get(name)
        if spec is None or not spec.extra or name in self.mapped or name in self.definition.check_inputs:
            return False
        worked_out = self.definition.replaceable - {*self.bound, *self.options.set}
        return not any(name in self.definition.alternatives(other) for other in worked_out)

    def _settle(self, name: str) -> None:
        """Find an input's unit. A column that only shares its header with an input that is not needed is let go."""
        bound, spec = self.bound[name], self.definition.inputs[name]
        try:
            note = self._find_unit(name, bound)
        except FileError as error:
            if not self.is_spare_input(name):
                self.faults.append(error.text)
                bound.unit = ""
                return
            del self.bound[name]
            self.notes.append(_NOT_TAKEN.fill(name=name, column=bound.column.title, reason=error.text))
            return
        cells = [cell for cell in bound.column.sample() if not is_blank(cell)] if spec.extra else []
        if cells and name not in self.mapped:
            found, _ = read_column(spec, cells, bound.unit, bound.cell_kind, self.options.mark or decimal_mark(cells))
            is_meant = stem(bound.column.header) == name and found.problems is None
            is_weight = name in self.definition.material_factors and all(
                _UNIT_WEIGHT[0] <= value <= _UNIT_WEIGHT[1] for value in found.values
            )
            if not (possible(spec, found).any() or is_meant) and (self.is_spare_input(name) or is_weight):
                self.let_go.append(self.bound.pop(name).column)
                self.notes.append(_NOT_TAKEN.fill(name=name, column=bound.column.title, reason=_IMPOSSIBLE))
                return
        if note:
            self.guesses.append(note)
        for bars in bound.steel:
            bars.unit = bars.unit or bound.unit
            self._check_spacing_unit(bars)

    def _check_spacing_unit(self, bars: BarSet) -> None:
        """Where other lengths are not in mm, a spacing without a unit could be in either, and is left out to fail."""
        column = bars.parts.get((1, "spacing"))
        if column is None or bars.spacing_unit:
            return
        specs = self.definition.inputs
        units = {bound.unit for n, bound in self.bound.items() if n in specs and specs[n].symbol.unit == "mm"}
        if units - {"", "mm", "m"}:
            del bars.parts[1, "spacing"]

    def _find_unit(self, name: str, bound: Bound) -> Text | None:
        """Gives a note if the unit stands apart from the column. Raises FileError."""
        spec, column = self.definition.inputs[name], bound.column
        documented, is_mapped = spec.symbol.unit, name in self.mapped
        unit = bound.unit or ("" if is_mapped else column.unit)
        option = self.options.naming(name, f"{column.header} [{documented or '-'}]")
        if spec.symbol.choices or (
            bound.steel and not any(tidy(c).replace(".", "").isdigit() for c in column.sample())
        ):
            bound.unit = unit if fits(unit, spec) else ""  # as mm over a column of bars
            return None
        if not fits(unit, spec):
            try:
                factor(unit, documented)
            except UnitError as error:
                remedy = unit_remedy(option)
                fault = _WRONG_UNIT.fill(column=column.title, unit=unit[:70], reason=error.reason, remedy=remedy)
                raise FileError(fault) from None
        if is_mapped and unit:
            return None
        if bound.unit and column.unit and size_of(unit, documented) != size_of(column.unit, documented):
            raise FileError(_TWO_UNITS.fill(column=column.title, unit=column.unit, remedy=unit_remedy(option)))
        if unit:
            refuse_units_between(self.layout, column, unit, documented, option)
            bound.unit = unit
            return None
        bound.unit, note = stated_unit(self.layout, column, name, documented, option)
        in_cm = [offer.column for offer in self.offers if offer.match.unit == "cm" and offer.match.part == "bars"]
        if spec.extra and documented == "mm" and in_cm and not bound.unit and is_plain(column.sample()):
            raise FileError(_BESIDE_CM.fill(column=column.title, other=in_cm[0].title, remedy=unit_remedy(option)))
        return note
