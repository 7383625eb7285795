"""What the commands share: options, exit statuses and printing."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.core.text import Text

if TYPE_CHECKING:
    from rcnb.core.paper import Paper
    from rcnb.reading.tables.cases import CaseTable

CASE_FAILED, WRONG_CALL, INTERRUPTED = 1, 2, 130
_MOST_MESSAGES = 50

_PASSED_THROUGH = Text(
    "Not inputs, and passed through to the results: {headers}.", "計算には使わず、結果にそのまま残す列: {headers}"
)
_AND_MORE = Text("... and {count} more; the result table has them all.", "ほか {count} 件。すべて結果の表にあります。")
_STATUSES = Text(
    "{in_range} in range, {warning} with a warning, {no_result} with no result.",
    "範囲内 {in_range} 件、警告あり {warning} 件、結果なし {no_result} 件。",
)
_VERDICTS = Text("Against the demand: {ok} OK, {ng} NG.", "照査の結果: OK {ok} 件、NG {ng} 件。")
_SOME_VERDICTS = Text(
    "Against the demand: {ok} OK, {ng} NG, {unchecked} not checked.",
    "照査の結果: OK {ok} 件、NG {ng} 件、未照査 {unchecked} 件。",
)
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
    for message in (*table.notes, *table.left_out):
        tell(message)
    unused = [header for header in table.others if list(table.columns[header]) != list(table.names)]
    if unused:
        tell(_PASSED_THROUGH.fill(headers=", ".join(unused)))


def _tell_cases(results: Mapping[str, Any], status: str, line: Text) -> None:
    rows = zip(results["case"], results["status"], results["message"], strict=True)
    found = [(name, message) for name, its_status, message in rows if its_status == status]
    for name, message in found[:_MOST_MESSAGES]:
        tell(line.fill(name=name, message=message))
    if len(found) > _MOST_MESSAGES:
        tell(_AND_MORE.fill(count=len(found) - _MOST_MESSAGES))


def _tell_verdicts(verdicts: Sequence[str], some_failed: bool) -> None:
    counts = Counter(verdicts)
    unchecked = len(verdicts) - counts["OK"] - counts["NG"]
    if unchecked == len(verdicts):
        tell(_NO_DEMAND_AND_RESULT if some_failed else _NO_DEMAND)
    elif unchecked:
        tell(_SOME_VERDICTS.fill(ok=counts["OK"], ng=counts["NG"], unchecked=unchecked))
    else:
        tell(_VERDICTS.fill(ok=counts["OK"], ng=counts["NG"]))


def conclude(results: Mapping[str, Any], has_check: bool) -> None:
    """Say which cases have a warning or no result, then count them, then the verdicts. Exit with 1 if one has no result.

    A status says whether the formula applies, and not whether the member is strong enough. So its count has
    neither "ok" nor "failed" in it.
    """
    _tell_cases(results, "warning", Text("warning: {name}: {message}", "警告: {name}: {message}"))
    _tell_cases(results, "error", Text("error: {name}: {message}", "エラー: {name}: {message}"))
    counts = Counter(results["status"])
    tell(_STATUSES.fill(in_range=counts["ok"], warning=counts["warning"], no_result=counts["error"]))
    if has_check:
        _tell_verdicts(results.get("verdict", ()), some_failed=counts["error"] > 0)
    if counts["error"]:
        raise typer.Exit(CASE_FAILED)
