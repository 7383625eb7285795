"""The explorer of a page. This runs when the site is built, for the first paint, and then in the browser."""

from collections.abc import Mapping
from typing import Any

from rcnb.core.errors import InputError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.explorer import actions
from rcnb.explorer.page import page
from rcnb.explorer.state import State
from rcnb.site import link

_BAD_LINK = Text("The case in this link cannot be opened. {why}", "このリンクのケースは開けません。{why}")
_BUTTONS = {
    "copy": Text("Copy a link to this case", "このケースへのリンクをコピー"),
    "save": Text("Save this case as one file", "このケースを1つのファイルに保存"),
}
_DONE = {
    "copy": Text("The link is copied.", "リンクをコピーしました。"),
    "save": Text(
        "The file opens at this case, with no network.", "このファイルは、オフラインでもこのケースで開きます。"
    ),
}


class PageExplorer:
    """`buttons` are keys of `_BUTTONS`; site.js does what they say."""

    def __init__(self, paper: Paper, say: Locale, buttons: list[str], case: str = "") -> None:
        self._usual, self._buttons, self._case = say, buttons, case
        try:
            self._state = link.read(case, paper, say)
        except InputError as error:
            self._state = State(paper, say, {})
            self._state.refusal = _BAD_LINK.fill(why=error.text)
            self._state.update()

    @property
    def _refusal(self) -> Text | None:
        return self._state.refusal

    def act(self, action: Mapping[str, Any]) -> None:
        actions.act(self._state, action)

    def shown(self, done: str = "") -> dict[str, Any]:
        """What explorer.js shows, and the link that holds it."""
        state, say = self._state, self._state.say
        shown = page(state, "site")
        shown["link"] = link.write(state, self._usual) if self._refusal is None else self._case
        if self._buttons:
            shown["buttons"] = [{"do": name, "label": say(_BUTTONS[name])} for name in self._buttons]
        if done in _DONE:
            shown["saved"] = say(_DONE[done])
        return shown


_open: dict[str, PageExplorer] = {}


def start(key: str, paper: Paper, lang: str, units: str, buttons: list[str], case: str) -> dict[str, Any]:
    _open[key] = PageExplorer(paper, Locale(lang, units), buttons, case)
    return _open[key].shown()


def act(key: str, action: Mapping[str, Any]) -> dict[str, Any]:
    _open[key].act(action)
    return _open[key].shown(action["do"])
