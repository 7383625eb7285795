"""A job from the contents of its files, which is all that a page is given."""

import shutil
import tempfile
import weakref
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.job import file
from rcnb.job.request import Request

_NOT_ONE_JOB = Text(
    "Give one job file (.toml), with the files that it names. There are {count}.",
    "ジョブファイル（.toml）を1つと、そこに書かれたファイルを指定してください。ジョブファイルは {count} 個あります。",
)
_LACKING = Text("{job} also needs {names}.", "{job} には {names} も必要です。")
_SAME_NAME = Text(
    "{job} names two files called {name}, which cannot be told apart here. Rename one.",
    "{job} に {name} という名前のファイルが2つあり、ここでは区別できません。一方の名前を変えてください。",
)


class Uploads:
    """The files, in a temporary folder that goes when this does. A browser tells only their names, and no folders."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="rcnb-"))
        weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)
        self.names = [PureWindowsPath(name).name for name in files]
        for name, content in zip(self.names, files.values(), strict=True):
            (self.folder / name).write_bytes(content)

    def request(self) -> Request:
        """That of the one job file among them. Raises FileError, which names the files that it lacks."""
        jobs = [name for name in self.names if name.lower().endswith(".toml")]
        if len(jobs) != 1:
            raise FileError(_NOT_ONE_JOB.fill(count=len(jobs)))
        request = file.parse((self.folder / jobs[0]).read_bytes(), Path(jobs[0]))
        needed = [Path(path).name for path in file.paths(replace(request, logo=None))]
        for name in needed:
            if needed.count(name) > 1:
                raise FileError(_SAME_NAME.fill(job=jobs[0], name=name))
        lacking = [name for name in needed if name not in self.names]
        if lacking:
            raise FileError(_LACKING.fill(job=jobs[0], names=", ".join(lacking)))
        return replace(file.with_paths(request, lambda path: Path(path).name), folder=self.folder)
