"""The files that let a page run rcnb: Pyodide, NumPy and the library, packed as scripts.

A page that was opened from a disk may not fetch its neighbours, but it may load them as scripts. So each pack is a
script that holds one text: gzip, in base 85, of a line of JSON that lists names and sizes, and then the files.
"""

import gzip
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from rcnb._version import __version__
from rcnb.core.text import Text
from rcnb.site import downloads
from rcnb.system import shipped

WEB = Path(__file__).parent / "web"
LICENCES = "licences.txt"
_PACKAGE = Path(__file__).parents[1]

# What rcnb imports in the browser, as installed here: the distribution, and its module. All are plain Python.
PACKAGES = {
    "flexcache": "flexcache",
    "flexparser": "flexparser",
    "jinja2": "jinja2",
    "latex2mathml": "latex2mathml",
    "markdown-it-py": "markdown_it",
    "markupsafe": "markupsafe",
    "mdit-py-plugins": "mdit_py_plugins",
    "mdurl": "mdurl",
    "pint": "pint",
    "platformdirs": "platformdirs",
    "typing-extensions": "typing_extensions",
}
# Left out to keep a page small: what serves terminals, networks and tests, and the parts of NumPy that no model needs.
STDLIB_LEFT_OUT = (
    "_pyrepl", "asyncio", "bdb", "cProfile", "dbm", "doctest", "ftplib", "imaplib", "mailbox", "multiprocessing", "optparse",
    "pdb", "pickletools", "poplib", "profile", "pstats", "pydoc", "smtplib", "trace", "unittest", "wsgiref", "xmlrpc",
)  # fmt: skip
# Pyodide would compile its event loop and its installer of packages at every start, which is a third of that start.
# A page uses neither, so these stand in for them.
_STAND_INS = {
    "asyncio/__init__.py": "",
    "pyodide/webloop.py": "def _initialize_event_loop(): pass\n",
    "pyodide/_package_loader.py": (
        "from pathlib import Path\nSITE_PACKAGES = DSO_DIR = Path('/usr/lib')\ndef init_loaded_packages(): pass\n"
    ),
}
NUMPY_LEFT_OUT = ("f2py", "fft", "random", "testing")
_DIGITS = bytes(code for code in range(40, 127) if chr(code) not in "<\\")  # safe in a string inside a page
_NOT_RUN = re.compile(r"/(tests|testsuite|__pycache__|include)/|_tests\.cpython|\.(pyi|pyc|pyd|pxd|typed|[ach])$")


