"""Stepping through a record's cycles, in a notebook."""

from __future__ import annotations

from functools import cached_property
from html import escape
from typing import Any

from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.style import RED
from rcnb.live import is_interactive
from rcnb.records import plots
from rcnb.records.reduction import Reduction
from rcnb.records.view import RecordView

_LOOP_POINTS = 1000
_PALE, _AREA = "#b4c3ce", "rgba(0, 114, 178, 0.15)"


class RecordWidget:
    """`cycle` and `tolerance` are its controls, and `result` is the record as it is shown."""

    def __init__(self, record: Reduction, say: Locale) -> None:
        import ipywidgets

        self.result, self._own, self._say = record, record, say
        self._length, wide = RecordView(record, say).length, {"description_width": "initial"}
        widest = max(record.cycles, key=lambda cycle: abs(cycle["energy"]), default={"cycle": 1})["cycle"]
        self.cycle = ipywidgets.IntSlider(
            widest, min=1, max=len(record.cycles) or 1, description=say("Cycle", "サイクル"), style=wide
        )
        label = say("Least reversal", "折返しの最小量") + f" [{self._length.unit}]"
        self.tolerance = ipywidgets.FloatText(
            float(self._length.number(record.tolerance)), description=label, style=wide
        )
        self._text = ipywidgets.HTML()
        self._plot: Any = None
        self.cycle.observe(self._show, "value")
        self.tolerance.observe(self._reduce, "value")
        self._show()

    def _reduce(self, _: object) -> None:
        """Zero, or less, goes back to the record's own tolerance."""
        own, tolerance = self._own, self.tolerance.value / self._length.scale
        self.result = type(own)(own._readings, tolerance, own._L, own._bulging) if tolerance > 0 else own
        self.cycle.max = len(self.result.cycles) or 1
        self._show()

    def _facts(self, view: RecordView) -> str:
        def table(facts: list[tuple[str, str]]) -> str:
            rows = (
                f'<tr><td>{key}</td><td style="text-align:right;padding-left:1.5em">{value}</td></tr>'
                for key, value in facts
            )
            return f'<table style="line-height:1.6">{"".join(rows)}</table>'

        record, say, at = self.result, self._say, self.cycle.value - 1
        parts = [table(view.results())]
        if record.cycles:
            cycle = record.cycles[at]
            unfinished = "" if cycle["complete"] else say(", unfinished", "（未完了）")
            facts = [(f"<b>{say('Cycle', 'サイクル')} {at + 1}{unfinished}</b>", "")]
            facts += [(say("Positive tip", "正側の折返し点"), view.point(cycle["positive"]))]
            facts += [(say("Negative tip", "負側の折返し点"), view.point(cycle["negative"]))]
            parts.insert(
                0,
                table(facts + [(q.label, q.amount(cycle[q.key])) for q in (view.stiffness, view.energy, view.damping)]),
            )
        warnings = "".join(f'<p style="line-height:1.4">⚠ {escape(say(warning))}</p>' for warning in record._warnings)
        return f'<div style="display:flex;flex-wrap:wrap;gap:0 4em;align-items:start">{"".join(parts)}</div>{warnings}'

    def _figure(self, view: RecordView) -> dict[str, Any]:
        record, say, chart = self.result, self._say, plots.loops(view)
        chart.data[0]["line"]["color"] = _PALE
        loop = record._loops[self.cycle.value - 1] if record.cycles else None
        x, y = plots.stretch(view, loop.start, loop.end, _LOOP_POINTS) if loop else ([], [])
        chart.line(x, y, say("this cycle", "このサイクル"))
        chart.data[-1].update(fill="toself", fillcolor=_AREA)
        tips = [record.cycles[self.cycle.value - 1][side] for side in ("positive", "negative")] if loop else []
        chart.line(*plots.coordinates(view, tips), say("secant", "割線"), RED, "dash")
        return {"data": chart.data, "layout": {**chart.layout, "height": 400}}

    def _show(self, _: object = None) -> None:
        view = RecordView(self.result, self._say)
        self.cycle.disabled = not self.result.cycles
        self._text.value = self._facts(view)
        if self._plot is not None:
            self._plot.feed.content = self._figure(view)

    @cached_property
    def view(self) -> Any:
        """The widget as an ipywidgets box, to put in a layout of your own."""
        from ipywidgets import HBox, VBox

        from rcnb.records.live_plot import LivePlot

        self._plot = LivePlot(self._figure(RecordView(self.result, self._say)))
        return VBox([HBox([self.cycle, self.tolerance]), self._plot, self._text])

    def __repr__(self) -> str:
        return "<record widget>"

    def _repr_markdown_(self) -> str:
        count = len(self.result.cycles)
        return self._say(
            Text(
                "> **Widget.** Run this cell in JupyterLab (`rcnb lab`) to step through the cycles. The record has "
                "{count}.",
                "> **ウィジェット**: このセルを JupyterLab（`rcnb lab`）で実行すると、{count} 個のサイクルを順に確認できます。",
            ).fill(count=count)
        )

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return dict(self.view._repr_mimebundle_(), **{"text/plain": repr(self)}) if is_interactive() else {}
