"""Which column holds each input, and in what unit. Each step takes the choices so far, and gives new ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rcnb.core.definition import ModelSpec
from rcnb.core.doubts import Doubt
from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.numbers import decimal_mark, is_blank, tidy
from rcnb.reading.headers import Header, key, keys, may_be_unit, spelling, split_header, split_unit_cell, stem
from rcnb.reading.members.columns import GUESS, LETTER, LIKELY, SURE, UNDER_HEADING, Columns, Offer
from rcnb.reading.members.steel import BarSet, bar_sets
from rcnb.reading.members.words import FACES, STEEL, Headers
from rcnb.reading.options import Mapper, ReadOptions, headed
from rcnb.reading.table import Column, Table
from rcnb.reading.units import Said, find_unit, fits, has_plain_numbers, unit_choices, unknown_words
from rcnb.reading.values import possible, read_column, with_minus
from rcnb.reading.vocabulary import BAR_PARTS, BOTH_FACES, MEMBERS, SECTION_WORDS

_TWICE = Text("{option} gives {name} twice.", "{option} で {name} が2回指定されています。")
_BOTH = Text(
    "{name} has both --map and --set. Give one.", "{name} に --map と --set の両方があります。一方だけにしてください。"
)
_NOT_TAKEN = Text(
    "{name} is not taken from {column}, and is not needed: {reason}",
    "{column}は {name} として使っていません（この入力がなくても計算できます）。{reason}",
)
_IMPOSSIBLE = Text("none of its values is possible for it.", "この入力としてあり得る値がありません。")
_SEVERAL = Text("another column may be it too.", "他にも該当しそうな列があります。")
_UNIT_WEIGHT = (14, 26)  # kN/m3 of concrete, which is also written with a gamma


class Use(NamedTuple):
    """An input's column. For bars that several columns make up, it is the first of them."""

    column: Column
    kind: str = "sure"  # a field of HeaderWords
    unit: str = ""
    multiplier: float = 1
    steel: Sequence[BarSet] = ()
    given: str | None = None  # the unit that --map states
    on_both_faces: bool = False  # its header says that each face of a wall has these bars

    @property
    def columns(self) -> list[Column]:
        parts = [part for bars in self.steel for part in bars.parts.values()]
        return list(dict.fromkeys(self.column.operands or [self.column, *parts]))

    @property
    def cell_kind(self) -> str:
        """How `read_column` takes a plain number."""
        return "bars" if self.kind in FACES else self.kind


@dataclass(frozen=True)
class Choices:
    headers: Headers
    columns: Columns
    mapper: Mapper  # its options have each input under its own name
    dismissed: frozenset[Column] = frozenset()
    uses: Mapping[str, Use] = field(default_factory=dict)
    beside: Mapping[str, Sequence[Use]] = field(default_factory=dict)  # the same steel said another way
    ties: Mapping[str, Sequence[Column]] = field(default_factory=dict)  # between which the user must choose
    let_go: Sequence[Column] = ()  # which only share their header with an input
    doubts: Sequence[Doubt] = ()
    notes: Sequence[Text] = ()  # for the terminal
    guesses: Sequence[Text] = ()  # for the terminal and every sheet

    @property
    def definition(self) -> ModelSpec:
        return self.headers.definition

    @property
    def options(self) -> ReadOptions:
        return self.mapper.options

    @property
    def table(self) -> Table:
        return self.mapper.table

    def is_mapped(self, name: str) -> bool:
        return bool(self.options.map.get(name))

    def given(self) -> set[str]:
        return {*self.uses, *self.ties, *self.options.set, *self.options.elsewhere, *self.options.defaults}

    def has(self, name: str) -> bool:
        """Whether an input has a column, or the user has spoken of it."""
        return name in self.options.map or name in self.given()

    def is_spare_input(self, name: str) -> bool:
        """Whether the table can do without an input that is no part of the source's formula, nor of the check."""
        spec = self.definition.inputs.get(name)
        if spec is None or not spec.extra or self.is_mapped(name) or name in self.headers.check_inputs:
            return False
        worked_out = self.definition.replaceable - {*self.uses, *self.options.set}
        return not any(name in self.definition.alternatives(other) for other in worked_out)

    def is_idle(self, name: str) -> bool:
        """Whether an input only stands in for others, which the table has."""
        could_give = [other for other in self.definition.replaceable if name in self.definition.alternatives(other)]
        return bool(could_give) and all(map(self.has, could_give)) and name not in self.headers.check_inputs

    def offers(self, name: str) -> list[Offer]:
        """Of the columns that the user has not spoken of."""
        taken = {use.column for other, use in self.uses.items() if other != "case" and self.is_mapped(other)}
        taken |= self.dismissed
        found = [offer for offers in self.columns.offers.values() for offer in offers if offer.match.name == name]
        return [offer for offer in found if offer.column not in taken and offer.column.whole not in taken]


