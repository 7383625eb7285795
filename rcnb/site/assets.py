"""The style, scripts and licences of a site's pages: as files that they share, or carried inside one page."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from rcnb import live
from rcnb.explorer import page
from rcnb.export import html
from rcnb.job import page as job
from rcnb.site import runtime
from rcnb.system import shipped

_FONT_FILE = re.compile(r"@font-face \{[^}]*\}")  # site.js takes the font from a pack, where it is half the size


class Carried(NamedTuple):
    style: Markup
    scripts: list[Markup]
    licences: str


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def shared(runtime_files: Mapping[str, bytes]) -> dict[str, bytes]:
    """By their names in the site."""
    reports = {Path(name).name: path for name, path in html.assets().items()}
    font = next(path for path in reports.values() if path.suffix == ".ttf")
    figures = {name: reports[name].read_bytes() for name in ("plotly.min.js", "rcnb.js")}
    figures["math.ttf"] = font.read_bytes()
    styles = [
        _FONT_FILE.sub("", _read(reports["rcnb.css"])),
        _read(shipped.PAGES / "problem.css"),
        page.style(),
        job.style(),
        _read(runtime.WEB / "site.css"),
    ]
    scripts = [
        live.script("keep.js", "wait.js"),
        _read(shipped.PAGES / "problem.js"),
        page.script(),
        job.script(),
        _read(runtime.WEB / "site.js"),
    ]
    files = {f"runtime/{name}": content for name, content in runtime_files.items() if name != runtime.LICENCES}
    files["runtime/figures.js"] = runtime.pack("figures", figures)
    files["assets/site.css"] = "\n".join(styles).encode()
    files["assets/site.js"] = "\n".join(scripts).encode()
    files["licences.txt"] = b"\n\n".join([reports["LICENSES.txt"].read_bytes(), runtime_files[runtime.LICENCES]])
    return files


def carried(files: Mapping[str, bytes]) -> Carried:
    """What `shared` gave, for a page that stands alone. The packs come last, so that it shows before they are read."""
    names = ("runtime/start.js", "assets/site.js", "runtime/pyodide.js", "runtime/library.js", "runtime/figures.js")
    scripts = [Markup(files[name].decode().replace("</script", "<\\/script")) for name in names]
    return Carried(Markup(files["assets/site.css"].decode()), scripts, files["licences.txt"].decode())
