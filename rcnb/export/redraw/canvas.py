"""A matplotlib figure as SVG, measured once and drawn once. `savefig` with a layout engine goes over it four times."""

import io
from functools import lru_cache
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

_DPI = 72  # SVG is in points


@lru_cache(maxsize=4096)
def _extent(text: str, font: FontProperties, is_maths: Any) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, font, is_maths)


class _Renderer(RendererSVG):
    """The plots of a batch have nearly all their words in common."""

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        return _extent(s, prop.copy(), ismath)


class SvgCanvas(FigureCanvasBase):
    def __init__(self, width: float, height: float) -> None:
        """Sizes are in inches."""
        super().__init__(Figure((width, height), dpi=_DPI))
        self._file = io.StringIO()
        no_metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        self._renderer = _Renderer(width * _DPI, height * _DPI, self._file, metadata=no_metadata)  # type: ignore[no-untyped-call]

    def get_renderer(self) -> RendererSVG:
        return self._renderer

    def svg(self) -> str:
        """With the panels fitted above the legend."""
        figure = self.figure
        figure.tight_layout(pad=0.5, h_pad=1.5, w_pad=1)
        for legend in figure.legends:
            height = legend.get_window_extent(self._renderer).y1 / figure.bbox.height
            figure.subplots_adjust(bottom=min(figure.subplotpars.bottom + height, figure.subplotpars.top - 0.2))
        figure.draw(self._renderer)
        self._renderer.finalize()  # type: ignore[no-untyped-call]
        svg = self._file.getvalue()
        return svg[svg.index("<svg") :]
