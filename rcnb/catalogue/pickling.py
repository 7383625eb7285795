"""A Result in a pickle: the model's code and the inputs, from which it is computed again."""

from typing import Any

import numpy as np

from rcnb.catalogue import from_code
from rcnb.core import bars
from rcnb.core.definition import Input
from rcnb.core.entry import Entry
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.filling import warn_of_stale
from rcnb.core.paper import Paper
from rcnb.core.text import Text

VERSION = 3  # format 1 held the whole model, and no number of its own; format 2 had no checks
_LATER = Text(
    "This Result was pickled by a later rcnb. Upgrade to open it.",
    "この Result は新しい rcnb で保存されています。開くには rcnb を更新してください。",
)


def state_of(paper: Paper, evaluation: Evaluation, case: str | None) -> dict[str, Any]:
    return {
        "version": VERSION,
        "code": paper.code,
        "checks": evaluation.definition.chosen,
        "entries": evaluation.entries,
        "members": evaluation.members,
        "sized_like": dict(evaluation.sized_like),
        "case": case,
        "example": evaluation.example and evaluation.example.name,
        "borrowed": evaluation.borrowed,
        "case_name": evaluation.case_name,
        "source": evaluation.source,
    }


def _bars_read_again(spec: Input, old: Entry) -> Entry:
    if old.bars is None or spec.bars is None:
        return old
    read = (one and bars.parse(one.text, spec.bars) for one in old.bars.flat)
    return old._replace(bars=np.fromiter(read, object).reshape(old.bars.shape))


def from_state(state: dict[str, Any]) -> tuple[Paper, Evaluation, str | None]:
    if "version" not in state:
        paper, old = from_code(state["_paper"].code), state["_evaluation"]
        inputs = paper.definition.inputs
        entries = {name: _bars_read_again(inputs[name], entry) for name, entry in old.entries.items()}
        return paper, Evaluation(paper.definition, entries, old.members), state["_case"]
    if state["version"] > VERSION:
        raise InputError(_LATER)
    paper = from_code(state["code"]).with_checks(state.get("checks") or None, state["entries"])
    evaluation = Evaluation(paper.definition, state["entries"], state["members"], state["sized_like"])
    evaluation.example, evaluation.borrowed = paper.example(state["example"]), state["borrowed"]
    evaluation.case_name = state["case_name"]
    if state["source"]:
        evaluation.take_source(state["source"])
    if evaluation.example:
        warn_of_stale(evaluation, evaluation.example, evaluation.borrowed)
    return paper, evaluation, state["case"]
