"""Runs one notebook through papermill, on a kernel that is already there."""

import ast
import logging
import re
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import nbformat
import papermill
from jupyter_core.utils import run_sync
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import Engine, papermill_engines

from rcnb.batch.task import NotebookError
from rcnb.core.text import Text
from rcnb.export.notebook import Notebook
from rcnb.notebook.scraps import unbundled

_FAILED = Text("The template failed with {reason}", "テンプレートの実行に失敗しました: {reason}")
_STOPPED_EARLY = Text("The template stopped before its last cell.", "テンプレートが最後のセルの前で終了しました。")

_log = logging.getLogger("rcnb.batch.kernel")


_running = threading.local()


def _is_worth_telling(record: logging.LogRecord) -> bool:
    """A template need not declare an input that is newer than it, and the model refuses a name that is truly unknown."""
    return not (getattr(_running, "notebook", False) and record.getMessage().startswith("Passed unknown parameter"))


logging.getLogger("papermill").addFilter(_is_worth_telling)


class _WarmEngine(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        def time_left(_: object) -> float:
            return max(float(options["deadline"]) - time.monotonic(), 0.001)

        # The client is kept as well as the manager: a new one for each notebook leaks its sockets.
        runner = PapermillNotebookClient(
            nb_man, km=options["manager"], timeout_func=time_left, record_timing=False, log=_log
        )
        runner.kc = options["client"]
        runner.execute()
        # papermill ends by turning the notebook into text, though we ask for no file. Outputs are most of that work.
        for cell in nb_man.nb.cells:
            if cell.get("outputs") and not any(output.output_type == "error" for output in cell.outputs):
                options["outputs"].append((cell, cell.outputs))
                cell.outputs = []


papermill_engines.register("rcnb", _WarmEngine)


def _without_the_clock(notebook: Notebook) -> Notebook:
    """So that the same case gives the same file."""
    for part in (notebook, *notebook.cells):
        for key in ("start_time", "end_time", "duration", "input_path"):
            part.metadata.papermill.pop(key, None)
        if "injected-parameters" in part.metadata.get("tags", ()):
            part.id = "injected-parameters"
    return notebook


def _reason(error: Any, client: Any) -> Text:
    """A traceback has only the English of one of our own errors, so the kernel is asked for its Japanese."""
    english = japanese = re.sub(r"\x1b\[[0-9;]*m", "", error.evalue)
    asked = {"ja": "__import__('sys').last_value.text.ja"}
    reply = run_sync(client.execute_interactive)("", user_expressions=asked, output_hook=lambda _: None, timeout=30)
    answer = reply["content"].get("user_expressions", {}).get("ja", {})
    if answer.get("status") == "ok":
        with suppress(ValueError, SyntaxError):
            japanese = str(ast.literal_eval(answer["data"]["text/plain"]))
    return Text(*(": ".join([error.ename, words]) for words in (english, japanese)))


def execute(
    template: Mapping[str, Any], parameters: dict[str, Any], manager: Any, client: Any, timeout: float
) -> Notebook:
    """Raises NotebookError if a cell fails, TimeoutError, or RuntimeError if the kernel dies."""
    _running.notebook = True
    outputs: list[tuple[Any, list[Any]]] = []  # of each cell, while papermill finishes
    try:
        executed = papermill.execute_notebook(
            nbformat.from_dict(template),
            None,
            parameters,
            engine_name="rcnb",
            kernel_name="python3",
            language="python",
            progress_bar=False,
            request_save_on_cell_execute=False,
            manager=manager,
            client=client,
            outputs=outputs,
            deadline=time.monotonic() + timeout,
        )
    except papermill.PapermillExecutionError as error:
        raise NotebookError(_FAILED.fill(reason=_reason(error, client))) from None
    finally:
        _running.notebook = False
    if executed.metadata.papermill.exception:  # papermill lets sys.exit(0) pass, with later cells not run
        raise NotebookError(_STOPPED_EARLY)
    for cell, its_own in outputs:
        cell.outputs = [nbformat.from_dict(one) if type(one) is dict else one for one in unbundled(its_own)]
    return _without_the_clock(executed)
