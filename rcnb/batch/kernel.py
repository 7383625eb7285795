"""A kernel that stays warm between notebooks."""

from __future__ import annotations

import logging
import os
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop, run_sync

from rcnb.batch.options import TIMEOUT
from rcnb.batch.task import STOPPED, NotebookError
from rcnb.core.text import Text
from rcnb.export.notebook import Notebook
from rcnb.views.blocks import BATCH_VARIABLE

_START_SECONDS = 120
_RESET_SECONDS = 30
_START_TRIES = 3  # another program can take a port between our choosing it and the kernel's binding it
# No report uses the debugger or jsonschema's checker of URLs, and both are slow to import.
_LAUNCH = f"""
import gc, os, sys
gc.disable()
os.environ["{BATCH_VARIABLE}"] = str(os.getpid())
sys.modules.update(debugpy=None, rfc3987_syntax=None)
from ipykernel import kernelapp
kernelapp.launch_new_instance()
"""
# Freezing what is loaded keeps it out of the collection that each reset makes.
_WARM_UP = "import gc; gc.enable(); gc.freeze(); import rcnb, rcnb.views.sheet; gc.freeze()"
_RESET = "get_ipython().reset(new_session=True)"
_NO_START = Text("The kernel did not start: {why}", "カーネルを起動できませんでした: {why}")
_NO_ANSWER = Text("it gave no answer.", "応答がありません。")
_TOO_LONG = Text(
    "The notebook was stopped after {seconds:g} s. --timeout allows longer.",
    "ノートブックは {seconds:g} 秒で打ち切られました。--timeout で延長できます。",
)
_DIED = Text("The kernel died while it ran this case.", "このケースの実行中にカーネルが異常終了しました。")

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())
_log.propagate = False


class Kernel:
    """This environment's own Python, whatever kernels the user has installed. It starts on first use.

    Should this process be killed, the kernel notices and ends by itself.
    """

    def __init__(self) -> None:
        self._manager: Any = None
        self._client: Any = None
        self._home: tempfile.TemporaryDirectory[str] | None = None
        self._aborted = False
        self._launching = threading.Lock()

    def __enter__(self) -> Kernel:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _start(self) -> None:
        with self._launching:
            if self._aborted:
                raise NotebookError(STOPPED)
            self._home = tempfile.TemporaryDirectory(prefix="rcnb-", ignore_cleanup_errors=True)
            self._manager = AsyncKernelManager(
                kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), kernel_name="python3", ip="127.0.0.1", log=_log
            )
            self._manager.kernel_spec.argv = [sys.executable, "-P", "-c", _LAUNCH, "-f", "{connection_file}"]
            run_sync(self._manager.start_kernel)(
                extra_arguments=["--HistoryManager.enabled=False"],
                env={**os.environ, "IPYTHONDIR": self._home.name},  # without the user's start-up scripts
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
        self._client = self._manager.client()
        self._client.start_channels(hb=False)
        self._client.allow_stdin = False
        warming_up = self._client.execute(_WARM_UP, silent=True, store_history=False)
        import_module("rcnb.batch.engine")  # papermill loads while the kernel boots
        self._wait_until_heard(warming_up)

    def _wait_until_heard(self, request: str) -> None:
        """Until it has answered `request`, and its outputs reach us. Any that it sends before that are lost."""
        deadline, answered = time.monotonic() + _START_SECONDS, False
        while time.monotonic() < deadline and run_sync(self._manager.is_alive)():
            try:
                if answered:
                    self._client.kernel_info()
                    run_sync(self._client.get_iopub_msg)(timeout=0.2)
                    return
                reply = run_sync(self._client.get_shell_msg)(timeout=0.2)
                answered = reply["parent_header"].get("msg_id") == request
            except queue.Empty:
                continue
        raise RuntimeError(_NO_ANSWER)

    def _ready(self) -> None:
        """A live kernel with no variables in it."""
        for tries_left in reversed(range(_START_TRIES)):
            try:
                if self._manager is None or not run_sync(self._manager.is_alive)():
                    self.stop()
                    self._start()
                execute = run_sync(self._client.execute_interactive)
                execute(_RESET, silent=True, store_history=False, output_hook=lambda _: None, timeout=_RESET_SECONDS)
                return
            except (RuntimeError, OSError) as error:
                self.stop()
                if not tries_left:
                    why = _NO_ANSWER if _NO_ANSWER in error.args else error
                    raise NotebookError(_NO_START.fill(why=why)) from None

    def stop(self) -> None:
        """End the kernel and what it started. The next notebook gets a new one."""
        ensure_event_loop(prefer_selector_loop=True)
        if self._client is not None:
            self._client.stop_channels()
        if self._manager is not None and self._manager.has_kernel:
            run_sync(self._manager.shutdown_kernel)(now=True)
        if self._home is not None:
            self._home.cleanup()
        self._manager = self._client = self._home = None

    def abort(self) -> None:
        """From another thread: make the notebook that is running fail at once, and run no more."""
        with self._launching:
            self._aborted = True
            process = getattr(getattr(self._manager, "provisioner", None), "process", None)
            if process is not None:
                process.kill()
                process.wait()

    def run(self, template: Mapping[str, Any], parameters: dict[str, Any], timeout: float = TIMEOUT) -> Notebook:
        """The template, executed with these parameters and no variable left from before. Raises NotebookError."""
        ensure_event_loop(prefer_selector_loop=True)  # pyzmq cannot use the Proactor loop, Windows's default
        self._ready()
        from rcnb.batch.engine import execute

        try:
            return execute(template, parameters, self._manager, self._client, timeout)
        except TimeoutError:
            self.stop()
            raise NotebookError(_TOO_LONG.fill(seconds=timeout)) from None
        except RuntimeError:
            self.stop()
            raise NotebookError(_DIED) from None
