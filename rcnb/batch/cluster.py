"""Runs the same tasks on a Dask cluster. Everything travels in the messages: no disk is shared."""

import logging
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from rcnb.batch.options import TIMEOUT
from rcnb.batch.task import Product, Task, fingerprint, typeset
from rcnb.batch.workers import Kernels, Submit
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.core.units import Locale

_CONNECT_SECONDS = 20
_LOOK_SECONDS = 0.5  # between two looks at the cluster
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
_SCHEDULER_LOST = Text(
    "The Dask scheduler at {address} has stopped. Start it again; the same command then finishes the job.",
    "{address} の Dask スケジューラが停止しました。起動し直してから同じコマンドを実行すると、続きから処理します。",
)
_WAITING = Text(
    "The cluster at {address} has lost its last worker. Waiting up to {seconds:g} s for a new one; Ctrl-C stops.",
    "{address} のクラスタのワーカーがすべて停止しました。新しいワーカーを最大 {seconds:g} 秒待ちます。Ctrl-C で中断できます。",
)
_NONE_CAME = Text(
    "No worker joined the cluster at {address} in {seconds:g} s. Start one; the same command then finishes the job.",
    "{seconds:g} 秒待っても {address} のクラスタにワーカーが加わりませんでした。ワーカーを起動してから同じコマンドを"
    "実行すると、続きから処理します。",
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


class _Cluster:
    """The tasks that are on a cluster. Dask itself would wait for ever, and in silence, for a worker to take them."""

    def __init__(self, client: Any, address: str, say: Locale, patience: float) -> None:
        self._client, self._address, self._say, self._patience = client, address, say, patience
        self.run_id = uuid.uuid4().hex
        self.failure: Text | None = None
        self.finished = threading.Event()
        self._pending: dict[Future[Product], Any] = {}  # with Dask's own future of each
        self._guard = threading.Lock()

    def submit(self, task: Task) -> Future[Product]:
        outcome: Future[Product] = Future()
        try:
            remote = self._client.submit(_on_worker, self.run_id, fingerprint(), task, pure=False)
        except Exception as error:
            self._fail(self._why(error))
        with self._guard:
            if self.failure:
                raise FileError(self.failure)
            self._pending[outcome] = remote
        return outcome

    def _why(self, error: BaseException) -> Text:
        if self._client.status != "running" or isinstance(error, OSError):
            return _SCHEDULER_LOST.fill(address=self._address)
        return _FAILED.fill(address=self._address, why=error)

    def _fail(self, why: Text) -> None:
        with self._guard:
            self.failure = self.failure or why
            while self._pending:
                self._pending.popitem()[0].set_exception(FileError(self.failure))

    def _take_finished(self) -> None:
        from distributed import KilledWorker

        for outcome, remote in list(self._pending.items()):
            if not remote.done():
                continue
            try:
                product = remote.result(timeout=_CONNECT_SECONDS)
            except KilledWorker:
                product = _WORKERS_LOST
            except TimeoutError:  # its worker was lost before it handed the files over
                continue
            with self._guard:
                if self._pending.pop(outcome, None) is not None:
                    outcome.set_result(product)

    def watch(self) -> None:
        """Hand on each product as it comes, until the run has finished or the cluster has failed."""
        last_look = last_worker = time.monotonic()
        has_told = False
        try:
            while not self.finished.wait(0.02) and not self.failure:
                self._take_finished()
                if time.monotonic() - last_look < _LOOK_SECONDS:
                    continue
                last_look = time.monotonic()
                if self._client.status != "running":
                    self._fail(_SCHEDULER_LOST.fill(address=self._address))
                elif self._client.nthreads():
                    last_worker, has_told = last_look, False
                elif not has_told:
                    has_told = True
                    print(self._say(_WAITING.fill(address=self._address, seconds=self._patience)), file=sys.stderr)
                elif last_look - last_worker > self._patience:
                    self._fail(_NONE_CAME.fill(address=self._address, seconds=self._patience))
        except BaseException as error:  # a cancelled future's error is no Exception
            self._fail(self._why(error))


@contextmanager
def on_cluster(address: str, say: Locale | None = None, patience: float = TIMEOUT) -> Iterator[tuple[Submit, int]]:
    """As workers.on_this_machine. Dask gives the tasks of a worker that is lost to the others.

    With no worker left, it waits `patience` seconds for a new one.
    """
    import distributed

    dask: Any = distributed
    for name in ("distributed", "distributed.client", "tornado.application"):  # what matters is raised, and told once
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise FileError(_NO_ANSWER.fill(address=address, why=error)) from None
    cluster = _Cluster(client, address, say or Locale(), patience)
    try:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
            width = max(sum(client.nthreads().values()), 1)
        except TimeoutError:
            raise FileError(_NO_WORKERS.fill(address=address)) from None
        except OSError:
            raise FileError(_SCHEDULER_LOST.fill(address=address)) from None
        threading.Thread(target=cluster.watch, daemon=True).start()
        yield cluster.submit, width
    finally:
        cluster.finished.set()
        with suppress(Exception):  # the scheduler may be what failed
            if client.status == "running":
                client.run(_end_in_thread, cluster.run_id, on_error="ignore")
        with suppress(Exception):
            client.close(timeout=2)
