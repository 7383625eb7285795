"""The start page and the five lessons in either language, as notebooks and as pages of a site."""

import ast
import io
import re
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any

from rcnb import models
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.lessons import _text, mechanisms
from rcnb.lessons._results import blocks_of, case_of
from rcnb.lessons._text import NAMES, NOTEBOOKS
from rcnb.lessons.parts import ExplorerPart, LessonPage, Part, ProblemPart
from rcnb.views.blocks import Document
from rcnb.views.inputs import as_tables, input_rows

__all__ = ["NAMES", "NOTEBOOKS", "notebook", "page"]

_LINK = re.compile(r"\[([^\]]*)\]\((\w+)\.ipynb\)")


def _run(code: str, namespace: dict[str, Any]) -> list[str | Chart]:
    """What one of our own cells shows, with no kernel: what it prints, then its last expression."""
    statements, shown = ast.parse(code).body, None
    last = statements[-1] if statements else None
    with redirect_stdout(io.StringIO()) as printed:
        if isinstance(last, ast.Expr):
            exec(compile(ast.Module(statements[:-1], []), "<lesson>", "exec"), namespace)
            shown = eval(compile(ast.Expression(last.value), "<lesson>", "eval"), namespace)
        else:
            exec(code, namespace)
    blocks: list[str | Chart] = [f"```\n{printed.getvalue()}```"] if printed.getvalue() else []
    return blocks if shown is None else blocks + blocks_of(shown)


def _tags(cell: dict[str, Any]) -> list[str]:
    return list(cell["metadata"].get("tags", []))


def _runs_here(cell: dict[str, Any]) -> bool:
    """Any other code has no output until the reader runs it."""
    return cell["cell_type"] == "code" and "needs-kernel" not in _tags(cell) and ".widget(" not in cell["source"]


def _translated(name: str, say: Locale) -> dict[str, Any]:
    made, twins = _text.english(name), _text.twin(name)["cell"]
    for cell in made["cells"]:
        cell["source"] = _text.translated(cell, twins.get(cell["id"], {}), say)
    return made


def notebook(name: str, lang: str = "en") -> dict[str, Any]:
    """One of NOTEBOOKS, to be read before it is run. The English one is stored; another is run here."""
    if lang == "en":
        return _text.english(name)
    made = _translated(name, Locale(lang))
    namespace: dict[str, Any] = {}
    for cell in made["cells"]:
        if cell["cell_type"] == "code":
            cell.update(execution_count=None, outputs=[])
        if _runs_here(cell):
            outputs = Document(cell["id"], _run(cell["source"], namespace))._outputs()
            cell["outputs"] = [{"output_type": "display_data", "data": data, "metadata": {}} for data in outputs]
    return made


def _keywords(code: str) -> dict[str, Any]:
    """The keywords of a cell's first call, but for the language."""
    call = next(node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call))
    return {word.arg: ast.literal_eval(word.value) for word in call.keywords if word.arg and word.arg != "lang"}


def _problem(model: str, code: str, cells: list[dict[str, Any]]) -> ProblemPart:
    """What `problem_1 = model.problem(...)` gives, and what `problem_1.check(...)` asks for."""
    variable = code.partition("=")[0].strip()
    (check,) = [cell["source"] for cell in cells if cell["source"].startswith(f"{variable}.check(")]
    return ProblemPart(model, _keywords(code), list(_keywords(check)))


def _code_parts(
    name: str, cell: dict[str, Any], cells: list[dict[str, Any]], namespace: dict[str, Any], say: Locale
) -> list[Part]:
    """A site brings the sliders, the explorer and the problems to life in its own way."""
    code = cell["source"]
    shown: list[Part] = [*_run(code, namespace)] if _runs_here(cell) else []
    if "lesson.mechanism(" in code:
        return [mechanisms.mechanism(_text.mechanism_key(name), say)]
    if "model.widget(" in code:
        return [ExplorerPart(models.load(name).definition.name)]
    if "model.problem(" in code:
        return [_problem(models.load(name).definition.name, code, cells)]
    if ".check(" in code:
        return []
    if "model.from_parameters(" in code:  # the reader has not seen the parameters cell
        return [*as_tables(input_rows(case_of(namespace["result"]), say), say), *shown]
    if "show-code" in _tags(cell):
        return [f"```python\n{code}\n```", *shown]
    return shown


def page(name: str, say: Locale, href: Callable[[str], str | None]) -> LessonPage:
    """One of NAMES for a reader without Python. `href` gives the address of another, or None if the site lacks it."""

    def link(match: re.Match[str]) -> str:
        address = href(match[2])
        return match[1] if address is None else f"[{match[1]}]({address})"

    twins = _text.twin(name)["cell"]
    first, *cells = [cell for cell in _translated(name, say)["cells"] if "notebook-only" not in _tags(cell)]
    title, _, opening = first["source"].partition("\n")
    parts: list[Part] = [_LINK.sub(link, opening.strip())]
    namespace: dict[str, Any] = {}
    for cell in cells:
        if cell["cell_type"] == "code":
            parts += _code_parts(name, cell, cells, namespace, say)
        else:
            for_site = twins.get(cell["id"], {}).get("site", {})
            parts.append(_LINK.sub(link, for_site.get(say.lang, cell["source"])))
    return LessonPage(title.removeprefix("# "), parts)
