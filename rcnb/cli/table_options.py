"""The options of every command that reads a case table.

A command declares `sheet: Sheet = None, map_: Map = None, set_: Set = None, encoding: Encoding = None,
decimal: Decimal = None`, and hands them to `read_options`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from rcnb.core.errors import InputError
from rcnb.core.text import Text

if TYPE_CHECKING:
    from rcnb.reading.options import ReadOptions

Sheet = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook, by name or number.")
]
Map = Annotated[
    list[str] | None,
    typer.Option(
        "--map",
        metavar="INPUT=COLUMN",
        help='The column that holds an input, as in "p_c=rho_l [%]"; "p_w=" says that none does. May be repeated.',
    ),
]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="INPUT=VALUE", help="A value for every row. May be repeated.")
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="A text file's encoding, such as cp932, if it is not clear."),
]
Decimal = Annotated[
    str | None, typer.Option("--decimal", metavar="point|comma", help="The decimal mark, where 1,234 could be either.")
]
Forces = Annotated[
    list[str] | None,
    typer.Option(
        "--forces",
        metavar="FILE",
        help="A table of load cases: a member, a load case and a force in each row. May be repeated.",
    ),
]
Check = Annotated[
    list[str] | None,
    typer.Option(
        "--check",
        metavar="NAME[,NAME]",
        help="The checks that the verdict rests on; `rcnb models` lists them. By default, the model's own.",
    ),
]
Combine = Annotated[
    list[str] | None,
    typer.Option(
        "--combine",
        metavar="NAME=SUM",
        help='A load combination, as in "ULS=1.1 D + 1.2 L" or "EQ=D +- E". May be repeated. '
        "`none` says that each row of the forces is a design force.",
    ),
]
LeaveOut = Annotated[
    list[str] | None,
    typer.Option(
        "--leave-out",
        metavar="NAME",
        help="A load case that is not to be checked, or a row or word that a doubt names. May be repeated.",
    ),
]


def _pairs(option: str, words: list[str] | None) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for word in words or ():
        name, equals, value = (part.strip() for part in word.partition("="))
        if not equals:
            raise InputError(
                Text(
                    '{option} {word!r} has no "=". Write {option} "name=...".',
                    '{option} {word!r} に「=」がありません。{option} "名前=..." と書いてください。',
                ).fill(option=option, word=word)
            )
        if name in pairs:
            twice = Text("{option} gives {name} twice.", "{option} で {name} が2回指定されています。")
            raise InputError(twice.fill(option=option, name=name))
        pairs[name] = value
    return pairs


def read_options(
    sheet: str | None,
    map_: list[str] | None,
    set_: list[str] | None,
    encoding: str | None,
    decimal: str | None,
    combine: list[str] | None = None,
    leave_out: list[str] | None = None,
) -> ReadOptions:
    from rcnb.reading.options import ReadOptions

    return ReadOptions(
        sheet,
        _pairs("--map", map_),
        _pairs("--set", set_),
        encoding,
        decimal,
        combine="none" if combine == ["none"] else _pairs("--combine", combine) or None,
        leave_out=tuple(leave_out or ()),
    )
