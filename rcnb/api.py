"""The public functions that take a model and a table of cases."""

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
    from rcnb.studies.validation import Validation


def read_cases(
    source: str | PathLike[str] | DataFrame,
    model: Model,
    *,
    sheet: str | int | None = None,
    map: Mapping[str, str] | None = None,
    set: Mapping[str, object] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    forces: str | PathLike[str] | DataFrame | Sequence[str | PathLike[str] | DataFrame] | None = None,
) -> DataFrame:
    """Read a case table: `case`, the inputs in their documented units, then the other columns as text.

    The keywords are the options of `rcnb calc`, such as `map={"p_c": "rho_l [%]"}` and `set={"fc": 24}`.
    An empty cell is NaN. Notes and totals under the header are left out, with a warning. Raises FileError
    for a table that cannot be read, and InputError, with every such cell, for values that are not numbers.

    With `forces`, a table of load cases or a list of them, each member has the `demand` and `load_case` that govern.
    """
    from rcnb.tables.forces import read_members
    from rcnb.tables.options import ReadOptions

    reading = ReadOptions(sheet=sheet, map=map or {}, set=set or {}, encoding=encoding, decimal=decimal)
    table = read_members(source, model._paper.definition, reading, forces)
    for message in table.left_out:
        warnings.warn(message.en, stacklevel=2)
    return table.frame()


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
    from rcnb.tables.forces import read_members
    from rcnb.tables.options import ReadOptions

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


def validate(
    model: Model,
    tests: str | PathLike[str] | DataFrame,
    measured: str,
    *,
    lang: str = "en",
    units: str = "si",
    where: str | Sequence[str] = (),
    by: str | None = None,
    sheet: str | int | None = None,
    map: Mapping[str, str] | None = None,
    set: Mapping[str, object] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Validation:
    """Test over predicted, for the model and each design code beside it.

    `tests` is a case table, read as by `read_cases`. `measured` names its column of test results, with the
    unit if the header has none and it is not the answer's: "V_test [MN]". A row that has no result is left
    out, and listed with its reason. `where` keeps the tests that meet each condition, such as "1 <= a/d <= 2" or
    "Shape = C|S". `by` groups them by a column's values, or in bands: "a/d: 1, 1.5".
    """
    from rcnb.studies.validation import Tests, Validation
    from rcnb.tables.options import ReadOptions

    say, options = Locale(lang, units), ReadOptions(sheet, map or {}, set or {}, encoding, decimal)
    return Validation(Tests(model._paper.definition, tests, measured, options, say, where, by), say)
