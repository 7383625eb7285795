"""Load-displacement records from a test rig, reduced to cycles, envelope, stiffness and energy."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from rcnb.core.errors import InputError
from rcnb.core.text import Text

if TYPE_CHECKING:
    from rcnb.records.reduced import Record

Columns = str | int | Sequence[str | int] | None


def _columns(given: Columns) -> list[str | int]:
    if given is None:
        return []
    columns = list(given) if isinstance(given, list | tuple) else [given]
    named = [one for one in columns if isinstance(one, str | int)]
    if len(named) < len(columns):
        raise InputError(
            Text(
                "x, y and flip name columns, by heading or number. Give arrays as record((displacement, load)).",
                "x、y、flip には列の見出しか番号を指定します。配列は record((変位, 荷重)) の形で渡してください。",
            )
        )
    return named


def _length(name: str, given: float | str | None, least: float) -> float | None:
    """In mm, from a number or a text with a unit."""
    from rcnb.core.definition import SIZE
    from rcnb.reading.cells.numbers import split_number
    from rcnb.reading.headers import size_of

    if given is None:
        return None
    number, unit = split_number(str(given), ".") or ("nan", "")
    value = float(number) * (size_of(unit or "mm", "mm") or float("nan"))
    if not least <= value <= SIZE[1]:
        raise InputError(
            Text(
                '{name} = {given!r} is impossible. Allowed: {least:g} to {most:,} mm, or a text such as "2.5 m".',
                '{name} = {given!r} はあり得ない値です。{least:g}～{most:,} mm の数値か、"2.5 m" のように指定してください。',
            ).fill(name=name, given=given, least=least, most=SIZE[1])
        )
    return value


def record(
    source: Any,
    x: Columns = None,
    y: Columns = None,
    *,
    x_unit: str | None = None,
    y_unit: str | None = None,
    flip: Columns = None,
    tolerance: float | str | None = None,
    L: float | str | None = None,
    Q_u: float | str | None = None,
    h: float | str | None = None,
    theta: float | str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Record:
    """Reduce a load-displacement record to cycles, peaks, envelope, stiffness, energy and damping.

    source          a file (PEER text, a logger's CSV, a workbook), a DataFrame, or a pair (displacement, load)
    x, y            the columns of displacement and load, by heading or by number from 1, where they are not clear
    x_unit, y_unit  their units, where the source names none; otherwise mm and kN are assumed
    flip            columns whose sign is to be reversed
    tolerance       [mm] a smaller reversal is noise; by default it follows from the record
    L               [mm] between the loads of a joint test; x and y are then two columns each
    Q_u, h, theta   [kN, mm, deg] shear strength, height and crack angle, for the bulging that the energy implies
    sheet, encoding, decimal    as for a table of cases

    Raises FileError for a file that cannot be read or whose columns are not clear, and InputError for a wrong call.
    """
    from rcnb.core.definition import SIZE
    from rcnb.reading.options import ReadOptions
    from rcnb.records.readings import Wanted, read
    from rcnb.records.reduced import Record

    span, least = _length("L", L, SIZE[0]), _length("tolerance", tolerance, 1e-9)
    wanted = Wanted(
        x=_columns(x), y=_columns(y), x_unit=x_unit, y_unit=y_unit, flip=_columns(flip), each=2 if span else 1
    )
    if {len(wanted.x), len(wanted.y)} - {0, wanted.each}:
        raise InputError(
            Text(
                "Give one x and one y; or for a joint, two of each and L, the distance between the loads.",
                "x と y を1つずつ指定してください。接合部では2つずつと、載荷点間距離 L を指定します。",
            )
        )
    bulging = None
    if Q_u is not None or h is not None or theta is not None:
        from rcnb.records.bulging import Bulging

        if Q_u is None or h is None or theta is None:
            raise InputError(
                Text(
                    "The implied bulging needs all of Q_u, h and theta.",
                    "横はらみの推定には Q_u、h、theta のすべてが必要です。",
                )
            )
        if span:
            raise InputError(
                Text(
                    "The implied bulging is that of a column, and L is for a joint. Leave out one of them.",
                    "横はらみの推定は柱用、L は接合部用です。どちらかを外してください。",
                )
            )
        bulging = Bulging(Q_u, h, theta)
    readings = read(source, wanted, ReadOptions(sheet=sheet, encoding=encoding, decimal=decimal))
    return Record(readings, tolerance=least, L=span, bulging=bulging)
