"""A picture with a slider over the load steps."""

from collections.abc import Callable
from typing import Any

from ipywidgets import HTML, IntSlider, VBox

from rcnb.graphics.drawing import Drawing
from rcnb.live import is_interactive


class StepSlider:
    """`step` is the slider and `view` the whole widget. Where widgets do not run, it shows the present step's picture."""

    def __init__(self, draw: Callable[[int], Drawing], first: int, last: int, label: str) -> None:
        self._draw = draw
        self.step = IntSlider(first, 1, last, description=label, layout={"width": "720px", "max_width": "98%"})
        self._picture = HTML(draw(first).svg)
        self.step.observe(self._redraw, "value")
        self.view = VBox([self.step, self._picture])

    def _redraw(self, _: object) -> None:
        self._picture.value = self._draw(self.step.value).svg

    def __repr__(self) -> str:
        return "<slider over the load steps>"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        if is_interactive():
            return {**self.view._repr_mimebundle_(), "text/plain": repr(self)}
        return {"text/markdown": self._draw(self.step.value).markdown, "text/plain": repr(self)}
