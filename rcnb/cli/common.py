"""What the commands share: options, exit statuses and printing."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.core.errors import FileError
from rcnb.core.text import Text

if TYPE_CHECKING:
    from rcnb.cases.table import CaseTable
    from rcnb.core.paper import Paper

CASE_FAILED, WRONG_CALL, INTERRUPTED = 1, 2, 130
_MOST_MESSAGES = 50
_MOST_NAMES = 10

_PASSED_THROUGH = Text(
    "Not inputs, and passed through to the results: {headers}.", "計算には使わず、結果にそのまま残す列: {headers}"
)
_OWN_INPUT = Text(
    "{out} is a table that is being read. Give another file for the results.",
    "{out} は読み込む表そのものです。結果には別のファイルを指定してください。",
)
_AND_MORE = Text("... and {count} more; the result table has them all.", "ほか {count} 件。すべて結果の表にあります。")
_STATUSES = Text(
    "{in_range} in range, {warning} with a warning, {no_result} with no result.",
    "範囲内 {in_range} 件、警告あり {warning} 件、結果なし {no_result} 件。",
)
_VERDICTS = Text("Against the demand: {tally}.", "照査の結果: {tally}。")
_WARNING = Text("warning: {name}: {message}", "警告: {name}: {message}")
_CONDITIONAL_WARNING = Text("warning: {name}: {message} ({mark})", "警告: {name}: {message}（{mark}）")
_ERROR = Text("error: {name}: {message}", "エラー: {name}: {message}")
_CONDITIONAL = Text("{mark}: {names}: {reason}", "{mark}: {names}: {reason}")
_NAMES_AND_MORE = Text("{names} and {count} more", "{names} ほか {count} 件")
_NO_DEMAND = Text(
    "Nothing was checked, as no case has a demand.",
    "設計断面力（demand）のあるケースがないため、照査は行っていません。",
)
_NO_DEMAND_AND_RESULT = Text(
    "Nothing was checked, as no case has both a demand and a result.",
    "設計断面力（demand）と結果のそろったケースがないため、照査は行っていません。",
)

ModelName = Annotated[
    str, typer.Argument(metavar="MODEL", help="A name from `rcnb models`, such as beam-shear, or your own .py file.")
]
_language = "en"  # of messages


def set_language(lang: str) -> str:
    global _language
    _language = lang
    return lang


Lang = Annotated[
    str, typer.Option(metavar="en|ja", help="Language of the output.", callback=set_language, is_eager=True)
]
Units = Annotated[
    str, typer.Option(metavar="si|kgf", help="Units of the output. Plain numbers in the input stay in SI.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]


def load_paper(name: str) -> Paper:
    from rcnb.catalogue import find

    return find(name)


def refuse_to_replace(out: Path | None, *sources: str) -> None:
    for source in map(Path, sources):
        if out is not None and out.exists() and source.exists() and out.samefile(source):
            raise FileError(_OWN_INPUT.fill(out=out))


def tell(message: Text | str) -> None:
    """A message for the user, on standard error, with nothing in it that a terminal would act on."""
    if isinstance(message, Text):
        message = message.ja if _language == "ja" else message.en
    print("".join(_harmless(letter) for letter in message), file=sys.stderr)


def _harmless(letter: str) -> str:
    return letter if letter.isprintable() or letter in "\n\u3000" else " "


def tell_error(message: Text | str) -> None:
    tell(Text("Error: {message}", "エラー: {message}").fill(message=message))


def tell_warning(message: Text | str) -> None:
    tell(Text("warning: {message}", "警告: {message}").fill(message=message))


def tell_wrote(path: Path) -> None:
    tell(Text("Wrote {path}.", "{path} を書き出しました。").fill(path=path))


def print_table(header: Sequence[str], align: str, rows: Iterable[Sequence[str]]) -> None:
    """Columns padded by their width on a terminal, where Japanese takes two cells. `align` has l or r for each."""
    from rich.cells import cell_len

    body = list(rows)
    widths = [max(map(cell_len, column)) for column in zip(header, *body, strict=True)]
    rule = ["-" * width for width in widths]
    for cells in [header, rule, *body]:
        padded = []
        for cell, width, side in zip(cells, widths, align, strict=True):
            padding = " " * (width - cell_len(cell))
            padded.append(cell + padding if side == "l" else padding + cell)
        print("  ".join(padded).rstrip())


def tell_how_read(table: CaseTable) -> None:
    for message in (*table.notes, *table.statements, *table.left_out):
        tell(message)
    unused = [header for header in table.others if list(table.columns[header]) != list(table.names)]
    if unused:
        tell(_PASSED_THROUGH.fill(headers=", ".join(unused)))


def _tell_cases(results: Mapping[str, Any], status: str, ticks: Sequence[str]) -> None:
    from rcnb.views.verdict import MARKS

    rows = [row for row, its_status in enumerate(results["status"]) if its_status == status]
    for row in rows[:_MOST_MESSAGES]:
        line = _ERROR
        if status == "warning":
            line = _CONDITIONAL_WARNING if ticks[row] == "conditional" else _WARNING
        tell(line.fill(name=results["case"][row], message=results["message"][row], mark=MARKS["conditional"]))
    if len(rows) > _MOST_MESSAGES:
        tell(_AND_MORE.fill(count=len(rows) - _MOST_MESSAGES))


def _tell_conditions(table: CaseTable, ticks: Sequence[str]) -> None:
    """Why an OK is conditional, where that is no warning."""
    from rcnb.core.assessment import conditions
    from rcnb.views.verdict import MARKS

    for reason, holds in conditions(table.evaluation):
        rows = [row for row, tick in enumerate(ticks) if tick == "conditional" and holds[row]]
        names: Text | str = ", ".join(dict.fromkeys(table.names[row] for row in rows[:_MOST_NAMES]))
        if len(rows) > _MOST_NAMES:
            names = _NAMES_AND_MORE.fill(names=names, count=len(rows) - _MOST_NAMES)
        if rows:
            tell(_CONDITIONAL.fill(mark=MARKS["conditional"], names=names, reason=reason))


def conclude(results: Mapping[str, Any], table: CaseTable) -> None:
    """Say which cases have a warning or no result, then count them, then the verdicts. Exit with 1 if one has no result.

    A status says whether the formula applies, and not whether the member is strong enough. So its count has
    neither "ok" nor "failed" in it. `results` may have errors that `table` has not, where a report failed.
    """
    from rcnb.views.verdict import tally

    statuses, of_members = list(results["status"]), table.ticks()
    of_rows = [""] * len(statuses)
    for member, rows in enumerate(table.members):
        if statuses[rows[0]] == "error":
            of_members[member] = "unchecked"
        for row in rows:
            of_rows[row] = of_members[member]
    _tell_cases(results, "warning", of_rows)
    _tell_cases(results, "error", of_rows)
    if "conditional" in of_members:
        _tell_conditions(table, of_rows)
    counts = Counter(statuses)
    tell(_STATUSES.fill(in_range=counts["ok"], warning=counts["warning"], no_result=counts["error"]))
    if set(of_members) - {"unchecked"}:
        tell(_VERDICTS.fill(tally=tally(of_members)))
    elif table.definition.has_check and not table.evaluation.given["demand"].any():
        tell(_NO_DEMAND)
    elif table.definition.has_check:
        tell(_NO_DEMAND_AND_RESULT)
    if counts["error"]:
        raise typer.Exit(CASE_FAILED)
