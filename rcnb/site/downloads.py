"""Gets Pyodide and its NumPy, once: from a folder, the cache, the user's npm and pip, or Pyodide's CDN.

Wherever a file comes from, it is used only if it has the hash that is pinned here.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import urllib.request
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.system.files import write_whole

PYODIDE_VERSION = "314.0.8"
PYODIDE_FILES = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
}
# Either wheel will do. The first is NumPy's own, which pip gets. The second is Pyodide's build, which its CDN
# serves; its hash is from the lock file in the npm package.
PIP_WHEEL = "numpy-2.6.0rc1-cp314-cp314-pyemscripten_2026_0_wasm32.whl"
CDN_WHEEL = "numpy-2.4.6-cp314-cp314-pyemscripten_2026_0_wasm32.whl"
NUMPY_WHEELS = {
    PIP_WHEEL: "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
    CDN_WHEEL: "a292c1f5d7d8a2208cd5e94fc467604c131cabcd2fc14fed6eefde121e7fabdf",
}
CDN = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"

_NPM_PACK = f"pack pyodide@{PYODIDE_VERSION}"
_PIP_DOWNLOAD = (
    "download numpy==2.6.0rc1 --no-deps --only-binary :all: --platform pyemscripten_2026_0_wasm32 --python-version 3.14"
)
_STATUS = Text("exit status {status}", "終了コード {status}")
_PROGRAM_SECONDS, _CDN_SECONDS = 300, 30


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    root = os.environ.get("RCNB_CACHE") or user_cache_path("rcnb", appauthor=False)
    return Path(root) / f"pyodide-{PYODIDE_VERSION}"


def _files_in(folder: Path) -> Iterator[tuple[str, bytes]]:
    """The runtime's files in a folder: loose, unpacked from npm's archive, or still inside it."""
    for name in [*PYODIDE_FILES, *NUMPY_WHEELS]:
        for place in (folder, folder / "package", folder / "node_modules" / "pyodide"):
            if (place / name).is_file():
                yield name, (place / name).read_bytes()
    archive = folder / f"pyodide-{PYODIDE_VERSION}.tgz"
    if archive.is_file():
        with tarfile.open(archive) as tar:
            for member in tar:
                name = member.name.removeprefix("package/")
                if name in PYODIDE_FILES and (file := tar.extractfile(member)):
                    yield name, file.read()


class _Search:
    """The sound files found so far, and what went wrong on the way."""

    def __init__(self) -> None:
        self.found: dict[str, bytes] = {}
        self.faults: list[Text] = []

    def lacks_pyodide(self) -> list[str]:
        return [name for name in PYODIDE_FILES if name not in self.found]

    def lacks_numpy(self) -> bool:
        return not any(name in self.found for name in NUMPY_WHEELS)

    def is_done(self) -> bool:
        return not self.lacks_pyodide() and not self.lacks_numpy()

    def _fault(self, source: str, reason: Text | str) -> None:
        self.faults.append(Text("{source}: {reason}", "{source}: {reason}").fill(source=source, reason=reason))

    def _take(self, name: str, content: bytes, source: str) -> None:
        if hashlib.sha256(content).hexdigest() == {**PYODIDE_FILES, **NUMPY_WHEELS}[name]:
            self.found[name] = content
        else:
            reason = Text("{name} has the wrong SHA-256, and was not used", "{name} は SHA-256 が異なるため使いません")
            self._fault(source, reason.fill(name=name))

    def in_folder(self, folder: Path, source: str) -> None:
        try:
            for name, content in _files_in(folder):
                self._take(name, content, source)
        except (OSError, EOFError, tarfile.TarError, zlib.error) as error:
            self._fault(source, Text("cannot be read ({why})", "読み込めません（{why}）").fill(why=str(error)))

    def by_program(self, source: str, command: list[str]) -> None:
        with tempfile.TemporaryDirectory() as folder:
            try:
                done = subprocess.run(
                    command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PROGRAM_SECONDS
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                self._fault(source, str(error))
                return
            if done.returncode:
                lines = done.stderr.decode("utf-8", "replace").strip().splitlines()
                self._fault(source, lines[0] if lines else _STATUS.fill(status=done.returncode))
            self.in_folder(Path(folder), source)

    def by_npm_and_pip(self) -> None:
        if self.lacks_pyodide():
            npm = shutil.which("npm")
            if npm:
                self.by_program("npm", [npm, *_NPM_PACK.split()])
            else:
                self._fault("npm", Text("not installed", "インストールされていません"))
        if self.lacks_numpy():
            self.by_program("pip", [sys.executable, "-m", "pip", *_PIP_DOWNLOAD.split()])

    def on_cdn(self) -> None:
        names = self.lacks_pyodide()
        if self.lacks_numpy():
            names.append(CDN_WHEEL)
        for name in names:
            try:
                with urllib.request.urlopen(CDN + name, timeout=_CDN_SECONDS) as response:
                    self._take(name, response.read(), CDN)
            except (OSError, HTTPException) as error:
                self._fault(CDN + name, str(error))
                return

    def failure(self) -> FileError:
        commands = []
        if self.lacks_pyodide():
            commands.append(f"    npm {_NPM_PACK}")
        if self.lacks_numpy():
            commands.append(f"    pip {_PIP_DOWNLOAD}")
        addresses = [f"    {CDN}{name}" for name in self.lacks_pyodide()]
        if self.lacks_numpy():
            addresses.append(f"    {CDN}{CDN_WHEEL}")
        faults = Text(
            "".join(f"\n  {fault.en}" for fault in self.faults), "".join(f"\n  {fault.ja}" for fault in self.faults)
        )
        message = Text(
            "The runtime for the browser is not complete.{faults}\nOn a machine with a network, run\n{commands}\n"
            "or download\n{addresses}\nPut the files in one folder, and name it with --runtime DIR.",
            "ブラウザー用の実行環境がそろっていません。{faults}\nネットワークのある PC で次を実行するか、\n{commands}\n"
            "次のファイルをダウンロードしてください。\n{addresses}\n"
            "得られたファイルを1つのフォルダーに入れ、--runtime DIR で指定します。",
        )
        return FileError(message.fill(faults=faults, commands="\n".join(commands), addresses="\n".join(addresses)))


def obtain(folder: Path | None, download: bool, tell: Callable[[Text], None]) -> dict[str, bytes]:
    """Pyodide's files and a NumPy wheel, by name. With `folder`, or without `download`, no network is used."""
    search, cache = _Search(), cache_folder()
    search.in_folder(cache, str(cache))
    cached = set(search.found)
    if folder is not None:
        if not folder.is_dir():
            raise FileError(
                Text("--runtime {folder} is not a folder.", "--runtime {folder} はフォルダーではありません。").fill(
                    folder=str(folder)
                )
            )
        search.in_folder(folder, str(folder))
    elif download and not search.is_done():
        tell(
            Text(
                "Fetching Pyodide and NumPy for the browser (12 MB). They are kept in {cache}",
                "ブラウザー用の Pyodide と NumPy（12 MB）を取得しています。保存先: {cache}",
            ).fill(cache=str(cache))
        )
        search.by_npm_and_pip()
        search.on_cdn()
    with suppress(FileError):  # a cache that cannot be written costs only the next build some time
        for name in search.found.keys() - cached:
            write_whole(cache / name, search.found[name])
    if not search.is_done():
        raise search.failure()
    return search.found
