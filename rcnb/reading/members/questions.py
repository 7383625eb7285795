"""What may be wrong with the columns once they are read. Above all, no input falls to its default by mistake, and no
demand or safety factor is passed over. Each question gives its doubts, and changes nothing."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rcnb.core import entry
from rcnb.core.doubts import Choice, Doubt
from rcnb.core.entry import GRADES, Entry
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Expr
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.headers import any_of, key, mentions, spelling, split_header, stem
from rcnb.reading.load_names import are_parts
from rcnb.reading.members.choices import Choices, takes_largest
from rcnb.reading.members.columns import SHARED_GRADE, grade_kind, is_foreign
from rcnb.reading.members.likeness import are_factors, may_be_demand, may_be_factor, names_factor, some_numbers
from rcnb.reading.members.steel import composed
from rcnb.reading.members.words import FACES
from rcnb.reading.table import Column, listing, unheaded_after
from rcnb.reading.units import fits, unit_choices
from rcnb.reading.values import possible, read_column, with_minus
from rcnb.reading.vocabulary import ACCESSORIES, IMPACT_WORDS, SAME_AS_LEFT, ZONES

_ROWS_TRIED = 50
_SAME_STEEL = 0.03  # a ratio beside its bars is often rounded to two figures
_LAYER_WORDS, _NO_LAYER = ("段", "layer"), (*ACCESSORIES, "柱", "側面", "side")
_IMPACT = re.compile(r"(衝撃係数|impact factor)\D{0,8}0\.\d*[1-9]", re.IGNORECASE)
_EDGE = "(?:(?<![a-z])|(?![a-z]))"  # anywhere but within an English word
_ZONE = re.compile(f"{_EDGE}{any_of(ZONES)}{_EDGE}の?", re.IGNORECASE)
_ONE_PLUS = Text("{column} is 1 plus the {meaning}", "{column}が 1 +{meaning}である")
_ADDED = Text(
    "the demand is their sum, with arithmetic such as {example} in place of SUM",
    "断面力がそれらの和（SUM は {example} などの式に置き換える）",
)
_DIFFER = Text(" They differ in {line}.", "{line}で一致しません。")
_NOT_ITS_UNIT = Text(" But {unit!r} is not a unit of it.", "ただし「{unit}」はその単位ではありません。")
_NOT_ITS_VALUES = Text(
    " But its values do not fit it (allowed: {allowed}). If it is that, mend them or their unit, and rename it.",
    "ただし値が合いません（許容範囲: {allowed}）。この入力であれば、値か単位を直して見出しを変えてください。",
)
_FOLLOWS = Text(" {name} can also follow from {others}.", "{name} は{others}からも求められます。")
_PAIRS = Text(
    " {column} has two numbers in a cell, and does not say which is which: head it as in b×D, or name each for --map, as "
    "in {half!r}.",
    "{column}はセルに数値が2つありますが、どちらが何か不明です。見出しを b×D のようにするか、--map で「{half}」のように"
    "指定します。",
)
_UNRECOGNISED = Text(" Not recognised: {headers}.", "認識できなかった見出し: {headers}。")
_A_FACTOR = Text("a safety factor, {word}", "安全係数（{word}）")


def is_overruled(choices: Choices, column: Column) -> bool:
    """Whether an option says that this column is not used, or gives its input another."""
    match, options, headers = choices.columns.match(column), choices.options, choices.headers
    spoken = {*options.map, *options.set}
    if column in choices.dismissed or (
        match and match.name in spoken and (match.kind == "sure" or match.name != "case")
    ):
        return True
    if "demand" in spoken and may_be_demand(headers, column):
        return True
    return any(
        not to and name in headers.words and headers.resembles(column.header, name) for name, to in options.map.items()
    )


@dataclass(frozen=True)
class Trial:
    """The choices, with the values that they give."""

    choices: Choices
    entries: Mapping[str, Entry]
    ev: Evaluation
    mark: str | None

    @cached_property
    def wanted(self) -> list[str]:
        """The inputs that could bear on some case. Those that are no part of the source's formula count only in a check."""
        definition, later = self.ev.definition, self.choices.options.defaults

        def may_be(needed: Expr | bool) -> bool:
            if isinstance(needed, bool) or any(symbol.name in later for symbol in needed.symbols()):
                return True
            return bool(np.any(self.ev.compute(needed)))

        specs = definition.inputs.items()
        return [
            name for name, spec in specs if (not spec.extra or name in definition.check_inputs) and may_be(spec.needed)
        ]

    @cached_property
    def unused(self) -> list[Column]:
        choices = self.choices
        uses = [*choices.uses.values(), *(use for others in choices.beside.values() for use in others)]
        used = {*choices.let_go, *(column for columns in choices.ties.values() for column in columns)}
        used.update(one for use in uses for column in use.columns for one in (column, column.whole or column))
        return [c for c in choices.columns.all if c not in used and c not in choices.dismissed and not c.is_record]

    @cached_property
    def free(self) -> list[Column]:
        """The unused columns of which no option has spoken."""
        return [column for column in self.unused if not is_overruled(self.choices, column)]

    @cached_property
    def factors(self) -> list[Column]:
        """Those of them that may be a safety factor. Without a demand there is no verdict that they could change."""
        return [column for column in self.free if self.has_verdict and may_be_factor(self.choices.headers, column)]

    @cached_property
    def demands(self) -> list[Column]:
        others = [c for c in self.unused if self.choices.options.with_check and c not in self.factors and c.distinct]
        return [column for column in others if may_be_demand(self.choices.headers, column)]

    @cached_property
    def spare(self) -> list[Column]:
        asked = {*self.factors, *self.demands}
        return [column for column in self.free if column not in asked]

    @cached_property
    def has_verdict(self) -> bool:
        options = self.choices.options
        if not (options.with_check and self.choices.definition.has_check):
            return False
        return "demand" in (*options.elsewhere, *options.defaults) or bool(np.any(self.ev.given["demand"]))

    def read(self, name: str, column: Column, rows: slice = slice(None)) -> Entry:
        """A column as if it were mapped to an input."""
        spec, cells = self.choices.definition.inputs[name], column.cells[rows]
        return read_column(spec, with_minus(cells) if spec.limits[0] < 0 else cells, column.unit, "sure", self.mark)[0]

    def misfit(self, name: str, column: Column) -> float:
        """0 if the model takes a column's values as they are, 1 if it warns of them, and 2 if it refuses them; the
        mean over some cases."""
        definition, uses = self.choices.definition, self.choices.uses
        if name == "case" or not column.distinct:
            return 0
        first = column.cells.index(column.distinct[0])
        rows = slice(first, first + _ROWS_TRIED)
        found = self.read(name, column, rows)
        its = [other for other, use in uses.items() if use.column is column and other != "case"]
        others = {
            n: entry.picked(one, rows)
            for n, one in self.entries.items()
            if n not in its or not definition.inputs[n].extra
        }
        levels = np.where(possible(definition.inputs[name], found), 0, 2)
        for finding in Evaluation(definition, {**others, name: found}).findings:
            if name in finding.names and finding.severity != "note":
                levels = np.maximum(levels, finding.where * (2 if finding.severity == "error" else 1))
        return float(levels[found.given].mean()) if found.given.any() else 0

    def fits(self, name: str, column: Column) -> bool:
        return self.misfit(name, column) < 1.5

    def first_line(self, where: object) -> Text:
        return self.choices.table.line(int(np.argmax(np.asarray(where))))


