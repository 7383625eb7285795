"""One case's work, complete in itself, so that it can run on another machine."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rcnb import shipped
from rcnb.core.units import Locale


@cache
def fingerprint() -> str:
    """Of this rcnb's code and pages: any change to a model or a view makes old reports stale."""
    digest = hashlib.sha256()
    package = Path(shipped.__file__).parent
    code = [path for pattern in ("*.py", "*.typ", "*.xml") for path in package.rglob(pattern)]
    code = [path for path in code if not path.is_relative_to(package / "data")]  # which only a wheel has
    for paths in (code, shipped.PAGES.glob("*.*")):
        for path in sorted(paths, key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def key_of(*parts: object) -> str:
    """Names all that a file was made from."""
    return hashlib.sha256(json.dumps([fingerprint(), *parts]).encode("ascii")).hexdigest()


class Layout(NamedTuple):
    """What a case's documents need beside its notebook."""

    name: str
    stem: str
    say: Locale
    title_block: Mapping[str, str]
    up: str | None  # from its page to the assets; None for a page that holds them itself


class Task(NamedTuple):
    template: Mapping[str, Any]
    parameters: dict[str, Any]
    layout: Layout
    formats: tuple[str, ...]
    timeout: float
    fresh_kernel: bool


# The files of a case, by suffix; or why it has none.
Product = dict[str, bytes] | str


def document(notebook: Any, suffix: str, layout: Layout) -> bytes:
    """An executed notebook in one format."""
    if suffix == "pdf":
        from rcnb.export.pdf import pdf

        return pdf(notebook, layout.say, layout.title_block)
    if suffix == "docx":
        from rcnb.export.word import docx

        return docx(notebook, layout.say, layout.title_block)
    if suffix == "html":
        from rcnb.export.html import report_page

        return report_page(notebook, layout.name, layout.stem, layout.say, layout.up, layout.title_block)
    return notebook_bytes(notebook)


def notebook_bytes(notebook: Any) -> bytes:
    from nbformat.v4 import writes

    return str(writes(notebook)).encode("utf-8")
