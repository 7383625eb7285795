"""An office's job: its request, the file that holds it, and its issues."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcnb.job.request import Request
    from rcnb.job.uploads import Uploads


class Job:
    """All that a job file says: the model, the tables, the combinations and the checks. Make one with `Job.load`."""

    def __init__(self, request: Request, name: str = "job.toml", uploads: Uploads | None = None) -> None:
        self._request, self._name = request, name
        self._uploads = uploads  # whose folder must last as long as this job

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Job:
        """Read a job file. Raises FileError, which names any key that is wrong. A model file that it names is run."""
        from rcnb.job import file

        return cls(file.load(Path(path)), Path(path).name)

    @classmethod
    def from_files(cls, files: Mapping[str, bytes]) -> Job:
        """From the contents of one job file and of the tables that it names, by file name."""
        from rcnb.job.uploads import Uploads

        uploads = Uploads(files)
        return cls(uploads.request(), uploads=uploads)

    def save(self, path: str | PathLike[str], *, replace: bool = False) -> Path:
        """Write the job file, without its comments. Raises FileError if the file exists, unless `replace` is true."""
        from rcnb.job import file
        from rcnb.system.files import write_new

        path = Path(path)
        request = self._request if self._uploads else file.moved(self._request, path.parent)
        write_new(path, file.as_toml(request, path.name), replace)
        return path

    def results(self, *, as_frame: bool = True) -> Any:
        """The result table, from the tables as they are now. It is a DataFrame, or else a dict of columns."""
        columns = self._request.read().results(self._request.say)
        if not as_frame:
            return columns
        from pandas import DataFrame

        return DataFrame(columns)

    def widget(self) -> Any:
        """The job page, with the tables as they are now: doubts, factors, combinations, results and sheets."""
        from rcnb.job import widget

        return widget.of(self._request, self._name)

    def __repr__(self) -> str:
        return f"<rcnb job: {self._request.model}, {self._request.members}>"
