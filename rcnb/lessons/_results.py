"""A user's result as a lesson takes it: checked to be one case, its answer in a few lines, and its blocks."""

from typing import Any

from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.result import Result
from rcnb.views import markdown as md
from rcnb.views.answer import headline_blocks, messages
from rcnb.views.blocks import Document


def case_of(result: object, paper: Paper | None = None) -> Evaluation:
    """The one member behind a result, which must be of `paper` if that is given."""
    if not isinstance(result, Result) or (paper is not None and result._paper.code != paper.code):
        message = Text(
            "This needs a result of {model}, and was given {given!r}.",
            "{model}の計算結果が必要ですが、{given!r} が渡されました。",
        )
        raise InputError(message.fill(model=paper.code if paper else Text("a model", "モデル"), given=result))
    return result._member()


def answer(result: Result, *, lang: str = "en", units: str = "si") -> Document:
    """The head of a case's calculation sheet: its answer, then its warnings and notes."""
    say, member = Locale(lang, units), case_of(result)
    notes = [md.sentence(note, member.definition, say) for note in messages(member, "note", say)]
    return Document("answer", [*headline_blocks(member, say), *notes])


def blocks_of(shown: Any) -> list[str | Chart]:
    """What a cell of a lesson ends in, as Markdown and charts."""
    if isinstance(shown, Result):
        shown = shown._document()
    if isinstance(shown, Document):
        return list(shown._blocks)
    if hasattr(shown, "to_plotly_json"):
        chart, figure = Chart(Locale(), ("", ""), ("", "")), shown.to_plotly_json()
        chart.data, chart.layout = figure["data"], {"shapes": [], **figure["layout"]}
        return [chart]
    if hasattr(shown, "_repr_markdown_"):
        return [shown._repr_markdown_()]
    message = Text(
        "A lesson can show a result, a plot or a part of a sheet, and was given {given!r}.",
        "レッスンに表示できるのは計算結果、図、計算書の一部ですが、{given!r} が渡されました。",
    )
    raise InputError(message.fill(given=shown))
