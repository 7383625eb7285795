"""The explorer as a Jupyter widget: it carries pages out and actions back, and saves the case."""

from pathlib import Path
from typing import Any

import ipywidgets

from rcnb.core.errors import UserError
from rcnb.explorer import page, saving
from rcnb.explorer.actions import act
from rcnb.explorer.state import State
from rcnb.live.view import PRELUDE, LiveView

_SAVES = {"report": saving.save_report, "table": saving.add_to_table}
_RENDER = """
async function render({ model, el }) {
  const feed = await feedOf(model), view = mountExplorer(el, (action) => feed.send(action));
  const show = () => view.show(feed.get("content"));
  feed.on("change:content", show);
  show();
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
    def __init__(self, state: State, folder: Path) -> None:
        self._state, self._folder, self._saved = state, folder, ""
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
                self._saved = _SAVES[action["do"]](self._state, self._folder)
            except UserError as error:
                self._saved = f"⚠ {self._state.say(error.text)}"
        act(self._state, action)

    def _show(self) -> None:
        state, say, is_bad = self._state, self._state.say, bool(self._state.errors)
        buttons = [
            {"do": "case", "label": say("Case name", "ケース名"), "text": state.case, "placeholder": state.name or ""},
            {"do": "report", "label": say("Save as report", "計算書を保存"), "disabled": is_bad},
            {"do": "table", "label": say("Add to a case table", "ケース表に追加"), "disabled": is_bad},
        ]
        self.view.feed.content = {**page.page(state), "buttons": buttons, "saved": self._saved}
