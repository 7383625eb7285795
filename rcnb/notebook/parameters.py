"""From the variables of a running notebook to a member.

papermill only warns of a name that it does not know, so that is refused here.
"""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from rcnb.core import source
from rcnb.core.checks import checks_parameter
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.filling import evaluate_member, warn_of_stale
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.notebook import declared
from rcnb.notebook.cells import COMPUTED, INJECTED, Assignment, assignments, is_nan, names_read
from rcnb.notebook.declared import Cell
from rcnb.views.blocks import in_a_batch

PASSED = "passed"  # in a report's source: the inputs as the table gave them
ASSIGNED = "assigned"  # and those that a later cell of its template assigns

_PARAMETER = Text("parameter", "パラメーター")
_NO_DEFAULT = Text(
    "{name} was passed as NaN, and the parameters cell computes its default. Pass a value, or do not pass {name}.",
    "{name} に NaN が渡されましたが、パラメーターのセルはその既定値を計算で与えています。値を渡すか、{name} を渡さないでください。",
)
_BY_HAND = Text(
    "Changed by hand in this notebook, and no longer as in the table or the index: {changes}.",
    "このノートブックで手入力により変更されており、表および一覧の値と異なるもの: {changes}。",
)
_WAS = Text("{name} (was {value})", "{name}（変更前 {value}）")
_EMPTY = Text("empty", "空欄")


class _History(NamedTuple):
    """The cells that have run, from IPython's record of them."""

    sources: list[str]
    cells: list[dict[str, Assignment]]
    injected: int | None  # the place of the last that papermill added

    @property
    def passed(self) -> Cell:
        return {} if self.injected is None else self.cells[self.injected]

    @property
    def declared(self) -> Cell:
        """What is assigned before that cell, or anywhere if there is none."""
        return {name: one for cell in self.cells[: self.injected] for name, one in cell.items()}

    def runs_of_parameters(self, definition: ModelSpec) -> list[int]:
        """The places of each run of the parameters cell. Ours have `lang`, and a user's precedes papermill's."""
        required = set(definition.lacking(()))
        places = [place for place in range(len(self.cells)) if not self._is_injected(place)]
        ours = [
            at for at in places if "lang" in self.cells[at] and 2 * len(required & set(self.cells[at])) > len(required)
        ]
        return ours or ([self.injected - 1] if self.injected else [])

    def _is_injected(self, place: int) -> bool:
        return self.injected is not None and self.sources[place].startswith(INJECTED) and any(self.cells[:place])

    def outdated(self, definition: ModelSpec) -> set[int]:
        """The places of earlier runs of the parameters cell, and of papermill's."""
        injected = [place for place in range(len(self.cells)) if self._is_injected(place)]
        return {*self.runs_of_parameters(definition)[:-1], *injected[:-1]}


def _history(namespace: Mapping[str, Any]) -> _History:
    sources = list(namespace.get("_ih", []))
    cells = [assignments(text) for text in sources]
    added = [place for place, text in enumerate(sources) if text.startswith(INJECTED)]
    if added and any(cells[: added[-1]]):  # or else the cell is the user's own, and merely has that heading
        return _History(sources, cells, added[-1])
    return _History(sources, cells, None)


def _refuse_unknown(history: _History, inputs: Sequence[str], also: Sequence[str]) -> None:
    known = [*inputs, *sorted(history.declared.keys() - set(inputs))]
    strangers = sorted(history.passed.keys() - {*known, *also, source.PARAMETER})
    if strangers:
        raise InputError(unknown(_PARAMETER, strangers[0], known))


def check_parameters(namespace: Mapping[str, Any]) -> None:
    """In a notebook, `rcnb.check_parameters(globals())` raises InputError for a parameter that it does not declare."""
    _refuse_unknown(_history(namespace), (), ())


def _current(definition: ModelSpec, namespace: Mapping[str, Any], history: _History) -> dict[str, Any]:
    """The variables, without what only a line that has since been deleted left behind."""
    variables, outdated = dict(namespace), history.outdated(definition)
    for name in {name for place in outdated for name in history.cells[place]}:
        places = [place for place, cell in enumerate(history.cells) if name in cell]
        live = [history.cells[place][name].value for place in places if place not in outdated]
        if not live:
            variables.pop(name, None)
        elif places[-1] in outdated and live[-1] is not COMPUTED:
            variables[name] = live[-1]
    return variables


