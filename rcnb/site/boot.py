"""The first Python that a page runs. It makes `rcnb` importable without running its `__init__`.

Every module is compiled from source as the page starts, so a page imports only what it shows.
"""

import sys
from pathlib import Path
from types import ModuleType
from typing import Any

_ROOT = "/rcnb"  # where start.js unpacks the library


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        """A user's model may use a public name, such as `rcnb.beam_shear`. Then `__init__` does run."""
        folder = Path(self.__path__[0])
        if name.startswith("__") or (folder / name).is_dir() or (folder / f"{name}.py").is_file():
            raise AttributeError(name)  # `from rcnb import module` asks first, and imports next
        self.__class__ = ModuleType  # type: ignore[assignment]
        exec((folder / "__init__.py").read_text(encoding="utf-8"), vars(self))
        return getattr(self, name)


def _without_init(package: ModuleType) -> None:
    package.__path__ = [f"{_ROOT}/{package.__name__}"]
    sys.modules[package.__name__] = package


if sys.platform == "emscripten":
    sys.path.append(_ROOT)
    _without_init(_Package("rcnb"))
    # These two would bring in the modules for mail and HTTP, a tenth of the start. The first only looks up its own
    # version. The second is imported by xml.sax and never called, and a page has no network.
    _without_init(ModuleType("latex2mathml"))
    sys.modules["urllib.request"] = ModuleType("urllib.request")
