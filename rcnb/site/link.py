"""An explorer's case as the part of an address after `#`: `d=900&fc=30&demand=25+tf`.

It holds what the user set, as it was written. A bare number is in the input's documented unit, an empty value is an
emptied input, and a name that is repeated gives the segments in order. Keys that begin with `_` are the view's.
"""

import re
from typing import Any
from urllib.parse import parse_qsl, urlencode

from rcnb.core.errors import InputError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.explorer.state import State

VERSION = "1"  # a link without `_v` has this one
_VIEW_KEYS = ("_v", "_example", "_segments", "_plot", "_units", "_lang")
_MOST_SEGMENTS = 200
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)

_NEWER = Text("It was made by a later version of rcnb.", "新しい版の rcnb で作られたリンクです。")
_NO_VALUE = Text(
    "It has a part without a value, and may be cut short.", "値のない部分があり、途中で切れたおそれがあります。"
)
_NOT_KNOWN = Text("{key} = {value} is not known to this page.", "{key} = {value} はこのページでは使えません。")


def _text(value: Any) -> str:
    if value is None:
        return ""
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _value(text: str) -> float | str | None:
    return float(text) if _NUMBER.fullmatch(text) else text or None


def write(state: State, usual: Locale) -> str:
    """`usual` is the page's own language and units, which a link need not name."""
    pairs = []
    for name, value in state.own.items():
        for one in value if isinstance(value, list) else [value]:
            pairs.append((name, _text(one)))
    if state.specimen is not None:
        pairs.append(("_example", state.specimen))
    if state.segments > 1 and state.member is not None and not _has_segments(state):
        pairs.append(("_segments", str(state.segments)))
    if state.sweep is not None:
        pairs.append(("_plot", state.sweep))
    if state.say.units != usual.units:
        pairs.append(("_units", state.say.units))
    if state.say.lang != usual.lang:
        pairs.append(("_lang", state.say.lang))
    return urlencode(pairs, safe="/@")


def _has_segments(state: State) -> bool:
    """Whether the number of segments follows from the inputs."""
    return any(isinstance(value, list) for value in state.inputs.values())


def read(link: str, paper: Paper, usual: Locale) -> State:
    """Raises InputError unless all of the link is understood: a part that was passed over would change the answer."""
    try:
        pairs = parse_qsl(link, keep_blank_values=True, strict_parsing=bool(link))
    except ValueError:
        raise InputError(_NO_VALUE) from None
    view: dict[str, str] = {}
    values: dict[str, list[Any]] = {}
    for key, text in pairs:
        if key in paper.definition.inputs:
            values.setdefault(key, []).append(_value(text))
        elif key in _VIEW_KEYS:
            view[key] = text
        elif dict(pairs).get("_v", VERSION) == VERSION:
            raise InputError(_NOT_KNOWN.fill(key=key, value=text))
    if view.get("_v", VERSION) != VERSION:
        raise InputError(_NEWER)

    inputs = {name: given if len(given) > 1 else given[0] for name, given in values.items()}
    say = Locale(view.get("_lang", usual.lang), view.get("_units", usual.units))
    state = State(paper, say, inputs, view.get("_example"))
    if "_plot" in view:
        spec = paper.definition.inputs.get(view["_plot"])
        if spec is None or spec.symbol.choices:
            raise InputError(_NOT_KNOWN.fill(key="_plot", value=view["_plot"]))
        state.sweep = view["_plot"]
    if "_segments" in view:
        if not paper.definition.segmented or view["_segments"] not in map(str, range(1, _MOST_SEGMENTS + 1)):
            raise InputError(_NOT_KNOWN.fill(key="_segments", value=view["_segments"]))
        state.resize(int(view["_segments"]))
    return state
