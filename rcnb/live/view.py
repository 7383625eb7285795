"""A view in the page that follows `content`, and has plotly.js and the maths font with no network.

An anywidget that takes over two seconds to start, as in Run All on a slow machine, drops every later message, and would
show an old answer beside new inputs. plotly's FigureWidget is one. So all messages go through an ordinary widget.
"""

from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from rcnb.export.html import assets

# A view's script opens with this, which gives it `feedOf` and `assets`.
PRELUDE = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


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
