"""One result as a file, with no kernel: its sheet stands in for the executed template."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from rcnb.batch.options import FORMATS, require_tools
from rcnb.batch.task import CasePage, document
from rcnb.core.errors import FileError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export.notebook import as_notebook
from rcnb.views.blocks import Document


def format_of(path: Path) -> str:
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in FORMATS:
        message = Text("{path} must end in one of {endings}.", "{path} の拡張子は {endings} のいずれかにしてください。")
        raise FileError(message.fill(path=path, endings=", ".join(f".{name}" for name in FORMATS)))
    require_tools([suffix])
    return suffix


def sheet_bytes(sheet: Document, suffix: str, name: str, say: Locale, title_block: Mapping[str, str]) -> bytes:
    return document(as_notebook(sheet), suffix, CasePage(name, "", say, title_block, None))


def workbook_bytes(ev: Evaluation, name: str | None, say: Locale, title_block: Mapping[str, str]) -> bytes:
    from rcnb.cases.table import CaseTable
    from rcnb.workbook.book import workbook

    def flat(part: Any) -> Any:
        return None if part is None else np.broadcast_to(part, ev.shape).ravel()

    if not ev.shape or ev.members is not None:  # one member
        names = [name or "1"] * ev.size
    else:
        names = [f"{name or ''} {number}".strip() for number in range(1, ev.size + 1)]
    entries = {key: type(entry)(*map(flat, entry)) for key, entry in ev.entries.items()}
    table = CaseTable(ev.definition, names, range(1, ev.size + 1), columns={}, others=[], entries=entries)
    return workbook(
        table, say, title_block, examples=dict.fromkeys(names, ev.example) if ev.example else None, assessed=ev
    )
