"""The parts of a lesson that do something, as plain data. A notebook and a site each bring them to life."""

from typing import Any, NamedTuple

from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing
from rcnb.lessons._shared import side_by_side
from rcnb.views import markdown as md


class Slider(NamedTuple):
    name: str
    label: str  # with the unit
    low: float
    high: float
    step: float
    value: float  # where it starts

    def stops(self) -> list[float]:
        count = round((self.high - self.low) / self.step)
        return [round(self.low + number * self.step, 9) for number in range(count + 1)]


class Scene(NamedTuple):
    """A mechanism at one setting of its sliders."""

    panels: list[Drawing]
    story: str  # what is happening
    caveat: str  # what is computed, and what is only sketched

    @property
    def markdown(self) -> str:
        return f"{side_by_side(self.panels)}\n\n**{md.label(self.story)}**\n\n<small>{md.label(self.caveat)}</small>"


class Mechanism(NamedTuple):
    key: str  # for `mechanisms.draw`
    sliders: list[Slider]
    markdown: str  # as it starts


class ProblemPart(NamedTuple):
    model: str
    inputs: dict[str, Any]
    find: list[str]  # the steps that the lesson asks for


class ExplorerPart(NamedTuple):
    model: str


Part = str | Chart | Mechanism | ProblemPart | ExplorerPart  # a str is Markdown


class LessonPage(NamedTuple):
    title: str
    parts: list[Part]
