"""The summary of a batch: its index page, and the table that opens its book."""

import math
from collections import Counter
from typing import NamedTuple

from markupsafe import Markup

from rcnb.core.definition import ModelSpec
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale
from rcnb.export import html
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import BLUE, ORANGE
from rcnb.views import columns
from rcnb.views import markdown as md

STATUS = {"ok": Text("ok", "正常"), "warning": Text("warning", "警告"), "error": Text("error", "エラー")}


class Outcome(NamedTuple):
    """What became of one member."""

    name: str
    stem: str
    suffixes: list[str]  # of its files, the one to open first; none if it has no report
    answer: float  # in the documented unit; NaN for none
    status: str
    messages: list[str]
    remarks: list[str]  # on the origin of its inputs
    utilisation: float = math.nan
    verdict: str = ""  # OK or NG, where it has a demand


def worst_first(outcomes: list[Outcome]) -> list[Outcome]:
    """With demands: cases that failed, then by falling utilisation. Without, the table's own order."""
    if not any(one.verdict for one in outcomes):
        return outcomes
    return sorted(
        outcomes, key=lambda one: (one.status != "error", not one.verdict, -one.utilisation if one.verdict else 0)
    )


def _check(one: Outcome) -> str:
    """With enough figures that an NG does not read 1.000."""
    digits = next(n for n in range(4, 18) if one.verdict != "NG" or float(figures(one.utilisation, n)) > 1)
    return figures(one.utilisation, digits) if one.verdict else ""


def _summary(definition: ModelSpec, outcomes: list[Outcome], say: Locale) -> Chart:
    answer = definition.answer
    chart = Chart(say, ("", ""), (f"{say(answer.meaning)} {answer.name}", answer.unit))
    for status, colour in (("ok", BLUE), ("warning", ORANGE)):
        values = [one.answer if one.status == status else float("nan") for one in outcomes]
        if any(one.status == status for one in outcomes):
            chart.bars([one.name for one in outcomes], values, say(STATUS[status]), colour)
    return chart


def _answer(definition: ModelSpec, one: Outcome, say: Locale) -> str:
    return "–" if math.isnan(one.answer) else figures(say.convert(one.answer, definition.answer.unit))


def summary_markdown(definition: ModelSpec, outcomes: list[Outcome], say: Locale) -> str:
    """The same table, for the bound book."""
    answer = definition.answer
    heading = columns.heading(md.label(answer.name), say.unit(answer.unit).label)
    checked = any(one.verdict for one in outcomes)
    header = [say("Case", "ケース"), heading, *[say("Utilisation", "照査値")] * checked, say("Status", "状態")]
    rows = (
        [
            md.literal(one.name),
            _answer(definition, one, say),
            *[f"{_check(one)} {one.verdict}"] * checked,
            say(STATUS[one.status]),
            md.literal(" ".join(one.messages + one.remarks)),
        ]
        for one in outcomes
    )
    table = md.table([*header, say("Message", "メッセージ")], "lr" + "r" * checked + "ll", rows)
    return f"{table}\n\n{say(definition.disclaimer)}"


def index_page(
    definition: ModelSpec, outcomes: list[Outcome], say: Locale, up: str | None, downloads: list[str]
) -> bytes:
    answer = definition.answer
    return html.page(
        "index.html",
        say,
        up,
        title=say(definition.title),
        source=say(definition.source),
        counts=Counter(one.status for one in outcomes),
        statuses=STATUS,
        heading=Markup(md.label(answer.name)),
        unit=say.unit(answer.unit).label,
        rows=[(one, _answer(definition, one, say), _check(one)) for one in outcomes],
        verdicts=Counter(one.verdict for one in outcomes if one.verdict),
        summary=""
        if all(math.isnan(o.answer) for o in outcomes)
        else html.plot(_summary(definition, outcomes, say).json),
        downloads=downloads,
        disclaimer=say(definition.disclaimer),
    )
