"""`rcnb report` and `rcnb demo`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from inspect import Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.batch.options import TIMEOUT
from rcnb.cli.common import (
    CASE_FAILED,
    INTERRUPTED,
    Lang,
    ModelName,
    Units,
    conclude,
    tell,
    tell_error,
    tell_how_read,
)
from rcnb.cli.table_options import Check, Combine, Decimal, Encoding, Forces, LeaveOut, Map, Set, Sheet, read_options
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.job.request import LANG, UNITS, Request
from rcnb.views.title_block import GIVEN_FIELDS

if TYPE_CHECKING:
    from rcnb.batch.run import WrittenReports
    from rcnb.cases.table import CaseTable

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
def resumable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        tell(_STOPPED)
        raise typer.Exit(INTERRUPTED) from None


def demo(out: Out = Path("reports"), lang: Lang = "en", units: Units = "si") -> None:
    """Turn every paper's worked examples, and an office's job, into reports."""
    say = Locale(lang, units)
    from rcnb.job.demo import write_demo

    with resumable():
        count, problems, notices = write_demo(out, say)
    for problem in problems:
        tell_error(problem)
    for notice in notices:
        tell(notice)
    tell(_WROTE.fill(count=count, index=out / "index.html"))
    if problems:
        raise typer.Exit(CASE_FAILED)


def _request(
    model: ModelName,
    cases: Annotated[str, typer.Argument(help="The table of cases, or - for standard input.")],
    *,
    forces: Forces = None,
    combine: Combine = None,
    leave_out: LeaveOut = None,
    check: Check = None,
    form: Annotated[
        str, typer.Option(metavar="full|short", help="short takes a page or two for each member.")
    ] = "full",
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="LIST", help="Any of html,pdf,docx,xlsx; html by default. May be repeated."),
    ] = None,
    book: Annotated[
        bool, typer.Option("--book", help="Also bind all cases into book.pdf; with --format docx, into book.docx too.")
    ] = False,
    book_formats: Annotated[
        list[str] | None, typer.Option("--book-format", metavar="LIST", help="Bind the book in just these: pdf,docx.")
    ] = None,
    self_contained: Annotated[
        bool, typer.Option("--self-contained", help="Make each HTML file whole in itself.")
    ] = False,
    template: Annotated[Path | None, typer.Option(metavar="NOTEBOOK", help="Your own copy of the template.")] = None,
    project: InTitleBlock = None,
    number: Annotated[str | None, typer.Option(metavar="TEXT", help="The job number, for the title block.")] = None,
    member: InTitleBlock = None,
    author: InTitleBlock = None,
    checker: InTitleBlock = None,
    approver: InTitleBlock = None,
    date: InTitleBlock = None,
    logo: Annotated[Path | None, typer.Option(metavar="FILE", help="A PNG, JPEG or SVG for the title block.")] = None,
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
    context: typer.Context,
) -> Request:
    """The arguments and options that `report` and `job new` share."""
    reading = read_options(sheet, map_, set_, encoding, decimal, combine, leave_out)
    title = dict(zip(GIVEN_FIELDS, (project, number, member, author, checker, approver, date), strict=True))
    return Request(
        model,
        cases,
        sheet=sheet,
        forces=forces or None,
        encoding=encoding,
        decimal=decimal,
        checks=_listed(check) or None,
        leave_out=reading.leave_out,
        lang=lang if _is_typed(context, "lang") else LANG,
        units=units if _is_typed(context, "units") else UNITS,
        form=form,
        formats=_listed(formats) or "html",
        book=book or None,
        book_formats=_listed(book_formats),
        self_contained=self_contained,
        template=template,
        logo=logo,
        jobs=jobs,
        fresh_kernel=fresh_kernel,
        timeout=timeout,
        scheduler=scheduler,
        title={key: text for key, text in title.items() if text},
        map=reading.map,
        set=reading.set,
        combinations=reading.combine or None,
    )


def _is_typed(context: typer.Context, option: str) -> bool:
    source = context.get_parameter_source(option)
    return source is not None and source.name != "DEFAULT"


def _listed(typed: list[str] | None) -> list[str]:
    return [name.strip() for words in typed or () for name in words.split(",")]


def takes_a_request(command: Callable[..., None]) -> Callable[..., None]:
    """The command's first parameter is a Request. Typer is shown the parameters that make one in its place."""
    shared, (_, *own) = list(signature(_request).parameters.values()), signature(command).parameters.values()
    parameters = [one.replace(kind=one.KEYWORD_ONLY) for one in (*shared[:2], *own, *shared[2:])]

    @wraps(command)
    def run(**given: Any) -> None:
        its_own = {one.name: given.pop(one.name) for one in own}
        command(_request(**given), **its_own)

    run.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    return run


def tell_written(table: "CaseTable", written: "WrittenReports", out: Path) -> None:
    for notice in written.notices:
        tell(notice)
    tell(_RAN.fill(ran=written.ran, total=len(table.members), index=out / "index.html"))
    conclude(written.results, table)


@takes_a_request
def report(request: Request, out: Out) -> None:
    """Write a calculation report for each case of a table.

    Run again, it redoes only the cases that have changed.
    """
    from rcnb.batch.run import write_reports

    options, table = request.options(), request.read()
    tell_how_read(table)
    with resumable():
        written = write_reports(request.paper, table, out, options)
    tell_written(table, written, out)


COMMANDS = (demo, report)
