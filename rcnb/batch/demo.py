"""The demo: every paper's worked examples as reports, and any job that ships with one, under one front page."""

import tempfile
import tomllib
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from rcnb import models
from rcnb.batch.folder import INDEX, Folder
from rcnb.batch.index import PAGE_WORDS
from rcnb.batch.options import Options
from rcnb.batch.run import Batch, write_cases
from rcnb.batch.summary import Summary
from rcnb.cases.writer import csv_bytes
from rcnb.core.definition import DISCLAIMER
from rcnb.core.errors import InputError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export import html
from rcnb.reading.tables.forces import read_members
from rcnb.reading.tables.options import ReadOptions
from rcnb.reading.tables.reader import read_table
from rcnb.reading.tables.starter import example_table
from rcnb.system import shipped
from rcnb.views import comparison

_CASES, _SCHEDULE, _FORCES = "cases.csv", "schedule.xlsx", "forces.csv"
_DRIFTED = Text("{name} has drifted from its paper.", "{name} の計算値が論文の値と一致しません。")


class _DemoPart(NamedTuple):
    batch: Batch
    subfolder: str
    tables: dict[str, bytes]  # what it was read from, which goes beside its reports
    job: dict[str, Any] | None = None  # what job.toml says


class WrittenDemo(NamedTuple):
    reports: int
    problems: list[Text]
    notices: list[Text]


def _examples(paper: Paper, options: Options) -> _DemoPart:
    columns = example_table(paper.definition, paper.examples, as_printed=True)
    columns.pop("origin", None)  # which a sheet gives in its own language
    content = csv_bytes({header: cells for header, cells in columns.items() if any(cells)})
    with tempfile.TemporaryDirectory(prefix="rcnb-") as folder:
        path = Path(folder, _CASES)
        path.write_bytes(content)
        table = read_table(path, paper.definition)
    name = paper.definition.name
    return _DemoPart(Batch(paper, table, options, name), name, {_CASES: content})


def _job(paper: Paper, source: Path, options: Options) -> _DemoPart:
    job = tomllib.loads((source / "job.toml").read_text(encoding="utf-8"))
    table = read_members(source / _SCHEDULE, paper.definition, ReadOptions(set=job["set"]), source / _FORCES)
    options = replace(options, formats=("html", "xlsx"), title_block={"project": options.say(*job["project"])})
    with suppress(InputError):  # a book needs the export extra, and the demo does not
        options = replace(options, book=True)
    name = f"{paper.definition.name}-job"
    tables = {file: (source / file).read_bytes() for file in (_SCHEDULE, _FORCES)}
    return _DemoPart(Batch(paper, table, options, name), name, tables, job)


def _paper_section(part: _DemoPart, summary: Summary, links: dict[int, list[str]]) -> dict[str, Any]:
    paper, say = part.batch.paper, summary.say
    definition, found = paper.definition, comparison.compare(paper, say)
    printed = [row for row in found.rows if row.printed]
    drawing = paper.drawing(paper.showcase.evaluate(definition), say).markdown if paper.drawing else ""
    return {
        "name": definition.name,
        "title": say(definition.title),
        "source": say(definition.source),
        "purpose": say(definition.purpose),
        "drawing": html.from_markdown(drawing),
        "showcase": paper.showcase.name,
        "links": {summary.outcomes[member].name: files[0] for member, files in links.items()},
        "failures": [one for one in summary.outcomes if one.status == "error"],
        "printed": printed,
        "recomputed": [row for row in found.rows if not row.printed],
        "tally": Counter(row.verdict for row in printed),
        "drifted": found.drifted,
        "reasons": found.reasons,
        "unprinted": found.unprinted,
        "errata": [say(erratum) for erratum in definition.errata],
    }


def _job_section(part: _DemoPart, summary: Summary, links: dict[int, list[str]]) -> dict[str, Any]:
    assert part.job is not None
    settings = " ".join(f"--set {name}={value}" for name, value in part.job["set"].items())
    command = f"rcnb report {summary.definition.name} {_SCHEDULE} --forces {_FORCES} --out job --book"
    return {
        "folder": part.subfolder,
        "title": summary.say(*part.job["title"]),
        "about": summary.say(*part.job["about"]),
        "command": f"{command} {settings}",
        "summary": summary,
        "links": links,
        "downloads": [*part.tables, *part.batch.whole_files()],
    }


def _parts(options: Options) -> list[_DemoPart]:
    parts = []
    for paper in models.papers():
        parts.append(_examples(paper, options))
        job = shipped.NOTEBOOKS / "cases" / f"{shipped.stem(paper.definition)}_job"
        if job.is_dir():
            parts.append(_job(paper, job, options))
    return parts


def write_demo(out: Path, say: Locale) -> WrittenDemo:
    options = Options(say)
    parts = _parts(options)
    papers, jobs, problems, count = [], [], [], 0
    with Folder(out, "the demo") as folder:
        folder.claim([INDEX])
        for part in parts:
            folder.claim(f"{part.subfolder}/{name}" for name in part.tables)
        write_cases(folder, [part.batch for part in parts], options)
        for part in parts:
            summary = part.batch.conclude(folder, part.tables)
            links = {}
            for member, files in part.batch.reports(folder).items():
                links[member] = [f"{part.subfolder}/{file}" for file in files]
            count += len(links)
            for one in summary.outcomes:
                if one.status == "error":
                    problems.append(
                        Text("{name}: {why}", "{name}: {why}").fill(name=one.name, why=" ".join(one.messages))
                    )
            if part.job:
                jobs.append(_job_section(part, summary, links))
            else:
                papers.append(_paper_section(part, summary, links))
        header, disclaimer = say(comparison.HEADER).split("|"), say(DISCLAIMER)
        fields = {"title": "rcnb", "papers": papers, "jobs": jobs, "header": header, "disclaimer": disclaimer}
        folder.write(INDEX, html.page("front.html", say, "", **fields, **PAGE_WORDS))
        problems += [_DRIFTED.fill(name=paper["name"]) for paper in papers if paper["drifted"]]
        return WrittenDemo(count, problems, folder.finish())
