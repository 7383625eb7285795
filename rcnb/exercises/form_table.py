"""Answers as a table from a form: a row for each response, a column that names the student, and one for each step."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rcnb.cases.writer import unguard
from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.expr import Symbol
from rcnb.core.text import Text
from rcnb.exercises.roster import HEADER_WITHIN, role_of, student_key
from rcnb.exercises.steps import as_keyword
from rcnb.exercises.submissions import Register, Submission
from rcnb.reading.cells.grid import Grid, column_letter, read_grids
from rcnb.reading.cells.numbers import split_number, tidy
from rcnb.reading.tables.headers import clean_unit, size_of

_QUESTION_NUMBER = re.compile(r"^(?:(?:Q|問)\s*\d+[.):]?|\(?\d+[.):])\s*")
_FIRST_WORD = re.compile(r"\w+", re.ASCII)
_IN_BRACKETS = re.compile(r"[\[(]([^\[\]()]+)[\])]")


class TableOptions(NamedTuple):
    id_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None


class AnswerColumn(NamedTuple):
    position: int
    unit: str  # that its header gives


def _step_of(header: str, symbols: Sequence[Symbol]) -> Symbol | None:
    """The step that a header opens with, as in "3. V_c [kN]: the concrete's share"."""
    text = _QUESTION_NUMBER.sub("", tidy(header))
    word = _FIRST_WORD.match(text)
    if word is None:
        return None
    # Another spelling, such as V c or BETA_D, will do only as the whole title.
    title = _loosely(re.split(r"[\[(:]", text)[0])
    whole = [symbol for symbol in symbols if _loosely(symbol.name) == title]
    if len(whole) == 1:
        return whole[0]
    for symbol in symbols:
        if word[0] in (symbol.name, as_keyword(symbol.name), f"{symbol.name}_used"):
            return symbol
    return None


def _loosely(name: str) -> str:
    return re.sub(r"[_\s]", "", name).casefold()


def _answer_columns(header: list[str], symbols: Sequence[Symbol]) -> dict[str, AnswerColumn]:
    columns: dict[str, AnswerColumn] = {}
    for position, text in enumerate(header):
        symbol = _step_of(text, symbols)
        if symbol is None:
            continue
        if symbol.name in columns:
            message = Text(
                "the columns {first} and {second} are both headed {name}. Rename one.",
                "{first} 列と {second} 列の見出しがどちらも {name} です。一方の見出しを変更してください。",
            )
            first = column_letter(columns[symbol.name].position)
            raise FileError(message.fill(first=first, second=column_letter(position), name=symbol.name))
        units = [clean_unit(inside) for inside in _IN_BRACKETS.findall(tidy(text))]
        unit = next((unit for unit in units if unit and size_of(unit, symbol.unit)), "")
        columns[symbol.name] = AnswerColumn(position, unit)
    return columns


def _cell(row: Sequence[str], position: int) -> str:
    return unguard(row[position]).strip() if position < len(row) else ""


def _id_column(header: list[str], rows: list[list[str]], free: list[int], register: Register) -> int:
    """The column that names most students. A form's own count of its responses may pass for one, and then we ask."""
    for find in (register.exactly, register.find):
        found = {}
        for position in free:
            if find == register.exactly or role_of(header[position]) or re.search("mail|メール", header[position]):
                found[position] = [find(_cell(row, position)) for row in rows]
        counts = {position: sum(one is not None for one in students) for position, students in found.items()}
        if not any(counts.values()):
            continue
        best = max(counts, key=counts.__getitem__)
        for other, students in found.items():
            differ = [None not in pair and pair[0] != pair[1] for pair in zip(found[best], students, strict=True)]
            if any(differ) and 2 * counts[other] >= counts[best]:
                message = Text(
                    "the columns {one} and {other} name different students. Say which to go by, with --id COLUMN.",
                    "列 {one} と列 {other} が別の学生を指しています。どちらを用いるかを --id 列名 で指定してください。",
                )
                raise FileError(message.fill(one=quote(header[best]), other=quote(header[other])))
        return best
    raise FileError(
        Text(
            "no column has the id or the name of a student of this class. Name it with --id COLUMN.",
            "このクラスの学生の学籍番号や氏名の列が見つかりません。--id 列名 で指定してください。",
        )
    )


