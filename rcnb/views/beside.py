"""Several models' answers for the same members, in one plot."""

from collections.abc import Sequence

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale, coherent, shown
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import BLUE, GREEN, ORANGE, PURPLE, RED
from rcnb.graphics.sweep import sweep_chart

_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, RED)
_ONE_INPUT = Text(
    "To set models side by side, give one input as an array of numbers, and one value for each of the others.",
    "モデルを並べて描くには、入力の1つを数値の配列とし、他の入力は1つの値としてください。",
)
_OTHER_UNIT = Text(
    "The answer of {other} is not of the same kind as that of {model}.",
    "{other} の答えは {model} の答えと単位の種類が違います。",
)
_NOT_ITS_INPUT = Text(
    "{other} has no input {name} in the same unit, so it cannot take the same members.",
    "{other} には同じ単位の入力 {name} がないため、同じ部材を計算できません。",
)
_NO_RESULT = Text(
    "{other} has no result for any of these members. {why}", "{other} はどの部材でも結果がありません。{why}"
)
_WARNED = Text("{name}, with a warning", "{name}（警告あり）")


def _same_members(ev: Evaluation, other: ModelSpec, say: Locale) -> Evaluation:
    own = ev.definition
    if coherent(other.answer.unit, "si") != coherent(own.answer.unit, "si"):
        raise InputError(_OTHER_UNIT.fill(other=other.name, model=own.name))
    for name in ev.inputs:
        is_taken = name in other.inputs and other.symbols[name].unit == own.symbols[name].unit
        if not is_taken and name in other.symbols:
            raise InputError(_NOT_ITS_INPUT.fill(other=other.name, name=name))
    found = Evaluation(other, {name: value for name, value in ev.inputs.items() if name in other.inputs})
    if found.failed.all():
        raise InputError(_NO_RESULT.fill(other=other.name, why=" ".join(found.messages(0, "error", say))))
    return found


def beside(ev: Evaluation, others: Sequence[ModelSpec], say: Locale) -> Chart:
    """Against the one input that varies. Each model takes those of the inputs that it has, and is dashed where it warns."""
    own = ev.definition
    varying = [spec for name, spec in own.inputs.items() if np.unique(ev.entries[name].values).size > 1]
    if len(varying) != 1 or varying[0].symbol.choices:
        raise InputError(_ONE_INPUT)
    x = np.ravel(ev.entries[varying[0].symbol.name].values)
    chart, order = sweep_chart(varying[0], own.answer, x, say), np.argsort(x)
    for place, one in enumerate([ev, *(_same_members(ev, other, say) for other in others)]):
        answer, name, colour = one.definition.answer, one.definition.name, _COLOURS[place % len(_COLOURS)]
        y = np.resize(one[answer.name], x.size)[order] * shown(answer.unit).size / shown(own.answer.unit).size
        warned = np.resize(one.status() == "warning", x.size)[order]
        joined = warned | np.r_[warned[1:], False] | np.r_[False, warned[:-1]]
        for where, label, dash in ((~warned, name, "solid"), (joined, say(_WARNED.fill(name=name)), "dash")):
            if np.isfinite(y[where]).any():
                chart.line(x[order], np.where(where, y, np.nan), label, colour, dash)
    return chart
