"""What may be wrong with the columns once they are read. Above all, no input falls to its default by mistake, and no
demand or safety factor is passed over."""

import re

import numpy as np

from rcnb.cases.table import GIVEN, NOT_USED
from rcnb.core.entry import GRADES
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.tables.advice import Adviser
from rcnb.reading.tables.binding import Binding, Bound
from rcnb.reading.tables.columns import TableColumn, listing
from rcnb.reading.tables.demands import ask_about_demands, ask_about_factors, may_be_demand
from rcnb.reading.tables.headers import key, mentions, spelling, stem
from rcnb.reading.tables.matching import FACES
from rcnb.reading.tables.naming import SHARED_GRADE, grade_kind, is_foreign
from rcnb.reading.tables.steel import composed
from rcnb.reading.tables.values import read_column
from rcnb.reading.tables.vocabulary import ACCESSORIES

_SAME_STEEL = 0.03  # a ratio beside its bars is often rounded to two figures
_LAYER_WORDS, _NO_LAYER = ("段", "layer"), (*ACCESSORIES, "柱", "側面", "side", "not used", "given")
_DIFFER = Text(", which differ in {line}", "（{line}で一致しません）")
_EQUAL = Text(
    "{column} equals the {meaning}. If it is that, give {other}; if it is the {own_meaning}, {own}.",
    "{column}は{meaning}と同じ値です。{meaning}であれば {other}、{own_meaning}であれば {own} と指定してください。",
)
_IDLE = Text(
    "{name} is given, but has no effect without {other}, which has no column. {candidates}"
    'Name it with --map "{other}=HEADER", or say that there is none with --map "{other}=".',
    '{name} がありますが、{other} の列がないため効きません。{candidates}--map "{other}=見出し" で指定するか、'
    'なければ --map "{other}=" としてください。',
)
_CANDIDATES = Text("Is that one of {columns}? ", "{columns}のいずれかではありませんか。")
_OUTSIDE = Text(
    "{place} seems to give {name}, outside the table. Give it a column, or --set {name}=VALUE; or say that there is "
    'none with --map "{name}=".',
    '表の外の{place}に {name} があるようです。列を設けるか --set {name}=値 で指定し、使わなければ --map "{name}=" と'
    "してください。",
)
_NEEDED_OUTSIDE = Text(
    "{place} seems to give {name}, outside the table. Give it a column, or --set {name}=VALUE.",
    "表の外の{place}に {name} があるようです。列を設けるか、--set {name}=値 で指定してください。",
)
_MORE_BARS = Text(
    "{column} may be more of the bars of {name}, which would change {depth}. Head each layer as in 主筋 2段目 or "
    "`main bars layer 2`, or give {dismissal}.",
    "{column}も {name} の鉄筋かもしれず、その場合は {depth} が変わります。見出しを「主筋 2段目」のようにするか、"
    "{dismissal} と指定してください。",
)
_MISSING = Text(
    'there is no column for {names}. Name it with --map "{name}=HEADER", or give every row a value with '
    "--set {name}=VALUE.",
    '{names}の列がありません。--map "{name}=見出し" で列を指定するか、--set {name}=値 で全ケースに同じ値を与えてください。',
)
_FOLLOWS = Text(" {name} can also follow from {others}.", "{name} は{others}からも求められます。")
_UNRECOGNISED = Text(" Not recognised: {headers}.", "認識できなかった見出し: {headers}。")
_OVERALL = Text(
    "{column} is not taken for {name}, as D is usually an overall depth and d an effective one. If it is the effective "
    "depth, give {option}.",
    "{column}は {name} としていません。通常 D は全高、d は有効高さを表すためです。有効高さであれば {option} と指定します。",
)
_PAIRS = Text(
    " {column} has two numbers in a cell, and does not say which is which: head it as in b×D, or give {option}, and so "
    "for its second.",
    "{column}はセルに数値が2つありますが、どちらが何か不明です。見出しを b×D のようにするか、{option}（2つ目も同様）と"
    "指定します。",
)
_OTHER_GRADES = Text(
    "{column} has steel grades too, beside {shared}, which would hold for {names}. Name its input, as in {option}, or "
    "give {dismissal}.",
    "{column}にも鉄筋の種別があります（{shared}は {names} に適用されます）。{option} のように入力を指定するか、"
    "{dismissal} としてください。",
)
_GRADE_OUTSIDE = Text(
    "{place} names the grade {grade}, which is lower than that in {column}. If it holds for {name}, give that a column "
    "of its own, or --set {name}={grade}; if not, {option}.",
    "{place}に、{column}より低い種別 {grade} があります。{name} に適用するなら列を設けるか --set {name}={grade}、"
    "適用しないなら {option} と指定してください。",
)


