"""Something to read: Markdown with LaTeX, and charts between."""

import base64
import os
from collections.abc import Callable, Iterable, Mapping
from importlib.util import find_spec
from itertools import groupby
from typing import Any, ClassVar

from rcnb.core.errors import InputError
from rcnb.graphics.chart import MIME, Chart
from rcnb.graphics.still import still

BATCH_VARIABLE = "RCNB_BATCH_KERNEL"  # holds the process id of a kernel that `rcnb report` started


def in_a_batch() -> bool:
    return os.environ.get(BATCH_VARIABLE) == str(os.getpid())


def _is_for_a_file(shell: Any) -> bool:
    """Whether papermill or nbconvert runs this cell. JupyterLab allows input, and nbval keeps no history."""
    if getattr(shell, "kernel", None) is None:
        return False
    request = shell.kernel.get_parent().get("content", {})
    is_voila = os.environ.get("SERVER_SOFTWARE", "").startswith("voila")
    return request.get("allow_stdin") is False and request.get("store_history") is True and not is_voila


def _stand_in(figure: Mapping[str, Any], shell: Any) -> dict[str, str]:
    """A picture to store beside a plot, as nbconvert and GitHub do not run plotly.

    A PNG is best, since nbval does not compare it. It needs the export extra and takes time, so only a file gets one.
    """
    if find_spec("typst") is None or find_spec("matplotlib") is None:
        drawing = still(figure)
        return {"image/svg+xml": drawing.svg} if drawing else {}
    try:
        return (
            {"image/png": base64.b64encode(Document._picture(figure)).decode("ascii")} if _is_for_a_file(shell) else {}
        )
    except InputError:
        return {}


class Document:
    """Shows itself in a notebook, trusted or not. `markdown` is its text without the charts."""

    _picture: ClassVar[Callable[[Mapping[str, Any]], bytes]]  # a plot as a PNG; `rcnb.api.figures` supplies it

    def __init__(self, title: str, blocks: Iterable[str | Chart]) -> None:
        self._title, self._blocks = title, list(blocks)

    @property
    def markdown(self) -> str:
        return "\n\n".join(block for block in self._blocks if isinstance(block, str))

    def __repr__(self) -> str:
        return f"<{self._title}>"

    def _repr_markdown_(self) -> str:
        return self.markdown

    def _outputs(self) -> list[dict[str, Any]]:
        outputs: list[dict[str, Any]] = []
        for is_text, run in groupby(self._blocks, lambda block: isinstance(block, str)):
            if is_text:
                outputs.append({"text/markdown": "\n\n".join(map(str, run)), "text/plain": repr(self)})
            else:
                outputs += [{MIME: c.json, "text/plain": "<plot>"} for c in run if isinstance(c, Chart)]
        return outputs

    def _ipython_display_(self) -> None:
        from IPython.core.getipython import get_ipython
        from IPython.display import display

        for output in self._outputs():
            if MIME in output and not in_a_batch():
                output |= _stand_in(output[MIME], get_ipython())
            display(output, raw=True)