def _base_85(content: bytes) -> bytes:
    """Five letters for four bytes, which saves a megabyte over base64. A first digit counts the bytes of padding."""
    padding = -len(content) % 4
    words = np.frombuffer(content + bytes(padding), dtype="<u4")
    digits = np.frombuffer(_DIGITS, dtype=np.uint8)
    letters = np.stack([digits[words // 85**place % 85] for place in range(4, -1, -1)], axis=1)
    return b"%d%s" % (padding, letters.tobytes())


def pack(name: str, contents: Mapping[str, bytes]) -> bytes:
    """A script that hands `contents` to start.js. The same contents give the same bytes."""
    listing = json.dumps([[path, len(content)] for path, content in contents.items()]).encode("ascii")
    packed = gzip.compress(b"".join([listing, b"\n", *contents.values()]), compresslevel=6, mtime=0)
    return b'(self.rcnbPacks ??= {})["%s"] = "%s";\n' % (name.encode("ascii"), _base_85(packed))


def _standard_library(original: bytes) -> bytes:
    """Not compressed, as the browser unpacks the whole pack far more quickly than Python would each module."""
    trimmed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(original)) as source, zipfile.ZipFile(trimmed, "w") as target:
        for name in source.namelist():
            if name.partition("/")[0].removesuffix(".py") not in STDLIB_LEFT_OUT and name not in _STAND_INS:
                target.writestr(zipfile.ZipInfo(name), source.read(name))
        for name, text in _STAND_INS.items():
            target.writestr(zipfile.ZipInfo(name), text)
    return trimmed.getvalue()


def _numpy(wheel: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    for name in wheel.namelist():
        top, _, rest = name.partition("/")
        if top != "numpy" or name.endswith("/") or rest.partition("/")[0] in NUMPY_LEFT_OUT:
            continue
        if not _NOT_RUN.search(name):
            yield name, wheel.read(name)


def _folder(folder: Path, name: str) -> Iterator[tuple[str, bytes]]:
    for path in sorted(folder.rglob("*")):
        inside = f"{name}/{path.relative_to(folder).as_posix()}"
        if path.is_file() and not _NOT_RUN.search(inside) and path.suffix != ".so":
            yield inside, path.read_bytes()


def _installed(distribution: str, module: str) -> Iterator[tuple[str, bytes]]:
    spec = find_spec(module)
    assert spec is not None and spec.origin is not None  # it is a dependency
    origin = Path(spec.origin)
    if spec.submodule_search_locations is None:
        yield origin.name, origin.read_bytes()
    else:
        yield from _folder(origin.parent, module)
    version = metadata.version(distribution)  # some of them look their own version up
    yield f"{module}-{version}.dist-info/METADATA", f"Name: {distribution}\nVersion: {version}\n".encode()


def _rcnb() -> dict[str, bytes]:
    """Laid out as in a wheel, without the notebooks and without what only builds a site."""
    contents = {}
    for name, content in _folder(_PACKAGE, "rcnb"):
        if not name.startswith(("rcnb/data/", "rcnb/cli/", "rcnb/site/web/", "rcnb/site/licences/")):
            contents[name] = content
    contents.update(_folder(shipped.PAGES, "rcnb/data/templates/pages"))
    return contents


def _licence_of(distribution: str) -> str:
    found = metadata.distribution(distribution)
    texts = []
    for path in found.files or ():
        if path.parts[0].endswith(".dist-info") and path.name.upper().startswith(("LICEN", "AUTHORS")):
            texts.append(path.read_text(encoding="utf-8"))
    if not texts:
        stated = ["The package has no licence file, and states the following. MIT's terms are above, under rcnb."]
        for key in ("License", "License-Expression", "Author", "Author-email", "Project-URL"):
            stated += [f"{key}: {value}" for value in found.metadata.get_all(key, [])]
        return "\n".join(stated)
    return "\n\n".join(texts)


def _licences(wheel: zipfile.ZipFile, wheel_name: str) -> bytes:
    kept = Path(__file__).parent / "licences"
    numpy = [name for name in wheel.namelist() if ".dist-info/" in name and re.search("LICEN|COPYING", name)]
    version = downloads.PYODIDE_VERSION
    sections = {
        f"rcnb {__version__}": (kept / "rcnb.txt").read_text(encoding="utf-8"),
        f"Pyodide {version}, without its event loop and package loader. Its source, and that of the libraries built into it: "
        f"https://github.com/pyodide/pyodide/tree/{version}": (kept / "pyodide.txt").read_text(encoding="utf-8"),
        f"Python, without the modules {', '.join(STDLIB_LEFT_OUT)}": (kept / "python.txt").read_text(encoding="utf-8"),
        f"NumPy {wheel_name.split('-')[1]}": "\n\n".join(wheel.read(name).decode("utf-8") for name in numpy),
    }
    for distribution in PACKAGES:
        sections[f"{distribution} {metadata.version(distribution)}"] = _licence_of(distribution)
    rule = "=" * 79
    return "".join(f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n\n" for title, text in sections.items()).encode()


def files(
    folder: Path | None = None, download: bool = True, tell: Callable[[Text], None] = lambda _: None
) -> dict[str, bytes]:
    """The files by name, to lie together in one folder. A page loads `start.js`, which loads the others.

    `folder` holds the downloads, for a machine with no network. Raises FileError, which says what to fetch.
    """
    found = downloads.obtain(folder, download, tell)
    wheel_name = next(name for name in downloads.NUMPY_WHEELS if name in found)
    wheel = zipfile.ZipFile(io.BytesIO(found[wheel_name]))
    pyodide = {name: found[name] for name in downloads.PYODIDE_FILES}
    pyodide["python_stdlib.zip"] = _standard_library(pyodide["python_stdlib.zip"])
    library = dict(_numpy(wheel))
    for distribution, module in PACKAGES.items():
        library.update(_installed(distribution, module))
    library.update(_rcnb())
    return {
        "start.js": (WEB / "start.js").read_bytes(),
        "pyodide.js": pack("pyodide", pyodide),
        "library.js": pack("library", library),
        LICENCES: _licences(wheel, wheel_name),
    }
