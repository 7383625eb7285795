"""The explorer's plot: the model's own, or the answer against one input. A pinned case shows beside it."""

import numpy as np

from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper
from rcnb.core.units import Locale
from rcnb.explorer.scales import span
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import PURPLE
from rcnb.graphics.sweep import against

_POINTS = 121
_FACTORS = (0.0, 2.0)  # on an input that differs between the segments


def plot(paper: Paper, member: Evaluation, pinned: Evaluation | None, name: str | None, say: Locale) -> Chart:
    if pinned is not None and name is not None and name not in pinned.given:  # of a check that it did not have
        pinned = None
    cases = [member] if pinned is None else [member, pinned]
    if name is None:
        charts: list[Chart] = [paper.plot(case, say) for case in cases]
    else:
        charts = [_sweep(paper, case, cases, name, say) for case in cases]
    if pinned is not None:
        _add_pinned(charts[0], charts[1], say("pinned", "固定したケース"))
    return charts[0]


def _sweep(paper: Paper, case: Evaluation, cases: list[Evaluation], name: str, say: Locale) -> Chart:
    """Over the slider's range, which takes in all the `cases`."""
    if np.unique(case[name]).size > 1:
        here, (low, high) = np.array([1.0]), _FACTORS
    else:
        here = np.array([np.ravel(one[name])[0] for one in cases])
        here = here[np.isfinite(here)]
        low, high = span(paper, name, *here)
    chart = against(case, name, say, np.union1d(np.linspace(low, high, _POINTS), here))
    chart.span("x", low, high)
    return chart


def _add_pinned(chart: Chart, pinned: Chart, label: str) -> None:
    """Its solid lines, which are the model's answer, and its mark. Not if the two plots are of different things."""
    axes = [(chart.layout[axis], pinned.layout[axis]) for axis in ("xaxis", "yaxis")]
    if any(ours["title"] != theirs["title"] for ours, theirs in axes):
        return
    for ours, theirs in axes:
        if "range" in ours and "range" in theirs:
            ends = ours["range"] + theirs["range"]
            ours["range"] = [min(ends), max(ends)]
    for trace in pinned.data:
        if trace.get("mode") == "lines" and trace["line"]["dash"] == "solid":
            chart.data.insert(0, {**trace, "name": label, "line": {"color": PURPLE, "width": 2}, "showlegend": False})
        elif trace.get("marker", {}).get("symbol") == "diamond":
            marker = {"color": PURPLE, "size": 15, "symbol": "square-open", "line": {"width": 2}}
            chart.data.append({**trace, "name": label, "marker": marker})
