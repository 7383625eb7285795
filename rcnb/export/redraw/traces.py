"""plotly's scatter, bar and histogram traces, drawn on matplotlib's axes."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import colors, ticker

from rcnb.export.redraw.subplot import (
    Numbers,
    Scale,
    Subplot,
    UndrawableError,
    array,
    as_number,
    colour,
    each,
    is_array,
)
from rcnb.graphics.style import BLUE, GREEN, INK, ORANGE, PURPLE, RED, SKY

Trace = Mapping[str, Any]

PIXEL = 0.65  # points on paper to one of plotly's pixels
DASHES: dict[str | None, Any] = {
    "dot": ":",
    "dash": "--",
    "longdash": (0, (8, 3)),
    "dashdot": "-.",
    "longdashdot": "-.",
}
_MARKERS = {
    "square": "s", "diamond": "D", "cross": "P", "x": "X", "triangle-up": "^", "triangle-down": "v", "triangle-left": "<",
    "triangle-right": ">", "star": "*", "pentagon": "p", "hexagon": "h",
}  # fmt: skip
_STEPS = {"hv": "steps-post", "vh": "steps-pre", "hvh": "steps-mid"}
_SUMS = {"sum": np.sum, "avg": np.mean, "min": np.min, "max": np.max}


def _points(subplot: Subplot, trace: Trace) -> tuple[Numbers, Numbers]:
    """Where x or y is not given, plotly counts."""
    given = {c: scale.places(trace[c]) for c, scale in (("x", subplot.x), ("y", subplot.y)) if trace.get(c) is not None}
    count = min(map(len, given.values()), default=0)

    def along(letter: str) -> Numbers:
        if letter in given:
            return given[letter][:count]
        return np.asarray(trace.get(f"{letter}0", 0) + trace.get(f"d{letter}", 1) * np.arange(count), dtype=float)

    return along("x"), along("y")


def _fills(subplot: Subplot, trace: Trace, layout: Mapping[str, Any], usual: str, count: int) -> list[Any]:
    """A colour for each marker or bar. Numbers get their colour bar."""
    marker = trace.get("marker", {})
    opacity = trace.get("opacity", 1) * (1 if is_array(marker.get("opacity")) else marker.get("opacity", 1))
    given = each(marker.get("color", usual), count)
    if all(isinstance(one, str | None) for one in given):
        return [colour(one or usual, opacity) for one in given]
    shared = layout.get(marker["coloraxis"], {}) if "coloraxis" in marker else marker
    stops = shared.get("colorscale")
    palette = (
        colors.LinearSegmentedColormap.from_list("", [(at, colour(one)) for at, one in stops])
        if is_array(stops)
        else None
    )
    values = np.array([as_number(one) for one in given])
    key = subplot.axes.scatter([], [], c=[], cmap=palette)
    key.set_clim(shared.get("cmin", np.nanmin(values)), shared.get("cmax", np.nanmax(values)))
    bar = subplot.axes.figure.colorbar(key, ax=subplot.axes)
    bar.set_label(subplot.labels(shared.get("colorbar", {}).get("title", {}).get("text", "")))
    return list(key.to_rgba(values, opacity))


def with_colour_ranges(layout: Mapping[str, Any], traces: list[Trace]) -> dict[str, Any]:
    """The layout, with the range of each colour axis, which spans all the traces that share it."""
    shared: dict[str, list[float]] = {}
    for marker in (trace.get("marker", {}) for trace in traces):
        if "coloraxis" in marker and is_array(marker.get("color")):
            shared.setdefault(marker["coloraxis"], []).extend(map(as_number, array(marker["color"])))
    ranges = {name: {"cmin": np.nanmin(all_), "cmax": np.nanmax(all_)} for name, all_ in shared.items() if all_}
    return {**layout, **{name: {**span, **layout.get(name, {})} for name, span in ranges.items()}}


def _filled(template: str, values: Mapping[str, Any]) -> str:
    """plotly's `%{y:.1f}` filled in. Number formats that Python lacks give six figures."""

    def field(match: re.Match[str]) -> str:
        value, style = values.get(match[1]), match[2] or ""
        if not isinstance(value, int | float):
            return "" if value is None else str(value)
        if re.fullmatch(r",?\.\d+[ef%]", style):
            return format(value, style)
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    return re.sub(r"%\{([^}:]*)(?::([^}]*))?\}", field, template)