def _choose_between(trial: Trial, name: str, columns: Sequence[Column], more: Text | str = "") -> Doubt:
    """It advises a --map only where the column's values fit the input."""
    choices = trial.choices
    misfits = {column: trial.misfit(name, column) for column in columns}
    least = 1.4 if name == "demand" else min(1.4, *misfits.values())
    options = [choices.mapper.use(name, column) for column in columns if misfits[column] <= least]
    more = listing([more, choices.headers.doubt(name)], ("", ""))
    count = Text("two", "2") if len(columns) == 2 else len(columns)
    return choices.mapper.doubt(rules.TWO_COLUMNS, columns, options, count=count, name=name, more=more)


def _ties(trial: Trial) -> Iterator[Doubt]:
    return (_choose_between(trial, name, columns) for name, columns in trial.choices.ties.items())


def _steel_that_differs(trial: Trial) -> Iterator[Doubt]:
    """A table may give both the bars and their ratio, if they agree."""
    choices, ev = trial.choices, trial.ev
    for name, others in choices.beside.items():
        for other in (use for use in others if name in choices.uses and use.kind not in FACES):
            spec = choices.definition.inputs[name]
            cells = composed(spec, other.steel, trial.mark)[0] if other.steel else other.column.cells
            found, _ = read_column(spec, cells, other.unit or other.column.unit, other.cell_kind, trial.mark)
            ours, theirs = ev.entries[name], ev.vary(**{name: found}).entries[name].values
            differ = (
                (theirs > 0) & ~np.isclose(ours.values, theirs, rtol=_SAME_STEEL, atol=5e-5) & np.isfinite(ours.values)
            )
            differ |= found.given & (theirs != 0) & ~ours.given
            if differ.any():
                columns = [choices.uses[name].column, other.column]
                yield _choose_between(trial, name, columns, _DIFFER.fill(line=trial.first_line(differ)))


