"""What the commands share: options, exit statuses and printing."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcnb.core.text import Text

if TYPE_CHECKING:
    from rcnb.core.paper import Paper
    from rcnb.tables.cases import CaseTable

CASE_FAILED, WRONG_CALL, INTERRUPTED = 1, 2, 130
_MOST_MESSAGES = 50

ModelName = Annotated[
    str, typer.Argument(metavar="MODEL", help="A name from `rcnb models`, such as beam-shear, or your own .py file.")
]
_language = "en"  # of messages


def _set_language(lang: str) -> str:
    global _language
    _language = lang
    return lang


Lang = Annotated[
    str, typer.Option(metavar="en|ja", help="Language of the output.", callback=_set_language, is_eager=True)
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
    print("".join(c if c.isprintable() or c in "\n\u3000" else " " for c in message), file=sys.stderr)


def print_table(header: Sequence[str], align: str, rows: Iterable[Sequence[str]]) -> None:
    """Columns padded by their width on a terminal, where Japanese takes two cells. Nothing is cut short."""
    from rich.cells import cell_len

    lines = [header, *rows]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for cells in [header, ["-" * width for width in widths], *lines[1:]]:
        pads = (" " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True))
        print(
            "  ".join(c + p if side == "l" else p + c for c, p, side in zip(cells, pads, align, strict=True)).rstrip()
        )


def tell_how_read(table: CaseTable) -> None:
    for message in (*table.notes, *table.left_out):
        tell(message)
    if table.others:
        tell(f"Not inputs, and passed through to the results: {', '.join(table.others)}.")


def conclude(results: Mapping[str, Any], has_check: bool) -> None:
    """Say what failed or was warned of, and exit with 1 if a case failed."""
    for status in ("warning", "error"):
        found = [
            (n, m)
            for n, s, m in zip(results["case"], results["status"], results["message"], strict=True)
            if s == status
        ]
        for name, message in found[:_MOST_MESSAGES]:
            tell(f"{status}: {name}: {message}")
        if len(found) > _MOST_MESSAGES:
            tell(f"... and {len(found) - _MOST_MESSAGES} more; the result table has them all.")
    counts = Counter(results["status"])
    tell(f"{counts['ok']} ok, {counts['warning']} with a warning, {counts['error']} failed.")
    if has_check and (verdicts := Counter(filter(None, results["verdict"]))):
        tell(f"Against the demand: {verdicts['OK']} OK, {verdicts['NG']} NG.")
    if counts["error"]:
        raise typer.Exit(CASE_FAILED)
