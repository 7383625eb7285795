"""What has changed since an issue. Members are matched by name, so rows may move and columns be renamed."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from rcnb.batch.edition import Change
from rcnb.batch.summary import member_names, worst_status
from rcnb.cases.table import CaseTable
from rcnb.core.definition import ModelSpec
from rcnb.core.source import read_source
from rcnb.core.text import DIGITS, Text, short
from rcnb.core.units import Locale, with_unit
from rcnb.views.answer import STATUS
from rcnb.views.title_block import FIELDS
from rcnb.views.verdict import MARKS, NONE, utilisation_text

ADDED, REMOVED, CHANGED = Text("added", "追加"), Text("removed", "削除"), Text("changed", "変更")
_GROUPS = ("inputs", "forces", "load_cases", "results")  # the parts of a member's state that are tables themselves
_SETTINGS = {
    "model": Text("model", "モデル"),
    "members": Text("schedule", "部材表"),
    "forces": Text("forces file", "断面力ファイル"),
    "checks": Text("checks", "照査"),
    "leave_out": Text("load cases left out", "除外した荷重ケース"),
    "form": Text("form", "様式"),
    "template": Text("template", "テンプレート"),
    "logo": Text("logo", "ロゴ"),
    "title": Text("title block, {what}", "表題欄の{what}"),
    "map": Text("column of {what}", "{what}の列"),
    "set": Text("{what}", "{what}"),
    "combinations": Text("combination {what}", "組合せ {what}"),
}
_MOST_LOAD_CASES = 4  # that are named
_WORDS = {
    "utilisation": Text("utilisation", "照査値"),
    "tick": Text("verdict", "判定"),
    "governs": Text("governing check", "決定照査"),
    "load_case": Text("governing load case", "決定荷重ケース"),
    "status": Text("status", "状態"),
}
_LOAD_CASES = Text("load cases whose forces differ: {names}", "断面力が変わった荷重ケース: {names}")
_AND_MORE = Text("{names} and {count} more", "{names} ほか {count} 件")


def _number(value: float) -> float | None:
    """To twelve figures, as the last bits differ between machines."""
    return None if math.isnan(value) else float(f"{value:.12g}")


def _input(table: CaseTable, name: str, rows: list[int]) -> Any:
    """As it was given: bars, a word, or a number in the documented unit. Segments give a list."""
    ev, symbol, values = table.evaluation, table.definition.symbols[name], list[Any]()
    entry = ev.entries[name]
    for row in rows:
        bars = None if entry.bars is None else ev.at(entry.bars, row)
        value = _number(ev.at(entry.values, row)) if ev.at(entry.given, row) else None
        if bars:
            values.append(bars.text)
        elif symbol.choices and value is not None:
            values.append(list(symbol.choices)[int(value)])
        else:
            values.append(value)
    return values[0] if len(set(values)) == 1 else values


def _load_cases(table: CaseTable, rows: list[int]) -> dict[str, list[list[float | None]]]:
    """By load case, its forces at each place. They are sorted, as the order of the rows means nothing."""
    found: dict[str, list[list[float | None]]] = {}
    for one in read_source(table.source(rows)).load_cases:
        forces = [one.demand, *(one.forces[name] for name in sorted(one.forces))]
        found.setdefault(one.name, []).append([_number(force) for force in forces])
    return {name: sorted(places, key=str) for name, places in found.items()}


def state_of(table: CaseTable) -> dict[str, dict[str, Any]]:
    """By member, in the table's order: all that its verdict rests on, as an issue stores it."""
    definition, ev, english = table.definition, table.evaluation, Locale()
    results, answers = table.results(english), ev[definition.answer.name]
    forces = [name for name, spec in definition.inputs.items() if name == "demand" or spec.envelope]
    states = {}
    for member, name in enumerate(member_names(table, english)):
        rows, assessment = table.members[member], table.assessment(member)
        given = {key: _input(table, key, rows) for key in table.entries}
        state: dict[str, Any] = {
            "inputs": {key: value for key, value in given.items() if value is not None and key not in forces},
            "forces": {key: value for key, value in given.items() if value is not None and key in forces},
            "load_cases": _load_cases(table, rows),
            "results": {definition.answer.name: _number(answers[rows[0]])},
            "status": worst_status(results, rows),
        }
        if definition.has_check:
            governing = assessment.governing
            state |= {"verdict": assessment.verdict, "tick": assessment.tick}
            state["utilisation"] = _number(governing.utilisation) if governing else None
            state["governs"] = governing.name if governing else None
            state["load_case"] = governing.load_case or None if governing else None
        states[name.in_full] = state
    return states


def _is_same(was: Any, now: Any) -> bool:
    if isinstance(was, float) and isinstance(now, float):
        return math.isclose(was, now, rel_tol=1e-10)
    return bool(was == now)