def input_named(headers: Headers, typed: str) -> str | None:
    """An input's name, however it was spelt."""
    match = headers.match(typed)
    if match is None or key(typed) != key(match.name) or (typed, match.name) == ("D", "d"):
        return None
    return match.name


def unknown_input(headers: Headers, option: str, typed: str) -> InputError:
    kind = Text("input of {model}", " {model} の入力").fill(model=headers.definition.name)
    fault = unknown(kind, typed, [*headers.definition.inputs, "case"])
    return InputError(Text("{option}: {fault}", "{option}: {fault}").fill(option=option, fault=fault))


def resolved(headers: Headers, options: ReadOptions) -> ReadOptions:
    """The options with each input under its own name. `--map "HEADER="` says that a column is not used."""
    found: dict[str, dict[str, object]] = {"--map": {}, "--set": {}}
    for option, given in (("--map", options.map), ("--set", options.set)):
        for typed, value in given.items():
            name = input_named(headers, str(typed)) or (str(typed) if option == "--map" and not value else None)
            if name is None:
                raise unknown_input(headers, option, str(typed))
            if name in found[option]:
                raise InputError(_TWICE.fill(option=option, name=name))
            if option == "--set" and found["--map"].get(name):
                raise InputError(_BOTH.fill(name=name))
            found[option][name] = value
    return replace(
        options, map={name: str(to or "").strip() for name, to in found["--map"].items()}, set=found["--set"]
    )


def takes_largest(choices: Choices, name: str) -> bool:
    """Whether --map may name several columns. Where the sign matters, the largest force need not govern."""
    return name == "demand" and not choices.definition.sign_matters


def _largest(mapper: Mapper, name: str, columns: list[Column], unit: str | None) -> tuple[list[Column], str] | Doubt:
    """Their numbers are compared as typed, so they need one unit."""
    parsed = [split_header(text) for column in columns for text in (*column.above, *column.labels)]
    parsed += [split_unit_cell(column.unit_cell) for column in columns]
    is_plain = not any(one.multiplier != 1 or any(map(may_be_unit, one.left_over)) for one in parsed)
    if unit is None and not (is_plain and columns[0].unit and len({column.unit for column in columns}) == 1):
        return mapper.doubt(rules.NO_SHARED_UNIT, columns, unit_choices(mapper, name, columns))
    return [mapper.largest(columns)], columns[0].unit if unit is None else unit


def _mapped(choices: Choices) -> Choices:
    uses, doubts, dismissed = {}, [], set[Column]()
    for name, target in choices.options.map.items():
        found = choices.mapper.mapped(name, several=takes_largest(choices, name)) if target else None
        if found and not isinstance(found, Doubt) and len(found[0]) > 1:
            found = _largest(choices.mapper, name, *found)
        if isinstance(found, Doubt):
            doubts.append(found)
        elif found:
            (column,), unit = found
            match, uses[name] = choices.columns.match(column), Use(column, given=unit)
            if match and match.kind in STEEL and choices.headers.takes_bars(name):
                kind = "area" if match.kind == "area" else "bars"
                uses[name] = Use(column, kind, steel=[BarSet(kind, {(1, "bars"): column})], given=unit)
            elif match and (match.name, match.kind) == (name, "summed"):
                uses[name] = Use(column, match.kind, given=unit)
        elif name not in choices.headers.words:
            dismissed.update(headed(choices.columns.all, name))
    return replace(choices, uses=uses, doubts=[*choices.doubts, *doubts], dismissed=frozenset(dismissed))


