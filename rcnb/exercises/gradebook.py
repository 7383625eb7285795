"""Marks a class. Each step has the same weight, and counts if it is right or follows from the student's own figures."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from rcnb.core.entry import quote
from rcnb.core.errors import FileError, InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.exercises import steps
from rcnb.exercises.class_file import ClassSet
from rcnb.exercises.form_table import TableOptions, read_form_table
from rcnb.exercises.marking import Mark, marks
from rcnb.exercises.submissions import Register, Submission, files_in, read_submission

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".fods")


class MarkedWork(NamedTuple):
    source: str
    marks: list[Mark]

    @property
    def is_blank(self) -> bool:
        return all(mark.kind == "blank" for mark in self.marks)

    @property
    def unread(self) -> list[str]:
        """The steps whose answer cannot be read. They earn nothing until the teacher has looked."""
        return [mark.step.symbol.name for mark in self.marks if mark.kind == "unread"]

    @property
    def score(self) -> float:
        return sum(mark.kind in ("right", "followed") for mark in self.marks) / len(self.marks)

    @property
    def first_wrong(self) -> str:
        wrong = [mark.step.symbol.name for mark in self.marks if mark.is_mistaken and mark.kind != "unread"]
        return steps.as_keyword(wrong[0]) if wrong else ""

    def kinds(self) -> dict[str, str]:
        return {mark.step.symbol.name: mark.kind for mark in self.marks}


@dataclass
class StudentRecord:
    name: str
    member: Evaluation
    works: list[MarkedWork] = field(default_factory=list)
    of_other_problems: list[str] = field(default_factory=list)  # the sources
    perhaps_theirs: list[str] = field(default_factory=list)  # work under a name that another student has too

    @property
    def work(self) -> MarkedWork | None:
        """The one that counts. Of several, the teacher must choose, unless they are marked alike."""
        if self.works and all(work.kinds() == self.works[0].kinds() for work in self.works):
            return self.works[0]
        return None

    @property
    def status(self) -> str:
        if len(self.works) > 1:
            return "twice"
        if self.works:
            return "partly read" if self.works[0].unread else "marked"
        if self.perhaps_theirs:
            return "unclear"
        return "other problem" if self.of_other_problems else "missing"

    @property
    def score(self) -> float | None:
        if self.work:
            return self.work.score
        return 0.0 if self.status == "missing" else None


class Gradebook:
    """`remarks` are for the teacher to read. `faults` are those about work that is not marked, or not in full."""

    def __init__(self, class_set: ClassSet) -> None:
        paper = class_set.paper()
        self._say, self._register = class_set.say, Register(class_set.exercises)
        self.records = [
            StudentRecord(one.student.name, Evaluation(paper.definition, one.inputs)) for one in class_set.exercises
        ]
        names = steps.named(self.records[0].member, class_set.steps).values()
        self.steps = [step for name, step in paper.definition.steps.items() if name in names]
        self.remarks: list[Text] = []
        self.faults: list[Text] = []

    def _owner(self, work: Submission) -> StudentRecord | None:
        """The student whose own problem this answers."""
        by_name, by_numbers = self._register.find(work.student), self._register.with_inputs(work.inputs)
        if not work.student:
            by_name = by_numbers
        fields: dict[str, object] = {"source": work.source, "written": quote(work.student), "more": ""}
        if by_numbers is not None:
            whose = Text(" Its numbers are those of {name}.", "問題の数値は {name} のものです。")
            fields["more"] = whose.fill(name=self.records[by_numbers].name)
        if by_name is None and (fitting := self._register.fitting(work.student)):
            message = Text(
                "Not marked: {source} is by {written}, which fits {count} students: {names}. Write the id there.",
                "未採点: {source} の {written} には {count} 人の学生が該当します（{names}）。学籍番号に書き換えてください。",
            )
            names = ", ".join(self.records[number].name for number in sorted(fitting))
            self.faults.append(message.fill(**fields, count=len(fitting), names=names))
            for number in fitting:
                self.records[number].perhaps_theirs.append(work.source)
            return None
        if by_name is None:
            message = Text(
                "Unknown, and not marked: {source} is by {written}, who is not in this class.{more}",
                "不明のため未採点: {source} の {written} は、このクラスの学生として特定できません。{more}",
            )
            self.faults.append(message.fill(**fields))
            return None
        record = self.records[by_name]
        if work.inputs is not None and by_numbers != by_name:
            message = Text(
                "Not marked: {source} is by {written}, but has other numbers than this folder set for them.{more}",
                "未採点: {source} は {written} のものですが、問題の数値がこのフォルダの出題と異なります。{more}",
            )
            self.faults.append(message.fill(**fields))
            record.of_other_problems.append(work.source)
            return None
        if work.inputs is None and not self._register.is_exact(work.student):
            message = Text(
                "{source}: {written} is taken to be {name}.", "{source}: {written} は {name} とみなしました。"
            )
            self.remarks.append(message.fill(**fields, name=record.name))
        return record

    def add(self, work: Submission) -> None:
        record = self._owner(work)
        if record is None:
            return
        written = {steps.as_keyword(name): answer for name, answer in work.answers.items()}
        answers: dict[str, Any] = {}
        for name in (step.symbol.name for step in self.steps):
            if work.is_from_a_form and steps.as_keyword(name) not in written:
                continue
            answer = written.get(steps.as_keyword(name), written.get("**"))
            if isinstance(answer, list) and len(answer) == 1:
                answer = answer[0]
            answers[name] = str(answer) if isinstance(answer, list | dict) else answer
        marked = MarkedWork(
            work.source, marks(record.member, answers, Locale(self._say.lang, work.units or self._say.units))
        )
        record.works.append(marked)
        if marked.unread:
            message = Text(
                "Partly read: {source} ({name}) has no number that can be read for {steps}: {written}. Mark those by eye.",
                "一部未採点: {source}（{name}）の {steps} は数値として読めません: {written}。目視で採点してください。",
            )
            typed = ", ".join(quote(answers[name]) for name in marked.unread)
            self.faults.append(
                message.fill(source=work.source, name=record.name, steps=", ".join(marked.unread), written=typed)
            )

    def _read_file(self, path: Path, source: str, options: TableOptions) -> None:
        if path.suffix.lower() in (".json", ".ipynb"):
            self.add(read_submission(path, source))
        elif path.suffix.lower() in _TABLES:
            symbols = [step.symbol for step in self.steps]
            rows, remarks = read_form_table(path, source, symbols, self._register, options)
            self.remarks += [Text("{source}: {one}", "{source}: {one}").fill(source=source, one=one) for one in remarks]
            for row in rows:
                self.add(row)
        else:
            raise FileError(
                Text(
                    "it is no answers file (.json), notebook or table. If it is a zip, unpack it first.",
                    "解答ファイル（.json）、ノートブック、表のいずれでもありません。zip は展開してください。",
                )
            )

    def read(self, paths: Sequence[Path], options: TableOptions, skip: Collection[Path]) -> None:
        """A file that is named must be readable; one that is only found in a folder is told of, if it is not."""
        for named in paths:
            for path, source in files_in(named):
                if path.resolve() in skip:
                    continue
                try:
                    self._read_file(path, source, options)
                except (FileError, InputError) as error:
                    if path == named:
                        raise FileError(
                            Text("{path}: {why}", "{path}: {why}").fill(path=path, why=error.text)
                        ) from None
                    message = Text("Not read: {source}: {why}", "読み込めません: {source}: {why}")
                    self.faults.append(message.fill(source=source, why=error.text))
        self._take_stock()

    def _take_stock(self) -> None:
        for record in self.records:
            blank = [work.source for work in record.works if work.is_blank]
            if 0 < len(blank) < len(record.works):
                record.works = [work for work in record.works if not work.is_blank]
                message = Text(
                    "Left out, as it has no answer: {sources} ({name}).",
                    "解答がないため除きました: {sources}（{name}）。",
                )
                self.remarks.append(message.fill(sources=", ".join(blank), name=record.name))
            if len(record.works) > 1:
                listed = ", ".join(f"{work.source} ({work.score:.2f})" for work in record.works)
                message = Text(
                    "Handed in twice or more: {name}, in {listed}. {ending}", "重複提出: {name}（{listed}）。{ending}"
                )
                ending = Text("There is no score until you leave one.", "1つだけ残すまで得点は空欄です。")
                if record.work:
                    ending = Text("They are marked alike.", "採点結果は同じです。")
                message = message.fill(name=record.name, listed=listed, ending=ending)
                (self.remarks if record.work else self.faults).append(message)
        if missing := [record.name for record in self.records if record.status == "missing"]:
            message = Text("Missing, and scored 0: {names}.", "未提出（0点）: {names}。")
            self.remarks.append(message.fill(names=", ".join(missing)))

    def columns(self) -> dict[str, list[Any]]:
        works = [record.work for record in self.records]
        columns: dict[str, list[Any]] = {
            "case": [record.name for record in self.records],
            "score": [record.score for record in self.records],
            "first_wrong": [work.first_wrong if work else "" for work in works],
        }
        ending = {"status": [record.status for record in self.records], "source": []}
        for record in self.records:
            ending["source"].append(
                "; ".join([work.source for work in record.works] + record.of_other_problems + record.perhaps_theirs)
            )
        for name in (step.symbol.name for step in self.steps):
            heading = steps.as_keyword(name)
            if heading in columns or heading in ending:  # a user's model may have a step of that name
                heading += " (step)"
            columns[heading] = [work.kinds().get(name, "not asked") if work else "" for work in works]
        return columns | ending
