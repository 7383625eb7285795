"""What the lesson notebooks show beyond the models: a module per paper, `answer`, and `Lesson` for the teaching parts.

Each function returns something that shows itself in a notebook. Public are the names in each `__all__`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcnb.lessons import beam, column, joint, shell, slab
    from rcnb.lessons._lesson import Lesson
    from rcnb.lessons._results import answer

__all__ = ["Lesson", "answer", "beam", "column", "joint", "shell", "slab"]


def __getattr__(name: str) -> Any:
    """Each name loads on first use, so that a page in the browser compiles only the figure that it draws."""
    if name == "Lesson":
        return import_module("rcnb.lessons._lesson").Lesson
    if name == "answer":
        return import_module("rcnb.lessons._results").answer
    if name in __all__:
        return import_module(f"rcnb.lessons.{name}")
    raise AttributeError(f"module 'rcnb.lessons' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