def _refuse_retyped(definition: ModelSpec, variables: Mapping[str, Any]) -> None:
    """A name retyped in the parameters cell itself leaves its input out."""
    absent = [name for name, spec in definition.inputs.items() if name not in variables and not spec.extra]
    spellings = {name.lower().replace("_", ""): name for name in absent}
    for name in variables:
        meant = spellings.get(name.lower().replace("_", ""))
        if meant and not name.startswith("_") and name not in definition.inputs:
            raise InputError(unknown(_PARAMETER, name, [meant, *(one for one in definition.inputs if one != meant)]))


def _values(paper: Paper, variables: Mapping[str, Any], cell: Cell, passed: Cell) -> dict[str, Any]:
    """The model's inputs among the variables. NaN is an empty cell, which takes the default that the user wrote."""
    definition, values = paper.definition, {}
    for name, spec in definition.inputs.items():
        if name not in variables:
            continue
        value = variables[name]
        is_ours = name in passed or declared.is_an_input(definition, cell, name, value)
        if not is_ours and source.PARAMETER not in passed:  # a table has said everything, and a lesson has not
            is_ours = name in definition.check_inputs or declared.could_be(spec, value)
        if not is_ours:
            continue
        if is_nan(value):
            value = cell[name].value if name in passed and name in cell else None
            if value is COMPUTED:
                raise InputError(_NO_DEFAULT.fill(name=name))
            if value is not None and not declared.is_the_users(paper, cell, name, value):
                value = None
        values[name] = value
    return values


def _is_the_examples(spec: Input, value: Any, example: Example) -> bool:
    return declared.is_same(spec, value, example.inputs.get(spec.symbol.name))


def _declared_example(paper: Paper, variables: Mapping[str, Any], history: _History) -> Example | None:
    """The worked example that the parameters cell is named after."""
    name = variables.get("case")
    if "case" in history.passed:
        name = history.declared["case"].value if "case" in history.declared else None
    return paper.example(name) if isinstance(name, str) else None


def _own_member(paper: Paper, values: dict[str, Any], cell: Cell, history: _History) -> Evaluation:
    """From a cell that is not named after a worked example, though it may still hold values of one."""
    definition, example, passed = paper.definition, paper.showcase, history.passed
    unchanged = [
        name
        for name in values
        if name not in passed and _is_the_examples(definition.inputs[name], values[name], example)
    ]
    if "case" in passed:  # it serves as a template, for other members
        came_with = [
            name for name in unchanged if name in cell and not declared.is_the_users(paper, cell, name, values[name])
        ]
        own = {name: value for name, value in values.items() if name not in came_with}
        member = evaluate_member(definition, own)
        if not member.missing.difference(own):
            return member
    member = evaluate_member(definition, values)
    if history.declared:
        warn_of_stale(member, example, unchanged)
    return member


def _in_plain_sight(paper: Paper, own: dict[str, Any], example: Example, values: Mapping[str, Any]) -> Evaluation:
    """What was left in the cell is meant. It gives way only to an input that would otherwise have no effect."""
    definition, member = paper.definition, paper.member(own, example)
    staying = []
    for name in definition.steps:
        gave_way = values.get(name) is not None and name not in own and name not in member.borrowed
        if gave_way and all(definition.inputs[one].needed is True for one in definition.sources(name)):
            staying.append(name)
    if not staying:
        return member
    borrowed = [name for name in definition.inputs if name in member.borrowed or name in staying]
    member = evaluate_member(definition, {**{name: example.inputs[name] for name in borrowed}, **own})
    member.example, member.borrowed = example, borrowed
    warn_of_stale(member, example, borrowed)
    return member


def _member_from(paper: Paper, example: Example, values: dict[str, Any], cell: Cell, passed: Cell) -> Evaluation:
    own = {}
    for name, value in values.items():
        is_changed = not _is_the_examples(paper.definition.inputs[name], value, example)
        is_written = bool(passed) and name in cell and cell[name].is_repeated and value is not None
        if name in passed or is_changed or is_written:
            own[name] = value
    if not passed:
        return _in_plain_sight(paper, own, example, values)
    member = evaluate_member(paper.definition, own)
    return paper.member(own, example) if not own or member.missing.difference(own) else member


def _marked(found: source.Source, names: Collection[str], mark: str) -> source.Source:
    cells = {name: [source.SourceCell(mark, "", name, "")] for name in names}
    return found._replace(cells={**found.cells, **cells})


