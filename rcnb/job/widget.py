"""The job page as a Jupyter widget, for a notebook and `rcnb app`."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from rcnb import live
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.job import file, page
from rcnb.job.draft import Draft, name_of
from rcnb.job.request import Request
from rcnb.live.view import PRELUDE, LiveView

# Each view of the widget has a draft of its own, and takes only the answers to its own messages.
_RENDER = """
async function render({ model, el }) {
  const feed = await feedOf(model), { first, key } = feed.get("content"), waiting = new Map();
  const hear = ({ id, progress, page }) => {
    if (!waiting.has(id)) return;
    if (progress) return waiting.get(id).onProgress(progress);
    waiting.get(id).resolve(page);
    waiting.delete(id);
  };
  const ask = (message, onProgress) => new Promise((resolve) => {
    const id = `${Math.random()}`;
    waiting.set(id, { resolve, onProgress });
    feed.send({ ...message, id });
  });
  feed.on("msg:custom", hear);
  mountJob(el.appendChild(document.createElement("div")), first, ask, assets(feed), `${location.pathname} ${key}`);
  return () => feed.off("msg:custom", hear);
}
export default { render };
"""
_NO_PAGE = Text(
    "The job page shows here when this cell is run in JupyterLab.",
    "JupyterLab でこのセルを実行すると、ここにジョブのページが表示されます。",
)


class JobView(LiveView):
    _esm = PRELUDE + page.script() + _RENDER
    _css = page.style()

    def __init__(self, job_page: page.Page, first: Mapping[str, Any]) -> None:
        super().__init__()
        self._page, self._say = job_page, Locale(first["lang"])
        key = hashlib.sha256(json.dumps(first["draft"]).encode()).hexdigest()[:16]  # an edited job file starts afresh
        self.feed.content = {"first": first, "key": key}
        self.feed.on_msg(self._hear)

    def _hear(self, _: object, message: Any, __: object) -> None:
        if isinstance(message, dict):
            answer = self._page.answer(message, lambda words: self.feed.send({"id": message["id"], "progress": words}))
            self.feed.send({"id": message["id"], "page": answer})

    def _repr_mimebundle_(self, **keywords: Any) -> Any:
        if not live.is_interactive():
            return {"text/plain": self._say(_NO_PAGE)}
        live.show_hint(self._say)
        return super()._repr_mimebundle_(**keywords)


def empty(papers: Sequence[Paper], say: Locale) -> JobView:
    """For `rcnb app`."""
    job_page = page.Page(page.offered(papers), "app")
    return JobView(job_page, job_page.first(say))


def of(request: Request, name: str) -> JobView:
    """With the job's tables as they are now. Raises FileError for one that cannot be read."""
    job_page, draft = (
        page.Page({str(request.model): replace(request, checks=None).paper}, "notebook"),
        Draft({}, name=name),
    )
    draft.take(request)
    for path in file.paths(Request("", request.members, forces=request.forces)):
        draft.files[name_of(path)] = path
        job_page.contents[path] = file.read_bytes(Path(request.located(path)))
    return JobView(job_page, job_page.answer({"draft": asdict(draft), "actions": []}))
