"""`rcnb report` and `rcnb demo`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from rcnb.batch.options import TIMEOUT, Options, parse_formats
from rcnb.cli.common import (
    CASE_FAILED,
    INTERRUPTED,
    Lang,
    ModelName,
    Units,
    conclude,
    load_paper,
    tell,
    tell_error,
    tell_how_read,
)
from rcnb.cli.table_options import Decimal, Encoding, Forces, Map, Set, Sheet, read_options
from rcnb.core.text import Text
from rcnb.core.units import Locale

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the reports.")]
InTitleBlock = Annotated[
    str | None, typer.Option(metavar="TEXT", help="For the title block, where no column gives it.")
]
_WROTE = Text("Wrote {count} reports. Open {index}", "計算書を {count} 件作成しました。{index} を開いてください。")
_RAN = Text(
    "Ran {ran} of {total} cases. Open {index}", "{total} 件中 {ran} 件を実行しました。{index} を開いてください。"
)
_STOPPED = Text("Stopped. The same command finishes the job.", "中断しました。同じコマンドで続きから実行できます。")


@contextmanager
def _resumable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        tell(_STOPPED)
        raise typer.Exit(INTERRUPTED) from None


def demo(out: Out = Path("reports"), lang: Lang = "en", units: Units = "si") -> None:
    """Turn every paper's worked examples, and an office's job, into reports."""
    say = Locale(lang, units)
    from rcnb.batch.demo import write_demo

    with _resumable():
        count, problems, notices = write_demo(out, say)
    for problem in problems:
        tell_error(problem)
    for notice in notices:
        tell(notice)
    tell(_WROTE.fill(count=count, index=out / "index.html"))
    if problems:
        raise typer.Exit(CASE_FAILED)


def report(
    model: ModelName,
    cases: Annotated[str, typer.Argument(help="The table of cases, or - for standard input.")],
    out: Out,
    forces: Forces = None,
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="LIST", help="Any of html,pdf,docx,xlsx; html by default. May be repeated."),
    ] = None,
    book: Annotated[bool, typer.Option("--book", help="Also bind all cases into book.pdf.")] = False,
    self_contained: Annotated[
        bool, typer.Option("--self-contained", help="Make each HTML file whole in itself.")
    ] = False,
    template: Annotated[Path | None, typer.Option(metavar="NOTEBOOK", help="Your own copy of the template.")] = None,
    project: InTitleBlock = None,
    member: InTitleBlock = None,
    author: InTitleBlock = None,
    checker: InTitleBlock = None,
    date: InTitleBlock = None,
    lang: Lang = "en",
    units: Units = "si",
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Cases to work on side by side. By default, as many as pay.")
    ] = None,
    fresh_kernel: Annotated[bool, typer.Option("--fresh-kernel", help="Give each case a kernel of its own.")] = False,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="The most that one case may take.")] = TIMEOUT,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    sheet: Sheet = None,
    map_: Map = None,
    set_: Set = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> None:
    """Write a calculation report for each case of a table.

    Run again, it redoes only the cases that have changed.
    """
    from rcnb.batch.run import write_reports
    from rcnb.reading.tables.forces import read_members

    options = Options(
        say=Locale(lang, units),
        formats=parse_formats(formats or "html"),
        template=template,
        title_block={"project": project, "member": member, "author": author, "checker": checker, "date": date},
        book=book,
        self_contained=self_contained,
        jobs=jobs,
        fresh_kernel=fresh_kernel,
        timeout=timeout,
        scheduler=scheduler,
    )
    paper = load_paper(model)
    table = read_members(cases, paper.definition, read_options(sheet, map_, set_, encoding, decimal), forces or None)
    tell_how_read(table)
    with _resumable():
        written = write_reports(paper, table, out, options)
    for notice in written.notices:
        tell(notice)
    tell(_RAN.fill(ran=written.ran, total=len(table.members), index=out / "index.html"))
    conclude(written.results, paper.definition.has_check)


COMMANDS = (demo, report)