def _error_bars(subplot: Subplot, trace: Trace, x: Numbers, y: Numbers) -> None:
    for letter, values in (("x", x), ("y", y)):
        error = trace.get(f"error_{letter}", {})
        if error.get("visible", True) and ("array" in error or "value" in error):
            if "array" in error:
                up, down = (
                    np.array(each(error.get(key, error["array"]), len(x)), float) for key in ("array", "arrayminus")
                )
            else:
                unit = np.abs(values) / 100 if error.get("type", "percent") == "percent" else np.ones(len(x))
                up, down = (error.get(key, error["value"]) * unit for key in ("value", "valueminus"))
            sizes: dict[str, Any] = {f"{letter}err": np.abs([down, up])}
            subplot.axes.errorbar(x, y, fmt="none", ecolor=INK, elinewidth=0.7, capsize=2, zorder=2.5, **sizes)


def _texts(subplot: Subplot, trace: Trace, x: Numbers, y: Numbers, place: str) -> None:
    """The text beside each point."""
    horizontal, dx, vertical, dy = "center", 0, "center", 0
    if "right" in place:
        horizontal, dx = "left", 4
    elif "left" in place:
        horizontal, dx = "right", -4
    if "top" in place:
        vertical, dy = "bottom", 4
    elif "bottom" in place:
        vertical, dy = "top", -4
    template = trace["texttemplate"] if isinstance(trace.get("texttemplate"), str) else "%{text}"
    columns = {key: each(trace.get(key), len(x)) for key in ("x", "y", "text")}
    for number, at in enumerate(zip(x, y, strict=True)):
        shown = {key: column[number] for key, column in columns.items()}
        if np.isfinite(at).all() and (words := subplot.labels(_filled(template, shown))):
            subplot.axes.annotate(
                words, at, (dx, dy), textcoords="offset points", fontsize=7.5, ha=horizontal, va=vertical
            )


def _outlines(points: Numbers, fill: str, below: tuple[Numbers, Numbers] | None) -> list[Numbers]:
    """What plotly fills. A gap parts the shapes of `toself`, and is bridged in the other kinds."""
    if fill == "toself":
        parts = np.split(points, np.flatnonzero(~np.isfinite(points).all(axis=1)))
    elif fill.startswith("tonext") and below:
        parts = [np.concatenate([points, np.column_stack(below)[::-1]])]
    else:
        feet = points[np.isfinite(points).all(axis=1)] * ((1, 0) if fill.endswith("y") else (0, 1))
        parts = [np.concatenate([points, feet[-1:], feet[:1]])]
    outlines = [part[np.isfinite(part).all(axis=1)] for part in parts]
    return [outline for outline in outlines if len(outline)]


def _scatter(subplot: Subplot, trace: Trace, layout: Mapping[str, Any], usual: str, earlier: dict[Any, Any]) -> Any:
    axes, (x, y) = subplot.axes, _points(subplot, trace)
    line, marker, group = trace.get("line", {}), trace.get("marker", {}), trace.get("stackgroup")
    mode = trace.get("mode", "lines" if len(x) >= 20 or group else "lines+markers")
    fill = trace.get("fill", "tonexty" if group else "none")
    below = earlier.get(("line", group))
    if group:
        if trace.get("groupnorm") or trace.get("orientation") == "h" or (below and not np.array_equal(below[0], x)):
            raise UndrawableError("stacked areas")
        y = np.nan_to_num(y) + (below[1] if below else 0)
    earlier["line", group] = x, y
    own = line.get("color") or (marker["color"] if isinstance(marker.get("color"), str) else usual)
    handles: list[Any] = []
    if fill != "none" and len(x):
        face = colour(trace["fillcolor"]) if "fillcolor" in trace else colour(own, 0.5)
        outlines = _outlines(np.column_stack([x, y]), fill, below)
        handles += [axes.fill(*outline.T, facecolor=face, linewidth=0)[0] for outline in outlines][:1]
    if "lines" in mode:
        kept = np.isfinite(x + y) if trace.get("connectgaps") else slice(None)
        handles += axes.plot(
            x[kept], y[kept], color=colour(own, trace.get("opacity", 1)), linewidth=line.get("width", 2) * PIXEL,
            linestyle=DASHES.get(line.get("dash"), "-"), drawstyle=_STEPS.get(line.get("shape"), "default"),
        )  # fmt: skip
    if "markers" in mode and len(x):
        faces, edge = np.array(_fills(subplot, trace, layout, own, len(x))), marker.get("line", {})
        sizes = np.array(each(marker.get("size", 6), len(x)), dtype=float)
        if is_array(marker.get("size")):
            sizes /= marker.get("sizeref", 1)
            sizes = np.sqrt(2 * sizes) if marker.get("sizemode") == "area" else sizes
        symbols = np.array([str(one) for one in each(marker.get("symbol"), len(x))])
        for symbol in dict.fromkeys(symbols):
            these, is_open = symbols == symbol, "-open" in symbol
            rim = colour(edge["color"]) if isinstance(edge.get("color"), str) else "none"
            dots = axes.scatter(
                x[these], y[these], (sizes[these] * PIXEL) ** 2, marker=_MARKERS.get(symbol.split("-open")[0], "o"),
                facecolors="none" if is_open else faces[these], edgecolors=faces[these] if is_open else rim,
                linewidths=as_number(edge.get("width", int(is_open))) * PIXEL, zorder=2.6,
            )  # fmt: skip
            dots.set(clip_on=trace.get("cliponaxis", True) or _is_outside(subplot, x, y), in_layout=False)
        handles.append(dots)
    _error_bars(subplot, trace, x, y)
    if "text" in mode:
        _texts(subplot, trace, x, y, str(trace.get("textposition", "")))
    return tuple(handles)


