"""What a template does to a table: its defaults, its own parameters, and what its cells change and record."""

import ast
import json
import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcnb.batch.task import NotebookError
from rcnb.batch.template import template_for
from rcnb.cases.table import GIVEN, NOT_USED, CaseTable
from rcnb.core import entry, source
from rcnb.core.definition import ModelSpec
from rcnb.core.errors import FileError, InputError, nearest, unknown
from rcnb.core.paper import Paper
from rcnb.core.text import Text, as_typed
from rcnb.core.units import LANGUAGES, SYSTEMS, Locale, UnitError, factor
from rcnb.notebook import declared
from rcnb.notebook.cells import COMPUTED, Assignment, assignments, names_read
from rcnb.notebook.collecting import tagged
from rcnb.notebook.parameters import ASSIGNED, PASSED
from rcnb.notebook.scraps import Recorded, recorded, results_of
from rcnb.reading.cells.numbers import is_blank, parse_number, tidy
from rcnb.reading.options import ReadOptions

_UNIT = re.compile(r"\s*[\[(]([^][()]*)[])]")
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# Run after the parameters cell. A pint quantity becomes its text, and an array a list.
_SHOW = """import json as _json
print(_json.dumps({{name: globals().get(name) for name in {names!r}}},
    default=lambda value: value.tolist() if type(value).__module__ == "numpy" else str(value)))"""

_IN_TEMPLATE = Text("In the parameters cell of {path}: {problem}", "{path} のパラメーターのセル: {problem}")
_DEFAULTS = Text(
    "From the template, where a case has none: {values}.", "値のないケースにはテンプレートの値を用います: {values}。"
)
_TAKEN = Text(
    "Passed to the template as its own parameters: {names}.", "テンプレート独自のパラメーターとして渡します: {names}。"
)
_OWN = Text("Parameters of the template: {values}.", "テンプレートのパラメーター: {values}。")
_NOT_THE_INPUT = Text(
    "The template's {name} is taken as a variable of its own, and not as the {meaning}. To give that, move it above lang.",
    "テンプレートの {name} は独自の変数とみなし、{meaning}には用いません。入力とするには lang より上の行に移してください。",
)
_OVERRULES = Text(
    "The template's {name} is used, and not the {name} that follows from the table's {others}. To use that, write None there.",
    "表の {others} から求まる値ではなく、テンプレートの {name} を用います。表の値を用いるには、テンプレートの値を None にしてください。",
)
_NOT_ITS_TYPE = Text(
    "{place}{name} = {typed!r} is no {kind}, which the template declares it to be.",
    "{place}{name} = {typed!r} は、テンプレートで宣言された型 {kind} の値ではありません。",
)
_OTHER_UNIT = Text(
    "The column {header!r} cannot give the template's {name}, which is in {unit}.",
    "列「{header}」は、単位が {unit} であるテンプレートの {name} に換算できません。",
)
_NO_COLUMN = Text(
    "--map {name}: no column is headed {header!r}.", "--map {name}: 見出しが「{header}」の列はありません。"
)
_DISAGREES = Text(
    "The template's sheet has {name} = {sheet}, and the table has {table}. Its cells must not change the model, the "
    "checks, a force that comes from --forces or, with --form short, any input.",
    "テンプレートの計算書では {name} = {sheet}、表では {table} です。テンプレートのセルで、モデル、照査、"
    "--forces の断面力（--form short ではすべての入力）を変更することはできません。",
)


@dataclass(frozen=True)
class _Credited:
    """A table's origin, but for the values that are the template's."""

    origin: Any
    rows: Mapping[str, Any]  # by input: for each case, whether the template gave it

    def __getattr__(self, name: str) -> Any:
        return getattr(self.origin, name)

    def of(self, rows: list[int]) -> dict[str, Any]:
        found = self.origin.of(rows)
        cells = dict(found.get("cells", {}))
        for name, is_filled in self.rows.items():
            if is_filled[rows].any():
                mark = source.SourceCell(source.TEMPLATE, "", name, "")._asdict()
                cells[name] = [mark] if is_filled[rows].all() else [*cells.get(name, []), mark]
        return {**found, "cells": cells}


