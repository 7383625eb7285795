"""`rcnb models`, `rcnb verify` and `rcnb scaffold`."""

from pathlib import Path
from typing import Annotated

import typer

from rcnb.cli.common import CASE_FAILED, Force, Lang, Units, load_paper, print_table, tell
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.models import papers

OneOrAll = Annotated[str | None, typer.Argument(metavar="[MODEL]", help="One model; all if left out.")]


def models(model: OneOrAll = None, lang: Lang = "en", units: Units = "si") -> None:
    """List the models, or one model's inputs and results."""
    from rcnb.core.entry import allowed
    from rcnb.views.reference import default_text

    say = Locale(lang, units)
    if model is None:
        definitions = [paper.definition for paper in papers()]
        rows = ([one.name, one.answer.name, say(one.title)] for one in definitions)
        print_table(say("Model|Answer|Subject", "モデル|結果|内容").split("|"), "lll", rows)
        print()
        rows = ([code.name, one.name, say(code.title)] for one in definitions for code in one.formulas)
        print_table(say("Code formula|Beside|Subject", "規準式|比較するモデル|内容").split("|"), "lll", rows)
        print()
        rows = ([one.name, ", ".join(one.check_names)] for one in definitions if one.has_check)
        print_table(say("Model|Checks for --check", "モデル|--check で選べる照査").split("|"), "ll", rows)
        return
    definition = load_paper(model).definition
    print(f"{say(definition.title)}\n{say(definition.source)}\n")
    inputs = (
        [name, spec.symbol.unit, say(spec.symbol.meaning), default_text(definition, spec, say), say(allowed(spec))]
        for name, spec in definition.inputs.items()
    )
    print_table(say("Input|Unit|Meaning|Default|Allowed", "入力|単位|意味|既定値|許容範囲").split("|"), "lllll", inputs)
    print()
    results = ([s.name, say.unit(s.unit).name, say(s.meaning)] for s in definition.all_results)
    print_table(say("Result|Unit|Meaning", "結果|単位|意味").split("|"), "lll", results)
    if definition.has_check:
        print(say("\nChecks for --check: ", "\n--check で選べる照査: ") + ", ".join(definition.check_names))


def verify(model: OneOrAll = None, lang: Lang = "en", units: Units = "si") -> None:
    """Show printed beside computed for every worked example.

    The numbers stay in the units that each paper prints. Exits with 1 if one has drifted, or if a step's unit cannot
    be its formula's.
    """
    from rcnb.define._slips import untested, wrong_unit
    from rcnb.views import comparison

    say, verdicts, has_slip = Locale(lang, units), [], False
    for paper in papers() if model is None else [load_paper(model)]:
        member = paper.member({})
        for figure in (paper.drawing, paper.plot):  # an author learns of a broken one here
            if figure and not member.failed.any():
                figure(member, say)
        found = comparison.compare(paper, say)
        print(f"{paper.definition.name}: {say(paper.definition.title)}\n")
        print_table(say(comparison.HEADER).split("|"), comparison.ALIGN, (row.cells for row in found.rows))
        slips = [wrong_unit(one) for one in (paper.definition, *paper.definition.formulas)]
        has_slip = has_slip or any(slips)
        remarks = [f"⚠ {say(words)}" for words in (*slips, untested(paper.definition, paper.examples)) if words]
        print("\n".join(["", *found.reasons, *found.unprinted, *remarks, ""]))
        verdicts += [row.verdict for row in found.rows]
    agree, known, drifted = (sum(one == verdict for one in verdicts) for verdict in comparison.VERDICTS)
    summary = Text(
        "{agree} agree, {known} known differences, {drifted} drifted.",
        "一致 {agree}、既知の差 {known}、不一致 {drifted}。",
    )
    tell(say(summary.fill(agree=agree, known=known, drifted=drifted)))
    if drifted or has_slip:
        raise typer.Exit(CASE_FAILED)


def scaffold(
    file: Annotated[Path, typer.Argument(metavar="FILE.py")],
    force: Force = False,
    start: Annotated[
        str | None, typer.Option("--from", metavar="MODEL", help="Start from this paper's model, with its examples.")
    ] = None,
    lang: Lang = "en",
) -> None:
    """Write a working model to edit into your own: a small one, or one of the papers."""
    from rcnb.system import shipped
    from rcnb.system.files import write_new

    if file.suffix.lower() != ".py":
        raise FileError(Text("{file} must end in .py.", "{file} の拡張子は .py にしてください。").fill(file=file))
    if start is None:
        content, command = (shipped.TEMPLATES / "my_model.py").read_bytes(), f"calc {file} b=300 d=500"
    else:
        from rcnb.catalogue.variation import as_one_file

        content, command = as_one_file(start).encode("utf-8"), f"models {file}"
    write_new(file, content, force)
    message = Text(
        "Wrote {file}. Try: rcnb verify {file}, or: rcnb {command}",
        "{file} を作成しました。rcnb verify {file}、または rcnb {command} を試してください。",
    )
    tell(Locale(lang)(message.fill(file=file, command=command)))


COMMANDS = (models, verify, scaffold)
