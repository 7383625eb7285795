"""A chart of lines and points as a small drawing.

It goes where plotly cannot: into a figure that a slider redraws, and into Markdown that stays folded.
"""

import html
import math
import re
import unicodedata
from typing import Any

from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing, Point
from rcnb.graphics.style import GRID, INK, MUTED
from rcnb.lessons._shared import PANEL_WIDTH, panel

_LEFT, _RIGHT = 56, PANEL_WIDTH - 16
_LEGEND_LINE, _FOOT = 17, 42  # pixels
_DASHES = {"solid": "none", "dash": "6 4", "dot": "2 3"}
_CORNERS: dict[str, list[Point]] = {
    "square": [(-3.5, -3.5), (3.5, -3.5), (3.5, 3.5), (-3.5, 3.5)],
    "diamond": [(0, -5.5), (5.5, 0), (0, 5.5), (-5.5, 0)],
    "triangle-up": [(0, -5), (5, 4), (-5, 4)],
}


class _Scale:
    """One axis: its round ticks, and the pixel of a value."""

    def __init__(self, chart: Chart, axis: str, first_pixel: float, last_pixel: float) -> None:
        layout = chart.layout[f"{axis}axis"]
        values = [value for trace in chart.data for value in trace[axis] if value is not None]
        if layout.get("rangemode") == "tozero":
            values.append(0)
        margin = 0.04 * (max(values) - min(values))
        low = min(values) - margin if min(values) else 0
        self.low, self.high = layout.get("range", (low, max(values) + margin))
        self._first, self._last = first_pixel, last_pixel

    def pixel(self, value: float) -> float:
        return float(self._first + (self._last - self._first) * (value - self.low) / (self.high - self.low))

    def ticks(self) -> list[float]:
        least = (self.high - self.low) / 6
        power = 10.0 ** math.floor(math.log10(least))
        step = min(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [number * step for number in range(first, last + 1)]


def _write(sheet: Drawing, at: Point, label: str, anchor: str = "middle", turn: bool = False) -> None:
    """A label that the chart has already set in HTML."""
    body = label.replace("<sub>", '<tspan dy="3" font-size="10">').replace(
        "</sub>", '</tspan><tspan dy="-3">\u200b</tspan>'
    )
    place = f"translate({at[0]:.1f} {at[1]:.1f})" + (" rotate(-90)" if turn else "")
    sheet.elements.append(f'<text transform="{place}" y="4" text-anchor="{anchor}" fill="{INK}">{body}</text>')


def _pixels_wide(label: str) -> float:
    letters = html.unescape(re.sub("<.*?>", "", label))
    return sum(13 if unicodedata.east_asian_width(letter) in "WF" else 7 for letter in letters)


def _draw_trace(sheet: Drawing, trace: dict[str, Any], points: list[Point]) -> None:
    if trace["mode"] == "lines":
        line = trace["line"]
        pairs = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        style = f'stroke="{line["color"]}" stroke-width="{line["width"]}" stroke-dasharray="{_DASHES[line["dash"]]}"'
        sheet.elements.append(f'<polyline points="{pairs}" fill="none" {style}/>')
        return
    colour, symbol = trace["marker"]["color"], trace["marker"]["symbol"]
    for x, y in points:
        if symbol in _CORNERS:
            sheet.path([(x + dx, y + dy) for dx, dy in _CORNERS[symbol]], colour, 1, colour)
        else:
            fill = "none" if symbol.endswith("-open") else colour
            style = f'fill="{fill}" stroke="{colour}" stroke-width="1.5"'
            sheet.elements.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.8" {style}/>')


def _draw_legend(sheet: Drawing, chart: Chart) -> float:
    """Returns the pixel below its last line."""
    x, y = 12.0, 36.0
    for entry in [*chart.data, *chart.layout["shapes"][:1]]:
        width = 36 + _pixels_wide(entry["name"])
        if x + width > PANEL_WIDTH + 6:
            x, y = 12, y + _LEGEND_LINE
        if entry["type"] == "rect":
            sheet.path([(x, y), (x + 20, y)], GRID, 11)
        elif entry["mode"] == "lines":
            _draw_trace(sheet, entry, [(x, y), (x + 20, y)])
        else:
            _draw_trace(sheet, entry, [(x + 10, y)])
        _write(sheet, (x + 24, y), entry["name"], "start")
        x += width
    return y + _LEGEND_LINE


def graph(chart: Chart, title: str = "", height: int = 320) -> Drawing:
    """The chart as a panel. Its data must lie within its ranges, and a line must have no gap in the middle."""
    sheet = panel(title, height)
    if not title:
        sheet.description = html.unescape(re.sub(r"<.*?>|[\[\]]", "", chart.layout["yaxis"]["title"]["text"]))
    top, bottom = _draw_legend(sheet, chart), float(height - _FOOT)
    across, up = _Scale(chart, "x", _LEFT, _RIGHT), _Scale(chart, "y", bottom, top)

    for shape in chart.layout["shapes"]:
        if shape.get("yref") == "paper":
            x0, x1, y0, y1 = across.pixel(shape["x0"]), across.pixel(shape["x1"]), top, bottom
        else:
            x0, x1, y0, y1 = _LEFT, _RIGHT, up.pixel(shape["y0"]), up.pixel(shape["y1"])
        sheet.path([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], "none", fill=MUTED, opacity=0.12)
    for value in across.ticks():
        sheet.path([(across.pixel(value), top), (across.pixel(value), bottom)], GRID)
        sheet.caption((across.pixel(value), bottom + 11), f"{value:g}")
    for value in up.ticks():
        sheet.path([(_LEFT, up.pixel(value)), (_RIGHT, up.pixel(value))], GRID)
        sheet.caption((_LEFT - 5, up.pixel(value)), f"{value:g}", "end")
    sheet.path([(_LEFT, top), (_LEFT, bottom), (_RIGHT, bottom)], MUTED)
    _write(sheet, ((_LEFT + _RIGHT) / 2, bottom + 29), chart.layout["xaxis"]["title"]["text"])
    _write(sheet, (11, (top + bottom) / 2), chart.layout["yaxis"]["title"]["text"], turn=True)

    for trace in chart.data:
        pairs = zip(trace["x"], trace["y"], strict=True)
        _draw_trace(sheet, trace, [(across.pixel(x), up.pixel(y)) for x, y in pairs if None not in (x, y)])
    return sheet
