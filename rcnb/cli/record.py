"""`rcnb record`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.cli.common import Lang, Units, print_table, tell, tell_warning
from rcnb.cli.table_options import Decimal, Encoding, Sheet
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale

if TYPE_CHECKING:
    from rcnb.records.view import RecordView

_MOST_CYCLES = 100


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


def _print(view: RecordView) -> None:
    say, record = view.say, view.record
    facts = [(key, "".join(filter(str.isprintable, value))) for key, value in view.source()]
    facts += [(say("Highest, lowest", "最大値、最小値"), view.extremes), *view.results()]
    print_table([say("Result", "項目"), say("Value", "値")], "ll", facts)
    if record.cycles:
        header, rows = view.cycle_table(_MOST_CYCLES)
        print()
        print_table([heading.replace("_", "") for heading in header], "r" * len(header), rows)
        for note in view.cycle_notes():
            print(note)
        if len(record.cycles) > _MOST_CYCLES:
            tell(
                Text(
                    "These are the first {most} cycles; --json and --out have them all.",
                    "最初の {most} サイクルです。全サイクルは --json か --out で得られます。",
                ).fill(most=_MOST_CYCLES)
            )


def record(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="PEER text, a logger's CSV or a workbook; - is standard input.")
    ],
    x: Annotated[
        list[str] | None, _option("--x", "COL", "The displacement, by heading or number. Twice for a joint.")
    ] = None,
    y: Annotated[list[str] | None, _option("--y", "COL", "The load, by heading or number. Twice for a joint.")] = None,
    x_unit: Annotated[
        str | None, _option("--x-unit", "UNIT", "The displacement's unit, if the file names none.")
    ] = None,
    y_unit: Annotated[str | None, _option("--y-unit", "UNIT", "The load's unit, if the file names none.")] = None,
    flip: Annotated[
        list[str] | None, _option("--flip", "COL", "Reverse the sign of a column. May be repeated.")
    ] = None,
    tolerance: Annotated[
        str | None, _option("--tolerance", "MM", "A smaller reversal is noise. Found if not given.")
    ] = None,
    span: Annotated[
        str | None, _option("--L", "MM", "Between a joint's two loads: gives moment against drift.")
    ] = None,
    strength: Annotated[str | None, _option("--Q_u", "KN", "Shear yield strength, for the implied bulging.")] = None,
    h: Annotated[str | None, _option("--h", "MM", "The height that bulges, for the implied bulging.")] = None,
    theta: Annotated[str | None, _option("--theta", "DEG", "Crack angle to the axis, for the implied bulging.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print every result as JSON, in mm, kN and kN*m.")] = False,
    out: Annotated[Path | None, _option("--out", "DIR", "Also write a report with plots into this folder.")] = None,
    template: Annotated[
        Path | None, _option("--template", "NOTEBOOK", "Your own copy of the report's template.")
    ] = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    lang: Lang = "en",
    units: Units = "si",
) -> None:
    """Reduce a load-displacement record to cycles, envelope, stiffness and energy."""
    from rcnb import records
    from rcnb.records import report
    from rcnb.records.view import RecordView

    say = Locale(lang, units)
    if out is not None and file == "-":
        raise InputError(
            Text(
                "A report's notebook reads the record again, so --out needs a file and not standard input.",
                "報告書のノートブックが記録を読み直すため、--out には標準入力ではなくファイルが必要です。",
            )
        )
    if template is not None and out is None:
        raise InputError(
            Text(
                "--template is for a report. Give its folder with --out.",
                "--template は報告書用です。--out でフォルダーを指定してください。",
            )
        )
    if as_json and units != "si":
        raise InputError(
            Text(
                "--json is always in mm, kN and kN*m. Leave out --units.",
                "--json の単位は常に mm、kN、kN*m です。--units を外してください。",
            )
        )
    given = {"x": x, "y": y, "x_unit": x_unit, "y_unit": y_unit, "flip": flip, "tolerance": tolerance, "L": span,
             "Q_u": strength, "h": h, "theta": theta, "sheet": sheet, "encoding": encoding, "decimal": decimal}  # fmt: skip
    options: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    reduced = records.record(file, **options)
    if out is not None:  # first, so that a closed pipe does not lose it
        for message in report.write_report(reduced, Path(file), options, out, say, template):
            tell(message)
    if as_json:
        print(report.as_json(reduced, say))
    else:
        _print(RecordView(reduced, say))
    for warning in reduced._warnings:
        tell_warning(say(warning))
    if out is not None:
        tell(Text("Open {page}", "{page} を開いてください。").fill(page=out / "index.html"))


COMMANDS = (record,)
