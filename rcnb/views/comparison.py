"""Printed beside computed, for the worked examples."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from rcnb.core.examples import ORIGINS, Comparison, Example, Verdict
from rcnb.core.paper import Paper
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale, pretty
from rcnb.views import markdown as md

VERDICTS = {
    "agrees": Text("agrees", "一致"),
    "known difference": Text("known difference", "既知の差"),
    "drifted": Text("DRIFTED", "不一致"),
}
HEADER = Text("Case|Quantity|Reference|Origin|Computed|Unit|Verdict", "ケース|量|参照値|出所|計算値|単位|判定")
ALIGN = "llrlrll"


class ComparisonRow(NamedTuple):
    cells: list[str]  # plain text, under HEADER
    printed: bool
    verdict: Verdict


class Comparisons(NamedTuple):
    rows: list[ComparisonRow]
    reasons: list[str]  # for the known differences, numbered as the rows refer to them
    unprinted: list[str]

    @property
    def drifted(self) -> int:
        return sum(row.verdict == "drifted" for row in self.rows)


def unprinted(examples: Iterable[Example], say: Locale) -> list[str]:
    """Sentences that name the inputs that the paper does not print."""
    names: dict[str, dict[str, None]] = {}
    for example in examples:
        for name, value in example.inputs.items():
            if value is not None and example.origin_of(name) != "printed":
                names.setdefault(example.origin_of(name), {})[name] = None
    sentence = Text(
        "Inputs that are {origin}, and not printed: {names}.", "論文に記載のない入力（{origin}）: {names}。"
    )
    return [say(sentence.fill(origin=ORIGINS[origin], names=", ".join(found))) for origin, found in names.items()]


def _row(one: Comparison, reasons: list[Text], say: Locale) -> ComparisonRow:
    known, verdict = one.known, say(VERDICTS[one.verdict])
    if known.reason:
        if known.reason not in reasons:
            reasons.append(known.reason)
        verdict += f" ({reasons.index(known.reason) + 1})"
    elif known.roundings > 1 and one.verdict == "agrees":
        verdict += f" ±{known.tolerance:g}"
    digits = max(len((known.instead or known.value).replace(".", "").lstrip("0")), 4)
    computed = figures(one.computed, digits) if math.isfinite(one.computed) else "-"
    reference = f"≤ {known.value}" if known.at_most else known.value
    cells = [
        say(one.example.title),
        one.label,
        reference,
        say(ORIGINS[known.origin]),
        computed,
        pretty(one.unit),
        verdict,
    ]
    return ComparisonRow(cells, known.origin == "printed", one.verdict)


def compare(paper: Paper, say: Locale, examples: Iterable[Example] | None = None) -> Comparisons:
    """The numbers stay in the units that the paper prints."""
    chosen = list(paper.examples if examples is None else examples)
    found = [one for example in chosen for one in example.compare(paper.definition)]
    reasons: list[Text] = []
    rows = [_row(one, reasons, say) for one in found]
    notes = [f"({number}) {say(reason)}" for number, reason in enumerate(reasons, 1)]
    return Comparisons(rows, notes, unprinted(chosen, say))


def blocks(found: Comparisons, say: Locale, with_cases: bool = True) -> list[str]:
    start = 0 if with_cases else 1
    rows = ([md.literal(case), md.label(name), *rest][start:] for (case, name, *rest), _, _ in found.rows)
    return [
        md.table(say(HEADER).split("|")[start:], ALIGN[start:], rows),
        *map(md.prose, found.reasons + found.unprinted),
    ]
