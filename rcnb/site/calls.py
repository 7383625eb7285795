"""How a page calls a function of the library: JSON in, and JSON out."""

import ast
import json
from functools import cache
from importlib import import_module

from rcnb import catalogue
from rcnb.core.errors import UserError
from rcnb.core.paper import Paper


@cache
def paper_of(code: str) -> Paper:
    """The model behind a `Paper.code`, without loading the public interface that the code calls."""
    expression = ast.parse(code, mode="eval").body
    if isinstance(expression, ast.Attribute):
        return catalogue.find(expression.attr)
    assert isinstance(expression, ast.Call)
    if expression.args:
        return catalogue.find(ast.literal_eval(expression.args[0]))
    from rcnb.model_file import read_model

    return read_model(ast.literal_eval(expression.keywords[0].value), "model.py")


def answer(name: str, keywords: str) -> str:
    """Call `module.function`. A keyword named `paper` is a `Paper.code`, and arrives as the Paper."""
    module, _, function = name.rpartition(".")
    arguments = json.loads(keywords)
    try:
        if "paper" in arguments:
            arguments["paper"] = paper_of(arguments["paper"])
        return json.dumps({"result": getattr(import_module(module), function)(**arguments)}, allow_nan=False)
    except UserError as error:
        return json.dumps({"error": str(error)})
    except Exception as error:  # the page must say that it has no answer, whatever the cause
        return json.dumps({"error": f"{type(error).__name__}: {error}"})
