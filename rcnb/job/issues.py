"""A job's drafts and issues.

An issue is the folder `issued/NAME` beside the job file. It is made whole in `.rcnb/issuing`, from its own copies of
all that the job reads, and then renamed. So it is there whole or not at all. Nothing writes to it afterwards.

Its `issue.json`, format 1, has `revision`, `number` (its place among the issues), `note`, `date`, `author`, `job` (the
job file's name), `version` (rcnb's), `settings`, `members` (as `changes.state_of` gives them) and `extent` (how many
it added, removed and changed).
"""

import datetime
import hashlib
import json
import os
import re
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from rcnb._version import __version__
from rcnb.batch.edition import DRAFT, Change, Edition, Revision
from rcnb.batch.folder import ISSUE_RECORD, ISSUED, file_stems
from rcnb.batch.run import WrittenReports, write_reports
from rcnb.cases.table import CaseTable
from rcnb.cases.writer import csv_text
from rcnb.core.errors import FileError, InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.job import changes, file
from rcnb.job.request import Request
from rcnb.system.files import cannot_write, write_whole

FORMAT = 1
_RECORD_KINDS = {
    "revision": str, "number": int, "note": str, "date": str, "author": str, "job": str, "version": str,
    "settings": dict, "members": dict, "extent": dict,
}  # fmt: skip
_HOW_IT_RUNS = ("jobs", "fresh_kernel", "timeout", "scheduler")  # which changes nothing that is written
_OF_A_REPORT = re.compile(
    r"(results\.(csv|xlsx)|issue\.json|\..*|assets/.*|inputs/.*|[^/]*\.(html|pdf|docx|ipynb))", re.I
)

Record = dict[str, Any]

_BAD_NAME = Text(
    "{name!r} cannot name a revision. Use letters and digits, as in A, 2 or P1.1.",
    "{name!r} は版の名前に使えません。A、2、P1.1 のように文字と数字で指定してください。",
)
_EXISTS = Text(
    "{folder} exists, and an issue is never changed. Give the next revision's name.",
    "{folder} は既にあります。発行済みの版は変更できないため、次の版の名前を指定してください。",
)
_DAMAGED = Text(
    "{path} is missing or damaged, so that issue cannot be compared. Restore it, or move its folder out of {issued}.",
    "{path} がないか壊れているため、その版と比較できません。元に戻すか、そのフォルダを {issued} の外へ移してください。",
)
_LATER = Text(
    "{path} has format {found}, and this rcnb reads format {format}. Upgrade rcnb.",
    "{path} は形式 {found} ですが、この rcnb が読めるのは形式 {format} です。rcnb を更新してください。",
)
_OTHER_JOB = Text(
    "{issued} holds the issues of {job}. Keep each job in a folder of its own.",
    "{issued} には {job} の版が入っています。ジョブごとに別のフォルダを使ってください。",
)
_NO_ISSUE = Text(
    "{job} has no issue to compare with. Make one with: rcnb job issue {job} --revision A",
    "{job} には比較できる発行済みの版がありません。発行するには: rcnb job issue {job} --revision A",
)
_IN_USE = Text(
    "Another run is issuing the job in {folder}. Wait for it.",
    "{folder} のジョブは別の実行が発行中です。終了を待ってください。",
)
_CHANGED_BY_TEMPLATE = Text(
    "Nothing was issued. The template's cells change an input, so later revisions could not be compared with this one. "
    "Give that value in the schedule, under [set], or in the template's parameters cell.",
    "発行していません。テンプレートのセルが入力を書き換えており、以後の版と比較できないためです。その値は部材表、[set]、"
    "またはテンプレートの parameters セルで指定してください。",
)
_FIRST = Text("first issue", "初版")
_EXTENT = Text(
    "{added} added, {removed} removed, {changed} changed", "追加 {added} 件、削除 {removed} 件、変更 {changed} 件"
)


