"""`rcnb.validate`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING

from rcnb.core.units import Locale

if TYPE_CHECKING:
    from pandas import DataFrame

    from rcnb.model import Model
    from rcnb.studies.validation import Validation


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
    from rcnb.reading.tables.options import ReadOptions
    from rcnb.studies.validation import Tests, Validation

    say, options = Locale(lang, units), ReadOptions(sheet, map or {}, set or {}, encoding, decimal)
    return Validation(Tests(model._paper.definition, tests, measured, options, say, where, by), say)
