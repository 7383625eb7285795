"""The demo: every paper's worked examples as reports, under one front page."""

from pathlib import Path
from typing import Any

from markupsafe import Markup

from rcnb import models, shipped
from rcnb.batch.folder import Folder
from rcnb.batch.options import Options
from rcnb.batch.run import Batch, write_batches
from rcnb.core.definition import DISCLAIMER
from rcnb.core.units import Locale
from rcnb.export import html
from rcnb.tables.reader import read_table
from rcnb.views import comparison
from rcnb.views import markdown as md


def _section(batch: Batch, say: Locale) -> dict[str, Any]:
    paper, definition = batch.paper, batch.paper.definition
    found = comparison.compare(paper, say)
    printed = [row for row in found.rows if row.printed]
    return {
        "name": definition.name,
        "title": say(definition.title),
        "source": say(definition.source),
        "purpose": say(definition.purpose),
        "drawing": paper.drawing
        and html.from_markdown(paper.drawing(paper.showcase.evaluate(definition), say).markdown),
        "showcase": paper.showcase.name,
        "links": {one.name: f"{definition.name}/{one.stem}.html" for one in batch.outcomes if one.suffixes},
        "failures": [one for one in batch.outcomes if one.status == "error"],
        "printed": printed,
        "recomputed": [row for row in found.rows if not row.printed],
        "tally": {verdict: sum(row.verdict == verdict for row in printed) for verdict in comparison.VERDICTS},
        "drifted": found.drifted,
        "reasons": found.reasons,
        "unprinted": found.unprinted,
        "errata": [say(erratum) for erratum in definition.errata],
    }


def write_demo(out: Path, say: Locale) -> tuple[int, list[str]]:
    """Returns the number of reports, and what went wrong."""
    options = Options(say)
    tables = [read_table(shipped.cases(paper.definition), paper.definition) for paper in models.papers()]
    for table in tables:
        table.others = []  # the remark on origins, which a sheet gives in its own language
    batches = [Batch(p, table, options, p.definition.name) for p, table in zip(models.papers(), tables, strict=True)]
    with Folder(out, "the demo") as folder:
        folder.claim(["index.html"])
        write_batches(folder, batches, options)
        sections = [_section(batch, say) for batch in batches]
        front = html.page(
            "front.html",
            say,
            "",
            title="rcnb",
            papers=sections,
            header=say(comparison.HEADER).split("|"),
            label=lambda text: Markup(md.label(text)),
            disclaimer=say(DISCLAIMER),
        )
        folder.write("index.html", front)
        folder.finish()
    problems = [f"{one.name}: {' '.join(one.messages)}" for section in sections for one in section["failures"]]
    problems += [f"{section['name']} has drifted from its paper." for section in sections if section["drifted"]]
    return sum(len(section["links"]) for section in sections), problems
