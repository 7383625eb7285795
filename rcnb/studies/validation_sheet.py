"""A validation as something to read."""

import math
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import codes
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale, computed_text, with_unit
from rcnb.graphics.chart import Axis, Chart, literal
from rcnb.graphics.style import BLUE, MUTED, ORANGE, SERIES
from rcnb.studies.fitting import Fitted
from rcnb.studies.model_factors import CAVEAT, factors_of
from rcnb.studies.validation_trials import Tests, Trial, statistics
from rcnb.views import markdown as md

TEMPLATE = Path(__file__).with_name("validation_report.ipynb")  # what `rcnb validate --out` runs

_FIGURES = Text("n|Mean|CoV|5% fractile|Lowest|Below 1", "n|平均|変動係数|5%値|最小値|1未満")
_FORMULA = Text("Formula", "算定式")
_RANGES = {
    "all": Text("all", "全体"),
    "inside": Text("inside its range", "適用範囲内"),
    "outside": Text("outside it", "適用範囲外"),
}
_RATIO = Text("test / predicted", "実験値 / 計算値")
_MOST_SPANS = 8  # of row numbers, in a terminal
_MOST_OUTLIERS = 8  # that a sentence names
_MARKERS = (
    "circle-open",
    "square-open",
    "triangle-up-open",
    "diamond-open",
    "triangle-down-open",
    "star-open",
    "cross-open",
)
_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "–": "--"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}"}
)


class StatisticsTable(NamedTuple):
    """Plain texts, for a terminal or a page."""

    caption: str
    header: list[str]
    align: str
    rows: list[list[str]]

    def markdown(self) -> str:
        rows = [[md.literal(cell) for cell in row] for row in self.rows]
        return md.table([md.literal(cell) for cell in self.header], self.align, rows)

    def latex(self) -> str:
        """A tabular that needs no package."""
        header, *rows = (
            " & ".join(cell.translate(_LATEX) for cell in row) + r" \\" for row in (self.header, *self.rows)
        )
        lines = [
            rf"\begin{{tabular}}{{{self.align}}}",
            r"\hline",
            header,
            r"\hline",
            *rows,
            r"\hline",
            r"\end{tabular}",
        ]
        return "\n".join([f"% {' '.join(self.caption.split())}", *lines] if self.caption else lines)


def _cells(ratios: Any) -> list[str]:
    found = statistics(ratios)
    styles = [(found.mean, ".2f"), (found.cov, ".1%"), (found.fractile, ".2f"), (found.lowest, ".2f")]
    styles.append((found.below_one, ".0%"))
    return [str(found.n), *("–" if math.isnan(value) else format(value, style) for value, style in styles)]


def _summary(tests: Tests, say: Locale) -> StatisticsTable:
    """A formula's tests are split by range only where some lie outside it."""
    rows = []
    for trial in tests.trials:
        rows.append([trial.name, say(_RANGES["all"]), *_cells(trial.ratios), str(len(trial.reasons))])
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
    rows = [[trial.name, *_cells(trial.ratios[tests.common])] for trial in trials]
    return StatisticsTable(say(caption), [say(_FORMULA), *say(_FIGURES).split("|")], "lrrrrrr", rows)


def _by_group(tests: Tests, trials: list[Trial], say: Locale) -> StatisticsTable:
    rows = []
    for trial in trials:
        name = trial.name
        for label, among in tests.groups:
            rows.append([name, label, *_cells(trial.ratios[among])])
            name = ""
    header = [say(_FORMULA), say("Group", "区分"), *say(_FIGURES).split("|")]
    return StatisticsTable(say(Text("By {by}", "{by} による区分").fill(by=tests.by)), header, "llrrrrrr", rows)


def _fit_tables(tests: Tests, fitted: Fitted, say: Locale) -> list[StatisticsTable]:
    fit, model, rows = fitted.fit, tests.trials[0], []
    for name, value in fit.values.items():
        unit = model.definition.symbols[name].unit
        error = with_unit(figures(say.convert(fit.standard_errors[name], unit), 2), say.unit(unit).name)
        rows.append([name, say.amount(fit.start[name], unit), computed_text(value, unit, say), error])
    caption = Text(
        "{model}, fitted by least squares of ln(test/predicted):", "{model} の同定（ln(実験値/計算値) の最小二乗）:"
    ).fill(model=model.name)
    header = say("Input|Start|Fitted|Standard error", "入力|初期値|同定値|標準誤差").split("|")
    if tests.folds_by:
        held_out = Text("held out, by {by} ({n} groups)", "同定に使わない実験（{by} による {n} 区分）")
    else:
        held_out = Text("held out, in {n} random parts", "同定に使わない実験（無作為に {n} 分割）")
    errors = [
        [say("before the fit", "同定前"), *_cells(model.ratios)],
        [say("fitted to", "同定に使った実験"), *_cells(fitted.trial.ratios)],
        [say(held_out.fill(by=tests.folds_by, n=fit.folds)), *_cells(fitted.held_out)],
    ]
    advice = say(
        "Judge the fit by the tests that were held out, each predicted by a fit that did not see it:",
        "同定の良否は、同定に使わない実験（その実験を除いて同定した式による値）で判断する:",
    )
    return [
        StatisticsTable(say(caption), header, "lrrr", rows),
        StatisticsTable(advice, [say("Tests", "実験"), *say(_FIGURES).split("|")], "lrrrrrr", errors),
    ]


