"""A member pushed to failure: its load steps, its peak, and whether that peak can be believed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale, with_unit
from rcnb.fe import picture
from rcnb.fe.analysis import Analysis, AnalysisSheet, AnalysisValue
from rcnb.fe.materials import HARDENING, LEAST_REDUCTION, cracking_stress
from rcnb.fe.plane import Box, Plane
from rcnb.fe.progress import track
from rcnb.fe.solver import LoadStep, push
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing
from rcnb.graphics.style import MUTED, RED
from rcnb.views.blocks import Document

if TYPE_CHECKING:
    from rcnb.fe.slider import StepSlider

PASSED = 0.85  # a peak is passed when the last balanced load is under this share of it
_FIRST, _GROWTH = 1e-4, 0.04  # a step adds this drift, or this share of the drift so far if that is more
_RECOVERY = 0.015  # up to this drift, a load that has dropped may rise again

ASSUMPTIONS = [
    Text(
        "Read this as a picture of the stress flow, and not as a design capacity. It has no safety factor.",
        "この解析は応力の流れを見るためのもので、設計耐力ではありません。安全係数は含みません。",
    ),
    Text(
        "Plane stress with rotating smeared cracks, as in section 3.2 of the joint paper: Hordijk's softening in tension, "
        "a parabola in compression, and Vecchio and Collins's loss of strength beside cracks. The paper names these "
        "laws without printing them, so their forms are assumed.",
        "接合部の論文の3.2節と同じ、平面応力の回転分布ひび割れモデルです。引張は Hordijk、圧縮は放物線、ひび割れによる"
        "圧縮強度の低減は Vecchio・Collins によります。論文に式の記載がないため、式の形は仮定です。",
    ),
    Text(
        "Cracks are assumed to leave at least {least} fc. The peak depends on this limit, which should be "
        "taken as chosen with the beam paper's tests in view.",
        "ひび割れ後も {least} fc は残ると仮定しています。最大荷重はこの下限に左右されます。"
        "この値は梁の論文の実験結果を見て選んだものとみなしてください。",
    ).fill(least=LEAST_REDUCTION),
    Text(
        "Also assumed: Gf = 0.084 (fc/24)^(1/3) N/mm; no Poisson effect and no gain from confinement; "
        "steel hardens at {hardening:.0%} of its modulus, is perfectly bonded and has no dowel action.",
        "その他の仮定: Gf = 0.084 (fc/24)^(1/3) N/mm。ポアソン効果と拘束効果は無視する。"
        "鉄筋は降伏後の剛性を {hardening:.0%} とし、完全付着で、ダウエル作用はない。",
    ).fill(hardening=HARDENING),
]
_NOT_CONVERGED = Text(
    "Step {step}, at a drift of {drift:.2%}, did not converge, and the analysis stopped there. Try another mesh.",
    "ステップ {step}（変形角 {drift:.2%}）で収束せず、解析を打ち切りました。mesh を変えてみてください。",
)
_NO_PEAK = Text(
    "No peak was passed: by a drift of {drift:.2%} the load had not fallen for good below {passed:.0%} of its "
    "largest value. The analysis gives no capacity.",
    "最大荷重を確認できません。変形角 {drift:.2%} までに、荷重が最大値の {passed:.0%} を下回ったままになることを確認できな"
    "かったため、耐力は示しません。",
)
_BARS_YIELDED = Text(
    "Main bars have yielded at the largest load, so it depends on their strength and hardening.",
    "最大荷重時に主筋が降伏しています。荷重は主筋の強度とひずみ硬化に左右されます。",
)
_LARGE_ELEMENTS = Text(
    "The elements are so large that they crack at {cracking:.0%} of f_t, to keep the fracture energy. Raise mesh.",
    "要素が大きいため、破壊エネルギーを保つよう f_t の {cracking:.0%} でひび割れさせています。mesh を大きくしてください。",
)
_CAPTION = Text(
    "Step {step} of {steps}: {load} at a drift of {drift:.2%}", "ステップ {step}/{steps}: {load}、変形角 {drift:.2%}"
)


class Pushover(NamedTuple):
    """The steps of one analysis. All are in equilibrium, except perhaps the last."""

    plane: Plane
    steps: list[LoadStep]
    drifts: Any
    loads: Any  # in `unit`
    unit: str
    cracking: float = 1.0  # the share of f_t at which elements of this size crack

    @property
    def converged(self) -> bool:
        return self.steps[-1].converged

    @property
    def balanced(self) -> int:
        """How many steps are in equilibrium."""
        return len(self.steps) if self.converged else len(self.steps) - 1

    @property
    def top(self) -> int:
        """The balanced step with the largest load."""
        return int(np.argmax(self.loads[: max(self.balanced, 1)]))

    @property
    def peak(self) -> float | None:
        """The largest load, if the analysis got past it."""
        if not self.balanced:
            return None
        last, largest = self.balanced - 1, float(self.loads[self.top])
        if self.drifts[last] >= _RECOVERY and self.loads[last] < PASSED * largest:
            return largest
        return None

    def numbers(self, load: Text) -> list[AnalysisValue]:
        numbers = [AnalysisValue("peak", self.peak, self.unit, Text("peak {load}", "最大{load}").fill(load=load))]
        if self.peak is None:
            largest = float(self.loads[self.top]) if self.balanced else None
            meaning = Text("largest load reached, which is no capacity", "到達した最大荷重（耐力ではない）")
            numbers.append(AnalysisValue("reached", largest, self.unit, meaning))
        drift = None if self.peak is None else float(self.drifts[self.top])
        numbers.append(AnalysisValue("peak_drift", drift, "", Text("drift at the peak", "最大荷重時の変形角")))
        meaning = Text("every step is in equilibrium", "全ステップで収束")
        numbers.append(AnalysisValue("converged", self.converged, "", meaning))
        return numbers

    def warnings(self, say: Locale) -> list[str]:
        found = []
        if not self.converged:
            found.append(_NOT_CONVERGED.fill(step=len(self.steps), drift=self.drifts[-1]))
        if self.peak is None:
            found.append(_NO_PEAK.fill(drift=self.drifts[-1], passed=PASSED))
        if self.steps[self.top].bars >= 1:
            found.append(_BARS_YIELDED)
        if self.cracking < 1:
            found.append(_LARGE_ELEMENTS.fill(cracking=self.cracking))
        return [say(text) for text in found]

    def chart(self, say: Locale, load: Text, beside: Text, value: float) -> Chart:
        chart = Chart(say, (say("drift [%]", "変形角 [%]"), ""), (say(load), self.unit))
        drifts = 100 * self.drifts
        chart.line(
            np.r_[0, drifts[: self.balanced]], np.r_[0, self.loads[: self.balanced]], say("finite elements", "FEM")
        )
        if np.isfinite(value):
            chart.line([0, drifts[-1]], value, say(beside), MUTED, "dash")
        if self.peak is not None:
            chart.points(drifts[self.top], self.peak, say("peak", "最大荷重"))
        if not self.converged:
            chart.points(drifts[-1], self.loads[-1], say("not converged", "未収束"), colour=RED, symbol="x")
        return chart

    def drawing(self, index: int, window: Box, fc: float, say: Locale, angles: Sequence[picture.Angle] = ()) -> Drawing:
        load = with_unit(figures(say.convert(self.loads[index], self.unit), 3), say.unit(self.unit).name)
        caption = say(_CAPTION.fill(step=index + 1, steps=len(self.steps), load=load, drift=self.drifts[index]))
        if not self.steps[index].converged:
            caption += say(" (not converged)", "（未収束）")
        elif index == self.top and self.peak is not None:
            caption += say(" (peak)", "（最大荷重）")
        drawing = picture.struts(self.plane, self.steps[index], window, fc, caption, say, angles)
        picture.curve(drawing, self.drifts, self.loads, index)
        return drawing


Run = Pushover  # as stored pickles name it


def push_over(
    plane: Plane,
    member: Evaluation,
    *,
    arm: float,
    limit: float,
    per_newton: float,
    unit: str,
    say: Locale,
    progress: bool,
) -> Pushover:
    """Push to a drift of `limit`, where the drift is the push over `arm`. `per_newton` turns the force into `unit`."""
    drifts = [_FIRST]
    while drifts[-1] < limit:
        drifts.append(min(drifts[-1] + max(_FIRST, _GROWTH * drifts[-1]), limit))
    pushing = push(plane, member.fc, member.f_t, member.E_c, arm * np.array(drifts), arm * _RECOVERY)
    steps = list(track(pushing, len(drifts), say("Load steps", "載荷中"), progress))
    loads = per_newton * np.array([step.load for step in steps])
    cracking = cracking_stress(member.fc, member.f_t, member.E_c, plane.band) / member.f_t
    return Pushover(plane, steps, np.array(drifts[: len(steps)]), loads, unit, cracking)


class Flow(Analysis):
    """A nonlinear analysis. `peak` is None unless the analysis got past it, and `converged` covers every step.

    `drifts` (rad) and `loads` (kN, or kN*m for a joint) have a value for each step that is in equilibrium.
    """

    def __init__(self, sheet: AnalysisSheet, say: Locale, case: object, run: Pushover, window: Box) -> None:
        super().__init__(sheet, say, case)
        self._run, self._window = run, window
        self.drifts, self.loads = run.drifts[: run.balanced], run.loads[: run.balanced]

    def _drawing(self, step: int) -> Drawing:
        return self._run.drawing(step - 1, self._window, self._sheet.member.fc, self._say)

    def picture(self, step: int | None = None) -> Document:
        """The struts and cracks at a load step, counted from 1. By default, at the largest load."""
        last = len(self._run.steps)
        if step is not None and step not in range(1, last + 1):
            message = Text(
                "step = {step!r} is no load step. Allowed: 1 to {last}.",
                "step = {step!r} という荷重ステップはありません。許容範囲: 1～{last}。",
            )
            raise InputError(message.fill(step=step, last=last))
        return Document("struts and cracks", [self._drawing(int(step or self._run.top + 1)).markdown])

    def slider(self) -> StepSlider:
        """The picture, with a slider over the load steps."""
        from rcnb.fe.slider import StepSlider

        return StepSlider(self._drawing, self._run.top + 1, len(self._run.steps), self._say("load step", "ステップ"))

    def to_dict(self) -> dict[str, Any]:
        """As for any analysis, with `drifts` and `loads`."""
        found, unit = super().to_dict(), self._run.unit
        found["units"]["loads"] = self._say.unit(unit).name
        return {**found, "drifts": self.drifts.tolist(), "loads": self._say.convert(self.loads, unit).tolist()}
