"""A plotly figure redrawn as SVG by matplotlib, since plotly itself needs a browser to draw."""

import html
import re
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
from matplotlib import dates, font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Rectangle
from matplotlib.transforms import blended_transform_factory

from rcnb.export.breaks import is_wide
from rcnb.export.redraw.canvas import SvgCanvas
from rcnb.export.redraw.subplot import Labels, Scale, Subplot, UndrawableError, colour
from rcnb.export.redraw.traces import DASHES, PIXEL, draw, with_colour_ranges
from rcnb.export.tools import SANS, sans_file
from rcnb.graphics.style import GRID, INK, MUTED

_Subplots = dict[tuple[str, str], Subplot]

_FAMILY = "rcnb sans"  # a name of our own, so that matplotlib measures with no font of the system
_STYLE = {
    "font.family": _FAMILY, "font.size": 8.5, "axes.titlesize": 9.5, "text.color": INK, "text.parse_math": False,
    "axes.labelcolor": INK, "axes.edgecolor": MUTED, "axes.linewidth": 0.6, "axes.spines.top": False,
    "axes.spines.right": False, "axes.axisbelow": True, "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 9), "xtick.color": MUTED, "ytick.color": MUTED, "xtick.labelcolor": INK,
    "ytick.labelcolor": INK, "grid.color": GRID, "grid.linewidth": 0.6, "legend.frameon": False,
    "axes.titley": 1.0, "svg.fonttype": "none", "svg.hashsalt": "rcnb",
}  # fmt: skip
_INCHES = 6.6
_LOCK = threading.Lock()  # matplotlib's settings are global


@cache
def _add_font() -> None:
    font_manager.fontManager.ttflist.append(
        font_manager.FontEntry(fname=str(sans_file()), name=_FAMILY, size="scalable")
    )


@contextmanager
def _our_style() -> Iterator[None]:
    with _LOCK, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of glyphs that Noto lacks: Typst sets the text, with more fonts
        _add_font()
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        yield


def _title(owner: Mapping[str, Any]) -> str:
    title = owner.get("title") or ""
    return str(title.get("text") or "") if isinstance(title, Mapping) else str(title)


def _axes_of(trace: Mapping[str, Any]) -> tuple[str, str]:
    return trace.get("xaxis", "x"), trace.get("yaxis", "y")


def _subplots(figure: Figure, layout: Mapping[str, Any], traces: list[Any], labels: Labels) -> _Subplots:
    """A subplot for each pair of axes, on the grid that their domains imply."""
    pairs = sorted(set(map(_axes_of, traces))) or [("x", "y")]
    strict = layout.get("template", {}).get("layout", {}).get("autotypenumbers") == "strict"
    scales = {name: Scale(layout.get(f"{name[0]}axis{name[1:]}", {}), strict) for pair in pairs for name in pair}
    for name, scale in scales.items():
        scale.learn([trace.get(name[0]) for trace in traces if trace.get(f"{name[0]}axis", name[0]) == name])

    def cells(name: str) -> slice:
        low, high = scales[name].domain
        inside = [at for at, start in enumerate(starts[name[0]]) if low <= start < high]
        return slice(inside[0], inside[-1] + 1)

    starts = {
        "x": sorted({scales[x].domain[0] for x, _ in pairs}),
        "y": sorted({scales[y].domain[0] for _, y in pairs}, reverse=True),  # the grid's rows count downwards
    }
    grid = figure.add_gridspec(len(starts["y"]), len(starts["x"]))
    subplots: _Subplots = {}
    for x, y in pairs:
        with_same_x = subplots.get((x, scales[y].settings.get("overlaying", "")))
        with_same_y = subplots.get((scales[x].settings.get("overlaying", ""), y))
        if with_same_x:
            axes = with_same_x.axes.twinx()
            axes.spines["right"].set_visible(True)
        elif with_same_y:
            axes = with_same_y.axes.twiny()
            axes.spines["top"].set_visible(True)
        else:
            axes = figure.add_subplot(grid[cells(y), cells(x)])
        subplots[x, y] = Subplot(axes, scales[x], scales[y], labels, overlaid=bool(with_same_x or with_same_y))
        for letter, scale in (("x", scales[x]), ("y", scales[y])):
            if scale.kind == "log":
                axes.set(**{f"{letter}scale": "log"})
    return subplots


def _range_end(scale: Scale, given: Any, own: float) -> float:
    if given is None:
        return own
    return float(10**given) if scale.kind == "log" else scale.place(given)


def _turned(settings: Mapping[str, Any], letter: str, texts: list[str]) -> dict[str, Any]:
    """How the labels of the ticks stand."""
    angle = 0.0
    if isinstance(settings.get("tickangle"), int | float):
        angle = -settings["tickangle"]
    elif letter == "x" and max(map(len, texts)) * len(texts) > 90:
        angle = 40
    if not angle:
        return {}
    return {"rotation": angle, "ha": "right" if angle > 0 else "left", "rotation_mode": "anchor"}


