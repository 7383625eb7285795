"""The start page and the five lessons in either language, as notebooks and as pages of a site."""

import ast
import io
import json
import re
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any

from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.lessons import _text, mechanisms
from rcnb.lessons._cells import LessonCell, cells
from rcnb.lessons._results import blocks_of, case_of
from rcnb.lessons._text import NAMES
from rcnb.lessons.parts import LessonPage, Part
from rcnb.system import shipped
from rcnb.views.blocks import Document
from rcnb.views.inputs import as_tables, input_rows

__all__ = ["NAMES", "notebook", "page", "source"]

_CELL_METADATA = {
    "parameters": {"tags": ["parameters"]},
    "mechanism": {"jupyter": {"source_hidden": True}},  # so that the figure is on the first screen
}
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_LINK = re.compile(r"\[([^\]]*)\]\((\w+)\.ipynb\)")


def _run(code: str, namespace: dict[str, Any]) -> list[str | Chart]:
    """What one of our own cells shows, with no kernel: what it prints, then its last expression."""
    statements, shown = ast.parse(code).body, None
    last = statements[-1]
    with redirect_stdout(io.StringIO()) as printed:
        if isinstance(last, ast.Expr):
            exec(compile(ast.Module(statements[:-1], []), "<lesson>", "exec"), namespace)
            shown = eval(compile(ast.Expression(last.value), "<lesson>", "eval"), namespace)
        else:
            exec(code, namespace)
    blocks: list[str | Chart] = [f"```\n{printed.getvalue()}```"] if printed.getvalue() else []
    return blocks if shown is None else blocks + blocks_of(shown)


def _notebook_cells(name: str, say: Locale) -> list[LessonCell]:
    return [cell for cell in cells(name, say) if cell.only != "site"]


def source(name: str, lang: str = "en") -> dict[str, Any]:
    """The notebook of one of NAMES, without outputs."""
    made = []
    for cell in _notebook_cells(name, Locale(lang)):
        stored = {
            "cell_type": "markdown",
            "id": cell.id,
            "metadata": _CELL_METADATA.get(cell.id, {}),
            "source": cell.source,
        }
        if cell.is_code:
            stored.update(cell_type="code", execution_count=None, outputs=[])
        made.append(stored)
    copy: dict[str, Any] = json.loads(json.dumps({"cells": made, "metadata": _METADATA}))
    return {**copy, "nbformat": 4, "nbformat_minor": 5}


def notebook(name: str, lang: str = "en") -> dict[str, Any]:
    """The notebook of one of NAMES, to be read before it is run. The English one is stored; another is run here."""
    made = source(name, lang)
    if lang == "en":
        stored: dict[str, Any] = json.loads((shipped.NOTEBOOKS / f"{name}.ipynb").read_text(encoding="utf-8"))
        return stored
    namespace: dict[str, Any] = {}
    for cell, written in zip(_notebook_cells(name, Locale(lang)), made["cells"], strict=True):
        if cell.is_code and not cell.needs_kernel:
            outputs = Document(cell.id, _run(cell.source, namespace))._outputs()
            written["outputs"] = [{"output_type": "display_data", "data": data, "metadata": {}} for data in outputs]
    return made


def page(name: str, say: Locale, href: Callable[[str], str | None]) -> LessonPage:
    """One of NAMES for a reader without Python. `href` gives the address of another, or None if the site lacks it."""

    def link(match: re.Match[str]) -> str:
        address = href(match[2])
        return match[1] if address is None else f"[{match[1]}]({address})"

    first, *others = (cell for cell in cells(name, say) if cell.only != "notebook")
    title, _, opening = first.source.partition("\n")
    parts: list[Part] = [_LINK.sub(link, opening.strip())]
    namespace: dict[str, Any] = {}
    for cell in others:
        if not cell.is_code:
            parts.append(_LINK.sub(link, cell.source))
            continue
        shown = [] if cell.needs_kernel else _run(cell.source, namespace)
        if cell.id == "mechanism":
            parts.append(mechanisms.mechanism(_text.read(name)["mechanism"], say))
        elif cell.id == "answer":  # the reader has not seen the parameters cell
            parts += as_tables(input_rows(case_of(namespace["result"]), say), say) + shown
        elif cell.on_site:
            parts.append(cell.on_site)
        else:
            parts += shown
    return LessonPage(title.removeprefix("# "), parts)
