"""A validation as something to read."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import codes
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Axis, Chart
from rcnb.graphics.style import BLUE, MUTED, ORANGE
from rcnb.studies.validation_trials import Tests, Trial, statistics
from rcnb.views import markdown as md

_FIGURES = Text("n|Mean|CoV|5% fractile|Lowest|Below 1", "n|平均|変動係数|5%値|最小値|1未満")
_FORMULA = Text("Formula", "算定式")
_RANGES = {
    "all": Text("all", "全体"),
    "inside": Text("inside its range", "適用範囲内"),
    "outside": Text("outside it", "適用範囲外"),
}
_RATIO = Text("test / predicted", "実験値 / 計算値")
_MOST_SPANS = 8  # of row numbers, in a terminal


class StatisticsTable(NamedTuple):
    """Plain texts, for a terminal or a page."""

    caption: str
    header: list[str]
    align: str
    rows: list[list[str]]

    def markdown(self) -> str:
        rows = [[md.literal(cell) for cell in row] for row in self.rows]
        return md.table([md.literal(cell) for cell in self.header], self.align, rows)


def _cells(ratios: Any) -> list[str]:
    found = statistics(ratios)
    styles = [(found.mean, ".2f"), (found.cov, ".1%"), (found.fractile, ".2f"), (found.lowest, ".2f")]
    styles.append((found.below_one, ".0%"))
    return [str(found.n), *("–" if math.isnan(value) else format(value, style) for value, style in styles)]


def _summary(tests: Tests, say: Locale) -> StatisticsTable:
    """A formula's tests are split by range only where some lie outside it."""
    rows = []
    for trial in tests.trials:
        rows.append([trial.definition.name, say(_RANGES["all"]), *_cells(trial.ratios), str(len(trial.reasons))])
        if trial.ranges()["outside"].n:
            rows.append(["", say(_RANGES["inside"]), *_cells(trial.ratios[trial.inside]), ""])
            rows.append(["", say(_RANGES["outside"]), *_cells(trial.ratios[~trial.inside]), ""])
    header = [say(_FORMULA), say("Tests", "実験"), *say(_FIGURES).split("|"), say("Left out", "除外")]
    return StatisticsTable("", header, "llrrrrrrr", rows)


def _in_common(tests: Tests, trials: list[Trial], say: Locale) -> StatisticsTable:
    caption = Text(
        "On the tests for which all of these formulas give a result ({n}):",
        "以下のすべての算定式で結果が得られる実験（{n} 件）での比較:",
    ).fill(n=tests.common.sum())
    rows = [[trial.definition.name, *_cells(trial.ratios[tests.common])] for trial in trials]
    return StatisticsTable(say(caption), [say(_FORMULA), *say(_FIGURES).split("|")], "lrrrrrr", rows)


def _by_group(tests: Tests, trials: list[Trial], say: Locale) -> StatisticsTable:
    rows = []
    for trial in trials:
        name = trial.definition.name
        for label, among in tests.groups:
            rows.append([name, label, *_cells(trial.ratios[among])])
            name = ""
    header = [say(_FORMULA), say("Group", "区分"), *say(_FIGURES).split("|")]
    return StatisticsTable(say(f"By {tests.by}", f"{tests.by} による区分"), header, "llrrrrrr", rows)


def tables(tests: Tests, say: Locale) -> list[StatisticsTable]:
    """The summary; then the tests in common, where the formulas differ in theirs; then the groups."""
    found = [_summary(tests, say)]
    trials = [trial for trial in tests.trials if np.isfinite(trial.ratios).any()]
    if any(np.isfinite(trial.ratios[~tests.common]).any() for trial in trials):
        found.append(_in_common(tests, trials, say))
    if tests.groups and trials:
        found.append(_by_group(tests, trials, say))
    return found


def chosen_notes(tests: Tests) -> list[Text]:
    """How each condition was read, and what they leave."""
    notes = [choice.note for choice in tests.choices]
    if len(notes) > 1:
        together = Text("All the conditions hold for {n} of them.", "すべての条件を満たす実験は {n} 件。")
        notes.append(together.fill(n=len(tests.names)))
    return notes