def _finish_axis(subplot: Subplot, letter: str, limits: tuple[float, float]) -> None:
    scale, axes = getattr(subplot, letter), subplot.axes
    axis, settings, (low, high) = getattr(axes, f"{letter}axis"), scale.settings, limits
    if span := settings.get("range"):
        low, high = _range_end(scale, span[0], low), _range_end(scale, span[1], high)
    elif settings.get("rangemode") == "tozero" and scale.kind == "linear":
        least, most = getattr(axes.dataLim, f"interval{letter}")
        if least >= 0:
            low = 0
        if most < 0:
            high = 0
    if settings.get("autorange") == "reversed":
        low, high = max(low, high), min(low, high)
    if scale.kind == "date":
        locator = dates.AutoDateLocator()  # type: ignore[no-untyped-call]
        axis.set_major_locator(locator)
        axis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    elif scale.kind == "log":
        axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: f"{value:g}"))
        narrow = max(low, high) < 20 * min(low, high)
        axis.set_minor_formatter(ticker.FuncFormatter(lambda v, _: f"{v:g}" if narrow and f"{v:e}"[0] in "235" else ""))
    if ticks := scale.ticks():
        texts = [subplot.labels(text) for text in ticks.values()]
        axis.set_ticks(list(ticks), texts, **_turned(settings, letter, texts))
    elif str(settings.get("tickformat")).endswith("%"):
        axis.set_major_formatter(ticker.PercentFormatter(1))
    elif scale.kind == "linear" and (settings.get("tickprefix") or settings.get("ticksuffix")):
        before, after = settings.get("tickprefix", ""), settings.get("ticksuffix", "")
        axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: f"{before}{value:g}{after}"))
    axes.set(**{f"{letter}lim": (low, high)})
    if title := _title(settings):
        axis.set_label_text(subplot.labels(title))
    if not settings.get("visible", True):
        axis.set_visible(False)
        axes.spines["bottom" if letter == "x" else "left"].set_visible(False)
    axis.grid(settings.get("showgrid", scale.kind != "category") and not subplot.overlaid)


def _finish(subplots: _Subplots) -> None:
    """Axes that plotly shares or matches get one range."""
    for at, letter in enumerate("xy"):
        groups: dict[str, list[Subplot]] = {}
        for pair, subplot in subplots.items():
            groups.setdefault(getattr(subplot, letter).settings.get("matches") or pair[at], []).append(subplot)
        for group in groups.values():
            ends = [end for subplot in group for end in getattr(subplot.axes, f"get_{letter}lim")()]
            for subplot in group:
                _finish_axis(subplot, letter, (min(ends), max(ends)))
    for subplot in subplots.values():
        if subplot.y.settings.get("scaleanchor") and not subplot.overlaid:
            subplot.axes.set_aspect(subplot.y.settings.get("scaleratio", 1))


def _frame(item: Mapping[str, Any], subplots: _Subplots, ends: tuple[str, ...]) -> tuple[Axes, Any, list[list[float]]]:
    """The axes of a shape or an annotation, its transform, and its x and y. One on the paper joins the nearest."""
    refs = {letter: item.get(f"{letter}ref", letter) for letter in "xy"}

    def distance(pair: tuple[str, str]) -> float:
        total = 0.0
        for (letter, ref), name in zip(refs.items(), pair, strict=True):
            if ref == "paper":
                total += abs(sum(getattr(subplots[pair], letter).domain) / 2 - item.get(letter + ends[0], 0.5))
            elif ref.split()[0] != name:
                total += 10
        return total

    nearest = min(subplots, key=distance)
    subplot = subplots[nearest]
    if distance(nearest) >= 10:
        raise UndrawableError("a shape or note on other axes")
    transforms, places = [], []
    for letter, ref in refs.items():
        scale, values = getattr(subplot, letter), [item.get(letter + end, 0.5) for end in ends]
        low, high = scale.domain if ref == "paper" else (0, 1)
        in_data = ref != "paper" and " " not in ref
        transforms.append(subplot.axes.transData if in_data else subplot.axes.transAxes)
        places.append([scale.place(value) if in_data else (value - low) / (high - low) for value in values])
    return subplot.axes, blended_transform_factory(*transforms), places


def _shape(shape: Mapping[str, Any], subplots: _Subplots, labels: Labels) -> Any:
    if shape.get("type") not in ("line", "rect", "circle"):
        raise UndrawableError(f"shape ({shape.get('type', 'path')})")
    axes, transform, ((x0, x1), (y0, y1)) = _frame(shape, subplots, ("0", "1"))
    line = shape.get("line", {})
    style = {
        "transform": transform, "linewidth": line.get("width", 2) * PIXEL, "linestyle": DASHES.get(line.get("dash"), "-"),
        "zorder": 0.4 if shape.get("layer") == "below" else 3,
    }  # fmt: skip
    edge = colour(line.get("color", INK), shape.get("opacity", 1))
    if text := shape.get("label", {}).get("text"):
        axes.text((x0 + x1) / 2, (y0 + y1) / 2, labels(text), transform=transform, ha="center", va="bottom")
    if shape["type"] == "line":
        return axes.plot([x0, x1], [y0, y1], color=edge, **style)[0]
    style.update(edgecolor=edge, facecolor=colour(shape.get("fillcolor", "none"), shape.get("opacity", 1)))
    if shape["type"] == "circle":
        return axes.add_patch(Ellipse(((x0 + x1) / 2, (y0 + y1) / 2), x1 - x0, y1 - y0, **style))
    return axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, **style))