def _factors_table(tests: Tests, trials: list[Trial], fitted: Fitted | None, say: Locale) -> StatisticsTable:
    ratios, rows = {trial.name: trial.ratios for trial in trials}, []
    if fitted:
        name = Text("{model}, fitted and held out", "{model}（同定後、同定に使わない実験）").fill(
            model=fitted.trial.name
        )
        ratios = {say(name): fitted.held_out, **ratios}
    for label, own in ratios.items():
        n, *numbers = factors_of(tests.measured, own)
        rows.append([label, str(n), *("–" if math.isnan(number) else f"{number:.3f}" for number in numbers)])
    header = say("n|Slope b|CoV of the error|Characteristic|Design", "n|傾き b|誤差の変動係数|特性値|設計値").split("|")
    return StatisticsTable(
        say("Factors on the prediction:", "計算値に乗じる係数:"), [say(_FORMULA), *header], "lrrrrr", rows
    )


def tables(tests: Tests, fitted: Fitted | None, with_factors: bool, say: Locale) -> list[StatisticsTable]:
    """The summary; the tests in common, where the formulas differ in theirs; the groups; the fit; the factors."""
    found = [_summary(tests, say)]
    trials = [trial for trial in tests.trials if np.isfinite(trial.ratios).any()]
    if any(np.isfinite(trial.ratios[~tests.common]).any() for trial in trials):
        found.append(_in_common(tests, trials, say))
    if tests.groups and trials:
        found.append(_by_group(tests, trials, say))
    if fitted:
        found += _fit_tables(tests, fitted, say)
    if with_factors:
        found.append(_factors_table(tests, trials, fitted, say))
    return found


def _defaults_line(trial: Trial, say: Locale) -> Text:
    by_count: dict[int, list[str]] = {}
    for name, count in sorted(trial.defaults.items(), key=lambda item: item[1]):
        spec = trial.definition.inputs[name]
        if spec.default is None:
            value = say("(estimated)", "（推定値）")
        elif spec.symbol.choices:
            value = f"= {list(spec.symbol.choices)[int(spec.default)]}"
        else:
            value = f"= {say.amount(spec.default, spec.symbol.unit)}"
        by_count.setdefault(count, []).append(f"{name} {value}")
    part = Text("{values} in {count} of {total} tests", "{values}（{total} 件中 {count} 件）")
    total = statistics(trial.ratios).n
    parts = [say(part.fill(values=", ".join(values), count=count, total=total)) for count, values in by_count.items()]
    line = Text("{model} took defaults: {parts}.", "{model} で既定値を用いた入力: {parts}。")
    return line.fill(model=trial.name, parts=say("; ", "、").join(parts))


def _outliers_line(tests: Tests, trial: Trial, say: Locale) -> Text:
    outliers = trial.outliers
    one = Text("row {row}, {case} ({ratio})", "{row} 行目 {case}（{ratio}）")
    named = [
        say(one.fill(row=tests.row_numbers[test], case=tests.names[test], ratio=figures(trial.ratios[test], 3)))
        for test in outliers[:_MOST_OUTLIERS]
    ]
    others = statistics(np.delete(trial.ratios, outliers))
    return Text(
        "{model} has outliers ({n}), which stay in every figure: {named}. Without them the mean would be {mean:.2f} "
        "and the CoV {cov:.1%}.",
        "{model} には外れ値が {n} 件ある（統計量にはすべて含めている）: {named}。除いた場合の平均は {mean:.2f}、"
        "変動係数は {cov:.1%} である。",
    ).fill(
        model=trial.name,
        n=len(outliers),
        named=say("; ", "、").join(named + ["..."] * (len(outliers) > _MOST_OUTLIERS)),
        mean=others.mean,
        cov=others.cov,
    )


