"""What would explain a wrong answer. No hint holds a number of the solution."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from rcnb.core.definition import Step
from rcnb.core.expr import Branch, Cases, Expr, root
from rcnb.core.text import Text
from rcnb.core.units import KGF, SYSTEMS, coherent, pretty, shown
from rcnb.exercises.answers import TOLERANCE, Answer, is_close, to_figures
from rcnb.exercises.own_working import OwnWorking
from rcnb.exercises.steps import is_open

_NEAR = 0.05
_SAME = 0.005  # what rounding to three figures can do

# Beside the units of both systems: those that an answer may be in by mistake, and their size in the documented unit.
_OTHER_UNITS = {
    "": {"%": 0.01},
    "deg": {"rad": 180 / math.pi},
    "mm": {"m": 1e3},
    "mm2": {"m2": 1e6},
    "N/mm2": {"kN/mm2": 1e3, "kN/m2": 1e-3, "N/m2": 1e-6},
    "mm/N": {"mm/kN": 1e-3},
    "kN*m": {"kN*mm": 1e-3, "tf*cm": KGF / 100},
}
_UNIT_WORDS = {"%": Text("per cent", "%"), "rad": Text("radians", "ラジアン"), "deg": Text("degrees", "度")}

ROUNDED_TOO_FAR = Text(
    "It follows from your figures, but they are rounded too far for this step. Keep four figures in the steps before it.",
    "あなたの値からは正しく計算されていますが、途中の丸めが粗すぎます。途中の計算は有効数字4桁で行ってください。",
)


def _rebuilt(expr: Expr, change: Callable[[Expr], Expr | None]) -> Expr:
    """The formula, with each part for which `change` has another put in its place."""
    changed = change(expr)
    if changed is not None:
        return changed
    if isinstance(expr, Cases):
        return Cases(*(Branch(condition, _rebuilt(value, change)) for condition, value, _ in expr.branches))
    return expr.with_args([_rebuilt(arg, change) for arg in expr.args]) if expr.args else expr


def _with(expr: Expr, old: Expr, new: Expr) -> Expr:
    return _rebuilt(expr, lambda part: new if part is old else None)


def _in_radians(part: Expr) -> Expr | None:
    """As a calculator works it when it takes the degrees for radians."""
    return Expr(part.op, part.args[0] * (180 / math.pi)) if part.op in ("sin", "cos", "tan") else None


def _with_wrong_root(expr: Expr) -> Iterator[Expr]:
    for part in expr.walk():
        if part.op in ("sqrt", "root"):
            yield _with(expr, part, part.args[0])
            yield from (_with(expr, part, root(part.args[0], degree)) for degree in (2, 3, 4))


def _without_a_limit(expr: Expr) -> Iterator[Expr]:
    for part in expr.walk():
        if part.op in ("min", "max"):
            yield from (_with(expr, part, side) for side in part.args)


def _possible_units(documented: str) -> dict[str, float]:
    """With their sizes in N, mm and degrees."""
    units = {}
    for system in SYSTEMS:
        for unit in (shown(documented, system), coherent(documented, system)):
            units[unit.name] = unit.size
    for name, size in _OTHER_UNITS.get(documented, {}).items():
        units[name] = size * shown(documented).size
    return units


def slip_of_units(working: OwnWorking, step: Step, segment: int, answer: Answer, truth: float) -> Text | None:
    for unit, size in _possible_units(step.symbol.unit).items():
        if truth and is_close(answer.number * size, truth):
            read = Text("as a plain ratio", "比")
            if answer.unit:
                read = Text("in {unit}", "{unit} ").fill(unit=_UNIT_WORDS.get(answer.unit, pretty(answer.unit)))
            if not unit:
                return Text("Your number is a plain ratio. Leave its unit out.", "数値は比です。単位を外してください。")
            return Text(
                'Your number seems to be in {slip}, and was read {read}. Convert it, or write its unit: "… {unit}".',
                '数値の単位が {slip} のようですが、{read}として採点しました。換算するか、"… {unit}" と単位を付けてください。',
            ).fill(slip=_UNIT_WORDS.get(unit, pretty(unit)), read=read, unit=unit)
    if is_close(answer.value, working.values[step.symbol.name][segment]):
        return None
    if is_close(answer.value, working.work(step, _rebuilt(step.expr, _in_radians), step.system)[segment]):
        return Text(
            "Your calculator seems to be set to radians. The angles here are in degrees.",
            "電卓がラジアンの設定になっているようです。角度の単位は度です。",
        )
    if is_close(answer.value, working.work(step, step.expr, "si")[segment]):
        return Text(
            "The constants of this formula hold for kgf and cm. Convert before you put the numbers in.",
            "この式の定数は kgf と cm に対するものです。換算してから代入してください。",
        )
    if is_close(answer.value, working.work(step, step.expr, "kgf")[segment]):
        return Text(
            "The constants of this formula hold for N and mm. Do not convert to kgf and cm for it.",
            "この式の定数は N と mm に対するものです。kgf と cm に換算せずに代入してください。",
        )
    return _put_in_another_unit(working, step, segment, answer, truth)


def _put_in_another_unit(working: OwnWorking, step: Step, segment: int, answer: Answer, truth: float) -> Text | None:
    """One quantity went into the formula in another unit, and that is the only such slip that explains the answer."""
    found = []
    for symbol in {symbol.name: symbol for symbol in step.expr.symbols() if not symbol.choices}.values():
        right = coherent(symbol.unit, step.system)
        for unit, size in _possible_units(symbol.unit).items():
            changes = {symbol.name: working.values[symbol.name] * right.size / size}
            formulas = (step.expr, *_without_a_limit(step.expr))
            results = [working.work(step, one, step.system, changes)[segment] for one in formulas]
            if size != right.size and any(is_close(answer.value, result, _SAME) for result in results):
                found.append((unit, right.name))
    # Every factor of a product explains a power of ten, which has a hint of its own.
    if len(set(found)) != 1 or _is_a_power_of_ten_out(answer.value, truth):
        return None
    unit, right_unit = found[0]
    if not right_unit:
        return Text(
            "You seem to have put a ratio in as per cent. Put it in as a plain number.",
            "比を % のまま代入したようです。小数で代入してください。",
        )
    return Text(
        "You seem to have put a value in {slip} into a formula that takes it in {unit}.",
        "{unit} で代入する値を {slip} で代入したようです。",
    ).fill(slip=_UNIT_WORDS.get(unit, pretty(unit)), unit=_UNIT_WORDS.get(right_unit, pretty(right_unit)))


def _is_a_power_of_ten_out(value: float, truth: float) -> bool:
    return any(is_close(value, truth * 10.0**power) for power in range(-9, 10))


def _reach_of_rounding(working: OwnWorking, step: Step, segment: int) -> float:
    """How far this step could move, if the earlier results that the student did not show had only two figures."""
    member, own = working.member, working.values[step.symbol.name][segment]
    reach = 0.0
    for symbol in step.expr.symbols():
        earlier = member.definition.steps.get(symbol.name)
        if earlier is None or symbol.choices or not is_open(member, earlier) or working.answered[symbol.name][segment]:
            continue
        values, size = working.values[symbol.name], shown(symbol.unit).size
        if any(value != to_figures(value, 2) for value in values / size):
            with np.errstate(all="ignore"):
                half_a_figure = 0.05 * size * 10 ** np.floor(np.log10(abs(values / size)))
            moved = working.work(step, step.expr, step.system, {symbol.name: values + half_a_figure})[segment]
            reach += abs(moved - own) if math.isfinite(moved) else 0
    return reach


def likely_mistake(working: OwnWorking, step: Step, segment: int, answer: Answer, truth: float) -> Text | None:
    value, own = answer.value, working.values[step.symbol.name][segment]

    def explained_by(formulas: Iterator[Expr]) -> bool:
        return any(is_close(value, working.work(step, one, step.system)[segment], _SAME) for one in formulas)

    if not value or not truth:
        return None
    if is_close(-value, truth):
        return Text("Check the sign.", "符号を確認してください。")
    if explained_by(_without_a_limit(step.expr)):
        return Text(
            "Check which side of the min or max governs.", "min、max のどちらの値で決まるかを確認してください。"
        )
    if explained_by(_with_wrong_root(step.expr)):
        return Text(
            "It seems to have the wrong root, or none. Check which root the formula takes.",
            "累乗根の取り方が違うようです。式が何乗根かを確認してください。",
        )
    if _is_a_power_of_ten_out(value, truth):
        return Text(
            "It is out by a power of ten. Check the units of what you put in, and that ratios are not in per cent.",
            "桁がずれています。代入した値の単位と、比を % のまま代入していないかを確認してください。",
        )
    if is_close(answer.number, to_figures(answer.number * truth / value, 1), 1e-6):
        return Text("Give it to three figures.", "有効数字3桁で答えてください。")
    if not is_close(value, truth, _NEAR):
        return None
    if abs(value - own) <= TOLERANCE * abs(own) + _reach_of_rounding(working, step, segment):
        return Text(
            "It is near. Rounding may be the cause: keep four figures in the steps before it, and check those too.",
            "近い値です。丸めが原因かもしれません。途中の計算は有効数字4桁で行い、それらの値も確認してください。",
        )
    return Text(
        "It is near, but not right. Check the constants and powers of the formula, and the numbers that you put in.",
        "近い値ですが、正しくありません。式の定数と指数、代入した値を確認してください。",
    )
