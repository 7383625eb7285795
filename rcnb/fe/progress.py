"""A progress bar that leaves nothing behind: on standard error in a terminal, or in a notebook's cell."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

from rcnb.live import is_interactive

_Item = TypeVar("_Item")


def _in_notebook(items: Iterable[_Item], total: int, label: str) -> Iterator[_Item]:
    from IPython.display import DisplayHandle

    bar = DisplayHandle()
    bar.display({"text/plain": ""}, raw=True)
    try:
        for count, item in enumerate(items, 1):
            bar.update({"text/html": f'{label} <progress value="{count}" max="{total}"></progress>'}, raw=True)
            yield item
    finally:
        bar.update({"text/plain": ""}, raw=True)


def _in_terminal(items: Iterable[_Item], total: int, label: str) -> Iterable[_Item]:
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    return progress.track(items, label, total, console=console, transient=True, disable=not console.is_terminal)


def track(items: Iterable[_Item], total: int, label: str, shown: bool) -> Iterable[_Item]:
    if not shown:
        return items
    has_kernel = "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")
    if not has_kernel:
        return _in_terminal(items, total, label)
    return _in_notebook(items, total, label) if is_interactive() else items
