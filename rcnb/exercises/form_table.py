"""Answers as a table from a form: a row for each response, a column that names the student, and one for each step."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rcnb.core.doubts import Choice, Doubt
from rcnb.core.entry import quote
from rcnb.core.errors import FileError, unknown
from rcnb.core.expr import Symbol
from rcnb.core.text import Text
from rcnb.exercises.answers import InUnit
from rcnb.exercises.steps import as_keyword
from rcnb.exercises.submissions import Register, Submission
from rcnb.reading import class_words as words
from rcnb.reading import roster, titles
from rcnb.reading.cells.grid import read_grids
from rcnb.reading.cells.numbers import Stored, decimal_mark, tidy
from rcnb.reading.headers import (
    Header,
    any_of,
    clean_unit,
    is_unit,
    key,
    keys,
    may_be_unit,
    mentions,
    parse_header,
    size_of,
    spelling,
    split_bracket,
    split_header,
)
from rcnb.reading.locate import find_header, is_value, table_under
from rcnb.reading.rules import stopped
from rcnb.reading.table import Column, Table, listing, sheet_line, words_of
from rcnb.reading.vocabulary import LIKELY_UNITS

_QUESTION_NUMBER = re.compile(r"^(?:(?:Q|Question|[設質]?問題?)\s*\d+[.):]?|\(?\d+[.):]|\([a-z]\))\s*", re.I)
_NUMBERED = re.compile(rf"(?:({any_of(words.QUESTIONS)})|{any_of(words.RESPONSES)})\s*(\d+)", re.I)
_COUNT = r"(?<![\d×x^])\d(?!\d)|\d+(?= ?[p点])"  # of an equation, or of points
_FIRST_WORD = re.compile(r"[A-Za-zα-ω][\wα-ω]*", re.ASCII)


class TableOptions(NamedTuple):
    id_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    map: Sequence[str] = ()  # as "V_c=column E [tf]"


class Question(NamedTuple):
    symbol: Symbol
    column: Column  # of its answers, headed by the question
    header: Header  # with the words after the step's name
    is_stated: bool = False  # by --map


def _step_of(text: str, symbols: Sequence[Symbol]) -> tuple[Symbol, str] | None:
    """The step that a question opens with, as in "3. V_c [kN]: the concrete's share", and the words after it."""
    title, _, more = split_header(_QUESTION_NUMBER.sub("", tidy(text))).words.partition(":")
    for spelt in (spelling, key):  # another spelling, such as V c or BETA_D, will do only as the whole title
        whole = [symbol for symbol in symbols if spelt(symbol.name) == spelt(title)]
        if len(whole) == 1:
            return whole[0], more
    word = _FIRST_WORD.match(title)
    for symbol in symbols if word else ():
        if word and spelling(word[0]) in (spelling(symbol.name), spelling(f"{symbol.name}_used")):
            return symbol, f"{title[word.end() :]} {more}"
    return None


def _question(column: Column, symbols: Sequence[Symbol]) -> Question | None:
    found = _step_of(column.header, symbols)
    header = parse_header(_QUESTION_NUMBER.sub("", tidy(column.header)), roster.VOCABULARY, column.unit_cell)
    if found is None or any(key(word) in keys(words.ABOUT_ANSWERS) for word in (found[1], *header.left_over)):
        return None
    symbol, rest = found
    header = header.as_one_of(symbol.unit)
    in_words = [unit for unit in titles.units_in(rest) if size_of(unit, symbol.unit)]
    unit, *others = dict.fromkeys(filter(None, (header.unit, *in_words))) or [""]
    return Question(symbol, column, header._replace(words=rest, unit=unit, left_over=(*header.left_over, *others)))


def _stated(table: Table, symbols: Sequence[Symbol], typed: str) -> Question:
    name, _, target = (part.strip() for part in typed.partition("="))
    known = {as_keyword(symbol.name): symbol for symbol in symbols}
    if as_keyword(name) not in known:
        raise FileError(unknown(Text("step in --map", "--map の項目"), name, known))
    symbol, (before, unit) = known[as_keyword(name)], split_bracket(target)
    if unit is None or any(column.header == target for column in table.columns):
        column = roster.column_named(table, "--map", target)
        return Question(
            symbol, column, parse_header(column.header, roster.VOCABULARY, column.unit_cell)._replace(words="")
        )
    if not symbol.choices and not size_of(clean_unit(unit), symbol.unit):
        message = Text(
            "--map {typed}: {unit} is not a unit of {step}.", "--map {typed}: {unit} は {step} の単位ではありません。"
        )
        raise FileError(message.fill(typed=quote(typed), unit=quote(unit), step=name))
    return Question(symbol, roster.column_named(table, "--map", before), Header("", clean_unit(unit)), is_stated=True)


def _under_their_questions(table: Table) -> Iterator[Column]:
    """Moodle has each question's text in a column beside its answers, and may shuffle the questions for each student."""
    numbered = {column: _NUMBERED.fullmatch(tidy(column.header)) for column in table.columns}
    questions = {found[2]: column for column, found in numbered.items() if found and found[1]}
    by_text: dict[str, tuple[Column, list[str]]] = {}
    for column, found in numbered.items():
        if not found or found[2] not in questions:
            yield column
        elif not found[1]:
            for index, (text, cell) in enumerate(zip(questions[found[2]].cells, column.cells, strict=True)):
                by_text.setdefault(text, (column, [""] * len(column.cells)))[1][index] = cell
    for text, (column, cells) in by_text.items():
        if text.strip(" -"):
            yield replace(column, header=text, cells=cells)


