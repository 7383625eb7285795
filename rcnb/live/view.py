"""A view in the page that follows `content`, and has plotly.js and the maths font with no network.

An anywidget that takes over two seconds to start, as in Run All on a slow machine, drops every later message, and would
show an old answer beside new inputs. plotly's FigureWidget is one. So all messages go through an ordinary widget.
"""

from collections.abc import Callable, Iterable
from typing import Any

import anywidget
import ipywidgets
import traitlets

from rcnb.core.units import Locale
from rcnb.export.html import assets
from rcnb.live import WITHDRAWN, script

# A view's script opens with this, which gives it `feedOf`, `assets`, `rcnbKeep` and `rcnbWait`.
PRELUDE = script("keep.js", "wait.js", "view.js")


class _Feed(ipywidgets.Widget):  # type: ignore[misc]
    """The assets come from the kernel when a page asks, once, and are never widget state."""

    content = traitlets.Dict().tag(sync=True)

    def __init__(self) -> None:
        super().__init__()
        self.on_msg(self._send_assets)

    def _send_assets(self, _: object, message: object, __: object) -> None:
        if message == "assets":
            files = {path.suffix: path for path in assets().values() if path.name.endswith((".min.js", ".ttf"))}
            self.send("assets", [files[suffix].read_bytes() for suffix in (".js", ".ttf")])


class LiveView(anywidget.AnyWidget):
    feed_id = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        self.feed = _Feed()
        super().__init__(feed_id=self.feed.model_id, **traits)
        self.add_class("rcnb-live")


class SliderFigure(LiveView):
    """The HTML that `draw` gives for ipywidgets' selection sliders. It is withdrawn while it does not follow them."""

    _esm = PRELUDE + script("figure.js")

    def __init__(self, sliders: Iterable[Any], draw: Callable[[], str], say: Locale) -> None:
        super().__init__()
        self._sliders, self._draw, self._withdrawn = list(sliders), draw, say(WITHDRAWN["notebook"])
        for slider in self._sliders:
            slider.observe(self._redraw, "value")
        self._redraw()

    @property
    def value(self) -> str:
        return str(self.feed.content["html"])

    def _redraw(self, _: object = None) -> None:
        drawn_at = {slider.model_id: slider.index for slider in self._sliders}
        self.feed.content = {"html": self._draw(), "drawn_at": drawn_at, "withdrawn": self._withdrawn}
