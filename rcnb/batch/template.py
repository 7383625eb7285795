"""Reading and making report templates. They are plain JSON here, as nbformat is slow to import."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from rcnb.core.definition import Input
from rcnb.core.errors import FileError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export.notebook import HIDDEN
from rcnb.notebook.collecting import read_notebook, tagged
from rcnb.system import shipped
from rcnb.views.reference import default_text

_ABOUT = f"""**Report template for `{{name}}`.** `rcnb report` runs it once for each case, with that case's values in place \
of the parameters below. A parameter of `None` has no value.

To make it your own, copy this notebook and pass the copy as `--template`. rcnb generates this one from the model.

- A value that you write below is the default of every case. The worked example's values are not.
- You may add parameters. A column of that name, or `--set`, sets them.
- You may add cells at the end. What `rcnb.glue(name, value)` records there becomes a column of the result table.

Code never shows in the report, and nor does a cell tagged `{HIDDEN}`, such as this one."""
_NO_PARAMETERS = Text(
    '{path} has no cell tagged "parameters", so the cases would not reach it.',
    "{path} に parameters タグの付いたセルがないため、ケースの値を渡せません。",
)


def read_template(path: Path) -> dict[str, Any]:
    """The notebook without its stored outputs."""
    notebook = read_notebook(path)
    if not tagged(notebook, "parameters"):
        raise FileError(_NO_PARAMETERS.fill(path=path))
    return _notebook([_cleared(cell, number) for number, cell in enumerate(notebook["cells"], 1)], notebook["metadata"])


def _notebook(cells: list[dict[str, Any]], metadata: dict[str, Any]) -> dict[str, Any]:
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return {"nbformat": 4, "nbformat_minor": 5, "metadata": {**metadata, "kernelspec": kernel}, "cells": cells}


def _cleared(cell: dict[str, Any], number: int) -> dict[str, Any]:
    cell = {"id": f"cell-{number}", **cell}
    return {**cell, "outputs": [], "execution_count": None} if cell["cell_type"] == "code" else cell


def _type_of(spec: Input, value: object) -> str:
    """For `papermill --help-notebook`, which can read only a plain name."""
    if spec.symbol.choices:
        return "str"
    return "list" if isinstance(value, list) else "float"


def _parameters(paper: Paper) -> str:
    """The main worked example. papermill cannot read a line with a second equals sign, so the comments have none."""
    definition, example = paper.definition, paper.showcase
    lines = [f"case: str = {json.dumps(example.name, ensure_ascii=False)}"]
    for name, spec in definition.inputs.items():
        value, symbol = example.inputs.get(name), spec.symbol
        unit = f" [{symbol.unit}]" if symbol.unit and not isinstance(value, str) else ""
        origin = example.origin_of(name) if value is not None else default_text(definition, spec, Locale())
        comment = " ".join(f"{symbol.meaning.en}{unit}; {origin}".replace("=", " is ").split())
        written = json.dumps(value) if isinstance(value, str) else repr(value)
        lines.append(f"{name}: {_type_of(spec, value)} = {written}  # {comment}")
    if definition.has_check and "checks" not in definition.inputs:
        lines.append(f"checks: list = None  # that the verdict rests on, of {', '.join(definition.check_names)}")
    lines += ['lang: str = "en"  # or "ja"', 'units: str = "si"  # of the output; or "kgf"']
    return "\n".join([*lines, "details: dict = None  # the table's other columns, listed under the title"])


def make_template(paper: Paper) -> dict[str, Any]:
    paper = replace(paper, definition=paper.definition.unchosen or paper.definition)  # a batch passes its checks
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
