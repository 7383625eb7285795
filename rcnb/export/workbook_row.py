"""One case as a row of formulas: what core/evaluation.py does, in the same order, for a spreadsheet.

A step must be blank when the case has an error, and an error may follow from that very step. So each
step is in the row twice: hidden, for the checks to read, and on show, behind the status.
"""

from collections.abc import Mapping

from rcnb.core import bars, entry
from rcnb.core.definition import Check, Input, ModelSpec, Step
from rcnb.core.evaluation import _NO_NUMBER, _NO_TOTAL, _NOT_SHARED
from rcnb.core.expr import Expr, Symbol
from rcnb.core.text import DIGITS, Text, short
from rcnb.core.units import Locale, coherent, with_unit
from rcnb.export.formulas import NO_VALUE, Piece, compare, formula, rounded, scaled, sentence, string

# Formulas name their columns by key, between two MARKs, until the sheet is laid out.
MARK, ROW, HEADER_ROW = "\0", "\1", "\2"

_NONE = string(NO_VALUE)
_TYPED_DIGITS = 6
_NOT_A_NUMBER = Text("is not a plain number", "は数値ではありません")
_NOT_A_CHOICE = Text("is not a choice", "は選択肢にありません")
_IMPOSSIBLE = Text("is impossible", "はあり得ない値です")
_FOLLOWS = Text("follows from the other inputs, and is impossible", "（他の入力からの計算値）はあり得ない値です")
_UNCHECKED = Text(
    "The hidden checks of this row are missing. Copy a whole row.",
    "この行には非表示の検査列がありません。行全体をコピーしてください。",
)


def cell(key: str) -> str:
    return f"{MARK}{key}{MARK}{ROW}"


def typed(name: str) -> str:
    """The key of the column that an input is typed in."""
    return f"input {name}"


def on_show(name: str) -> str:
    """The key of the column that shows a step, or the value used for an input that may be empty."""
    return f"step {name}"


def allowed(spec: Input, say: Locale) -> str:
    """What an input may be, in the unit of its column."""
    if spec.symbol.choices:
        return say(entry.allowed(spec))
    low, high = (f"{float(short(say.convert(end, spec.symbol.unit))):,.12g}" for end in spec.limits)
    return with_unit(low + say(" to ", "～") + high, say.unit(spec.symbol.unit).name)


def _column(key: str) -> str:
    return f"{MARK}{key}{MARK}:{MARK}{key}{MARK}"


def _over_member(function: str, key: str) -> str:
    return f"{function}({_column('member number')},{cell('member number')},{_column(key)})"