def wanted_inputs(ev: Evaluation) -> list[str]:
    """The inputs that could bear on some case. Those that are no part of the source's formula count only in a check."""
    definition, wanted = ev.definition, []
    for name, spec in definition.inputs.items():
        is_needed = isinstance(spec.needed, bool) or np.any(ev.compute(spec.needed))
        if is_needed and (not spec.extra or name in definition.check_inputs):
            wanted.append(name)
    return wanted


def is_overruled(binding: Binding, column: TableColumn) -> bool:
    """Whether an option says that this column is not used, or gives its input another."""
    match, options, headers = binding.match_of(column), binding.options, binding.headers
    if column in binding.dismissed:
        return True
    if match and match.name in {*options.map, *options.set} and (match.kind == "sure" or match.name != "case"):
        return True
    if "demand" in {*options.map, *options.set} and may_be_demand(headers, column):
        return True
    return any(not target and headers.resembles(column.header, name) for name, target in options.map.items())


class Checker:
    """Adds to the binding's faults all that is wrong with the columns."""

    def __init__(self, binding: Binding, ev: Evaluation, adviser: Adviser) -> None:
        self.binding, self.ev, self.adviser = binding, ev, adviser
        self.definition, self.headers, self.faults = binding.definition, binding.headers, binding.faults
        used: list[TableColumn | None] = [*binding.let_go]
        for bound in (*binding.bound.values(), *(one for others in binding.beside.values() for one in others)):
            used += [*bound.columns, bound.column.whole]
        for columns in binding.ties.values():
            used += columns
        self.spare = [c for c in binding.columns if c not in used and not is_overruled(binding, c)]

    def run(self) -> None:
        for name, columns in self.binding.ties.items():
            self.faults.append(self.adviser.choice(name, columns))
        for name, others in self.binding.beside.items():
            for other in others:
                self._compare_steel(name, other)
        if self.binding.options.with_check and self.definition.has_check:
            asked = ask_about_factors(self.adviser, self.ev, self.spare)
            asked += ask_about_demands(self.adviser, self.ev, [c for c in self.spare if c not in asked])
            self.spare = [column for column in self.spare if column not in asked]
        self._absent()
        self._twins()
        self._grades()
        self._more_bars()
        if not self.faults:
            self._idle()

    def _compare_steel(self, name: str, other: Bound) -> None:
        """A table may give both the bars and their ratio, if they agree."""
        if name not in self.binding.bound or other.kind in FACES:
            return
        spec, mark = self.definition.inputs[name], self.adviser.mark
        cells = composed(spec, other.steel, mark)[0] if other.steel else other.column.cells
        found, _ = read_column(spec, cells, other.unit or other.column.unit, other.cell_kind, mark)
        ours, theirs = self.ev.entries[name], self.ev.vary(**{name: found}).entries[name].values
        differ = (theirs > 0) & ~np.isclose(ours.values, theirs, rtol=_SAME_STEEL, atol=5e-5) & np.isfinite(ours.values)
        differ |= found.given & (theirs != 0) & ~ours.given
        if differ.any():
            columns = [self.binding.bound[name].column, other.column]
            self.faults.append(self.adviser.choice(name, columns, _DIFFER.fill(line=self.adviser.line(differ))))

    def _alike(self, name: str) -> list[TableColumn]:
        """The columns that may have been meant for an input: spare ones, and those that an extra input has."""
        found = []
        for column in self.spare:
            if column.header.endswith((NOT_USED, GIVEN)) or is_foreign(self.headers, column, name):
                continue
            if any(self.headers.resembles(text, name) for text in (column.header, *column.labels)):
                found.append(column)
        for other, bound in self.binding.bound.items():
            is_extra = other != "case" and self.definition.inputs[other].extra and other not in self.binding.mapped
            if is_extra and name != "case" and self.headers.doubts(bound.column.header, name):
                found.append(bound.column)
        found = found or [column for column in self.spare if self._holds_the_like(column, name)]
        return sorted(found, key=lambda column: self.adviser.misfit(name, column))

    def _holds_the_like(self, column: TableColumn, name: str) -> bool:
        """Whether the cells give an input away: 2-D13@150, or one of its choices other than the default."""
        spec = self.definition.inputs.get(name)
        if spec is None or spec.default is None or column.header.endswith((NOT_USED, GIVEN)):
            return False
        cells = {key(cell) for cell in column.sample(2000) if len(cell) < 50} - {""}
        if spec.bars and spec.bars.spaced:
            return any(re.search(r"d\d+@", cell) for cell in cells)
        words = [key(word) for word in spec.symbol.choices]
        return bool(words and cells <= set(words) and cells - {words[int(spec.default)]})

    def _absent(self) -> None:
        """Refuse a column that looks like an input which has none, and a table that lacks a required input."""
        lacking = [name for name in self.binding.lacking() if not self.binding.has(name)]
        optional = [name for name in wanted_inputs(self.ev) if name not in self.definition.replaceable]
        if self.definition.segmented:
            optional.append("case")
        if not self.binding.options.with_check:
            optional = [name for name in optional if name not in self.definition.check_inputs]
        for name in optional:
            if self.binding.has(name) or name in lacking:
                continue
            alike = [column for column in self._alike(name) if column.sample(1)]
            if name in self.definition.check_inputs:  # their other look-alikes have had a question of their own
                alike = [column for column in alike if self._is_typo(column, name)]
            place = self._place_that_states(name)
            if alike:
                self.faults.append(self.adviser.near_miss(name, alike[0], required=False))
            elif place:
                self.faults.append(_OUTSIDE.fill(place=place, name=name))
        missing = [name for name in lacking if not self._ask_for(name)]
        if missing:
            self.faults.append(self._missing(missing))

    def _is_typo(self, column: TableColumn, name: str) -> bool:
        typed = key(stem(column.header))
        is_longer = typed.startswith(key(name)) and len(typed) <= len(key(name)) + 1
        return is_longer or (sorted(typed) == sorted(key(name)) and not self.binding.match_of(column))

    def _ask_for(self, name: str) -> bool:
        """Ask about a column that may be a required input, or one that it follows from; if there is any that fits."""
        for other in (name, *self.definition.alternatives(name)):
            place = None if self.binding.has(other) else self._place_that_states(other, is_needed=True)
            if place:
                self.faults.append(_NEEDED_OUTSIDE.fill(place=place, name=other))
                return True
        for column in self.binding.layout.columns:
            if spelling(stem(column.header)) == "D" == name.upper() and self.adviser.fits(name, column):
                self.faults.append(
                    _OVERALL.fill(column=column.title, name=name, option=self.adviser.option(name, column))
                )
                return False
        for other in (name, *self.definition.alternatives(name)):
            alike = [] if self.binding.has(other) else self._alike(other)
            if alike and (other == name or self.adviser.fits(other, alike[0])):
                self.faults.append(self.adviser.near_miss(other, alike[0], required=True))
                return True
        return False

    def _missing(self, names: list[str]) -> Text:
        parts = [_MISSING.fill(names=listing(map(self.adviser.meaning, names)), name=names[0])]
        for name in names:
            others = [other for other in self.definition.alternatives(name) if not self.binding.has(other)]
            given = {*self.binding.bound, *self.binding.options.set}
            enough = [other for other in others if self.definition.follows(name, {*given, other})]
            if others:
                between = (" or ", "または") if enough else (", ", "、")
                parts.append(
                    _FOLLOWS.fill(name=name, others=listing(map(self.adviser.meaning, enough or others), between))
                )
        half = next((column for column in self.spare if column.whole and not column.labels), None)
        if half and half.whole:
            parts.append(_PAIRS.fill(column=half.whole.title, option=self.adviser.option(names[0], half)))
        headers = [column.header for column in self.spare if column.header and not column.whole]
        if headers:
            parts.append(_UNRECOGNISED.fill(headers=", ".join(headers)))
        return listing(parts, ("", ""))

    def _place_that_states(self, name: str, is_needed: bool = False) -> Text | None:
        for remark in self.binding.layout.remarks if name != "case" else ():
            for word, _ in remark.named_numbers():
                match = self.headers.match(word)
                if (
                    match
                    and match.name == name
                    and (is_needed or match.kind == "sure" or name in self.definition.check_inputs)
                ):
                    return remark.place
        return None

    def _twins(self) -> None:
        """A word that some codes use for another input, over the very values of that input."""
        inputs = [name for name in self.binding.bound if name in self.definition.inputs]
        for name in inputs:
            column, meaning = self.binding.bound[name].column, self.definition.symbols[name].meaning
            if (
                name in self.binding.mapped
                or self.definition.inputs[name].extra
                or self.binding.bound[name].kind != "sure"
            ):
                continue
            for other in inputs:
                if other == name or not self.headers.doubts(column.header, other) or stem(column.header) == name:
                    continue
                if np.allclose(self.ev.values[name], self.ev.values[other], rtol=_SAME_STEEL):
                    theirs = self.definition.symbols[other].meaning
                    options = {"other": self.adviser.option(other, column), "own": self.adviser.option(name, column)}
                    self.faults.append(_EQUAL.fill(column=column.title, meaning=theirs, own_meaning=meaning, **options))

    def _grades(self) -> None:
        """One grade must not be taken for all the bars while another stands under a header that we do not know."""
        shared = {}
        for offer in self.binding.offers:
            bound = self.binding.bound.get(offer.match.name)
            if offer.rank == SHARED_GRADE and bound and bound.column is offer.column and bound.kind == "grade":
                shared[offer.match.name] = offer.column
        needed = [name for name in shared if name in wanted_inputs(self.ev)]
        if needed:
            self._grades_outside(needed[0], shared[needed[0]])
        for column in self.spare if needed else ():
            taken = shared[needed[0]]
            if column.header.endswith((NOT_USED, GIVEN)) or list(column.cells) == list(taken.cells):
                continue
            if grade_kind(column) == "steel":
                options = {
                    "option": self.adviser.option(needed[0], column),
                    "dismissal": self.adviser.dismissal(column),
                }
                names = ", ".join(shared)
                self.faults.append(_OTHER_GRADES.fill(column=column.title, shared=taken.title, names=names, **options))

    def _grades_outside(self, name: str, column: TableColumn) -> None:
        """Nor while a note gives a lower one, as in: SD295 up to D16, and SD345 from D19."""
        if self.definition.inputs[name].grade != "steel":
            return
        highest = np.nanmax(self.ev.entries[name].values, initial=0)
        for remark in self.binding.layout.remarks:
            lower = [found[0] for found in GRADES["steel"].finditer(tidy(remark.text)) if float(found[1]) < highest]
            if lower:
                fields = {"column": column.title, "name": name, "option": self.adviser.option(name, column)}
                self.faults.append(_GRADE_OUTSIDE.fill(place=remark.place, grade=lower[0].strip(), **fields))

    def _more_bars(self) -> None:
        """A layer under a header that we do not know would leave a depth that is worked out from the bars too large."""
        for depth in self.definition.replaceable - set(self.adviser.entries):
            for name in self.definition.sources(depth):
                bound, steel = self.binding.bound.get(name), self.definition.inputs[name].bars
                if bound is None or steel is None or steel.spaced or name in self.binding.mapped:
                    continue
                words = self.headers.words[name]
                for column in self.spare:
                    is_like = mentions(column.header, words.bars + words.either_face + _LAYER_WORDS)
                    if not is_like or is_foreign(self.headers, column, name) or mentions(column.header, _NO_LAYER):
                        continue
                    if any(re.match(r"\d+-d\d+$", tidy(cell).lower()) for cell in column.sample()):
                        dismissal = self.adviser.dismissal(column)
                        self.faults.append(
                            _MORE_BARS.fill(column=column.title, name=name, depth=depth, dismissal=dismissal)
                        )

    def _idle(self) -> None:
        """A strength of stirrups without any stirrups: their column is probably one that was not recognised."""
        unknown = [
            column
            for column in self.spare
            if not self.binding.match_of(column)
            and not column.header.endswith((NOT_USED, GIVEN))
            and any(cell[:1].isdigit() for cell in column.sample())
        ]
        specs, wanted = self.definition.inputs, wanted_inputs(self.ev)
        for name, spec in specs.items():
            bound = self.binding.bound.get(name)
            if isinstance(spec.needed, bool) or spec.extra or name in wanted or (bound and bound.kind == "grade"):
                continue
            for other in spec.needed.symbols() if unknown and self.ev.given[name].any() else ():
                if (
                    other.name in specs
                    and specs[other.name].default == 0
                    and not (other.choices or self.binding.has(other.name))
                ):
                    fitting = [column.title for column in unknown if self.adviser.fits(other.name, column)]
                    candidates = _CANDIDATES.fill(columns=listing(fitting)) if fitting else ""
                    self.faults.append(_IDLE.fill(name=name, other=other.name, candidates=candidates))
