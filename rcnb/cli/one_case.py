"""One member, as `rcnb calc` prints it on a terminal."""

import sys

from rcnb.cli.common import print_table, tell_warning
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import ORIGINS
from rcnb.core.paper import Paper
from rcnb.core.units import Locale
from rcnb.views import verdict
from rcnb.views.answer import headline
from rcnb.views.codes import code_caution, code_header, code_rows
from rcnb.views.inputs import input_rows, value_text
from rcnb.views.steps import equation_label, traced
from rcnb.views.working import governing


def _print_headline(case: Evaluation, say: Locale) -> None:
    head = headline(case, say)
    assessment = head.assessment
    if assessment.verdict:
        print(f"{say(verdict.MARKS[assessment.tick])}  {head.verdict_line}")
        for qualifier in assessment.qualifiers:
            print((say("Warning: ", "警告: ") if qualifier.kind == "warning" else "") + qualifier.words(say))
        print("\n".join(filter(None, [head.covers, head.evidence])), end="\n\n")
    if len(assessment.checks) > 1:
        print_table(verdict.checks_header(say), "llrrr", [verdict.check_cells(one, say) for one in assessment.checks])
        print()
    print("\n".join([head.answer, *head.beside]))
    if head.warnings and not assessment.verdict:
        print()
    for warning in head.warnings:
        if not assessment.verdict:
            print(say("Warning: ", "警告: ") + warning)
        if not sys.stdout.isatty():  # the summary goes to a file or a program, where the user may not look
            tell_warning(warning)


def _print_results(case: Evaluation, say: Locale) -> None:
    definition, used, rows = case.definition, traced(case), []
    for symbol in case.results():
        if symbol.name in used and symbol.name not in definition.inputs:
            source = equation_label(governing(case, definition.steps[symbol.name]).eq, say)
            rows.append(
                [symbol.name, value_text(case, symbol, say), say.unit(symbol.unit).name, source, say(symbol.meaning)]
            )
    print_table(say("Result|Value|Unit|From|Meaning", "結果|値|単位|式|意味").split("|"), "lrlll", rows)


def print_case(paper: Paper, case: Evaluation, name: str | None, say: Locale, with_codes: bool) -> None:
    definition = paper.definition
    print(f"{say(definition.title)}: {name}\n" if name else f"{say(definition.title)}\n")
    _print_headline(case, say)
    print()
    rows = [
        [row.symbol.name, row.values[0], row.unit, say(ORIGINS[row.origin]) + row.remark, row.meaning]
        for row in input_rows(case, say, paper.example(name))
    ]
    print_table(say("Input|Value|Unit|Origin|Meaning", "入力|値|単位|出所|意味").split("|"), "lrlll", rows)
    print()
    _print_results(case, say)
    codes = code_rows(case, say) if with_codes else []
    if codes:
        print()
        print_table(code_header(definition, say), "lrrl", codes)
        print(f"\n{code_caution(case, say)}")
    print("\n".join(["", say(definition.disclaimer), *case.messages(0, "note", say)]))
