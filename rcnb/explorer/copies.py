"""The user's own copy of the notebooks, case tables and report templates."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.system import shipped
from rcnb.system.files import write_whole

_RECORD = ".rcnb-copies.json"  # the digest of each file as it was copied, to tell an old copy from a changed one
_IS_A_FILE = Text(
    "{path} is a file. Give the name of a folder.", "{path} はファイルです。フォルダ名を指定してください。"
)


class Copies(NamedTuple):
    written: list[str]
    kept: list[str]  # the user's own version


def _shipped() -> dict[str, Path]:
    files = {path.relative_to(shipped.NOTEBOOKS): path for path in shipped.NOTEBOOKS.rglob("*") if path.is_file()}
    files |= {Path("templates", path.name): path for path in shipped.TEMPLATES.glob("*.ipynb")}
    return {
        name.as_posix(): path
        for name, path in sorted(files.items())
        if not any(part.startswith((".", "__")) or part == "twins" for part in name.parts)
    }


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _record(path: Path) -> dict[str, str]:
    try:
        return dict(json.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}  # then every file that differs counts as the user's


def refuse_file(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise FileError(_IS_A_FILE.fill(path=folder))


def _is_users(target: Path, as_copied: str | None) -> bool:
    if target.is_symlink() or target.is_dir():
        return True
    return target.exists() and _digest(target.read_bytes()) != as_copied


def copy_to(folder: Path, translations: Mapping[str, bytes] | None = None) -> Copies:
    """Copy what is missing, and renew what is still as rcnb left it. Raises FileError.

    `translations` take the place of the shipped files of their names.
    """
    refuse_file(folder)
    before = _record(folder / _RECORD)
    record, copies = dict(before), Copies([], [])
    for name, source in _shipped().items():
        target, content = folder / name, (translations or {}).get(name) or source.read_bytes()
        if not target.is_file() or target.read_bytes() != content:
            if _is_users(target, before.get(name)):
                copies.kept.append(name)
                continue
            write_whole(target, content)
            copies.written.append(name)
        record[name] = _digest(content)
    if record != before:
        write_whole(folder / _RECORD, json.dumps(record, indent=1).encode("utf-8"))
    return copies