def cautions(tests: Tests, fitted: Fitted | None, with_factors: bool, say: Locale) -> list[Text]:
    """What a reader of the figures must know."""
    found = [*tests.doubts]
    found += [_defaults_line(trial, say) for trial in tests.models if trial.defaults]
    found += [_outliers_line(tests, trial, say) for trial in tests.models if trial.outliers]
    if fitted:
        found += fitted.remarks
    if fitted and not tests.folds_by:
        found.append(
            Text(
                "Tests of one series are alike, so random parts flatter a fit. Hold out whole series with --folds-by.",
                "同じシリーズの実験は互いに似ているため、無作為の分割では誤差が小さめに出る。--folds-by でシリーズごとに除くとよい。",
            )
        )
    return [*found, CAVEAT] if with_factors else found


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


def _parity_axes(tests: Tests, trials: list[Trial], log: bool, say: Locale) -> Chart:
    answer = tests.evaluation.definition.answer
    chart = Chart(say, (say("predicted ", "計算値 ") + answer.name, answer.unit), (say("test", "実験値"), answer.unit))
    values = np.concatenate([one[np.isfinite(t.ratios)] for t in trials for one in (t.predicted, tests.measured)])
    low, top = (values.min() / 1.2, values.max() * 1.2) if log else (0, 1.05 * values.max())
    chart.line([low, top], [low, top], say("test = predicted", "実験値 = 計算値"), MUTED, "dot")
    for axis in "xy":
        if log:
            chart.log_span(axis, low, top)
        else:
            chart.span(axis, low, top)
    return chart


def parity(tests: Tests, fitted: Fitted | None, log: bool, say: Locale) -> Chart | None:
    """Test against predicted for every formula, each with a marker of its own. None if none has a result."""
    trials = [trial for trial in tests.trials if np.isfinite(trial.ratios).any()]
    if fitted:
        label = Text("{model}, fitted", "{model}（同定後）").fill(model=fitted.trial.name)
        trials.insert(1, fitted.trial._replace(label=say(label)))
    if not trials:
        return None
    chart = _parity_axes(tests, trials, log, say)
    styled = list(zip(trials, cycle(SERIES), cycle(_MARKERS)))
    for trial, colour, symbol in reversed(styled):  # the first model lies on top
        used = np.flatnonzero(np.isfinite(trial.ratios))
        chart.points(trial.predicted[used], tests.measured[used], "", [tests.names[i] for i in used], colour, symbol)
        chart.data[-1]["name"] = literal(trial.name)
        chart.data[-1]["marker"]["size"] = 9 if used.size < 50 else 5
        chart.data[-1]["marker"]["line"]["width"] = 1.5 if used.size < 50 else 1
    chart.layout["height"] = 520
    return chart


def _own_parity(tests: Tests, trial: Trial, say: Locale) -> Chart:
    chart = _parity_axes(tests, [trial], False, say)
    _points(chart, tests, trial, trial.predicted, tests.measured, say)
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


def blocks(tests: Tests, fitted: Fitted | None, with_factors: bool, say: Locale) -> Iterator[str | Chart]:
    definition = tests.evaluation.definition
    yield f"# {md.literal(say(definition.title))}" + say(": against tests", "：実験との比較")
    if hint := tests.units_hint():
        yield md.marked("warnings", md.quote([f"⚠ {md.literal(say(hint))}"]))
    if tests.choices:
        yield md.bullets(md.literal(say(note)) for note in chosen_notes(tests))
    for table in tables(tests, fitted, with_factors, say):
        if table.caption:
            yield md.literal(table.caption)
        yield table.markdown()
    yield say(
        "The figures are of test/predicted. The CoV uses the sample standard deviation, and the fractile is read from "
        "the tests with no distribution assumed, so with few tests it means little. Outside its range a formula gives a warning.",
        "数値は実験値/計算値の統計量である。変動係数には標本標準偏差を用いた。5%値は分布を仮定せずに求めており、実験数が少ない場合は"
        "参考値である。適用範囲外とは、警告が出る実験を指す。",
    )
    of_inputs = [_defaults_line(trial, say) for trial in tests.models]  # the others may quote the user's words
    for caution in cautions(tests, fitted, with_factors, say):
        yield md.label(say(caution)) if caution in of_inputs else md.literal(say(caution))
    yield from (md.literal(say(remark)) for remark in tests.not_read)
    if definition.evidence:
        yield md.sentence(say("What was known before: ", "既知の根拠: ") + say(definition.evidence), definition, say)
    if len(tests.trials) > len(tests.models):
        yield md.prose(say(codes.CAUTION))
    if (fitted or len(tests.trials) > 1) and (together := parity(tests, fitted, False, say)):
        yield together
    for trial in tests.trials:
        yield f"## {md.literal(trial.name)}: {md.literal(say(trial.definition.title))}"
        if np.isfinite(trial.ratios).any():
            yield _own_parity(tests, trial, say)
            yield from _trends(tests, trial, say)
        if trial.reasons:
            yield say("### Left out", "### 除外した実験")
            yield _left_out_table(tests, trial, say)