def _with_units(table: Table, register: Register) -> Table:
    """A first row that has no student and no number is one of units."""
    first = [column.cells[0] for column in table.columns]
    if any(map(register.fitting, first)) or any(map(is_value, first)) or len(table.row_numbers) == 1:
        return table
    if not any(is_unit(cell) or cell.strip().startswith(("(", "[", "（")) for cell in first):
        return table
    columns = tuple(replace(one, unit_cell=one.cells[0], cells=one.cells[1:]) for one in table.columns)
    return replace(table, columns=columns, row_numbers=table.row_numbers[1:])


def _choices(symbol: Symbol, column: Column) -> list[Choice]:
    meaning = Text("{place} answers {step}", "{place}が {step} の解答").fill(place=column.place, step=symbol.name)
    units = LIKELY_UNITS.get(symbol.unit, (symbol.unit,))
    return [Choice("map", as_keyword(symbol.name), f"{column.place.en} [{unit}]", meaning, unit) for unit in units]


def _not_understood(question: Question, text: str) -> str:
    """Without the words of the step's own meaning, those that any question has, and the number of its points."""
    meaning = re.findall(r"[^\W_]+", " ".join(question.symbol.meaning))
    known = any_of((*words.ASKING, *meaning, question.header.unit or "-"))
    rest = re.sub(rf"(?<![a-z]){known}(?![a-z])|{_COUNT}", " ", text, flags=re.IGNORECASE)
    return " ".join(re.findall(r"[^\W_]+", rest))


def _against_its_unit(question: Question) -> str:
    """What keeps a question's unit from being clear, if anything does."""
    symbol, _, header, _ = question
    if symbol.choices:
        return ""
    if header.unit and not size_of(header.unit, symbol.unit):
        return header.unit
    if header.multiplier != 1:
        return f"×{header.multiplier:g}"
    for word in header.left_over:
        if is_unit(word) or (not header.unit and may_be_unit(word) and _not_understood(question, word)):
            return word
    return " ".join(found.words for found in titles.multipliers_in(header.words))


