"""Who the students are. A student's key comes from their own row alone, so that no other row can change it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from rcnb.cases.writer import unguard
from rcnb.core.dice import Student
from rcnb.core.doubts import Choice
from rcnb.core.entry import quote
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.reading import class_words as words
from rcnb.reading.cells.grid import Grid, about, read_grids
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.headers import Vocabulary, key, keys, split_header
from rcnb.reading.locate import find_header, remarks_at, table_under
from rcnb.reading.rules import stopped
from rcnb.reading.table import Column, Table, first_few, listing, sheet_line

MOST_STUDENTS = 1000
_ROLES = {
    "id": words.IDS,
    "school id": words.SCHOOL_IDS,
    "name": words.NAMES,
    "login": words.LOGINS,
    "address": words.ADDRESSES,
    "number": words.NUMBERS,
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
    """How a column tells the students apart, if it does."""
    return next((role for role, names in _ROLES.items() if key(split_header(header).words) in keys(names)), None)


# A registrar's list opens with the course and the teacher.
VOCABULARY = Vocabulary(role_of, most_rows=1, every_row=True, searched=10)


def column_named(table: Table, option: str, name: str) -> Column:
    """By its header, or as `column E`."""
    found = [one for one in table.columns if student_key(one.header) == student_key(name)]
    found = found or [one for one in table.columns if student_key(one.place.en) == student_key(name)]
    if len(found) != 1:
        message = Text(
            "{option}: {count} columns are headed {name}. There are {columns}.",
            "{option}: 見出しが {name} の列は {count} 個です。列は {columns} です。",
        )
        columns = listing(one.title for one in table.columns)
        raise FileError(message.fill(option=option, count=len(found), name=quote(name), columns=columns))
    return found[0]


def id_choice(column: Column) -> Choice:
    meaning = Text("{place} names the students", "{place}で学生を識別する").fill(place=column.place)
    return Choice("id", "", column.place.en, meaning)


def _clean(cell: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in cell).split())


def _name(cells: Iterable[str], is_counted: bool = True) -> str:
    """A short number before a name counts rows, and moves when a student is added above."""
    parts = list(filter(None, map(_clean, cells)))
    if is_counted and len(parts) > 1 and _RUNNING_NUMBER.fullmatch(parts[0]):
        del parts[0]
    return " ".join(parts)


def _headed(table: Table, names: tuple[str, ...]) -> list[Column]:
    """The columns whose whole header is one of these."""
    return [one for one in table.columns if key(one.header) in keys(names) and _clean("".join(one.cells))]


def _seeds(table: Table, identity: Column | None, names: list[Column]) -> list[Column]:
    """The columns that a student's numbers follow from. They are those of every earlier release."""
    ids, plain_names, numbers = (_headed(table, one) for one in (words.IDS, words.NAMES, words.NUMBERS))
    if ids:
        return ids[:1]
    if plain_names:
        return numbers[:1] + plain_names
    if numbers or not (identity or names):
        return list(table.columns)
    return [identity] if identity else names


def _identity(table: Table) -> Column | None:
    """The id that the handouts show. A plain ID beside the school's is the platform's own."""
    ids = [one for one in _headed(table, words.IDS)[:1] if key(one.header) != "id"]
    ids += [one for word in words.SCHOOL_IDS for one in _headed(table, (word,))]
    ids += _headed(table, words.IDS)
    ids += [one for one in table.columns if role_of(one.header) in ("id", "school id") and any(one.cells)]
    return ids[0] if ids else None


def _students(table: Table, identity: Column | None, used: list[Column], seeds: list[Column]) -> dict[int, Student]:
    """By their rows. A platform's own rows, such as that of the points possible, are left out."""
    by_id = len(seeds) == 1 and (seeds[0] is identity or role_of(seeds[0].header) == "id")
    names = [one for one in used if role_of(one.header) == "name"]
    needed = seeds if by_id else [one for one in seeds if one in names] or seeds
    students: dict[int, Student] = {}
    ids, doubts = {}, []
    for index, number in enumerate(table.row_numbers):
        name = _name((one.cells[index] for one in used), is_counted=identity is None)
        seed = _name((one.cells[index] for one in seeds), is_counted=not by_id)
        if len(table.grid.rows[table.header_numbers[0] - 1]) == 1:  # Yamada, Taro
            name = _name(map(unguard, table.grid.rows[number - 1]), is_counted=identity is None)
            seed = seed if by_id else name
        labels = {key(name), key(_name(one.cells[index] for one in names))}
        if labels & keys(words.NOT_STUDENTS) or (not re.search(r"\w", name) and (name or not students)):
            continue
        if not _name(one.cells[index] for one in needed):
            doubts.append(words.NO_ID.doubt("", table.line(index), what=needed[0].header))
        students[number] = Student(name, student_key(seed))
        ids[number] = student_key(identity.cells[index]) if identity else ""
    if doubts:
        raise stopped(doubts)
    alike = Counter(student.key for student in students.values())
    for number, student in students.items():
        if alike[student.key] > 1 and ids[number]:  # namesakes have only their ids to go by
            students[number] = student._replace(key=ids[number])
    return students


