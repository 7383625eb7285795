"""An analysis takes its model's inputs, and adds the details that a formula can do without."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from rcnb.core.definition import ASSUMED, ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Expr, Symbol, root
from rcnb.core.text import Text
from rcnb.core.units import Locale

_DESIGN_CHECK = ("demand", "gamma_b")
MOST_ELEMENTS = 12_000


def extend(model: ModelSpec, title: Text, used: Mapping[str, Mapping[str, Any]]) -> ModelSpec:
    """A definition with all the model's inputs and none of its steps. `used` has changes to those that matter."""
    definition = ModelSpec(model.name, title, model.source, model.purpose)
    for name, spec in model.inputs.items():
        definition.inputs[name] = spec._replace(**used.get(name, {"needed": False}))
        definition.symbols[name] = spec.symbol
    return definition


def detail(
    definition: ModelSpec, name: str, unit: str, meaning: tuple[str, str], limits: tuple[float, float],
    assumed: Expr | float, **more: Any,
) -> Symbol:  # fmt: skip
    """An input that is assumed unless it is given."""
    if not isinstance(assumed, Expr):
        return definition.input(name, unit, meaning, limits, default=assumed, assumed=True, **more)
    symbol = definition.input(name, unit, meaning, limits, **more)
    definition.unless_given(symbol, assumed, ASSUMED)
    return symbol


def tensile_strength(definition: ModelSpec, fc: Symbol) -> None:
    meaning = ("tensile strength of the concrete", "コンクリートの引張強度")
    detail(definition, "f_t", "N/mm2", meaning, (0.2, 15), 0.23 * root(fc, 3) ** 2)


def one_member(definition: ModelSpec, inputs: Mapping[str, Any], say: Locale) -> Evaluation:
    """The checked inputs of one member. Raises InputError."""
    member = Evaluation(definition, inputs)
    if member.shape:
        raise InputError(
            say("An analysis takes one member, and no arrays.", "解析できるのは1部材です。配列は使えません。")
        )
    if member.failed:
        raise InputError(" ".join(member.messages(0, "error", say)))
    return member


def formula(model: ModelSpec, inputs: Mapping[str, Any]) -> Evaluation:
    """The paper's formula for the same member. It may have no result."""
    return Evaluation(model, {k: v for k, v in inputs.items() if k in model.inputs and k not in _DESIGN_CHECK})


def element_size(mesh: object, depth: float, area: float, say: Locale) -> float:
    """The side of an element, with `mesh` of them through `depth`, in a member of this `area`."""
    if not isinstance(mesh, Integral) or not 4 <= int(mesh) <= 60:
        message = Text(
            "mesh = {mesh} is impossible. It is the number of elements through the depth. Allowed: 4 to 60.",
            "mesh = {mesh} は指定できません。せい方向の要素数です。許容範囲: 4～60。",
        )
        raise InputError(say(message.fill(mesh=repr(mesh))))
    size = depth / int(mesh)
    if area / size**2 > MOST_ELEMENTS:
        message = Text(
            "mesh = {mesh} would give this member {count:,.0f} elements. Allowed: {most:,}. Check its lengths, or lower mesh.",
            "mesh = {mesh} では要素数が {count:,.0f} になります（上限 {most:,}）。寸法を確認するか、mesh を小さくしてください。",
        )
        raise InputError(say(message.fill(mesh=mesh, count=area / size**2, most=MOST_ELEMENTS)))
    return size
