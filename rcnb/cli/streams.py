"""Standard input, output and error, and the arguments, as odd as a shell may hand them over."""

import codecs
import errno
import io
import os
import select
import stat
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text

_CLOSED = Text("Standard output is closed, so nothing can be printed.", "標準出力が閉じているため、出力できません。")
_CANNOT_WRITE = Text("Cannot write to standard output: {why}.", "標準出力に書き込めません: {why}")
_NOT_TEXT = Text(
    "{word} is not UTF-8 text.{hint} Save the script that it comes from as UTF-8, or rename the file or folder.",
    "{word} は UTF-8 の文字列ではありません。{hint}スクリプトを UTF-8 で保存するか、ファイルやフォルダの名前を変更してください。",
)
_NOT_IN_LOCALE = Text(
    "{letters} cannot be written in {encoding}. Set the environment variable PYTHONUTF8 to 1, and run it again.",
    "{letters} は {encoding} では書き込めません。環境変数 PYTHONUTF8 を 1 にして、もう一度実行してください。",
)
_SEEMS_SHIFT_JIS = Text(" It seems to be {word} in Shift-JIS.", "Shift-JIS の「{word}」と思われます。")


def _is_reader_gone(error: OSError) -> bool:
    return error.errno == errno.EPIPE or (sys.platform == "win32" and error.errno == errno.EINVAL)


class _WholeOutput(io.RawIOBase):
    """Writes all that it is given. Once nobody reads, as after `| head`, it drops the rest, and the command goes on."""

    def __init__(self, descriptor: int | None) -> None:
        self._descriptor = descriptor
        self._is_dropping = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        if self._descriptor is None:
            raise io.UnsupportedOperation("fileno")
        return self._descriptor

    def write(self, content: Any) -> int:
        rest = memoryview(content).cast("B")
        size = len(rest)
        while rest and not self._is_dropping:
            if self._descriptor is None:
                self._is_dropping = True
                raise FileError(_CLOSED)
            try:
                rest = rest[os.write(self._descriptor, rest) :]
            except BlockingIOError:
                select.select([], [self._descriptor], [])
            except OSError as error:
                self._is_dropping = True
                if not _is_reader_gone(error) and self._descriptor != 2:
                    raise FileError(_CANNOT_WRITE.fill(why=error.strerror)) from None
        return size


class _ClosedInput(io.RawIOBase):
    def readable(self) -> bool:
        return True

    def readinto(self, _: Any) -> int:
        raise OSError(errno.EBADF, "standard input is closed")


def _text_output(descriptor: int | None) -> io.TextIOWrapper:
    """In UTF-8, where a pipe on Windows would be in the local code page."""
    binary = io.BufferedWriter(_WholeOutput(descriptor))
    return io.TextIOWrapper(binary, encoding="utf-8", errors="backslashreplace", line_buffering=True)


def _ready(stream: TextIO, descriptor: int) -> TextIO:
    if stream not in (sys.__stdout__, sys.__stderr__):  # a calling program has put it in place
        return stream
    if not stream.isatty():
        return _text_output(descriptor)
    # A console keeps its own stream: on Windows, no other can show Japanese.
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")
    return stream


def prepare_streams() -> None:
    """Call it before anything is printed or opened."""
    for descriptor in (0, 1, 2):
        try:
            os.fstat(descriptor)
        except OSError:  # else the next file that is opened takes its number, and gets what is meant for the stream
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
    if sys.stdin is None:
        sys.stdin = io.TextIOWrapper(io.BufferedReader(_ClosedInput()), encoding="utf-8")
    sys.stdout = _text_output(None) if sys.stdout is None else _ready(sys.stdout, 1)
    sys.stderr = _text_output(2) if sys.stderr is None else _ready(sys.stderr, 2)


def _is_output_an_empty_file() -> bool:
    try:
        status = os.fstat(sys.stdout.fileno())
    except OSError:
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0


def print_csv(text: str) -> None:
    """Write a table to standard output, whole, in UTF-8 and with its own line ends.

    After `> out.csv`, a table that is not all ASCII begins with a byte-order mark, or Excel would garble it.
    """
    sys.stdout.flush()
    if not text.isascii() and _is_output_an_empty_file():
        sys.stdout.buffer.write(codecs.BOM_UTF8)
    sys.stdout.buffer.write(text.encode("utf-8"))
    sys.stdout.flush()


def restart_in_utf8_if_ascii() -> None:
    """Under LC_ALL=C with UTF-8 mode off, Python can neither read a Japanese argument nor give a file a Japanese name."""
    if codecs.lookup(sys.getfilesystemencoding()).name == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], {**os.environ, "PYTHONUTF8": "1"})


def _has_stray_bytes(word: str) -> bool:
    """Python keeps a byte that it could not decode as a lone surrogate."""
    return any("\udc80" <= letter <= "\udcff" for letter in word)


def _not_text(word: str) -> Text:
    raw = word.encode("utf-8", "surrogateescape")
    hint = Text("", "")
    with suppress(UnicodeDecodeError):
        hint = _SEEMS_SHIFT_JIS.fill(word=raw.decode("cp932"))
    return _NOT_TEXT.fill(word=raw.decode("ascii", "backslashreplace"), hint=hint)


def check_arguments(arguments: Sequence[str]) -> None:
    """Raise InputError for an argument in another encoding. A path may hold any bytes, as it is only opened."""
    previous = ""
    for word in arguments:
        if _has_stray_bytes(word) and previous != "--out" and not os.path.lexists(word):
            raise InputError(_not_text(word))
        previous = word


def cannot_encode(error: UnicodeEncodeError, arguments: Sequence[str]) -> Text:
    """The cause of the error, for a user."""
    if _has_stray_bytes(error.object):
        for word in [*arguments, str(Path.cwd())]:
            if _has_stray_bytes(word):
                return _not_text(word)
    letters = error.object[error.start : error.end]
    return _NOT_IN_LOCALE.fill(letters=letters, encoding=error.encoding)
