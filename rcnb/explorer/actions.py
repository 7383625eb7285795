"""What the user did on the page, as explorer.js sends it, done to the state."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rcnb.core.text import as_typed
from rcnb.explorer.state import State

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．＋－−ｅＥ", "0123456789.+--eE")  # NFKC would also make 30² into 302


def _as_written(state: State, name: str, typed: str | float, unit: str | None) -> Any:
    """A bare number is in the unit that stood beside it. It keeps that unit, so that messages and reports quote it."""
    text = str(typed).strip().translate(_FULL_WIDTH)
    if not _NUMBER.fullmatch(text):
        return str(typed).strip() or None
    documented = state.definition.symbols[name].unit
    if unit is None:
        unit = state.say.unit(documented).name
    return float(text) if unit == documented else f"{as_typed(float(text))} {unit}"


def _choose(state: State, specimen: str) -> None:
    if specimen:
        state.start({}, specimen)
    else:  # the user's own member: what the user set stays, and nothing fills in
        state.start(dict.fromkeys(state.definition.inputs) | state.own, None)


def act(state: State, action: Mapping[str, Any]) -> None:
    """An action that is not known here is the host's own, and is only marked as answered."""
    state.answers = action.get("id")
    how, value = action["do"], action.get("value", "")
    if how in ("type", "slide"):
        name = action["name"]
        state.write(name, action.get("segment"), _as_written(state, name, value, action.get("unit")))
    elif how == "specimen":
        _choose(state, value)
    elif how == "reset":
        state.reset()
    elif how == "pin":
        state.pin(value)
    elif how == "split":
        state.split(action["name"], value)
    elif how == "add":
        state.resize(state.segments + 1)
    elif how == "remove":
        state.resize(state.segments - 1)
    else:
        if how == "sweep":
            state.sweep = value or None
        elif how == "units":
            state.say = replace(state.say, units=value)
        elif how == "lang":
            state.say = replace(state.say, lang=value)
        elif how == "case":
            state.case = value.strip()
        state.update()
