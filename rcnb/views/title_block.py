"""The title block of a report that is handed in."""

from collections.abc import Mapping

from rcnb.core.text import Text

FIELDS = {
    "project": Text("Project", "件名"),
    "number": Text("Job number", "業務番号"),
    "member": Text("Member", "部材"),
    "author": Text("Author", "作成"),
    "checker": Text("Checker", "照査"),
    "approver": Text("Approver", "承認"),
    "date": Text("Date", "日付"),
    "revision": Text("Revision", "版"),
}
GIVEN_FIELDS = tuple(key for key in FIELDS if key != "revision")  # only a job's run or issue sets the revision
LOGO = "logo"  # beside the fields, a title block may hold a picture, as a data address
_HEADERS = {
    **{words.casefold(): key for key in GIVEN_FIELDS for words in FIELDS[key]},
    **{"工事名": "project", "業務名": "project", "部材名": "member", "作成者": "author", "照査者": "checker"},
    **{"工事番号": "number", "承認者": "approver"},
}


def split(details: Mapping[str, str], options: Mapping[str, str | None]) -> tuple[dict[str, str], dict[str, str]]:
    """A case's title block, and its other details. A table's column comes before an option."""
    own: dict[str, str] = {}
    rest: dict[str, str] = {}
    for header, text in details.items():
        key = _HEADERS.get(header.strip().casefold())
        if key and key not in own:
            own[key] = text
        else:
            rest[header] = text
    return {key: words for key in (*FIELDS, LOGO) if (words := own.get(key) or options.get(key))}, rest
