"""`rcnb.report`."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from rcnb.batch.options import TIMEOUT, Options, parse_formats
from rcnb.core.units import Locale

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
    lang: str = "en",
    units: str = "si",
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
) -> DataFrame:
    """Write a report for each case of a table into the folder `out`, and return the result table.

    The keywords are the options of `rcnb report`; `title_block` has any of project, member, author, checker
    and date. A case that fails has `error` as its status, and the others finish. Raises FileError if the
    table or the template cannot be read, or if a file that rcnb did not write is in the way.
    """
    from pandas import DataFrame

    from rcnb.batch.run import write_reports
    from rcnb.reading.tables.forces import read_members
    from rcnb.reading.tables.options import ReadOptions

    options = Options(
        say=Locale(lang, units),
        formats=parse_formats(formats),
        template=None if template is None else Path(template),
        title_block={key: str(text) for key, text in (title_block or {}).items()},
        book=book,
        self_contained=self_contained,
        jobs=jobs,
        fresh_kernel=fresh_kernel,
        timeout=timeout,
        scheduler=scheduler,
    )
    reading = ReadOptions(sheet=sheet, map=map or {}, set=set or {}, encoding=encoding, decimal=decimal)
    table = read_members(cases, model._paper.definition, reading, forces)
    written = write_reports(model._paper, table, Path(out), options)
    for notice in written.notices:
        warnings.warn(options.say(notice), stacklevel=2)
    return DataFrame(written.results)