def differences(was: Mapping[str, Any], now: Mapping[str, Any]) -> dict[str, Any]:
    """By key, {"was": ..., "now": ...} for each value that differs. What one side lacks is None there."""
    found: dict[str, Any] = {}
    for key in {**now, **was}:
        if not _is_same(was.get(key), now.get(key)):
            found[key] = {"was": was.get(key), "now": now.get(key)}
    return found


def compare(was: Mapping[str, Any], now: Mapping[str, Any]) -> dict[str, Any]:
    """Of two records of a job: `added`, `removed` and `changed`, each by member, and `settings` and `version`."""
    before, after, changed = was["members"], now["members"], {}
    for name in after:
        if name in before:
            found = differences(before[name], after[name])
            for group in _GROUPS:
                if group in found:
                    found[group] = differences(before[name].get(group, {}), after[name].get(group, {}))
            if any(found.values()):
                changed[name] = {key: value for key, value in found.items() if value}
    return {
        "since": was["revision"],
        "added": {name: state for name, state in after.items() if name not in before},
        "removed": {name: state for name, state in before.items() if name not in after},
        "changed": changed,
        "settings": differences(was["settings"], now["settings"]),
        "version": differences(was, now).get("version"),
    }


def _text(value: Any, unit: str, say: Locale, digits: int) -> str:
    if value is None:
        return NONE
    if isinstance(value, list):
        return ", ".join(_text(one, unit, say, digits) for one in value)
    if isinstance(value, float):
        return with_unit(short(say.convert(value, unit), digits), say.unit(unit).name)
    return str(value)


def _from_to(change: Mapping[str, Any], unit: str, say: Locale) -> str:
    """With digits enough that the two differ."""
    for digits in range(DIGITS, 13):
        was, now = (_text(change[side], unit, say, digits) for side in ("was", "now"))
        if was != now:
            break
    return f"{was} → {now}"


def _standing(state: Mapping[str, Any], say: Locale) -> str:
    """As in: 0.7060 ✓ OK."""
    if state.get("utilisation") is None:
        return say(MARKS["unchecked"])
    return f"{utilisation_text(state['utilisation'], state['verdict'])} {say(MARKS[state['tick']])}"


def _details(found: Mapping[str, Any], definition: ModelSpec, say: Locale) -> Iterator[str]:
    for group in ("inputs", "forces") if definition.has_check else ("inputs", "forces", "results"):
        for name, change in found.get(group, {}).items():
            meaning, unit = name, ""  # the last issue's model may have had other inputs
            if name in definition.symbols:
                meaning, unit = say(definition.symbols[name].meaning), definition.symbols[name].unit
            yield f"{meaning}: {_from_to(change, unit, say)}"
    if "load_cases" in found:
        names = list(found["load_cases"])
        listed, more = ", ".join(names[:_MOST_LOAD_CASES]), len(names) - _MOST_LOAD_CASES
        yield say(_LOAD_CASES.fill(names=_AND_MORE.fill(names=listed, count=more) if more > 0 else listed))
    for key in ("load_case", "governs"):
        if key in found:
            yield f"{say(_WORDS[key])}: {_from_to(found[key], '', say)}"
    if "status" in found and "tick" not in found:
        was, now = (say(STATUS[found["status"][side]]) for side in ("was", "now"))
        yield f"{say(_WORDS['status'])}: {was} → {now}"


def _setting(key: str, definition: ModelSpec, say: Locale) -> str:
    """A key of the job file, as the reader of a book knows it."""
    table, _, name = key.partition(".")
    what: Text | str = name
    if table == "title":
        what = FIELDS.get(name, name)
    elif table != "combinations" and name in definition.symbols:
        what = definition.symbols[name].meaning
    return say(_SETTINGS[table].fill(what=what)).strip() if table in _SETTINGS else key


def in_words(was: Mapping[str, Any], now: Mapping[str, Any], definition: ModelSpec, say: Locale) -> list[Change]:
    """What `compare` finds, for a reader: the settings first, then the members in the schedule's order."""
    found, changes, label = compare(was, now), [], say(_WORDS["utilisation"])
    settings = [
        f"{_setting(key, definition, say)}: {_from_to(change, '', say)}" for key, change in found["settings"].items()
    ]
    if found["version"]:
        settings.append(f"rcnb: {_from_to(found['version'], '', say)}")
    if settings:
        changes.append(Change(Text("Settings", "設定"), CHANGED, settings))
    for name, state in {**now["members"], **found["removed"]}.items():
        if name in found["changed"]:
            details = list(_details(found["changed"][name], definition, say))
            if definition.has_check:
                standings = dict.fromkeys([_standing(was["members"][name], say), _standing(state, say)])
                details.append(f"{label}: {' → '.join(standings)}")
            changes.append(Change(name, CHANGED, details))
        elif name in found["added"] or name in found["removed"]:
            details = [f"{label}: {_standing(state, say)}"] if "tick" in state else []
            changes.append(Change(name, ADDED if name in found["added"] else REMOVED, details))
    return changes
