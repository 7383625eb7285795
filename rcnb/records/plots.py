"""The plots of a record. However long it is, each holds a few thousand points."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.graphics.chart import Chart, rounded
from rcnb.graphics.style import BLUE, GREEN, INK, MUTED, ORANGE, RED, SKY
from rcnb.records.envelope import thin
from rcnb.records.reduction import Point
from rcnb.records.view import Measure, RecordView

MOST_POINTS = 6000
MOST_CYCLES = 60  # drawn as loops
MOST_MARKS = 1000


def _chart(view: RecordView, x: Measure | str, y: Measure) -> Chart:
    """Its values are handed in as they are shown, because a stiffness or a drift has no documented unit."""
    return Chart(view.say, (x if isinstance(x, str) else x.heading, ""), (y.heading, ""))


def coordinates(view: RecordView, points: list[Point]) -> tuple[Any, Any]:
    x, y = (np.array([point[key] for point in points]) for key in ("displacement", "load"))
    return x * view.x.scale, y * view.y.scale


def stretch(view: RecordView, start: float, end: float, most: int) -> tuple[Any, Any]:
    """The record between two positions, thinned, as it is shown."""
    part = slice(math.floor(start), math.ceil(end) + 1)
    x, y = view.record.displacement[part], view.record.load[part]
    kept = thin(x, y, most)
    return x[kept] * view.x.scale, y[kept] * view.y.scale


def loops(view: RecordView) -> Chart:
    record, say, chart = view.record, view.say, _chart(view, view.x, view.y)
    count, name = len(record.cycles), say("record", "記録")
    if count <= MOST_CYCLES or record.points <= MOST_POINTS:
        x, y = stretch(view, 0, record.points - 1, MOST_POINTS)
    else:  # thinning them all would cut the corners of each
        chosen = [record._loops[at] for at in np.linspace(0, count - 1, MOST_CYCLES).round().astype(int)]
        parts = [stretch(view, loop.start, loop.end, MOST_POINTS // MOST_CYCLES) for loop in chosen]
        x, y = (np.concatenate([np.r_[part[axis], np.nan] for part in parts]) for axis in (0, 1))
        name = say(
            Text("{most_cycles} of {count:,} cycles", "{count:,} サイクル中の {most_cycles} サイクル").fill(
                most_cycles=MOST_CYCLES, count=count
            )
        )
    chart.line(x, y, name)
    chart.data[0]["line"]["width"] = 1.1
    gap = {"displacement": math.nan, "load": math.nan}
    curve = [*record.envelope["positive"], gap, *record.envelope["negative"]]
    chart.line(*coordinates(view, curve), say("envelope", "包絡線"), ORANGE)
    for points, label, colour, symbol in (
        (record.peak, say("peak", "最大耐力"), INK, "circle-open"),
        (record.fall_to_80, say("fallen to 80%", "80%耐力低下点"), RED, "diamond"),
    ):
        chart.points(*coordinates(view, [point for point in points.values() if point]), label, None, colour, symbol)
    for axis in ("xaxis", "yaxis"):
        chart.layout[axis].update(zeroline=True, zerolinecolor=MUTED, zerolinewidth=1)
    low, high = record.displacement.min() * view.x.scale, record.displacement.max() * view.x.scale
    margin = 0.04 * (high - low)  # plotly leaves none beside a line, and the last tips would touch the frame
    chart.layout["xaxis"]["range"] = rounded([low - margin, high + margin])
    chart.layout["height"] = 460
    return chart


def history(view: RecordView) -> Chart:
    record, say = view.record, view.say
    rows, x = record._readings.rows, record.displacement
    chart, kept = _chart(view, say("Row", "行"), view.x), thin(rows.astype(float), x, MOST_POINTS // 2)
    chart.line(rows[kept], x[kept] * view.x.scale, say("record", "記録"))
    chart.data[0]["line"]["width"] = 1.1
    if 0 < len(record.cycles) <= MOST_MARKS // 2:
        tips = [tip for loop in record._loops for tip in (loop.first, loop.second)]
        labels = [f"{say('cycle', 'サイクル')} {at // 2 + 1}" for at in range(len(tips))]
        heights = [tip.x * view.x.scale for tip in tips]
        chart.points(
            rows[[tip.at for tip in tips]], heights, say("tips of the cycles", "各サイクルの折返し点"), labels, RED
        )
    return chart


def _by_cycle(view: RecordView, axis: Measure, *series: tuple[str, str, str]) -> Chart:
    cycles, chart = view.record.cycles, _chart(view, view.say("Cycle", "サイクル"), axis)
    cycles = cycles[:: math.ceil(len(cycles) / MOST_MARKS) or 1]
    for key, name, colour in series:
        values = np.array([cycle[key] for cycle in cycles], dtype=float) * axis.scale
        chart.line([cycle["cycle"] for cycle in cycles], values, name, colour)
        chart.data[-1].update(mode="lines+markers" if len(cycles) <= MOST_CYCLES else "lines", line={"color": colour})
    chart.layout["showlegend"] = len(series) > 1
    if len(cycles) <= 20:
        chart.layout["xaxis"]["dtick"] = 1
    return chart


def energy(view: RecordView) -> Chart:
    say = view.say
    each, summed = say("each cycle", "各サイクル"), say("cumulative", "累積")
    return _by_cycle(view, view.energy, ("energy", each, SKY), ("energy_cumulative", summed, BLUE))


KINDS: dict[str, Callable[[RecordView], Chart]] = {
    "loops": loops,
    "history": history,
    "stiffness": lambda view: _by_cycle(view, view.stiffness, ("stiffness", view.stiffness.label, BLUE)),
    "energy": energy,
    "damping": lambda view: _by_cycle(view, view.damping, ("damping", view.damping.label, GREEN)),
}


def chart(kind: str, view: RecordView) -> Chart:
    if kind not in KINDS:
        raise InputError(unknown(Text("plot", "図"), kind, KINDS))
    return KINDS[kind](view)
