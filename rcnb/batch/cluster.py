"""Runs the same tasks on a Dask cluster. Everything travels in the messages: no disk is shared."""

import logging
import threading
import uuid
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from rcnb.batch.task import Product, Task, fingerprint, typeset
from rcnb.batch.workers import Kernels, Submit
from rcnb.core.errors import FileError
from rcnb.core.text import Text

_CONNECT_SECONDS = 20
_IDLE_SECONDS = 30  # after which a worker takes the run to be over, should its end never be announced

_OTHER_VERSION = Text(
    "A worker has another version of rcnb. Install the same one on every machine.",
    "ワーカーの rcnb の版が異なります。すべてのコンピュータに同じ版をインストールしてください。",
)
_WORKERS_LOST = Text(
    "Each worker that took this case was lost.", "このケースを受け持ったワーカーがすべて停止しました。"
)
_NO_ANSWER = Text(
    "No Dask scheduler answers at {address}: {why}", "{address} の Dask スケジューラが応答しません: {why}"
)
_NO_WORKERS = Text(
    "The Dask scheduler at {address} has no workers.", "{address} の Dask スケジューラにワーカーがありません。"
)
_FAILED = Text(
    "The cluster at {address} failed: {why!r}. Run again to finish.",
    "{address} のクラスタで障害が起きました: {why!r}。再実行すると続きから処理します。",
)


class _WorkerRun:
    """A worker's kernels for one run."""

    def __init__(self) -> None:
        self.kernels, self.busy, self.begun = Kernels(), 0, 0


_runs: dict[str, _WorkerRun] = {}
_guard = threading.Lock()


def _on_worker(run_id: str, code: str, task: Task) -> Product:
    if code != fingerprint():
        return _OTHER_VERSION
    with _guard:
        run = _runs.setdefault(run_id, _WorkerRun())
        run.busy, run.begun = run.busy + 1, run.begun + 1
    try:
        notebook = run.kernels.execute(task)
        return notebook if isinstance(notebook, Text) else typeset(task, notebook)
    finally:
        with _guard:
            run.busy -= 1
            if not run.busy:
                timer = threading.Timer(_IDLE_SECONDS, _end, (run_id, run.begun))
                timer.daemon = True
                timer.start()


def _end(run_id: str, if_idle_since: int | None = None) -> None:
    with _guard:
        run = _runs.get(run_id)
        if run is None or if_idle_since not in (None, run.begun):
            return
        del _runs[run_id]
    run.kernels.close()


def _end_in_thread(run_id: str) -> None:
    """Client.run calls this on the worker's event loop, where a kernel cannot be waited for."""
    thread = threading.Thread(target=_end, args=(run_id,))
    thread.start()
    thread.join()


@contextmanager
def on_cluster(address: str) -> Iterator[tuple[Submit, int]]:
    """As workers.on_this_machine. Dask gives the tasks of a worker that is lost to the others."""
    import distributed

    dask: Any = distributed
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # what matters is raised, and told once
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise FileError(_NO_ANSWER.fill(address=address, why=error)) from None
    run_id = uuid.uuid4().hex

    def submit(task: Task) -> Future[Product]:
        outcome: Future[Product] = Future()

        def settle(remote: Any) -> None:
            try:
                outcome.set_result(remote.result())
            except dask.KilledWorker:
                outcome.set_result(_WORKERS_LOST)
            except BaseException as error:  # a cancelled future's error is no Exception
                outcome.set_exception(FileError(_FAILED.fill(address=address, why=error)))

        try:
            client.submit(_on_worker, run_id, fingerprint(), task, pure=False).add_done_callback(settle)
        except Exception as error:
            raise FileError(_FAILED.fill(address=address, why=error)) from None
        return outcome

    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise FileError(_NO_WORKERS.fill(address=address)) from None
        try:
            yield submit, sum(client.nthreads().values())
        finally:
            with suppress(Exception):  # the scheduler may be what failed
                client.run(_end_in_thread, run_id, on_error="ignore")
