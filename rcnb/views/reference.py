"""A model described from its own definition: for help(), the terminal and the reference pages."""

import re

from rcnb.core.codes import CAUTION
from rcnb.core.definition import Input, ModelSpec, Step
from rcnb.core.entry import allowed
from rcnb.core.expr import Cases, Expr, Number, Symbol
from rcnb.core.paper import Paper
from rcnb.core.text import Text, as_typed
from rcnb.core.units import Locale, coherent
from rcnb.views import comparison
from rcnb.views import markdown as md
from rcnb.views.inputs import tested_text
from rcnb.views.latex import OPPOSITE, RELATIONS, Writer
from rcnb.views.sheet import ERRATA, caveats
from rcnb.views.steps import equation_label

_write = Writer()
_JOINING = {"and": Text("and", "かつ"), "or": Text("or", "または")}


def default_text(definition: ModelSpec, spec: Input, say: Locale) -> str:
    """What happens when the input is left out."""
    if spec.symbol.choices:
        return list(spec.symbol.choices)[int(spec.default or 0)]
    if spec.default is not None:
        return as_typed(spec.default) + (say(" (assumed)", "（仮定）") if spec.assumed else "")
    if spec.symbol.name in definition.replaceable:
        names = definition.steps[spec.symbol.name].expr.symbols()
        inputs = [one.name for one in names if one.name in definition.inputs] + definition.alternatives(
            spec.symbol.name
        )
        return say("needed, or follows from {}", "必須（{} からも求まる）").format(", ".join(dict.fromkeys(inputs)))
    if spec.symbol.name in definition.steps:
        return say("computed", "計算")
    if isinstance(spec.needed, Expr):
        return say("needed if {}", "{} のとき必要").format(_plain(spec.needed, say))
    return say("needed", "必須") if spec.needed else say("optional", "任意")


def _plain(expr: Expr, say: Locale) -> str:
    """A simple condition in words."""
    if isinstance(expr, Symbol):
        return expr.name
    if isinstance(expr, Number):
        return as_typed(expr.value)
    if expr.op == "not" and expr.args[0].op == "given":
        return say("no {}", "{} が未入力").format(expr.symbols()[0].name)
    if expr.op == "given":
        return say("{} is given", "{} を入力した").format(expr.symbols()[0].name)
    if expr.op == "is":
        symbol, position = expr.symbols()[0], expr.args[1]
        return f"{symbol.name} = {list(symbol.choices)[int(_plain(position, say))]}"
    if expr.op == "neg":
        return f"-{_plain(expr.args[0], say)}"
    parts = [_plain(arg, say) for arg in expr.args]
    return f" {expr.op} ".join(parts) if len(parts) > 1 else f"{expr.op} ({parts[0]})"


def docstring(definition: ModelSpec) -> str:
    say = Locale()
    lines = [f"{say(definition.title)}.", "", say(definition.purpose), "", f"Source: {say(definition.source)}.", ""]
    lines.append('Inputs, as keywords: numbers in these units, texts such as "18 cm", pint quantities or arrays.')
    for name, spec in definition.inputs.items():
        words = f" ({say(allowed(spec))})" if spec.symbol.choices else ""
        unit = spec.symbol.unit or ("word" if words else "ratio")
        lines.append(f"    {name} [{unit}]: {say(spec.symbol.meaning)}{words}; {default_text(definition, spec, say)}")
    lines += ["    case: a name for the sheet; optional", "", "Results, as attributes:"]
    lines += [f"    {s.name}{f' [{s.unit}]' if s.unit else ''}: {say(s.meaning)}" for s in definition.all_results]
    return "\n".join([*lines, "", "Raises rcnb.InputError for an impossible input.", say(definition.disclaimer)])


def _negated(condition: Expr) -> Expr:
    if condition.op in RELATIONS:
        return Expr(OPPOSITE[condition.op], *condition.args)
    if condition.op in ("and", "or"):
        return Expr("or" if condition.op == "and" else "and", *map(_negated, condition.args))
    return condition.args[0] if condition.op == "not" else ~condition


