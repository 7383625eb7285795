"""Typesetting in a process of its own, since threads would take turns on one core.

It is not multiprocessing's, which would run the user's script again unless that had a `__main__` guard.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from importlib import import_module

from rcnb.batch.task import Product, Task, typeset
from rcnb.core.text import Text

_DIED = Text("The program that typesets died on this case.", "このケースの組版中にプログラムが異常終了しました。")


class Typesetter:
    """For one thread at a time. Should this process be killed, the other finds its input closed, and ends."""

    def __init__(self) -> None:
        self._closed = False
        self._start()

    def _start(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__}; {__name__}.serve()"],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )

    def __call__(self, task: Task, notebook: bytes) -> Product:
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump((task, notebook), process.stdin)
            process.stdin.flush()
            product: Product = pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            if not self._closed:
                self._stop()
                self._start()
            return _DIED
        return product

    def _stop(self) -> None:
        with suppress(OSError), self._process:  # which closes its pipes
            self._process.kill()

    def close(self) -> None:
        self._closed = True
        self._stop()


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the run ends this process itself
    products = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that nothing that is printed gets among them
    import_module("rcnb.export.redraw.figures")  # while the kernel starts
    gc.freeze()
    while True:
        try:
            task, notebook = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        pickle.dump(typeset(task, notebook), products)
        products.flush()
