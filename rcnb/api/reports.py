"""`rcnb.report`."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from rcnb.batch.options import TIMEOUT
from rcnb.job.request import LANG, UNITS, Request

if TYPE_CHECKING:
    from pandas import DataFrame

    from rcnb.model import Model


def report(
    model: Model,
    cases: str | PathLike[str] | DataFrame,
    out: str | PathLike[str],
    *,
    formats: str | Iterable[str] = "html",
    book: bool = False,
    self_contained: bool = False,
    template: str | PathLike[str] | None = None,
    title_block: Mapping[str, str] | None = None,
    lang: str = LANG,
    units: str = UNITS,
    jobs: int | None = None,
    fresh_kernel: bool = False,
    timeout: float = TIMEOUT,
    scheduler: str | None = None,
    sheet: str | int | None = None,
    map: Mapping[str, str] | None = None,
    set: Mapping[str, object] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    forces: str | PathLike[str] | DataFrame | Sequence[str | PathLike[str] | DataFrame] | None = None,
    checks: str | Sequence[str] | None = None,
    combine: Mapping[str, str] | str | None = None,
    leave_out: Sequence[str] = (),
    form: str = "full",
    book_formats: str | Sequence[str] = (),
    logo: str | PathLike[str] | None = None,
) -> DataFrame:
    """Write a report for each case of a table into the folder `out`, and return the result table.

    The keywords are the options of `rcnb report`; `title_block` has any of project, number, member, author, checker,
    approver and date. A case that fails has `error` as its status, and the others finish. Raises FileError if the
    table or the template cannot be read, or if a file that rcnb did not write is in the way.
    """
    from pandas import DataFrame

    from rcnb.batch.run import write_reports

    request = Request(
        model._paper,
        cases,
        sheet=sheet,
        forces=forces if forces is None or isinstance(forces, list | tuple) else [forces],
        encoding=encoding,
        decimal=decimal,
        checks=checks,
        leave_out=(leave_out,) if isinstance(leave_out, str) else leave_out,
        lang=lang,
        units=units,
        form=form,
        formats=formats if isinstance(formats, str) else list(formats),
        book=book or None,
        book_formats=book_formats,
        self_contained=self_contained,
        template=template,
        logo=logo,
        jobs=jobs,
        fresh_kernel=fresh_kernel,
        timeout=timeout,
        scheduler=scheduler,
        title={key: str(text) for key, text in (title_block or {}).items()},
        map=map or {},
        set=set or {},
        combinations=combine,
    )
    options = request.options()
    written = write_reports(request.paper, request.read(), Path(out), options)
    for notice in written.notices:
        warnings.warn(options.say(notice), stacklevel=2)
    return DataFrame(written.results)