def _is_compound(condition: Expr) -> bool:
    return any(part.op in ("and", "or") for part in condition.walk())


def condition_latex(expr: Expr, say: Locale) -> str:
    if expr.op in RELATIONS:
        return f"{_write(expr.args[0]).text} {RELATIONS[expr.op]} {_write(expr.args[1]).text}"
    if expr.op in ("and", "or"):
        parts = []
        for arg in expr.args:
            is_mixed = arg.op != expr.op and _is_compound(arg)
            parts.append(f"({condition_latex(arg, say)})" if is_mixed else condition_latex(arg, say))
        return rf"\ \text{{{say(_JOINING[expr.op])}}}\ ".join(parts)
    if expr.op == "not" and expr.args[0].op in ("and", "or", *RELATIONS):
        return condition_latex(_negated(expr.args[0]), say)
    return rf"\text{{{_plain(expr, say).replace('_', ' ')}}}"


def _with_cases_written(expr: Expr, step: Step, say: Locale) -> Expr:
    """Cases inside a formula stand in it as one bracketed symbol."""
    if isinstance(expr, Cases):
        return Symbol("cases", "", step.symbol.meaning, rf"\left({formula_latex(expr, step, say)}\right)")
    return expr.with_args([_with_cases_written(arg, step, say) for arg in expr.args])


def formula_latex(expr: Expr, step: Step, say: Locale) -> str:
    if not isinstance(expr, Cases):
        if step.symbol.choices and isinstance(expr, Number):
            return rf"\text{{{list(step.symbol.choices)[int(expr.value)]}}}"
        return _write(_with_cases_written(expr, step, say)).text
    lines = (
        f"{formula_latex(value, step, say)} & "
        + (r"\text{otherwise}" if condition is None else condition_latex(condition, say))
        + (rf"\quad\text{{({equation_label(eq, say)})}}" if eq else "")
        for condition, value, eq in expr.branches
    )
    return "\\begin{cases}\n" + " \\\\\n".join(lines) + "\n\\end{cases}"


def _copies(definition: ModelSpec, step: Step) -> list[Symbol]:
    """The working that was declared over again for a repeated step."""
    assert step.repeats
    suffix = "_" + step.symbol.name.removeprefix(step.repeats.original.name).strip("_")
    steps = definition.steps
    return [
        one.symbol
        for name, one in steps.items()
        if not one.result and name.removesuffix(suffix) in steps.keys() - {name}
    ]


def _equations(definition: ModelSpec, say: Locale) -> list[str]:
    blocks = []
    copies = {one.name for step in definition.steps.values() if step.repeats for one in _copies(definition, step)}
    for step in definition.balances:
        blocks.append(f"{md.label(md.capital(say(step.symbol.meaning)))} ({equation_label(step.eq, say)})")
        blocks.append(f"```math\n{_write(step.expr).text} = 0\n```")
    for name, step in definition.steps.items():
        symbol = step.symbol
        if name in copies:
            continue
        if step.repeats:
            changes = ", ".join(f"{old.name} = {_plain(new, say)}" for old, new in step.repeats.changes.items())
            blocks.append(f"`{name}`: `{step.repeats.original.name}` by the same equations, with {changes}")
            continue
        remarks = [equation_label(step.eq, say), symbol.unit if step.result else "working"]
        remarks.append("unless given" if name in definition.inputs else "")
        remarks.append(f"the formula is in {coherent(symbol.unit, 'kgf').name}" if step.system == "kgf" else "")
        blocks.append(
            f"`{name}`: {md.label(say(symbol.meaning))} ({'; '.join(filter(None, remarks))})".removesuffix(" ()")
        )
        blocks.append(f"```math\n{symbol.latex} = {formula_latex(step.expr, step, say)}\n```")
    return blocks


def _checks(definition: ModelSpec, severity: str, say: Locale) -> list[str]:
    """The messages of one kind, with names where they would have values."""
    found = (item for item in definition.program if not isinstance(item, Step) and item.severity == severity)
    return [_in_general(check.words(say)) for check in found]


