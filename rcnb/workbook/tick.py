"""The tick of core/assessment.py in a row of a workbook: its words, and what qualifies it that no formula can find."""

from collections.abc import Iterable, Mapping

from rcnb.core.assessment import NO_FACTOR, conditions
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.views.verdict import tally
from rcnb.workbook.formulas import NO_VALUE, string

# What the cell holds, in any language, for a user's formulas to read. It shows the mark of views/verdict.py.
WORDS = {"ok": "OK", "conditional": "conditional OK", "ng": "NG", "unchecked": NO_VALUE}

# By the kind of qualifier. The whole words of a warning or a doubt are in the row's message.
REASONS = {
    "warning": Text("a warning", "警告あり"),
    "doubt": Text("an open doubt", "読取りに未解決の疑義"),
    "borrowed": Text("values from an example", "計算例の値を使用"),
    "no factor": Text("no safety factor given", "安全係数の入力なし"),
}
# The columns for what was found when the table was read: by the kind of qualifier, a name and a meaning.
FIXED = {
    "doubt": ("doubt", Text("an open doubt; empty this once it is settled", "読取りの疑義。解決したら空欄にする")),
    "warning": (
        "read_warning",
        Text(
            "a warning that does not follow a change; empty this to drop it",
            "入力の変更に追従しない警告。不要なら空欄にする",
        ),
    ),
    "borrowed": (
        "borrowed",
        Text("empty this once all the inputs are your own", "入力をすべて自分の値にしたら空欄にする"),
    ),
}


def fixed_key(kind: str) -> str:
    return f"fixed {kind}"


def fixed_texts(ev: Evaluation, say: Locale) -> dict[str, dict[int, str]]:
    """By the kinds in FIXED that some case has, the words for each such case."""
    found: dict[str, dict[int, str]] = {}

    def add(kind: str, index: int, words: str) -> None:
        texts = found.setdefault(kind, {})
        texts[index] = f"{texts.get(index, '')} {words}".strip()

    for finding in ev.findings:
        for index in range(ev.size) if finding.outside else ():
            if ev.at(finding.where, index):
                add(finding.outside, index, finding.say(ev, index, say))
    for words, where in conditions(ev) if ev.definition.has_check else ():
        for index in where.nonzero()[0].tolist() if words != NO_FACTOR else ():
            add("borrowed", index, say(words))
    return found


def reason_text(kinds: Iterable[str], say: Locale) -> str:
    present = set(kinds)
    return say("; ", "、").join(say(words) for kind, words in REASONS.items() if kind in present)


def reason_formula(holds: Mapping[str, str], say: Locale) -> str:
    """The same text, from the condition for each kind."""
    between = say("; ", "、")
    parts = [f'IF({holds[kind]},{string(between + say(words))},"")' for kind, words in REASONS.items() if kind in holds]
    return f"MID({'&'.join(parts)},{len(between) + 1},200)"


def tally_formula(cells: str, say: Locale) -> str:
    """The tally of views/verdict.py for a range of ticks, made from that of one member with each."""
    between, parts = say(", ", "、"), []
    for (tick, word), words in zip(WORDS.items(), say(tally(list(WORDS))).split(between), strict=True):
        count = f"COUNTIF({cells},{string(word)})"
        before, _, after = words.partition("1")
        text = f"{string(between + before)}&({count})&{string(after)}"
        parts.append(text if tick in ("ok", "ng") else f'IF({count}>0,{text},"")')
    return f"MID({'&'.join(parts)},{len(between) + 1},200)"