def _as_impact(trial: Trial, column: Column) -> list[Choice]:
    """For a column of 0.4, or of 1.4."""
    choices, mapper, numbers = trial.choices, trial.choices.mapper, some_numbers(column)
    if "impact" not in choices.headers.factors or choices.has("impact") or not mentions(column.header, IMPACT_WORDS):
        return []
    if (numbers >= 1).all() and (numbers <= 2).all() and not column.unit:
        meaning = _ONE_PLUS.fill(column=column.title, meaning=mapper.meaning("impact"))
        return [Choice("map", "impact", f"{column.place.en} - 1", meaning)]
    return [mapper.use("impact", column)] if trial.fits("impact", column) else []


def _factors(trial: Trial) -> Iterator[Doubt]:
    """Also in a title. A factor under 1 is of another format, and would raise the strength here."""
    choices, mapper, headers = trial.choices, trial.choices.mapper, trial.choices.headers
    factors = headers.factors
    for column in trial.factors:
        names = [name for name in factors if not choices.has(name) and trial.fits(name, column)]
        known = [name for name in names if headers.knows(column.header, name)]
        usual = [name for name in names if name in ("gamma_i", "gamma_b")] or names
        options = [mapper.use(name, column) for name in known or (usual if (some_numbers(column) >= 1).all() else ())]
        yield mapper.doubt(rules.MAY_BE_FACTOR, column, [*_as_impact(trial, column), *options, mapper.dismiss(column)])
    if not trial.has_verdict or any(name in (*choices.options.map, *choices.options.set) for name in factors):
        return
    for remark in choices.table.remarks:
        words = [word for word, number in remark.named_numbers() if re.match(r"[1-5]\.\d*[1-9]", number)]
        found = [(word, "gamma_i") for word in words if names_factor(headers, word) and not headers.match(word)]
        found += [(word, "impact") for word in _IMPACT.findall(tidy(remark.text)) if not choices.has("impact")]
        for word, name in found[:1]:
            options = [mapper.for_all(name if name in headers.words else factors[-1]), mapper.leave_out(remark.place)]
            yield rules.OUTSIDE.doubt(choices.table.file, remark.place, options, what=_A_FACTOR.fill(word=word))


def _larger(trial: Trial, other: Entry) -> NDArray[np.bool_]:
    checked = np.nan_to_num(np.abs(trial.entries["demand"].values))
    return np.asarray(other.given & ~(np.abs(other.values) <= checked * (1 + 1e-9)))


def _are_parts(trial: Trial, columns: Sequence[Column]) -> bool:
    """QD is a design force, and not that of the dead load."""
    is_whole = any(column.operands or trial.choices.headers.name_of(column.header) for column in columns)
    return not is_whole and are_parts([column.header for column in columns])


def _sum_of(trial: Trial, columns: Sequence[Column]) -> Choice:
    """It is not filled in, as forces of opposite signs would cancel."""
    return Choice("map", "demand", "SUM", _ADDED.fill(example=" + ".join(column.place.en for column in columns)))


