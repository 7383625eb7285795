"""The explorer as a Jupyter widget: it carries pages out and actions back, and saves the case."""

import json
from pathlib import Path
from typing import Any

import ipywidgets

from rcnb.core.errors import UserError
from rcnb.core.text import Text
from rcnb.explorer import page, saving
from rcnb.explorer.actions import act
from rcnb.explorer.state import State
from rcnb.live.view import PRELUDE, LiveView

_SAVES = {"report": saving.save_report, "table": saving.add_to_table}
# A kernel outlives its page. That of `rcnb app` does not, so the tab keeps each explorer, and one language for all.
_RENDER = """
function inApp(name) {
  const own = rcnbKeep.inTab(`app ${name}`), locale = rcnbKeep.inTab("app locale");
  return {
    get: () => own.get() && { ...own.get(), kept: { ...own.get().kept, ...locale.get() } },
    set(stored) {
      own.set(stored);
      locale.set({ lang: stored.kept.lang, units: stored.kept.units });
    },
  };
}

async function render({ model, el }) {
  const feed = await feedOf(model), page = () => JSON.parse(feed.get("content").page), first = page();
  const view = mountExplorer(el, (action) => feed.send(action), first, first.home === "app" ? inApp(first.model) : undefined);
  const show = () => view.show(page());
  feed.on("change:content", show);
  assets(feed).then(view.usePlotly);
  return () => {
    feed.off("change:content", show);
    view.close();
  };
}
export default { render };
"""


class _ExplorerView(LiveView):
    _esm = PRELUDE + page.script() + _RENDER
    _css = page.style()


class Panel:
    def __init__(self, state: State, folder: Path, home: str = "notebook") -> None:
        self._state, self._folder, self._home, self._saved = state, folder, home, ""
        self._last_save: tuple[str, saving.Saved] | None = None
        self.view = _ExplorerView()
        self.view.feed.on_msg(self._hear)
        self.box = ipywidgets.VBox([self.view], layout={"overflow": "visible"})
        state.listeners.append(self._show)
        self._show()

    def _hear(self, _: object, message: Any, __: object) -> None:
        if isinstance(message, dict):
            self.act(message)

    def act(self, action: dict[str, Any]) -> None:
        self._saved = ""
        if action["do"] in _SAVES:
            try:
                self._saved = self._state.say(self._save(action["do"]))
            except UserError as error:
                self._saved = f"⚠ {self._state.say(error.text)}"
        else:
            self._last_save = None
        act(self._state, action)

    def _save(self, how: str) -> Text:
        """A second click on the same case, as in a double click, writes nothing."""
        state = self._state
        what = repr([how, state.fingerprint, state.name, state.say])
        if self._last_save is None or self._last_save[0] != what or self._last_save[1].is_changed():
            self._last_save = what, _SAVES[how](state, self._folder)
        return self._last_save[1].message

    def _show(self) -> None:
        state, say, is_bad = self._state, self._state.say, bool(self._state.errors)
        buttons = [
            {"do": "case", "label": say("Case name", "ケース名"), "text": state.case, "placeholder": state.name or ""},
            {"do": "report", "label": say("Save as report", "計算書を保存"), "disabled": is_bad},
            {"do": "table", "label": say("Add to a case table", "ケース表に追加"), "disabled": is_bad},
        ]
        self.page = {**page.page(state, self._home), "home": self._home, "buttons": buttons, "saved": self._saved}
        # As one text, since the widgets' machinery would walk through every part of it, at both ends.
        self.view.feed.content = {"page": json.dumps(self.page, ensure_ascii=False)}
