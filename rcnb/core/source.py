"""Where a member's inputs were read, so that a checker can tick them off. A batch passes it to the notebook as JSON."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from rcnb.core.errors import InputError
from rcnb.core.text import Text

PARAMETER = "rcnb__source"  # no model's input can have two underscores together
VERSION = 1


class SourceCell(NamedTuple):
    file: str
    cell: str
    header: str
    typed: str


class LoadCase(NamedTuple):
    name: str
    demand: float
    cell: str
    others: Mapping[str, str]


class Source(NamedTuple):
    cells: Mapping[str, list[SourceCell]]  # by input
    notes: list[Text]
    load_cases: list[LoadCase]
    governing: int
    forces_file: str
    not_checked: list[str]


def read_source(stored: Any) -> Source:
    if not isinstance(stored, Mapping) or stored.get("version") != VERSION:
        raise InputError(f"The parameter {PARAMETER} is not of format {VERSION}. It may come from a later rcnb.")
    cells = {}
    for name, found in stored.get("cells", {}).items():
        cells[name] = [SourceCell(*(str(one.get(key, "")) for key in SourceCell._fields)) for one in found]
    load_cases = [
        LoadCase(one["name"], one["demand"], one.get("cell", ""), one.get("others", {}))
        for one in stored.get("load_cases", [])
    ]
    return Source(
        cells=cells,
        notes=[Text(*pair) for pair in stored.get("notes", [])],
        load_cases=load_cases,
        governing=stored.get("governing", 0),
        forces_file=stored.get("forces_file", ""),
        not_checked=list(stored.get("not_checked", [])),
    )