def _beside_the_demand(trial: Trial) -> Iterator[Doubt]:
    """Single loads of which --map takes only the largest, and forces that go on under no header."""
    mapper, use = trial.choices.mapper, trial.choices.uses.get("demand")
    if use is None:
        return
    if use.column.is_largest and _are_parts(trial, use.columns):
        options = [_sum_of(trial, use.columns)]
        yield mapper.doubt(rules.PART_OF_FORCE, use.columns[1:], options, taken=use.columns[0].title)
    for column in unheaded_after(use.columns, trial.unused):
        other = read_column(
            trial.choices.definition.inputs["demand"], with_minus(column.cells), use.unit, "sure", trial.mark
        )[0]
        rows = np.flatnonzero(_larger(trial, other) & np.isfinite(other.values)).tolist()
        if rows and column not in trial.demands:
            options = [mapper.use("demand", column), mapper.dismiss(column)]
            yield mapper.doubt(rules.LARGER_FORCE, column, options, rows, taken=use.column.title)


def _demands(trial: Trial) -> Iterator[Doubt]:
    choices, mapper = trial.choices, trial.choices.mapper
    for column in trial.free:
        match = choices.columns.match(column)
        name = "demand" if column in trial.demands else match.name if match else ""
        if name in choices.options.elsewhere and column.distinct:
            option = mapper.dismiss(column)
            yield mapper.doubt(
                rules.GIVEN_TWICE, column, [option._replace(key=name) if column.header == name else option], name=name
            )
    for column in trial.demands:
        if "demand" in choices.uses:
            taken, larger = choices.uses["demand"].column, _larger(trial, trial.read("demand", column))
            if choices.is_mapped("demand") and _are_parts(trial, [taken, column]):
                options = [_sum_of(trial, [taken, column]), mapper.dismiss(column)]
                yield mapper.doubt(rules.PART_OF_FORCE, column, options, taken=taken.title)
            elif larger.any() and choices.is_mapped("demand"):
                options, rows = [mapper.use("demand", column), mapper.dismiss(column)], np.flatnonzero(larger).tolist()
                yield mapper.doubt(rules.LARGER_FORCE, column, options, rows, taken=taken.title)
            elif larger.any():
                options = [mapper.use("demand", one) for one in (taken, column)]
                yield mapper.doubt(
                    rules.SECOND_DEMAND, column, options, line=trial.first_line(larger), taken=taken.title
                )
        elif column in trial.free and "demand" not in (*choices.ties, *choices.options.elsewhere):
            options = [mapper.use("demand", column), mapper.dismiss(column)]
            if takes_largest(choices, "demand") and len(rivals := [c for c in trial.demands if c in trial.free]) > 1:
                options.insert(1, mapper.use("demand", *rivals))
            yield mapper.doubt(rules.MAY_BE_DEMAND, column, options, more=choices.headers.doubt("demand"))


def _holds_the_like(trial: Trial, column: Column, name: str) -> bool:
    """Whether the cells give an input away: SD345, 2-D13@150, or one of its choices other than the default."""
    spec = trial.choices.definition.inputs.get(name)
    if spec and spec.grade:
        return grade_kind(column) == spec.grade
    if spec is None or spec.default is None or not (spec.symbol.choices or (spec.bars and spec.bars.spaced)):
        return False
    cells = {key(cell) for cell in column.distinct if len(cell) < 50} - {""}
    if spec.bars:
        return any(re.search(r"d\d+@", cell) for cell in cells)
    words = [key(word) for word in spec.symbol.choices]
    return bool(cells <= set(words) and cells - {words[int(spec.default)]})


def _alike(trial: Trial, name: str) -> list[Column]:
    """The columns that may have been meant for an input: spare ones, and those that an extra input has."""
    choices, headers = trial.choices, trial.choices.headers
    found = [c for c in trial.spare if any(headers.resembles(text, name) for text in {c.header, *c.labels})]
    found = [column for column in found if not is_foreign(headers, column, name)]
    for other, use in choices.uses.items():
        is_extra = other != "case" and choices.definition.inputs[other].extra and not choices.is_mapped(other)
        if is_extra and name != "case" and headers.doubts(use.column.header, name):
            found.append(use.column)
    found = found or [column for column in trial.spare if _holds_the_like(trial, column, name)]
    return sorted(found[:_ROWS_TRIED], key=lambda column: trial.misfit(name, column))


