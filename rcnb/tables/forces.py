"""A schedule of members, joined by name to a table of their load cases."""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING

from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError
from rcnb.tables.cases import CaseTable
from rcnb.tables.options import ReadOptions
from rcnb.tables.reader import read_table

if TYPE_CHECKING:
    from pandas import DataFrame


def read_members(
    cases: str | PathLike[str] | DataFrame,
    definition: ModelSpec,
    options: ReadOptions,
    forces: str | PathLike[str] | DataFrame | None = None,
) -> CaseTable:
    if forces is not None:
        raise InputError("Load cases cannot be read yet.")
    return read_table(cases, definition, options)