def _spans(numbers: list[int]) -> list[str]:
    """Row numbers as in 2, 5-9."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]


def left_out_lines(tests: Tests, trial: Trial) -> Iterator[Text]:
    """A line for each cause."""
    for alike in trial.gathered:
        first, spans = alike[0], _spans([tests.row_numbers[test] for test in alike])
        if len(alike) == 1:
            line = Text("left out: row {row}, {case}: {reason}", "除外: {row} 行目 {case}: {reason}")
        else:
            line = Text(
                "left out: {n} tests, in rows {rows}. The first, {case}: {reason}",
                "除外: {n} 件（{rows} 行目）。例 {case}: {reason}",
            )
        rows = ", ".join(spans[:_MOST_SPANS]) + (", ..." if len(spans) > _MOST_SPANS else "")
        yield line.fill(
            n=len(alike), rows=rows, row=tests.row_numbers[first], case=tests.names[first], reason=trial.reasons[first]
        )


def _left_out_table(tests: Tests, trial: Trial, say: Locale) -> str:
    rows = []
    for alike in trial.gathered:
        spans = _spans([tests.row_numbers[test] for test in alike])
        reason = f"{md.literal(tests.names[alike[0]])}: {md.prose(trial.reasons[alike[0]])}"
        rows.append([str(len(alike)), ", ".join(spans), reason])
    return md.table(say("n|Rows|Reason, for the first of them", "件数|行|理由（最初の実験）").split("|"), "rll", rows)


def _points(chart: Chart, tests: Tests, trial: Trial, x: Any, y: Any, say: Locale) -> None:
    for group, among, colour, symbol in (
        ("inside", trial.inside, BLUE, "circle-open"),
        ("outside", ~trial.inside, ORANGE, "x-thin"),
    ):
        chosen = np.flatnonzero(among & np.isfinite(trial.ratios))
        if chosen.size:
            chart.points(x[chosen], y[chosen], say(_RANGES[group]), [tests.names[i] for i in chosen], colour, symbol)


def parity(tests: Tests, trial: Trial, say: Locale) -> Chart:
    answer, used = trial.definition.answer, np.isfinite(trial.ratios)
    x_axis = (say("predicted ", "計算値 ") + answer.name, answer.unit)
    chart = Chart(say, x_axis, (say("test", "実験値"), answer.unit))
    top = 1.05 * max(trial.predicted[used].max(), tests.measured[used].max())
    chart.line([0, top], [0, top], say("test = predicted", "実験値 = 計算値"), MUTED, "dot")
    _points(chart, tests, trial, trial.predicted, tests.measured, say)
    chart.span("x", 0, top)
    chart.span("y", 0, top)
    return chart


def _against(tests: Tests, trial: Trial, x: Any, axis: Axis, say: Locale) -> Chart:
    chart, known = Chart(say, axis, (say(_RATIO), "")), x[np.isfinite(trial.ratios * x)]
    chart.line([known.min(), known.max()], 1, "1.0", MUTED, "dot")
    _points(chart, tests, trial, x, trial.ratios, say)
    chart.layout["height"] = 290
    return chart


def _trends(tests: Tests, trial: Trial, say: Locale) -> Iterator[Chart]:
    """The ratio against each input of the formula that differs between the tests."""
    ev = tests.evaluation
    for name, spec in ev.definition.inputs.items():
        if name in trial.definition.inputs and ev.given[name].any() and not spec.symbol.choices:
            x = tests.each(ev[name])
            if np.unique(x[np.isfinite(trial.ratios * x)]).size > 1:
                yield _against(tests, trial, x, (f"{say(spec.symbol.meaning)} {name}", spec.symbol.unit), say)


def blocks(tests: Tests, say: Locale) -> Iterator[str | Chart]:
    definition = tests.evaluation.definition
    yield f"# {md.literal(say(definition.title))}" + say(": against tests", "：実験との比較")
    if hint := tests.units_hint():
        yield md.marked("warnings", md.quote([f"⚠ {md.literal(say(hint))}"]))
    if tests.choices:
        yield md.bullets(md.literal(say(note)) for note in chosen_notes(tests))
    for table in tables(tests, say):
        if table.caption:
            yield md.literal(table.caption)
        yield table.markdown()
    yield say(
        "The figures are of test/predicted. The CoV uses the sample standard deviation, and the fractile is read from "
        "the tests with no distribution assumed, so with few tests it means little. Outside its range a formula gives a warning.",
        "数値は実験値/計算値の統計量である。変動係数には標本標準偏差を用いた。5%値は分布を仮定せずに求めており、実験数が少ない場合は"
        "参考値である。適用範囲外とは、警告が出る実験を指す。",
    )
    yield from map(md.literal, tests.not_read)
    if definition.evidence:
        yield md.sentence(say("What was known before: ", "既知の根拠: ") + say(definition.evidence), definition, say)
    if len(tests.trials) > 1:
        yield md.prose(say(codes.CAUTION))
    for trial in tests.trials:
        yield f"## {trial.definition.name}: {md.literal(say(trial.definition.title))}"
        if np.isfinite(trial.ratios).any():
            yield parity(tests, trial, say)
            yield from _trends(tests, trial, say)
        if trial.reasons:
            yield say("### Left out", "### 除外した実験")
            yield _left_out_table(tests, trial, say)
