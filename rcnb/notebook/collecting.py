"""`rcnb.collect`: executed notebooks as the rows of a table."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcnb.core import source
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.notebook.cells import COMPUTED, assignments
from rcnb.notebook.scraps import recorded

if TYPE_CHECKING:
    from pandas import DataFrame

_UNREADABLE = Text("Cannot read {path}: {why}.", "{path} を読み込めません: {why}。")
_NO_NOTEBOOK = Text(
    "{path} is not a Jupyter notebook of format 4.", "{path} は形式 4 の Jupyter ノートブックではありません。"
)
_NONE_FOUND = Text("{path} has no executed notebook.", "{path} に実行済みのノートブックがありません。")
_NOT_RUN = Text("Never run, and so left out: {names}.", "未実行のため除外しました: {names}。")


def read_notebook(path: Path) -> dict[str, Any]:
    """As plain JSON, since nbformat is slow to import. Each cell has its metadata, and its source as one text."""
    try:
        notebook: dict[str, Any] = json.loads(path.read_text(encoding="utf-8-sig"))
        if notebook["nbformat"] != 4:
            raise ValueError
        for cell in notebook["cells"]:
            cell["source"], cell["metadata"] = "".join(cell["source"]), dict(cell.get("metadata", {}))
            if cell["cell_type"] not in ("code", "markdown", "raw") or not iter(cell["metadata"].get("tags", ())):
                raise ValueError
        notebook["metadata"] = dict(notebook.get("metadata", {}))
    except OSError as error:
        raise FileError(_UNREADABLE.fill(path=path, why=error.strerror)) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise FileError(_NO_NOTEBOOK.fill(path=path)) from None
    return notebook


def tagged(notebook: Mapping[str, Any], tag: str) -> list[dict[str, Any]]:
    """Its code cells that have this tag."""
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    return [cell for cell in cells if tag in cell["metadata"].get("tags", ())]


def _parameters(notebook: Mapping[str, Any]) -> dict[str, Any]:
    """From the cells, and not from papermill's metadata, which misses what was changed by hand."""
    found = {}
    for cell in tagged(notebook, "parameters")[:1] + tagged(notebook, "injected-parameters"):
        for name, assignment in assignments(cell["source"]).items():
            found[name] = None if assignment.value is COMPUTED else assignment.value
    found.pop(source.PARAMETER, None)
    return found


def _failure(notebook: Mapping[str, Any]) -> str:
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            if output.get("output_type") == "error":
                return f"{output.get('ename')}: {output.get('evalue')}"
    states = [cell["metadata"].get("papermill", {}).get("status") for cell in notebook["cells"]]
    return "The notebook did not run to its end." if {"pending", "running", "failed"} & set(states) else ""


def _row(notebook: Mapping[str, Any]) -> dict[str, Any]:
    row, found = _parameters(notebook), recorded(notebook)
    for name, value in found.inputs.items():  # a worked example's value in the cell may not have counted
        if name in row or value is not None:
            row[name] = value
    details = row.pop("details") if isinstance(row.get("details"), dict | None) and "details" in row else None
    for header, text in (details or {}).items():
        row.setdefault(header, text)
    row.update(found.values)
    if failure := _failure(notebook):
        row.update(status="error", message=failure)
    return row


def collect(notebooks: str | PathLike[str] | Iterable[str | PathLike[str]]) -> DataFrame:
    """A row for each executed notebook in a folder, or in a list of files and folders. It runs nothing.

    The columns are `notebook`, which is its path; its parameters; and what it recorded, each under its own name. A
    template's results are in their documented units. A notebook that failed has `error` as its status, and the reason
    as its message. Raises FileError for a file that is no notebook.
    """
    from pandas import DataFrame

    places = [Path(notebooks)] if isinstance(notebooks, str | PathLike) else [Path(place) for place in notebooks]
    rows, never_run = [], []
    for place in places:
        paths = [place]
        if place.is_dir():
            paths = sorted(path for path in place.glob("*.ipynb") if not path.name.startswith("."))
        for path in paths:
            notebook = read_notebook(path)
            if not any(cell.get("execution_count") or cell.get("outputs") for cell in notebook["cells"]):
                never_run.append(path.name)
                continue
            try:
                row = _row(notebook)
            except (ValueError, KeyError, TypeError, AttributeError):
                raise FileError(_NO_NOTEBOOK.fill(path=path)) from None
            if "notebook" in row:
                row["notebook (recorded)"] = row.pop("notebook")
            rows.append({"notebook": str(path), **row})
    if not rows:
        raise FileError(_NONE_FOUND.fill(path=", ".join(map(str, places)) or "[]"))
    if never_run:
        warnings.warn(_NOT_RUN.fill(names=", ".join(never_run)).en, stacklevel=2)
    frame = DataFrame(rows)
    last = [name for name in ("status", "message") if name in frame.columns]
    return frame[[name for name in frame.columns if name not in last] + last]