def _column_of(table: CaseTable, name: str) -> str | None:
    """The header, in the result table, of the user's column of an input."""
    headers = [header for header in table.columns if header not in table.others and not header.endswith(GIVEN)]
    typed = []
    if name in table.entries and table.trail and table.entries[name].given.any():
        cells = table.trail.of([int(np.argmax(table.entries[name].given))]).get("cells", {})
        typed = [cell["header"] for cell in cells.get(name, [])]
    for wanted in (name, *typed):
        for header in headers:
            if _UNIT.sub("", header) == _UNIT.sub("", wanted):
                return header
    return None


def _with_values(table: CaseTable, values: Mapping[str, Any], where: Mapping[str, Any]) -> CaseTable:
    """The template's values in some cases. The result table has them too, so that it reads back the same."""
    changes, columns = {}, dict(table.columns)
    for name, value in values.items():
        spec, count = table.definition.inputs[name], len(table.names)
        new, old = (entry.spread(entry.read(spec, one), count) for one in (value, table.entries.get(name)))
        changes[name] = entry.either(where[name], new, old)
        header = _column_of(table, name)
        if header not in (None, name):  # it may be in another unit
            columns = {one + GIVEN if one == header else one: cells for one, cells in columns.items()}
        typed = (entry.as_parameter(spec, entry.picked(changes[name], row)) for row in range(count))
        columns[name] = [as_typed(one) if isinstance(one, int | float) else one or "" for one in typed]
    trail: Any = table.trail and _Credited(table.trail, where)
    return replace(table, columns=columns, trail=trail).with_inputs(changes)