class Row:
    """The formulas of a row, by the key of their column: `hidden`, and `visible` for those on show."""

    def __init__(self, definition: ModelSpec, say: Locale) -> None:
        self._definition, self._say = definition, say
        self.hidden: dict[str, str] = {}
        self.visible: dict[str, str] = {}
        self._checked: dict[str, str] = {}  # for each quantity, the key of the column that checks read
        self._shown: dict[str, str] = {}  # and of the one that the steps on show read
        self._given: dict[str, str] = {}
        self._totals: dict[str, str] = {}
        self._found: dict[str, list[str]] = {"error": [], "warning": [], "note": []}
        if definition.segmented:  # the first row of this name: SUMIF would ignore case and read wildcards
            names = f"{MARK}case{MARK}${HEADER_ROW}:{cell('case')}"
            self._hide("member number", f"SUMPRODUCT(MIN(ROW({names})+2^20*(1-EXACT({names},{cell('case')}))))")
        for spec in definition.inputs.values():
            self._admit(spec)
        self._errors = self._hide("input errors", self._joined("error"))
        for item in definition.program:
            if isinstance(item, Step):
                self._take(item)
            else:
                self._apply(item)
        self._conclude()

    def from_bars(self, name: str, written: bars.Bars) -> str:
        """The formula for an input that was written as bars. Without a section it shows them as they were written."""
        spec = self._definition.inputs[name]
        assert spec.bars is not None
        piece = self._formula(bars.as_formula(written, spec.bars.section), self._checked)
        piece = scaled(piece, coherent(spec.symbol.unit, "si").size, self._say.unit(spec.symbol.unit).size)
        return f"IFERROR({piece.text},{string(written.text)})"

    def _hide(self, key: str, text: str) -> str:
        self.hidden[key] = text
        return cell(key)

    def _show(self, key: str, text: str) -> None:
        self.visible[key] = f'IF({cell("status")}="error","",{text})'

    def _find(self, severity: str, text: str) -> None:
        self._found[severity].append(self._hide(f"{severity} {len(self._found[severity]) + 1}", text))

    def _joined(self, severity: str) -> str:
        return "TRIM({})".format('&" "&'.join(self._found[severity] or ['""']))

    def _refuse(self, condition: str, message: str) -> None:
        """Each of these columns carries the first error so far."""
        self._find("error", f'IF({self._errors}<>"",{self._errors},IF({condition},{message},""))')
        self._errors = self._found["error"][-1]

    def _formula(self, expr: Expr | bool, keys: Mapping[str, str], step: Step | None = None) -> Piece:
        """In N and mm, or in the units that the constants of `step` hold for."""
        if isinstance(expr, bool):
            return Piece(str(expr).upper())

        def lookup(op: str, symbol: Symbol) -> Piece:
            if op == "given":
                return Piece(self._given[symbol.name])
            value = Piece(self._total(symbol.name) if op == "total" else cell(keys[symbol.name]))
            inside = coherent(symbol.unit, step.system if step else "si")
            return scaled(value, self._say.unit(symbol.unit).size, inside.size)

        return formula(expr, lookup, list(step.symbol.choices) if step else ())

    def _amount(self, symbol: Symbol, value: str, digits: int) -> str:
        if symbol.choices:
            return value
        unit = with_unit("", self._say.unit(symbol.unit).name)
        return rounded(value, digits) + (f"&{string(unit)}" if unit else "")

    def _problem(self, spec: Input, value: str, reason: Text) -> str:
        template = self._say(
            "{name} = {{}} {reason}. Allowed: {allowed}.", "{name} = {{}} {reason}。許容範囲: {allowed}。"
        )
        words = template.format(name=spec.symbol.name, reason=self._say(reason), allowed=allowed(spec, self._say))
        return f"&{value}&".join(map(string, words.split("{}", 1)))

    def _outside(self, spec: Input, value: str) -> str:
        low, high = (self._say.convert(end, spec.symbol.unit) for end in spec.limits)
        return f"OR({compare(Piece(value), '<', low)},{compare(Piece(value), '>', high)})"

    def _admit(self, spec: Input) -> None:
        symbol, name = spec.symbol, spec.symbol.name
        own, needed = cell(typed(name)), self._formula(spec.needed, self._checked).text
        given = f'IFERROR(TRIM({own})<>"",TRUE)'
        # An input that is not needed may be 0 for empty, but for one that is optional and can truly be 0.
        if spec.needed is not True and not (spec.needed is False and spec.limits[0] <= 0):
            given = f"IF(ISNUMBER({own}),OR({own}<>0,{needed}),{given})"
        self._given[name] = given
        if self._definition.is_required(name) and not spec.shared:
            self._checked[name] = self._shown[name] = typed(name)
        else:
            self._fill_in(spec)

        quoted = f'IFERROR("\'"&LEFT({own},40)&"\'","#")'
        if symbol.choices:
            known = ",".join(f"{cell(self._checked[name])}={string(word)}" for word in symbol.choices)
            wrong = f'IF(OR({known}),"",{self._problem(spec, quoted, _NOT_A_CHOICE)})'
        else:
            impossible = self._problem(spec, self._amount(symbol, own, 12), _IMPOSSIBLE)
            wrong = f'IF({self._outside(spec, own)},{impossible},"")'
            wrong = f"IF(ISNUMBER({own}),{wrong},{self._problem(spec, quoted, _NOT_A_NUMBER)})"
        absent = '""'
        if spec.default is None and name not in self._definition.steps:
            words = self._say(entry.missing(spec)).replace(self._say(entry.allowed(spec)), allowed(spec, self._say))
            absent = string(words) if spec.needed is True else f'IF({needed},{string(words)},"")'
        self._find("error", f"IF({given},{wrong},{absent})")

    def _fill_in(self, spec: Input) -> None:
        """The column of the value that is used, for an input that may be left empty."""
        symbol, name = spec.symbol, spec.symbol.name
        own = cell(typed(name))
        if symbol.choices:
            value = f'IFERROR(SUBSTITUTE(SUBSTITUTE(LOWER(TRIM({own}))," ","-"),"_","-"),{_NONE})'
            default = string(list(symbol.choices)[int(spec.default or 0)])
        else:
            value = f"IF(ISNUMBER({own}),{own},{_NONE})"
            default = _NONE if spec.default is None else f"{self._say.convert(spec.default, symbol.unit):.15G}"
        text = f"IF({self._given[name]},{value},{default})"
        if spec.shared and self._definition.segmented:
            text = self._share(name, text)
        self._checked[name] = self._shown[name] = f"entered {name}"
        self._hide(self._checked[name], text)
        if name not in self._definition.steps:
            self._shown[name] = on_show(name)
            self._show(on_show(name), text)

    def _share(self, name: str, text: str) -> str:
        """A value given for any segment holds for the whole member."""
        own = self._hide(f"own {name}", text)
        mean = Piece(self._hide(f"mean {name}", f"IFERROR({_over_member('AVERAGEIF', f'own {name}')},{_NONE})"))
        self._hide(f"odd {name}", f"IF(OR({compare(Piece(own), '<', mean)},{compare(Piece(own), '>', mean)}),1,0)")
        message = string(self._say(_NOT_SHARED.fill(name=name)))
        self._find("error", f'IF({_over_member("SUMIF", f"odd {name}")}>0,{message},"")')
        self._given[name] = f"ISNUMBER({mean.text})"
        return f"IF(ISNUMBER({own}),{own},{mean.text})"

    def _total(self, name: str) -> str:
        if name not in self._totals:
            if not self._totals:
                self._hide("failed", f'IF({self._errors}="",0,1)')
                self._find("warning", f'IF({_over_member("SUMIF", "failed")}>0,{string(self._say(_NO_TOTAL))},"")')
            self._hide(f"lost {name}", f'IF(AND({self._errors}="",ISNUMBER({cell(self._checked[name])})),0,1)')
            lost, whole = _over_member("SUMIF", f"lost {name}"), _over_member("SUMIF", self._checked[name])
            self._totals[name] = f"IF({lost}>0,{_NONE},{whole})"
        return self._totals[name]

    def _value(self, step: Step, keys: Mapping[str, str]) -> str:
        name, unit = step.symbol.name, step.symbol.unit
        piece = scaled(
            self._formula(step.expr, keys, step), coherent(unit, step.system).size, self._say.unit(unit).size
        )
        spec = self._definition.inputs.get(name)
        wanted = step.only if spec is None else spec.needed if isinstance(spec.needed, Expr) else None
        text = piece.text if wanted is None else f"IF({self._formula(wanted, keys).text},{piece.text},{_NONE})"
        if spec:
            text = f"IF({self._given[name]},{cell(keys[name] if spec.shared else typed(name))},{text})"
        return f"IFERROR({text},{_NONE})"

    def _take(self, step: Step) -> None:
        name = step.symbol.name
        value = self._hide(f"unchecked {name}", self._value(step, self._checked))
        self._show(on_show(name), self._value(step, self._shown))
        if spec := self._definition.inputs.get(name):
            wanted = self._formula(spec.needed, self._checked).text if isinstance(spec.needed, Expr) else "TRUE"
            outside = f"OR({value}={_NONE},{self._outside(spec, value)})"
            message = self._problem(spec, self._amount(step.symbol, value, DIGITS), _FOLLOWS)
            self._refuse(f"AND({wanted},NOT({self._given[name]}),{outside})", message)
        elif step.result and not step.summed:
            lost = f"{value}={_NONE}"
            if step.only is not None:
                lost = f"AND({self._formula(step.only, self._checked).text},{lost})"
            self._refuse(lost, string(self._say(_NO_NUMBER.fill(name=name))))
        self._checked[name], self._shown[name] = f"unchecked {name}", on_show(name)

    def _apply(self, check: Check) -> None:
        def amount(name: str) -> str:
            digits = DIGITS if name in self._definition.steps else _TYPED_DIGITS
            return self._amount(self._definition.symbols[name], cell(self._checked[name]), digits)

        holds, message = self._formula(check.condition, self._checked).text, sentence(self._say(check.message), amount)
        if check.severity == "error":
            self._refuse(holds, message)
        else:
            self._find(check.severity, f'IF({self._errors}<>"","",IF({holds},{message},""))')

    def _conclude(self) -> None:
        warnings = self._hide("warnings", self._joined("warning"))
        level = self._hide("level", f'IF({self._errors}<>"","error",IF({warnings}<>"","warning","ok"))')
        self.visible["status"] = f'IF({level}="","error",{level})'
        message = f'IF({self._errors}<>"",{self._errors},{warnings})'
        self.visible["message"] = f'IF({level}="",{string(self._say(_UNCHECKED))},{message})'
        self.visible["answer"] = cell(self._shown[self._definition.answer.name])
        if self._definition.has_check:
            self.visible["check"] = cell(self._shown["verdict"])
        if self._found["note"]:
            self._show("notes", self._joined("note"))
