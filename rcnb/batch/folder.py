"""The one way to write a folder. It never holds files of two runs, and it has an index only when it is complete.

Before the first change, every file that is not known to be still right is removed, all or none, the index first. The
new index is written last. rcnb replaces or removes only the files that it wrote, and only while they are unchanged.

`.rcnb/files.jsonl` is the record of them. Its first line is {"format": 1, "holds": MODEL}; each later
line is {"file": PATH, "sha256": HASH, "key": KEY}, added before the file itself so that a killed run loses
nothing. The key is a hash of all that the file was made from.
"""

import hashlib
import json
import os
import re
import shutil
import unicodedata
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.system.files import cannot_write, write_whole

FORMAT = 1
INDEX = "index.html"
ISSUED, ISSUE_RECORD = "issued", "issue.json"  # an issue of a job is the folder issued/NAME, with that file in it
_LONGEST_STEM = 60  # characters, which keeps a name in Japanese under 255 bytes
_MOST_NAMED = 10
_INSIDE = re.compile(r"(\w[^/\\:]*/)*\w[^/\\:]*")  # no path in the record may lead out of the folder
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)

_IS_A_FILE = Text("{root} is a file. Give a folder.", "{root} はファイルです。フォルダを指定してください。")
_IN_AN_ISSUE = Text(
    "{root} belongs to issue {name}, and an issue is never changed. Give another folder with --out.",
    "{root} は発行済みの版 {name} の中にあります。発行済みの版は変更できません。--out で別のフォルダを指定してください。",
)
_IN_USE = Text(
    "Another run is writing to {root}. Wait for it, or choose another folder.",
    "{root} には別の実行が書き込み中です。終了を待つか、別のフォルダを指定してください。",
)
_LATER_FORMAT = Text(
    "{root} was written by a later rcnb. Upgrade, or choose another folder.",
    "{root} は新しい版の rcnb で作成されています。rcnb を更新するか、別のフォルダを指定してください。",
)
_HOLDS_OTHERS = Text(
    "{root} holds the reports of {holds}. Choose another folder.",
    "{root} には別の内容（{holds}）が入っています。別のフォルダを指定してください。",
)
_IN_THE_WAY = Text(
    "{root} has files that rcnb did not write, or that were edited since: {names}. "
    "They were left as they are. Move them, or choose another folder.",
    "{root} に、rcnb が作成していないファイル、または作成後に編集されたファイルがあります: {names}。"
    "これらは変更していません。移動するか、別のフォルダを指定してください。",
)
_OUT_OF_DATE = Text(
    "warning: Out of date in {root}: {names}. These were edited, so they were kept, but this run's results are not in them.",
    "警告: {root} に古いファイルがあります: {names}。編集されているため残しましたが、今回の結果は反映されていません。",
)


def _can_name_a_file(text: str) -> bool:
    """With UTF-8 mode off, the locale may have no way to spell it."""
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        return False
    return True


def file_stems(names: Iterable[str]) -> list[str]:
    """For each case a file name of its own, safe on Windows too, where letter case does not count."""
    taken, repeats, stems = {"index", "results", "book"}, dict[str, int](), []
    for name in names:
        words = re.findall(r"\w+(?:\.\d\w*)*", unicodedata.normalize("NFKC", name))
        base = "-".join(filter(_can_name_a_file, words))[:_LONGEST_STEM].rstrip(".") or "case"
        if _WINDOWS_DEVICE.fullmatch(base.partition(".")[0]):
            base = f"case-{base}"
        stem = base
        while stem.casefold() in taken:
            repeats[base.casefold()] = count = repeats.get(base.casefold(), 1) + 1
            stem = f"{base}-{count}"
        taken.add(stem.casefold())
        stems.append(stem)
    return stems


class _Version(NamedTuple):
    sha256: str
    key: str


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _line(**fields: object) -> bytes:
    return json.dumps(fields).encode("ascii") + b"\n"