def _read_record(folder: Path) -> Record:
    path = folder / ISSUE_RECORD
    try:
        record = dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        record = {}
    if record.get("format", FORMAT) != FORMAT:
        raise FileError(_LATER.fill(path=path, found=record["format"], format=FORMAT))
    if not all(isinstance(record.get(key), kind) for key, kind in _RECORD_KINDS.items()):
        raise FileError(_DAMAGED.fill(path=path, issued=folder.parent))
    return record


def _records(job: Path) -> list[Record]:
    """Of the job's issues, the first first."""
    issued = job.parent / ISSUED
    folders = [one for one in issued.glob("*") if (one / ISSUE_RECORD).exists() or (one / ".rcnb").is_dir()]
    records = sorted(map(_read_record, sorted(folders)), key=lambda record: record["number"])
    if records:
        other = job.with_name(Path(records[-1]["job"]).name or job.name)
        if other.is_file() and not other.samefile(job):
            raise FileError(_OTHER_JOB.fill(issued=issued, job=other.name))
    return records


def _settings(request: Request) -> dict[str, Any]:
    """By key, with a dot for the keys of a table. A file that is no table has its content's hash after its name."""
    settings: dict[str, Any] = {}
    for key, value in file.settings(request).items():
        if key in ("template", "logo") or (key == "model" and request.has_model_file):
            content = file.read_bytes(Path(request.located(value)))
            settings[key] = f"{Path(value).name} ({hashlib.sha256(content).hexdigest()[:8]})"
        elif key in ("members", "forces"):
            settings[key] = [Path(path).name for path in ([value] if key == "members" else value)]
        elif isinstance(value, dict):
            settings |= {f"{key}.{name}": cell for name, cell in value.items()}
        elif key not in _HOW_IT_RUNS:
            settings[key] = value
    return settings


def _record(request: Request, table: CaseTable, name: str = "", note: str = "") -> Record:
    today = datetime.date.today().isoformat() if name else ""  # a draft has no day of issue
    return {
        "format": FORMAT,
        "revision": name,
        "note": note,
        "date": request.title.get("date") or today,
        "author": request.title.get("author", ""),
        "version": __version__,
        "settings": _settings(request),
        "members": changes.state_of(table),
    }


def _extent(earlier: list[Record], now: Record) -> dict[str, int]:
    if not earlier:
        return {}
    found = changes.compare(earlier[-1], now)
    return {kind: len(found[kind]) for kind in ("added", "removed", "changed")}


def _edition(request: Request, table: CaseTable, earlier: list[Record], now: Record) -> Edition:
    name = now["revision"] or DRAFT
    revisions = []
    for one in (*earlier, {**now, "extent": _extent(earlier, now)}):
        extent = _EXTENT.fill(**one["extent"]) if one["extent"] else _FIRST
        revisions.append(Revision(one["revision"] or DRAFT, one["date"], one["author"], one["note"], extent))
    if not earlier:
        return Edition(name, revisions if now["revision"] else ())
    found = changes.in_words(earlier[-1], now, table.definition, request.say)
    kinds = {change.name: change.kind for change in found}
    marks = {member: kinds[key] for member, key in enumerate(now["members"]) if key in kinds}
    return Edition(name, revisions, earlier[-1]["revision"], found, marks)


def _write(request: Request, table: CaseTable, edition: Edition, out: Path) -> WrittenReports:
    if request.book is None:
        request = replace(request, book=True)
    return write_reports(request.paper, table, out, replace(request.options(), edition=edition))


def draft(job: Path, request: Request, table: CaseTable, out: Path) -> WrittenReports:
    """The reports and the book, marked as a draft, and compared with the last issue if there is one."""
    earlier = _records(job)
    edition = _edition(request, table, earlier, _record(request, table)) if earlier else Edition(DRAFT)
    return _write(request, table, edition, out)


def diff(job: Path, request: Request, since: str | None, say: Locale) -> tuple[dict[str, Any], list[Change]]:
    """What has changed since an issue, by default the last: as data, and in words."""
    earlier = {record["revision"]: record for record in _records(job)}
    if not earlier:
        raise FileError(_NO_ISSUE.fill(job=job))
    if since is not None and since not in earlier:
        raise InputError(unknown(Text("revision", "版"), since, earlier))
    table = request.read()
    was, now = earlier[since or list(earlier)[-1]], _record(request, table)
    return changes.compare(was, now), changes.in_words(was, now, table.definition, say)


