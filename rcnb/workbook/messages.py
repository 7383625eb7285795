"""Formulas for the messages about an input, which quote the cell as it is now."""

from itertools import pairwise

from rcnb.core import entry
from rcnb.core.definition import Input
from rcnb.core.expr import Symbol
from rcnb.core.text import DIGITS, Text, short
from rcnb.core.units import Locale, with_unit
from rcnb.workbook.formulas import listed, rounded, sentence, string
from rcnb.workbook.notation import bars_example, grade_example

_NOT_A_NUMBER = Text("is not a plain number", "は数値ではない")
_NOT_NOTATED = Text("is neither a plain number nor of the form {forms}", "は数値でも {forms} の形でもない")
_NOT_A_CHOICE = Text("is not a choice", "は選択肢にない")
_IMPOSSIBLE = Text("is impossible", "はあり得ない値である")
_FOLLOWS = Text("follows from the other inputs, and is impossible", "（他の入力からの計算値）はあり得ない値である")
UNBALANCED = Text(
    "The inputs have changed, and {name}_found does not meet its balance. Run rcnb again, or use Goal Seek to bring "
    "{name}_residual to 0 by changing {name}_found.",
    "入力が変わり、{name}_found は釣合い式を満たしていない。rcnb で計算し直すか、ゴールシークで {name}_found を変化させて "
    "{name}_residual を 0 にすること。",
)


def allowed(spec: Input, say: Locale) -> str:
    """What an input may be, in the unit of its column."""
    if spec.symbol.choices:
        return say(entry.allowed(spec))
    low, high = (f"{float(short(say.convert(end, spec.symbol.unit))):,.12g}" for end in spec.limits)
    return with_unit(low + say(" to ", "～") + high, say.unit(spec.symbol.unit).name)


def forms(spec: Input) -> str:
    """The other ways to write an input that takes bars or a grade."""
    return bars_example(spec.bars) if spec.bars else grade_example(spec.grade)


def amount(symbol: Symbol, cell: str, digits: int, say: Locale) -> str:
    if symbol.choices:
        return cell
    unit = with_unit("", say.unit(symbol.unit).name)
    return rounded(cell, digits) + (f"&{string(unit)}" if unit else "")


def _problem(spec: Input, value: str, reason: Text, say: Locale) -> str:
    after = say(" {reason}. Allowed: {allowed}.", " {reason}。許容範囲: {allowed}。")
    after = after.format(reason=say(reason), allowed=allowed(spec, say))
    return f"{string(f'{spec.symbol.name} = ')}&{value}&{string(after)}"


def _quoted(cell: str) -> str:
    return f'IF(ISLOGICAL({cell}),IF({cell},"TRUE","FALSE"),IFERROR("\'"&LEFT({cell},40)&"\'","#"))'


def not_a_number(spec: Input, cell: str, is_notated: bool, say: Locale) -> str:
    reason = _NOT_NOTATED.fill(forms=forms(spec)) if is_notated else _NOT_A_NUMBER
    return _problem(spec, _quoted(cell), reason, say)


def not_a_choice(spec: Input, cell: str, say: Locale) -> str:
    return _problem(spec, _quoted(cell), _NOT_A_CHOICE, say)


def impossible(spec: Input, cell: str, say: Locale) -> str:
    return _problem(spec, amount(spec.symbol, cell, 12, say), _IMPOSSIBLE, say)


def follows(spec: Input, cell: str, say: Locale) -> str:
    return _problem(spec, amount(spec.symbol, cell, DIGITS, say), _FOLLOWS, say)


def no_grade(name: str, cell: str, strength: str, say: Locale) -> str:
    """The warning of `entry.is_no_grade`, or an empty text. `strength` is the cell of the number that the grade names."""
    grades, letters = entry.JIS_GRADES, f"UPPER(LEFT(TRIM({cell}),2))"
    starts = [0, *((low + high) // 2 + 1 for low, high in pairwise(grades))]
    nearest = f"LOOKUP({strength},{listed(starts)},{listed(grades)})"
    fields = {"name": string(name), "grade": f"TRIM({cell})", "number": strength, "nearest": f"{letters}&{nearest}"}
    is_odd = f'AND(OR({letters}="SD",{letters}="SR"),{nearest}<>{strength})'
    return f'IF(ISNUMBER({strength}),IF({is_odd},{sentence(say(entry._NO_GRADE), fields.__getitem__)},""),"")'


def missing(spec: Input, message: Text, say: Locale) -> str:
    """The library's `message`, with the limits in the unit of the column."""
    return string(say(message).replace(say(entry.allowed(spec)), allowed(spec, say)))
