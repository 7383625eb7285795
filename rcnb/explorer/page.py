"""All that an explorer shows, as one piece of JSON, and the script and style that show it.

JupyterLab, `rcnb app` and the pages of `rcnb site` all use these, so nothing here imports a widget library.
"""

from html import escape
from pathlib import Path
from typing import Any

from rcnb import live
from rcnb.explorer import actions, controls, display
from rcnb.explorer.state import State, fault

_HERE = Path(__file__).parent
_SCRIPTS = ("slider.js", "controls.js", "display.js", "explorer.js")


def script() -> str:
    """A classic script that defines `mountExplorer`, and no other name. It needs keep.js and wait.js of `live`."""
    parts = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    return f"var mountExplorer = (() => {{\n{parts}\nreturn mountExplorer;\n}})();\n"


def style() -> str:
    return (_HERE / "explorer.css").read_text(encoding="utf-8")


def page(state: State, home: str) -> dict[str, Any]:
    """The controls and the answer travel together, so they always belong together. `home` is a key of `live.WITHDRAWN`."""
    say = state.say
    try:
        shown = display.content(state)
    except Exception as error:  # a fault in a model's own figure must not leave the last answer standing
        shown = display.refusal([escape(say(fault(error)))], say)
    return {
        "answers": state.answers,
        "lang": say.lang,
        "kept": actions.kept(state),
        "model": state.definition.name,
        "withdrawn": display.refusal([say(live.WITHDRAWN[home])], say)["answer"],
        "typing": say("Press Enter to use what you have typed.", "Enter を押すと、入力した値で計算します。"),
        "notices": display.notices(state),
        "view": controls.view_bar(state),
        "bar": controls.top_bar(state),
        "segments": controls.segment_bar(state),
        "groups": controls.groups(state),
        "tabs": {
            "plot": say("Plot", "グラフ"),
            "drawing": say("Drawing", "形状図"),
            "working": say("Working", "計算"),
        },
        **shown,
    }