def _listed(names: list[str]) -> Text:
    first, more = ", ".join(names[:_MOST_NAMED]), len(names) - _MOST_NAMED
    if more > 0:
        return Text("{first} and {more} more", "{first} ほか {more} 件").fill(first=first, more=more)
    return Text(first, first)


def _index_first(name: str) -> tuple[bool, int, str]:
    return PurePosixPath(name).name != INDEX, name.count("/"), name


def _refuse_an_issue(root: Path) -> None:
    whole = root.resolve()
    for folder in (whole, *whole.parents):
        if folder.parent.name == ISSUED and (folder / ISSUE_RECORD).is_file():
            raise FileError(_IN_AN_ISSUE.fill(root=root, name=folder.name))


class Folder:
    """For files that come one by one: `claim` them all, `keep` what is still right, `write` the rest, and `finish`.

    It is locked against other runs until the end of its `with` block.
    """

    def __init__(self, root: Path, holds: str) -> None:
        from filelock import FileLock, Timeout

        if root.exists() and not root.is_dir():
            raise FileError(_IS_A_FILE.fill(root=root))
        _refuse_an_issue(root)
        self.root, self._holds, self._own = root, holds, root / ".rcnb"
        self._record = self._own / "files.jsonl"
        self._known: dict[str, dict[str, str]] = {}  # by file: each hash that it may have, and that version's key
        self._ours: dict[str, _Version | None] = {}  # by file, once it has been looked at
        self._kept: set[str] = set()
        self._edited_but_current: set[str] = set()
        self._changing = False
        self._lock = FileLock(self._own / "lock", timeout=0, thread_local=False)
        try:
            self._own.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
        except Timeout:
            raise FileError(_IN_USE.fill(root=root)) from None
        except OSError as error:
            raise cannot_write(root, error) from None
        try:
            self._read_record()
        except BaseException:
            self._lock.release()
            raise

    def __enter__(self) -> "Folder":
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def _read_record(self) -> None:
        for line in self._record.read_bytes().splitlines() if self._record.exists() else ():
            try:
                fields = dict(json.loads(line))
            except (ValueError, TypeError):
                continue  # a line that a killed run left unfinished
            if fields.get("format", FORMAT) != FORMAT:
                raise FileError(_LATER_FORMAT.fill(root=self.root))
            if fields.get("holds", self._holds) != self._holds:
                raise FileError(_HOLDS_OTHERS.fill(root=self.root, holds=fields["holds"]))
            name = str(fields.get("file", ""))
            if _INSIDE.fullmatch(name):
                self._known.setdefault(name, {})[str(fields.get("sha256"))] = str(fields.get("key", ""))

    def _version(self, name: str) -> _Version | None:
        """Of a file that is as rcnb wrote it."""
        if name not in self._ours:
            path, known = self.root / name, self._known.get(name, {})
            digest = _digest(path.read_bytes()) if known and path.is_file() else ""
            self._ours[name] = _Version(digest, known[digest]) if digest in known else None
        return self._ours[name]

    def _is_the_users(self, name: str) -> bool:
        return not self._version(name) and os.path.lexists(self.root / name)

    def claim(self, names: Iterable[str]) -> None:
        """Refuse, before any work, if one of these files is the user's."""
        theirs = [name for name in names if self._is_the_users(name)]
        if theirs:
            raise FileError(_IN_THE_WAY.fill(root=self.root, names=_listed(theirs)))

    def keep(self, name: str, key: str) -> bool:
        """Keep a file of an earlier run if it was made from the same things, which `key` names."""
        version = self._version(name)
        if version and version.key == key:
            self._kept.add(name)
        elif not version and key in self._known.get(name, {}).values():
            self._edited_but_current.add(name)
        return name in self._kept

    def keep_if_same(self, name: str, content: bytes) -> bool:
        if self._version(name) == (_digest(content), ""):
            self._kept.add(name)
        return name in self._kept

    def has(self, name: str) -> bool:
        return name in self._kept

    def _remove(self, names: Iterable[str]) -> None:
        """All or none. They are moved aside first, since a file that is open in Excel cannot be moved either."""
        aside, moved = self._own / "old", list[tuple[Path, Path]]()
        try:
            for name in sorted(names, key=_index_first):
                self._ours.pop(name, None)  # look again: the user may have edited it during the run
                if not self._version(name):
                    continue
                path = self.root / name
                moved.append((path, aside / uuid.uuid4().hex))
                try:
                    aside.mkdir(exist_ok=True)
                    path.replace(moved[-1][1])
                except OSError as error:
                    raise cannot_write(path, error) from None
                del self._ours[name]
        except BaseException:
            with suppress(OSError):  # if one cannot go back, nor does the index
                for path, hidden in reversed(moved):
                    if hidden.exists():
                        hidden.replace(path)
            raise
        shutil.rmtree(aside, ignore_errors=True)
        for emptied in sorted({path.parent for path, _ in moved} - {self.root}, reverse=True):
            with suppress(OSError):
                emptied.rmdir()

    def discard(self, names: list[str]) -> None:
        """Files that were kept or written, and have turned out to be wrong."""
        self._kept.difference_update(names)
        self._edited_but_current.difference_update(names)
        self._remove(names)

    def begin(self) -> None:
        """Remove what an earlier run wrote and this one has not kept. The first write does this too."""
        if not self._changing:
            self._remove(self._known.keys() - self._kept)
            self._rewrite_record()
            self._changing = True

    def _rewrite_record(self) -> None:
        """An edited file stays in it, so that each later run can tell that it is out of date."""
        lines = [_line(format=FORMAT, holds=self._holds)]
        for name, versions in sorted(self._known.items()):
            if os.path.lexists(self.root / name):
                ours = self._version(name)
                for sha256, key in [ours] if ours else versions.items():
                    lines.append(_line(file=name, sha256=sha256, key=key))
        write_whole(self._record, b"".join(lines), self._own / "partial")

    def write(self, name: str, content: bytes, key: str = "") -> None:
        self._ours.pop(name, None)
        self.claim([name])
        version = _Version(_digest(content), key)
        if self._version(name) != version:
            self.begin()
            try:
                with self._record.open("ab") as record:
                    record.write(_line(file=name, sha256=version.sha256, key=key))
            except OSError as error:
                raise cannot_write(self.root, error) from None
            write_whole(self.root / name, content, self._own / "partial")
            self._known[name], self._ours[name] = {version.sha256: key}, version
        self._kept.add(name)

    def write_all(self, files: Mapping[str, bytes | Path]) -> None:
        """A Path is a file to copy. Those that have not changed are left alone, and an index comes last."""
        self.claim(files)
        contents = {name: file.read_bytes() if isinstance(file, Path) else file for name, file in files.items()}
        changed = [name for name, content in contents.items() if not self.keep_if_same(name, content)]
        if changed and INDEX in files:
            self._kept.discard(INDEX)
            changed = list({*changed, INDEX})
        for name in sorted(changed, key=_index_first, reverse=True):
            self.begin()
            self.write(name, contents[name])

    def out_of_date(self) -> list[str]:
        """Files of earlier runs that the user has edited, and that this run would not have made."""
        names = self._known.keys() - self._kept - self._edited_but_current
        return sorted(name for name in names if self._is_the_users(name))

    def finish(self) -> list[Text]:
        """Returns what the user must be told."""
        self.begin()
        self._rewrite_record()
        edited = self.out_of_date()
        return [_OUT_OF_DATE.fill(root=self.root, names=_listed(edited))] if edited else []


def write_folder(root: Path, holds: str, files: Mapping[str, bytes | Path]) -> list[Text]:
    """Make `root` hold these files and no others of rcnb's. Returns what the user must be told.

    `holds` says what the folder is for: one that was written for something else is refused.
    """
    with Folder(root, holds) as folder:
        folder.write_all(files)
        return folder.finish()
