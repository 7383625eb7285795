"""The checks that a user chooses, compiled into ordinary steps of the model.

So the sheet, `solve`, the explorer and the workbook need no code for them. A code formula's steps are copied in, and
keep their names where the model has none of that name.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache, reduce
from operator import and_

from rcnb.core.definition import Check, MemberCheck, ModelSpec, Repeat, Step
from rcnb.core.errors import InputError, unknown
from rcnb.core.expr import (
    Branch,
    Cases,
    Expr,
    Number,
    Symbol,
    given,
    maximum,
    minimum,
    otherwise,
    replaced,
    when,
)
from rcnb.core.text import Text

OTHER_FACE = "_other"  # ends the name of the input that has the bars of the other face

_NO_CHECKS = Text(
    "{model} has no check against a demand, so none can be chosen.",
    "{model} には照査がないため、照査を選択できません。",
)
_NONE_NAMED = Text(
    "Name at least one check, in a list or with commas between: {names}.",
    "照査の名前を1つ以上、リストまたはカンマ区切りで指定してください: {names}。",
)
_NO_VERDICT = Text(
    "There is no verdict, as {check} does not apply. {why}", "{check} が適用できないため、判定していない。{why}"
)
_NO_STRENGTH = Text("It gives no strength for these inputs.", "この入力では耐力が求められない。")
_LACKS = Text("It needs {name}.", "{name} の入力が必要である。")
_OF_CHECK = Text("{check}: {message}", "{check}: {message}")
_NOT_CHOSEN = Text(
    "Of {check}, on which the verdict does not rest: {message}", "判定に用いていない {check} について: {message}"
)
_WITH_CODES = Text(
    "No code formula was compared with the printed standard. Of {model} itself: {disclaimer}",
    "規準式は、いずれも規準の原文とは照合していない。{model} のモデルについて: {disclaimer}",
)
_OF = Text("{meaning}, {check}", "{meaning}（{check}）")
_ON_OTHER_FACE = Text("{meaning}, on the other face", "{meaning}（反対側の面）")
_STRENGTH = Text("design strength", "設計耐力")
_UTILISATION = Text("utilisation", "照査値")


def only_checked(strength: Symbol) -> Text:
    words = Text("Checked: {meaning}, and nothing else.", "照査したのは{meaning}のみである。")
    return words.fill(meaning=strength.meaning)


def passes(utilisation: Expr) -> Expr:
    """The one place where a utilisation meets its limit."""
    return utilisation <= 1


def verdict_step(utilisation: Symbol, only: Expr) -> Step:
    words = {"OK": Text("OK", "OK"), "NG": Text("NG", "NG")}
    symbol = Symbol("verdict", "", Text("verdict", "判定"), "verdict", words)
    return Step(symbol, Cases(when(passes(utilisation), 0), otherwise(1)), only=only)


def checks_parameter(spec: ModelSpec) -> str:
    """The keyword and notebook parameter that chooses checks. It gives way to an input of the model's."""
    return "rcnb__checks" if "checks" in spec.inputs else "checks"


def with_checks(spec: ModelSpec, names: str | Sequence[str] | None, inputs: Collection[str] = ()) -> ModelSpec:
    """`names` is a list, or has commas between; None leaves it as it is. `inputs` are those that will be given."""
    if names is None:
        return spec
    model = spec.unchosen or spec
    if not model.has_check:
        raise InputError(_NO_CHECKS.fill(model=model.name))
    chosen: list[str] = []
    for words in names if isinstance(names, list | tuple) else [names]:
        chosen += [word.strip().replace("_", "-") for word in str(words).split(",") if word.strip()]
    if not chosen:
        raise InputError(_NONE_NAMED.fill(names=", ".join(model.check_names)))
    for name in chosen:
        if name not in model.check_names:
            kind = Text("check of {model}", " {model} の照査").fill(model=model.name)
            raise InputError(unknown(kind, name, model.check_names))
    faces = [name for name, one in model.inputs.items() if one.either_face and name + OTHER_FACE in inputs]
    return _compiled(model, tuple(dict.fromkeys(chosen)), faces[0] if faces else None)