def _is_outside(subplot: Subplot, x: Numbers, y: Numbers) -> bool:
    """Whether a point lies beyond a range that was set, where it must not be drawn."""
    spans = [
        (scale.settings.get("range"), values)
        for scale, values in ((subplot.x, x), (subplot.y, y))
        if scale.kind == "linear"
    ]
    return any(span and ((values < min(span)) | (values > max(span))).any() for span, values in spans)


def _is_level(trace: Trace) -> bool:
    if "orientation" in trace:
        return bool(trace["orientation"] == "h")
    return trace["type"] == "histogram" and "x" not in trace


def _swapped_if(level: bool, first: Numbers, second: Numbers) -> tuple[Numbers, Numbers]:
    """Between x and y, and a bar's place and height."""
    return (second, first) if level else (first, second)


def _edges(scale: Scale, trace: Trace, letter: str, samples: Numbers) -> Numbers:
    """The bins that were asked for; else round ones, chosen from the samples of all the histograms of a subplot."""
    if scale.kind == "category":
        return np.arange(-0.5, len(scale.names), dtype=np.float64)
    given = trace.get(f"{letter}bins", {})
    if scale.kind != "linear" and (given or scale.kind == "log"):
        raise UndrawableError(f"histogram on a {scale.kind} axis")
    low, high = given.get("start", samples.min()), given.get("end", samples.max())
    count = trace.get(f"nbins{letter}") or min(len(np.histogram_bin_edges(samples, "sturges")) + 3, 60)
    round_ones = ticker.MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high if high > low else low + count)
    size = float(given.get("size") or round_ones[1] - round_ones[0])
    start = given.get("start", math.floor(low / size) * size)
    bins = math.ceil((high - start) / size - 1e-9) if "end" in given else math.floor((high - start) / size + 1e-9) + 1
    if bins > 5000:
        raise UndrawableError(f"histogram of {bins} bins")
    return np.asarray(start + size * np.arange(bins + 1), dtype=float)


def _binned(subplot: Subplot, trace: Trace, others: list[Trace]) -> tuple[Numbers, Numbers, float]:
    """A histogram as the middles, heights and width of its bars. A bin holds its lower edge, as in plotly."""
    letter, other = "yx" if _is_level(trace) else "xy"
    scale = getattr(subplot, letter)
    samples = np.concatenate([scale.places(one.get(letter)) for one in others if one["type"] == "histogram"])
    edges = _edges(scale, trace, letter, samples[np.isfinite(samples)])
    size = float(edges[1] - edges[0])
    bins = np.floor((scale.places(trace.get(letter)) - edges[0]) / size + 1e-9)
    function = _SUMS.get(trace.get("histfunc", "")) if other in trace else None
    values = getattr(subplot, other).places(trace[other]) if function else np.ones(len(bins))
    members = [values[(bins == at) & np.isfinite(values)] for at in range(len(edges) - 1)]
    heights = np.array([(function or np.sum)(one) if len(one) else 0.0 for one in members])  # type: ignore[operator]
    norm, cumulative = trace.get("histnorm") or "", trace.get("cumulative", {})
    if norm.startswith(("percent", "probability")):
        heights *= (100 if norm == "percent" else 1) / heights.sum()
    if cumulative.get("enabled"):
        heights = np.cumsum(heights[::-1])[::-1] if cumulative.get("direction") == "decreasing" else np.cumsum(heights)
    elif norm.endswith("density"):
        heights /= size
    return edges[:-1] + size / 2, heights, size