def _named_column(header: list[str], name: str) -> int:
    found = [position for position, text in enumerate(header) if student_key(text) == student_key(name)]
    if len(found) != 1:
        message = Text(
            "--id: {count} columns are headed {name}. The headers: {headers}.",
            "--id: 見出しが {name} の列は {count} 個です。見出し: {headers}。",
        )
        raise FileError(message.fill(count=len(found), name=quote(name), headers=", ".join(map(quote, header))))
    return found[0]


def _header_row(grid: Grid, symbols: Sequence[Symbol]) -> int | None:
    counts = [sum(_step_of(cell, symbols) is not None for cell in row) for row in grid.rows[:HEADER_WITHIN]]
    return counts.index(max(counts)) if any(counts) else None


def _row_of_units(
    row: Sequence[str], columns: dict[str, AnswerColumn], symbols: Sequence[Symbol]
) -> dict[str, AnswerColumn]:
    """The columns that this row gives a unit to."""
    found = {}
    for symbol in symbols:
        if symbol.name in columns:
            unit = clean_unit(_cell(row, columns[symbol.name].position))
            if unit and size_of(unit, symbol.unit):
                found[symbol.name] = columns[symbol.name]._replace(unit=unit)
    return found


def _with_unit(cell: str, unit: str) -> str:
    parts = split_number(cell, ".")
    return f"{cell} {unit}" if unit and parts and not parts[1] else cell


def read_form_table(
    path: Path, source: str, symbols: Sequence[Symbol], register: Register, options: TableOptions
) -> tuple[list[Submission], list[Text]]:
    """The responses, and how the table was read."""
    tables = []
    for grid in read_grids(path, sheet=options.sheet, encoding=options.encoding):
        top = _header_row(grid, symbols)
        if top is not None and "first_wrong" not in grid.rows[top]:  # which a gradebook has
            tables.append((grid, top))
    if len(tables) != 1:
        message = Text(
            "it is no table of answers: their columns are headed {names}.",
            "解答の表ではありません。解答の列の見出しは {names} とします。",
        )
        if tables:
            message = Text(
                "several sheets have answers. Choose with --sheet NAME.",
                "解答のあるシートが複数あります。--sheet で指定してください。",
            )
        raise FileError(message.fill(names=", ".join(as_keyword(symbol.name) for symbol in symbols)))
    grid, top = tables[0]
    header = [cell.strip() for cell in grid.rows[top]]
    rows = {number: row for number, row in enumerate(grid.rows[top + 1 :], top + 2) if "".join(row).strip()}
    columns = _answer_columns(header, symbols)
    free = [position for position in range(len(header)) if position not in {one.position for one in columns.values()}]
    identity = _named_column(header, options.id_column) if options.id_column else None
    if identity is None:
        identity = _id_column(header, list(rows.values()), free, register)

    if not _cell(rows.get(top + 2, []), identity) and (units := _row_of_units(rows.get(top + 2, []), columns, symbols)):
        columns |= units
        del rows[top + 2]

    submissions = []
    for number, row in rows.items():
        if grid.separator and "".join(row[len(header) :]).strip():
            message = Text(
                "row {number} has more cells than the header. A number with a comma in it needs quotation marks.",
                "{number} 行目のセル数が見出しより多くなっています。カンマを含む数値は引用符で囲んでください。",
            )
            raise FileError(message.fill(number=number))
        answers = {name: _with_unit(_cell(row, position), unit) for name, (position, unit) in columns.items()}
        submissions.append(Submission(f"{source}:{number}", _cell(row, identity), answers, is_from_a_form=True))

    remarks = [Text("The students are named by column {name}.", "学生は列 {name} で識別しました。")]
    remarks[0] = remarks[0].fill(name=quote(header[identity]))
    if lacking := [as_keyword(symbol.name) for symbol in symbols if symbol.name not in columns]:
        message = Text(
            "These steps have no column, and are not marked: {names}.", "列のない項目は採点しません: {names}。"
        )
        remarks.append(message.fill(names=", ".join(lacking)))
    if unused := [quote(header[position]) for position in free if position != identity and header[position]]:
        remarks.append(Text("Columns not used: {names}.", "使用しなかった列: {names}。").fill(names=", ".join(unused)))
    return submissions, [*grid.notes, *remarks]
