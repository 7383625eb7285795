"""Which column holds each input, and in what unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rcnb.cells.grid import column_letter
from rcnb.cells.numbers import tidy
from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.units import UnitError, factor
from rcnb.tables.headers import UNIT, Headers, clean_unit, fits, key, size_of, spelling, split_bracket
from rcnb.tables.layout import Column, Layout
from rcnb.tables.options import ReadOptions
from rcnb.tables.vocabulary import SPACING, UNIT_COLUMN, listed

_STATEMENT = re.compile(
    r"\bunits?\s*(?:[:=]|are\b|in\b)|単位(?:\s|[:=は(]|[a-z])|寸法\s*[:=は(\[a-z]"
    r"|\b(?:dimensions|lengths|sizes|maße)\s*(?:[:\[(]|(?:are\s+)?in\b)",
    re.I,
)
# A unit that follows no number. "in" counts only where it cannot be the English word.
_UNIT_IN_TEXT = re.compile(
    rf"(?<![a-z/\d])(?<!\d )(?:{UNIT.pattern})(?![a-z/\d])(?<!\bin)|(?:(?<=[:,] )|(?<=[-(]))in\b(?! \w)", re.I | re.A
)


class Bound(NamedTuple):
    column: Column
    unit: str
    kind: str  # a field of Words


def input_names(definition: ModelSpec, option: str, given: dict[str, object]) -> dict[str, object]:
    """An option's values by input, however the input was spelt."""
    headers, found = Headers(definition), {}
    for typed, value in given.items():
        match = headers.match(str(typed))
        if match is None or match.unit or key(match.written) != key(match.name) or (typed, match.name) == ("D", "d"):
            raise InputError(
                f"{option}: " + unknown(f"input of {definition.name}", typed, [*definition.inputs, "case"])
            )
        if match.name in found:
            raise InputError(f"{option} gives {match.name} twice.")
        found[match.name] = value
    return found


