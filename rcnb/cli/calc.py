"""`rcnb new` and `rcnb calc`."""

from __future__ import annotations

import sys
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
    print_table,
    tell,
    tell_how_read,
)
from rcnb.cli.table_options import Decimal, Encoding, Map, Set, Sheet, read_options
from rcnb.core.errors import FileError, InputError, unknown
from rcnb.core.units import Locale
from rcnb.files import write_new

if TYPE_CHECKING:
    from rcnb.core.definition import ModelSpec
    from rcnb.core.evaluation import Evaluation
    from rcnb.core.paper import Paper


def new(
    model: ModelName,
    file: Annotated[Path, typer.Argument(help="A .csv or .xlsx file.")],
    lang: Lang = "en",
    force: Force = False,
) -> None:
    """Write a starter case table, with a worked example in it."""
    from rcnb.tables.starter import starter
    from rcnb.tables.writer import is_xlsx

    write_new(file, starter(load_paper(model), is_xlsx(file), Locale(lang)), force)
    tell(f"Wrote {file}. Put your members in place of the example, then: rcnb report {model} {file} --out DIR")


def assignments(definition: ModelSpec, words: list[str]) -> dict[str, str]:
    """`name=value` arguments, by name."""
    values: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise InputError(f'{word!r} is not name=value. Give one table, or inputs such as d=400 or "d=40 cm".')
        if name not in (*definition.inputs, "case"):
            raise InputError(unknown(f"input of {definition.name}", name, definition.inputs))
        if name in values:
            raise InputError(f"{name} is given twice.")
        values[name] = value
    return values


def _print_codes(case: Evaluation, say: Locale) -> None:
    from rcnb.core.codes import CAUTION
    from rcnb.views.codes import code_header, code_rows

    if rows := code_rows(case, say):
        print()
        print_table(code_header(case.definition, say), "lrrl", rows)
        print(f"\n{say(CAUTION)}")


def _one_case(paper: Paper, values: dict[str, str], say: Locale, with_codes: bool) -> None:
    from rcnb.core.evaluation import Evaluation
    from rcnb.core.examples import ORIGINS
    from rcnb.views.inputs import origins, value_text
    from rcnb.views.sheet import answer_text, equation_label, traced
    from rcnb.views.working import governing

    definition, name = paper.definition, values.pop("case", None)
    case = Evaluation(definition, values)
    if case.failed:
        for message in case.messages(0, "error", say):
            tell(f"Error: {message}")
        raise typer.Exit(CASE_FAILED)
    answer, used, origin = definition.answer, traced(case), origins(case, paper.example(name))
    print(say(definition.title) + (f": {name}" if name else ""))
    print(f"\n{answer.name} = {answer_text(case, answer, say) or say('no value', '値なし')}\n")
    rows = [
        [key, value_text(case, s, say), say.unit(s.unit).name, say(ORIGINS[origin[key]]), say(s.meaning)]
        for key, s in definition.symbols.items()
        if key in definition.inputs and (case.given[key] or key in used)
    ]
    print_table(say("Input|Value|Unit|Origin|Meaning", "入力|値|単位|出所|意味").split("|"), "lrlll", rows)
    print()
    rows = [
        [
            key,
            value_text(case, s, say),
            say.unit(s.unit).name,
            equation_label(governing(case, step).eq, say),
            say(s.meaning),
        ]
        for key, step in definition.steps.items()
        for s in [step.symbol]
        if step.result and key in used and key not in definition.inputs
    ]
    print_table(say("Result|Value|Unit|From|Meaning", "結果|値|単位|式|意味").split("|"), "lrlll", rows)
    if with_codes:
        _print_codes(case, say)
    print("\n".join(["", say(definition.disclaimer), *case.messages(0, "note", say)]))
    for message in case.messages(0, "warning", say):
        tell(f"warning: {message}")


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
) -> None:
    """Calculate a table of cases, or one case.

    A table gives CSV on standard output. One case, as in d=400 "fc=283 kgf/cm2", gives a summary to read.
    """
    from rcnb.tables.reader import from_values, read_table
    from rcnb.tables.writer import csv_bytes, csv_text, is_xlsx, xlsx_bytes

    paper, say, as_xlsx = load_paper(model), Locale(lang, units), out is not None and is_xlsx(out)
    if codes and not paper.definition.codes:
        tell(f"No code formula is known for {paper.definition.name}.")
    if len(cases) == 1 and ("=" not in cases[0] or Path(cases[0]).is_file()):
        if out is not None and out.exists() and Path(cases[0]).exists() and out.samefile(cases[0]):
            raise FileError(f"{out} is the case table itself. Give another file for the results.")
        table = read_table(cases[0], paper.definition, read_options(sheet, map_, set_, encoding, decimal))
        tell_how_read(table)
    else:
        values = assignments(paper.definition, cases)
        if sheet or map_ or set_ or encoding or decimal:
            raise InputError("--sheet, --map, --set, --encoding and --decimal are for a table, and not for one case.")
        if out is None:
            return _one_case(paper, values, say, codes)
        table = from_values(paper.definition, values)
    results = table.results(say, codes)
    if out is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(csv_text(results).encode("utf-8"))
        sys.stdout.flush()
    else:
        write_new(out, xlsx_bytes(results, ["case", *table.others]) if as_xlsx else csv_bytes(results), force)
        tell(f"Wrote {out}.")
    return conclude(results, paper.definition.has_check)


COMMANDS = (new, calc)
