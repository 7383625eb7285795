"""Charts in one style, as plotly's own JSON. plotly itself loads only for `figure`."""

import html
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.style import BLUE, FONT, GRID, INK, MUTED, RED, SKY, typeset

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MIME = "application/vnd.plotly.v1+json"
_MOST_NAMES = 40  # that fit along an axis
Axis = tuple[str, str]  # its label, and the documented unit of the values that are handed in


def _label(text: str) -> str:
    return typeset(text, "<sub>", "</sub>", literal)


def literal(text: str) -> str:
    """A user's text, so that plotly reads no tag and no maths in it."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def rounded(values: Any) -> list[float | None]:
    """Plot data to six figures, so that a stored notebook does not depend on the last bit. NaN is a gap."""
    return [float(f"{v:.6g}") if math.isfinite(v) else None for v in np.ravel(values).tolist()]


class Chart:
    """Models as lines, tests as points, the present case marked and the untested range shaded."""

    def __init__(self, say: Locale, x: Axis, y: Axis) -> None:
        self._say, self._units = say, {"x": x[1], "y": y[1]}
        self.data: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "template": {"layout": {"font": {"family": FONT, "size": 13, "color": INK}}},
            "height": 380,
            "margin": {"l": 70, "r": 20, "t": 40, "b": 55},
            "paper_bgcolor": "#fff",
            "plot_bgcolor": "#fff",
            "hovermode": "closest",
            "showlegend": True,
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
            "xaxis": self._axis(*x),
            "yaxis": {**self._axis(*y), "rangemode": "tozero"},
            "shapes": [],
        }

    def _axis(self, label: str, documented: str) -> dict[str, Any]:
        unit = self._say.unit(documented).label
        return {
            "title": {"text": _label(label) + (f" [{unit}]" if unit else "")},
            "gridcolor": GRID,
            "linecolor": MUTED,
            "showline": True,
            "zeroline": False,
            "ticks": "outside",
            "exponentformat": "none",
            "automargin": True,
        }

    def _numbers(self, axis: str, values: Any) -> list[float | None]:
        return rounded(self._say.convert(np.asarray(values, dtype=float), self._units[axis]))

    def _trace(self, x: Any, y: Any, name: str, **style: Any) -> None:
        x, y = np.broadcast_arrays(x, y)
        numbers = {"x": self._numbers("x", x), "y": self._numbers("y", y)}
        self.data.append({"type": "scatter", **numbers, "name": _label(name), **style})

    def line(self, x: Any, y: Any, name: str, colour: str = BLUE, dash: str = "solid") -> None:
        width = 2.5 if dash == "solid" else 1.6
        self._trace(x, y, name, mode="lines", line={"color": colour, "dash": dash, "width": width})

    def points(
        self, x: Any, y: Any, name: str, labels: list[str] | None = None, colour: str = INK, symbol: str = "circle-open"
    ) -> None:
        marker = {"color": colour, "size": 9, "symbol": symbol, "line": {"width": 1.5, "color": colour}}
        texts = {"text": [literal(label) for label in labels]} if labels else {}
        self._trace(x, y, name, mode="markers", marker=marker, cliponaxis=False, **texts)

    def bars(self, names: list[str], y: Any, name: str, colour: str) -> None:
        """A bar for each case, by position, so that names such as 007 stay text and may repeat."""
        places, labels = list(range(1, len(names) + 1)), [literal(one) for one in names]
        self._trace(places, y, name, type="bar", marker={"color": colour}, hovertext=labels, hoverinfo="text+y")
        self.layout["barmode"] = "overlay"
        self.layout["xaxis"].update(showgrid=False, range=[0.4, len(names) + 0.6])
        if len(names) <= _MOST_NAMES:
            ticks = [literal(one if len(one) <= 28 else f"{one[:13]}…{one[-14:]}") for one in names]
            self.layout["xaxis"].update(tickvals=places, ticktext=ticks, ticklabeloverflow="allow")
            if sum(map(len, ticks)) > 70:
                self.layout["xaxis"]["tickangle"] = -40

    def ranked_bars(self, names: list[str], x: Any, name: str, colour: str) -> None:
        """Level bars from zero, with the first of our own `names` on top."""
        places = list(range(len(names), 0, -1))
        self._trace(x, places, name, type="bar", orientation="h", marker={"color": colour}, hoverinfo="x+name")
        self.layout.update(barmode="group", height=130 + 34 * len(names))
        self.layout["xaxis"].update(zeroline=True, zerolinecolor=INK)
        self.layout["yaxis"].update(
            tickvals=places, ticktext=[_label(one) for one in names], showgrid=False, range=[0.4, len(names) + 0.6]
        )

    def histogram(self, values: Any, name: str) -> int:
        """Counted here, so that the plot stays light. Returns the tallest count."""
        counts, edges = np.histogram(values, bins=50)
        self._trace((edges[:-1] + edges[1:]) / 2, counts, name, type="bar", marker={"color": SKY})
        self.layout["bargap"] = 0.05
        return int(counts.max())

    def mark(self, x: Any, y: Any) -> None:
        """The present case."""
        marker = {"color": RED, "size": 13, "symbol": "diamond", "line": {"width": 1.5, "color": "#fff"}}
        self._trace(x, y, self._say("this case", "このケース"), mode="markers", marker=marker, cliponaxis=False)

    def shade(self, low: float, high: float, name: Text | str | None = None, axis: str = "x") -> None:
        """A range that was not tested."""
        if high <= low:
            return
        other = "y" if axis == "x" else "x"
        start, end = self._numbers(axis, [low, high])
        self.layout["shapes"].append(
            {
                "type": "rect", f"{axis}0": start, f"{axis}1": end, f"{other}ref": "paper", f"{other}0": 0,
                f"{other}1": 1, "fillcolor": "rgba(102,114,127,0.12)", "line": {"width": 0}, "layer": "below",
                "name": _label(self._say(name or Text("not tested", "実験範囲外"))),
                "showlegend": not self.layout["shapes"],
            }
        )  # fmt: skip

    def note(self, x: float, y: float, text: str) -> None:
        """Words to the right of a point."""
        place = {"x": self._numbers("x", x)[0], "y": self._numbers("y", y)[0], "xanchor": "left", "xshift": 3}
        note = {"text": literal(text), "showarrow": False, "font": {"size": 12}, **place}
        self.layout.setdefault("annotations", []).append(note)

    def legend_title(self, title: str) -> None:
        self.layout["legend"]["title"] = {"text": _label(title), "side": "top"}

    def span(self, axis: str, low: float, high: float) -> None:
        self.layout[f"{axis}axis"]["range"] = self._numbers(axis, [low, high])

    def log_span(self, axis: str, low: float, high: float) -> None:
        """Ticks at 1, 2 and 5 are named in full, as plotly's own would not be."""
        low, high = (self._say.convert(end, self._units[axis]) for end in (low, high))
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
        ticks = [float(f"{step}e{power}") for power in powers for step in ((1, 2, 5) if len(powers) < 5 else (1,))]
        ticks = [tick for tick in ticks if low <= tick <= high]
        self.layout[f"{axis}axis"].update(type="log", range=rounded(np.log10([low, high])))
        if len(ticks) > 1:
            self.layout[f"{axis}axis"].update(tickvals=ticks, ticktext=[f"{tick:g}" for tick in ticks])

    def from_zero(self, axis: str) -> None:
        self.layout[f"{axis}axis"]["rangemode"] = "tozero"

    @property
    def json(self) -> dict[str, Any]:
        return {"data": self.data, "layout": self.layout}

    def figure(self) -> "Figure":
        from plotly.graph_objects import Figure

        return Figure(self.json)
