"""The page that `rcnb app` serves: the models' explorers and the job page, one at a time."""

from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from rcnb import catalogue, live
from rcnb.core.errors import UserError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.explorer import page
from rcnb.explorer.panel import Panel
from rcnb.explorer.state import State
from rcnb.live.view import PRELUDE, LiveView

_JOB, _JOB_LABEL = "#job", Text("Check a job", "ジョブの照査")


class _Menu(LiveView):
    _esm = PRELUDE + Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = page.style()


class App:
    """An explorer is made when it is first chosen, and keeps its inputs. Language and units carry over.

    `models` has the path or name of each, by its label. A file is read anew each time that the page is loaded.
    `job` makes the job page, which lies in a higher layer.
    """

    def __init__(
        self, models: dict[str, str], folder: str, lang: str, units: str, job: Callable[[list[Paper], Locale], Any]
    ) -> None:
        self._make_job = job
        self._job: Any = None
        self._models, self._folder, self._say = models, Path(folder), Locale(lang, units)
        self._open: dict[str, tuple[State, Panel]] = {}
        self._chosen = ""
        self._menu, self._stage = _Menu(), widgets.VBox()
        self._menu.feed.on_msg(self._hear)
        self.view = widgets.VBox([self._menu, self._stage]).add_class("rcnb-app")
        self._head("")

    def _hear(self, _: object, message: Any, __: object) -> None:
        """The page chooses, as it knows what was open before a reload."""
        if isinstance(message, dict):
            if not self._open and message.get("locale"):
                self._say = Locale(**message["locale"])
            self.choose(message["choose"])

    def choose(self, label: str) -> None:
        self._chosen = label
        try:
            self._stage.children = (self._job_page() if label == _JOB else self._explorer(label),)
        except UserError as error:
            self._stage.children = ()
            self._head(f'<p class="rcnb-error">⚠ {escape(self._say(error.text))}</p>')

    def _job_page(self) -> Any:
        if self._job is None:
            self._job = self._make_job([catalogue.find(model) for model in self._models.values()], self._say)
        self._head("")
        return self._job

    def _explorer(self, label: str) -> Any:
        if label not in self._open:
            state = State(catalogue.find(self._models[label]), self._say, {})
            self._open[label] = state, Panel(state, self._folder, "app")
            state.listeners.append(lambda: self._follow(label, state))
        state, panel = self._open[label]
        state.say = self._say
        state.update()
        return panel.box

    def _follow(self, label: str, state: State) -> None:
        if label != self._chosen:
            return
        self._say = say = state.say
        title, purpose = say(state.definition.title), say(state.definition.purpose)
        self._head(f"<h1>{escape(title)}</h1><p>{escape(purpose) if purpose != title else ''}</p>")

    def _head(self, html: str) -> None:
        withdrawn = f'<p class="rcnb-error">⚠ {self._say(live.WITHDRAWN["app"])}</p>'
        self._menu.feed.content = {
            "labels": [*([name, name] for name in self._models), [_JOB, self._say(_JOB_LABEL)]],
            "chosen": self._chosen,
            "head": html,
            "withdrawn": withdrawn,
        }
