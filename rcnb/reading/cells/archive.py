"""A zip archive of XML files, as xlsx and ods are."""

import io
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.limits import LARGEST_UNPACKED


class Archive:
    """`parts` has the files' names, by the same in small letters."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in self._zip.infolist()) > LARGEST_UNPACKED:
            message = Text(
                "it unpacks to more than the limit of {limit} MB.", "展開後の大きさが上限の {limit} MB を超えています。"
            )
            raise FileError(message.fill(limit=LARGEST_UNPACKED // 10**6))
        self.parts = {name.replace("\\", "/").lower(): name for name in self._zip.namelist()}

    def open(self, path: str) -> IO[bytes]:
        return self._zip.open(self.parts[path.lower()])

    def start_of(self, path: str) -> bytes:
        """Nothing for a file that is not there."""
        if path.lower() not in self.parts:
            return b""
        with self.open(path) as part:
            return part.read(100_000)


def parse_xml(part: IO[bytes]) -> Iterator[Element]:
    """Each element as it ends. No workbook has a DOCTYPE, whose entities could make a small file huge."""
    with part:
        if b"<!DOCTYPE" in part.read(4096).replace(b"\0", b""):
            raise ValueError("DOCTYPE")
        part.seek(0)
        for _, element in iterparse(part):
            yield element
