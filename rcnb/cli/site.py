"""`rcnb site`."""

from pathlib import Path
from typing import Annotated

import typer

RuntimeOption = Annotated[
    Path | None,
    typer.Option(
        "--runtime", metavar="DIR", help="A folder with Pyodide's npm package and NumPy's wheel, to build offline."
    ),
]
