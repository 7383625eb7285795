"""rcnb lab and rcnb app."""

import json
from pathlib import Path
from typing import Annotated

import typer

from rcnb.cli.common import Lang, Units, load_paper, tell
from rcnb.core.text import Text

Port = Annotated[
    int | None, typer.Option(min=1, max=65535, metavar="N", help="Port on 127.0.0.1. By default, one that is free.")
]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Print the address, and open no browser.")]

_NOTEBOOKS = Text(
    "Your notebooks are in {folder} ({count} copied). Stop JupyterLab with Ctrl+C.",
    "ノートブックは {folder} にあります（{count} 件をコピー）。JupyterLab は Ctrl+C で終了します。",
)
_KEPT = Text(
    "Left as you changed them: {names}. Rename one to get a fresh copy.",
    "変更済みのため、そのままにしました: {names}。名前を変えておくと、新しいコピーができます。",
)
_EXPLORERS = Text(
    "The explorers are at http://127.0.0.1:{port}/. What you save goes to {folder}. Stop with Ctrl+C.",
    "エクスプローラーは http://127.0.0.1:{port}/ にあります。保存先は {folder} です。Ctrl+C で終了します。",
)


def _translated_lessons(lang: str) -> dict[str, bytes]:
    if lang == "en":  # as they are shipped
        return {}
    from rcnb.lessons import course

    lessons = {}
    for name in course.NOTEBOOKS:
        text = json.dumps(course.notebook(name, lang), ensure_ascii=False, indent=1)
        lessons[f"{name}.ipynb"] = text.encode("utf-8")
    return lessons


def lab(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where your copies go.")] = Path("rcnb-notebooks"),
    port: Port = None,
    no_browser: NoBrowser = False,
    lang: Lang = "en",
) -> None:
    """Copy the lessons to a folder, and open them in JupyterLab.

    The case tables and report templates come too. A file that you changed is left as it is.
    """
    from rcnb.core.units import Locale
    from rcnb.explorer import copies, servers

    say, port, folder = Locale(lang), servers.free_port(port, 8888), folder.resolve()
    written, kept = copies.copy_to(folder, _translated_lessons(say.lang))
    tell(_NOTEBOOKS.fill(folder=folder, count=len(written)))
    if kept:
        tell(_KEPT.fill(names=", ".join(kept)))
    servers.lab(folder, port, not no_browser)


def app(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[MODEL]...", help="Names from `rcnb models`, or your own .py files. By default, the papers."
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where saved reports and case tables go.")] = Path(),
    port: Port = None,
    no_browser: NoBrowser = False,
    lang: Lang = "en",
    units: Units = "si",
) -> None:
    """Serve the models' explorers as a page without code."""
    from rcnb import models
    from rcnb.core.units import Locale
    from rcnb.explorer import copies, servers
    from rcnb.system.extras import require

    say, out = Locale(lang, units), out.resolve()
    served: dict[str, str] = {}
    for name in dict.fromkeys(names or models.names()):
        label = load_paper(name).definition.name
        served[name if label in served else label] = str(Path(name).resolve()) if name.lower().endswith(".py") else name
    require("app", "rcnb app", "voila")
    copies.refuse_file(out)
    port = servers.free_port(port, 8866)
    tell(_EXPLORERS.fill(port=port, folder=out))
    servers.app(served, out, say, port, not no_browser)


COMMANDS = (lab, app)
