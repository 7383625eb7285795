"""`rcnb new` and `rcnb calc`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rcnb.cli.common import (
    CASE_FAILED,
    Force,
    Lang,
    ModelName,
    Units,
    conclude,
    load_paper,
    refuse_to_replace,
    tell,
    tell_error,
    tell_how_read,
    tell_wrote,
)
from rcnb.cli.streams import print_csv
from rcnb.cli.table_options import Check, Combine, Decimal, Encoding, Forces, LeaveOut, Map, Set, Sheet, read_options
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.system.files import write_new

if TYPE_CHECKING:
    from rcnb.core.definition import ModelSpec
    from rcnb.core.paper import Paper

_STARTED = Text(
    "Wrote {file}. Put your members in place of the example, then: rcnb report {model} {file} --out DIR",
    "{file} を書き出しました。計算例を自分の部材に書き換えてから、rcnb report {model} {file} --out フォルダー を実行してください。",
)
_NO_ASSIGNMENT = Text(
    '{word!r} is not name=value. Give one table, or inputs such as d=400 or "d=40 cm".',
    '{word!r} は 名前=値 の形ではありません。表を1つ指定するか、d=400、"d=40 cm" のように入力してください。',
)
_TWICE = Text("{name} is given twice.", "{name} が2回指定されています。")
_NO_CODES = Text("No code formula is known for {model}.", "{model} には比較できる規準式がありません。")
_FOR_A_TABLE = Text(
    "--forces, --combine, --leave-out, --sheet, --map, --set, --encoding and --decimal are for a table, and not for one case.",
    "--forces、--combine、--leave-out、--sheet、--map、--set、--encoding、--decimal は"
    "表を読むときのオプションで、1ケースの計算には使えません。",
)


def new(
    model: ModelName,
    file: Annotated[Path, typer.Argument(help="A .csv or .xlsx file.")],
    lang: Lang = "en",
    force: Force = False,
) -> None:
    """Write a starter case table, with a worked example in it."""
    from rcnb.cases.writer import is_xlsx
    from rcnb.reading.starter import starter

    write_new(file, starter(load_paper(model), is_xlsx(file), Locale(lang)), force)
    tell(_STARTED.fill(file=file, model=model))


def assignments(definition: ModelSpec, words: list[str]) -> dict[str, str]:
    """`name=value` arguments, by name."""
    from rcnb.core.evaluation import unknown_input

    values: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise InputError(_NO_ASSIGNMENT.fill(word=word))
        if name not in (*definition.inputs, "case"):
            raise InputError(unknown_input(definition, name))
        if name in values:
            raise InputError(_TWICE.fill(name=name))
        values[name] = value
    return values


def _one_case(paper: Paper, values: dict[str, str], say: Locale, with_codes: bool) -> None:
    from rcnb.cli.one_case import print_case
    from rcnb.core.evaluation import Evaluation

    name = values.pop("case", None)
    case = Evaluation(paper.definition, values)
    if case.failed:
        for message in case.messages(0, "error", say):
            tell_error(message)
        raise typer.Exit(CASE_FAILED)
    print_case(paper, case, name, say, with_codes)


def calc(
    model: ModelName,
    cases: Annotated[
        list[str],
        typer.Argument(metavar="CASES | name=value ...", help="A table, - for standard input, or one case's inputs."),
    ],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A .csv or .xlsx file for the results.")] = None,
    codes: Annotated[bool, typer.Option("--codes", help="Add the design-code formulas beside the model.")] = False,
    lang: Lang = "en",
    units: Units = "si",
    force: Force = False,
    sheet: Sheet = None,
    map_: Map = None,
    set_: Set = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    forces: Forces = None,
    check: Check = None,
    combine: Combine = None,
    leave_out: LeaveOut = None,
) -> None:
    """Calculate a table of cases, or one case.

    A table gives CSV on standard output. One case, as in d=400 "fc=283 kgf/cm2", gives a summary to read.
    """
    from rcnb.cases.writer import csv_bytes, csv_text, is_xlsx, xlsx_bytes
    from rcnb.reading.read import from_values, read_members, split_sheet

    paper, say = load_paper(model).with_checks(check or None), Locale(lang, units)
    as_xlsx = out is not None and is_xlsx(out)
    if codes and not paper.definition.codes:
        tell(_NO_CODES.fill(model=paper.definition.name))
    if len(cases) == 1 and ("=" not in cases[0] or Path(cases[0]).is_file()):
        refuse_to_replace(out, cases[0], *(split_sheet(one)[0] for one in forces or ()))
        options = read_options(sheet, map_, set_, encoding, decimal, combine, leave_out)
        table = read_members(cases[0], paper.definition, options, forces or None)
    else:
        values = assignments(paper.definition, cases)
        if forces or sheet or map_ or set_ or encoding or decimal or combine or leave_out:
            raise InputError(_FOR_A_TABLE)
        if out is None:
            return _one_case(paper, values, say, codes)
        table = from_values(paper.definition, values)
    tell_how_read(table)
    results = table.results(say, codes)
    if out is None:
        print_csv(csv_text(results))
    else:
        write_new(
            out, xlsx_bytes(results, ["case", "load_case", *table.others]) if as_xlsx else csv_bytes(results), force
        )
        tell_wrote(out)
    return conclude(results, table)


COMMANDS = (new, calc)