class Binding:
    """Gives the columns to the inputs. What is wrong is gathered in `faults`, so that one run reports it all."""

    def __init__(self, layout: Layout, headers: Headers, options: ReadOptions) -> None:
        self.layout, self.headers, self.definition = layout, headers, headers.definition
        self.bound: dict[str, Bound] = {}
        self.steel: list[tuple[str, Bound]] = []  # bars beside the ratio that they amount to
        self.mapped: dict[str, Bound] = {}
        self.faults: list[str] = []
        self.notes: list[str] = []
        self.settled = {*options.map, *options.set}  # by the user, or by a fault
        for name, target in options.map.items():
            if target.strip():
                self._map(name, target.strip())
        taken = [bound.column for name, bound in self.mapped.items() if name != "case"]
        free = [column for column in layout.columns if column not in taken and not self._other_depth(column)]
        for name in (*self.definition.inputs, "case"):
            if name not in self.settled:
                self._choose(name, [column for column in free if column.match and column.match.name == name])
        self.bound = {name: self.bound[name] for name in (*self.definition.inputs, "case") if name in self.bound}
        for name, bound in self.bound.items():
            if name != "case":
                self.bound[name] = bound._replace(unit=self._unit(name, bound))

    def _map(self, name: str, target: str) -> None:
        columns, (stem, inside) = self.layout.columns, split_bracket(target)
        whole = [column for column in columns if column.header == target]
        asked, unit = (target, None) if whole or inside is None else (stem, clean_unit(inside))
        found = (
            [column for column in columns if column.header == asked]
            or [column for column in columns if self.headers.stem(column.header) == tidy(asked)]
            or [
                column
                for column in columns
                if key(asked) in (key(column.header), key(self.headers.stem(column.header)))
            ]
            or [column for column in columns if asked == f"column {column_letter(column.position)}"]
        )
        if len(found) != 1:
            listing = ", ".join(repr(column.header) for column in columns if column.header)
            which = f'Name one, as in --map "{name}=column {column_letter(found[0].position)}".' if found else ""
            self.faults.append(
                f"--map {name}: {len(found) or 'no'} columns are headed {asked!r}. {which or f'The headers are {listing}.'}"
            )
            return
        column, spec = found[0], self.definition.inputs.get(name)
        if unit is None and spec:
            header = tidy(column.header)
            rest = re.sub(r"^\s*(?:in\s|[_,/:])", "", header.removeprefix(self.headers.stem(header)))
            unit = "" if column.match and not column.match.unit else clean_unit(rest)
            if not fits(unit, spec) and not UNIT.search(unit) and unit.replace(" ", "").isalpha() and len(unit) > 3:
                unit = ""  # words, as in "fc (cylinder)"
            if not fits(unit, spec) and header[-1].isalpha() and header[-len(unit) - 1] == "_":
                unit = ""  # a subscript, as in "rho_m"
            unit = unit or column.unit
        kind = column.match.kind if column.match and column.match.kind in ("area", "bars") else "sure"
        self.bound[name] = self.mapped[name] = Bound(column, unit or "", kind if spec and spec.bars else "sure")

    def _other_depth(self, column: Column) -> bool:
        """D is an overall depth and d an effective one, unless the whole header is in one letter case."""
        match = column.match
        if (
            not match
            or key(match.written) != key(match.name)
            or {spelling(match.written)[0], match.name[0]} != {"d", "D"}
        ):
            return False
        if len(match.name) > 1 and match.name[0] == "d":  # d_m and delta_w0 have no such twin
            return False
        others = [
            (spelling(other.match.written), spelling(other.match.name))
            for other in self.layout.columns
            if other.match and other.match.name not in ("case", match.name) and other.match.written.isascii()
        ]
        alike = str.upper if match.name[0] == "d" else str.lower
        rivals = sum(bool(other.match and other.match.name == match.name) for other in self.layout.columns)
        in_one_case = all(typed == alike(typed) for typed, _ in others)
        return rivals > 1 or not (in_one_case and any(typed == alike(name) != name for typed, name in others))

    def _choose(self, name: str, columns: list[Column]) -> None:
        offers = [Bound(column, column.match.unit, column.match.kind) for column in columns if column.match]
        steel = [offer for offer in offers if offer.kind in ("area", "bars")]
        best = [offer for offer in offers if offer.kind == "sure"] or [offer for offer in offers if offer not in steel]
        if name == "case":
            order = ["case", *(key(word) for words in self.headers.words[name] for word in listed(words))]
            best = sorted(best, key=lambda offer: [*order, key(offer.column.header)].index(key(offer.column.header)))
            best = [offer for offer in best if key(offer.column.header) == "case"] or best[:1]
        best = best or steel[:1]
        written = {offer.column: spelling(offer.column.match.written) for offer in best if offer.column.match}
        if spelling(name) in written.values():  # an exact match wins over another letter case
            best = [o for o in best if written[o.column] == spelling(name) or key(written[o.column]) != key(name)]
        if len(best) == 1 and (rivals := self._rivals(name, best[0].column)):
            self.two_columns(name, [best[0].column, *rivals])
        elif len(best) > 1 and len({(offer.column.header, tuple(offer.column.cells)) for offer in best}) > 1:
            self.two_columns(name, [offer.column for offer in best])
        elif best:
            self.bound[name] = best[0]
            self.steel += [(name, o._replace(unit=o.unit or o.column.unit)) for o in steel if o is not best[0]]

    def _rivals(self, name: str, column: Column) -> list[Column]:
        """H beside a thickness may be a height, and pc beside p the compression steel."""
        written = spelling(column.match.written) if column.match else ""
        if name == "case" or column.match is None or column.match.written == name:
            return []
        if (written.casefold() != name.casefold() and written != "pc") or (len(name) > 1 and name != "p_c"):
            return []
        words = self.headers.words[name]
        return [
            other
            for other in self.layout.columns
            if other is not column
            and other not in (bound.column for bound in self.mapped.values())
            and (
                other.match[:2] == (name, "likely")
                if other.match
                else self.headers.stem(other.header) in listed(words.doubtful)[:1]
            )
        ]

    def two_columns(self, name: str, columns: list[Column], detail: str = "") -> None:
        same = columns[0].header == columns[1].header
        choice = f"column {column_letter(columns[0].position)}" if same else columns[0].header
        self.settled.add(name)
        self.faults.append(
            f"there are {'two' if len(columns) == 2 else len(columns)} columns for {name}: "
            f'{" and ".join(column.title for column in columns)}{detail}. Remove one, or choose with --map "{name}={choice}".'
        )

    def _unit(self, name: str, bound: Bound) -> str:
        spec, column = self.definition.inputs[name], bound.column
        documented, unit = spec.symbol.unit, bound.unit or ("" if name in self.mapped else column.unit)
        remedy = f'Mend it, or give the unit with --map "{name}={column.header} [{documented or "-"}]".'
        if spec.symbol.choices:
            return ""
        if not fits(unit, spec):
            try:
                factor(unit, documented)
            except UnitError as error:
                self.faults.append(f"column {column.title}, in {unit[:70]!r}, {error.reason.en}. {remedy}")
            return ""
        if name in self.mapped and unit:
            return unit
        if (
            bound.unit
            and column.unit
            and name not in self.mapped
            and size_of(unit, documented) != size_of(column.unit, documented)
        ):
            self.faults.append(f"column {column.title} has {column.unit!r} in the row of units. {remedy}")
        return unit or self._unit_from_afar(name, column, remedy)

    def _unit_from_afar(self, name: str, column: Column, remedy: str) -> str:
        """A unit that a title, a note, a group heading or a column of units gives to a column that has none."""
        documented = self.definition.inputs[name].symbol.unit
        group = clean_unit(next(reversed(_UNIT_IN_TEXT.findall(tidy(column.group[:500]))), ""))
        stated = {
            clean_unit(unit): f"row {number}"
            for number, text in self.layout.remarks
            if documented and (statement := _STATEMENT.search(tidy(text[:500])))
            for unit in _UNIT_IN_TEXT.findall(statement.string)
        }
        hinted = {group: f"the heading {column.group!r}"} if UNIT.fullmatch(group) else {}
        for number, text in self.layout.remarks if documented else ():
            hinted |= {clean_unit(u): f"row {number}" for u in _UNIT_IN_TEXT.findall(tidy(text[:500])) if len(u) > 1}
        before = [other for other in self.layout.columns if other.position < column.position and other.unit]
        if before and documented:  # a unit that was merged across columns is saved in the first alone
            hinted[before[-1].unit] = f"the row of units, in column {column_letter(before[-1].position)},"
        for other in self.layout.columns:
            if documented and key(other.header) in listed(UNIT_COLUMN):
                units = (unit for cell in set(other.cells) for unit in _UNIT_IN_TEXT.findall(tidy(cell)))
                hinted |= {clean_unit(unit): f"column {other.title}" for unit in units}
        sizes = {unit: size for unit in {**stated, **hinted} if (size := size_of(unit, documented))}
        unit = next((unit for unit, size in sizes.items() if size != 1), "")
        if not unit or not any(re.fullmatch(r"[\d.,]+", tidy(cell)) for cell in column.cells):
            return ""
        if len(set(sizes.values())) == 1 and (unit in stated or (unit == group and column.is_grouped)):
            self.notes.append(f"{name} is read in {unit}, as {({**hinted, **stated})[unit]} says.")
            return unit
        place = {**stated, **hinted}[unit]
        self.faults.append(f"column {column.title} has no unit, and {place} speaks of {unit}. {remedy}")
        return ""

    def spacing_for(self, name: str) -> tuple[Sequence[str], str] | None:
        """The cells and unit of the one column of spacings, if this input is the one that could need it."""
        specs = self.definition.inputs
        spaced = [
            n for n, b in self.bound.items() if b.kind in ("area", "bars") and getattr(specs[n].bars, "spaced", False)
        ]
        found = [c for c in self.layout.columns if not c.match and key(self.headers.stem(c.header)) in listed(SPACING)]
        if spaced != [name] or len(found) != 1 or all("@" in tidy(cell) for cell in self.bound[name].column.cells):
            return None
        header = tidy(found[0].header)
        unit = clean_unit(header.removeprefix(self.headers.stem(header)).strip(" ,/:_")) or found[0].unit
        # Where other lengths are not in mm, a spacing without a unit could be in either.
        others = {b.unit for n, b in self.bound.items() if n in specs and specs[n].symbol.unit == "mm"}
        if not unit and others - {"", "mm"}:
            return None
        self.notes.append(f"{name} takes its spacing from column {found[0].title}.")
        return found[0].cells, unit
