"""The command line: parse, call, print. A module here lists its COMMANDS, which import what they need when run."""

import os
import pkgutil
import sys
from importlib import import_module

import typer

from rcnb._version import __version__
from rcnb.cli.common import WRONG_CALL, tell
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for module in pkgutil.iter_modules(__path__):
    for command in getattr(import_module(f"{__name__}.{module.name}"), "COMMANDS", ()):
        app.command()(command)


def _version(asked: bool) -> None:
    if asked:
        print(f"rcnb {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_version, is_eager=True, help="Show the version."),
) -> None:
    """Published reinforced-concrete models as calculations that someone else can check.

    Exit status: 0 done (warnings included), 1 some case failed, 2 wrong call or unreadable file.
    """


def main() -> None:
    # jsonschema, under nbformat, spends seconds building this optional checker of URLs, which no notebook needs.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a pipe on Windows would otherwise be in the local code page
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="rcnb")
    except (FileError, InputError) as error:
        tell(Text("Error: {why}", "エラー: {why}").fill(why=error.text))
        sys.exit(WRONG_CALL)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        tell(f"Error: {error.strerror or error}" + (f": {error.filename}" if error.filename else ""))
        sys.exit(WRONG_CALL)
