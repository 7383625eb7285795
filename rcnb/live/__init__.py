"""What the widgets and pages share: keep.js keeps what was typed, and wait.js withdraws an answer that is out of date."""

import os
from pathlib import Path
from typing import Any

from rcnb.core.text import Text
from rcnb.core.units import Locale

# Why there is no answer, and what to do, in each home of a widget.
WITHDRAWN = {
    "notebook": Text(
        "Python has not answered for these inputs. If another cell is running, wait for it. If the kernel was stopped or "
        "restarted, choose Run > Run All Cells.",
        "この入力に対する Python の応答がありません。他のセルを実行中なら、終わるまでお待ちください。"
        "カーネルを停止または再起動した場合は、メニューの Run > Run All Cells を選んでください。",
    ),
    "app": Text(
        "The server has not answered for these inputs. If it was stopped, start rcnb app again, and reload this page. "
        "What you typed is kept.",
        "この入力に対するサーバーの応答がありません。停止した場合は、rcnb app をもう一度起動して、このページを"
        "再読み込みしてください。入力した値は残っています。",
    ),
    "site": Text(
        "These inputs have not been worked out yet. If no answer comes, reload the page. What you typed is kept.",
        "この入力はまだ計算できていません。結果が出ない場合は、ページを再読み込みしてください。入力した値は残っています。",
    ),
}
_RUN_AGAIN = Text(
    "If there are no sliders here, choose Run > Run All Cells.",
    "スライダーが表示されない場合は、メニューの Run > Run All Cells を選んでください。",
)
# In JupyterLab the hint shows only while its widget is absent, and then in place of "model not found".
_HINT_STYLE = (
    ".jp-OutputArea:has(.rcnb-live) > .jp-OutputArea-child:has(.rcnb-hint),"
    ".jp-OutputArea:has(.rcnb-hint) .jp-OutputArea-output.jupyter-widgets:not(:has(*)) {display: none}"
)


def script(*names: str) -> str:
    """The scripts of this folder, such as "keep.js", as one classic script."""
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


def _kernel() -> Any:
    from IPython.core.getipython import get_ipython

    return getattr(get_ipython(), "kernel", None)


def _is_voila() -> bool:
    return os.environ.get("SERVER_SOFTWARE", "").startswith("voila") or "VOILA_PREHEAT" in os.environ


def is_interactive() -> bool:
    """Whether a page will show the cell. papermill and nbval take no typing, and get no widgets to store."""
    kernel = _kernel()
    if kernel is None:
        return False
    return _is_voila() or bool(kernel.get_parent().get("content", {}).get("allow_stdin", True))


def show_hint(say: Locale) -> None:
    """Call it just before a widget is shown. A saved notebook keeps no widget, so this says how to get it back."""
    from IPython.display import publish_display_data

    if not _is_voila() and _kernel().get_parent().get("header", {}).get("msg_type") == "execute_request":
        hint = f'<style>{_HINT_STYLE}</style><em class="rcnb-hint">{say(_RUN_AGAIN)}</em>'
        publish_display_data({"text/html": hint, "text/plain": say(_RUN_AGAIN)})
