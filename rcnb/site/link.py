"""An explorer's case as the part of an address after `#`: `_v=2&d=900&demand=25+tf&_end=1`.

It holds what the user set, as it was written. A bare number is in the input's documented unit, an empty value is an
emptied input, and a name that is repeated gives the segments in order. Keys that begin with `_` are the view's.

Format 2 opens with `_v` and closes with `_end`, so that a link which was cut anywhere is refused. Format 1 has neither,
and is the one to write by hand.
"""

import re
from typing import Any
from urllib.parse import parse_qsl, urlencode

from rcnb.core.errors import InputError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.explorer.state import State

_OPENING, _CLOSING = ("_v", "2"), ("_end", "1")
_VIEW_KEYS = ("_v", "_end", "_example", "_segments", "_plot", "_units", "_lang", "_lent", "_lender", "_checks")
_MOST_SEGMENTS = 200
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)

_NEWER = Text("It was made by a later version of rcnb.", "新しい版の rcnb で作られたリンクです。")
_NO_VALUE = Text(
    "It has a part without a value, and may be cut short.", "値のない部分があり、途中で切れたおそれがあります。"
)
_CUT = Text(
    "Its end is missing, so it was cut short. Ask for the whole link.",
    "リンクが途中で切れています。リンク全体をもう一度受け取ってください。",
)
_NOT_KNOWN = Text("{key} = {value} is not known to this page.", "{key} = {value} はこのページでは使えません。")


def _text(value: Any) -> str:
    if value is None:
        return ""
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)


def _value(text: str) -> float | str | None:
    return float(text) if _NUMBER.fullmatch(text) else text or None


def write(state: State, usual: Locale) -> str:
    """`usual` is the page's own language and units, which a link need not name."""
    pairs = []
    for name, value in state.own.items():
        if name in state.idle:
            continue
        for one in value if isinstance(value, list) else [value]:
            pairs.append((name, _text(one)))
    if state.specimen is not None:
        pairs.append(("_example", state.specimen))
    if state.segments > 1 and state.member is not None and not _has_segments(state):
        pairs.append(("_segments", str(state.segments)))
    if state.definition.chosen:
        pairs.append(("_checks", ",".join(state.definition.chosen)))
    if state.lent:
        marks = [f"{name}-{''.join(str(int(one)) for one in lent)}" for name, lent in state.lent.items()]
        pairs += [("_lent", ".".join(marks)), ("_lender", str(state.lender))]
    if state.sweep is not None:
        pairs.append(("_plot", state.sweep))
    if state.say.units != usual.units:
        pairs.append(("_units", state.say.units))
    if state.say.lang != usual.lang:
        pairs.append(("_lang", state.say.lang))
    return urlencode([_OPENING, *pairs, _CLOSING], safe="/@,") if pairs else ""


def _has_segments(state: State) -> bool:
    """Whether the number of segments follows from the inputs."""
    return any(isinstance(value, list) for value in state.inputs.values())


def _mark_lent(state: State, text: str, lender: str) -> None:
    """`h-110.theta-1` says that theta, and h of the first two segments, are still the values of the example `lender`."""
    if state.paper.example(lender) is None:
        raise InputError(_NOT_KNOWN.fill(key="_lender", value=lender))
    for part in text.split("."):
        name, _, marks = part.partition("-")
        if name not in state.own or marks.strip("01") or len(marks) != len(state.borrowed(name)):
            raise InputError(_NOT_KNOWN.fill(key="_lent", value=text))
        state.lent[name] = [mark == "1" for mark in marks]
    state.lender = lender
    state.update()


def read(link: str, paper: Paper, usual: Locale) -> State:
    """Raises InputError unless all of the link is understood: a part that was passed over would change the answer."""
    try:
        pairs = parse_qsl(link, keep_blank_values=True, strict_parsing=bool(link))
    except ValueError:
        raise InputError(_NO_VALUE) from None
    version = dict(pairs).get("_v", "1")
    if version not in ("", "1", "2"):
        raise InputError(_NEWER)
    if version != "1" and pairs[-1] != _CLOSING:
        raise InputError(_CUT)
    checks = dict(pairs).get("_checks")
    definition = paper.with_checks(checks, dict(pairs)).definition
    view: dict[str, str] = {}
    values: dict[str, list[Any]] = {}
    for key, text in pairs:
        if key in definition.inputs:
            values.setdefault(key, []).append(_value(text))
        elif key in _VIEW_KEYS:
            view[key] = text
        else:
            raise InputError(_NOT_KNOWN.fill(key=key, value=text))

    inputs = {name: given if len(given) > 1 else given[0] for name, given in values.items()}
    say = Locale(view.get("_lang", usual.lang), view.get("_units", usual.units))
    state = State(paper, say, inputs, view.get("_example"), checks)
    if "_plot" in view:
        spec = definition.inputs.get(view["_plot"])
        if spec is None or spec.symbol.choices:
            raise InputError(_NOT_KNOWN.fill(key="_plot", value=view["_plot"]))
        state.sweep = view["_plot"]
    if "_segments" in view:
        if not paper.definition.segmented or view["_segments"] not in map(str, range(1, _MOST_SEGMENTS + 1)):
            raise InputError(_NOT_KNOWN.fill(key="_segments", value=view["_segments"]))
        state.resize(int(view["_segments"]))
        state.past = []
    if "_lent" in view:
        _mark_lent(state, view["_lent"], view.get("_lender", ""))
    return state
