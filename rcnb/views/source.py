"""What a sheet says of the table that its member came from: the load cases, and what was not used."""

from collections.abc import Iterator, Mapping
from typing import Any

from rcnb.core.evaluation import Evaluation
from rcnb.core.source import Source
from rcnb.core.text import short
from rcnb.core.units import Locale
from rcnb.views import markdown as md
from rcnb.views.answer import VERDICT_MARKS, utilisation_text
from rcnb.views.columns import heading


def load_cases(member: Evaluation, source: Source, say: Locale) -> Iterator[str]:
    if not source.load_cases or not member.definition.has_check:
        return
    unit = member.definition.symbols["demand"].unit
    each = member.row(0).vary(demand=[one.demand for one in source.load_cases])
    others = list(dict.fromkeys(header for one in source.load_cases for header in one.others))
    rows = []
    for index, one in enumerate(source.load_cases):
        name, verdict = md.literal(one.name), each["verdict"][index]
        if index == source.governing:
            name = f"**{name}** " + say("(governs)", "（決定ケース）")
        ratio = utilisation_text(each["utilisation"][index]) if verdict else ""
        mark = f"**{VERDICT_MARKS[verdict]}**" if verdict == "NG" else VERDICT_MARKS.get(verdict, "")
        texts = [md.literal(one.others.get(header, "")) for header in others]
        rows.append([name, md.literal(one.cell), short(say.convert(one.demand, unit)), ratio, mark, *texts])
    demand = md.literal(heading(say("Demand", "作用"), say.unit(unit).label))
    header = [
        say("Load case", "荷重ケース"),
        say("Cell", "セル"),
        demand,
        say("Utilisation", "照査値"),
        say("Verdict", "判定"),
    ]
    yield say("## Load cases", "## 荷重ケース")
    yield md.table([*header, *map(md.literal, others)], "llrrl" + "r" * len(others), rows)
    file = md.literal(source.forces_file)
    words = say(
        f"Read from {file}. The working is for the case that governs.", f"{file} による。計算は決定ケースについて示す。"
    )
    if source.not_checked:
        listed = md.literal(", ".join(source.not_checked))
        words += say(f" Not checked: {listed}.", f"照査していない断面力: {listed}。")
    yield words


def not_used(details: Mapping[str, Any], say: Locale) -> Iterator[str]:
    if details:
        listed = say("; ", "、").join(
            f"{md.literal(key) or '-'}: {md.literal(value)}" for key, value in details.items()
        )
        yield say("**Columns that were not used** in the calculation: ", "**計算に使用していない列**: ") + listed
