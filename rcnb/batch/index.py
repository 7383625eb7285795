"""The index page of a batch."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from rcnb.batch.book import appendix
from rcnb.batch.edition import CHANGE_SIGN
from rcnb.batch.summary import Summary
from rcnb.export import html
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import BLUE, INK, ORANGE
from rcnb.views import markdown as md
from rcnb.views.answer import STATUS
from rcnb.views.verdict import MARKS

_COLOURS = {"ng": "#8f2600", "conditional": "#f6dfa4", "ok": BLUE}  # dark, pale and between, to differ in grey too
# What members.html needs, on whichever page it is.
PAGE_WORDS: dict[str, Any] = {
    "statuses": STATUS,
    "marks": MARKS,
    "change_sign": CHANGE_SIGN,
    "label": lambda text: Markup(md.label(text)),
}


class IndexLinks(NamedTuple):
    up: str | None  # from the index to the top of the folder; None where each page stands alone
    reports: Mapping[int, list[str]]  # the files of each member, the one to open first
    downloads: list[str]
    out_of_date: list[str]


def _utilisation_chart(summary: Summary, names: list[str]) -> Chart:
    say, assessments = summary.say, [one.assessment for one in summary.worst_first]
    chart = Chart(say, ("", ""), (say("utilisation", "照査値"), ""))
    for tick, colour in _COLOURS.items():
        if summary.ticks[tick]:
            values = [
                one.governing.utilisation if one.governing and one.tick == tick else math.nan for one in assessments
            ]
            chart.bars(names, values, say(MARKS[tick]), colour)
    chart.line([0, len(names) + 1], 1, say("limit", "限界値"), INK, "dash")
    return chart


def _answer_chart(summary: Summary, names: list[str]) -> Chart:
    say, answer, outcomes = summary.say, summary.definition.answer, summary.worst_first
    chart = Chart(
        say, ("", ""), (f"{say(answer.meaning)} {md.spoken(answer.name, summary.definition, say)}", answer.unit)
    )
    for status, colour in (("ok", BLUE), ("warning", ORANGE)):
        if any(one.status == status for one in outcomes):
            values = [one.answer if one.status == status else math.nan for one in outcomes]
            chart.bars(names, values, say(STATUS[status]), colour)
    return chart


def _plot(summary: Summary, names: list[str]) -> str:
    if summary.is_checked:
        return html.plot(_utilisation_chart(summary, names).json, summary.say)
    if all(math.isnan(one.answer) for one in summary.outcomes):
        return ""
    return html.plot(_answer_chart(summary, names).json, summary.say)


def index_page(summary: Summary, full_names: list[str], links: IndexLinks, title_block: Mapping[str, str]) -> bytes:
    say, definition, outcomes = summary.say, summary.definition, summary.worst_first
    return html.page(
        "index.html",
        say,
        links.up,
        title=say(definition.title),
        source=say(definition.source),
        summary=summary,
        links=links,
        title_block=html.title_boxes(title_block, say),
        appendix=html.from_markdown("\n\n".join(appendix(summary))),
        counts=Counter(one.status for one in outcomes),
        plot=_plot(summary, [full_names[one.member] for one in outcomes]),
        disclaimer=say(definition.disclaimer),
        **PAGE_WORDS,
    )