def _bars(subplot: Subplot, trace: Trace, layout: Mapping[str, Any], usual: str, earlier: dict[Any, Any]) -> Any:
    if layout.get("barnorm"):
        raise UndrawableError("bars as shares (barnorm)")
    level, mode, others = _is_level(trace), layout.get("barmode", "group"), earlier["bars"]
    if trace["type"] == "histogram":
        places, heights, room = _binned(subplot, trace, others)
        room *= 1 - layout.get("bargap", 0.2 if (subplot.y if level else subplot.x).kind == "category" else 0)
    else:
        places, heights = _swapped_if(level, *_points(subplot, trace))
        taken = [_swapped_if(level, *_points(subplot, one))[0] for one in others if one["type"] == "bar"]
        every = np.unique(np.concatenate(taken))
        gaps = np.diff(every[np.isfinite(every)])
        room = (gaps.min() if len(gaps) else 1) * (1 - layout.get("bargap", 0.2))
    bases = np.nan_to_num(np.array(each(trace.get("base", 0), len(places)), dtype=float))
    if mode != "overlay" and "base" not in trace:  # bars in one place pile up, even those of one trace
        piles = earlier.setdefault(("piles", id(trace) if mode == "group" else None), {})
        for at, (place, height) in enumerate(zip(places, np.nan_to_num(heights), strict=True)):
            key = place, mode != "stack" and height < 0
            bases[at] = piles.get(key, 0)
            piles[key] = bases[at] + height
    if mode == "group":
        room /= len(others)
        places = places + room * (next(n for n, one in enumerate(others) if one is trace) - (len(others) - 1) / 2)
    widths = each(trace.get("width", room), len(places))
    style: dict[str, Any] = {
        "color": _fills(subplot, trace, layout, usual, len(places)),
        "edgecolor": "white",
        "linewidth": 0.3,
    }
    draw_bars = subplot.axes.barh if level else subplot.axes.bar
    bars = draw_bars(places, heights, widths, bases, **style)
    if trace["type"] == "histogram":
        counted = "x" if level else "y"
        template = trace.get("texttemplate", "").replace("value", counted)
        trace = {**trace, counted: heights.tolist(), "texttemplate": template}
    x, y = _swapped_if(level, places, bases + heights)
    _error_bars(subplot, trace, x, y)
    if mode in ("stack", "relative") and len(others) > 1:  # at its end, a text would lie on the next bar
        x, y = _swapped_if(level, places, bases + heights / 2)
        place = "middle"
    else:
        place = "right" if level else "top"
    if trace.get("textposition") != "none":
        _texts(subplot, trace, x, y, place)
    return bars if len(places) else ()


def draw(
    subplot: Subplot, traces: list[tuple[int, Trace]], layout: Mapping[str, Any], left_out: list[str]
) -> list[tuple[Any, str]]:
    """Draw a subplot's traces, each with its number in the figure, and give their entries for the legend."""
    palette = layout.get("colorway") or layout.get("template", {}).get("layout", {}).get("colorway")
    palette = palette or [BLUE, ORANGE, GREEN, RED, PURPLE, SKY]
    bars = [trace for _, trace in traces if trace.get("type") in ("bar", "histogram")]
    earlier: dict[Any, Any] = {"bars": bars}
    entries = []
    for number, trace in traces:
        painter = _bars if trace.get("type") in ("bar", "histogram") else _scatter
        try:
            handle = painter(subplot, trace, layout, palette[number % len(palette)], earlier)
        except UndrawableError as error:
            left_out.append(str(error))
            continue
        if handle and trace.get("showlegend", True):
            entries.append((handle, subplot.labels(trace.get("name", f"trace {number}"))))
    return entries