def _without_zone(column: Column) -> str:
    """`STP` for 端部STP and STP(中央)."""
    return re.sub(r"[(\[] *[)\]]", "", _ZONE.sub("", tidy(column.header))).strip(" _-")


def _has_spaced_bars(column: Column) -> bool:
    return any(re.search(r"[dφ]\d+@", key(cell)) for cell in column.sample)


def _looks_like(trial: Trial, name: str, column: Column, otherwise: Choice) -> Doubt:
    mapper, spec, parsed = trial.choices.mapper, trial.choices.definition.inputs.get(name), split_header(column.header)
    more, options = trial.choices.headers.doubt(name), [mapper.use(name, column)]
    if spec and key(parsed.words) == key(name) and not fits(parsed.unit, spec):
        more, options = _NOT_ITS_UNIT.fill(unit=parsed.unit), unit_choices(mapper, name, [column])
    elif spec and not trial.fits(name, column):
        more, options = _NOT_ITS_VALUES.fill(allowed=entry.allowed(spec)), []
    elif len(zones := [c for c in trial.spare if _without_zone(c) == _without_zone(column) != ""]) > 1:
        options = [*(mapper.use(name, zone) for zone in zones), otherwise]
        return mapper.doubt(rules.TWO_COLUMNS, zones, options, count=len(zones), name=name, more=more)
    fields = {"name": name, "meaning": mapper.meaning(name), "more": more}
    return mapper.doubt(rules.LOOKS_LIKE, column, [*options, otherwise], None, **fields)


def _outside(trial: Trial, name: str, is_needed: bool) -> Iterator[Doubt]:
    """A title such as `Fc = 24`."""
    choices = trial.choices
    for remark in choices.table.remarks if name != "case" else ():
        for match in filter(None, (choices.headers.match(word) for word, _ in remark.named_numbers())):
            if match.name == name and (is_needed or match.kind == "sure" or name in choices.definition.check_inputs):
                options = [choices.mapper.for_all(name), *([] if is_needed else [choices.mapper.none(name)])]
                yield rules.OUTSIDE.doubt(choices.table.file, remark.place, options, what=name)


def _is_typo(choices: Choices, column: Column, name: str) -> bool:
    typed = key(stem(column.header))
    is_longer = typed.startswith(key(name)) and len(typed) <= len(key(name)) + 1
    return is_longer or (sorted(typed) == sorted(key(name)) and not choices.columns.match(column))


def _needed_with(trial: Trial, names: Sequence[str]) -> list[str]:
    """The inputs that may be needed once one of these is given."""
    specs = trial.choices.definition.inputs.items()
    needs = {name: spec.needed for name, spec in specs if not isinstance(spec.needed, bool) and not spec.extra}
    return [name for name, needed in needs.items() if any(symbol.name in names for symbol in needed.symbols())]


def _optional_inputs(trial: Trial) -> Iterator[Doubt]:
    """A column or a title that looks like an input which would otherwise take its default."""
    choices, definition = trial.choices, trial.choices.definition
    skipped = {*definition.replaceable, *definition.lacking(choices.given())}
    skipped |= set() if choices.options.with_check else definition.check_inputs
    names = [*trial.wanted, *(["case"] if definition.segmented else [])]
    names += [name for name in _needed_with(trial, list(choices.ties)) if name not in names]
    for name in names:  # which grows, as the stirrups that are asked about will need their strength
        if name in skipped or (choices.has(name) and name not in choices.options.defaults) or name in choices.uses:
            continue
        alike = [column for column in _alike(trial, name) if column.distinct]
        if name in definition.check_inputs:  # their other look-alikes have had a question of their own
            alike = [column for column in alike if _is_typo(choices, column, name)]
        if alike:
            yield _looks_like(trial, name, alike[0], choices.mapper.none(name))
            names += [other for other in _needed_with(trial, [name]) if other not in names]
        else:
            yield from _outside(trial, name, is_needed=False)


