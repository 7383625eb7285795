"""What the user did on the page, as explorer.js sends it, done to the state."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rcnb.core.errors import InputError
from rcnb.core.text import Text, as_typed
from rcnb.core.units import Locale
from rcnb.explorer.state import State

_KEPT_VERSION = 1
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


def kept(state: State) -> dict[str, Any]:
    """What a page keeps in the browser, for `resume` and `offer` to bring back."""
    return {
        "version": _KEPT_VERSION,
        "now": state.snapshot(),
        "past": list(state.past),
        "future": list(state.future),
        "pinned": state.pinned_snapshot,
        "refusal": state.refusal,
        "lang": state.say.lang,
        "units": state.say.units,
        "sweep": state.sweep,
        "case": state.case,
    }


def _resume(state: State, stored: Mapping[str, Any]) -> None:
    """`stored` has what `kept` gave, and the actions that the page had sent since, or had still to send."""
    was = stored["kept"]
    if was["version"] != _KEPT_VERSION:
        return
    with state.unheard():
        state.say, state.case = Locale(was["lang"], was["units"]), was["case"]
        if was["pinned"]:
            state.restore(was["pinned"])
        state.pin(bool(was["pinned"]))
        state.restore(was["now"])
        state.sweep = was["sweep"]
        state.past, state.future = list(was["past"]), list(was["future"])
        if was["refusal"]:
            state.refusal = Text(*was["refusal"])
        for action in stored["pending"]:
            if action["do"] == "check" or action.get("name") in (None, *state.definition.inputs):
                with suppress(InputError):  # a specimen that the model no longer has
                    _do(state, action)


def _offer(state: State, stored: Mapping[str, Any]) -> None:
    """What was entered on an earlier visit never replaces the case that was opened. It is a click away."""
    earlier = State(state.model, state.say, {})
    _resume(earlier, stored)
    offered = earlier.snapshot()
    if offered["own"] and offered["own"] != state.snapshot()["own"] and offered not in state.past:
        state.offered = offered
        state.past.insert(0, offered)


def _edit(state: State, action: Mapping[str, Any]) -> bool:
    """Whether the action is one that changes the case, which it then does."""
    how, value = action["do"], action.get("value", "")
    if how in ("type", "slide"):
        name = action["name"]
        state.write(name, action.get("segment"), _as_written(state, name, value, action.get("unit")), how == "slide")
    elif how == "specimen":
        state.choose(value or None)
    elif how == "check":
        state.choose_check(action["name"], value)
    elif how == "split":
        state.split(action["name"], value)
    elif how in ("add", "remove"):
        state.resize(state.segments + (1 if how == "add" else -1))
    elif how in ("reset", "undo", "redo", "put_back", "take_offer"):
        getattr(state, how)()
    else:
        return False
    return True


def _do(state: State, action: Mapping[str, Any]) -> None:
    if _edit(state, action):
        return
    how, value = action["do"], action.get("value", "")
    if how == "pin":
        state.pin(value)
        return
    if how == "sweep":
        state.sweep = value or None
    elif how == "units":
        state.say = replace(state.say, units=value)
    elif how == "lang":
        state.say = replace(state.say, lang=value)
    elif how == "case":
        state.case = value.strip()
    elif how == "narrow":
        state.is_narrow = value
    elif how == "dismiss":
        state.dropped, state.offered = {}, None
    elif how == "resume":
        _resume(state, value)
    elif how == "offer":
        _offer(state, value)
    state.update()


def act(state: State, action: Mapping[str, Any]) -> None:
    """An action that is not known here is the host's own, and is only marked as answered."""
    state.answers = action.get("id", state.answers)
    state.blocks_in_view = action.get("blocks_in_view")
    _do(state, action)
