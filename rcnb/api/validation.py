"""`rcnb.validate`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING

from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.model import Model

if TYPE_CHECKING:
    from pandas import DataFrame

    from rcnb.studies.validation import Validation


def validate(
    model: Model | Sequence[Model],
    tests: str | PathLike[str] | DataFrame,
    measured: str,
    *,
    lang: str = "en",
    units: str = "si",
    where: str | Sequence[str] = (),
    by: str | None = None,
    fit: str | Sequence[str] = (),
    folds_by: str | None = None,
    factors: bool = False,
    sheet: str | int | None = None,
    map: Mapping[str, str] | None = None,
    set: Mapping[str, object] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Validation:
    """Test over predicted, for a model, or a list of models, and each design code beside them.

    `tests` is a case table, read as by `read_cases`. `measured` names its column of test results, with the
    unit if the header has none and it is not the answer's: "V_test [MN]". A row that has no result is left
    out, and listed with its reason. `where` keeps the tests that meet each condition, such as "1 <= a/d <= 2" or
    "Shape = C|S". `by` groups them by a column's values, or in bands: "a/d: 1, 1.5".

    `fit` names inputs of the first model to fit to the tests. Its error is also found on tests that were held out:
    at random, or by each value of the column `folds_by`. `factors` adds those of EN 1990, Annex D.
    """
    from rcnb.reading.options import ReadOptions
    from rcnb.studies.validation import Tests, Validation

    say, options = Locale(lang, units), ReadOptions(sheet, map or {}, set or {}, encoding, decimal)
    models = model if isinstance(model, Sequence) else [model]
    if not models or not all(isinstance(one, Model) for one in models):
        raise InputError(
            Text(
                "validate takes a model, such as rcnb.beam_shear or rcnb.load_model(path), or a list of them.",
                "validate には、rcnb.beam_shear や rcnb.load_model(パス) などのモデルか、そのリストを指定します。",
            )
        )
    definitions = [one._paper.definition for one in models]
    return Validation(Tests(definitions, tests, measured, options, say, where, by, folds_by), say, fit, factors)