def _in_general(message: str) -> str:
    """`d = {d} is small` becomes `d = … is small`, and `gives {V}` becomes `gives V`."""
    message = re.sub(r"(?<= = )\{\w+\}", "…", message)
    return re.sub(r"\{(\w+)\}", r"\1", message)


def limits(definition: ModelSpec, say: Locale, heading: str = "###") -> list[str]:
    notes = caveats(definition, _checks(definition, "note", say), say)
    blocks = [f"{heading} {say('Assumptions and limits', '仮定と適用上の注意')}", md.bullets(map(md.prose, notes))]
    if definition.errata:
        blocks += [f"{heading} {say(ERRATA)}", md.bullets(md.prose(say(erratum)) for erratum in definition.errata)]
    return blocks


def page(paper: Paper) -> str:
    """The reference page, in GitHub's Markdown."""
    definition, say = paper.definition, Locale()

    def checks(severity: str) -> str:
        return md.bullets(map(md.prose, _checks(definition, severity, say)))

    inputs = (
        [f"`{name}`", spec.symbol.unit, md.label(say(spec.symbol.meaning)), md.label(spec.symbol.meaning.ja),
         default_text(definition, spec, say), say(allowed(spec)), tested_text(spec, say)]
        for name, spec in definition.inputs.items()
    )  # fmt: skip
    results = ([f"`{s.name}`", s.unit, md.label(s.meaning.en), md.label(s.meaning.ja)] for s in definition.all_results)
    blocks = [
        "<!-- Made from the model's definition by scripts.refresh. Edit the definition. -->",
        f"# {definition.name}: {say(definition.title).lower().replace(' rc ', ' RC ')}",
        say(definition.purpose),
        f"Source: {say(definition.source)}.",
        "## Inputs",
        md.table(["Name", "Unit", "Meaning", "Japanese", "Default", "Allowed", "Tested"], "l" * 7, inputs),
        "## Results",
        f"The answer is `{definition.answer.name}`.",
        md.table(["Name", "Unit", "Meaning", "Japanese"], "llll", results),
        "## Equations",
        "Formulas are in N, mm and degrees unless they say otherwise.",
        *_equations(definition, say),
        *(["## What a verdict covers", say(definition.member_check.covers)] if definition.member_check else []),
        "## Warnings",
        "On a sheet, the case's own values stand in place of … and of names.",
        checks("warning"),
        "## No result",
        "An input outside what is allowed has no result." + (" Nor have these:" if checks("error") else ""),
        checks("error"),
        *limits(definition, say, "##"),
        "## Worked examples",
        *comparison.blocks(comparison.compare(paper, say), say),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def codes_page(papers: list[Paper]) -> str:
    """The reference page of the code formulas, in GitHub's Markdown."""
    say = Locale()
    blocks = [
        "<!-- Made from the models' definitions by scripts.refresh. Edit the definitions. -->",
        "# The code formulas",
        f"{say(CAUTION)} Each is a model too, under its name here. Formulas are in N, mm and degrees, and a step cites "
        "its clause where we know it.",
    ]
    for paper in papers:
        for code in (one.definition for one in paper.codes):
            inputs = ", ".join(f"`{name}`" for name in code.inputs)
            blocks += [
                f"## {code.name}",
                f"{say(code.title)}, beside {paper.definition.name}. Source: {say(code.source)}.",
            ]
            blocks += [f"Inputs: {inputs}.", *_equations(code, say)]
            if code.name in paper.definition.check_names:
                blocks.append(f"`--check {code.name}` rests a verdict on it, [with your factors](reference/checks.md).")
            remarks = [*_checks(code, "error", say), *_checks(code, "warning", say), *_checks(code, "note", say)]
            blocks.append(md.bullets(map(md.prose, [*remarks, *map(say, filter(None, [*code.limits, code.evidence]))])))
    return "\n\n".join(filter(None, blocks)) + "\n"
