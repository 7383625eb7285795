"""Who the students are. A student's key comes from their own row alone, so that no other row can change it."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from rcnb.cells.grid import about, read_grids
from rcnb.core.errors import FileError, InputError
from rcnb.exercises.numbers import Student
from rcnb.tables.writer import unguard

MOST_STUDENTS = 1000
_HEADER_WITHIN = 10  # rows; a registrar's list opens with the course and the teacher
_ROLES = {
    "id": re.compile(r"(student)?id|student(number|no)|学籍番号|学生証?番号|学生id"),
    "name": re.compile(r"(student|full|first|last|given|family|sur)?names?|students?|(学生)?氏名|名前|学生名?|姓|名"),
    "number": re.compile(r"no|number|#|(出席)?番号"),
}
_RUNNING_NUMBER = re.compile(r"\d{1,3}\.?")


class Roster(NamedTuple):
    students: list[Student]
    remarks: list[str]  # how the file was read, for the teacher to check


def _key(text: str) -> str:
    """Letter case, spaces and full-width letters make no other student."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def numbered(count: int) -> list[Student]:
    if not 1 <= count <= MOST_STUDENTS:
        raise InputError(f"--students {count} is not a count from 1 to {MOST_STUDENTS:,}.")
    return [Student(name, _key(name)) for name in (f"student-{number:03}" for number in range(1, count + 1))]


def _role(header: str) -> str | None:
    plain = re.sub(r"[._-]", "", _key(header))
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(plain)), None)


def _clean(cell: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in unguard(cell)).split())


def _student(cells: Iterable[str], identity: str = "") -> Student:
    """A short number before a name counts rows, and moves when a student is added above."""
    parts = [cell for cell in cells if cell]
    if not identity and len(parts) > 1 and _RUNNING_NUMBER.fullmatch(parts[0]):
        del parts[0]
    name = " ".join(parts)
    return Student(name, _key(identity or name))


def _under_header(rows: dict[int, list[str]], header: list[str]) -> tuple[dict[int, Student], list[str]]:
    """The students by row, and the headers of the columns that name them."""
    ids, names, numbers = ([i for i, cell in enumerate(header) if _role(cell) == role] for role in _ROLES)
    if not ids and not names:
        return {number: _student(row) for number, row in rows.items()}, header
    columns = [*(ids[:1] or numbers[:1]), *names]
    students = {}
    for number, row in rows.items():
        cells = [row[column] if column < len(row) else "" for column in columns]
        if len(row) > len(header) == 1:  # Yamada, Taro
            cells = row
        needed = [0] if ids else range(len(columns) - len(names), len(columns))
        if not any(cells[position] for position in needed):
            raise FileError(f"row {number} has no {header[columns[needed[0]]]}. Fill it in, or delete the row.")
        students[number] = _student(cells, cells[0] if ids else "")
    return students, [header[column] for column in columns]


def _header_row(rows: dict[int, list[str]]) -> int | None:
    """Of the rows at the top that have a known heading, the first of those with most."""
    roles = {number: set(map(_role, rows[number])) - {None} for number in list(rows)[:_HEADER_WITHIN]}
    # No is a surname too, so it makes a header of the first row only.
    scores = {number: len(found) * (number == min(rows) or found != {"number"}) for number, found in roles.items()}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def _check(students: dict[int, Student]) -> None:
    if not 1 <= len(students) <= MOST_STUDENTS:
        raise FileError(f"it lists {len(students):,} students, and must list from 1 to {MOST_STUDENTS:,}.")
    seen: dict[str, int] = {}
    for number, student in students.items():
        if (first := seen.setdefault(student.key, number)) != number:
            raise FileError(
                f"rows {first} and {number} are the same student, {students[first].name!r}. "
                "If they are two, give each their own value in a column headed id."
            )


def read_roster(path: Path, sheet: str | None = None, encoding: str | None = None) -> Roster:
    with about(path):
        grid, *others = read_grids(path, sheet=sheet, encoding=encoding)
        cleaned = ([_clean(cell) for cell in row] for row in grid.rows)
        rows = {number: row for number, row in enumerate(cleaned, 1) if any(row)}
        if not rows:
            raise FileError("it is empty.")
        remarks = [f"Read only the sheet {grid.sheet!r}. Choose another with --sheet."] if others else []
        if (top := _header_row(rows)) is None:
            students = {number: _student(row) for number, row in rows.items()}
            remarks.append(
                f"Found no header such as id or name, so each row is a student, from {students[min(rows)].name!r} on."
            )
        else:
            students, used = _under_header({n: row for n, row in rows.items() if n > top}, rows[top])
            above = " The rows above it are left out." if top > min(rows) else ""
            remarks.append(f"Row {top} is the header; the students are named by {', '.join(used)}.{above}")
        _check(students)
    return Roster(list(students.values()), remarks)
