"""A page of a class's commonest mistakes. It names no student, so it can be shown to them."""

from collections import Counter
from typing import Any

from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.exercises import handout, steps
from rcnb.exercises.gradebook import Gradebook
from rcnb.exercises.marking import Kind
from rcnb.exercises.page_style import inline_style
from rcnb.export import html
from rcnb.views import markdown as md

NOTHING_MARKED = Text("Nothing was marked.", "採点できた解答はありません。")
_MOST_SHOWN = 10
_UNEXPLAINED = Text("No usual cause fits.", "よくある原因には当てはまりません。")
_LEGEND: dict[Kind, Text] = {
    "right": Text("right", "正解"),
    "followed": Text("followed", "誤りの引継ぎ"),
    "units": Text("units", "単位の誤り"),
    "wrong": Text("wrong", "不正解"),
    "unread": Text("unread", "判読不能"),
    "blank": Text("blank", "未解答"),
}


def mistakes_page(book: Gradebook, say: Locale) -> bytes:
    member = book.records[0].member
    works = [record.work for record in book.records if record.work]
    kinds: Counter[tuple[str, Kind]] = Counter()
    causes: Counter[tuple[str, Text]] = Counter()
    for work in works:
        for mark in work.marks:
            kinds[mark.step.symbol.name, mark.kind] += 1
            if mark.kind in ("units", "wrong"):
                causes[mark.step.symbol.name, mark.hint or _UNEXPLAINED] += 1

    commonest = []
    for (name, cause), count in causes.most_common(_MOST_SHOWN):
        question = html.from_markdown(handout.question(member, member.definition.steps[name], say))
        commonest.append({"count": count, "question": question, "cause": html.from_markdown(md.prose(say(cause)))})
    by_step: list[dict[str, Any]] = []
    for step in book.steps:
        if not any(kinds[step.symbol.name, kind] for kind in _LEGEND):  # a form did not ask for it
            continue
        symbol = step.symbol
        counts = {kind: kinds[symbol.name, kind] for kind in _LEGEND}
        meaning = html.from_markdown(md.label(say(symbol.meaning)))
        by_step.append({"name": html.from_markdown(steps.as_symbol(symbol)), "meaning": meaning, "counts": counts})
    return html.page(
        "mistakes.html",
        say,
        "",
        title=say(member.definition.title),
        style=inline_style(with_font=True),
        students=len(book.records),
        marked=len(works),
        nothing=say(NOTHING_MARKED),
        mean=sum(work.score for work in works) / max(len(works), 1),
        all_right=sum(work.score == 1 for work in works),
        commonest=commonest,
        more=len(causes) - len(commonest),
        by_step=by_step,
        legend={kind: say(words) for kind, words in _LEGEND.items()},
    )
