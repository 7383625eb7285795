"""Runs tasks on warm kernels, and typesets their notebooks, side by side."""

import os
import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from typing import NamedTuple, TypeVar

from rcnb.batch.kernel import Kernel
from rcnb.batch.options import Options
from rcnb.batch.task import STOPPED, NotebookError, Product, Task, notebook_bytes, typeset
from rcnb.batch.typesetter import Typesetter
from rcnb.core.text import Text

_Tag = TypeVar("_Tag")
Submit = Callable[[Task], "Future[Product]"]

# A process pays for its start once it has so many cases. Beyond the most, all wait for the one that writes the folder.
_CASES_FOR_A_KERNEL, _MOST_KERNELS = 25, 3
_CASES_FOR_A_TYPESETTER, _MOST_TYPESETTERS = 5, 8
_TYPESETTERS_FOR_A_KERNEL = 2  # that it keeps busy


class Crew(NamedTuple):
    kernels: int
    typesetters: int  # one works in this process, and more in processes of their own


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def crew_for(cases: int, options: Options) -> Crew:
    if options.jobs is not None:
        kernels = typesetters = min(options.jobs, cases)
    else:
        typesetters = min(cores(), cases // _CASES_FOR_A_TYPESETTER, _MOST_TYPESETTERS)
        kernels = min(cores(), cases // _CASES_FOR_A_KERNEL, _MOST_KERNELS)
        if options.needs_typesetting:
            kernels = min(kernels, typesetters // _TYPESETTERS_FOR_A_KERNEL)
        if options.template is not None:
            kernels = 1  # its cells may write to one file, or count on the order of the cases
    if not options.needs_typesetting:
        typesetters = 1
    return Crew(max(kernels, 1), max(typesetters, 1))


class Kernels:
    """A kernel for each thread that asks."""

    def __init__(self) -> None:
        self._by_thread: dict[int, tuple[Kernel, threading.Lock]] = {}
        self._closed = False

    def execute(self, task: Task) -> bytes | Text:
        """The executed notebook's file, or why there is none."""
        kernel, busy = self._by_thread.setdefault(threading.get_ident(), (Kernel(), threading.Lock()))
        with busy:
            try:
                if self._closed:
                    return STOPPED
                return notebook_bytes(kernel.run(task.template, task.parameters, task.timeout))
            except NotebookError as error:
                return error.text
            finally:
                if task.fresh_kernel:
                    kernel.stop()

    def close(self) -> None:
        """End every kernel, even one that is busy."""
        self._closed = True
        kernels = list(self._by_thread.values())
        for kernel, _ in kernels:
            kernel.abort()
        for kernel, busy in kernels:
            with busy:
                kernel.stop()


@contextmanager
def on_this_machine(crew: Crew) -> Iterator[tuple[Submit, int]]:
    """Gives the function that starts a task, and how many can run at once."""
    kernels = Kernels()
    idle: queue.SimpleQueue[Callable[[Task, bytes], Product]] = queue.SimpleQueue()

    def finish(task: Task, executing: Future[bytes | Text]) -> Product:
        notebook = executing.result()
        if isinstance(notebook, Text):
            return notebook
        typesetter = idle.get()
        try:
            return typesetter(task, notebook)
        finally:
            idle.put(typesetter)

    def submit(task: Task) -> Future[Product]:
        """The kernel goes on to the next while this is typeset."""
        return finishing.submit(finish, task, running.submit(kernels.execute, task))

    with ExitStack() as stack:
        running, finishing = ThreadPoolExecutor(crew.kernels), ThreadPoolExecutor(max(crew))
        stack.callback(running.shutdown, cancel_futures=True)
        stack.callback(finishing.shutdown, cancel_futures=True)
        stack.callback(kernels.close)
        if crew.typesetters == 1:
            idle.put(typeset)
        else:
            for _ in range(crew.typesetters):
                process = Typesetter()
                stack.callback(process.close)
                idle.put(process)
        yield submit, sum(crew)


def as_finished(
    tasks: Iterable[tuple[_Tag, Task]], submit: Submit, width: int
) -> Iterator[tuple[_Tag, "Future[Product]"]]:
    """Few tasks wait at a time, so that memory does not grow with the batch."""
    running: dict[Future[Product], _Tag] = {}

    def drain(down_to: int) -> Iterator[tuple[_Tag, Future[Product]]]:
        while len(running) > down_to:
            # With no time limit, Ctrl-C would not get through on Windows.
            done = wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done
            for future in [future for future in running if future in done]:
                yield running.pop(future), future

    for tag, task in tasks:
        running[submit(task)] = tag
        yield from drain(2 * width - 1)
    yield from drain(0)