@lru_cache(maxsize=32)
def _compiled(model: ModelSpec, names: tuple[str, ...], face: str | None) -> ModelSpec:
    compiler = _Compiler(model, names, face)
    for name in names:
        if name == model.name:
            compiler.add_own()
        else:
            compiler.add_code(model.code_checks[name])
    return compiler.finish()


def _same(one: Expr, other: Expr) -> bool:
    if isinstance(one, Symbol) or isinstance(other, Symbol):
        return one is other
    if isinstance(one, Number) and isinstance(other, Number):
        return one.value == other.value
    if type(one) not in (Expr, Cases) or one.op != other.op or len(one.args) != len(other.args):
        return one is other
    return all(_same(*pair) for pair in zip(one.args, other.args, strict=True))


def _all_of(*conditions: Expr | None) -> Expr | None:
    known = [condition for condition in conditions if condition is not None]
    return reduce(and_, known) if known else None


class _Renaming:
    """Formulas and messages with some symbols replaced by others."""

    def __init__(self, spec: ModelSpec) -> None:
        self._spec = spec
        self.new: dict[Symbol, Symbol] = {}

    def __call__(self, expr: Expr) -> Expr:
        if isinstance(expr, Symbol):
            return self.new.get(expr, expr)
        if expr.op == "given":
            (old,) = expr.symbols()
            new = self.new.get(old, old)
            if new.name not in self._spec.inputs:  # a step stands for it
                return expr if self._spec.symbols[old.name] is old else abs(new) >= 0
        return expr.with_args([self(arg) for arg in expr.args])

    def step(self, step: Step) -> Step:
        only = None if step.only is None else self(step.only)
        repeats = step.repeats and step.repeats._replace(
            original=self.new.get(step.repeats.original, step.repeats.original),
            worked=step.repeats.worked if isinstance(step.repeats.worked, bool) else self(step.repeats.worked),
        )
        return step._replace(expr=self(step.expr), only=only, repeats=repeats)

    def finding(self, check: Check) -> Check:
        en, ja = check.message
        for old, new in self.new.items():
            en, ja = (half.replace(f"{{{old.name}}}", f"{{{new.name}}}") for half in (en, ja))
        return check._replace(condition=self(check.condition), message=Text(en, ja))


