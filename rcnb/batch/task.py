"""One case's work, complete in itself, so that it can run on another machine."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rcnb.core.errors import UserError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export.notebook import Notebook
from rcnb.system import shipped

STOPPED = Text("The run was stopped.", "実行は中断されました。")
_NOT_TYPESET = Text(
    "The notebook ran, but its output could not be typeset: {why!r}",
    "ノートブックは実行できましたが、出力を組版できませんでした: {why!r}",
)


class NotebookError(UserError):
    """One notebook did not run to its end. The message says why."""


@cache
def fingerprint() -> str:
    """Of this rcnb's code and pages: any change to a model or a view makes old reports stale."""
    package = shipped.PACKAGE
    code = [path for path in package.rglob("*.*") if path.suffix in (".py", ".typ", ".xml")]
    code = [path for path in code if not path.is_relative_to(package / "data")]  # which only a wheel has
    digest = hashlib.sha256()
    for paths in (code, shipped.PAGES.glob("*.*")):
        for path in sorted(paths, key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def key_of(*parts: object) -> str:
    """Names all that a file was made from."""
    return hashlib.sha256(json.dumps([fingerprint(), *parts]).encode("ascii")).hexdigest()


class CasePage(NamedTuple):
    """What a case's documents need beside its notebook."""

    name: str
    stem: str
    say: Locale
    title_block: Mapping[str, str]
    up: str | None  # from its page to the assets; None for a page that holds them itself
    is_short: bool = False


class Task(NamedTuple):
    template: Mapping[str, Any]
    parameters: dict[str, Any]
    page: CasePage
    formats: tuple[str, ...]
    timeout: float
    fresh_kernel: bool


# The files of a case, by suffix; or why it has none.
Product = dict[str, bytes] | Text


def notebook_bytes(notebook: Notebook) -> bytes:
    """With a line for each output. Indented all through, as Jupyter saves it, it is many times slower to write."""

    def text(part: object) -> str:
        return json.dumps(part, ensure_ascii=False, sort_keys=True)

    cells = []
    for cell in notebook["cells"]:
        fields = [
            f"{text(key)}: {text(value)}" for key, value in sorted(cell.items()) if key not in ("outputs", "source")
        ]
        fields.append(f'"source": {text("".join(cell["source"]).splitlines(keepends=True))}')
        if "outputs" in cell:
            fields.append('"outputs": [\n   ' + ",\n   ".join(map(text, cell["outputs"])) + "]")
        cells.append(" {" + ",\n  ".join(fields) + "}")
    rest = [f"{text(key)}: {text(value)}" for key, value in sorted(notebook.items()) if key != "cells"]
    whole = '{"cells": [\n' + ",\n".join(cells) + "],\n" + ",\n".join(rest) + "}\n"
    return whole.encode("utf-8")


def document(notebook: Notebook, suffix: str, page: CasePage) -> bytes:
    """An executed notebook in one format."""
    if suffix == "pdf":
        from rcnb.export.pdf import pdf

        return pdf(notebook, page.say, page.title_block, page.name)
    if suffix == "docx":
        from rcnb.export.word import docx

        return docx(notebook, page.say, page.title_block, page.name)
    if suffix == "ipynb":
        return notebook_bytes(notebook)
    from rcnb.export.html import report_page

    return report_page(notebook, page.name, page.stem, page.say, page.up, page.title_block, general=page.is_short)


def typeset(task: Task, notebook_file: bytes) -> Product:
    notebook = json.loads(notebook_file)
    try:
        return {"ipynb": notebook_file, **{suffix: document(notebook, suffix, task.page) for suffix in task.formats}}
    except UserError as error:
        return error.text
    except Exception as error:  # a user's template may output anything, and that costs one case
        return _NOT_TYPESET.fill(why=error)
