"""One case as a row of formulas: what core/evaluation.py does, in the same order, for a spreadsheet.

A step must be blank when the case has an error, and an error may follow from that very step. So each
step is in the row twice: hidden, for the checks to read, and on show, behind the status.
"""

from collections.abc import Collection, Mapping

from rcnb.core import entry
from rcnb.core.definition import Check, Input, ModelSpec, Step
from rcnb.core.evaluation import _NO_NUMBER, _NO_TOTAL, _NOT_SHARED
from rcnb.core.expr import Equation, Expr, Symbol, Unknown
from rcnb.core.text import DIGITS, Text
from rcnb.core.units import Locale, coherent
from rcnb.workbook import messages as words
from rcnb.workbook import tick
from rcnb.workbook.formulas import NONE, Fragment, compare, formula, scaled, sentence, string
from rcnb.workbook.notation import BarCells, read_bars, read_grade, stored_key

# Formulas name their columns by key, between two MARKs, until the sheet is laid out.
MARK, ROW, HEADER_ROW = "\0", "\1", "\2"
FAILURE = "failure"  # the key of the column that says why a case's report could not be made

_TYPED_DIGITS = 6
_CLOSE = "1E-06"  # an unknown holds while its root is within this share of it
_UNCHECKED = Text(
    "The hidden checks of this row are missing. Copy a whole row.",
    "この行には非表示の検査列がない。行全体をコピーすること。",
)


def cell(key: str) -> str:
    return f"{MARK}{key}{MARK}{ROW}"


def typed(name: str) -> str:
    """The key of the column that an input is typed in."""
    return f"input {name}"


def on_show(name: str) -> str:
    """The key of the column that shows a step, or the value used for an input that may be empty."""
    return f"step {name}"


def area_on_show(name: str) -> str:
    return f"area of {name}"


def found(name: str) -> str:
    """The key of the column that holds an unknown as rcnb found it. A spreadsheet does not iterate."""
    return f"found {name}"


def residual(name: str) -> str:
    return f"residual {name}"


def root_count(name: str) -> str:
    return f"roots of {name}"


def _column(key: str) -> str:
    return f"{MARK}{key}{MARK}:{MARK}{key}{MARK}"


def _over_member(function: str, key: str) -> str:
    return f"{function}({_column('member number')},{cell('member number')},{_column(key)})"


def _is_number(own: str) -> str:
    """To LibreOffice, TRUE is the number 1."""
    return f"AND(ISNUMBER({own}),NOT(ISLOGICAL({own})))"


def _word_in(own: str) -> str:
    return f'IFERROR(SUBSTITUTE(SUBSTITUTE(LOWER(TRIM({own}))," ","-"),"_","-"),{NONE})'