def _candidate(trial: Trial, name: str) -> Doubt | None:
    """For a required input, or one that it follows from: a title or a column that may be it."""
    choices, mapper = trial.choices, trial.choices.mapper
    names = [other for other in (name, *choices.definition.alternatives(name)) if not choices.has(other)]
    for other in names:
        for doubt in _outside(trial, other, is_needed=True):
            return doubt
    for column in choices.columns.wholes:
        if spelling(stem(column.header)) == "D" == name.upper() and trial.fits(name, column):
            return mapper.doubt(rules.OVERALL_DEPTH, column, [mapper.use(name, column)], name=name)
    for other in names:
        for column in _alike(trial, other)[:1]:
            if other == name or trial.fits(other, column):
                return _looks_like(trial, other, column, mapper.for_all(other))
    return None


def _required_inputs(trial: Trial) -> Iterator[Doubt]:
    choices, mapper, definition = trial.choices, trial.choices.mapper, trial.choices.definition
    found = {
        name: _candidate(trial, name) for name in definition.lacking(choices.given()) if not choices.is_mapped(name)
    }
    yield from filter(None, found.values())
    missing = [name for name, doubt in found.items() if not doubt or doubt.rule == rules.OVERALL_DEPTH.name]

    def named(name: str) -> Text:
        return Text("{name} ({meaning})", "{name}（{meaning}）").fill(name=name, meaning=mapper.meaning(name))

    more = []
    for name in missing:
        others = [other for other in definition.alternatives(name) if not choices.has(other)]
        enough = [other for other in others if definition.follows(name, {*choices.given(), other})]
        between = (" or ", "または") if enough else (", ", "、")
        more += [_FOLLOWS.fill(name=name, others=listing(map(named, enough or others), between))] if others else []
    halves = [(column.whole, column) for column in trial.spare if column.whole and not column.labels]
    more += [_PAIRS.fill(column=whole.title, half=half.header) for whole, half in halves[:1]]
    headers = [column.header for column in trial.spare if column.header and not column.whole]
    more += [_UNRECOGNISED.fill(headers=", ".join(headers))] if headers else []
    if missing:
        options = [mapper.some_column(missing[0]), mapper.for_all(missing[0])]
        yield rules.MISSING.doubt(
            choices.table.file, listing(map(named, missing)), options, more=listing(more, ("", ""))
        )


def _twins(trial: Trial) -> Iterator[Doubt]:
    """A word that some codes use for another input, over the very values of that input."""
    choices, mapper, values = trial.choices, trial.choices.mapper, trial.ev.values
    uses = {name: use for name, use in choices.uses.items() if name != "case"}
    for name, (column, kind, *_) in uses.items():
        if (
            choices.is_mapped(name)
            or choices.definition.inputs[name].extra
            or kind != "sure"
            or stem(column.header) == name
        ):
            continue
        for other in (other for other in uses if other != name and choices.headers.doubts(column.header, other)):
            if np.allclose(values[name], values[other], rtol=_SAME_STEEL):
                options = [mapper.use(other, column), mapper.use(name, column)]
                yield mapper.doubt(rules.TWIN, column, options, meaning=mapper.meaning(other))


def _small_d(trial: Trial) -> Iterator[Doubt]:
    """b, D and dt, once a program has put the header into small letters."""
    choices, mapper, uses = trial.choices, trial.choices.mapper, trial.choices.uses
    if {"d", "d_t"} <= set(uses) and "h" in choices.definition.alternatives("d") and not choices.has("h"):
        column = uses["d"].column
        if stem(column.header) == "d" and not choices.is_mapped("d"):
            options = [mapper.use("d", column), mapper.use("h", column)]
            yield mapper.doubt(rules.SMALL_D, column, options, other=uses["d_t"].column.title)


