"""Reading and making report templates. They are plain JSON here, as nbformat is slow to import."""

import json
from pathlib import Path
from typing import Any

from rcnb.core.errors import FileError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export.notebook import HIDDEN
from rcnb.system import shipped
from rcnb.views.reference import default_text

_ABOUT = f"""**Report template for `{{name}}`.** `rcnb report` runs it once for each case, with that case's values in place \
of the parameters below. A parameter of `None` is an empty cell.

To add your own paragraph or plot, copy this notebook, add cells at the end and pass the copy as `--template`. Code \
never shows in the report, and nor does a cell tagged `{HIDDEN}`, such as this one."""
_UNREADABLE = Text("Cannot read {path}: {why}.", "{path} を読み込めません: {why}。")
_NO_NOTEBOOK = Text(
    "{path} is not a Jupyter notebook of format 4.", "{path} は形式 4 の Jupyter ノートブックではありません。"
)
_NO_PARAMETERS = Text(
    '{path} has no cell tagged "parameters", so the cases would not reach it.',
    "{path} に parameters タグの付いたセルがないため、ケースの値を渡せません。",
)


def read_template(path: Path) -> dict[str, Any]:
    """The notebook without its stored outputs."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8-sig"))
        if notebook["nbformat"] != 4:
            raise ValueError
        cells = [_cleared(cell, number) for number, cell in enumerate(notebook["cells"], 1)]
        tagged = any(cell["cell_type"] == "code" and "parameters" in cell["metadata"].get("tags", ()) for cell in cells)
        metadata = dict(notebook.get("metadata", {}))
    except OSError as error:
        raise FileError(_UNREADABLE.fill(path=path, why=error.strerror)) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise FileError(_NO_NOTEBOOK.fill(path=path)) from None
    if not tagged:
        raise FileError(_NO_PARAMETERS.fill(path=path))
    return _notebook(cells, metadata)


def _notebook(cells: list[dict[str, Any]], metadata: dict[str, Any]) -> dict[str, Any]:
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return {"nbformat": 4, "nbformat_minor": 5, "metadata": {**metadata, "kernelspec": kernel}, "cells": cells}


def _cleared(cell: dict[str, Any], number: int) -> dict[str, Any]:
    cell = {"id": f"cell-{number}", "metadata": {}, **cell, "source": "".join(cell["source"])}
    if cell["cell_type"] not in ("code", "markdown", "raw"):
        raise ValueError
    return {**cell, "outputs": [], "execution_count": None} if cell["cell_type"] == "code" else cell


def _parameters(paper: Paper) -> str:
    """The main worked example. papermill cannot read a line with a second equals sign, so the comments have none."""
    definition, example = paper.definition, paper.showcase
    lines = [f"case = {json.dumps(example.name, ensure_ascii=False)}"]
    for name, spec in definition.inputs.items():
        value, symbol = example.inputs.get(name), spec.symbol
        unit = f" [{symbol.unit}]" if symbol.unit and not isinstance(value, str) else ""
        origin = example.origin_of(name) if value is not None else default_text(definition, spec, Locale())
        comment = " ".join(f"{symbol.meaning.en}{unit}; {origin}".replace("=", " is ").split())
        lines.append(f"{name} = {json.dumps(value) if isinstance(value, str) else repr(value)}  # {comment}")
    lines += ['lang = "en"  # or "ja"', 'units = "si"  # of the output; or "kgf"']
    return "\n".join([*lines, "details = None  # the table's other columns, listed under the title"])


def make_template(paper: Paper) -> dict[str, Any]:
    name, result = paper.definition.name, f"result = {paper.code}.from_parameters(globals())"
    sheet = f"import rcnb\n\n{result}\nresult.sheet(lang=lang, units=units, details=details)"
    cells = [
        {"cell_type": "markdown", "id": "about", "source": _ABOUT.format(name=name), "metadata": {"tags": [HIDDEN]}},
        {"cell_type": "code", "id": "parameters", "source": _parameters(paper), "metadata": {"tags": ["parameters"]}},
        {"cell_type": "code", "id": "sheet", "source": sheet, "metadata": {}},
    ]
    return _notebook([_cleared(cell, 0) for cell in cells], {})


def template_for(paper: Paper, path: Path | None) -> dict[str, Any]:
    """The user's template; else one that ships under the model's name and runs this very model; else one made for it."""
    if path is not None:
        return read_template(path)
    path = shipped.template(paper.definition)
    if path.is_file():
        template = read_template(path)
        if any(f"{paper.code}.from_parameters" in cell["source"] for cell in template["cells"]):
            return template
    return make_template(paper)
