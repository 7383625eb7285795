"""The parts of a lesson that make its reader do something: the slider figure, the predictions and the solutions."""

import re
from typing import TYPE_CHECKING, Any

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.lessons import _text
from rcnb.lessons._results import blocks_of
from rcnb.lessons._shared import graph, side_by_side
from rcnb.views import markdown as md
from rcnb.views.blocks import Document

if TYPE_CHECKING:
    from rcnb.lessons._widget import MechanismWidget

# JupyterLab and nbconvert have no style sheet of ours.
_BOX = "border:1px solid #b8c2cc;border-radius:6px;padding:6px 12px;margin:6px 0;overflow-x:auto"
_KINDS = {
    "prediction": Text("prediction of this lesson", "予想の設問"),
    "solution": Text("problem of this lesson", "演習問題"),
}
_HEADING = re.compile(r"^#+ (.*)$", re.MULTILINE)


def _folded(kind: str, summary: str, blocks: list[str]) -> str:
    """Plain HTML, so that it stays shut with no kernel and no script: in a stored notebook, on GitHub and on a site."""
    opening = f'<details class="rcnb-{kind}" style="{_BOX}"><summary style="cursor:pointer">{summary}</summary>'
    return "\n\n".join([opening, *blocks, "</details>"])


def _as_markdown(shown: object) -> list[str]:
    """A figure's charts as drawings, and then its other blocks."""
    blocks = blocks_of(shown)
    # A heading in a fold would join the lesson's table of contents.
    texts = [_HEADING.sub(r"**\1**", block) for block in blocks if isinstance(block, str)]
    graphs = [graph(block) for block in blocks if isinstance(block, Chart)]
    return [side_by_side(graphs), *texts] if graphs else texts


class Lesson:
    """One of the five lessons, by its notebook's name, such as `Lesson("beam_shear")`."""

    def __init__(self, name: str) -> None:
        if name not in _text.LESSONS:
            raise InputError(unknown(_text.LESSON, name, _text.LESSONS))
        self._name = name

    def __repr__(self) -> str:
        return f"Lesson({self._name!r})"

    def _entry(self, kind: str, key: str) -> dict[str, Any]:
        entries: dict[str, dict[str, Any]] = _text.twin(self._name)[kind]
        if key not in entries:
            raise InputError(unknown(_KINDS[kind], key, entries))
        return entries[key]

    def mechanism(self, *, lang: str = "en") -> "MechanismWidget":
        """The figure of the mechanism, with its sliders. Where widgets do not run, it shows as it starts."""
        from rcnb.lessons._widget import MechanismWidget

        return MechanismWidget(_text.mechanism_key(self._name), Locale(lang))

    def predict(self, key: str, figure: object = None, *, lang: str = "en") -> Document:
        """A question with its choices. The answer, and `figure` as its evidence, show only under a choice that is opened."""
        say, entry = Locale(lang), self._entry("prediction", key)
        evidence = [] if figure is None else _as_markdown(figure)
        choices = entry["choices"][say.lang]
        blocks = [say("**Predict.** ", "**予想してみましょう**。") + entry["question"][say.lang]]
        for number, choice in enumerate(choices, 1):
            if number == entry["right"]:
                verdict = say("**✓ Right.**", "**✓ 正解です**。")
            else:
                right = md.label(choices[entry["right"] - 1])
                verdict = say(
                    "**× Not so.** The answer is: {right}.", "**× 違います**。正解は「{right}」です。"
                ).format(right=right)
            blocks.append(_folded("predict", md.label(choice), [verdict, entry["answer"][say.lang], *evidence]))
        return Document("prediction", blocks)

    def solution(self, number: int, working: object, *, lang: str = "en") -> Document:
        """The solution of a problem, folded: the lesson's remarks, then `working`, which is `problem.solution()`."""
        say, entry = Locale(lang), self._entry("solution", str(number))
        summary = say("Worked solution of problem {number}", "問題 {number} の解答例").format(number=number)
        return Document("solution", [_folded("solution", summary, [entry[say.lang], *_as_markdown(working)])])