def _other_grades(trial: Trial) -> Iterator[Doubt]:
    """One grade must not be taken for all the bars while another stands under a header that we do not know, nor while
    a note gives a lower one, as in: SD295 up to D16, and SD345 from D19."""
    choices, mapper = trial.choices, trial.choices.mapper
    graded = [(name, use.column) for name, use in choices.uses.items() if use.kind == "grade" and name in trial.wanted]
    shared = [one for one in graded if any(offer.rank == SHARED_GRADE for offer in choices.columns.offers[one[1]])]
    for name, taken in shared[:1]:
        highest = np.nanmax(trial.entries[name].values, initial=0)
        for remark in choices.table.remarks if choices.definition.inputs[name].grade == "steel" else ():
            lower = [
                found[0].strip() for found in GRADES["steel"].finditer(tidy(remark.text)) if float(found[1]) < highest
            ]
            for grade in lower[:1]:
                options = [mapper.for_all(name, grade), mapper.use(name, taken)]
                yield rules.OTHER_GRADE.doubt(
                    choices.table.file, remark.place, options, grade=grade, shared=taken.title
                )
        for column in trial.spare:
            if grade_kind(column) == "steel" and not column.same_cells(taken):
                options = [mapper.use(name, column), mapper.dismiss(column)]
                yield mapper.doubt(rules.OTHER_GRADE, column, options, grade=column.sample[0], shared=taken.title)


def _more_bars(trial: Trial) -> Iterator[Doubt]:
    """A layer under a header that we do not know would leave a depth that is worked out from the bars too large."""
    choices, definition = trial.choices, trial.choices.definition
    for depth in sorted(definition.replaceable - set(trial.entries)):
        for name in definition.sources(depth):
            steel, words = definition.inputs[name].bars, choices.headers.words[name]
            for column in trial.spare if name in choices.uses and steel and not steel.spaced else ():
                is_like = mentions(column.header, words.bars + words.either_face + _LAYER_WORDS)
                is_other = mentions(column.header, _NO_LAYER) or is_foreign(choices.headers, column, name)
                has_bars = any(re.match(r"\d+-d\d+$", tidy(cell).lower()) for cell in column.sample)
                if is_like and has_bars and not is_other and not choices.is_mapped(name):
                    yield choices.mapper.doubt(
                        rules.MORE_BARS, column, [choices.mapper.dismiss(column)], name=name, depth=depth
                    )


def _zone_of(trial: Trial, column: Column) -> tuple[str, Column] | None:
    """The input that an unused column may give for another part of the member, and the column that is used for it."""
    headers, specs, rest = trial.choices.headers, trial.choices.definition.inputs, _without_zone(column)
    uses = {name: use for name, use in trial.choices.uses.items() if name not in ("case", "demand")}
    uses = {name: use for name, use in uses.items() if not is_foreign(headers, column, name)}
    is_zone = any(_ZONE.search(tidy(text)) for text in (column.header, *column.labels, *column.above[-1:]))
    for name, use in uses.items() if is_zone and rest else ():
        for taken in use.columns:
            if key(stem(_without_zone(taken))) == key(stem(rest)):
                return name, taken
    if is_zone and (name := headers.name_of(rest) or "") in uses:
        return name, uses[name].column
    # Where only one input has bars at a spacing, the cells give it away.
    spaced = [name for name, spec in specs.items() if spec.bars and spec.bars.spaced]
    if len(spaced) == 1 and (name := spaced[0]) in uses and _has_spaced_bars(column):
        is_worded = mentions(rest, headers.words[name].bars) or headers.resembles(rest, name)
        return (name, uses[name].column) if is_worded or not rest else None
    return None


def _other_zones(trial: Trial) -> Iterator[Doubt]:
    """Once the user has chosen the bars, another column counts only where it has less."""
    choices, mapper = trial.choices, trial.choices.mapper
    for column in trial.unused:
        found = _zone_of(trial, column) if column.distinct and not column.whole else None
        if found is None or choices.is_idle(found[0]):
            continue
        (name, taken), use = found, choices.uses[found[0]]
        pairs = zip(column.cells, taken.cells, strict=True)
        differs = np.array([not is_blank(a) and tidy(a) not in (tidy(b), SAME_AS_LEFT) for a, b in pairs])
        if choices.is_mapped(name) and choices.headers.takes_bars(name) and len(use.columns) == 1:
            theirs = trial.ev.vary(**{name: trial.read(name, column)}).entries[name].values
            differs &= ~(theirs >= trial.ev.entries[name].values)
        if differs.any():
            options = [*([mapper.use(name, column)] if len(use.columns) == 1 else []), mapper.dismiss(column)]
            fields = {"meaning": mapper.meaning(name), "taken": taken.title}
            yield mapper.doubt(rules.OTHER_ZONE, column, options, np.flatnonzero(differs).tolist(), **fields)


