"""`rcnb job new`, `run`, `diff`, `issue` and `choose`."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rcnb.cli.common import (
    Force,
    conclude,
    refuse_to_replace,
    set_language,
    tell,
    tell_error,
    tell_how_read,
    tell_warning,
)
from rcnb.cli.reports import resumable, takes_a_request, tell_written
from rcnb.core.doubts import Doubt, DoubtsError
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.job.request import Request
from rcnb.system.files import write_new

if TYPE_CHECKING:
    from rcnb.cases.table import CaseTable

JobFile = Annotated[Path, typer.Argument(metavar="JOB", help="The job file.")]
OtherLang = Annotated[str | None, typer.Option(metavar="en|ja", help="In place of the job file's language.")]
OtherUnits = Annotated[str | None, typer.Option(metavar="si|kgf", help="In place of the job file's units.")]

_NOT_TOML = Text("{out} must end in .toml.", "{out} の拡張子は .toml にしてください。")
_STARTED = Text(
    "Wrote {out}. Next: rcnb job run {out}", "{out} を書き出しました。次に rcnb job run {out} を実行してください。"
)
_STARTED_WITH_DOUBTS = Text(
    "Wrote {out}. Open it, and settle what is marked TO SETTLE ({count}). Then: rcnb job run {out}",
    "{out} を書き出しました。「要確認」の箇所（{count} 件）を解決してから、rcnb job run {out} を実行してください。",
)
_TO_SETTLE = Text("To settle in the job file: {advice}", "ジョブファイルで解決してください: {advice}")
_NOTHING_CHANGED = Text("Nothing has changed since revision {name}.", "版 {name} からの変更はありません。")
_SINCE = Text("Since revision {name}:", "版 {name} からの変更:")
_NOT_ISSUED = Text(
    "Nothing was issued, as a member has no result. Mend it, or take it out of the schedule.",
    "結果のない部材があるため、発行していません。修正するか、部材表から除いてください。",
)
_ISSUED = Text("Issued revision {name} in {folder}.", "版 {name} を {folder} に発行しました。")


def _load(job: Path, lang: str | None = None, units: str | None = None) -> Request:
    """Messages are in the job's language from here on."""
    from rcnb.job import file

    request = file.load(job)
    request = replace(request, lang=lang or request.lang, units=units or request.units)
    set_language(request.lang)  # for a fault in its template
    set_language(request.say.lang)
    return request


def _tell_doubts(request: Request, doubts: Iterable[Doubt]) -> None:
    from rcnb.job.file import advice

    for doubt in doubts:
        tell(_TO_SETTLE.fill(advice=advice(request, doubt)))


def _tell_reading(request: Request, table: "CaseTable") -> None:
    tell_how_read(table)
    _tell_doubts(request, table.doubts)


@contextmanager
def _advising(request: Request) -> Iterator[None]:
    """Where a reading stops, give lines of the job file in place of options, which a job's commands do not take."""
    try:
        yield
    except DoubtsError as stop:
        if not stop.doubts:
            raise
        _tell_doubts(request, stop.doubts)
        raise FileError(
            Text("The job cannot run until that is settled.", "解決するまでジョブを実行できません。")
        ) from None


@takes_a_request
def new(
    request: Request,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The job file to write.")] = Path("job.toml"),
    force: Force = False,
) -> None:
    """Read the tables, and write a job file with these options.

    What rcnb is not sure of is a comment there, with the lines that would settle it.
    """
    from rcnb.job import file

    if out.suffix.lower() != ".toml":
        raise FileError(_NOT_TOML.fill(out=out))
    stored = file.moved(request, out.parent)
    request.options()  # which refuses a wrong one now, and not at the first run
    try:
        table = request.read()
        notes, doubts = [*table.notes, *table.left_out], list(table.doubts)
        tell_how_read(table)
    except DoubtsError as stop:
        notes, doubts = [], list(stop.doubts)
        for doubt in doubts:
            tell_warning(doubt.message)
    write_new(out, file.as_toml(stored, out.name, notes, doubts), force)
    tell((_STARTED_WITH_DOUBTS if doubts else _STARTED).fill(out=out, count=len(doubts)))


def run(
    job: JobFile,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="By default, draft/ beside the job file.")] = None,
    lang: OtherLang = None,
    units: OtherUnits = None,
) -> None:
    """Write the job's reports and its book, marked as a draft."""
    from rcnb.job.issues import draft

    request, out = _load(job, lang, units), out or job.parent / "draft"
    with _advising(request), resumable():
        table = request.read()
        _tell_reading(request, table)
        written = draft(job, request, table, out)
    tell_written(table, written, out)


def diff(
    job: JobFile,
    since: Annotated[str | None, typer.Option(metavar="REVISION", help="By default, the last issue.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in the documented units.")] = False,
    lang: OtherLang = None,
    units: OtherUnits = None,
) -> None:
    """Say which members were added, removed or changed since an issue, and how."""
    from rcnb.job import issues

    request, say = _load(job), _load(job, lang, units).say
    with _advising(request):
        found, changes = issues.diff(job, request, since, say)
    if as_json:
        print(json.dumps(found, ensure_ascii=False, indent=2))
        return
    lines = [say((_SINCE if changes else _NOTHING_CHANGED).fill(name=found["since"]))]
    for change in changes:
        lines.append(f"{say(change.name)}: {say(change.kind)}")
        lines += [f"    {detail}" for detail in change.details]
    for line in lines:
        print("".join(letter if letter.isprintable() else " " for letter in line))


def issue(
    job: JobFile,
    revision: Annotated[str, typer.Option(metavar="NAME", help="Such as A. It names the folder in issued/.")],
    note: Annotated[str, typer.Option(metavar="TEXT", help="What it is for, in the list of revisions.")] = "",
) -> None:
    """Write issued/NAME: the reports, the book, and copies of all that was read. It is never changed again."""
    from rcnb.job import issues

    request = _load(job)
    with _advising(request), resumable():
        table, written = issues.issue(job, revision, note, partial(_tell_reading, request))
    if issues.has_no_result(written.results):
        tell_error(_NOT_ISSUED)
    else:
        tell(_ISSUED.fill(name=revision, folder=job.parent / "issued" / revision))
    conclude(written.results, table)


def choose(
    job: JobFile,
    name: Annotated[str, typer.Argument(metavar="INPUT", help="An input that may be written as bars, such as p_w.")],
    among: Annotated[str | None, typer.Option(metavar="LIST", help='Such as "2-D13@150,2-D16@200".')] = None,
    target: Annotated[
        list[str] | None, typer.Option(metavar="RESULT=VALUE", help="A limit to meet, as for `rcnb choose`.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A .csv or .xlsx file for the results.")] = None,
    force: Force = False,
    lang: OtherLang = None,
    units: OtherUnits = None,
) -> None:
    """As `rcnb choose`: the least steel with which each member of the job passes every check."""
    from rcnb.cli.studies import choose_for
    from rcnb.job import file
    from rcnb.studies.choose import bars_for

    request = _load(job, lang, units)
    bars_for(request.paper.definition, name, among)  # a wrong call is told before the table is read
    for path in file.paths(request):
        refuse_to_replace(out, request.located(path))
    with _advising(request):
        table = request.read(optional=(name,))
    choose_for(table, name, among, request.say, out, force, target)


JOB_COMMANDS = (new, run, diff, issue, choose)
