"""Where a member's inputs were read, so that a checker can tick them off. A batch passes it to the notebook as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rcnb.core.errors import InputError
from rcnb.core.text import Text

PARAMETER = "rcnb__source"  # no model's input can have two underscores together
VERSION = 2  # format 1 had only the demand of each load case, and no doubts
# These stand as the `file` of a value that was read from none.
SET, TEMPLATE, BY_HAND = "--set", "--template", "--by-hand"

_NOTHING: Mapping[str, Any] = {}
_LATER = Text(
    "The parameter {name} is not of format 1 or {version}. It may come from a later rcnb.",
    "パラメーター {name} の形式が 1 でも {version} でもありません。新しい rcnb で作られた可能性があります。",
)


class SourceCell(NamedTuple):
    file: str
    cell: str
    header: str
    typed: str


class LoadCase(NamedTuple):
    name: str
    demand: float
    cell: str  # of the demand; for a combination, its sum in words and its place
    others: Mapping[str, str]  # the rest of its row, as typed
    forces: Mapping[str, float] = _NOTHING  # by input, beside the demand


class Term(NamedTuple):
    """One load in a combination."""

    factor: float  # with its sign
    load: str
    value: float
    cell: str


class Source(NamedTuple):
    cells: Mapping[str, list[SourceCell]]  # by input
    notes: list[Text]
    load_cases: list[LoadCase]
    governing: int  # the load case of the demand
    forces_file: str
    not_checked: list[str]
    governing_of: Mapping[str, int] = _NOTHING  # that of each other force
    sums: Mapping[str, Sequence[Term]] = _NOTHING  # by force, where it is a combination's
    doubts: Sequence[Text] = ()  # that are open
    statements: Sequence[Text] = ()  # by which the user settled doubts
    other_face: Mapping[str, Any] = _NOTHING  # by input: the bars of the face that is not worked out

    def load_case_names(self) -> dict[str, str]:
        """By force: the load case that it comes from."""
        if not self.load_cases:
            return {}
        places = {"demand": self.governing, **self.governing_of}
        return {force: self.load_cases[place].name for force, place in places.items()}


def read_source(stored: Any) -> Source:
    if not isinstance(stored, Mapping) or stored.get("version") not in (1, VERSION):
        raise InputError(_LATER.fill(name=PARAMETER, version=VERSION))
    cells = {}
    for name, found in stored.get("cells", {}).items():
        cells[name] = [SourceCell(*(str(one.get(key, "")) for key in SourceCell._fields)) for one in found]
    load_cases = [
        LoadCase(one["name"], one["demand"], one.get("cell", ""), one.get("others", {}), one.get("forces", {}))
        for one in stored.get("load_cases", [])
    ]
    return Source(
        cells=cells,
        notes=[Text(*pair) for pair in stored.get("notes", [])],
        load_cases=load_cases,
        governing=stored.get("governing", 0),
        forces_file=stored.get("forces_file", ""),
        not_checked=list(stored.get("not_checked", [])),
        governing_of=stored.get("governing_of", {}),
        sums={force: [Term(*term) for term in terms] for force, terms in stored.get("sums", {}).items()},
        doubts=[Text(*pair) for pair in stored.get("doubts", [])],
        statements=[Text(*pair) for pair in stored.get("statements", [])],
        other_face=stored.get("other_face", {}),
    )
