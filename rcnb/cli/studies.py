"""`rcnb solve` and `rcnb validate`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.cli.common import CASE_FAILED, Lang, ModelName, Units, load_paper, print_table, tell, tell_error, tell_warning
from rcnb.cli.table_options import Decimal, Encoding, Map, Set, Sheet, read_options
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale

if TYPE_CHECKING:
    from rcnb.studies.validation import Validation

Json = Annotated[bool, typer.Option("--json", help="Print JSON, in the documented units.")]


def solve(
    model: ModelName,
    name: Annotated[str, typer.Argument(metavar="INPUT", help="The input to find.")],
    values: Annotated[list[str], typer.Argument(metavar="name=value ...", help="The other inputs, and one target.")],
    between: Annotated[
        tuple[str, str] | None, typer.Option(metavar="LOW HIGH", help="Search here, and not in all that is allowed.")
    ] = None,
    as_json: Json = False,
    lang: Lang = "en",
    units: Units = "si",
) -> None:
    """Find the limiting value of one input.

    For the least stirrups that give 500 kN: rcnb solve beam-shear p_w V_y=500 b_w=300 d=400 ...
    """
    from rcnb.studies import solve as backwards

    definition, say = load_paper(model).definition, Locale(lang, units)
    pairs = dict(word.partition("=")[::2] for word in values if "=" in word)
    if len(pairs) != len(values):
        raise InputError(
            Text(
                "After the input to find, give name=value for each other input and one target, each once.",
                "求める入力の後に、他の入力と目標値1つを name=value の形で1回ずつ指定してください。",
            )
        )
    try:
        found = backwards.solve(definition, name, pairs, between, say)
    except backwards.OutOfReachError as error:
        tell_error(error.text)
        raise typer.Exit(CASE_FAILED) from None
    case, result = found.case, found.goal.result.name
    notes = [note.say(case, 0, say) for note in found.notes]
    if as_json:
        warnings = case.messages(0, "warning", say)
        limit = "least" if found.least else "greatest"
        print(
            json.dumps({name: case[name], result: case[result], "limit": limit, "warnings": warnings, "notes": notes})
        )
    else:
        lines, printed = backwards.summary(found, say)
        warnings = printed.messages(0, "warning", say)
        print("\n".join(lines))
    for note in notes:
        tell(note)
    for warning in warnings:
        tell_warning(warning)


def _report(out: Path, found: Validation, parameters: dict[str, Any], say: Locale) -> None:
    from rcnb.batch.one_notebook import run_into_folder
    from rcnb.cases.writer import csv_bytes
    from rcnb.system import shipped

    remarks = run_into_folder(
        out,
        "a validation",
        template=shipped.NOTEBOOKS / "validation.ipynb",
        parameters=parameters,
        stem="validation",
        title=say("Validation", "実験との比較"),
        say=say,
        beside={"results.csv": csv_bytes(found._columns())},
    )
    for remark in remarks:
        tell(remark)
    tell(Text("Open {page}", "{page} を開いてください。").fill(page=out / "index.html"))


def validate(
    model: ModelName,
    tests: Annotated[str, typer.Argument(help="A case table with a column of test results.")],
    measured: Annotated[str, typer.Option(metavar="COL", help='That column, with its unit if needed: "V_test [MN]".')],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Also write a report with plots there.")] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CONDITION",
            help='Only the tests for which it holds: "1 <= a/d <= 2", "Shape = C|S". May be repeated.',
        ),
    ] = None,
    by: Annotated[
        str | None, typer.Option(metavar="COL", help='Statistics for each value of it, or in bands: "a/d: 1, 1.5".')
    ] = None,
    as_json: Json = False,
    lang: Lang = "en",
    units: Units = "si",
    sheet: Sheet = None,
    map_: Map = None,
    set_: Set = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> None:
    """Set a model and its codes against your tests.

    Rows that have no result are left out, and listed by their reason. Exits with 1 if no row is left.
    """

    from rcnb.studies import validation_sheet
    from rcnb.studies.validation import Tests, Validation

    say, options = Locale(lang, units), read_options(sheet, map_, set_, encoding, decimal)
    if out is not None and tests == "-":
        raise InputError(
            Text(
                "A report reads the tests again, so they must be in a file and not on standard input.",
                "レポートは実験データを再度読み込むため、標準入力ではなくファイルで指定してください。",
            )
        )
    read = Tests(load_paper(model).definition, tests, measured, options, say, where or (), by)
    found = Validation(read, say)
    for message in (*read.notes, *read.not_read, *validation_sheet.chosen_notes(read)):
        tell(message)
    if as_json:
        print(json.dumps(found.to_dict(), indent=2, ensure_ascii=False))
    else:
        for table in validation_sheet.tables(read, say):
            if table.caption:
                print(f"\n{table.caption}")
            print_table(table.header, table.align, table.rows)
    for line in validation_sheet.left_out_lines(read, read.trials[0]):
        tell(line)
    if not as_json and any(trial.reasons.keys() - read.trials[0].reasons.keys() for trial in read.trials[1:]):
        tell(
            Text(
                "--json or --out DIR lists the rows that each code leaves out.",
                "各規準式で除外した行は、--json または --out DIR で確認できます。",
            )
        )
    if hint := read.units_hint():
        tell(hint)
    if out is not None:
        given = {key: getattr(options, key) for key in ("sheet", "map", "set", "encoding", "decimal")}
        reading = {key: value for key, value in {**given, "where": where, "by": by}.items() if value}
        parameters = {"model": model, "tests": tests, "measured": measured, "reading": reading}
        _report(out, found, {**parameters, "lang": lang, "units": units}, say)
    if not found.n:
        raise typer.Exit(CASE_FAILED)


COMMANDS = (solve, validate)
