"""A kernel that stays warm between notebooks."""

from __future__ import annotations

import logging
import os
import subprocess
import tempfile
import threading
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync

from rcnb.batch.options import TIMEOUT
from rcnb.core.errors import UserError

Notebook = Any  # nbformat's NotebookNode

_START_SECONDS = 120
_START_TRIES = 3  # another program can take a port between our choosing it and the kernel's binding it
# Freezing what is loaded keeps it out of the collection that each reset makes.
_WARM_UP = "import gc, rcnb, rcnb.views.sheet; gc.freeze()"
_RESET = "get_ipython().reset(new_session=True)"
_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())
_log.propagate = False


class NotebookError(UserError):
    """One notebook did not run to its end. The message says why."""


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
                raise NotebookError("The run was stopped.")
            self._home = tempfile.TemporaryDirectory(prefix="rcnb-", ignore_cleanup_errors=True)
            self._manager = AsyncKernelManager(
                kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), kernel_name="python3", ip="127.0.0.1", log=_log
            )
            run_sync(self._manager.start_kernel)(
                extra_arguments=["--HistoryManager.enabled=False"],
                env={**os.environ, "IPYTHONDIR": self._home.name},  # without the user's start-up scripts
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
        import_module("rcnb.batch.engine")  # papermill loads while the kernel boots
        self._client = self._manager.client()
        self._client.start_channels()
        self._client.allow_stdin = False
        run_sync(self._client.wait_for_ready)(timeout=_START_SECONDS)
        self._quietly(_WARM_UP)

    def _ready(self) -> None:
        """A live kernel with no variables in it."""
        for tries_left in reversed(range(_START_TRIES)):
            try:
                if self._manager is None or not run_sync(self._manager.is_alive)():
                    self.stop()
                    self._start()
                return self._quietly(_RESET)
            except (RuntimeError, OSError) as error:
                self.stop()
                if not tries_left:
                    raise NotebookError(f"The kernel did not start: {error}") from None

    def stop(self) -> None:
        """End the kernel and what it started. The next notebook gets a new one."""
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

    def _quietly(self, code: str) -> None:
        execute = run_sync(self._client.execute_interactive)
        execute(code, silent=True, store_history=False, output_hook=lambda _: None, timeout=30)

    def run(self, template: Mapping[str, Any], parameters: dict[str, Any], timeout: float = TIMEOUT) -> Notebook:
        """The template, executed with these parameters and no variable left from before. Raises NotebookError."""
        self._ready()
        from rcnb.batch.engine import execute

        try:
            return execute(template, parameters, self._manager, self._client, timeout)
        except TimeoutError:
            self.stop()
            raise NotebookError(f"The notebook was stopped after {timeout:g} s. --timeout allows longer.") from None
        except RuntimeError:
            self.stop()
            raise NotebookError("The kernel died while it ran this case.") from None
