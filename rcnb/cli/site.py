"""`rcnb site`."""

from pathlib import Path
from typing import Annotated

import typer

from rcnb.cli.common import Lang, Units, load_paper, tell, tell_warning
from rcnb.core.text import Text

RuntimeOption = Annotated[
    Path | None,
    typer.Option(
        "--runtime", metavar="DIR", help="A folder with Pyodide's npm package and NumPy's wheel, to build offline."
    ),
]
_WROTE = Text(
    "Open {index}, or put the whole folder on a web server.",
    "{index} を開くか、フォルダーごと Web サーバーに置いてください。",
)


def site(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the pages.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[MODEL]...", help="Names from `rcnb models`, or your own .py files; all by default."),
    ] = None,
    self_contained: Annotated[
        bool, typer.Option("--self-contained", help="Make each explorer one file that works alone.")
    ] = False,
    runtime_folder: RuntimeOption = None,
    lang: Lang = "en",
    units: Units = "si",
) -> None:
    """Write lessons, explorers and problems as pages that need no Python and no network."""
    from rcnb.batch.folder import write_folder
    from rcnb.core.units import Locale
    from rcnb.site import runtime
    from rcnb.site.pages import SitePages, all_papers

    papers = {paper.code: paper for paper in map(load_paper, names or ())}
    pages = SitePages(list(papers.values()) or all_papers(), Locale(lang, units))
    files = pages.files(runtime.files(runtime_folder, tell=tell), self_contained)
    for remark in pages.remarks:
        tell_warning(remark)
    for remark in write_folder(out, "a site", files):
        tell(remark)
    tell(_WROTE.fill(index=out / "index.html"))


COMMANDS = (site,)
