"""The part of a Definition that declares inputs, steps and what the reader is told."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

from rcnb.core.bars import Steel
from rcnb.core.definition import Check, Input, ModelSpec, Repeat, Severity, Step
from rcnb.core.errors import InputError
from rcnb.core.expr import Branch, Cases, Expr, Number, Symbol, Term, given
from rcnb.core.headers import HeaderWords
from rcnb.core.text import Text, latex_of
from rcnb.core.units import shown
from rcnb.define import _arguments, _program, _unknowns
from rcnb.define._arguments import Words

_SAME = 0.03  # a given value that is further than this from the one that follows is warned of
_FOREIGN = Text("{name} belongs to another model.", "{name} は別のモデルのものです。")
_BAD_DEFAULT = Text(
    "The default of {name} must be a number within its limits, not {default!r}.",
    "{name} の default には limits の範囲内の数値を指定してください。{default!r} は使えません。",
)
_UNTESTED = Text(
    "{name} = {value} is outside the tested {least:g} to {most}.",
    "{name} = {value} は実験の範囲 {least:g}～{most} の外である。",
)
_NOT_AN_INPUT = Text(
    "unless_given(...) is called once for an input, with what input(...) gave back.",
    "unless_given(...) は、input(...) の戻り値を渡して、1つの入力につき1回だけ呼び出します。",
)
_HAS_A_DEFAULT = Text(
    "{name} has a default, so it cannot also have a formula.", "{name} には default があるため、式は指定できません。"
)
_TOO_LATE = Text(
    "Call unless_given for {name} before the step {step}, which uses it.",
    "{name} の unless_given は、それを使うステップ {step} より前に呼び出してください。",
)
_DIFFERS = Text(
    "{name} = {value} is used as given, but the other inputs give {follows}.",
    "入力された {name} = {value} を用いるが、他の入力から求めると {follows} である。",
)
_NOT_A_STEP = Text(
    "repeat(...) takes what step(...) gave back, and without quotes.",
    "repeat(...) には、step(...) の戻り値を引用符なしで渡してください。",
)
_STILL_OPEN = Text(
    "The unknown {name} has no balance yet. First write m.balance(..., finds={name}).",
    "未知数 {name} の釣合い式がまだありません。先に m.balance(..., finds={name}) を書いてください。",
)
_NOT_OPEN = Text(
    "finds= takes what unknown(...) gave back, without quotes, and in one balance only.",
    "finds= には、unknown(...) の戻り値を引用符なしで、1つの釣合い式にだけ指定してください。",
)
_TWO_ENDS = Text(
    "between takes two ends, each a number or a formula, as in between=(0, d).",
    "between には、between=(0, d) のように両端を数値または式で指定してください。",
)
_FACTORED_UNKNOWN = Text(
    "A code formula with factored=True cannot have an unknown.", "factored=True の規準式には未知数を使えません。"
)
_INPUT = Text("input", "入力")


class Declarations:
    def __init__(self, spec: ModelSpec, warn_untested: bool) -> None:
        self._spec, self._warn_untested = spec, warn_untested
        self._group, self._extra = Text("Inputs", "入力"), False
        self._section: Text | None = None
        self._lender: ModelSpec | None = None  # for a code formula, the model that it stands beside
        self._is_factored = False  # a code formula whose steps hold the lender's partial factors
        self._code: ModelSpec | None = None  # the code formula, if this is what it has only as a check
        self._unknown: Symbol | None = None  # one that waits for its balance

    def _refuse_open_unknown(self) -> None:
        if self._unknown is not None:
            raise InputError(_STILL_OPEN.fill(name=self._unknown.name))

    def _claim(self, name: str) -> None:
        if name in self._spec.symbols:
            raise InputError(_program.TWICE.fill(model=self._spec.name, name=name))

    def _symbol(
        self,
        name: str,
        unit: str,
        meaning: Words,
        latex: str = "",
        choices: Mapping[str, Text] | None = None,
        is_attribute: bool = True,
    ) -> Symbol:
        _arguments.symbol_name(name, is_attribute)
        self._claim(name)
        symbol = Symbol(
            name, _arguments.unit(unit), _arguments.text(meaning, "meaning"), latex or latex_of(name), choices
        )
        self._spec.symbols[name] = symbol
        return symbol

    def _formula(self, formula: Term, is_condition: bool = False) -> Expr:
        expr = _arguments.expression(formula, is_condition)
        if self._code:  # it is only ever evaluated inside the model
            for symbol in expr.symbols():
                if self._known_symbols().get(symbol.name) is not symbol and not self._is_lent(symbol):
                    raise InputError(_FOREIGN.fill(name=symbol.name))
            return expr
        if self._lender and self._is_factored:
            expr = _program.without_factors(expr, self._lender)
        for symbol in expr.symbols():
            if self._lender and self._lender.symbols.get(symbol.name) is symbol:
                _program.borrow(self._spec, self._lender, symbol)
                _program.settle_borrowed(self._spec, self._lender)
            elif self._spec.symbols.get(symbol.name) is not symbol:
                raise InputError(_FOREIGN.fill(name=symbol.name))
        return expr

    def _is_lent(self, symbol: Symbol) -> bool:
        return self._lender is not None and self._lender.symbols.get(symbol.name) is symbol

    def _known_symbols(self) -> dict[str, Symbol]:
        symbols: dict[str, Symbol] = {}
        for spec in (self._lender, self._code, self._spec):
            symbols |= spec.symbols if spec else {}
        return symbols

    def _step_formula(self, name: str, formula: Term) -> Expr:
        expr = self._formula(formula)
        if self._is_factored and isinstance(formula, Expr) and expr is not formula:
            self._spec.factored[name] = formula
        return expr

    def _condition(self, condition: Expr | None) -> Expr | None:
        return None if condition is None else self._formula(condition, is_condition=True)

    def _add(self, step: Step) -> Symbol:
        _program.add_step(self._spec, step)
        if self._section:
            self._spec.sections[step.symbol.name], self._section = self._section, None
        return step.symbol

    def _add_with_tables(self, step: Step) -> Symbol:
        """A step that has no result outside a table that it looks in."""
        wanted = self._spec.wanted(step)
        if step.symbol.name in self._spec.inputs:
            wanted = ~given(step.symbol) if wanted is None else wanted & ~given(step.symbol)
        for refusal in _unknowns.table_refusals(step, wanted):
            _program.add_refusal(self._spec, refusal)
        return self._add(step)

    def _check(self, severity: Severity, condition: Expr, message: Words) -> Check:
        expr = self._formula(condition, is_condition=True)
        known = self._known_symbols()
        check = Check(severity, expr, _arguments.message(message, known))
        for name in check.fields:
            if name not in self._spec.symbols:
                self._formula(known[name])
        return check

    # Inputs

    def group(self, heading: Words, *, extra: bool = False) -> None:
        """A heading for the inputs that follow. `extra` ones are no part of the source, and stay out of sight until given."""
        self._group, self._extra = _arguments.text(heading, "heading"), extra

    def input(
        self,
        name: str,
        unit: str,
        meaning: Words,
        *,
        limits: tuple[float, float],
        default: float | None = None,
        tested: float | tuple[float, float] | tuple[str, str] | None = None,
        needed: Expr | bool = True,
        assumed: bool = False,
        bars: Steel | None = None,
        grade: str = "",
        shared: bool = False,
        envelope: bool = False,
        either_face: bool = False,
        latex: str = "",
    ) -> Symbol:
        """An input. Outside `limits` it is refused; outside `tested` the result has a warning.

        `needed` is False for an optional input, or the condition under which it is needed. `assumed` marks a default
        that is not the source's. With `bars` it may be written as 4-D29, and with `grade` ("concrete" or "steel") as
        Fc27 or SD345. A `shared` input has one value for all segments of a member. Of an `envelope`, a file of forces
        gives the value of largest size among the member's load cases. With `either_face` it is the bars of one face,
        and where a schedule's faces differ, each chosen check takes its weaker face.
        """
        low, high = _arguments.span(limits, "limits", name)
        if default is not None and not (isinstance(default, int | float) and low <= default <= high):
            raise InputError(_BAD_DEFAULT.fill(name=name, default=default))
        if bars is None and unit == "mm2":
            bars = Steel()
        if bars and bars.section is not None:
            self._formula(bars.section)
        declared = Input(
            needed=needed if isinstance(needed, bool) else self._formula(needed, is_condition=True),
            tested=_arguments.tested(tested, name),
            symbol=self._symbol(name, unit, meaning, latex),
            group=self._group,
            limits=(low, high),
            default=default,
            assumed=assumed,
            shared=shared,
            bars=bars,
            grade=grade and _arguments.one_of(grade, ("concrete", "steel"), "grade"),
            extra=self._extra,
            envelope=envelope,
            either_face=either_face,
        )
        self._spec.inputs[name] = declared
        if self._warn_untested and declared.tested and not isinstance(declared.tested, Text):
            (least, most), size = declared.tested, shown(unit).size
            self.warn(
                (declared.symbol < least * size) | (declared.symbol > most * size),
                _UNTESTED.fill(name=name, value=f"{{{name}}}", least=least, most=f"{most:g} {unit}".strip()),
            )
        return declared.symbol

    def choice(self, name: str, meaning: Words, choices: Mapping[str, Words], *, default: str) -> Symbol:
        """An input that is one of a few words, each with its meaning. In a condition, write `law.is_("ceb")`."""
        for word in choices:
            _arguments.model_name(word)
        position = list(choices).index(_arguments.one_of(default, choices, "default"))
        meanings = {word: _arguments.text(words, f"choices[{word!r}]") for word, words in choices.items()}
        symbol = self._symbol(name, "", meaning, choices=meanings)
        self._spec.inputs[name] = Input(symbol, self._group, (0, len(choices) - 1), position, extra=self._extra)
        return symbol

    def headers(self, of: Symbol | str, **words: Sequence[str]) -> None:
        """What a table's column may be called, for an input or for "case". See HeaderWords for the keywords."""
        name = _arguments.one_of(of.name if isinstance(of, Symbol) else of, [*self._spec.inputs, "case"], _INPUT)
        known = self._spec.headers.get(name, HeaderWords())._asdict()
        for kind, listed in words.items():
            _arguments.one_of(kind, HeaderWords._fields, Text("kind of header", "見出しの種類"))
            known[kind] = (*known[kind], *([listed] if isinstance(listed, str) else listed))
        self._spec.headers[name] = HeaderWords(**known)

    # Steps

    def section(self, heading: Words) -> None:
        """A heading for the steps that follow."""
        self._section = _arguments.text(heading, "heading")

    def step(
        self,
        name: str,
        formula: Term,
        unit: str,
        meaning: Words,
        *,
        eq: Words = "",
        only: Expr | None = None,
        system: str = "si",
        extra: bool = False,
        less_is_better: bool = False,
        one_in: bool = False,
        latex: str = "",
    ) -> Symbol:
        """A result. `eq` is its equation number in the source, or a pair of words for what else it rests on.

        It has a value `only` where that holds. With `system="kgf"` the formula is in kgf and cm. Tables have an `extra`
        result only where an extra input is given. `solve` keeps a length, and what is `less_is_better`, under its
        target. A result that is `one_in` also reads as 1/266.
        """
        expr, system = self._step_formula(name, formula), _arguments.one_of(system, ("si", "kgf"), "system")
        condition, symbol = self._condition(only), self._symbol(name, unit, meaning, latex)
        if less_is_better:
            self._spec.at_most.add(name)
        if one_in:
            self._spec.one_in.add(name)
        return self._add_with_tables(Step(symbol, expr, _arguments.equation(eq), system, condition, extra=extra))

    def working(
        self,
        name: str,
        formula: Term,
        unit: str,
        meaning: Words,
        *,
        eq: Words = "",
        only: Expr | None = None,
        system: str = "si",
        latex: str = "",
    ) -> Symbol:
        """A step that sheets show where it is used, and that is no result."""
        expr, system = self._step_formula(name, formula), _arguments.one_of(system, ("si", "kgf"), "system")
        condition, symbol = self._condition(only), self._symbol(name, unit, meaning, latex, is_attribute=False)
        return self._add_with_tables(Step(symbol, expr, _arguments.equation(eq), system, condition, result=False))

    def unless_given(self, symbol: Symbol, formula: Term, *, eq: Words = "", only: Expr | None = None) -> None:
        """The formula for an input that the user leaves out.

        If it follows from optional inputs, and the user gives those and the input itself, a difference of over 3% is
        warned of.
        """
        spec, expr = self._spec, self._formula(formula)
        if not (isinstance(symbol, Symbol) and symbol.name in spec.inputs) or symbol.name in spec.steps:
            raise InputError(_NOT_AN_INPUT)
        name, declared = symbol.name, spec.inputs[symbol.name]
        if declared.default is not None:
            raise InputError(_HAS_A_DEFAULT.fill(name=name))
        for step in spec.steps.values():
            if symbol in step.expr.symbols():
                raise InputError(_TOO_LATE.fill(name=name, step=step.symbol.name))
        self._add_with_tables(Step(symbol, expr, _arguments.equation(eq), only=self._condition(only)))
        parts = [one for one in expr.symbols() if one.name in spec.inputs and one.name not in spec.steps]
        optional = [one for one in parts if spec.inputs[one.name].needed is False]
        if declared.extra or (optional and all(spec.inputs[one.name].extra for one in optional)):
            _program.replace_step(spec, spec.steps[name]._replace(extra=True))
        if optional:
            if declared.needed is True:
                spec.replaceable.add(name)
            self._compare(symbol, expr, given(symbol) & reduce(or_, map(given, optional)))

    def _compare(self, symbol: Symbol, expr: Expr, both_given: Expr) -> None:
        name = symbol.name
        meaning = Text("{meaning}, from the other inputs", "他の入力から求めた{meaning}").fill(meaning=symbol.meaning)
        follows = self._symbol(f"{name}_calc", symbol.unit, meaning, is_attribute=False)
        self._add(Step(follows, expr, only=both_given, result=False))
        self.warn(
            both_given & (abs(symbol - follows) > _SAME * abs(follows)),
            _DIFFERS.fill(name=name, value=f"{{{name}}}", follows=f"{{{follows.name}}}"),
            always=True,
        )

    def classify(
        self,
        name: str,
        meaning: Words,
        states: Mapping[str, tuple[str, Expr | None]],
        *,
        only: Expr | None = None,
        extra: bool = False,
    ) -> Symbol:
        """A result that is a word: the first of `{word: (Japanese, condition)}` that holds. The last has None."""
        branches = [Branch(self._condition(test), place) for place, (_, test) in enumerate(states.values())]
        symbol = self._symbol(name, "", meaning, choices={word: Text(word, ja) for word, (ja, _) in states.items()})
        return self._add_with_tables(Step(symbol, Cases(*branches), only=self._condition(only), extra=extra))

    def repeat(
        self,
        name: str,
        step: Symbol,
        changes: Mapping[Symbol, Term],
        meaning: Words,
        *,
        label: str,
        only: Expr | None = None,
        worked: Expr | bool = True,
        extra: bool = False,
    ) -> Symbol:
        """The result `step` over again with some inputs changed, as in `repeat("M_t1", M, {t: 1}, ..., label="t = 1")`.

        It has no value where a refusal declared so far would hold. The sheet gives its value alone, but where
        `worked` is true or, as a condition, holds.
        """
        if not (isinstance(step, Symbol) and step.name in self._spec.steps):
            raise InputError(_NOT_A_STEP)
        self._refuse_open_unknown()
        for symbol in changes:
            _arguments.one_of(
                getattr(symbol, "name", symbol), self._spec.inputs, Text("input to change", "変更する入力")
            )
        repeat = Repeat(step, {symbol: self._formula(value) for symbol, value in changes.items()}, worked)
        before, heading = len(self._spec.steps), self._section
        last = _program.repeated(
            self._spec, self._symbol(name, step.unit, meaning), repeat, self._condition(only), label
        )
        self._section = None
        self._add(last._replace(extra=extra))
        if heading:
            self._spec.sections[list(self._spec.steps)[before]] = heading
        return last.symbol

    def unknown(self, name: str, unit: str, meaning: Words, *, between: tuple[Term, Term], latex: str = "") -> Symbol:
        """A result that later steps may use, and that `balance(..., finds=...)` then fixes.

        The ends are in N and mm, and may be formulas. With no root between them there is no result. Of several, the
        lowest is taken, with a warning.
        """
        self._refuse_open_unknown()
        if self._is_factored:
            raise InputError(_FACTORED_UNKNOWN)
        if not (isinstance(between, tuple | list) and len(between) == 2):
            raise InputError(_TWO_ENDS)
        if not any(isinstance(end, Expr) for end in between):
            _arguments.span(between, "between", name)
        symbol = self._symbol(name, unit, meaning, latex)
        low = self._end(symbol, between[0], "low", Text("lower end for {name}", "{name} の探索範囲の下限"))
        high = self._end(symbol, between[1], "high", Text("upper end for {name}", "{name} の探索範囲の上限"))
        self._unknown = symbol
        return self._add(Step(symbol, Expr("between", low, high)))

    def _end(self, symbol: Symbol, end: Term, suffix: str, meaning: Text) -> Expr:
        """An end that is a formula becomes a step, so that the sheet works it out."""
        expr = self._formula(end)
        if isinstance(expr, Number | Symbol):
            return expr
        name = f"{symbol.name}_{suffix}"
        while name in self._spec.symbols:
            name += "_end"
        return self.working(name, expr, symbol.unit, meaning.fill(name=symbol.name))

    def balance(self, formula: Term, unit: str, meaning: Words, *, eq: Words = "", finds: Symbol | None = None) -> None:
        """A sum that must come to zero. The sheet closes its working by putting the results back into it.

        It fixes the unknown that it `finds`. Without that, a case in which it does not hold has a warning.
        """
        symbol = Symbol("", _arguments.unit(unit), _arguments.text(meaning, "meaning"), "")
        balance = Step(symbol, self._formula(formula), _arguments.equation(eq), result=False)
        if finds is not None:
            if finds is not self._unknown:
                raise InputError(_NOT_OPEN)
            _unknowns.fix(self._spec, finds, balance)
            self._unknown = None
        self._spec.balances.append(balance)

    # What the reader is told

    def refuse(self, condition: Expr, message: Words) -> None:
        """No result where `condition` holds."""
        _program.add_refusal(self._spec, self._check("error", condition, message))

    def warn(self, condition: Expr, message: Words, *, always: bool = False, unless: str | Sequence[str] = ()) -> None:
        """A result with a warning where `condition` holds.

        `{d}` in the message stands for d with its unit, and `{500 N/mm2}` for that amount in the reader's units.
        It belongs to this formula, and is only a note if the user chooses other checks; but one on the member itself
        counts `always`. `unless` names the checks of which any makes it needless.
        """
        owner = "" if always else self._spec.name
        names = (unless,) if isinstance(unless, str) else tuple(unless)
        self._spec.program.append(self._check("warning", condition, message)._replace(owner=owner, unless=names))

    def note(self, condition: Expr, message: Words) -> None:
        """A limit that the sheet states where `condition` holds. It leaves the status as it is."""
        self._spec.program.append(self._check("note", condition, message))

    def limit(self, words: Words) -> None:
        """An assumption or limit that every sheet states."""
        self._spec.limits.append(_arguments.text(words, "limit"))

    def erratum(self, words: Words) -> None:
        """A fault or gap in the source, for the reference page and the worked examples."""
        self._spec.errata.append(_arguments.text(words, "erratum"))

    def evidence(self, words: Words, *, line: Words | None = None) -> None:
        """What the model was fitted to and tried on. `line` is the gist, which stands beside each verdict."""
        self._spec.evidence = _arguments.text(words, "evidence")
        self._spec.evidence_line = _arguments.text(line or words, "line")