def _doubts_of_questions(questions: list[Question]) -> Iterator[Doubt]:
    first: dict[str, Column] = {}
    unknown_words, example = [], None
    for one in questions:
        symbol, column, header, _ = one
        other, choices = first.setdefault(symbol.name, column), _choices(symbol, column)
        if other is not column and any(map(all, zip(other.cells, column.cells, strict=True))):
            both = [*_choices(symbol, other), *choices]
            yield words.TWO_COLUMNS.doubt("", other.title, both, other=column.title, step=symbol.name)
        if odd := _against_its_unit(one):
            yield words.ANSWER_UNIT.doubt("", column.title, choices, words=quote(odd), step=symbol.name)
        elif rest := _not_understood(one, " ".join((header.words, *header.left_over))):
            unknown_words.append(
                Text("{rest} in {place}", "{place}の {rest}").fill(rest=quote(rest), place=column.place)
            )
            example = example or one
    if example:
        choices = _choices(example.symbol, example.column)
        yield words.ANSWER_WORDS.doubt("", example.column.place, choices, words=listing(unknown_words))


def _doubts_of_lines(table: Table, questions: list[Question]) -> Iterator[Doubt]:
    unstated = [one for one in questions if not one.is_stated]
    for title in table.titles if unstated else ():
        found = [one.words for one in titles.multipliers_in(title.text)]
        found += titles.units_in(title.text) + titles.unknown_units_in(title.text)
        if found:
            choices = _choices(unstated[-1].symbol, unstated[-1].column)
            yield words.ANSWERS_TITLE.doubt("", title.place, choices, words=quote(" ".join(found)))
    rows = table.grid.rows
    for number in table.row_numbers if table.grid.separator else ():
        if words_of(rows[number - 1][len(rows[table.header_numbers[0] - 1]) :]):
            yield words.UNEVEN_ROW.doubt("", sheet_line(number))


def _doubts_of_unused(columns: list[Column]) -> Iterator[Doubt]:
    """Where a step has no column, one of these may be it."""
    for column in columns:
        is_known = roster.role_of(column.header) or mentions(column.header, words.ABOUT_ANSWERS)
        if not is_known and any(map(is_value, column.cells)):
            choice = Choice("map", "STEP", column.place.en, Text("it answers STEP", "その列が STEP の解答"))
            yield words.UNUSED_ANSWERS.doubt("", column.title, [choice])


def _identity(table: Table, free: list[Column], register: Register) -> tuple[Column, list[Doubt]]:
    """The column that names most students. No other may name different ones."""
    if any(key(one.header) in keys(words.COUNTING_FORM) for one in free):
        free = [one for one in free if one.position or key(one.header) != "id"]
    named = {}
    for one in free:
        may_name = roster.role_of(one.header) or mentions(one.header, words.ADDRESSES)
        if may_name or not mentions(one.header, words.ABOUT_ANSWERS):
            named[one] = [
                register.fitting(cell) if may_name or register.is_exact(cell) else set() for cell in one.cells
            ]
    counts = {one: (sum(len(fit) == 1 for fit in fits), sum(map(bool, fits))) for one, fits in named.items()}
    best = max(counts, key=lambda one: (counts[one], sum(map(register.is_exact, one.cells))), default=None)
    if best is None or not any(counts[best]):
        raise words.NO_STUDENTS.error("")
    doubts = []
    for other, fits in named.items():
        differ = [index for index, (a, b) in enumerate(zip(named[best], fits, strict=True)) if a and b and not a & b]
        if differ and 2 * counts[other][1] >= counts[best][1]:
            choices = map(roster.id_choice, (best, other))
            doubts.append(
                words.TWO_IDENTITIES.doubt("", best.title, choices, other=other.title, lines=table.lines(differ))
            )
    return best, doubts


def _table(path: Path, symbols: Sequence[Symbol], options: TableOptions) -> Table:
    def name_of(text: str) -> str | None:
        step = _step_of(text, symbols)
        return (
            f"step {step[0].name}"
            if step
            else f"step {text}"
            if _NUMBERED.fullmatch(tidy(text))
            else roster.role_of(text)
        )

    grids = read_grids(path, sheet=options.sheet, encoding=options.encoding)
    found = [find_header(grid, roster.VOCABULARY._replace(name_of=name_of)) for grid in grids]
    found = [one for one in found if options.map or any(name.startswith("step ") for name in one.named.values())]
    found = [one for one in found if "first_wrong" not in one.grid.rows[one.at]]  # which a gradebook has
    if len(found) > 1:
        raise FileError(
            Text(
                "several sheets have answers. Choose with --sheet NAME.",
                "解答のあるシートが複数あります。--sheet で指定してください。",
            )
        )
    if not found:
        raise _no_answers(symbols)
    return table_under(found[0])


