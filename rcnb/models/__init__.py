"""A folder per paper. Together its modules declare one Definition, and they are found by looking here."""

import pkgutil
from functools import cache
from importlib import import_module

from rcnb.core.errors import InputError, unknown
from rcnb.core.paper import Paper
from rcnb.core.text import Text


@cache
def names() -> tuple[str, ...]:
    """The models' names in Python, with underscores."""
    return tuple(sorted(module.name for module in pkgutil.iter_modules(__path__) if module.ispkg))


@cache
def load(name: str) -> Paper:
    """The paper of that name, written with hyphens or underscores."""
    from rcnb.define._paper import make_paper, only_definition

    folder = name.replace("-", "_")
    if folder not in names():
        raise InputError(unknown(Text("model", "モデル"), name, (known.replace("_", "-") for known in names())))
    if folder != name:
        return load(folder)
    package = import_module(f"{__name__}.{folder}")
    parts = [import_module(f"{package.__name__}.{part.name}") for part in pkgutil.iter_modules(package.__path__)]
    try:
        m = only_definition(value for part in (package, *parts) for value in vars(part).values())
        return make_paper(m, f"rcnb.{folder}", lambda code: f'rcnb.load_model("{code}")')
    except InputError as error:
        message = Text("The folder {folder} {fault}", "フォルダー {folder}: {fault}")
        raise InputError(message.fill(folder=folder, fault=error.text)) from None


def papers() -> list[Paper]:
    return [load(name) for name in names()]
