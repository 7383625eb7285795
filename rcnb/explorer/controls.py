"""The explorer's controls as plain data, for controls.js: its bars, and each input's label, field and slider."""

import math
import re
from functools import lru_cache
from html import escape, unescape
from typing import Any

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import ORIGINS
from rcnb.core.text import Text, as_typed, short
from rcnb.core.units import Locale
from rcnb.explorer.scales import scale
from rcnb.explorer.state import State
from rcnb.views import markdown as md
from rcnb.views.inputs import origins, tested_text, used_inputs

UNPRINTED = ("back-calculated", "assumed", "illustrative")
_PAST_THE_STRENGTH = 1.25  # how far the demand's slider goes, so that it can fail the check

Control = dict[str, Any]


@lru_cache(maxsize=512)
def plain_label(label: str) -> str:
    """A label for a place that takes no markup."""
    return unescape(re.sub(r"<.*?>", "", md.label(label).replace("<sub>", "_")))


def symbol_html(state: State, name: str) -> str:
    """An input as the sentences and the working call it."""
    return _symbol_html(name, state.definition, state.say)


_symbol_html = lru_cache(maxsize=512)(md.sentence)


def _menu(action: str, label: str, options: list[list[str]], value: str) -> Control:
    return {"do": action, "label": label, "options": options, "value": value}


def top_bar(state: State) -> list[Control]:
    say, definition = state.say, state.definition
    specimens = [[example.name, say(example.title)] for example in state.paper.examples]
    specimens.append(["", say("none: my own member", "なし（入力値のみ）")])
    plots = [["", say("the model's own", "モデルの図")]]
    for name, spec in definition.inputs.items():
        is_folded = spec.extra and state.inputs.get(name) is None and name != state.sweep
        if not (spec.symbol.choices or name in definition.check_inputs or is_folded):
            words = Text("against {name}: {meaning}", "横軸 {name}: {meaning}")
            plots.append(
                [name, plain_label(say(words.fill(name=md.spoken(name, definition, say), meaning=spec.symbol.meaning)))]
            )
    specimen = state.specimen or ""
    if state.example is not None and not state.own.keys() >= state.inputs.keys():
        specimen = state.example.name
    pin = {
        "do": "pin",
        "label": say("Pin", "固定"),
        "hint": say("Keep this case to compare with", "このケースを比較用に固定します"),
        "pressed": state.pinned is not None,
        "disabled": bool(state.errors) and state.pinned is None,
    }
    return [
        _menu("specimen", say("Specimen", "試験体"), specimens, specimen),
        {"do": "reset", "label": say("Reset", "リセット")},
        _menu("sweep", say("Plot", "図"), plots, state.sweep or ""),
        pin,
    ]


def view_bar(state: State) -> list[Control]:
    """These stay at the top on a phone too."""
    say, now = state.say, state.snapshot()
    undo = {"do": "undo", "label": say("Undo", "元に戻す"), "disabled": all(one == now for one in state.past)}
    redo = {"do": "redo", "label": say("Redo", "やり直す"), "disabled": not state.future}
    return [
        undo,
        redo,
        _menu("units", say("Units", "単位"), [["si", "SI"], ["kgf", "kgf"]], say.units),
        _menu("lang", say("Language", "言語"), [["en", "English"], ["ja", "日本語"]], say.lang),
    ]


def segment_bar(state: State) -> list[Control]:
    if not state.definition.segmented:
        return []
    say = state.say
    return [
        {"do": "", "label": say("Segments: ", "区間数: ") + str(state.segments)},
        {"do": "add", "label": say("Add one", "区間を追加")},
        {"do": "remove", "label": say("Remove last", "最後を削除"), "disabled": state.segments == 1},
    ]


def _used(member: Evaluation) -> set[str]:
    """The names that a result, a check or a design code of this member reads."""
    used = used_inputs(member)
    for code in member.definition.codes:
        for name, where in member.given.items():
            if name in code.inputs and code.is_required(name) and where.any():
                used.add(name)
    return used


@lru_cache(maxsize=512)
def _label(definition: ModelSpec, say: Locale, name: str, origin: str | None, is_used: bool) -> str:
    spec = definition.inputs[name]
    symbol, tags = spec.symbol, []
    if origin in UNPRINTED:
        tags.append(f'<span class="rcnb-tag rcnb-unprinted">{say(ORIGINS[origin])}</span>')
    elif origin in ("computed", "default"):
        tags.append(f'<span class="rcnb-tag">{say(ORIGINS[origin])}</span>')
    if not is_used:
        tags.append(f'<span class="rcnb-tag">{say("not used", "不使用")}</span>')
    hint, tested = say("In Python and in tables: ", "Python や表での名前: ") + name, tested_text(spec, say)
    if tested:
        hint += say("; tested: ", "、実験の範囲: ") + tested
    title = "" if symbol.choices else f"<b>{_symbol_html(name, definition, say)}</b> "
    return f'<span title="{escape(hint)}">{title}{md.label(say(symbol.meaning))}</span> {" ".join(tags)}'


def _field_text(state: State, name: str, value: Any, written: Any) -> str:
    """What was typed stays as it is, with every digit. A number that had to be converted is rounded."""
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if isinstance(written, str) and written[:1].isalpha():  # a grade
        return written
    documented = state.definition.symbols[name].unit
    shown, unit = state.say.convert(value, documented), state.say.unit(documented).name
    is_as_given = written.endswith(f" {unit}") if isinstance(written, str) else unit == documented
    return as_typed(shown) if is_as_given or not math.isfinite(shown) else short(shown)


