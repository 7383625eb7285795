"""`rcnb report` and `rcnb demo`."""

from pathlib import Path
from typing import Annotated

import typer

from rcnb.batch.options import TIMEOUT, Options, parse_formats
from rcnb.cli.common import CASE_FAILED, INTERRUPTED, Lang, ModelName, Units, conclude, load_paper, tell, tell_how_read
from rcnb.cli.table_options import Decimal, Encoding, Map, Set, Sheet, read_options
from rcnb.core.units import Locale

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the reports.")]
InTitleBlock = Annotated[
    str | None, typer.Option(metavar="TEXT", help="For the title block, where no column gives it.")
]


def demo(out: Out = Path("reports"), lang: Lang = "en", units: Units = "si") -> None:
    """Turn every paper's worked examples into reports."""
    say = Locale(lang, units)
    from rcnb.batch.demo import write_demo

    count, problems = write_demo(out, say)
    for problem in problems:
        tell(f"error: {problem}")
    tell(f"Wrote {count} reports. Open {out / 'index.html'}")
    if problems:
        raise typer.Exit(CASE_FAILED)


def report(
    model: ModelName,
    cases: Annotated[str, typer.Argument(help="The table of cases, or - for standard input.")],
    out: Out,
    formats: Annotated[str, typer.Option("--format", metavar="LIST", help="Any of html,pdf,docx,xlsx.")] = "html",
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
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Cases to work on side by side.")] = None,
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
    from rcnb.tables.reader import read_table

    block = {"project": project, "member": member, "author": author, "checker": checker, "date": date}
    options = Options(
        Locale(lang, units), parse_formats(formats), template, block, book, self_contained, jobs, fresh_kernel, timeout,
        scheduler,
    )  # fmt: skip
    paper = load_paper(model)
    table = read_table(cases, paper.definition, read_options(sheet, map_, set_, encoding, decimal))
    tell_how_read(table)
    try:
        results, count = write_reports(paper, table, out, options)
    except KeyboardInterrupt:
        tell("Stopped. The same command finishes the job.")
        raise typer.Exit(INTERRUPTED) from None
    tell(f"Ran {count} of {len(table.members)} cases. Open {out / 'index.html'}")
    conclude(results, paper.definition.has_check)


COMMANDS = (demo, report)