def _as_declared(typed: str, parameter: Assignment) -> Any:
    """A cell as the type of the parameter's annotation, or else of its default. Raises ValueError if it must be that."""
    kind = re.sub(r"^Optional\[|\W.*", "", parameter.annotation.strip("'")) or type(parameter.value).__name__
    if kind == "str":
        return typed
    if kind == "bool":
        if tidy(typed).lower() not in _BOOLEANS:
            raise ValueError(kind)
        return _BOOLEANS[tidy(typed).lower()]
    if kind in ("list", "tuple", "dict"):
        with suppress(ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            value = ast.literal_eval(typed)
            if isinstance(value, dict if kind == "dict" else list | tuple):
                return json.loads(json.dumps(value, allow_nan=False))
        raise ValueError(kind)
    number = parse_number(typed, None if "," in typed else ".")
    is_a_label = kind not in ("int", "float") and re.match(r"0\d", typed)  # 007
    if number is not None and math.isfinite(number) and not is_a_label:
        return int(number) if number.is_integer() and kind != "float" else number
    if parameter.annotation and kind in ("int", "float"):
        raise ValueError(kind)
    return typed


class AsRun(NamedTuple):
    table: CaseTable  # with the inputs that the notebooks used
    failed: dict[int, Text]  # by member: why its notebook and the table still disagree
    columns: dict[str, list[Any]]  # what the user's cells recorded, with a value for each row

    def results(self, say: Locale) -> dict[str, Any]:
        """The result table. A recorded value never takes the place of one of its columns."""
        results = self.table.results(say)
        ending = {name: results.pop(name) for name in ("status", "message")}
        for name, cells in self.columns.items():
            results[f"{name} (recorded)" if name in results or name in ending else name] = cells
        return results | ending


class Template:
    """The template of one run: the user's, or else the model's own, which does nothing to a table."""

    def __init__(self, paper: Paper, path: Path | None) -> None:
        self.notebook = template_for(paper, path)
        self.is_the_users = path is not None
        self._paper, self._path = paper, path
        self._cell = assignments(tagged(self.notebook, "parameters")[0]["source"]) if path else {}

    def _in_template(self, problem: Text) -> InputError:
        return InputError(_IN_TEMPLATE.fill(path=self._path, problem=problem))

    @cached_property
    def _computed(self) -> dict[str, Any]:
        """The values that only running the parameters cell gives, such as that of `gamma_b = 1.1 * 1.2`."""
        from rcnb.batch.kernel import Kernel

        cells, parameters = self.notebook["cells"], tagged(self.notebook, "parameters")[0]
        names = [name for name, one in self._cell.items() if one.value is COMPUTED]
        show = {**parameters, "id": "rcnb-show", "metadata": {}, "source": _SHOW.format(names=names)}
        try:
            with Kernel() as kernel:
                ran = kernel.run({**self.notebook, "cells": [*cells[: cells.index(parameters) + 1], show]}, {})
        except NotebookError as error:
            raise self._in_template(error.text) from None
        return dict(json.loads("".join(output.get("text", "") for output in ran["cells"][-1]["outputs"])))

    @cached_property
    def _assigned_later(self) -> list[str]:
        """The inputs that a cell assigns after papermill has passed them."""
        cells = self.notebook["cells"]
        later = cells[cells.index(tagged(self.notebook, "parameters")[0]) + 1 :]
        later = [
            cell
            for cell in later
            if cell["cell_type"] == "code" and cell not in tagged(self.notebook, "injected-parameters")
        ]
        names = {name for cell in later for name in assignments(cell["source"])}
        return [name for name in self._paper.definition.inputs if name in names]

    def _value(self, name: str) -> Any:
        value = self._cell[name].value if name in self._cell else None
        return self._computed[name] if value is COMPUTED else value

    def setting(self, name: str, fixed: Mapping[str, object]) -> Any:
        """What `fixed`, which is --set, or else the template says for `checks`, `lang` or `units`. None if neither does."""
        definition = self._paper.definition
        if name not in self._cell or name in definition.inputs:
            return None
        value = fixed.get(name, self._value(name))
        if name == "checks" and not declared.declares_checks(definition, self._cell, value):
            return None
        return value

    def _own(self, definition: ModelSpec) -> dict[str, Assignment]:
        ours = {*definition.inputs, *declared.SETTINGS}
        if self.setting("checks", {}) is None and declared.is_added(definition, self._cell, "checks"):
            ours.discard("checks")
        return {name: one for name, one in self._cell.items() if name not in ours and not name.startswith("_")}

    def _refuse_misspelt(self, definition: ModelSpec) -> None:
        """Just as the notebook would, but once, and before any work."""
        used: set[str] = set()
        for cell in self.notebook["cells"]:
            if cell["cell_type"] == "code":
                used |= names_read(cell["source"])
                if "from_parameters" in cell["source"]:
                    break
        try:
            declared.refuse_misspelt(definition, {name: one.value for name, one in self._cell.items()}, used)
        except InputError as error:
            raise self._in_template(error.text) from None

    def defaults(self, definition: ModelSpec) -> dict[str, Any]:
        """The inputs to which the user gave a value."""
        found, paper = {}, replace(self._paper, definition=definition)
        for name in definition.inputs:
            value = self._value(name)
            if declared.is_an_input(definition, self._cell, name, value) and declared.is_the_users(
                paper, self._cell, name, value
            ):
                problems = entry.read(definition.inputs[name], value).problems
                if problems is not None:
                    raise self._in_template(next(filter(None, problems.flat)))
                found[name] = value
        return found

    def reading(self, definition: ModelSpec, options: ReadOptions) -> ReadOptions:
        """The options for the table's reader, which knows only the model's inputs. Then `filled` takes the same ones."""
        if not self.is_the_users:
            return options
        self._refuse_misspelt(definition)
        own = [
            *self._own(definition),
            *(name for name in ("checks", "lang", "units") if self.setting(name, options.set)),
        ]
        for name in options.set:
            if name not in own and name not in definition.inputs and nearest(name, [*own, *definition.inputs]) in own:
                raise InputError(unknown(Text("parameter", "パラメーター"), name, [*definition.inputs, *own]))
        return replace(
            options,
            set={name: value for name, value in options.set.items() if name not in own},
            map={name: header for name, header in options.map.items() if name not in own or not header},
            defaults=tuple(self.defaults(definition)),
        )

    def filled(self, table: CaseTable, options: ReadOptions) -> CaseTable:
        """With the template's defaults in its empty cells, and a column for each of its own parameters that is set."""
        if not self.is_the_users:
            return table
        definition, count = table.definition, len(table.names)
        table = self._with_own_columns(table, options)
        values, where = {}, {}
        for name, value in self.defaults(definition).items():
            is_empty = ~np.broadcast_to(table.entries.get(name, entry.EMPTY).given, count)
            for rows in table.members if definition.inputs[name].shared else ():  # one segment gives it for all
                is_empty[rows] = is_empty[rows].all()
            if is_empty.any() and name not in table.governing:
                values[name], where[name] = self._for_each_row(table, name, value, is_empty), is_empty
        if values:
            table.notes.append(_DEFAULTS.fill(values=", ".join(f"{name} = {self._value(name)}" for name in values)))
        for name in values:
            stands_for = [one for one in definition.alternatives(name) if one in table.entries]
            if (
                name in definition.replaceable
                and stands_for
                and definition.follows(name, table.entries.keys() - {name})
            ):
                table.left_out.append(_OVERRULES.fill(name=name, others=", ".join(stands_for)))
        for name, spec in definition.inputs.items():
            value = self._value(name) if declared.is_added(definition, self._cell, name) else None
            if value is not None and name not in self.defaults(definition) and declared.could_be(spec, value):
                table.left_out.append(_NOT_THE_INPUT.fill(name=name, meaning=spec.symbol.meaning))
        return _with_values(table, values, where) if values else table

    def _for_each_row(self, table: CaseTable, name: str, value: Any, is_empty: Any) -> Any:
        """A list has a value for each segment of a member."""
        if not isinstance(value, list | tuple):
            return value
        cells = [None] * len(table.names)
        for rows in table.members:
            if len(rows) == len(value):
                for row, item in zip(rows, value, strict=True):
                    cells[row] = item
            elif is_empty[rows].any():
                problem = Text(
                    "{name} has {count} values, and the case {case} has {rows} rows. Give one value.",
                    "{name} の値は {count} 個ですが、ケース {case} は {rows} 行です。値を1つにしてください。",
                )
                raise self._in_template(
                    problem.fill(name=name, count=len(value), case=table.names[rows[0]], rows=len(rows))
                )
        return cells

    def _with_own_columns(self, table: CaseTable, options: ReadOptions) -> CaseTable:
        own, columns, others = self._own(table.definition), dict(table.columns), list(table.others)
        for name in own:
            if name in options.set:
                value = options.set[name]
                cells: Sequence[str] = ["" if value is None else str(value)] * len(table.names)
            elif options.map.get(name):
                if options.map[name] not in columns:
                    raise FileError(_NO_COLUMN.fill(name=name, header=options.map[name]))
                cells = columns[options.map[name]]
            elif name in options.map:
                cells = [""] * len(table.names)
            else:
                continue
            if name in columns:
                columns[name + NOT_USED] = columns[name]
                others.append(name + NOT_USED)
            columns[name] = cells
            others += [] if name in others else [name]
        table = replace(table, columns=columns, others=others)
        taken = [name for name in own if self._header_of(table, name)]
        for rows in table.members if taken else ():
            self._own_values(table, rows)  # so that a cell of the wrong type is refused before any work
        if taken:
            table.notes.append(_TAKEN.fill(names=", ".join(taken)))
        return table

    def _header_of(self, table: CaseTable, name: str) -> str | None:
        if name in table.columns:
            return name
        for header in table.others:
            stem = tidy(_UNIT.sub("", header))
            is_alike = stem == name or (stem.casefold() == name.casefold() and stem not in self._cell and len(name) > 1)
            if is_alike and not header.endswith((NOT_USED, GIVEN)):
                return header
        return None

    def _own_value(self, table: CaseTable, name: str, header: str, row: int) -> Any:
        typed, parameter = str(table.columns[header][row]).strip(), self._cell[name]
        if is_blank(typed):
            return None
        try:
            value = _as_declared(typed, parameter)
        except FileError:  # 1,234 may be either
            raise
        except ValueError as kind:
            place = table.trail.place(table.row_numbers[row], []) if table.trail else ""
            raise InputError(_NOT_ITS_TYPE.fill(place=place, name=name, typed=typed, kind=kind)) from None
        its_unit, our_unit = _UNIT.search(header), re.search(r"\[([^][]+)\]", parameter.comment)
        if its_unit and our_unit and its_unit[1] != our_unit[1] and isinstance(value, int | float):
            try:
                return float(f"{value * factor(its_unit[1], our_unit[1]):.15g}")
            except UnitError:
                raise InputError(_OTHER_UNIT.fill(header=header, name=name, unit=our_unit[1])) from None
        return value

    def _own_values(self, table: CaseTable, rows: list[int]) -> dict[str, Any]:
        """Not those whose cells are empty, which keep their defaults. Where segments differ, a list."""
        found = {}
        for name in self._own(table.definition):
            header = self._header_of(table, name)
            values = [self._own_value(table, name, header, row) for row in rows] if header else []
            given = [value for value in values if value is not None]
            if given:
                found[name] = given[0] if all(value == given[0] for value in given) else values
        return found

    def parameters(self, table: CaseTable, rows: list[int], say: Locale) -> dict[str, Any]:
        """All that one member's notebook is passed."""
        parameters, own = table.parameters(rows), self._own_values(table, rows)
        details = parameters.pop("details")
        parameters.update(own, lang=say.lang, units=say.units)
        for name, allowed in (("lang", LANGUAGES), ("units", SYSTEMS)):
            if details.get(name) in allowed:
                parameters[name] = details.pop(name)
        for name in own:
            details.pop(self._header_of(table, name), None)
        defaults = self._value("details")
        if isinstance(defaults, dict):
            details = {str(key): str(text) for key, text in defaults.items()} | details
        parameters["details"] = details
        stored = parameters.pop(source.PARAMETER, None)
        if stored is not None:
            passed = {name: parameters[name] for name in table.definition.inputs if parameters.get(name) is not None}
            parameters[source.PARAMETER] = stored = {**stored, PASSED: passed}
            if self._assigned_later:
                stored[ASSIGNED] = self._assigned_later
            if own:
                listed = ", ".join(f"{name} = {value}" for name, value in own.items())
                stored["notes"] = [*stored.get("notes", []), list(_OWN.fill(values=listed))]
        return parameters

    def as_run(self, table: CaseTable, notebooks: Mapping[int, Path], can_follow: bool = True) -> AsRun:
        """From each member's executed notebook. A cell may have changed an input on its way to the model.

        The table then takes that value, if it `can_follow`. Otherwise the member fails.
        """
        if not self.is_the_users:
            return AsRun(table, {}, {})
        found = {member: recorded(json.loads(path.read_bytes())) for member, path in notebooks.items()}
        if can_follow:
            table = _with_inputs_as_run(table, found)
        failed: dict[int, Text] = {}
        columns: dict[str, list[Any]] = {}
        for member, one in found.items():
            rows = table.members[member]
            if difference := _difference(table, rows, one):
                failed[member] = difference
                continue
            for name, value in one.own.items():
                is_number = isinstance(value, int | float) and not isinstance(value, bool)
                cells = columns.setdefault(name, [math.nan if is_number else ""] * len(table.names))
                each = value if isinstance(value, list) and len(value) == len(rows) > 1 else [value] * len(rows)
                for row, item in zip(rows, each, strict=True):
                    cells[row] = item if isinstance(item, str | int | float) else json.dumps(item, ensure_ascii=False)
        return AsRun(table, failed, columns)


def _with_inputs_as_run(table: CaseTable, found: Mapping[int, Recorded]) -> CaseTable:
    values: dict[str, list[Any]] = {}
    where: dict[str, Any] = {}
    for member, one in found.items():
        rows = table.members[member]
        passed = table.parameters(rows)
        for name, value in one.inputs.items() if one.model == table.definition.name else ():
            spec = table.definition.inputs.get(name)
            each = value if isinstance(value, list) else [value] * len(rows)
            if spec is None or name in table.governing or len(each) != len(rows):
                continue
            before = passed.get(name) if isinstance(passed.get(name), list) else [passed.get(name)] * len(rows)
            if not declared.is_same(spec, each, before):
                where.setdefault(name, np.zeros(len(table.names), dtype=bool))[rows] = True
                for row, item in zip(rows, each, strict=True):
                    values.setdefault(name, [None] * len(table.names))[row] = item
    return _with_values(table, values, where) if values else table


def _agree(one: Any, other: Any) -> bool:
    first, second = (np.ravel(np.array(value, dtype=object)).tolist() for value in (one, other))
    if len(first) != len(second):
        return False
    for a, b in zip(first, second, strict=True):
        is_numbers = isinstance(a, int | float) and isinstance(b, int | float)
        if not (math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-9) if is_numbers else a == b):
            return False
    return True


def _difference(table: CaseTable, rows: list[int], notebook: Recorded) -> Text | None:
    if not notebook.model:  # its own cells call the model, and nothing was recorded
        return None
    ours, name = results_of(table.evaluation, rows), table.definition.name
    if notebook.model != name:
        return _DISAGREES.fill(name="model", sheet=notebook.model, table=name)
    for name in dict.fromkeys(("utilisation", *ours)):
        if not _agree(notebook.results.get(name), ours.get(name)):
            return _DISAGREES.fill(name=name, sheet=notebook.results.get(name, "-"), table=ours.get(name, "-"))
    return None