def _under_header(table: Table, id_column: str | None) -> tuple[dict[int, Student], list[Text]]:
    """The students by their rows, and how they were read."""
    identity = column_named(table, "--id", id_column) if id_column else _identity(table)
    names = _headed(table, words.NAMES) or [one for one in table.columns if role_of(one.header) == "name"][:1]
    seeds = [identity] if identity and id_column else _seeds(table, identity, names)
    used = list(dict.fromkeys([identity, *names])) if identity else seeds
    students = _students(table, identity, used, seeds)

    message = Text(
        "Row {top} is the header. The students are named by {used}, and their numbers follow from {seeds}.",
        "{top} 行目を見出しとし、学生は {used} で表示します。問題の数値は {seeds} から決まります。",
    )
    remarks = [message.fill(top=table.header_numbers[0], used=_headers(used), seeds=_headers(seeds))]
    if table.titles:
        remarks.append(Text("The rows above it are left out.", "それより上の行は除きました。"))
    others = [number - 1 for number in table.row_numbers if number not in students]
    for row in remarks_at(table.grid, others, others):
        remarks.append(
            Text("Left out, as no student: {row}.", "学生ではないため除きました: {row}。").fill(row=row.quoted)
        )
    remarks += unused_columns([one for one in table.columns if one not in (*used, *seeds)])
    for one in used:
        unknown = tidy(one.header).removeprefix(split_header(one.header).words).strip()
        if role_of(one.header) and unknown and not (id_column and one is identity):
            choices = [id_choice(one)] if one is identity else []
            remarks.append(words.UNKNOWN_ID_WORD.doubt("", one.title, choices, words=quote(unknown)).with_advice)
    return students, remarks


def _headers(columns: Sequence[Column]) -> Text:
    return first_few([quote(one.header) for one in columns])


def unused_columns(columns: Sequence[Column]) -> list[Text]:
    names = ", ".join(quote(one.header) for one in columns if one.header)
    return [Text("Columns not used: {names}.", "使用しなかった列: {names}。").fill(names=names)] if names else []


def _without_header(grid: Grid) -> tuple[dict[int, Student], list[Text]]:
    names = {number: _name(map(unguard, row)) for number, row in enumerate(grid.rows, 1)}
    students = {number: Student(name, student_key(name)) for number, name in names.items() if name}
    message = Text(
        "Found no header such as id or name, so each row is a student, from {first!r} on.",
        "学籍番号や氏名の見出しがないため、{first!r} 以降の各行を学生とします。",
    )
    return students, [message.fill(first=next(filter(None, names.values()), ""))]


def _check(students: dict[int, Student]) -> None:
    if not 1 <= len(students) <= MOST_STUDENTS:
        message = Text(
            "it lists {n:,} students, and must list from 1 to {most:,}.",
            "学生が {n:,} 人です。1～{most:,} 人とします。",
        )
        raise FileError(message.fill(n=len(students), most=MOST_STUDENTS))
    seen: dict[str, int] = {}
    doubts = []
    for number, student in students.items():
        first = min(seen.setdefault(one, number) for one in (student.key, student_key(student.name)))
        if first != number:
            fields = {"first": first, "second": number, "name": students[first].name}
            doubts.append(words.SAME_STUDENT.doubt("", sheet_line(number), (), None, "", **fields))
    if doubts:
        raise stopped(doubts)


def read_roster(
    path: Path, sheet: str | None = None, encoding: str | None = None, id_column: str | None = None
) -> Roster:
    with about(path):
        grid, *others = read_grids(path, sheet=sheet, encoding=encoding)
        vocabulary = VOCABULARY._replace(name_of=lambda text: "given" if text == id_column else role_of(text))
        found = find_header(grid, vocabulary)
        first = next(at for at, row in enumerate(grid.rows) if "".join(row).strip())
        # No is a surname too, so it makes a header of the first row only.
        if not found.score or (set(found.named.values()) <= {"number", "login", "address"} and found.at > first):
            found = found._replace(at=first, named={})
        if not "".join(cell for row in grid.rows[found.at + 1 :] for cell in row).strip() and found.score:
            _check({})
        students, remarks = (
            _under_header(table_under(found), id_column) if found.score or id_column else _without_header(grid)
        )
        _check(students)
    if others:
        message = Text(
            "Read only the sheet {sheet!r}. Choose another with --sheet.",
            "シート {sheet!r} のみを読みました。他のシートは --sheet で指定します。",
        )
        remarks.insert(0, message.fill(sheet=grid.sheet))
    return Roster(list(students.values()), [*grid.notes, *remarks])
