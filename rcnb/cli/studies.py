"""`rcnb solve` and `rcnb choose`."""

from __future__ import annotations

import json
from dataclasses import replace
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
    tell_warning,
    tell_wrote,
)
from rcnb.cli.streams import print_csv
from rcnb.cli.table_options import Check, Combine, Decimal, Encoding, Forces, LeaveOut, Map, Set, Sheet, read_options
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.system.files import write_new

if TYPE_CHECKING:
    from rcnb.cases.table import CaseTable
    from rcnb.studies.choose import Chosen

_MOST_LINES = 50

Json = Annotated[bool, typer.Option("--json", help="Print JSON, in the documented units.")]


_VALUES = Text(
    "After the input to find, give name=value for each other input and one target, each once.",
    "求める入力の後に、他の入力と目標値1つを name=value の形で1回ずつ指定してください。",
)
_TARGETS = Text(
    "--target takes result=value, as in delta_r=2, and each result once.",
    "--target は delta_r=2 のように、結果ごとに1回、結果=値 の形で指定してください。",
)


def _pairs(words: list[str], refusal: Text) -> dict[str, str]:
    pairs = {name.strip(): value for name, equals, value in (word.partition("=") for word in words) if equals}
    if len(pairs) != len(words):
        raise InputError(refusal)
    return pairs


def solve(
    model: ModelName,
    name: Annotated[str, typer.Argument(metavar="INPUT", help="The input to find.")],
    values: Annotated[list[str], typer.Argument(metavar="name=value ...", help="The other inputs, and one target.")],
    between: Annotated[
        tuple[str, str] | None, typer.Option(metavar="LOW HIGH", help="Search here, and not in all that is allowed.")
    ] = None,
    check: Check = None,
    as_json: Json = False,
    lang: Lang = "en",
    units: Units = "si",
) -> None:
    """Find the limiting value of one input.

    For the least stirrups that give 500 kN: rcnb solve beam-shear p_w V_y=500 b_w=300 d=400 ...
    """
    from rcnb.studies import solve as backwards

    definition, say = load_paper(model).with_checks(check or None).definition, Locale(lang, units)
    pairs = _pairs(values, _VALUES)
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


def _tell_choices(chosen: Chosen) -> None:
    for note in chosen.notes:
        tell(note)
    members = list(zip(chosen.table.names, chosen.bars, chosen.messages, strict=True))
    for name, bars, message in members[:_MOST_LINES]:
        tell(f"{name}: " + "  ".join(filter(None, [bars, message])))
    count = Text(
        "Bars were chosen for {chosen} of {all} members. The result table has each, or the reason for none.",
        "{all} 部材のうち {chosen} 部材の配筋を選定しました。選定結果と、選定できない理由は結果の表にあります。",
    )
    tell(count.fill(chosen=sum(map(bool, chosen.bars)), all=len(members)))


def choose_for(
    table: CaseTable,
    name: str,
    among: str | None,
    say: Locale,
    out: Path | None,
    force: bool,
    targets: list[str] | None = None,
    codes: bool = False,
) -> None:
    """All of `rcnb choose` that follows the reading."""
    from rcnb.cases.writer import csv_bytes, csv_text, is_xlsx, xlsx_bytes
    from rcnb.studies import choose as bars

    as_xlsx = out is not None and is_xlsx(out)
    chosen = bars.choose(table, name, among, _pairs(targets or [], _TARGETS), say, codes)
    tell_how_read(table)
    results = chosen.results
    if out is None:
        print_csv(csv_text(results))
    else:
        texts = ["case", "load_case", *table.others]
        write_new(out, xlsx_bytes(results, texts) if as_xlsx else csv_bytes(results), force)
        tell_wrote(out)
    tell(Text("With the bars that the table has:", "表の配筋による結果:"))
    try:
        conclude(results, chosen.table)
    finally:
        _tell_choices(chosen)


def choose(
    model: ModelName,
    name: Annotated[str, typer.Argument(metavar="INPUT", help="The bars to choose, such as p_w.")],
    cases: Annotated[str, typer.Argument(metavar="CASES", help="A table, or - for standard input.")],
    among: Annotated[
        str | None, typer.Option(metavar="BARS,BARS", help='Your own list, such as "2-D13@150,2-D16@200".')
    ] = None,
    target: Annotated[
        list[str] | None,
        typer.Option(
            metavar="RESULT=VALUE", help="A result that must meet a value too, as delta_r=2. May be repeated."
        ),
    ] = None,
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
    """Choose the least bars that pass, for each member of a table.

    It gives the table of `rcnb calc`, with the choice beside it or the check that stands in the way.
    """
    from rcnb.reading.read import read_members, split_sheet
    from rcnb.studies.choose import bars_for

    definition, say = load_paper(model).with_checks(check or None).definition, Locale(lang, units)
    bars_for(definition, name, among)  # a wrong call is told before the table is read
    refuse_to_replace(out, cases, *(split_sheet(one)[0] for one in forces or ()))
    options = read_options(sheet, map_, set_, encoding, decimal, combine, leave_out)
    options = replace(options, defaults=(name,))  # the table need not have the bars yet
    choose_for(read_members(cases, definition, options, forces or None), name, among, say, out, force, target, codes)


COMMANDS = (solve, choose)
