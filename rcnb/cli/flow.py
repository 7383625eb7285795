"""`rcnb flow`."""

from __future__ import annotations

import json
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.cli.common import CASE_FAILED, Force, Lang, Units, print_table, tell, tell_error, tell_warning, tell_wrote
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.system.files import write_new

if TYPE_CHECKING:
    from rcnb.fe import Analysis

_ANALYSES = {"beam-shear": "beam", "joint-moment": "joint", "shell-stiffness": "vessel", "slab-punching": "dowel"}

_NO_ANALYSIS = Text(
    "There is no finite-element analysis of {model}. These have one: {models}.",
    "{model} には FEM 解析がありません。解析できるモデル: {models}",
)
_NO_ASSIGNMENT = Text(
    "{word} is not name=value. An analysis takes one member, as inputs such as d=400.",
    "{word} は name=value の形ではありません。解析する1部材の入力を d=400 のように指定してください。",
)
_NOT_SVG = Text(
    "The picture is SVG, so {out} must end in .svg.", "図は SVG です。{out} の拡張子を .svg にしてください。"
)
_UNUSED = Text("Not used by this analysis: {names}", "この解析では使わない入力: {names}")


def _print(result: Analysis, say: Locale) -> None:
    from rcnb.views.inputs import value_text

    sheet = result._sheet
    print(result._heading, end="\n\n")
    rows = [[one.name, one.written(say), say.unit(one.unit).name, say(one.meaning)] for one in sheet.numbers]
    print_table(say("Result|Value|Unit|Meaning", "結果|値|単位|意味").split("|"), "lrll", rows)
    print()
    rows = []
    for symbol in result._assumed:
        value = value_text(sheet.member, symbol, say)
        rows.append([symbol.name, value, say.unit(symbol.unit).name, say(symbol.meaning)])
    if rows:
        print_table(say("Assumed|Value|Unit|Meaning", "仮定|値|単位|意味").split("|"), "lrll", rows)
    print()
    for text in sheet.assumptions:
        print(f"- {say(text)}")


def flow(
    model: Annotated[str, typer.Argument(metavar="MODEL", help=f"One of {', '.join(_ANALYSES)}.")],
    inputs: Annotated[
        list[str] | None, typer.Argument(metavar="name=value ...", help="The model's inputs, and any details.")
    ] = None,
    mesh: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=4,
            max=60,
            help="Elements through the depth. By default 18 for a beam, 12 for a joint, else 4.",
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE.svg", help="Write the picture.")] = None,
    lang: Lang = "en",
    units: Units = "si",
    force: Force = False,
) -> None:
    """Show the stress flow in one member, by finite elements.

    Needs the fe extra. The exit status is 1 if an input is impossible or a load step does not converge.
    """
    say = Locale(lang, units)
    name = _ANALYSES.get(model.replace("_", "-"))
    if name is None:
        raise InputError(_NO_ANALYSIS.fill(model=repr(model), models=", ".join(_ANALYSES)))
    for word in inputs or []:
        if "=" not in word:
            raise InputError(_NO_ASSIGNMENT.fill(word=repr(word)))
    if out is not None and out.suffix.lower() != ".svg":
        raise FileError(_NOT_SVG.fill(out=out))

    from rcnb import fe
    from rcnb.cli.calc import assignments

    module = import_module(f"rcnb.fe.{name}s")
    own = module.m._spec
    values: dict[str, Any] = dict(assignments(replace(own, inputs=module.PAPER.inputs | own.inputs), inputs or []))
    options: dict[str, Any] = {"lang": lang, "units": units}
    if mesh is not None:
        options["mesh"] = mesh
    try:
        result: Analysis = getattr(fe, name)(**values, **options)
    except InputError as error:
        tell_error(error.text)
        raise typer.Exit(CASE_FAILED) from None
    if as_json:
        print(json.dumps(result.to_dict(), ensure_ascii=False, allow_nan=False))
    else:
        _print(result, say)
    unused = [key for key in values if key in own.inputs and key not in result._sheet.used]
    if unused:
        tell(_UNUSED.fill(names=", ".join(unused)))
    for message in result.warnings:
        tell_warning(message)
    if out is not None and result._sheet.drawing is not None:
        write_new(out, result._sheet.drawing.svg.encode("utf-8"), force)
        tell_wrote(out)
    if not getattr(result, "converged", True):
        raise typer.Exit(CASE_FAILED)


COMMANDS = (flow,)
