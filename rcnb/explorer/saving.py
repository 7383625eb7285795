"""The explorer's case as a report, or as rows of a case table. Nothing that is there is lost."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from rcnb.cases.writer import guard, unguard
from rcnb.core.entry import Grade
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import ORIGINS
from rcnb.core.text import Text, as_typed
from rcnb.core.units import Locale
from rcnb.explorer.controls import UNPRINTED
from rcnb.explorer.state import State
from rcnb.reading.tables.headers import key
from rcnb.reading.tables.vocabulary import TOTALS
from rcnb.result import Result
from rcnb.system import shipped
from rcnb.system.files import cannot_write
from rcnb.views.columns import heading

_LONGEST_NAME = 40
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
        raise InputError(" ".join(state.errors))
    return state.member


def save_report(state: State, folder: Path) -> str:
    """Write the calculation sheet under a name that no file has, and say where."""
    result, say = Result(state.paper, _member(state), state.name), state.say
    name = re.sub(r"\W+", "_", state.name or "")[:_LONGEST_NAME].strip("_")
    stems = _free_names(f"{shipped.stem(state.definition)}_{name}".rstrip("_"), "-{}")
    path = next(folder / f"{stem}.html" for stem in stems if not (folder / f"{stem}.html").exists())
    result.save(path, lang=say.lang, units=say.units)
    return say(f"Saved as {path}", f"{path} に保存しました")


def _origin(member: Evaluation, say: Locale) -> str:
    """The inputs that are still the example's, and those of them that its paper does not print."""
    example = member.example
    if example is None or not member.borrowed:
        return ""
    names: dict[str, list[str]] = {}
    if member.case_name is None:
        names[say(f"from {example.name}", f"{example.name} の値")] = list(member.borrowed)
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


def _added_text(old: str, name: str, rows: list[dict[str, str]]) -> tuple[str, str] | None:
    """The text that adds `rows` to a table, and the case's name there. None if it lacks a column."""
    grid = list(csv.reader(io.StringIO(old.removeprefix("\ufeff"), newline=""), strict=True))
    header = [cell.strip() for cell in grid[0]] if grid else ["case", *rows[0]]
    for row in rows:
        if "case" not in header or any(cell and column not in header for column, cell in row.items()):
            return None
    # Rows that share a name would be read as the segments of one member.
    place = header.index("case")
    taken = {unguard(row[place]).strip() for row in grid[1:] if len(row) > place}
    free = next(one for one in _free_names(name, " ({})") if one not in taken)
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    if not old:
        text.write("\ufeff")
    if not grid:
        writer.writerow(header)
    elif not old.endswith(("\n", "\r")):
        text.write("\r\n")
    for row in rows:
        writer.writerow([guard({**row, "case": free}.get(column, "")) for column in header])
    return text.getvalue(), free


def _append(path: Path, name: str, rows: list[dict[str, str]]) -> str | None:
    """Gives the case's name in the table, or None if this file cannot take it."""
    old = path.read_bytes() if path.exists() else b""
    for encoding in ("utf-8", "cp932"):  # Excel in Japan saves the second
        try:
            added = _added_text(old.decode(encoding), name, rows)
            if added is None:
                return None
            content = added[0].encode(encoding)
        except (UnicodeError, csv.Error):
            continue
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab") as file:
            file.write(content)
        return added[1]
    return None


def add_to_table(state: State, folder: Path) -> str:
    """Append the case to the model's table, or to the next if that lacks a column, and say where."""
    say, rows = state.say, _rows(_member(state), state.say)
    name = state.name or say("member", "部材")
    if key(name) in map(key, TOTALS):
        raise InputError(_A_TOTAL.fill(name=name))
    stems = _free_names(f"{shipped.stem(state.definition)}_cases", "-{}")
    while True:
        path = folder / f"{next(stems)}.csv"
        try:
            added = _append(path, name, rows)
        except OSError as error:
            raise cannot_write(path, error) from None
        if added is not None:
            return say(f"Added “{added}” to {path}", f"「{added}」を {path} に追加しました")