def _blank_factors(trial: Trial) -> Iterator[Doubt]:
    """A factor that was merged over the rows stands in the first alone, once the table is saved as text."""
    choices, mapper = trial.choices, trial.choices.mapper
    for name in (
        name for name in choices.headers.factors if name in choices.uses and name not in choices.options.defaults
    ):
        found, column = trial.entries[name], choices.uses[name].column
        rows = np.flatnonzero(~found.given).tolist()
        if (
            rows
            and (found.values > (1 if name in choices.definition.check_inputs else 0)).any()
            and not choices.is_mapped(name)
        ):
            fields = {"meaning": mapper.meaning(name), "lines": choices.table.lines(rows)}
            doubt = mapper.doubt(rules.BLANK_FACTOR, column, [mapper.use(name, column)], rows, **fields)
            yield doubt._replace(cell=choices.table.cell(column, rows[0]))


def _misspelt(trial: Trial, asked: set[str]) -> Iterator[Doubt]:
    """`asked` are the cells of the other doubts."""
    choices, mapper, headers = trial.choices, trial.choices.mapper, trial.choices.headers
    left = set(choices.options.defaults) - {*choices.uses, *choices.options.map, *choices.options.set}
    names = [name for name in choices.definition.inputs if not choices.has(name) or name in left]
    names = [name for name in names if not choices.is_idle(name) and (trial.has_verdict or name not in headers.factors)]
    for column in trial.spare if choices.options.with_check else ():
        near = [name for name in names if headers.is_slip(column.header, name)]
        if not near or choices.columns.match(column) or choices.table.header_cell(column) in asked:
            continue
        numbers = some_numbers(column)
        near = [name for name in near if (are_factors(numbers) if name in headers.factors else numbers.any())]
        if near:
            options = [*(mapper.use(name, column) for name in near), mapper.dismiss(column)]
            yield mapper.doubt(rules.MISSPELT, column, options, meaning=listing(map(mapper.meaning, near)))


def _idle(trial: Trial) -> Iterator[Doubt]:
    """A strength of stirrups without any stirrups: their column is probably one that was not recognised."""
    choices, mapper, specs = trial.choices, trial.choices.mapper, trial.choices.definition.inputs
    unknown = [c for c in trial.spare if not choices.columns.match(c) and any(cell[:1].isdigit() for cell in c.sample)]
    for name, spec in specs.items() if unknown else ():
        is_grade = name in choices.uses and choices.uses[name].kind == "grade"
        if (
            isinstance(spec.needed, bool)
            or spec.extra
            or name in trial.wanted
            or is_grade
            or not trial.ev.given[name].any()
        ):
            continue
        for other in (symbol.name for symbol in spec.needed.symbols() if symbol.name in specs and not symbol.choices):
            if specs[other].default == 0 and not choices.has(other):
                options = [mapper.use(other, column) for column in unknown[:_ROWS_TRIED] if trial.fits(other, column)]
                yield rules.IDLE.doubt(
                    choices.table.file,
                    other,
                    [*(options or [mapper.some_column(other)]), mapper.none(other)],
                    name=name,
                )


_QUESTIONS = (
    _ties,
    _steel_that_differs,
    _factors,
    _demands,
    _beside_the_demand,
    _optional_inputs,
    _required_inputs,
    _twins,
    _small_d,
    _other_grades,
    _more_bars,
    _other_zones,
    _blank_factors,
)


def ask(trial: Trial) -> list[Doubt]:
    doubts = [doubt for question in _QUESTIONS for doubt in question(trial)]
    doubts += _misspelt(trial, {doubt.cell for doubt in doubts})
    is_explained = any(doubt.rule == rules.LOOKS_LIKE.name for doubt in doubts)
    return doubts if is_explained else [*doubts, *_idle(trial)]