def _of_steel(sets: list[BarSet]) -> Use:
    parts = [column for (_, part), column in sets[0].parts.items() if part in ("bars", "size")]
    return Use(parts[0], sets[0].kind, sets[0].unit, steel=sets)


def _strongest(headers: Headers, name: str, offers: list[Offer]) -> list[Offer]:
    """H beside a thickness may be a height, so it is no stronger than that."""
    rank = min((offer.rank for offer in offers), default=GUESS)
    best = [offer for offer in offers if offer.rank == rank]
    if any(spelling(offer.match.written) == spelling(name) for offer in best):  # and not in another letter case
        best = [o for o in best if spelling(o.match.written) == spelling(name) or key(o.match.written) != key(name)]
    if rank == LETTER or (
        rank == SURE and best[0].match.written != name and headers.doubts(best[0].match.written, name)
    ):
        best += [offer for offer in offers if offer.rank in (UNDER_HEADING, LIKELY)]
    return best


def _by_header(choices: Choices, name: str, offers: list[Offer]) -> Choices:
    bars = choices.definition.inputs[name].bars
    of_steel = [
        o for o in offers if o.match.kind in STEEL or (bars and bars.section is None and o.match.kind == "likely")
    ]
    sets, clash = bar_sets(of_steel)
    faces = [one for one in sets if one.kind in FACES]
    steel = [_of_steel([one]) for one in sets if one.kind not in FACES]
    if faces and (not steel or any(offer.rank == UNDER_HEADING for offer in offers if offer.match.kind in FACES)):
        steel.insert(0, _of_steel(faces))
    best = _strongest(choices.headers, name, [offer for offer in offers if offer not in of_steel])
    first = best[0].column if best else None
    if first and any(offer.column.unit != first.unit or not offer.column.same_cells(first) for offer in best[1:]):
        return replace(choices, ties={**choices.ties, name: [offer.column for offer in best]})
    if clash and not best:
        return replace(choices, ties={**choices.ties, name: clash})
    found = [Use(offer.column, offer.match.kind) for offer in best[:1]] + steel
    if not found:
        return choices
    return replace(choices, uses={**choices.uses, name: found[0]}, beside={**choices.beside, name: found[1:]})


def _by_headers(choices: Choices) -> Choices:
    """Guesses come last, and only for an input that would bear on a result."""
    options, definition = choices.options, choices.definition
    skipped = {
        *options.map,
        *options.set,
        *options.elsewhere,
        *(() if options.with_check else choices.headers.check_inputs),
    }
    names = [name for name in definition.inputs if name not in skipped]
    for name in names:
        choices = _by_header(choices, name, [offer for offer in choices.offers(name) if offer.rank != GUESS])
    for name in names:
        is_idle = choices.is_idle(name) or name in definition.material_factors
        if not (
            choices.has(name) or is_idle or (name in definition.steps and definition.follows(name, choices.given()))
        ):
            choices = _by_header(choices, name, choices.offers(name))
    return choices


def _prefer_bars(choices: Choices) -> Choices:
    """Of a ratio and its bars, the bars count where a depth is worked out from their size."""
    definition, uses, beside = choices.definition, dict(choices.uses), dict(choices.beside)
    worked_out = [name for name in definition.replaceable if name not in (*uses, *choices.options.set)]
    for name, others in choices.beside.items():
        bars = next((other for other in others if other.kind != "area"), None)
        if bars and not uses[name].steel and any(name in definition.sources(depth) for depth in worked_out):
            uses[name], beside[name] = bars, [uses[name] if other is bars else other for other in others]
    return replace(choices, uses=uses, beside=beside)


def _lone_spacing(choices: Choices) -> Choices:
    """A column of spacings that names no bars is for the one input that could need it."""
    specs = choices.definition.inputs
    spaced = [name for name, use in choices.uses.items() if use.steel and (bars := specs[name].bars) and bars.spaced]
    free = [c for c in choices.columns.wholes if not choices.columns.match(c) and c not in choices.dismissed]
    found = [column for column in free if key(stem(column.header)) in BAR_PARTS["spacing"]]
    if len(spaced) != 1 or len(found) != 1:
        return choices
    use = choices.uses[spaced[0]]
    if any(bars.has("spacing") for bars in use.steel) or all(
        "@" in tidy(c) or is_blank(c) for c in set(use.column.cells)
    ):
        return choices
    use = use._replace(steel=[bars.with_spacing(found[0]) for bars in use.steel])
    return replace(choices, uses={**choices.uses, spaced[0]: use})


