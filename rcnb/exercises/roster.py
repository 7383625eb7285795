"""Who the students are. A student's key comes from their own row alone, so that no other row can change it."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from rcnb.cases.writer import unguard
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.exercises.numbers import Student
from rcnb.reading.cells.grid import about, read_grids

MOST_STUDENTS = 1000
HEADER_WITHIN = 10  # rows; a registrar's list opens with the course and the teacher
_ROLES = {
    "id": re.compile(r"(student)?id|student(number|no)|学籍番号|学生証?番号|学生id"),
    "name": re.compile(r"(student|full|first|last|given|family|sur)?names?|students?|(学生)?氏名|名前|学生名?|姓|名"),
    "number": re.compile(r"no|number|#|(出席)?番号"),
}
_RUNNING_NUMBER = re.compile(r"\d{1,3}\.?")


class Roster(NamedTuple):
    students: list[Student]
    remarks: list[Text]  # how the file was read, for the teacher to check


def student_key(text: str) -> str:
    """Letter case, spaces and full-width letters make no other student."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def numbered(count: int) -> list[Student]:
    if not 1 <= count <= MOST_STUDENTS:
        message = Text(
            "--students {n} is not a count from 1 to {most:,}.", "--students {n}: 人数は 1～{most:,} とします。"
        )
        raise InputError(message.fill(n=count, most=MOST_STUDENTS))
    return [Student(name, student_key(name)) for name in (f"student-{number:03}" for number in range(1, count + 1))]


def role_of(header: str) -> str | None:
    plain = re.sub(r"[._-]", "", student_key(header))
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(plain)), None)


def _clean(cell: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in unguard(cell)).split())


def _student(cells: Iterable[str], identity: str = "") -> Student:
    """A short number before a name counts rows, and moves when a student is added above."""
    parts = [cell for cell in cells if cell]
    if not identity and len(parts) > 1 and _RUNNING_NUMBER.fullmatch(parts[0]):
        del parts[0]
    name = " ".join(parts)
    return Student(name, student_key(identity or name))


def _under_header(rows: dict[int, list[str]], header: list[str]) -> tuple[dict[int, Student], list[str]]:
    """The students by row, and the headers of the columns that name them."""
    ids, names, numbers = ([i for i, cell in enumerate(header) if role_of(cell) == role] for role in _ROLES)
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
            message = Text(
                "row {number} has no {what}. Fill it in, or delete the row.",
                "{number} 行目に {what} がありません。記入するか、行を削除してください。",
            )
            raise FileError(message.fill(number=number, what=header[columns[needed[0]]]))
        students[number] = _student(cells, cells[0] if ids else "")
    return students, [header[column] for column in columns]


def _header_row(rows: dict[int, list[str]]) -> int | None:
    """Of the rows at the top that have a known heading, the first of those with most."""
    roles = {number: set(map(role_of, rows[number])) - {None} for number in list(rows)[:HEADER_WITHIN]}
    # No is a surname too, so it makes a header of the first row only.
    scores = {number: len(found) for number, found in roles.items() if number == min(rows) or found != {"number"}}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def _check(students: dict[int, Student]) -> None:
    if not 1 <= len(students) <= MOST_STUDENTS:
        message = Text(
            "it lists {n:,} students, and must list from 1 to {most:,}.",
            "学生が {n:,} 人です。1～{most:,} 人とします。",
        )
        raise FileError(message.fill(n=len(students), most=MOST_STUDENTS))
    seen: dict[str, int] = {}
    for number, student in students.items():
        first = seen.setdefault(student.key, number)
        if first != number:
            message = Text(
                "rows {first} and {number} are the same student, {name!r}. "
                "If they are two, give each their own value in a column headed id.",
                "{first} 行目と {number} 行目が同じ学生 {name!r} です。別人であれば、学籍番号の列で区別してください。",
            )
            raise FileError(message.fill(first=first, number=number, name=students[first].name))


def read_roster(path: Path, sheet: str | None = None, encoding: str | None = None) -> Roster:
    with about(path):
        grid, *others = read_grids(path, sheet=sheet, encoding=encoding)
        cleaned = ([_clean(cell) for cell in row] for row in grid.rows)
        rows = {number: row for number, row in enumerate(cleaned, 1) if any(row)}
        if not rows:
            raise FileError(Text("it is empty.", "空です。"))
        remarks = list(grid.notes)
        if others:
            message = Text(
                "Read only the sheet {sheet!r}. Choose another with --sheet.",
                "シート {sheet!r} のみを読みました。他のシートは --sheet で指定します。",
            )
            remarks.append(message.fill(sheet=grid.sheet))
        top = _header_row(rows)
        if top is None:
            students = {number: _student(row) for number, row in rows.items()}
            message = Text(
                "Found no header such as id or name, so each row is a student, from {first!r} on.",
                "学籍番号や氏名の見出しがないため、{first!r} 以降の各行を学生とします。",
            )
            remarks.append(message.fill(first=students[min(rows)].name))
        else:
            students, used = _under_header({n: row for n, row in rows.items() if n > top}, rows[top])
            above = Text(" The rows above it are left out.", "それより上の行は除きました。") if top > min(rows) else ""
            message = Text(
                "Row {top} is the header; the students are named by {used}.{above}",
                "{top} 行目を見出しとし、学生は {used} で識別します。{above}",
            )
            remarks.append(message.fill(top=top, used=", ".join(used), above=above))
        _check(students)
    return Roster(list(students.values()), remarks)