def _copy_inputs(job: Path, folder: Path) -> Request:
    """Copy the job file and all that it reads, and give the request that reads the copies.

    A file that lies outside the job's folder, or that a report could be called, goes in `inputs/`. The job file is then
    written anew, and the user's own is kept there too.
    """
    content = file.read_bytes(job)
    request, places = file.parse(content, job), {}
    for number, path in enumerate(file.paths(request), 1):
        plain = PurePosixPath(path)
        is_outside = Path(path).is_absolute() or ".." in plain.parts or ":" in path
        has_a_place = not is_outside and not _OF_A_REPORT.fullmatch(str(plain))
        places[path] = path if has_a_place else f"inputs/{number}/{plain.name}"
        write_whole(folder / places[path], file.read_bytes(Path(request.located(path))))
    if list(places) != list(places.values()):
        write_whole(folder / "inputs" / job.name, content)
        content = file.as_toml(file.with_paths(request, places.__getitem__), job.name)
    write_whole(folder / job.name, content)
    return file.parse(content, folder / job.name)


@contextmanager
def _workplace(folder: Path) -> Iterator[Path]:
    """An empty folder that no other run uses. What a killed run left there goes first."""
    from filelock import FileLock, Timeout

    own = folder / ".rcnb"
    place, lock = own / "issuing", FileLock(own / "issuing.lock", timeout=0)
    try:
        own.mkdir(exist_ok=True)
        with lock:
            try:
                if place.exists():
                    shutil.rmtree(place)
                yield place
            finally:
                shutil.rmtree(place, ignore_errors=True)
    except Timeout:
        raise FileError(_IN_USE.fill(folder=folder)) from None
    except OSError as error:
        raise cannot_write(Path(error.filename or folder), error) from None


def _flush(folder: Path) -> None:
    """To the disk, so that a power cut cannot leave an issue of empty files."""
    for path in folder.rglob("*"):
        if path.is_file():
            with path.open("rb+") as opened:
                os.fsync(opened.fileno())


def has_no_result(results: Mapping[str, Any]) -> bool:
    return "error" in set(results["status"])


def issue(job: Path, name: str, note: str, on_reading: Callable[[CaseTable], None]) -> tuple[CaseTable, WrittenReports]:
    """Write `issued/NAME`, unless a member has no result: that could never be mended."""
    if file_stems([name]) != [name]:
        raise InputError(_BAD_NAME.fill(name=name))
    file.load(job)  # so that a wrong call leaves nothing behind
    issued = job.parent / ISSUED
    with _workplace(job.parent) as place:
        earlier = _records(job)
        taken = [*(one.name for one in issued.glob("*")), *(record["revision"] for record in earlier)]
        for other in taken:
            if other.casefold() == name.casefold():
                raise FileError(_EXISTS.fill(folder=issued / other))
        request = _copy_inputs(job, place)
        try:
            table = request.read()
        except FileError:
            file.load(job).read()  # which fails in the same way, and names the user's own file
            raise
        on_reading(table)
        results = table.results(request.say)
        if has_no_result(results):
            return table, WrittenReports(results, 0, [])
        record = _record(request, table, name, note)
        written = _write(request, table, _edition(request, table, earlier, record), place)
        if not has_no_result(written.results):
            if csv_text(results) != csv_text(
                {header: written.results.get(header, cells) for header, cells in results.items()}
            ):
                raise FileError(_CHANGED_BY_TEMPLATE)
            record |= {"number": earlier[-1]["number"] + 1 if earlier else 1, "job": job.name}
            record["extent"] = _extent(earlier, record)
            write_whole(
                place / ISSUE_RECORD, json.dumps(record, ensure_ascii=False, indent=1).encode("utf-8", "replace")
            )
            _flush(place)
            issued.mkdir(exist_ok=True)
            place.rename(issued / name)
        return table, written
