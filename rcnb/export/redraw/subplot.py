"""plotly's arrays, colours, labels and axes, as matplotlib takes them."""

import base64
import html
import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colors, dates
from matplotlib.axes import Axes
from numpy.typing import NDArray

from rcnb.export.tree import Node, from_html

Numbers = NDArray[np.float64]

_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T][\d:.]+)?")


class UndrawableError(ValueError):
    """A part of a figure would show other values than plotly shows."""


class Labels:
    """Turns plotly's text into plain text for matplotlib to place, and keeps how each line is to look in SVG."""

    def __init__(self) -> None:
        self.svg: dict[str, str] = {}

    def __call__(self, text: object) -> str:
        lines = [from_html(line) for line in re.split(r"<br */?>", str(text))]
        self.svg.update({line.text: self._written(line) for line in lines if line.nodes})
        return "\n".join(line.text for line in lines)

    def _written(self, node: Node | str) -> str:
        if isinstance(node, str):
            return html.escape(node)
        inside = "".join(map(self._written, node.children))
        if shift := {"sub": 2, "sup": -3}.get(node.tag):
            return f'<tspan dy="{shift}" font-size="75%">{inside}</tspan><tspan dy="{-shift}">\u200b</tspan>'
        return inside


def array(values: Any) -> list[Any]:
    """A list, or one of plotly's arrays in base64."""
    if isinstance(values, Mapping):
        return list(np.frombuffer(base64.b64decode(values["bdata"]), "<" + values["dtype"].rstrip("c")).tolist())
    return [] if values is None else list(values)


def is_array(values: Any) -> bool:
    return isinstance(values, Mapping | list | tuple)


def each(values: Any, count: int) -> list[Any]:
    return [*array(values), *[None] * count][:count] if is_array(values) else [values] * count


def colour(text: str, opacity: float = 1) -> tuple[float, float, float, float]:
    if match := re.fullmatch(r"rgba?\((.*)\)", text.strip()):
        red, green, blue, alpha = [*map(float, match[1].split(",")), 1.0][:4]
        return red / 255, green / 255, blue / 255, alpha * opacity
    red, green, blue, alpha = colors.to_rgba(text.lower().replace("transparent", "none"))
    return red, green, blue, alpha * opacity


def as_number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan


class Scale:
    """One of plotly's axes: it gives numbers, dates and categories their places."""

    def __init__(self, settings: Mapping[str, Any], strict: bool) -> None:
        self.settings, self._strict = settings, strict
        self.kind: str = settings.get("type", "-")
        self.domain: tuple[float, float] = settings.get("domain", (0, 1))
        self.names: dict[str, int] = {}

    def learn(self, arrays: list[Any]) -> None:
        values = [value for one in arrays for value in array(one) if value is not None]
        if any(isinstance(value, list) for value in values):
            raise UndrawableError("categories in several levels")
        texts = [value for value in values if isinstance(value, str)]
        if self.kind == "-":
            self.kind = "linear"
            if texts and all(map(_DATE.fullmatch, texts)):
                self.kind = "date"
            elif texts and (self._strict or any(math.isnan(as_number(text)) for text in texts)):
                self.kind = "category"
        if self.kind == "category":
            order, names = str(self.settings.get("categoryorder")), [*map(str, values)]
            if order.startswith("category"):
                names.sort(reverse=order.endswith("descending"))
            names = [*map(str, array(self.settings.get("categoryarray"))), *names]
            self.names = {name: at for at, name in enumerate(dict.fromkeys(names))}

    def place(self, value: Any) -> float:
        if self.kind == "date" and value is not None:
            moment = np.datetime64(value) if isinstance(value, str) else np.datetime64(int(value), "ms")
            return float(dates.date2num(moment))  # type: ignore[no-untyped-call]
        return self.names.get(value, as_number(value)) if isinstance(value, str) else as_number(value)

    def places(self, values: Any) -> Numbers:
        if self.kind == "category":
            return np.array([self.names.get(str(value), math.nan) for value in array(values)], dtype=float)
        return np.array([self.place(value) for value in array(values)], dtype=float)

    def ticks(self) -> dict[float, Any]:
        if values := array(self.settings.get("tickvals")):
            return dict(zip(map(self.place, values), array(self.settings.get("ticktext")) or values, strict=False))
        return {at: name for name, at in self.names.items() if at % math.ceil(len(self.names) / 50) == 0}


class Subplot(NamedTuple):
    axes: Axes
    x: Scale
    y: Scale
    labels: Labels
    overlaid: bool
