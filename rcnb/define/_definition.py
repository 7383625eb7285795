"""The one way to declare a model."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import Any

from rcnb.core.bars import Steel
from rcnb.core.codes import CAUTION
from rcnb.core.definition import Check, Input, MemberCheck, ModelSpec, Repeat, Severity, Step
from rcnb.core.dice import Dice
from rcnb.core.errors import InputError
from rcnb.core.examples import Example
from rcnb.core.expr import Branch, Cases, Expr, Symbol, Term, given, otherwise, when
from rcnb.core.headers import HeaderWords
from rcnb.core.text import Text, latex_of
from rcnb.core.units import Locale, coherent, shown
from rcnb.define import _arguments, _program
from rcnb.define._arguments import Words
from rcnb.define._case import Case
from rcnb.define._examples import Expectations, make_example
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing

_OWN_MODEL = Text(
    "This is a user's own model. rcnb has not checked it against its source, and has added no safety factor to it.",
    "利用者が定義したモデルである。rcnb は出典との照合を行っておらず、安全係数も加えていない。",
)
_CODE_PURPOSE = Text(
    "A design-code formula, to set beside a paper's model.", "論文のモデルと比較するための規準式である。"
)
_STRENGTHS = ("N", "N*mm", "N/mm")  # an answer in such a unit can take a demand
_CHECK = ("Check", "照査")
_FACTOR = (0.5, 5)
_SAME = 0.03  # a given value that is further than this from the one that follows is warned of


class Definition:
    """A model, declared in the order of its paper: inputs, steps, the answer, warnings, worked examples.

    `purpose` says what it is for. With `warn_untested=False`, an input's tested range is shown and not warned of.
    """

    def __init__(
        self,
        name: str,
        *,
        title: Words,
        source: Words,
        purpose: Words | None = None,
        disclaimer: Words | None = None,
        warn_untested: bool = True,
    ) -> None:
        self._spec = ModelSpec(
            name=_arguments.model_name(name),
            title=_arguments.text(title, "title"),
            source=_arguments.text(source, "source"),
            purpose=_arguments.text(purpose or title, "purpose"),
            disclaimer=_arguments.text(disclaimer or _OWN_MODEL, "disclaimer"),
        )
        self._warn_untested = warn_untested
        self._group, self._extra = Text("Inputs", "入力"), False
        self._section: Text | None = None
        self._lender: Definition | None = None  # for a code formula, the model that it stands beside
        self._codes: list[Definition] = []
        self._examples: list[Example] = []
        self._main: Example | None = None
        self._drawing: Callable[[Case, Locale], Drawing] | None = None
        self._plot: Callable[[Case, Locale], Chart] | None = None
        self._draw: Callable[[Dice], Mapping[str, Any]] | None = None
        self._suits: Callable[[Case], bool] | None = None
        self._plain_ratio: Expr | None = None  # the utilisation without gamma_i, if that input is of our adding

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
        if name == "gamma_i" and self._plain_ratio is not None:
            self._give_up_gamma_i(self._plain_ratio)
        if name in self._spec.symbols:
            raise InputError(f"{self._spec.name} declares {name} twice.")
        symbol = Symbol(
            name, _arguments.unit(unit), _arguments.text(meaning, "meaning"), latex or latex_of(name), choices
        )
        self._spec.symbols[name] = symbol
        return symbol

    def _formula(self, formula: Term, is_condition: bool = False) -> Expr:
        expr = _arguments.expression(formula, is_condition)
        for symbol in expr.symbols():
            if self._lender and self._lender._spec.symbols.get(symbol.name) is symbol:
                _program.borrow(self._spec, self._lender._spec, symbol)
                _program.settle_borrowed(self._spec, self._lender._spec)
            elif self._spec.symbols.get(symbol.name) is not symbol:
                raise InputError(f"{symbol.name} belongs to another model.")
        return expr

    def _condition(self, condition: Expr | None) -> Expr | None:
        return None if condition is None else self._formula(condition, is_condition=True)

    def _add(self, step: Step) -> Symbol:
        _program.add_step(self._spec, step)
        if self._section:
            self._spec.sections[step.symbol.name], self._section = self._section, None
        return step.symbol

    def _check(self, severity: Severity, condition: Expr, message: Words) -> Check:
        expr = self._formula(condition, is_condition=True)
        lent = self._lender._spec.symbols if self._lender else {}
        check = Check(severity, expr, _arguments.message(message, lent | self._spec.symbols))
        for name in check.fields:
            if name not in self._spec.symbols:
                self._formula(lent[name])
        return check

    # Inputs

    def group(self, heading: Words, *, extra: bool = False) -> None:
        """A heading for the inputs that follow. `extra` ones are no part of the source, and stay out of sight until given."""
        self._group, self._extra = _arguments.text(heading, "The heading"), extra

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
        latex: str = "",
    ) -> Symbol:
        """An input. Outside `limits` it is refused; outside `tested` the result has a warning.

        `needed` is False for an optional input, or the condition under which it is needed. `assumed` marks a default
        that is not the source's. With `bars` it may be written as 4-D29, and with `grade` ("concrete" or "steel") as
        Fc27 or SD345. A `shared` input has one value for all segments of a member. Of an `envelope`, a file of forces
        gives the value of largest size among the member's load cases.
        """
        low, high = _arguments.span(limits, f"limits of {name}")
        if default is not None and not (isinstance(default, int | float) and low <= default <= high):
            raise InputError(f"The default of {name} must be a number within its limits, not {default!r}.")
        if bars is None and unit == "mm2":
            bars = Steel()
        if bars and bars.section is not None:
            self._formula(bars.section)
        declared = Input(
            needed=needed if isinstance(needed, bool) else self._formula(needed, is_condition=True),
            tested=_arguments.tested(tested, f"tested of {name}"),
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
        )
        self._spec.inputs[name] = declared
        if self._warn_untested and declared.tested and not isinstance(declared.tested, Text):
            (least, most), size = declared.tested, shown(unit).size
            self.warn(
                (declared.symbol < least * size) | (declared.symbol > most * size),
                (
                    f"{name} = {{{name}}} is outside the tested {least:g} to {f'{most:g} {unit}'.strip()}.",
                    f"{name} = {{{name}}} は実験の範囲 {least:g}～{f'{most:g} {unit}'.strip()} の外である。",
                ),
            )
        return declared.symbol

    def choice(self, name: str, meaning: Words, choices: Mapping[str, Words], *, default: str) -> Symbol:
        """An input that is one of a few words, each with its meaning. In a condition, write `law.is_("ceb")`."""
        for word in choices:
            _arguments.model_name(word)
        position = list(choices).index(_arguments.one_of(default, choices, "default"))
        meanings = {word: _arguments.text(words, f"The meaning of {word}") for word, words in choices.items()}
        symbol = self._symbol(name, "", meaning, choices=meanings)
        self._spec.inputs[name] = Input(symbol, self._group, (0, len(choices) - 1), position, extra=self._extra)
        return symbol

    def headers(self, of: Symbol | str, **words: Sequence[str]) -> None:
        """What a table's column may be called, for an input or for "case". See HeaderWords for the keywords."""
        name = _arguments.one_of(of.name if isinstance(of, Symbol) else of, [*self._spec.inputs, "case"], "input")
        known = self._spec.headers.get(name, HeaderWords())._asdict()
        for kind, listed in words.items():
            _arguments.one_of(kind, HeaderWords._fields, "kind of header")
            known[kind] = (*known[kind], *([listed] if isinstance(listed, str) else listed))
        self._spec.headers[name] = HeaderWords(**known)

    # Steps

    def section(self, heading: Words) -> None:
        """A heading for the steps that follow."""
        self._section = _arguments.text(heading, "The heading")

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
        expr, system = self._formula(formula), _arguments.one_of(system, ("si", "kgf"), "system")
        condition, symbol = self._condition(only), self._symbol(name, unit, meaning, latex)
        if less_is_better:
            self._spec.at_most.add(name)
        if one_in:
            self._spec.one_in.add(name)
        return self._add(Step(symbol, expr, _arguments.equation(eq), system, condition, extra=extra))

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
        expr, system = self._formula(formula), _arguments.one_of(system, ("si", "kgf"), "system")
        condition, symbol = self._condition(only), self._symbol(name, unit, meaning, latex, is_attribute=False)
        return self._add(Step(symbol, expr, _arguments.equation(eq), system, condition, result=False))

    def unless_given(self, symbol: Symbol, formula: Term, *, eq: Words = "", only: Expr | None = None) -> None:
        """The formula for an input that the user leaves out.

        If it follows from optional inputs, and the user gives those and the input itself, a difference of over 3% is
        warned of.
        """
        spec, expr = self._spec, self._formula(formula)
        if not (isinstance(symbol, Symbol) and symbol.name in spec.inputs) or symbol.name in spec.steps:
            raise InputError("unless_given(...) is called once for an input, with what input(...) gave back.")
        name, declared = symbol.name, spec.inputs[symbol.name]
        if declared.default is not None:
            raise InputError(f"{name} has a default, so it cannot also have a formula.")
        for step in spec.steps.values():
            if symbol in step.expr.symbols():
                raise InputError(f"Call unless_given for {name} before the step {step.symbol.name}, which uses it.")
        self._add(Step(symbol, expr, _arguments.equation(eq), only=self._condition(only)))
        parts = [one for one in expr.symbols() if one.name in spec.inputs and one.name not in spec.steps]
        optional = [one for one in parts if spec.inputs[one.name].needed is False]
        if declared.extra or (optional and all(spec.inputs[one.name].extra for one in optional)):
            _program.replace_step(spec, spec.steps[name]._replace(extra=True))
        if optional:
            if declared.needed is True:
                spec.replaceable.add(name)
            self._compare(symbol, expr, given(symbol) & reduce(or_, map(given, optional)))

    def _compare(self, symbol: Symbol, expr: Expr, both_given: Expr) -> None:
        name, (en, ja) = symbol.name, symbol.meaning
        meaning = (f"{en}, from the other inputs", f"他の入力から求めた{ja}")
        follows = self.working(f"{name}_calc", expr, symbol.unit, meaning, only=both_given)
        self.warn(
            both_given & (abs(symbol - follows) > _SAME * abs(follows)),
            (
                f"{name} = {{{name}}} is used as given, but the other inputs give {{{follows.name}}}.",
                f"入力された {name} = {{{name}}} を用いるが、他の入力から求めると {{{follows.name}}} である。",
            ),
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
        return self._add(Step(symbol, Cases(*branches), only=self._condition(only), extra=extra))

    def repeat(
        self,
        name: str,
        step: Symbol,
        changes: Mapping[Symbol, Term],
        meaning: Words,
        *,
        label: str,
        only: Expr | None = None,
        worked: bool = True,
        extra: bool = False,
    ) -> Symbol:
        """The result `step` over again with some inputs changed, as in `repeat("M_t1", M, {t: 1}, ..., label="t = 1")`.

        It has no value where a refusal declared so far would hold. Unless `worked`, the sheet gives its value alone.
        """
        if not (isinstance(step, Symbol) and step.name in self._spec.steps):
            raise InputError("repeat(...) takes what step(...) gave back, and without quotes.")
        for symbol in changes:
            _arguments.one_of(getattr(symbol, "name", symbol), self._spec.inputs, "input to change")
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

    def balance(self, formula: Term, unit: str, meaning: Words, *, eq: Words = "") -> None:
        """A sum that must come to zero. The sheet closes its working by putting the results back into it."""
        symbol = Symbol("", _arguments.unit(unit), _arguments.text(meaning, "meaning"), "")
        self._spec.balances.append(Step(symbol, self._formula(formula), _arguments.equation(eq), result=False))

    def answer(self, step: Symbol, *beside: Symbol, check: bool = True) -> None:
        """The step that is the model's answer, then any others for the top of the sheet.

        A force or a moment must be over zero, and can take a `demand`; with `check=False`, only if you call `check`.
        """
        are_steps = all(isinstance(one, Symbol) and one.name in self._spec.steps for one in (step, *beside))
        if not are_steps or self._spec.headline:
            raise InputError("answer(...) is called once, with what step(...) gave back, and without quotes.")
        self._spec.headline = [step, *beside]
        if check and not self._lender and coherent(step.unit, "si").name in _STRENGTHS:
            name = step.name
            self.refuse(
                step <= 0, (f"{name} = {{{name}}} is not over zero.", f"{name} = {{{name}}} は正の値ではない。")
            )
            self.check(step)

    # The check of a member

    def demand(self) -> tuple[Symbol, Symbol]:
        """The inputs `demand` and `gamma_b`, for steps and warnings that come before `check`. Call `answer` first."""
        spec = self._spec
        if not spec.headline:
            raise InputError("Call answer(...) before demand() or check(...).")
        if "demand" not in spec.check_inputs:
            group, extra = self._group, self._extra
            self.group(_CHECK)
            meaning, unit = ("demand on the member", "作用する断面力"), spec.answer.unit
            demand = self.input("demand", unit, meaning, limits=(-(10**7), 10**7), needed=False, latex="S_{d}")
            self.input("gamma_b", "", ("member factor", "部材係数"), limits=_FACTOR, default=1.0, needed=given(demand))
            spec.check_inputs |= {"demand", "gamma_b"}
            self._group, self._extra = group, extra
        return spec.symbols["demand"], spec.symbols["gamma_b"]

    def factor(self, name: str, meaning: Words, *, default: float | None = 1.0) -> Symbol:
        """A partial factor, which is the user's choice. With `default=None`, say by `unless_given` what it then is."""
        group, extra = self._group, self._extra
        self.group(("Partial factors", "安全係数"), extra=True)
        symbol = self.input(name, "", meaning, limits=_FACTOR, default=default, needed=default is not None)
        self._group, self._extra = group, extra
        self._spec.check_inputs.add(name)
        return symbol

    def design_strength(
        self, name: str, strength: Symbol, factor: Symbol, meaning: Words, *, latex: str = ""
    ) -> Symbol:
        """A strength over its material factor. Where that is not given, the sheet shows the strength itself."""
        self._spec.material_factors.add(factor.name)
        formula = Cases(when(given(factor), strength / factor), otherwise(strength))
        return self.working(name, formula, strength.unit, meaning, latex=latex)

    def check(
        self, strength: Symbol, *, covers: Words | None = None, factored: bool = False, beside: Sequence[Symbol] = ()
    ) -> Symbol:
        """Set the demand against a strength, for `verdict` and `utilisation`, which it returns.

        `covers` says what the verdict checks, and what not. With `factored`, the strength has its member factor in it.
        """
        spec, (demand, gamma_b) = self._spec, self.demand()
        self._formula(strength)
        if spec.member_check:
            raise InputError("This model has a check already. To declare your own, give answer(..., check=False).")
        alone = Text("Checked: {meaning}, and nothing else.", "照査したのは{meaning}のみである。").fill(
            meaning=strength.meaning
        )
        words = alone if covers is None else _arguments.text(covers, "covers")
        spec.member_check = MemberCheck(strength if factored else strength / gamma_b, words, tuple(beside))
        if "gamma_i" not in spec.symbols:
            self.factor("gamma_i", ("structure factor", "構造物係数"))
            self._plain_ratio = abs(demand) / strength if factored else abs(demand) * gamma_b / strength
        load = abs(demand) if self._plain_ratio is None else spec.symbols["gamma_i"] * abs(demand)
        formula = load / strength if factored else load * gamma_b / strength
        checked = given(demand) & (strength > 0)
        if _CHECK not in spec.sections.values():
            self.section(_CHECK)
        meaning = ("utilisation", "照査値")
        ratio = self.step("utilisation", formula, "", meaning, only=checked, less_is_better=True, latex="U")
        self.classify("verdict", ("verdict", "判定"), {"OK": ("OK", ratio <= 1), "NG": ("NG", None)}, only=checked)
        self.note(
            given(demand),
            (
                "The partial factors are the user's choice, and 1 where none is given.",
                "安全係数は利用者の判断によるもので、入力がないものは1としている。",
            ),
        )
        return ratio

    def _give_up_gamma_i(self, ratio: Expr) -> None:
        """The model has a quantity of that name, and keeps it. Its check then has no structure factor."""
        spec, self._plain_ratio = self._spec, None
        del spec.inputs["gamma_i"], spec.symbols["gamma_i"]
        spec.check_inputs.remove("gamma_i")
        _program.replace_step(spec, spec.steps["utilisation"]._replace(expr=ratio))

    # What the reader is told

    def refuse(self, condition: Expr, message: Words) -> None:
        """No result where `condition` holds."""
        _program.add_refusal(self._spec, self._check("error", condition, message))

    def warn(self, condition: Expr, message: Words) -> None:
        """A result with a warning where `condition` holds.

        `{d}` in the message stands for d with its unit, and `{500 N/mm2}` for that amount in the reader's units.
        """
        self._spec.program.append(self._check("warning", condition, message))

    def note(self, condition: Expr, message: Words) -> None:
        """A limit that the sheet states where `condition` holds. It leaves the status as it is."""
        self._spec.program.append(self._check("note", condition, message))

    def limit(self, words: Words) -> None:
        """An assumption or limit that every sheet states."""
        self._spec.limits.append(_arguments.text(words, "The limit"))

    def erratum(self, words: Words) -> None:
        """A fault or gap in the source, for the reference page and the worked examples."""
        self._spec.errata.append(_arguments.text(words, "The erratum"))

    def evidence(self, words: Words, *, line: Words | None = None) -> None:
        """What the model was fitted to and tried on. `line` is the gist, which stands beside each verdict."""
        self._spec.evidence = _arguments.text(words, "The evidence")
        self._spec.evidence_line = _arguments.text(line or words, "line")

    # What comes with a model

    def example(
        self,
        name: str,
        *,
        inputs: Mapping[str, Any],
        expect: Expectations,
        origin: str,
        origins: Mapping[str, str] | None = None,
        measured: float | None = None,
        main: bool = False,
    ) -> Example:
        """A worked example for `rcnb verify`. Lists as inputs are the segments of one member.

        `expect` has results as text, such as {"V": "98.5"}, where half of the last digit is the tolerance; or as
        Expected. `origin` is "printed" if the numbers are the source's, or "illustrative" if they are your own;
        `origins` names the inputs that are otherwise, or "back-calculated" or "assumed". `measured` is a test's value
        of the answer. Explorers and templates start from the `main` example, or else the first.
        """
        example = make_example(self._spec, name, inputs, expect, origin, origins or {}, measured)
        self._examples.append(example)
        if main:
            self._main = example
        return example

    def code(self, name: str, *, title: Words, source: Words) -> Definition:
        """A design-code formula to set beside the answer, in the same unit. It may use this model's inputs and steps."""
        code = Definition(name, title=title, source=source, purpose=_CODE_PURPOSE, disclaimer=CAUTION)
        code._lender = self
        self._codes.append(code)
        self._spec.codes.append(code._spec)
        return code

    def drawing(self, draw: Callable[[Case, Locale], Drawing]) -> Callable[[Case, Locale], Drawing]:
        """Put `@m.drawing` over a function of a Case and a Locale that gives a Drawing."""
        self._drawing = draw
        return draw

    def plot(self, draw: Callable[[Case, Locale], Chart]) -> Callable[[Case, Locale], Chart]:
        """Put `@m.plot` over one that gives a Chart. Without it, the answer is plotted against the input that matters most."""
        self._plot = draw
        return draw

    def practice(
        self, draw: Callable[[Dice], Mapping[str, Any]], *, suits: Callable[[Case], bool] | None = None
    ) -> None:
        """`draw(dice)` gives the inputs of one exercise, and `suits(case)` may turn down a poor one.

        Never change them once sheets are handed out, as that changes each student's numbers.
        """
        self._draw, self._suits = draw, suits
