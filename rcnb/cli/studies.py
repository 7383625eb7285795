"""`rcnb solve` and `rcnb choose`."""

from __future__ import annotations

import json
from typing import Annotated

import typer

from rcnb.cli.common import CASE_FAILED, Lang, ModelName, Units, load_paper, tell, tell_error, tell_warning
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale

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


COMMANDS = (solve,)