def _parsed_labels(choices: Choices, name: str, column: Column) -> list[Header]:
    """A label above the one that names the column is a heading, and counts only for its unit."""
    headers, whole = choices.headers, column.whole or column
    offer = next((one for one in choices.columns.offers.get(column, ()) if one.match.name == name), None)
    is_named = offer and offer.match.kind != "grade" and not column.whole
    own = offer.match.rest if offer and is_named else split_header(whole.header)
    if not offer and whole.header.endswith(f"_{own.unit}") and not fits(own.unit, headers.definition.inputs[name]):
        own = Header(whole.header)  # a subscript, as in fc_m
    if column.whole:  # the words before b×D, unless they say whose it is
        before = [text for text in column.above[-1:] if text not in (*whole.above, *whole.labels)]
        known = keys((*SECTION_WORDS, *MEMBERS[0], *MEMBERS[1]))
        before = [text for text in before if key(text) not in known and not headers.match(f"{text} {column.header}")]
        own = own._replace(left_over=(*before, *(word for word in own.left_over if column.header not in word)))
    found, is_under = [own, split_unit_cell(column.unit_cell)], False
    for label in whole.own_labels:
        match, parsed = headers.match(label), split_header(label)
        if key(stem(label)) in key(whole.header) and (not offer or key(stem(label)) in key(offer.match.written)):
            is_under = True
            found += [] if tidy(label) in tidy(whole.header) else [parsed]
        elif match and match.name == name:
            found.append(match.rest)
        elif is_under or headers.knows(label, name):
            found.append(parsed._replace(left_over=(parsed.words, *parsed.left_over)))
        else:
            found.append(parsed._replace(left_over=tuple(filter(may_be_unit, parsed.left_over))))
    return [one._replace(left_over=tuple(w for w in one.left_over if not headers.is_symbol(w, name))) for one in found]


def _is_impossible(choices: Choices, name: str, use: Use) -> bool:
    """Whether a column only shares its header with an input that the table does not need."""
    spec, cells = choices.definition.inputs[name], [cell for cell in use.column.sample if not is_blank(cell)]
    if not (spec.extra and cells) or choices.is_mapped(name):
        return False
    mark = choices.options.mark or decimal_mark(cells)
    found, _ = read_column(spec, with_minus(cells) if spec.limits[0] < 0 else cells, use.unit, use.cell_kind, mark)
    is_meant = stem(use.column.header) == name and found.problems is None
    is_weight = all(_UNIT_WEIGHT[0] <= value <= _UNIT_WEIGHT[1] for value in found.values)
    is_other = choices.is_spare_input(name) or (name in choices.definition.material_factors and is_weight)
    is_other = (
        is_other or bool(spec.symbol.choices) or (name in choices.headers.factors and len(use.column.header) == 1)
    )  # i may be a node
    return is_other and not (possible(spec, found).any() or is_meant)


