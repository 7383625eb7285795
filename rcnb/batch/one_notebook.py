"""One notebook, run into a folder of which it is the index."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rcnb.batch.folder import INDEX, Folder
from rcnb.batch.kernel import Kernel
from rcnb.batch.task import NotebookError, notebook_bytes
from rcnb.batch.template import read_template
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export import html


def run_into_folder(
    out: Path,
    holds: str,
    *,
    template: Path,
    parameters: dict[str, Any],
    stem: str,
    title: str,
    say: Locale,
    beside: Mapping[str, bytes],
    self_contained: bool = False,
) -> list[Text]:
    """Write `stem`.ipynb, its page as index.html, and the files `beside`. Returns what the user must be told.

    Raises FileError if the notebook fails, and the folder is then as it was.
    """
    unrun = read_template(template)
    files: dict[str, bytes | Path] = dict(beside)
    if not self_contained:
        files.update(html.assets())
    with Folder(out, holds) as folder:
        folder.claim([*files, f"{stem}.ipynb", INDEX])
        try:
            with Kernel() as kernel:
                notebook = kernel.run(unrun, parameters)
        except NotebookError as error:
            message = Text("No report was written. {why}", "計算書は作成されませんでした。{why}")
            raise FileError(message.fill(why=error.text)) from None
        files[f"{stem}.ipynb"] = notebook_bytes(notebook)
        files[INDEX] = html.report_page(notebook, title, stem, say, None if self_contained else "", alone=True)
        folder.write_all(files)
        return folder.finish()
