"""The page that `rcnb app` serves: the models' explorers, one at a time."""

from html import escape
from pathlib import Path

import ipywidgets as widgets

from rcnb.core.paper import Paper
from rcnb.core.units import Locale
from rcnb.explorer.panel import Panel
from rcnb.explorer.state import State


class App:
    """An explorer is made when it is first chosen, and keeps its inputs. Language and units carry over."""

    def __init__(self, papers: list[Paper], folder: str, lang: str, units: str) -> None:
        self._folder, self._say = Path(folder), Locale(lang, units)
        self._open: dict[Paper, tuple[State, Panel]] = {}
        self._menu = widgets.ToggleButtons(options=[(paper.definition.name, paper) for paper in papers])
        self._menu.observe(lambda _: self._choose(), "value")
        self._title, self._stage = widgets.HTML().add_class("rcnb-title"), widgets.VBox()
        self.view = widgets.VBox([self._menu, self._title, self._stage]).add_class("rcnb-app")
        self._choose()

    def _choose(self) -> None:
        paper = self._menu.value
        if paper not in self._open:
            state = State(paper, self._say, {})
            self._open[paper] = state, Panel(state, self._folder)
            state.listeners.append(lambda: self._head(state))
        state, panel = self._open[paper]
        state.say = self._say
        state.update()
        self._stage.children = (panel.box,)

    def _head(self, state: State) -> None:
        self._say = say = state.say
        title, purpose = say(state.definition.title), say(state.definition.purpose)
        if purpose == title:
            purpose = ""
        self._title.value = f"<h1>{escape(title)}</h1><p>{escape(purpose)}</p>"
