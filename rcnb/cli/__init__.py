"""The command line: parse, call, print. A module here lists its COMMANDS, which import what they need when run."""

import pkgutil
import re
import sys
from importlib import import_module
from itertools import pairwise
from typing import NoReturn

import typer

from rcnb._version import __version__
from rcnb.cli.common import WRONG_CALL, set_language, tell_error
from rcnb.cli.job import JOB_COMMANDS
from rcnb.cli.streams import cannot_encode, check_arguments, prepare_streams, restart_in_utf8_if_ascii
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text

_USAGE = {
    r"No such option:? (\S+?)\.?(?= |$)": r"\1 というオプションはありません。",
    r"No such command (\S+)\.": r"\1 というコマンドはありません。",
    r"\(Possible options: (.*)\)|\(?Did you mean (?:one of: )?(.*)\?\)?": r"\1\2 の誤りではありませんか。",
    r"Missing (?:option|argument) (\S+)\.": r"\1 を指定してください。",
    r"Option (\S+) requires an argument\.": r"\1 には値が必要です。",
    r"Invalid value for (\S+): (.*)": r"\1 の値が正しくありません（\2）。",
    r"Got unexpected extra argument(?:s|\(s\))? \((.*)\)": r"余分な引数があります: \1。",
}

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for module in pkgutil.iter_modules(__path__):
    for command in getattr(import_module(f"{__name__}.{module.name}"), "COMMANDS", ()):
        app.command()(command)
_job = typer.Typer(
    no_args_is_help=True, rich_markup_mode=None, help="Keep a job in one file, run it, and issue its revisions."
)
for command in JOB_COMMANDS:
    _job.command()(command)
app.add_typer(_job, name="job")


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


def _language_among(arguments: list[str]) -> str:
    """For what goes wrong before the options are parsed."""
    if "--lang=ja" in arguments or ("--lang", "ja") in pairwise(arguments):
        return "ja"
    return "en"


def _stop(cause: Text | str) -> NoReturn:
    tell_error(cause)
    sys.exit(WRONG_CALL)


def _run_in_japanese() -> NoReturn:
    """Typer would word a wrong call in English. One that is not among _USAGE stays so."""
    try:
        sys.exit(app(prog_name="rcnb", standalone_mode=False) or 0)
    except Exception as error:  # the class is click's, which newer typers hide
        if not hasattr(error, "format_message"):
            raise
        message = error.format_message()
        for english, japanese in _USAGE.items():
            message = re.sub(english, japanese, message)
        _stop(f"{message} 使い方は --help で表示できます。")


def main() -> None:
    restart_in_utf8_if_ascii()
    prepare_streams()
    # jsonschema, under nbformat, spends seconds building this optional checker of URLs, which no notebook needs.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    arguments = sys.argv[1:]
    set_language(_language_among(arguments))
    try:
        check_arguments(arguments)
        if _language_among(arguments) == "ja":
            _run_in_japanese()
        app(prog_name="rcnb")
    except (FileError, InputError) as error:
        _stop(error.text)
    except UnicodeEncodeError as error:
        _stop(cannot_encode(error, arguments))
    except OSError as error:
        cause = error.strerror or str(error)
        _stop(f"{cause}: {error.filename}" if error.filename else cause)
