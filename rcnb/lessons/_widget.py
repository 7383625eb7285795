"""A mechanism's figure under its sliders, in a notebook."""

from functools import cached_property
from typing import Any

from rcnb.core.units import Locale
from rcnb.lessons import mechanisms
from rcnb.live import is_interactive, show_hint
from rcnb.views import markdown as md

_TEXT = "margin:2px 0;line-height:1.5;max-width:760px"


class MechanismWidget:
    """`sliders` has each slider by its name, and `view` is the whole widget. Both are made on first use."""

    def __init__(self, key: str, say: Locale) -> None:
        self._mechanism, self._say = mechanisms.mechanism(key, say), say

    def __repr__(self) -> str:
        return "<mechanism with sliders>"

    @cached_property
    def sliders(self) -> dict[str, Any]:
        # A float slider can stop short of its end, so each has a list of stops.
        from ipywidgets import SelectionSlider

        made = {}
        for slider in self._mechanism.sliders:
            made[slider.name] = SelectionSlider(
                options=[(f"{stop:g}", stop) for stop in slider.stops()],
                value=slider.value,
                description=slider.label,
                style={"description_width": "17em"},
                layout={"width": "760px", "max_width": "98%"},
            )
        return made

    def _html(self) -> str:
        values = {name: slider.value for name, slider in self.sliders.items()}
        scene = mechanisms.scene(self._mechanism.key, values, self._say)
        return (
            f'<div class="rcnb-scene">{"".join(sheet.svg for sheet in scene.panels)}'
            f'<p style="{_TEXT}"><b>{md.label(scene.story)}</b></p>'
            f'<p style="{_TEXT}"><small>{md.label(scene.caveat)}</small></p></div>'
        )

    @cached_property
    def view(self) -> Any:
        from ipywidgets import VBox

        from rcnb.live.view import SliderFigure

        return VBox([*self.sliders.values(), SliderFigure(self.sliders.values(), self._html, self._say)])

    def _repr_markdown_(self) -> str:
        hint = self._say(
            "*To get the sliders, select this cell and press Shift+Enter, or choose Run > Run All Cells.*",
            "*スライダーを表示するには、このセルを選んで Shift+Enter を押すか、メニューの Run > Run All Cells を選びます*。",
        )
        return f"{hint}\n\n{self._mechanism.markdown}"

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if is_interactive():
            show_hint(self._say)
            display(self.view)
        else:
            display({"text/markdown": self._repr_markdown_(), "text/plain": repr(self)}, raw=True)
