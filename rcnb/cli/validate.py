"""`rcnb validate`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.cli.common import CASE_FAILED, Force, Lang, Units, load_paper, print_table, tell, tell_wrote
from rcnb.cli.table_options import Decimal, Encoding, Map, Set, Sheet, read_options
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale

if TYPE_CHECKING:
    from rcnb.studies.validation import Validation

_READ_AGAIN = Text(
    "A report and several models read the tests again, so they must be in a file and not on standard input.",
    "レポートや複数のモデルでは実験データを再度読み込むため、標準入力ではなくファイルで指定してください。",
)
_LEFT_OUT_BY_OTHERS = Text(
    "--json or --out DIR lists the rows that each other formula leaves out.",
    "他の算定式で除外した行は、--json または --out DIR で確認できます。",
)


def _report(out: Path, found: Validation, parameters: dict[str, Any], say: Locale) -> None:
    from rcnb.batch.one_notebook import run_into_folder
    from rcnb.cases.writer import csv_bytes
    from rcnb.studies.validation_sheet import TEMPLATE

    remarks = run_into_folder(
        out,
        "a validation",
        template=TEMPLATE,
        parameters=parameters,
        stem="validation",
        title=say("Validation", "実験との比較"),
        say=say,
        beside={"results.csv": csv_bytes(found._columns())},
    )
    for remark in remarks:
        tell(remark)
    tell(Text("Open {page}", "{page} を開いてください。").fill(page=out / "index.html"))


def _tell_cautions(found: Validation, as_json: bool) -> None:
    from rcnb.studies.validation_sheet import left_out_lines

    tests = found._tests
    model, *others = tests.trials
    for line in (*left_out_lines(tests, model), *found._cautions()):
        tell(line)
    if not as_json and any(trial.reasons.keys() - model.reasons.keys() for trial in others):
        tell(_LEFT_OUT_BY_OTHERS)
    if hint := tests.units_hint():
        tell(hint)


def validate(
    model: Annotated[
        str,
        typer.Argument(
            metavar="MODEL", help="A name from `rcnb models`, or your own .py file. Several: mine.py,beam-shear"
        ),
    ],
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
    fit: Annotated[
        str | None, typer.Option(metavar="INPUT[,INPUT]", help="Fit these inputs of the first model to the tests.")
    ] = None,
    folds_by: Annotated[
        str | None, typer.Option(metavar="COL", help="Judge the fit by holding out each value of it, such as a series.")
    ] = None,
    factors: Annotated[bool, typer.Option("--factors", help="Add the factors of EN 1990, Annex D.")] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the plot of test against predicted: .svg, .pdf or .png.")
    ] = None,
    log: Annotated[bool, typer.Option("--log", help="Give that plot logarithmic axes.")] = False,
    force: Force = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print the tables as LaTeX.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in the documented units.")] = False,
    lang: Lang = "en",
    units: Units = "si",
    sheet: Sheet = None,
    map_: Map = None,
    set_: Set = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> None:
    """Set models and their codes against your tests, and fit coefficients.

    Rows that have no result are left out, and listed by their reason. Exits with 1 if no row is left.
    """
    from rcnb.studies.validation import Tests, Validation
    from rcnb.studies.validation_sheet import chosen_notes

    say, options = Locale(lang, units), read_options(sheet, map_, set_, encoding, decimal)
    models = [model] if Path(model).is_file() else [name.strip() for name in model.split(",")]
    if tests == "-" and (out is not None or len(models) > 1):
        raise InputError(_READ_AGAIN)
    if as_json and latex:
        raise InputError(Text("Give --json or --latex, and not both.", "--json と --latex は同時に指定できません。"))
    if log and plot is None:
        raise InputError(Text("--log needs --plot FILE.", "--log は --plot ファイル名 とともに指定してください。"))
    definitions = [load_paper(name).definition for name in models]
    read = Tests(definitions, tests, measured, options, say, where or (), by, folds_by)
    for message in (*read.notes, *read.not_read, *chosen_notes(read)):
        tell(message)
    found = Validation(read, say, () if fit is None else fit, factors)
    if as_json:
        print(json.dumps(found.to_dict(), indent=2, ensure_ascii=False))
    elif latex:
        print(found.to_latex())
    else:
        for table in found._tables():
            if table.caption:
                print(f"\n{table.caption}")
            print_table(table.header, table.align, table.rows)
    _tell_cautions(found, as_json)
    if plot is not None and found.n:
        from rcnb.api.figures import save_figure

        tell_wrote(save_figure(found.plot(log=log), plot, replace=force))
    if out is not None:
        given = {key: getattr(options, key) for key in ("sheet", "map", "set", "encoding", "decimal")}
        given |= {"where": where, "by": by, "fit": fit, "folds_by": folds_by, "factors": factors}
        reading = {key: value for key, value in given.items() if value}
        parameters = {"models": models, "tests": tests, "measured": measured, "reading": reading}
        _report(out, found, {**parameters, "lang": lang, "units": units}, say)
    if not found.n:
        raise typer.Exit(CASE_FAILED)


COMMANDS = (validate,)
