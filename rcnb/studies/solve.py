"""The limiting value of one input.

The curve may peak, jump or have no value in places, so the whole range is scanned before an edge is refined.
"""

from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import entry
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.text import DIGITS, Text, as_typed
from rcnb.core.units import Locale, coherent, with_unit

_POINTS = 1500
_PEAKS = 12  # how many of the highest are looked at closely
_NO_EFFECT = Text(
    "{name} has no effect on {result} in this case.", "このケースでは {name} は {result} に影響しません。"
)
_NO_VALUE = Text("No value of {name} gives {result}. {why}", "どの {name} でも {result} は求まりません。{why}")
_OUT_OF_REACH = Text(
    "No {name} from {low} to {high} gives {goal}. The best is {best}, at {name} = {at}.{beyond}",
    "{name} が {low}～{high} の範囲では {goal} になりません。最良は {name} = {at} での {best} です。{beyond}",
)
_BEYOND = Text(" Beyond that: {why}", "それより先: {why}")


class OutOfReachError(InputError):
    """No value of the input will do."""


class Solution(NamedTuple):
    case: Evaluation
    result: Symbol
    target: float
    least: bool  # the least value that will do, as against the greatest
    at_most: bool  # the result must be at most its target, as against at least
    at_the_end: bool  # of the range, so that the target does not set it


def _number(symbol: Symbol, raw: object, what: str) -> float:
    spec = Input(symbol, symbol.meaning, limits=(-np.inf, np.inf))
    read = entry.read(spec, raw)
    if np.ndim(read.values) or not np.isfinite(read.values):
        reason = "" if read.problems is None else f" {read.problems.flat[0].en.partition(' Allowed')[0]}"
        raise InputError(f"{what} must be one number, not {raw!r}.{reason}")
    return float(read.values)


def _limits(spec: Input) -> tuple[float, float]:
    """Of a demand, only the size counts."""
    low, high = spec.limits
    return (0, high) if spec.symbol.name == "demand" and low == -high else (low, high)


def _range(spec: Input, between: Any) -> tuple[float, float]:
    if between is None:
        return _limits(spec)
    if not isinstance(between, tuple | list) or len(between) != 2:
        raise InputError(f"between must be (low, high), not {between!r}.")
    low, high = (_number(spec.symbol, end, "Each end of between") for end in between)
    if not spec.limits[0] <= low < high <= spec.limits[1]:
        raise InputError(f"between = {between!r} must rise, and lie within {entry.allowed(spec).en}.")
    return low, high


class _Curve:
    """The result against the input, signed so that more is better. Where there is no result it is -inf."""

    def __init__(self, definition: ModelSpec, inputs: Mapping[str, Any], name: str, result: str, sign: int) -> None:
        self._base = Evaluation(definition, inputs).vary(**{name: None})
        if self._base.shape:
            raise InputError("solve takes one case, and not arrays.")
        self._name, self._result, self._sign = name, result, sign

    def case(self, x: Any) -> Evaluation:
        return self._base.vary(**{self._name: x})

    def __call__(self, x: Any) -> Any:
        return np.nan_to_num(self._sign * self.case(x)[self._result], nan=-np.inf)

    def why_none(self, x: float) -> Text:
        case, reasons = self.case(x), []
        for say in (Locale("en"), Locale("ja")):
            messages = case.messages(0, "error", say) or case.messages(0, "warning", say)
            reasons.append(" ".join(messages) or say("An input is missing.", "入力が不足している。"))
        return Text(*reasons)

    def scan(self, low: float, high: float) -> tuple[Any, Any]:
        """Points evenly spaced and in even ratios, and more round each peak, lest a narrow one be missed."""
        start = low if low > 0 else high * 1e-7
        x = np.unique(
            [np.linspace(low, high, _POINTS), np.geomspace(start, high, _POINTS) if high > 0 else [high] * _POINTS]
        )
        for _ in range(5):
            y = self(x)
            edged = np.concatenate([[-np.inf], y, [-np.inf]])
            peaks = np.flatnonzero((y > edged[:-2]) & (y >= edged[2:]))
            near = peaks[np.argsort(y[peaks])[-_PEAKS:]]
            x = np.union1d(x, np.linspace(x[np.maximum(near - 1, 0)], x[np.minimum(near + 1, x.size - 1)], 41))
        return x, self(x)


