"""The explorer's case as a report, or as rows of a case table. Nothing that is there is lost."""

import csv
import io
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import NamedTuple

from rcnb.cases.writer import guard, unguard
from rcnb.core.entry import Grade
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import ORIGINS
from rcnb.core.text import Text, as_typed
from rcnb.core.units import Locale
from rcnb.explorer.controls import UNPRINTED
from rcnb.explorer.state import State
from rcnb.reading.headers import key
from rcnb.reading.vocabulary import TOTALS
from rcnb.result import Result
from rcnb.system import shipped
from rcnb.system.files import cannot_write, write_whole
from rcnb.views.columns import heading

_LONGEST_NAME = 40
_LOCK_SECONDS = 3
_ADDED = Text("Added “{name}” to {path}", "「{name}」を {path} に追加しました")
_WITH_CHECKS = Text("{added}. Run it with --check {names}", "{added}。計算するときは --check {names} を指定します")
_A_TOTAL = Text(
    "A row named “{name}” would be read as a total, and left out. Give the case another name.",
    "「{name}」という名前の行は合計行とみなされ、読み込まれません。別のケース名にしてください。",
)


def _free_names(first: str, pattern: str) -> Iterator[str]:
    yield first
    for number in count(2):
        yield first + pattern.format(number)


def _member(state: State) -> Evaluation:
    if state.member is None or state.errors:
        raise InputError(Text("There is no result to save.", "保存できる結果がありません。"))
    return state.member


class Saved(NamedTuple):
    message: Text
    path: Path
    content: bytes

    def is_changed(self) -> bool:
        try:
            return self.path.read_bytes() != self.content
        except OSError:
            return True


def _claimed(path: Path) -> bool:
    """Make an empty file, unless there is one. Of two programs that try at once, only one succeeds."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(exist_ok=False)
    except OSError as error:
        if isinstance(error, FileExistsError) and path.parent.is_dir():
            return False
        raise cannot_write(path, error) from None
    return True


def save_report(state: State, folder: Path) -> Saved:
    """Write the calculation sheet under a name that no file has."""
    result, say = Result(state.paper, _member(state), state.name), state.say
    name = re.sub(r"\W+", "_", state.name or "")[:_LONGEST_NAME].strip("_")
    stems = _free_names(f"{shipped.stem(state.definition)}_{name}".rstrip("_"), "-{}")
    path = next(folder / f"{stem}.html" for stem in stems if _claimed(folder / f"{stem}.html"))
    try:
        result.save(path, lang=say.lang, units=say.units, replace=True)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    return Saved(Text("Saved as {path}", "{path} に保存しました").fill(path=path), path, path.read_bytes())


def _origin(member: Evaluation, say: Locale) -> str:
    """The inputs that are still the example's, and those of them that its paper does not print."""
    example = member.example
    if example is None or not member.borrowed:
        return ""
    names: dict[str, list[str]] = {}
    if member.case_name is None:
        names[say(Text("from {name}", "{name} の値").fill(name=example.title))] = list(member.borrowed)
    for name in member.borrowed:
        if example.origin_of(name) in UNPRINTED:
            names.setdefault(say(ORIGINS[example.origin_of(name)]), []).append(name)
    return "; ".join(f"{origin}: {', '.join(inputs)}" for origin, inputs in names.items())


def _cell(segment: Evaluation, name: str) -> str:
    """Bars and grades as they were written, and numbers in the documented unit."""
    read = segment.entries[name]
    if read.bars is not None and read.bars[()]:
        return str(read.bars[()].text)
    if read.units is not None and isinstance(read.units[()], Grade):
        return str(read.units[()])
    if not segment.given[name]:
        return ""
    value = segment[name]
    return value if isinstance(value, str) else as_typed(value)


def _rows(member: Evaluation, say: Locale) -> list[dict[str, str]]:
    rows = []
    for segment in member.rows():
        cells = {}
        for name, spec in member.definition.inputs.items():
            if member.given[name].any() or not spec.extra:
                cells[heading(name, spec.symbol.unit)] = _cell(segment, name)
        rows.append({**cells, "origin": _origin(member, say)})
    return rows


def _with_rows(old: str, name: str, rows: list[dict[str, str]]) -> tuple[str, str] | None:
    """The table with `rows` and any columns that they need, and the case's name there. None if it is not our table."""
    grid = list(csv.reader(io.StringIO(old.removeprefix("\ufeff"), newline=""), strict=True)) or [["case", *rows[0]]]
    header, body = [cell.strip() for cell in grid[0]], grid[1:]
    lacking = [column for column in rows[0] if column not in header and any(row[column] for row in rows)]
    names = {column.partition("[")[0].strip() for column in header}
    is_in_other_unit = any(column.partition("[")[0].strip() in names for column in lacking)
    is_ours = "case" in header and not set(header).isdisjoint(rows[0])
    if not is_ours or is_in_other_unit or (lacking and any(len(row) > len(header) for row in body)):
        return None
    # Rows that share a name would be read as the segments of one member.
    place = header.index("case")
    taken = {unguard(row[place]).strip() for row in body if len(row) > place}
    free = next(one for one in _free_names(name, " ({})") if one not in taken)
    header += lacking
    text = io.StringIO(newline="")
    if not old or old.startswith("\ufeff"):
        text.write("\ufeff")
    writer = csv.writer(text)
    writer.writerow(grid[0] + lacking)
    writer.writerows(row + [""] * (len(header) - len(row)) for row in body)
    writer.writerows([guard({**row, "case": free}.get(column, "")) for column in header] for row in rows)
    return text.getvalue(), free


def _add(path: Path, name: str, rows: list[dict[str, str]]) -> Saved | None:
    """None if this file cannot take the case."""
    try:
        old = path.read_bytes() if path.exists() else b""
    except OSError as error:
        raise cannot_write(path, error) from None
    for encoding in ("utf-8", "cp932"):  # Excel in Japan saves the second
        try:
            added = _with_rows(old.decode(encoding), name, rows)
            if added is None:
                return None
            content = added[0].encode(encoding)
        except (UnicodeError, csv.Error):
            continue
        write_whole(path.resolve(), content)
        return Saved(_ADDED.fill(name=added[1], path=path), path, content)
    return None


@contextmanager
def _alone(folder: Path) -> Iterator[None]:
    """Each tab of `rcnb app` is a program of its own, and one must not write over the row of another."""
    lock, deadline = folder / ".rcnb-adding", time.monotonic() + _LOCK_SECONDS
    while not _claimed(lock) and time.monotonic() < deadline:  # one that lasts was left by a program that was killed
        time.sleep(0.02)
    try:
        yield
    finally:
        lock.unlink(missing_ok=True)


def add_to_table(state: State, folder: Path) -> Saved:
    """Add the case to the model's table. A file of that name that is another kind of table is left alone."""
    say, rows = state.say, _rows(_member(state), state.say)
    name = state.name or say("member", "部材")
    if key(name) in map(key, TOTALS):
        raise InputError(_A_TOTAL.fill(name=name))
    stems = _free_names(f"{shipped.stem(state.definition)}_cases", "-{}")
    with _alone(folder):
        while True:
            saved = _add(folder / f"{next(stems)}.csv", name, rows)
            if saved is not None:
                break
    if state.definition.chosen:  # a table holds none
        return saved._replace(message=_WITH_CHECKS.fill(added=saved.message, names=",".join(state.definition.chosen)))
    return saved