def _no_answers(symbols: Sequence[Symbol]) -> FileError:
    message = Text(
        'it is no table of answers: their columns are headed {names}. For other headers, give --map "STEP=column E".',
        '解答の表ではありません。解答の列の見出しは {names} とします。見出しが異なる場合は --map "項目=column E" で指定してください。',
    )
    return FileError(message.fill(names=", ".join(as_keyword(symbol.name) for symbol in symbols)))


def _answers(questions: list[Question], index: int, mark: str | None) -> dict[str, str]:
    answers: dict[str, str] = {}
    for symbol, column, header, is_stated in questions:
        cell = column.cells[index].strip()
        if mark == "," and not isinstance(
            column.cells[index], Stored
        ):  # 1.027 then has the two readings that 1,027 always has
            cell = re.sub(r"(?<=\d)\.(?=\d{3}(?!\d))(?!.*,)", ",", cell)
        if header.unit or is_stated:
            cell = InUnit(cell)
            cell.unit = header.unit
        answers[symbol.name] = answers.get(symbol.name) or cell
    return answers


def read_form_table(
    path: Path, source: str, symbols: Sequence[Symbol], register: Register, options: TableOptions
) -> tuple[list[Submission], list[Text]]:
    """The responses, and how the table was read. Raises DoubtsError with all that is not clear."""
    table = _table(path, symbols, options)
    table = _with_units(replace(table, columns=tuple(_under_their_questions(table))), register)
    stated = [_stated(table, symbols, typed) for typed in options.map]
    found = [_question(column, symbols) for column in table.columns if column not in [one.column for one in stated]]
    questions = [*stated, *(one for one in found if one and all(one.symbol is not other.symbol for other in stated))]
    if not questions:
        raise _no_answers(symbols)
    free = [column for column in table.columns if column not in [one.column for one in questions]]
    doubts: list[Doubt] = []
    if options.id_column:
        identity = roster.column_named(table, "--id", options.id_column)
    else:
        identity, doubts = _identity(table, free, register)
    unused = [column for column in free if column is not identity]
    lacking = [symbol for symbol in symbols if all(one.symbol is not symbol for one in questions)]
    doubts += [*_doubts_of_questions(questions), *_doubts_of_lines(table, questions)]
    doubts += _doubts_of_unused(unused if lacking else [])
    if any(doubt.stops for doubt in doubts):
        raise stopped(doubts)

    remarks = [
        Text("The students are named by {column}.", "学生は {column}で識別しました。").fill(column=identity.title)
    ]
    remarks += [
        Text("As you stated: {typed}.", "指定に従いました: {typed}。").fill(typed=typed) for typed in options.map
    ]
    if lacking:
        message = Text(
            "These steps have no column, and are not marked: {names}.", "列のない項目は採点しません: {names}。"
        )
        remarks.append(message.fill(names=", ".join(as_keyword(symbol.name) for symbol in lacking)))
    remarks += roster.unused_columns(unused)
    remarks += [Text("Warning: {doubt}", "警告: {doubt}").fill(doubt=doubt.with_advice) for doubt in doubts]
    mark = decimal_mark(cell for one in questions for cell in one.column.cells)
    submissions = [
        Submission(
            f"{source}:{number}", identity.cells[index].strip(), _answers(questions, index, mark), is_from_a_form=True
        )
        for index, number in enumerate(table.row_numbers)
        if words_of(table.grid.rows[number - 1])
    ]
    return submissions, [*table.grid.notes, *remarks]
