"""An explorer for any model, made from its definition: `model.widget()`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from rcnb.core.checks import checks_parameter
from rcnb.core.errors import InputError, unknown
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.explorer.state import State
from rcnb.live import is_interactive, show_hint
from rcnb.views import markdown as md
from rcnb.views.answer import headline

if TYPE_CHECKING:
    from ipywidgets import Box

    from rcnb.explorer.fields import InputField
    from rcnb.result import Result

__all__ = ["Explorer"]

_NOT_RUNNING = Text(
    "> **Explorer.** Run all cells in JupyterLab (`rcnb lab`), or start `rcnb app`, to get a slider for each "
    "input, with the answer, the drawing, the plot and the working beside them. {now}",
    "> **エクスプローラー**: すべてのセルを JupyterLab（`rcnb lab`）で実行するか `rcnb app` を起動すると、"
    "入力をスライダーで動かして、結果、図、計算過程の変化を確認できます。{now}",
)


class Explorer:
    """Sliders for a model's inputs, with its answer, drawing, plot and working. Show it in a notebook."""

    def __init__(self, paper: Paper, say: Locale, inputs: Mapping[str, Any]) -> None:
        given = dict(inputs)
        checks = given.pop(checks_parameter(paper.definition), None)
        self._state = State(paper, say, given, checks=checks)

    def __getstate__(self) -> dict[str, Any]:
        return {"_state": self._state}

    @cached_property
    def _fields(self) -> dict[str, InputField]:
        return {}

    @property
    def inputs(self) -> Mapping[str, InputField]:
        """By name. `inputs["d"].value` is in the documented unit, whatever is shown; None is empty."""
        from rcnb.explorer.fields import InputField  # here, as a page of `rcnb site` has no traitlets

        for name in self._state.definition.inputs:  # a check that is chosen may bring more
            if name not in self._fields:
                self._fields[name] = InputField(self._state, name)
        return MappingProxyType(self._fields)

    @property
    def result(self) -> Result | None:
        """The present case, or None while an input is bad."""
        from rcnb.result import Result

        state = self._state
        if state.member is None or state.errors:
            return None
        return Result(state.paper, state.member, state.name)

    def observe(self, callback: Callable[[Any], object], names: str = "result") -> None:
        """Call `callback(change)` for each new result, as a widget does. `change.new` is None while an input is bad."""
        from traitlets import Bunch

        if names not in ("result", ["result"], ("result",)):
            raise InputError(unknown(Text("thing to observe", "監視の対象"), names, ["result"]))
        state, old, seen = self._state, self.result, self._state.fingerprint

        def tell() -> None:
            nonlocal old, seen
            if seen != state.fingerprint:  # or only the view has changed
                change = Bunch(name="result", type="change", owner=self, old=old, new=self.result)
                old, seen = change.new, state.fingerprint
                callback(change)

        state.observers.append(tell)

    @cached_property
    def view(self) -> Box:
        """The explorer as an ipywidgets box, to put in a layout of your own."""
        from rcnb.explorer.panel import Panel

        return Panel(self._state, Path.cwd()).box

    def __repr__(self) -> str:
        return f"<{self._state.definition.name} explorer>"

    def _repr_markdown_(self) -> str:
        state, say = self._state, self._state.say
        now = md.prose(" ".join(state.errors))
        if state.member is not None and not state.errors:
            now = md.label(headline(state.member, say).answer)
        return say(_NOT_RUNNING.fill(now=now))

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        if not is_interactive():
            return {}
        show_hint(self._state.say)
        return {**self.view._repr_mimebundle_(), "text/plain": repr(self)}