def _leading_number(value: object) -> float | None:
    number = re.fullmatch(r"-?(\d+(?:\.\d+)?)(?: \D.*)?", str(value))
    return float(number[1]) if number else None


def _changes(member: Evaluation, stored: Mapping[str, Any], found: source.Source) -> dict[str, Any]:
    """The inputs that are no longer the table's, each with the value that it had."""
    changes = {}
    for name, spec in member.definition.inputs.items():
        value, cells = member.inputs.get(name), found.cells.get(name, [])
        if PASSED in stored:
            if not declared.is_same(spec, value, stored[PASSED].get(name)):
                changes[name] = stored[PASSED].get(name)
        elif len(cells) == 1 and not re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cells[0].typed):  # 1.200 may be 1200
            # A report of an earlier release has only what was typed. A plain number there was passed as that number.
            typed, passed = _leading_number(cells[0].typed), _leading_number(value)
            if typed and passed is not None and " " not in cells[0].typed and not math.isclose(typed, passed):
                changes[name] = cells[0].typed
    return changes


def _credit_the_table(member: Evaluation, stored: Any, passed: Cell) -> None:
    """Only a value that is still the table's is credited to its cell."""
    found = source.read_source(stored)
    changes = _changes(member, stored, found)
    by_hand = [] if in_a_batch() else [name for name in changes if name not in stored.get(ASSIGNED, ())]
    not_passed = [name for name in member.inputs if name not in passed]
    found = _marked(_marked(found, [*changes, *not_passed], source.TEMPLATE), by_hand, source.BY_HAND)
    if {"demand", *found.governing_of}.intersection(changes):  # no load case has this force
        found = found._replace(load_cases=[], governing=0, governing_of={}, sums={})
    found = found._replace(other_face={name: bars for name, bars in found.other_face.items() if name not in changes})
    if by_hand:
        each = [_WAS.fill(name=name, value=_EMPTY if changes[name] is None else changes[name]) for name in by_hand]
        listed = Text(", ".join(one.en for one in each), "、".join(one.ja for one in each))
        found = found._replace(doubts=[*found.doubts, _BY_HAND.fill(changes=listed)])
    member.take_source(found)


def _with_checks(paper: Paper, variables: Mapping[str, Any], cell: Cell, passed: Cell) -> Paper:
    definition, key = paper.definition, checks_parameter(paper.definition)
    names = variables.get(key)
    is_own = key in cell and not declared.declares_checks(definition, cell, names)
    if is_own or is_nan(names) or not (key in passed or key in cell):
        return paper
    return paper.with_checks(
        names, [name for name, value in variables.items() if value is not None and not is_nan(value)]
    )


class Parameters(NamedTuple):
    member: Evaluation
    name: object
    is_a_report: bool  # the notebook is a report template, or papermill gave it its parameters


def read_parameters(paper: Paper, namespace: Mapping[str, Any]) -> Parameters:
    history = _history(namespace)
    runs, passed = history.runs_of_parameters(paper.definition), history.passed
    cell: Cell = history.cells[runs[-1]] if runs else {}
    variables = _current(paper.definition, namespace, history)
    paper = _with_checks(paper, variables, cell, passed)
    definition = paper.definition

    _refuse_unknown(history, list(definition.inputs), (*declared.SETTINGS, checks_parameter(definition)))
    suspects = {
        name: variables.get(name) for name in cell if name not in definition.inputs and name not in declared.SETTINGS
    }
    if suspects:
        declared.refuse_misspelt(definition, suspects, {name for text in history.sources for name in names_read(text)})
    _refuse_retyped(definition, variables)

    values, name = _values(paper, variables, cell, passed), variables.get("case")
    example = _declared_example(paper, variables, history)
    if example is None:
        member = _own_member(paper, values, cell, history)
    else:
        member = _member_from(paper, example, values, cell, passed)
        if "case" not in passed:
            name = member.case_name

    if source.PARAMETER in variables:
        _credit_the_table(member, variables[source.PARAMETER], passed)
    elif passed:
        defaults = [one for one in member.inputs if one in cell and (one not in passed or is_nan(variables[one]))]
        written = [one for one in defaults if one not in member.borrowed and member.given[one].any()]
        if written:
            member.source = _marked(source.read_source({"version": source.VERSION}), written, source.TEMPLATE)
    return Parameters(member, name, "details" in variables or bool(passed))
