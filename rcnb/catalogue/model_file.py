"""Reads a user's own model file, and tells of its mistakes by line."""

import traceback
from importlib.util import decode_source

from rcnb.core.errors import FileError, InputError
from rcnb.core.paper import Paper
from rcnb.define._paper import make_paper, only_definition, warn_if_drifted

_HINTS = {
    "for ^": "For a power write **, as in fc**0.5.",
    "must be real number, not": "Use sqrt, ln, exp, sin, cos and tan from rcnb.define, and not those of math or NumPy.",
    "does not support ufuncs": "Use sqrt, ln, exp, sin, cos and tan from rcnb.define, and not those of math or NumPy.",
    "is not defined": "Declare a name before you use it, and import functions from rcnb.define.",
    "object is not callable": "Is a * missing before a bracket?",
}


def _run(source: str, name: str) -> dict[str, object]:
    namespace: dict[str, object] = {"__name__": "rcnb_model"}
    try:
        exec(compile(source, name, "exec"), namespace)
    except SyntaxError as error:
        raise FileError(f"{name}, line {error.lineno}: {error.msg}.\n    {(error.text or '').strip()}") from None
    except (Exception, SystemExit) as error:  # it is the user's program, and may raise anything
        lines = [frame.lineno or 1 for frame in traceback.extract_tb(error.__traceback__) if frame.filename == name]
        reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        hint = next((f" {hint}" for sign, hint in _HINTS.items() if sign in reason), "")
        place = f", line {lines[-1]}" if lines else ""
        quoted = f"\n    {source.splitlines()[lines[-1] - 1].strip()}" if lines else ""
        raise FileError(f"{name}{place}: {reason.rstrip('.')}.{hint}{quoted}") from None
    return namespace


def read_model(content: bytes | str, name: str) -> Paper:
    """The file is Python, and is run."""
    try:
        source = content if isinstance(content, str) else decode_source(content)
    except (SyntaxError, UnicodeDecodeError):
        raise FileError(f"{name} is not UTF-8 text. Save it as UTF-8.") from None
    variables = _run(source, name).values()
    # Notebooks carry the model's text, so that they run without the file and on other machines.
    code = f"rcnb.load_model(source={source!r})"
    try:
        m = only_definition(variables)
        warn_if_drifted(m)
        return make_paper(m, code, lambda formula: f"rcnb.load_model({formula!r}, source={source!r})")
    except InputError as error:
        raise FileError(f"{name} {error}") from None
