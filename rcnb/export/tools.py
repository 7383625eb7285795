"""The two programs that pip brings, pandoc and Typst, each shut off from the user's files and fonts."""

import re
import shutil
import subprocess
import sys
import tempfile
import threading
import unicodedata
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import typst

from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.system.files import cannot_write

SANS = "Noto Sans CJK JP"
_OLDEST_PANDOC = (3, 1)
_NO_PANDOC = Text(
    "PDF and Word need pandoc 3.1 or later, and none runs on this machine. Install it from pandoc.org, or with "
    "`winget install JohnMacFarlane.Pandoc`, `brew install pandoc` or `conda install -c conda-forge pandoc`, "
    "so that it is on the PATH.",
    "PDF と Word には pandoc 3.1 以降が必要ですが、このコンピュータで動くものがありません。pandoc.org から入手するか、"
    "`winget install JohnMacFarlane.Pandoc`、`brew install pandoc`、`conda install -c conda-forge pandoc` のいずれかで"
    "インストールし、PATH を通してください。",
)
_COMPILING = threading.Lock()


def _folder(package: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        message = Text(
            'PDF and Word need {package}. In a clone of rcnb, run: pip install ".[export]"',
            'PDF と Word には {package} が必要です。rcnb のフォルダで実行してください: pip install ".[export]"',
        )
        raise InputError(message.fill(package=package))
    return Path(spec.origin).parent


def sans_file() -> Path:
    return _folder("noto_cjk_sans_jp_regular") / "NotoSansCJKjp-Regular.otf"


def _font_files() -> list[Path]:
    """DejaVu has letters and signs that Noto lacks."""
    dejavu = _folder("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    return [sans_file(), dejavu, _folder("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"]


@cache
def _faces() -> list[Any]:
    from matplotlib.ft2font import FT2Font

    return [FT2Font(str(file)) for file in _font_files()]


@cache
def _spelt(letter: str) -> str:
    is_invisible = unicodedata.category(letter) == "Cf" or unicodedata.name(letter, "").startswith("VARIATION SELECTOR")
    if is_invisible or any(face.get_char_index(ord(letter)) for face in _faces()):
        return letter
    return f"[U+{ord(letter):04X}]"


def legible(text: str) -> str:
    """With each character that the fonts lack spelt out. Typst would set a placeholder that looks like another sign."""
    return re.sub(r"[^\x00-\x7f]", lambda match: _spelt(match[0]), text)


def _packaged_pandoc() -> str | None:
    if find_spec("pypandoc") is None:
        return None
    return str(_folder("pypandoc") / "files" / ("pandoc.exe" if sys.platform == "win32" else "pandoc"))


def _is_usable(program: str) -> bool:
    try:
        done = subprocess.run([program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except OSError:
        return False
    version = re.search(rb"(\d+)\.(\d+)", done.stdout)
    return done.returncode == 0 and version is not None and (int(version[1]), int(version[2])) >= _OLDEST_PANDOC


@cache
def find_pandoc() -> str:
    """The one that pip brought, which is not built for every processor; or else one on the PATH."""
    for program in (_packaged_pandoc(), shutil.which("pandoc")):
        if program and _is_usable(program):
            return program
    raise InputError(_NO_PANDOC)


def pandoc(html: str, *options: str) -> bytes:
    """Convert HTML. In its sandbox pandoc reads no file and no address."""
    command = [find_pandoc(), "--sandbox", "--from=html", "--wrap=none", "--output=-", *options]
    done = subprocess.run(command, input=html.encode("utf-8"), capture_output=True, check=False)
    if done.returncode:
        why = done.stderr.decode("utf-8", "replace").strip() or done.returncode
        raise FileError(Text("pandoc failed: {why}", "pandoc が失敗しました: {why}").fill(why=why))
    return done.stdout


def quoted(text: str) -> str:
    """Any text as a Typst string, in which nothing is markup and nothing is lost."""
    return '"' + re.sub(r'["\\\x00-\x1f]', lambda match: f"\\u{{{ord(match[0]):x}}}", legible(text)) + '"'


def _cause(error: typst.TypstError) -> Text | str:
    missing = re.search(r'the text `?"(.+?)"`? could not be displayed', error.message)
    if not missing:
        return error.message
    text = re.sub(r"\\u\{(\w+)\}", lambda match: chr(int(match[1], 16)), missing[1])
    names = ", ".join(f"U+{ord(letter):04X} {unicodedata.name(letter, '')}".strip() for letter in text)
    cause = Text(
        "its fonts have no {text!r} ({names}). Replace that character.",
        "フォントに {text!r}（{names}）がありません。この文字を置き換えてください。",
    )
    return cause.fill(text=text, names=names)


@cache
def _compiler() -> typst.Compiler:
    """One for all documents, as it keeps its fonts, and whatever it has laid out before."""
    folders = [*(file.parent for file in _font_files()), _folder("noto_cjk_sans_jp_bold")]
    fonts = typst.Fonts(include_system_fonts=False, font_paths=folders)
    return typst.Compiler(font_paths=fonts, ignore_system_fonts=True)


def forget_layouts() -> None:
    """Typst keeps each layout for ten more documents, which in a book is 300 MB that it will never use again."""
    with _COMPILING:
        for _ in range(10):
            _compiler().compile(b"", format="svg")


def typeset(source: str, files: Mapping[str, bytes], ppi: int | None = None) -> bytes:
    """Typst source as a PDF or, with `ppi`, its one page as a PNG. It can read `files` and nothing else."""
    # PDF/A makes a missing glyph an error, where plain PDF would drop it.
    options: dict[str, Any] = {"format": "pdf", "pdf_standards": "a-2b", "timestamp": 0, "pdf_tags": False}
    if ppi:
        options = {"format": "png", "ppi": ppi}
    try:
        with _COMPILING, tempfile.TemporaryDirectory(prefix="rcnb-") as root:
            for name, content in files.items():
                if name.endswith(".svg"):
                    content = legible(content.decode("utf-8", "replace")).encode("utf-8")
                Path(root, name).write_bytes(content)
            made = _compiler().compile(source.encode("utf-8"), root=root, **options)
    except typst.TypstError as error:
        message = Text("The document cannot be typeset: {cause}", "文書を組版できません: {cause}")
        raise InputError(message.fill(cause=_cause(error))) from None
    except OSError as error:
        raise cannot_write(Path(tempfile.gettempdir()), error) from None
    assert isinstance(made, bytes)
    return made
