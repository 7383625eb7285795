"""Which revision of a job a folder holds, and what it says of the earlier ones."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rcnb.core.text import Text

CHANGE_SIGN = "◆"
DRAFT = Text("DRAFT (not issued)", "下書き（未発行）")


class Revision(NamedTuple):
    """A row of the list of revisions."""

    name: Text | str
    date: str
    author: str
    note: str
    extent: Text  # how many members it added, removed and changed


class Change(NamedTuple):
    """Of a member or of the settings, since the last issue."""

    name: Text | str
    kind: Text
    details: Sequence[str]  # in plain text, with the symbols of the sheet


class Edition(NamedTuple):
    name: Text | str
    revisions: Sequence[Revision] = ()  # this one last
    since: str = ""  # the name of the last issue before it
    changes: Sequence[Change] = ()
    marks: Mapping[int, Text] = {}  # by the position of each member that is new or has changed
