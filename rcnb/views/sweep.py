"""Arrays of cases at a glance: a curve, a design chart, and a short table."""

from typing import Any, NamedTuple

import numpy as np

from rcnb.core.definition import Input
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import SERIES
from rcnb.graphics.sweep import add_curve, add_curves, axis_of, main_plot, sweep_chart
from rcnb.views import markdown as md
from rcnb.views.answer import STATUS, answer_text
from rcnb.views.blocks import Document

__all__ = ["Solved", "main_plot", "overview", "sweep"]  # pickles of format 1 look for main_plot here

_ROWS_SHOWN = 25
_POINTS_SHOWN = 5000


class Solved(Evaluation):
    """Cases in which one input was found, so that a result meets its target. That input is what they plot."""

    solved: str
    targets: tuple[Symbol, Any]


class _Varied(NamedTuple):
    """An input, or a target, that differs between the cases."""

    spec: Input
    values: Any  # for each case
    ranks: Any  # for each case, the number of its value among the different ones, from 0
    bars: Any = None  # for each case, where it was written as bars
    tied: tuple[str, ...] = ()  # the inputs that rise or fall with it

    @property
    def kinds(self) -> int:
        """How many different values it has."""
        return int(self.ranks.max()) + 1

    def label(self, case: int, say: Locale) -> str:
        symbol, value = self.spec.symbol, self.values[case]
        if self.bars is not None and self.bars[case]:
            return str(self.bars[case].text)
        if np.isnan(value):
            return "–"
        return list(symbol.choices)[int(value)] if symbol.choices else say.amount(value, symbol.unit)


def _varied(ev: Evaluation) -> list[_Varied]:
    """In the order in which they were given."""

    def each(values: Any) -> Any:
        return np.broadcast_to(values, ev.shape).ravel()

    found = []
    for name in ev.inputs:
        one = ev.entries[name]
        if np.ndim(one.given) == np.ndim(one.values) == 0 or (isinstance(ev, Solved) and name == ev.solved):
            continue
        values, bars = each(one.values), None if one.bars is None else each(one.bars)
        written = values
        if bars is not None:  # the same bars are another ratio in another section
            first: dict[object, float] = {}
            written = [first.setdefault(b.text if b else v, v) for b, v in zip(bars, values.tolist(), strict=True)]
        found.append(_Varied(ev.definition.inputs[name], values, np.unique(written, return_inverse=True)[1], bars))
    if isinstance(ev, Solved):
        result, targets = ev.targets[0], each(ev.targets[1])
        spec = Input(result, result.meaning, (-np.inf, np.inf))
        found.append(_Varied(spec, targets, np.unique(targets, return_inverse=True)[1]))
    return [one for one in found if ev.size and one.kinds > 1]


def _independent(varied: list[_Varied]) -> list[_Varied]:
    """Without those that follow another, as a does in a = 1.5 d. Two values alone show no such thing."""
    kept: list[_Varied] = []
    for one in varied:
        for place, other in enumerate(kept):
            follows = (one.ranks == other.ranks).all() or (one.ranks == other.kinds - 1 - other.ranks).all()
            if follows and other.ranks.size > 2:
                kept[place] = other._replace(tied=(*other.tied, one.spec.symbol.name))
                break
        else:
            kept.append(one)
    return kept


def _as_grid(first: _Varied, second: _Varied) -> tuple[_Varied, _Varied] | None:
    """What runs along the axis, and what has a curve for each value; None if the cases make no such curves."""
    if first.spec.symbol.choices or (second.kinds > max(len(SERIES), first.kinds) and not second.spec.symbol.choices):
        first, second = second, first
    points = np.unique(second.ranks * first.kinds + first.ranks) // first.kinds
    if first.spec.symbol.choices or np.bincount(points).min() < 2:
        return None
    return first, second


def _shown(ev: Evaluation) -> Symbol:
    return ev.definition.symbols[ev.solved] if isinstance(ev, Solved) else ev.definition.answer