def _with_unit(choices: Choices, name: str) -> Choices:
    use, spec, mapper = choices.uses[name], choices.definition.inputs[name], choices.mapper
    is_guess = any(offer.rank == GUESS for offer in choices.columns.offers.get(use.column, ()))
    in_cm = [c for c, offers in choices.columns.offers.items() if offers and offers[0].match.rest.unit == "cm"]
    in_cm = [column for column in in_cm if choices.columns.offers[column][0].match.part == "bars"]
    nearby = [("cm", column.title) for column in in_cm if spec.extra and spec.symbol.unit == "mm"]
    labels = _parsed_labels(choices, name, use.column)
    faces = {word for label in labels for word in label.left_over if key(word) in keys(BOTH_FACES)}
    if faces and spec.bars and spec.bars.faces and not has_plain_numbers(use.column):
        labels = [label._replace(left_over=tuple(set(label.left_over) - faces)) for label in labels]
        use = use._replace(on_both_faces=True)
    said = Said(name, use.column, labels, use.given, choices.is_mapped(name))
    said = said._replace(
        is_strict=is_guess and not (spec.extra or name in choices.headers.check_inputs),
        is_part=len(use.columns) > 1,
        nearby=nearby,
    )
    found = find_unit(mapper, said)
    doubts = list(found.doubts)
    for part in use.columns[1:] if use.steel else ():
        doubts += unknown_words(mapper, said._replace(column=part, headers=_parsed_labels(choices, name, part)), None)
    steel = [bars._replace(unit=bars.unit or found.unit) for bars in use.steel]
    use = use._replace(unit=found.unit, multiplier=found.multiplier, steel=steel)
    stop = next((doubt for doubt in doubts if doubt.stops), None)
    if (stop and choices.is_spare_input(name)) or (not stop and _is_impossible(choices, name, use)):
        note = _NOT_TAKEN.fill(name=name, column=use.column.title, reason=stop.message if stop else _IMPOSSIBLE)
        uses = {other: one for other, one in choices.uses.items() if other != name}
        if stop and not choices.is_idle(name):
            options, fields = [*stop.choices, mapper.dismiss(use.column)], {"meaning": spec.symbol.meaning}
            doubt = mapper.doubt(rules.NOT_TAKEN, use.column, options, None, text=use.column.typed, **fields)
            return replace(choices, uses=uses, let_go=[*choices.let_go, use.column], doubts=[*choices.doubts, doubt])
        let_go = choices.let_go if stop else [*choices.let_go, use.column]
        return replace(choices, uses=uses, let_go=let_go, notes=[*choices.notes, note])
    guesses = [*choices.guesses, *filter(None, [found.note])]
    return replace(choices, uses={**choices.uses, name: use}, doubts=[*choices.doubts, *doubts], guesses=guesses)


def _with_units(choices: Choices) -> Choices:
    """Where other lengths are not in mm, a spacing without a unit could be in either, and is left out to fail."""
    for name in [name for name in choices.uses if name != "case"]:
        choices = _with_unit(choices, name)
    specs, uses = choices.definition.inputs, dict(choices.uses)
    if {use.unit for name, use in uses.items() if name in specs and specs[name].symbol.unit == "mm"} - {"", "mm", "m"}:
        for name, use in choices.uses.items():
            parts = [{at: c for at, c in bars.parts.items() if at[1] != "spacing" or c.unit} for bars in use.steel]
            uses[name] = use._replace(steel=[bars._replace(parts=p) for bars, p in zip(use.steel, parts, strict=True)])
    return replace(choices, uses=uses)


def _without_spare_ties(choices: Choices) -> Choices:
    spare = [name for name in choices.ties if choices.is_spare_input(name)]
    notes = [_NOT_TAKEN.fill(name=name, column=choices.ties[name][0].title, reason=_SEVERAL) for name in spare]
    ties = {name: columns for name, columns in choices.ties.items() if name not in spare}
    return replace(choices, ties=ties, notes=[*choices.notes, *notes])


def _with_names(choices: Choices) -> Choices:
    if "case" in (*choices.options.map, *choices.options.set):
        return choices
    words, offers, first = choices.headers.words["case"], choices.offers("case"), choices.columns.all[0]
    order = [key(word) for word in ("case", *words.sure, *words.likely)]
    exact = [offer.column for offer in offers if key(offer.column.header) == "case"]
    if any(not column.same_cells(exact[0]) for column in exact[1:]):
        return replace(choices, ties={**choices.ties, "case": exact})
    if offers:
        best = min(offers, key=lambda offer: order.index(key(offer.match.written)))
        return replace(choices, uses={**choices.uses, "case": Use(best.column, best.match.kind)})
    if choices.table.across and not choices.columns.match(first) and all(first.cells):  # under any word, or none
        return replace(choices, uses={**choices.uses, "case": Use(first, "likely")})
    return choices


def choose(table: Table, columns: Columns, headers: Headers, options: ReadOptions) -> Choices:
    choices = Choices(headers, columns, Mapper(headers.definition, options, table, columns.all), doubts=columns.doubts)
    for step in (_mapped, _by_headers, _prefer_bars, _lone_spacing, _with_units, _without_spare_ties, _with_names):
        choices = step(choices)
    return replace(choices, uses={name: choices.uses[name] for name in headers.words if name in choices.uses})
