"""One of our charts as a drawing, for where plotly cannot run: a page without scripts, or folded Markdown.

It needs no library and takes a millisecond, and knows only what `Chart` makes. For paper, `export.redraw` draws any figure.
"""

import html
import math
import re
import unicodedata
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from rcnb.graphics.drawing import WIDTH, Drawing, Point
from rcnb.graphics.style import BLUE, FONT, GRID, INK, MUTED

Figure = Mapping[str, Any]  # plotly's JSON

_LEGEND_LINE, _FOOT = 17, 42  # pixels
_DASHES = {"dash": "6 4", "dot": "2 3", "dashdot": "6 3 2 3", "longdash": "12 4"}
_CORNERS: dict[str, list[Point]] = {
    "square": [(-3.5, -3.5), (3.5, -3.5), (3.5, 3.5), (-3.5, 3.5)],
    "diamond": [(0, -5.5), (5.5, 0), (0, 5.5), (-5.5, 0)],
    "triangle-up": [(0, -5), (5, 4), (-5, 4)],
    "triangle-down": [(0, 5), (5, -4), (-5, -4)],
}


class _Scale:
    """One axis: its round ticks, and the pixel of a value."""

    def __init__(self, figure: Figure, axis: str, first_pixel: float, last_pixel: float) -> None:
        self._layout = layout = figure["layout"][f"{axis}axis"]
        self._is_log = layout.get("type") == "log"
        values = [value for trace in figure["data"] for value in trace[axis] if value is not None] or [0]
        if layout.get("rangemode") == "tozero" or layout.get("zeroline"):
            values.append(0)
        margin = 0.04 * (max(values) - min(values)) or 1
        low = min(values) - margin if min(values) else 0
        self.low, self.high = layout.get("range", (low, max(values) + margin))
        self._first, self._pixels = first_pixel, (last_pixel - first_pixel) / (self.high - self.low)

    def pixel(self, value: float) -> float:
        if self._is_log:
            value = math.log10(max(value, 1e-300))
        return float(self._first + self._pixels * (value - self.low))

    def ticks(self) -> dict[float, str]:
        if "tickvals" in self._layout:
            return dict(zip(self._layout["tickvals"], self._layout["ticktext"], strict=True))
        least = (self.high - self.low) / 6
        power = 10.0 ** math.floor(math.log10(least))
        step = min(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        values = [10 ** (number * step) if self._is_log else number * step for number in range(first, last + 1)]
        return {value: f"{value:.3g}" if self._is_log else f"{value:g}" for value in values}


def _plain(label: str) -> str:
    return html.unescape(re.sub("<.*?>", "", label))


def _write(sheet: Drawing, at: Point, label: str, anchor: str = "middle", turn: float = 0, colour: str = INK) -> None:
    """A label that the chart has set in HTML. Of its tags, only subscripts stay."""
    parts = [html.escape(_plain(part)) for part in re.split("</?sub>", label)]
    lowered = '<tspan dy="3" font-size="10">{}</tspan><tspan dy="-3">\u200b</tspan>'
    body = "".join(lowered.format(part) if place % 2 else part for place, part in enumerate(parts))
    place = f"translate({at[0]:.1f} {at[1]:.1f})" + (f" rotate({turn:g})" if turn else "")
    sheet.elements.append(f'<text transform="{place}" y="4" text-anchor="{anchor}" fill="{colour}">{body}</text>')


def _pixels_wide(label: str) -> float:
    return sum(13 if unicodedata.east_asian_width(letter) in "WF" else 7 for letter in _plain(label))


def _colour(trace: Figure, part: str) -> str:
    colour = trace.get(part, {}).get("color", BLUE)
    if not re.fullmatch(r"[#\w(),. ]+", colour):
        raise ValueError(colour)
    return str(colour)


def _draw_trace(sheet: Drawing, trace: Figure, points: list[Point | None]) -> None:
    """None is a gap in a line."""
    if "lines" in trace["mode"]:
        width, dashes = float(trace["line"].get("width", 2)), _DASHES.get(trace["line"].get("dash"), "none")
        style = f'stroke="{_colour(trace, "line")}" stroke-width="{width:g}" stroke-dasharray="{dashes}"'
        for is_drawn, run in groupby(points, lambda point: point is not None):
            if is_drawn:
                pairs = " ".join(f"{x:.1f},{y:.1f}" for x, y in filter(None, run))
                sheet.elements.append(f'<polyline points="{pairs}" fill="none" {style}/>')
    if "markers" in trace["mode"]:
        colour, symbol = _colour(trace, "marker"), trace["marker"]["symbol"]
        fill, corners = "none" if symbol.endswith("-open") else colour, _CORNERS.get(symbol.removesuffix("-open"))
        for x, y in filter(None, points):
            if corners:
                sheet.path([(x + dx, y + dy) for dx, dy in corners], colour, 1, fill)
            else:
                style = f'fill="{fill}" stroke="{colour}" stroke-width="1.5"'
                sheet.elements.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.8" {style}/>')


def _draw_bars(sheet: Drawing, figure: Figure, across: _Scale, up: _Scale) -> None:
    traces = [trace for trace in figure["data"] if trace["type"] == "bar"]
    side_by_side = len(traces) if figure["layout"].get("barmode") != "overlay" else 1
    for number, trace in enumerate(traces):
        is_level = trace.get("orientation") == "h"
        places, sizes = (trace["y"], trace["x"]) if is_level else (trace["x"], trace["y"])
        room = 0.8 * (abs(places[1] - places[0]) if len(places) > 1 else 1)
        for place, size in zip(places, sizes, strict=True):
            start = place - room / 2 + room * (number % side_by_side) / side_by_side
            end, size = start + room / side_by_side, size or 0
            corners = [(start, 0), (end, 0), (end, size), (start, size)]
            points = [
                (across.pixel(b), up.pixel(a)) if is_level else (across.pixel(a), up.pixel(b)) for a, b in corners
            ]
            sheet.path(points, "none", fill=_colour(trace, "marker"))


def _draw_legend(sheet: Drawing, figure: Figure, y: float) -> float:
    """Returns the pixel below its last line."""
    layout, x = figure["layout"], 12.0
    if not layout.get("showlegend", True):
        return y
    if title := layout.get("legend", {}).get("title", {}).get("text"):
        _write(sheet, (x, y), title, "start")
        y += _LEGEND_LINE
    for entry in [*figure["data"], *layout.get("shapes", ())]:
        if not entry.get("showlegend", True) or not entry.get("name"):
            continue
        width = 36 + _pixels_wide(entry["name"])
        if x + width > sheet.width + 6:
            x, y = 12, y + _LEGEND_LINE
        if entry["type"] in ("rect", "bar"):
            sheet.path([(x, y), (x + 20, y)], GRID if entry["type"] == "rect" else _colour(entry, "marker"), 11)
        else:
            _draw_trace(sheet, entry, [(x, y), (x + 20, y)] if "lines" in entry["mode"] else [(x + 10, y)])
        _write(sheet, (x + 24, y), entry["name"], "start")
        x += width
    return y + _LEGEND_LINE


def draw(sheet: Drawing, figure: Figure, top: float = 14) -> None:
    """Fill a sheet from the pixel `top` down. A line may not run far beyond the ranges of the axes."""
    layout = figure["layout"]
    x_names, y_names = (layout[axis].get("ticktext", [""]) for axis in ("xaxis", "yaxis"))
    turn = float(layout["xaxis"].get("tickangle", 0))
    top, bottom = (
        _draw_legend(sheet, figure, top),
        sheet.height - _FOOT - (0.65 * max(map(_pixels_wide, x_names)) if turn else 0),
    )
    left, right = max(56, 28 + max(map(_pixels_wide, y_names))), sheet.width - 16
    across, up = _Scale(figure, "x", left, right), _Scale(figure, "y", bottom, top)

    # An inner picture cuts off what lies outside the axes, but for the markers on their edge.
    box = (left - 7, top - 7, right - left + 14, bottom - top + 14)
    sheet.elements.append('<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">'.format(*box))
    for shape in layout.get("shapes", ()):
        if shape.get("yref") == "paper":
            x0, x1, y0, y1 = max(across.pixel(shape["x0"]), left), min(across.pixel(shape["x1"]), right), top, bottom
        else:
            x0, x1, y0, y1 = left, right, min(up.pixel(shape["y0"]), bottom), max(up.pixel(shape["y1"]), top)
        sheet.path([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], "none", fill=MUTED, opacity=0.12)
    for value in across.ticks() if layout["xaxis"].get("showgrid", True) else ():
        sheet.path([(across.pixel(value), top), (across.pixel(value), bottom)], GRID)
    for value in up.ticks() if layout["yaxis"].get("showgrid", True) else ():
        sheet.path([(left, up.pixel(value)), (right, up.pixel(value))], GRID)
    sheet.path([(left, top), (left, bottom), (right, bottom)], MUTED)
    _draw_bars(sheet, figure, across, up)
    for trace in figure["data"]:
        if trace["type"] != "bar":
            pairs = zip(trace["x"], trace["y"], strict=True)
            _draw_trace(
                sheet, trace, [None if x is None or y is None else (across.pixel(x), up.pixel(y)) for x, y in pairs]
            )
    sheet.elements.append("</svg>")

    for value, label in across.ticks().items():
        _write(sheet, (across.pixel(value), bottom + 11), label, "end" if turn else "middle", turn, MUTED)
    for value, label in up.ticks().items():
        _write(sheet, (left - 5, up.pixel(value)), label, "end", colour=MUTED)
    for note in layout.get("annotations", ()):
        _write(sheet, (across.pixel(note["x"]) + 3, up.pixel(note["y"])), note["text"], "start")
    _write(sheet, ((left + right) / 2, sheet.height - 13), layout["xaxis"]["title"]["text"])
    _write(sheet, (11, (top + bottom) / 2), layout["yaxis"]["title"]["text"], turn=-90)


def description(figure: Figure) -> str:
    return re.sub(r"[\[\]]", "", _plain(figure["layout"]["yaxis"]["title"]["text"]))


def still(figure: Figure) -> Drawing | None:
    """None for a figure that is not one of our charts, or that a user has added more to."""
    try:
        layout = figure["layout"]
        is_ours = layout["template"]["layout"]["font"]["family"] == FONT and "yaxis2" not in layout
        kinds = {part["type"] for part in (*figure["data"], *layout.get("shapes", ()))}
        if not is_ours or not kinds <= {"scatter", "bar", "rect"} or any("fill" in trace for trace in figure["data"]):
            return None
        sheet = Drawing(description(figure), int(layout["height"]), WIDTH)
        draw(sheet, figure)
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
        return None
    return sheet
