"""Values that a notebook records in its own outputs, in the format of scrapbook, which can read them too."""

import math
import numbers
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.assessment import assess
from rcnb.core.entry import as_parameter
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.views.blocks import in_a_batch

_PREFIX = "application/scrapbook.scrap."
MIME = _PREFIX + "json+json"
BUNDLE = "application/vnd.rcnb.outputs+json"  # several outputs in one message, which a batch takes apart again
VERSION = 1  # of what stands under "rcnb" in an output's metadata

_BAD_NAME = Text(
    "glue needs a name as text, and was given {name!r}.", "glue の名前は文字列で指定してください: {name!r}"
)
_BAD_VALUE = Text(
    "glue records a number, a text or a list of them, and {name} is a {kind}.",
    "glue で記録できるのは数値、文字列、またはそれらのリストです。{name} は {kind} です。",
)


class Recorded(NamedTuple):
    """What a notebook holds. Of two values that a user records under one name, the later counts."""

    values: dict[str, Any]  # all of them
    own: dict[str, Any]  # those of the user's own cells
    results: dict[str, Any]  # those of the first model that read the parameters
    model: str  # its name; empty if there is none
    inputs: dict[str, Any]  # and the inputs that it was given


def is_scrap(output: Mapping[str, Any]) -> bool:
    return any(kind.startswith(_PREFIX) for kind in output.get("data", ()))


def _output(name: str, data: Any, ours: Mapping[str, Any]) -> dict[str, Any]:
    metadata: dict[str, Any] = {"scrapbook": {"name": name, "data": True, "display": False}}
    if ours:
        metadata["rcnb"] = {"version": VERSION, **ours}
    return {"data": {MIME: {"name": name, "data": data, "encoder": "json", "version": 1}}, "metadata": metadata}


def _publish(outputs: list[dict[str, Any]]) -> None:
    """Outside a kernel there is no notebook to hold them."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if getattr(shell, "kernel", None) is None:
        return
    from IPython.display import publish_display_data

    if in_a_batch():  # each message takes about a millisecond
        outputs = [{"data": {BUNDLE: {"outputs": outputs}}, "metadata": {}}]
    for output in outputs:
        publish_display_data(output["data"], output["metadata"])


def _plain(name: str, value: Any) -> Any:
    """As JSON holds it. In a list, None stands for NaN."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | bool | int):
        return value
    if isinstance(value, numbers.Real):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_plain(name, item) for item in value]
    raise InputError(_BAD_VALUE.fill(name=name, kind=type(value).__name__))


def glue(name: str, value: object) -> None:
    """Record a number, a text or a list of them in the notebook that is running. Nothing shows.

    `rcnb.collect` and scrapbook read it back. In a template for `rcnb report`, it becomes a column of the result table.
    """
    if not isinstance(name, str) or not name.strip():
        raise InputError(_BAD_NAME.fill(name=name))
    data = _plain(name, value)
    if data is None:  # JSON has no NaN and no infinity
        _publish([_output(name, str(value), {"is_number": True})])
    else:
        _publish([_output(name, data, {})])


def _rounded(value: Any) -> Any:
    """nbval compares recorded numbers to the last bit, which differs between machines."""
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return float(f"{value:.12g}") if isinstance(value, float) else value


def results_of(cases: Evaluation, rows: Sequence[int]) -> dict[str, Any]:
    """Each result that a member has, in its documented unit: a list where there is one for each of its rows."""
    definition, found, segments = cases.definition, {}, [cases.row(row) for row in rows]
    for symbol in definition.all_results:
        values = [segment[symbol.name] for segment in segments]
        is_one = len(values) == 1 or definition.steps[symbol.name].summed
        data = _rounded(_plain(symbol.name, values[0] if is_one else values))
        if any(item not in (None, "") for item in (data if isinstance(data, list) else [data])):
            found[symbol.name] = data
    return found


def inputs_of(member: Evaluation) -> dict[str, Any]:
    """Each input as a parameter would give it: None where it is empty, and a list where the segments differ."""
    found, segments = {}, member.rows() if member.shape else [member]
    for name, spec in member.definition.inputs.items():
        values = [as_parameter(spec, segment.entries[name]) for segment in segments]
        found[name] = values if len(set(values)) > 1 else values[0]
    return found


def record_results(member: Evaluation) -> None:
    from rcnb.views.answer import messages
    from rcnb.views.verdict import reasons

    ours = {"model": member.definition.name}
    warnings = messages(member, "warning", Locale())
    outputs = [_output(name, value, ours) for name, value in results_of(member, range(member.size)).items()]
    assessment = assess(member)
    if assessment.tick == "conditional" and "conditions" not in member.definition.symbols:
        outputs.append(_output("conditions", " ".join(reasons(assessment, Locale())), ours))
    outputs.append(_output("status", "warning" if warnings else "ok", {**ours, "inputs": inputs_of(member)}))
    outputs.append(_output("message", " ".join(warnings), {**ours, "is_last": True}))
    _publish(outputs)


def unbundled(outputs: list[Any]) -> Iterator[Any]:
    for output in outputs:
        if BUNDLE not in output.get("data", ()):
            yield output
            continue
        for part in output["data"][BUNDLE]["outputs"]:
            yield {"output_type": "display_data", **part}


def _scraps(notebook: Mapping[str, Any]) -> Iterator[tuple[str, Any, Mapping[str, Any]]]:
    """The name and value of each, with what rcnb noted beside it. scrapbook's own text encoder is read too."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            for kind, scrap in output.get("data", {}).items():
                if kind.startswith(_PREFIX) and scrap.get("encoder") in ("json", "text"):
                    ours = output.get("metadata", {}).get("rcnb", {})
                    yield scrap["name"], float(scrap["data"]) if ours.get("is_number") else scrap["data"], ours


def recorded(notebook: Mapping[str, Any]) -> Recorded:
    values, own, results, model, is_whole = {}, {}, {}, "", False
    inputs: dict[str, Any] = {}
    for name, value, ours in _scraps(notebook):
        if "model" not in ours:
            values[name] = own[name] = value
        elif not is_whole:
            values[name] = results[name] = value
            model, inputs, is_whole = ours["model"], ours.get("inputs", inputs), ours.get("is_last", False)
    return Recorded(values, own, results, model, inputs)