class RowFormulas:
    """The formulas of a row, by the key of their column: `hidden`, and `visible` for those on show.

    The inputs `notated` take bars or a grade as well as a number. With `can_fail`, the row has a FAILURE column.
    `fixed` has the kinds of qualifier that have a column of text, as `tick.fixed_texts` gives them.
    """

    def __init__(
        self, definition: ModelSpec, say: Locale, notated: Collection[str], can_fail: bool, fixed: Collection[str]
    ) -> None:
        self._definition, self._say, self.notated, self._fixed = definition, say, notated, fixed
        self.hidden: dict[str, str] = {}
        self.visible: dict[str, str] = {}
        self._checked: dict[str, str] = {}  # for each quantity, the key of the column that checks read
        self._shown: dict[str, str] = {}  # and of the one that the steps on show read
        self._given: dict[str, str] = {}
        self._totals: dict[str, str] = {}
        self._bars: dict[str, BarCells] = {}
        self._found: dict[str, list[str]] = {"error": [], "warning": [], "note": []}
        if definition.segmented:  # the first row of this name: SUMIF would ignore case and read wildcards
            names = f"{MARK}case{MARK}${HEADER_ROW}:{cell('case')}"
            self._hide("member number", f"SUMPRODUCT(MIN(ROW({names})+2^20*(1-EXACT({names},{cell('case')}))))")
        if can_fail:
            self._find("error", f'{cell(FAILURE)}&""')
        for spec in definition.inputs.values():
            self._admit(spec)
            if spec.symbol.name in self._bars and definition.bars_wait_for(spec) is None:
                self._find("error", f'IF({self._from_bars(spec)},{self._impossible_bars(spec)},"")')
        self._errors = self._hide("input errors", self._joined("error"))
        for item in definition.program:
            if isinstance(item, Step):
                self._take(item)
            else:
                self._apply(item)
        self._conclude()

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

    def _also_refuse(self, condition: str, message: str) -> None:
        """For an input that is wrong whatever else is."""
        self._find("error", f'TRIM({self._errors}&" "&IF({condition},{message},""))')
        self._errors = self._found["error"][-1]

    def _formula(self, expr: Expr | bool, keys: Mapping[str, str], step: Step | None = None) -> Fragment:
        """In N and mm, or in the units that the constants of `step` hold for."""
        if isinstance(expr, bool):
            return Fragment(str(expr).upper())
        system = step.system if step else "si"

        def lookup(op: str, symbol: Symbol) -> Fragment:
            steel = self._bars.get(symbol.name)
            if op == "given":
                return Fragment(self._given[symbol.name])
            if op == "bar_size":
                return scaled(Fragment(steel.size if steel else NONE), 1, coherent("mm", system).size)
            if op == "root_count":
                return Fragment(f"N({cell(root_count(symbol.name))})")
            if op == "bar_layer":
                return Fragment(steel.layer if steel else NONE)
            value = Fragment(self._total(symbol.name) if op == "total" else cell(keys[symbol.name]))
            return scaled(value, self._say.unit(symbol.unit).size, coherent(symbol.unit, system).size)

        return formula(expr, lookup, list(step.symbol.choices) if step else ())

    def _outside(self, spec: Input, value: str) -> str:
        low, high = (self._say.convert(end, spec.symbol.unit) for end in spec.limits)
        return f"OR({compare(Fragment(value), '<', low)},{compare(Fragment(value), '>', high)})"

    def _number_in(self, spec: Input) -> str:
        """The number that an input's cell holds, or that its grade names. Bars wait for `_from_bars`."""
        name, own, other = spec.symbol.name, cell(typed(spec.symbol.name)), NONE
        if name in self.notated and spec.bars:
            self._bars[name] = read_bars(name, own, spec.bars, lambda part: cell(stored_key(name, part)), self._hide)
        elif name in self.notated:
            strength = Fragment(read_grade(name, own, spec.grade, self._hide))
            if spec.grade == "steel":
                self._find("warning", words.no_grade(name, own, strength.text, self._say))
            other = f"IFERROR({scaled(strength, 1, self._say.unit(spec.symbol.unit).size).text},{NONE})"
        return f"IF({_is_number(own)},{own},{other})"

    def _admit(self, spec: Input) -> None:
        symbol, name, say = spec.symbol, spec.symbol.name, self._say
        own, needed = cell(typed(name)), self._formula(spec.needed, self._checked).text
        given = f'IFERROR(TRIM({own})<>"",TRUE)'
        # An input that is not needed may be 0 for empty, but for one that is optional and can truly be 0.
        if spec.needed is not True and not (spec.needed is False and spec.limits[0] <= 0):
            given = self._hide(f"given {name}", f"IF({_is_number(own)},OR({own}<>0,{needed}),{given})")
        self._given[name] = given
        value = _word_in(own) if symbol.choices else self._number_in(spec)
        if self._definition.is_required(name) and not (spec.shared or symbol.choices or name in self.notated):
            self._checked[name] = self._shown[name] = typed(name)
            entered, is_read = own, _is_number(own)
        else:
            entered = self._fill_in(spec, value)
            is_read = f"ISNUMBER({value})"

        if symbol.choices:
            known = ",".join(f"{entered}={string(word)}" for word in symbol.choices)
            wrong = f'IF(OR({known}),"",{words.not_a_choice(spec, own, say)})'
        else:
            unread = words.not_a_number(spec, own, name in self.notated, say)
            if name in self._bars:
                unread = f'IF(ISNUMBER({self._bars[name].area}),"",{unread})'
            impossible = words.impossible(spec, entered, say)
            wrong = f'IF({is_read},IF({self._outside(spec, entered)},{impossible},""),{unread})'
        absent = '""'
        if spec.default is None and name not in self._definition.steps and spec.needed is not False:
            absent = words.missing(spec, entry.missing(spec), say)
            if spec.needed is not True:
                absent = f'IF({needed},{absent},"")'
        self._find("error", f"IF({given},{wrong},{absent})")

    def _fill_in(self, spec: Input, value: str) -> str:
        """The cell of the value that is used, for an input that is not always the number in its own cell."""
        symbol, name = spec.symbol, spec.symbol.name
        if spec.default is None:
            default = NONE
        elif symbol.choices:
            default = string(list(symbol.choices)[int(spec.default)])
        else:
            default = f"{self._say.convert(spec.default, symbol.unit):.15G}"
        text = f"IF({self._given[name]},{value},{default})"
        if spec.shared and self._definition.segmented:
            text = self._share(name, text)
        self._checked[name] = self._shown[name] = f"entered {name}"
        entered = self._hide(self._checked[name], text)
        if name not in self._definition.steps and name not in self._bars:
            self._shown[name] = on_show(name)
            self._show(on_show(name), text)
        return entered

    def _bars_value(self, spec: Input, area: str, keys: Mapping[str, str]) -> str:
        name, unit = spec.symbol.name, spec.symbol.unit
        assert spec.bars is not None
        text = area
        if spec.bars.section is not None:
            section = self._formula(spec.bars.section, keys).text
            text += f"/(({section})*{self._bars[name].spacing})" if spec.bars.spaced else f"/({section})"
        amount = scaled(Fragment(text), coherent(unit, "si").size, self._say.unit(unit).size)
        return f"IF(ISNUMBER({area}),IFERROR({amount.text},{NONE}),{cell(keys[name])})"

    def _from_bars(self, spec: Input) -> str:
        """Turn bars into the input's value, now that their section is known. Gives the condition for refusing it."""
        name, area = spec.symbol.name, self._bars[spec.symbol.name].area
        value = self._hide(f"from bars {name}", self._bars_value(spec, area, self._checked))
        self._show(area_on_show(name), f"IFERROR({scaled(Fragment(area), 1, self._say.unit('mm2').size).text},{NONE})")
        self._checked[name] = f"from bars {name}"
        if name in self._definition.steps:
            self._shown[name] = self._checked[name]
        else:
            self._show(on_show(name), self._bars_value(spec, area, self._shown))
            self._shown[name] = on_show(name)
        return f"AND(ISNUMBER({area}),{self._outside(spec, value)})"

    def _impossible_bars(self, spec: Input) -> str:
        return words.follows(spec, cell(self._checked[spec.symbol.name]), self._say)

    def _share(self, name: str, text: str) -> str:
        """A value given for any segment holds for the whole member."""
        own = self._hide(f"own {name}", text)
        mean = Fragment(self._hide(f"mean {name}", f"IFERROR({_over_member('AVERAGEIF', f'own {name}')},{NONE})"))
        self._hide(
            f"odd {name}", f"IF(OR({compare(Fragment(own), '<', mean)},{compare(Fragment(own), '>', mean)}),1,0)"
        )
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
            self._totals[name] = f"IF({lost}>0,{NONE},{whole})"
        return self._totals[name]

    def _value(self, step: Step, keys: Mapping[str, str]) -> str:
        name, unit = step.symbol.name, step.symbol.unit
        if isinstance(step.expr, Unknown):
            text = f"IF({cell(f'holds {name}')},{cell(found(name))},{NONE})"
        else:
            piece = self._formula(step.expr, keys, step)
            text = scaled(piece, coherent(unit, step.system).size, self._say.unit(unit).size).text
        wanted, spec = self._definition.wanted(step), self._definition.inputs.get(name)
        if wanted is not None:
            text = f"IF({self._formula(wanted, keys).text},{text},{NONE})"
        if spec:
            own = keys[name] if spec.shared or name in self.notated else typed(name)
            text = f"IF({self._given[name]},{cell(own)},{text})"
        return f"IFERROR({text},{NONE})"

    def _left_over(self, equation: Equation, known: Mapping[str, str], x: str, key: str) -> str:
        """The hidden cell of a balance's value where its unknown is `x`. Both are in N and mm."""
        cells = {**known, equation.unknown.name: self._hide(f"{key} at", f"IFERROR({x},{NONE})")}

        def worked(expr: Expr, name: str, choices: Collection[str] = ()) -> str:
            text = formula(expr, lambda _, symbol: Fragment(cells[symbol.name]), list(choices)).text
            return self._hide(name, f"IFERROR({text},{NONE})")

        for symbol, expr in equation.steps:
            cells[symbol.name] = worked(expr, f"{key}: {symbol.name}", symbol.choices)
        return worked(equation.residual, key)

    def _test_root(self, name: str, root: Unknown) -> None:
        """The stored value holds for as long as the balance changes its sign close to it, and between the ends."""
        equation, say, operands = root.equation, self._say, []
        for place, arg in enumerate(root.args[: 2 + len(equation.known)]):
            text = self._formula(arg, self._checked).text
            operands.append(self._hide(f"{name} operand {place + 1}", f"IFERROR({text},{NONE})"))
        low, high = operands[:2]
        known = {symbol.name: operand for symbol, operand in zip(equation.known, operands[2:], strict=True)}
        x = scaled(Fragment(cell(found(name))), say.unit(equation.unknown.unit).size, 1).text
        margin = f"{_CLOSE}*(ABS({x})+{_CLOSE}*({high}-{low}))"
        here = Fragment(self._left_over(equation, known, x, f"{name} balance"))
        below = self._left_over(equation, known, f"MAX({x}-{margin},{low}+0)", f"{name} just under")
        above = self._left_over(equation, known, f"MIN({x}+{margin},{high}+0)", f"{name} just over")
        is_inside = f"{x}>={low}-{margin},{x}<={high}+{margin}"
        self._hide(f"holds {name}", f"IFERROR(AND(ISNUMBER({cell(found(name))}),{is_inside},{below}*{above}<=0),FALSE)")
        self.visible[residual(name)] = f"IFERROR({scaled(here, 1, say.unit(equation.unit).size).text},{NONE})"

    def _take(self, step: Step) -> None:
        definition, name = self._definition, step.symbol.name
        if isinstance(step.expr, Unknown):
            self._test_root(name, step.expr)
        value = self._hide(f"unchecked {name}", self._value(step, self._checked))
        self._show(on_show(name), self._value(step, self._shown))
        condition, spec = definition.wanted(step), definition.inputs.get(name)
        wanted = self._formula(True if condition is None else condition, self._checked).text
        if spec:
            self._hold_to_limits(spec, value, f"{wanted},NOT({self._given[name]})")
        elif isinstance(step.expr, Unknown):
            is_needed = "TRUE" if step.result and not step.repeats else f"ISNUMBER({cell(found(name))})"
            self._refuse(
                f"AND({wanted},{is_needed},{value}={NONE})", string(self._say(words.UNBALANCED.fill(name=name)))
            )
        elif step.result and not step.summed:
            self._refuse(f"AND({wanted},{value}={NONE})", string(self._say(_NO_NUMBER.fill(name=name))))
        self._checked[name], self._shown[name] = f"unchecked {name}", on_show(name)
        for steel in self._bars:
            spec = definition.inputs[steel]
            if definition.bars_wait_for(spec) == name:
                is_impossible = self._from_bars(spec)
                self._also_refuse(is_impossible, self._impossible_bars(spec))

    def _hold_to_limits(self, spec: Input, value: str, is_computed: str) -> None:
        """For an input that is worked out where it is not given."""
        name, wrong = spec.symbol.name, self._outside(spec, value)
        if name in self._definition.replaceable:
            message = words.missing(spec, entry.missing(spec, self._definition.alternatives(name)), self._say)
            self._also_refuse(f"AND({is_computed},{value}={NONE})", message)
        elif spec.needed is not False:
            wrong = f"OR({value}={NONE},{wrong})"
        self._refuse(f"AND({is_computed},{wrong})", words.follows(spec, value, self._say))

    def _apply(self, check: Check) -> None:
        def amount(name: str) -> str:
            digits = DIGITS if name in self._definition.steps or name in self._bars else _TYPED_DIGITS
            return words.amount(self._definition.symbols[name], cell(self._checked[name]), digits, self._say)

        holds, message = self._formula(check.condition, self._checked).text, sentence(check.words(self._say), amount)
        if check.severity == "error":
            self._refuse(holds, message)
        else:
            self._find(check.severity, f'IF({self._errors}<>"","",IF({holds},{message},""))')

    def _conclude(self) -> None:
        if "warning" in self._fixed:
            self._find("warning", f'{cell(tick.fixed_key("warning"))}&""')
        warnings = own = self._hide("warnings", self._joined("warning"))
        if "doubt" in self._fixed:
            warnings = self._hide("warnings and doubts", f'TRIM({own}&" "&{cell(tick.fixed_key("doubt"))})')
        level = self._hide("level", f'IF({self._errors}<>"","error",IF({warnings}<>"","warning","ok"))')
        self.visible["status"] = f'IF({level}="","error",{level})'
        message = f'IF({self._errors}<>"",{self._errors},{warnings})'
        self.visible["message"] = f'IF({level}="",{string(self._say(_UNCHECKED))},{message})'
        self.visible["answer"] = cell(self._shown[self._definition.answer.name])
        if self._definition.has_check:
            self._tick(own)
        if self._found["note"]:
            self._show("notes", self._joined("note"))

    def _of_member(self, key: str, condition: str) -> str:
        """Whether a condition holds for this row, or for any segment of its member."""
        if not self._definition.segmented:
            return condition
        self._hide(key, f"IF({condition},1,0)")
        return f"{_over_member('SUMIF', key)}>0"

    def _tick(self, warnings: str) -> None:
        """As core/assessment.py has it."""
        holds = {"warning": f'{warnings}<>""'}
        for kind in ("doubt", "borrowed"):
            if kind in self._fixed:
                holds[kind] = f'TRIM({cell(tick.fixed_key(kind))})<>""'
        given = [self._given[name] for name in self._definition.factors]
        holds["no factor"] = f"NOT(OR({','.join(given or ['FALSE'])}))"
        holds = {kind: self._of_member(f"has {kind}", condition) for kind, condition in holds.items()}
        reason = self._hide("qualifiers", tick.reason_formula(holds, self._say))

        verdict, word = cell(self._shown["verdict"]), {key: string(text) for key, text in tick.WORDS.items()}
        ok = f'IF({reason}="",{word["ok"]},{word["conditional"]})'
        is_ng, is_ok = (self._of_member(f"is {one}", f'{verdict}="{one}"') for one in ("NG", "OK"))
        text = f"IF({is_ng},{word['ng']},IF({is_ok},{ok},{NONE}))"
        if self._definition.segmented:
            is_broken = self._of_member("has no result", f'{self._errors}<>""')
            text = f"IF({is_broken},{NONE},{text})"
        self._show("check", text)
        self._show("reason", f'IF({cell("check")}={NONE},"",{reason})')
        self.visible["ratio"] = cell(self._shown["utilisation"])
        counted = f'IF({cell("check")}="",{NONE},{cell("check")})'
        if self._definition.segmented:
            counted = f'IF({cell("member number")}=ROW(),{counted},"")'
        self._hide("counted", counted)
