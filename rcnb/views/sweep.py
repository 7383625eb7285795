"""Arrays of cases at a glance: a plot and a short table."""

import numpy as np

from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.sweep import add_curve, axis_of, main_plot, sweep_chart
from rcnb.views import markdown as md
from rcnb.views.answer import STATUS, answer_text
from rcnb.views.blocks import Document

__all__ = ["main_plot", "overview", "sweep"]  # pickles of format 1 look for main_plot here

_ROWS_SHOWN = 25
_POINTS_SHOWN = 5000


def _varying(ev: Evaluation) -> list[Symbol]:
    return [spec.symbol for name, spec in ev.definition.inputs.items() if np.unique(ev.entries[name].values).size > 1]


def sweep(ev: Evaluation, say: Locale) -> Chart:
    """The answer against the one input that varies, or else against the position of the case."""
    answer, varying = ev.definition.answer, _varying(ev)
    every = slice(None, None, -(-ev.size // _POINTS_SHOWN) or 1)
    y, warned = np.ravel(ev[answer.name])[every], np.ravel(ev.status())[every] == "warning"
    name = answer.name + (say(f", one case in {every.step}", f"（{every.step} 件ごと）") if every.step > 1 else "")
    if len(varying) == 1 and not varying[0].choices:
        x = np.ravel(ev.entries[varying[0].name].values)[every]
        chart, order = sweep_chart(ev.definition.inputs[varying[0].name], answer, x, say), np.argsort(x)
        add_curve(chart, x[order], y[order], warned[order], name, say)
        return chart
    x = np.arange(ev.size)[every]
    chart = Chart(say, (say("case", "ケース"), ""), axis_of(answer, say))
    chart.points(x, y, name, symbol="circle")
    if warned.any():
        chart.points(x[warned], y[warned], say("with a warning", "警告あり"), symbol="x-thin")
    return chart


def overview(ev: Evaluation, say: Locale) -> Document:
    """The first cases: the inputs that vary, the answer and the status."""
    symbols = [*_varying(ev), ev.definition.answer]
    cases = (ev.row(index) for index in range(min(ev.size, _ROWS_SHOWN)))
    rows = ([*(answer_text(case, symbol, say) for symbol in symbols), say(STATUS[case.status()])] for case in cases)
    table = md.table([*(md.label(symbol.name) for symbol in symbols), "status"], "r" * len(symbols) + "l", rows)
    shown = f"The first {_ROWS_SHOWN} of {ev.size} cases" if ev.size > _ROWS_SHOWN else f"{ev.size} cases"
    return Document(f"{ev.size} cases", [table, f"{shown}. `.to_frame()` has every result and message."])
