"""How a page calls a function of the library: JSON in, and JSON out."""

import json
from collections.abc import Callable
from functools import cache
from importlib import import_module

from rcnb import catalogue
from rcnb.core.errors import UserError

_paper_of = cache(catalogue.from_code)


def answer(name: str, keywords: str, tell: Callable[[str], None] | None = None) -> str:
    """Call `module.function`. A keyword named `paper` is a `Paper.code`, and arrives as the Paper."""
    module, _, function = name.rpartition(".")
    arguments = json.loads(keywords)
    if tell is not None:
        arguments["progress"] = lambda value: tell(json.dumps(value))
    try:
        if "paper" in arguments:
            arguments["paper"] = _paper_of(arguments["paper"])
        return json.dumps({"result": getattr(import_module(module), function)(**arguments)}, allow_nan=False)
    except UserError as error:
        return json.dumps({"error": error.text.ja if arguments.get("lang") == "ja" else error.text.en})
    except Exception as error:  # the page must say that it has no answer, whatever the cause
        return json.dumps({"error": f"{type(error).__name__}: {error}"})