class _Compiler:
    def __init__(self, model: ModelSpec, names: tuple[str, ...], face: str | None) -> None:
        self.model, self.names = model, names
        self.spec = replace(
            model,
            inputs=dict(model.inputs),
            steps={},
            program=[],
            symbols=dict(model.symbols),
            sections=dict(model.sections),
            at_most=set(model.at_most),
            check_inputs=set(model.check_inputs),
            headers=dict(model.headers),
            limits=list(model.limits),
            checks=[],
            chosen=names,
            unchosen=model,
        )
        if names != (model.name,):
            self.spec.disclaimer = _WITH_CODES.fill(model=model.name, disclaimer=model.disclaimer)
        self.spec.sections.pop("utilisation", None)
        self._heading: Text | None = None
        self._face, self._other = face, _Renaming(self.spec)
        self._copy_model()

    # Steps

    def _symbol(self, like: Symbol, suffix: str, meaning: Text | None = None, latex: str = "") -> Symbol:
        name = like.name
        while name in self.spec.symbols:
            name += "_" + suffix.replace("-", "_")
        symbol = Symbol(name, like.unit, meaning or like.meaning, latex or like.latex, like.choices)
        self.spec.symbols[name] = symbol
        return symbol

    def _add(self, step: Step) -> Symbol:
        name = step.symbol.name
        self.spec.steps[name] = step = step._replace(summed=self.spec.is_summed(step.expr))
        self.spec.program.append(step)
        if self._heading:
            self.spec.sections[name], self._heading = self._heading, None
        return step.symbol

    def _ratio_symbol(self, check: str, place: int) -> Symbol:
        name = "utilisation_" + check.replace("-", "_")
        symbol = self._symbol(Symbol(name, "", _OF.fill(meaning=_UTILISATION, check=check), f"U_{{{place}}}"), check)
        self.spec.at_most.add(symbol.name)
        return symbol

    # The model's own formula

    def _copy_model(self) -> None:
        """All but its verdict. If its own check is not chosen, its formula neither qualifies nor refuses the member."""
        model, is_chosen = self.model, self.model.name in self.names
        results = {symbol.name for symbol in model.all_results} - set(model.inputs)
        self._after_own: list[Step | Check] = []  # what reads its utilisation
        refusals = [one for one in self._own_refusals() if not results.isdisjoint(one.names) and not is_chosen]
        for item in model.program:
            if isinstance(item, Step):
                read = model.read_by(item.symbol.name)
                if "utilisation" not in read:
                    self._add(item._replace(only=_all_of(item.only, *self._not_refused(refusals, read & results))))
                elif item.symbol.name not in ("utilisation", "verdict"):
                    self._after_own.append(item)
                continue
            if set(item.unless) & set(self.names):
                continue
            if not is_chosen and (item.owner == model.name or any(item is one for one in refusals)):
                item = item._replace(severity="note", message=_NOT_CHOSEN.fill(check=model.name, message=item.message))
            if any("utilisation" in model.read_by(name) for name in item.names):
                self._after_own.append(item)
            else:
                self.spec.program.append(item)

    def _own_refusals(self) -> list[Check]:
        return [one for one in self.model.program if isinstance(one, Check) and one.severity == "error"]

    def _not_refused(self, refusals: list[Check], read: set[str]) -> list[Expr]:
        """For each of those that is about a result in `read`, and can be told by now: that it does not hold."""
        conditions = []
        for one in refusals:
            names = {symbol.name for symbol in one.condition.symbols()}
            if names & read and all(name in self.spec.steps for name in names & set(self.model.steps)):
                conditions.append(~one.condition)
        return conditions

    def add_own(self) -> None:
        step = self.model.steps["utilisation"]
        self._heading = self.model.sections.get("utilisation")
        self._add_check(self.model.checks[0], step.only, self._own_refusals())

    # A code formula

    def add_code(self, code: ModelSpec) -> None:
        model, rename = self.model, _Renaming(self.spec)
        self._heading = Text("Check by {title} ({name})", "{title}による照査（{name}）").fill(
            title=code.title, name=code.name
        )
        parts = [code, code.in_check] if code.in_check else [code]
        refusals: list[Check] = []
        for part in parts:
            refusals += self._add_inputs(part, rename)
        findings = []
        for part in parts:
            for item in part.program:
                if isinstance(item, Check):
                    findings.append(item)
                elif model.symbols.get(item.symbol.name) is not item.symbol:
                    self._add_code_step(part, item, rename)

        check = code.in_check.member_check if code.in_check else None
        if check is None:
            strength = code.answer / model.symbols["gamma_b"]
            check = MemberCheck(strength, only_checked(code.answer), (), code.name, code.title)
        own_demand = model.checks[0].demand
        demand = own_demand if check.demand is None else rename.new[check.demand]
        check = check._replace(design_strength=rename(check.design_strength), demand=demand)
        asked = given(model.symbols["demand"])
        if check.force != "demand":
            asked = asked | given(self.spec.symbols[check.force])

        for finding in map(rename.finding, findings):
            if finding.severity == "error":
                refusals.append(finding)
            elif set(finding.unless).isdisjoint(self.names) and not self._has_finding(finding):
                message = _OF_CHECK.fill(check=code.name, message=finding.message)
                self.spec.program.append(finding._replace(message=message, owner=finding.owner and code.name))
        applies = _all_of(asked, *(~one.condition for one in refusals))
        assert applies is not None
        ratio = self._add_check(check, applies & (check.design_strength > 0), refusals)
        refusals.append(Check("error", applies & ~(ratio >= 0), _NO_STRENGTH))
        for one in refusals:
            message = _NO_VERDICT.fill(check=code.name, why=one.message)
            self.spec.program.append(Check("warning", asked & one.condition, message, code.name))
        limits = [limit for part in parts for limit in part.limits] + ([code.evidence] if code.evidence else [])
        self.spec.limits += [_OF_CHECK.fill(check=code.name, message=limit) for limit in limits]

    def _has_finding(self, finding: Check) -> bool:
        for item in self.spec.program:
            is_like = isinstance(item, Check) and (item.severity, item.message) == (finding.severity, finding.message)
            if is_like:
                return True
        return False

    def _add_inputs(self, code: ModelSpec, rename: _Renaming) -> list[Check]:
        """Those of its own. Gives a refusal for each that it cannot do without."""
        refusals = []
        for name, declared in code.inputs.items():
            if name in self.spec.inputs or name in self.model.steps:
                rename.new[declared.symbol] = self.spec.symbols[name]
                continue
            symbol = rename.new[declared.symbol] = self._symbol(declared.symbol, code.name)
            needed = declared.needed if declared.default is not None or name in code.steps else False
            needed = needed if isinstance(needed, bool) else rename(needed)
            self.spec.inputs[symbol.name] = declared._replace(symbol=symbol, needed=needed, extra=True)
            if code.is_required(name):
                refusals.append(Check("error", ~given(symbol), _LACKS.fill(name=symbol.name)))
            if name in code.check_inputs:
                self.spec.check_inputs.add(symbol.name)
            if name in code.headers:
                self.spec.headers[symbol.name] = code.headers[name]
        return refusals

    def _add_code_step(self, code: ModelSpec, step: Step, rename: _Renaming) -> None:
        name, expr = step.symbol.name, code.factored.get(step.symbol.name, step.expr)
        if name in code.inputs:
            symbol = rename.new[step.symbol]
            if symbol.name not in self.model.symbols and symbol.name not in self.spec.steps:
                self._add(rename.step(step)._replace(symbol=symbol, extra=True))
            return
        if not code.factored and code is self.model.code_checks[code.name]:
            strengths = {self.model.symbols[key]: design for key, design in self.model.design_strengths.items()}
            expr = replaced(expr, lambda symbol: strengths.get(symbol, symbol))
        step = rename.step(step._replace(expr=expr, result=False))
        for twin in self.spec.steps.values():  # two formulas share many a step
            has_a_value = twin.only is None or (step.only is not None and _same(twin.only, step.only))
            if has_a_value and twin.symbol.latex == step.symbol.latex and _same(twin.expr, step.expr):
                rename.new[step.symbol] = twin.symbol
                return
        rename.new[step.symbol] = self._add(step._replace(symbol=self._symbol(step.symbol, code.name)))

    # Utilisations

    def _add_check(self, check: MemberCheck, applies: Expr | None, refusals: list[Check]) -> Symbol:
        symbols, place = self.spec.symbols, len(self.spec.checks) + 1
        demand = self.spec.demand_of(check)
        strength = check.design_strength
        if not isinstance(strength, Symbol):
            like = Symbol("R_d", demand.unit, _OF.fill(meaning=_STRENGTH, check=check.name), f"R_{{d,{place}}}")
            strength = self._add(Step(self._symbol(like, check.name), strength, only=applies, result=False))
        if self._face:
            strength = self._weaker_face(check.name, strength, refusals, place)
        load = symbols["gamma_i"] * abs(demand) if "gamma_i" in self.spec.check_inputs else abs(demand)
        ratio = self._ratio_symbol(check.name, place)
        self._add(Step(ratio, load / strength, only=_all_of(applies, strength > 0, abs(demand) >= 0)))
        self.spec.checks.append(check._replace(design_strength=strength, utilisation=ratio.name))
        return ratio

    def _weaker_face(self, check: str, strength: Symbol, refusals: list[Check], place: int) -> Symbol:
        """The strength over again with the other face's bars. The sheet works it out where it is the less."""
        assert self._face
        bars = self.spec.symbols[self._face]
        if self._face not in self.spec.read_by(strength.name):
            return strength
        other_bars, other = self._on_other_face(bars), self._on_other_face(strength)
        applies = [~self._other_expr(one.condition) for one in refusals]
        step = self.spec.steps.pop(other.name)
        self.spec.program[:] = [item for item in self.spec.program if item is not step]
        repeat = Repeat(strength, {bars: other_bars}, other < strength)
        self._add(step._replace(only=_all_of(step.only, *applies), repeats=repeat))
        meaning = Text("{meaning}, of the weaker face", "{meaning}（弱い側の面）").fill(meaning=strength.meaning)
        weaker = self._symbol(strength, check, meaning, rf"R_{{\min,{place}}}")
        formula = Cases(when(given(other_bars), minimum(strength, other)), otherwise(strength))
        return self._add(Step(weaker, formula, result=False))

    def _other_expr(self, expr: Expr) -> Expr:
        for symbol in expr.symbols():
            self._on_other_face(symbol)
        return self._other(expr)

    def _on_other_face(self, old: Symbol) -> Symbol:
        """Its twin, which is added with all that it reads if it is not there yet."""
        assert self._face
        if old in self._other.new or self._face not in self.spec.read_by(old.name):
            return self._other.new.get(old, old)
        like = Symbol(old.name + OTHER_FACE, old.unit, old.meaning, "", old.choices)
        new = self._symbol(like, "face", _ON_OTHER_FACE.fill(meaning=old.meaning), rf"{{{old.latex}}}^{{\ast}}")
        self._other.new[old] = new
        if old.name == self._face:
            declared = self.spec.inputs[old.name]
            steel = declared.bars
            if steel and steel.section is not None:
                steel = steel._replace(section=self._other_expr(steel.section))
            optional = declared._replace(needed=False, default=None, tested=None, extra=True, either_face=False)
            self.spec.inputs[new.name] = optional._replace(symbol=new, bars=steel)
            return new
        has_other = given(self._on_other_face(self.spec.symbols[self._face]))
        step = self.spec.steps[old.name]
        expr, only = self._other_expr(step.expr), None if step.only is None else self._other_expr(step.only)
        if old.name in self.spec.inputs:
            expr, only = Cases(when(given(old), old), otherwise(expr)), None
        return self._add(Step(new, expr, step.eq, step.system, _all_of(has_other, only), result=False))

    def finish(self) -> ModelSpec:
        spec = self.spec
        ratios = [spec.symbols[check.utilisation] for check in spec.checks]
        checked = _all_of(*(ratio >= 0 for ratio in ratios))
        assert checked is not None
        self._heading = Text("Verdict", "判定")
        formula = maximum(*ratios) if len(ratios) > 1 else ratios[0]
        highest = self._add(Step(spec.symbols["utilisation"], formula, only=checked))
        branches = [when(ratio >= highest, place) for place, ratio in enumerate(ratios[:-1])]
        like = Symbol(
            "governs", "", Text("check that governs", "決定照査"), "governs", {n: Text(n, n) for n in self.names}
        )
        governs = self._symbol(like, "check")
        spec.governs = governs.name
        self._add(Step(governs, Cases(*branches, Branch(None, len(branches))), only=checked))
        spec.symbols["verdict"] = self._add(verdict_step(highest, checked))

        rename = _Renaming(spec)
        if self.model.name in self.names:
            rename.new[highest] = ratios[self.names.index(self.model.name)]
        for item in self._after_own:
            if isinstance(item, Step):
                self._add(rename.step(item))
            elif self.model.name in self.names or item.owner != self.model.name:
                spec.program.append(rename.finding(item))
        return spec
