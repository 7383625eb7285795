"""Writing files so that they appear whole, and nothing of the user's is lost."""

import os
from contextlib import suppress
from pathlib import Path

from rcnb.core.errors import FileError
from rcnb.core.text import Text


def cannot_write(path: Path, error: OSError) -> FileError:
    message = Text("Cannot write {path}: {why}.{hint}", "{path} に書き込めません: {why}。{hint}")
    hint = Text("", "")
    if isinstance(error, PermissionError):
        hint = Text(
            " If it is open in another program, such as Excel, close it and run again.",
            "Excel など他のプログラムで開いている場合は、閉じてから再実行してください。",
        )
    return FileError(message.fill(path=path, why=error.strerror or error, hint=hint))


def write_whole(path: Path, content: bytes, partial: Path | None = None) -> None:
    """Write to `partial`, or beside `path`, then rename, so that no reader sees half a file."""
    partial = partial or path.with_name(f".{os.getpid()}.rcnb-partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            partial.replace(path)
        except BaseException:
            with suppress(OSError):
                partial.unlink()
            raise
    except OSError as error:
        raise cannot_write(path, error) from None


def write_new(path: Path, content: bytes, replace: bool = False) -> None:
    """Write a file, but over another only if it is the same or `replace` says so."""
    if path.is_dir():
        message = Text(
            "{path} is a folder. Give the name of a file.", "{path} はフォルダです。ファイル名を指定してください。"
        )
        raise FileError(message.fill(path=path))
    if path.exists() and not replace and path.read_bytes() != content:
        message = Text(
            "{path} already exists, and was left as it is. Choose another name, or allow it with --force "
            "(in Python, replace=True).",
            "{path} は既にあるため、そのままにしました。別の名前にするか、--force（Python では replace=True）で"
            "上書きを許可してください。",
        )
        raise FileError(message.fill(path=path))
    write_whole(path, content)