def solve(definition: ModelSpec, name: str, arguments: Mapping[str, Any], between: Any = None) -> Solution:
    """`arguments` has the other inputs, and one result with its target."""
    numeric = [key for key, spec in definition.inputs.items() if not spec.symbol.choices]
    if name not in numeric:
        raise InputError(unknown("input to solve for", name, numeric))
    results = {s.name: s for s in definition.all_results if s.name not in definition.inputs and not s.choices}
    for key in arguments:
        if key not in results and key not in definition.inputs:
            raise InputError(unknown(f"input or result of {definition.name}", key, [*definition.inputs, *results]))
    targets = [key for key in arguments if key in results]
    if len(targets) != 1:
        message = f"Give one result with its target, as in {definition.answer.name}=500, and not {len(targets)}."
        if definition.has_check:
            message += " To meet a demand, add utilisation=1."
        raise InputError(message)
    if definition.has_check and targets == ["utilisation"] and name != "demand" and arguments.get("demand") is None:
        raise InputError(
            Text(
                "A utilisation needs a demand. Add one, as in demand=350.",
                "照査値を目標とするには作用する断面力が必要です。demand=350 のように追加してください。",
            )
        )
    spec, result = definition.inputs[name], results[targets[0]]
    target = _number(result, arguments[result.name], f"The target for {result.name}")
    at_most = coherent(result.unit, "si").name == "mm" or result.name in definition.at_most
    sign = -1 if at_most else 1
    curve = _Curve(definition, {k: v for k, v in arguments.items() if k not in results}, name, result.name, sign)

    # More of the input helps, unless the best that it can do is at its low end.
    x, y = curve.scan(*_limits(spec))
    valid = np.flatnonzero(np.isfinite(y))
    if valid.size > 1 and np.ptp(y[valid]) <= 1e-12 * np.abs(y[valid]).max():
        raise InputError(_NO_EFFECT.fill(name=name, result=result.name))
    least = valid.size < 2 or y[valid[0]] < y.max() - 1e-9 * abs(y.max())
    low, high = _range(spec, between)
    if between is not None:
        x, y = curve.scan(low, high)
    if not np.isfinite(y).any():
        why = curve.why_none(float(x[x.size // 2]))
        raise OutOfReachError(_NO_VALUE.fill(name=name, result=result.name, why=why))

    x, y = (x, y) if least else (x[::-1], y[::-1])
    first = next((int(i) for i in np.flatnonzero(y >= sign * target) if curve(float(x[i])) >= sign * target), None)
    if first is None:
        best, unit, say = int(y.argmax()), spec.symbol.unit, Locale()
        ends_there = best + 1 < x.size and np.isinf(y[best + 1])
        reason = _OUT_OF_REACH.fill(
            name=name,
            low=say.amount(low, unit),
            high=say.amount(high, unit),
            goal=f"{result.name} {'≤' if at_most else '≥'} {say.amount(target, result.unit)}",
            best=f"{result.name} = {say.amount(sign * y[best], result.unit)}",
            at=say.amount(x[best], unit),
            beyond=_BEYOND.fill(why=curve.why_none(float(x[best + 1]))) if ends_there else "",
        )
        raise OutOfReachError(reason)
    good, bad = float(x[first]), float(x[max(first - 1, 0)])
    while abs(good - bad) > 1e-11 * max(abs(good), abs(bad), 1e-9):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if curve(middle) >= sign * target else (good, middle)
    return Solution(curve.case(good), result, target, bool(least), at_most, first == 0)


def safely_rounded(found: Solution, name: str, say: Locale) -> str:
    """The solved value to four figures, rounded to the side that meets the target."""
    unit = found.case.definition.symbols[name].unit
    context = Context(DIGITS, ROUND_CEILING if found.least else ROUND_FLOOR)
    value = context.plus(Decimal(f"{say.convert(found.case[name], unit):.10g}"))
    return with_unit(as_typed(float(value)), say.unit(unit).name)
