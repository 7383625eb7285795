"""`rcnb.read_cases`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame

    from rcnb.model import Model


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
    checks: str | Sequence[str] | None = None,
    combine: Mapping[str, str] | str | None = None,
    leave_out: Sequence[str] = (),
) -> DataFrame:
    """Read a case table: `case`, the inputs in their documented units, then the other columns as text.

    The keywords are the options of `rcnb calc`, such as `map={"p_c": "rho_l [%]"}` and `set={"fc": 24}`.
    An empty cell is NaN. Notes and totals under the header are left out, with a warning. Raises FileError
    for a table that cannot be read, and InputError, with every such cell, for values that are not numbers.

    With `forces`, a table of load cases or a list of them, each member has the `demand` and `load_case` that govern.
    `combine` adds them up first, as in `{"ULS": "1.1 D + 1.2 L"}`, and with `checks` that need it there is a `moment`.
    Each open doubt is a warning.
    """
    from rcnb.reading.options import ReadOptions
    from rcnb.reading.read import read_members

    reading = ReadOptions(sheet, map or {}, set or {}, encoding, decimal, combine, leave_out)
    table = read_members(source, model._paper.with_checks(checks).definition, reading, forces)
    for message in (*table.left_out, *(doubt.with_advice for doubt in table.doubts)):
        warnings.warn(message.en, stacklevel=2)
    frame, known = table.frame(), {"case", *table.definition.inputs}
    frame.attrs["other columns"] = [name for name in frame.columns if name not in known]  # for `model(**frame)`
    return frame
