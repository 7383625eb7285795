"""The demo: every paper's worked examples as reports, and the jobs that ship with them, under one front page."""

import tempfile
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
from rcnb.job import file
from rcnb.reading.read import read_table
from rcnb.reading.starter import example_table
from rcnb.system import shipped
from rcnb.views import comparison

_CASES = "cases.csv"
_JOBS_FOLDER = shipped.NOTEBOOKS / "cases" / "beam_shear_job"
_PROJECT = Text("Example viaduct (illustrative)", "例題高架橋（例示）")
_DRIFTED = Text("{name} has drifted from its paper.", "{name} の計算値が論文の値と一致しません。")


class _ShippedJob(NamedTuple):
    file: str
    subfolder: str
    title: Text
    about: Text


_JOBS = (
    _ShippedJob(
        "job.toml",
        "job",
        Text("An office's job: five cross beams, three checks", "実務の例: 横梁 5 本の荷重組合せと 3 種類の照査"),
        Text(
            "Dead, live and seismic loads from a frame program are combined at both ends of each beam. Shear is checked by "
            "the paper's formula and by the railway standard's, and bending too. All numbers are illustrative.",
            "骨組解析による死荷重、活荷重、地震の断面力を各梁の両端で組み合わせ、論文式と鉄道標準式によるせん断、および曲げを"
            "照査する。数値はすべて例示用である。",
        ),
    ),
    _ShippedJob(
        "shear-only.toml",
        "beam-shear-job",
        Text("Shear alone: why an OK may be conditional", "せん断のみの照査: OK が条件付きになる例"),
        Text(
            "A member schedule as a Japanese office lays it out, read as it is. Two beams carry their shear, but would yield "
            "in bending first, which this job does not check. All numbers are illustrative.",
            "実務の書式の断面リストをそのまま読み込む。2 本はせん断を満足するが、先に曲げ降伏する。この例では曲げを照査していない。"
            "数値はすべて例示用である。",
        ),
    ),
)


class _DemoPart(NamedTuple):
    batch: Batch
    subfolder: str
    tables: dict[str, bytes]  # what it was read from, which goes beside its reports
    job: _ShippedJob | None = None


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


def _job(shipped_job: _ShippedJob, say: Locale) -> _DemoPart:
    path = _JOBS_FOLDER / shipped_job.file
    request = file.load(path)
    request = replace(request, lang=say.lang, units=say.units, title={**request.title, "project": say(_PROJECT)})
    options = request.options()
    with suppress(InputError):  # a book needs the export extra, and the demo does not
        options = replace(request, book=True).options()
    tables = {name: (_JOBS_FOLDER / name).read_bytes() for name in file.paths(request)}
    tables["job.toml"] = path.read_bytes()
    batch = Batch(request.paper, request.read(), options, shipped_job.subfolder)
    return _DemoPart(batch, shipped_job.subfolder, tables, shipped_job)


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
    return {
        "folder": part.subfolder,
        "title": summary.say(part.job.title),
        "about": summary.say(part.job.about),
        "summary": summary,
        "links": links,
        "downloads": [*part.tables, *part.batch.whole_files()],
    }


def write_demo(out: Path, say: Locale) -> WrittenDemo:
    options = Options(say)
    parts = [_job(job, say) for job in _JOBS] + [_examples(paper, options) for paper in models.papers()]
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
