"""The answer against one input."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rcnb.core.definition import Input
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Axis, Chart, literal
from rcnb.graphics.style import BLUE, MUTED, SERIES

_POINTS = 61


def axis_of(symbol: Symbol, say: Locale) -> Axis:
    return f"{say(symbol.meaning)} {symbol.name}", symbol.unit


def sweep_chart(spec: Input, answer: Symbol, x: Any, say: Locale, label: str = "") -> Chart:
    """Empty, but for the shading of the part of `x` that was not tested."""
    chart = Chart(say, (label, spec.symbol.unit) if label else axis_of(spec.symbol, say), axis_of(answer, say))
    if spec.tested is not None and not isinstance(spec.tested, Text):
        low, high = np.nanmin(x), np.nanmax(x)
        chart.shade(low, min(spec.tested[0], high))
        chart.shade(max(spec.tested[1], low), high)
    return chart


def add_curve(chart: Chart, x: Any, y: Any, warned: Any, name: str, say: Locale, colour: str = BLUE) -> None:
    """Solid where the model is within its range, and dashed where it warns."""
    joined = warned | np.r_[warned[1:], False] | np.r_[False, warned[:-1]]
    for where, label, dash in ((~warned, name, "solid"), (joined, say("with a warning", "警告あり"), "dash")):
        if np.isfinite(y[where]).any():
            chart.line(x, np.where(where, y, np.nan), label, colour, dash)


def add_curves(chart: Chart, title: str, curves: Mapping[str, tuple[Any, Any, Any]], say: Locale) -> None:
    """A design chart. Each curve is x rising, y, and where it warns. Its name is at its end too, for black and white."""
    ends, some_warn = [], False
    for (name, (x, y, warned)), colour in zip(curves.items(), SERIES, strict=False):
        first = len(chart.data)
        add_curve(chart, x, y, warned, name, say, colour)
        for trace in chart.data[first:]:
            trace.update(name=literal(name), legendgroup=literal(name), showlegend=trace is chart.data[first])
        known = np.flatnonzero(np.isfinite(x * y))
        if known.size:
            ends.append((x[known[-1]], y[known[-1]], name))
            some_warn = some_warn or warned[known].any()
    if some_warn:
        chart.line([np.nan], [np.nan], say("with a warning", "警告あり"), MUTED, "dash")
    chart.legend_title(title)
    if not ends:
        return
    x, y = (np.concatenate([curve[axis] for curve in curves.values()]) for axis in (0, 1))
    left, width, height = np.nanmin(x), np.nanmax(x) - np.nanmin(x), np.nanmax(abs(y))
    chart.span("x", left, left + width * (1.03 + 0.016 * max(map(len, curves))))
    placed: list[tuple[float, float]] = []
    for end_x, end_y, name in ends:
        if all(abs(end_y - y) > 0.05 * height or abs(end_x - x) > 0.2 * width for x, y in placed):
            chart.note(end_x, end_y, name)
            placed.append((end_x, end_y))


def answers(member: Evaluation, name: str, values: Any) -> tuple[Any, Any]:
    """The answer for each row of `values`, whose columns are segments, and whether it comes with a warning."""
    members = None if member.members is None else np.arange(len(values))[:, np.newaxis]
    swept = member.changed({name: values}, members)
    status = swept.status()
    found = np.where((status == "error").any(axis=1), np.nan, swept[member.definition.answer.name][:, 0])
    return found, (status == "warning").any(axis=1)


def against(member: Evaluation, name: str, say: Locale, x: Any = None) -> Chart:
    """With the member marked. `x` is from half to one and a half times its own value, unless it is given.

    Where the input differs between segments, `x` is a factor on all of them.
    """
    spec, answer = member.definition.inputs[name], member.definition.answer
    present = np.ravel(member[name])
    by_factor = np.unique(present).size > 1
    here = 1.0 if by_factor else float(present[0])
    if x is None:
        x = here * np.linspace(0.5, 1.5, _POINTS)
        x = np.unique(x if by_factor else np.clip(x, *spec.limits))
    if by_factor:
        label = say(Text("factor on {name} of every segment", "全区間の {name} に乗じる倍率").fill(name=name))
        chart = Chart(say, (label, ""), axis_of(answer, say))
    else:
        chart = sweep_chart(spec, answer, x, say)
    add_curve(chart, x, *answers(member, name, x[:, np.newaxis] * (present if by_factor else 1)), answer.name, say)
    chart.mark(here, member.row(0)[answer.name])
    return chart


def main_plot(member: Evaluation, say: Locale) -> Chart:
    """For a model with no plot of its own: the answer against the input that matters most."""
    definition = member.definition
    base, swings = member.row(0)[definition.answer.name], {}
    for name, spec in definition.inputs.items():
        if not spec.symbol.choices and name not in definition.check_inputs and np.all(np.abs(member[name]) > 0):
            changed, _ = answers(member, name, np.array([[0.9], [1.1]]) * np.ravel(member[name]))
            swings[name] = np.nansum(np.abs(changed - base))
    numeric = [name for name, spec in definition.inputs.items() if not spec.symbol.choices]
    if not numeric:
        chart = Chart(say, ("", ""), axis_of(definition.answer, say))
        chart.mark(0, base)
        return chart
    return against(member, max(swings, key=swings.__getitem__, default=numeric[0]), say)
