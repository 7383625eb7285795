"""`rcnb exercises` and `rcnb mark`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from rcnb.cli.common import CASE_FAILED, Force, Lang, ModelName, Units, load_paper, tell, tell_wrote
from rcnb.cli.site import RuntimeOption
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale

_NO_RUNTIME = Text(
    "The handouts can be filled in and handed in, but have no check in the browser: its runtime is not on this machine. "
    "To add it, run `rcnb site` once with a network, or give --runtime DIR, and run this again.",
    "配布物は記入と提出ができますが、ブラウザー用のランタイムがこのコンピューターにないため、ブラウザーでの答え合わせはできません。"
    "追加するには、ネットワークのある環境で `rcnb site` を一度実行するか、--runtime DIR を指定して再実行してください。",
)
_DREW_AGAIN = Text(
    "{name} drew the numbers of {other}, who is listed earlier, and drew again. "
    "To keep a sheet that is already handed out, list new students last.",
    "{name} の数値が名簿で先の {other} と同じになったため、引き直しました。"
    "配布済みの問題を変えないためには、新しい学生を名簿の最後に追加してください。",
)


def _runtime(folder: Path | None) -> dict[str, bytes] | None:
    """From `folder` or the cache, and never from the network."""
    from rcnb.site import runtime

    try:
        return runtime.files(folder, download=False)
    except FileError:
        if folder is not None:
            raise
        tell(_NO_RUNTIME)
        return None


def exercises(
    model: ModelName,
    students: Annotated[
        str,
        typer.Option(
            metavar="N|FILE", help="How many students, or a roster (CSV, text or a workbook) that lists them."
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the handouts and the answers.")],
    seed: Annotated[
        str, typer.Option(metavar="S", help="Any number or word. The same seed gives the same numbers.")
    ] = "1",
    graded: Annotated[
        bool, typer.Option("--graded", help="Leave the self-check and the solution out of the handouts.")
    ] = False,
    runtime: RuntimeOption = None,
    id_column: Annotated[
        str | None,
        typer.Option("--id", metavar="COL", help="The roster's column of ids, which the numbers follow from."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The roster's sheet; the first by default.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The roster's encoding, if it is not found by itself.")
    ] = None,
    lang: Lang = "en",
    units: Units = "si",
) -> None:
    """Write a problem for each student, with their own numbers, and the teacher's answers."""
    from rcnb.exercises.classroom import write_exercises
    from rcnb.exercises.numbers import draw_exercises
    from rcnb.reading.roster import numbered, read_roster

    paper, say = load_paper(model), Locale(lang, units)
    if not seed.isprintable():
        message = Text("--seed {seed!r} must be a number or a word.", "--seed {seed!r}: 数か語を指定してください。")
        raise InputError(message.fill(seed=seed))
    if re.fullmatch(r"[+-]?\d{1,12}", students):
        listed = numbered(int(students))
    elif students == "-" or (students and Path(students).exists()):
        listed, remarks = read_roster(Path(students), sheet, encoding, id_column)
        for remark in remarks:
            tell(remark)
    else:
        message = Text(
            "--students {given!r} is neither a whole number nor a file that exists.",
            "--students {given!r} は、整数でも、存在するファイルでもありません。",
        )
        raise InputError(message.fill(given=students))
    drawn = draw_exercises(paper, listed, seed)
    for one in drawn:
        if one.clashed_with:
            tell(_DREW_AGAIN.fill(name=one.student.name, other=one.clashed_with.name))
    for remark in write_exercises(paper, drawn, seed, out, say, graded, None if graded else _runtime(runtime)):
        tell(remark)
    message = Text(
        "Wrote {n} {exercises}. Give each student only their own files from {handouts}, with its folder assets. "
        "The answers are in {index}",
        "{n} 人分の{exercises}を作成しました。各学生には {handouts} の本人のファイルと assets フォルダのみを配布してください。"
        "解答: {index}",
    )
    word = Text("exercise", "問題") if len(drawn) == 1 else Text("exercises", "問題")
    tell(message.fill(exercises=word, n=len(drawn), handouts=out / "handouts", index=out / "index.html"))


def _write_both(gradebook: Path, table: bytes, page: Path, mistakes: bytes, force: bool) -> None:
    """If either fails, no page of an earlier marking stays beside a new gradebook."""
    from rcnb.system.files import cannot_write, write_new

    if not force and page.exists():
        write_new(page, mistakes)  # refuses, unless it is the same
    elif page.is_file():
        try:
            page.unlink()
        except OSError as error:
            raise cannot_write(page, error) from None
    write_new(gradebook, table, force)
    write_new(page, mistakes)


def mark(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The folder that `rcnb exercises` wrote.")],
    submissions: Annotated[
        list[Path],
        typer.Argument(metavar="SUBMISSIONS", help="A folder of answers files or notebooks, or a table from a form."),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The gradebook, .csv or .xlsx.")],
    id_column: Annotated[
        str | None, typer.Option("--id", metavar="COL", help="The table's column that names the student.")
    ] = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--map", metavar="STEP=COL", help="A step's column, as in 'V_c=column E [tf]'. May be repeated."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The table's sheet.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The table's encoding, if it is not found by itself.")
    ] = None,
    force: Force = False,
    lang: Lang = "en",
) -> None:
    """Mark what the students handed in: a gradebook, and a page of the commonest mistakes beside it.

    No notebook is run. Exits with 1 if some work could not be marked.
    """
    from rcnb.cases.writer import csv_bytes, is_xlsx, xlsx_bytes
    from rcnb.exercises.class_file import read_class
    from rcnb.exercises.form_table import TableOptions
    from rcnb.exercises.gradebook import Gradebook
    from rcnb.exercises.mistakes import NOTHING_MARKED, mistakes_page

    as_workbook, page = is_xlsx(out), out.with_name(f"{out.stem}-mistakes.html")
    if out.resolve() in [path.resolve() for path in submissions]:
        message = Text(
            "--out {out} is the students' own table. Choose another name.",
            "--out {out} は解答の表です。別の名前にしてください。",
        )
        raise InputError(message.fill(out=out))
    class_set = read_class(folder)
    book = Gradebook(class_set)
    book.read(
        submissions, TableOptions(id_column, sheet, encoding, columns or ()), skip=[out.resolve(), page.resolve()]
    )
    for message in (*book.remarks, *book.faults):
        tell(message)
    marks = book.columns()
    table = xlsx_bytes(marks, [name for name in marks if name != "score"]) if as_workbook else csv_bytes(marks)
    is_default = getattr(context.get_parameter_source("lang"), "name", "") == "DEFAULT"
    say = class_set.say if is_default else Locale(lang, class_set.say.units)  # the page is for the class to read
    _write_both(out, table, page, mistakes_page(book, say), force)
    marked = sum(record.work is not None for record in book.records)
    message = Text("Marked {n} of {all} students.", "{all} 人中 {n} 人を採点しました。")
    tell(message.fill(n=marked, all=len(book.records)) if marked else NOTHING_MARKED)
    tell_wrote(out)
    tell_wrote(page)
    if book.faults:
        raise typer.Exit(CASE_FAILED)


COMMANDS = (exercises, mark)