def _annotation(note: Mapping[str, Any], subplots: _Subplots, labels: Labels) -> None:
    text, arrow = labels(note.get("text", "")), note.get("showarrow", True)
    axes, transform, ((x,), (y,)) = _frame(note, subplots, ("",))
    if axes.get_xscale() == "log" and re.fullmatch(r"x\d*", note.get("xref", "x")):
        x = 10**x
    if axes.get_yscale() == "log" and re.fullmatch(r"y\d*", note.get("yref", "y")):
        y = 10**y
    shift = (note.get("ax", -10), -note.get("ay", -30)) if arrow else (note.get("xshift", 0), note.get("yshift", 0))
    in_data = arrow and note.get("axref", "pixel") != "pixel"
    axes.annotate(
        text, (x, y), (note["ax"], note["ay"]) if in_data else (shift[0] * PIXEL, shift[1] * PIXEL), xycoords=transform,
        textcoords=transform if in_data else "offset points", rotation=-note.get("textangle", 0),
        ha=note.get("xanchor", "auto").replace("auto", "center"), va=re.sub("auto|middle", "center", note.get("yanchor", "auto")),
        arrowprops={"arrowstyle": "->", "color": INK, "linewidth": 0.7} if arrow else None,
        annotation_clip="paper" not in (note.get("xref"), note.get("yref")),
    )  # fmt: skip


def _legend(figure: Figure, entries: list[tuple[Any, str]], title: str) -> None:
    # In Latin letters, of which 108 fit across and 7 go to each sample of a line.
    lengths = [7 + len(name) + sum(map(is_wide, name)) for _, name in entries]
    columns = len(entries) if sum(lengths) < 108 else max(1, 108 // max(lengths))
    handles, names = zip(*entries, strict=True)
    figure.legend(
        handles, names, loc="lower center", borderaxespad=0, ncols=columns, title=title or None, columnspacing=1.4
    )


def _draw(data: list[Any], layout: Mapping[str, Any], left_out: list[str]) -> str | None:
    labels = Labels()
    shown = [trace for trace in data if trace.get("visible", True) is True]
    kinds = [trace.get("type", "scatter") for trace in shown]
    left_out += [kind for kind in kinds if kind not in ("scatter", "scattergl", "bar", "histogram")]
    traces = [trace for trace, kind in zip(shown, kinds, strict=True) if kind not in left_out]
    if left_out and not traces:
        return None
    layout = with_colour_ranges(layout, traces)
    if layout.get("images"):
        left_out.append("images")
    shape = min(max((layout.get("height") or 420) / (layout.get("width") or 780), 0.3), 1.25)
    canvas = SvgCanvas(_INCHES, _INCHES * shape)
    figure = canvas.figure
    subplots = _subplots(figure, layout, traces, labels)
    entries = []
    numbered = [(number, trace) for number, trace in enumerate(data) if any(trace is one for one in traces)]
    for pair, subplot in subplots.items():
        own = [(number, trace) for number, trace in numbered if _axes_of(trace) == pair]
        entries += draw(subplot, own, layout, left_out)
    for item in layout.get("shapes", ()):
        try:
            artist = _shape(item, subplots, labels)
        except UndrawableError as error:
            left_out.append(str(error))
        else:
            if item.get("showlegend"):
                entries.append((artist, labels(item.get("name", ""))))
    _finish(subplots)
    for note in layout.get("annotations", ()):
        try:
            _annotation(note, subplots, labels)
        except UndrawableError as error:
            left_out.append(str(error))
    if title := _title(layout):
        figure.suptitle(labels(title), fontsize=10.5)
    if entries and layout.get("showlegend", len(traces) > 1 or any(trace.get("showlegend") for trace in traces)):
        _legend(figure, entries, labels(_title(layout.get("legend", {}))))
    svg = canvas.svg().replace(f"'{_FAMILY}'", f"'{SANS}'")
    return re.sub(r">([^<>]+)</text>", lambda m: f">{labels.svg.get(html.unescape(m[1]), m[1])}</text>", svg)


def redraw(figure: Mapping[str, Any]) -> tuple[str | None, list[str]]:
    """The figure as SVG, if any of it can be drawn, and the names of whatever could not."""
    left_out: list[str] = ["animation"] if figure.get("frames") else []
    with _our_style():
        try:
            svg = _draw(list(figure.get("data", ())), figure.get("layout") or {}, left_out)
        except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, StopIteration) as error:
            return None, [f"the whole figure ({error or type(error).__name__})"]
    return svg, list(dict.fromkeys(left_out))
