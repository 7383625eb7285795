"""Hooks for MkDocs, so that the manual needs no network and no server: maths as MathML, and search from a file."""

import json
from pathlib import Path

from mkdocs.structure.files import File

from rcnb.export import html

FONT = "assets/STIXTwoMath-Regular.ttf"
STYLE = """
@font-face { font-family: "rcnb math"; src: url("STIXTwoMath-Regular.ttf"); }
math { font-family: "rcnb math", math; font-size: 1.1em; }
.math.block { overflow: auto hidden; margin: 0.6em 0 1em 1.5em; }
.math.block math { width: max-content; margin: 0; }
.md-typeset td code { word-break: normal; }
"""
# A page that is opened as a file may not start a worker from the file beside it, but may from a text that it holds.
SEARCH = """
if (location.protocol === "file:") {
  const address = URL.createObjectURL(new Blob([SOURCE], { type: "text/javascript" }));
  window.Worker = class extends Worker {
    constructor() { super(address); }
  };
}
"""


def _maths(latex, *_, **__):
    return str(html.from_markdown(f"$$\n{latex}\n$$"))


def on_config(config):
    # GitHub writes displayed maths as a fence of the language "math".
    fence = {"name": "math", "class": "math", "format": _maths}
    config.mdx_configs["pymdownx.superfences"] = {"custom_fences": [fence]}
    config.extra["polyfills"] = ["assets/search-from-file.js"]  # in place of one from a CDN
    config.extra_css = ["assets/manual.css"]


def on_files(files, config):
    (worker,) = [file for file in files if Path(file.src_uri).match("workers/search.*.min.js")]
    search = SEARCH.replace("SOURCE", json.dumps(worker.content_string))
    files.append(File.generated(config, "assets/search-from-file.js", content=search))
    files.append(File.generated(config, "assets/manual.css", content=STYLE))
    for name in (FONT, "assets/LICENSES.txt"):
        files.append(File.generated(config, name, abs_src_path=str(html.assets()[name])))