def _slider(state: State, name: str, at: float | None) -> Control:
    definition, every = state.definition, state.value(name)
    reach = [one for one in every if isinstance(one, float)] if isinstance(every, list) else []
    if name == "demand" and definition.has_check and state.member is not None:
        reach.append(_PAST_THE_STRENGTH * state.member.row(0)[definition.answer.name])
    if at is None:
        steps = scale(state.paper, name, state.say, *reach)
        return {**steps._asdict(), "position": steps.position(0), "value": None}
    steps = scale(state.paper, name, state.say, at, *reach)
    shown = float(as_typed(state.say.convert(at, definition.symbols[name].unit)))
    return {**steps._asdict(), "position": steps.position(shown), "value": shown}


def _row(state: State, name: str, segment: int | None, used: list[Any], is_bad: bool) -> Control:
    """One value of an input. `used` is what the model takes for it, which shows where the value is empty."""
    say, symbol = state.say, state.definition.symbols[name]
    value, written, words = state.value(name), state.inputs.get(name), [name]
    if segment is not None:
        value, written = value[segment], state.inputs[name][segment]
        words.append(say("segment ", "区間 ") + str(segment + 1))
    unit = say.unit(symbol.unit)
    label = ", ".join(filter(None, [*words, say(symbol.meaning), unit.label]))
    row = {"name": name, "segment": segment, "label": label, "unit": unit.name, "unit_label": unit.label, "bad": is_bad}
    row["borrowed"] = any(state.borrowed(name)[segment or 0 :][:1])
    if symbol.choices:
        options = [[word, plain_label(say(text))] for word, text in symbol.choices.items()]
        word = used[0] if value is None and used else value
        return {**row, "options": options, "text": word if isinstance(word, str) else ""}
    known = sorted({one for one in used if math.isfinite(one)})
    ends = [short(say.convert(one, symbol.unit)) for one in known[:1] + known[-1:]]
    at = known[0] if known else None
    if isinstance(value, float) and math.isfinite(value):
        at = value
    return {
        **row,
        "text": _field_text(state, name, value, written),
        "placeholder": "–".join(dict.fromkeys(ends)) if value is None else "",
        "slider": _slider(state, name, at),
    }


def _rows(state: State, name: str) -> list[Control]:
    member, written = state.member, state.inputs.get(name)
    used, bad = [], set()
    if member is not None:
        used = np.ravel(member[name]).tolist()
        for found in member.findings:
            if found.severity == "error" and name in found.names:
                bad.update(np.flatnonzero(np.broadcast_to(found.where, member.shape)).tolist())
    if isinstance(written, list) and written and state.definition.segmented:
        return [_row(state, name, index, used[index : index + 1], index in bad) for index in range(len(written))]
    return [_row(state, name, None, used, bool(bad))]


def _input(state: State, name: str, origin: str | None, is_used: bool) -> Control:
    spec, rows, buttons = state.definition.inputs[name], _rows(state, name), []
    is_apart, is_empty = rows[0]["segment"] is not None, state.inputs.get(name) is None
    if is_apart or (state.segments > 1 and not spec.shared):
        buttons.append({"do": "split", "name": name, "label": state.say("by segment", "区間別"), "pressed": is_apart})
    if is_empty and not is_used:
        origin = None
    return {
        "name": name,
        "label": _label(state.definition, state.say, name, origin, is_used or (is_empty and spec.extra)),
        "borrowed": not is_empty and all(state.borrowed(name)),
        "buttons": buttons,
        "rows": rows,
    }


def _checks(state: State) -> list[Control]:
    """A box to tick for each check that the verdict can rest on. The last one cannot be taken away."""
    model, say = state.model.definition, state.say
    chosen = [check.name for check in state.definition.checks]
    if len(model.check_names) < 2:
        return []
    boxes: list[Control] = [{"do": "", "label": say("The verdict rests on:", "判定に用いる照査:")}]
    for name in model.check_names:
        title = (
            say("this model's own formula", "このモデルの式")
            if name == model.name
            else say(model.code_checks[name].title)
        )
        box = {"do": "check", "name": name, "label": f"{title} ({name})"}
        boxes.append({**box, "ticked": name in chosen, "disabled": chosen == [name]})
    return boxes


def groups(state: State) -> list[Control]:
    """The inputs under their headings, with the extra ones apart."""
    member, say = state.member, state.say
    origin = {} if member is None else origins(member)
    used = set(state.definition.inputs) if member is None or state.errors else _used(member)
    found: dict[Text, Control] = {}
    for name, spec in state.definition.inputs.items():
        group = found.setdefault(spec.group, {"key": len(found), "title": say(spec.group), "inputs": [], "extra": []})
        group["extra" if spec.extra else "inputs"].append(_input(state, name, origin.get(name), name in used))
    if state.definition.has_check:
        found[state.definition.inputs["demand"].group]["checks"] = _checks(state)
    for group in found.values():
        names = [one["name"] for one in group["extra"]]
        group["summary"] = ", ".join(symbol_html(state, name).removeprefix("the ") for name in names)
        if len(names) == 1:
            group["summary"] = md.label(say(state.definition.symbols[names[0]].meaning))
        if group["inputs"]:
            group["summary"] = say("More: ", "その他: ") + group["summary"]
        group["open"] = any(state.inputs.get(name) is not None for name in names)
    return list(found.values())
