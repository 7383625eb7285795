"""The summary that opens a book, as Markdown."""

from rcnb.batch.summary import NONE, NOT_CHECKED, Outcome, Summary
from rcnb.views import markdown as md
from rcnb.views.answer import STATUS, VERDICT_MARKS


def _verdict(one: Outcome, summary: Summary) -> str:
    if one.checked:
        verdict = one.checked.verdict
        mark = VERDICT_MARKS[verdict].replace(" ", "\u00a0")
        return f'<strong data-role="verdict-{verdict.lower()}">{mark}</strong>'
    return summary.say(STATUS["error"] if one.status == "error" else NOT_CHECKED)


def _table(summary: Summary, notes: dict[str, int]) -> str:
    """In the schedule's order, as the chapters are. Each message gets its number in `notes`."""
    say, is_checked, headings = summary.say, bool(summary.verdicts), summary.headings()
    rows = []
    for one, cells in zip(summary.outcomes, summary.rows(summary.outcomes), strict=True):
        numbers = [notes.setdefault(message, len(notes) + 1) for message in summary.notes(one)]
        row = [md.literal(one.name), *map(md.literal, cells)]
        row.append(_verdict(one, summary) if is_checked else say(STATUS[one.status]))
        rows.append([*row, ", ".join(map(str, numbers)) or NONE])
    header = [say("Member", "部材"), *map(md.label, headings)]
    header += [say("Verdict", "判定") if is_checked else say("Status", "状態"), say("Notes", "注")]
    texts = 2 if summary.has_load_cases else 1
    return md.marked("summary", md.table(header, "l" * texts + "r" * (len(header) - texts - 2) + "ll", rows))


def summary_markdown(summary: Summary) -> str:
    say, notes = summary.say, dict[str, int]()
    blocks = [f"**{md.prose(say(summary.definition.title))}**"]
    if summary.model_warning:
        blocks.append(md.marked("warnings", md.quote([f"⚠ {summary.model_warning}"])))
    blocks += [summary.conclusion(), *map(md.literal, summary.omissions), _table(summary, notes)]
    if summary.verdicts:
        blocks.append(md.literal(summary.method()))
    if notes:
        blocks.append(say("### Notes", "### 注"))
        blocks.append("\n".join(f"{number}. {message}" for message, number in notes.items()))
    blocks.append(say("### Scope", "### 適用範囲"))
    blocks.append(md.bullets([*summary.covers, md.prose(say(summary.definition.disclaimer))]))
    return "\n\n".join(blocks)
