"""What every lesson's figures need: the paper's worked case, checked numbers, and panels that fit a phone."""

from collections.abc import Iterable, Mapping
from typing import Any

from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale
from rcnb.define import Definition
from rcnb.graphics import still
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing, Point
from rcnb.views import markdown as md

PANEL_WIDTH = 380  # pixels: two stand side by side in a notebook, and one over the other on a phone
MIDDLE = PANEL_WIDTH / 2


def showcase(paper: Paper) -> Evaluation:
    return paper.showcase.evaluate(paper.definition)


def panel(title: str, height: int) -> Drawing:
    """A narrow drawing, with its title at the top."""
    sheet = Drawing(title, height, PANEL_WIDTH)
    sheet.caption((MIDDLE, 14), title)
    return sheet


def graph(chart: Chart, title: str = "", height: int = 320) -> Drawing:
    """The chart as a panel."""
    sheet = panel(title, height)
    sheet.description = title or still.description(chart.json)
    still.draw(sheet, chart.json, top=36)
    return sheet


def side_by_side(panels: Iterable[Drawing]) -> str:
    return "".join(sheet.markdown for sheet in panels)


def zigzag(start: Point, end: Point, swing: float, bends: int = 6) -> list[Point]:
    """A crack from `start` to `end`, which strays to each side by `swing` of its length."""
    run, rise = end[0] - start[0], end[1] - start[1]
    points = [start]
    for bend in range(1, bends):
        along, aside = bend / bends, swing * (-1) ** bend
        points.append((start[0] + along * run - aside * rise, start[1] + along * rise + aside * run))
    return [*points, end]


def add_key(sheet: Drawing, at: Point, colour: str, words: str, width: float = 4, dash: bool = False) -> None:
    """One line of a drawing's legend."""
    sheet.path([at, (at[0] + 20, at[1])], colour, width, dash=dash)
    sheet.text((at[0] + 26, at[1]), words, "start")


def declare(name: str) -> Definition:
    """A few equations or inputs of a lesson's own. They get the models' checks, units and working."""
    return Definition(name, title=name, source="a lesson")


def _reasons(found: Evaluation, lang: str) -> str:
    reasons = []
    for index in range(found.size):
        reasons += found.messages(index, "error", Locale(lang))
    return " ".join(dict.fromkeys(reasons))


def evaluate(definition: Definition, inputs: Mapping[str, Any], lists: tuple[str, ...] = ()) -> Evaluation:
    """Raises InputError unless all is well. Only `lists` may be lists, and then the result is one flat list."""
    found = Evaluation(definition._spec, inputs)
    for name, entry in found.entries.items():
        if name in lists and (entry.values.ndim > 1 or not entry.values.size):
            message = Text(
                "{name} must be a flat list of one or more numbers.",
                "{name} は、1つ以上の数値を並べたリストにしてください。",
            )
            raise InputError(message.fill(name=name))
        if name not in lists and entry.values.ndim > 0:
            raise InputError(Text("{name} must be one number.", "{name} は1つの数値にしてください。").fill(name=name))
    if found.failed.any():
        raise InputError(Text(_reasons(found, "en"), _reasons(found, "ja")))
    return found


def heading(label: str, documented: str, say: Locale) -> str:
    """The head of a table's column, with its unit."""
    unit = say.unit(documented).label
    return md.label(label) + (f" [{unit}]" if unit else "")


def cell(value: float, documented: str, say: Locale) -> str:
    return figures(say.convert(float(value), documented))
