"""The bulging that an absorbed energy implies: eq. 3.45 of the column chapter, read backwards."""

from typing import Any

from rcnb.catalogue import find
from rcnb.core.definition import Severity
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale

_TRIAL_STRAIN = 0.01
_LARGE_STRAIN = 0.2  # where the model itself warns


class Bulging:
    """E_sp is linear in the strain, so one run of the column model gives the energy of any strain."""

    def __init__(self, Q_u: float | str, h: float | str, theta: float | str) -> None:
        inputs = {"Q_u": Q_u, "h": h, "theta": theta, "eps_x0": _TRIAL_STRAIN, "beta": 1}
        self._trial = Evaluation(find("column-bulging").definition, inputs)
        errors = self._messages("error")
        if errors:
            raise InputError(Text(" ".join(error.en for error in errors), " ".join(error.ja for error in errors)))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of the first release holds the trial as a Result."""
        trial = state["_trial"]
        self._trial = trial if isinstance(trial, Evaluation) else trial._evaluation

    def _messages(self, severity: Severity) -> list[Text]:
        english = self._trial.messages(0, severity, Locale("en"))
        return list(map(Text, english, self._trial.messages(0, severity, Locale("ja"))))

    def implied(self, energy: float) -> dict[str, float] | None:
        if energy <= 0:
            return None
        inputs = {name: float(self._trial[name]) for name in ("Q_u", "h", "theta")}
        return {**inputs, "eps_x": float(self._trial["eps_x"] * energy / self._trial["E_sp"])}

    def warnings(self, energy: float) -> list[Text]:
        found, implied = self._messages("warning"), self.implied(energy)
        if implied is None:
            found.append(
                Text(
                    "No energy was absorbed, so no bulging follows.",
                    "吸収エネルギーが正でないため、横はらみは求められない。",
                )
            )
        elif implied["eps_x"] > _LARGE_STRAIN:
            found.append(
                Text(
                    "The implied bulging is over a fifth of the width, and the theory is for small strains. "
                    "Much of the energy probably went into bending.",
                    "横はらみが柱幅の2割を超え、微小ひずみの仮定を外れる。エネルギーの多くは曲げによるものと考えられる。",
                )
            )
        return found
