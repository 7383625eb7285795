"""The explorer's case as a report, or as rows of a case table. Nothing that is there is lost."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from rcnb import shipped
from rcnb.core.errors import FileError, InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import ORIGINS
from rcnb.core.text import as_typed
from rcnb.explorer.controls import UNPRINTED
from rcnb.explorer.state import State
from rcnb.result import Result
from rcnb.tables.headers import key
from rcnb.tables.vocabulary import TOTALS, listed
from rcnb.tables.writer import guard, unguard
from rcnb.views.columns import heading
from rcnb.views.inputs import origins

_LONGEST_NAME = 40


def _paths(folder: Path, stem: str, suffix: str) -> Iterator[Path]:
    return (folder / f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))


def _member(state: State) -> Evaluation:
    if state.member is None or state.errors:
        raise InputError(" ".join(state.errors))
    return state.member


def _unprinted(state: State) -> str:
    """The inputs that still have a value of the example's which its paper does not print."""
    member, names = _member(state), dict[str, list[str]]()
    for name, origin in origins(member, state.example).items():
        if origin in UNPRINTED and member.given[name].any():
            names.setdefault(origin, []).append(name)
    return "; ".join(f"{state.say(ORIGINS[origin])}: {', '.join(inputs)}" for origin, inputs in names.items())


def save_report(state: State, folder: Path) -> str:
    """Write the calculation sheet under a name that no file has, and say where."""
    result, say = Result(state.paper, _member(state), state.name), state.say
    name = re.sub(r"\W+", "_", state.case or state.example.name)[:_LONGEST_NAME].strip("_")
    stem = f"{shipped.stem(state.definition)}_{name}".rstrip("_")
    path = next(path for path in _paths(folder, stem, ".html") if not path.exists())
    # Under a name of the user's the sheet cannot tell which inputs come from the example.
    unprinted = _unprinted(state) if state.case else ""
    details = {say(f"Inputs kept from {state.example.name}", f"{state.example.name} から引き継いだ入力"): unprinted}
    result.save(path, lang=say.lang, units=say.units, details=details if unprinted else None)
    return say(f"Saved as {path}", f"{path} に保存しました")


def _cells(segment: Evaluation) -> dict[str, str]:
    cells = {}
    for name, spec in segment.definition.inputs.items():
        bars = segment.entries[name].bars
        value = bars[()].text if bars is not None and bars[()] else segment[name] if segment.given[name] else ""
        cells[heading(name, spec.symbol.unit)] = value if isinstance(value, str) else as_typed(value)
    return cells


def _addition(old: bytes, name: str, rows: list[dict[str, str]]) -> tuple[bytes, str] | None:
    """The bytes that add `rows` to a table, and the case's name there. None if it has other columns."""
    for encoding in ("utf-8", "cp932"):  # Excel in Japan saves the second
        try:
            grid = list(csv.reader(io.StringIO(old.decode(encoding).removeprefix("\ufeff"), newline=""), strict=True))
            header = [cell.strip() for cell in grid[0]] if grid else ["case", *rows[0]]
            if not {"case", *(column for row in rows for column, cell in row.items() if cell)} <= set(header):
                return None
            # Rows that share a name would be read as the segments of one member.
            place = header.index("case")
            taken = {unguard(cell).strip() for row in grid[1:] for cell in row[place : place + 1]}
            free = next(one for n in count(1) if (one := name if n == 1 else f"{name} ({n})") not in taken)
            text = io.StringIO(newline="")
            text.write("\ufeff" if not old else "" if not grid or old.endswith((b"\n", b"\r")) else "\r\n")
            added = ([guard({**row, "case": free}.get(column, "")) for column in header] for row in rows)
            csv.writer(text).writerows([*([] if grid else [header]), *added])
            return text.getvalue().encode(encoding), free
        except (UnicodeError, csv.Error):
            continue
    return None


def add_to_table(state: State, folder: Path) -> str:
    """Append the case to the model's table, or to the next if the user has changed its columns, and say where."""
    member, say, example = _member(state), state.say, state.example
    name = state.case or example.name + (say(", changed", "（変更あり）") if example.differences(member) else "")
    if key(name) in map(key, listed(TOTALS)):
        raise InputError(
            say(
                f"A row named “{name}” would be read as a total, and left out. Give the case another name.",
                f"「{name}」という名前の行は合計行とみなされ、読み込まれません。別のケース名にしてください。",
            )
        )
    rows = [{**_cells(segment), "origin": _unprinted(state)} for segment in member.rows()]
    paths = _paths(folder, f"{shipped.stem(state.definition)}_cases", ".csv")
    while True:
        path = next(paths)
        try:
            if addition := _addition(path.read_bytes() if path.exists() else b"", name, rows):
                folder.mkdir(parents=True, exist_ok=True)
                with path.open("ab") as file:
                    file.write(addition[0])
                return say(f"Added “{addition[1]}” to {path}", f"「{addition[1]}」を {path} に追加しました")
        except OSError as error:
            busy = " If it is open in another program, close it." if isinstance(error, PermissionError) else ""
            raise FileError(f"Cannot write {path}: {error.strerror}.{busy}") from None
