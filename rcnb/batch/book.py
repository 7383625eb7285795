"""The summary that opens a book, as Markdown. The index shows the same tables after its own."""

from collections.abc import Iterator

from rcnb.batch.edition import CHANGE_SIGN, Edition
from rcnb.batch.summary import Outcome, Summary
from rcnb.core.assessment import CheckResult
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.views import markdown as md
from rcnb.views.answer import STATUS
from rcnb.views.verdict import MARKS, NONE, NOT_COMPARED, printed

_SINCE = Text("Changes since revision {name}", "版 {name} からの変更")


def _verdict(one: Outcome, say: Locale) -> str:
    if one.status == "error":
        return say(STATUS["error"])
    tick = one.assessment.tick
    mark = say(MARKS[tick]).replace(" ", "\u00a0")
    return f'<strong data-role="verdict-{tick}">{mark}</strong>'


def _name(one: Outcome, summary: Summary) -> str:
    return md.literal(one.name) + (f"\u00a0{CHANGE_SIGN}" if summary.mark(one) else "")


def _members(summary: Summary) -> str:
    """In the schedule's order, as the chapters are. On paper, the last column is a line of its own in each row."""
    say, texts, numbers = summary.say, summary.text_headings(), summary.number_headings()
    rows = []
    for one in summary.outcomes:
        cells = [md.literal(cell) for cell in (*summary.texts(one), *summary.numbers(one))]
        standing = _verdict(one, say) if summary.is_checked else say(STATUS[one.status])
        rows.append([_name(one, summary), *cells, standing, "<br>".join(summary.notes(one))])
    last = say("Verdict", "判定") if summary.is_checked else say("Status", "状態")
    header = [say("Member", "部材"), *map(md.label, texts + numbers), last, say("Notes", "注")]
    return md.marked("summary", md.table(header, "l" * (1 + len(texts)) + "r" * len(numbers) + "ll", rows))


def _utilisation(check: CheckResult, one: Outcome, say: Locale) -> str:
    text = printed(check, say).utilisation
    if check.verdict == "NG":
        text = f"{say(MARKS['ng'])} {text}".replace(" ", "\u00a0")
    return f"**{text}**" if check is one.assessment.governing else text


def _by_check(summary: Summary) -> Iterator[str]:
    say, names, rows = summary.say, summary.check_names, []
    for one in summary.outcomes:
        cells = [_utilisation(check, one, say) for check in one.assessment.checks]
        rows.append([_name(one, summary), *(cells or [NONE] * len(names))])
    yield say("### Utilisation by check", "### 照査ごとの照査値")
    yield md.table([say("Member", "部材"), *map(md.literal, names)], "l" + "r" * len(names), rows)
    titles = [f"{md.literal(check.name)}: {md.label(say(check.title))}" for check in summary.definition.checks]
    yield md.bullets(titles)


def _revisions(edition: Edition, say: Locale) -> Iterator[str]:
    header = say("Revision|Date|Author|Note|Members", "版|日付|作成|内容|部材").split("|")
    rows = [[md.literal(say(cell)) or NONE for cell in one] for one in edition.revisions]
    yield say("### Revisions", "### 改訂履歴")
    yield md.table(header, "lllll", rows)
    if not edition.since:
        return
    yield f"### {say(_SINCE.fill(name=md.literal(edition.since)))}"
    rows = []
    for one in edition.changes:
        rows.append([md.literal(say(one.name)), say(one.kind), "<br>".join(map(md.literal, one.details))])
    header = say("Member|Change|Was → now", "部材|区分|変更前 → 変更後").split("|")
    yield md.table(header, "lll", rows) if rows else say("Nothing has changed.", "変更はない。")


def appendix(summary: Summary) -> Iterator[str]:
    """What follows the table of members."""
    say, edition = summary.say, summary.edition
    if summary.check_names:
        yield from _by_check(summary)
    if summary.combinations:
        yield say("### Load combinations", "### 荷重の組合せ")
        rows = [[md.literal(name), md.literal(text)] for name, text in summary.combinations.items()]
        yield md.table([say("Combination", "組合せ"), say("Loads", "荷重")], "ll", rows)
    if summary.statements:
        yield say("### Stated by the user", "### 利用者による指定")
        yield md.bullets(map(md.literal, summary.statements))
    if edition and edition.revisions:
        yield from _revisions(edition, say)


def summary_markdown(summary: Summary) -> str:
    say = summary.say
    blocks = [f"**{md.prose(say(summary.definition.title))}**"]
    if summary.model_warning:
        blocks.append(md.marked("warnings", md.quote([f"⚠ {summary.model_warning}"])))
    conclusion = md.quote([f"**{summary.conclusion()}**", *map(md.literal, summary.omissions)])
    blocks += [md.marked(summary.role, conclusion) if summary.role else conclusion, _members(summary)]
    if summary.is_checked:
        blocks.append(md.literal(summary.method()))
    blocks.append(md.literal(summary.about_marks()))
    blocks.append(say("### Scope", "### 適用範囲"))
    disclaimer = say(summary.definition.disclaimer)
    if any(say(NOT_COMPARED) in line for line in summary.covers):
        disclaimer = disclaimer.replace(say(NOT_COMPARED), "")
    blocks.append(md.bullets([*summary.covers, md.prose(disclaimer)]))
    return "\n\n".join([*blocks, *appendix(summary)])