def _with_tied(text: str, varied: _Varied, say: Locale) -> str:
    if not varied.tied:
        return text
    return say(
        Text("{text} ({names} changing with it)", "{text}（{names} も連動）").fill(
            text=text, names=", ".join(varied.tied)
        )
    )


def _along(ev: Evaluation, x: _Varied, say: Locale) -> Chart:
    label = _with_tied(axis_of(x.spec.symbol, say)[0], x, say)
    return sweep_chart(x.spec, _shown(ev), x.values, say, label)


def _in_order(cases: Any, x: Any, most: int) -> Any:
    return cases[np.argsort(x[cases], kind="stable")][:: -(-cases.size // most)]


def _design_chart(ev: Evaluation, x: _Varied, by: _Varied, say: Locale) -> Chart:
    y, warned = np.ravel(ev[_shown(ev).name]), np.ravel(ev.status()) == "warning"
    ranks = np.unique(np.linspace(0, by.kinds - 1, len(SERIES)).round().astype(int))
    curves = {}
    for rank in ranks:
        cases = _in_order(np.flatnonzero(by.ranks == rank), x.values, _POINTS_SHOWN // len(ranks))
        curves[by.label(cases[0], say)] = (x.values[cases], y[cases], warned[cases])
    title = _with_tied(axis_of(by.spec.symbol, say)[0], by, say)
    if len(ranks) < by.kinds:
        some = Text("{title}, {shown} of its {all} values", "{title}（{all} 通りのうち {shown} 通り）")
        title = say(some.fill(title=title, shown=len(ranks), all=by.kinds))
    chart = _along(ev, x, say)
    add_curves(chart, title, curves, say)
    return chart


def sweep(ev: Evaluation, say: Locale) -> Chart:
    """The answer, or the input that was solved for, against the input that varies.

    Where two vary on a grid, there is a curve for each value of the second. Else it is against the case's position.
    """
    shown, varied = _shown(ev), _independent(_varied(ev))
    grid = _as_grid(*varied) if len(varied) == 2 else None
    if grid:
        return _design_chart(ev, *grid, say)
    y, warned = np.ravel(ev[shown.name]), np.ravel(ev.status()) == "warning"
    name, step = shown.name, -(-ev.size // _POINTS_SHOWN) or 1
    if step > 1:
        name = say(Text("{name}, one case in {step}", "{name}（{step} 件ごと）").fill(name=name, step=step))
    if len(varied) == 1 and not varied[0].spec.symbol.choices:
        x = varied[0].values
        chart, cases = _along(ev, varied[0], say), _in_order(np.arange(ev.size), x, _POINTS_SHOWN)
        add_curve(chart, x[cases], y[cases], warned[cases], name, say)
        return chart
    cases = np.arange(0, ev.size, step)
    chart = Chart(say, (say("case", "ケース"), ""), axis_of(shown, say))
    chart.points(cases, y[cases], name, symbol="circle")
    cases = cases[warned[cases]]
    if cases.size:
        chart.points(cases, y[cases], say("with a warning", "警告あり"), symbol="x-thin")
    return chart


def overview(ev: Evaluation, say: Locale) -> Document:
    """The first cases: the inputs that vary, the answer and the status."""
    symbols = {one.spec.symbol.name: one.spec.symbol for one in _varied(ev)}
    symbols |= {symbol.name: symbol for symbol in (_shown(ev), ev.definition.answer)}
    rows = []
    for index in range(min(ev.size, _ROWS_SHOWN)):
        case = ev.row(index)
        rows.append([*(answer_text(case, symbol, say) for symbol in symbols.values()), say(STATUS[case.status()])])
    table = md.table([*map(md.label, symbols), "status"], "r" * len(symbols) + "l", rows)
    shown = f"The first {_ROWS_SHOWN} of {ev.size} cases" if ev.size > _ROWS_SHOWN else f"{ev.size} cases"
    return Document(f"{ev.size} cases", [table, f"{shown}. `.to_frame()` has every result and message."])
